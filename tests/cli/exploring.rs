//! `show`, `sweep` and `report`, and the pages and queries of every method.

use std::process::Command;

use crate::server::Server;
use crate::support::{ARCS, Outcome, Scratch, TREES, assert_says};

fn text(scratch: &Scratch, name: &str) -> String {
    String::from_utf8(scratch.read(name)).unwrap()
}

/// Types the commands of a report into a new folder.
fn repeat(report: &str) -> Scratch {
    let fresh = Scratch::new();
    for command in report.split("<pre>treegraft ").skip(1) {
        let line = command.split("</pre>").next().unwrap().replace("&#39;", "'");
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("\"$0\" {line}"), env!("CARGO_BIN_EXE_treegraft")]);
        Outcome::from(shell.current_dir(fresh.path("")).output().unwrap()).ok();
    }
    fresh
}

/// Everything that looks at a run works on this one, and its report makes it again.
fn explore(flags: &str, gold: &str, own_query: &str) {
    let scratch = Scratch::new();
    scratch.ok(&format!("run {flags} --name 'my run' --epochs 1 --seed 3 --gold $E/{gold}"));
    assert!(scratch.ok(&format!("query {own_query} --format csv")).lines().count() > 1);
    assert_says(&scratch.ok("show 1"), &["run my run", "baker", "panadero"]);

    let server = Server::treegraft(scratch.command("serve --port 0"));
    for path in ["/", "/run", "/pairs", "/pair?id=1", "/rules", "/parse?text=El+perro+duerme"] {
        assert!(!server.page(path).contains("class=\"problem\""), "{path}");
    }

    scratch.ok("report -o report.html");
    let report = text(&scratch, "report.html");
    assert_says(
        &report,
        &["95% interval", "Pair 1, the first", "panadero", "Commonest", "<polyline"],
    );
    assert!(!report.contains("href=") && !report.contains("src=") && !report.contains("url("));
    let fresh = repeat(&report);
    for call in ["export trees", "query scores"] {
        assert_eq!(fresh.ok(call), scratch.ok(call));
    }
}

#[test]
fn rca_can_be_explored() {
    explore(&format!("--method rca --lambda 3 --best 1/3 {TREES}"), "es-test.ptb", "rules");
}

#[test]
fn spans_can_be_explored_on_its_own_links() {
    let flags = "--source $E/en.ptb --target $E/es.conllu --max-length 15";
    explore(flags, "es-test.ptb", "projected-spans");
}

#[test]
fn dpa_can_be_explored() {
    explore(&format!("--method dpa --rules es {ARCS}"), "es-test.conllu", "rule-firings");
}

#[test]
fn soft_can_be_explored() {
    let flags = format!("--method soft --treebank $E/es-train.conllu {ARCS}");
    explore(&flags, "es-test.conllu", "relation-survival");
}

#[test]
fn arcs_can_be_explored() {
    explore(ARCS, "es-test.conllu", "projected-arcs");
}

#[test]
fn biccm_can_be_explored() {
    explore(&format!("--method biccm --sweeps 3 {TREES}"), "es-test.ptb", "sampler");
}

#[test]
fn show_draws_what_there_is_and_says_why_not_more() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {TREES}"));
    assert_says(&scratch.ok("show 2"), &["line 2 of the corpus es", "─NP─", "bicicleta"]);
    assert!(scratch.ok("show 2 --width 40").lines().all(|line| line.chars().count() <= 40));
    scratch.ok("run --method rca --until project --max-length 8");
    assert_says(&scratch.ok("show 1"), &["Skipped, over the length limit"]);
    assert_says(&scratch.refused("show 999"), &["no pair 999", "from 1 to 306"]);

    scratch.ok("show 2 -o pair.svg");
    assert_says(&text(&scratch, "pair.svg"), &["<svg xmlns", "<style>", ">bicicleta</text>"]);
    assert_says(&scratch.refused("show 2 -o treegraft.db"), &["database"]);
}

#[test]
fn a_sweep_shares_stages_scores_as_eval_does_and_repeats_no_work() {
    let scratch = Scratch::new();
    let settings = "method=rca epochs=1 lambda=0,5 test-length=6,40";
    let sweep = format!("sweep {settings} {TREES} --gold $E/es-test.ptb --format csv");
    let table = scratch.ok(&sweep);
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows[0], ["lambda", "test-length", "f1", "low", "high", "sentences", "run"]);
    assert_eq!((rows.len(), &rows[4][..2], rows[4][5]), (5, &["5", "40"][..], "40"));
    assert_eq!(text(&scratch, "sweep.svg").matches("<circle").count(), 4 + 2);

    let kinds = "SELECT kind, count(*) FROM stages WHERE kind IN ('candidates', 'grammar', 'train') GROUP BY 1";
    assert_eq!(scratch.rows(kinds), ["candidates|1", "grammar|1", "train|2"]);
    let stages = scratch.rows("SELECT * FROM stages");
    assert_eq!(scratch.ok(&sweep), table);
    scratch.ok("run --method rca --epochs 1 --lambda 5 --gold $E/es-test.ptb");
    assert_eq!(scratch.rows("SELECT * FROM stages"), stages);
    let alone = scratch.number("SELECT value FROM run_scores WHERE run = 'rca' AND metric = 'f1'");
    assert!((alone - rows[4][2].parse::<f64>().unwrap()).abs() < 0.01);
}

#[test]
fn a_bad_sweep_is_refused_before_any_work() {
    let scratch = Scratch::new();
    for settings in
        ["lambda=1,many", "colour=red", "lambda=1 lambda=2", "lambda=1,1", "test-length=0"]
    {
        scratch.call(&format!("sweep {settings} {TREES} --gold $E/es-test.ptb")).exits(2);
    }
    scratch.refused(&format!("sweep lambda=1,2 {TREES} --gold $E/es-test.ptb -o missing/plot.svg"));
    assert_eq!(scratch.files(), [""; 0]);
}
