//! The stage `sketch`: the target's word order and function words, for the tagger and for `arcs`.

use super::context::Context;
use super::glosses;
use crate::Result;
use crate::job::Method;
use crate::store::blob::Versioned;
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers, narrowed};
use crate::store::models::Product;
use crate::store::plan::Plan;
use treegraft_projection::grammar::Grammar;
use treegraft_syntax::hints::Hints;

/// Enough to see the rarer words linked.
pub const MAX_PAIRS: usize = 50_000;

impl Versioned for Grammar {
    const KIND: &'static str = "grammar sketch";
}

impl Product for Grammar {}

/// Learns it, if a later stage will read it.
pub fn learn(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, corpora, hints, lexicon, lexicon_stage, .. } = &*context;
    let has_given_tags = corpora.iter().any(|layers| layers.is_given(Layer::TargetTags));
    let is_read = context.method == Some(Method::Arcs) || !has_given_tags;
    let Some(read) = linked_to_tags(corpora).filter(|_| is_read) else { return Ok(()) };
    let plan = Plan::new(Kind::Sketch).setting("hints", &hints_read(hints)).reading(&read);
    let glossary = glosses::glossary(engine);
    let plan = plan.after(glossary.as_ref().map(|it| &it.stage)).after(lexicon_stage);
    let sketch = engine.produce(plan, |work| {
        let pairs = work.select(&read)?.spread(MAX_PAIRS).read(|batch| batch.pairs())?;
        Ok(match &glossary {
            Some(glossary) => Grammar::of_glossed(&pairs, hints, lexicon, &*glossary.get()?),
            None => Grammar::learn(&pairs, hints, lexicon),
        })
    });
    sketch.map(drop)
}

/// The corpora with their links, source tags and source trees, if all have the first two.
pub fn linked_to_tags(corpora: &[Layers]) -> Option<Vec<Layers>> {
    let common = |preferred| layers::common(corpora, preferred);
    let mut read = vec![common(&[Layer::Links])?, common(&Layer::SOURCE_TAGS)?];
    read.extend(common(&Layer::SOURCE_TREES));
    Some(narrowed(corpora, &read))
}

/// The part of the hints that bears on it, if any does.
pub fn hints_read(hints: &Hints) -> Option<Hints> {
    let read = Hints { order: hints.order.clone(), words: hints.words.clone(), ..Hints::default() };
    Some(read).filter(|read| *read != Hints::default())
}
