//! How work is watched, paced and stopped. Nothing here changes a result.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::{Error, Result};

/// Told what the pipeline is doing.
pub trait Observer: Send + Sync {
    /// A run comes to this step, counted from 1, of all that it takes.
    fn step(&self, _number: usize, _steps: usize) {}

    /// A stage begins, or goes on from `done` of its `total` pairs or steps.
    fn begin(&self, _title: &str, _unit: &str, _done: usize, _total: usize) {}

    /// The stage has come this far.
    fn advance(&self, _done: usize) {}

    /// The stage has ended.
    fn end(&self) {}

    /// Something that the user should know, and that is no error.
    fn note(&self, _message: &str) {}

    /// Something that looks wrong with the input, though the work goes on.
    fn warning(&self, message: &str) {
        self.note(message);
    }
}

struct Unobserved;

impl Observer for Unobserved {}

/// How work is watched, paced and stopped. Clones share their observer and their cancelling.
#[derive(Clone)]
#[non_exhaustive]
pub struct Controls {
    /// Where progress goes.
    pub observer: Arc<dyn Observer>,
    /// Set from outside to stop at the next commit.
    pub interrupt: Arc<AtomicBool>,
    /// How many pairs go into one transaction.
    pub batch: usize,
    /// The most training that a crash may lose.
    pub checkpoint_every: Duration,
}

impl Controls {
    /// Enough to keep many cores busy between commits, and a second's work at most on few.
    pub const BATCH: usize = 2048;
    /// A checkpoint of a large model takes a tenth of a second, so this costs one percent.
    pub const CHECKPOINT_SECONDS: u64 = 10;

    /// The usual pace, with progress, notes and warnings going to `observer`.
    pub fn observed_by(observer: Arc<dyn Observer>) -> Self {
        Self { observer, ..Self::default() }
    }

    /// Asks the work to stop at its next commit, with [`Error::Interrupted`]. Any thread may call
    /// this. It holds until [`resume`](Self::resume).
    pub fn cancel(&self) {
        self.interrupt.store(true, Ordering::Relaxed);
    }

    /// Lets work go on again after [`cancel`](Self::cancel).
    pub fn resume(&self) {
        self.interrupt.store(false, Ordering::Relaxed);
    }

    /// Refuses a pace at which no work would be done.
    pub(crate) fn check(&self) -> Result<()> {
        if self.batch == 0 {
            return Err(Error::Usage("a batch must hold at least one pair".into()));
        }
        Ok(())
    }

    /// Tells the user that something looks wrong with the input.
    pub fn warn(&self, message: &str) {
        self.observer.warning(message);
    }

    /// Tells the user something that is no error.
    pub fn note(&self, message: &str) {
        self.observer.note(message);
    }

    /// Whether the user has asked to stop.
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Fails with [`Error::Interrupted`] if the user has asked to stop.
    pub fn check_interrupt(&self) -> Result<()> {
        if self.is_interrupted() { Err(Error::Interrupted) } else { Ok(()) }
    }
}

impl Default for Controls {
    fn default() -> Self {
        Self {
            observer: Arc::new(Unobserved),
            interrupt: Arc::default(),
            batch: Self::BATCH,
            checkpoint_every: Duration::from_secs(Self::CHECKPOINT_SECONDS),
        }
    }
}
