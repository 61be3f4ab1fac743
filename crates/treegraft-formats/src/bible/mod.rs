//! Bibles: USFM, XML, eBible's one verse a line, and lines that start with their verse.
//!
//! Two translations need not have the same books, nor have them in one order, so each is read
//! whole and they are paired by verse.

mod find;
pub mod leftovers;
mod passages;
#[cfg(test)]
mod tests;
pub mod usfm;
mod verse_lines;
mod verse_list;
pub(crate) mod xml;

use std::fmt;
use std::sync::Arc;

use treegraft_syntax::Result;

pub use self::find::read_both;
pub use self::passages::{Lacking, Passage, Passages};
use super::Input;
use super::limits::{BIBLE_BYTES, MIB};
use super::references::chapter_and_verses;

/// Whether a line is eBible's sign that its verse is part of the one above.
pub fn is_range(line: &str) -> bool {
    line.trim() == "<range>"
}

/// A chapter and a verse in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    chapter: u16,
    verse: u16,
}

/// One verse, or several that were translated as one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    /// A code such as `MAT`. It is empty where only the line of a verse is known.
    book: String,
    first: Place,
    last: Place,
}

/// The text of a [`Reference`].
#[derive(Clone, Debug)]
pub struct Verse {
    /// Which verse it is.
    pub reference: Reference,
    /// Without markers, notes and headings.
    pub text: String,
    /// The file that holds it.
    pub file: Arc<str>,
    /// The line where it starts.
    pub line: usize,
    /// Whether a note in it is never closed, so that some of its text may be lost.
    pub has_open_note: bool,
}

/// One translation.
#[derive(Debug, Default)]
pub struct Bible {
    /// The file or folder, as the user named it.
    pub name: String,
    /// In the order of its files.
    pub verses: Vec<Verse>,
    /// What was guessed in reading it.
    pub notes: Vec<String>,
    bytes: usize,
}

impl Reference {
    fn new(book: &str, chapter: u16, first: u16, last: u16) -> Self {
        let [first, last] = [first, last].map(|verse| Place { chapter, verse });
        Self { book: book.into(), first, last }
    }

    /// Reads `MAT 1:1` or `MAT 1:1-2` at the start of a line, and returns the rest too.
    fn starting(line: &str) -> Option<(Self, &str)> {
        let (book, rest) = line.trim_start().split_once([' ', '\u{a0}'])?;
        let (place, rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let (chapter, verses) = chapter_and_verses(place)?;
        let (first, last) = verses.split_once('-').unwrap_or((verses, verses));
        let reference =
            Self::new(book, chapter.parse().ok()?, first.parse().ok()?, last.parse().ok()?);
        (is_book_code(book) && reference.first <= reference.last).then_some((reference, rest))
    }
}

fn is_book_code(code: &str) -> bool {
    code.len() == 3
        && code.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
        && code.contains(char::is_alphabetic)
}

impl fmt::Display for Reference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { book, first, last } = self;
        write!(out, "{book} {}:{}", first.chapter, first.verse)?;
        if last.chapter != first.chapter {
            write!(out, "-{}:{}", last.chapter, last.verse)?;
        } else if last.verse != first.verse {
            write!(out, "-{}", last.verse)?;
        }
        Ok(())
    }
}

impl Bible {
    fn named(name: impl fmt::Display) -> Self {
        Self { name: name.to_string(), ..Self::default() }
    }

    /// Counts a line of `input` towards the limit, before anything of it is kept.
    fn admit(&mut self, line: &str, input: &Input) -> Result<()> {
        self.bytes += line.len();
        if self.bytes + self.verses.len() * size_of::<Verse>() > BIBLE_BYTES {
            let limit = BIBLE_BYTES / MIB;
            return Err(input.fault(format!("the Bible is over the limit of {limit} MiB")));
        }
        Ok(())
    }

    /// Begins a verse whose text is to come. If it `is_part`, as 3b is, it goes on from 3a.
    fn begin(&mut self, reference: Reference, is_part: bool, file: &Arc<str>, line: usize) {
        let goes_on = |above: &&mut Verse| {
            is_part
                && above.reference.book == reference.book
                && above.reference.last == reference.first
        };
        match self.verses.last_mut().filter(goes_on) {
            Some(above) => {
                above.reference.last = reference.last;
                above.text.push(' ');
            }
            None => self.push(reference, "", file, line),
        }
    }

    fn push(&mut self, reference: Reference, text: &str, file: &Arc<str>, line: usize) {
        let (text, file) = (text.trim().into(), Arc::clone(file));
        self.verses.push(Verse { reference, text, file, line, has_open_note: false });
    }
}
