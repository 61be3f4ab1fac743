//! The ways in which verse references are written.
//!
//! A reference that only a space parts from its text must have an exact form. One that fills a cell
//! may have a loose one, since the rest of its column confirms it.

use super::guess::is_final_mark;
use super::is_number;

/// The chapter and the verses of exactly `1:2` or `1:2-3`.
pub fn chapter_and_verses(word: &str) -> Option<(&str, &str)> {
    let (chapter, verses) = word.split_once(':')?;
    (is_number(chapter) && verses.split('-').all(is_number)).then_some((chapter, verses))
}

/// Exactly `Gen.1.2` or `b.GEN.1.2`.
pub fn is_dotted(word: &str) -> bool {
    let mut parts = word.rsplit('.');
    let [verse, chapter, book] = [parts.next(), parts.next(), parts.next()];
    verse.is_some_and(is_number)
        && chapter.is_some_and(is_number)
        && book.is_some_and(|book| book.contains(char::is_alphabetic))
}

/// A cell like `MAT 1:1`, `1 John 3:16-17` or `Song of Songs 2.1`. It needs its book, which tells
/// it from a score.
pub fn is_reference_with_book(cell: &str) -> bool {
    let Some((book, place)) = cell.rsplit_once(' ') else { return false };
    let Some((chapter, verses)) = place.split_once([':', '.']) else { return false };
    book.split(' ').count() <= 4
        && chapter.parse::<u8>().is_ok()
        && verses.starts_with(|first: char| first.is_ascii_digit())
        && !verses.ends_with(is_final_mark)
}

/// A cell like `1 Kings 2:3`, or just `2:3` or `2.3`, beside a single column of text.
pub fn may_be_reference(cell: &str) -> bool {
    let (book, place) = cell.rsplit_once(' ').unwrap_or(("", cell));
    let Some((chapter, verses)) = place.split_once([':', '.']) else { return false };
    book.split(' ').count() <= 3
        && chapter.starts_with(|first: char| first.is_ascii_digit())
        && verses.starts_with(char::is_numeric)
        && !verses.ends_with('.')
}
