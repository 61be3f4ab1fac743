//! Teaching the tagger the tags of a run's gold trees, and tagging the corpora with it again.
//!
//! These tags are the run's own. The corpora keep those that they had, so the stages that read only
//! them are not redone when a correction comes.

use serde::{Deserialize, Serialize};

use super::lessons::Lessons;
use super::tagging::Tagging;
use super::treebank::Treebank;
use crate::Result;
use crate::engine::selection::{CHUNK, Selection};
use crate::engine::until::Step;
use crate::engine::{Engine, Stored};
use crate::store::blob::Versioned;
use crate::store::digest::{hash, hexadecimal};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::models::Product;
use crate::store::plan::Plan;
use treegraft_models::tagger::adapt::{self, ProfiledCorpus};
use treegraft_syntax::eval::share_tag_set;

const SEED: u64 = 0;
/// How many pairs show what the words are like.
const MAX_PAIRS: usize = 20_000;

/// The tagger, the corpora and the gold trees, all with one set of tags.
pub struct Retagged<'a> {
    pub tagger: Option<Stored<'a, Tagging>>,
    pub corpora: Vec<Layers>,
    /// Tagged as the corpora are: where those have a tagger's errors, so has this.
    pub treebank: Treebank,
}

/// The tags of each gold tree, from a tagger that has not seen it.
#[derive(Serialize, Deserialize)]
struct Jackknifed {
    tags: Vec<Vec<String>>,
}

impl Versioned for Jackknifed {
    const KIND: &'static str = "jackknifed tags";
}

impl Product for Jackknifed {}

/// Goes on from the tagger `base`, or starts `afresh` in place of a projected one.
pub fn retag<'a>(
    engine: &Engine<'a>,
    base: Option<&Stored<'a, Tagging>>,
    mut corpora: Vec<Layers>,
    lessons: &Lessons,
    afresh: bool,
) -> Step<Retagged<'a>> {
    let mut treebank = lessons.treebank();
    let tagger = base.map(|base| engine.stored(base.stage.clone()));
    let Some(base) = base.filter(|_| !treebank.is_empty()) else {
        return Ok(Retagged { tagger, corpora, treebank });
    };
    let (old, sentences) = (base.get()?, lessons.tagged());
    let tags = || sentences.iter().flat_map(|(_, tags)| tags.iter().flatten());
    let is_given = |layers: &Layers| layers.is_given(Layer::TargetTags);
    // Tags from a file are never replaced, so then the trees must take those.
    let is_foreign = corpora.iter().any(is_given) && !share_tag_set(tags(), old.tagger.tags());
    if is_foreign || tags().next().is_none() {
        treebank.retag(&old.tagger);
        return Ok(Retagged { tagger, corpora, treebank });
    }

    let start = (!(afresh && old.is_projected)).then_some(&old.tagger);
    // Only a projected tagger has more to learn from the corpus.
    let read = if start.is_some() && old.is_projected { &corpora[..] } else { &[] };
    let plan = |kind| {
        let plan = Plan::new(kind).setting("treebank", &hexadecimal(hash(&sentences)));
        plan.after(start.map(|_| &base.stage)).reading(read)
    };
    let profiled = || {
        let pairs = Selection::all(engine.store, read)?.spread(MAX_PAIRS);
        pairs.read(|batch| batch.pairs()).map(ProfiledCorpus::new)
    };
    // Both stages read it, unless one is done already.
    let mut corpus = None;
    engine.until.check(Kind::Retagger)?;
    let tagging = engine.produce(plan(Kind::Retagger), |work| {
        let trainer = adapt::trainer(start, corpus.insert(profiled()?), &sentences, SEED);
        // A parser that learnt from a tagger's tags is given them on new text too.
        Ok(Tagging { tagger: work.learn(&trainer)?, is_projected: old.is_projected })
    })?;

    if corpora.iter().all(is_given) {
        if !treebank.sentences().all(|sentence| sentence.is_tagged()) {
            treebank.retag(&tagging.get()?.tagger);
        }
    } else {
        engine.until.check(Kind::Jackknife)?;
        let jackknifed = engine.produce(plan(Kind::Jackknife), |_| {
            let corpus = corpus.map_or_else(profiled, Ok)?;
            Ok(Jackknifed { tags: adapt::jackknife(start, &corpus, &sentences, SEED) })
        })?;
        treebank.set_tags(&jackknifed.get()?.tags);
        engine.until.check(Kind::Retag)?;
        for layers in corpora.iter_mut().filter(|layers| !is_given(layers)) {
            tag(engine, &tagging, layers)?;
        }
    }
    Ok(Retagged { tagger: Some(tagging), corpora, treebank })
}

fn tag(engine: &Engine<'_>, tagging: &Stored<'_, Tagging>, layers: &mut Layers) -> Result<()> {
    let plan = Plan::new(Kind::Retag).after([&tagging.stage]);
    let layer = Layer::TargetTags;
    let stage = engine.work_through(plan, &layers.only(&[]), Some(layer), CHUNK, |batch| {
        tagging.get()?.tag(batch)
    })?;
    layers.set(layer, stage);
    Ok(())
}
