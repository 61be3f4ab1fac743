//! Chooses the sentences that teach most for their length.
//!
//! A word is worth as much as the parser doubts it all over the corpus, and less with each time that
//! a chosen sentence holds it. This is feature decay (Biçici and Yuret 2011), weighted by doubt.

use std::collections::{BinaryHeap, HashMap, HashSet};

use crate::store::digest::hash;

/// A word's worth is multiplied by this whenever a corrected or chosen sentence holds it.
const DECAY: f32 = 0.3;
/// What it costs to take up a sentence at all, in words. It keeps fragments from winning.
const OVERHEAD: f32 = 6.0;
/// The letters of a word's ending, which is a feature too, since other words share it.
const ENDING: usize = 3;

/// A sentence that could be corrected.
pub struct Candidate {
    pub words: Vec<String>,
    /// For each word, how likely the parser is to be wrong.
    pub doubts: Vec<f32>,
}

/// The candidates, with what their words are worth before any is corrected.
pub struct Pool {
    ids: HashMap<String, usize>,
    worth: Vec<f32>,
    members: Vec<Member>,
}

struct Member {
    /// A hash of its words.
    words: u128,
    /// The ids of its features.
    features: Vec<usize>,
    /// What the worth of those is multiplied by.
    weight: f32,
}

impl Pool {
    pub fn new(candidates: &[Candidate]) -> Self {
        let (mut ids, mut worth, mut members) = (HashMap::new(), Vec::new(), Vec::new());
        for Candidate { words, doubts } in candidates {
            let mut own = Vec::new();
            for (word, doubt) in words.iter().zip(doubts) {
                for feature in features(word) {
                    let id = *ids.entry(feature).or_insert(worth.len());
                    worth.resize(ids.len(), 0.0_f32);
                    worth[id] += doubt;
                    own.push(id);
                }
            }
            own.sort_unstable();
            own.dedup();
            let doubt = doubts.iter().sum::<f32>() / words.len().max(1) as f32;
            let weight = doubt.sqrt() / (words.len() as f32 + OVERHEAD);
            members.push(Member { words: hash(words), features: own, weight });
        }
        Self { ids, worth: worth.into_iter().map(f32::ln_1p).collect(), members }
    }

    /// The indices of at most `count` of the `open` candidates, the best first. `known` are the
    /// corrected sentences.
    pub fn choose(
        &self,
        open: impl Iterator<Item = usize>,
        known: &[Vec<String>],
        count: usize,
    ) -> Vec<usize> {
        let mut worth = self.worth.clone();
        for feature in known.iter().flatten().flat_map(|word| features(word)) {
            if let Some(&id) = self.ids.get(&feature) {
                worth[id] *= DECAY;
            }
        }

        // Positive floats are in the order of their bits.
        let score = |index: usize, worth: &[f32]| {
            let Member { features, weight, .. } = &self.members[index];
            let score = weight * features.iter().map(|&id| worth[id]).sum::<f32>();
            (score.abs().to_bits(), std::cmp::Reverse(index))
        };
        // Scores only fall, so one that is still the highest when it is renewed is the best.
        let mut queue: BinaryHeap<_> = open.map(|at| score(at, &worth)).collect();
        let mut seen: HashSet<u128> = known.iter().map(hash).collect();
        let mut chosen = Vec::new();
        while chosen.len() < count
            && let Some((_, std::cmp::Reverse(index))) = queue.pop()
        {
            let renewed = score(index, &worth);
            if queue.peek().is_some_and(|next| *next > renewed) {
                queue.push(renewed);
            } else if seen.insert(self.members[index].words) {
                self.members[index].features.iter().for_each(|&id| worth[id] *= DECAY);
                chosen.push(index);
            }
        }
        chosen
    }
}

fn features(word: &str) -> [String; 2] {
    let lower = word.to_lowercase();
    let start = lower.char_indices().rev().nth(ENDING - 1).map_or(0, |(at, _)| at);
    let ending = format!(" {}", &lower[start..]);
    [lower, ending]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn candidate(text: &str, doubt: f32) -> Candidate {
        let words: Vec<String> = text.split(' ').map(String::from).collect();
        Candidate { doubts: vec![doubt; words.len()], words }
    }

    #[test]
    fn doubtful_and_new_sentences_come_first_and_none_comes_twice() {
        let candidates = [
            candidate("p q r", 0.01),
            candidate("a b c", 0.5),
            candidate("a b c", 0.5),
            candidate("a b d", 0.5),
            candidate("x y z", 0.5),
        ];
        let pool = Pool::new(&candidates);
        assert_eq!(pool.choose(0..5, &[], 9), [1, 4, 3, 0]);
        assert_eq!(pool.choose(0..5, &[candidates[1].words.clone()], 1), [4]);
    }
}
