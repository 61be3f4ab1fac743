//! What UD's validator would reject does not become a checked tree.

use treegraft::ud::UdSentence;
use treegraft::{CorrectionState, Project};

use super::{FIRST, conllu, first_with, project};
use crate::support::assert_says;

#[test]
fn a_label_that_ud_lacks_is_refused_with_the_nearest() {
    let scratch = project();
    for (from, to, cause) in [
        ("iobj", "nsbuj", "`nsubj`"),
        ("iobj", "dobj", "`obj`"),
        ("iobj", "OBL:Arg", "`obl:arg`"),
        ("me\t_\tPRON", "me\t_\tPORN", "`PRON`"),
        ("me\t_\tPRON\t_\t_", "me\t_\tPRON\t_\tnumber=sing", "`Number=Sing`"),
        ("me\t_\tPRON\t_\t_", "me\t_\tPRON\t_\tCase=Acc|Case=Dat", "Case=Acc,Dat"),
    ] {
        scratch.write("odd.conllu", conllu(FIRST).replace(from, to));
        assert_says(&scratch.refused("correct odd.conllu"), &["odd.conllu:4:", cause, "--as-is"]);
    }
    assert_says(&scratch.pipe(first_with("comp@x"), "correct - --as-is").ok(), &["1 accepted"]);

    let unsorted = conllu(FIRST).replacen("PRON\t_\t_", "PRON\t_\tPerson=1|Case=Dat,Acc", 1);
    scratch.pipe(unsorted, "correct -").ok();
    assert_says(&scratch.ok("export corrections"), &["Case=Acc,Dat|Person=1"]);
}

#[test]
fn a_tree_that_breaks_a_rule_is_a_draft() {
    let scratch = project();
    scratch.write("two.conllu", first_with("obj"));
    assert_says(
        &scratch.ok("correct two.conllu"),
        &["1 kept as drafts", "two.conllu:4:", "too-many-objects"],
    );
    assert_eq!(scratch.ok("export corrections"), "");
    assert_says(&scratch.ok("export drafts"), &["# checked = no", "Dámelo"]);

    let project = Project::open_read_only(scratch.path("treegraft.db")).unwrap();
    let accept = |relation| {
        let (tree, seen) = (first_with(relation), project.correction(1, None).unwrap().revision);
        project.save_correction(1, seen, &UdSentence::from_conllu(&tree), CorrectionState::Accepted)
    };
    assert_says(&accept("nsbuj").unwrap_err().to_string(), &["`nsubj`"]);
    let draft = accept("det:x").and_then(|_| accept("obj")).unwrap();
    assert_eq!(
        (draft.state, &*draft.violations[0].rule),
        (CorrectionState::Draft, "too-many-objects")
    );
    assert_eq!(accept("iobj").unwrap().state, CorrectionState::Accepted);
}

#[test]
fn a_sentence_has_a_limit() {
    let scratch = project();
    let rows: Vec<String> = (1..=1001).map(|id| format!("{id} la X {} dep", id - 1)).collect();
    scratch.write("long.conllu", conllu(&rows.join("; ")));
    assert_says(&scratch.refused("correct long.conllu"), &["long.conllu:1:", "1001 words", "1000"]);
}
