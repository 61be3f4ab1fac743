//! The full run in the background: a bare `treegraft run` on threads of its own.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use serde::Serialize;

use super::gains::{Before, Gains};
use crate::api::{Access, Controls, Observer, Project};
use crate::view::wording::count;
use crate::{Error, Result};

/// A run starts by itself once the checked trees have grown by one in this many.
const GROWTH: usize = 10;
/// How often a run looks whether another command wants the project.
const WATCH_EVERY: Duration = Duration::from_millis(50);

/// The training that is under way, or the last one.
#[derive(Clone, Default)]
pub struct Training(Arc<Mutex<Status>>);

#[derive(Clone, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Status {
    is_running: bool,
    /// What the latest run has learnt from, in words.
    outcome: String,
    stage: String,
    done: usize,
    total: usize,
    warnings: Vec<String>,
    /// Why it ended early.
    problem: Option<String>,
    gains: Option<Gains>,
    #[serde(skip)]
    controls: Controls,
    /// After Stop, no run starts by itself until the person has asked for one.
    #[serde(skip)]
    is_paused: bool,
}

impl Training {
    fn lock(&self) -> MutexGuard<'_, Status> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The outcome is read from the project, so it is true whoever made the run, and whenever.
    pub fn status(&self, project: &Project) -> Result<Status> {
        let status = self.lock().clone();
        let (learnt, late) = learnt_and_late(project)?;
        let trees = count(learnt, "checked trees");
        let outcome = match (status.is_running, learnt, late) {
            (true, ..) => "Retraining in the background".into(),
            (_, 0, _) => "Not yet retrained on checked trees".into(),
            (_, _, 0) => format!("Retrained on {trees}"),
            _ => format!("Retrained on {trees}; {late} came since"),
        };
        Ok(Status { outcome, ..status })
    }

    /// Starts a training if there is enough to learn.
    pub fn start_if_due(&self, project: &Project) -> Result<()> {
        if is_due(learnt_and_late(project)?) && !self.lock().is_paused {
            self.start(project);
        }
        Ok(())
    }

    /// Starts a training, unless one is under way.
    pub fn start(&self, project: &Project) {
        let mut status = self.lock();
        if !status.is_running {
            let own = Controls { interrupt: Arc::default(), ..project.controls().clone() };
            let gains = status.gains.take();
            *status =
                Status { is_running: true, controls: own.clone(), gains, ..Status::default() };
            let controls = Controls { observer: Arc::new(self.clone()), ..own };
            let (training, path) = (self.clone(), project.path().to_owned());
            let work = thread::spawn(move || retrain(&path, controls));
            // Even a panic must end the progress bar.
            let panicked = |_| Err(Error::Failed("treegraft has failed; see its terminal".into()));
            thread::spawn(move || training.finish(work.join().unwrap_or_else(panicked)));
        }
    }

    /// Asks the training to stop at its next commit.
    pub fn stop(&self) {
        let mut status = self.lock();
        status.is_paused = true;
        status.controls.cancel();
    }

    fn finish(&self, outcome: Result<Gains>) {
        let mut status = self.lock();
        status.is_running = false;
        match outcome {
            Ok(gains) => status.gains = Some(gains),
            Err(Error::Interrupted) => {
                status.problem = Some("stopped; Retrain goes on from there".into());
            }
            Err(error) => status.problem = Some(error.to_string()),
        }
    }
}

impl Observer for Training {
    fn begin(&self, title: &str, _unit: &str, done: usize, total: usize) {
        let mut status = self.lock();
        status.stage = title.into();
        status.done = done;
        status.total = total;
    }

    fn advance(&self, done: usize) {
        self.lock().done = done;
    }

    fn warning(&self, message: &str) {
        self.lock().warnings.push(message.into());
    }
}

/// The project has a writer only while this lasts, and that gives way to a command in a terminal.
fn retrain(path: &Path, controls: Controls) -> Result<Gains> {
    let project = &Project::open_with(path, Access::Write, controls)?;
    project.offer_to_give_way()?;
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            while ended.recv_timeout(WATCH_EVERY) == Err(RecvTimeoutError::Timeout) {
                if project.is_wanted() {
                    project.controls().cancel();
                }
            }
        });
        let _running = running;
        run_while_due(project)
    })
}

fn run_while_due(project: &Project) -> Result<Gains> {
    let advice = "the project remembers no run to repeat; start one with treegraft run";
    let job = project.latest_job()?.ok_or_else(|| Error::Failed(advice.into()))?;
    // In the pool that all share, the next sentence would wait behind the run's work.
    let threads = rayon::current_num_threads().saturating_sub(1).max(1);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| Error::Failed(error.to_string()))?.install(|| {
        loop {
            let (before, counts) = (Before::read(project)?, learnt_and_late(project)?);
            project.run_job(&job)?;
            let gains = before.compare(project)?;
            // Trees that were accepted meanwhile may call for another run.
            let now = learnt_and_late(project)?;
            if now == counts || !is_due(now) {
                return Ok(gains);
            }
        }
    })
}

fn is_due((learnt, late): (usize, usize)) -> bool {
    late > learnt / GROWTH
}

/// How many checked trees the latest run learnt from, and how many came or changed after that.
fn learnt_and_late(project: &Project) -> Result<(usize, usize)> {
    Ok(project.learnt_corrections(None)?.map_or((0, 0), |it| (it.learnt, it.too_late)))
}
