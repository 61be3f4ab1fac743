//! The verse of each line, in a file that has one verse a line and does not say which.

use std::path::Path;

use super::Reference;
use crate::{Input, is_blank};

/// No file of one verse a line is longer.
pub const MAX_LINES: usize = 50_000;

const CHAPTERS: &str = include_str!("../../rules/chapters.txt");

/// The lines of the eBible corpus: every verse of the Original versification.
pub fn ebible() -> Vec<Reference> {
    let mut list = Vec::new();
    for line in CHAPTERS.lines().filter(|line| !line.starts_with('#')) {
        let Some((book, chapters)) = line.split_once(' ') else { continue };
        for (chapter, entry) in (1..).zip(chapters.split(' ')) {
            let numbers: Vec<u16> = entry.split('/').flat_map(str::parse).collect();
            let verses = (1..=numbers[0]).filter(|verse| !numbers[1..].contains(verse));
            list.extend(verses.map(|verse| Reference::new(book, chapter, verse, verse)));
        }
    }
    list
}

/// The list in a `vref.txt` in the folder of `path`, and that file's name.
pub fn beside(path: &Path) -> Option<(Vec<Reference>, String)> {
    let names = ["vref.txt", "vref.txt.gz", "vref.txt.zst", "vref.txt.xz", "vref.txt.bz2"];
    let found = names.iter().map(|name| path.with_file_name(name)).find(|path| path.is_file())?;
    let mut input = Input::open(&found, None).ok()?;
    let mut list = Vec::new();
    while let Some(line) = input.next_line().ok()?.filter(|line| !is_blank(line)) {
        let (reference, rest) = Reference::starting(line)?;
        if !is_blank(rest) || list.len() == MAX_LINES {
            return None;
        }
        list.push(reference);
    }
    Some((list, input.name().into()))
}

/// A list for an excerpt, whose verses are known only by their lines.
pub fn unnamed(lines: usize) -> Vec<Reference> {
    (1..=u16::MAX).take(lines).map(|line| Reference::new("", 1, line, line)).collect()
}
