//! The sentences most worth correcting, and the file that takes them to an annotation tool.

use std::io::Write;

use super::choose::{Candidate, Pool};
use super::edit::Correction;
use super::guesses::bare;
use super::learning::cells::{Cells, add_note};
use super::learning::run_key;
use super::{CONFIDENCE, DOUBT, Guesses};
use crate::engine::selection::Selection;
use crate::project::Project;
use crate::store::corrections::{self, Annotation, CorrectionState, TreeKind};
use crate::store::layers::{Layer, Layers, narrowed};
use crate::store::{PairId, checked, digest, pairs, runs};
use crate::{Error, Result};
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Side, is_word};

/// A larger corpus is sampled, so that the answer comes at once.
const MAX_CANDIDATES: usize = 20_000;
/// A cell with less confidence is named as doubtful.
const DOUBTFUL: f32 = 0.5;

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
        let (kind, done, known, stages) = self.store.snapshot(|db| {
            let kind = Guesses::new(db, Some(&run.name))?.kind();
            let accepted = corrections::in_state(db, kind, CorrectionState::Accepted)?;
            let known: Vec<_> = accepted.iter().map(|it| it.annotation.sentence.forms()).collect();
            Ok((kind, checked::pairs(db, &corpora, kind)?, known, run_key(db, &run)?))
        })?;
        if run.request.side != Side::Target || run.finished.is_none() {
            return Err(Error::Failed(format!(
                "the run `{}` has no target trees to correct; `treegraft run` makes them",
                run.name
            )));
        }
        let limit = MAX_CANDIDATES.max(request.count.saturating_add(done.len()));
        let key = digest::hash(&(digest::hexadecimal(stages), (&request.corpus, limit)));
        let (ids, pool) = &*self.memory.get(key, || self.pool(&corpora, kind, limit))?;
        let open = (0..ids.len()).filter(|&at| done.binary_search(&ids[at]).is_err());
        Ok(pool.choose(open, &known, request.count).into_iter().map(|at| ids[at]).collect())
    }

    /// At most `limit` pairs, with the run's doubts about their words.
    fn pool(
        &self,
        corpora: &[Layers],
        kind: TreeKind,
        limit: usize,
    ) -> Result<(Vec<PairId>, Pool)> {
        let layer = if kind == TreeKind::Arcs { Layer::Arcs } else { Layer::Trees };
        let corpora = narrowed(corpora, &[layer]);
        let sample = Selection::all(&self.store, &corpora)?.spread(limit);
        let mut candidates = sample.read(|batch| {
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
            // Doubt about punctuation is no reason to correct a sentence.
            let marks = words.iter().zip(doubts).filter(|(word, _)| !is_word(word));
            marks.for_each(|(_, doubt)| *doubt = 0.0);
        }
        Ok((sample.ids().to_vec(), Pool::new(&candidates)))
    }

    /// Writes the suggested sentences as CoNLL-U or as brackets, and counts them.
    pub fn write_suggestions(&self, request: &Suggest, out: &mut impl Write) -> Result<usize> {
        let pairs = self.suggest(request)?;
        let guesses = self.store.snapshot(|db| Guesses::new(db, request.run.as_deref()))?;
        let Some(run) = &guesses.run else { return Ok(0) };
        let mut shown = Vec::new();
        for &pair in &pairs {
            if guesses.kind() == TreeKind::Phrases {
                let guess = guesses.get(&*self.store.read()?, pair, TreeKind::Phrases)?;
                if let Some((guess, _)) = guess {
                    out.write_all(guess.content().as_bytes())?;
                    shown.push((pair, guess));
                }
            } else {
                let correction = self.correction(pair, Some(&run.name))?;
                if correction.state == CorrectionState::Uncorrected {
                    shown.push((pair, Annotation::of_arcs(bare(correction.sentence.clone()))));
                }
                write!(out, "{}", with_notes(correction, guesses.layers(pair)?))?;
            }
        }
        self.remember_guesses(run.id, &shown);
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

fn with_notes(
    Correction { pair, mut sentence, cells, .. }: Correction,
    layers: &Layers,
) -> UdSentence {
    // The user's own text keeps its ids.
    if layers.corpus.is_translated {
        sentence.remove_comment("pair");
        sentence.set_comment("sent_id", &pair.to_string());
    }
    for (word, cells) in sentence.words.iter_mut().zip(cells) {
        let doubtful = Cells::such_that(|cell| cells.get(cell).is_some_and(|sure| sure < DOUBTFUL));
        if doubtful != Cells::NONE {
            add_note(word, &format!("{DOUBT}{}", doubtful.names()));
        }
        if let Some(confidence) = cells.head {
            add_note(word, &format!("{CONFIDENCE}{confidence:.2}"));
        }
    }
    sentence
}
