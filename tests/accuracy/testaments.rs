//! The user's path: a first parser from a New Testament, and what corrections and hints add to it.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::real::{assert_reaches, first, score};
use crate::support::{Outcome, Scratch};

/// What another seed may take from a LAS.
const NOISE: f64 = 1.5;
/// The manual has 100. Blank lemmas or features would add over 40.
const WOLOF_EDITS: f64 = 112.0;

/// Runs with a cache that the tests share, one at a time, so that the English parser is trained once.
pub fn run(project: &Scratch, flags: &str) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let mut command = project.command(&format!("run {flags}"));
    command.env("TREEGRAFT_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
    Outcome::from(command.output().unwrap()).exits(0);
}

/// The flags that name a New Testament, its English and the treebank of English.
fn testament(language: &str) -> String {
    format!(
        "--source $D/testaments/sources/en/nt.txt.zst \
         --target $D/testaments/targets/{language}/nt.txt.zst \
         --source-treebank $D/gold/en/train.conllu.zst"
    )
}

#[track_caller]
fn assert_las(project: &Scratch, language: &str, measured: f64) {
    let dev = format!("$D/testaments/targets/{language}/dev.conllu.zst");
    assert_reaches(score(project, &dev, "las"), measured, NOISE);
}

#[test]
fn verb_first_welsh_and_verb_last_tamil_keep_their_scores() {
    for (language, measured) in [("cy", 42.0), ("ta", 23.7)] {
        let project = Scratch::new();
        run(&project, &testament(language));
        assert_las(&project, language, measured);
    }
}

#[test]
fn wolof_keeps_its_score_and_gains_from_fifty_corrections() {
    let project = Scratch::new();
    run(&project, &testament("wo"));
    assert_las(&project, "wo", 37.9);

    project.write("50.conllu", first(50, "testaments/targets/wo/train.conllu.zst"));
    project.ok("correct 50.conllu");
    run(&project, "");
    assert_las(&project, "wo", 61.1);
    let edits = score(&project, "$D/testaments/targets/wo/dev.conllu.zst", "edits");
    assert!(edits < WOLOF_EDITS, "{edits:.1} edits");
}

#[test]
fn wolof_gains_from_hints() {
    let project = Scratch::new();
    project.write("hints.toml", include_str!("../../benches/hints/wo.toml"));
    run(&project, &format!("{} --hints hints.toml", testament("wo")));
    assert_las(&project, "wo", 45.0);
}
