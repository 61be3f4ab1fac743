//! The stage `encode`, which holds the vectors of every sentence that the project has had to encode.
//!
//! A sentence is found by its words, whether a corpus, a treebank or a correction brought it. So
//! the stage grows as they are asked for, and none is encoded twice.

use std::collections::BTreeMap;

use crate::Result;
use crate::engine::Engine;
use crate::engine::controls::Controls;
use crate::engine::work::Work;
use crate::resources::encoder::EncoderFiles;
use crate::store::kind::Kind;
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use crate::store::{Store, progress, vectors};
use treegraft_align::Similarity;
use treegraft_kernels::word_vectors::{Standardiser, VectorTable};
use treegraft_models::neural::EncoderName;
use treegraft_syntax::{Pair, Sentence};

/// A thread's share of a commit: about a second's work.
const SENTENCES_A_THREAD: usize = 48;

/// The vectors of one encoder in one project.
pub struct Vectors<'a> {
    /// For the plans of the stages that read them.
    pub stage: Stage,
    store: &'a Store,
    controls: &'a Controls,
    encoder: EncoderFiles,
}

impl<'a> Vectors<'a> {
    /// Declares the stage.
    pub fn new(engine: &Engine<'a>, encoder: EncoderFiles) -> Result<Self> {
        let plan = Plan::new(Kind::Encode).setting("encoder", &encoder.name.digest);
        let stage = engine.produce(plan, |_| Ok(encoder.name.clone()))?.stage;
        Ok(Self { stage, store: engine.store, controls: engine.controls, encoder })
    }

    /// The encoder that the vectors come from.
    pub fn encoder(&self) -> &EncoderName {
        &self.encoder.name
    }

    /// The vectors of `sentences`. The progress of those that are new is shown as `encode WHAT`.
    pub fn of<'b>(
        &self,
        what: &str,
        sentences: impl IntoIterator<Item = &'b Sentence>,
    ) -> Result<VectorTable> {
        let mut table = VectorTable::default();
        let mut missing = BTreeMap::new();
        self.store.snapshot(|db| {
            for Sentence { words, .. } in sentences {
                match vectors::get(db, self.stage.id, words)? {
                    Some(found) => table.insert(words, found),
                    None => drop(missing.insert(vectors::key(words), &words[..])),
                }
            }
            Ok(())
        })?;
        if !missing.is_empty() {
            self.encode(what, &Vec::from_iter(missing.into_values()), &mut table)?;
        }
        Ok(table)
    }

    fn encode(&self, what: &str, sentences: &[&[String]], table: &mut VectorTable) -> Result<()> {
        let Self { store, controls, .. } = self;
        let encoder = self.encoder.load()?;
        // Every step shares the stage, so its progress counts only if these are what it had left.
        let last = progress::of_stage(&*store.read()?, self.stage.id)?;
        let broken = last.filter(|last| last.done + sentences.len() == last.total);
        let mut done = broken.map_or(0, |last| last.done);
        let stage = Stage { done, ..self.stage.clone() };
        let work = Work::new(store, controls, &stage, format!("encode {what}"));
        work.begin("sentences", done + sentences.len())?;
        let batch_size = controls.batch.min(SENTENCES_A_THREAD * rayon::current_num_threads());
        for batch in sentences.chunks(batch_size) {
            controls.check_interrupt()?;
            let encoded = encoder.encode(batch);
            done += batch.len();
            work.commit(done, |db| {
                let mut rows = batch.iter().zip(&encoded);
                rows.try_for_each(|(words, found)| vectors::put(db, stage.id, words, found))
            })?;
            controls.observer.advance(done);
            for (words, found) in batch.iter().zip(encoded) {
                table.insert(words, found);
            }
        }
        controls.observer.end();
        Ok(())
    }
}

/// The vectors of both sides of some pairs, each with the standardiser of its language.
pub struct PairVectors {
    source: (VectorTable, Standardiser),
    target: (VectorTable, Standardiser),
}

impl PairVectors {
    /// The progress of new vectors is shown as `encode source WHAT` and `encode target WHAT`.
    pub fn new(vectors: &Vectors<'_>, what: &str, pairs: &[Pair]) -> Result<Self> {
        let source = vectors.of(&format!("source {what}"), pairs.iter().map(|it| &it.source))?;
        let target = vectors.of(&format!("target {what}"), pairs.iter().map(|it| &it.target))?;
        let [source, target] = [source, target].map(|table| {
            let standardiser = table.standardiser();
            (table, standardiser)
        });
        Ok(Self { source, target })
    }

    /// How alike the words of a pair are, if it was encoded.
    pub fn similarity(&self, pair: &Pair) -> Option<Similarity> {
        let source = (self.source.0.get(&pair.source.words)?, &self.source.1);
        let target = (self.target.0.get(&pair.target.words)?, &self.target.1);
        Some(Similarity::new(source, target))
    }
}
