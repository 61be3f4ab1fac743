//! Commands that are killed at random moments end as if they had not been.

#![cfg(unix)]

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;
use std::time::Instant;

use rand::{RngExt, SeedableRng};

use crate::methods::{METHODS, assert_same_results, raw_run, run};
use crate::support::mirror::serve;
use crate::support::{Outcome, Scratch};
use crate::{encoder, source_treebank};

const OFTEN: &str = "--batch 16 --checkpoint-every 0";

/// Some commands, with the files and the mirror that they need.
struct Sitting {
    commands: Vec<String>,
    files: Scratch,
    mirror: Option<String>,
}

impl Sitting {
    fn of_method(method: (&str, &str)) -> Self {
        Self { commands: vec![run(method)], files: Scratch::new(), mirror: None }
    }

    fn from_raw_text() -> Self {
        let files = Scratch::new();
        Self { commands: vec![raw_run(&files)], files, mirror: None }
    }

    /// Downloads a treebank and an encoder, follows hints, and learns from corrections. English is
    /// its own translation, so that the encoder is believed.
    fn with_everything() -> Self {
        let files = encoder::scratch();
        let mut replies = source_treebank::replies();
        replies.extend(encoder::hub(&files));
        fs::remove_dir_all(files.path("tiny")).unwrap();
        files.write("hints", "[split]\nbaker = ['bake', 'r']\n");
        let flags = "--source-treebank UD_Test-Parts --encoder test/tiny --hints hints --epochs 1";
        let first = format!("run --source en.txt --target en.txt --as-is {flags}");
        let commands = vec![first, "correct en.conllu --as-is".into(), "run".into()];
        Self { commands, files, mirror: Some(serve(replies)) }
    }

    /// A new folder, with an empty cache.
    fn folder(&self) -> Scratch {
        let scratch = Scratch::new();
        self.files.files().iter().for_each(|name| scratch.write(name, self.files.read(name)));
        scratch
    }

    fn command(&self, scratch: &Scratch, line: &str) -> Command {
        let mut command = scratch.command(&format!("{line} {OFTEN}"));
        if let Some(mirror) = &self.mirror {
            command.env("TREEGRAFT_UD_MIRROR", mirror).env("HF_ENDPOINT", mirror);
        }
        command
    }

    fn finish(&self, scratch: &Scratch, line: &str) {
        Outcome::from(self.command(scratch, line).output().unwrap()).exits(0);
    }

    /// Goes through the commands as often as it takes to kill them `kills` times.
    fn soak(&self, mut kills: usize) {
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(kills as u64);
        let unbroken = self.folder();
        let timed = |line: &String| {
            let started = Instant::now();
            self.finish(&unbroken, line);
            started.elapsed()
        };
        let lengths: Vec<_> = self.commands.iter().map(timed).collect();
        while kills > 0 {
            let broken = self.folder();
            for (line, length) in self.commands.iter().zip(&lengths) {
                while kills > 0 {
                    let mut child = self.command(&broken, line).spawn().unwrap();
                    // Now and then it gets long enough for a step that cannot be resumed halfway.
                    let patience = if random.random_ratio(1, 5) { 1.5 } else { 0.4 };
                    std::thread::sleep(length.mul_f64(random.random_range(0.0..patience)));
                    child.kill().unwrap();
                    let outcome = Outcome::from(child.wait_with_output().unwrap());
                    if outcome.code.is_some() {
                        outcome.exits(0);
                        break;
                    }
                    kills -= 1;
                    if broken.path("treegraft.db").exists() {
                        assert_eq!(broken.ok("check"), "ok\n", "{line}");
                    }
                }
                self.finish(&broken, line);
            }
            self.assert_same(&broken, &unbroken);
        }
    }

    fn assert_same(&self, broken: &Scratch, unbroken: &Scratch) {
        assert_same_results(broken, unbroken, &self.commands[0]);
        assert_eq!(broken.ok("export corrections"), unbroken.ok("export corrections"));
    }
}

/// Gives each method, and the run from raw text, `each` kills, and the long sitting the rest.
fn soak(kills: usize, each: usize) {
    for method in METHODS {
        Sitting::of_method(method).soak(each);
    }
    Sitting::from_raw_text().soak(each);
    Sitting::with_everything().soak(kills - each * (METHODS.len() + 1));
}

#[test]
fn runs_killed_at_random_moments_resume() {
    soak(24, 2);
}

#[test]
#[ignore = "takes minutes"]
fn runs_killed_at_200_random_moments_resume() {
    soak(200, 12);
}

#[test]
fn a_sitting_that_dies_in_a_commit_of_every_stage_ends_the_same_on_16_threads() {
    let sitting = Sitting::with_everything();
    let (unbroken, broken) = (sitting.folder(), sitting.folder());
    let stages =
        "SELECT kind FROM stages WHERE kind <> 'length' AND id > ? GROUP BY 1 ORDER BY min(id)";
    let (mut last, mut killed) = (0.0, BTreeSet::new());
    for line in &sitting.commands {
        sitting.finish(&unbroken, &format!("{line} --threads 1"));
        for kind in unbroken.rows(&stages.replace('?', &last.to_string())) {
            let mut dying = sitting.command(&broken, &format!("{line} --threads 16"));
            let status = dying.env("TREEGRAFT_DIE_AT", format!("{kind}:1")).status().unwrap();
            assert_eq!(status.code(), None, "{line} outlived {kind}");
            killed.insert(kind);
        }
        sitting.finish(&broken, &format!("{line} --threads 16"));
        last = unbroken.number("SELECT max(id) FROM stages");
    }
    sitting.assert_same(&broken, &unbroken);
    for kind in ["source-parser", "split", "relink", "transfer", "retrain", "revise"] {
        assert!(killed.contains(kind), "{kind} is not among {killed:?}");
    }
}
