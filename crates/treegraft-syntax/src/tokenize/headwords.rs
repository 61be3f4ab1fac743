//! Teaches a tokeniser the words of a dictionary.

use super::splitter::{Clitic, folded};
use super::unspaced::is_unspaced;
use super::{Conventions, scan};
use crate::Entry;
use crate::hints::Place;

impl Conventions {
    /// Splits off the clitics, which are marked as `=nya`, and keeps every other word whole.
    pub(super) fn follow_dictionary(&mut self, entries: &[Entry]) {
        let mut words = Vec::new();
        for entry in entries {
            let word = entry.spelling();
            let enclitic = word.strip_prefix('=').map(|word| (word, Place::After));
            match enclitic.or(word.strip_suffix('=').map(|word| (word, Place::Before))) {
                // A phrase is several words, and an affix is none.
                _ if word.contains(' ') || word.trim_matches('-') != word => {}
                _ if !word.contains(char::is_alphabetic) => {}
                // One with no part of speech may be an ending, which UD leaves on its word.
                Some(_) if entry.upos.is_empty() => {}
                Some((word, place)) => self.add_hinted(Clitic::new(word, place, &entry.upos)),
                None => words.push(word),
            }
        }
        for word in &words {
            // It may be the host of a clitic, though the corpus never has it alone.
            self.splitter.counts.entry(folded(word)).or_insert(1);
            if word.starts_with(is_unspaced) || scan::tokens(word, self).len() > 1 {
                self.listed.insert(word, false);
            }
        }
        for word in words {
            if self.splitter.split(word).is_some() {
                self.splitter.tokens.entry(folded(word)).or_insert_with(|| vec![word.into()]);
            }
        }
    }
}
