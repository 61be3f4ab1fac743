//! Search and the release on gold trees, against `sqlite3` and UD's own validator.

use std::collections::BTreeSet;
use std::process::Command;

use rand::{RngExt, SeedableRng};
use treegraft::Project;
use treegraft::ud::UdSentence;

use crate::real::text;
use crate::support::{Outcome, Scratch};

fn wolof() -> String {
    text("languages/wo/train.conllu.zst") + &text("languages/wo/dev.conllu.zst")
}

fn project(trees: &str) -> Scratch {
    let scratch = Scratch::with_empty_project();
    scratch.write("gold.conllu", trees);
    scratch.ok("correct gold.conllu");
    scratch
}

#[test]
fn a_release_of_gold_trees_passes_the_validator_at_level_5() {
    let scratch = project(&wolof());
    let said = scratch.ok("export release -o UD_Wolof-Gold");
    println!("{said}");
    assert!(!said.contains("UD would still reject"));
    let files = ["train", "dev", "test"]
        .map(|part| scratch.path(&format!("UD_Wolof-Gold/wo_gold-ud-{part}.conllu")));
    let mut validator = Command::new("udvalidate");
    validator.args(["--level", "5", "--lang", "wo"]).args(&files);
    Outcome::from(validator.output().expect("udvalidate, of udtools, is on the PATH")).ok();
    let sentences = |text: &str| text.matches("# sent_id").count();
    let released = files.map(|file| sentences(&std::fs::read_to_string(file).unwrap()));
    assert_eq!(released.iter().sum::<usize>(), sentences(&scratch.ok("export corrections")));
}

#[test]
fn stock_sqlite3_counts_the_same_matches() {
    let scratch = project(&text("languages/wo/dev.conllu.zst"));
    for pattern in [
        r"X [form=/Ñ\w{1,2}|.*ËË?.+/i]",
        r#"X -[re".*subj\|obl:.*"]-> Y; Y [lemma<>re"[^a-m].*"]"#,
        r"X [form=/[.,(]|\d+/]",
        "pattern { V ->> P; P [PronType=Rel] } without { V -[1=obj]-> O; O << V }",
    ] {
        let find = |flags: &str| scratch.pipe(pattern, &format!("find - --count {flags}")).ok();
        let mut shell = Command::new("sqlite3");
        let theirs = shell.arg(scratch.path("treegraft.db")).arg(find("--sql")).output();
        let theirs = Outcome::from(theirs.expect("sqlite3 is on the PATH")).ok();
        assert_ne!(theirs, "0\n", "{pattern}");
        assert_eq!(find(""), theirs, "{pattern}");
    }
}

/// In one sentence of five, a word gets the tag or the relation of a random other word.
#[test]
fn the_first_slips_are_mostly_the_planted_ones() {
    let gold = text("languages/wo/dev.conllu.zst");
    let mut trees = Vec::from_iter(gold.split_terminator("\n\n").map(UdSentence::from_conllu));
    let words = Vec::from_iter(trees.iter().flat_map(|tree| tree.words.clone()));
    let (mut random, mut planted) = (rand_pcg::Pcg64::seed_from_u64(1), BTreeSet::new());
    for tree in trees.iter_mut().step_by(5) {
        let sound = tree.clone();
        // What breaks a rule would be a draft.
        while *tree == sound || !tree.violations().is_empty() {
            *tree = sound.clone();
            let (word, other) = (
                random.random_range(0..sound.words.len()),
                &words[random.random_range(0..words.len())],
            );
            match random.random() {
                true => tree.words[word].upos.clone_from(&other.upos),
                false => tree.words[word].deprel.clone_from(&other.deprel),
            }
        }
        let word = (0..sound.words.len()).find(|&at| tree.words[at] != sound.words[at]).unwrap();
        planted.insert((tree.comment("sent_id").unwrap().to_owned(), word));
    }
    let scratch = project(&String::from_iter(trees.iter().map(UdSentence::to_string)));
    let slips = Project::open(scratch.path("treegraft.db")).unwrap().slips().unwrap();
    let hits = |slip: &treegraft::Slip| {
        let words = slip
            .suspects
            .iter()
            .flat_map(|it| it.words.iter().map(|&word| (it.sent_id.clone(), word)));
        Vec::from_iter(words.filter(|word| planted.contains(word)))
    };
    let first = slips[..50].iter().filter(|slip| !hits(slip).is_empty()).count();
    let found = BTreeSet::from_iter(slips.iter().flat_map(hits)).len();
    println!("{first} of the first 50; {found} of {} in {} slips", planted.len(), slips.len());
    assert!(first >= 25 && 2 * found >= planted.len());
}
