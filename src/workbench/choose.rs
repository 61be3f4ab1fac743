//! Chooses the sentences that teach most for their length.
//!
//! A word is worth as much as the parser doubts it all over the corpus, and less with each time that
//! a chosen sentence holds it. This is feature decay (Biçici and Yuret 2011), weighted by doubt.

use std::collections::{BinaryHeap, HashMap, HashSet};

/// A word's worth is multiplied by this whenever a corrected or chosen sentence holds it.
const DECAY: f32 = 0.3;
/// What it costs to take up a sentence at all, in words. It keeps fragments from winning.
const OVERHEAD: f32 = 6.0;
/// Endings tell of more words than the one at hand.
const ENDING: usize = 3;

/// A sentence that could be corrected.
pub struct Candidate {
    pub words: Vec<String>,
    /// For each word, how likely the parser is to be wrong.
    pub doubts: Vec<f32>,
}

/// The indices of at most `count` candidates, the best first. `known` are the corrected sentences.
pub fn choose(candidates: &[Candidate], known: &[Vec<String>], count: usize) -> Vec<usize> {
    let mut ids: HashMap<String, usize> = HashMap::new();
    let mut worth: Vec<f32> = Vec::new();
    let mut held: Vec<Vec<usize>> = Vec::new();
    for Candidate { words, doubts } in candidates {
        let mut own = Vec::new();
        for (word, doubt) in words.iter().zip(doubts) {
            for feature in features(word) {
                let id = *ids.entry(feature).or_insert(worth.len());
                worth.resize(ids.len(), 0.0);
                worth[id] += doubt;
                own.push(id);
            }
        }
        own.sort_unstable();
        own.dedup();
        held.push(own);
    }
    worth.iter_mut().for_each(|worth| *worth = worth.ln_1p());
    for feature in known.iter().flatten().flat_map(|word| features(word)) {
        if let Some(&id) = ids.get(&feature) {
            worth[id] *= DECAY;
        }
    }

    // Positive floats are in the order of their bits.
    let score = |index: usize, worth: &[f32]| {
        let Candidate { words, doubts } = &candidates[index];
        let doubt = doubts.iter().sum::<f32>() / words.len().max(1) as f32;
        let gain: f32 = held[index].iter().map(|&id| worth[id]).sum();
        let score = gain * doubt.sqrt() / (words.len() as f32 + OVERHEAD);
        (score.abs().to_bits(), std::cmp::Reverse(index))
    };
    // Scores only fall, so one that is still the highest when it is renewed is the best.
    let mut queue: BinaryHeap<_> = (0..candidates.len()).map(|at| score(at, &worth)).collect();
    let mut seen: HashSet<&[String]> = known.iter().map(Vec::as_slice).collect();
    let mut chosen = Vec::new();
    while chosen.len() < count
        && let Some((_, std::cmp::Reverse(index))) = queue.pop()
    {
        let renewed = score(index, &worth);
        if queue.peek().is_some_and(|next| *next > renewed) {
            queue.push(renewed);
        } else if seen.insert(&candidates[index].words) {
            held[index].iter().for_each(|&id| worth[id] *= DECAY);
            chosen.push(index);
        }
    }
    chosen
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
        assert_eq!(choose(&candidates, &[], 9), [1, 4, 3, 0]);
        assert_eq!(choose(&candidates, &[candidates[1].words.clone()], 1), [4]);
    }
}
