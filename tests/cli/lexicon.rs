//! `--lexicon`: what a dictionary changes, what is said of it, and how long it is kept.

use crate::support::{Scratch, assert_says};

const RUN: &str = "run --epochs 1 --bitext $E/raw.tsv --source-parser en.model";
const WORDS: &str = "lemma,upos\nel,art\nsu,det\nzorcar,vt\nblim,adv\nblam,n\nka,assoc\n\
                     cantar,v\ncomprar,v\nllegar,v\nparar,v\ncerrar,v\npintar,v\ntrabajar,v\nesperar,v\n";

fn with_source_parser() -> Scratch {
    let scratch = Scratch::new();
    scratch.ok("train dependency $E/en.conllu --epochs 2 -o en.model");
    scratch.write("words.csv", WORDS);
    scratch
}

/// The tag that `command` gives each word of `text`.
fn tags(scratch: &Scratch, command: &str, text: &str) -> String {
    let parsed = scratch.pipe(text, command).ok();
    Vec::from_iter(parsed.lines().filter_map(|line| line.split('\t').nth(3))).join(" ")
}

#[test]
fn a_model_tags_words_outside_the_corpus_by_the_dictionary() {
    let scratch = with_source_parser();
    let said = scratch.call(&format!("{RUN} --lexicon words.csv")).exits(0).stderr;
    assert_says(&said, &["`assoc` (1)", "the lexicon covers ", "% as inflected forms"]);
    assert_says(&scratch.ok("export hints"), &["\"su\",", "from your lexicon"]);
    scratch.ok("export model -o es.model");
    std::fs::remove_file(scratch.path("words.csv")).unwrap();
    assert_eq!(
        tags(&scratch, "parse --model es.model", "Su blam zorcó blim."),
        "DET NOUN VERB ADV PUNCT"
    );
}

#[test]
fn it_is_remembered_until_it_is_forgotten_and_then_leaves_no_trace() {
    let scratch = with_source_parser();
    scratch.ok(RUN);
    let results = || ["export trees", "export links"].map(|command| scratch.ok(command));
    let plain = results();

    scratch.write("words.csv", "lemma,upos,gloss\nsu,det,\npan,n,baker\nplaza,n,bread\n");
    scratch.ok("run --epochs 1 --lexicon words.csv");
    let informed = results();
    assert!(informed[0] != plain[0], "the trees are the same");
    assert!(informed[1] != plain[1], "the links are the same");
    assert_says(&scratch.refused("export trees -o words.csv"), &["words.csv"]);

    // Only the entries count, and not how the file lays them out.
    let stages = scratch.rows("SELECT key FROM stages");
    scratch.write(
        "words.csv",
        "\\lx plaza\n\\ps Noun\n\\ge bread\n\\lx pan\n\\ps n\n\\ge baker\n\\lx su\n\\ps DET\n",
    );
    assert_says(&scratch.call("run --epochs 1").exits(0).stderr, &["the project's --lexicon"]);
    scratch.ok("align");
    assert_eq!(scratch.rows("SELECT key FROM stages"), stages);

    scratch.ok("run --epochs 1 --without lexicon");
    assert_eq!(results(), plain);
}

#[test]
fn it_teaches_the_tagger_of_a_project_without_translations() {
    let scratch = Scratch::new();
    scratch.write("words.csv", WORDS);
    scratch.write("text.txt", "El blam canta blim.\nSu blam llega.\nEl blam para blim.\n");
    scratch.ok("run --epochs 1 --text text.txt --treebank $E/es-train.conllu --lexicon words.csv");
    assert_eq!(tags(&scratch, "parse", "El blam zorca blim."), "DET NOUN VERB ADV PUNCT");
}

#[test]
fn a_fault_is_refused_with_its_line_before_any_work() {
    let scratch = Scratch::new();
    scratch.write("words.csv", "lemma,upos,feats\nel,DET,\nla,DET,feminine\n");
    let said = scratch.refused("run --bitext $E/raw.tsv --lexicon words.csv");
    assert_says(&said, &["words.csv:3: `feminine` is no feature"]);
    assert_eq!(scratch.files(), ["words.csv"]);
}
