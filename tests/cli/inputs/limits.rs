//! Files that are too large, damaged, or no text at all.

use std::fs;

use super::bytes::{gzip, xz, zstd};
use super::*;

const MIB: usize = 1 << 20;

fn every_reader_refuses(content: impl Fn(&str) -> Vec<u8>, parts: &[&str]) {
    for (command, clean) in readers() {
        assert_refused(&reading(command, content(&clean)), command, parts);
    }
}

#[test]
fn deep_nesting() {
    for layout in [" ", "\n"] {
        let deep =
            format!("{}(NN a){}\n", format!("(S{layout}").repeat(10_000), ")".repeat(10_000));
        for (command, _) in readers().iter().filter(|(_, clean)| clean == TREES) {
            assert_refused(&reading(command, &deep), command, &["file:1:", "limit of 2500"]);
        }
    }
}

#[test]
fn a_huge_line_plain_or_packed() {
    let line = vec![b'a'; 2 * MIB];
    // Ten gigabytes, which only a reader that stops early gets through.
    let bomb = zstd(&line).repeat(5000);
    for content in [line.clone(), gzip(&line), xz(&line), bomb] {
        every_reader_refuses(|_| content.clone(), &["file:1:", "limit of 1 MiB"]);
    }
}

#[test]
fn an_archive_that_never_ends() {
    let bomb = zstd((" ".repeat(MIB / 2) + "\n").as_bytes()).repeat(20_000);
    let scratch = corpus_with("source", [zstd(TREES.as_bytes()), bomb].concat());
    assert_refused(&scratch, ADD, &["source:", "limit of 64 MiB"]);

    let blank_lines = zstd(&[b'\n'; MIB]).repeat(20_000);
    assert_refused(&corpus_with("links", blank_lines), ADD, &["links:", "limit of 2097152"]);
}

#[test]
fn a_record_that_never_ends() {
    let filler = |line: &str| format!("{line}{})\n", "x".repeat(1000)).repeat(5000);
    for (command, content) in [
        ("eval file file", format!("(S (NN a)\n{}", filler(" (NN "))),
        ("eval file file", format!("# sent_id = 1\n{}", filler("# "))),
        ("add --bitext file", format!("<tmx><body><tu>\n{}", filler(""))),
    ] {
        assert_refused(&reading(command, content), command, &["file:", "limit of 4 MiB"]);
    }
}

#[test]
fn a_binary_file() {
    every_reader_refuses(
        |_| (0..=255).cycle().step_by(7).take(2000).collect(),
        &["file", "binary"],
    );
    every_reader_refuses(|_| b"PK\x03\x04 sheet".into(), &["file", "zip"]);
}

#[test]
fn an_archive_that_is_cut_off() {
    for pack in [gzip, zstd, xz] {
        let cut = |clean: &str| pack(clean.as_bytes()).split_last_chunk::<9>().unwrap().0.to_vec();
        every_reader_refuses(cut, &["file", "damaged or cut off"]);
    }
}

#[test]
fn a_folder_or_no_file() {
    for (command, clean) in readers() {
        let scratch = reading(command, clean);
        fs::remove_file(scratch.path("file")).unwrap();
        assert_refused(&scratch, command, &["file: "]);
        fs::create_dir(scratch.path("file")).unwrap();
        assert_refused(&scratch, command, &["file: ", "folder"]);
    }
}

#[test]
fn a_damaged_model() {
    let model = reading("--model", "").read("model");
    let mut flipped = model.clone();
    flipped[model.len() / 2] ^= 1;
    for damaged in [&model[..model.len() / 2], &model[..5], &flipped, TREES.as_bytes()] {
        for command in [
            "parse target --model file",
            "eval source --model file",
            &format!("{ADD} --tagger file"),
        ] {
            assert_refused(&corpus_with("file", damaged), command, &["file: ", "model"]);
        }
    }
}

#[test]
fn a_text_file_as_the_project() {
    for command in [ADD, "parse target", "eval source", "status"] {
        assert_refused(
            &corpus(),
            &format!("{command} --db links"),
            &["links: ", "not a treegraft database"],
        );
    }
}

#[test]
fn an_output_that_is_an_input_or_the_project() {
    let scratch = corpus();
    scratch.ok(ADD);
    for output in ["links", "./target", "treegraft.db", "treegraft.db-wal", "."] {
        assert_refused(&scratch, &format!("export links -o {output}"), &["cannot write"]);
    }
    assert_refused(&scratch, "train tagger source -o source", &["it is an input"]);
    assert_eq!(scratch.ok("export links -o /dev/stdout"), LINKS);
}

#[test]
fn a_failure_leaves_the_earlier_output_whole() {
    let scratch = corpus_with("out", "earlier");
    scratch.ok(ADD);
    assert_refused(&scratch, "export trees -o out", &["no run"]);
    scratch.ok("export links -o out");
    assert_eq!(scratch.read("out"), LINKS.as_bytes());
}
