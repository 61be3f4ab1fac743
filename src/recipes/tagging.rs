//! Giving the target tags, and the final model a tagger.

use serde::{Deserialize, Serialize};

use super::{SOURCE_TREES, common_layer, narrowed};
use crate::Result;
use crate::engine::selection::Batch;
use crate::engine::{Engine, Stored};
use crate::store::annotations::Tags;
use crate::store::blob::Versioned;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::models::Product;
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use treegraft_models::tagger::{Lattices, Tagger, TaggerTrainer};
use treegraft_projection::grammar::Grammar;
use treegraft_projection::tags::project_tags;
use treegraft_syntax::Side;
use treegraft_syntax::hints::Hints;

/// The layers that give the source tags, the most universal first.
pub const TAGGED_SOURCES: [Layer; 3] = [Layer::SourceArcs, Layer::SourceTags, Layer::SourceTrees];
/// Tags that are given are learnt from this many sentences at most.
const MAX_TAGGED: usize = 20_000;
/// Projection needs more, to see the rarer words linked.
const MAX_PROJECTED: usize = 50_000;
/// A corpus keeps its tags from run to run, so no run's seed may decide them.
const SEED: u64 = 0;

/// A tagger, and what kind of tags it learnt.
#[derive(Serialize, Deserialize)]
pub struct Tagging {
    pub tagger: Tagger,
    /// Its tags are the source's, so a target treebank's own mean nothing to the parser.
    pub is_projected: bool,
}

impl Tagging {
    /// The tags of a batch's targets.
    pub fn tag(&self, batch: &Batch<'_>) -> Result<Vec<Tags>> {
        Ok(batch.targets()?.iter().map(|sentence| Tags(self.tagger.tag(&sentence.words))).collect())
    }
}

impl Versioned for Tagging {
    const KIND: &'static str = "tagger";
}

impl Product for Tagging {
    fn verify(&self) -> Result<(), String> {
        self.tagger.check()
    }
}

/// Tags every corpus that has no tags, and returns the tagger for new target text.
///
/// Tags that some corpus came with are learnt, and failing those the source's are projected.
/// A corpus that has tags keeps them, unless they were projected under other `hints`, or are to be
/// projected `afresh`. There is no tagger if neither side has tags.
pub fn tag_targets<'a>(
    engine: &Engine<'a>,
    corpora: &mut [Layers],
    hints: &Hints,
    afresh: bool,
) -> Result<Option<Stored<'a, Tagging>>> {
    let given: Vec<Layers> =
        corpora.iter().filter(|layers| layers.is_given(Layer::TargetTags)).cloned().collect();
    let last = last_tagger(engine, corpora)?;
    let is_stale = given.is_empty()
        && last.as_ref().is_some_and(|last| is_stale(engine, &last.stage, hints, afresh));
    let is_due = |layers: &Layers| is_stale || !layers.has(Layer::TargetTags);
    let is_complete = !corpora.iter().any(is_due);
    let tagger = match last {
        Some(last) if is_complete || last.stage.kind == Kind::ImportTagger => last,
        _ if !given.is_empty() => {
            learn_given(engine, &narrowed(&given, &[Layer::TargetTags]), Side::Target)?
        }
        _ => match common_layer(corpora, &TAGGED_SOURCES)
            .zip(common_layer(corpora, &[Layer::Links]))
        {
            Some((source, links)) => learn_projected(engine, corpora, [source, links], hints)?,
            None => return Ok(None),
        },
    };
    if !engine.until.allows(Kind::Tag) {
        return Ok(Some(tagger));
    }
    for layers in corpora.iter_mut().filter(|layers| is_due(layers)) {
        tag(engine, &tagger, layers)?;
    }
    if let Some(given) = given.first() {
        note_mixed_tags(engine, given, corpora)?;
    }
    Ok(Some(tagger))
}

/// Projected tags are the source's, which a corpus with `given` tags is unlikely to share.
fn note_mixed_tags(engine: &Engine<'_>, given: &Layers, corpora: &[Layers]) -> Result<()> {
    for layers in corpora {
        if let Some(tagging) = last_tagger(engine, std::slice::from_ref(layers))?
            && tagging.get()?.is_projected
        {
            engine.controls.note(&format!(
                "`{}` came with tags, but those of `{}` were projected and may be of another set; \
                 `treegraft train tagger` and `run --tagger MODEL` replace them",
                given.corpus.name, layers.corpus.name
            ));
        }
    }
    Ok(())
}

/// Tags the target side of one corpus.
pub fn tag(engine: &Engine<'_>, tagging: &Stored<'_, Tagging>, layers: &mut Layers) -> Result<()> {
    let plan = Plan::new(Kind::Tag).after([&tagging.stage]);
    engine.annotate(plan, layers, Layer::TargetTags, |batch| tagging.get()?.tag(batch))
}

/// Trains a tagger on the tags that one side came with.
pub fn learn_given<'a>(
    engine: &Engine<'a>,
    corpora: &[Layers],
    side: Side,
) -> Result<Stored<'a, Tagging>> {
    engine.produce(Plan::new(Kind::Tagger).setting("side", &side).reading(corpora), |work| {
        let sentences = work.select(corpora)?.spread(MAX_TAGGED).read(|batch| match side {
            Side::Source => Ok(batch.pairs()?.into_iter().map(|pair| pair.source).collect()),
            Side::Target => batch.targets(),
        })?;
        let trainer = TaggerTrainer::new(Lattices::of_tagged(&sentences), SEED);
        Ok(Tagging { tagger: work.learn(&trainer)?, is_projected: false })
    })
}

/// The plan of a projected tagger, as far as the first release had one.
fn first_projection() -> Plan {
    Plan::new(Kind::Tagger).setting("projected", &true)
}

/// Whether the tags of `tagger` are to be projected again.
fn is_stale(engine: &Engine<'_>, tagger: &Stage, hints: &Hints, afresh: bool) -> bool {
    if tagger.settings == first_projection().settings() {
        let is_kept = !afresh && hints.order.is_empty() && hints.words.is_empty();
        if is_kept {
            engine
                .controls
                .note("an earlier release projected these tags; --realign makes better ones");
        }
        return !is_kept;
    }
    let is_projected = tagger.setting("projected") == Some(true);
    is_projected
        && (afresh || tagger.settings != with_grammar(first_projection(), hints).settings())
}

/// Adds to a `plan` that it learns the grammar, and the `hints` that this reads.
pub fn with_grammar(plan: Plan, hints: &Hints) -> Plan {
    let read = Hints { order: hints.order.clone(), words: hints.words.clone(), ..Hints::default() };
    plan.setting("grammar", &Some(read).filter(|read| *read != Hints::default()))
}

/// Trains a tagger on what the `layers` of source tags and links show.
fn learn_projected<'a>(
    engine: &Engine<'a>,
    corpora: &[Layers],
    layers: [Layer; 2],
    hints: &Hints,
) -> Result<Stored<'a, Tagging>> {
    let begun = first_projection().reading(&narrowed(corpora, &layers));
    let mut read = layers.to_vec();
    read.extend(common_layer(corpora, &SOURCE_TREES));
    let corpora = &narrowed(corpora, &read);
    let plan = match engine.is_interrupted(&begun)? && *hints == Hints::default() {
        true => begun,
        false => with_grammar(first_projection(), hints).reading(corpora),
    };
    engine.produce(plan, |work| {
        let pairs = work.select(corpora)?.spread(MAX_PROJECTED).read(|batch| batch.pairs())?;
        let grammar = Grammar::learn(&pairs, hints);
        let trainer = TaggerTrainer::new(project_tags(&pairs, &grammar), SEED);
        Ok(Tagging { tagger: work.learn(&trainer)?, is_projected: true })
    })
}

/// The tagger that tagged the last corpus that needed one.
pub fn last_tagger<'a>(
    engine: &Engine<'a>,
    corpora: &[Layers],
) -> Result<Option<Stored<'a, Tagging>>> {
    let mut tagged = corpora.iter().filter_map(|layers| layers.get(Layer::TargetTags));
    let Some(stage) = tagged.rfind(|stage| stage.kind == Kind::Tag) else { return Ok(None) };
    let tagger = engine.ancestor(stage, |input| input.finished && input.kind.makes_tagger())?;
    Ok(tagger.map(|stage| engine.stored(stage)))
}
