//! The file of `--lexicon`.

use std::cmp::Reverse;
use std::path::Path;

use crate::Result;
use crate::engine::controls::Controls;
use treegraft_formats::Input;
use treegraft_syntax::Entry;

/// The most unknown parts of speech that a note names.
const NAMED: usize = 20;

/// Reads the file, and lists the parts of speech that are not understood.
pub fn read(path: &Path, encoding: Option<&str>, controls: &Controls) -> Result<Vec<Entry>> {
    let input = Input::open(path, encoding)?;
    let name = input.name().to_owned();
    let dictionary = treegraft_formats::lexicon::read(input)?;
    let mut unknown = Vec::from_iter(dictionary.unknown);
    unknown.sort_by_key(|&(_, count)| Reverse(count));
    let named = unknown.iter().take(NAMED).map(|(name, count)| format!("`{name}` ({count})"));
    let mut list = Vec::from_iter(named).join(", ");
    if unknown.len() > NAMED {
        list += &format!(" and {} more", unknown.len() - NAMED);
    }
    if !unknown.is_empty() {
        controls.note(&format!(
            "{name}: these parts of speech are not understood, so their words get no tag from \
             it: {list}; UD's tags always are"
        ));
    }
    Ok(dictionary.entries)
}
