//! Whether the lemma of a word with capitals keeps them.

use super::ranker::Evidence;
use crate::morphology::hash::{self, cue};
use crate::morphology::word_list::WordList;
use treegraft_syntax::{Sentence, is_word};

/// The places of the two candidates in [`evidence`].
pub const LOWERED: usize = 0;
pub const KEPT: usize = 1;

/// What speaks for small letters, and for the word's capitals. `known` is how the trees or the
/// lexicon write its lemma.
pub fn evidence(
    words: &WordList,
    sentence: &Sentence,
    at: usize,
    known: Option<&str>,
) -> [Evidence; 2] {
    let (word, tag) = (&sentence.words[at], sentence.tag(at));
    let usage = words.usage(&word.to_lowercase());
    let (small, capital) = (usage.small as f32, usage.capital as f32);
    let mut kept = Evidence::new();
    kept.sign("capital", 1.0, -2.0);
    kept.sign("name", tag == "PROPN", 3.0);
    kept.sign("after a word", at > 0 && is_word(&sentence.words[at - 1]), 2.5);
    kept.sign("in the corpus", (capital - small) / (capital + small + 1.0), 2.0);
    kept.sign("more capitals", word.chars().skip(1).any(char::is_uppercase), 1.0);
    kept.sign("known", known.map_or(0.0, |it| if is_capital(it) { 1.0 } else { -1.0 }), 3.0);
    kept.add(cue(0, [hash::text(tag)]), 1.0);
    [Evidence::new(), kept]
}

pub fn is_capital(text: &str) -> bool {
    text.starts_with(char::is_uppercase)
}

/// The lemma with the capitals that the word has in their stem, or else with one at its start.
pub fn restore(word: &str, lemma: &str) -> String {
    let is_same = |(ours, theirs): &(char, char)| ours.to_lowercase().eq([*theirs]);
    let shared = word.chars().zip(lemma.chars()).take_while(is_same).count();
    if shared == 0 {
        let first = hash::start(lemma, 1);
        return first.to_uppercase() + &lemma[first.len()..];
    }
    word.chars().take(shared).chain(lemma.chars().skip(shared)).collect()
}
