//! Teaching the tagger the tags of a run's gold trees, and tagging the corpora with it again.
//!
//! These tags are the run's own. The corpora keep those that they had, so the stages that read only
//! them are not redone when a correction comes.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::{own_text, tagging};
use crate::Result;
use crate::engine::selection::Selection;
use crate::job::Method;
use crate::store::blob::Versioned;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers, narrowed};
use crate::store::models::Product;
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use crate::store::taggers::Tagging;
use treegraft_models::tagger::Tagger;
use treegraft_models::tagger::adapt::{self, PartlyTagged, ProfiledCorpus};
use treegraft_syntax::eval::share_tag_set;

const SEED: u64 = 0;
/// How many pairs show what the words are like.
const MAX_PAIRS: usize = 20_000;

/// The tags of each gold tree, from a tagger that has not seen it.
#[derive(Serialize, Deserialize)]
struct Jackknifed {
    tags: Vec<Vec<String>>,
}

impl Versioned for Jackknifed {
    const KIND: &'static str = "jackknifed tags";
}

impl Product for Jackknifed {}

/// Trains the tagger on the gold trees' tags. If it cannot use them, the trees take its tags.
pub fn train_tagger(context: &mut Context<'_>) -> Result<()> {
    let teaching = Teaching::new(context)?;
    let tags = || teaching.sentences.iter().flat_map(|(_, tags)| tags.iter().flatten());
    let can_use_them = match &teaching.first {
        // Tags from a file are never replaced.
        Some(first) if context.corpora.iter().any(has_given_tags) => {
            share_tag_set(tags(), first.tagger.tags())
        }
        Some(_) => true,
        None => context.corpora.is_empty(),
    };
    if !can_use_them || tags().next().is_none() {
        teaching.first.iter().for_each(|first| context.treebank.retag(&first.tagger));
        return Ok(());
    }
    let mut profiled = None;
    let taught = context.engine.produce(teaching.plan(Kind::Retagger), |work| {
        let corpus = profiled.insert(teaching.profiled(context)?);
        let trainer = adapt::trainer(teaching.start(), corpus, &teaching.sentences, SEED);
        // A parser that learnt from a tagger's tags is given them on new text too.
        let is_projected = teaching.first.as_ref().is_some_and(|first| first.is_projected);
        Ok(Tagging { tagger: work.learn(&trainer)?, is_projected })
    })?;
    (context.tagger, context.profiled) = (Some(taught.stage), profiled);
    Ok(())
}

/// Gives the gold trees the errors that the tagger will make in the corpora.
pub fn jackknife(context: &mut Context<'_>) -> Result<()> {
    let Some(taught) = context.engine.products::<Tagging>(Kind::Retagger).pop() else {
        return Ok(());
    };
    let profiled = context.profiled.take();
    if !context.corpora.is_empty() && context.corpora.iter().all(has_given_tags) {
        if !context.treebank.sentences().all(|sentence| sentence.is_tagged()) {
            context.treebank.retag(&taught.get()?.tagger);
        }
        return Ok(());
    }
    let teaching = Teaching::new(context)?;
    let jackknifed = context.engine.produce(teaching.plan(Kind::Jackknife), |_| {
        let corpus = profiled.map_or_else(|| teaching.profiled(context), Ok)?;
        let tags = adapt::jackknife(teaching.start(), &corpus, &teaching.sentences, SEED);
        Ok(Jackknifed { tags })
    })?;
    context.treebank.set_tags(&jackknifed.get()?.tags);
    Ok(())
}

/// Tags the corpora with the taught tagger.
pub fn retag(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, corpora, texts, .. } = context;
    let Some(taught) = engine.products(Kind::Retagger).pop() else { return Ok(()) };
    let due = corpora.iter_mut().chain(texts).filter(|layers| !has_given_tags(layers));
    tagging::apply(engine, Kind::Retag, &taught, &mut Vec::from_iter(due))
}

fn has_given_tags(layers: &Layers) -> bool {
    layers.is_given(Layer::TargetTags)
}

/// What the taught tagger learns from.
struct Teaching {
    sentences: Vec<PartlyTagged>,
    /// The tagger that has seen no gold tree.
    first: Option<Arc<Tagging>>,
    /// Its stage, if the taught tagger goes on from it.
    start: Option<Stage>,
    /// Only a projected tagger has more to learn from the corpora.
    corpora: Vec<Layers>,
    texts: Vec<Layers>,
}

impl Teaching {
    fn new(context: &Context<'_>) -> Result<Self> {
        let load = |stage| context.engine.stored::<Tagging>(stage).get();
        let first = context.first_tagger.clone().map(load).transpose()?;
        let is_projected = first.as_ref().is_some_and(|first| first.is_projected);
        // As in Li et al. (2014), `soft` takes its tags from the treebank alone.
        let starts_afresh = is_projected && context.method == Some(Method::Soft);
        let start = if starts_afresh { None } else { context.first_tagger.clone() };
        let (mut corpora, mut texts) = (Vec::new(), Vec::new());
        if is_projected && !starts_afresh {
            let read = [&Layer::SOURCE_TAGS[..], &[Layer::TargetTags, Layer::Links]].concat();
            corpora = narrowed(&context.corpora, &read);
            texts = narrowed(&context.texts, &[Layer::TargetTags]);
        }
        Ok(Self { sentences: context.gold.tagged(), first, start, corpora, texts })
    }

    fn plan(&self, kind: Kind) -> Plan {
        let plan = Plan::new(kind).content("treebank", &self.sentences);
        plan.after(&self.start).reading(&self.corpora).reading(&self.texts)
    }

    fn start(&self) -> Option<&Tagger> {
        self.start.as_ref().and(self.first.as_deref()).map(|first| &first.tagger)
    }

    fn profiled(&self, context: &Context<'_>) -> Result<ProfiledCorpus> {
        let store = context.engine.store;
        let mut pairs =
            Selection::all(store, &self.corpora)?.spread(MAX_PAIRS).read(|batch| batch.pairs())?;
        pairs.extend(own_text::training_sample(store, &self.texts, |batch| batch.pairs())?);
        Ok(ProfiledCorpus::new(pairs))
    }
}
