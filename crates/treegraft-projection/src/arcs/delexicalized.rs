//! A parser that sees only word classes (McDonald, Petrov and Hall 2011), trained on source trees
//! that were put into the target's order. It is log-linear, and each word chooses its own head.
//!
//! Function words add no distance and are no one's neighbours, since languages differ most in them.

use serde::{Deserialize, Serialize};

use super::attachment::{Attachments, Class, MAX_CLASSES};
use treegraft_kernels::activation::{ln, softmax};
use treegraft_kernels::eisner::ArcTable;

/// The features of an arc, and the bits of their hashes.
const FEATURES: usize = 9;
const BITS: u32 = 17;
const RATE: f32 = 0.08;
/// No arc is less likely than this: the target has constructions that the source lacks.
const FLOOR: f32 = 0.001;
/// Stands for the class of what is beyond either end of the sentence, and of the root.
const EDGE: Class = MAX_CLASSES;

/// A sentence as classes, with the head of each word.
pub type Tree = (Vec<Class>, Vec<Option<usize>>);

/// The weights of hashed features.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Delexicalized {
    #[serde(with = "treegraft_kernels::tensor::rows")]
    weights: Vec<f32>,
}

impl Delexicalized {
    /// One pass of stochastic gradient descent, at a falling rate.
    pub fn train(trees: &[Tree], classes: &Attachments) -> Self {
        let mut parser = Self { weights: vec![0.0; 1 << BITS] };
        let mut arcs = Vec::new();
        for (done, (words, heads)) in trees.iter().enumerate() {
            let rate = RATE * (1.0 - done as f32 / trees.len() as f32);
            let sentence = Skeleton::new(words, classes);
            for (word, head) in heads.iter().enumerate() {
                sentence.features(word, &mut arcs);
                let mut gradient = parser.probabilities(&arcs);
                gradient[head.unwrap_or(word)] -= 1.0;
                for (features, slope) in arcs.iter().zip(gradient) {
                    for &feature in features {
                        parser.weights[feature as usize] -= rate * slope;
                    }
                }
            }
        }
        parser
    }

    /// The log-probability of each head of each word.
    pub fn scores(&self, words: &[Class], classes: &Attachments) -> ArcTable {
        let sentence = Skeleton::new(words, classes);
        let mut scores = ArcTable::filled(words.len(), 0.0);
        let mut arcs = Vec::new();
        for word in 0..words.len() {
            sentence.features(word, &mut arcs);
            for (score, share) in
                scores.heads_of_mut(word).iter_mut().zip(self.probabilities(&arcs))
            {
                *score = ln(share + FLOOR);
            }
        }
        scores
    }

    fn probabilities(&self, arcs: &[[u32; FEATURES]]) -> Vec<f32> {
        let weight = |&feature: &u32| self.weights.get(feature as usize).copied().unwrap_or(0.0);
        let mut scores: Vec<f32> = arcs.iter().map(|arc| arc.iter().map(weight).sum()).collect();
        softmax(&mut scores);
        scores
    }
}

/// A sentence, with the nearest content word or separator on the left and right of each word.
struct Skeleton<'a> {
    words: &'a [Class],
    classes: &'a Attachments,
    neighbours: Vec<[Class; 2]>,
}

/// What lies between a word and a head.
struct Gap {
    content: usize,
    /// How many words of each class, up to 2.
    passed: [u8; MAX_CLASSES],
}

impl<'a> Skeleton<'a> {
    fn new(words: &'a [Class], classes: &'a Attachments) -> Self {
        let is_seen = |&class: &Class| !classes.is_function(class) || classes.is_separator(class);
        let neighbours = |word: usize| {
            let left = words[..word].iter().copied().rfind(is_seen);
            let right = words[word + 1..].iter().copied().find(is_seen);
            [left.unwrap_or(EDGE), right.unwrap_or(EDGE)]
        };
        Self { words, classes, neighbours: (0..words.len()).map(neighbours).collect() }
    }

    /// Sets `arcs` to the features of each head of `word`, with the root in the word's own place.
    fn features(&self, word: usize, arcs: &mut Vec<[u32; FEATURES]>) {
        arcs.resize(self.words.len(), [0; FEATURES]);
        let mut gaps = [0, 1].map(|_| Gap { content: 0, passed: [0; MAX_CLASSES] });
        for head in (0..word).rev().chain(word + 1..self.words.len()) {
            let gap = &mut gaps[usize::from(head > word)];
            arcs[head] = self.of_arc(head, word, gap);
            let class = self.words[head];
            gap.passed[class] = (gap.passed[class] + 1).min(2);
            gap.content += usize::from(!self.classes.is_function(class));
        }
        arcs[word] = self.of_root(word, &gaps);
    }

    fn of_arc(&self, head: usize, word: usize, gap: &Gap) -> [u32; FEATURES] {
        let side = usize::from(head > word);
        let distance = match gap.content {
            near @ 0..=2 => near,
            3..=4 => 3,
            5..=8 => 4,
            _ => 5,
        };
        let passed = |class: Option<Class>| class.map_or(0, |class| usize::from(gap.passed[class]));
        let rivals = passed(Some(self.words[head]));
        let [predicates, conjunctions, marks] = self.classes.clause_signals().map(passed);
        let [behind, ahead] = [1 - side, side].map(|side| self.neighbours[word][side]);
        let [inner, outer] = [1 - side, side].map(|side| self.neighbours[head][side]);
        let near = distance.min(1);
        hashed(
            [self.words[word], self.words[head], side],
            [
                [distance, 0, 0],
                [rivals, predicates, near],
                [conjunctions, rivals, predicates.min(1)],
                [marks, near, 0],
                [behind, near, 0],
                [ahead, rivals.min(1), 0],
                [inner, near, 0],
                [outer, near, 0],
                [behind, conjunctions.min(1), rivals.min(1)],
            ],
        )
    }

    fn of_root(&self, word: usize, [left, right]: &[Gap; 2]) -> [u32; FEATURES] {
        let around = |class: Option<Class>| {
            let [left, right] =
                [left, right].map(|gap| class.map_or(0, |class| gap.passed[class].into()));
            [left, right, 0]
        };
        let [predicates, conjunctions, marks] = self.classes.clause_signals().map(around);
        let [before, after] = self.neighbours[word];
        hashed(
            [self.words[word], EDGE, 0],
            [
                [0; 3],
                around(Some(self.words[word])),
                predicates,
                conjunctions,
                marks,
                [before, 0, 0],
                [after, 0, 0],
                [left.content.min(3), 0, 0],
                [right.content.min(3), 0, 0],
            ],
        )
    }
}

/// Hashes each feature's `values` with what all features of the `arc` share. All are under 128.
#[inline(always)]
fn hashed(arc: [usize; 3], values: [[usize; 3]; FEATURES]) -> [u32; FEATURES] {
    let packed = |[a, b, c]: [usize; 3]| (a << 14 | b << 7 | c) as u64;
    std::array::from_fn(|template| {
        let key = (template as u64) << 42 | packed(arc) << 21 | packed(values[template]);
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - BITS)) as u32
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_kernels::activation::exp;
    use treegraft_syntax::Pair;
    use treegraft_syntax::SourceArcs;

    #[test]
    fn it_learns_how_often_each_head_is_chosen() {
        let pair = Pair::of("a/N/3/nsubj b/N/3/obj c/V/0/root", "x", "");
        let classes = Attachments::count(&[SourceArcs::of(&pair)], &[]);
        // The first noun modifies the second in one tree of four.
        let tree = |index: usize| {
            let first = if index.is_multiple_of(4) { 1 } else { 2 };
            (vec![0, 0, 1], vec![Some(first), Some(2), None])
        };
        let parser = Delexicalized::train(&(0..2000).map(tree).collect::<Vec<_>>(), &classes);
        let scores = parser.scores(&[0, 0, 1], &classes);
        assert!((exp(scores[(1, 0)]) - 0.25).abs() < 0.03);
        assert!(exp(scores[(2, 2)]) > 0.98);
    }
}
