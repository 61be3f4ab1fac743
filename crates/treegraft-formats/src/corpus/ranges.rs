//! Joins a row that says `<range>` to the row above, where the files are read row by row.

use super::pair::{Part, RawPair, Skip, Text};
use crate::bible::is_range;

/// Whether one side of the pair is part of the row above.
pub fn goes_on(pair: &RawPair) -> bool {
    is_sign(&pair.source) || is_sign(&pair.target)
}

fn is_sign(text: &Text) -> bool {
    match text {
        Text::Raw(text) => is_range(text),
        Text::Words(sentence) => matches!(&sentence.words[..], [word] if is_range(word)),
    }
}

/// Adds the text of `row` to the pair `above`.
pub fn join(above: &mut RawPair, row: RawPair) {
    above.extend_reference(&row);
    for (text, more) in [(&mut above.source, row.source), (&mut above.target, row.target)] {
        match (text, more) {
            (_, more) if is_sign(&more) => {}
            (Text::Raw(text), Text::Raw(more)) => *text = format!("{text} {more}").trim().into(),
            (Text::Words(sentence), Text::Words(more)) => sentence.words.extend(more.words),
            _ => {}
        }
    }
    if above.skips.is_empty() {
        above.skips = row.skips;
    }
}

/// Skips a pair that cannot be joined: it has trees, tags or links, or nothing is above it.
pub fn skip(pair: &mut RawPair, file: &str, range_line: usize) {
    let detail =
        format!("{file}:{range_line}: <range> joins this row to the one above on one side only");
    pair.skips = vec![Skip { part: Part::Words, reason: "joined verses", detail }];
}
