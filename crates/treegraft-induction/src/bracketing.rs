//! Unlabelled binary trees, and how to draw one at random.

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::settings::InitialTrees;
use treegraft_kernels::learn::Random;
use treegraft_syntax::{Span, SpanTable};

/// A binary tree as the spans of its nodes, words included, in preorder.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Bracketing(pub Vec<Span>);

impl Bracketing {
    /// Builds the tree over `whole` from the top down, asking where each phrase splits.
    pub fn top_down(whole: Span, mut split: impl FnMut(Span) -> usize) -> Self {
        let mut nodes = Vec::with_capacity(2 * whole.width());
        let mut open = vec![whole];
        while let Some(span) = open.pop() {
            nodes.push(span);
            if span.width() > 1 {
                let at = split(span);
                open.extend([Span::new(at, span.end), Span::new(span.start, at)]);
            }
        }
        Self(nodes)
    }

    /// A tree to start sampling from.
    pub fn initial(length: usize, shape: InitialTrees, random: &mut Random) -> Self {
        Self::top_down(Span::new(0, length), |span| match shape {
            InitialTrees::Random => random.random_range(span.start + 1..span.end),
            InitialTrees::Right => span.start + 1,
            InitialTrees::Left => span.end - 1,
        })
    }

    /// The two nodes under a node, unless it is a word.
    pub fn children(&self, node: usize) -> Option<[usize; 2]> {
        (self.0[node].width() > 1).then(|| [node + 1, node + 2 * self.0[node + 1].width()])
    }
}

/// The distribution over trees in which each weighs the product of its phrases' weights.
pub struct Inside {
    sums: SpanTable<f64>,
}

impl Inside {
    /// Sums the weights of all trees over each span.
    pub fn new(length: usize, weight: impl Fn(Span) -> f64) -> Self {
        let mut sums = SpanTable::new(length, 1.0);
        for span in Span::phrases(length) {
            let below: f64 = span.splits().map(|(left, right)| sums[left] * sums[right]).sum();
            sums[span] = weight(span) * below;
        }
        Self { sums }
    }

    /// Draws a tree over `whole` (Johnson, Griffiths and Goldwater 2007).
    pub fn sample(&self, whole: Span, random: &mut Random) -> Bracketing {
        let mut weights = Vec::with_capacity(whole.width());
        Bracketing::top_down(whole, |span| {
            weights.clear();
            weights.extend(span.splits().map(|(left, right)| self.sums[left] * self.sums[right]));
            span.start + 1 + choose(weights.iter().copied(), random)
        })
    }
}

/// Draws an index in proportion to its weight.
pub fn choose(weights: impl Iterator<Item = f64> + Clone, random: &mut Random) -> usize {
    let mut left = random.random::<f64>() * weights.clone().sum::<f64>();
    let spent = |weight| {
        left -= weight;
        left < 0.0
    };
    { weights }.position(spent).unwrap_or(0)
}
