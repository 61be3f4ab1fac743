//! Learning at once: the guesses that a person is shown have learnt from every accepted correction.
//!
//! Nothing of this is stored. It follows from the run and from the corrections that the run has not
//! learnt, and an open project remembers it until one of them changes.

pub mod cells;
mod follow;
mod guesser;
mod models;
mod training_set;

use std::sync::Arc;

use self::cells::{Cell, CellConfidences, Cells};
use self::guesser::Guesser;
use self::models::RunModels;
pub(super) use self::training_set::{Example, TrainingSet, at_most, run_key};
use super::edit::Correction;
use super::guesses::bare;
use super::suggest::Suggest;
use super::{Guesses, check};
use crate::Result;
use crate::project::Project;
use crate::store::checked;
use crate::store::corrections::{CorrectionState, TreeKind};
use crate::store::layers::Layer;

impl Project {
    /// Does now what the next suggestion and its guess would have to wait for.
    pub fn learn(&self) -> Result<()> {
        if let Some(set) = self.training_set(None)? {
            self.guesser_of(&set)?;
            self.suggest(&Suggest::new(1))?;
        }
        Ok(())
    }

    /// The guesser for the run with this name, or the latest, if that gives dependency trees.
    fn guesser(&self, run: Option<&str>) -> Result<Option<Arc<Guesser>>> {
        self.training_set(run)?.map(|set| self.guesser_of(&set)).transpose()
    }

    pub(super) fn training_set(&self, run: Option<&str>) -> Result<Option<TrainingSet>> {
        self.store.snapshot(|db| TrainingSet::read(db, &Guesses::new(db, run)?))
    }

    pub(super) fn run_models(&self, set: &TrainingSet) -> Result<Arc<RunModels>> {
        self.memory.get(set.run_key, || RunModels::load(self, &set.run))
    }

    fn guesser_of(&self, set: &TrainingSet) -> Result<Arc<Guesser>> {
        let learn = || Guesser::learn(&self.store, self.run_models(set)?, set);
        self.memory.get(set.key, learn)
    }

    /// Puts the latest guess in place of the run's tree, and says how sure each cell is that no
    /// person has set.
    pub(super) fn with_guess(
        &self,
        mut shown: Correction,
        run: Option<&str>,
    ) -> Result<Correction> {
        let (pair, length) = (shown.pair, shown.sentence.words.len());
        let is_guess = shown.state == CorrectionState::Uncorrected
            && shown.sentence.comment("checked").is_none();
        let noted = cells::take_notes(&mut shown.sentence);
        let is_open = is_guess || noted.is_some();
        shown.set =
            noted.unwrap_or_else(|| vec![if is_guess { Cells::NONE } else { Cells::ALL }; length]);
        shown.cells = vec![CellConfidences::default(); length];
        let guesser = if is_open { self.guesser(run)? } else { None };
        let Some(guesser) = guesser else { return Ok(shown) };

        self.store.snapshot(|db| {
            let guesses = Guesses::new(db, run)?;
            let layers = guesses.layers(pair)?;
            let stored = guesses.guessed_target(db, pair)?;
            let is_parsed =
                layers.has(Layer::Arcs) && !checked::word_confidences(db, layers, pair)?.is_empty();
            let projected = layers.corpus.is_translated.then_some(&stored);
            if is_guess {
                let (mut sentence, given) = guesser.words(db, layers, pair, &stored)?;
                shown.set = given;
                // The run's own tree stands until there is more to go by.
                if guesser.has_late_corrections() && is_parsed {
                    let open = Vec::from_iter(shown.set.iter().map(|set| set.others()));
                    guesser.fill(&mut sentence, &open, projected);
                    sentence.yield_to_features();
                    sentence.complete(pair);
                    shown.pair_words = sentence.overlapping_words(&stored);
                    shown.violations = check::violations(&sentence, guesses.scheme(db)?);
                    shown.confidences.clear();
                    if shown.revision == 0 {
                        shown.guess =
                            guesses.get(db, pair, TreeKind::Arcs)?.map(|_| bare(sentence.clone()));
                    }
                    shown.sentence = sentence;
                } else {
                    shown.set.resize(length, Cells::NONE);
                }
            }
            shown.cells = guesser.weigh(&shown.sentence, projected);
            // The run's confidences are better while its tree stands, since it had the links.
            if !guesser.has_late_corrections() {
                for (cells, stored) in shown.cells.iter_mut().zip(&shown.confidences) {
                    cells.head = stored.or(cells.head);
                }
            }
            for (cells, set) in shown.cells.iter_mut().zip(&shown.set) {
                Cell::ALL
                    .into_iter()
                    .filter(|&cell| set.has(cell))
                    .for_each(|cell| cells.clear(cell));
            }
            shown.confidences = shown.cells.iter().map(|cells| cells.head).collect();
            Ok(shown)
        })
    }
}
