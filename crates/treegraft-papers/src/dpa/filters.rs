//! The tests that drop a pair whose tree is probably poor (Hwa et al. 2005, sections 3.2 and 4.2).

use serde::{Deserialize, Serialize};

use treegraft_models::dependency::WeightedArc;
use treegraft_syntax::{Link, Pair};

/// The limits that a pair must keep to. The first three defaults are the paper's; it names the
/// other tests without their limits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Filters {
    /// Drop a pair if a larger share of its source words has no link
    pub max_unlinked_source: f64,
    /// Drop a pair if a larger share of its target words has no link
    pub max_unlinked_target: f64,
    /// Drop a pair if one source word has more links
    pub max_links: usize,
    /// Drop a pair if a larger share of its words has an arc that crosses another
    pub max_crossing: f64,
    /// Drop a pair if a larger share of its words has no head after the rules
    pub max_unattached: f64,
    /// Drop a pair if a larger share of its words has the tag X, or none
    pub max_untagged: f64,
}

impl Default for Filters {
    fn default() -> Self {
        Self {
            max_unlinked_source: 0.2,
            max_unlinked_target: 0.3,
            max_links: 4,
            max_crossing: 0.4,
            max_unattached: 0.2,
            max_untagged: 0.2,
        }
    }
}

/// Why a pair was dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dropped {
    /// The test that it failed.
    pub reason: String,
    /// What was measured, beside the limit and its flag.
    pub detail: String,
}

impl Filters {
    /// Drops no pair.
    #[cfg(any(test, feature = "reference"))]
    pub const NONE: Self = Self {
        max_unlinked_source: 1.0,
        max_unlinked_target: 1.0,
        max_links: usize::MAX,
        max_crossing: 1.0,
        max_unattached: 1.0,
        max_untagged: 1.0,
    };

    /// The first test that the pair fails, given the arcs that were projected onto it.
    pub(super) fn check(&self, pair: &Pair, arcs: &[WeightedArc]) -> Result<(), Dropped> {
        let (sources, targets) = (pair.source.len(), pair.target.len());
        let share = |count: usize, of: usize| count as f64 / of as f64;
        let unlinked = |words, end: fn(&Link) -> usize| {
            let is_unlinked = |&word: &usize| pair.links.iter().all(|link| end(link) != word);
            share((0..words).filter(is_unlinked).count(), words)
        };
        let of_targets = |count| share(count, targets);

        let source = unlinked(sources, |link| link.source);
        test("unlinked source words", source, "unlinked-source", self.max_unlinked_source)?;
        let target = unlinked(targets, |link| link.target);
        test("unlinked target words", target, "unlinked-target", self.max_unlinked_target)?;
        let links = pair.links.chunk_by(|a, b| a.source == b.source).map(<[_]>::len).max();
        test("links to one word", links.unwrap_or(0) as f64, "links", self.max_links as f64)?;
        let crossing = arcs.iter().filter(|arc| arcs.iter().any(|other| arc.crosses(other)));
        test("crossing arcs", of_targets(crossing.count()), "crossing", self.max_crossing)?;
        let unattached = of_targets(targets - arcs.len());
        test("unattached words", unattached, "unattached", self.max_unattached)?;
        let tagged = pair.target.tags.iter().filter(|tag| !matches!(tag.as_str(), "X" | "_"));
        test("untagged words", of_targets(targets - tagged.count()), "untagged", self.max_untagged)
    }
}

fn test(what: &str, value: f64, flag: &str, limit: f64) -> Result<(), Dropped> {
    if value > limit {
        let detail = format!("{value:.2} is over --max-{flag} {limit}");
        return Err(Dropped { reason: format!("too many {what}"), detail });
    }
    Ok(())
}
