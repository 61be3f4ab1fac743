//! Sets two translations side by side, by the numbers of their verses.

use std::collections::BTreeMap;

use treegraft_syntax::{Error, Result};

use super::{Bible, Place, Verse};

/// The fewest verses that both sides have as a whole: most often one. Or a verse whose number
/// the other side lacks, though it may have the text under another.
#[derive(Debug)]
pub struct Passage {
    /// As in `MAT 1:1-2`, if it is known.
    pub reference: Option<String>,
    /// The text of the source and of the target.
    pub texts: [String; 2],
    /// Where it starts in its file, which is the target's if that has it.
    pub line: usize,
    /// Why it cannot be used: a few words, and then file, line and cause.
    pub fault: Option<(&'static str, String)>,
}

/// What two translations have in common.
#[derive(Debug)]
pub struct Passages {
    /// With the books in the target's order.
    pub all: Vec<Passage>,
    /// What was guessed in reading.
    pub notes: Vec<String>,
    /// The verses that are in no passage.
    pub lacking: Lacking,
}

/// The verses of each side that are left out, since the other side lacks them.
#[derive(Clone, Debug)]
pub struct Lacking {
    names: [String; 2],
    /// How many they are.
    pub verses: [usize; 2],
}

/// Some verses of the source and of the target.
type Sides<'a> = [Vec<&'a Verse>; 2];

impl Passages {
    /// Books that one side lacks are left out. It is an error that no verse is on both sides.
    pub fn of(bibles: &[Bible; 2]) -> Result<Self> {
        let mut all = Vec::new();
        let mut lacking =
            Lacking { names: bibles.each_ref().map(|it| it.name.clone()), verses: [0, 0] };
        for book in books(bibles) {
            let is_shared = book.iter().all(|verses| !verses.is_empty());
            for group in groups(&book) {
                if is_whole(&group) || is_shared && group.iter().any(Vec::is_empty) {
                    all.push(passage(&group));
                } else {
                    (0..2).for_each(|side| lacking.verses[side] += group[side].len());
                }
            }
        }
        if all.iter().all(|passage| passage.texts.iter().any(String::is_empty)) {
            return Err(nothing_in_common(bibles));
        }
        let notes = bibles.iter().flat_map(|bible| bible.notes.clone()).collect();
        Ok(Self { all, notes, lacking })
    }
}

impl Lacking {
    /// What to tell the user, if there are any.
    pub fn note(&self) -> Option<String> {
        let Self { names: [source, target], verses: [ours, theirs] } = self;
        (ours + theirs > 0).then(|| {
            format!("left out the verses that the other side lacks: {ours} of {source}, and {theirs} of {target}")
        })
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

fn passage(group: &Sides) -> Passage {
    let named = if group[1].is_empty() { &group[0] } else { &group[1] };
    let start = named[0];
    let mut reference = start.reference.clone();
    reference.last = extent(named).map_or(reference.last, |(_, last)| last);
    let text = |verses: &Vec<&Verse>| {
        verses.iter().map(|verse| verse.text.as_str()).collect::<Vec<_>>().join(" ")
    };
    Passage {
        reference: (!reference.book.is_empty()).then(|| reference.to_string()),
        texts: group.each_ref().map(text),
        line: start.line,
        fault: fault(group),
    }
}

fn fault(group: &Sides) -> Option<(&'static str, String)> {
    let at = |verse: &Verse, cause: String| format!("{}:{}: {cause}", verse.file, verse.line);
    let mut neighbours = group.iter().flat_map(|verses| verses.windows(2));
    if let Some(two) = neighbours.find(|two| two[1].reference.first <= two[0].reference.last) {
        let cause = format!("{} is at line {} already", two[1].reference, two[0].line);
        return Some(("verse given twice", at(two[1], cause)));
    }
    let verse = group.iter().flatten().find(|verse| verse.has_open_note)?;
    Some(("unclosed note", at(verse, format!("a note in {} is never closed", verse.reference))))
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
