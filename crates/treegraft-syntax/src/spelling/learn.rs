//! Reads off the texts of a language which of their differences tell words apart.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::{Spelling, is_accent, is_apostrophe, is_point};
use crate::Sentence;
use crate::hints::Hints;
use crate::tokenize::is_unspaced;

/// A letter or an accent is part of a text's spelling if one word in so many has it.
const WORDS_PER_USE: usize = 100;
/// A text lacks an accent if it would have so many, and has less than a twentieth of those.
const EXPECTED_ACCENTS: usize = 20;
/// Fewer uses than this show nothing.
const FEW: usize = 3;

/// How many words of a text have each character.
#[derive(Default)]
struct Counts {
    words: usize,
    with: BTreeMap<char, usize>,
}

impl Counts {
    fn of<'a>(words: impl IntoIterator<Item = &'a str>, parts: impl Fn(&str) -> String) -> Self {
        let mut types = BTreeMap::<&str, usize>::new();
        words.into_iter().for_each(|word| *types.entry(word).or_default() += 1);
        let mut counts = Self::default();
        for (word, count) in types.into_iter().filter(|it| it.0.contains(char::is_alphabetic)) {
            counts.words += count;
            for c in BTreeSet::from_iter(parts(word).chars()) {
                *counts.with.entry(c).or_default() += count;
            }
        }
        counts
    }

    fn decomposed(text: &[Sentence]) -> Self {
        Self::of(words(text), |word| word.nfd().collect())
    }

    fn get(&self, c: char) -> usize {
        self.with.get(&c).copied().unwrap_or(0)
    }

    fn is_common(&self, c: char) -> bool {
        self.get(c) >= FEW && WORDS_PER_USE * self.get(c) >= self.words
    }

    /// Whether `other` commonly writes `c`, and this text as good as never.
    fn lacks(&self, c: char, other: &Self) -> bool {
        let expected = other.get(c) * self.words / other.words.max(1);
        other.is_common(c) && expected >= EXPECTED_ACCENTS && 20 * self.get(c) < expected
    }
}

fn words(text: &[Sentence]) -> impl Iterator<Item = &str> {
    text.iter().flat_map(Sentence::written).map(String::as_str)
}

impl Spelling {
    /// The spelling that some `texts` of one language share. An accent that one of them writes and
    /// another lacks is ignored.
    pub fn learn(texts: &[&[Sentence]], hints: &Hints) -> Self {
        let counts = Vec::from_iter(texts.iter().map(|text| Counts::decomposed(text)));
        let mut spelling = Self::usual();
        spelling
            .kept
            .retain(|&c| !counts.iter().any(|one| counts.iter().any(|it| it.lacks(c, one))));
        spelling.kept.extend(hints.letters.iter().filter(|&&c| is_accent(c) || is_point(c)));
        for (text, counts) in texts.iter().zip(&counts) {
            spelling.kept.extend(distinct_apostrophes(text, counts));
        }
        for group in &hints.same {
            let Some((first, rest)) = group.split_first() else { continue };
            // What the hint joins is not kept apart.
            spelling.kept.retain(|&c| !is_apostrophe(c) || !group.contains(&c.into()));
            let rules = rest.iter().map(|other| (spelling.folded(other), spelling.folded(first)));
            spelling.same.extend(Vec::from_iter(rules));
        }
        // The first spelling is left alone, even if it holds another: `sh` for `s`.
        let firsts = Vec::from_iter(spelling.same.iter().map(|(_, to)| (to.clone(), to.clone())));
        spelling.same.extend(firsts);
        spelling.same.retain(|(from, _)| !from.is_empty());
        spelling.same.sort_by_key(|(from, _)| std::cmp::Reverse(from.len()));
        spelling
    }

    /// The same for a model that has read only `corpus`: an accent that it never has is ignored.
    pub fn with_letters_of(mut self, corpus: &[Sentence]) -> Self {
        let counts = Counts::decomposed(corpus);
        self.kept.retain(|&c| !is_accent(c) || counts.get(c) > 0);
        self.alphabet = self.letters(words(corpus)).with.into_keys().collect();
        self
    }

    fn letters<'a>(&self, words: impl IntoIterator<Item = &'a str>) -> Counts {
        let is_letter =
            |c: char| c.is_alphabetic() && !is_unspaced(c) && !('가'..='힣').contains(&c);
        Counts::of(words, |word| self.key(word).to_lowercase().matches(is_letter).collect())
    }

    /// What is ignored in these `texts`, in words for a person.
    pub fn findings(&self, texts: &[&[Sentence]]) -> Vec<String> {
        let texts = Vec::from_iter(texts.iter().map(|text| Counts::decomposed(text)));
        let common = |test: fn(char) -> bool| -> BTreeSet<char> {
            let of =
                |it: &Counts| Vec::from_iter(it.with.keys().copied().filter(|&c| it.is_common(c)));
            texts.iter().flat_map(of).filter(|&c| test(c) && !self.kept.contains(&c)).collect()
        };
        let mut findings = Vec::new();
        if let apostrophes = common(is_apostrophe)
            && apostrophes.len() > 1
        {
            findings.push(format!("{} are one letter", named(apostrophes)));
        }
        if !common(is_point).is_empty() {
            findings.push("vowel points are ignored".into());
        }
        if let accents = common(is_accent)
            && !accents.is_empty()
        {
            findings
                .push(format!("the marks {} are ignored: not every text has them", named(accents)));
        }
        findings
    }

    /// What to tell a person if the words of `text` often have letters that the corpus never does.
    pub fn strange_letters<'a>(
        &self,
        text: &str,
        words: impl IntoIterator<Item = &'a str>,
    ) -> Option<String> {
        // Names are spelt as their own language has them.
        let letters =
            self.letters(words.into_iter().filter(|it| !it.starts_with(char::is_uppercase)));
        let is_strange = |&c: &char| letters.is_common(c) && !self.alphabet.contains(&c);
        let strange = BTreeSet::from_iter(letters.with.keys().copied().filter(is_strange));
        (!strange.is_empty() && !self.alphabet.is_empty()).then(|| {
            format!(
                "{text} has letters that the corpus never does: {}. If it is spelt otherwise, \
                 `same` under [spelling] in the hints joins the two spellings",
                named(strange.into_iter().take(10))
            )
        })
    }
}

/// The apostrophes that are other letters than the commonest: a writer uses both in one sentence,
/// and some words differ in nothing else.
fn distinct_apostrophes(corpus: &[Sentence], counts: &Counts) -> Vec<char> {
    let used = Vec::from_iter(counts.with.keys().copied().filter(|&c| is_apostrophe(c)));
    let Some(&usual) = used.iter().max_by_key(|&&c| counts.get(c)) else { return Vec::new() };
    let types = HashSet::<&str>::from_iter(words(corpus));
    let has = |sentence: &Sentence, c: char| {
        sentence.written().iter().any(|word| word.contains(c) && word.chars().count() > 1)
    };
    // These differ only by the keyboard or the word processor.
    let are_variants = |c| ["'’‘", "ꞌꞋ"].iter().any(|it| it.contains(c) && it.contains(usual));
    let is_distinct = |&c: &char| {
        let sentences = Vec::from_iter(corpus.iter().filter(|sentence| has(sentence, c)));
        let mixed = sentences.iter().filter(|sentence| has(sentence, usual)).count();
        let has_twin = |word: &&str| {
            word.chars().count() > 1
                && word.contains(c)
                && types.contains(&*word.replace(c, &usual.to_string()))
        };
        // A stray one is a slip of the hand.
        counts.is_common(c) && mixed >= FEW.max(sentences.len() / 5) && types.iter().any(has_twin)
    };
    let others = used.into_iter().filter(|&c| c != usual && !are_variants(c));
    // The plain apostrophe is what the others fold to, so it is its rival that stays as it is.
    others.filter(is_distinct).map(|c| if c == '\'' { usual } else { c }).collect()
}

/// Characters with their code points, since look-alikes and marks cannot be told by sight.
fn named(characters: impl IntoIterator<Item = char>) -> String {
    let name = |c| format!("{}{c} (U+{:04X})", if is_accent(c) { "◌" } else { "" }, u32::from(c));
    Vec::from_iter(characters.into_iter().map(name)).join(", ")
}
