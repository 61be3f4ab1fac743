//! The lemma and the features that a word's gloss gives it, as far as the gold trees bear them out.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use treegraft_syntax::{Column, Sentence};

use super::Cell;
use crate::fits_in_cell;
use crate::glosses::{Labels, Reading};

/// How often a gloss is taken to be right before any tree is seen.
const PRIOR: f32 = 0.8;
/// How many words each estimate counts as, beside those of the next and narrower one.
const SMOOTHING: f32 = 1.5;
/// What stands for the name of a feature where a stem is compared with the lemma.
const STEM: &str = "stem";

/// What the gold trees have made of the glosses.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct GlossTrust {
    /// For each kind of claim, how often the trees have it and how often it was made.
    claims: BTreeMap<String, (u32, u32)>,
    /// The lemma of each stem, by [`lexeme`].
    lemmas: BTreeMap<String, String>,
}

impl GlossTrust {
    pub fn count(labels: &Labels, gold: &[&Sentence]) -> Self {
        let mut trust = Self::default();
        // Trees with no features at all are silent on them.
        let has_features = gold.iter().any(|sentence| !sentence.features.is_empty());
        for sentence in gold {
            for word in 0..sentence.len() {
                let Some(reading) = labels.of_word(sentence, word) else { continue };
                let (tag, cell) = (sentence.tag(word), sentence.cell(Column::Features, word));
                if has_features {
                    for (name, value) in &reading.features {
                        let claim = format!("{name}={value}");
                        let holds = cell.is_some_and(|cell| cell.split('|').any(|it| it == claim));
                        trust.add(&kinds(name, value, tag), holds);
                    }
                }
                if let Some(stem) = reading.stem(sentence, word)
                    && let Some(lemma) = sentence.cell(Column::Lemma, word)
                {
                    trust.add(&stem_kinds(tag), stem.to_lowercase() == lemma.to_lowercase());
                    trust.lemmas.insert(lexeme(&reading, stem), lemma.into());
                }
            }
        }
        trust
    }

    fn add(&mut self, kinds: &[String], holds: bool) {
        for kind in kinds {
            let (held, made) = self.claims.entry(kind.clone()).or_default();
            (*held, *made) = (*held + u32::from(holds), *made + 1);
        }
    }

    fn belief(&self, kinds: &[String]) -> f32 {
        kinds.iter().filter_map(|kind| self.claims.get(kind)).fold(PRIOR, |prior, &(held, made)| {
            (held as f32 + SMOOTHING * prior) / (made as f32 + SMOOTHING)
        })
    }

    /// The lemma of a glossed word, unless the lemmatiser's `guess` is likelier.
    pub fn lemma(&self, labels: &Labels, sentence: &Sentence, word: usize, guess: Cell) -> Cell {
        let Some(reading) = labels.of_word(sentence, word) else { return guess };
        let Some(stem) = reading.stem(sentence, word) else { return guess };
        if let Some(lemma) = self.lemmas.get(&lexeme(&reading, stem)) {
            return Cell { value: lemma.clone(), confidence: guess.confidence.max(PRIOR) };
        }
        let confidence = self.belief(&stem_kinds(sentence.tag(word)));
        let is_whole = stem.to_lowercase() == sentence.words[word].to_lowercase();
        if confidence < 0.5 || is_whole && confidence < guess.confidence && !self.lemmas.is_empty()
        {
            return guess;
        }
        let is_name = sentence.tag(word) == "PROPN";
        let value = match () {
            _ if is_name && is_whole => sentence.words[word].clone(),
            _ if is_name => stem.into(),
            _ => stem.to_lowercase(),
        };
        Cell { value, confidence }
    }

    /// Puts the features of a word's gloss into the `cell`, where they are likely to be right.
    pub fn add_features(&self, labels: &Labels, sentence: &Sentence, word: usize, cell: &mut Cell) {
        let Some(reading) = labels.of_word(sentence, word) else { return };
        let own = cell.value.split('|').filter_map(|it| it.split_once('='));
        let mut all = Reading::default();
        all.features.extend(own.map(|(name, value)| (name.into(), value.into())));
        for (name, value) in reading.features {
            let belief = self.belief(&kinds(&name, &value, sentence.tag(word)));
            if belief > 0.6 && all.features.insert(name, value.clone()) != Some(value) {
                cell.confidence = cell.confidence.min(belief);
            }
        }
        cell.value = all.cell();
    }

    /// Whether a model that was read from a file has nothing that would break a line.
    pub fn is_sound(&self) -> bool {
        self.lemmas.values().all(|lemma| fits_in_cell(lemma))
    }
}

/// The kinds of a claim, the broadest first.
fn kinds(name: &str, value: &str, tag: &str) -> [String; 5] {
    let claim = format!("{name}={value}");
    [String::new(), name.into(), format!("{name} {tag}"), claim.clone(), format!("{claim} {tag}")]
}

/// The same for the claim that a stem is the lemma. The broadest kind is for features alone.
fn stem_kinds(tag: &str) -> [String; 4] {
    let [_any_feature, narrower @ ..] = kinds(STEM, "", tag);
    narrower
}

/// A stem with its gloss, which tells homonyms apart.
fn lexeme(reading: &Reading, stem: &str) -> String {
    format!("{} {}", stem.to_lowercase(), reading.key())
}
