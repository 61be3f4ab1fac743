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
            format!("text={}", encoded("él")),
            "SELECT id FROM pairs WHERE ' ' || target || ' ' GLOB '* [Éé]l *'".into(),
        ),
        (
            "text=a&side=source".into(),
            "SELECT id FROM pairs WHERE ' ' || source LIKE '% a %'".into(),
        ),
        ("text=ADERO&part=1".into(), "SELECT id FROM pairs WHERE target LIKE '%adero%'".into()),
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
        if !fields.is_empty() {
            let found = format!("Found in {} sentence", expected.len());
            assert_says(&server.page(&format!("/pairs?{fields}")), &[&found]);
        }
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

#[test]
fn words_are_found_as_written_and_next_leads_to_the_next_match() {
    let scratch = Scratch::new();
    let rows = ["I don't know.\tDas Haus.", "At home.\tZu Hause.", "We don’t.\tEin Haus."];
    scratch.write("de.tsv", rows.join("\n") + "\n");
    scratch.ok("add --bitext de.tsv --as-is");
    let server = serve(&scratch);
    let found = |fields: &str| follow(&server, &format!("/pairs?{fields}"), "next").concat();
    assert_eq!(found("text=don%27t"), ["1", "3"]);
    assert_eq!(found("text=haus"), ["1", "3"]);
    assert!(found("text=haus&side=source").is_empty());
    let first = server.page("/pair?id=1&text=haus");
    assert_says(&first, &["class=\"match\"", "rel=\"next\" href=\"/pair?id=3&#38;text=haus"]);
    assert!(!server.page("/pair?id=3&text=haus").contains("rel=\"next\""));
}

#[test]
fn the_home_page_names_the_languages_the_score_and_the_next_step() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {ARCS} --target-language es"));
    let server = serve(&scratch);
    assert_says(&server.page("/"), &["Spanish, from English", "None yet", "treegraft run"]);
    scratch.ok("run --epochs 1 --gold $E/es-test.conllu");
    let says = ["words in 100 are right", "es-test.conllu", "treegraft serve --edit"];
    assert_says(&server.page("/"), &says);

    let parsed = server.page(&format!("/parse?text={}", encoded("Llueve. El gato duerme.")));
    assert_says(&parsed, &["# text = Llueve.\n", "# text = El gato duerme.\n"]);

    let queries = server.page("/sql?name=least-confident&top=20");
    assert!(queries.contains(">attachments<") && !queries.contains(">nonterminals<"));
    let csv = server.page("/sql?name=least-confident&top=20&_csv=least-confident");
    assert_eq!(csv.lines().count(), 1 + 306);
    let sorted = server.page("/sql?name=least-confident&top=20&_sort=least-confident.0&_desc=1");
    assert_says(&sorted, &["<bdi>306</bdi>", "<bdi>287</bdi>", "The first 20 rows"]);
}

#[test]
fn a_pattern_finds_what_find_does_and_a_slip_is_listed() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --epochs 1 {ARCS}"));
    let server = serve(&scratch);
    let pattern = "pattern { V -[obj]-> O }";
    let fields = format!("pattern={}", encoded(pattern));
    let expected = scratch.ok(&format!("find '{pattern}'"));
    let ids: Vec<_> = expected.lines().filter_map(|it| it.strip_prefix("# sent_id = ")).collect();
    assert_eq!(follow(&server, &format!("/pairs?{fields}"), "next").concat(), ids);
    let counted = server.page(&format!("/pairs?{fields}&by=O.upos"));
    assert_says(&counted, &[&format!("Found in {} sentences", ids.len()), "<bdi>NOUN</bdi>"]);
    let first = server.page(&format!("/pair?id={}&{fields}", ids[0]));
    assert_says(&first, &["class=\"match\"", &format!("href=\"/pair?id={}&", ids[1])]);
    assert_says(&server.page("/pairs?pattern=pattern+%7B"), &["class=\"problem\"", "<form"]);

    let tree = |(verb, relation): (&str, &str)| {
        format!(
            "# text = la casa {verb}\n1\tla\t_\tDET\t_\t_\t2\t{relation}\t_\t_\n\
             2\tcasa\t_\tNOUN\t_\t_\t3\tnsubj\t_\t_\n3\t{verb}\t_\tVERB\t_\t_\t0\troot\t_\t_\n\n"
        )
    };
    let trees = [("cae", "det"), ("arde", "det"), ("brilla", "det"), ("cruje", "nmod")];
    scratch.pipe(trees.map(tree).concat(), "correct -").ok();
    let slips = server.page("/treebank?list=slips");
    assert!(slips.contains("la casa cruje") && !slips.contains("la casa arde"), "{slips}");
    assert_says(&server.page("/treebank"), &["la casa arde"]);
}
