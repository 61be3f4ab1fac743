//! Reads a Bible of one verse a line.

use std::sync::Arc;

use treegraft_syntax::Result;

use super::{Bible, Reference, is_range, leftovers};
use crate::{Input, is_blank};

/// Whether most lines of `head` are a reference and its text, as in `MAT 1:1 The book of ...`.
pub fn has_references(head: &str) -> bool {
    let lines: Vec<_> = head.lines().filter(|line| !is_blank(line)).take(50).collect();
    let is_verse = |line: &&&str| {
        Reference::starting(line).is_some_and(|(_, text)| !text.trim().contains('\t'))
    };
    3 * lines.iter().filter(is_verse).count() > 2 * lines.len()
}

/// Reads lines whose verses are in `list`, or else start each line.
pub fn read(mut input: Input, list: Option<&[Reference]>) -> Result<Bible> {
    let mut bible = Bible::named(input.name());
    let file: Arc<str> = input.name().into();
    // Whether the line above has text, or is part of a verse that has.
    let mut can_join = false;
    while let Some(line) = input.next_line()?.map(String::from) {
        bible.admit(&line, &input)?;
        if is_blank(&line) {
            can_join &= list.is_none();
            continue;
        }
        let found = match list {
            Some(list) => list.get(input.line_number() - 1).cloned().zip(Some(line.as_str())),
            None => Reference::starting(&line),
        };
        let Some((reference, text)) = found else {
            return Err(input.fault("this line has no verse, such as MAT 1:1, unlike the others"));
        };
        if is_range(text) {
            let above = bible.verses.last_mut().map(|verse| &mut verse.reference);
            match above.filter(|above| above.book == reference.book && above.last < reference.last)
            {
                Some(above) if can_join => above.last = reference.last,
                _ => can_join = false,
            }
        } else {
            can_join = !text.trim().is_empty();
            if can_join {
                bible.push(reference, text, &file, input.line_number());
            }
        }
    }
    bible.notes.extend(input.notes());
    leftovers::remove(&mut bible);
    Ok(bible)
}
