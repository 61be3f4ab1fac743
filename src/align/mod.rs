//! Word alignment.

mod bitext;
mod counts;
mod jumps;
mod lexicon;
mod posteriors;
mod sorted;
mod symmetrize;
mod train;
mod vocabulary;

use serde::{Deserialize, Serialize};

pub use bitext::Bitext;
pub use symmetrize::Symmetrization;
pub use train::AlignerTrainer;

use crate::syntax::{Link, Pair};
use counts::Counts;
use posteriors::Posteriors;
use vocabulary::Vocabulary;

const ROUNDS: f32 = 0.0;
const SOFT: f32 = 0.1;
const MODE: f32 = 0.0;

/// A trained word aligner.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Aligner {
    /// For the source and the target.
    vocabularies: [Vocabulary; 2],
    counts: Counts,
}

fn agree(
    emissions: &mut [lexicon::Emissions; 2],
    counts: &Counts,
    classes: &[Vec<usize>; 2],
    rounds: usize,
) -> [Posteriors; 2] {
    let run = |e: &[lexicon::Emissions; 2]| {
        [0, 1].map(|side| Posteriors::of_hmm(&e[side], &counts.sides[side].jumps, &classes[side]))
    };
    let mut p = run(emissions);
    if rounds == 0 {
        return p;
    }
    let base = emissions.each_ref().map(|e| e.linked.clone());
    for _ in 0..rounds {
        for side in 0..2 {
            let e = &mut emissions[side];
            let fert: Vec<f32> = (0..classes[side].len())
                .map(|i| (0..classes[1 - side].len()).map(|j| p[side].link(j, i)).sum())
                .collect();
            for j in 0..classes[1 - side].len() {
                for i in 0..classes[side].len() {
                    let at = j * e.width + i + 1;
                    let a = (SOFT + p[1 - side].link(i, j)) / (SOFT + 0.5);
                    let others = (fert[i] - p[side].link(j, i)).max(0.0);
                    let b = 1.0 / (1.0 + others / SOFT);
                    e.linked[at] = base[side][at]
                        * if MODE == 0.0 {
                            a
                        } else if MODE == 1.0 {
                            b
                        } else {
                            (a * b).sqrt()
                        };
                }
            }
        }
        p = run(emissions);
    }
    p
}

impl Aligner {
    /// The links of `pair`, sorted, each with its posterior.
    pub fn align(&self, pair: &Pair, symmetrization: Symmetrization) -> Vec<Link> {
        if pair.source.is_empty() || pair.target.is_empty() {
            return Vec::new();
        }
        let sentences = [&pair.source, &pair.target];
        let words: [Vec<_>; 2] = [0, 1].map(|side| {
            sentences[side].words.iter().map(|word| self.vocabularies[side].word(word)).collect()
        });
        let mut emissions = lexicon::emissions(&words, &self.vocabularies, &self.counts);
        let classes: [Vec<_>; 2] = [0, 1].map(|side| {
            words[side].iter().map(|word| self.vocabularies[side].class(word)).collect()
        });
        let posteriors = agree(&mut emissions, &self.counts, &classes, ROUNDS as usize);
        symmetrization.links(&posteriors, words.each_ref().map(Vec::len))
    }

    /// Checks an aligner that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        let sound = self.vocabularies.iter().all(Vocabulary::is_sound)
            && self.counts.fit(&self.vocabularies);
        if sound { Ok(()) } else { Err("the aligner's tables do not fit its vocabularies".into()) }
    }
}
