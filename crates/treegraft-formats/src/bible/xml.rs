//! Reads the verses of USX, USFX, OSIS, Zefania, and plain book, chapter and verse elements.
//!
//! They differ in their names, and in whether a verse holds its text or only marks its start.

use std::sync::Arc;

use treegraft_syntax::Result;

use super::usfm::{is_outside_verses, is_paragraph, verse_numbers};
use super::{Bible, Place, Reference};
use crate::xml::{Element, Event, Xml};
use crate::{Input, lists};

const BOOKS: &str = include_str!("../../rules/books.txt");
/// The books that every Bible numbers alike.
const NUMBERED_BOOKS: usize = 66;

/// Elements whose text is part of no verse.
const ASIDES: &str = "note figure sidebar title head heading header caption prolog remark xref \
    information speaker rdg media f fe x fig rq s d h toc va vp ca cp cl";
/// Elements that part the words on either side.
const BREAKS: &str = "para p l lg lb br optbreak cell item div";

/// Whether XML that starts with `head`, in the element `root`, is a Bible.
pub fn begins(head: &str, root: &str) -> bool {
    let has = |tags: [&str; 2]| tags.iter().all(|tag| head.contains(tag));
    lists("usx usfx osis xmlbible bible", &root.to_lowercase())
        || has(["<chapter ", "<verse "])
        || has(["<CHAPTER ", "<VERS"])
}

/// Adds the verses of a file to `bible`.
pub fn read(input: Input, bible: &mut Bible) -> Result<()> {
    let file = input.name().into();
    let mut reader = Reader { bible, file, book: None, chapter: 1, verse: None };
    let mut xml = Xml::new(input);
    while let Some(event) = xml.next_record()? {
        match event {
            Event::Start(element) => reader.start(&element, &mut xml)?,
            Event::Text(text) => reader.add_text(&text, &xml)?,
            Event::End => reader.end(xml.depth()),
        }
    }
    bible.notes.extend(xml.input().notes());
    Ok(())
}

struct Reader<'a> {
    bible: &'a mut Bible,
    file: Arc<str>,
    /// The code of the book at hand, or else what the file calls it.
    book: Option<String>,
    chapter: u16,
    /// The last verse of `bible`, while it goes on.
    verse: Option<OpenVerse>,
}

struct OpenVerse {
    /// The depth of its element, until that has turned out to be a mere mark.
    depth: Option<usize>,
    is_empty: bool,
}

impl Reader<'_> {
    fn start(&mut self, element: &Element, xml: &mut Xml) -> Result<()> {
        let name = element.name.to_lowercase();
        let first = |names: &str| names.split(' ').find_map(|name| element.get(name));
        let style = first("style sfm").unwrap_or_default();
        let number = first("number vnumber cnumber num no nr n id");
        match &*name {
            "verse" | "chapter" if first("eid eID").is_some() => self.verse = None,
            "ve" => self.verse = None,
            "book" | "biblebook" => self.begin_book(element),
            // In a verse, <b> is bold type.
            "b" if element.get("n").is_some() => self.begin_book(element),
            "chapter" | "c" => {
                self.verse = None;
                let found =
                    number.or(first("osisID sID name")).and_then(|it| it.rsplit('.').next());
                let missing = || xml.input().fault("this chapter has no number");
                self.chapter = found.and_then(|it| it.parse().ok()).ok_or_else(missing)?;
            }
            "verse" | "vers" | "v" => {
                let reference = match first("osisID sID") {
                    Some(ids) => osis_reference(ids),
                    None => self.reference(number.or(first("name"))),
                };
                let reference = reference.map_err(|cause| xml.input().fault(cause))?;
                let is_part =
                    number.or(first("osisID")).is_some_and(|it| it.ends_with(char::is_alphabetic));
                self.bible.admit("", xml.input())?;
                self.bible.begin(reference, is_part, &self.file, xml.input().line_number());
                self.verse = Some(OpenVerse { depth: Some(xml.depth()), is_empty: true });
            }
            _ if self.verse.is_none() => {}
            // A psalm's title may hold a verse of its own.
            _ if style == "d" => self.verse = None,
            // Zefania's <DIV> holds a note.
            _ if lists(ASIDES, &name) || element.name == "DIV" || is_outside_verses(style) => {
                xml.skip()?
            }
            _ if lists(BREAKS, &name) || is_paragraph(style) => self.add_text(" ", xml)?,
            _ => {}
        }
        Ok(())
    }

    /// Follows the end of an element, after which so many are open.
    fn end(&mut self, depth: usize) {
        match &mut self.verse {
            Some(verse) if verse.depth == Some(depth + 1) && verse.is_empty => verse.depth = None,
            Some(verse) if verse.depth == Some(depth + 1) => self.verse = None,
            _ => {}
        }
    }

    fn add_text(&mut self, text: &str, xml: &Xml) -> Result<()> {
        if let Some(open) = &mut self.verse {
            self.bible.admit(text, xml.input())?;
            open.is_empty = false;
            self.bible.verses.last_mut().into_iter().for_each(|verse| verse.text += text);
        }
        Ok(())
    }

    fn begin_book(&mut self, element: &Element) {
        let all = "code osisID id name bname n number bnumber num no nr";
        let labels = || all.split(' ').filter_map(|name| element.get(name));
        let by_number = |label: &str| {
            let place = label.parse::<usize>().ok()?.checked_sub(1)?;
            books().take(NUMBERED_BOOKS).nth(place).map(|names| names[0])
        };
        // A New Testament may count its books from 1, and a short name may be another language's.
        let known = labels().find_map(|label| book_named(label, 2));
        let known = known.or_else(|| labels().find_map(by_number));
        let known = known.or_else(|| labels().find_map(|label| book_named(label, 0)));
        // Any other book can still meet itself.
        self.book = known.or_else(|| labels().next()).map(String::from);
        (self.chapter, self.verse) = (1, None);
    }

    fn reference(&self, label: Option<&str>) -> Result<Reference, String> {
        let book =
            self.book.as_ref().ok_or("this verse is in no book that has a name or a number")?;
        let (first, last) = label.and_then(verse_numbers).ok_or("this verse has no number")?;
        Ok(Reference::new(book, self.chapter, first, last))
    }
}

/// Reads `Matt.1.2`, `Matt.1.2 Matt.1.3` or `Matt.1.2-Matt.1.3`.
fn osis_reference(ids: &str) -> Result<Reference, String> {
    let place = |id: &str| {
        let mut parts = id.split(['.', '!']).skip(1).map(|number| number.parse().ok());
        Some(Place { chapter: parts.next()??, verse: parts.next()?? })
    };
    let places: Vec<Place> = ids.split([' ', '-']).filter_map(place).collect();
    let (&first, &last) = (places.iter().min().zip(places.iter().max()))
        .ok_or_else(|| format!("expected a verse such as Matt.1.2, not \"{ids}\""))?;
    let name = ids.split('.').next().and_then(|name| name.rsplit(':').next()).unwrap_or_default();
    Ok(Reference { book: book_named(name, 0).unwrap_or(name).into(), first, last })
}

/// The names of each book, its code first.
fn books() -> impl Iterator<Item = Vec<&'static str>> {
    BOOKS.lines().filter(|line| !line.starts_with('#')).map(|line| line.split(' ').collect())
}

/// The code of the book that has this name, in the column `from` or a later one.
fn book_named(name: &str, from: usize) -> Option<&'static str> {
    let name = name.replace(' ', "");
    let has_it = |names: &Vec<&str>| names[from..].iter().any(|it| it.eq_ignore_ascii_case(&name));
    books().find(has_it).map(|names| names[0])
}
