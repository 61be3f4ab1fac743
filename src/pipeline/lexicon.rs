//! The stage `lexicon`: the dictionary of `--lexicon`, with the affixes that the corpora show.

use std::collections::HashMap;

use super::context::Context;
use super::{kept, splitting};
use crate::Result;
use crate::engine::selection::Selection;
use crate::store::blob::Versioned;
use crate::store::kind::Kind;
use crate::store::layers::{Layers, narrowed};
use crate::store::models::Product;
use crate::store::plan::Plan;
use treegraft_models::lexicon::Lexicon;
use treegraft_syntax::Sentence;

/// So many sentences show what share of a text the dictionary covers.
const SAMPLE: usize = 2_000;

impl Versioned for Lexicon {
    const KIND: &'static str = "lexicon";
}

impl Product for Lexicon {}

/// Learns the affixes, and says how much of the text the dictionary then covers.
pub fn learn(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, corpora, texts, entries, .. } = &*context;
    let read = narrowed(context.all_corpora(), &[]);
    let read = splitting::basis(&read);
    let cells = Vec::from_iter(entries.iter().map(|entry| entry.cells().to_vec()));
    let plan = Plan::new(Kind::Lexicon).content("entries", &cells).reading(read);
    let learnt = engine.produce(plan, |work| {
        let sentences = work.select(read)?.spread(kept::ENOUGH_PAIRS).read(|it| it.targets())?;
        Ok(Lexicon::learn(entries.clone(), words(&sentences)))
    })?;
    let lexicon = Lexicon::clone(&*learnt.get()?);
    for (text, corpora) in [("the translated text", corpora), ("the untranslated text", texts)] {
        note_coverage(context, &lexicon, text, corpora)?;
    }
    (context.lexicon, context.lexicon_stage) = (lexicon, Some(learnt.stage));
    Ok(())
}

fn words(sentences: &[Sentence]) -> impl Iterator<Item = &str> {
    let words = sentences.iter().flat_map(|sentence| &sentence.words);
    words.map(String::as_str).filter(|word| word.contains(char::is_alphabetic))
}

fn note_coverage(
    context: &Context<'_>,
    lexicon: &Lexicon,
    text: &str,
    corpora: &[Layers],
) -> Result<()> {
    let read = narrowed(corpora, &[]);
    let sample = Selection::all(context.engine.store, &read)?.spread(SAMPLE);
    let sentences = sample.read(|batch| batch.targets())?;
    let mut counts = HashMap::<&str, usize>::new();
    words(&sentences).for_each(|word| *counts.entry(word).or_default() += 1);
    let (mut all, mut listed, mut inflected) = (0, 0, 0);
    for (word, count) in counts {
        let matches = lexicon.matches(word);
        all += count;
        if matches.iter().any(|found| found.is_exact) {
            listed += count;
        } else if matches.iter().map(|found| found.probability).sum::<f32>() > 0.5 {
            inflected += count;
        }
    }
    if all > 0 {
        let [listed, covered] = [listed, listed + inflected].map(|it| (100 * it + all / 2) / all);
        context.engine.controls.note(&format!(
            "the lexicon covers {covered}% of the words of {text}: {listed}% as they stand, and \
             {}% as inflected forms",
            covered - listed
        ));
    }
    Ok(())
}
