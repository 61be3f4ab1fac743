//! What decides a word's head: a CRF over projective trees, with the features of McDonald, Crammer
//! and Pereira (2005) and those of the run's tree.

use rand::seq::SliceRandom;

use crate::hashes::{self, feature};
use crate::view::{View, Word, distance, side};
use treegraft_kernels::activation::ln;
use treegraft_kernels::eisner::{ArcTable, TreeDistribution};
use treegraft_kernels::learn::random;
use treegraft_syntax::Head;

/// A longer arc than this needs at least the probability `POSSIBLE`.
const NEAR: usize = 8;
const POSSIBLE: f32 = 0.0001;
/// The weight of the parser's log-probabilities.
const TRUST: f32 = 0.5;
/// No arc counts as less likely than this.
const FLOOR: f32 = 0.02;
const PASSES: usize = 6;
const RATE: f32 = 0.1;
const FEATURES: usize = 36;
/// The weights are a table of this many bits, which fits a processor's cache.
const BITS: u32 = 18;
/// The score of an arc that is given.
pub const CERTAIN: f32 = 30.0;
/// A smaller error changes nothing.
const SETTLED: f32 = 0.02;

/// The arcs that a sentence could have.
pub struct Candidates {
    prior: ArcTable,
    /// Each arc that is not ruled out, with the places of its features' weights.
    arcs: Vec<((usize, usize), [u32; FEATURES])>,
}

impl Candidates {
    /// A long arc is ruled out if nothing speaks for it, unless it is among the `given` heads.
    pub fn of(view: &View<'_>, given: &[Option<Head>]) -> Self {
        let length = view.words.len();
        let shares = &view.opinion.arcs;
        let mut prior = ArcTable::filled(length, -CERTAIN);
        let mut arcs = Vec::new();
        for word in 0..length {
            for head in 0..length {
                let share = shares[(head, word)];
                if head.abs_diff(word) <= NEAR
                    || share > POSSIBLE
                    || view.kinship(head, word) > 0
                    || given[word] == Some(Head::from_column(head, word))
                {
                    prior[(head, word)] = TRUST * ln(share + FLOOR);
                    arcs.push(((head, word), features(view, head, word)));
                }
            }
        }
        Self { prior, arcs }
    }
}

fn features(view: &View<'_>, head: usize, word: usize) -> [u32; FEATURES] {
    let above = if head == word { Word::default() } else { view.words[head] };
    let below = view.words[word];
    let between = view.words.get(head.min(word) + 1..head.max(word)).unwrap_or_default();
    let count = |tag: u64| between.iter().filter(|it| it.tag == tag).take(2).count() as u64;
    let (verbs, marks) = (count(hashes::of("VERB")), count(hashes::of("PUNCT")));
    let (side, distance) = (side(head, word), distance(head, word));
    let kinship = view.kinship(head, word);
    let tags = feature(0, &[side, above.tag, below.tag]);
    let templates: [&[u64]; FEATURES] = [
        &[tags],
        &[tags, distance],
        &[distance, below.tag],
        &[distance, above.tag],
        &[side, below.form],
        &[distance, below.form],
        &[side, above.form],
        &[side, above.tag, below.form],
        &[distance, above.tag, below.form],
        &[side, above.form, below.tag],
        &[distance, above.form, below.tag],
        &[side, above.form, below.form],
        &[tags, below.suffix],
        &[tags, above.suffix],
        &[tags, below.short_suffix],
        &[tags, above.short_suffix],
        &[distance, below.tag, below.suffix],
        &[tags, below.prefix],
        &[tags, above.prefix],
        &[tags, below.tag_before],
        &[tags, below.tag_after],
        &[tags, above.tag_before],
        &[tags, above.tag_after],
        &[tags, above.tag_after, below.tag_before],
        &[tags, above.tag_before, below.tag_after],
        &[tags, verbs],
        &[tags, marks],
        &[tags, count(above.tag)],
        &[side, below.tag, count(above.tag), verbs, marks],
        &[tags, kinship],
        &[kinship, side, below.relation],
        &[kinship, side, below.relation, above.relation],
        &[kinship, side, below.form],
        &[distance, below.relation, above.relation],
        &[side, below.tag, above.relation],
        &[tags, below.relation],
    ];
    std::array::from_fn(|template| (feature(template, templates[template]) >> (64 - BITS)) as u32)
}

/// The weight of each feature.
pub struct HeadWeights(Vec<f32>);

impl HeadWeights {
    /// Learns by AdaGrad from sentences of which some or all heads are known.
    pub fn learn(sentences: &[(Candidates, &[Option<Head>])], boldness: f32) -> Self {
        let mut weights = Self(vec![0.0; 1 << BITS]);
        let mut squares = vec![1.0_f32; 1 << BITS];
        let mut order = Vec::from_iter(sentences);
        let passes = PASSES;
        for pass in 0..passes {
            let rate = boldness * RATE * (1.0 - pass as f32 / passes as f32);
            order.shuffle(&mut random(0, &[pass]));
            for (candidates, heads) in &order {
                let scores = weights.scores(candidates);
                let (free, bound) = (marginals(&scores), marginals(&bound(&scores, heads)));
                for (arc, features) in &candidates.arcs {
                    let error = bound[*arc] - free[*arc];
                    if error.abs() < SETTLED {
                        continue;
                    }
                    for place in features.map(|place| place as usize) {
                        squares[place] += error * error;
                        weights.0[place] += rate * error / squares[place].sqrt();
                    }
                }
            }
        }
        weights
    }

    /// The score of each arc.
    pub fn scores(&self, candidates: &Candidates) -> ArcTable {
        let mut scores = candidates.prior.clone();
        for (arc, features) in &candidates.arcs {
            scores[*arc] += features.iter().map(|&place| self.0[place as usize]).sum::<f32>();
        }
        scores
    }
}

/// The probability of each arc among the projective trees.
pub fn marginals(scores: &ArcTable) -> ArcTable {
    TreeDistribution::new(scores).marginals().arcs
}

/// The same scores, with the `given` heads as good as certain.
pub fn bound(scores: &ArcTable, given: &[Option<Head>]) -> ArcTable {
    let mut bound = scores.clone();
    for (word, head) in given.iter().enumerate() {
        head.iter().for_each(|&head| bound[(head, word)] += CERTAIN);
    }
    bound
}
