//! Alignment error rates against links made by people, and the accuracy of the tagger.

use crate::real::{assert_reaches, first, score};
use crate::support::Scratch;

/// A project that holds the first `pairs` pairs of a bitext.
fn project(language: &str, pairs: usize) -> Scratch {
    let scratch = Scratch::new();
    for side in ["en", language] {
        scratch.write(side, first(pairs, &format!("bitext/en-{language}/{side}.txt.zst")));
    }
    scratch.ok(&format!("add --source en --target {language} --tokenized"));
    scratch
}

/// Adds the pairs that have gold links, aligns what is unaligned, and scores those pairs.
fn error_rate(scratch: &Scratch, language: &str) -> f64 {
    let gold = format!("$D/gold-links/en-{language}");
    scratch.ok(&format!("align --source {gold}/en.txt --target {gold}/{language}.txt --tokenized"));
    score(scratch, &format!("{gold}/links.txt"), "aer")
}

fn assert_keeps(language: &str, pairs: usize, documented: f64) {
    let found = error_rate(&project(language, pairs), language);
    assert!(found <= documented + 0.5, "{language}: {found}");
}

#[test]
fn the_aligner_keeps_its_error_rate_on_the_whole_chinese_bitext() {
    assert_keeps("zh", usize::MAX, 18.1);
}

#[test]
#[ignore = "slow, and another language covers it"]
fn the_aligner_keeps_its_error_rates_on_the_whole_french_and_spanish_bitexts() {
    assert_keeps("fr", usize::MAX, 5.8);
    assert_keeps("es", usize::MAX, 13.3);
}

#[test]
fn the_aligner_keeps_its_error_rates_on_a_thousand_pairs() {
    for (language, documented) in [("fr", 8.2), ("es", 15.6), ("zh", 27.8)] {
        assert_keeps(language, 1000, documented);
    }
}

#[test]
fn a_later_corpus_is_aligned_as_well_as_one_that_was_there() {
    let (together, later) = (project("es", 5000), project("es", 5000));
    later.ok("align");
    assert!(error_rate(&later, "es") < error_rate(&together, "es") + 0.5);
}

#[test]
fn the_tagger_keeps_its_accuracy() {
    for (language, documented) in [("es", 94.6), ("zh", 85.3)] {
        let scratch = Scratch::new();
        scratch.ok(&format!("train tagger $D/gold/{language}/train.conllu -o tagger.model"));
        let arguments = format!("$D/gold/{language}/dev.conllu --model tagger.model");
        assert_reaches(score(&scratch, &arguments, "tags"), documented, 0.4);
    }
}
