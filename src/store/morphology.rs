//! The lemmas and features of a run's trees, and the models that give them.

use rusqlite::params;

use super::blob::Versioned;
use super::kind::Kind;
use super::layers::Layer;
use super::models::{self, Product};
use super::records::{Output, Record, select_one, text};
use super::text::{join, join_words, split_numbers, split_words};
use super::{Db, PairId, RunId, StageId, execute, runs};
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
        let filled = |cell: &String| if cell.is_empty() { "_".into() } else { cell.clone() };
        let [lemmas, features] = [&self.lemmas, &self.features]
            .map(|cells| join_words(&Vec::from_iter(cells.iter().map(filled))));
        let sure = [&self.confidences.lemmas, &self.confidences.features]
            .map(|all| join(all.iter().map(|confidence| (confidence * 100.0).round() / 100.0)));
        let row = params![stage, pair, lemmas, features, sure[0], sure[1]];
        execute(db, "INSERT INTO morphology VALUES (?, ?, ?, ?, ?, ?)", row)
    }
}

impl Record for MorphologyRow {
    fn select(db: &Db, stage: StageId, pair: PairId) -> Result<Self> {
        let columns = "lemmas, features, lemma_confidences, features_confidences FROM morphology";
        select_one(db, columns, (stage, pair), |row| {
            let cells = |column| {
                let mut cells = split_words(text(row, column)?);
                cells.iter_mut().filter(|cell| *cell == "_").for_each(String::clear);
                Ok::<_, crate::Error>(cells)
            };
            let confidences = Confidences {
                lemmas: split_numbers(text(row, 2)?)?,
                features: split_numbers(text(row, 3)?)?,
            };
            Ok(Self { lemmas: cells(0)?, features: cells(1)?, confidences })
        })
    }
}

/// The model that gave a run its lemmas and features, if it has one.
pub fn of_run(db: &Db, run: RunId) -> Result<Option<Morphology>> {
    let stages = runs::stages(db, run)?;
    let stage = stages.iter().rfind(|stage| stage.kind == Kind::Morphology && stage.finished);
    stage.map(|stage| models::load(db, stage.id)).transpose()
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
