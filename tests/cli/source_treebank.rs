//! `--source-treebank`: the source parser as a stage, its cache, and downloads from a mirror.

use std::fs;
use std::net::TcpListener;

use crate::support::mirror::{Replies, reply, serve};
use crate::support::{Outcome, Scratch, assert_says, example};

const PARSE: &str = "run --bitext pairs.tsv --until parse --source-treebank";

/// So many trees of the example's English, from the `first` on.
pub fn trees(first: usize, count: usize) -> String {
    example("en.conllu").split_inclusive("\n\n").skip(first).take(count).collect()
}

/// A folder with 30 pairs, and two trees in `en.conllu`.
fn scratch() -> Scratch {
    let scratch = Scratch::new();
    let pairs: String = example("raw.tsv").split_inclusive('\n').take(30).collect();
    scratch.write("pairs.tsv", pairs);
    scratch.write("en.conllu", trees(0, 2));
    scratch
}

fn source_trees(scratch: &Scratch, db: &str) -> String {
    let trees = scratch.ok(&format!("export source-trees --db {db}"));
    assert!(!trees.is_empty());
    trees
}

fn cached(scratch: &Scratch, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(scratch.cache().join(folder)).into_iter().flatten();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn the_kind_of_tree_picks_the_method() {
    let scratch = scratch();
    scratch.write("en.ptb", example("en.ptb").split_inclusive('\n').take(2).collect::<String>());
    assert_says(&scratch.refused("run --bitext pairs.tsv"), &["no trees", "--source-treebank"]);
    assert_says(&scratch.refused("run --method arcs"), &["--source-treebank"]);
    assert_says(&scratch.ok("run --epochs 1 --source-treebank en.ptb"), &["`spans`"]);
    assert_says(&scratch.ok("run --epochs 1 --source-treebank en.conllu"), &["`arcs`"]);
    assert_says(&scratch.ok("status"), &["source-parser"]);
    assert_says(&scratch.ok("report --run arcs -o -"), &["--source-treebank=TREEBANK"]);
    scratch.ok("check");
    assert_says(
        &scratch.refused("run --source-treebank pairs.tsv"),
        &["pairs.tsv:1", "brackets or CoNLL-U"],
    );
}

#[test]
fn the_parser_resumes_is_cached_and_is_the_one_that_train_makes() {
    let scratch = scratch();
    let mut dying = scratch.command(&format!("{PARSE} en.conllu --checkpoint-every 0"));
    assert!(!dying.env("TREEGRAFT_DIE_AT", "source-parser:3").output().unwrap().status.success());
    assert!(cached(&scratch, "parsers").is_empty());
    let resumed = scratch.call(&format!("{PARSE} en.conllu")).exits(0);
    assert_says(&resumed.stderr, &["source-parser: resuming after 2 "]);

    let second = scratch.call(&format!("{PARSE} en.conllu --seed 7 --db second.db")).exits(0);
    assert_says(&second.stderr, &["taken from the cache"]);
    scratch.ok("train dependency en.conllu -o en.model");
    scratch.ok("add --bitext pairs.tsv --source-parser en.model --db trained.db");
    for db in ["treegraft.db", "second.db"] {
        assert_eq!(source_trees(&scratch, db), source_trees(&scratch, "trained.db"));
    }

    scratch.write("en.conllu", trees(2, 1));
    scratch.ok("run --until source-parser --source-treebank en.conllu");
    assert_eq!(cached(&scratch, "parsers").len(), 2);
}

#[test]
fn a_damaged_or_unwritable_cache_stops_nothing() {
    let scratch = scratch();
    scratch.ok(&format!("{PARSE} en.conllu"));
    let model = scratch.cache().join("parsers").join(&cached(&scratch, "parsers")[0]);
    let whole = fs::read(&model).unwrap();
    fs::write(&model, &whole[..whole.len() / 2]).unwrap();
    assert_says(&scratch.call(&format!("{PARSE} en.conllu")).exits(0).stderr, &["made again"]);
    assert!(fs::read(&model).unwrap() == whole);

    // No user, not even root, can make a folder inside a file.
    let mut command = scratch.command(&format!("{PARSE} UD_Test-Parts"));
    command.env("TREEGRAFT_CACHE", scratch.path("pairs.tsv"));
    let outcome = Outcome::from(command.env(MIRROR, serve(replies())).output().unwrap()).exits(0);
    assert_says(&outcome.stderr, &["UD_Test-Parts is not kept", "source parser is not kept"]);
}

const MIRROR: &str = "TREEGRAFT_UD_MIRROR";
const SECOND_PART: &str = "/UD_Test-Parts/r2.17/xx_parts-ud-train-b.conllu";

/// Three treebanks, laid out as UD's repositories are.
pub fn replies() -> Replies {
    let readme = |has_text: &str| {
        let block = format!("License: CC BY-SA 4.0\nIncludes text: {has_text}\n");
        ("README.md", format!("License: see below\n=== Machine-readable metadata ===\n{block}"))
    };
    let parts = vec![
        readme("yes"),
        ("xx_parts-ud-dev.conllu", trees(5, 1)),
        ("xx_parts-ud-train-b.conllu", trees(1, 1)),
        ("xx_parts-ud-train-a.conllu", trees(0, 1)),
    ];
    let treebanks = [
        ("UD_Test-Parts", parts),
        ("UD_Test-Small", vec![readme("yes"), ("xx_small-ud-test.conllu", trees(0, 1))]),
        ("UD_Test-Blank", vec![readme("no"), ("xx_blank-ud-train.conllu", trees(0, 1))]),
    ];
    let mut replies = Replies::new();
    for (name, files) in treebanks {
        let mut tree = vec![serde_json::json!({"path": "not-to-release", "sha": "0"})];
        for (path, text) in files {
            let blob = format!("blob {}\0{text}", text.len());
            let hash = ring::digest::digest(&ring::digest::SHA1_FOR_LEGACY_USE_ONLY, blob.as_ref());
            let sha: String = hash.as_ref().iter().map(|byte| format!("{byte:02x}")).collect();
            tree.push(serde_json::json!({"path": path, "sha": sha, "size": text.len()}));
            replies.insert(format!("/{name}/r2.17/{path}"), reply(&text));
        }
        let listing = serde_json::json!({"tree": tree}).to_string();
        replies.insert(format!("/{name}/git/trees/r2.17"), reply(&listing));
    }
    replies
}

fn fetch(scratch: &Scratch, mirror: &str, name: &str) -> Outcome {
    scratch.command(&format!("{PARSE} {name}")).env(MIRROR, mirror).output().unwrap().into()
}

#[test]
fn a_name_downloads_the_training_part_once() {
    let scratch = scratch();
    let mirror = serve(replies());
    let first = fetch(&scratch, &mirror, "UD_Test-Parts").exits(0);
    assert_says(&first.stderr, &["UD 2.17", "Licence: CC BY-SA 4.0"]);
    // The two parts, in order and without the dev file, are the trees of `en.conllu`.
    let from_file = scratch.call(&format!("{PARSE} en.conllu --db file.db")).exits(0);
    assert_says(&from_file.stderr, &["taken from the cache"]);

    let empty_mirror = serve(Replies::new());
    assert_says(&fetch(&scratch, &empty_mirror, "UD_Test-Parts").exits(0).stderr, &["CC BY-SA"]);

    let part = scratch.cache().join("treebanks/r2.17/UD_Test-Parts/xx_parts-ud-train-a.conllu");
    fs::write(&part, trees(3, 1)).unwrap();
    fetch(&scratch, &mirror, "UD_Test-Parts").exits(0);
    assert_eq!(fs::read_to_string(part).unwrap(), trees(0, 1));
}

#[test]
fn a_treebank_that_cannot_be_had_is_refused_with_the_cause() {
    let scratch = scratch();
    let mirror = serve(replies());
    let closed =
        format!("http://{}", TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap());
    for (mirror, name, cause) in [
        (&mirror, "UD_Test-Missing", "neither a file nor a treebank"),
        (&mirror, "UD_Test-Small", "no training part"),
        (&mirror, "UD_Test-Blank", "without its words"),
        (&closed, "UD_Test-Parts", "Check the network"),
    ] {
        assert_says(&fetch(&scratch, mirror, name).exits(1).stderr, &[name, cause]);
    }
    assert_eq!(scratch.files(), ["en.conllu", "pairs.tsv"]);
}

#[test]
fn a_missing_corpus_is_noticed_before_anything_is_downloaded() {
    let scratch = scratch();
    fs::remove_file(scratch.path("pairs.tsv")).unwrap();
    let outcome = fetch(&scratch, &serve(replies()), "UD_Test-Parts").exits(1);
    assert_says(&outcome.stderr, &["pairs.tsv"]);
    assert!(!scratch.cache().join("treebanks").exists());
}

#[test]
fn a_cut_off_or_altered_reply_is_not_kept() {
    let scratch = scratch();
    let whole = trees(1, 1);
    let announced = reply(&whole);
    for (faulty, cause) in [
        (announced[..announced.len() - 2].to_owned(), "cut off"),
        (reply(&whole[..whole.len() - 2]), "cut off"),
        (reply(whole.replacen('1', "2", 1)), "checksum"),
        (reply(whole.repeat(2)), "checksum"),
    ] {
        let mut replies = replies();
        replies.insert(SECOND_PART.into(), faulty);
        assert_says(&fetch(&scratch, &serve(replies), "UD_Test-Parts").exits(1).stderr, &[cause]);
        let kept = cached(&scratch, "treebanks/r2.17/UD_Test-Parts");
        assert_eq!(kept, ["README.md", "xx_parts-ud-train-a.conllu"]);
    }
    fetch(&scratch, &serve(replies()), "UD_Test-Parts").exits(0);
}

#[test]
fn train_and_the_target_treebank_take_names_too() {
    let (scratch, mirror) = (scratch(), serve(replies()));
    let call =
        |line: &str| Outcome::from(scratch.command(line).env(MIRROR, &mirror).output().unwrap());
    for kind in ["tagger", "dependency"] {
        call(&format!("train {kind} UD_Test-Parts --epochs 1 -o named")).ok();
        scratch.ok(&format!("train {kind} en.conllu --epochs 1 -o filed"));
        assert!(scratch.read("named") == scratch.read("filed"), "{kind}");
    }
    let missing = call("train dependency UD_Test-Missing -o none").exits(1);
    assert_says(&missing.stderr, &["neither a file nor a treebank"]);

    call("run --source en.conllu --target en.conllu --as-is --treebank UD_Test-Parts --epochs 1")
        .ok();
    assert_eq!(scratch.ok("export trees").matches("# checked = yes").count(), 2);
    scratch.ok("run");
}
