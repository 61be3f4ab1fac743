//! `--encoder`, with a tiny random one: training, runs, faults, and downloads from a mirror.

use std::collections::BTreeSet;
use std::fs;

use crate::support::mirror::{Replies, reply, serve};
use crate::support::{ARCS, Outcome, Scratch, assert_says, example};

#[path = "../../crates/treegraft-encoder/src/tiny.rs"]
mod tiny;

pub const TRAIN: &str = "train dependency en.conllu --epochs 2 --encoder";
const RUN: &str =
    "run --source en.conllu --target en.txt --as-is --links links --epochs 1 --encoder tiny";
const VECTORS: &str = "SELECT sentence, vectors FROM word_vectors ORDER BY 1";

/// The forms of each sentence of a treebank.
fn sentences(conllu: &str) -> Vec<Vec<&str>> {
    fn form(line: &str) -> Option<&str> {
        let mut columns = line.split('\t');
        columns.next()?.parse::<usize>().ok().and(columns.next())
    }
    conllu.split_terminator("\n\n").map(|block| block.lines().filter_map(form).collect()).collect()
}

/// A folder with 30 English sentences as their own translations, and an encoder of their words.
pub fn scratch() -> Scratch {
    let scratch = Scratch::new();
    let trees: String = example("en.conllu").split_inclusive("\n\n").take(30).collect();
    let sentences = sentences(&trees);
    let line = |words: &Vec<&str>| words.join(" ") + "\n";
    let links = |words: &Vec<&str>| {
        Vec::from_iter((0..words.len()).map(|word| format!("{word}-{word}"))).join(" ") + "\n"
    };
    scratch.write("en.conllu", &trees);
    scratch.write("en.txt", sentences.iter().map(line).collect::<String>());
    scratch.write("links", sentences.iter().map(links).collect::<String>());
    let words: BTreeSet<&str> = sentences.into_iter().flatten().collect();
    tiny::write(&scratch.path("tiny"), &Vec::from_iter(words), 1);
    scratch
}

fn with(scratch: &Scratch, variable: &str, value: &str, line: &str) -> Outcome {
    scratch.command(line).env(variable, value).output().unwrap().into()
}

#[test]
fn a_model_names_its_encoder_and_wants_that_very_one() {
    let scratch = scratch();
    scratch.ok(&format!("{TRAIN} tiny -o model"));
    scratch.write("new", format!("𓀀 𓀁\n{}\n", "the dog ".repeat(40)));
    let parse = "parse new --model model";
    let parsed = scratch.ok(parse);
    assert_eq!(sentences(&parsed).iter().map(Vec::len).collect::<Vec<_>>(), [2, 80]);

    fs::rename(scratch.path("tiny"), scratch.path("moved")).unwrap();
    assert_says(&scratch.refused(parse), &["tiny, but it is not on this", "TREEGRAFT_ENCODER"]);
    assert_eq!(with(&scratch, "TREEGRAFT_ENCODER", "moved", parse).ok(), parsed);
    tiny::write(&scratch.path("tiny"), &[], 2);
    assert_says(&scratch.refused(parse), &["not those it learnt from"]);
    scratch.write("tiny/model.safetensors", &scratch.read("moved/model.safetensors")[..9000]);
    for line in [parse, RUN] {
        assert_says(&scratch.refused(line), &["model.safetensors: is cut off"]);
    }
    assert_says(&scratch.refused(&format!("{TRAIN} ./none -o model")), &["is not a folder"]);
    let tagger = scratch.call("train tagger en.conllu --encoder moved -o model").exits(2);
    assert_says(&tagger.stderr, &["goes with `train dependency`"]);
}

#[test]
fn a_believed_encoder_resumes_and_encodes_no_sentence_twice() {
    let scratch = scratch();
    let run = format!("{RUN} --encoder-words 150");
    let died = with(&scratch, "TREEGRAFT_DIE_AT", "encode:3", &format!("{run} --batch 4"));
    assert_eq!((died.code, scratch.rows(VECTORS).len()), (None, 8));
    let resumed = scratch.call(&run).exits(0).stderr;
    assert_says(&resumed, &["resuming after 8 ", "full weight", "of 30 pairs are encoded"]);
    scratch.ok("check");

    let second = scratch.call(&format!("{run} --db second.db --threads 1")).exits(0);
    assert_says(&second.stderr, &["carries over is taken from the cache"]);
    assert_eq!(scratch.ok("export trees"), scratch.ok("export trees --db second.db"));

    // The first commit of new vectors would end the process.
    let vectors = scratch.rows(VECTORS);
    scratch.ok("suggest 3 -o checked.conllu");
    scratch.ok("correct checked.conllu --as-is");
    with(&scratch, "TREEGRAFT_DIE_AT", "encode:1", "run").exits(0);
    assert_eq!(scratch.rows(VECTORS), vectors);

    scratch.ok("export model -o big");
    assert_eq!(scratch.ok("parse en.txt --model big"), scratch.ok("parse en.txt"));
    fs::remove_dir_all(scratch.path("tiny")).unwrap();
    scratch.refused("parse en.txt --model big");
    scratch.ok("export model --small -o small");
    assert_eq!(sentences(&scratch.ok("parse en.txt --tokenized --model small")).len(), 30);
}

#[test]
fn sentences_that_an_earlier_step_encoded_are_no_sign_of_resuming() {
    let scratch = scratch();
    scratch.ok(&format!("{RUN} --encoder-words 150 --until choose"));
    let gold: String = example("en.conllu").split_inclusive("\n\n").take(35).collect();
    scratch.write("gold.conllu", gold);
    let said = scratch.call(&format!("{RUN} --treebank gold.conllu")).exits(0).stderr;
    assert!(said.contains("encode treebank") && !said.contains("resuming"), "{said}");
}

#[test]
fn the_aligner_takes_it_for_good_and_a_run_for_itself_alone() {
    let scratch = scratch();
    let kind = |table: &str| {
        scratch.rows(&format!(
            "SELECT kind FROM {table} JOIN stages ON id = stage WHERE layer = 'links'"
        ))
    };
    scratch
        .ok("run --source en.conllu --target en.txt --as-is --tokenized --epochs 1 --encoder tiny");
    assert_eq!([kind("layers"), kind("run_stages")], [["align"], ["relink"]]);
    let links = scratch.ok("export links --run arcs");
    scratch.ok("align --encoder tiny");
    assert_eq!((kind("layers"), scratch.ok("export links")), (vec!["relink".into()], links));
    scratch.ok("align --encoder tiny");
    assert_eq!(scratch.number("SELECT count(*) FROM stages WHERE kind = 'relink'"), 1.0);
    scratch.ok("check");
}

#[test]
fn spans_reads_its_vectors_and_has_a_small_model() {
    let scratch = scratch();
    scratch.write("en.ptb", example("en.ptb").split_inclusive('\n').take(30).collect::<String>());
    scratch.write("gold.ptb", example("en.ptb").split_inclusive('\n').take(3).collect::<String>());
    let flags = "--epochs 1 --encoder tiny --encoder-words 150 --treebank gold.ptb";
    scratch.ok(&format!("run --source en.ptb --target en.txt --as-is --links links {flags}"));
    assert_eq!(scratch.ok("parse en.txt").lines().count(), 30);
    scratch.ok("export model --small -o small");
    fs::remove_dir_all(scratch.path("tiny")).unwrap();
    assert_says(&scratch.refused("parse en.txt"), &["needs the encoder"]);
    assert_eq!(scratch.ok("parse en.txt --model small").lines().count(), 30);
}

#[test]
fn an_encoder_that_does_not_know_the_language_changes_nothing() {
    let scratch = scratch();
    // One tree, with a vector for each of its words, says nothing about Spanish.
    scratch.write("related.conllu", example("en.conllu").split_inclusive("\n\n").next().unwrap());
    let run = format!("run {ARCS} --epochs 1 --max-length 7");
    scratch.ok(&format!("{run} --name plain"));
    let flags = "--name other --encoder tiny --related-treebank related.conllu";
    assert_says(&scratch.call(&format!("{run} {flags}")).exits(0).stderr, &["goes on without it"]);
    assert_eq!(scratch.number("SELECT count(DISTINCT parser) FROM runs"), 1.0);
    assert_says(&scratch.ok("report -o -"), &["--related-treebank=related.conllu"]);
}

#[test]
fn gold_trees_decide_once_there_are_enough() {
    let scratch = scratch();
    // With some wrong links, it passes their test by less.
    let links = String::from_utf8(scratch.read("links")).unwrap();
    let right = links.split_inclusive('\n').skip(15);
    scratch.write("links", "0-1 1-2 2-0\n".repeat(15) + &String::from_iter(right));
    let run = |gold: &str| {
        scratch.write("gold.conllu", gold);
        scratch.call(&format!("{RUN} --treebank gold.conllu")).exits(0).stderr
    };
    let needs_encoder = || {
        let said = scratch.call("export model --small -o small").exits(0).stderr;
        !said.contains("needs no encoder")
    };
    // It has a piece for each of the English words, and for none of the Spanish ones.
    let english = String::from_utf8(scratch.read("en.conllu")).unwrap();
    let spanish = example("es-train.conllu") + &example("es-test.conllu");
    let said = run(&String::from_iter(spanish.split_inclusive("\n\n").take(5)));
    assert!(said.contains("knows both languages") && needs_encoder(), "{said}");
    let said = run(&spanish);
    assert_says(&said, &["gold words rightly", "goes on without it"]);
    assert!(!said.contains("knows both") && !needs_encoder(), "{said}");
    assert_says(&run(&english.repeat(3)), &["So the run uses it"]);
    assert!(needs_encoder());
}

/// The hub's replies for the folder `tiny`, as the model `test/tiny`.
pub fn hub(scratch: &Scratch) -> Replies {
    let hash = |algorithm, bytes: &[u8]| -> String {
        let digest = ring::digest::digest(algorithm, bytes);
        digest.as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
    };
    let mut replies = Replies::new();
    let mut listing = Vec::new();
    for path in ["config.json", "tokenizer.json", "model.safetensors"] {
        let bytes = scratch.read(&format!("tiny/{path}"));
        let blob = [format!("blob {}\0", bytes.len()).as_bytes(), &bytes].concat();
        let oid = hash(&ring::digest::SHA1_FOR_LEGACY_USE_ONLY, &blob);
        let mut entry = serde_json::json!({"path": path, "size": bytes.len(), "oid": oid});
        if path == "model.safetensors" {
            entry["oid"] = "that of the pointer".into();
            entry["lfs"] = serde_json::json!({"oid": hash(&ring::digest::SHA256, &bytes)});
        }
        listing.push(entry);
        replies.insert(format!("/test/tiny/resolve/c0ffee/{path}"), reply(bytes));
    }
    replies.insert("/api/models/test/tiny/revision/main".into(), reply(r#"{"sha":"c0ffee"}"#));
    let listing = serde_json::Value::from(listing).to_string();
    replies.insert("/api/models/test/tiny/tree/c0ffee".into(), reply(listing));
    replies
}

#[test]
fn a_name_is_downloaded_once_into_the_hubs_own_cache() {
    let scratch = scratch();
    let train = format!("{TRAIN} test/tiny -o model");
    let offline = with(&scratch, "HF_HUB_OFFLINE", "1", &train).exits(1);
    assert_says(&offline.stderr, &["not in the cache"]);

    let mut damaged = hub(&scratch);
    let weights = damaged.get_mut("/test/tiny/resolve/c0ffee/model.safetensors").unwrap();
    *weights.last_mut().unwrap() ^= 1;
    let refused = with(&scratch, "HF_ENDPOINT", &serve(damaged), &train).exits(1);
    assert_says(&refused.stderr, &["checksum", "HF_ENDPOINT"]);

    let mirror = serve(hub(&scratch));
    let unknown = with(&scratch, "HF_ENDPOINT", &mirror, &format!("{TRAIN} test/no -o model"));
    assert_says(&unknown.exits(1).stderr, &["neither a folder nor a model"]);
    with(&scratch, "HF_ENDPOINT", &mirror, &train).exits(0);
    let repository = scratch.cache().join("hub/models--test--tiny");
    assert_eq!(fs::read_to_string(repository.join("refs/main")).unwrap(), "c0ffee");
    assert!(repository.join("snapshots/c0ffee/model.safetensors").is_file());
    // No mirror is named now.
    scratch.ok(&train);
    scratch.ok("parse en.txt --model model");
}
