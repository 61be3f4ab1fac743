//! Splitting raw targets into syntactic words, by all that a run knows of the language.
//!
//! An import splits text by rules alone. A run learns a better tokeniser from the first corpus, its
//! hints, its treebank and the corrections, and splits the targets again. Their links and tags are
//! made anew only if some word changes, and after corrections only if many do. The source and its trees are never touched.

use super::job::Job;
use super::tagging::{self, TAGGED_SOURCES};
use super::{common_layer, narrowed};
use crate::Result;
use crate::engine::selection::{Batch, CHUNK, Selection};
use crate::engine::{Engine, Stored};
use crate::store::corrections::{self, CorrectionState, TreeKind};
use crate::store::digest::{hash, hexadecimal};
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::pairs;
use crate::store::plan::Plan;
use crate::store::splits::{self, Split};
use crate::store::stages::Stage;
use treegraft_syntax::Side;
use treegraft_syntax::hints::Hints;
use treegraft_syntax::tokenize::{Clitic, Tokenizer, TrainingData};
use treegraft_syntax::ud::UdSentence;

/// The tokeniser learns from this many pairs at most.
const MAX_PAIRS: usize = 10_000;
/// A corpus of more pairs than this is slow to redo. So many show how much a tokeniser changes.
const SAMPLE: usize = 2_000;
/// The share of its words that corrections must change before it is redone. Otherwise nearly every
/// correction would cost a whole run.
const MIN_CHANGE: f64 = 0.01;
/// From this share on, the user is told that it is not.
const NOTED_CHANGE: f64 = 0.001;

/// Gives every raw corpus the words that the hints, the `treebank` and the corrections call for.
pub fn split_targets(
    engine: &Engine<'_>,
    corpora: &mut [Layers],
    hints: &Hints,
    treebank: &[UdSentence],
    job: &Job,
) -> Result<()> {
    let accepted =
        corrections::in_state(&*engine.store.read()?, TreeKind::Arcs, CorrectionState::Accepted)?;
    let corrected: Vec<_> = accepted.into_iter().map(|it| it.annotation.sentence).collect();
    let tokenizer = learn(engine, corpora, hints, treebank, &corrected)?;
    if !engine.until.allows(Kind::Split) {
        return Ok(());
    }
    for layers in corpora {
        // Links and tags from a file count the words that came with them.
        let is_fixed = layers.is_given(Layer::Links) || layers.is_given(Layer::TargetTags);
        if is_fixed || !is_raw(engine, layers)? {
            continue;
        }
        if let Some(tokenizer) = tokenizer.as_ref().filter(|_| !corrected.is_empty())
            && can_wait(engine, layers, tokenizer, job)?
        {
            continue;
        }
        split(engine, layers, tokenizer.as_ref())?;
    }
    Ok(())
}

/// Whether an aligned corpus keeps its words, though corrections have taught the `tokenizer` more.
/// One that is encoded always does, since its vectors are those of its words.
fn can_wait(
    engine: &Engine<'_>,
    layers: &Layers,
    tokenizer: &Stored<'_, Tokenizer>,
    job: &Job,
) -> Result<bool> {
    let corpus = [layers.only(&[])];
    let pairs = Selection::all(engine.store, &corpus)?;
    let is_encoded = job.settings.encoder.is_some();
    let is_costly = layers.has(Layer::Links) && (is_encoded || pairs.len() > SAMPLE);
    if !is_costly || job.alignment.realign || !has_same_hints(engine, layers, &tokenizer.stage)? {
        return Ok(false);
    }
    let share = changed_share(&pairs.spread(SAMPLE), &*tokenizer.get()?)?;
    let waits = is_encoded || share < MIN_CHANGE;
    if waits && share >= NOTED_CHANGE {
        engine.controls.note(&format!(
            "the corrections would change {:.1}% of the words of `{}`. New text is split as they \
             teach; to split and align the corpus again too, add --realign to the run's flags",
            100.0 * share,
            layers.corpus.name
        ));
    }
    Ok(waits)
}

/// Whether the corpus was split under the hints that the stage `tokenizer` read.
fn has_same_hints(engine: &Engine<'_>, layers: &Layers, tokenizer: &Stage) -> Result<bool> {
    let hints = |stage: &Stage| stage.setting::<Option<serde_json::Value>>("hints").flatten();
    let Some(split) = layers.get(Layer::Split) else { return Ok(hints(tokenizer).is_none()) };
    let former = engine.ancestor(split, |input| input.kind == Kind::Tokenizer)?;
    Ok(former.as_ref().and_then(hints) == hints(tokenizer))
}

/// The share of the words that `tokenizer` makes of some targets, and that they now lack.
fn changed_share(pairs: &Selection<'_>, tokenizer: &Tokenizer) -> Result<f64> {
    let counts = pairs.read(|batch| {
        batch.each(|id| {
            let old = pairs::target_words(batch.db, batch.layers, id)?;
            let raw = pairs::words(batch.db, id, Side::Target)?.text.unwrap_or_default();
            let new = tokenizer.words(&raw);
            Ok((new.iter().filter(|word| !old.contains(word)).count(), new.len()))
        })
    })?;
    let (changed, words) = counts.iter().fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
    Ok(changed as f64 / words.max(1) as f64)
}

fn is_raw(engine: &Engine<'_>, layers: &Layers) -> Result<bool> {
    let first = pairs::words(&*engine.store.read()?, layers.corpus.pairs.start, Side::Target)?;
    Ok(first.text.is_some())
}

/// The run's tokeniser, if there is anything to learn one from. Later corpora have no say in it,
/// so adding one leaves the others' words alone.
fn learn<'a>(
    engine: &Engine<'a>,
    corpora: &[Layers],
    hints: &Hints,
    treebank: &[UdSentence],
    corrected: &[UdSentence],
) -> Result<Option<Stored<'a, Tokenizer>>> {
    let Some(first) = corpora.first() else { return Ok(None) };
    let rules = &first.corpus.tokenizers.target;
    let hints = Some(rules.hints_read(hints)).filter(|hints| *hints != Hints::default());
    // A project of the first release keeps its words, and so its work, until it is told otherwise.
    if rules.is_first_release() && hints.is_none() && corrected.is_empty() {
        return Ok(None);
    }
    let sentences = [treebank, corrected].concat();
    let is_raw = is_raw(engine, first)?;
    if !is_raw && hints.is_none() && sentences.is_empty() {
        return Ok(None);
    }

    let first = std::slice::from_ref(first);
    let source = common_layer(first, &TAGGED_SOURCES).filter(|_| is_raw);
    let read = [narrowed(first, source.as_slice())[0].without(Layer::Split)];
    let plan = Plan::new(Kind::Tokenizer)
        .setting("hints", &hints)
        .setting("sentences", &digest(&sentences))
        .reading(&read);
    let learnt = engine.produce(plan, |work| {
        let pairs = work.select(&read)?.spread(MAX_PAIRS).read(|batch| {
            batch.each(|id| {
                let pair = pairs::load(batch.db, batch.layers, id)?;
                let raw = pairs::words(batch.db, id, Side::Target)?.text;
                Ok((pair.source, raw.unwrap_or_else(|| pair.target.words.join(" "))))
            })
        })?;
        let hints = hints.as_ref();
        let tokenizer =
            rules.learn(TrainingData { pairs: &pairs, is_raw, hints, sentences: &sentences });
        let guessed = tokenizer.clitics().iter().filter(|clitic| clitic.guess.is_some());
        let guessed: Vec<String> = guessed.map(Clitic::to_string).collect();
        if !guessed.is_empty() {
            let list = guessed.join(" ");
            engine.controls.note(&format!("these look like clitics, and are split off: {list}"));
        }
        Ok(tokenizer)
    })?;
    engine.log(&learnt.stage, Some(Layer::Tokenizer))?;
    Ok(Some(learnt))
}

/// A hash of all that a tokeniser reads of these sentences, which is not their trees.
fn digest(sentences: &[UdSentence]) -> Option<String> {
    let read = |sentence: &UdSentence| {
        let tokens = sentence.tokens().into_iter().map(|token| {
            (token.form.to_owned(), (token.words.len(), usize::from(token.space_after)))
        });
        let words = sentence.words.iter().map(|word| (word.form.clone(), word.upos.clone()));
        (Vec::from_iter(tokens), Vec::from_iter(words))
    };
    (!sentences.is_empty()).then(|| hexadecimal(hash(&Vec::from_iter(sentences.iter().map(read)))))
}

/// Splits the targets of one corpus by `tokenizer`, or gives them back the words of their import.
fn split(
    engine: &Engine<'_>,
    layers: &mut Layers,
    tokenizer: Option<&Stored<'_, Tokenizer>>,
) -> Result<()> {
    let mut stage = None;
    if let Some(tokenizer) = tokenizer
        && *tokenizer.get()? != layers.corpus.tokenizers.target
    {
        let plan = Plan::new(Kind::Split).after([&tokenizer.stage]);
        let imported = layers.only(&[]).without(Layer::Split).without(Layer::Length);
        let compute = |batch: &Batch<'_>| split_batch(batch, &*tokenizer.get()?);
        stage = Some(engine.work_through(plan, &imported, None, CHUNK, compute)?);
    }
    let id = stage.as_ref().map(|stage| stage.id);
    if splits::are_same(&*engine.store.read()?, layers.id(Layer::Split), id)? {
        return Ok(());
    }
    if splits::are_same(&*engine.store.read()?, None, id)? {
        stage = None;
    }

    let tagger = tagging::last_tagger(engine, std::slice::from_ref(layers))?;
    engine.store.write(|db| splits::bind(db, &layers.corpus, stage.as_ref().map(|it| it.id)))?;
    *layers = layers.without(Layer::Split).without(Layer::Links).without(Layer::TargetTags);
    if let Some(stage) = stage {
        layers.set(Layer::Split, stage);
    }
    // The user's own tagger still holds for the new words.
    match tagger.filter(|tagger| tagger.stage.kind == Kind::ImportTagger) {
        Some(tagger) => tagging::tag(engine, &tagger, layers),
        None => Ok(()),
    }
}

fn split_batch(batch: &Batch<'_>, tokenizer: &Tokenizer) -> Result<Vec<Split>> {
    batch.each(|id| {
        let raw = pairs::words(batch.db, id, Side::Target)?.text.unwrap_or_default();
        let tokens = tokenizer.tokens(&tokenizer.visible(&raw));
        let imported = pairs::target_words(batch.db, batch.layers, id)?;
        let is_same = tokens.iter().flat_map(|token| &token.words).eq(&imported);
        Ok(Split((!is_same).then_some(tokens)))
    })
}
