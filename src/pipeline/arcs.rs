//! The stages of our own projection of dependencies.

use super::adaptation::Adaptation;
use super::context::Context;
use super::dependency::{self, MAX_PAIRS};
use super::encoder::belief::SecondOpinion;
use super::{own_text, tagging};
use crate::Result;
use crate::engine::Stored;
use crate::engine::selection::Batch;
use crate::engine::work::Work;
use crate::store::blob::Versioned;
use crate::store::kind::Kind;
use crate::store::models::Product;
use crate::store::plan::Plan;
use crate::store::projections::ProjectionRow;
use crate::store::taggers::Tagging;
use treegraft_kernels::learn::Training;
use treegraft_models::Parser;
use treegraft_models::dependency::transfer::Joined;
use treegraft_models::dependency::{
    Advice, ArcParser, Conventions, Forest, Gold, Mix, Round, Supervised, consensus,
};
use treegraft_models::glosses::TaughtTags;
use treegraft_projection::arcs::{self, ArcEvidence, Priors, Tags};
use treegraft_projection::grammar::Grammar;
use treegraft_syntax::{Pair, Sentence};

/// How many sentences the adapted parser parses for itself to learn from.
const OWN_SENTENCES: usize = 2_000;
/// How many gold trees the projected parser is compared with.
const MAX_COMPARED: usize = 2_000;

/// Counts which classes of word attach to which.
pub fn count_priors(context: &mut Context<'_>) -> Result<()> {
    let sketch = context.engine.product::<Grammar>(Kind::Sketch)?;
    let plan = Plan::new(Kind::Priors).after([&sketch.stage]).reading(&context.corpora);
    let priors = context.engine.produce(plan, |work| {
        Ok(Priors::count(&sample(context, work)?, Grammar::clone(&*sketch.get()?)))
    });
    priors.map(drop)
}

/// Weighs the arcs of each target by its links.
pub fn project(context: &mut Context<'_>) -> Result<()> {
    let priors = context.engine.product::<Priors>(Kind::Priors)?;
    let plan = Plan::new(Kind::Project).after([&priors.stage]);
    context.corpora = context.engine.per_pair(plan, &context.corpora, |batch| {
        let priors = priors.get()?;
        let row = |pair| ProjectionRow::weighted(&ArcEvidence::of(pair, &priors).arcs());
        Ok(batch.pairs()?.iter().map(row).collect())
    })?;
    Ok(())
}

/// Trains the parser on those arcs. It sees no gold tree.
pub fn train(context: &mut Context<'_>) -> Result<()> {
    let belief = SecondOpinion::of(context)?.map(|opinion| opinion.stage);
    let plan = context.parser_plan(Kind::Train).after(&belief).reading(&context.corpora);
    context.train(plan, |context, work| {
        let (known, training) = (Known::new(context)?, context.job.settings.training);
        let trainer = if let Some(encoded) = &context.encoded {
            let examples = context.in_full_view(work)?.read(|batch| known.of(batch))?.into_iter();
            let examples = examples.map(|(target, it)| -> Supervised { (target, Box::new(it)) });
            ArcParser::pretrained_trainer(&[], examples.collect(), encoded.pretrained(), training)
        } else {
            let is_projected = context.first_tagger.as_ref().is_some_and(tagging::is_projected);
            let tags = if is_projected { Tags::Projected } else { Tags::Given };
            let examples = arcs::examples(&sample(context, work)?, &known.priors.get()?, tags);
            ArcParser::mixed_trainer(&[], examples, Mix::Evidence, training)
        };
        let hinted = context.hints.words.keys().cloned();
        Ok(Parser::Dependency(work.learn(&trainer)?.keeping_tags_of(hinted)))
    })
}

/// The parser makes a tree of what is known of each pair.
pub fn complete(context: &mut Context<'_>) -> Result<()> {
    let known = Known::new(context)?;
    dependency::complete(context, Plan::new(Kind::Complete), |batch| {
        Ok(Vec::from_iter(known.of(batch)?.into_iter().map(|(_, known)| known)))
    })
}

/// The same with the parser that has learnt from the gold trees.
pub fn revise(context: &mut Context<'_>) -> Result<()> {
    let conventions = context.engine.product::<Conventions>(Kind::Trust)?;
    let advice = |batch: &Batch<'_>| advice(batch, &*conventions.get()?);
    dependency::complete(context, Plan::new(Kind::Revise), advice)
}

fn sample(context: &Context<'_>, work: &Work<'_>) -> Result<Vec<Pair>> {
    work.select(&context.corpora)?.spread(MAX_PAIRS).read(|batch| batch.pairs())
}

/// What is known of a target before it is parsed: what its links say, and what an encoder adds.
struct Known<'a> {
    priors: Stored<'a, Priors>,
    second_opinion: Option<SecondOpinion<'a>>,
}

impl<'a> Known<'a> {
    fn new(context: &'a Context<'_>) -> Result<Self> {
        let priors = context.engine.product(Kind::Priors)?;
        Ok(Self { priors, second_opinion: SecondOpinion::of(context)? })
    }

    fn of(&self, batch: &Batch<'_>) -> Result<Vec<(Sentence, Joined<ArcEvidence>)>> {
        let priors = self.priors.get()?;
        let known = |pair: Pair| {
            let evidence = ArcEvidence::of(&pair, &priors);
            match &self.second_opinion {
                Some(opinion) => opinion.join(batch.layers, pair.target, evidence),
                None => Ok((pair.target, Joined::alone(evidence))),
            }
        };
        batch.pairs()?.into_iter().map(known).collect()
    }
}

impl Versioned for Conventions {
    const KIND: &'static str = "conventions";
}

impl Product for Conventions {}

/// How the parser of `arcs` learns from gold trees.
pub struct Adapting;

impl Adaptation for Adapting {
    type Trust = Conventions;

    /// Three parsers that must agree make fewer errors. Only a run that has waited for an encoder
    /// can afford them.
    fn committee(context: &Context<'_>) -> u64 {
        if context.encoded.is_some() { 3 } else { 1 }
    }

    fn adapt(
        context: &Context<'_>,
        work: &Work<'_>,
        projected: Parser,
        training: Training,
    ) -> Result<Parser> {
        let parser = projected.dependency()?.clone();
        let gold = gold(context, &parser);
        let trainer = parser.adapter(gold, Vec::new(), Round::ADAPTATION, training);
        work.learn(&trainer).map(Parser::Dependency)
    }

    /// Counts where the parser that saw no gold tree agrees with them.
    fn trust(context: &Context<'_>, _: &Work<'_>) -> Result<Conventions> {
        let gold = &context.treebank.arcs;
        let compared = || gold.iter().step_by(gold.len().div_ceil(MAX_COMPARED));
        let mut sentences: Vec<_> = compared().map(|(sentence, _)| sentence.clone()).collect();
        if let Some(stage) = context.first_tagger.clone() {
            let tagging = context.engine.stored::<Tagging>(stage).get()?;
            sentences.iter_mut().for_each(|it| it.tags = tagging.tagger.tag(&it.words));
        }
        if let Some(glossary) = super::glosses::glossary(&context.engine) {
            let glossary = glossary.get()?;
            let glossed = sentences.iter_mut().filter(|it| !it.glosses.is_empty());
            glossed.for_each(|it| it.tags = TaughtTags::new(&glossary).tag(it, &[], None));
        }
        let guesses = context.parser_of(Kind::Train)?.get()?.dependency()?.parse(&sentences);
        let mut conventions = Conventions::default();
        for ((sentence, tree), guess) in compared().zip(guesses) {
            conventions.add(sentence, tree, &guess);
        }
        Ok(conventions)
    }

    fn retrain(
        context: &Context<'_>,
        work: &Work<'_>,
        committee: &[Stored<'_, Parser>],
        conventions: &Conventions,
    ) -> Result<Parser> {
        let (student, other_members) = (&committee[0], &committee[1..]);
        let agreed = context.in_full_view(work)?.spread(OWN_SENTENCES).read(|batch| {
            let advice = advice(batch, conventions)?;
            let parse = |by: &Stored<'_, Parser>| {
                dependency::parse(batch, by.get()?.dependency()?, &advice)
            };
            let others = other_members.iter().map(parse).collect::<Result<Vec<_>>>()?;
            let own = parse(student)?.into_iter().enumerate();
            Ok(own.map(|(at, own)| consensus(own, others.iter().map(|all| &all[at]))).collect())
        })?;
        self_train(context, work, student.get()?.dependency()?.clone(), agreed)
    }
}

/// Trains a parser that has seen only gold trees again, on those and its own trees of the untranslated text.
pub fn retrain_on_own_text(context: &mut Context<'_>) -> Result<()> {
    if context.treebank.arcs.is_empty() {
        return Ok(());
    }
    let baseline = context.latest_parser()?;
    let plan = context.gold_parser_plan(Kind::Retrain).content("tags", &context.gold.tagged());
    context.train(plan.after([&baseline.stage]).reading(&context.texts), |context, work| {
        self_train(context, work, baseline.get()?.dependency()?.clone(), Vec::new())
    })
}

/// Trains `parser` on the gold trees, the `agreed` ones, and its own of the untranslated text.
fn self_train(
    context: &Context<'_>,
    work: &Work<'_>,
    parser: ArcParser,
    mut agreed: Vec<Supervised>,
) -> Result<Parser> {
    // An encoder has given vectors only to pairs so far.
    if context.encoded.is_none() {
        let parses = own_text::training_sample(context.engine.store, &context.texts, |batch| {
            dependency::parse(batch, &parser, &vec![Forest::default(); batch.ids.len()])
        })?;
        agreed.extend(parses.into_iter().map(|parse| consensus(parse, [])));
    }
    let (gold, training) = (gold(context, &parser), context.job.settings.training);
    let trainer = parser.adapter(gold, agreed, Round::SELF_TRAINING, training);
    work.learn(&trainer).map(Parser::Dependency)
}

/// The projected arcs of each target, weighed by what the gold trees bear out.
fn advice(batch: &Batch<'_>, conventions: &Conventions) -> Result<Vec<Advice>> {
    let pairs = batch.targets()?.into_iter().zip(batch.records::<Forest>(Kind::Project)?);
    Ok(pairs.map(|(sentence, arcs)| conventions.advice(&sentence, &arcs)).collect())
}

/// Each gold tree with its own tags; and for a `parser` that reads tags, also with those that the
/// tagger would give it.
fn gold(context: &Context<'_>, parser: &ArcParser) -> Gold {
    let own = context.gold.treebank().arcs;
    if parser.has_tagger() {
        return Gold { trees: own, copies: 1 };
    }
    let mut trees = Vec::new();
    for (tagged, own) in context.treebank.arcs.iter().zip(own) {
        trees.extend([tagged.clone(), if own.0.is_tagged() { own } else { tagged.clone() }]);
    }
    Gold { trees, copies: 2 }
}
