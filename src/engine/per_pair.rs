//! The stages that give one result for each pair. Each corpus has its own, but their pairs are
//! computed and committed together, so that many small corpora cost no more than a large one.

use std::time::Instant;

use super::controls::Controls;
use super::queue;
use super::selection::{Batch, Selection, places_within};
use super::work::failure_point;
use crate::Result;
use crate::store::layers::{self, Layers};
use crate::store::records::Output;
use crate::store::stages::{self, Advance, Stage};
use crate::store::{Db, PairId, Store};

/// Unfinished stages of one kind, each beside the corpus that it works through.
pub struct Pass<'a> {
    pub store: &'a Store,
    pub controls: &'a Controls,
    pub corpora: Vec<Layers>,
    pub stages: Vec<Stage>,
}

impl Pass<'_> {
    /// Computes the missing results, `chunk` pairs to a worker, and finishes the stages.
    pub fn finish<T: Output>(
        &self,
        chunk: usize,
        compute: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
    ) -> Result<()> {
        let Self { store, controls, corpora, stages } = self;
        let Some(Stage { kind, .. }) = stages.first() else { return Ok(()) };
        let title = match &corpora[..] {
            [only] => format!("{kind} {}", only.corpus.name),
            _ => kind.name(),
        };
        let mut done = stages.iter().map(|stage| stage.done).sum();
        controls.observer.begin(&title, corpora[0].corpus.unit(), done, layers::size(corpora));

        let usable = Selection::all(store, corpora)?;
        let missing = usable.with_ids(usable.ids().iter().copied().filter(|&id| self.lacks(id)));
        let results = missing.batches(controls.batch).map(|batch| {
            controls.check_interrupt()?;
            Ok((batch.ids().to_vec(), batch.read_in_chunks(chunk, &compute)?))
        });
        let (mut commits, mut last_commit) = (0, Instant::now());
        queue::drain(results, |(ids, outputs): (Vec<PairId>, Vec<T>)| {
            commits += 1;
            store.write(|db| {
                self.insert(db, &ids, &outputs, last_commit.elapsed().as_secs_f64())?;
                failure_point(*kind, commits);
                Ok(())
            })?;
            (done, last_commit) = (done + ids.len(), Instant::now());
            controls.observer.advance(done);
            Ok(())
        })?;

        store.write(|db| {
            for (layers, stage) in corpora.iter().zip(stages) {
                let all = Advance::all_pairs(layers.corpus.pairs.len(), 0.0);
                stages::advance(db, stage.id, Advance { unit: layers.corpus.unit(), ..all })?;
                stages::finish(db, stage.id)?;
            }
            failure_point(*kind, commits + 1);
            Ok(())
        })?;
        controls.observer.end();
        Ok(())
    }

    /// Whether the stage of its corpus had not reached this pair.
    fn lacks(&self, pair: PairId) -> bool {
        let own = self.corpora.partition_point(|layers| layers.corpus.pairs.end <= pair);
        pair >= self.corpora[own].corpus.pairs.start + self.stages[own].done
    }

    /// Writes a batch, and gives each stage its progress and its share of the time.
    fn insert(&self, db: &Db, ids: &[PairId], outputs: &[impl Output], seconds: f64) -> Result<()> {
        assert_eq!(ids.len(), outputs.len(), "a stage gives one result for each pair");
        for (layers, stage) in self.corpora.iter().zip(&self.stages) {
            let all = &layers.corpus.pairs;
            let own = places_within(ids, all);
            if own.is_empty() {
                continue;
            }
            let seconds = seconds * own.len() as f64 / ids.len() as f64;
            let done = ids[own.end - 1] + 1 - all.start;
            for place in own {
                outputs[place].insert(db, stage.id, ids[place])?;
            }
            let advance = Advance { unit: layers.corpus.unit(), done, total: all.len(), seconds };
            stages::advance(db, stage.id, advance)?;
        }
        Ok(())
    }
}
