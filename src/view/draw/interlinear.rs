//! The morphemes and glosses that stand under the words.

use super::Picture;
use crate::Result;
use crate::api::Sentence;
use crate::api::browse::{Scope, Snapshot};

/// What marks a gloss as a guess.
pub const GUESS: char = '≈';

impl Picture {
    /// Gives each target word that has no gloss its likeliest translation, after a `≈`. A pair
    /// with no gloss at all is left to its links.
    pub fn with_guesses(mut self, snapshot: Snapshot<'_>, scope: &Scope) -> Result<Self> {
        let Sentence { words, glosses, .. } = &mut self.target.sentence;
        if glosses.is_empty() && !self.links.is_empty() {
            return Ok(self);
        }
        glosses.resize(words.len(), String::new());
        let open = words.iter().zip(glosses.iter_mut()).filter(|(_, gloss)| gloss.is_empty());
        let (words, cells): (Vec<&str>, Vec<_>) = open.map(|(word, it)| (&**word, it)).unzip();
        for (cell, guess) in cells.into_iter().zip(snapshot.translations(scope, &words)?) {
            *cell = guess.map(|guess| format!("{GUESS}{guess}")).unwrap_or_default();
        }
        if glosses.iter().all(String::is_empty) {
            glosses.clear();
        }
        Ok(self)
    }
}

/// The morphemes, unless they only repeat the words.
pub fn morphemes(sentence: &Sentence) -> &[String] {
    let repeats = |(word, own): (&String, &String)| {
        own.is_empty() || *own == word.to_lowercase() || own == word
    };
    if sentence.words.iter().zip(&sentence.morphemes).all(repeats) {
        &[]
    } else {
        &sentence.morphemes
    }
}
