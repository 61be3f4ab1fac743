//! Signs that a language uses as letters: `m+ri`, `ke:la:`, `!nani`, `ba꞉da꞉`.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::scan::is_letter;
use super::splitter::folded;

/// The keys that spellings have borrowed for the letters that a typewriter lacks.
const BORROWED: &str = "+/=!?|#@:^~*%$";
/// Those of them that also end a clause.
const STOPS: [char; 5] = [':', '!', '?', '.', ','];
/// A sign is a letter if one word in so many has it.
const WORDS_PER_SIGN: usize = 50;
/// It must be in so many different words.
const MIN_TYPES: usize = 3;

/// Where in a word a sign stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Position {
    Initial,
    Inner,
    Final,
}

/// The signs that are letters, and where.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Signs {
    letters: BTreeSet<(char, Position)>,
    /// Words that were seen to end in a sign where no clause ended.
    words: BTreeSet<String>,
}

/// Characters that are made for use in words, though Unicode does not call them letters: modifiers,
/// tone bars, the Mongolian vowel separator, and private ones but for those of symbol fonts.
fn is_modifier(c: char) -> bool {
    matches!(c, '\u{2c2}'..='\u{2ff}' | '\u{a700}'..='\u{a721}' | '\u{a789}' | '\u{a78a}')
        && !c.is_alphabetic()
        || matches!(c, '\u{ab5b}' | '\u{180e}' | '\u{e000}'..='\u{efff}' | '\u{f100}'..='\u{f8ff}')
}

fn is_borrowed(c: char) -> bool {
    BORROWED.contains(c)
}

/// Whether the text `after` a stop shows that no clause has ended.
fn goes_on(after: &str) -> bool {
    after.starts_with(['.', ',', ';'])
        || after.strip_prefix(' ').is_some_and(|next| next.starts_with(char::is_lowercase))
}

/// Each borrowed sign of `text` that touches a letter, with its byte and its position.
fn touching(text: &str) -> impl Iterator<Item = (usize, char, Position)> {
    text.char_indices().filter(|&(_, c)| is_borrowed(c)).filter_map(|(at, sign)| {
        let before = text[..at].ends_with(is_letter);
        let position = match (before, text[at + 1..].starts_with(is_letter)) {
            (true, true) => Position::Inner,
            (false, true) => Position::Initial,
            (true, false) => Position::Final,
            (false, false) => return None,
        };
        Some((at, sign, position))
    })
}

fn is_address(word: &str) -> bool {
    word.contains("://") || word.contains("www.") || word.contains('@') && word.contains('.')
}

impl Signs {
    /// Makes `sign` a letter wherever it touches one.
    pub fn insert(&mut self, sign: char) {
        self.letters
            .extend([Position::Initial, Position::Inner, Position::Final].map(|it| (sign, it)));
    }

    /// The signs that were learnt or hinted.
    pub fn letters(&self) -> BTreeSet<char> {
        self.letters.iter().map(|&(sign, _)| sign).collect()
    }

    /// Adds the signs that stand in so many words of raw `lines` that they must be letters.
    pub fn learn(&mut self, lines: &[&str]) {
        let words = || lines.iter().flat_map(|line| line.split_whitespace());
        let mut uses: BTreeMap<char, Vec<&str>> = BTreeMap::new();
        for word in words().filter(|word| !is_address(word)) {
            for (at, sign, position) in touching(word) {
                // A missing space is not a letter, and neither is a stop at the end of a word.
                let after = &word[at + 1..];
                let is_letter = match position {
                    _ if !STOPS.contains(&sign) => true,
                    Position::Final => after.starts_with(['.', ',']) && !after.starts_with(".."),
                    Position::Inner => !after.starts_with(char::is_uppercase),
                    Position::Initial => true,
                };
                uses.entry(sign).or_default().extend(is_letter.then_some(word));
            }
        }
        let all = words().count();
        for (sign, uses) in uses {
            if WORDS_PER_SIGN * uses.len() >= all && BTreeSet::from_iter(&uses).len() >= MIN_TYPES {
                self.insert(sign);
                self.remember(lines, sign);
            }
        }
    }

    /// Keeps the words that end in the stop `sign` more often where a clause goes on than elsewhere.
    fn remember(&mut self, lines: &[&str], sign: char) {
        let mut gains = BTreeMap::<String, isize>::new();
        for line in lines.iter().filter(|_| STOPS.contains(&sign)) {
            for (at, ..) in touching(line).filter(|it| (it.1, it.2) == (sign, Position::Final)) {
                let start = line[..at].trim_end_matches(|c| is_letter(c) || c == sign).len();
                let gain = if goes_on(&line[at + 1..]) { 3 } else { -1 };
                *gains.entry(folded(&line[start..=at])).or_default() += gain;
            }
        }
        self.words.extend(gains.into_iter().filter(|it| it.1 > 0).map(|it| it.0));
    }

    /// Follows sentences whose words are right, each given as its text and the bytes of its tokens.
    pub fn teach<'a>(
        &mut self,
        sentences: impl Iterator<Item = (&'a str, Vec<std::ops::Range<usize>>)>,
    ) {
        let mut seen: BTreeMap<(char, Position), (Vec<&str>, usize)> = BTreeMap::new();
        for (text, tokens) in sentences {
            for (at, sign, position) in touching(text) {
                let Some(token) = tokens.iter().find(|token| token.contains(&at)) else { continue };
                let word = &text[token.clone()];
                let kept = touching(word).find(|it| it.0 == at - token.start).map(|it| it.2);
                if let Some(kept) = kept.filter(|_| !is_address(word)) {
                    seen.entry((sign, kept)).or_default().0.push(word);
                }
                if kept != Some(position) {
                    seen.entry((sign, position)).or_default().1 += 1;
                }
            }
        }
        for (letter, (words, cut)) in seen {
            if words.len() > 2 * cut && BTreeSet::from_iter(&words).len() >= MIN_TYPES {
                self.letters.insert(letter);
            } else if cut >= words.len() + MIN_TYPES {
                self.letters.remove(&letter);
            }
        }
    }

    /// The signs that start `text`, if they are letters in this position.
    pub fn run<'a>(&self, text: &'a str, position: Position) -> &'a str {
        let is_letter = |c| is_modifier(c) || self.letters.contains(&(c, position));
        // No letter is written with more, and that keeps the scan linear.
        let signs = text.char_indices().take(4).take_while(|&(_, c)| is_letter(c));
        &text[..signs.last().map_or(0, |(at, c)| at + c.len_utf8())]
    }

    /// The bytes of the signs that start `after` and belong to the `word` before them.
    pub fn ending(&self, word: &str, after: &str) -> usize {
        let mut run = self.run(after, Position::Final);
        while let Some(shorter) = run.strip_suffix(STOPS)
            && !goes_on(&after[run.len()..])
            && !self.words.contains(&folded(&[word, run].concat()))
        {
            run = shorter;
        }
        run.len()
    }
}
