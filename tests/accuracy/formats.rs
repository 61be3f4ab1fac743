//! The readers and scorers on real files, and on the UD validator's own cases.

use std::fs;
use std::process::Command;

use crate::real::{score, text};
use crate::support::{Outcome, Scratch, data};

fn cases(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(data().join("formats").join(folder)).unwrap();
    let cases: Vec<_> = entries.map(|entry| entry.unwrap().path().display().to_string()).collect();
    assert!(cases.len() > 5);
    cases
}

/// The FORM of every line that has a plain word number.
fn forms(conllu: &str) -> Vec<String> {
    let rows = conllu.lines().filter_map(|line| line.trim_start().split_once('\t'));
    let words = rows.filter(|(id, _)| id.trim().parse::<usize>().is_ok());
    let form = |rest: &str| rest.split('\t').next().unwrap().split_whitespace().collect::<String>();
    let composed =
        |form: String| unicode_normalization::UnicodeNormalization::nfc(&*form).collect();
    words
        .map(|(_, rest)| composed(form(rest).replace("-U0020-", "")))
        .filter(|form| form != "_")
        .collect()
}

#[test]
fn valid_cases_are_read_and_invalid_ones_keep_their_words_or_are_refused_with_a_line() {
    let scratch = Scratch::new();
    scratch.ok("train dependency $E/es-train.conllu --epochs 1 -o model");
    for folder in ["valid", "invalid-level1", "invalid-level2"] {
        for case in cases(folder) {
            let words = forms(&fs::read_to_string(&case).unwrap());
            let parse = format!("parse '{case}' --model model");
            let others = [
                format!("eval '{case}' --model model"),
                format!("add --source '{case}' --target '{case}' --as-is"),
                format!("train tagger '{case}' -o tagger"),
            ];
            // A file without a sentence can be parsed, but there is nothing to score, add or learn.
            for command in [&parse].into_iter().chain(others.iter().filter(|_| !words.is_empty())) {
                let outcome = scratch.call(command);
                if outcome.code == Some(0) {
                    assert!(*command != parse || forms(&outcome.stdout) == words, "{case}");
                    continue;
                }
                let message = outcome.exits(1).stderr;
                let line = message.split_once(".conllu:").map(|(_, rest)| rest);
                let has_line = line.is_some_and(|rest| rest.starts_with(char::is_numeric));
                assert!(folder != "valid" && has_line, "{command}: {message}");
            }
        }
    }
}

/// The tree in which every word but the last opens a phrase that runs to the end.
fn right_branching(tree: &str) -> String {
    let leaves = tree.split('(').filter_map(|piece| Some(piece.split_once(')')?.0));
    let opened: Vec<_> = leaves.map(|leaf| format!("(X ({leaf}) ")).collect();
    format!("{}{}\n", opened.concat(), ")".repeat(opened.len()))
}

#[test]
fn right_branching_trees_get_the_known_scores() {
    for (language, expected) in [("id", 44.3), ("fr", 36.8)] {
        let scratch = Scratch::new();
        let gold = format!("gold/{language}/dev.ptb");
        scratch.write("guess", text(&gold).lines().map(right_branching).collect::<String>());
        let f1 = score(&scratch, &format!("$D/{gold} guess"), "f1");
        assert!((f1 - expected).abs() < 0.05, "{language}: {f1}");
    }
}

#[test]
fn raw_text_with_stray_quotes_is_stored_as_it_stands() {
    let scratch = Scratch::new();
    scratch.ok("add --bitext $D/bitext/en-es/raw.tsv.zst --keep-rows");
    let stored = scratch.rows("SELECT source_text || char(9) || target_text FROM pairs");
    let given = text("bitext/en-es/raw.tsv.zst");
    assert_eq!(stored.len(), given.lines().count());
    for (stored, line) in stored.iter().zip(given.lines()) {
        let has_markup = line.contains('&') && line.contains(';') || line.contains('<');
        assert!(stored == line || has_markup, "{line}");
    }
}

#[test]
fn parsed_oddities_pass_the_ud_validator() {
    let scratch = Scratch::new();
    scratch.ok("train dependency $E/es-train.conllu --epochs 1 -o model");
    scratch.write("text", "¿f(x)?\n\n# _ a\u{a0}b \u{a0} c\u{2028}d \u{1f}\n. . .\n«\u{301}a»\n");
    scratch.write("trees", "(S (NNS cats) (A+B 10-U0020-000) (-LRB- -LRB-))\n(())\n");
    for arguments in ["text", "text --tokenized", "trees"] {
        scratch.write("parsed.conllu", scratch.ok(&format!("parse {arguments} --model model")));
        let mut validator = Command::new("udvalidate");
        validator.args(["--level", "2", "--lang", "ud"]).arg(scratch.path("parsed.conllu"));
        Outcome::from(validator.output().expect("udvalidate, of udtools, is on the PATH")).ok();
    }
}
