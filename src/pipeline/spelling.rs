//! The stage `spelling`. From here on a run reads every word of the target by its key.

use super::context::Context;
use super::{kept, splitting};
use crate::Result;
use crate::engine::selection::Selection;
use crate::job::Task;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::plan::Plan;
use crate::store::{Store, json};
use treegraft_models::morphology::Writing;
use treegraft_syntax::{Entry, Sentence, Spelling};

/// So many sentences show which marks a text writes.
const SAMPLE: usize = 500;

/// Learns the spelling from the texts and the hints, and respells all that the run was given.
pub fn learn(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, corpora, texts, gold, hints, entries, .. } = &*context;
    let basis = splitting::basis(if corpora.is_empty() { texts } else { corpora });
    let corpus = sample(engine.store, basis, kept::ENOUGH_PAIRS)?;
    let mut others = Vec::new();
    for layers in context.all_corpora() {
        let name = format!("the corpus `{}`", layers.corpus.name);
        others.push((name, sample(engine.store, std::slice::from_ref(layers), SAMPLE)?));
    }
    let trees = gold.of_files().iter().map(|tree| tree.sentence.sentence());
    others.push(("the treebank".into(), trees.collect()));
    let (names, others): (Vec<String>, Vec<_>) = others.into_iter().unzip();
    let spelling = Spelling::learn(&corpus, &others, hints);

    // It is keyed by what it says, so that nothing is redone unless that changes.
    let plan = Plan::new(Kind::Spelling).content("spelling", &json::to_json(&spelling).to_string());
    let plan = plan.setting("same", &hints.same);
    let learnt = engine.produce(plan, |_| {
        let findings = spelling.findings(&Vec::from_iter(others.iter().map(Vec::as_slice)));
        if !findings.is_empty() {
            engine.controls.note(&format!("in looking words up, {}", findings.join("; ")));
        }
        Ok(spelling)
    })?;
    let (stage, spelling) = (learnt.stage.clone(), learnt.get()?);

    let corrected = gold.trees[gold.of_files().len()..].iter().flat_map(|it| &it.sentence.words);
    let mut notes = vec![
        spelling.strange_letters("the lexicon", entries.iter().map(Entry::spelling)),
        spelling.strange_letters("the corrected text", corrected.map(|it| it.form.as_str())),
    ];
    for (name, text) in names.iter().zip(&others) {
        let words = text.iter().flat_map(|sentence| &sentence.words);
        notes.push(spelling.strange_letters(name, words.map(String::as_str)));
    }
    if context.task != Task::Align {
        notes.iter().flatten().for_each(|note| engine.controls.note(note));
    }

    for layers in context.corpora.iter_mut().chain(&mut context.texts) {
        layers.set_spelling(stage.clone(), spelling.clone());
    }
    context.hints.respell(&spelling);
    context.writing = Writing::respell(Spelling::clone(&spelling), &mut context.entries);
    context.gold.spelling = Spelling::clone(&spelling);
    context.treebank.respell(&spelling);
    Ok(())
}

/// The targets as they were added, which no setting of a run changes.
fn sample(store: &Store, corpora: &[Layers], size: usize) -> Result<Vec<Sentence>> {
    let added = |layers: &Layers| layers.only(&[]).without(Layer::Split).without(Layer::Length);
    let corpora = Vec::from_iter(corpora.iter().map(added));
    Selection::all(store, &corpora)?.spread(size).read(|batch| batch.targets())
}
