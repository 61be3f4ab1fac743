//! What a run learns from corrections and from `--treebank`.

use super::{FIRST, conllu, project};
use crate::methods::assert_same_results;
use crate::support::{ARCS, Scratch, assert_says};

/// Trees of the project's own guesses, under a tag and a relation that no projection gives.
fn restyled(scratch: &Scratch) -> Vec<String> {
    let trees =
        scratch.ok("export trees").replace("\tDET\t", "\tPRON\t").replace("\tdet\t", "\tdet:art\t");
    trees.split_inclusive("\n\n").skip(1).map(String::from).collect()
}

#[test]
fn conventions_are_carried_over_without_projecting_again_and_go_with_their_corrections() {
    let scratch = Scratch::new();
    let targets = crate::support::example("es.conllu");
    let words =
        |sentence: &str| treegraft::ud::UdSentence::from_conllu(sentence).forms().join(" ") + "\n";
    scratch.write("es.txt", targets.split_terminator("\n\n").map(words).collect::<String>());
    scratch.ok("run --source $E/en.conllu --target es.txt --links $E/links.txt --epochs 4");
    let before = scratch.ok("export trees");
    scratch.write("mine.conllu", restyled(&scratch)[..25].concat());
    scratch.ok("correct mine.conllu");

    let run = scratch.call("run").exits(0);
    assert_says(&run.stdout, &["Corrections: 25 accepted", "Estimated LAS"]);
    for stage in ["tagger", "priors", "project", "train", "complete"] {
        assert!(!run.stderr.lines().any(|line| line.starts_with(stage)), "{}", run.stderr);
    }
    let share = scratch.number(
        "SELECT avg(tag = 'PRON' AND relation = 'det:art') FROM run_words
         WHERE run = 'arcs' AND NOT checked AND form IN ('el', 'la')",
    );
    assert!(share > 0.7, "{share}");
    assert_says(&scratch.pipe("La niña lee el libro.", "parse").ok(), &["PRON", "det:art"]);
    assert_eq!(scratch.call("run").exits(0).stderr, "");

    let project = treegraft::Project::open_read_only(scratch.path("treegraft.db")).unwrap();
    (2..=26).for_each(|pair| project.remove_corrections(&pair.to_string()).unwrap());
    scratch.ok("run");
    assert_eq!(scratch.ok("export trees"), before);
}

#[test]
fn trees_of_repeated_treebanks_come_back_from_their_run_alone() {
    let scratch = project();
    scratch.write("one.conllu", conllu(FIRST));
    scratch.write("two.conllu", restyled(&scratch)[..2].concat());
    scratch.ok("run --name styled --epochs 1 --treebank one.conllu --treebank two.conllu");
    let trees = scratch.ok("export trees");
    assert_eq!(trees.matches("# checked = yes").count(), 3);
    assert_says(&trees, &["1-3\tDámelo", "obl:tmod"]);
    let sql = "SELECT run, pair FROM run_dependencies WHERE checked";
    assert_eq!(scratch.rows(sql), ["styled|1", "styled|2", "styled|3"]);
    assert!(!scratch.ok("export trees --run arcs").contains("# checked"));
    assert_eq!(scratch.ok("export corrections"), "");
    assert_eq!(scratch.call("run").exits(0).stderr, "");
}

#[test]
fn soft_takes_corrections_for_its_treebank_and_tags_the_bitext_by_them() {
    let scratch = project();
    scratch.write("mine.conllu", conllu("1 Llueve ONLY 0 root; 2 hoy ONLY 1 advmod"));
    scratch.ok("correct mine.conllu --as-is");
    scratch.ok("run --method soft --epochs 1");
    assert_eq!(scratch.rows("SELECT DISTINCT tag FROM run_words WHERE run = 'soft'"), ["ONLY"]);
}

#[test]
fn tags_from_a_file_are_kept() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run {ARCS} --method dpa --epochs 1"));
    let tags = "SELECT tags FROM run_dependencies WHERE run = 'dpa' AND pair > 9";
    let before = scratch.rows(tags);
    scratch.write("mine.conllu", conllu("1 Llueve VERB 0 root; 2 el NOUN 1 obj"));
    scratch.ok("correct mine.conllu");
    scratch.ok("run");
    assert_eq!(scratch.rows(tags), before);
}

#[test]
fn retraining_that_is_killed_at_each_stage_ends_the_same() {
    let (unbroken, killed) = (project(), Scratch::new());
    let partial = conllu("1 Llueve _ 0 _; 2 hoy ADV _ _");
    // Enough for two steps of `adapt`.
    unbroken.write("mine.conllu", restyled(&unbroken)[..36].concat() + &partial);
    unbroken.ok("correct mine.conllu");
    killed.write("treegraft.db", unbroken.read("treegraft.db"));
    unbroken.ok("run --threads 1");
    for point in
        ["retagger:1", "jackknife:1", "retag:2", "adapt:2", "trust:1", "retrain:2", "revise:2"]
    {
        let mut command = killed.command("run --batch 16 --checkpoint-every 0");
        assert_eq!(
            command.env("TREEGRAFT_DIE_AT", point).status().unwrap().code(),
            None,
            "{point}"
        );
    }
    killed.ok("run");
    assert_same_results(&unbroken, &killed, "retraining");
}

#[test]
fn untranslated_text_teaches_the_tagger_and_the_parser() {
    let scratch = project();
    scratch.ok("correct $E/es-train.conllu");
    scratch.ok("run");
    let text = |sentence: &treegraft::ud::UdSentence| sentence.text() + "\n";
    let stories = super::sentences(&crate::support::example("es-test.conllu"));
    scratch.write("stories.txt", stories.iter().map(text).collect::<String>());
    let run = scratch.call("run --text stories.txt --epochs 1").exits(0);
    let has_run = |stage: &str| {
        run.stderr.lines().any(|line| {
            line.starts_with(&format!("{stage} ")) || line.starts_with(&format!("{stage}:"))
        })
    };
    assert_eq!(
        ["train", "retagger", "retrain"].map(has_run),
        [false, true, true],
        "{}",
        run.stderr
    );
}
