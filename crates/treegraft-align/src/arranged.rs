//! One pair as the models read it: the source in the target's order, and the weights of its words.

use treegraft_syntax::hints::Place;

use super::counts::Counts;
use super::lexicon::{self, Emissions};
use super::order::Families;
use super::posteriors::Posteriors;
use super::vocabulary::{Vocabulary, Word};

/// The product of the two posteriors above which a link shows the word order.
const SURE: f32 = 0.5;

pub struct Arranged {
    /// The source word at each position.
    pub order: Vec<usize>,
    pub words: [Vec<Word>; 2],
    pub emissions: [Emissions; 2],
}

impl Arranged {
    /// In the order that the corpus and the hints show. Many languages have adjectives on both
    /// sides, and the HMM would rather link them wrongly than jump. So an adjective goes where this
    /// pair has it, if Model 1 is sure of that.
    pub fn new(
        words: &[Vec<Word>; 2],
        families: &Families,
        vocabularies: &[Vocabulary; 2],
        counts: &Counts,
    ) -> Self {
        let in_order = |order: Vec<usize>| {
            let words = [order.iter().map(|&word| words[0][word]).collect(), words[1].clone()];
            Self { emissions: lexicon::emissions(&words, vocabularies, counts), order, words }
        };
        let usual = in_order(counts.order.arrange(families, words[0].len(), &[]));
        if families.words() != words[0].len() || families.adjectives().next().is_none() {
            return usual;
        }
        let posteriors = [0, 1]
            .map(|side| Posteriors::of_model_one(usual.emissions[side].clone(), words[side].len()));
        let translations = sure_translations(&posteriors, &usual.order);
        let place = |(word, head): (usize, usize)| {
            let is_before = translations[word]? < translations[head]?;
            Some((word, if is_before { Place::Before } else { Place::After }))
        };
        let seen = Vec::from_iter(families.adjectives().filter_map(place));
        let own = counts.order.arrange(families, words[0].len(), &seen);
        if own == usual.order { usual } else { in_order(own) }
    }
}

/// For each source word in the source's own order, the target word that both directions choose.
pub fn sure_translations(
    [forward, reverse]: &[Posteriors; 2],
    order: &[usize],
) -> Vec<Option<usize>> {
    let mut translations = vec![None; order.len()];
    for (place, &word) in order.iter().enumerate() {
        let mut links = forward.of_position(place).zip(reverse.of_word(place));
        translations[word] = links.position(|(one, other)| one * other > SURE);
    }
    translations
}
