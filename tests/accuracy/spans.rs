//! `spans` and the supervised span parser, against the figures that they are meant to reach.

use crate::real::{bitext, score, text};
use crate::support::Scratch;

fn f1(project: &Scratch, language: &str, flags: &str) -> f64 {
    score(project, &format!("$D/gold/{language}/dev.ptb {flags}"), "f1")
}

/// Runs on the whole bitext, and then again with 50 gold trees.
fn assert_reaches(language: &str, projected: f64, with_gold: f64) {
    let project = Scratch::new();
    project.ok(&format!("run {}", bitext(language, "ptb")));
    let found = f1(&project, language, "--run spans");
    assert!(found >= projected, "{found}");

    let treebank = text(&format!("gold/{language}/train.ptb"));
    project.write("50.ptb", treebank.lines().step_by(37).take(50).collect::<Vec<_>>().join("\n"));
    project.ok("run --name gold --treebank 50.ptb");
    project.ok("train constituency 50.ptb -o alone.model");
    let [both, alone] = ["--run gold", "--model alone.model"].map(|by| f1(&project, language, by));
    assert!(both >= with_gold && both >= alone + 4.0, "{both}, and {alone} from the trees alone");
}

#[test]
fn indonesian_reaches_73_and_with_50_trees_78() {
    assert_reaches("id", 73.0, 78.0);
}

#[test]
fn french_reaches_64_and_with_50_trees_74() {
    assert_reaches("fr", 64.0, 74.0);
}

#[test]
fn a_short_training_on_the_indonesian_treebank_reaches_the_berkeley_parser() {
    let project = Scratch::new();
    project.ok("train constituency $D/gold/id/train.ptb --epochs 6 -o id.model");
    let found = f1(&project, "id", "--model id.model");
    assert!(found >= 85.4, "{found}");
}
