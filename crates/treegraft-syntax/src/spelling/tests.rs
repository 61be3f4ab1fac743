use proptest::prelude::*;

use super::*;
use crate::hints::Hints;

fn text(lines: &[&str]) -> Vec<Sentence> {
    lines.iter().cycle().take(30 * lines.len()).map(|line| Sentence::of(line)).collect()
}

fn hinted(corpus: &[&str], hints: &str) -> Spelling {
    let corpus = text(corpus);
    Spelling::learn(&[&corpus], &Hints::read("hints", hints).unwrap()).with_letters_of(&corpus)
}

#[test]
fn look_alikes_and_points_are_folded_and_the_accents_of_the_corpus_are_not() {
    let spelling = hinted(&["kʼo mbër"], "");
    let keys =
        ["kʼo", "K’o", "kꞌo", "mbër", "mbè̈r", "bá", "كَتَبَ", "ٱبن", "’"].map(|it| spelling.key(it));
    assert_eq!(keys, ["k'o", "K'o", "k'o", "mbër", "mbër", "ba", "كتب", "ابن", "’"]);
    assert_eq!(Spelling::default().key("kʼó"), "kʼó");
}

#[test]
fn an_accent_that_one_text_lacks_is_ignored_unless_it_is_hinted() {
    let (bible, stories) = (text(&["bá ñu dà"]), text(&["ba ñu da"]));
    let spelling = Spelling::learn(&[&bible, &stories], &Hints::default());
    assert_eq!(["bá", "dà", "ñu"].map(|it| spelling.key(it)), ["ba", "da", "ñu"]);
    assert!(spelling.findings(&[&bible])[0].contains("U+0301"));
    let hints = Hints::read("hints", "[spelling]\nletters = ['\u{301}']").unwrap();
    let spelling = Spelling::learn(&[&bible, &stories], &hints);
    assert_eq!(["bá", "dà"].map(|it| spelling.key(it)), ["bá", "da"]);
}

#[test]
fn two_apostrophes_stay_apart_only_if_they_tell_words_apart() {
    let two_letters = ["ʼal ʻal qaʼa", "ʼal ba"];
    let differ = |spelling: Spelling| spelling.key("ʼal") != spelling.key("ʻal");
    assert!(differ(hinted(&two_letters, "")));
    assert!(!differ(hinted(&two_letters, "[spelling]\nsame = [['ʼ', 'ʻ']]")));
    let two_typists = ["ʼal qaʼa", "ʻal qaʻa"];
    assert!(!differ(hinted(&two_typists, "")));
}

#[test]
fn hints_join_two_spellings() {
    let spelling = hinted(&["kali"], "[spelling]\nsame = [['k', 'qu', 'c'], ['sh', 's']]");
    let keys = ["Quema", "calli", "shi", "si"].map(|it| spelling.key(it));
    assert_eq!(keys, ["Kema", "kalli", "shi", "shi"]);
    assert_eq!(spelling.strange_letters("it", ["cali"; 9]), None);
    assert!(spelling.strange_letters("it", ["kɨli"; 9]).unwrap().contains("ɨ (U+0268)"));
}

#[test]
fn a_lemma_is_written_as_its_word_is() {
    let spelling = hinted(&["a"], "");
    for (lemma, word, expected) in [
        ("tz'ib'", "Xtzʼibʼaj", "tzʼibʼ"),
        ("bala", "bálàwa", "bálà"),
        ("bala", "mibálà", "bálà"),
        ("كتب", "كَتَبَتْ", "كَتَبَ"),
    ] {
        assert_eq!(spelling.written_as(lemma, word), expected);
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_key_is_its_own_key_and_is_written_back_as_its_word(word in "[aqukʼ’áë\u{301}\u{64e}]{1,8}") {
        let spelling = hinted(&["ë"], "[spelling]\nsame = [['k', 'qu']]");
        let word: String = word.nfc().collect();
        let key = spelling.key(&word);
        prop_assert!(!key.is_empty());
        prop_assert_eq!(&spelling.key(&key), &key);
        prop_assert_eq!(spelling.written_as(&key, &word), word.clone());
    }
}
