//! Giving the target tags, and the final model a tagger.
//!
//! Tags that some corpus came with are learnt, and failing those the source's are projected. A
//! corpus keeps its tags while their tagger holds. There is no tagger if neither side has tags.

use super::context::Context;
use super::{glosses, kept, sketch};
use crate::Result;
use crate::engine::{Engine, Stored};
use crate::store::annotations::Tags;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers, narrowed};
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use crate::store::taggers::Tagging;
use treegraft_models::tagger::{Lattices, TaggerTrainer};
use treegraft_projection::grammar::Grammar;
use treegraft_projection::tags::{listed_tags, project_tags};
use treegraft_syntax::{Side, Spelling};

/// Tags that are given are learnt from this many sentences at most.
const MAX_TAGGED: usize = 20_000;
/// A corpus keeps its tags from run to run, so no run's seed may decide them.
const SEED: u64 = 0;

/// Discards the tags that no longer hold, and finds or trains the tagger for text that has none.
pub fn train_tagger(context: &mut Context<'_>) -> Result<()> {
    let mut taggers = kept::models(&context.engine, &context.corpora, Layer::TargetTags)?;
    let is_imported = taggers.last().is_some_and(|last| last.kind == Kind::ImportTagger);
    let mut all_hold = true;
    for tagger in taggers.iter().filter(|tagger| tagger.kind == Kind::Tagger) {
        all_hold &= holds(context, tagger)?;
    }
    let Context { engine, corpora, .. } = context;
    kept::discard(corpora, Layer::TargetTags, |tags| !all_hold || !tags.is_current());

    let given = corpora.iter().filter(|layers| layers.is_given(Layer::TargetTags));
    let given = narrowed(given, &[Layer::TargetTags]);
    let is_tagged = corpora.iter().all(|layers| layers.has(Layer::TargetTags));
    context.first_tagger = match taggers.pop() {
        Some(last) if is_tagged || is_imported => Some(last),
        _ if !given.is_empty() => Some(learn_given(engine, &given, Side::Target)?),
        _ => learn_projected(context)?,
    };
    context.tagger = context.first_tagger.clone();
    Ok(())
}

/// Without translations, the dictionary and the text give the tagger that gold trees go on from.
pub fn train_tagger_on_lexicon(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, texts, lexicon, lexicon_stage, .. } = &*context;
    if lexicon.entries().iter().all(|entry| entry.upos.is_empty()) {
        return Ok(());
    }
    let texts = narrowed(texts, &[]);
    let plan = Plan::new(Kind::Tagger).after(lexicon_stage).reading(&texts);
    let tagger = engine.produce(plan, |work| {
        let sentences = work.select(&texts)?.spread(MAX_TAGGED).read(|batch| batch.targets())?;
        let trainer = TaggerTrainer::new(listed_tags(&sentences, lexicon), SEED);
        Ok(Tagging { tagger: work.learn(&trainer.consulting(lexicon))?, is_projected: false })
    })?;
    context.first_tagger = Some(tagger.stage);
    context.tagger = context.first_tagger.clone();
    Ok(())
}

/// Tags every corpus that has no tags. From here on, the corpora have only what the method reads.
pub fn tag(context: &mut Context<'_>) -> Result<()> {
    let mut read = vec![Layer::TargetTags];
    read.extend(context.source());
    read.extend(context.method.filter(|method| method.reads_links()).map(|_| Layer::Links));
    let Context { engine, corpora, texts, .. } = context;
    if let Some(tagger) = &context.first_tagger {
        let tagger = engine.stored(tagger.clone());
        let untagged = corpora.iter_mut().filter(|layers| !layers.has(Layer::TargetTags));
        tag_for_good(engine, &tagger, untagged.collect())?;
        let untagged = texts.iter_mut().filter(|layers| !layers.is_given(Layer::TargetTags));
        tag_for_good(engine, &tagger, untagged.collect())?;
        note_mixed_tags(engine, corpora)?;
    }
    *corpora = narrowed(&*corpora, &read);
    engine.adopt(&[&corpora[..], texts].concat())
}

/// Gives the corpora tags that they keep for later runs.
pub fn tag_for_good(
    engine: &Engine<'_>,
    tagger: &Stored<'_, Tagging>,
    mut corpora: Vec<&mut Layers>,
) -> Result<()> {
    apply(engine, Kind::Tag, tagger, &mut corpora)?;
    engine.keep(&corpora, Layer::TargetTags)
}

/// The stages in which `tagger` tags the targets of these corpora.
pub fn apply(
    engine: &Engine<'_>,
    kind: Kind,
    tagger: &Stored<'_, Tagging>,
    corpora: &mut [&mut Layers],
) -> Result<()> {
    let plan = Plan::new(kind).after([&tagger.stage]);
    // The user's own tagger knows words by the spelling of its treebank.
    let spelling: Spelling = tagger.stage.setting("spelling").unwrap_or_default();
    engine.annotate(plan, corpora, &[], Layer::TargetTags, |batch| {
        let (tagging, mut targets) = (tagger.get()?, batch.targets()?);
        targets.iter_mut().for_each(|target| spelling.respell(target));
        Ok(targets.iter().map(|it| Tags(tagging.tagger.tag(&it.words))).collect())
    })
}

/// Trains a tagger on the tags that one side came with.
pub fn learn_given(engine: &Engine<'_>, corpora: &[Layers], side: Side) -> Result<Stage> {
    let plan = Plan::new(Kind::Tagger).setting("side", &side).reading(corpora);
    let tagger = engine.produce(plan, |work| {
        let sentences = work.select(corpora)?.spread(MAX_TAGGED).read(|batch| match side {
            Side::Source => Ok(batch.pairs()?.into_iter().map(|pair| pair.source).collect()),
            Side::Target => batch.targets(),
        })?;
        let trainer = TaggerTrainer::new(Lattices::of_tagged(&sentences), SEED);
        Ok(Tagging { tagger: work.learn(&trainer)?, is_projected: false })
    });
    Ok(tagger?.stage)
}

/// Trains a tagger on what the source's tags, the links and the sketch show.
fn learn_projected(context: &Context<'_>) -> Result<Option<Stage>> {
    let Some(corpora) = sketch::linked_to_tags(&context.corpora) else { return Ok(None) };
    let grammar = context.engine.product::<Grammar>(Kind::Sketch)?;
    let plan = projection_plan(context).after([&grammar.stage]).reading(&corpora);
    let tagger = context.engine.produce(plan, |work| {
        let mut pairs = work.select(&corpora)?.spread(sketch::MAX_PAIRS).read(|it| it.pairs())?;
        let grammar = grammar.get()?;
        grammar.detach_affixes(&mut pairs);
        let mut lattices = project_tags(&pairs, &grammar, &context.lexicon);
        glosses::settle_tags(context, &pairs, &mut lattices)?;
        let trainer = TaggerTrainer::new(lattices, SEED).consulting(&context.lexicon);
        // More passes would only learn the errors of the links.
        let trainer = trainer.presuming_shapes().halved();
        Ok(Tagging { tagger: work.learn(&trainer)?, is_projected: true })
    });
    Ok(Some(tagger?.stage))
}

fn projection_plan(context: &Context<'_>) -> Plan {
    let mut plan = Plan::new(Kind::Tagger).setting("projected", &true);
    if let Some(glossary) = glosses::glossary(&context.engine) {
        plan = plan.setting("glossary", &glossary.stage.key);
    }
    if let Some(lexicon) = &context.lexicon_stage {
        plan = plan.setting("lexicon", &lexicon.key).after([lexicon]);
    }
    plan.setting("hints", &sketch::hints_read(&context.hints))
}

/// Whether a tagger learnt its tags across the links.
pub fn is_projected(tagger: &Stage) -> bool {
    tagger.setting("projected") == Some(true)
}

/// A projected tagger also fails to hold under other hints or another lexicon, or with `--realign`.
fn holds(context: &Context<'_>, tagger: &Stage) -> Result<bool> {
    let Context { engine, job, corpora, .. } = context;
    let is_projected = is_projected(tagger);
    if is_projected
        && (job.alignment.realign || tagger.settings != projection_plan(context).settings())
    {
        return Ok(false);
    }
    // One that learnt given tags has all that there are to learn from.
    let keeps_small = job.keep_grammar || !is_projected;
    kept::holds(&*engine.store.read()?, tagger, corpora, keeps_small)
}

/// Projected tags are the source's, which a corpus with given tags is unlikely to share.
fn note_mixed_tags(engine: &Engine<'_>, corpora: &[Layers]) -> Result<()> {
    let Some(given) = corpora.iter().find(|layers| layers.is_given(Layer::TargetTags)) else {
        return Ok(());
    };
    for layers in corpora {
        let taggers = kept::models(engine, std::slice::from_ref(layers), Layer::TargetTags)?;
        if taggers.iter().any(is_projected) {
            engine.controls.note(&format!(
                "`{}` came with tags, but those of `{}` were projected and may be of another set; \
                 `treegraft train tagger` and `run --tagger MODEL` replace them",
                given.corpus.name, layers.corpus.name
            ));
        }
    }
    Ok(())
}
