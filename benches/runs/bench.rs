//! A scratch folder in which commands are timed.

use std::fmt;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use treegraft_formats::Input;
use wait_timeout::ChildExt;

/// What a command took.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// Its peak resident memory, as last seen by polling.
    pub megabytes: f64,
}

pub struct Bench(tempfile::TempDir);

/// A file of the real data.
pub fn data(name: &str) -> PathBuf {
    let folder = std::env::var_os("TREEGRAFT_DATA").expect("TREEGRAFT_DATA names the data folder");
    fs::canonicalize(folder).unwrap().join(name)
}

/// The text of a file of the real data.
pub fn text(name: &str) -> String {
    let (mut input, mut text) = (Input::open(&data(name), None).unwrap(), String::new());
    while let Some(line) = input.next_line().unwrap() {
        text.extend([line, "\n"]);
    }
    text
}

impl Bench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn bytes(&self, name: &str) -> f64 {
        fs::metadata(self.path(name)).unwrap().len() as f64
    }

    /// Times one shell command, in which `$T` is treegraft and `$D` the folder of data. Its output
    /// goes to the file `out`.
    pub fn time(&self, line: &str) -> Cost {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("exec {line}")]).current_dir(self.0.path());
        command.env("T", env!("CARGO_BIN_EXE_treegraft")).env("D", data(""));
        command.stdin(Stdio::null()).stdout(File::create(self.path("out")).unwrap());
        let started = Instant::now();
        let mut child = command.spawn().unwrap();
        let mut megabytes = 0.0;
        loop {
            if let Some(status) = child.wait_timeout(Duration::from_millis(20)).unwrap() {
                assert!(status.success(), "{line}: {status}");
                return Cost { seconds: started.elapsed().as_secs_f64(), megabytes };
            }
            megabytes = peak_megabytes(child.id()).unwrap_or(megabytes);
        }
    }

    /// The median seconds of five calls of a quick command.
    pub fn median(&self, line: &str) -> f64 {
        Spread::of(&[(); 5].map(|()| self.time(line).seconds)).median
    }
}

/// Some timings of one thing, in seconds.
pub struct Spread {
    pub median: f64,
    range: (f64, f64),
}

impl Spread {
    pub fn of(seconds: &[f64]) -> Self {
        let mut sorted = seconds.to_vec();
        sorted.sort_by(f64::total_cmp);
        Self { median: sorted[sorted.len() / 2], range: (sorted[0], sorted[sorted.len() - 1]) }
    }
}

impl fmt::Display for Spread {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:.1} s ({:.1} to {:.1})", self.median, self.range.0, self.range.1)
    }
}

fn peak_megabytes(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes = status.split("VmHWM:").nth(1)?.split_whitespace().next()?;
    Some(kilobytes.parse::<f64>().ok()? * 1024.0 / 1e6)
}
