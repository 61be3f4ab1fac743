//! `spans` and the supervised span parser, against the manual's figures.

use crate::real::{assert_reaches, bitext, score, text};
use crate::support::Scratch;

fn f1(project: &Scratch, language: &str, flags: &str) -> f64 {
    score(project, &format!("$D/gold/{language}/dev.ptb {flags}"), "f1")
}

/// Runs on the whole bitext, and then again with 50 gold trees.
fn assert_keeps(language: &str, projected: f64, with_gold: f64, gold_alone: f64) {
    let project = Scratch::new();
    project.ok(&format!("run {}", bitext(language, "ptb")));
    assert_reaches(f1(&project, language, "--run spans"), projected, 0.8);

    let treebank = text(&format!("gold/{language}/train.ptb"));
    project.write("50.ptb", treebank.lines().step_by(37).take(50).collect::<Vec<_>>().join("\n"));
    project.ok("run --name gold --treebank 50.ptb");
    project.ok("train constituency 50.ptb -o alone.model");
    let [both, alone] = ["--run gold", "--model alone.model"].map(|by| f1(&project, language, by));
    // The manual has the mean of three samples of trees, and this is one sample.
    assert_reaches(both, with_gold, 1.5);
    assert_reaches(both - alone, with_gold - gold_alone, 3.0);
}

#[test]
fn indonesian_keeps_its_scores_with_and_without_50_trees() {
    assert_keeps("id", 78.4, 81.2, 70.2);
}

#[test]
#[ignore = "slow, and another language covers it"]
fn french_keeps_its_scores_with_and_without_50_trees() {
    assert_keeps("fr", 65.4, 79.0, 69.3);
}

#[test]
fn a_short_training_on_the_indonesian_treebank_keeps_its_score() {
    let project = Scratch::new();
    project.ok("train constituency $D/gold/id/train.ptb --epochs 6 -o id.model");
    assert_reaches(f1(&project, "id", "--model id.model"), 86.7, 0.7);
}
