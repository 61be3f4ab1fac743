//! The label set. A unary chain such as `S` over `VP` counts as one label.

use serde::{Deserialize, Serialize};

use treegraft_kernels::learn::commonest;
use treegraft_syntax::{Span, Tree};

/// The label of a word that is not a phrase by itself: the empty chain.
pub const NO_PHRASE: usize = 0;
const MAX_LABELS: usize = 128;
const LONGEST_CHAIN: usize = 8;

/// The categories over one span, outermost first.
pub type Chain = Vec<String>;

/// The spans of a tree, each with its chain.
pub fn chains(tree: &Tree) -> impl Iterator<Item = (Span, Chain)> {
    tree.brackets().chunk_by(|a, b| a.span == b.span).map(|chain| {
        let categories = chain.iter().take(LONGEST_CHAIN).map(|bracket| bracket.label.clone());
        (chain[0].span, categories.collect())
    })
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Labels(Vec<Chain>);

impl Labels {
    /// The empty chain, then the most frequent of `chains`, or `X` if there are none.
    pub fn new(chains: impl Iterator<Item = Chain>) -> Self {
        let fitting = chains.filter(|chain| (1..=LONGEST_CHAIN).contains(&chain.len()));
        let mut labels = vec![Chain::new()];
        labels.extend(commonest(fitting, MAX_LABELS - 1).into_iter().map(|(chain, _)| chain));
        if labels.len() == 1 {
            labels.push(vec!["X".into()]);
        }
        Self(labels)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The label of a phrase, if its chain is known.
    pub fn find(&self, chain: &[String]) -> Option<usize> {
        self.0.iter().position(|known| known == chain).filter(|&label| label != NO_PHRASE)
    }

    pub fn chain(&self, label: usize) -> &[String] {
        &self.0[label]
    }

    pub fn check(&self) -> Result<(), String> {
        let fits = self.len() > 1 && self.0.iter().all(|chain| chain.len() <= LONGEST_CHAIN);
        fits.then_some(()).ok_or_else(|| "the parser's labels are damaged".into())
    }
}
