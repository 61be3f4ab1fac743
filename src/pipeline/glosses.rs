//! The stages that read glosses: `glossary` learns what they stand for, and `gloss-tag` and
//! `gloss-retag` tag the glossed corpora by them, before and after the gold trees are read.

use std::collections::HashMap;

use super::context::Context;
use crate::Result;
use crate::engine::selection::{Batch, Selection};
use crate::engine::{Engine, Stored};
use crate::store::annotations::Tags;
use crate::store::blob::Versioned;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers, narrowed};
use crate::store::models::Product;
use crate::store::plan::Plan;
use crate::store::{glosses, sentences};
use treegraft_formats::parts_of_speech::upos_named;
use treegraft_models::glosses::{Glossary, TaughtTags};
use treegraft_models::tagger::Lattices;
use treegraft_syntax::hints::Hints;
use treegraft_syntax::ud::is_upos;
use treegraft_syntax::{Pair, Sentence};

/// The glossary is counted over this many pairs at most.
const MAX_PAIRS: usize = 50_000;
/// The most labels that a note names.
const NAMED: usize = 12;

impl Versioned for Glossary {
    const KIND: &'static str = "glossary";
}

impl Product for Glossary {}

fn is_glossed(layers: &Layers) -> bool {
    layers.has(Layer::Glosses)
}

/// The glossed ones among the `corpora`, with only the layers `read`.
fn glossed(corpora: &[Layers], read: &[Layer]) -> Vec<Layers> {
    narrowed(corpora.iter().filter(|layers| is_glossed(layers)), read)
}

/// The run's glossary, if it has one.
pub fn glossary<'a>(engine: &Engine<'a>) -> Option<Stored<'a, Glossary>> {
    engine.products(Kind::Glossary).pop()
}

/// Learns the glossary. It needs a source with UD's trees and tags.
pub fn learn(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, corpora, hints, .. } = &*context;
    let read = [Layer::SourceArcs, Layer::Links];
    let glossed = glossed(corpora, &read);
    if !corpora.iter().all(|layers| read.iter().all(|&layer| layers.has(layer))) {
        return Ok(());
    }
    let Hints { words, labels, categories, .. } = hints.clone();
    let hints = Hints { words, labels, categories, ..Hints::default() };
    let plan = Plan::new(Kind::Glossary).setting("hints", &hints).reading(&glossed);
    let glossary = engine.produce(plan, |work| {
        let pairs = work.select(&glossed)?.spread(MAX_PAIRS).read(|batch| {
            let categories = targets(batch)?.into_iter().map(|(_, categories)| categories);
            Ok(batch.pairs()?.into_iter().zip(categories).collect())
        })?;
        let glossary = Glossary::learn(&pairs, &hints, upos_named);
        note_unknown(engine, &glossary.unknown());
        Ok(glossary)
    });
    glossary.map(drop)
}

fn note_unknown(engine: &Engine<'_>, unknown: &[&str]) {
    if !unknown.is_empty() {
        engine.controls.note(&format!(
            "labels and parts of speech that are not understood: {}, such as {}; `treegraft export \
             hints` lists them, for you to say what they mean",
            unknown.len(),
            unknown[..unknown.len().min(NAMED)].join(", ")
        ));
    }
}

/// Each target, with its parts of speech as its file names them.
fn targets(batch: &Batch<'_>) -> Result<Vec<(Sentence, Vec<String>)>> {
    let with_categories = |(sentence, &id): (Sentence, &usize)| {
        let tiers = glosses::of_pair(batch.db, batch.layers, id, sentence.len())?;
        Ok((sentence, tiers.categories))
    };
    batch.targets()?.into_iter().zip(batch.ids).map(with_categories).collect()
}

/// The parts of speech of the glossed sentences, by their words.
fn categories(context: &Context<'_>) -> Result<HashMap<Vec<String>, Vec<String>>> {
    let glossed = glossed(&context.corpora, &[]);
    let all = Selection::all(context.engine.store, &glossed)?.read(targets)?;
    Ok(all.into_iter().map(|(sentence, categories)| (sentence.words, categories)).collect())
}

/// Puts the tags of the glosses in place of those that the links of `pairs` allow, so that the
/// tagger of plain text learns them.
pub fn settle_tags(
    context: &Context<'_>,
    pairs: &[Pair],
    lattices: &mut Lattices<'_>,
) -> Result<()> {
    let Some(glossary) = glossary(&context.engine) else { return Ok(()) };
    let (glossary, categories) = (glossary.get()?, categories(context)?);
    let by_words: HashMap<_, _> =
        pairs.iter().map(|it| (&it.target.words[..], &it.target)).collect();
    let Lattices { tags, sentences } = lattices;
    for lattice in sentences {
        let Some(sentence) = by_words.get(lattice.words) else { continue };
        let Some(categories) = categories.get(lattice.words) else { continue };
        let roles = glossary.roles(sentence, categories);
        for (allowed, role) in lattice.allowed.iter_mut().zip(roles) {
            let Some(role) = role else { continue };
            let number = tags.iter().position(|tag| *tag == role.tag).unwrap_or_else(|| {
                tags.push(role.tag);
                tags.len() - 1
            });
            *allowed = vec![(number, 1.0)];
        }
    }
    Ok(())
}

/// Tags the glossed corpora by the glossary.
pub fn tag(context: &mut Context<'_>) -> Result<()> {
    let Some(stored) = glossary(&context.engine) else { return Ok(()) };
    let glossary = stored.get()?;
    apply(context, Plan::new(Kind::GlossTag).after([&stored.stage]), &TaughtTags::new(&glossary))
}

/// Gives each gold tree that has none the glosses of the sentence with the same words.
pub fn gloss_gold(context: &mut Context<'_>) -> Result<()> {
    let glossed = glossed(&context.corpora, &[]);
    if glossed.is_empty() || context.gold.trees.is_empty() {
        return Ok(());
    }
    let mut places = HashMap::<Vec<String>, Vec<usize>>::new();
    for (place, tree) in context.gold.trees.iter().enumerate() {
        places.entry(tree.sentence.forms()).or_default().push(place);
    }
    let twins = Selection::all(context.engine.store, &glossed)?.read(|batch| {
        let found = batch.targets()?.into_iter().zip(batch.ids);
        let found = found.filter(|(sentence, _)| places.contains_key(&sentence.words));
        found.map(|(_, &id)| sentences::given_target(batch.db, batch.layers, id)).collect()
    })?;
    for twin in twins {
        for &place in places.get(&twin.forms()).into_iter().flatten() {
            context.gold.trees[place].sentence.gloss_as(&twin);
        }
    }
    context.treebank = context.gold.treebank();
    Ok(())
}

/// Tags the glossed corpora as the gold trees tag their glosses, and each gold tree as the others do.
pub fn retag(context: &mut Context<'_>) -> Result<()> {
    let Some(stored) = glossary(&context.engine) else { return Ok(()) };
    let tagged = context.gold.tagged();
    // Another set of tags is left to the tagger that has learnt it.
    if !tagged.iter().flat_map(|(_, tags)| tags.iter().flatten()).all(|tag| is_upos(tag)) {
        return Ok(());
    }
    let (glossary, categories) = (stored.get()?, categories(context)?);
    let categories_of = |it: &Sentence| categories.get(&it.words).map_or(&[][..], Vec::as_slice);
    let gold = Vec::from_iter(context.gold.treebank().sentences().cloned());
    let mut taught = TaughtTags::new(&glossary);
    for (number, (sentence, (_, tags))) in gold.iter().zip(&tagged).enumerate() {
        taught.add(number, sentence, categories_of(sentence), tags);
    }
    let mut retagged = Vec::new();
    for (number, sentence) in context.treebank.sentences().enumerate() {
        retagged.push(match sentence.glosses.is_empty() {
            true => sentence.tags.clone(),
            false => taught.tag(sentence, categories_of(sentence), Some(number)),
        });
    }
    context.treebank.set_tags(&retagged);
    let plan = Plan::new(Kind::GlossRetag).content("treebank", &(&gold, &tagged));
    apply(context, plan.after([&stored.stage]), &taught)
}

fn apply(context: &mut Context<'_>, plan: Plan, tagger: &TaughtTags<'_>) -> Result<()> {
    let Context { engine, corpora, .. } = context;
    let due = corpora.iter_mut().filter(|it| is_glossed(it) && !it.is_given(Layer::TargetTags));
    let tags = Layer::TargetTags;
    engine.annotate(plan, &mut Vec::from_iter(due), &[tags], tags, |batch| {
        let tag =
            |(sentence, categories): (_, Vec<_>)| Tags(tagger.tag(&sentence, &categories, None));
        Ok(targets(batch)?.into_iter().map(tag).collect())
    })
}
