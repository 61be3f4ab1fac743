//! The one key by which models, hints, a lexicon and searches look a word up.
//!
//! Writers differ in which apostrophe they type, and in whether they mark vowels and tones. The key
//! leaves out such differences. It keeps capitals, which tell a tagger much.

mod learn;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::decompose_canonical;

use crate::Sentence;

/// Which differences between two words are only ways of writing. The default knows of none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Spelling {
    /// Whether apostrophes and marks are folded at all.
    folds: bool,
    /// The apostrophes and marks that tell words apart.
    kept: BTreeSet<char>,
    /// Letters and what stands for them, decomposed and in lower case, the longest first.
    same: Vec<(String, String)>,
    /// The letters of the corpus's keys, in lower case.
    alphabet: BTreeSet<char>,
}

/// The characters that are typed for an apostrophe or a glottal stop.
pub fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | '‘' | '`' | '´' | 'ʼ' | 'ʻ' | 'ʹ' | 'ꞌ' | 'Ꞌ')
}

/// Vowel points and the Arabic stretching stroke, which writers use or leave out at will.
pub fn is_point(c: char) -> bool {
    matches!(c, '\u{591}'..='\u{5bd}' | '\u{5bf}' | '\u{5c1}' | '\u{5c2}' | '\u{5c7}')
        || matches!(c, '\u{640}' | '\u{64b}'..='\u{652}' | '\u{670}')
}

/// The accents of alphabets, which mark tone, stress or length as often as they make new letters.
fn is_accent(c: char) -> bool {
    matches!(c, '\u{300}'..='\u{36f}')
}

/// The letter that all its look-alikes are taken for.
pub fn plain(c: char) -> char {
    match c {
        // Only pointed Arabic marks the alef that is not pronounced.
        'ٱ' => 'ا',
        _ if is_apostrophe(c) => '\'',
        _ => c,
    }
}

impl Spelling {
    /// What holds in any language: apostrophes are alike, and vowel points are optional.
    pub fn usual() -> Self {
        Self { folds: true, kept: ('\u{300}'..='\u{36f}').collect(), ..Self::default() }
    }

    /// The key of a word. It is never empty, and it is its own key.
    pub fn key<'a>(&self, word: &'a str) -> Cow<'a, str> {
        // A quotation mark shows by its shape whether it opens or closes.
        if !self.folds || !word.contains(char::is_alphanumeric) {
            return Cow::Borrowed(word);
        }
        if self.same.is_empty() && !word.contains(|c| self.changes(c)) {
            return Cow::Borrowed(word);
        }
        let key = String::from_iter(self.with_same(&self.folded(word)).nfc());
        if key.is_empty() { Cow::Borrowed(word) } else { Cow::Owned(key) }
    }

    /// Gives a sentence the keys of its words and morphemes. It remembers how the words were written.
    pub fn respell(&self, sentence: &mut Sentence) {
        if sentence.words.iter().any(|word| self.key(word) != **word) {
            let keys = sentence.words.iter().map(|word| self.key(word).into()).collect();
            let written = std::mem::replace(&mut sentence.words, keys);
            if sentence.written.is_empty() {
                sentence.written = written;
            }
        }
        sentence.morphemes.iter_mut().for_each(|it| *it = self.key(it).into());
    }

    /// The same for a sentence that is only borrowed.
    pub fn respelt(&self, sentence: &Sentence) -> Sentence {
        let mut sentence = sentence.clone();
        self.respell(&mut sentence);
        sentence
    }

    /// The key `lemma`, written as `word` is wherever the two agree.
    pub fn written_as(&self, lemma: &str, word: &str) -> String {
        if self.key(word) == word {
            return lemma.into();
        }
        let word =
            if lemma.contains(char::is_uppercase) { word.into() } else { word.to_lowercase() };
        let cuts = |word: &str| {
            let starts = word.char_indices().filter(|&(_, c)| !is_accent(c) && !is_point(c));
            Vec::from_iter(starts.map(|(at, _)| at).chain([word.len()]))
        };
        let key = |part: &str| match part.contains(char::is_alphanumeric) {
            true => self.key(part).into_owned(),
            false => part.chars().map(plain).collect(),
        };
        let starts = cuts(&word).into_iter().rev().map(|at| word.split_at(at));
        let mut starts = starts.filter_map(|it| Some((it, lemma.strip_prefix(&key(it.0))?)));
        let ((start, rest), lemma) = starts.next().unwrap_or((("", &word), lemma));
        let ends = cuts(rest).into_iter().map(|at| &rest[at..]);
        let mut ends = ends.filter_map(|end| Some((lemma.strip_suffix(&key(end))?, end)));
        let (middle, end) = ends.next().unwrap_or((lemma, ""));
        let apostrophe = word.matches(is_apostrophe).next().unwrap_or("'");
        [start, &middle.replace('\'', apostrophe), end].concat().nfc().collect()
    }

    /// Whether `word` has a mark that its key leaves out.
    pub fn ignores_part_of(&self, word: &str) -> bool {
        word.nfd().any(|c| self.ignores(c))
    }

    fn ignores(&self, c: char) -> bool {
        self.folds && (is_point(c) || is_accent(c)) && !self.kept.contains(&c)
    }

    fn changes(&self, c: char) -> bool {
        let mut changes = plain(c) != c && !self.kept.contains(&c);
        if !c.is_ascii() {
            decompose_canonical(c, |part| changes |= self.ignores(part));
        }
        changes
    }

    /// The word decomposed, with one apostrophe and no optional marks.
    fn folded(&self, word: &str) -> String {
        let letters = word.nfd().filter(|&c| !self.ignores(c));
        letters.map(|c| if self.kept.contains(&c) { c } else { plain(c) }).collect()
    }

    /// Puts the first spelling of each hinted group in place of the others.
    fn with_same(&self, mut rest: &str) -> String {
        let mut key = String::new();
        while let Some(first) = rest.chars().next() {
            let starts =
                |from: &str| rest.get(..from.len()).is_some_and(|it| it.to_lowercase() == from);
            let Some((from, to)) = self.same.iter().find(|(from, _)| starts(from)) else {
                key.push(first);
                rest = &rest[first.len_utf8()..];
                continue;
            };
            let mut letters = to.chars();
            if first.is_uppercase() {
                key.extend(letters.next().into_iter().flat_map(char::to_uppercase));
            }
            key.extend(letters);
            rest = &rest[from.len()..];
        }
        key
    }
}
