//! What a bitext shows of the target's grammar: its word order and its function words.
//!
//! Only links between content words are believed, since a function word with no counterpart links
//! to whatever stands in its place. The tagger and the projection both start from this.

mod affixes;
mod anchors;
mod arrange;
mod function_words;
mod glossed;
mod guess;
mod leaning;
mod listed;
mod order;
mod sheet;
#[cfg(test)]
mod tests;
mod types;
mod usage;

use std::collections::BTreeMap;

pub(crate) use anchors::{Anchored, is_function_tag, neutral_tag};
pub(crate) use arrange::Arranged;
pub use function_words::{FunctionWord, Reason, Sense};
pub use order::Order;
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use treegraft_models::glosses::Labels;
use treegraft_models::lexicon::Lexicon;
use treegraft_syntax::Pair;
use treegraft_syntax::hints::Hints;
use types::{Listed, Types};
use usage::Usages;

/// The target's grammar, as guessed from the links and corrected by hints.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Grammar {
    /// Where dependents stand.
    pub order: Order,
    /// The function words, in lower case.
    pub words: BTreeMap<String, FunctionWord>,
    /// What the labels of glosses mean.
    #[serde(default)]
    pub labels: Labels,
}

impl Grammar {
    /// Counts over those `pairs` that have a source tree. Where the `hints` speak, they decide,
    /// and after them the `lexicon`.
    pub fn learn(pairs: &[Pair], hints: &Hints, lexicon: &Lexicon) -> Self {
        let pairs: Vec<_> = pairs
            .par_iter()
            .filter(|pair| pair.arcs.is_some() || pair.tree.is_some())
            .map(Anchored::new)
            .collect();
        let types = Types::of(&pairs);
        let usages = Usages::count(&pairs, &types, |form| match hints.words.contains_key(form) {
            true => Listed::Hinted,
            false => listed::is_function_word(lexicon, form).map_or(Listed::No, Listed::InLexicon),
        });
        let forms: FxHashSet<&str> = usages.words.iter().map(|(form, _)| form.as_str()).collect();
        let mut order = Order::count(&pairs, |form| forms.contains(&*form.to_lowercase()), hints);
        let mut words = function_words::classify(&usages, &order, hints, lexicon);
        order.count_words(words.values());
        for (form, word) in affixes::as_words(&types, order.head_finality()) {
            if listed::tags(lexicon, &form).is_empty() {
                words.entry(form).or_insert(word);
            }
        }
        Self { order, words, labels: Labels::default() }
    }

    /// What is known of `form`, if it is a function word.
    pub fn word(&self, form: &str) -> Option<&FunctionWord> {
        self.words.get(&form.to_lowercase())
    }
}
