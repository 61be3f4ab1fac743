//! The tables of `spans`: projected phrases, and how far a treebank's style trusts them.

use rusqlite::params;

use super::models::Product;
use super::packed::{Packable, Packed};
use super::records::Output;
use super::text::rounded;
use super::{Db, PairId, StageId, execute};
use crate::Result;
use treegraft_projection::spans::{Projection, Trust};

impl Packable for Projection {
    const TABLE: &'static str = "packed_spans";
}

/// A projection on its way into the store: packed for training, and as rows for people.
pub struct SpanRows {
    projection: Projection,
    packed: Packed<Projection>,
}

impl SpanRows {
    /// Packs `projection`.
    pub fn new(projection: Projection) -> Result<Self> {
        Ok(Self { packed: Packed::new(&projection)?, projection })
    }
}

impl Output for SpanRows {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        let mut insert = db.prepare_cached("INSERT INTO spans VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?;
        for (origin, phrase) in self.projection.phrases() {
            let Some(label) = phrase.labels.first() else { continue };
            let (from, to, confidence) =
                (origin.span, phrase.places[0].0, rounded(phrase.confidence, 3));
            let row =
                params![stage, pair, from.start, from.end, label, to.start, to.end, confidence];
            insert.execute(row)?;
        }
        self.packed.insert(db, stage, pair)
    }
}

impl Product for Trust {
    fn tabulate(&self, db: &Db, stage: StageId) -> Result<()> {
        self.rows().try_for_each(|(role, figures)| {
            let [projected, confirmed, weight] = figures.map(|figure| rounded(figure, 3));
            let row = params![
                stage,
                role.label,
                role.parent,
                role.is_first,
                projected,
                confirmed,
                weight
            ];
            execute(db, "INSERT INTO phrase_trust VALUES (?, ?, ?, ?, ?, ?, ?)", row)
        })
    }
}
