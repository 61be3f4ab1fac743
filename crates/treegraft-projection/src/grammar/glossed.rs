//! A grammar that takes its function words from the glosses.

use treegraft_models::glosses::Glossary;
use treegraft_models::lexicon::Lexicon;
use treegraft_syntax::Pair;
use treegraft_syntax::hints::Hints;

use super::{Grammar, Reason};

/// How sure the side of a clitic is that is written with its `=`.
const MARKED: f32 = 0.98;

impl Grammar {
    /// As [`Self::learn`], but a word is what its glosses say unless the `hints` speak of it.
    pub fn of_glossed(
        pairs: &[Pair],
        hints: &Hints,
        lexicon: &Lexicon,
        glossary: &Glossary,
    ) -> Self {
        let mut known = hints.clone();
        known.words.extend(glossary.function_words().clone());
        let mut grammar =
            Self { labels: glossary.labels().clone(), ..Self::learn(pairs, &known, lexicon) };
        for form in glossary.function_words().keys() {
            let Some(word) = grammar.words.get_mut(form) else { continue };
            word.reason = Reason::Gloss;
            for sense in &mut word.senses {
                match (form.starts_with('='), form.ends_with('=')) {
                    (true, false) => sense.before = 1.0 - MARKED,
                    (false, true) => sense.before = MARKED,
                    _ => {}
                }
            }
        }
        grammar
    }
}
