//! The lemmas and features of a run's trees, and the models that give them.

use rusqlite::params;

use super::blob::Versioned;
use super::kind::Kind;
use super::layers::Layer;
use super::models::{self, Product};
use super::records::{Output, Record, select_one, text};
use super::text::{join_cells, join_confidences, split_cells, split_numbers};
use super::{Db, PairId, RunId, StageId, execute};
use crate::Result;
use treegraft_models::morphology::{Confidences, Morphology, WordList};

/// A row of `morphology`. An empty cell is stored as `_`.
pub struct MorphologyRow {
    /// One a word.
    pub lemmas: Vec<String>,
    /// One cell a word.
    pub features: Vec<String>,
    /// How sure the run is of them.
    pub confidences: Confidences,
}

impl Output for MorphologyRow {
    const LAYER: Option<Layer> = Some(Layer::Morphology);

    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        let row = params![
            stage,
            pair,
            join_cells(&self.lemmas),
            join_cells(&self.features),
            join_confidences(&self.confidences.lemmas),
            join_confidences(&self.confidences.features)
        ];
        execute(db, "INSERT INTO morphology VALUES (?, ?, ?, ?, ?, ?)", row)
    }
}

impl Record for MorphologyRow {
    fn select(db: &Db, stage: StageId, pair: PairId) -> Result<Self> {
        let columns = "lemmas, features, lemma_confidences, features_confidences FROM morphology";
        select_one(db, columns, (stage, pair), |row| {
            let (lemmas, features) = (split_cells(text(row, 0)?), split_cells(text(row, 1)?));
            let confidences = Confidences {
                lemmas: split_numbers(text(row, 2)?)?,
                features: split_numbers(text(row, 3)?)?,
            };
            Ok(Self { lemmas, features, confidences })
        })
    }
}

/// The model that gave a run its lemmas and features, if it has one.
pub fn of_run(db: &Db, run: RunId) -> Result<Option<Morphology>> {
    models::of_run(db, run, Kind::Morphology)
}

impl Versioned for WordList {
    const KIND: &'static str = "word list";
}

impl Product for WordList {
    fn verify(&self) -> Result<(), String> {
        self.check()
    }
}

impl Versioned for Morphology {
    const KIND: &'static str = "morphology";
}

impl Product for Morphology {
    fn verify(&self) -> Result<(), String> {
        self.check()
    }
}
