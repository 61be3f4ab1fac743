//! The sentences most worth correcting, and the file that takes them to an annotation tool.

use std::io::Write;

use super::choose::{Candidate, choose};
use super::{CONFIDENCE, Guesses, edit};
use crate::engine::selection::Selection;
use crate::project::Project;
use crate::store::corrections::{self, CorrectionState, TreeKind};
use crate::store::layers::Layer;
use crate::store::{Db, PairId, checked, pairs, runs};
use crate::{Error, Result};
use treegraft_syntax::{Side, is_word};

/// A larger corpus is sampled, so that the answer comes at once.
const MAX_CANDIDATES: usize = 20_000;

/// All that a `suggest` command asks for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Suggest {
    /// How many sentences.
    pub count: usize,
    /// Only pairs of this corpus.
    pub corpus: Option<String>,
    /// The run whose trees are to be corrected; by default the latest to finish.
    pub run: Option<String>,
}

impl Suggest {
    /// This many sentences, from any corpus of the latest run.
    pub fn new(count: usize) -> Self {
        Self { count, ..Self::default() }
    }
}

impl Project {
    /// The pairs most worth correcting, the best first. None has an accepted correction.
    pub fn suggest(&self, request: &Suggest) -> Result<Vec<PairId>> {
        let run = runs::chosen(&*self.store.read()?, request.run.as_deref())?;
        let corpora = self.layers_for(Some(&run.name), request.corpus.as_deref())?;
        let (kind, done, known) = self.store.snapshot(|db| {
            let guesses = Guesses::new(db, Some(&run.name))?;
            let kind = guesses.kind();
            let accepted = corrections::in_state(db, kind, CorrectionState::Accepted)?;
            let known: Vec<_> = accepted.iter().map(|it| it.annotation.sentence.forms()).collect();
            Ok((kind, checked::pairs(db, &corpora, kind)?, known))
        })?;
        let layer = if kind == TreeKind::Arcs { Layer::Arcs } else { Layer::Trees };
        if run.request.side != Side::Target || run.finished.is_none() {
            return Err(Error::Failed(format!(
                "the run `{}` has no target trees to correct; `treegraft run` makes them",
                run.name
            )));
        }
        let corpora = crate::store::layers::narrowed(&corpora, &[layer]);
        let usable = Selection::all(&self.store, &corpora)?;
        let sample = usable.spread(MAX_CANDIDATES.max(request.count.saturating_add(done.len())));
        let open = sample
            .with_ids(sample.ids().iter().copied().filter(|id| done.binary_search(id).is_err()));
        let mut candidates = open.read(|batch| {
            batch.each(|id| {
                let words = pairs::target_words(batch.db, batch.layers, id)?;
                let confidences = checked::word_confidences(batch.db, batch.layers, id)?;
                Ok(Candidate { words, doubts: confidences.iter().map(|sure| 1.0 - sure).collect() })
            })
        })?;
        if kind == TreeKind::Phrases {
            rank_doubts(&mut candidates);
        }
        for Candidate { words, doubts } in &mut candidates {
            // Nobody learns a language from its commas.
            let marks = words.iter().zip(doubts).filter(|(word, _)| !is_word(word));
            marks.for_each(|(_, doubt)| *doubt = 0.0);
        }
        Ok(choose(&candidates, &known, request.count)
            .into_iter()
            .map(|at| open.ids()[at])
            .collect())
    }

    /// Writes the suggested sentences as CoNLL-U or as brackets, and counts them.
    pub fn write_suggestions(&self, request: &Suggest, out: &mut impl Write) -> Result<usize> {
        let pairs = self.suggest(request)?;
        let (run, shown) = self.store.snapshot(|db| {
            let guesses = Guesses::new(db, request.run.as_deref())?;
            let mut shown = Vec::new();
            for &pair in &pairs {
                out.write_all(written(db, &guesses, pair, &self.annotator())?.as_bytes())?;
                shown
                    .extend(guesses.get(db, pair, guesses.kind())?.map(|(guess, _)| (pair, guess)));
            }
            Ok((guesses.run, shown))
        })?;
        run.iter().for_each(|run| self.remember_guesses(run.id, &shown));
        Ok(pairs.len())
    }
}

/// Each method has its own scale for phrase trees, so only the order is kept.
fn rank_doubts(candidates: &mut [Candidate]) {
    let doubt = |candidate: &Candidate| candidate.doubts.first().copied().unwrap_or(0.0);
    let mut all: Vec<f32> = candidates.iter().map(doubt).collect();
    all.sort_by(f32::total_cmp);
    for candidate in candidates {
        let rank = all.partition_point(|&other| other <= doubt(candidate));
        candidate.doubts.fill(rank as f32 / all.len() as f32);
    }
}

fn written(db: &Db, guesses: &Guesses, pair: PairId, annotator: &str) -> Result<String> {
    if guesses.kind() == TreeKind::Phrases {
        let guess = guesses.get(db, pair, TreeKind::Phrases)?;
        return Ok(guess.map(|(guess, _)| guess.content()).unwrap_or_default());
    }
    let edit::Correction { mut sentence, confidences, .. } =
        edit::read(db, guesses, pair, annotator)?;
    // The user's own text keeps its ids.
    if guesses.layers(pair)?.corpus.is_translated {
        sentence.remove_comment("pair");
        sentence.set_comment("sent_id", &pair.to_string());
    }
    for (word, confidence) in sentence.words.iter_mut().zip(confidences) {
        if let Some(confidence) = confidence {
            let rest = word.misc.take().map(|misc| format!("|{misc}")).unwrap_or_default();
            word.misc = Some(format!("{CONFIDENCE}{confidence:.2}{rest}"));
        }
    }
    Ok(sentence.to_string())
}
