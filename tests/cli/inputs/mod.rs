//! Files as people bring them. Each gives the same result as the clean file, has a pair skipped,
//! or is refused with the project left as it was.

mod archives;
mod batches;
mod bibles;
mod bitexts;
mod bytes;
mod columns;
mod dependencies;
mod languages;
mod limits;
mod links;
mod marks;
mod pairs;
mod partial;
mod prose;
mod translators;
mod trees;
mod unread;
mod words;

use std::sync::LazyLock;

use crate::support::{Scratch, assert_says};

const TREES: &str = "\
(ROOT (S (NP (DT the) (JJ red) (NN cat)) (VP (VBZ sleeps))))
(ROOT (S (NP (PRP she)) (VP (VBD left) (NP (DT the) (NN café))) (. .)))
(ROOT (NP (DT an) (NN idea)) (. !))
";
const ENGLISH: &str = "the red cat sleeps\nshe left the café .\nan idea !\n";
const FRENCH: &str = "le chat roux dort là\nelle a déjà quitté le café .\nune idée !\n";
const LINKS: &str = "0-0 1-2 2-1 3-3 3-4\n0-0 1-3 2-4 3-5 4-6\n0-0 1-1 2-2\n";

/// Adds the files `source`, `target` and `links` of [`corpus`].
const ADD: &str = "add --source source --target target --links links";

/// A folder with a clean corpus of three pairs.
fn corpus() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("source", TREES);
    scratch.write("target", FRENCH);
    scratch.write("links", LINKS);
    scratch
}

/// The same, with one file replaced or added.
fn corpus_with(name: &str, content: impl AsRef<[u8]>) -> Scratch {
    let scratch = corpus();
    scratch.write(name, content);
    scratch
}

/// Tokenised text as CoNLL-U, each word headed by the one before.
fn conllu(text: &str) -> String {
    let row = |(head, word): (usize, &str)| {
        let (tag, relation) = if head == 0 { ("VERB", "root") } else { ("NOUN", "obj") };
        format!("{}\t{word}\t_\t{tag}\t_\t_\t{head}\t{relation}\t_\t_\n", head + 1)
    };
    text.lines()
        .map(|line| line.split(' ').enumerate().map(row).collect::<String>() + "\n")
        .collect()
}

/// Two texts side by side; `row` writes one pair.
fn bitext(source: &str, target: &str, row: impl Fn(&str, &str) -> String) -> String {
    source.lines().zip(target.lines()).map(|(source, target)| row(source, target) + "\n").collect()
}

fn tmx(source: &str, target: &str) -> String {
    let variant = |code, text: &str| format!("<tuv xml:lang=\"{code}\"><seg>{text}</seg></tuv>");
    let unit = |source: &str, target: &str| {
        format!("<tu>{}{}</tu>", variant("en", source), variant("fr", target))
    };
    let units = bitext(source, target, unit);
    format!("<?xml version=\"1.0\"?>\n<tmx><header srclang=\"en\"/><body>\n{units}</body></tmx>\n")
}

/// Every way to read a file called `file`: the command, and content that suits it.
fn readers() -> Vec<(&'static str, String)> {
    let joined = |between| bitext(ENGLISH, FRENCH, |source, target| [source, target].join(between));
    vec![
        ("add --source file --target target --links links", TREES.into()),
        ("add --source file --target target --links links", conllu(ENGLISH)),
        ("add --source source --target file --links links", conllu(FRENCH)),
        ("add --source source --target file --links links", FRENCH.into()),
        ("add --source source --target file", FRENCH.into()),
        ("add --source source --target target --links file", LINKS.into()),
        ("add --bitext file", joined("\t")),
        ("add --bitext file", joined(",")),
        ("add --bitext file --links links", joined(" ||| ")),
        ("add --bitext file", tmx(ENGLISH, FRENCH)),
        ("parse file --model model", FRENCH.into()),
        ("parse file --model model", conllu(FRENCH)),
        ("parse file --model model", TREES.into()),
        ("eval file source", TREES.into()),
        ("eval source file", TREES.into()),
        ("eval file file", conllu(FRENCH)),
        ("eval links file", LINKS.into()),
        ("train tagger file -o made", conllu(FRENCH)),
        ("train constituency file --epochs 1 -o made", TREES.into()),
    ]
}

/// A folder in which one of the [`readers`] can read `content`.
fn reading(command: &str, content: impl AsRef<[u8]>) -> Scratch {
    static TAGGER: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let scratch = corpus_with("file", conllu(FRENCH));
        scratch.ok("train tagger file -o model");
        scratch.read("model")
    });
    let scratch = corpus_with("file", content);
    if command.contains("--model") {
        scratch.write("model", &*TAGGER);
    }
    scratch
}

/// All that a command which must succeed has to show for itself: stored, written or printed.
#[track_caller]
fn result(scratch: &Scratch, command: &str) -> Vec<String> {
    let printed = scratch.ok(command);
    match command.split(' ').next() {
        Some("add") => stored(scratch),
        Some("train") => vec![format!("{:x}", xxhash_rust::xxh3::xxh3_128(&scratch.read("made")))],
        _ => vec![printed],
    }
}

fn stored(scratch: &Scratch) -> Vec<String> {
    let tables = ["pairs", "trees", "dependencies", "tags", "links", "skips"];
    tables.iter().flat_map(|table| scratch.rows(&format!("SELECT * FROM {table}"))).collect()
}

/// Checks that `command` makes the same of both contents of `file`.
#[track_caller]
fn assert_same(command: &str, clean: &str, variant: impl AsRef<[u8]>) {
    let [expected, found] = [clean.as_bytes(), variant.as_ref()]
        .map(|content| result(&reading(command, content), command));
    assert_eq!(found, expected, "{command} on\n{}", String::from_utf8_lossy(variant.as_ref()));
}

/// Checks that the second of the three pairs is skipped, and that `--strict` refuses it.
#[track_caller]
fn assert_second_skipped(scratch: &Scratch, command: &str, reason: &str) {
    assert_says(&scratch.refused(&format!("{command} --strict")), &[reason]);
    let added = scratch.call(command).exits(0);
    assert_says(&(added.stdout + &added.stderr), &["1 skipped", reason]);
    assert_eq!(scratch.rows("SELECT pair, reason FROM skips"), [format!("2|{reason}")]);
    assert_eq!(
        scratch.rows("SELECT source, target FROM pairs WHERE id = 3"),
        ["an idea !|une idée !"]
    );
}

/// Checks that `command` exits with 1, says all of `parts`, and changes no file.
#[track_caller]
fn assert_refused(scratch: &Scratch, command: &str, parts: &[&str]) {
    if command.starts_with("add") {
        scratch.pipe("yes sir\toui\n", "add --bitext -").ok();
    }
    let snapshot = || -> Vec<_> {
        let content = |name: String| (std::fs::read(scratch.path(&name)).ok(), name);
        scratch.files().into_iter().map(content).collect()
    };
    let before = snapshot();
    assert_says(&scratch.refused(command), parts);
    assert!(snapshot() == before, "{command} changed a file");
}

/// The pairs that `add --bitext file FLAGS` makes of `content`, and what it says on the way.
#[track_caller]
fn added(content: impl AsRef<[u8]>, flags: &str) -> (Vec<String>, String) {
    let scratch = corpus_with("file", content);
    let said = scratch.call(&format!("add --bitext file {flags}")).exits(0);
    let usable =
        "SELECT source_text, target_text FROM pairs WHERE id NOT IN (SELECT pair FROM skips)";
    (scratch.rows(usable), said.stdout + &said.stderr)
}

/// Checks that `add --bitext file FLAGS` refuses `content`, and says all of `parts`.
#[track_caller]
fn assert_bitext_refused(content: impl AsRef<[u8]>, flags: &str, parts: &[&str]) {
    assert_refused(&corpus_with("file", content), &format!("add --bitext file {flags}"), parts);
}
