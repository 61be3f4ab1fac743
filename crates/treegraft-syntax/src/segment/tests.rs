use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::pairing::{BEAD_SENTENCES, align, cost};
use super::*;
use crate::seeded;

#[test]
fn sentences_end_at_the_marks_of_each_script() {
    // A ¦ stands where the text is to be cut.
    for marked in [
        "The cat sleeps.¦ A dog runs!¦ Why?¦ He said, “Go.”¦ (She went.)¦ It was 2019.¦ Yes",
        "Dr. Smith met Mrs. J. R. Jones in the U.S. Army on Jan. 3 at example.org, e.g. Monday.",
        "“Why?” he asked... Nobody knew: 3.5 is No. 4; So be it.",
        "Er kam am 3. Mai.¦ Sie rief: „Geh!“¦ »Nein«, sagte er.",
        "Il dit : « Viens ! »¦ Elle vint.¦ « Merci. »",
        "Vino.¦ ¿Quién?¦ ¡Él!",
        "他来了。¦“你好！”¦她笑了?¦对。",
        "「来る。」と彼は言った。¦雨だ。",
        "वह आया।¦ डॉ. शर्मा गए |¦ ठीक है।",
        "هل جاء؟¦ نعم.¦ وہ آیا۔¦ ٹھیک",
        "Τι είναι;¦ Ένα σπίτι.",
        "Նա եկավ։¦ Ես գնացի:¦ Լավ",
        "እሱ፡መጣ።¦እሷ ሄደች፡፡¦ ጥሩ",
        "ის მოვიდა.¦ მე წავედი.",
        "ཁོ་ཡོང་ངོ། །¦ང་འགྲོ།",
        "그가 왔다.¦ 네.¦ 좋다.",
    ] {
        let expected: Vec<_> = marked.split('¦').map(str::trim).collect();
        assert_eq!(sentences(&marked.replace('¦', "")), expected);
    }
}

#[test]
fn a_line_is_finished_by_a_stop_that_is_no_title() {
    let lines = ["He is 42.", "“Go!” ", "来了。", "He met Dr.", "A heading", "He said:", ""];
    assert_eq!(lines.map(is_finished), [true, true, true, false, false, false, false]);
}

#[test]
fn two_short_sentences_meet_one_long_one() {
    let source =
        "The boy ran all the way home. He was late. His mother waited by the door of the house.";
    let target =
        "El niño corrió a casa porque llegaba tarde. Su madre esperaba en la puerta de la casa.";
    assert_eq!(
        pair_up(source, target),
        [
            (&source[..42], "El niño corrió a casa porque llegaba tarde."),
            (&source[43..], "Su madre esperaba en la puerta de la casa."),
        ]
    );
}

#[test]
fn a_row_stays_whole_if_one_side_has_one_sentence_or_the_lengths_disagree() {
    let long = "word ".repeat(30);
    let (early, late) = (format!("Yes. The {long}ends."), format!("The {long}ends. Yes."));
    for (source, target) in [("He came. He saw.", "Vino y vio."), (&early, &late)] {
        assert_eq!(pair_up(source, target), [(source, target)]);
    }
}

#[test]
fn a_bead_costs_what_the_paper_says() {
    // δ = 17 / √(6.8 × 42.5) = 1, and a normal variable is that far out 31.73 times in 100.
    assert!((cost(&[34.0], &[20.0, 31.0]) + (0.089_f64 * 0.317_310_5).ln()).abs() < 1e-6);
}

/// The least cost over every way to cut both sides into beads.
fn brute_force(source: &[f64], target: &[f64]) -> f64 {
    let mut least = if source.is_empty() && target.is_empty() { 0.0 } else { f64::INFINITY };
    for i in 1..=source.len().min(BEAD_SENTENCES) {
        for j in 1..=target.len().min(BEAD_SENTENCES) {
            let rest = brute_force(&source[i..], &target[j..]);
            least = least.min(cost(&source[..i], &target[..j]) + rest);
        }
    }
    least
}

fn text() -> impl Strategy<Value = String> {
    let pieces =
        ["Cat", "dog", "猫", " ", " ", ". ", "。", "?", "”", "»", "\"", "།", "3", "\u{a0}"];
    vec(select(pieces.to_vec()), 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_beads_are_the_cheapest_of_all(source in vec(1.0..200.0, 1..7), target in vec(1.0..200.0, 1..7)) {
        let found = align(&source, &target).map_or(f64::INFINITY, |beads| {
            beads.into_iter().map(|(here, there)| cost(&source[here], &target[there])).sum()
        });
        let least = brute_force(&source, &target);
        prop_assert!(found == least || (found - least).abs() < 1e-9, "{found} against {least}");
    }

    #[test]
    fn pairing_loses_nothing_but_spaces(source in text(), target in text()) {
        let (ours, theirs): (String, String) = pair_up(&source, &target).into_iter().unzip();
        let bare = |text: &str| text.replace(char::is_whitespace, "");
        prop_assert_eq!([bare(&ours), bare(&theirs)], [bare(&source), bare(&target)]);
    }
}
