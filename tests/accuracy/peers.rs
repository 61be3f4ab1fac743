//! Our scores are those of the field's own scorers: `udeval`, and NLTK for links.

use std::process::Command;

use crate::real::{first, score, scores, text};
use crate::support::{Outcome, Scratch};

/// Each of our metrics, and its row in `udeval`'s table.
const METRICS: [&str; 6] = ["words", "tags", "lemmas", "features", "uas_conll18", "las_conll18"];
const ROWS: [&str; 6] = ["Words", "UPOS", "Lemmas", "UFeats", "UAS", "LAS"];

fn run(scratch: &Scratch, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program).args(arguments).current_dir(scratch.path("")).output();
    Outcome::from(output.expect("the tools that .ci/run installs are on the PATH")).ok()
}

/// The F1 in one row of `udeval --counts`, whose columns are correct, gold and predicted.
fn udeval_f1(table: &str, row: &str) -> f64 {
    let line = table.lines().find(|line| line.split('|').next().unwrap().trim() == row).unwrap();
    let counts: Vec<f64> =
        line.split('|').skip(1).take(3).map(|cell| cell.trim().parse().unwrap()).collect();
    200.0 * counts[0] / (counts[1] + counts[2])
}

#[test]
fn raw_text_scores_as_in_udeval() {
    for folder in ["languages/ar", "languages/ja", "languages/wo"] {
        let scratch = Scratch::new();
        scratch.write("train", first(40, &format!("{folder}/train.conllu.zst")));
        scratch.ok("train dependency train --epochs 2 -o model");
        let gold = first(150, &format!("{folder}/dev.conllu.zst"));
        let lines = gold.lines().filter_map(|line| line.strip_prefix("# text = "));
        let parsed = scratch.pipe(Vec::from_iter(lines).join("\n"), "parse --model model").ok();
        scratch.write("guess", parsed);
        scratch.write("gold", &gold);

        let table = run(&scratch, "udeval", &["--counts", "gold", "guess"]);
        for arguments in ["gold --raw --model model", "gold guess"] {
            for (ours, row) in scores(&scratch, arguments, METRICS).into_iter().zip(ROWS) {
                let theirs = udeval_f1(&table, row);
                assert!((ours - theirs).abs() < 1e-9, "{folder} {row}: {ours} against {theirs}");
            }
        }
    }
}

#[test]
fn lemmas_and_features_of_gold_words_score_as_in_udeval() {
    // Xavante leaves some lemmas open, and Basque has features that are not universal.
    for folder in ["testaments/targets/xav", "testaments/targets/eu"] {
        let scratch = Scratch::new();
        scratch.write("train", first(40, &format!("{folder}/train.conllu.zst")));
        scratch.ok("train dependency train --epochs 2 -o model");
        let gold = first(100, &format!("{folder}/dev.conllu.zst"));
        scratch.write("guess", scratch.pipe(bare_words(&gold), "parse --model model").ok());
        scratch.write("gold", &gold);

        let table = run(&scratch, "udeval", &["--counts", "gold", "guess"]);
        for arguments in ["gold --retag --model model", "gold guess"] {
            let ours = scores(&scratch, arguments, ["lemmas", "features"]);
            for (ours, row) in ours.into_iter().zip(["Lemmas", "UFeats"]) {
                let theirs = udeval_f1(&table, row);
                assert!((ours - theirs).abs() < 1e-9, "{folder} {row}: {ours} against {theirs}");
            }
        }
    }
}

/// The sentences with nothing but their tokens and words.
fn bare_words(conllu: &str) -> String {
    let bare = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [id, form, ..] => format!("{id}\t{form}{}\n", "\t_".repeat(8)),
        _ => format!("{line}\n"),
    };
    conllu.lines().map(bare).collect()
}

#[test]
fn links_score_as_in_nltk() {
    let scratch = Scratch::new();
    let folder = "$D/gold-links/en-fr";
    scratch.ok(&format!("align --source {folder}/en.txt --target {folder}/fr.txt --tokenized"));
    scratch.write("guess", scratch.ok("export links"));
    scratch.write("gold", text("gold-links/en-fr/links.txt"));
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/accuracy/nltk_aer.py");
    let theirs: f64 = run(&scratch, "python3", &[script, "gold", "guess"]).trim().parse().unwrap();
    assert!(theirs > 0.0 && (score(&scratch, "gold guess", "aer") - theirs).abs() < 1e-9);
}
