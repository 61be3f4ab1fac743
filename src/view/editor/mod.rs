//! What `serve --edit` answers to the script in `templates/editor/`.
//!
//! The script holds no tree. It names a change, and gets back the sentence as it is then stored,
//! drawn by the code that draws every other page.

mod change;
mod gains;
mod progress;
mod shown;
mod training;
mod usage;

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use axum::http::StatusCode;
use serde::Deserialize;
use serde_json::{Value, json};

use self::change::Change;
use self::progress::Progress;
use self::shown::{Shown, fingerprint, moved_folds};
use self::training::Training;
use self::usage::Labels;
use crate::api::{Correction, CorrectionState, PairId, Project, Suggest};
use crate::{Error, Result};

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../templates/editor/", $name)))),*]
    };
}

/// The name and content of each file under `/edit/`.
pub const FILES: &[(&str, &str)] = files![
    "chooser.js",
    "commands.js",
    "dom.js",
    "drawing.js",
    "editor.css",
    "input.js",
    "itinerary.js",
    "main.js",
    "panels.js",
    "progress.js",
    "questions.js",
    "server.js",
    "sitting.js",
    "training.js",
    "vocabulary.js",
];

/// How many guesses are kept for the tabs that show them.
const REMEMBERED_GUESSES: usize = 64;

/// What the script may ask. `room` is the width that it has for the drawing, in pixels.
#[derive(Deserialize)]
#[serde(tag = "call", rename_all = "kebab-case")]
enum Call {
    Sentence {
        pair: PairId,
        room: u16,
        seen: Option<String>,
    },
    /// `seen` is the fingerprint of the sentence that the person was looking at, and `folds` says
    /// where its lines began.
    Change {
        pair: PairId,
        room: u16,
        seen: String,
        folds: Option<Vec<usize>>,
        change: Change,
    },
    Suggestions {
        count: u16,
    },
    Labels,
    Summary,
    Training,
    Retrain,
    StopTraining,
}

/// What all the editor's requests share.
#[derive(Default)]
pub struct Editor {
    training: Training,
    /// The guesses that were shown last, the newest first.
    guesses: Mutex<VecDeque<Correction>>,
}

impl Editor {
    /// The answer to a call in JSON. A refusal is `{"problem": …}`.
    pub fn answer(&self, project: &Project, body: &[u8]) -> (StatusCode, Value) {
        let call = serde_json::from_slice(body).map_err(|error| Error::Usage(error.to_string()));
        let error = match call.and_then(|call| self.call(project, call)) {
            Ok(value) => return (StatusCode::OK, value),
            Err(error) => error,
        };
        let status = match error {
            Error::Stale { .. } => StatusCode::CONFLICT,
            Error::Usage(_) | Error::Failed(_) => StatusCode::BAD_REQUEST,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        (status, json!({"problem": error.to_string()}))
    }

    fn call(&self, project: &Project, call: Call) -> Result<Value> {
        Ok(match call {
            Call::Sentence { pair, room, seen } => {
                let correction = self.as_seen(project, pair, seen.as_deref())?;
                self.show(project, correction, room, None)?
            }
            Call::Change { pair, room, seen, folds, change } => {
                let correction = self.as_seen(project, pair, Some(&seen))?;
                if seen != fingerprint(&correction) {
                    return Err(Error::Stale { pair, revision: correction.revision });
                }
                let is_verdict = matches!(change, Change::Accept | Change::Settle { .. });
                let before = correction.sentence.forms();
                let stored = change.store(project, correction)?;
                if is_verdict {
                    self.training.start_if_due(project)?;
                }
                let folds = folds.map(|it| moved_folds(&it, &before, &stored.sentence.forms()));
                self.show(project, stored, room, folds)?
            }
            Call::Suggestions { count } => json!(project.suggest(&Suggest::new(count.into()))?),
            Call::Labels => json!(Labels::of(&usage::sample(project)?)),
            Call::Summary => json!(Progress::read(project)?),
            Call::Training => {
                let status = self.training.status(project)?;
                // The models of a run that has just ended are loaded before a sentence needs them.
                project.learn()?;
                json!(status)
            }
            Call::Retrain => {
                self.training.start(project);
                json!(self.training.status(project)?)
            }
            Call::StopTraining => {
                self.training.stop();
                json!(self.training.status(project)?)
            }
        })
    }

    fn guesses(&self) -> MutexGuard<'_, VecDeque<Correction>> {
        self.guesses.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A pair's correction. Guesses change as the parser learns, so while nobody has touched the
    /// sentence, the guess that was `seen` stands for it.
    fn as_seen(&self, project: &Project, pair: PairId, seen: Option<&str>) -> Result<Correction> {
        let stored = project.correction(pair, None)?;
        let is_seen = |guess: &&Correction| {
            (guess.pair, guess.revision) == (pair, stored.revision)
                && Some(fingerprint(guess).as_str()) == seen
        };
        let guess = self.guesses().iter().find(is_seen).cloned();
        Ok(guess.unwrap_or(stored))
    }

    fn show(
        &self,
        project: &Project,
        correction: Correction,
        room: u16,
        folds: Option<Vec<usize>>,
    ) -> Result<Value> {
        let shown = Shown::new(project, &correction, room, folds)?;
        if correction.state == CorrectionState::Uncorrected {
            let mut guesses = self.guesses();
            guesses.push_front(correction);
            guesses.truncate(REMEMBERED_GUESSES);
        }
        Ok(json!(shown))
    }
}
