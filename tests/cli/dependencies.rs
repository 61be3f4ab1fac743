//! The dependency parser and the three methods that project dependencies.

use crate::support::{ARCS, Scratch, TREES, assert_says};

fn score(scratch: &Scratch, flags: &str, metric: &str) -> f64 {
    let json = scratch.ok(&format!("eval $E/es-test.conllu --json {flags}"));
    serde_json::from_str::<serde_json::Value>(&json).unwrap()[metric].as_f64().unwrap()
}

#[test]
fn arcs_is_the_default_for_conllu_and_learns_the_example() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run {ARCS}"));
    assert_eq!(scratch.rows("SELECT method FROM runs"), ["arcs"]);
    assert!(score(&scratch, "", "las") > 75.0);
    let pairs = |view| scratch.number(&format!("SELECT count(DISTINCT pair) FROM {view}"));
    assert_eq!(pairs("projected_arcs"), pairs("run_dependencies"));
    let stray_roots = "SELECT count(*) FROM word_heads WHERE (head = 0) <> (relation = 'root')";
    assert_eq!(scratch.number(stray_roots), 0.0);
}

#[test]
fn a_bracketed_source_is_converted_with_head_rules() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --method dpa --rules es {TREES}"));
    assert!(score(&scratch, "", "uas") > 75.0);
}

#[test]
fn a_rule_file_is_applied_counted_and_part_of_the_stage() {
    let scratch = Scratch::new();
    let run = |relation: &str| {
        scratch.write("my.rules", format!("rule mine\n find w word=el\n label w as {relation}\n"));
        scratch.ok(&format!("run --method dpa --rules my.rules --epochs 1 {ARCS}"));
        let count = |sql: &str| scratch.number(&format!("SELECT {sql} AND run = 'dpa'"));
        let firings = count("sum(firings) FROM run_rule_firings WHERE rule = 'mine'");
        let labelled =
            count(&format!("count(*) FROM projected_arcs WHERE relation = '{relation}'"));
        assert!(0.0 < labelled && labelled <= firings, "{labelled} of {firings}");
    };
    run("clf");
    run("list");
}

#[test]
fn a_mistake_in_a_rule_file_is_reported_with_its_line() {
    let scratch = Scratch::new();
    scratch.write("my.rules", "rule mine\n  find w tag=DET\n  attach w to noun as det\n");
    let run = |rules| scratch.refused(&format!("run --method dpa --rules {rules} {ARCS}"));
    assert_says(&run("my.rules"), &["my.rules:3", "`noun`"]);
    assert_says(&run("absent.rules"), &["absent.rules"]);
}

#[test]
fn a_dropped_pair_keeps_its_reason_and_is_not_exported() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --method dpa --max-links 1 --epochs 1 {ARCS}"));
    let details =
        scratch.rows("SELECT detail FROM run_skips WHERE reason LIKE '%links to one word'");
    assert_says(&details[0], &["is over --max-links 1"]);
    let kept = scratch.number("SELECT (SELECT count(*) FROM pairs) - count(*) FROM run_skips");
    assert_eq!(scratch.ok("export trees").matches("# sent_id").count() as f64, kept);
}

#[test]
fn soft_prunes_with_its_baseline_and_trains_the_baseline_once() {
    let scratch = Scratch::new();
    assert_says(
        &scratch.call(&format!("run --method soft {ARCS}")).exits(2).stderr,
        &["--treebank"],
    );
    let run = |name: &str, flags: &str| {
        let soft = "run --method soft --treebank $E/es-train.conllu --until project";
        scratch.ok(&format!("{soft} --name {name} {flags} {ARCS}"));
        scratch.number(&format!("SELECT min(weight) FROM projected_arcs WHERE run = '{name}'"))
    };
    assert!(run("pruned", "") >= 0.1);
    assert!(run("plain", "--prune 0 --supplement 1") < 0.1);
    assert_eq!(scratch.number("SELECT count(*) FROM stages WHERE kind = 'baseline'"), 1.0);
    assert!(scratch.number("SELECT count(*) FROM projections WHERE NOT projective") > 0.0);
}

#[test]
fn a_trained_parser_parses_the_source_side() {
    let scratch = Scratch::new();
    scratch.ok("train dependency $E/en.conllu --epochs 10 -o en.model");
    scratch.ok("run --bitext $E/raw.tsv --source-parser en.model --epochs 1");
    assert_eq!(scratch.rows("SELECT method FROM runs"), ["arcs"]);
    assert_says(&scratch.ok("export source-trees"), &["\tnsubj\t"]);
}
