//! The pages' tables: sorting, downloading, and keeping unlike scores apart.

use crate::server::{Server, encoded};
use crate::support::{Scratch, TREES, assert_says, example};

fn serve(scratch: &Scratch) -> Server {
    Server::treegraft(scratch.command("serve --port 0"))
}

/// The lines of a download, without its byte order mark.
fn download(server: &Server, path: &str) -> Vec<String> {
    let answer = server.request("GET", path, "");
    assert_says(&answer.head, &["content-type: text/csv", "attachment; filename="]);
    answer.body.strip_prefix('\u{feff}').unwrap().lines().map(String::from).collect()
}

#[test]
fn a_query_is_sorted_and_downloaded_whole_and_no_cell_is_a_formula() {
    let scratch = Scratch::new();
    scratch.write("odd.tsv", "one\t=1+1\ntwo\t＠dos\n");
    scratch.ok("add --bitext odd.tsv --tokenized --columns 1,2");
    let server = serve(&scratch);
    let ask = |sql: &str, fields: &str| format!("/sql?sql={}&{fields}", encoded(sql));

    let cells = download(&server, &ask("SELECT -id AS n, target FROM pairs", "_csv=query"));
    assert_eq!(cells, ["n,target", "-1,'=1+1", "-2,'＠dos"]);

    let endless =
        "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n";
    let long = format!("{endless} LIMIT 700");
    let page = server.page(&ask(&long, "_sort=query.0&_desc=1"));
    assert_says(&page, &["aria-sort=\"descending\"", "<bdi>700</bdi>", "<bdi>201</bdi>"]);
    assert!(!page.contains("<bdi>200</bdi>"));
    assert_eq!(download(&server, &ask(&long, "_csv=query")).len(), 701);
    assert_says(&server.page(&ask(endless, "_csv=query")), &["too many to sort or download"]);
}

#[test]
fn the_pairs_sort_as_sql_sorts_them() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --method rca --until project {TREES}"));
    let server = serve(&scratch);
    let expected = scratch.rows("SELECT pair FROM run_trees ORDER BY confidence, pair");

    let rows = download(&server, "/pairs?run=rca&_sort=pairs.4&_csv=pairs");
    let ids: Vec<_> = rows[1..].iter().filter_map(|row| row.split(',').next()).collect();
    assert_eq!(ids, expected);
    let page = server.page("/pairs?run=rca&_sort=pairs.4&_skip=25");
    let cells = page.split("<td class=\"number\"><a ").skip(1);
    let ids: Vec<_> = cells.filter_map(|cell| cell.split(['>', '<']).nth(1)).collect();
    assert_eq!(ids, expected[25..50]);
}

#[test]
fn scores_on_different_gold_files_never_share_a_column() {
    let scratch = Scratch::new();
    scratch.write("few.ptb", example("es-test.ptb").lines().take(5).collect::<Vec<_>>().join("\n"));
    scratch.ok(&format!("run --method rca --epochs 1 --name a --gold $E/es-test.ptb {TREES}"));
    scratch.ok("run --method rca --epochs 1 --name b --gold few.ptb");
    // Whether each row has a value in one column.
    let filled = |rows: &[String], column: usize| -> Vec<bool> {
        rows[1..].iter().map(|row| row.split(',').nth(column) != Some("")).collect()
    };
    let query = |arguments: &str| -> Vec<String> {
        let csv = scratch.ok(&format!("query runs {arguments} --format csv"));
        csv.lines().map(String::from).collect()
    };
    assert_eq!(filled(&query(""), 3), [false, true]);
    assert!(query("")[2].contains("few.ptb,"));
    assert_eq!(filled(&query("gold=es-test.ptb"), 3), [true, false]);

    let rows = download(&serve(&scratch), "/?_csv=runs");
    assert_eq!(rows[0], "run,method,state,F1 on es-test.ptb,F1 on few.ptb,settings");
    assert_eq!([filled(&rows, 3), filled(&rows, 4)], [[true, false], [false, true]]);
}
