//! The sentences that have no translation: what they teach, and the stage `parse-text`.

use std::sync::Arc;

use super::context::Context;
use super::dependency;
use crate::Result;
use crate::engine::selection::{Batch, Selection};
use crate::store::Store;
use crate::store::annotations::TreeRow;
use crate::store::kind::Kind;
use crate::store::layers::Layers;
use crate::store::plan::Plan;
use treegraft_formats::Format;
use treegraft_models::Parser;
use treegraft_models::dependency::Forest;
use treegraft_syntax::Side;

/// The most sentences that are learnt from.
const MAX_SENTENCES: usize = 3_000;
/// They are the kind of text that will be parsed, so a few are read up to this often.
const MAX_READINGS: usize = 3;

/// What `read` makes of a sample of the `texts`, as often as it is to be learnt from.
pub fn training_sample<T: Send + Clone>(
    store: &Store,
    texts: &[Layers],
    read: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
) -> Result<Vec<T>> {
    let once = Selection::all(store, texts)?.spread(MAX_SENTENCES).read(read)?;
    let count = (MAX_READINGS * once.len()).min(MAX_SENTENCES);
    Ok(once.iter().cycle().take(count).cloned().collect())
}

/// Gives them trees of the kind that the method makes.
pub fn parse(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, job, texts, .. } = &*context;
    let Some(method) = context.method.filter(|method| method.side(&job.settings) == Side::Target)
    else {
        return Ok(());
    };
    let mut parser = context.latest_parser()?;
    if let Some(encoded) = &context.encoded {
        let targets = Selection::all(engine.store, texts)?.read(|batch| batch.targets())?;
        let table = Arc::new(encoded.chosen.vectors.of("text", &targets)?);
        parser = parser.map(|parser| parser.reading(table))?;
    }
    let plan = Plan::new(Kind::ParseText).after([&parser.stage]);
    let parsed = if method.gold_format() == Some(Format::Conllu) {
        engine.per_pair(plan, texts, |batch| {
            let nothing = vec![Forest::default(); batch.ids.len()];
            let parses = dependency::parse(batch, parser.get()?.dependency()?, &nothing)?;
            Ok(dependency::rows(parses, &nothing))
        })
    } else {
        engine.per_pair(plan, texts, |batch| phrase_rows(batch, &*parser.get()?))
    };
    parsed.map(drop)
}

fn phrase_rows(batch: &Batch<'_>, parser: &Parser) -> Result<Vec<TreeRow>> {
    let targets = batch.targets()?;
    let trees: Vec<_> = if let Parser::Ccm(parser) = parser {
        targets.iter().map(|target| parser.parse(target)).collect()
    } else {
        let trees = parser.constituency()?.parse_scored(&targets);
        trees.into_iter().map(|(tree, f1)| (tree, f1.into())).collect()
    };
    let rows = targets.iter().zip(trees);
    Ok(rows
        .map(|(words, (tree, confidence))| TreeRow::projected(words, &tree, confidence))
        .collect())
}
