//! What a training on corrections has changed.
//!
//! The new parser has learnt the corrected sentences, so none of these figures scores it on them.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::Result;
use crate::api::browse::{Snapshot, StoredScore};
use crate::api::{Arcs, Gold, PairId, Project, Scoring, Structure};
use crate::view::wording::{count, file_name};

/// How many pairs are compared, evenly spaced.
const SAMPLE: usize = 1000;
/// How many of a run's latest scores are looked through for its LAS.
const RECENT_SCORES: usize = 20;

#[derive(Clone, Serialize)]
pub struct Gains {
    figures: Vec<Figure>,
    notes: Vec<String>,
}

#[derive(Clone, Serialize)]
struct Figure {
    name: String,
    value: String,
    /// What it was measured on.
    basis: String,
}

/// The latest run, as far as it is compared with the next.
pub struct Before {
    /// The trees that nobody has checked, each with its confidence.
    guesses: BTreeMap<PairId, (Arcs, f64)>,
    las: Option<StoredScore>,
}

impl Before {
    pub fn read(project: &Project) -> Result<Self> {
        project.snapshot(|snapshot| {
            let scope = snapshot.scope(None)?;
            let mut guesses = BTreeMap::new();
            for (id, confidence) in snapshot.confidences(&scope, SAMPLE)? {
                let pair = snapshot.pair(&scope, id)?;
                if let (Some(Structure::Arcs(arcs)), None) = (pair.made, pair.checked) {
                    guesses.insert(id, (arcs, confidence));
                }
            }
            Ok(Self { guesses, las: latest_las(snapshot)? })
        })
    }

    /// Sets the run that is now the latest against this one.
    pub fn compare(self, project: &Project) -> Result<Gains> {
        let mut gains = Gains { figures: Vec::new(), notes: Vec::new() };
        match self.las.as_ref().map(|before| rescored(project, before)) {
            Some(Ok(figure)) => gains.figures.extend(figure),
            Some(Err(error)) => gains.notes.push(format!("Not scored on gold trees: {error}")),
            None => {}
        }
        gains.figures.extend(self.changes(&Self::read(project)?));
        Ok(gains)
    }

    fn changes(&self, after: &Self) -> Vec<Figure> {
        let (mut trees, mut words, mut changed) = (0, 0, 0);
        let (mut old_sum, mut new_sum) = (0.0, 0.0);
        for (id, (old, old_confidence)) in &self.guesses {
            let Some((new, new_confidence)) = after.guesses.get(id) else { continue };
            // A sentence that is now split otherwise cannot be compared word by word.
            if old.heads.len() == new.heads.len() {
                let differs = |&word: &usize| {
                    old.heads[word] != new.heads[word] || old.relations[word] != new.relations[word]
                };
                trees += 1;
                words += new.heads.len();
                changed += (0..new.heads.len()).filter(differs).count();
                old_sum += old_confidence;
                new_sum += new_confidence;
            }
        }
        if words == 0 {
            return Vec::new();
        }
        let basis = format!("in {} that nobody has checked", count(trees, "trees"));
        let share = format!("{:.1}%", 100.0 * changed as f64 / words as f64);
        let means = format!("{:.2} → {:.2}", old_sum / trees as f64, new_sum / trees as f64);
        vec![
            Figure { name: "Arcs that changed".into(), value: share, basis: basis.clone() },
            Figure { name: "Mean confidence".into(), value: means, basis },
        ]
    }
}

fn latest_las(snapshot: Snapshot<'_>) -> Result<Option<StoredScore>> {
    let scores = snapshot.scores(&snapshot.run(None)?, RECENT_SCORES)?;
    Ok(scores.into_iter().rfind(|score| score.metric == "las"))
}

/// Scores the latest run just as an earlier one was scored.
fn rescored(project: &Project, before: &StoredScore) -> Result<Option<Figure>> {
    let scoring =
        Scoring { max_length: before.max_length, retag: before.retagged, ..Scoring::default() };
    Gold::read(&before.gold_file, None)?.score_run(project, None, scoring)?;
    let file = file_name(&before.gold_file);
    Ok(project.snapshot(latest_las)?.map(|after| Figure {
        name: "LAS on gold trees".into(),
        value: format!("{:.1} → {:.1}", before.value(), after.value()),
        basis: format!("{} of {file}", count(after.sentences.len(), "sentences")),
    }))
}
