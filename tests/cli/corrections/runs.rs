//! What a run makes of the corrections, and what it says of them.

use treegraft::Project;

use super::{FIRST, conllu, first_with, project, sentences, written};
use crate::support::{assert_says, example};

#[test]
fn a_run_names_what_it_learnt_from_and_can_be_repeated() {
    let scratch = project();
    scratch.write("hints.toml", "[order]\nobj = 'after'\n");
    scratch.pipe(conllu(FIRST), "correct -").ok();
    let said = scratch.ok("run --hints hints.toml --epochs 1");
    assert_says(&said, &["Learnt from 1 correction; 0 came too late"]);
    let model = scratch.ok("parse es.txt");

    scratch.pipe(first_with("expl") + &conllu("1 Llueve VERB 0 root"), "correct -").ok();
    let project = Project::open_read_only(scratch.path("treegraft.db")).unwrap();
    let counts = project.learnt_corrections(None).unwrap().unwrap();
    assert_eq!((counts.learnt, counts.too_late), (1, 2));
    let report = scratch.ok("report -o -");
    assert_says(
        &report,
        &["Too late for it: 2", "--hints=hints.toml", "correct learnt-trees --as-is"],
    );

    scratch.ok("export learnt --run=arcs -o learnt-trees");
    scratch.ok("add --source en.conllu --target es.txt --db again.db");
    scratch.ok("correct learnt-trees --as-is --db again.db");
    scratch.ok("run --hints hints.toml --epochs 1 --db again.db");
    assert_eq!(scratch.ok("parse es.txt --db again.db"), model);
}

#[test]
fn an_odd_label_leaves_the_rules_in_force() {
    let scratch = project();
    let mut trees = sentences(&example("es-train.conllu"));
    trees.truncate(5);
    trees[0].words[0].deprel = Some("nsbuj".into());
    scratch.pipe(written(&trees), "correct - --as-is").ok();
    scratch.ok("run --epochs 1");
    // Words in no order that the parser has seen make it break rules, unless it is held to them.
    let raw = example("raw.tsv");
    let reversed =
        |line: &str| Vec::from_iter(line.split('\t').nth(1).unwrap().rsplit(' ')).join(" ");
    let text = Vec::from_iter(raw.lines().take(200).map(reversed)).join("\n");
    for tree in sentences(&scratch.pipe(text, "parse").ok()) {
        assert!(tree.violations().iter().all(|it| it.rule == "unknown-udeprel"), "{tree}");
    }
}
