//! Counts of the changes by which some forms become their lemmas.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::morphology::edit::{Change, Edge, Edit};
use crate::morphology::hash::{self, cue};

/// A change is counted by up to so many letters at that edge of the form.
const CONTEXT: usize = 7;
/// How many forms the shorter context counts as.
const SMOOTHING: f32 = 1.5;

#[derive(Clone, Debug, Default)]
pub struct Changes {
    /// At each edge, what each affix has become.
    rules: [BTreeMap<String, Vec<String>>; 2],
    /// How many forms have each context, and each change in each context.
    counts: FxHashMap<u64, f32>,
}

/// The letters at each edge of a form, from none upwards.
pub struct Contexts([Vec<u64>; 2]);

impl Contexts {
    pub fn of(form: &str) -> Self {
        Self(Edge::BOTH.map(|edge| {
            let lengths = 0..=form.chars().count().min(CONTEXT);
            lengths.map(|length| cue(edge as u64, [hash::text(edge.of(form, length))])).collect()
        }))
    }
}

impl Changes {
    /// Counts a form and its lemma, both in lower case.
    pub fn add(&mut self, form: &str, lemma: &str) {
        let (edit, contexts) = (Edit::between(form, lemma), Contexts::of(form));
        if !edit.is_regular() {
            return;
        }
        for (edge, change) in edit.changes() {
            let name = change.name(edge);
            for &context in &contexts.0[edge as usize] {
                *self.counts.entry(context).or_default() += 1.0;
                *self.counts.entry(cue(2, [context, name])).or_default() += 1.0;
            }
            if !change.is_none()
                && !self.results(edge, change.from).iter().any(|to| to == change.to)
            {
                self.rules[edge as usize]
                    .entry(change.from.into())
                    .or_default()
                    .push(change.to.into());
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.counts.is_empty()
    }

    /// What an affix has become.
    pub fn results(&self, edge: Edge, affix: &str) -> &[String] {
        self.rules[edge as usize].get(affix).map_or(&[], Vec::as_slice)
    }

    /// How likely a change is in these contexts, if any form has shown it. Each context is smoothed
    /// by the shorter one (Brants 2000). The form that made the change `own` is left out.
    pub fn likelihood(
        &self,
        contexts: &Contexts,
        edge: Edge,
        change: Change,
        own: Option<Change>,
    ) -> Option<f32> {
        let name = change.name(edge);
        let count = |key, is_own| self.counts.get(&key).map_or(0.0, |it| it - f32::from(is_own));
        let counts = |&context| {
            (count(cue(2, [context, name]), own == Some(change)), count(context, own.is_some()))
        };
        let mut counts = contexts.0[edge as usize].iter().map(counts).take_while(|it| it.1 > 0.0);
        let (seen, total) = counts.next().filter(|it| it.0 > 0.0)?;
        Some(counts.fold(seen / total, |shorter, (seen, total)| {
            (seen + SMOOTHING * shorter) / (total + SMOOTHING)
        }))
    }
}
