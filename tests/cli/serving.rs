//! `serve` over plain HTTP. What needs a browser is in `tests/browser`.

use treegraft::Head;
use treegraft::ud::UdSentence;

use crate::server::{Server, encoded};
use crate::support::{ARCS, Scratch, TREES, assert_says, example};

fn serve(scratch: &Scratch) -> Server {
    Server::treegraft(scratch.command("serve --port 0"))
}

/// The pairs on a search page and on all those that `direction` leads to, in the order shown.
fn follow(server: &Server, path: &str, direction: &str) -> Vec<Vec<String>> {
    let page = server.page(path);
    let cells = page.split("<td class=\"number\"><a ").skip(1);
    let mut pages =
        vec![cells.map(|cell| cell.split(['>', '<']).nth(1).unwrap().to_owned()).collect()];
    if let Some((_, rest)) = page.split_once(&format!("rel=\"{direction}\" href=\"")) {
        let address = rest.split('"').next().unwrap().replace("&#38;", "&");
        pages.extend(follow(server, &address, direction));
    }
    pages
}

#[test]
fn each_filter_finds_what_sql_finds_from_either_end() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --method rca --until project {TREES}"));
    scratch.ok("run --method rca --until project --lambda 5 --name five");
    scratch.ok(&format!("run --method dpa --rules es --until project {ARCS}"));
    let server = serve(&scratch);
    let uses = "FROM run_trees, productions(tree) WHERE run = 'rca' AND rule = 'NP → DET NOUN'";
    for (fields, sql) in [
        (String::new(), "SELECT id FROM pairs".to_owned()),
        (
            format!("text={}", encoded("él ")),
            "SELECT id FROM pairs WHERE target GLOB '*[Éé]l *'".into(),
        ),
        (
            "run=rca&min=0.1&max=0.3".into(),
            "SELECT pair FROM run_trees WHERE run = 'rca' AND confidence BETWEEN 0.1 AND 0.3"
                .into(),
        ),
        (
            "run=dpa&reason=too+many+unlinked+source+words".into(),
            "SELECT pair FROM run_skips WHERE reason LIKE '%unlinked source%'".into(),
        ),
        (
            format!("run=rca&rule={}", encoded("NP → DET NOUN")),
            format!("SELECT DISTINCT pair {uses}"),
        ),
        (
            "run=dpa&rule=determiner".into(),
            "SELECT pair FROM run_rule_firings WHERE rule = 'determiner'".into(),
        ),
    ] {
        let answer = scratch.pipe(format!("{sql} ORDER BY 1"), "query - --format csv").ok();
        let expected: Vec<_> = answer.lines().skip(1).collect();
        assert!(!expected.is_empty(), "{sql}");
        assert_eq!(
            follow(&server, &format!("/pairs?{fields}"), "next").concat(),
            expected,
            "{fields}"
        );
        let mut backwards = follow(&server, &format!("/pairs?{fields}&before=999"), "prev");
        backwards.reverse();
        assert_eq!(backwards.concat(), expected, "{fields}");
    }

    let differing = scratch.ok("query disagreements --run rca other=five top=999 --format csv");
    assert_eq!(
        follow(&server, "/compare?run=rca&other=five", "next").concat().len(),
        differing.lines().count() - 1
    );
    assert_says(&server.page("/compare?run=rca&other=dpa"), &["cannot be compared"]);
    assert_says(&server.page("/pairs?text=%25"), &["No pair matches"]);
}

#[test]
fn filters_test_the_checked_tree_and_not_the_guess() {
    let scratch = Scratch::new();
    let first = |file| example(file).split_inclusive("\n\n").take(20).collect::<String>();
    scratch.write("en.conllu", first("en.conllu"));
    scratch.write("es.conllu", first("es.conllu"));
    scratch.ok("run --source en.conllu --target es.conllu --epochs 1 --name plain");
    // A chain of heads, which no guess is.
    let chain = |pair: usize| {
        let trees = scratch.ok("export trees --run plain");
        let mut tree = UdSentence::from_conllu(trees.split("\n\n").nth(pair - 1).unwrap());
        for (at, word) in tree.words.iter_mut().enumerate() {
            word.head = Some(at.checked_sub(1).map_or(Head::Root, Head::Word));
            word.deprel = Some(if at == 0 { "root" } else { "mine" }.into());
        }
        tree.to_string()
    };
    scratch.write("gold.conllu", chain(2));
    scratch.ok("run --treebank gold.conllu --epochs 1 --name taught");
    scratch.pipe(chain(1), "correct - --as-is").ok();
    // Only the checked trees are left to tell the runs apart.
    let of = |run| format!("(SELECT stage FROM run_layers WHERE run = '{run}' AND layer = 'arcs')");
    let (plain, taught) = (of("plain"), of("taught"));
    let copy = format!(
        "UPDATE dependencies AS own SET heads = other.heads FROM dependencies AS other
         WHERE own.stage = {taught} AND other.stage = {plain} AND other.pair = own.pair"
    );
    scratch.database().execute(&copy, []).unwrap();

    let server = serve(&scratch);
    let found = |fields: &str| follow(&server, &format!("/pairs?{fields}"), "next").concat();
    let rules = scratch.ok("query attachments --run plain top=-1 --format tsv");
    let rule = rules.lines().find(|row| row.contains("mine")).unwrap().split('\t').next().unwrap();
    assert_eq!(found(&format!("run=plain&rule={}", encoded(rule))), ["1"]);
    assert_eq!(found("run=taught&min=1"), ["1", "2"]);
    assert_eq!(found("run=plain&max=0.9999")[0], "2");
    assert_eq!(found("run=plain&other=taught"), ["2"]);
    assert_eq!(found("run=taught&other=plain"), ["2"]);
}

#[test]
fn only_its_own_host_is_answered_and_only_by_reading() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {TREES}"));
    let server = serve(&scratch);
    let own = server.request_as(&format!("localhost:{}", server.port), "GET", "/pair?id=1", "");
    assert_says(&own.body, &["panadero"]);
    assert_says(&own.head, &["content-security-policy: default-src 'none'"]);
    let foreign =
        server.request_as(&format!("other.invalid:{}", server.port), "GET", "/pair?id=1", "");
    assert!(foreign.status == 403 && !foreign.body.contains("panadero"));
    assert_eq!(server.request("POST", "/sql", "sql=SELECT+1").status, 405);
    for (path, status) in
        [("/nowhere", 404), ("/pair?id=999", 404), ("/pair?id=x", 400), ("/run", 404)]
    {
        assert_eq!(server.request("GET", path, "").status, status, "{path}");
    }
    assert_says(&scratch.refused(&format!("serve --port {}", server.port)), &["another --port"]);
}

#[test]
fn sql_has_a_row_cap_and_a_deadline_and_cannot_write() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {TREES}"));
    let server = serve(&scratch);
    let ask = |sql: &str| server.page(&format!("/sql?sql={}", encoded(sql)));
    let endless = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)";
    assert_eq!(ask(&format!("{endless} SELECT i FROM n")).matches("<td").count(), 500);
    assert_says(&ask(&format!("{endless} SELECT max(i) FROM n")), &["Stopped after 5 seconds"]);
    assert_says(&ask("DELETE FROM pairs RETURNING id"), &["can only read"]);
    assert_says(&ask("SELECT count(*) FROM pairs"), &["<bdi>306</bdi>"]);
}
