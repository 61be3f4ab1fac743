//! Words that the rules would cut, and that a treebank or a hint keeps whole: `35 000`, `Il-`.

use std::collections::BTreeMap;
use std::ops::Bound;

use serde::{Deserialize, Serialize};

use super::scan::is_word_character;
use super::splitter::refolded;
use crate::spelling;

/// Each word by its [`key`], and whether a letter may follow it at once.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Listed(#[serde(deserialize_with = "refolded")] BTreeMap<String, bool>);

/// What stands for all spellings of a word: lower case, plain spaces and apostrophes, and `0` for any digit.
pub fn key(word: &str) -> String {
    word.chars().map(plain).collect()
}

fn plain(c: char) -> char {
    match c {
        '\u{a0}' | '\u{202f}' => ' ',
        _ if c.is_ascii_digit() => '0',
        _ => spelling::plain(c.to_lowercase().next().unwrap_or(c)),
    }
}

impl Listed {
    /// Whether nothing is listed.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each word's key, and whether a letter may follow it at once.
    pub fn iter(&self) -> impl Iterator<Item = (&str, bool)> {
        self.0.iter().map(|(word, &precedes_letters)| (word.as_str(), precedes_letters))
    }

    /// Lists a word.
    pub fn insert(&mut self, word: &str, precedes_letters: bool) {
        *self.0.entry(key(word)).or_default() |= precedes_letters;
    }

    /// Takes a word off the list.
    pub fn remove(&mut self, word: &str) {
        self.0.remove(&key(word));
    }

    /// Whether a word is listed.
    pub fn contains(&self, word: &str) -> bool {
        !self.is_empty() && self.0.contains_key(&key(word))
    }

    /// The longest listed word that starts `text`.
    pub fn longest<'a>(&self, text: &'a str) -> Option<&'a str> {
        let mut longest = None;
        let mut start = String::new();
        for (at, c) in text.char_indices() {
            start.push(plain(c));
            let mut from = self.0.range::<str, _>((Bound::Included(&*start), Bound::Unbounded));
            let Some((next, &precedes_letters)) = from.next() else { break };
            if !next.starts_with(&start) {
                break;
            }
            let (word, after) = text.split_at(at + c.len_utf8());
            if *next == start && can_end(c, after, precedes_letters) {
                longest = Some(word);
            }
        }
        longest
    }
}

/// Whether a word can end with `last` where `after` follows.
fn can_end(last: char, after: &str, precedes_letters: bool) -> bool {
    let decimals =
        after.strip_prefix([',', '.']).is_some_and(|it| it.starts_with(char::is_numeric));
    if last == '.' && !after.contains(char::is_alphanumeric) {
        // The sentence's own stop stays a token.
        false
    } else if after.starts_with(is_word_character) {
        precedes_letters && !is_word_character(last)
    } else {
        !(last.is_numeric() && decimals)
    }
}
