//! A bare `treegraft run` repeats the latest run with its flags.

use std::fs;

use crate::support::{ARCS, Outcome, Scratch, assert_says, example};

const RUNS: &str = "SELECT id, name, method, settings, parser FROM runs";

fn first(count: usize, end: &str, file: &str) -> String {
    example(file).split_inclusive(end).take(count).collect()
}

/// `treegraft run`, from a folder that has none of the project's files.
fn run_elsewhere(scratch: &Scratch) -> Outcome {
    fs::create_dir_all(scratch.path("elsewhere")).unwrap();
    let mut command = scratch.command("run --db ../treegraft.db");
    command.current_dir(scratch.path("elsewhere")).output().unwrap().into()
}

#[test]
fn a_bare_run_is_the_latest_run_from_any_folder() {
    let scratch = Scratch::new();
    scratch.write("mine.conllu", first(3, "\n\n", "es-train.conllu"));
    let flags = "--method dpa --rules es --name mine --epochs 1 --treebank mine.conllu";
    scratch.ok(&format!("run {ARCS} {flags} --until project"));
    assert_says(&run_elsewhere(&scratch).ok(), &["Finished the run `mine`"]);
    let runs = scratch.rows(RUNS);
    assert_eq!(runs.len(), 1);

    // Neither a refused command nor the same one in full makes another run.
    scratch.refused("run --method rca");
    run_elsewhere(&scratch).ok();
    scratch.ok(&format!("run {flags}"));
    assert_eq!(scratch.rows(RUNS), runs);

    scratch.write("mine.conllu", first(4, "\n\n", "es-train.conllu"));
    assert_says(&run_elsewhere(&scratch).exits(0).stderr, &["kept as `mine.previous`"]);

    let project = treegraft::Project::open(scratch.path("treegraft.db")).unwrap();
    let mut job = project.latest_job().unwrap().unwrap();
    job.set("until", "project").unwrap();
    job.set("name", "changed").unwrap();
    project.run_job(&job).unwrap();
    drop(project);
    assert_eq!(scratch.rows("SELECT method FROM runs WHERE name = 'changed'"), ["dpa"]);

    // Any flag, even one with its default value, asks for a run of its own.
    scratch.ok("run --seed 1 --until project");
    assert_eq!(scratch.rows("SELECT name FROM runs WHERE method = 'arcs'"), ["arcs"]);
}

#[test]
fn a_bare_run_resumes_the_source_parser_and_parses_later_corpora() {
    let scratch = Scratch::new();
    scratch.write("pairs.tsv", first(30, "\n", "raw.tsv"));
    scratch.write("en.conllu", first(2, "\n\n", "en.conllu"));
    let mut dying =
        scratch.command("run --bitext pairs.tsv --source-treebank en.conllu --epochs 1");
    assert!(!dying.env("TREEGRAFT_DIE_AT", "source-tagger:1").output().unwrap().status.success());
    assert_says(&run_elsewhere(&scratch).ok(), &["`arcs`", "30 pairs"]);
    assert_says(&scratch.refused("export links -o en.conllu"), &["it is an input"]);

    fs::rename(scratch.path("en.conllu"), scratch.path("away")).unwrap();
    fs::remove_file(scratch.path("pairs.tsv")).unwrap();
    run_elsewhere(&scratch).ok();
    fs::rename(scratch.path("away"), scratch.path("en.conllu")).unwrap();

    scratch.write("more.tsv", "The dog sleeps.\tEl perro duerme.\n");
    scratch.ok("add --bitext more.tsv");
    assert_says(&run_elsewhere(&scratch).ok(), &["`arcs`", "31 pairs"]);
}

#[cfg(unix)]
#[test]
fn a_bare_run_never_runs_a_command() {
    let scratch = Scratch::new();
    scratch.write("pairs.tsv", first(30, "\n", "raw.tsv"));
    scratch.write("en.conllu", first(30, "\n\n", "en.conllu"));
    scratch.ok("run --bitext pairs.tsv --source-command 'cat en.conllu' --until project");
    scratch.write("more.tsv", "The dog sleeps.\tEl perro duerme.\n");
    scratch.ok("add --bitext more.tsv");
    assert_says(&scratch.refused("run"), &["the corpus `more` has none"]);
}

#[test]
fn a_run_with_flags_parses_new_pairs_with_the_latest_source_parser() {
    let scratch = Scratch::new();
    scratch.write("pairs.tsv", first(30, "\n", "raw.tsv"));
    scratch.write("en.conllu", first(2, "\n\n", "en.conllu"));
    scratch.write("hints", "[order]\nobj = 'after'\n");
    scratch.ok("run --bitext pairs.tsv --source-treebank en.conllu --epochs 1");
    for (animal, flags, pairs) in
        [("dog", "--keep-grammar", "31 pairs"), ("cat", "--hints hints", "32 pairs")]
    {
        scratch.write(animal, format!("The {animal} sleeps.\tEl animal duerme.\n"));
        scratch.ok(&format!("add --bitext {animal}"));
        let run = scratch.call(&format!("run --epochs 1 {flags}")).exits(0);
        assert_says(&run.stdout, &[pairs]);
        assert_says(&run.stderr, &["the latest run's --source-treebank"]);
    }

    // Pairs that another parser has parsed keep their trees.
    scratch.write("other.conllu", first(1, "\n\n", "en.conllu"));
    scratch.write("own.tsv", "The baker sleeps.\tEl panadero duerme.\n");
    scratch.ok("add --bitext own.tsv --source-treebank other.conllu");
    let own = "SELECT stage FROM layers WHERE corpus = 4 AND layer = 'source-arcs'";
    let before = scratch.number(own);
    scratch.write("bird", "The bird sings.\tEl pájaro canta.\n");
    scratch.ok("add --bitext bird");
    scratch.ok("run --until parse");
    assert_eq!(scratch.number(own), before);

    scratch.write("last.tsv", "The girl reads.\tLa niña lee.\n");
    assert_says(&scratch.ok("run --bitext last.tsv --epochs 1"), &["35 pairs"]);
    fs::remove_file(scratch.path("en.conllu")).unwrap();
    scratch.ok("run --epochs 1");
}
