//! Two people on one project: disagreements, settling, comparing, and taking a call back.

use treegraft::ud::UdSentence;
use treegraft::{CorrectionState, Project};

use super::{FIRST, conllu, first_with, project};
use crate::support::{Scratch, assert_says};

fn open(scratch: &Scratch, annotator: &str) -> Project {
    let project = Project::open_read_only(scratch.path("treegraft.db")).unwrap();
    project.with_annotator(annotator).unwrap()
}

#[test]
fn two_trees_are_a_disagreement_until_it_is_settled() {
    let scratch = project();
    scratch.write("awa.conllu", conllu(FIRST));
    scratch.write("bo.conllu", first_with("expl"));
    scratch.ok("correct awa.conllu --annotator awa");
    assert_says(&scratch.ok("correct bo.conllu --annotator bo"), &["1 new", "1 in disagreement"]);
    assert_eq!(scratch.ok("export corrections"), "");
    assert!(!scratch.ok("export trees").contains("# checked"));
    assert_says(
        &scratch.ok("export disagreements"),
        &["# annotator = awa", "iobj", "= bo", "expl"],
    );

    let compared = [
        "both have: 1,",
        "HEAD     100.0  7 of 7",
        "DEPREL    85.7",
        "1\t2\tme\tDEPREL\tiobj\texpl",
    ];
    assert_says(&scratch.ok("compare awa bo"), &compared);
    assert_says(&scratch.ok("compare awa.conllu bo.conllu --db none.db"), &compared);
    assert_says(&scratch.refused("compare awa bob"), &["neither a file nor", "awa, bo"]);

    scratch.ok("export disagreements -o both.conllu");
    assert_says(&scratch.refused("correct both.conllu --settle"), &["keep one"]);
    assert_says(&scratch.ok("correct bo.conllu --annotator bo --settle"), &["1 settled"]);
    // An old file does not open the question again, and what each had said is still known.
    assert_says(&scratch.ok("correct awa.conllu --annotator awa"), &["Stored 0"]);
    assert_says(&scratch.ok("export corrections"), &["expl"]);
    assert_says(&scratch.ok("compare awa bo"), &compared);
    scratch.ok("correct --undo");
    assert_eq!(scratch.ok("export corrections"), "");
}

#[test]
fn a_colleagues_export_says_whose_it_is() {
    let scratch = project();
    scratch.pipe(first_with("expl"), "correct - --annotator bo").ok();
    let exported = scratch.ok("export corrections");
    scratch.ok("correct --undo");
    scratch.pipe(conllu(FIRST), "correct -").ok();
    assert_says(&scratch.pipe(exported, "correct -").ok(), &["1 in disagreement"]);
}

#[test]
fn the_editor_settles_and_undoes() {
    let scratch = project();
    let (awa, bo) = (open(&scratch, "awa"), open(&scratch, "bo"));
    let [ours, theirs] = ["iobj", "expl"].map(|it| UdSentence::from_conllu(&first_with(it)));
    awa.save_correction(1, 0, &ours, CorrectionState::Accepted).unwrap();
    assert_eq!(bo.correction(1, None).unwrap().annotator.as_deref(), Some("awa"));
    let disputed = bo.save_correction(1, 1, &theirs, CorrectionState::Accepted).unwrap();
    assert_eq!((disputed.disagreement.len(), bo.disagreements().unwrap().len()), (2, 1));
    assert!(bo.checked_sentences().unwrap().is_empty());

    let settled = bo.settle(1, 2, &ours).unwrap();
    assert_eq!((settled.sentence.arcs(), settled.disagreement.len()), (ours.arcs(), 0));
    assert_eq!(bo.checked_sentences().unwrap()[0].annotator, "awa");
    assert_eq!(bo.undo_correction(1, settled.revision).unwrap().disagreement.len(), 2);
}

#[test]
fn a_call_is_counted_and_taken_back_whole() {
    let scratch = project();
    let other = conllu("1 Llueve VERB 0 root");
    assert_says(&scratch.refused("correct --undo"), &["no `correct` or `rewrite`"]);
    scratch.pipe(conllu(FIRST) + &other, "correct -").ok();
    let before = scratch.ok("export corrections");
    let second = first_with("expl") + &other + &conllu("1 Nieva VERB 0 root");
    assert_says(&scratch.pipe(second, "correct -").ok(), &["1 new, 1 changed; 1 more the same"]);
    assert_says(&scratch.ok("correct --undo"), &["restored: 2"]);
    assert_eq!(scratch.ok("export corrections"), before);
    scratch.ok("correct --undo");
    assert_eq!(scratch.ok("export corrections"), "");
}

#[test]
fn a_rewrite_meets_the_same_check_and_outlasts_an_old_file() {
    let scratch = project();
    scratch.write("first.conllu", conllu(FIRST));
    scratch.ok("correct first.conllu");
    let project = open(&scratch, "bo");
    let relate = |relation: &str, dry_run| {
        project.change_checked(dry_run, |checked| {
            let mut sentence = checked.sentence.clone();
            sentence.relate(1, relation);
            Ok(Some(sentence))
        })
    };
    assert_says(&relate("nsbuj", false).unwrap_err().to_string(), &["sentence 1", "`nsubj`"]);
    assert_eq!(relate("obj", true).unwrap().broken[0].violation.rule, "too-many-objects");
    assert_eq!(relate("expl", false).unwrap().changed, 1);
    assert_says(
        &scratch.ok("correct first.conllu"),
        &["Stored 0", "changed after an earlier file"],
    );
    assert_says(&scratch.ok("export corrections"), &["expl"]);
    assert_says(&scratch.ok("correct --undo"), &["`rewrite`"]);
    assert_says(&scratch.ok("export corrections"), &["iobj"]);
}
