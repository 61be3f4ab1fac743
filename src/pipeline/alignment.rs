//! Giving links to the corpora that have none.
//!
//! Each aligner is the last one, updated by the corpora that it has not seen. So a new corpus
//! gains from all the old ones, at the cost of its own pairs alone.

use std::collections::BTreeMap;

use super::context::Context;
use super::kept;
use crate::Result;
use crate::engine::selection::Selection;
use crate::job::Task;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers, narrowed};
use crate::store::models::{self, Product};
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use treegraft_align::{Aligner, AlignerTrainer, Bitext, Symmetrization};
use treegraft_models::glosses;
use treegraft_models::lexicon::{Lexicon, Match};
use treegraft_syntax::Pair;
use treegraft_syntax::hints::Place;
use treegraft_syntax::is_word;

/// How many links a gloss is worth.
const GLOSS_LINKS: f32 = 3.0;

impl Product for Aligner {
    fn verify(&self) -> Result<(), String> {
        self.check()
    }
}

/// Discards the links that no longer hold, and trains an aligner if some corpus then has none.
pub fn train_aligner(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, job, corpora, lexicon, lexicon_stage, hints, task, .. } = context;
    let has_glosses = lexicon.entries().iter().any(|entry| !entry.gloss.is_empty());
    let glossary = lexicon_stage.as_ref().filter(|_| has_glosses);
    let mut aligners = kept::models(engine, corpora, Layer::Links)?;
    let mut all_hold = !job.alignment.realign;
    for aligner in &aligners {
        all_hold &= kept::holds(&*engine.store.read()?, aligner, corpora, job.keep_grammar)?;
        let has_glossary =
            aligner.setting::<String>("lexicon").as_ref() == glossary.map(|stage| &stage.key);
        // `align` knows no lexicon and no hints, and so cannot ask for links without them.
        all_hold &= *task == Task::Align || (has_glossary && order_of(aligner) == hints.order);
    }
    kept::discard(corpora, Layer::Links, |links| {
        let wanted = job.alignment.symmetrize;
        let is_as_asked = wanted.is_none() || links.setting("symmetrize") == wanted;
        !(all_hold && links.is_current() && is_as_asked)
    });
    if corpora.iter().all(|layers| layers.has(Layer::Links)) {
        return Ok(());
    }

    let previous = aligners.pop().filter(|_| all_hold);
    let mut unseen: Vec<Layers> = corpora.iter().map(|it| it.only(&first_tree(it))).collect();
    if let Some(previous) = &previous {
        let seen = kept::seen_corpora(&*engine.store.read()?, previous)?;
        unseen.retain(|layers| !seen.contains(&layers.corpus.id));
    }
    if unseen.is_empty() {
        context.aligner = previous;
        return Ok(());
    }
    let mut plan = Plan::new(Kind::Aligner).after(&previous).reading(&unseen);
    let inherited = previous.as_ref().and_then(|aligner| aligner.setting::<String>("lexicon"));
    if let Some(key) = glossary.map(|stage| stage.key.clone()).or(inherited) {
        plan = plan.setting("lexicon", &key).after(glossary);
    }
    let order = previous.as_ref().map_or_else(|| hints.order.clone(), order_of);
    if !order.is_empty() {
        plan = plan.setting("order", &order);
    }
    let aligner = engine.produce(plan, |work| {
        let load = |stage: &Stage| models::load(&*engine.store.read()?, stage.id);
        let mut bitext = Bitext::new(previous.as_ref().map(load).transpose()?);
        bitext.follow_order(&order);
        for batch in Selection::all(engine.store, &unseen)?.batches(engine.controls.batch) {
            for pair in batch.read(|batch| batch.pairs())? {
                bitext.push(&pair);
                if !pair.target.glosses.is_empty() {
                    bitext.push(&glosses::with_stand_ins(&pair));
                }
            }
        }
        if has_glosses {
            suggest_glosses(&mut bitext, lexicon);
        }
        work.learn(&AlignerTrainer::new(bitext))
    })?;
    context.aligner = Some(aligner.stage);
    Ok(())
}

/// The hints on word order that an aligner follows.
fn order_of(aligner: &Stage) -> BTreeMap<String, Place> {
    aligner.setting("order").unwrap_or_default()
}

/// Tells the aligner which source words gloss the entries of each target word.
fn suggest_glosses(bitext: &mut Bitext, lexicon: &Lexicon) {
    let [_, targets] = bitext.words();
    for target in &targets {
        for Match { entry, probability, .. } in lexicon.matches(target) {
            for (source, share) in words_of_glosses(&entry.gloss) {
                bitext.suggest(source, target, GLOSS_LINKS * probability * share);
            }
        }
    }
}

/// The words of glosses such as `go.out; leave (a place)`, each with its share of its own gloss.
/// Longer words get more, since `to` and `be` are seldom what is meant.
fn words_of_glosses(glosses: &str) -> Vec<(&str, f32)> {
    let mut shares = Vec::new();
    for gloss in glosses.split([';', ',', '/']) {
        let outside_brackets = gloss.split(['(', ')']).step_by(2);
        let words = outside_brackets.flat_map(|part| part.split([' ', '.', '_', ':', '=']));
        let words: Vec<&str> = words.filter(|word| is_word(word)).collect();
        let letters: usize = words.iter().map(|word| word.len()).sum();
        shares.extend(words.into_iter().map(|word| (word, word.len() as f32 / letters as f32)));
    }
    shares
}

/// Links the pairs of the corpora that have no links.
pub fn align(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, job, corpora, .. } = context;
    if let Some(aligner) = context.aligner.take() {
        let aligner = engine.stored::<Aligner>(aligner);
        let symmetrization: Symmetrization = job.alignment.symmetrize.unwrap_or_default();
        let plan = Plan::new(Kind::Align).setting("symmetrize", &symmetrization);
        let mut due: Vec<_> = corpora.iter_mut().filter(|it| !it.has(Layer::Links)).collect();
        let plan = plan.after([&aligner.stage]);
        engine.annotate(plan, &mut due, &Layer::SOURCE_TREES, Layer::Links, |batch| {
            let aligner = aligner.get()?;
            let align = |pair: &Pair| match pair.target.glosses.is_empty() {
                true => aligner.align(pair, symmetrization),
                false => glosses::link(
                    pair,
                    &aligner.align(&glosses::with_stand_ins(pair), symmetrization),
                ),
            };
            Ok(Vec::from_iter(batch.pairs()?.iter().map(align)))
        })?;
        engine.keep(&due, Layer::Links)?;
    }
    engine.adopt(&narrowed(&*corpora, &[Layer::Links]))
}

/// The source trees by which the aligner follows the word order, if the corpus has any.
fn first_tree(layers: &Layers) -> Vec<Layer> {
    Layer::SOURCE_TREES.into_iter().find(|&layer| layers.has(layer)).into_iter().collect()
}
