//! EM in which the two directions are trained to agree (Liang et al. 2006, section 3): a link
//! counts as far as both believe in it.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::arranged::{Arranged, sure_translations};
use super::counts::{Counts, Sums, Tally, to_fixed};
use super::posteriors::Posteriors;
use super::vocabulary::{FORMS, Word};
use super::{Aligner, Bitext};
use treegraft_kernels::learn::Learner;

/// What a pass over the corpus estimates.
#[derive(Clone, Copy, PartialEq)]
enum Pass {
    /// Model 1, counting short stems only: while any word may link to any, that saves most cells.
    Stems,
    ModelOne,
    Hmm,
}

const SCHEDULE: [Pass; 7] =
    [Pass::Stems, Pass::ModelOne, Pass::ModelOne, Pass::Hmm, Pass::Hmm, Pass::Hmm, Pass::Hmm];
const PAIRS_PER_STEP: usize = 4096;
const PAIRS_PER_TASK: usize = 128;
/// Jumps have few parameters, so they are counted on an even sample of about this many pairs.
const PAIRS_FOR_JUMPS: usize = 10_000;
/// Weaker links are not counted, which keeps the table sparse.
const MIN_UNDER_MODEL_ONE: f32 = 0.02;
const MIN_UNDER_HMM: f32 = 0.05;

/// Learns an [`Aligner`] from a [`Bitext`].
pub struct AlignerTrainer {
    bitext: Bitext,
}

/// The counts of the last full pass, and those of the pass under way.
#[derive(Serialize, Deserialize)]
pub struct AlignerState {
    last: Counts,
    next: Sums,
}

impl AlignerTrainer {
    /// Prepares to learn from `bitext`.
    pub fn new(mut bitext: Bitext) -> Self {
        for (vocabulary, text) in bitext.previous.vocabularies.iter_mut().zip(&bitext.texts) {
            vocabulary.assign_classes(&text.words);
        }
        bitext.take_suggestions();
        Self { bitext }
    }

    fn steps_per_pass(&self) -> usize {
        self.bitext.pairs().div_ceil(PAIRS_PER_STEP)
    }

    /// The E-step for one pair.
    fn expect(&self, pair: usize, pass: Pass, counts: &Counts, tally: &mut Tally) {
        let families = self.bitext.families(pair);
        let vocabularies = &self.bitext.previous.vocabularies;
        let Arranged { order, words, emissions: [forward, reverse] } =
            Arranged::new(&self.bitext.pair(pair), &families, vocabularies, counts);
        let sampled = pair.is_multiple_of(self.bitext.pairs().div_ceil(PAIRS_FOR_JUMPS));
        let posteriors = [(0, forward), (1, reverse)].map(|(side, emissions)| match pass {
            Pass::Stems | Pass::ModelOne => Posteriors::of_model_one(emissions, words[side].len()),
            Pass::Hmm => {
                let classes = vocabularies[side].classes(&words[side]);
                let tally = sampled.then_some(&mut tally.jumps[side]);
                Posteriors::of_hmm(&emissions, &counts.sides[side].jumps, &classes, tally)
            }
        });
        count_links(&words, &posteriors, pass, tally);
        // The first pass knows no words yet, and its links only follow the diagonal.
        if pass != Pass::Stems && families.words() == order.len() {
            tally.order.count(&families, &sure_translations(&posteriors, &order));
        }
    }
}

/// Counts the product of the two posteriors of each link. Those of Model 1 are so diffuse that
/// their product would vanish, so its square root is counted instead.
fn count_links(
    words: &[Vec<Word>; 2],
    [forward, reverse]: &[Posteriors; 2],
    pass: Pass,
    tally: &mut Tally,
) {
    let least = if pass == Pass::Hmm { MIN_UNDER_HMM } else { MIN_UNDER_MODEL_ONE.powi(2) };
    let first_form = if pass == Pass::Stems { FORMS - 1 } else { 0 };
    let mut links = words.each_ref().map(|words| vec![0; words.len()]);
    for (i, source) in words[0].iter().enumerate() {
        let products =
            forward.of_position(i).zip(reverse.of_word(i)).map(|(one, other)| one * other);
        for (j, product) in products.enumerate().filter(|&(_, product)| product >= least) {
            let count = to_fixed(if pass == Pass::Hmm { product } else { product.sqrt() });
            for form in first_form..FORMS {
                tally.link(source.forms[form], words[1][j].forms[form], count);
            }
            links[0][i] += count;
            links[1][j] += count;
        }
    }
    for ((tally, words), links) in tally.words.iter_mut().zip(words).zip(links) {
        tally.extend(words.iter().map(|word| word.forms[0]).zip(links));
    }
}

impl Learner for AlignerTrainer {
    type State = AlignerState;
    type Model = Aligner;

    fn steps(&self) -> usize {
        SCHEDULE.len() * self.steps_per_pass()
    }

    fn start(&self) -> AlignerState {
        let earlier = &self.bitext.previous.counts;
        AlignerState { last: earlier.clone(), next: Sums::after(earlier) }
    }

    fn step(&self, state: &mut AlignerState, step: usize) {
        let (pass, part) = (SCHEDULE[step / self.steps_per_pass()], step % self.steps_per_pass());
        let pairs = part * PAIRS_PER_STEP..self.bitext.pairs().min((part + 1) * PAIRS_PER_STEP);
        let tally = |mut tally, pair| {
            self.expect(pair, pass, &state.last, &mut tally);
            tally
        };
        let tallies: Vec<Tally> =
            pairs.into_par_iter().fold_chunks(PAIRS_PER_TASK, Tally::default, tally).collect();
        state.next.add(&tallies);
        if part + 1 == self.steps_per_pass() {
            let earlier = &self.bitext.previous.counts;
            state.last = std::mem::replace(&mut state.next, Sums::after(earlier)).finish(earlier);
        }
    }

    fn finish(&self, state: AlignerState) -> Aligner {
        Aligner { vocabularies: self.bitext.previous.vocabularies.clone(), counts: state.last }
    }
}
