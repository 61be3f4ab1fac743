//! Goes on training a tagger on a few sentences whose tags are right.
//!
//! It starts from the old weights, turned into the new tags by how the two go together. So a
//! projected tagger keeps what it knows of the many words that the new sentences lack, even if the
//! treebank has another tag set.

use rayon::prelude::*;

use super::lattice::MAX_TAGS;
use super::profiles::Profiles;
use super::{Lattice, Lattices, TagNumbers, Tagger, TaggerTrainer};
use crate::lexicon::Lexicon;
use treegraft_kernels::learn::Learner;
use treegraft_kernels::vector::add_scaled;
use treegraft_syntax::Pair;
use treegraft_syntax::eval::share_tag_set;

/// An old tag counts as having been right this often before any sentence is seen.
const PRIOR: f32 = 20.0;
/// Into how many parts [`jackknife`] cuts the sentences.
const FOLDS: usize = 4;
/// What is left of a tagger's weights when it starts to learn from its own tags.
const KEPT: f32 = 0.6;
/// About how many words of translations it tags for itself. More teach it nothing more.
const SELF_TAGGED_WORDS: usize = 100_000;
/// With fewer words than this the steps are shorter. A handful of sentences would retag common
/// words that they do not even hold.
const FULL_RATE_WORDS: f32 = 4_000.0;

/// Words, with the tag of each that has one.
pub type PartlyTagged = (Vec<String>, Vec<Option<String>>);

/// The pairs that the old tagger has tagged, with the profiles of their target words.
#[derive(Default)]
pub struct ProfiledCorpus {
    pairs: Vec<Pair>,
    profiles: Profiles,
}

impl ProfiledCorpus {
    /// Counts the profiles.
    pub fn new(pairs: Vec<Pair>) -> Self {
        Self { profiles: Profiles::of(&pairs), pairs }
    }
}

/// Plans the training of a tagger on `sentences`. It goes on from `base` if there is one, and also
/// learns from its corpus.
pub fn trainer(
    base: Option<&Tagger>,
    ProfiledCorpus { pairs, profiles }: &ProfiledCorpus,
    sentences: &[PartlyTagged],
    seed: u64,
) -> TaggerTrainer {
    let sentences = Vec::from_iter(sentences);
    let first = one_round(base, profiles, &sentences, seed);
    if pairs.is_empty() {
        return first;
    }
    let base = self_trained(&first.learn(), pairs, seed);
    one_round(Some(&base), profiles, &sentences, seed)
}

fn one_round(
    base: Option<&Tagger>,
    profiles: &Profiles,
    sentences: &[&PartlyTagged],
    seed: u64,
) -> TaggerTrainer {
    let given = || sentences.iter().flat_map(|(_, tags)| tags.iter().flatten());
    let mut tags = TagNumbers::count(given()).names();
    // A few sentences may lack a tag of their own set.
    if let Some(base) = base.filter(|base| share_tag_set(given(), &base.tags)) {
        let unseen: Vec<_> = base.tags.iter().filter(|tag| !tags.contains(tag)).cloned().collect();
        tags.extend(unseen);
        tags.truncate(MAX_TAGS);
    }
    let number = |tag: &Option<String>| tags.iter().position(|known| Some(known) == tag.as_ref());
    let mut lattices = Vec::new();
    for (words, tags) in sentences {
        let allowed =
            tags.iter().map(|tag| number(tag).map(|tag| (tag, 1.0)).into_iter().collect());
        lattices.push(Lattice { words, allowed: allowed.collect() });
    }
    let data = Lattices { tags, sentences: lattices };
    match base.filter(|_| !data.tags.is_empty()) {
        Some(base) => {
            let start = base.translated(&data);
            let words: usize = sentences.iter().map(|(words, _)| words.len()).sum();
            let rate = (words as f32 / FULL_RATE_WORDS).sqrt().min(1.0);
            TaggerTrainer::new(data, seed).starting_from(&start, profiles).slowed(rate)
        }
        None => TaggerTrainer::new(data, seed),
    }
}

/// Trains a tagger on the tags that it gives some targets of `pairs`. What it knew only of whole
/// words, by their profiles, it then also knows of their affixes and contexts.
fn self_trained(tagger: &Tagger, pairs: &[Pair], seed: u64) -> Tagger {
    let (own, translated): (Vec<_>, Vec<_>) = pairs.iter().partition(|it| it.source.is_empty());
    let words: usize = translated.iter().map(|pair| pair.target.len()).sum();
    let sample = translated.into_iter().step_by(words.div_ceil(SELF_TAGGED_WORDS).max(1));
    let lattices =
        Vec::from_iter(sample.chain(own)).into_par_iter().map(|Pair { target, .. }| {
            let tags = tagger.best_path(&target.words).into_iter();
            Lattice { words: &target.words, allowed: tags.map(|tag| vec![(tag, 1.0)]).collect() }
        });
    let data = Lattices { tags: tagger.tags.clone(), sentences: lattices.collect() };
    let start = Start {
        features: &tagger.features,
        lexicon: &tagger.lexicon,
        weights: tagger.weights.iter().map(|&it| KEPT * tagger.unit * f32::from(it)).collect(),
        transitions: tagger.transitions.iter().map(|score| KEPT * score).collect(),
    };
    TaggerTrainer::new(data, seed).starting_from(&start, &Profiles::default()).once().learn()
}

/// Tags each sentence with a tagger that has learnt from the others, and so errs as on new text.
pub fn jackknife(
    base: Option<&Tagger>,
    ProfiledCorpus { profiles, .. }: &ProfiledCorpus,
    sentences: &[PartlyTagged],
    seed: u64,
) -> Vec<Vec<String>> {
    let without = |fold: usize| {
        let others = sentences.iter().enumerate().filter(|(index, _)| index % FOLDS != fold);
        one_round(base, profiles, &Vec::from_iter(others.map(|(_, sentence)| sentence)), seed)
            .learn()
    };
    let taggers: Vec<Tagger> =
        (0..FOLDS.min(sentences.len())).into_par_iter().map(without).collect();
    sentences.iter().zip(taggers.iter().cycle()).map(|((words, _), it)| it.tag(words)).collect()
}

/// Weights to start from: a row for each feature or tag, and a column for each tag.
pub(super) struct Start<'a> {
    pub features: &'a [u32],
    pub lexicon: &'a Lexicon,
    pub weights: Vec<f32>,
    pub transitions: Vec<f32>,
}

impl Tagger {
    /// Its weights for the tags of `data`.
    fn translated(&self, data: &Lattices<'_>) -> Start<'_> {
        let (old, new) = (self.tags.len(), data.tags.len());
        let shares = self.shares(data);
        let translate = |row: &mut dyn Iterator<Item = f32>| {
            let mut translated = vec![0.0; new];
            for (weight, shares) in row.zip(shares.chunks(new)) {
                add_scaled(&mut translated, weight, shares);
            }
            translated
        };
        let weights = self.weights.chunks(old).flat_map(|row| {
            translate(&mut row.iter().map(|&weight| self.unit * f32::from(weight)))
        });
        let mut transitions = vec![0.0; new * new];
        for (row, shares) in self.transitions.chunks(old).zip(shares.chunks(new)) {
            let row = translate(&mut row.iter().copied());
            for (into, &share) in transitions.chunks_mut(new).zip(shares) {
                add_scaled(into, share, &row);
            }
        }
        Start {
            features: &self.features,
            lexicon: &self.lexicon,
            weights: weights.collect(),
            transitions,
        }
    }

    /// For each of its tags, the share of the words with each tag of `data` that it gives that tag.
    fn shares(&self, data: &Lattices<'_>) -> Vec<f32> {
        let new = data.tags.len();
        let mut counts = vec![0.0; self.tags.len() * new];
        for (row, tag) in counts.chunks_mut(new).zip(&self.tags) {
            if let Some(same) = data.tags.iter().position(|other| other == tag) {
                row[same] = PRIOR;
            }
        }
        for Lattice { words, allowed } in &data.sentences {
            for (row, allowed) in self.best_path(words).into_iter().zip(allowed) {
                allowed.iter().for_each(|&(tag, _)| counts[row * new + tag] += 1.0);
            }
        }
        for column in 0..new {
            let total: f32 = counts[column..].iter().step_by(new).sum();
            counts[column..].iter_mut().step_by(new).for_each(|count| *count /= total.max(1.0));
        }
        counts
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_syntax::{Link, Sentence};

    fn partly(text: &str) -> PartlyTagged {
        let Sentence { words, tags, .. } = Sentence::of(text);
        (words, tags.into_iter().map(|tag| (tag != "_").then_some(tag)).collect())
    }

    #[test]
    fn old_words_get_the_new_tags_and_a_correction_wins() {
        let old =
            ["the/D cat/N sleeps/V", "a/D dog/N barks/V", "no/D bird/N sings/V"].map(Sentence::of);
        let base = TaggerTrainer::new(Lattices::of_tagged(old.iter().cycle().take(30)), 0).learn();
        let new = ["the/DET cat/NOUN sleeps/VERB", "no/NEG cat/_ sleeps/_"].map(partly);
        let corpus = ProfiledCorpus::default();
        let adapted = trainer(Some(&base), &corpus, &new, 0).learn();
        assert_eq!(adapted.tag(&Sentence::of("no dog").words), ["NEG", "NOUN"]);
        assert_eq!(adapted.tag(&Sentence::of("barks").words), ["VERB"]);
        // Only the second sentence has NEG, so a tagger that has not seen it cannot give it.
        assert_eq!(jackknife(Some(&base), &corpus, &new, 0)[1][0], "DET");
    }

    #[test]
    fn a_word_gets_the_tag_of_those_that_translate_the_like_and_passes_it_on_to_its_ending() {
        let pair = |(source, target): (&str, &str)| {
            let (source, target) = (Sentence::of(source), Sentence::of(&format!("{target}/N")));
            Pair { source, target, links: vec![Link::sure(0, 0)], ..Pair::default() }
        };
        let names = ["ba", "ce", "dixyz", "foxyz"].map(|word| ("Kim/PROPN", word));
        let things = ["gu", "hm", "jkvwq", "lnvwq"].map(|word| ("cat/NOUN", word));
        let pairs: Vec<_> = [names, things].concat().repeat(10).into_iter().map(pair).collect();
        let base = TaggerTrainer::new(Lattices::of_tagged(pairs.iter().map(|it| &it.target)), 0);
        let gold = ["ba/NAME", "ce/NAME", "gu/THING", "hm/THING"].map(partly);
        let adapted = trainer(Some(&base.learn()), &ProfiledCorpus::new(pairs), &gold, 0).learn();
        let tags = ["dixyz", "jkvwq", "prxyz", "prvwq"].map(|word| adapted.tag(&[word.into()]));
        assert_eq!(tags.concat(), ["NAME", "THING", "NAME", "THING"]);
    }
}
