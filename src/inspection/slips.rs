//! The warning of lines that have slipped.

use super::replace_corpus;
use crate::Result;
use crate::store::corpora::Corpus;
use crate::store::{Db, PairId, inspection};
use treegraft_align::inspect::{Stretch, length_correlation, slips};

/// How many stretches are named after the first.
const LISTED: usize = 3;

/// Where the two sides of a corpus first fall out of step, if they do.
pub fn warning(db: &Db, corpus: &Corpus, usable: &[PairId]) -> Result<Option<String>> {
    let (lines, lengths) = by_line(db, corpus, usable)?;
    let stretches = slips(&lengths);
    let Some((Stretch { pairs, offset }, later)) = stretches.split_first() else { return Ok(None) };

    let (name, first, last) = (&corpus.name, lines[pairs.start], lines[pairs.end - 1]);
    let correlation = |offset| length_correlation(&lengths, pairs.clone(), offset);
    let mut warning = match *offset {
        Some(offset) => format!(
            "the lines of `{name}` have slipped from about line {first} to line {last}: each \
             translation stands {} its source. Their lengths correlate at {:.2} as they stand, and \
             at {:.2} once moved.",
            distance(offset),
            correlation(0),
            correlation(offset),
        ),
        None => format!(
            "the lines of `{name}` have slipped far, or are not translations, from about line \
             {first} to line {last}. Their lengths correlate at {:.2}, where translations reach 0.8.",
            correlation(0),
        ),
    };
    if !later.is_empty() {
        let starts: Vec<String> =
            later.iter().take(LISTED).map(|next| lines[next.pairs.start].to_string()).collect();
        let more = if later.len() > LISTED { " and later" } else { "" };
        warning += &format!(" They slip again near line {}{more}.", starts.join(", "));
    }
    let cure = replace_corpus(name);
    Ok(Some(format!("{warning} Look for a lost or extra line near {first}, then {cure}")))
}

/// The lines that have pairs, and the characters on each side of them. A skipped pair has none.
fn by_line(db: &Db, corpus: &Corpus, usable: &[PairId]) -> Result<(Vec<usize>, Vec<[u32; 2]>)> {
    let (mut lines, mut lengths) = (Vec::new(), Vec::new());
    for row in inspection::lengths(db, corpus)?.chunk_by(|a, b| a.line == b.line) {
        let used = row.iter().filter(|pair| usable.binary_search(&pair.pair).is_ok());
        lines.push(row[0].line);
        lengths.push([0, 1].map(|side| used.clone().map(|pair| pair.characters[side]).sum()));
    }
    Ok((lines, lengths))
}

fn distance(offset: isize) -> String {
    let direction = if offset > 0 { "below" } else { "above" };
    match offset.abs() {
        1 => format!("1 line {direction}"),
        lines => format!("{lines} lines {direction}"),
    }
}
