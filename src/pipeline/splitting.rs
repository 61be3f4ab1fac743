//! Splitting raw targets into syntactic words, by all that a run knows of the language.
//!
//! An import splits text by rules alone. A run learns a better tokeniser from the corpora, its
//! lexicon, its hints, its treebank and the corrections, and splits the targets again. Their links
//! and tags are made anew only if some word changes. The source and its trees are never touched.

use super::context::Context;
use super::tokenizers::note_signs;
use super::{gold_trees, kept, tagging};
use crate::Result;
use crate::engine::selection::{Batch, CHUNK};
use crate::engine::{Engine, Stored};
use crate::store::corrections::TreeKind;
use crate::store::digest::{hash, hexadecimal};
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers, narrowed};
use crate::store::pairs;
use crate::store::plan::Plan;
use crate::store::splits::{self, Split};
use crate::store::stages::Stage;
use treegraft_syntax::Side;
use treegraft_syntax::hints::Hints;
use treegraft_syntax::tokenize::{Clitic, Tokenizer, TrainingData};
use treegraft_syntax::ud::UdSentence;

/// More pairs than this are slow to align again, so corrections split only their common words anew.
const FEW_PAIRS: usize = 2_000;

/// Learns the run's tokeniser. For a large project with corrections, one is first learnt without
/// them, to see what they teach.
pub fn train_tokenizer(context: &mut Context<'_>) -> Result<()> {
    let of_files = context.gold.of_files().iter().filter(|tree| tree.phrases.is_none());
    let mut sentences: Vec<UdSentence> = of_files.map(|tree| tree.sentence.clone()).collect();
    let corrected = gold_trees::accepted(&*context.engine.store.read()?, TreeKind::Arcs)?;
    if !corrected.is_empty() && layers::size(&context.corpora) > FEW_PAIRS {
        context.uncorrected_tokenizer = learn(context, &sentences)?;
    }
    sentences.extend(corrected.into_iter().map(|tree| tree.sentence));
    context.tokenizer = learn(context, &sentences)?;
    Ok(())
}

/// Gives every raw corpus the words of that tokeniser.
pub fn split(context: &mut Context<'_>) -> Result<()> {
    let read = Vec::from_iter(context.source().filter(|_| !context.corpora.is_empty()));
    let Context { engine, corpora, texts, tokenizer, uncorrected_tokenizer, .. } = context;
    let tokenizer = tokenizer.clone().map(|stage| engine.stored(stage));
    if let (Some(uncorrected), Some(corrected)) = (uncorrected_tokenizer.clone(), &tokenizer) {
        let for_pairs =
            with_common_lessons(engine, corpora, &engine.stored(uncorrected), corrected)?;
        split_by(engine, corpora, Some(&for_pairs))?;
    } else {
        split_by(engine, corpora, tokenizer.as_ref())?;
    }
    split_by(engine, texts, tokenizer.as_ref())?;
    engine.adopt(&narrowed(corpora.iter().chain(&*texts), &read))
}

/// The corpora that the tokeniser learns from: the first ones, up to the last that outgrew those
/// before it. So a small addition leaves the words of the others alone.
pub fn basis(corpora: &[Layers]) -> &[Layers] {
    let mut basis = &corpora[..0];
    for count in 1..=corpora.len() {
        if kept::is_outgrown(layers::size(basis), layers::size(&corpora[..count])) {
            basis = &corpora[..count];
        }
    }
    basis
}

/// Declares a tokeniser that follows these `sentences`, if there is anything to learn one from.
fn learn(context: &Context<'_>, sentences: &[UdSentence]) -> Result<Option<Stage>> {
    let Context { engine, corpora, texts, entries, .. } = context;
    let basis = basis(if corpora.is_empty() { texts } else { corpora });
    let Some(last) = basis.last() else { return Ok(None) };
    let (rules, is_raw) = (&last.corpus.tokenizers.target, is_raw(engine, last)?);
    let hints = Some(rules.hints_read(&context.hints)).filter(|hints| *hints != Hints::default());
    if !is_raw && hints.is_none() && entries.is_empty() && sentences.is_empty() {
        return Ok(None);
    }

    let source = layers::common(basis, &Layer::SOURCE_TAGS).filter(|_| is_raw);
    let read = narrowed(basis, source.as_slice());
    let read: Vec<Layers> = read.iter().map(|layers| layers.without(Layer::Split)).collect();
    let mut plan = Plan::new(Kind::Tokenizer).setting("hints", &hints);
    if !entries.is_empty() {
        let read = entries.iter().map(|entry| (entry.spelling(), &entry.upos));
        plan = plan.content("entries", &Vec::from_iter(read));
    }
    let plan = plan.setting("sentences", &digest(sentences)).reading(&read);
    let learnt = engine.produce(plan, |work| {
        let pairs = work.select(&read)?.spread(kept::ENOUGH_PAIRS).read(|batch| {
            batch.each(|id| {
                let pair = pairs::load(batch.db, batch.layers, id)?;
                let raw = pairs::words(batch.db, id, Side::Target)?.text;
                Ok((pair.source, raw.unwrap_or_else(|| pair.target.words.join(" "))))
            })
        })?;
        let hints = hints.as_ref();
        let tokenizer =
            rules.learn(TrainingData { pairs: &pairs, is_raw, entries, hints, sentences });
        let guessed = tokenizer.clitics().iter().filter(|clitic| clitic.guess.is_some());
        let guessed: Vec<String> = guessed.map(Clitic::to_string).collect();
        if !guessed.is_empty() {
            let list = guessed.join(" ");
            engine.controls.note(&format!("these look like clitics, and are split off: {list}"));
        }
        note_signs(engine.controls, tokenizer.signs().difference(&rules.signs()));
        Ok(tokenizer)
    })?;
    engine.record(&[(learnt.stage.id, Some(Layer::Tokenizer))])?;
    Ok(Some(learnt.stage))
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

/// The `uncorrected` tokeniser, with what the corrections teach of many words of the pairs.
fn with_common_lessons<'a>(
    engine: &Engine<'a>,
    corpora: &[Layers],
    uncorrected: &Stored<'_, Tokenizer>,
    corrected: &Stored<'_, Tokenizer>,
) -> Result<Stored<'a, Tokenizer>> {
    let read = Vec::from_iter(basis(corpora).iter().map(|it| it.only(&[]).without(Layer::Split)));
    let plan = Plan::new(Kind::Tokenizer).after([&uncorrected.stage, &corrected.stage]);
    engine.produce(plan.reading(&read), |work| {
        let texts = work.select(&read)?.spread(kept::ENOUGH_PAIRS).read(|batch| {
            batch.each(|id| Ok(pairs::words(batch.db, id, Side::Target)?.text.unwrap_or_default()))
        })?;
        Ok(uncorrected.get()?.with_common_lessons(&*corrected.get()?, &texts))
    })
}

fn is_raw(engine: &Engine<'_>, layers: &Layers) -> Result<bool> {
    let first = pairs::words(&*engine.store.read()?, layers.corpus.pairs.start, Side::Target)?;
    Ok(first.text.is_some())
}

/// Splits the raw corpora by `tokenizer`, or without one gives them back the words of their import.
fn split_by(
    engine: &Engine<'_>,
    corpora: &mut [Layers],
    tokenizer: Option<&Stored<'_, Tokenizer>>,
) -> Result<()> {
    let mut raw = Vec::new();
    for layers in corpora {
        if !kept::has_fixed_words(layers) && is_raw(engine, layers)? {
            raw.push(layers);
        }
    }
    let mut stages = Vec::new();
    if let Some(tokenizer) = tokenizer {
        let learnt = tokenizer.get()?;
        let changed = raw.iter().filter(|layers| layers.corpus.tokenizers.target != *learnt);
        let changed: Vec<Layers> = changed.map(|layers| kept::as_imported(layers)).collect();
        let plan = Plan::new(Kind::Split).after([&tokenizer.stage]);
        stages = engine.work_through(plan, &changed, None, CHUNK, |it| split_batch(it, &learnt))?;
    }
    for layers in raw {
        let own = stages.iter().find(|stage| stage.corpus == Some(layers.corpus.id));
        take_words(engine, layers, own)?;
    }
    Ok(())
}

/// Gives a corpus the words of `split`, or those of its import, unless it has just those.
fn take_words(engine: &Engine<'_>, layers: &mut Layers, mut split: Option<&Stage>) -> Result<()> {
    let id = split.map(|stage| stage.id);
    if splits::are_same(&*engine.store.read()?, layers.id(Layer::Split), id)? {
        return Ok(());
    }
    if splits::are_same(&*engine.store.read()?, None, id)? {
        split = None;
    }
    let tagger = kept::models(engine, std::slice::from_ref(layers), Layer::TargetTags)?.pop();
    engine.store.write(|db| splits::bind(db, &layers.corpus, split.map(|stage| stage.id)))?;
    *layers = layers.without(Layer::Split).without(Layer::Links).without(Layer::TargetTags);
    if let Some(stage) = split {
        layers.set(Layer::Split, stage.clone());
    }
    // The user's own tagger still holds for the new words.
    match tagger.filter(|tagger| tagger.kind == Kind::ImportTagger) {
        Some(tagger) => tagging::tag_for_good(engine, &engine.stored(tagger), vec![layers]),
        None => Ok(()),
    }
}

fn split_batch(batch: &Batch<'_>, tokenizer: &Tokenizer) -> Result<Vec<Split>> {
    batch.each(|id| {
        let raw = pairs::words(batch.db, id, Side::Target)?.text.unwrap_or_default();
        // Tokens are places in the text as the import's rules show it.
        let tokens = tokenizer.tokens(&batch.layers.corpus.tokenizers.target.visible(&raw));
        let imported = pairs::target_words(batch.db, batch.layers, id)?;
        let is_same = tokens.iter().flat_map(|token| &token.words).eq(&imported);
        Ok(Split((!is_same).then_some(tokens)))
    })
}
