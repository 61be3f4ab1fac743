//! Verse references and line numbers that only a space parts from their text.

use crate::is_number;
use crate::references::{chapter_and_verses, is_dotted};

/// Fewer lines may all start with such a thing by chance.
const MIN_LINES: usize = 3;
/// The most words in the name of a book, as in `Song of Songs`.
const MAX_BOOK_WORDS: usize = 3;
/// A bare number this long is a book, a chapter and a verse, as `40001001` is.
const VERSE_DIGITS: usize = 7;

/// Whether nearly all the `lines` start with an id. Ordinals must also count up.
pub fn have_leading_ids(lines: &[&str]) -> bool {
    let ids: Vec<&str> = lines.iter().filter_map(|line| Some(split_leading_id(line)?.0)).collect();
    let is_in_turn = |two: &&[&str]| match (ordinal(two[0]), ordinal(two[1])) {
        (Some(before), Some(next)) => next == 1 || next.checked_sub(1) == Some(before),
        _ => two[0] != two[1],
    };
    let count = 1 + ids.windows(2).filter(is_in_turn).count();
    count >= MIN_LINES && 10 * count >= 9 * lines.len()
}

/// The id and the text of a line such as `Mark 1:2 As it is written` or `17. The cat`.
pub fn split_leading_id(line: &str) -> Option<(&str, &str)> {
    let line = line.trim();
    let mut end = 0;
    for (rank, word) in
        line.split_inclusive(char::is_whitespace).enumerate().take(MAX_BOOK_WORDS + 1)
    {
        end += word.len();
        let word = word.trim_end();
        let is_code = word.len() >= VERSE_DIGITS && is_number(word);
        let is_verse = chapter_and_verses(word.trim_matches(['[', ']', '(', ')'])).is_some();
        if is_verse || rank == 0 && (is_code || is_dotted(word) || ordinal(word).is_some()) {
            return Some((line[..end].trim_end(), line[end..].trim_start()));
        }
    }
    None
}

/// The number in `17.`, `17)`, `(17)` or `[17]`.
fn ordinal(word: &str) -> Option<u64> {
    word.trim_start_matches(['(', '[']).strip_suffix(['.', ')', ']'])?.parse().ok()
}
