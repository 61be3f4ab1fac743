//! The models of a run, and what they think of a sentence.

use std::sync::Arc;

use crate::parser::Partial;
use treegraft_kernels::eisner::ArcTable;
use treegraft_models::dependency::{ArcParser, Reading};
use treegraft_models::tagger::Tagger;
use treegraft_syntax::relations::main;
use treegraft_syntax::{Arcs, Head, Sentence};

/// The tagger is too sure of itself to be built upon as it is.
const SHARPNESS: f32 = 0.7;
/// What the tagger counts for beside the tags from glosses, or from a parser that tags.
const TAGGER_SHARE: f32 = 0.3;
/// What a projected tree counts for beside the parser, which sees no translation.
const PROJECTED_SHARE: f32 = 0.6;
/// A subtype that the parser has never learnt gets this share of its plain relation.
const NEW_SUBTYPE: f32 = 0.3;

/// What is learnt upon. Without a tagger or a parser, the corrections are all that is known.
#[derive(Clone, Default)]
pub struct Base {
    /// The run's tagger.
    pub tagger: Option<Arc<Tagger>>,
    /// The run's parser.
    pub parser: Option<Arc<ArcParser>>,
}

impl Base {
    /// For each word, the probability of each of the `tags`.
    pub(crate) fn tag_probabilities(&self, given: &Partial, tags: &[String]) -> Vec<Vec<f32>> {
        let Partial { sentence, projected, .. } = given;
        let number = |tag: &String| tags.binary_search(tag).ok();
        let mut probabilities = vec![vec![0.0; tags.len()]; sentence.len()];
        if let Some(tagger) = &self.tagger {
            let numbers: Vec<_> = tagger.tags().iter().map(number).collect();
            let posteriors = tagger.posteriors(&sentence.words, SHARPNESS);
            for (row, posteriors) in probabilities.iter_mut().zip(posteriors.chunks(numbers.len()))
            {
                for (number, &posterior) in numbers.iter().zip(posteriors) {
                    number.iter().for_each(|&number| row[number] = posterior);
                }
            }
        }
        let mut better = Sentence::untagged(sentence.words.clone());
        match (projected, &self.parser) {
            (Some(projected), _) if !sentence.glosses.is_empty() => {
                better.tags.clone_from(&projected.tags);
            }
            (_, Some(parser)) => parser.retag(rayon::iter::once(&mut better)),
            (_, None) => {}
        }
        for (row, tag) in probabilities.iter_mut().zip(&better.tags) {
            row.iter_mut().for_each(|share| *share *= TAGGER_SHARE);
            number(tag).iter().for_each(|&number| row[number] += 1.0 - TAGGER_SHARE);
        }
        probabilities
    }

    /// What the parser thinks of a tagged sentence, with the tree that was `projected` onto it.
    pub(crate) fn opinion<'a>(
        &'a self,
        sentence: &Sentence,
        projected: Option<&'a Arcs>,
    ) -> Opinion<'a> {
        let reading = self.parser.as_ref().map(|parser| parser.read(sentence));
        let even = || ArcTable::filled(sentence.len(), 1.0 / sentence.len() as f32);
        let mut arcs = reading.as_ref().map_or_else(even, Reading::arcs);
        for (word, &head) in projected.iter().flat_map(|tree| tree.heads.iter().enumerate()) {
            arcs.heads_of_mut(word).iter_mut().for_each(|share| *share *= 1.0 - PROJECTED_SHARE);
            arcs[(head, word)] += PROJECTED_SHARE;
        }
        Opinion { arcs, reading, projected }
    }
}

/// What the run thinks of one sentence's tree.
pub struct Opinion<'a> {
    /// The probability of each arc.
    pub arcs: ArcTable,
    reading: Option<Reading<'a>>,
    projected: Option<&'a Arcs>,
}

impl Opinion<'_> {
    /// The probability of each of the sorted `names` as the relation of an arc.
    pub fn relations(&self, head: usize, word: usize, names: &[String]) -> Vec<f32> {
        let number = |name: &str| names.binary_search_by(|it| it.as_str().cmp(name)).ok();
        let mut shares = vec![0.0; names.len()];
        for (name, share) in self.reading.iter().flat_map(|it| it.relations(head, word)) {
            number(name).iter().for_each(|&number| shares[number] += share);
        }
        if let Some(tree) = self.projected.filter(|tree| tree.heads[word] == Head::Word(head)) {
            shares.iter_mut().for_each(|share| *share *= 1.0 - PROJECTED_SHARE);
            number(&tree.relations[word]).iter().for_each(|&at| shares[at] += PROJECTED_SHARE);
        }
        for (at, name) in names.iter().enumerate() {
            if shares[at] == 0.0 && name.contains(':') {
                shares[at] = number(main(name)).map_or(0.0, |plain| NEW_SUBTYPE * shares[plain]);
            }
        }
        shares
    }
}
