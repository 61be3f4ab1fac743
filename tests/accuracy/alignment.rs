//! Alignment error rates against links made by people, and the accuracy of the tagger.

use crate::real::{first, score};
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

#[test]
fn the_aligner_beats_eflomal_on_the_whole_bitext() {
    for (language, eflomal) in [("fr", 8.0), ("es", 16.2), ("zh", 23.4)] {
        assert!(error_rate(&project(language, usize::MAX), language) < eflomal);
    }
}

#[test]
fn the_aligner_beats_eflomal_on_a_thousand_pairs() {
    for (language, eflomal) in [("fr", 12.4), ("es", 26.9), ("zh", 33.7)] {
        assert!(error_rate(&project(language, 1000), language) < eflomal);
    }
}

#[test]
fn a_later_corpus_is_aligned_as_well_as_one_that_was_there() {
    let (together, later) = (project("es", 5000), project("es", 5000));
    later.ok("align");
    assert!(error_rate(&later, "es") < error_rate(&together, "es") + 0.5);
}

#[test]
fn the_tagger_beats_udpipe() {
    for (language, udpipe) in [("es", 93.0), ("zh", 82.5)] {
        let scratch = Scratch::new();
        scratch.ok(&format!("train tagger $D/gold/{language}/train.conllu -o tagger.model"));
        let arguments = format!("$D/gold/{language}/dev.conllu --model tagger.model");
        assert!(score(&scratch, &arguments, "tags") > udpipe);
    }
}
