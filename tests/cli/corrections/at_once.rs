//! What the guesses learn from corrections with no run, and how cells follow an edit.

use treegraft::ud::UdSentence;
use treegraft::{Cell, CellConfidences, CorrectionState, Head, Project};

use super::sentences;
use crate::support::{Scratch, assert_says, example};

/// A run on the example's translations, with the targets as raw text.
fn project() -> Scratch {
    let scratch = Scratch::new();
    let text = |sentence: &UdSentence| sentence.text() + "\n";
    scratch.write("es.txt", sentences(&example("es.conllu")).iter().map(text).collect::<String>());
    scratch.ok("run --source $E/en.conllu --target es.txt --epochs 4");
    scratch
}

fn open(scratch: &Scratch) -> Project {
    Project::open_read_only(scratch.path("treegraft.db")).unwrap()
}

fn place(sentence: &UdSentence, form: &str) -> Option<usize> {
    sentence.words.iter().position(|word| word.form == form)
}

/// The pairs whose target has this word, and where.
fn with_word(project: &Project, form: &str) -> Vec<(usize, usize)> {
    let found =
        |pair| Some((pair, place(&project.correction(pair, None).unwrap().sentence, form)?));
    (1..=60).filter_map(found).collect()
}

/// Accepts the guess for a pair, with each `la` in a style that no projection gives.
fn accept_restyled(project: &Project, pair: usize) {
    let mut sentence = project.correction(pair, None).unwrap().sentence;
    for word in sentence.words.iter_mut().filter(|word| word.form.to_lowercase() == "la") {
        (word.upos, word.deprel) = (Some("PRON".into()), Some("det:art".into()));
        (word.lemma, word.feats) = (Some("el".into()), Some("Gender=Fem".into()));
    }
    let stored = project.save_correction(pair, 0, &sentence, CorrectionState::Accepted).unwrap();
    assert_eq!(stored.state, CorrectionState::Accepted, "{:?}", stored.violations);
}

#[test]
fn the_next_guess_has_learnt_every_column_and_forgets_with_the_corrections() {
    let scratch = project();
    let (project, untaught) = (open(&scratch), scratch.ok("suggest 200"));
    let pairs = with_word(&project, "la");
    pairs[..3].iter().for_each(|&(pair, _)| accept_restyled(&project, pair));

    let (pair, at) = pairs[3];
    let next = project.correction(pair, None).unwrap();
    let word = next.sentence.words[at].clone();
    let cells = [word.upos, word.deprel, word.lemma, word.feats].map(Option::unwrap);
    assert_eq!(cells, ["PRON", "det:art", "el", "Gender=Fem"]);
    assert!(Cell::ALL.iter().all(|&cell| next.cells[at].get(cell).is_some()));
    assert_eq!(open(&scratch).correction(pair, None).unwrap().sentence, next.sentence);
    assert_says(&scratch.ok("suggest 200"), &["\tla\tel\tPRON\t_\tGender=Fem\t", "Confidence="]);

    for (pair, _) in &pairs[..3] {
        project.remove_corrections(&pair.to_string()).unwrap();
    }
    assert_eq!(scratch.ok("suggest 200"), untaught);
}

#[test]
fn the_order_of_the_corrections_leaves_no_trace_and_a_run_takes_over() {
    let (one, other) = (project(), Scratch::new());
    other.write("treegraft.db", one.read("treegraft.db"));
    let mut trees = sentences(&example("es-train.conllu"));
    for scratch in [&one, &other] {
        scratch.write("mine.conllu", trees.iter().map(ToString::to_string).collect::<String>());
        scratch.ok("correct mine.conllu");
        trees.reverse();
    }
    assert_eq!(one.ok("suggest 20"), other.ok("suggest 20 --threads 1"));

    one.ok("run");
    let stored = sentences(&one.ok("export trees"));
    for shown in sentences(&one.ok("suggest 20")) {
        let same = stored.iter().find(|it| it.comment("sent_id") == shown.comment("sent_id"));
        assert_eq!(same.unwrap().arcs(), shown.arcs());
    }
}

#[test]
fn untouched_cells_follow_an_edit_and_those_that_were_set_stay() {
    let scratch = project();
    let project = open(&scratch);
    scratch.ok("correct $E/es-train.conllu");
    let (pair, at) = with_word(&project, "la")[0];
    let edit = |chosen: &[(usize, Cell)], change: &dyn Fn(&mut UdSentence)| {
        let mut now = project.correction(pair, None).unwrap();
        change(&mut now.sentence);
        project.save_edit(pair, now.revision, &now.sentence, chosen).unwrap()
    };
    let first = edit(&[(at, Cell::Lemma)], &|it| it.words[at].lemma = Some("mine".into()));
    assert_eq!(
        (first.state, first.sentence.words[at].deprel.as_deref()),
        (CorrectionState::Draft, Some("det"))
    );
    assert!(first.cells[at].lemma.is_none() && first.cells[at].upos.is_some());
    assert!(!first.sentence.to_string().contains("Set="));

    let retagged = edit(&[(at, Cell::Upos)], &|it| it.tag(at, "ADP")).sentence;
    let word = &retagged.words[at];
    assert_eq!((word.lemma.as_deref(), word.deprel.as_deref()), (Some("mine"), Some("case")));

    // The old root comes to hang from the new one, and `attach` leaves it as `dep`.
    let root = retagged.words.iter().position(|word| word.head == Some(Head::Root)).unwrap();
    let noun = retagged.words[at].head.unwrap().word().unwrap();
    let turned = edit(&[(noun, Cell::Head)], &|it| it.attach(noun, Head::Root));
    assert_ne!(turned.sentence.words[root].deprel.as_deref(), Some("dep"));

    let split = edit(&[], &|it| it.split_word(at, &["l", "a"], false).unwrap());
    assert!(split.sentence.is_fully_annotated() && split.sentence.check_heads().is_ok());
    assert_eq!(project.undo_correction(pair, split.revision).unwrap().cells, turned.cells);
}

#[test]
fn a_split_is_carried_to_the_next_sentence_and_an_accepted_tree_has_no_doubts() {
    let scratch = project();
    let project = open(&scratch);
    let pairs = with_word(&project, "una");
    let (pair, at) = pairs[0];
    let mut sentence = project.correction(pair, None).unwrap().sentence;
    sentence.split_word(at, &["un", "a"], true).unwrap();
    let draft = project.save_edit(pair, 0, &sentence, &[]).unwrap();
    let mut sentence = draft.sentence;
    let head = sentence.words.iter().position(|word| word.head == Some(Head::Root)).unwrap();
    for word in [at, at + 1] {
        sentence.attach(word, Head::Word(head));
        sentence.tag(word, "X");
        sentence.relate(word, "dep");
    }
    let accepted = project.save_correction(pair, 1, &sentence, CorrectionState::Accepted).unwrap();
    assert!(accepted.cells.iter().all(|cells| *cells == CellConfidences::default()));

    let next = project.correction(pairs[1].0, None).unwrap();
    assert_eq!(next.sentence.forms()[pairs[1].1..][..2], ["un", "a"]);
    assert!(next.sentence.is_fully_annotated() && next.pair_words.iter().all(Option::is_some));
}

#[test]
fn the_estimate_is_of_unseen_trees_before_and_after_a_run_and_other_scores_are_marked() {
    let scratch = project();
    scratch.ok("correct $E/es-train.conllu");
    let estimate = || open(&scratch).correction_summary().unwrap().estimate.unwrap().las;
    let before = estimate();
    scratch.ok("run");
    scratch.ok("eval $E/es-train.conllu");
    scratch.ok("eval $E/es-test.conllu");
    let las = |mark| {
        scratch.number(&format!(
            "SELECT value FROM run_scores WHERE metric = 'las' AND trained_on = {mark}"
        ))
    };
    for estimate in [before, estimate()] {
        assert!((estimate - las(0)).abs() < 10.0, "{estimate} for {}", las(0));
    }
    assert!(las(1) > las(0));
    assert_says(&scratch.ok("report -o -"), &["on trees that it was trained on"]);
    let sweep = "sweep epochs=1 --gold $E/es-train.conllu --format csv";
    assert_says(&scratch.ok(sweep), &[",trained_on\n", ",yes\n"]);
}
