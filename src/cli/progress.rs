//! Standard error: progress bars on a terminal, plain lines elsewhere, notes and errors.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use clap::builder::styling::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::api::Observer;
use crate::view::text::{harmless, harmless_lines};
use crate::view::wording::{count, duration};

/// How often a log gets a line about a long stage.
const LINE_EVERY: Duration = Duration::from_secs(10);

/// Shows the stage that is under way.
#[derive(Default)]
pub struct Progress {
    current: Mutex<Option<Current>>,
    /// Which step of a run that is, as the bar shows it.
    step: Mutex<String>,
}

struct Current {
    title: String,
    unit: String,
    /// It counts and estimates even where it is hidden.
    bar: ProgressBar,
    last_line: Instant,
}

impl Progress {
    fn current(&self) -> MutexGuard<'_, Option<Current>> {
        self.current.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn step_label(&self) -> MutexGuard<'_, String> {
        self.step.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn above_bar(&self, write: impl FnOnce()) {
        match &*self.current() {
            Some(current) => current.bar.suspend(write),
            None => write(),
        }
    }
}

impl Observer for Progress {
    fn step(&self, number: usize, steps: usize) {
        *self.step_label() = format!("[{number}/{steps}] ");
    }

    fn begin(&self, title: &str, unit: &str, done: usize, total: usize) {
        let title = harmless(title).into_owned();
        if done > 0 && total == 0 {
            line(&format!("{title}: resuming after {}", count(done, unit)));
        } else if done > 0 {
            line(&format!("{title}: resuming after {} of {}", count(done, ""), count(total, unit)));
        }
        let (length, template) = match total {
            0 => (None, "{prefix:<16} {human_pos} {msg}"),
            _ => (
                Some(total as u64),
                "{prefix:<16} {wide_bar} {human_pos}/{human_len} {msg}, {eta} left",
            ),
        };
        let target = if std::io::stderr().is_terminal() {
            ProgressDrawTarget::stderr()
        } else {
            ProgressDrawTarget::hidden()
        };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(length, target)
            .with_style(style)
            .with_position(done as u64);
        let bar = bar
            .with_prefix(format!("{}{title}", self.step_label()))
            .with_message(unit.to_owned())
            .with_finish(ProgressFinish::AndClear);
        bar.reset_eta();
        *self.current() =
            Some(Current { title, unit: unit.into(), bar, last_line: Instant::now() });
    }

    fn advance(&self, done: usize) {
        let Some(Current { title, unit, bar, last_line }) = &mut *self.current() else { return };
        bar.set_position(done as u64);
        if bar.is_hidden() && last_line.elapsed() >= LINE_EVERY {
            *last_line = Instant::now();
            line(&match bar.length() {
                None => format!("{title}: {}", count(done, unit)),
                Some(total) => {
                    let (done, total) = (count(done, ""), count(total as usize, unit));
                    format!(
                        "{title}: {done} of {total}, {} left",
                        duration(bar.eta().as_secs_f64())
                    )
                }
            });
        }
    }

    fn end(&self) {
        let Some(Current { title, unit, bar, .. }) = self.current().take() else { return };
        let done = bar.length().unwrap_or(bar.position());
        bar.finish_and_clear();
        line(&format!(
            "{title}: {} in {}",
            count(done as usize, &unit),
            duration(bar.elapsed().as_secs_f64())
        ));
    }

    fn note(&self, message: &str) {
        self.above_bar(|| note(message));
    }

    fn warning(&self, message: &str) {
        self.above_bar(|| labelled("warning", AnsiColor::Yellow.on_default().bold(), message));
    }
}

/// Tells the user something that is no error.
pub fn note(message: &str) {
    labelled("note", AnsiColor::Yellow.on_default(), message);
}

/// Tells the user why the command failed.
pub fn error(message: &str) {
    labelled("error", AnsiColor::Red.on_default().bold(), message);
}

fn labelled(label: &str, style: Style, message: &str) {
    line(&format!("{style}{label}:{style:#} {}", harmless_lines(message)));
}

/// Writes a line, in colour only where the terminal and `NO_COLOR` allow it.
pub fn line(text: &str) {
    // Work goes on even if nobody listens.
    let _ = writeln!(anstream::stderr(), "{text}");
}
