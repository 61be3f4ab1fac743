//! A dictionary: LIFT, Toolbox, or a table headed `lemma` and `upos`.

mod entries;
mod lift;
mod table;
#[cfg(test)]
mod tests;
mod toolbox;

use std::collections::BTreeMap;

use entries::Entries;
use treegraft_syntax::{Entry, Error, Result};

use crate::{Format, Input};

/// What a dictionary's file holds.
#[derive(Debug, PartialEq)]
pub struct Dictionary {
    /// Sorted, with one for each part of speech of each spelling.
    pub entries: Vec<Entry>,
    /// The names of parts of speech that were not understood, and how many senses have each.
    pub unknown: BTreeMap<String, usize>,
}

/// Reads the whole file.
pub fn read(input: Input) -> Result<Dictionary> {
    let name = input.name().to_owned();
    let mut entries = Entries::default();
    match input.format() {
        Format::Lift => lift::read(input, &mut entries)?,
        Format::Toolbox => toolbox::read(input, &mut entries)?,
        _ => table::read(input, &mut entries)?,
    }
    let dictionary = entries.finish();
    if dictionary.entries.is_empty() {
        return Err(Error::in_file(name, "the dictionary has no words"));
    }
    Ok(dictionary)
}
