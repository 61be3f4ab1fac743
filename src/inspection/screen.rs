//! The stage that skips a corpus's faulty pairs. A sound corpus has none.

use super::languages::Sample;
use super::{Finding, Verdict, misplaced, slips};
use crate::Result;
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers};
use crate::store::plan::{self, Plan};
use crate::store::records::Output;
use crate::store::skips::Skip;
use crate::store::{Db, PairId};
use treegraft_syntax::Side;

/// A corpus is refused if fewer pairs would be left than this, and than one in ten.
const MIN_LEFT: usize = 100;

/// What is wrong with some of a corpus's pairs.
pub fn findings(db: &Db, layers: &Layers, sample: &Sample) -> Result<Vec<Finding>> {
    let mut findings = misplaced::findings(db, sample)?;
    // The other side's language would count as a second one.
    if !misplaced::is_common(skips(&findings).len(), sample.usable.len()) {
        for side in [Side::Source, Side::Target] {
            findings.extend(sample.second_language(db, side)?);
        }
    }
    let gone: Vec<PairId> = skips(&findings).iter().map(|(pair, _)| *pair).collect();
    let mut left = sample.usable.clone();
    left.retain(|pair| gone.binary_search(pair).is_err());
    findings.extend(slips::finding(db, &layers.corpus, &left)?);

    let left = sample.usable.len() - skips(&findings).len();
    if left < MIN_LEFT.min(sample.usable.len().div_ceil(10)) {
        for finding in findings.iter_mut().filter(|it| matches!(it.verdict, Verdict::Skip(_))) {
            finding.verdict = Verdict::Refuse;
        }
    }
    Ok(findings)
}

/// Makes the corpus skip the pairs that these findings name, and no others.
pub fn apply(db: &Db, layers: &Layers, findings: &[Finding]) -> Result<()> {
    let (corpus, skips) = (&layers.corpus, skips(findings));
    let places = Vec::from_iter(skips.iter().map(|(pair, _)| pair - corpus.pairs.start));
    let mut plan =
        Plan::new(Kind::Screen).content("skipped", &places).after(layers.get(Layer::Words));
    plan.corpus = Some(corpus.id);
    // What treegraft made of the corpus lacks the pairs that another screen skipped.
    if layers.get(Layer::Screen).is_some_and(|old| old.key != plan.key()) {
        for (layer, _) in layers.iter().filter(|(layer, _)| !layers.is_given(*layer)) {
            layers::unbind(db, corpus.id, layer)?;
        }
    }
    if skips.is_empty() {
        return Ok(());
    }
    let stage = plan::complete(db, &plan, corpus.pairs.len(), |stage| {
        skips.iter().try_for_each(|(pair, skip)| skip.insert(db, stage, *pair))
    })?;
    layers::bind(db, corpus.id, Layer::Screen, stage.id, None)
}

/// The pairs that these findings skip, ascending.
fn skips(findings: &[Finding]) -> Vec<&(PairId, Skip)> {
    let mut all = Vec::new();
    for finding in findings {
        if let Verdict::Skip(skips) = &finding.verdict {
            all.extend(skips);
        }
    }
    all.sort_by_key(|(pair, _)| *pair);
    all.dedup_by_key(|(pair, _)| *pair);
    all
}
