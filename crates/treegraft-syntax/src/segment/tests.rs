use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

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

fn text() -> impl Strategy<Value = String> {
    let pieces =
        ["Cat", "dog", "猫", " ", " ", ". ", "。", "?", "”", "»", "\"", "།", "3", "\u{a0}"];
    vec(select(pieces.to_vec()), 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn cutting_loses_nothing_but_spaces(text in text()) {
        let bare = |text: &str| text.replace(char::is_whitespace, "");
        prop_assert_eq!(bare(&sentences(&text).concat()), bare(&text));
    }
}
