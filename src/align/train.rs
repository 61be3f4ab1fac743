//! EM in which the two directions are trained to agree (Liang et al. 2006).

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::counts::{Counts, Tally, Usage, to_fixed};
use super::posteriors::Posteriors;
use super::{Aligner, Bitext, lexicon};
use crate::learn::Learner;

const MODEL_ONE_PASSES: usize = 3;
const HMM_PASSES: usize = 4;
const PAIRS_PER_STEP: usize = 4096;
const PAIRS_PER_TASK: usize = 128;
const LEAST_POSTERIOR: f32 = 0.02;
const LEAST_COUNT: f32 = 0.05;
const POWER: f32 = 1.0;
const POWER1: f32 = 0.5;
const NULLAGREE: f32 = 0.0;
const TRAIN_ROUNDS: f32 = 0.0;

/// Learns an [`Aligner`] from a [`Bitext`].
pub struct AlignerTrainer {
    bitext: Bitext,
}

/// The counts of the last full pass, and those of the pass under way.
#[derive(Serialize, Deserialize)]
pub struct AlignerState {
    last: Counts,
    next: Counts,
}

impl AlignerTrainer {
    /// Prepares to learn from `bitext`.
    pub fn new(mut bitext: Bitext) -> Self {
        let Aligner { vocabularies, counts } = &mut bitext.previous;
        for (vocabulary, text) in vocabularies.iter_mut().zip(&bitext.texts) {
            vocabulary.assign_classes(&text.words);
        }
        counts.grow(vocabularies);
        Self { bitext }
    }

    fn steps_per_pass(&self) -> usize {
        self.bitext.pairs().div_ceil(PAIRS_PER_STEP)
    }

    /// The E-step for one pair.
    fn expect(&self, pair: usize, pass: usize, counts: &Counts, tally: &mut Tally) {
        let words = self.bitext.pair(pair);
        let vocabularies = &self.bitext.previous.vocabularies;
        let mut emissions = lexicon::emissions(&words, vocabularies, counts);
        let classes: [Vec<_>; 2] = [0, 1]
            .map(|side| words[side].iter().map(|word| vocabularies[side].class(word)).collect());
        let posteriors = if pass < MODEL_ONE_PASSES {
            [0, 1].map(|side| Posteriors::of_model_one(&emissions[side], words[side].len()))
        } else {
            let p = super::agree(
                &mut emissions,
                counts,
                &classes,
                if pass + 2 >= MODEL_ONE_PASSES + HMM_PASSES { TRAIN_ROUNDS as usize } else { 0 },
            );
            for side in 0..2 {
                tally.jumps[side].count(&classes[side], &p[side].moves, p[side].width());
            }
            p
        };
        let power = if pass < MODEL_ONE_PASSES { POWER1 } else { POWER };
        let least = LEAST_POSTERIOR.powf(1.0 / power);
        let mut linked = words.each_ref().map(|words| vec![0; words.len()]);
        for (i, source) in words[0].iter().enumerate() {
            for (j, target) in words[1].iter().enumerate() {
                let agreed = posteriors[0].link(j, i) * posteriors[1].link(i, j);
                if agreed >= least {
                    let count = to_fixed(if power == 0.5 {
                        agreed.sqrt()
                    } else if power == 1.0 {
                        agreed
                    } else {
                        agreed.powf(power)
                    });
                    source
                        .forms
                        .iter()
                        .zip(target.forms)
                        .for_each(|(&source, target)| tally.link(source, target, count));
                    linked[0][i] += u64::from(count);
                    linked[1][j] += u64::from(count);
                }
            }
        }
        for side in 0..2 {
            for (at, word) in words[side].iter().enumerate() {
                let unlinked = to_fixed(
                    (1.0 - NULLAGREE) * posteriors[1 - side].unlinked(at)
                        + NULLAGREE * (1.0 - linked[side][at] as f32 / 256.0),
                )
                .into();
                tally.words[side].push((word.forms, Usage { linked: linked[side][at], unlinked }));
            }
        }
    }
}

impl Learner for AlignerTrainer {
    type State = AlignerState;
    type Model = Aligner;

    fn steps(&self) -> usize {
        (MODEL_ONE_PASSES + HMM_PASSES) * self.steps_per_pass()
    }

    fn start(&self) -> AlignerState {
        let earlier = &self.bitext.previous.counts;
        AlignerState { last: earlier.clone(), next: earlier.clone() }
    }

    fn step(&self, state: &mut AlignerState, step: usize) {
        let (pass, part) = (step / self.steps_per_pass(), step % self.steps_per_pass());
        let pairs = part * PAIRS_PER_STEP..self.bitext.pairs().min((part + 1) * PAIRS_PER_STEP);
        let tally = |mut tally, pair| {
            self.expect(pair, pass, &state.last, &mut tally);
            tally
        };
        let tallies: Vec<Tally> =
            pairs.into_par_iter().fold_chunks(PAIRS_PER_TASK, Tally::default, tally).collect();
        state.next.add(&tallies);
        if part + 1 == self.steps_per_pass() {
            state.next.prune(LEAST_COUNT);
            std::mem::swap(&mut state.last, &mut state.next);
            state.next.clone_from(&self.bitext.previous.counts);
        }
    }

    fn finish(&self, state: AlignerState) -> Aligner {
        Aligner { vocabularies: self.bitext.previous.vocabularies.clone(), counts: state.last }
    }
}
