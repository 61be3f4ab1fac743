//! Reads the verses of USFM 2 and 3, without notes, headings, introductions and attributes. A
//! folder or an archive may also hold its books as XML.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use treegraft_syntax::{Error, Result};

use super::{Bible, Reference, is_book_code, leftovers, xml};
use crate::input::{HeldFile, held_files};
use crate::markup::one_line;
use crate::{Format, Input, lists};

/// Paragraphs that are not part of any verse: headers, titles, headings and introductions.
const HEADINGS: &str = "ide usfm sts rem restore periph h toc toca mt mte ms mr s sr r d sp sd cl \
    cp cd qa qd lit imt imte is ip ipi ipc im imi ipq imq ipr iq ib ili iot io iex ie";

/// Paragraphs, lines of poetry, list items and table cells, in which a verse goes on.
const PARAGRAPHS: &str = "p m po pr cls pmo pm pmc pmr pi mi nb pc ph b q qr qc qm lh li lf lim tr \
    th thr thc tc tcr tcc pb";

/// Markers whose content is left out as far as their end: notes, figures, sidebars, other numbers
/// and pronunciations.
const NOTES: &str = "f fe ef x ex fig rq va vp ca fm cat esb pro";

/// Whether a file that starts with `head` is USFM.
pub fn begins(head: &str) -> bool {
    let starts = |line: &str, marker| line.trim_start().starts_with(marker);
    head.trim_start().starts_with('\\')
        && head.lines().take(500).any(|line| starts(line, "\\id ") || starts(line, "\\v "))
}

/// Whether a file is USFM, or a Bible in XML.
pub fn is_book(input: &Input) -> bool {
    begins(input.head()) || input.format() == Format::Bible
}

/// Whether the text under this marker is part of no verse.
pub(super) fn is_outside_verses(marker: &str) -> bool {
    lists(HEADINGS, family(marker)) || lists(NOTES, family(marker))
}

pub(super) fn is_paragraph(marker: &str) -> bool {
    lists(PARAGRAPHS, family(marker))
}

/// A marker without its level.
fn family(marker: &str) -> &str {
    marker.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-')
}

/// Reads a file, or all the USFM files of a folder or an archive.
pub fn read(path: &Path, encoding: Option<&str>) -> Result<Bible> {
    if !path.is_dir() {
        return match Input::open(path, encoding) {
            Ok(input) => read_input(input),
            Err(refusal) => read_archive(path, encoding)?.ok_or(refusal),
        };
    }
    let mut reader = Reader::new(path.display());
    for file in files(path).map_err(|cause| Error::in_file(path.display(), cause))? {
        reader.read_if_book(&file, Input::open(&file, encoding))?;
    }
    if reader.books.is_empty() {
        let cause = "this is a folder, not a file, and it holds no books in USFM or USX; \
                     --documents takes folders of running text";
        return Err(Error::in_file(path.display(), cause));
    }
    Ok(reader.finish())
}

/// Reads the outermost folder of an archive that holds books, if there is one.
fn read_archive(path: &Path, encoding: Option<&str>) -> Result<Option<Bible>> {
    let files = held_files(path)?;
    let mut folders: BTreeMap<&Path, Vec<&HeldFile>> = BTreeMap::new();
    for file in &files {
        folders.entry(file.path.parent().unwrap_or(path)).or_default().push(file);
    }
    let mut found: Option<(&Path, Bible)> = None;
    for (folder, files) in folders {
        // Paratext keeps drafts of the books in folders below them.
        if found.as_ref().is_some_and(|(outer, _)| folder.starts_with(outer)) {
            continue;
        }
        let mut reader = Reader::new(path.display());
        for file in files {
            reader.read_if_book(&file.path, Input::of_held(file, encoding))?;
        }
        // Two folders may be two translations.
        if !reader.books.is_empty()
            && let Some((other, _)) = found.replace((folder, reader.finish()))
        {
            let cause = format!(
                "the archive has books in several folders; name one, such as {} or {}",
                other.display(),
                folder.display()
            );
            return Err(Error::in_file(path.display(), cause));
        }
    }
    Ok(found.map(|(_, bible)| bible))
}

/// Reads a file that is open already.
pub fn read_input(input: Input) -> Result<Bible> {
    let mut reader = Reader::new(input.name());
    reader.read(input)?;
    Ok(reader.finish())
}

/// The files of a folder that may hold books, in the order of their names.
pub fn files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.path().is_file() && !entry.file_name().as_encoded_bytes().starts_with(b".") {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}

/// What the text at hand belongs to.
#[derive(Clone, Debug, Default, PartialEq)]
enum Within {
    #[default]
    Paragraph,
    Heading,
    /// A note, until this marker.
    Note(String),
}

#[derive(Default)]
struct Reader {
    bible: Bible,
    /// The file of each book so far.
    books: BTreeMap<String, Arc<str>>,
    file: Arc<str>,
    book: Option<String>,
    chapter: u16,
    /// Whether the last verse of `bible` is still going on.
    in_verse: bool,
    within: Within,
    /// What a note interrupted.
    around_note: Within,
}

impl Reader {
    fn new(name: impl std::fmt::Display) -> Self {
        Self { bible: Bible::named(name), ..Self::default() }
    }

    /// A folder of books also holds settings, fonts and a page about the copyright.
    fn read_if_book(&mut self, file: &Path, opened: Result<Input>) -> Result<()> {
        let extension = file.extension().unwrap_or_default().to_ascii_lowercase();
        let is_named_so = extension == "usfm" || extension == "sfm" || extension == "usx";
        match opened {
            Ok(input) if is_book(&input) && extension != "bak" => self.read(input),
            Ok(input) if !input.is_empty() && is_named_so => {
                Err(input.fault_at(1, "expected USFM, which starts with \\id"))
            }
            Err(error) if is_named_so => Err(error),
            _ => Ok(()),
        }
    }

    fn read(&mut self, mut input: Input) -> Result<()> {
        self.file = input.name().into();
        self.book = None;
        if input.format() == Format::Bible {
            return self.read_xml(input);
        }
        while let Some(line) = input.next_line()?.map(String::from) {
            self.bible.admit(&line, &input)?;
            self.read_line(&line, input.line_number()).map_err(|cause| input.fault(cause))?;
        }
        self.end_verse();
        self.bible.notes.extend(input.notes());
        Ok(())
    }

    fn read_xml(&mut self, input: Input) -> Result<()> {
        let before = self.bible.verses.len();
        xml::read(input, &mut self.bible)?;
        for verse in &self.bible.verses[before..] {
            let book = &verse.reference.book;
            let other = self.books.entry(book.clone()).or_insert_with(|| Arc::clone(&self.file));
            if *other != self.file {
                let cause = format!("the book {book} is in {other} already");
                return Err(Error::at_line(&self.file, verse.line, cause));
            }
        }
        Ok(())
    }

    fn read_line(&mut self, line: &str, number: usize) -> Result<(), String> {
        let mut pieces = line.split('\\').peekable();
        self.add_text(pieces.next().unwrap_or_default());
        while let Some(piece) = pieces.next() {
            // A backslash before one of USFM's own signs makes it plain text.
            let escaped = piece.strip_prefix(['/', '~', '|']);
            self.add_plain(&piece[..usize::from(escaped.is_some())]);
            let (marker, mut text) = escaped.map_or_else(|| split_marker(piece), |text| ("", text));
            // Attributes stand between a bar and the marker that closes a word or a milestone.
            if pieces.peek().is_some_and(|next| split_marker(next).0.ends_with('*')) {
                text = text.split('|').next().unwrap_or_default();
            }
            match marker {
                "id" => self.begin_book(text)?,
                "c" => self.begin_chapter(text)?,
                "v" => {
                    let text = self.begin_verse(text, number)?;
                    self.add_text(text);
                }
                _ => {
                    self.follow(marker);
                    self.add_text(text);
                }
            }
        }
        self.add_text(" ");
        Ok(())
    }

    fn begin_book(&mut self, text: &str) -> Result<(), String> {
        self.end_verse();
        let code = text.split_whitespace().next().unwrap_or_default().to_ascii_uppercase();
        if !is_book_code(&code) {
            return Err("\\id must be followed by the code of a book, such as MAT".into());
        }
        if let Some(other) = self.books.insert(code.clone(), Arc::clone(&self.file)) {
            return Err(format!("the book {code} is in {other} already"));
        }
        // A book of one chapter may have no \c.
        (self.book, self.chapter) = (Some(code), 1);
        Ok(())
    }

    fn begin_chapter(&mut self, text: &str) -> Result<(), String> {
        self.end_verse();
        let number = text.split_whitespace().next().and_then(|number| number.parse().ok());
        self.chapter = number.ok_or("\\c must be followed by the number of a chapter")?;
        Ok(())
    }

    /// Returns the text after the verse's number.
    fn begin_verse<'a>(&mut self, text: &'a str, line: usize) -> Result<&'a str, String> {
        let was_in_verse = self.in_verse;
        self.end_verse();
        let book = self.book.as_ref().ok_or("this verse is in no book; \\id must come first")?;
        let text = text.trim_start();
        let (label, text) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let (first, last) =
            verse_numbers(label).ok_or("\\v must be followed by a number, such as 3, 3a or 3-4")?;
        let reference = Reference::new(book, self.chapter, first, last);
        self.in_verse = true;
        let is_part = was_in_verse && label.contains(char::is_alphabetic);
        self.bible.begin(reference, is_part, &self.file, line);
        Ok(text)
    }

    fn end_verse(&mut self) {
        let is_in_note = matches!(self.within, Within::Note(_));
        if let Some(verse) = self.bible.verses.last_mut().filter(|_| self.in_verse) {
            verse.has_open_note |= is_in_note;
        }
        self.in_verse = false;
        self.within = Within::Paragraph;
    }

    /// Markers of type faces and the like, known or not, change nothing.
    fn follow(&mut self, marker: &str) {
        let family = family(marker);
        if let Within::Note(end) = &self.within {
            if marker == end {
                self.within = self.around_note.clone();
            }
        } else if lists(NOTES, family) {
            let end = if marker == "esb" { "esbe".into() } else { format!("{marker}*") };
            self.around_note = std::mem::replace(&mut self.within, Within::Note(end));
        } else if lists(HEADINGS, family) {
            self.within = Within::Heading;
        } else if lists(PARAGRAPHS, family) {
            self.within = Within::Paragraph;
            self.add_text(" ");
        }
    }

    /// A ~ is a space that does not break, and // a place where a line may.
    fn add_text(&mut self, text: &str) {
        self.add_plain(&text.replace('~', " ").replace("//", " "));
    }

    fn add_plain(&mut self, text: &str) {
        if self.in_verse
            && self.within == Within::Paragraph
            && let Some(verse) = self.bible.verses.last_mut()
        {
            verse.text.push_str(text);
        }
    }

    fn finish(mut self) -> Bible {
        for verse in &mut self.bible.verses {
            verse.text = one_line(&verse.text.replace('¶', " "));
        }
        self.bible.verses.retain(|verse| !verse.text.is_empty());
        leftovers::remove(&mut self.bible);
        self.bible
    }
}

/// The marker that starts what follows a backslash, without the + of nesting, and the text after it.
fn split_marker(piece: &str) -> (&str, &str) {
    let piece = piece.strip_prefix('+').unwrap_or(piece);
    let in_name = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
    let rest = piece.trim_start_matches(in_name);
    let name = piece.len() - rest.len();
    match rest.strip_prefix('*') {
        Some(text) => (&piece[..=name], text),
        // The space after an opening marker is part of it.
        None => (&piece[..name], rest.strip_prefix([' ', '\t']).unwrap_or(rest)),
    }
}

/// The first and last verse of `3`, `3a`, `3-4` or `3,4`.
pub(super) fn verse_numbers(label: &str) -> Option<(u16, u16)> {
    let number = |part: &str| {
        // Right-to-left text has marks of direction around the hyphen.
        let part = part.trim_matches(['\u{200e}', '\u{200f}']);
        let is_part = |letter: char| letter.is_alphabetic() && !letter.is_uppercase();
        part.trim_end_matches(is_part).parse().ok()
    };
    let numbers = label.split(['-', '–', ',']).map(number);
    let numbers: Vec<u16> = numbers.collect::<Option<_>>()?;
    numbers.is_sorted().then(|| (numbers[0], numbers[numbers.len() - 1]))
}
