//! The stages of `spans`: project what the links support, train on it, and complete the trees.
//!
//! With a treebank, three stages come before the last: the parser learns the treebank's style,
//! measures which source phrases that style has, and trains on its own trees in that style.

use super::{Context, Method, TreebankUse, encoder_settings};
use crate::Result;
use crate::engine::Stored;
use crate::engine::selection::{Batch, Selection};
use crate::engine::until::Step;
use crate::store::annotations::TreeRow;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::plan::Plan;
use crate::store::spans::SpanRows;
use crate::store::stages::Stage;
use treegraft_formats::Format;
use treegraft_models::Parser;
use treegraft_models::constituency::{SpanEvidence, SpanParser};
use treegraft_projection::spans::{Projection, Trust};
use treegraft_syntax::{Sentence, Side, Tree};

pub const METHOD: Method = Method {
    name: "spans",
    summary: "phrase trees from the spans that the links support, completed by the parser",
    sources: &[Layer::SourceTrees],
    reads_links: true,
    treebank: TreebankUse::Optional(Format::Brackets),
    stages: &[Kind::Project, Kind::Train, Kind::Adapt, Kind::Trust, Kind::Retrain, Kind::Complete],
    settings: encoder_settings,
    check: |_| Ok(()),
    side: |_| Side::Target,
    recipe,
};

/// The most pairs that the parser is trained on, and that it is then trained on again.
const MAX_PAIRS: usize = 50_000;
const MAX_RETRAINED: usize = 20_000;
/// The pairs that the stages `adapt` and `trust` read.
const SAMPLE: usize = 5_000;

fn recipe(context: &Context<'_>) -> Step<Stage> {
    let Context { corpora, settings, treebank, .. } = *context;
    let projected = context.per_pair(Plan::new(Kind::Project), corpora, |batch| {
        batch.pairs()?.iter().map(|pair| SpanRows::new(Projection::of(pair))).collect()
    })?;

    // This stage does not read the treebank, so runs with different ones share it.
    let plan = Plan::new(Kind::Train).setting("training", &settings.training).reading(&projected);
    let plan = context.encoded.iter().fold(plan, |plan, encoded| encoded.read_by(plan));
    let trained = context.train(plan, |work| {
        let read =
            |pairs: &Selection<'_>| pairs.spread(MAX_PAIRS).read(|batch| evidence(batch, None));
        let all = work.select(&projected)?;
        let trainer = if let Some(encoded) = context.encoded {
            let chosen = encoded.chosen.among(&all);
            let evidence = [read(&chosen)?, read(&all.without(&chosen))?];
            SpanParser::pretrained_trainer(evidence, encoded.pretrained(), settings.training)
        } else {
            SpanParser::evidence_trainer(read(&all)?, settings.training)
        };
        work.learn(&trainer).map(Parser::Constituency)
    })?;

    let style = match treebank.is_empty() {
        true => Style { parser: trained, trust: None },
        false => follow_treebank(context, &projected, &trained)?,
    };
    context.per_pair(Plan::new(Kind::Complete).after(style.stages()), &projected, |batch| {
        let trees = style.complete(batch)?.into_iter();
        Ok(trees.map(|(words, tree, f1)| TreeRow::projected(&words, &tree, f1.into())).collect())
    })?;
    Ok(style.parser.stage)
}

/// What completes trees: a parser and, if it follows a treebank, its trust in projected phrases.
struct Style<'a> {
    parser: Stored<'a, Parser>,
    trust: Option<Stored<'a, Trust>>,
}

impl Style<'_> {
    fn stages(&self) -> impl Iterator<Item = &Stage> {
        self.trust.iter().map(|trust| &trust.stage).chain([&self.parser.stage])
    }

    /// Each target sentence with its tree and the tree's confidence.
    fn complete(&self, batch: &Batch<'_>) -> Result<Vec<(Sentence, Tree, f32)>> {
        let trust = self.trust.as_ref().map(Stored::get).transpose()?;
        let evidence = evidence(batch, trust.as_deref())?;
        let trees = self.parser.get()?.constituency()?.complete(&evidence);
        Ok(evidence
            .into_iter()
            .zip(trees)
            .map(|((words, _), (tree, f1))| (words, tree, f1))
            .collect())
    }
}

fn follow_treebank<'a>(
    context: &Context<'a>,
    corpora: &[Layers],
    trained: &Stored<'a, Parser>,
) -> Step<Style<'a>> {
    let gold = &context.treebank.trees;
    let training = context.settings.training;
    let adapted = context.train(context.training(Kind::Adapt).after([&trained.stage]), |work| {
        let evidence = context
            .in_full_view(work.select(corpora)?)
            .spread(SAMPLE)
            .read(|batch| evidence(batch, None))?;
        let parser = trained.get()?.constituency()?.clone();
        work.learn(&parser.adapt(gold, evidence, training)).map(Parser::Constituency)
    })?;

    let trust = context.produce(Plan::new(Kind::Trust).after([&adapted.stage]), |work| {
        let parse = |batch: &Batch<'_>| {
            let trees = adapted.get()?.constituency()?.parse(&batch.targets()?);
            Ok(batch.records(Kind::Project)?.into_iter().zip(trees).collect())
        };
        work.fold(
            &context.in_full_view(work.select(corpora)?).spread(SAMPLE),
            || Ok(Trust::default()),
            parse,
            Trust::add,
        )
    })?;

    let teacher = Style { parser: adapted, trust: Some(trust) };
    let parser = context.train(Plan::new(Kind::Retrain).after(teacher.stages()), |work| {
        let trees = context
            .in_full_view(work.select(corpora)?)
            .spread(MAX_RETRAINED)
            .read(|b| teacher.complete(b))?;
        let trees: Vec<_> = trees.into_iter().map(|(sentence, tree, _)| (sentence, tree)).collect();
        let parser = teacher.parser.get()?.constituency()?.clone();
        work.learn(&parser.retrain(gold, &trees, training)).map(Parser::Constituency)
    })?;
    Ok(Style { parser, ..teacher })
}

/// Each target sentence with what was projected onto it, weighed by `trust` if there is any.
fn evidence(batch: &Batch<'_>, trust: Option<&Trust>) -> Result<Vec<(Sentence, SpanEvidence)>> {
    let weigh = |projection: Projection| match trust {
        Some(trust) => trust.weigh(&projection),
        None => projection.evidence,
    };
    let evidence = batch.records(Kind::Project)?.into_iter().map(weigh);
    Ok(batch.targets()?.into_iter().zip(evidence).collect())
}
