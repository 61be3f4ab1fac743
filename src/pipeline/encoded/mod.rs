//! The encoded part of a run's corpora, for the stages that read its vectors.

pub mod choice;
pub mod vectors;

use std::sync::Arc;

use choice::{Choice, ENCODED_WORDS};
use vectors::Vectors;

use super::kept::with_first_links;
use crate::Result;
use crate::engine::Engine;
use crate::engine::selection::Selection;
use crate::job::Settings;
use crate::resources::encoder::EncoderFiles;
use crate::resources::treebank::Treebank;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers, narrowed};
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use treegraft_kernels::word_vectors::{Standardiser, VectorTable};
use treegraft_models::neural::Pretrained;

/// An encoder, and the pairs that it is given.
pub struct Chosen<'a> {
    /// Where vectors come from.
    pub vectors: Vectors<'a>,
    /// The stage `choose`, for the plans of those that read the vectors.
    pub stage: Stage,
    /// What that stage found.
    pub choice: Arc<Choice>,
    /// Whether it seems to know both languages.
    pub is_believed: bool,
}

/// The same with the vectors of the target side.
pub struct Encoded<'a> {
    /// The encoder and the pairs.
    pub chosen: Chosen<'a>,
    /// Those of the chosen pairs and of the gold trees.
    pub table: Arc<VectorTable>,
    /// That of the target language.
    pub standardiser: Standardiser,
}

impl<'a> Chosen<'a> {
    /// Tests the encoder of the `settings` on linked corpora. None if there is none.
    pub fn new(
        engine: &Engine<'a>,
        corpora: &[Layers],
        settings: &Settings,
    ) -> Result<Option<Self>> {
        let Some(encoder) = &settings.encoder else { return Ok(None) };
        let vectors = Vectors::new(engine, EncoderFiles::open(encoder, engine.controls)?)?;
        let linked = narrowed(corpora, &[Layer::Links]).into_iter();
        let linked =
            linked.map(|layers| with_first_links(engine, layers)).collect::<Result<Vec<_>>>()?;
        let limit = settings.encoder_words.unwrap_or(ENCODED_WORDS);
        let plan = Plan::new(Kind::Choose).setting("words", &limit).after([&vectors.stage]);
        let stored = engine.produce(plan.reading(&linked), |work| {
            Choice::new(&work.select(&linked)?, &linked, limit, &vectors)
        })?;
        let choice = stored.get()?;
        Ok(Some(Self { vectors, stage: stored.stage, is_believed: choice.is_believed(), choice }))
    }

    /// The chosen pairs among `all`.
    pub fn among<'b>(&self, all: &Selection<'b>) -> Selection<'b> {
        let chosen = self.choice.pairs.iter().copied();
        all.with_ids(chosen.filter(|id| all.ids().binary_search(id).is_ok()))
    }

    /// Encodes the chosen pairs and the `gold` trees.
    pub fn encode(
        self,
        engine: &Engine<'_>,
        corpora: &[Layers],
        gold: &Treebank,
    ) -> Result<Encoded<'a>> {
        let targets =
            self.among(&Selection::all(engine.store, corpora)?).read(|batch| batch.targets())?;
        let mut table = self.vectors.of("target pairs", &targets)?;
        let standardiser = table.standardiser();
        table.extend(self.vectors.of("treebank", gold.sentences())?);
        Ok(Encoded { chosen: self, table: Arc::new(table), standardiser })
    }
}

impl Encoded<'_> {
    /// The input of a parser that reads the vectors.
    pub fn pretrained(&self) -> Pretrained {
        let name = self.chosen.vectors.encoder().clone();
        Pretrained::new(name, self.standardiser.clone(), self.table.clone())
    }
}
