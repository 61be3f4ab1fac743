//! Keeps the subtypes of relations to the words that the gold trees bear them out for.
//!
//! Three `advmod:neg` among six adverbs look to a parser like half of all adverbs. But they were
//! one word, and it is the number of different words that says what a new word will get.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::fits_in_cell;
use treegraft_syntax::relations::main;
use treegraft_syntax::{Arcs, PartialArcs, Sentence};

/// A subtype that so many different words have had may go to any word.
const OPEN_WORDS: usize = 3;

/// For each relation that has subtypes, and for each of those, how often each word had it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Subtypes(BTreeMap<String, BTreeMap<String, Words>>);

/// In lower case.
type Words = BTreeMap<String, u32>;

impl Subtypes {
    /// Counts some gold trees.
    pub fn count<'a>(trees: impl IntoIterator<Item = &'a (Sentence, PartialArcs)>) -> Self {
        let mut all = Self::default();
        for (sentence, arcs) in trees {
            for (word, relation) in sentence.words.iter().zip(&arcs.relations) {
                let family = all.0.entry(main(relation).into()).or_default();
                *family
                    .entry(relation.clone())
                    .or_default()
                    .entry(word.to_lowercase())
                    .or_default() += 1;
            }
        }
        all.0.retain(|plain, family| family.keys().any(|relation| relation != plain));
        all
    }

    /// Mends the subtypes of a guessed tree.
    pub fn apply(&self, sentence: &Sentence, tree: &mut Arcs) {
        for (word, relation) in sentence.words.iter().zip(&mut tree.relations) {
            // UD's rules count subjects by `:outer`, so only a repair may move it.
            if let Some(better) = self.better(word, relation)
                && [better, relation].iter().all(|it| !it.ends_with(":outer"))
            {
                *relation = better.into();
            }
        }
    }

    fn better(&self, word: &str, guess: &str) -> Option<&str> {
        let (plain, family) = self.0.get_key_value(main(guess))?;
        let word = word.to_lowercase();
        let least = if family.contains_key(plain) { OPEN_WORDS } else { OPEN_WORDS - 1 };
        let is_open = |name: &str, words: &Words| name == plain || words.len() >= least;

        // A word keeps the only subtype that it has had, unless that is an open one, seen once.
        let mut had = family.iter().filter(|(_, words)| words.contains_key(&word));
        if let (Some((name, words)), None) = (had.next(), had.next())
            && (words[&word] > 1 || !is_open(name, words))
        {
            return Some(name);
        }
        // A subtype that no tree has comes from the hints, and stays.
        let guessed_words = family.get(guess)?;
        if is_open(guess, guessed_words) || guessed_words.contains_key(&word) {
            return None;
        }
        let open = family.iter().filter(|(name, words)| is_open(name, words));
        Some(open.max_by_key(|(_, words)| words.len()).map_or(plain, |(name, _)| name))
    }

    /// Checks counts that were read from a file.
    pub(super) fn check(&self) -> Result<(), String> {
        let mut names = self.0.values().flat_map(BTreeMap::keys);
        let is_sound = names.all(|name| !name.is_empty() && fits_in_cell(name));
        is_sound.then_some(()).ok_or("the name of a subtype is damaged".into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads `word/relation ...`.
    fn tree(text: &str) -> (Sentence, Arcs) {
        let sentence = Sentence::of(text);
        let arcs = Arcs::from_conllu(&vec![0; sentence.len()], sentence.tags.clone());
        (sentence, arcs)
    }

    #[test]
    fn a_subtype_of_one_word_stays_with_it_and_one_of_many_words_spreads() {
        let (sentence, arcs) = tree(
            "not/advmod:neg not/advmod:neg not/advmod:neg so/advmod now/advmod here/advmod \
             ran/acl:relcl sat/acl:relcl ate/acl:relcl going/acl my/nmod:poss",
        );
        let subtypes = Subtypes::count([&(sentence, arcs.into())]);
        let (sentence, mut guess) =
            tree("Not/advmod soon/advmod:neg slept/acl:relcl cut/acl dog/nmod:poss day/obl:tmod");
        subtypes.apply(&sentence, &mut guess);
        assert_eq!(
            guess.relations,
            ["advmod:neg", "advmod", "acl:relcl", "acl", "nmod", "obl:tmod"]
        );
    }
}
