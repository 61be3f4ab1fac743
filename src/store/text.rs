//! Words and numbers as a person reads them in a table: rounded, and in lists separated by spaces.

use std::fmt::{Display, Write};
use std::str::FromStr;

use super::failure::damaged;
use crate::Result;

/// What stands for an empty cell, as in CoNLL-U.
const EMPTY_CELL: &str = "_";

/// Joins words. A space inside one becomes `\s`, and a backslash `\\`.
pub fn join_words(words: &[String]) -> String {
    let escaped =
        words.iter().map(|word| match word.bytes().any(|it| matches!(it, b' ' | b'\\')) {
            true => word.replace('\\', r"\\").replace(' ', r"\s").into(),
            false => std::borrow::Cow::from(word),
        });
    Vec::from_iter(escaped).join(" ")
}

/// The inverse of [`join_words`].
pub fn split_words(text: &str) -> Vec<String> {
    let has_escapes = text.contains('\\');
    let unescape = |word: &str| match has_escapes {
        true => {
            word.split(r"\\").map(|part| part.replace(r"\s", " ")).collect::<Vec<_>>().join("\\")
        }
        false => word.to_owned(),
    };
    items(text).map(unescape).collect()
}

/// As [`join_words`], for cells that may be empty.
pub fn join_cells(cells: &[String]) -> String {
    let filled = |cell: &String| if cell.is_empty() { EMPTY_CELL.into() } else { cell.clone() };
    join_words(&Vec::from_iter(cells.iter().map(filled)))
}

/// The inverse of [`join_cells`].
pub fn split_cells(text: &str) -> Vec<String> {
    let mut cells = split_words(text);
    cells.iter_mut().filter(|cell| *cell == EMPTY_CELL).for_each(String::clear);
    cells
}

/// Joins confidences, each with at most two decimals.
pub fn join_confidences(confidences: &[f32]) -> String {
    join(confidences.iter().map(|confidence| (confidence * 100.0).round() / 100.0))
}

/// Joins values whose text has no space.
pub fn join(values: impl IntoIterator<Item = impl Display>) -> String {
    let mut text = String::new();
    for value in values {
        let _ = write!(text, "{value} ");
    }
    text.pop();
    text
}

/// The inverse of [`join`] for numbers.
pub fn split_numbers<T: FromStr>(text: &str) -> Result<Vec<T>> {
    items(text).map(number).collect()
}

/// One stored number.
pub fn number<T: FromStr>(text: &str) -> Result<T> {
    text.parse().map_err(|_| damaged(format_args!("`{text}` is not a number")))
}

/// The items of a list; none for the empty text.
pub fn items(text: &str) -> impl Iterator<Item = &str> {
    // Items are short, and a single `char` would set up a fast search for each.
    text.split([' ']).filter(|item| !item.is_empty())
}

/// `number` with at most this many decimals.
pub fn rounded(number: impl Into<f64>, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (number.into() * scale).round() / scale
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_word_of_awkward_characters_comes_back() {
        let mut words = vec![String::new()];
        for _ in 0..5 {
            words = words
                .iter()
                .flat_map(|w| [' ', '\\', 's', '\u{a0}'].map(|c| format!("{w}{c}")))
                .collect();
            assert_eq!(split_words(&join_words(&words)), words);
        }
        assert!(split_words(&join_words(&[])).is_empty());
    }
}
