//! The tables of grammar induction: sweeps, sampled trees and node alignments.

use rusqlite::params;
use serde::{Deserialize, Serialize};

use super::blob::Versioned;
use super::json::to_json;
use super::models::Product;
use super::{Db, PairId, StageId, execute};
use crate::Result;
use treegraft_formats::brackets;
use treegraft_induction::{CcmParser, Induced, Sample, Sweep};
use treegraft_syntax::{Pair, Side};

/// The parsers of both sides, and the record of how they were sampled.
#[derive(Serialize, Deserialize)]
pub struct Induction {
    parsers: [CcmParser; 2],
    /// These two go into tables, and are empty when the product is read back.
    #[serde(skip)]
    sweeps: Vec<Sweep>,
    #[serde(skip)]
    samples: Vec<SampleRow>,
}

struct SampleRow {
    pair: PairId,
    trees: [String; 2],
    alignment: String,
}

impl Induction {
    /// What was induced from `pairs`, whose ids are `ids`.
    pub fn new(
        Induced { parsers, samples, sweeps }: Induced,
        pairs: &[Pair],
        ids: &[PairId],
    ) -> Self {
        let row = |Sample { pair, trees: [source, target], aligned }| {
            let nodes: Vec<_> =
                aligned.iter().map(|[s, t]| [s.start, s.end, t.start, t.end]).collect();
            let source = brackets::format(&pairs[pair].source, &source);
            let target = brackets::format(&pairs[pair].target, &target);
            SampleRow {
                pair: ids[pair],
                trees: [source, target],
                alignment: to_json(&nodes).to_string(),
            }
        };
        Self { parsers, sweeps, samples: samples.into_iter().map(row).collect() }
    }

    /// The parser of one side.
    pub fn parser(&self, side: Side) -> &CcmParser {
        &self.parsers[usize::from(side == Side::Target)]
    }
}

impl Versioned for Induction {
    const KIND: &'static str = "induced parsers";
}

impl Product for Induction {
    fn tabulate(&self, db: &Db, stage: StageId) -> Result<()> {
        for (sweep, number) in self.sweeps.iter().zip(1..) {
            let row = params![stage, number, sweep.acceptance, sweep.log_likelihood];
            execute(db, "INSERT INTO sampler_sweeps VALUES (?, ?, ?, ?)", row)?;
        }
        for SampleRow { pair, trees: [source, target], alignment } in &self.samples {
            let row = params![stage, pair, source, target, alignment];
            execute(db, "INSERT INTO sampled_trees VALUES (?, ?, ?, ?, ?)", row)?;
        }
        Ok(())
    }

    fn verify(&self) -> Result<(), String> {
        self.parsers.iter().try_for_each(CcmParser::check)
    }
}
