//! `suggest`, `correct` and `export corrections`, and the calls that an editor makes.

mod annotators;
mod at_once;
mod files;
mod learning;
mod runs;
mod sentences;
mod validity;

use treegraft::ud::UdSentence;
use treegraft::{CorrectionState, Error, Head, Project};

use crate::support::{Scratch, TREES, assert_says, example};

/// The first pairs of the example, with source trees and a raw target.
fn project() -> Scratch {
    let scratch = Scratch::new();
    let sources: String = example("en.conllu").split_inclusive("\n\n").take(40).collect();
    let raw = example("raw.tsv");
    let targets = raw.lines().take(40).skip(1).map(|line| line.split('\t').nth(1).unwrap());
    let targets: Vec<&str> = ["Dámelo al alba."].into_iter().chain(targets).collect();
    scratch.write("en.conllu", sources);
    scratch.write("es.txt", targets.join("\n") + "\n");
    scratch.ok("run --source en.conllu --target es.txt --epochs 1");
    scratch
}

/// CoNLL-U from comments and from rows of id, form, tag, head and relation.
fn conllu(lines: &str) -> String {
    let row = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        ["#", ..] => format!("{line}\n"),
        [id, form] => format!("{id}\t{form}{}\n", "\t_".repeat(8)),
        [id, form, tag, head, relation] => {
            format!("{id}\t{form}\t_\t{tag}\t_\t_\t{head}\t{relation}\t_\t_\n")
        }
        _ => panic!("{line}"),
    };
    lines.split("; ").map(row).collect::<String>() + "\n"
}

/// Pair 1, split anew.
const FIRST: &str = "# sent_id = 1; 1-3 Dámelo; 1 Da VERB 0 root; 2 me PRON 1 iobj; \
    3 lo PRON 1 obj; 4-5 al; 4 a ADP 6 case; 5 el DET 6 det; 6 alba NOUN 1 obl:tmod; 7 . PUNCT 1 punct";

/// Pair 1, with another relation for `me`.
fn first_with(relation: &str) -> String {
    conllu(&FIRST.replace("iobj", relation))
}

fn written(trees: &[UdSentence]) -> String {
    trees.iter().map(ToString::to_string).collect()
}

fn sentences(text: &str) -> Vec<UdSentence> {
    text.split_terminator("\n\n").map(UdSentence::from_conllu).collect()
}

#[test]
fn suggestions_go_out_and_come_back_as_checked_trees() {
    let scratch = project();
    let mut suggested = sentences(&scratch.ok("suggest 6"));
    assert_eq!(suggested.len(), 6);
    assert_says(&suggested[0].to_string(), &["# text_en = ", "Confidence="]);
    for sentence in &mut suggested[..3] {
        sentence.words.iter_mut().for_each(|word| word.deprel = Some("mine".into()));
        sentence.words[0].lemma = Some("lemma".into());
    }
    scratch.write("next.conllu", suggested.iter().map(ToString::to_string).collect::<String>());
    let said = scratch.ok("correct next.conllu --as-is");
    assert_says(&said, &["Stored 6", "3 just as guessed", "on 6 sentences"]);

    let id = suggested[0].comment("sent_id").unwrap();
    let trees = sentences(&scratch.ok("export trees"));
    let tree = trees.iter().find(|tree| tree.comment("sent_id") == Some(id)).unwrap();
    assert_eq!((tree.comment("checked"), tree.arcs()), (Some("yes"), suggested[0].arcs()));
    assert!(tree.words[0].lemma.is_some() && !tree.to_string().contains("Confidence"));
    let sql = format!("SELECT DISTINCT relation, checked FROM run_words WHERE pair = {id}");
    assert_eq!(scratch.rows(&sql), ["mine|1"]);
    assert_says(&scratch.ok(&format!("show {id}")), &["mine"]);
    assert_eq!(scratch.ok("export trees --best 6").matches("# checked = yes").count(), 6);
    assert!(!scratch.ok("suggest 100").contains(&format!("# sent_id = {id}\n")));

    scratch.ok("export corrections -o checked.conllu");
    assert_says(&scratch.ok("correct checked.conllu"), &["Stored 0", "6 more"]);
    scratch.ok(&format!("remove --correction {id}"));
    assert_eq!(scratch.rows(&sql).iter().filter(|row| row.ends_with("|1")).count(), 0);
    assert_says(&scratch.refused(&format!("remove --correction {id}")), &["has no correction"]);
}

#[test]
fn corrections_outlive_their_corpus_and_its_splitting() {
    let scratch = project();
    let new = "# sent_id = mine; 1 Llueve VERB 0 root; 2 hoy _ _ _";
    scratch.write("first.conllu", conllu(FIRST) + &conllu(new));
    assert_says(&scratch.ok("correct first.conllu"), &["Stored 2", "1 in no corpus", "1 partial"]);
    let forms = "SELECT group_concat(form, ' ') FROM run_words WHERE checked AND run = 'arcs'";
    assert_eq!(scratch.rows(forms), ["Da me lo a el alba ."]);
    assert_says(&scratch.ok("show 1"), &["obl:tmod"]);

    scratch.ok("remove --corpus es");
    let kept = scratch.ok("export corrections");
    assert_says(&kept, &["# sent_id = 1\n", "4-5\tal", "2\thoy\t_\t_\t_\t_\t_\t_"]);
    scratch.ok("run --source en.conllu --target es.txt --tokenized --epochs 1");
    assert_eq!(scratch.rows("SELECT target FROM pairs WHERE id = 1"), ["Dámelo al alba."]);
    assert_eq!(scratch.rows(forms), ["Da me lo a el alba ."]);

    scratch.write("part.conllu", conllu("1 Dámelo _ _ _; 2 al _ 3 case; 3 alba _ _ _; 4 . _ _ _"));
    scratch.ok("correct part.conllu");
    let filled = &sentences(&scratch.ok("export trees"))[0];
    assert!(filled.is_fully_annotated() && filled.comment("checked") == Some("partly"));
    assert_eq!((filled.words[1].head, filled.check_heads()), (Some(Head::Word(2)), Ok(())));
}

#[test]
fn a_faulty_file_is_refused_at_its_line_and_nothing_is_stored() {
    let scratch = project();
    let good = conllu("1 Llueve VERB 0 root");
    for (from, to, line, cause) in [
        ("Da VERB 0", "Da VERB 2", 5, "cycle"),
        ("me PRON 1", "me PRON 0", 6, "both roots"),
        ("me PRON 1", "me PRON 9", 6, "out of range"),
        ("me PRON 1", "me PRON x", 6, "no number"),
        ("alba", "atardecer", 3, "but pair 1 is \"Dámelo al alba.\""),
        ("sent_id = 1", "sent_id = 2", 3, "the text of pair 1"),
        ("sent_id = 1; 1-3 Dámelo", "text = Otro.; 1-3 Dame", 3, "# text"),
    ] {
        scratch.write("bad.conllu", good.clone() + &conllu(&FIRST.replace(from, to)));
        assert_says(
            &scratch.refused("correct bad.conllu"),
            &[&format!("bad.conllu:{line}:"), cause],
        );
    }
    assert_eq!(scratch.number("SELECT count(*) FROM correction_history"), 0.0);
}

#[test]
fn edits_are_stored_beside_a_writer_and_can_be_undone() {
    let scratch = project();
    let _writer = Project::open(scratch.path("treegraft.db")).unwrap();
    let project = Project::open_read_only(scratch.path("treegraft.db")).unwrap();
    let checked = || scratch.number("SELECT count(*) FROM run_dependencies WHERE checked");
    let start = project.correction(1, None).unwrap();
    assert!(
        start.revision == 0 && !start.can_undo && start.confidences.iter().all(Option::is_some)
    );

    let whole = UdSentence::from_conllu(&conllu(FIRST));
    let mut cyclic = whole.clone();
    cyclic.words[0].head = Some(Head::Word(1));
    let save = |revision, sentence, state| project.save_correction(1, revision, sentence, state);
    assert!(matches!(save(0, &cyclic, CorrectionState::Accepted), Err(Error::Usage(_))));
    assert_eq!(save(0, &cyclic, CorrectionState::Draft).unwrap().revision, 1);
    assert_eq!(checked(), 0.0);
    assert!(matches!(
        save(0, &whole, CorrectionState::Draft),
        Err(Error::Stale { revision: 1, .. })
    ));
    let accepted = save(1, &whole, CorrectionState::Accepted).unwrap();
    assert_eq!((checked(), accepted.pair_words[2]), (1.0, Some(0)));
    assert_eq!(accepted.guess.unwrap().arcs(), start.sentence.arcs());

    assert_eq!(project.remove_correction(1, 2).unwrap().sentence, start.sentence);
    let states = [3, 4, 5].map(|revision| project.undo_correction(1, revision).unwrap().state);
    use CorrectionState::{Accepted, Draft, Uncorrected};
    assert_eq!(states, [Accepted, Draft, Uncorrected]);
    assert!(project.undo_correction(1, 6).is_err());
    assert_eq!(project.correction_history(1).unwrap()[1].sentence, whole);
}

#[test]
fn phrase_trees_are_corrected_through_files() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run {TREES} --method rca --best 20 --epochs 1"));
    let suggested = scratch.ok("suggest 1");
    let corrected = format!("(ROOT (MINE {})\n", &suggested.trim_end()["(ROOT ".len()..]);
    scratch.write("next.ptb", &corrected);
    assert!(!scratch.ok("correct next.ptb").contains("in no corpus"));
    assert_eq!(scratch.ok("export corrections"), corrected);
    assert_says(&scratch.ok("export trees"), &[&corrected]);
    assert_eq!(
        scratch.rows("SELECT DISTINCT checked FROM run_phrases WHERE label = 'MINE'"),
        ["1"]
    );
    assert_ne!(scratch.ok("suggest 1"), suggested);
}

#[test]
fn the_inputs_of_earlier_runs_are_not_written_over() {
    let scratch = project();
    let gold = conllu("1 Llueve VERB 0 root; 2 hoy ADV 1 advmod");
    let inputs = ["one", "two", "hints"];
    inputs.iter().for_each(|name| scratch.write(name, &gold));
    scratch.write("hints", "[order]\nobj = 'after'\n");
    scratch.ok("run --name given --treebank one --treebank two --hints hints --until project");
    scratch.ok("run --epochs 1");
    for name in inputs {
        for command in ["export trees", "export corrections", "suggest 1"] {
            assert_says(&scratch.refused(&format!("{command} -o {name}")), &["it is an input"]);
        }
    }
    assert_eq!(scratch.read("one"), gold.as_bytes());
}

#[test]
fn an_export_counts_its_partial_trees() {
    let scratch = project();
    scratch.pipe(conllu(FIRST), "correct -").ok();
    assert_eq!(scratch.call("export corrections").exits(0).stderr, "");
    scratch.pipe(conllu("1 Llueve VERB 0 root; 2 hoy ADV _ _"), "correct -").ok();
    let said = scratch.call("export corrections").exits(0).stderr;
    assert_says(&said, &["partial trees", "validator", ": 1\n"]);
    assert_eq!(scratch.call("export corrections --corpus es").exits(0).stderr, "");
}

#[test]
fn a_parse_that_is_numbered_like_a_pair_is_refused_with_the_cure() {
    let scratch = project();
    let parsed = scratch.pipe("El gato duerme.\n", "parse").ok();
    let said = scratch.pipe(&parsed, "correct -").exits(1).stderr;
    assert_says(&said, &["but pair 1 is", "delete its `# sent_id` line"]);
    let cured = parsed.replace("# sent_id = 1\n", "");
    assert_says(
        &scratch.pipe(&cured, "correct -").exits(1).stderr,
        &["no guess in it was touched"],
    );
    assert_says(&scratch.pipe(cured, "correct - --as-is").ok(), &["1 in no corpus"]);
}
