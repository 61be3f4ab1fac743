//! Single pairs that have text in the other side's language.

use super::languages::{Sample, places, read_pair};
use super::{Finding, Verdict};
use crate::Result;
use crate::store::skips::Skip;
use crate::store::{Db, inspection, pairs};
use treegraft_align::inspect::{Languages, Misplaced};

/// Sound corpora have up to one pair in two hundred that looks misplaced.
const MIN_SHARE: f64 = 0.02;
const MIN_PAIRS: usize = 5;
/// They also have up to one exact copy in two thousand: a quotation, or a list of user names.
const MIN_COPIED_SHARE: f64 = 0.0025;

/// Each fault, with the reason of its skips and what it means.
const FAULTS: [(Misplaced, &str, &str); 3] = [
    (Misplaced::Untranslated, "untranslated", "the target is in the source's language"),
    (Misplaced::SourceInTargetLanguage, "mixed", "the source is in the target's language"),
    (Misplaced::Swapped, "swapped", "each side is in the other's language"),
];

/// Whether so many pairs that look misplaced are more than chance.
pub fn is_common(found: usize, all: usize) -> bool {
    found >= MIN_PAIRS && found as f64 >= MIN_SHARE * all as f64
}

/// The pairs with each fault that is common in the sample, and those that are surely untranslated.
pub fn findings(db: &Db, sample: &Sample) -> Result<Vec<Finding>> {
    let languages = Languages::learn(&sample.pairs);
    let seen = sample.pairs.iter().map(|[source, target]| languages.misplaced(source, target));
    let seen: Vec<Misplaced> = seen.flatten().collect();
    let mut common = FAULTS.map(|(fault, ..)| fault).to_vec();
    common.retain(|fault| {
        is_common(seen.iter().filter(|&it| it == fault).count(), sample.pairs.len())
    });

    let mut suspects = sample.usable.clone();
    if common.is_empty() {
        let copies = inspection::copies(db, &sample.corpus)?;
        suspects.retain(|pair| copies.binary_search(pair).is_ok());
    }
    let mut faulty = Vec::new();
    for pair in suspects {
        let [source, target] = read_pair(db, pair)?;
        if let Some(fault) = languages.misplaced(&source, &target)
            && (common.contains(&fault) || languages.is_surely_untranslated(&source, &target))
        {
            faulty.push((fault, pair, pairs::origin(db, pair)?.line));
        }
    }

    // A few sentences cannot show what the two languages look like.
    let is_rare = (faulty.len() as f64) < MIN_COPIED_SHARE * sample.usable.len() as f64;
    if common.is_empty() && (is_rare || !sample.is_long_enough()) {
        return Ok(Vec::new());
    }

    let mut findings = Vec::new();
    for (fault, kind, meaning) in FAULTS {
        let (mut lines, mut skips) = (Vec::new(), Vec::new());
        for &(_, pair, line) in faulty.iter().filter(|(found, ..)| *found == fault) {
            let detail = format!("in line {line} {meaning}");
            lines.push(line);
            skips.push((pair, Skip { reason: format!("{kind} text"), detail }));
        }
        if !skips.is_empty() {
            let (name, found, all) = (&sample.corpus.name, skips.len(), sample.usable.len());
            findings.push(Finding {
                evidence: format!(
                    "`{name}` has {kind} text: {meaning} in {found} of its {all} pairs, {}",
                    places(&lines)
                ),
                cure: "Mend them".into(),
                verdict: Verdict::Skip(skips),
            });
        }
    }
    Ok(findings)
}
