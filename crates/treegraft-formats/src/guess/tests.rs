use proptest::prelude::*;

use super::language_tag::Tag;
use super::layout::is_header;
use super::*;
use crate::arbitrary;

fn cells(row: &str) -> Vec<String> {
    row.split('|').map(String::from).collect()
}

#[test]
fn codes_and_names_of_one_language_are_one() {
    for [one, other] in [
        ["en", "English"],
        ["ger", "de"],
        ["swh_Latn", "sw"],
        ["pt_BR", "PT-br"],
        ["Mizo", "lus"],
        ["Swahili", "swa"],
    ] {
        assert!(Tag::of(one).serves(&Tag::of(other)), "{one} {other}");
    }
    for [one, other] in [["en-US", "en-GB"], ["zh-Hans", "zh-Hant"], ["es", "est"], ["qaa", "qab"]]
    {
        assert!(!Tag::of(one).serves(&Tag::of(other)), "{one} {other}");
    }
}

#[test]
fn a_short_first_pair_is_no_header() {
    let is_header = |row| is_header(&cells(row), &Wanted::default());
    for row in [
        "No|Non",
        "Hi|Salut",
        "it is|il est",
        "English is hard|dur",
        "cat|chat",
        "Genesis|Génesis",
        "Text me!|Écris-moi",
        "7|text|texte",
    ] {
        assert!(!is_header(row), "{row}");
    }
    for row in [
        "src|tgt",
        "fr|wo",
        "Hmar|English",
        "Tok Pisin|Source text",
        "|col_a|col_b",
        "fra_Latn|bam_Latn",
        "No.|French (FR)|Ewe",
    ] {
        assert!(is_header(row), "{row}");
    }
}

proptest! {
    #![proptest_config(arbitrary::seeded())]

    #[test]
    fn the_sentences_are_found_wherever_they_stand(
        order in Just(Vec::from_iter(0..8)).prop_shuffle(),
        others in 0..=6usize,
        words in prop::collection::vec("[a-z]{2,7} [a-z]{2,7} [a-zé]{2,7}", 12),
    ) {
        let order: Vec<usize> = order.into_iter().filter(|&column| column < 2 + others).collect();
        let row = |at: usize| {
            let all = cells(&format!(
                "{}.|{}?|MAT 1:{at}|{}|0.{at}|https://x.org/{at}|doc-{at}|CC-BY #{at} (a)",
                words[at],
                words[at + 6],
                ["talks", "the news"][at % 2]
            ));
            order.iter().map(|&column| all[column].clone()).collect()
        };
        let rows: Vec<Vec<String>> = (0..6).map(row).collect();
        let layout = Layout::of(&rows, None, None, &Wanted::default()).unwrap();
        prop_assert_eq!(Vec::from(layout.sides), Vec::from_iter((0..order.len()).filter(|&at| order[at] < 2)));
    }
}
