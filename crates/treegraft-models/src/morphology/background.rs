//! What the lexicon and the corpus show together. It is quicker to find again than to store.

use rustc_hash::FxHashMap;

use super::lemmas::{Changes, Known, families};
use super::word_list::WordList;
use crate::lexicon::Lexicon;
use treegraft_syntax::Entry;

#[derive(Debug)]
pub struct Background {
    /// The lexicon's lemmas, and the changes that lead to them from the forms of the corpus.
    pub listed: Known,
    /// The changes that the corpus shows by itself.
    pub families: Changes,
    /// The entries that have a form or features, by their spelling in lower case.
    described: FxHashMap<String, Vec<Entry>>,
}

impl Background {
    pub fn new(words: &WordList, lexicon: &Lexicon) -> Self {
        let mut described: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for entry in
            lexicon.entries().iter().filter(|it| !it.form.is_empty() || !it.features.is_empty())
        {
            described.entry(entry.spelling().to_lowercase()).or_default().push(entry.clone());
        }
        Self {
            listed: Known::of_lexicon(lexicon, words),
            families: families::changes(words),
            described,
        }
    }

    /// The entry that describes a form in lower case, with this tag if several do, and how sure
    /// that choice is.
    pub fn entry(&self, form: &str, tag: &str) -> Option<(&Entry, f32)> {
        let entries = self.described.get(form)?;
        let mut fitting = entries.iter().filter(|it| it.upos == tag || it.upos.is_empty());
        Some(match fitting.next() {
            Some(entry) => (entry, 0.95 / (1 + fitting.count()) as f32),
            None => (&entries[0], 0.5 / entries.len() as f32),
        })
    }
}
