//! Pairs two translations by verse.

use std::collections::BTreeMap;

use treegraft_syntax::{Error, Result};

use super::numbering::{self, Chapter};
use super::{Bible, Place, Reference, Verse};

/// The fewest verses that both sides have as a whole: most often one.
#[derive(Debug)]
pub struct Passage {
    /// As in `MAT 1:1-2`, if it is known.
    pub reference: Option<String>,
    /// The text of the source and of the target.
    pub texts: [String; 2],
    /// Where it starts in its file of the target.
    pub line: usize,
    /// Why it cannot be used: a few words, and then file, line and cause.
    pub fault: Option<(&'static str, String)>,
}

/// What two translations have in common.
#[derive(Debug)]
pub struct Passages {
    /// With the books in the target's order.
    pub all: Vec<Passage>,
    /// What was guessed or left out.
    pub notes: Vec<String>,
}

/// Some verses of the source and of the target.
type Sides<'a> = [Vec<&'a Verse>; 2];

impl Passages {
    /// Verses that one side lacks are left out. It is an error that no verse is left.
    pub fn of(bibles: &[Bible; 2]) -> Result<Self> {
        let books = books(bibles);
        let groups: Vec<Vec<Sides>> = books.iter().map(groups).collect();
        let ratio = length_ratio(groups.iter().flatten().filter(|group| is_whole(group)));
        let mut all = Vec::new();
        let mut left_out = [0, 0];
        for (book, groups) in books.iter().zip(&groups) {
            let renumbered = renumbered_chapters(book, ratio);
            for group in groups {
                if is_whole(group) {
                    all.push(passage(group, &renumbered));
                } else {
                    left_out[0] += group[0].len();
                    left_out[1] += group[1].len();
                }
            }
        }
        if all.is_empty() {
            return Err(nothing_in_common(bibles));
        }
        let mut notes: Vec<String> = bibles.iter().flat_map(|bible| bible.notes.clone()).collect();
        if left_out != [0, 0] {
            notes.push(format!(
                "left out the verses that the other side lacks: {} of {}, and {} of {}",
                left_out[0], bibles[0].name, left_out[1], bibles[1].name
            ));
        }
        Ok(Self { all, notes })
    }
}

/// The verses of each book.
fn books(bibles: &[Bible; 2]) -> Vec<Sides<'_>> {
    let mut indices = BTreeMap::new();
    let mut books: Vec<Sides> = Vec::new();
    for side in [1, 0] {
        for verse in &bibles[side].verses {
            let index = *indices.entry(&verse.reference.book).or_insert(books.len());
            if index == books.len() {
                books.push(Sides::default());
            }
            books[index][side].push(verse);
        }
    }
    books
}

/// The verses of a book in order, with those that overlap together.
fn groups<'a>(book: &Sides<'a>) -> Vec<Sides<'a>> {
    let mut verses: Vec<(usize, &Verse)> =
        (0..2).flat_map(|side| book[side].iter().map(move |&verse| (side, verse))).collect();
    verses.sort_by_key(|(_, verse)| verse.reference.first);
    let mut groups: Vec<Sides> = Vec::new();
    let mut end: Option<Place> = None;
    for (side, verse) in verses {
        if end < Some(verse.reference.first) {
            groups.push(Sides::default());
        }
        end = end.max(Some(verse.reference.last));
        let last = groups.len() - 1;
        groups[last][side].push(verse);
    }
    groups
}

/// The first and last place of some verses, unless there are none or one is missing among them.
fn extent(verses: &[&Verse]) -> Option<(Place, Place)> {
    let (first, mut last) = (verses.first()?.reference.first, verses[0].reference.last);
    for Verse { reference, .. } in &verses[1..] {
        let before = if reference.first.chapter == last.chapter { last.verse } else { 0 };
        if reference.first.verse > before.saturating_add(1) {
            return None;
        }
        last = last.max(reference.last);
    }
    Some((first, last))
}

fn is_whole([source, target]: &Sides) -> bool {
    extent(source).is_some() && extent(source) == extent(target)
}

/// How many characters of the source stand for one of the target.
fn length_ratio<'a>(groups: impl Iterator<Item = &'a Sides<'a>>) -> f64 {
    let mut totals = [1, 1];
    for group in groups {
        for (total, verses) in totals.iter_mut().zip(group) {
            *total += verses.iter().map(|verse| verse.text.chars().count()).sum::<usize>();
        }
    }
    totals[0] as f64 / totals[1] as f64
}

/// The chapters of a book that the sides number differently, each with the two last verses.
fn renumbered_chapters(book: &Sides, ratio: f64) -> BTreeMap<u16, [u16; 2]> {
    let mut chapters: BTreeMap<u16, [Chapter; 2]> = BTreeMap::new();
    for (side, scale) in [(0, 1.0), (1, ratio)] {
        for Verse { reference: Reference { book, first, last }, text, .. } in &book[side] {
            // An excerpt does not say where its chapters start.
            if book.is_empty() {
                return BTreeMap::new();
            }
            let chapter = &mut chapters.entry(last.chapter).or_default()[side];
            chapter.last_verse = chapter.last_verse.max(last.verse);
            if first == last {
                chapter.lengths.insert(last.verse, text.chars().count() as f64 * scale);
            }
        }
    }
    chapters.retain(|_, [source, target]| numbering::differs(source, target));
    chapters
        .into_iter()
        .map(|(number, sides)| (number, sides.map(|side| side.last_verse)))
        .collect()
}

fn passage(group: &Sides, renumbered: &BTreeMap<u16, [u16; 2]>) -> Passage {
    let start = group[1][0];
    let mut reference = start.reference.clone();
    reference.last = extent(&group[1]).map_or(reference.last, |(_, last)| last);
    let text = |verses: &Vec<&Verse>| {
        verses.iter().map(|verse| verse.text.as_str()).collect::<Vec<_>>().join(" ")
    };
    Passage {
        reference: (!reference.book.is_empty()).then(|| reference.to_string()),
        texts: group.each_ref().map(text),
        line: start.line,
        fault: fault(group, renumbered),
    }
}

fn fault(group: &Sides, renumbered: &BTreeMap<u16, [u16; 2]>) -> Option<(&'static str, String)> {
    let at = |verse: &Verse, cause: String| format!("{}:{}: {cause}", verse.file, verse.line);
    let mut neighbours = group.iter().flat_map(|verses| verses.windows(2));
    if let Some(two) = neighbours.find(|two| two[1].reference.first <= two[0].reference.last) {
        let cause = format!("{} is at line {} already", two[1].reference, two[0].line);
        return Some(("verse given twice", at(two[1], cause)));
    }
    if let Some(verse) = group.iter().flatten().find(|verse| verse.has_open_note) {
        let cause = format!("a note in {} is never closed", verse.reference);
        return Some(("unclosed note", at(verse, cause)));
    }
    let start = group[1][0];
    let Reference { book, first: Place { chapter, .. }, .. } = &start.reference;
    let cause = match renumbered.get(chapter)? {
        [source, target] if source == target => {
            format!("the verses of {book} {chapter} are as long as their neighbours in the source")
        }
        [source, target] => {
            format!("{book} {chapter} ends at verse {target} here, and at {source} in the source")
        }
    };
    Some(("chapter numbered differently", at(start, cause)))
}

fn nothing_in_common([source, target]: &[Bible; 2]) -> Error {
    let extent = |bible: &Bible| match (bible.verses.first(), bible.verses.last()) {
        (Some(first), Some(last)) if !first.reference.book.is_empty() => {
            format!("goes from {} to {}", first.reference, last.reference)
        }
        _ => format!("has {} verses", bible.verses.len()),
    };
    let cause = format!(
        "has no verse in common with the source: it {}, and {} {}",
        extent(target),
        source.name,
        extent(source)
    );
    Error::in_file(&target.name, cause)
}
