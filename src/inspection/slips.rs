//! Lines that have slipped, in a corpus whose rows may not be paired again.

use std::sync::atomic::AtomicBool;

use super::{Finding, Verdict};
use crate::Result;
use crate::store::corpora::Corpus;
use crate::store::skips::Skip;
use crate::store::{Db, PairId, inspection};
use treegraft_align::pairing::{self, Slip};

/// The reason of the pairs that are skipped for it.
pub const SLIPPED: &str = "slipped lines";

/// Fewer rows than this are a free translation as often as a slip.
const MIN_ROWS: usize = 5;
/// So many pairs are held and learnt from at a time.
const BLOCK: usize = 50_000;

/// Where the two sides of a corpus are out of step, if anywhere.
pub fn finding(db: &Db, corpus: &Corpus, usable: &[PairId]) -> Result<Option<Finding>> {
    if inspection::is_paired(db, corpus)? {
        return Ok(None);
    }
    let (mut skips, mut places) = (Vec::new(), Vec::new());
    for block in usable.chunks(BLOCK) {
        let lines = inspection::lines(db, block)?;
        let texts: Vec<[&str; 2]> =
            lines.iter().map(|it| it.texts.each_ref().map(String::as_str)).collect();
        let slips = pairing::rows(&texts, &AtomicBool::new(false)).slips;
        for slip in slips.iter().filter(|slip| slip.rows.len() >= MIN_ROWS) {
            let slipped = &lines[slip.rows.clone()];
            let (first, last) = (slipped[0].number, slipped[slipped.len() - 1].number);
            let detail =
                format!("the sides are out of step from about line {first} to line {last}");
            let skip = Skip { reason: SLIPPED.into(), detail };
            skips.extend(
                slipped.iter().flat_map(|line| &line.pairs).map(|&pair| (pair, skip.clone())),
            );
            places.push((first, last, distance(slip)));
        }
    }
    let Some((first, last, distance)) = places.first() else { return Ok(None) };
    let mut evidence = format!(
        "the lines of `{}` have slipped from about line {first} to line {last}: {distance}",
        corpus.name
    );
    if let Some((next, ..)) = places.get(1) {
        let more = if places.len() > 2 { " and later" } else { "" };
        evidence += &format!(". They slip again near line {next}{more}");
    }
    let cure = format!("Look for a lost or extra line near {first}");
    Ok(Some(Finding { evidence, cure, verdict: Verdict::Skip(skips) }))
}

/// In words, how far the translations of a slip stand from their sources, by its middle bead.
fn distance(Slip { rows, beads }: &Slip) -> String {
    if beads.is_empty() || 2 * beads.len() < rows.len() {
        return "most have no translation near them".into();
    }
    let [source, target] = beads[beads.len() / 2].sides.clone().map(|side| side.start);
    let direction = if target > source { "below" } else { "above" };
    match source.abs_diff(target) {
        1 => format!("each translation stands 1 line {direction} its source"),
        lines => format!("each translation stands {lines} lines {direction} its source"),
    }
}
