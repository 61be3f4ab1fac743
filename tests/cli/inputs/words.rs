//! Spaces of all kinds, and words that look like markup or code.

use super::*;

const AWKWARD: [&str; 12] = [
    "f(x",
    ":)",
    "\\)",
    "end\\",
    "10 000",
    "a\u{a0}b",
    "\u{a0}",
    "a\u{2028}b",
    "\u{2028}",
    "<script>",
    "'; DROP TABLE pairs",
    "=1+1",
];

#[test]
fn extra_spaces_in_tokenised_text() {
    let spaced = format!(" {}", FRENCH.replace(' ', "  ").replace('\n', " \t\n "));
    assert_same("add --source source --target file --links links", FRENCH, &spaced);
    assert_same("parse file --model model --tokenized", FRENCH, spaced.trim_end());
    assert_same(
        "add --source source --target target --links file",
        LINKS,
        LINKS.replace(' ', "  "),
    );
}

#[test]
fn only_ascii_blanks_split_tokens() {
    let scratch =
        corpus_with("target", FRENCH.replace("roux", "\u{a0}").replace("déjà", "dé\u{2028}jà"));
    scratch.ok(&format!("{ADD} --strict"));
    assert_eq!(scratch.rows("SELECT target_length FROM pairs"), ["5", "7", "3"]);
    assert_eq!(scratch.ok("export links"), LINKS);
    assert_eq!(scratch.ok("export target").split_terminator(['\n', '\u{2028}']).count(), 3);
}

/// The words of each source sentence, as the project holds them.
fn source_words(scratch: &Scratch) -> Vec<String> {
    scratch.rows("SELECT source FROM pairs")
}

#[test]
fn awkward_words_survive_import_export_and_import_again() {
    let sentences: String = AWKWARD.iter().map(|word| conllu("a @ b").replace('@', word)).collect();
    let first = corpus_with("source", &sentences);
    first.write("target", "x\n".repeat(AWKWARD.len()));
    first.ok("add --source source --target target");
    first.ok("train constituency $E/es-train.ptb --epochs 1 -o model");
    for export in [first.ok("export source-trees"), first.ok("parse source --model model")] {
        assert!(!export.contains('\u{2028}'));
        let second = corpus_with("source", &export);
        second.write("target", first.read("target"));
        second.ok("add --source source --target target");
        assert_eq!(source_words(&second), source_words(&first));
        assert_eq!(second.ok("export source-trees"), export);
    }
    assert_eq!(source_words(&first)[..2], ["a f(x b", "a :) b"]);
}

#[test]
fn brackets_inside_words_need_no_escape() {
    for (word, escaped) in
        [("f(x", "f-LRB-x"), (":)", ":-RRB-"), ("\\)", "\\-RRB-"), (")", "-RRB-")]
    {
        let command = "add --source file --target target --links links";
        assert_same(command, &TREES.replace("red", escaped), TREES.replace("red", word));
    }
}

#[test]
fn words_reach_an_outside_parser_as_text() {
    let scratch =
        corpus_with("source", "$(touch owned) ; touch owned\n`touch owned` ' \"\n> owned\n");
    scratch.write("parser.sh", "cat > seen; exit 1");
    scratch
        .refused("run --source source --target target --tokenized --source-command 'sh parser.sh'");
    assert_says(
        &String::from_utf8(scratch.read("seen")).unwrap(),
        &["; touch owned\n", "> owned\n"],
    );
    assert!(!scratch.path("owned").exists());
}

#[test]
fn words_stay_text_in_queries_and_spreadsheets() {
    let scratch = corpus_with("source", "=1+1\n'; DROP TABLE pairs; --\n<script>\n");
    scratch.ok("add --source source --target target --tokenized");
    let csv = scratch.ok("query 'SELECT source FROM pairs' --format csv");
    assert_eq!(csv, "source\n'=1+1\n'; DROP TABLE pairs; --\n<script>\n");
}
