//! Giving links to the corpora that have none.
//!
//! Each aligner is the last one, updated by the corpora that it has not seen. So a new corpus
//! gains from all the old ones, at the cost of its own pairs alone.

use super::add::Addition;
use super::encoder::{self, Chosen};
use super::job::Job;
use super::{Project, SOURCE_TREES, narrowed};
use crate::engine::selection::{CHUNK, Selection};
use crate::engine::{Engine, Stored};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::models::{self, Product};
use crate::store::plan::Plan;
use crate::store::skips::{self, Usage};
use crate::store::stages;
use crate::{Error, Result};
use treegraft_align::{Aligner, AlignerTrainer, Bitext, Symmetrization};

/// How missing links are made.
#[derive(Clone, Debug, Default)]
pub struct AlignmentFlags {
    /// How to combine the two directions. Links that were combined another way are made again
    pub symmetrize: Option<Symmetrization>,
    /// Train the aligner afresh on all corpora, and replace every link that did not come from a file
    pub realign: bool,
}

impl Product for Aligner {
    fn verify(&self) -> Result<(), String> {
        self.check()
    }
}

impl Project {
    /// Adds the inputs, if there are any, and aligns the corpora that have no links.
    pub fn align(&self, addition: &Addition, job: &Job) -> Result<Usage> {
        addition.inputs.check()?;
        encoder::check(job, &self.controls)?;
        if addition.inputs.is_empty() {
            self.store.write(|db| self.name_languages(db, &addition.inputs))?;
            let encoding = addition.inputs.encoding.as_deref();
            let annotators = addition.annotators.load(encoding, &self.controls)?;
            self.inspect_others(None, &annotators, addition.inputs.strict)?;
            self.annotate(annotators, None, addition.limit)?;
        } else {
            self.add(addition)?;
        }
        let mut corpora = self.corpora(addition.limit)?;
        align_for_good(&self.engine(), &mut corpora, job)?;
        skips::usage(&*self.store.read()?, &corpora)
    }
}

/// Gives the corpora their links, with the job's encoder if it has one.
pub(super) fn align_for_good(engine: &Engine<'_>, corpora: &mut [Layers], job: &Job) -> Result<()> {
    align(engine, corpora, &job.alignment)?;
    if corpora.iter().all(|layers| layers.is_given(Layer::Links)) {
        return Ok(());
    }
    let Some(chosen) = Chosen::new(engine, corpora, &job.settings)? else { return Ok(()) };
    encoder::relink(engine, &chosen, corpora)?;
    for layers in corpora {
        if let Some(links) = layers.get(Layer::Links).filter(|links| links.kind == Kind::Relink) {
            engine.bind(layers, Layer::Links, links.clone())?;
        }
    }
    Ok(())
}

/// The aligner that made the links of a corpus, and how it combined the two directions.
pub(super) fn origin<'a>(
    engine: &Engine<'a>,
    layers: &Layers,
) -> Result<(Stored<'a, Aligner>, Symmetrization)> {
    let lost = || Error::Failed("the links' aligner is lost; --realign makes another".into());
    let links = layers.get(Layer::Links).ok_or_else(lost)?;
    let aligner = engine.ancestor(links, |input| input.kind == Kind::Aligner)?.ok_or_else(lost)?;
    Ok((engine.stored(aligner), links.setting("symmetrize").unwrap_or_default()))
}

/// Sees to it that every corpus has links.
pub(super) fn align(
    engine: &Engine<'_>,
    corpora: &mut [Layers],
    flags: &AlignmentFlags,
) -> Result<()> {
    let symmetrization = flags.symmetrize.unwrap_or_default();
    let plan = Plan::new(Kind::Align).setting("symmetrize", &symmetrization);
    let is_due = |layers: &Layers| match layers.get(Layer::Links) {
        None => true,
        Some(_) if layers.is_given(Layer::Links) => false,
        Some(stage) => {
            flags.realign || flags.symmetrize.is_some() && stage.settings != plan.settings()
        }
    };
    if !corpora.iter().any(is_due) {
        return Ok(());
    }
    let aligner = aligner(engine, corpora, flags.realign)?;
    if !engine.until.allows(Kind::Align) {
        return Ok(());
    }
    for layers in corpora.iter_mut().filter(|layers| is_due(layers)) {
        let plan = plan.clone().after([&aligner.stage]);
        let read =
            with_trees(engine, std::slice::from_ref(layers), |bare| plan.clone().over(&bare[0]))?;
        let stage = engine.work_through(plan, &read[0], Some(Layer::Links), CHUNK, |batch| {
            let aligner = aligner.get()?;
            Ok(batch.pairs()?.iter().map(|pair| aligner.align(pair, symmetrization)).collect())
        })?;
        engine.bind(layers, Layer::Links, stage)?;
    }
    Ok(())
}

/// Whether the stages `seen` hold this corpus, but split otherwise than it is now.
fn has_other_words(layers: &Layers, seen: &[stages::Stage]) -> bool {
    let mut own = seen.iter().filter(|stage| stage.corpus == Some(layers.corpus.id)).peekable();
    own.peek().is_some()
        && own.find(|stage| stage.kind == Kind::Split).map(|stage| stage.id)
            != layers.id(Layer::Split)
}

/// An aligner that has seen all these corpora.
fn aligner<'a>(
    engine: &Engine<'a>,
    corpora: &[Layers],
    afresh: bool,
) -> Result<Stored<'a, Aligner>> {
    let mut unseen = corpora.to_vec();
    let mut previous = stages::latest(&*engine.store.read()?, Kind::Aligner)?.filter(|_| !afresh);
    if let Some(stage) = &previous {
        let seen = stages::ancestors(&*engine.store.read()?, stage.id)?;
        previous.take_if(|_| unseen.iter().any(|layers| has_other_words(layers, &seen)));
    }
    if let Some(previous) = &previous {
        let seen = stages::ancestors(&*engine.store.read()?, previous.id)?;
        unseen.retain(|layers| seen.iter().all(|stage| stage.corpus != Some(layers.corpus.id)));
        if unseen.is_empty() {
            return Ok(engine.stored(previous.clone()));
        }
    }
    let plan = |corpora: &[Layers]| Plan::new(Kind::Aligner).after(&previous).reading(corpora);
    let unseen = with_trees(engine, &unseen, plan)?;
    engine.produce(plan(&unseen), |work| {
        let load = |stage: &stages::Stage| models::load(&*engine.store.read()?, stage.id);
        let mut bitext = Bitext::new(previous.as_ref().map(load).transpose()?);
        for batch in Selection::all(engine.store, &unseen)?.batches(engine.controls.batch) {
            batch.read(|batch| batch.pairs())?.iter().for_each(|pair| bitext.push(pair));
        }
        work.learn(&AlignerTrainer::new(bitext))
    })
}

/// The words of these corpora with their source trees, by which the aligner follows the word order.
/// A stage that was begun on bare words, as `plan` declares it, goes on with those.
fn with_trees(
    engine: &Engine<'_>,
    corpora: &[Layers],
    plan: impl Fn(&[Layers]) -> Plan,
) -> Result<Vec<Layers>> {
    let bare = narrowed(corpora, &[]);
    if engine.is_interrupted(&plan(&bare))? {
        return Ok(bare);
    }
    let first_tree = |layers: &Layers| {
        layers.only(SOURCE_TREES.into_iter().find(|&layer| layers.has(layer)).as_slice())
    };
    Ok(corpora.iter().map(first_tree).collect())
}
