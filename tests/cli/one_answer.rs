//! A parser depends on what its project holds and was told, and not on how that came about.

use crate::support::{ARCS, Scratch, assert_says, example};

fn records(file: &str, end: &str) -> Vec<String> {
    example(file).split_inclusive(end).map(String::from).collect()
}

fn model(scratch: &Scratch) -> Vec<u8> {
    scratch.call("export model -o model").exits(0);
    scratch.read("model")
}

fn latest_settings(scratch: &Scratch) -> String {
    scratch.rows("SELECT settings FROM runs ORDER BY finished DESC").remove(0)
}

#[test]
fn hints_and_treebanks_stay_until_they_are_forgotten() {
    let scratch = Scratch::new();
    scratch.write("hints", "[order]\nobj = 'after'\n");
    scratch.write("mine.conllu", records("es-train.conllu", "\n\n")[..2].concat());
    scratch.ok(&format!("run {ARCS} --epochs 1 --hints hints --treebank mine.conllu"));
    let run = scratch.call("run --epochs 1 --gold $E/es-test.conllu").exits(0);
    assert_says(&run.stderr, &["using the project's --hints"]);
    assert_eq!(scratch.number("SELECT count(*) FROM runs"), 1.0);

    // A method that takes no gold trees goes without them, and the project still has them.
    scratch.ok("run --method ccm --sweeps 1");
    scratch.ok("run --epochs 1 --without hints");
    let settings = latest_settings(&scratch);
    assert!(settings.contains("mine.conllu") && !settings.contains("hints"), "{settings}");

    std::fs::remove_file(scratch.path("mine.conllu")).unwrap();
    assert_says(&scratch.refused("run --epochs 1"), &["mine.conllu", "--without treebank"]);
    scratch.ok("run --epochs 1 --without treebank");
    assert_eq!(scratch.number("SELECT count(*) FROM knowledge"), 0.0);
}

#[test]
fn a_sweep_uses_the_hints_and_leaves_the_default_run_alone() {
    let scratch = Scratch::new();
    scratch.write("hints", "[order]\nobj = 'after'\n");
    scratch.ok(&format!("run {ARCS} --epochs 1 --hints hints"));
    let before = model(&scratch);
    scratch.ok("sweep epochs=1 seed=5 --gold $E/es-test.conllu");
    assert_eq!(scratch.number("SELECT count(*) FROM runs WHERE settings LIKE '%hints%'"), 2.0);
    assert!(model(&scratch) == before);
    assert_says(&scratch.ok("run"), &["Finished the run `arcs`"]);
}

#[test]
fn a_sample_that_was_tried_first_leaves_no_trace() {
    let (lines, parser) = (records("raw.tsv", "\n"), Scratch::new());
    parser.write("en.conllu", records("en.conllu", "\n\n")[..40].concat());
    parser.ok("train dependency en.conllu --epochs 2 -o en.model");
    let flags = format!("--epochs 1 --source-parser '{}'", parser.path("en.model").display());
    let [tried, whole] = [[0..5, 5..120], [0..0, 0..120]].map(|parts| {
        let scratch = Scratch::new();
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            let name = format!("{}.tsv", part.start);
            scratch.write(&name, lines[part].concat());
            scratch.ok(&format!("run --bitext {name} {flags}"));
        }
        scratch
    });
    assert_eq!(tried.ok("export links"), whole.ok("export links"));
    assert!(model(&tried) == model(&whole));
}

#[test]
fn corrections_give_one_model_in_any_order_and_from_their_export() {
    let mut trees = records("es-train.conllu", "\n\n")[..8].to_vec();
    let run = format!("run {ARCS} --epochs 1");
    let [forward, backward, again] = [(); 3].map(|()| Scratch::new());
    for scratch in [&forward, &backward] {
        scratch.ok(&run);
        scratch.write("mine.conllu", trees.concat());
        scratch.ok("correct mine.conllu");
        scratch.ok("run");
        trees.reverse();
    }
    again.ok(&format!("add {ARCS}"));
    again.write("mine.conllu", forward.ok("export corrections"));
    again.ok("correct mine.conllu");
    again.ok(&run);
    assert!(model(&forward) == model(&backward));
    assert!(model(&forward) == model(&again));
}

#[test]
fn links_from_other_code_are_made_again() {
    let scratch = Scratch::new();
    let run = "run --source $E/en.conllu --target $E/es.conllu --epochs 1";
    scratch.ok(run);
    let other_code = "UPDATE stages SET version = 0, key = 'old' || id WHERE kind = 'aligner'";
    scratch.database().execute_batch(other_code).unwrap();
    assert_says(&scratch.call(run).exits(0).stderr, &["aligner: "]);
    assert_eq!(scratch.call(run).exits(0).stderr, "");
}

#[test]
fn status_lists_the_steps_that_a_stopped_run_has_yet_to_take() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run {ARCS} --until priors"));
    assert_says(&scratch.ok("status"), &["to come: project, train, complete, "]);
}
