//! The stages `spelling` and `alphabet`. After them a run reads every target word by its key.

use super::context::Context;
use super::kept;
use crate::Result;
use crate::engine::selection::Selection;
use crate::store::Store;
use crate::store::json::to_json;
use crate::store::kind::Kind;
use crate::store::layers::Layers;
use crate::store::plan::Plan;
use treegraft_models::morphology::Writing;
use treegraft_syntax::{Entry, Sentence, Spelling};

/// So many sentences show how a text is spelt.
const SAMPLE: usize = 1_000;

/// Learns the spelling from the texts and the hints.
pub fn learn(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, hints, .. } = &*context;
    let mut named = Vec::new();
    // No setting of a run changes the words as they were added.
    for layers in context.all_corpora().map(kept::as_imported) {
        let name = format!("the corpus `{}`", layers.corpus.name);
        named.push((name, sample(engine.store, &[layers], SAMPLE)?));
    }
    named.push(("the treebank".into(), of_treebank(context)));
    let texts = Vec::from_iter(named.iter().map(|(_, text)| text.as_slice()));
    let spelling = Spelling::learn(&texts, hints);

    // The stage is keyed by what it says, so new text seldom changes it, or the stages that read it.
    let plan = Plan::new(Kind::Spelling).content("spelling", &to_json(&spelling).to_string());
    engine.produce(plan.setting("same", &hints.same), |_| {
        let findings = spelling.findings(&texts);
        if !findings.is_empty() {
            engine.controls.note(&format!("in looking words up, {}", findings.join("; ")));
        }
        Ok(spelling.clone())
    })?;
    note_strange_letters(context, &spelling, &named);
    Ok(())
}

/// Adds the letters of the texts to that spelling, and respells all that the run was given.
pub fn add_alphabet(context: &mut Context<'_>) -> Result<()> {
    let engine = &context.engine;
    let learnt = engine.product::<Spelling>(Kind::Spelling)?;
    let (spelling, trees) = (learnt.get()?, of_treebank(context));
    let mut corpora = Vec::from_iter(context.all_corpora().map(kept::as_imported));
    corpora.sort_by_key(|layers| layers.corpus.pairs.start);
    let plan = Plan::new(Kind::Alphabet).after([&learnt.stage]).reading(&corpora);
    let with_letters = engine.produce(plan.content("treebank", &trees), |_| {
        let read = [sample(engine.store, &corpora, kept::ENOUGH_PAIRS)?, trees.clone()].concat();
        Ok(Spelling::clone(&spelling).with_letters_of(&read))
    })?;
    let with_letters = Spelling::clone(&*with_letters.get()?);

    for layers in context.corpora.iter_mut().chain(&mut context.texts) {
        layers.set_spelling(learnt.stage.clone(), spelling.clone());
    }
    context.hints.respell(&with_letters);
    context.treebank.respell(&with_letters);
    context.writing = Writing::respell(with_letters.clone(), &mut context.entries);
    context.gold.spelling = with_letters;
    Ok(())
}

fn of_treebank(context: &Context<'_>) -> Vec<Sentence> {
    context.gold.of_files().iter().map(|tree| tree.sentence.sentence()).collect()
}

fn sample(store: &Store, corpora: &[Layers], size: usize) -> Result<Vec<Sentence>> {
    Selection::all(store, corpora)?.spread(size).read(|batch| batch.targets())
}

/// Compares the other `texts`, the lexicon and the corrections with the longest.
fn note_strange_letters(
    Context { engine, gold, entries, .. }: &Context<'_>,
    spelling: &Spelling,
    texts: &[(String, Vec<Sentence>)],
) {
    // A few sentences lack many letters by chance.
    let longest = texts.iter().rev().max_by_key(|(_, text)| text.len().min(SAMPLE));
    let Some((_, corpus)) = longest else { return };
    let spelling = spelling.clone().with_letters_of(corpus);
    let corrected = gold.trees[gold.of_files().len()..].iter().flat_map(|it| &it.sentence.words);
    let mut notes = vec![
        spelling.strange_letters("the lexicon", entries.iter().map(Entry::spelling)),
        spelling.strange_letters("the corrected text", corrected.map(|it| it.form.as_str())),
    ];
    for (name, text) in texts {
        let words = text.iter().flat_map(|sentence| &sentence.words);
        notes.push(spelling.strange_letters(name, words.map(String::as_str)));
    }
    notes.iter().flatten().for_each(|note| engine.controls.note(note));
}
