//! The stages that read the gold trees and nothing that was projected.

use std::collections::HashMap;

use super::context::Context;
use super::train::learn_parser;
use crate::Result;
use crate::store::checked::{Checked, CheckedTree, TreebankRow};
use crate::store::corrections::Annotation;
use crate::store::kind::Kind;
use crate::store::layers::narrowed;
use crate::store::plan::Plan;
use crate::store::sentences;
use treegraft_syntax::ud::spelling;

/// Finds the sentences that have a whole tree in `--treebank`, so that the run gives that tree.
pub fn match_pairs(context: &mut Context<'_>) -> Result<()> {
    let whole = || context.gold.of_files().iter().filter(|tree| tree.is_whole());
    if whole().next().is_none() {
        return Ok(());
    }
    let by_spelling: HashMap<_, _> = whole().map(|it| (it.sentence.token_spelling(), it)).collect();
    let content: Vec<String> = whole().map(Annotation::content).collect();
    let plan = Plan::new(Kind::Match).content("treebank", &content);
    let matched = context.engine.per_pair(plan, &narrowed(context.all_corpora(), &[]), |batch| {
        batch.each(|pair| {
            let given = sentences::given_target(batch.db, batch.layers, pair)?;
            let found = (by_spelling.get(&given.token_spelling()))
                .or_else(|| by_spelling.get(&spelling(&given.forms().concat())));
            let tree = |it: &&Annotation| CheckedTree {
                annotation: (*it).clone(),
                checked: Checked::Wholly,
            };
            Ok(TreebankRow(found.map(tree)))
        })
    });
    matched.map(drop)
}

/// Trains a parser on the gold trees alone.
pub fn train_parser(context: &mut Context<'_>) -> Result<()> {
    context.train(context.gold_parser_plan(Kind::Baseline), |context, work| {
        learn_parser(&context.treebank, work, context.job.settings.training)
    })
}
