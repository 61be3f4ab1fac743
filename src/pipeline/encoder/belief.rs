//! The stage `belief`: how far to believe the parser that carries over.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::engine::Stored;
use crate::pipeline::context::Context;
use crate::pipeline::encoded::Encoded;
use crate::store::blob::Versioned;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers};
use crate::store::models::Product;
use crate::store::plan::Plan;
use crate::store::stages::Stage;
use treegraft_models::dependency::transfer::{Agreement, Joined, TransferParser};
use treegraft_projection::arcs::{ArcEvidence, Priors};
use treegraft_syntax::Sentence;
use treegraft_syntax::hints::Hints;

/// What a run has decided about that parser.
#[derive(Serialize, Deserialize)]
struct Belief {
    /// How far it agreed with the projection.
    agreement: Agreement,
}

impl Versioned for Belief {
    const KIND: &'static str = "belief";
}

impl Product for Belief {}

/// Compares its parse of some target sentences with the projection's.
pub fn measure(context: &mut Context<'_>) -> Result<()> {
    let Context { engine, corpora, encoded: Some(encoded), .. } = &*context else { return Ok(()) };
    let Encoded { chosen, table, standardiser } = encoded;
    let transfer = engine.product::<TransferParser>(Kind::Transfer)?;
    let plan = Plan::new(Kind::Belief).after([&transfer.stage, &chosen.stage]).reading(corpora);
    let belief = engine.produce(plan, |work| {
        let (parser, priors) = (transfer.get()?, engine.product::<Priors>(Kind::Priors)?.get()?);
        let probe = work.select(corpora)?.with_ids(chosen.choice.probe.iter().copied());
        let pairs = probe.read(|batch| batch.pairs())?;
        let agreements = pairs.par_iter().filter_map(|pair| {
            let opinion = parser.opinion(table.get(&pair.target.words)?, standardiser);
            Some(opinion.agreement(&pair.target, &ArcEvidence::of(pair, &priors)))
        });
        Ok(Belief { agreement: agreements.sum() })
    })?;
    engine.controls.note(&belief.get()?.explanation(&chosen.vectors.encoder().name));
    Ok(())
}

/// That parser's opinion, as far as it is believed.
pub struct SecondOpinion<'a> {
    /// The stage `belief`, for the plans of those that read the opinion.
    pub stage: Stage,
    belief: f32,
    parser: Stored<'a, TransferParser>,
    encoded: &'a Encoded<'a>,
    hints: &'a Hints,
}

impl<'a> SecondOpinion<'a> {
    /// A run has one if it has an encoder.
    pub fn of(context: &'a Context<'_>) -> Result<Option<Self>> {
        let Context { engine, encoded: Some(encoded), .. } = context else { return Ok(None) };
        let decision = engine.product::<Belief>(Kind::Belief)?;
        let (belief, parser) =
            (decision.get()?.agreement.belief(), engine.product(Kind::Transfer)?);
        Ok(Some(Self { stage: decision.stage, belief, parser, encoded, hints: &context.hints }))
    }

    /// Adds it to the tags of a target from `layers`, and to the `evidence` for its arcs.
    pub fn join(
        &self,
        layers: &Layers,
        mut target: Sentence,
        evidence: ArcEvidence,
    ) -> Result<(Sentence, Joined<ArcEvidence>)> {
        let Encoded { table, standardiser, .. } = self.encoded;
        let Some(vectors) = table.get(&target.words).filter(|_| self.belief > 0.0) else {
            return Ok((target, Joined::alone(evidence)));
        };
        let parser = self.parser.get()?;
        let (opinion, settled) = (parser.opinion(vectors, standardiser), evidence.settled());
        if !layers.is_given(Layer::TargetTags) {
            target.tags = opinion.tags(&target, &settled, self.belief);
        }
        Ok((target, opinion.join(evidence, &settled, &self.hints.order, self.belief)))
    }
}

impl Belief {
    /// The decision and its reason, for the user.
    fn explanation(&self, encoder: &str) -> String {
        let Agreement { words, heads, tags } = self.agreement;
        let percent = |count: u32| 100.0 * count as f32 / words.max(1) as f32;
        let belief = self.agreement.belief();
        let decision = if belief == 0.0 {
            let [heads, tags] = Agreement::NEEDED.map(|share| 100.0 * share);
            format!("It needs {heads:.0}% and {tags:.0}%, so that parse is not believed")
        } else if belief < 1.0 {
            format!("That is little, so that parse gets {:.0}% of its full weight", 100.0 * belief)
        } else {
            "So that parse gets its full weight".into()
        };
        format!(
            "{encoder}, with no translations, agrees with the projection on {:.0}% of the heads \
             and {:.0}% of the tags of {words} words. {decision}",
            percent(heads),
            percent(tags)
        )
    }
}
