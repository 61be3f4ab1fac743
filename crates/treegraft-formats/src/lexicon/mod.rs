//! A dictionary: LIFT, Toolbox, or a table headed `lemma` and `upos`.

mod entries;
mod table;

use std::collections::BTreeMap;

use entries::Entries;
use treegraft_syntax::{Entry, Error, Result};

use crate::Input;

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
    table::read(input, &mut entries)?;
    let dictionary = entries.finish();
    if dictionary.entries.is_empty() {
        return Err(Error::in_file(name, "the dictionary has no words"));
    }
    Ok(dictionary)
}
