//! Lines that have slipped.

use super::{Finding, Verdict};
use crate::Result;
use crate::store::corpora::Corpus;
use crate::store::skips::Skip;
use crate::store::{Db, PairId, inspection};
use treegraft_align::inspect::{Stretch, length_correlation, slips};

/// How many stretches are named after the first.
const LISTED: usize = 3;

/// The pairs of one row of the files that can be used.
struct Line {
    number: usize,
    pairs: Vec<PairId>,
    /// Their characters on each side.
    lengths: [u32; 2],
}

/// Where the two sides of a corpus are out of step, if anywhere.
pub fn finding(db: &Db, corpus: &Corpus, usable: &[PairId]) -> Result<Option<Finding>> {
    let lines = lines(db, corpus, usable)?;
    let lengths: Vec<[u32; 2]> = lines.iter().map(|line| line.lengths).collect();
    let stretches = slips(&lengths);
    let Some((Stretch { pairs, offset }, later)) = stretches.split_first() else { return Ok(None) };

    let (name, first, last) =
        (&corpus.name, lines[pairs.start].number, lines[pairs.end - 1].number);
    let correlation = |offset| length_correlation(&lengths, pairs.clone(), offset);
    let mut evidence = match *offset {
        Some(offset) => format!(
            "the lines of `{name}` have slipped from about line {first} to line {last}: each \
             translation stands {} its source. Their lengths correlate at {:.2} as they stand, and \
             at {:.2} once moved",
            distance(offset),
            correlation(0),
            correlation(offset),
        ),
        None => format!(
            "the lines of `{name}` have slipped far, or are not translations, from about line \
             {first} to line {last}. Their lengths correlate at {:.2}, where translations reach 0.8",
            correlation(0),
        ),
    };
    if !later.is_empty() {
        let starts: Vec<String> = later
            .iter()
            .take(LISTED)
            .map(|next| lines[next.pairs.start].number.to_string())
            .collect();
        let more = if later.len() > LISTED { " and later" } else { "" };
        evidence += &format!(". They slip again near line {}{more}", starts.join(", "));
    }
    let mut skips = Vec::new();
    for Stretch { pairs, .. } in &stretches {
        let (first, last) = (lines[pairs.start].number, lines[pairs.end - 1].number);
        let detail = format!("the sides are out of step from about line {first} to line {last}");
        let skip = Skip { reason: "slipped lines".into(), detail };
        let slipped = lines[pairs.clone()].iter().flat_map(|line| &line.pairs);
        skips.extend(slipped.map(|&pair| (pair, skip.clone())));
    }
    let cure = format!("Look for a lost or extra line near {first}");
    Ok(Some(Finding { evidence, cure, verdict: Verdict::Skip(skips) }))
}

fn lines(db: &Db, corpus: &Corpus, usable: &[PairId]) -> Result<Vec<Line>> {
    let line = |row: &[inspection::Lengths]| {
        let used = row.iter().filter(|pair| usable.binary_search(&pair.pair).is_ok());
        Line {
            number: row[0].line,
            lengths: [0, 1].map(|side| used.clone().map(|pair| pair.characters[side]).sum()),
            pairs: used.map(|pair| pair.pair).collect(),
        }
    };
    Ok(inspection::lengths(db, corpus)?.chunk_by(|a, b| a.line == b.line).map(line).collect())
}

fn distance(offset: isize) -> String {
    let direction = if offset > 0 { "below" } else { "above" };
    match offset.abs() {
        1 => format!("1 line {direction}"),
        lines => format!("{lines} lines {direction}"),
    }
}
