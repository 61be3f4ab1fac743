//! The rows of every named query, and what the user's own SQL can and cannot do.

use std::io::{BufRead, BufReader};

use crate::support::{Scratch, TREES, assert_says};

/// Each paragraph is the arguments of `query`, and then the CSV that it must print.
const ANSWERS: &str = include_str!("answers.txt");

const ENDLESS: &str = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)";

fn project() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("one.tsv", "a\tb\n");
    scratch.ok("add --bitext one.tsv");
    let db = scratch.database();
    db.pragma_update(None, "foreign_keys", true).unwrap();
    db.execute_batch(include_str!("project.sql")).unwrap();
    scratch
}

#[test]
fn every_named_query_gives_the_rows_worked_out_on_paper() {
    let scratch = project();
    // These two have tests of their own.
    let mut tested = vec!["candidates", "tables"];
    for case in ANSWERS.split("\n\n") {
        let (arguments, rows) = case.split_once('\n').unwrap();
        assert_eq!(
            scratch.ok(&format!("query {arguments} --format csv")).trim(),
            rows.trim(),
            "{arguments}"
        );
        tested.extend(arguments.split(' ').next());
    }
    let listed = scratch.ok("query --format csv");
    let names: Vec<_> = listed.lines().skip(1).filter_map(|line| line.split(',').next()).collect();
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/queries")).unwrap();
    assert_eq!(names.len(), files.count(), "every file in queries/ is built in");
    for name in names {
        assert!(tested.contains(&name), "`{name}` has no test");
        assert!(
            include_str!("../../../docs/exploring.md").contains(&format!("`{name}`")),
            "{name}"
        );
    }
}

#[test]
fn tables_lists_the_columns() {
    let listing = project().ok("query tables --format tsv");
    assert_says(&listing, &["skips\ttable\tstage, pair, reason, detail\n", "run_trees\tview\t"]);
}

#[test]
fn candidates_are_labelled_by_the_source_and_weighted_by_their_share_of_trees() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --method rca --until project {TREES}"));
    // "Cierra la ventana , por favor ." has 132 binary trees, and 42 hold any given two words.
    let rows = scratch.ok("query candidates pair=11 --format csv");
    assert_says(&rows, &["\n1,3,NP,0.3182,", ",la ventana\n", "\n0,7,S,1.0,1,"]);
}

#[test]
fn sql_cannot_write_attach_or_create_a_file() {
    let scratch = project();
    let (files, bytes) = (scratch.files(), scratch.read("treegraft.db"));
    for sql in [
        "DELETE FROM pairs",
        "UPDATE pairs SET line = 0 RETURNING id",
        "WITH one AS (SELECT 1) DELETE FROM pairs RETURNING id",
        "CREATE TEMP TABLE copy AS SELECT * FROM pairs",
        "ATTACH 'other.db' AS other",
        "VACUUM INTO 'copy.db'",
        "PRAGMA query_only = 0",
        "PRAGMA journal_mode = DELETE",
        "BEGIN EXCLUSIVE",
    ] {
        assert_says(&scratch.pipe(sql, "query -").exits(1).stderr, &["can only read"]);
    }
    scratch.refused("query 'SELECT 1; DELETE FROM pairs'");
    assert_eq!((scratch.files(), scratch.read("treegraft.db")), (files, bytes));
}

#[test]
fn parameters_are_values_and_never_sql() {
    let scratch = project();
    let asked = "query 'SELECT :text AS text, :n + 1 AS n' 'text==1); DROP TABLE pairs' n=2";
    assert_eq!(scratch.ok(&format!("{asked} --format csv")), "text,n\n'=1); DROP TABLE pairs,3\n");
    assert_says(&scratch.ok(&format!("{asked} --format json")), &[r#""text": "=1); DROP"#]);
}

#[test]
fn mistakes_are_named() {
    let scratch = project();
    for (arguments, code, message) in [
        ("nonesuch", 2, "there is no query `nonesuch`"),
        ("rules colour=red", 2, "no parameter `colour`"),
        ("rules top=many", 2, "`top` must be a whole number"),
        ("'SELECT :x'", 2, "x=VALUE"),
        ("rules --run nonesuch", 1, "nonesuch"),
        ("'SELECT nonesuch FROM pairs'", 1, "no such column: nonesuch"),
        ("''", 1, "empty"),
    ] {
        assert_says(&scratch.call(&format!("query {arguments}")).exits(code).stderr, &[message]);
    }
}

#[test]
fn rows_stream_until_the_pipe_closes() {
    let scratch = project();
    let mut child = scratch
        .command(&format!("query '{ENDLESS} SELECT i FROM n' --format csv"))
        .spawn()
        .unwrap();
    let third = BufReader::new(child.stdout.take().unwrap()).lines().nth(3).unwrap().unwrap();
    assert_eq!(third, "3");
    assert!(child.wait().unwrap().success());
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_a_query_that_would_never_end() {
    // Tests started in a shell's background ignore Ctrl-C, and so would the child. A handler is
    // not inherited.
    let always = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always).unwrap();
    let scratch = project();
    // Its first rows show that it has begun. After them it searches in silence.
    let line = format!("query '{ENDLESS} SELECT i FROM n WHERE i < 5000' --format csv");
    let mut child = scratch.command(&line).spawn().unwrap();
    let mut rows = BufReader::new(child.stdout.take().unwrap()).lines();
    rows.next();
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(scratch.ok("query 'SELECT count(*) AS n FROM pairs' --format csv"), "n\n4\n");
}

#[test]
fn the_maths_functions_answer_as_in_stock_sqlite() {
    let sql = "SELECT sqrt(16), pow(2, 10), log(1000), log(2, 8), ln(exp(2)), mod(7, 4), ceil(2.1), \
               typeof(floor(3)), round(pi(), 2), sqrt(CAST(9 AS TEXT)), sqrt(-1), ln(0), cos(NULL)";
    let answer = project().ok(&format!("query '{sql}' --format csv"));
    assert_eq!(answer.lines().last(), Some("4.0,1024.0,3.0,3.0,2.0,3.0,3.0,integer,3.14,3.0,,,"));
}

#[test]
fn skipped_pairs_are_listed_before_the_first_run() {
    let scratch = Scratch::new();
    scratch.write("pairs.tsv", "a\tb\nc\t\nd e f\tg h i\n");
    scratch.ok("add --bitext pairs.tsv --max-length 2");
    let reasons = scratch.ok("query skip-reasons --format csv");
    assert_says(&reasons, &["\nimport,empty side,1,2\n", "\nlength,over the length limit,1,3\n"]);
    let pairs = scratch.ok("query skipped-pairs --format csv");
    assert_says(&pairs, &["\n2,pairs,2,import,", "\n3,pairs,3,length,"]);
    assert_says(&scratch.refused("query skipped-pairs --run arcs"), &["arcs"]);
    assert_says(&scratch.refused("query head-direction"), &["no run yet"]);
}

#[test]
fn a_subtype_that_the_method_drops_counts_as_its_relation() {
    let scratch = project();
    let set = |stage: usize, relations: &str| {
        let sql = "UPDATE dependencies SET relations = ? WHERE stage = ? AND pair = 2";
        scratch.database().execute(sql, (relations, stage as i64)).unwrap();
    };
    let rows = |run| scratch.ok(&format!("query head-direction --run {run} --format csv"));
    set(2, "det nsubj:pass root");
    assert_says(&rows("arcs"), &["\nnsubj,2,0.0,2,0.0\n"]);
    assert_says(&rows("dpa"), &["\nnsubj,1,0.0,2,0.0\n", "\nnsubj:pass,1,0.0,0,\n"]);
    set(13, "det nsubj:pass obj root");
    assert_says(&rows("arcs"), &["\nnsubj,1,0.0,1,0.0\n", "\nnsubj:pass,1,0.0,1,0.0\n"]);
}
