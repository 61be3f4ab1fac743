//! A quick run of each method on the example corpus, and a way to compare whole projects.

use crate::support::Scratch;

/// The flags of each method, with its source file.
pub const METHODS: [(&str, &str); 7] = [
    ("--method rca", "en.ptb"),
    ("--method spans", "en.ptb"),
    ("--method dpa --rules es", "en.conllu"),
    ("--method soft --treebank $E/es-train.conllu", "en.conllu"),
    ("--method arcs", "en.conllu"),
    ("--method ccm --sweeps 4", "en.conllu"),
    ("--method biccm --sweeps 4", "en.conllu"),
];

/// The command for one of [`METHODS`], with the example's tags and links.
pub fn run((flags, source): (&str, &str)) -> String {
    format!(
        "run {flags} --epochs 1 --source $E/{source} --target $E/es.conllu --links $E/links.txt"
    )
}

/// A run from raw text, which goes through the stages that all methods share.
pub fn raw_run(scratch: &Scratch) -> String {
    scratch.ok("train constituency $E/es-train.ptb --epochs 1 -o source.model");
    // The smallest treebank is Spanish, so its parser would be refused for the English source.
    "run --epochs 1 --bitext $E/raw.tsv --source-parser source.model --as-is".into()
}

/// Every stored result, named by its stage's key and not by ids, which depend on history.
pub fn results(scratch: &Scratch) -> Vec<String> {
    let tables = scratch.rows(
        "SELECT tables.name, group_concat('t.\"' || columns.name || '\"')
         FROM sqlite_schema AS tables, pragma_table_info(tables.name) AS columns
         WHERE tables.type = 'table' AND tables.name NOT IN ('stage_inputs', 'run_stages')
           AND columns.name <> 'stage' AND 'stage' IN (SELECT name FROM pragma_table_info(tables.name))
         GROUP BY tables.name",
    );
    let rows = |table: &String| {
        let (name, columns) = table.split_once('|').unwrap();
        scratch.rows(&format!(
            "SELECT '{name}', key, {columns} FROM {name} AS t JOIN stages ON stages.id = stage"
        ))
    };
    let mut all: Vec<String> = tables.iter().flat_map(rows).collect();
    all.sort();
    all
}

/// Checks that two projects hold the same results, and names the first that differs.
#[track_caller]
pub fn assert_same_results(one: &Scratch, other: &Scratch, context: &str) {
    let (one, other) = (results(one), results(other));
    assert!(one.iter().any(|row| row.starts_with("models|")), "{context}: no model");
    assert_eq!(one.iter().zip(&other).find(|(a, b)| a != b), None, "{context}");
    assert_eq!(one.len(), other.len(), "{context}");
}
