//! Lemmas and features: learning them, where they come out, and their scores.

use crate::support::{ARCS, Scratch, assert_says, example};
use treegraft_syntax::ud::UdSentence;

/// An example file in which each noun has a lemma and a number, by its last letter.
fn inflected(name: &str) -> String {
    let mut sentences = sentences(&example(name));
    for word in sentences.iter_mut().flat_map(|sentence| &mut sentence.words) {
        let mut lemma = word.form.to_lowercase();
        if word.upos.as_deref() == Some("NOUN") {
            let number = if lemma.ends_with('s') { "Plur" } else { "Sing" };
            word.feats = Some(format!("Number={number}"));
            lemma = lemma.trim_end_matches('s').into();
        }
        word.lemma = Some(lemma);
    }
    sentences.iter().map(ToString::to_string).collect()
}

fn sentences(conllu: &str) -> Vec<UdSentence> {
    conllu.split_terminator("\n\n").map(UdSentence::from_conllu).collect()
}

/// The form, lemma and features of each word, as `Scratch::rows` shows them.
fn cells(conllu: &str) -> Vec<String> {
    let words = sentences(conllu).into_iter().flat_map(|sentence| sentence.words);
    let cells =
        words.map(|it| [it.form, it.lemma.unwrap_or_default(), it.feats.unwrap_or_default()]);
    cells.map(|cells| cells.join("|")).collect()
}

fn scores(scratch: &Scratch, arguments: &str) -> serde_json::Value {
    serde_json::from_str(&scratch.ok(&format!("eval {arguments} --json"))).unwrap()
}

#[test]
fn a_run_guesses_lemmas_and_learns_features_from_corrections() {
    let project = Scratch::new();
    project.write("test.conllu", inflected("es-test.conllu"));
    project.ok(&format!("run {ARCS} --epochs 1"));
    assert_eq!(
        project.number("SELECT count(*) FROM run_words WHERE lemma IS NULL OR features NOT NULL"),
        0.0
    );
    let before = scores(&project, "test.conllu");

    let mut first = sentences(&project.ok("export trees")).remove(0);
    first.words[0].lemma = Some(r#"a\t "b"#.into());
    project.write("gold.conllu", inflected("es-train.conllu") + &first.to_string());
    project.ok("correct gold.conllu");
    // The one tag that the user's own text gives decides that word's features.
    let own = "1\tlos\t_\tNOUN\t_\t_\t_\t_\t_\t_\n2\tgatos\t_\t_\t_\t_\t_\t_\t_\t_\n\n";
    project.write("own.conllu", own);
    project.ok("run --text own.conllu");
    assert_says(&cells(&project.ok("export trees --corpus own"))[0], &["|Number="]);
    let after = scores(&project, "test.conllu");
    assert!(before["features"].as_f64() < Some(85.0) && after["features"].as_f64() > Some(97.0));
    assert!(after["lemmas"].as_f64() > Some(95.0), "{after}");

    let exported = cells(&project.ok("export trees"));
    assert_says(&exported.join("\n"), &["libros|libro|Number=Plur", r#"|a\t "b|"#]);
    let sql = "SELECT form, lemma, features FROM run_words WHERE run = 'arcs' ORDER BY pair, id";
    assert_eq!(project.rows(sql), exported);
    let sql = "SELECT DISTINCT checked, lemma_confidence BETWEEN 0 AND 1, features_confidence BETWEEN 0 AND 1
               FROM run_words WHERE run = 'arcs' ORDER BY 1";
    assert_eq!(project.rows(sql), ["0|1|1", "1||"]);
    assert_says(&project.ok("suggest 3"), &["\tNumber=Sing\t"]);

    project.ok("export model -o es.model");
    assert_eq!(scores(&project, "test.conllu --model es.model"), after);
    project.ok("check");
}

#[test]
fn train_learns_both_columns_and_parse_keeps_those_that_are_given() {
    let scratch = Scratch::new();
    scratch.write("gold.conllu", inflected("es-train.conllu"));
    scratch.ok("train dependency gold.conllu --epochs 1 -o es.model");
    let line =
        |id, form, lemma, feats| format!("{id}\t{form}\t{lemma}\tNOUN\t_\t{feats}\t_\t_\t_\t_\n");
    let given = [line(1, "gatos", "felino", "_"), line(2, "patos", "_", "_"), "\n".into()].concat()
        + &[line(1, "gatos", "_", "Case=Nom"), line(2, "patos", "_", "_"), "\n".into()].concat();
    assert_eq!(
        cells(&scratch.pipe(given, "parse --model es.model").ok()),
        [
            "gatos|felino|Number=Plur",
            "patos|pato|Number=Plur",
            "gatos|gato|Case=Nom",
            "patos|pato|"
        ]
    );

    scratch.ok("train dependency $E/es-train.conllu --epochs 1 -o bare.model");
    assert_eq!(cells(&scratch.pipe("gatos", "parse --model bare.model").ok()), ["gatos||"]);
}

#[test]
fn a_run_keeps_the_lemmas_and_features_of_the_target() {
    let project = Scratch::new();
    let given = inflected("es.conllu");
    project.write("es.conllu", &given);
    project.ok("run --source $E/en.conllu --target es.conllu --links $E/links.txt --epochs 1");
    let exported = cells(&project.ok("export trees"));
    assert_eq!(exported, cells(&given));
    assert_eq!(
        project.rows("SELECT form, lemma, features FROM run_words ORDER BY pair, id"),
        exported
    );
}

#[test]
fn edits_count_each_wrong_cell_of_the_words_that_are_not_punctuation() {
    let scratch = Scratch::new();
    let file =
        |rows: [&str; 5]| rows.map(|row| row.replace(' ', "\t") + "\t_\t_\n").concat() + "\n";
    let gold = [
        "1 Its its PRON _ Person=3|Number[psor]=Sing 2 nmod:poss",
        "2 dogs dog NOUN _ Case=Nom|Number=Plur 3 nsubj",
        "3 bark _ VERB _ Mood=Ind 0 root",
        "4 now now ADV _ _ 3 advmod",
        "5 . . PUNCT _ _ 3 punct",
    ];
    let guess = [
        "1 Its it DET _ Person=3 2 nmod",
        "2 dogs dog NOUN _ Number=Plur|Case=Nom 3 nsubj",
        "3 bark barks VERB _ _ 0 root",
        "4 now now ADV _ _ 2 advmod",
        "5 . _ X _ _ 1 dep",
    ];
    scratch.write("gold", file(gold));
    scratch.write("guess", file(guess));
    let json = scores(&scratch, "gold guess");
    assert_eq!([&json["lemmas"], &json["features"], &json["edits"]], [60.0, 80.0, 150.0]);
    let columns =
        ["upos", "head", "deprel", "lemma", "feats"].map(|it| &json["details"]["edits"][it]);
    assert_eq!(columns, [25.0, 25.0, 25.0, 25.0, 50.0]);
    assert_says(&scratch.ok("eval gold guess"), &["150.00  (in 100 words: UPOS 25.0, HEAD 25.0"]);
}
