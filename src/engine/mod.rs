//! The two ways to declare a stage: one result for each pair, or one for the whole corpus.
//!
//! Either way the engine looks the [`Plan`] up, and calls the computation only for what is missing.

pub mod controls;
pub mod memory;
mod per_pair;
pub mod queue;
pub mod run_log;
pub mod selection;
pub mod work;

use std::any::Any;
use std::cell::RefCell;
use std::sync::{Arc, Mutex, PoisonError};

use self::controls::Controls;
use self::per_pair::Pass;
use self::run_log::RunLog;
use self::selection::{Batch, CHUNK};
use self::work::Work;
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers, narrowed};
use crate::store::models::{self, Product};
use crate::store::plan::{self, Plan};
use crate::store::records::Output;
use crate::store::stages::{self, Stage};
use crate::store::{StageId, Store};
use crate::{Error, Result};

/// Does the missing work of stages, for a run or on their own.
pub struct Engine<'a> {
    /// The project file.
    pub store: &'a Store,
    /// Progress, pace and Ctrl-C.
    pub controls: &'a Controls,
    /// The run that the stages belong to, if any.
    pub log: RefCell<Option<RunLog>>,
    /// The stages that made one thing, in the order of declaring.
    products: RefCell<Vec<Stage>>,
    /// The product that was computed last. The next stage usually reads it.
    fresh: RefCell<Option<(StageId, Arc<dyn Any + Send + Sync>)>>,
}

/// The product of a finished stage. It is read from the file only if someone asks for it.
pub struct Stored<'a, T> {
    /// The stage, for the plans of those that read it.
    pub stage: Stage,
    store: &'a Store,
    value: Mutex<Option<Arc<T>>>,
}

impl<T: Product> Stored<'_, T> {
    /// The product. Workers may call this: it is read once.
    pub fn get(&self) -> Result<Arc<T>> {
        let mut value = self.value.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(loaded) = &*value {
            return Ok(loaded.clone());
        }
        let loaded = models::load(&*self.store.read()?, self.stage.id)?;
        Ok(value.insert(Arc::new(loaded)).clone())
    }

    /// The same product, after `change` has added what is not stored with it.
    pub fn map(self, change: impl FnOnce(&T) -> T) -> Result<Self> {
        let value = Mutex::new(Some(Arc::new(change(&*self.get()?))));
        Ok(Self { value, ..self })
    }
}

impl<'a> Engine<'a> {
    /// An engine whose stages belong to no run yet.
    pub fn new(store: &'a Store, controls: &'a Controls) -> Self {
        let (log, products, fresh) = Default::default();
        Self { store, controls, log, products, fresh }
    }

    /// A stage that makes one thing: a grammar, an aligner, a parser.
    pub fn produce<T: Product>(
        &self,
        plan: Plan,
        compute: impl FnOnce(&Work<'_>) -> Result<T>,
    ) -> Result<Stored<'a, T>> {
        let mut stage = self.enter(&[plan], None)?.remove(0);
        if !stage.finished {
            let work = Work::new(self.store, self.controls, &stage, stage.kind.name());
            let product = compute(&work)?;
            stage = work.finish(|db| models::save(db, stage.id, &product))?;
            self.fresh.replace(Some((stage.id, Arc::new(product))));
        }
        self.products.borrow_mut().push(stage.clone());
        Ok(self.stored(stage))
    }

    /// The product of a stage that is known to be finished.
    pub fn stored<T: Product>(&self, stage: Stage) -> Stored<'a, T> {
        let fresh = self.fresh.borrow().clone().filter(|(id, _)| *id == stage.id);
        let value = Mutex::new(fresh.and_then(|(_, product)| product.downcast().ok()));
        Stored { stage, store: self.store, value }
    }

    /// The products of this kind that were declared so far, in order.
    pub fn products<T: Product>(&self, kind: Kind) -> Vec<Stored<'a, T>> {
        let all = self.products.borrow();
        let of_kind = all.iter().filter(|stage| stage.kind == kind);
        of_kind.map(|stage| self.stored(stage.clone())).collect()
    }

    /// The last of them, which an earlier step must have declared.
    pub fn product<T: Product>(&self, kind: Kind) -> Result<Stored<'a, T>> {
        let missing = || Error::Failed(format!("this run has not been through the stage `{kind}`"));
        self.products(kind).pop().ok_or_else(missing)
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
        let stages = self.work_through(plan, corpora, T::LAYER, CHUNK, compute)?;
        Ok(corpora.iter().zip(stages).map(|(layers, stage)| layers.with_result(stage)).collect())
    }

    /// The same for stages that read only the layers `read`, and give the corpora `layer` for this
    /// run.
    pub fn annotate<T: Output>(
        &self,
        plan: Plan,
        corpora: &mut [&mut Layers],
        read: &[Layer],
        layer: Layer,
        compute: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
    ) -> Result<()> {
        let narrow = narrowed(corpora.iter().map(|layers| &**layers), read);
        let stages = self.work_through(plan, &narrow, Some(layer), CHUNK, compute)?;
        corpora.iter_mut().zip(stages).for_each(|(layers, stage)| layers.set(layer, stage));
        Ok(())
    }

    /// Finishes a stage for each corpus and returns them. They give the run `layer`, if there is
    /// one. A worker gets `chunk` pairs at once.
    pub fn work_through<T: Output>(
        &self,
        plan: Plan,
        corpora: &[Layers],
        layer: Option<Layer>,
        chunk: usize,
        compute: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
    ) -> Result<Vec<Stage>> {
        let plans: Vec<Plan> = corpora.iter().map(|layers| plan.clone().over(layers)).collect();
        let all = self.enter(&plans, layer)?;
        let mut unfinished = Vec::from_iter(corpora.iter().cloned().zip(all.iter().cloned()));
        unfinished.retain(|(_, stage)| !stage.finished);
        unfinished.sort_by_key(|(layers, _)| layers.corpus.pairs.start);
        let (corpora, stages) = unfinished.into_iter().unzip();
        Pass { store: self.store, controls: self.controls, corpora, stages }
            .finish(chunk, compute)?;
        Ok(all.into_iter().map(|stage| Stage { finished: true, ..stage }).collect())
    }

    /// Lets the corpora keep their `layer` for later runs.
    pub fn keep(&self, corpora: &[&mut Layers], layer: Layer) -> Result<()> {
        self.store.write(|db| {
            for layers in corpora {
                let Some(stage) = layers.id(layer) else { continue };
                layers::bind(db, layers.corpus.id, layer, stage, Some(layers.corpus.max_length))?;
            }
            Ok(())
        })
    }

    /// Makes the layers of these corpora part of the run.
    pub fn adopt(&self, corpora: &[Layers]) -> Result<()> {
        let stages = corpora.iter().flat_map(Layers::iter);
        self.record(&Vec::from_iter(stages.map(|(layer, stage)| (stage.id, Some(layer)))))
    }

    /// Those of the corpora that the run has given `layer`, each with just that, in its latest form.
    pub fn with_latest<'b>(
        &self,
        layer: Layer,
        corpora: impl Iterator<Item = &'b Layers>,
    ) -> Result<Vec<Layers>> {
        let mut corpora = narrowed(corpora, &[]);
        let db = self.store.read()?;
        for id in self.log.borrow().iter().flat_map(|log| log.giving(layer)) {
            let stage = stages::get(&db, id)?;
            if let Some(own) = corpora.iter_mut().find(|it| Some(it.corpus.id) == stage.corpus) {
                own.set(layer, stage);
            }
        }
        corpora.retain(|layers| layers.has(layer));
        Ok(corpora)
    }

    /// The latest stage that `stage` reads, directly or not, and that passes `test`.
    pub fn ancestor(&self, stage: &Stage, test: impl Fn(&Stage) -> bool) -> Result<Option<Stage>> {
        Ok(stages::ancestors(&*self.store.read()?, &[stage.id])?.into_iter().rfind(test))
    }

    /// Makes stages part of the run, each as the one that gives it a layer, if any.
    pub fn record(&self, stages: &[(StageId, Option<Layer>)]) -> Result<()> {
        if let Some(log) = &mut *self.log.borrow_mut()
            && let Some(note) = log.record(self.store, stages)?
        {
            self.controls.note(&note);
        }
        Ok(())
    }

    /// Finds or records the stage of each plan, and makes it part of the run.
    fn enter(&self, plans: &[Plan], layer: Option<Layer>) -> Result<Vec<Stage>> {
        // Looking comes first, so that finished stages cost no transaction.
        let found = plans.iter().map(|plan| self.find(plan)).collect::<Result<Vec<_>>>()?;
        let stages: Vec<Stage> = if found.iter().all(Option::is_some) {
            found.into_iter().flatten().collect()
        } else {
            self.store.write(|db| {
                let each = found.into_iter().zip(plans);
                each.map(|(stage, plan)| stage.map_or_else(|| plan::insert(db, plan), Ok)).collect()
            })?
        };
        self.record(&Vec::from_iter(stages.iter().map(|stage| (stage.id, layer))))?;
        self.controls.check_interrupt()?;
        Ok(stages)
    }

    fn find(&self, plan: &Plan) -> Result<Option<Stage>> {
        if let Some(log) = &*self.log.borrow()
            && let Some(kept) = log.stand_in(plan)?
        {
            return Ok(Some(kept));
        }
        plan::find(&*self.store.read()?, plan)
    }
}
