//! No sound corpus draws a warning, and faults that are planted in one do.

use crate::real::{first, text};
use crate::support::{Scratch, assert_says};

/// The source parser's words are known before it is trained.
const INSPECT: &str = "--source-treebank en.conllu --until import";

fn project() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("en.conllu", first(1000, "gold/en/train.conllu.zst"));
    scratch
}

/// The warnings of a run, or its refusal.
fn warnings(scratch: &Scratch, inputs: &str) -> String {
    let stderr = scratch.call(&format!("run {inputs} {INSPECT}")).stderr;
    let is_finding = |line: &&str| line.starts_with("warning:") || line.starts_with("error:");
    stderr.lines().filter(is_finding).collect()
}

#[test]
fn no_sound_corpus_draws_a_warning() {
    for language in ["hi", "ja", "tr", "fi", "ar", "wo"] {
        let inputs = format!("--bitext $D/languages/{language}/raw.tsv.zst");
        assert_eq!(warnings(&project(), &inputs), "");
    }
    for language in ["id", "es", "zh"] {
        let inputs = format!("--bitext $D/bitext/en-{language}/raw.tsv.zst");
        assert_eq!(warnings(&project(), &inputs), "");
    }
    let bible = "--source $D/bible/ebible/engwebp.txt.zst --target $D/bible/ebible/wol2010.txt.zst";
    assert_eq!(warnings(&project(), bible), "");

    // Xavante's verses are the longest, and the Basque Bible has the spelling of 1571.
    for language in ["xav", "eu", "nhi"] {
        let (scratch, folder) = (project(), format!("$D/testaments/targets/{language}"));
        let pairs =
            format!("--source $D/testaments/sources/en/nt.txt.zst --target {folder}/nt.txt.zst");
        assert_eq!(warnings(&scratch, &pairs), "");
        let of_text = warnings(&scratch, &format!("--text {folder}/train.conllu.zst"));
        let is_respelt = of_text.starts_with("warning:") && of_text.contains("or spelling");
        assert!(if language == "eu" { is_respelt } else { of_text.is_empty() }, "{of_text}");
    }

    // The Hansards are another domain, and their French has lost its accents.
    let french = project();
    for corpus in ["en-fr/raw.tsv.zst", "hansards-en-fr.tsv.zst"] {
        assert_eq!(warnings(&french, &format!("--bitext $D/bitext/{corpus}")), "");
    }
}

#[test]
fn planted_faults_are_found_in_news_and_in_verses() {
    for (language, other) in [("ja", "bitext/en-zh"), ("wo", "languages/fi")] {
        let raw = text(&format!("languages/{language}/raw.tsv.zst"));
        let rows: Vec<_> = raw.lines().map(|line| line.split_once('\t').unwrap()).collect();
        let foreign = first(1000, &format!("{other}/raw.tsv.zst"));
        let foreign_rows: Vec<&str> = foreign.lines().collect();
        let row = |source: &str, target: &str| format!("{source}\t{target}");
        let sound = |n: usize| row(rows[n].0, rows[n].1);
        let planted_with = |flags: &str, fault: &dyn Fn(usize) -> Option<String>| {
            let scratch = project();
            let lines: Vec<_> = (0..1000).map(|n| fault(n).unwrap_or_else(|| sound(n))).collect();
            scratch.write("pairs", lines.join("\n"));
            warnings(&scratch, &format!("--bitext pairs {flags}"))
        };
        let planted = |fault: &dyn Fn(usize) -> Option<String>| planted_with("", fault);

        assert_says(&planted(&|n| Some(row(rows[n].1, rows[n].0))), &["error:", "look swapped"]);
        let slipped =
            planted_with("--keep-rows", &|n| (n >= 850).then(|| row(rows[n].0, rows[n - 2].1)));
        assert_says(&slipped, &["from about line 8", "2 lines below"]);
        let copied = planted(&|n| (n % 20 == 0).then(|| row(rows[n].0, rows[n].0)));
        assert_says(&copied, &["untranslated"]);
        let mixed = planted(&|n| (n % 8 == 0).then(|| foreign_rows[n].to_owned()));
        assert_says(&mixed, &["a second language or spelling"]);
    }
}

#[test]
fn spanish_is_told_from_french() {
    let scratch = project();
    for language in ["fr", "es"] {
        scratch.write(language, first(1000, &format!("bitext/en-{language}/raw.tsv.zst")));
    }
    scratch.ok("add --bitext fr");
    assert_says(&warnings(&scratch, "--bitext es"), &["error:", "another pair of languages"]);
}
