//! Tells whether the two sides of a corpus are Bibles, and reads them if so.

use std::path::Path;

use treegraft_syntax::{Error, Result};

use super::verse_list::{self, MAX_LINES};
use super::{Bible, Reference, is_range, usfm, verse_lines};
use crate::{Format, Input, is_blank, is_stream};

/// Every translation lacks more of eBible's verses than this, and few other corpora have such gaps.
const EBIBLE_BLANK_LINES: usize = 1000;

/// What a first look at one side shows.
#[derive(Clone, Copy)]
enum Look {
    /// USFM or XML.
    Books,
    /// Each line starts with its verse.
    Referenced,
    Lines(Shape),
}

/// A file of plain lines, which may be verses.
#[derive(Clone, Copy, Default)]
struct Shape {
    lines: usize,
    filled: usize,
    last_filled: usize,
    has_range: bool,
}

/// The source and the target, if both are Bibles.
pub fn read_both(paths: [&Path; 2], encoding: Option<&str>) -> Result<Option<[Bible; 2]>> {
    let Some(source) = look(paths[0], encoding)? else { return Ok(None) };
    let Some(target) = look(paths[1], encoding)? else { return Ok(None) };
    let looks = [source, target];
    let Some((list, note)) = choose_list(paths, looks)? else { return Ok(None) };
    let read = |side: usize| match looks[side] {
        Look::Books => usfm::read(paths[side], encoding),
        Look::Referenced => verse_lines::read(Input::open(paths[side], encoding)?, None),
        Look::Lines(_) => verse_lines::read(Input::open(paths[side], encoding)?, Some(&list)),
    };
    let mut bibles = [read(0)?, read(1)?];
    bibles[1].notes.extend(note);
    Ok(Some(bibles))
}

/// Nothing for what is no Bible, or cannot be read twice.
fn look(path: &Path, encoding: Option<&str>) -> Result<Option<Look>> {
    if is_stream(path) {
        return Ok(None);
    }
    if path.is_dir() {
        return Ok(Some(Look::Books));
    }
    let is_file_or_member = path.ancestors().any(Path::is_file);
    if !is_file_or_member {
        return Ok(None);
    }
    // What does not open as one text may be an archive of books. If not, reading it says why.
    let Ok(mut input) = Input::open(path, encoding) else { return Ok(Some(Look::Books)) };
    if usfm::is_book(&input) {
        return Ok(Some(Look::Books));
    }
    if input.format() != Format::Text {
        return Ok(None);
    }
    if verse_lines::has_references(input.head()) {
        return Ok(Some(Look::Referenced));
    }
    let mut shape = Shape::default();
    while let Some(line) = input.next_line()? {
        shape.lines += 1;
        shape.has_range |= is_range(line);
        if !is_blank(line) {
            shape.filled += 1;
            shape.last_filled = shape.lines;
        }
        if shape.lines > MAX_LINES {
            return Ok(None);
        }
    }
    Ok(Some(Look::Lines(shape)))
}

/// The verses of those sides that are plain lines, and a note on where they come from.
fn choose_list(
    paths: [&Path; 2],
    looks: [Look; 2],
) -> Result<Option<(Vec<Reference>, Option<String>)>> {
    let plain = paths.into_iter().zip(looks).filter_map(|(path, look)| match look {
        Look::Lines(shape) => Some((path, shape)),
        _ => None,
    });
    let plain: Vec<(&Path, Shape)> = plain.collect();
    let all_have = |lines| plain.iter().all(|(_, shape)| shape.has_length(lines));
    let Some(shortest) = plain.iter().map(|(_, shape)| shape.lines).min() else {
        return Ok(Some((Vec::new(), None)));
    };

    let mut beside = plain.iter().filter_map(|(path, _)| verse_list::beside(path));
    if let Some((list, name)) =
        beside.find(|(list, _)| list.len() == shortest && all_have(shortest))
    {
        return Ok(Some((list, Some(format!("took the verse of each line from {name}")))));
    }
    let has_gaps = |shape: &Shape| shape.lines - shape.filled >= EBIBLE_BLANK_LINES;
    if plain.iter().any(|(_, shape)| has_gaps(shape)) {
        let list = verse_list::ebible();
        if plain.iter().any(|(_, shape)| has_gaps(shape) && shape.fits(&list)) {
            if let Some((path, shape)) = plain.iter().find(|(_, shape)| !shape.fits(&list)) {
                let cause = format!(
                    "has {} lines, but the other side is an eBible file, with one line for each of \
                     {} verses; a line more or less would shift every verse after it",
                    shape.lines,
                    list.len()
                );
                return Err(Error::in_file(path.display(), cause));
            }
            return Ok(Some((list, Some("took the lines for those of the eBible corpus".into()))));
        }
    }
    let is_excerpt =
        plain.len() == 2 && all_have(shortest) && plain.iter().any(|(_, shape)| shape.has_range);
    Ok(is_excerpt.then(|| (verse_list::unnamed(shortest), None)))
}

impl Shape {
    /// Whether it has this many lines, and after them only blank ones.
    fn has_length(self, lines: usize) -> bool {
        (self.last_filled..=self.lines).contains(&lines)
    }

    /// Editors drop blank lines at the end, so it is enough that the text ends where a book does.
    fn fits(self, list: &[Reference]) -> bool {
        let book = |line: usize| Some(&list.get(line.checked_sub(1)?)?.book);
        self.lines == list.len()
            || book(self.last_filled).is_some_and(|last| Some(last) != book(self.last_filled + 1))
    }
}
