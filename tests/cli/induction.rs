//! `ccm` and `biccm` from the command line.

use crate::support::{ARCS, Scratch, assert_says, example};

#[test]
fn one_chain_gives_a_parser_for_each_side_and_a_record_to_query() {
    let project = Scratch::new();
    project.ok(&format!("run --method biccm --sweeps 8 {ARCS}"));
    let spanish = project.pipe("El perro duerme .\n", "parse --tokenized").ok();
    assert_says(&spanish, &["(X ", "(NOUN perro)"]);

    project.ok("run --method biccm --sweeps 8 --side source --name english");
    assert_says(&project.pipe("The dog sleeps .\n", "parse --tokenized").ok(), &["(NOUN dog)"]);
    assert_eq!(project.number("SELECT count(*) FROM stages WHERE kind = 'sample'"), 1.0);
    assert_ne!(project.ok("export trees"), project.ok("export trees --run biccm"));

    let mixed = "SELECT count(*) FROM sampler_sweeps WHERE acceptance > 0 AND acceptance < 1";
    assert_eq!(project.number(mixed), 8.0);
    assert_eq!(
        project.rows("SELECT pair FROM sampled_trees"),
        project.rows("SELECT id FROM pairs ORDER BY id")
    );
    let phrases = "SELECT count(*) FROM node_alignments WHERE target_end - target_start > 1";
    assert!(project.number(phrases) > 300.0);
}

#[test]
fn raw_text_alone_is_parsed_through_word_classes() {
    for method in ["ccm", "biccm --cues punctuation"] {
        let project = Scratch::new();
        project.write("raw.tsv", example("raw.tsv"));
        project.ok(&format!("run --bitext raw.tsv --sweeps 3 --word-classes 8 --method {method}"));
        project.ok("export model -o es.model");
        let trees = project.pipe("El zorzal duerme.\n\n¡!\n", "parse --model es.model").ok();
        assert_eq!(trees.lines().count(), 3);
        assert_says(&trees, &["zorzal)", "¡)"]);
    }
}

#[test]
fn a_length_limit_that_no_pair_meets_is_named() {
    let project = Scratch::new();
    project.write("pairs.txt", "a b c ||| x y z\n");
    let message = project.refused("run --method ccm --bitext pairs.txt --train-length 2");
    assert_says(&message, &["--train-length"]);
}
