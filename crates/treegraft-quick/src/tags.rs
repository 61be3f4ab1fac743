//! What decides a word's tag, beside the run's tagger.

use crate::base::Base;
use crate::classifier::{Question, Schedule};
use crate::hashes::{self, feature};
use crate::parser::Partial;
use treegraft_kernels::activation::ln;
use treegraft_kernels::vector::position_of_max;
use treegraft_models::glosses::pieces;
use treegraft_models::tagger::window_features;
use treegraft_syntax::Column;

/// The word itself takes most of the blame for an error, so one correction mends it and little else.
const FORM_VALUE: f32 = 3.0;
/// The value of the tagger's own guess, by which a tag is renamed everywhere.
const GUESS_VALUE: f32 = 2.0;
/// The weight of the tagger's log-probabilities.
const TRUST: f32 = 0.7;
/// No tag counts as less likely than this.
const FLOOR: f32 = 0.003;

pub const SCHEDULE: Schedule = Schedule { passes: 10, rate: 0.1, dropout: 0.25 };

/// A question for each word, whose classes are the `tags`.
pub fn questions(base: &Base, given: &Partial, tags: &[String]) -> Vec<Question> {
    let (sentence, probabilities) = (&given.sentence, base.tag_probabilities(given, tags));
    let guess = |word: usize| {
        let row = probabilities.get(word);
        row.map_or(u64::MAX, |row| position_of_max(row.iter().copied()) as u64)
    };
    let question = |(word, window): (usize, [u32; _])| {
        let form = u64::from(window[0]);
        let (before, own, after) = (guess(word.wrapping_sub(1)), guess(word), guess(word + 1));
        let mut features = vec![(form, FORM_VALUE)];
        features.extend(window[1..].iter().map(|&hash| (hash.into(), 1.0)));
        let guesses: [&[u64]; _] = [
            &[before],
            &[after],
            &[before, own],
            &[own, after],
            &[form, before],
            &[form, after],
            &[own, window[9].into()],
            &[own, window[10].into()],
            &[own, window[3].into()],
        ];
        let guesses = guesses.iter().enumerate();
        features.extend(guesses.map(|(template, parts)| (feature(template, parts), 1.0)));
        let glossed = sentence.cell(Column::Gloss, word).into_iter().flat_map(pieces);
        features.extend(glossed.map(|piece| (feature(98, &[hashes::of(piece)]), 1.0)));
        let likely = probabilities[word].iter().zip(0..).filter(|&(&share, _)| share > 0.05);
        features.extend(likely.map(|(&share, tag)| (feature(99, &[tag]), GUESS_VALUE * share)));
        let prior = probabilities[word].iter();
        let prior = prior.map(|share| TRUST * ln(share + FLOOR));
        Question { features, prior: prior.collect() }
    };
    window_features(&sentence.words).into_iter().enumerate().map(question).collect()
}
