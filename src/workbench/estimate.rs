//! How good today's guesses are, by cross-validation on the corrections.

use rayon::prelude::*;

use super::learning::{Example, TrainingSet, at_most};
use crate::Result;
use crate::engine::selection::Selection;
use crate::project::Project;
use crate::store::corrections::{self, CorrectionState, TreeKind};
use crate::store::layers::{self, narrowed};
use crate::store::{StageId, sentences};
use treegraft_quick::{Base, Draft, Partial, QuickParser};
use treegraft_syntax::eval::{Counts, bootstrap};
use treegraft_syntax::{is_punctuation, relations};

/// Fewer sentences give an interval that means nothing.
const MIN_SENTENCES: usize = 5;
/// So many corrections that a run has not learnt are enough to judge it by.
const ENOUGH_SENTENCES: usize = 20;
const FOLDS: usize = 4;
/// The most words that are cross-validated.
const MAX_WORDS: usize = 6_000;
/// How many sentences show how hard the corpus is.
const SAMPLE: usize = 80;
/// The share of the quick parser's errors that a run on the same trees avoids.
const RUN_GAIN: f64 = 0.08;

/// The LAS of today's guesses for the corpus that is being corrected, given the right words.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// From 0 to 100, without punctuation and subtypes.
    pub las: f64,
    /// Its 95% interval.
    pub interval: (f64, f64),
    /// How many sentences it rests on.
    pub sentences: usize,
}

/// How far the correcting has got.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CorrectionSummary {
    /// How many corrections are accepted, of either kind of tree.
    pub accepted: usize,
    /// How many are drafts.
    pub drafts: usize,
    /// There is one after a run, from five whole dependency trees on.
    pub estimate: Option<Estimate>,
}

impl Project {
    /// Counts the corrections, and estimates LAS from them.
    pub fn correction_summary(&self) -> Result<CorrectionSummary> {
        let mut estimate = None;
        if let Some(set) = self.training_set(None)? {
            estimate = *self.memory.get(set.key, || self.estimate(&set))?;
        }
        self.store.snapshot(|db| {
            let count = |kind, state| corrections::in_state(db, kind, state).map(|all| all.len());
            let accepted = count(TreeKind::Arcs, CorrectionState::Accepted)?
                + count(TreeKind::Phrases, CorrectionState::Accepted)?;
            let drafts = count(TreeKind::Arcs, CorrectionState::Draft)?;
            Ok(CorrectionSummary { accepted, drafts, estimate })
        })
    }

    /// No model is scored on a tree that it has learnt. So either the run's models are scored on the
    /// corrections that came after it, or those that it had before any gold tree learn them all anew.
    fn estimate(&self, set: &TrainingSet) -> Result<Option<Estimate>> {
        let (all, late) = (whole(&Vec::from_iter(&set.all)), whole(&set.late()));
        if all.len() < MIN_SENTENCES {
            return Ok(None);
        }
        let models = self.run_models(set)?;
        if late.len() < ENOUGH_SENTENCES.min(all.len())
            && !set.run_has_treebank()?
            && let Some((base, arc_stages)) = models.untaught(&self.store)?
        {
            let gain = RUN_GAIN * (1.0 - late.len() as f64 / all.len() as f64);
            let lifted = |las: f64| las + gain * (100.0 - las);
            let estimate = self.cross_validate(set, &all, &base, Some(&arc_stages))?;
            return Ok(estimate.map(|Estimate { las, interval: (low, high), sentences }| {
                Estimate { las: lifted(las), interval: (lifted(low), lifted(high)), sentences }
            }));
        }
        self.cross_validate(set, &late, &models.base, None)
    }

    fn cross_validate(
        &self,
        set: &TrainingSet,
        judged: &[&Example],
        base: &Base,
        arc_stages: Option<&[StageId]>,
    ) -> Result<Option<Estimate>> {
        let judged = at_most(MAX_WORDS, judged);
        let mut gold = self.store.snapshot(|db| set.examples(db, &judged, arc_stages))?;
        gold.retain(Partial::fits);
        if gold.len() < MIN_SENTENCES {
            return Ok(None);
        }
        let others = self.others_like(set, &judged, arc_stages)?;
        let without = |fold: usize| {
            let kept = gold.iter().enumerate().filter(|(at, _)| at % FOLDS != fold);
            QuickParser::learn(base.clone(), &Vec::from_iter(kept.map(|(_, tree)| tree)))
        };
        let parsers: Vec<QuickParser> = (0..FOLDS).into_par_iter().map(without).collect();
        let guess = |(at, tree): (usize, &Partial)| parsers[at % FOLDS].fill(&tree.blank());
        let [guessed, others] = [&gold, &others]
            .map(|trees| trees.par_iter().enumerate().map(guess).collect::<Vec<_>>());

        // Suggested sentences are the hard ones. The parser's own doubts tell by how much.
        let offset = if others.is_empty() { 0.0 } else { expected(&others) - expected(&guessed) };
        let adjusted = |las: f64| (las + offset).clamp(0.0, 100.0);
        let counts: Vec<_> = gold.iter().zip(&guessed).map(labelled_attachments).collect();
        let (low, high) = bootstrap::interval(&counts);
        Ok(Some(Estimate {
            las: adjusted(counts.iter().copied().sum::<Counts>().f1()),
            interval: (adjusted(low), adjusted(high)),
            sentences: counts.len(),
        }))
    }

    /// A sample of the uncorrected sentences of the corpus that holds most of the `judged` ones.
    fn others_like(
        &self,
        set: &TrainingSet,
        judged: &[&Example],
        arc_stages: Option<&[StageId]>,
    ) -> Result<Vec<Partial>> {
        let mut corpora = narrowed(&layers::of_run(&*self.store.read()?, set.run.id)?, &[]);
        corpora.retain(|layers| {
            let pairs = judged.iter().filter_map(|example| example.pair);
            2 * pairs.filter(|pair| layers.corpus.pairs.contains(pair)).count() > judged.len()
        });
        let all = Selection::all(&self.store, &corpora)?;
        let is_open = |id: &usize| set.all.iter().all(|example| example.pair != Some(*id));
        let sample = all.spread(SAMPLE + set.all.len());
        let open = sample.with_ids(sample.ids().iter().copied().filter(is_open)).spread(SAMPLE);
        let others = open.read(|batch| {
            batch.each(|id| {
                let sentence = sentences::given_target(batch.db, batch.layers, id)?;
                Ok(Example { pair: Some(id), sentence, is_late: true })
            })
        })?;
        let mut others =
            self.store.snapshot(|db| set.examples(db, &Vec::from_iter(&others), arc_stages))?;
        others.retain(Partial::fits);
        Ok(others)
    }
}

/// A person who marks only some arcs marks the wrong ones, so partial trees judge nothing.
fn whole<'a>(set: &[&'a Example]) -> Vec<&'a Example> {
    set.iter().copied().filter(|example| example.sentence.arcs().is_some()).collect()
}

fn is_scored(tag: &str, form: &str) -> bool {
    if tag.is_empty() { !is_punctuation(form) } else { tag != "PUNCT" }
}

/// The LAS that the parser expects of its own guesses.
fn expected(drafts: &[Draft]) -> f64 {
    let (mut sum, mut words) = (0.0, 0);
    for Draft { sentence, confidences, .. } in drafts {
        for (word, sure) in confidences.iter().enumerate() {
            if is_scored(sentence.tag(word), &sentence.words[word]) {
                sum += f64::from(sure.head * sure.relation);
                words += 1;
            }
        }
    }
    100.0 * sum / f64::from(words.max(1))
}

/// How many words of `gold` have the same head and relation in `guess`. It counts by [`is_scored`]
/// and not by the scorer's punctuation tags, so that [`expected`] can count the same words.
fn labelled_attachments((gold, guess): (&Partial, &Draft)) -> Counts {
    let Partial { sentence, arcs, .. } = gold;
    let scored = (0..sentence.len()).filter(|&at| is_scored(sentence.tag(at), &sentence.words[at]));
    let is_right = |&at: &usize| {
        arcs.heads[at] == Some(guess.arcs.heads[at])
            && relations::main(&arcs.relations[at]) == relations::main(&guess.arcs.relations[at])
    };
    let words = scored.clone().count();
    Counts { matched: scored.filter(is_right).count(), gold: words, guessed: words }
}
