//! Clitics and contractions: how a run splits raw targets anew, and what that leaves alone.

use crate::support::{Scratch, assert_says};

const RUN: &str = "run --source source --target target --epochs 1";
const HINTS: &str = "[words]\nPRON = ['-lo']\n[split]\ndel = ['de', 'el']\n";

fn conllu(words: &[(&str, &str, usize, &str)]) -> String {
    let line = |(at, (form, tag, head, relation)): (usize, &(&str, &str, usize, &str))| {
        format!("{}\t{form}\t_\t{tag}\t_\t_\t{head}\t{relation}\t_\t_\n", at + 1)
    };
    words.iter().enumerate().map(line).collect::<String>() + "\n"
}

/// Three pairs, each with one Spanish contraction.
fn spanish() -> Scratch {
    let scratch = Scratch::new();
    let source = |noun| {
        conllu(&[
            ("comes", "VERB", 0, "root"),
            ("from", "ADP", 4, "case"),
            ("the", "DET", 4, "det"),
            (noun, "NOUN", 1, "obl"),
        ])
    };
    scratch.write("source", ["sea", "river", "field"].map(source).concat());
    scratch.write("target", "viene del mar\nviene del río\nviene del campo\n");
    scratch.write("hints", HINTS);
    scratch
}

fn forms(scratch: &Scratch, run: &str) -> String {
    let sql = format!("SELECT form FROM run_words WHERE run = '{run}' AND pair = 1 ORDER BY id");
    scratch.rows(&sql).join(" ")
}

fn stages(scratch: &Scratch, kinds: &str) -> Vec<String> {
    scratch.rows(&format!("SELECT id FROM stages WHERE kind IN ({kinds}) ORDER BY id"))
}

#[test]
fn hinted_words_are_trained_on_exported_and_parsed() {
    let scratch = spanish();
    scratch.ok(&format!("{RUN} --name plain"));
    let plain = scratch.ok("export trees --run plain");
    scratch.ok(&format!("{RUN} --name hinted --hints hints"));
    assert_says(&scratch.ok("export trees"), &["# text = viene del mar", "2-3\tdel\t", "3\tel\t"]);
    scratch.ok("export model -o model");
    let parsed = scratch.pipe("Del mar para verlo.\n", "parse --model model").ok();
    assert_says(&parsed, &["1-2\tDel\t", "1\tDe\t", "5-6\tverlo\t", "6\tlo\t"]);

    assert_eq!(scratch.rows("SELECT target_length, target FROM pairs")[0], "4|viene de el mar");
    assert_eq!(forms(&scratch, "hinted"), "viene de el mar");
    assert_eq!(forms(&scratch, "plain"), "viene del mar");
    assert_eq!(scratch.ok("export trees --run plain"), plain);
    assert!(scratch.ok("export target --run plain").starts_with("viene del mar\n"));
    scratch.ok("check");

    // Without the hints the corpus has its first words again, and nothing is trained for them.
    let trained = stages(&scratch, "'aligner', 'train'");
    scratch.ok(&format!("{RUN} --name plain --without hints"));
    assert_eq!(scratch.rows("SELECT target FROM pairs")[0], "viene del mar");
    assert_eq!(stages(&scratch, "'aligner', 'train'"), trained);
    assert_eq!(forms(&scratch, "hinted"), "viene de el mar");
    scratch.ok("check");
}

#[test]
fn hints_that_change_no_word_leave_the_links_alone() {
    let scratch = spanish();
    scratch.ok(&format!("{RUN} --hints hints"));
    let before = stages(&scratch, "'aligner', 'align'");
    scratch.write("hints", format!("{HINTS}al = ['a', 'el']\n"));
    scratch.ok("run");
    assert_eq!(stages(&scratch, "'aligner', 'align'"), before);
    assert_says(&scratch.pipe("al mar\n", "parse").ok(), &["1-2\tal\t"]);
}

#[test]
fn a_killed_split_resumes_and_history_does_not_matter() {
    let fresh = spanish();
    fresh.ok(&format!("{RUN} --hints hints"));
    let scratch = spanish();
    scratch.ok(RUN);
    let line = format!("{RUN} --hints hints --batch 1");
    let killed = scratch.command(&line).env("TREEGRAFT_DIE_AT", "split:2").output().unwrap();
    assert!(!killed.status.success());
    scratch.ok(&line);
    assert_eq!(scratch.ok("export trees"), fresh.ok("export trees"));
}

#[test]
fn given_words_are_never_split_again() {
    let scratch = spanish();
    scratch.ok(&format!("{RUN} --tokenized --hints hints"));
    assert_eq!(forms(&scratch, "arcs"), "viene del mar");

    let scratch = spanish();
    scratch.ok(&format!("{RUN} --hints hints"));
    scratch.write("split", scratch.ok("export target"));
    for (target, links, words) in [
        ("split", "0-0 1-1 2-2 3-3\n", "viene de el mar"),
        ("target", "0-0 1-1 3-2\n", "viene del mar"),
    ] {
        scratch.write(&format!("{target}.links"), links.repeat(3));
        let files = format!("--source source --target {target} --links {target}.links");
        scratch.ok(&format!("run {files} --epochs 1 --hints hints"));
        assert_eq!(scratch.number("SELECT count(*) FROM pairs"), 3.0);
        assert_eq!(forms(&scratch, "arcs"), words);
        assert_eq!(scratch.ok("export links"), links.repeat(3));
        scratch.ok("check");
    }
}

#[test]
fn a_treebank_or_a_correction_teaches_its_multiword_tokens() {
    let tree = conllu(&[
        ("viene", "VERB", 0, "root"),
        ("de", "ADP", 4, "case"),
        ("el", "DET", 4, "det"),
        ("campo", "NOUN", 1, "obl"),
    ])
    .replace("2\tde", "2-3\tdel\t_\t_\t_\t_\t_\t_\t_\t_\n2\tde");
    let scratch = spanish();
    scratch.write("gold", format!("# sent_id = 3\n# text = viene del campo\n{tree}"));
    scratch.ok("train dependency gold --epochs 1 -o model");
    assert_says(&scratch.pipe("del mar\n", "parse --model model").ok(), &["1-2\tdel\t"]);
    scratch.ok(&format!("{RUN} --treebank gold --name taught"));
    assert_eq!(forms(&scratch, "taught"), "viene de el mar");

    scratch.ok(&format!("{RUN} --without treebank"));
    assert_eq!(forms(&scratch, "arcs"), "viene del mar");
    scratch.ok("correct gold");
    scratch.ok("run");
    assert_eq!(forms(&scratch, "arcs"), "viene de el mar");
}

#[test]
fn a_corpus_shows_its_own_clitics() {
    let noun = |number: usize| {
        let letter = |at: usize| char::from(b"bdfglmnprs"[at % 10]);
        format!("{}a{}i", letter(number), letter(number / 10))
    };
    let (mut source, mut target) = (String::new(), String::new());
    for number in 0..100 {
        let (first, second) = (noun(number), noun(7 * number));
        let mut words = vec![(first.as_str(), "NOUN", 0, "root"), (&second, "NOUN", 1, "conj")];
        let is_joined = number % 2 == 0;
        if is_joined {
            words.insert(1, ("and", "CCONJ", 3, "cc"));
        }
        source += &conllu(&words);
        target += &format!("{first} {}{second}\n", if is_joined { "u" } else { "" });
    }
    let scratch = Scratch::new();
    scratch.write("source", source);
    scratch.write("target", target);
    let outcome = scratch.call(&format!("{RUN} --until align")).exits(0);
    assert_says(&outcome.stderr, &["look like clitics, and are split off: u-"]);
    assert!(scratch.ok("export target").starts_with("babi u babi\n"));
}

#[test]
fn a_large_corpus_keeps_its_words_but_for_the_common_lessons_of_corrections() {
    let scratch = Scratch::new();
    let source = conllu(&[("comes", "VERB", 0, "root"), ("home", "NOUN", 1, "obl")]);
    scratch.write("source", source.repeat(2010));
    let target = "viene del mar\n".repeat(2) + &"va al mar\n".repeat(100) + &"va ya\n".repeat(1908);
    scratch.write("target", target);
    let correct = |verb, token, preposition| {
        let words =
            [(verb, "VERB", 0, "root"), (preposition, "ADP", 4, "case"), ("el", "DET", 4, "det")];
        let tree = conllu(&[&words[..], &[("mar", "NOUN", 1, "obl")]].concat());
        let range = format!("\n2-3\t{token}{}\n2\t", "\t_".repeat(8));
        scratch.write("gold", tree.replace("\n2\t", &range));
        scratch.ok("correct gold");
    };
    let first = || scratch.rows("SELECT target FROM pairs WHERE id = 1").remove(0);
    scratch.ok(RUN);
    let aligners = stages(&scratch, "'aligner'");

    correct("viene", "del", "de");
    scratch.ok("run");
    assert_eq!((first().as_str(), stages(&scratch, "'aligner'")), ("viene del mar", aligners));
    assert_says(&scratch.pipe("del río\n", "parse").ok(), &["1-2\tdel\t"]);

    correct("va", "al", "a");
    scratch.ok("run");
    assert_eq!(first(), "viene del mar");
    assert_eq!(scratch.rows("SELECT target FROM pairs WHERE id = 3"), ["va a el mar"]);
    let aligners = stages(&scratch, "'aligner'");

    correct("huye", "dell", "de");
    scratch.ok("run");
    assert_eq!(stages(&scratch, "'aligner'").last(), aligners.last());
}

#[test]
fn hints_are_not_written_over() {
    let scratch = spanish();
    scratch.ok(&format!("{RUN} --hints hints"));
    assert_says(&scratch.refused("export hints -o hints"), &["it is an input"]);
}
