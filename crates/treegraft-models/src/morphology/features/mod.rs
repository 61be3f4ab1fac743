//! The classifier of features. Each value of each feature has its own weights, so it can make a
//! combination that it has not seen, but never a value.

mod cues;
mod inventory;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use rand::RngExt;
use rand::seq::SliceRandom;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub(super) use self::cues::Context;
use self::cues::Cues;
use self::inventory::{Inventory, Paradigm};
use super::memo::Memo;
use super::{Cell, Resources};
use treegraft_kernels::learn::{position_of_hash, random};
use treegraft_kernels::tensor::rows;
use treegraft_syntax::Column;

/// Training reads about so many words, in so many passes.
const READINGS: usize = 20_000;
const MIN_PASSES: usize = 4;
const MAX_PASSES: usize = 10;
const RATE: f32 = 0.4;
/// AdaGrad's sum of squares starts here, so that one example moves a weight little.
const DAMPING: f32 = 2.0;
/// A word whose values are all so nearly right teaches nothing.
const NEGLIGIBLE: f32 = 0.01;
/// How often training hides a word's own form, and its tree.
const HIDE_FORM: f32 = 0.4;
const HIDE_TREE: f32 = 0.3;
/// A form is learnt so often with the same tag and cell, and so many words are learnt in all.
const MAX_REPEATS: usize = 30;
const MAX_EXAMPLES: usize = 40_000;

/// Gives a tagged word its features.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct FeatureClassifier {
    inventory: Inventory,
    /// Sorted.
    #[serde(with = "rows")]
    cues: Vec<u64>,
    /// Where each cue's weights end. It has one for each value that it was seen with.
    #[serde(with = "rows")]
    ends: Vec<u32>,
    #[serde(with = "rows")]
    values: Vec<u32>,
    #[serde(with = "rows")]
    weights: Vec<f32>,
    /// What each word's own cues add up to.
    #[serde(skip)]
    own_scores: Memo<Vec<f32>>,
}

/// A word to learn from.
struct Example<'a> {
    paradigm: &'a Paradigm,
    cell: Vec<u32>,
    /// The groups of [`Cues`], in order.
    cues: [Vec<(u64, f32)>; 3],
}

impl FeatureClassifier {
    pub fn train(resources: &Resources, gold: &[Context]) -> Self {
        let mut repeats: BTreeMap<(&str, &str, &str), usize> = BTreeMap::new();
        let mut words = Vec::new();
        for context in gold {
            for (at, form) in context.forms.iter().enumerate() {
                let cell = context.sentence.cell(Column::Features, at).unwrap_or_default();
                let count = repeats.entry((context.sentence.tag(at), form, cell)).or_default();
                *count += 1;
                if *count <= MAX_REPEATS {
                    words.push((context, at, cell));
                }
            }
        }
        let inventory = Inventory::new(&BTreeSet::from_iter(repeats.into_keys()));
        let example = |(context, at, cell): (&Context, usize, &str)| {
            let paradigm =
                inventory.tags.get(context.sentence.tag(at)).filter(|it| !it.is_bare())?;
            let mut cues = context.cues(resources, at);
            cues.tree.extend(context.agreement(at, &context.sentence.features));
            let cell = paradigm.read(&inventory.values, cell);
            Some(Example { paradigm, cell, cues: [cues.shape, cues.lexical, cues.tree] })
        };
        let step = words.len().div_ceil(MAX_EXAMPLES).max(1);
        let examples: Vec<_> = words.into_par_iter().step_by(step).filter_map(example).collect();
        let mut model = Self::with_weights_for(&examples);
        model.fit(&examples, inventory.values.len());
        Self { inventory, ..model }
    }

    fn with_weights_for(examples: &[Example]) -> Self {
        let mut seen: Vec<(u64, &[u32])> = Vec::new();
        for Example { cell, cues, .. } in examples {
            seen.extend(cues.iter().flatten().map(|&(cue, _)| (cue, &cell[..])));
        }
        seen.par_sort_unstable_by_key(|it| it.0);
        let mut model = Self::default();
        for group in seen.chunk_by(|a, b| a.0 == b.0) {
            let mut values: Vec<u32> = group.iter().flat_map(|it| it.1).copied().collect();
            values.sort_unstable();
            values.dedup();
            model.cues.push(group[0].0);
            model.values.extend(values);
            model.ends.push(model.values.len() as u32);
        }
        model.weights = vec![0.0; model.values.len()];
        model
    }

    /// Maximises the likelihood of the cells, by AdaGrad.
    fn fit(&mut self, examples: &[Example], values: usize) {
        let mut squares = vec![DAMPING; self.weights.len()];
        let rows = |example: &Example| {
            example.cues.each_ref().map(|cues| self.rows(cues).collect::<Vec<_>>())
        };
        let mut order: Vec<_> = examples.iter().map(|example| (example, rows(example))).collect();
        for pass in 0..(READINGS / examples.len().max(1)).clamp(MIN_PASSES, MAX_PASSES) {
            let mut random = random(1, &[pass]);
            order.shuffle(&mut random);
            for (Example { paradigm, cell, .. }, groups) in &order {
                let shown = [0.0, HIDE_FORM, HIDE_TREE].map(|hide| random.random::<f32>() >= hide);
                let rows = groups.iter().zip(shown).filter(|it| it.1).flat_map(|it| it.0);
                let mut scores = vec![0.0; values];
                self.add_scores(rows.clone().cloned(), &mut scores);
                let distribution = paradigm.distribution(&scores);
                let mut errors = vec![0.0; values];
                cell.iter().for_each(|&value| errors[value as usize] = 1.0);
                distribution.subtract_from(&mut errors);
                if errors.iter().all(|error| error.abs() < NEGLIGIBLE) {
                    continue;
                }
                for (row, strength) in rows {
                    for at in row.clone() {
                        let slope = errors[self.values[at] as usize];
                        squares[at] += slope * slope;
                        self.weights[at] += RATE * strength * slope / squares[at].sqrt();
                    }
                }
            }
        }
    }

    /// Where the weights of each known cue lie, and its strength.
    fn rows(&self, cues: &[(u64, f32)]) -> impl Iterator<Item = (Range<usize>, f32)> {
        cues.iter().filter_map(|&(cue, strength)| {
            let at = position_of_hash(&self.cues, cue, |&cue| cue)?;
            let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
            Some((start as usize..self.ends[at] as usize, strength))
        })
    }

    fn add_scores(&self, rows: impl Iterator<Item = (Range<usize>, f32)>, scores: &mut [f32]) {
        for (row, strength) in rows {
            for (&value, weight) in self.values[row.clone()].iter().zip(&self.weights[row]) {
                scores[value as usize] += strength * weight;
            }
        }
    }

    /// Whether the trees had any feature.
    pub fn is_taught(&self) -> bool {
        !self.inventory.values.is_empty()
    }

    /// The features of each word: first by itself, and then in agreement with those first guesses.
    pub fn guess(&self, resources: &Resources, context: &Context) -> Vec<Cell> {
        let mut scored: Vec<Option<(&Paradigm, Vec<f32>)>> = Vec::new();
        for at in 0..context.forms.len() {
            let paradigm = self.inventory.tags.get(context.sentence.tag(at));
            let paradigm = paradigm.filter(|it| !it.is_bare());
            scored.push(paradigm.map(|paradigm| (paradigm, self.scores(resources, context, at))));
        }
        let first: Vec<String> = scored.iter().map(|word| self.best(word).value).collect();
        for (at, word) in scored.iter_mut().enumerate() {
            if let Some((_, scores)) = word {
                self.add_scores(self.rows(&context.agreement(at, &first)), scores);
            }
        }
        scored.iter().map(|word| self.best(word)).collect()
    }

    /// The score of each value for one word, before agreement.
    fn scores(&self, resources: &Resources, context: &Context, at: usize) -> Vec<f32> {
        let add = |mut scores: Vec<f32>, cues: Cues| {
            for group in [&cues.shape, &cues.lexical, &cues.tree] {
                self.add_scores(self.rows(group), &mut scores);
            }
            scores
        };
        let zeros = || vec![0.0; self.inventory.values.len()];
        // A gloss changes what the word's own cues count for.
        if !context.sentence.glosses.is_empty() {
            return add(zeros(), context.cues(resources, at));
        }
        let own = || add(zeros(), context.of_word(resources, at));
        let surroundings = context.with_surroundings(resources, at, Cues::default());
        add(self.own_scores.get(context.word_key(at), own), surroundings)
    }

    fn best(&self, word: &Option<(&Paradigm, Vec<f32>)>) -> Cell {
        let Some((paradigm, scores)) = word else { return Cell::blank() };
        let (values, probability) = paradigm.distribution(scores).best();
        Cell::guessed(self.inventory.write(&values), probability)
    }

    /// Checks a classifier that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        let is_sound = self.inventory.is_sound()
            && self.ends.len() == self.cues.len()
            && self.ends.is_sorted()
            && self.ends.last().map_or(0, |&end| end as usize) == self.values.len()
            && self.values.len() == self.weights.len()
            && self.values.iter().all(|&value| (value as usize) < self.inventory.values.len());
        is_sound.then_some(()).ok_or("the weights of the features do not fit together".into())
    }
}
