//! `--method spans` on the example corpus.

use crate::support::{Scratch, TREES, assert_says, example};

fn f1(scratch: &Scratch, run: &str) -> f64 {
    scratch.number(&format!("SELECT value FROM run_scores WHERE run = '{run}' AND metric = 'f1'"))
}

#[test]
fn it_is_the_default_and_its_parser_beats_an_untrained_one() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run {TREES} --gold $E/es-test.ptb"));
    scratch.ok("run --name hasty --epochs 1 --gold $E/es-test.ptb");
    let (full, hasty) = (f1(&scratch, "spans"), f1(&scratch, "hasty"));
    assert!(full > 75.0 && full > hasty, "{full} against {hasty}");
    assert_says(&scratch.ok("export trees --run spans"), &["(NP ", "(VP ", "(PP "]);
    assert_eq!(
        scratch.number("SELECT count(*) FROM run_trees WHERE confidence NOT BETWEEN 0 AND 1"),
        0.0
    );
}

#[test]
fn each_projected_span_is_a_row_with_its_source_phrase() {
    let scratch = Scratch::new();
    scratch.write("en.ptb", "(S (NP (JJ black) (NNS cats)) (VP (VBP sleep)) (. .))\n");
    scratch.write("es.txt", "los gatos negros duermen .\n");
    scratch.write("links.txt", "0-2 1-1 2-3 3-4\n");
    scratch.ok("run --source en.ptb --target es.txt --links links.txt --until project");
    let sql =
        "SELECT label, source_phrase, phrase, confidence > 0.9 FROM projected_spans ORDER BY 1";
    assert_eq!(
        scratch.rows(sql),
        [
            "NP|black cats|gatos negros|1",
            "S|black cats sleep .|los gatos negros duermen .|1",
            "VP|sleep|duermen|1"
        ]
    );
}

#[test]
fn a_treebank_gives_its_labels_and_shares_the_first_training() {
    let scratch = Scratch::new();
    scratch.write("gold.ptb", example("es-train.ptb").replace("(NP ", "(GN "));
    scratch.ok(&format!("run {TREES} --epochs 6"));
    scratch.ok("run --name styled --epochs 6 --treebank gold.ptb");
    for trees in ["export trees --run styled", "parse $E/es-test.ptb --run styled"] {
        let trees = scratch.ok(trees);
        assert!(trees.contains("(GN ") && !trees.contains("(NP "), "{trees}");
    }
    assert_eq!(scratch.number("SELECT count(*) FROM stages WHERE kind = 'train'"), 1.0);
    let sql = "SELECT weight FROM run_phrase_trust WHERE label = 'NP' AND parent = 'PP'";
    assert!(scratch.number(sql) > 0.5);
}

#[test]
fn gold_trees_for_scoring_do_not_change_the_model() {
    let [plain, scored] = ["", "--gold $E/es-test.ptb"].map(|flags| {
        let scratch = Scratch::new();
        scratch.ok(&format!("run {TREES} --epochs 1 {flags}"));
        scratch.ok("export model -o model");
        scratch.read("model")
    });
    assert!(plain == scored);
}
