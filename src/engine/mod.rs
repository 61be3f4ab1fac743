//! The two ways to declare a stage: one result for each pair, or one for the whole corpus.
//!
//! Either way the engine looks the [`Plan`] up, and calls the computation only for what is missing.

pub mod controls;
pub mod queue;
pub mod run_log;
pub mod selection;
pub mod until;
pub mod work;

use std::cell::RefCell;
use std::sync::{Arc, Mutex, PoisonError};

use self::controls::Controls;
use self::run_log::RunLog;
use self::selection::{Batch, CHUNK, Selection};
use self::until::Until;
use self::work::Work;
use crate::Result;
use crate::store::layers::{self, Layer, Layers};
use crate::store::models::{self, Product};
use crate::store::plan::{self, Plan};
use crate::store::records::Output;
use crate::store::stages::{self, Stage};
use crate::store::{PairId, Store};

/// Does the missing work of stages, for a run or on their own.
pub struct Engine<'a> {
    /// The project file.
    pub store: &'a Store,
    /// Progress, pace and Ctrl-C.
    pub controls: &'a Controls,
    /// How far the run is to go. Recipes ask it before they declare a stage.
    pub until: Until,
    log: Option<&'a RefCell<RunLog>>,
}

/// The product of a finished stage. It is read from the file only if someone asks for it.
pub struct Stored<'a, T> {
    /// The stage, for the plans of those that read it.
    pub stage: Stage,
    store: &'a Store,
    value: Mutex<Option<Arc<T>>>,
}

impl<T: Product> Stored<'_, T> {
    /// Uses `value` in place of what is stored, for a product that this release cannot read.
    pub fn replace(&mut self, value: T) {
        self.value = Mutex::new(Some(Arc::new(value)));
    }

    /// The product. Workers may call this: it is read once.
    pub fn get(&self) -> Result<Arc<T>> {
        let mut value = self.value.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(loaded) = &*value {
            return Ok(loaded.clone());
        }
        let loaded = models::load(&*self.store.read()?, self.stage.id)?;
        Ok(value.insert(Arc::new(loaded)).clone())
    }
}

impl<'a> Engine<'a> {
    /// An engine whose stages belong to the run in `log`, or to none.
    pub fn new(store: &'a Store, controls: &'a Controls, log: Option<&'a RefCell<RunLog>>) -> Self {
        Self { store, controls, until: Until::default(), log }
    }

    /// The same engine, for a run that is to stop early.
    pub fn until(self, until: Until) -> Self {
        Self { until, ..self }
    }

    /// A stage that makes one thing: a grammar, an aligner, a parser.
    pub fn produce<T: Product>(
        &self,
        plan: Plan,
        compute: impl FnOnce(&Work<'_>) -> Result<T>,
    ) -> Result<Stored<'a, T>> {
        let stage = self.enter(&plan, None)?;
        if stage.finished {
            return Ok(self.stored(stage));
        }
        let work = Work::new(self.store, self.controls, &stage, stage.kind.name());
        let product = compute(&work)?;
        let stage = work.finish(|db| models::save(db, stage.id, &product))?;
        Ok(Stored { stage, store: self.store, value: Mutex::new(Some(Arc::new(product))) })
    }

    /// Whether the stage of `plan` was begun and not finished.
    pub fn is_interrupted(&self, plan: &Plan) -> Result<bool> {
        Ok(plan::find(&*self.store.read()?, plan)?.is_some_and(|stage| !stage.finished))
    }

    /// The product of a stage that is known to be finished.
    pub fn stored<T>(&self, stage: Stage) -> Stored<'a, T> {
        Stored { stage, store: self.store, value: Mutex::new(None) }
    }

    /// A stage for each corpus that gives one result a pair, on all cores.
    ///
    /// The plan need not name the corpora's own stages. They come back with the new one added,
    /// ready to be read by the next.
    pub fn per_pair<T: Output>(
        &self,
        plan: Plan,
        corpora: &[Layers],
        compute: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
    ) -> Result<Vec<Layers>> {
        let extend = |layers: &Layers| {
            let stage = self.work_through(plan.clone(), layers, T::LAYER, CHUNK, &compute)?;
            Ok(layers.with_result(stage))
        };
        corpora.iter().map(extend).collect()
    }

    /// The same for one corpus, with a choice of the layer that the stage gives to the run, and
    /// of how many pairs a worker gets at once.
    pub fn work_through<T: Output>(
        &self,
        plan: Plan,
        layers: &Layers,
        layer: Option<Layer>,
        chunk: usize,
        compute: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
    ) -> Result<Stage> {
        let stage = self.enter(&plan.over(layers), layer)?;
        if stage.finished {
            return Ok(stage);
        }
        let title = format!("{} {}", stage.kind, layers.corpus.name);
        let work = Work::new(self.store, self.controls, &stage, title);
        let all = &layers.corpus.pairs;
        work.begin("pairs", all.len())?;
        let usable = Selection::all(self.store, std::slice::from_ref(layers))?;
        let missing = usable
            .with_ids(usable.ids().iter().copied().filter(|&id| id >= all.start + stage.done));

        let write = |(ids, outputs): (Vec<PairId>, Vec<T>)| {
            assert_eq!(ids.len(), outputs.len(), "a stage gives one result for each pair");
            let done = ids.last().map_or(0, |last| last + 1 - all.start);
            work.commit(done, |db| {
                ids.iter()
                    .zip(&outputs)
                    .try_for_each(|(&id, output)| output.insert(db, stage.id, id))
            })?;
            self.controls.observer.advance(done);
            Ok(())
        };
        let controls = self.controls;
        let results = missing.batches(controls.batch).map(|batch| {
            controls.check_interrupt()?;
            Ok((batch.ids().to_vec(), batch.read_in_chunks(chunk, &compute)?))
        });
        queue::drain(results, write)?;
        work.finish(|_| Ok(()))
    }

    /// A stage that reads only words, and whose results become the corpus's own `layer`, for this
    /// run and later ones.
    pub fn annotate<T: Output>(
        &self,
        plan: Plan,
        layers: &mut Layers,
        layer: Layer,
        compute: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
    ) -> Result<()> {
        let stage = self.work_through(plan, &layers.only(&[]), Some(layer), CHUNK, compute)?;
        self.bind(layers, layer, stage)
    }

    /// Makes a finished stage the corpus's source of `layer`.
    pub fn bind(&self, layers: &mut Layers, layer: Layer, stage: Stage) -> Result<()> {
        let corpus = &layers.corpus;
        self.store
            .write(|db| layers::bind(db, corpus.id, layer, stage.id, Some(corpus.max_length)))?;
        layers.set(layer, stage);
        Ok(())
    }

    /// Makes a corpus's layers part of the run.
    pub fn adopt(&self, layers: &Layers) -> Result<()> {
        layers.iter().try_for_each(|(layer, stage)| self.log(stage, Some(layer)))
    }

    /// The latest stage that `stage` reads, directly or not, and that passes `test`.
    pub fn ancestor(&self, stage: &Stage, test: impl Fn(&Stage) -> bool) -> Result<Option<Stage>> {
        Ok(stages::ancestors(&*self.store.read()?, stage.id)?.into_iter().rfind(test))
    }

    /// Finds or records the stage of a plan, and makes it part of the run.
    fn enter(&self, plan: &Plan, layer: Option<Layer>) -> Result<Stage> {
        let kept = match self.log {
            Some(log) => log.borrow().stand_in(plan)?,
            None => None,
        };
        let stage = match kept {
            Some(stage) => stage,
            None => self.find_or_insert(plan)?,
        };
        self.log(&stage, layer)?;
        self.controls.check_interrupt()?;
        Ok(stage)
    }

    /// Looks first, so that a finished stage costs no transaction.
    fn find_or_insert(&self, plan: &Plan) -> Result<Stage> {
        match plan::find(&*self.store.read()?, plan)? {
            Some(stage) => Ok(stage),
            None => self.store.write(|db| plan::insert(db, plan)),
        }
    }

    /// Makes a stage part of the run, as the one that gives it `layer`.
    pub fn log(&self, stage: &Stage, layer: Option<Layer>) -> Result<()> {
        if let Some(log) = self.log
            && let Some(note) = log.borrow_mut().record(self.store, stage.id, layer)?
        {
            self.controls.note(&note);
        }
        Ok(())
    }
}
