//! How well each word of a pair translates each word of the other side.

use super::counts::{Counts, from_fixed};
use super::vocabulary::{FORMS, Vocabulary, Word};
use crate::kernels::hmm::LANES;

const BACKOFF: f32 = 3.0;
const SHARE: f32 = 0.6;
const DISCOUNT: f32 = 1.0;
const HARD: f32 = 0.0;
const FLOOR: f32 = 0.001;
const NOVEL: f32 = 0.3;
const SPELLING: f32 = 1.0;
const LEAST_LIKENESS: f32 = 0.35;
const NULL: f32 = 0.2;
const NULL_PRIOR: f32 = 2.0;
const OCC: f32 = 0.5;

/// The weights with which the words of one side come from the positions of the other.
pub struct Emissions {
    /// The padded length of a row.
    pub width: usize,
    /// A row for each word, with a column for each position. Column 0 is the sentence's start.
    pub linked: Vec<f32>,
    /// The weight of each word having no link.
    pub unlinked: Vec<f32>,
}

/// The parts of a translation weight that depend on one word only.
struct Factors {
    giving: [f32; FORMS],
    receiving: [f32; FORMS],
    unseen: f32,
    unlinked: f32,
}

fn factors(word: &Word, vocabulary: &Vocabulary, counts: &super::counts::SideCounts) -> Factors {
    let tokens = vocabulary.tokens();
    let link_rate = (from_fixed(counts.total.linked) + 1.0) / tokens;
    let mut left = 1.0;
    let giving = std::array::from_fn(|at| {
        let form = word.forms[at];
        let links = (1.0 - OCC) * from_fixed(counts.forms[form as usize].linked)
            + OCC * link_rate * vocabulary.frequency(form);
        let weight = left * if at + 1 < FORMS { SHARE } else { 1.0 } / (links + BACKOFF);
        left -= weight * links;
        weight
    });
    let null_rate = (from_fixed(counts.total.unlinked) + 1.0) / tokens;
    let unlinked = from_fixed(counts.forms[word.forms[0] as usize].unlinked) / null_rate;
    Factors {
        giving,
        receiving: word.forms.map(|form| tokens / vocabulary.frequency(form)),
        unseen: FLOOR + NOVEL * left,
        unlinked: NULL * (unlinked + NULL_PRIOR)
            / (vocabulary.frequency(word.forms[0]) + NULL_PRIOR),
    }
}

/// The emissions from source positions, and those from target positions.
pub fn emissions(
    words: &[Vec<Word>; 2],
    vocabularies: &[Vocabulary; 2],
    counts: &Counts,
) -> [Emissions; 2] {
    let factors: [Vec<Factors>; 2] = [0, 1].map(|side| {
        words[side]
            .iter()
            .map(|word| factors(word, &vocabularies[side], &counts.sides[side]))
            .collect()
    });
    let [mut forward, mut reverse] = [0, 1].map(|side| {
        let width = (words[side].len() + 1).next_multiple_of(LANES);
        let unlinked: Vec<f32> = factors[1 - side].iter().map(|word| word.unlinked).collect();
        Emissions { width, linked: vec![0.0; width * unlinked.len()], unlinked }
    });
    let (discount, hard, spelling) = (DISCOUNT, HARD, SPELLING);
    for (i, (source, of_source)) in words[0].iter().zip(&factors[0]).enumerate() {
        let links = source.forms.map(|form| counts.links_of(form));
        for (j, (target, of_target)) in words[1].iter().zip(&factors[1]).enumerate() {
            let (mut from_source, mut from_target) = (of_source.unseen, of_target.unseen);
            let alike = spelling * likeness(source, target);
            for form in 0..FORMS {
                let count = (links[form](target.forms[form]) - hard).max(0.0);
                let count =
                    count * count / (count + discount) + if form == 0 { alike } else { 0.0 };
                from_source += count * of_source.giving[form] * of_target.receiving[form];
                from_target += count * of_target.giving[form] * of_source.receiving[form];
            }
            forward.linked[j * forward.width + i + 1] = from_source;
            reverse.linked[i * reverse.width + j + 1] = from_target;
        }
    }
    [forward, reverse]
}

/// From 0 for unrelated spellings to 1 for the same: Dice's coefficient of the letter pairs.
fn likeness(source: &Word, target: &Word) -> f32 {
    let shared = (source.letter_pairs & target.letter_pairs).count_ones();
    if shared < 2 {
        return 0.0;
    }
    let dice = (2 * shared) as f32
        / (source.letter_pairs.count_ones() + target.letter_pairs.count_ones()) as f32;
    let excess = (dice - LEAST_LIKENESS).max(0.0) / (1.0 - LEAST_LIKENESS);
    excess * excess
}
