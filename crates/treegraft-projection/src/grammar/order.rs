//! On which side of its head each kind of dependent stands in the target.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use treegraft_syntax::hints::{Hints, Place};
use treegraft_syntax::relations::main;

use super::{Anchored, FunctionWord, Sense};
use treegraft_kernels::activation::{exp, ln};
use treegraft_syntax::SourceArcs;

/// UD hangs these from their first member in every language.
const HEAD_FIRST: [&str; 6] = ["appos", "conj", "fixed", "flat", "goeswith", "list"];
/// Links of function words are loose, so their order comes from the function words themselves.
const FUNCTIONAL: [&str; 6] = ["aux", "case", "cc", "cop", "det", "mark"];
/// The least share of function words on either side: each word knows its own side better.
const MIN_FUNCTIONAL: f32 = 0.15;
/// The share of the dependents that are where a hint says.
const HINTED: f32 = 0.98;
/// How many arcs the broader estimate counts for, beside the narrower one's own.
const SMOOTHING: f32 = 10.0;
/// Wrong links and free translations blur the order, so its odds are raised to this power.
const SHARPENING: f32 = 2.5;
/// A language marks its nouns if it has this many marked ones for each bare one.
const MARKING: f32 = 2.0;

/// The target's word order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Order {
    /// By relation. Only a hint gives one with a subtype.
    relations: BTreeMap<String, Placement>,
    /// Of the nouns that modify nouns, how many have a function word between the two, and how many not.
    marked: [f32; 2],
}

/// Where the dependents of one relation stand. Each pair of numbers is for before and after.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Placement {
    counts: [f32; 2],
    /// The sum of the logarithms of the distances.
    distances: [f32; 2],
    /// The counts by the source word's tag, and then by its own side.
    contexts: BTreeMap<String, [[f32; 2]; 2]>,
    hint: Option<Place>,
}

impl Order {
    /// Counts the arcs between content words: those for which `is_function` does not hold.
    pub(super) fn count(
        pairs: &[Anchored],
        is_function: impl Fn(&str) -> bool,
        hints: &Hints,
    ) -> Self {
        let mut order = Self::default();
        for pair in pairs {
            order.count_pair(pair, &is_function);
        }
        for (relation, &place) in &hints.order {
            order.placement(relation).hint = Some(place);
        }
        order
    }

    /// Adds the sides of the function words.
    pub(super) fn count_words<'a>(&mut self, words: impl Iterator<Item = &'a FunctionWord>) {
        for word in words {
            let Some(Sense { role, before }) = word.senses.first() else { continue };
            if let Some(relation) =
                role.relation.as_deref().filter(|name| FUNCTIONAL.contains(name))
            {
                let counts = &mut self.placement(relation).counts;
                counts[usize::from(*before < 0.5)] += word.count as f32;
            }
        }
    }

    /// How far phrases stand before their heads, from 0 to 1.
    pub(super) fn head_finality(&self) -> f32 {
        let share = |relation| match self.relations.get(relation) {
            Some(Placement { hint: Some(place), .. }) => f32::from(*place == Place::Before),
            Some(Placement { counts: [before, after], .. }) => {
                (before + 1.0) / (before + after + 2.0)
            }
            None => 0.5,
        };
        ["nmod", "obj", "obl"].map(share).iter().sum::<f32>() / 3.0
    }

    fn placement(&mut self, relation: &str) -> &mut Placement {
        self.relations.entry(relation.into()).or_default()
    }

    fn count_pair(&mut self, anchored: &Anchored, is_function: impl Fn(&str) -> bool) {
        let Anchored { pair, tree, .. } = anchored;
        let mut translations = anchored.translations(|word| !is_function(&pair.target.words[word]));
        for word in 0..pair.target.len() {
            if let Some(source) = anchored.pronoun(word) {
                translations[source] = Some(word);
            }
        }
        for (word, translation) in translations.iter().enumerate() {
            let relation = main(tree.relation(word));
            if let (Some(head), Some(below)) = (tree.head(word), *translation)
                && let Some(above) = translations[head].filter(|&above| above != below)
                && !FUNCTIONAL.contains(&relation)
            {
                let side = usize::from(below > above);
                if tree.relation(word) == "nmod" && below.abs_diff(above) <= 3 {
                    let between = &pair.target.words[below.min(above) + 1..below.max(above)];
                    self.marked[usize::from(!between.iter().any(|form| is_function(form)))] += 1.0;
                }
                let placement = self.placement(relation);
                placement.counts[side] += 1.0;
                placement.distances[side] += ln(below.abs_diff(above) as f32);
                let context = placement.contexts.entry(tree.tag(word).into()).or_default();
                context[usize::from(word > head)][side] += 1.0;
            }
        }
    }

    /// Whether a noun that modifies a noun usually takes an adposition.
    pub fn marks_nouns(&self) -> bool {
        self.marked[0] > MARKING * self.marked[1]
    }

    /// Each relation, with how many of its dependents were seen before and after their heads.
    pub fn relations(&self) -> impl Iterator<Item = (&str, [f32; 2])> {
        self.relations.iter().map(|(relation, placement)| (relation.as_str(), placement.counts))
    }

    /// The side that a hint gave a relation.
    pub fn hint(&self, relation: &str) -> Option<Place> {
        self.relations.get(relation)?.hint
    }

    /// The probability that the target puts a source `word` before its `head`.
    pub(super) fn before(&self, tree: &SourceArcs, word: usize, head: usize) -> f32 {
        let relation = main(tree.relation(word));
        let as_in_source = f32::from(word < head);
        if HEAD_FIRST.contains(&relation) {
            return 0.0;
        }
        let Some(placement) = self.relations.get(relation) else { return as_in_source };
        let smoothed = |[before, after]: [f32; 2], broader: f32| {
            (before + SMOOTHING * broader) / (before + after + SMOOTHING)
        };
        let overall = smoothed(placement.counts, as_in_source);
        let share = match self.hint(tree.relation(word)).or(placement.hint) {
            Some(Place::Before) => HINTED,
            Some(Place::After) => 1.0 - HINTED,
            None if FUNCTIONAL.contains(&relation) => overall,
            None => sharpened(match placement.contexts.get(tree.tag(word)) {
                Some(counts) => smoothed(counts[usize::from(word > head)], overall),
                None => overall,
            }),
        };
        match FUNCTIONAL.contains(&relation) {
            true => share.clamp(MIN_FUNCTIONAL, 1.0 - MIN_FUNCTIONAL),
            false => share,
        }
    }

    /// A measure of how far from its head a dependent usually stands on one side.
    pub(super) fn remoteness(&self, relation: &str, place: Place) -> f32 {
        let side = usize::from(place == Place::After);
        match main(relation) {
            "aux" | "cop" | "compound" | "fixed" | "flat" => 0.0,
            "mark" => 8.0,
            "case" => 9.5,
            "appos" | "cc" | "conj" | "parataxis" => 9.0,
            "punct" => 10.0,
            relation => self.relations.get(relation).map_or(1.0, |placement| {
                (placement.distances[side] + 1.0) / (placement.counts[side] + 1.0)
            }),
        }
    }
}

fn sharpened(share: f32) -> f32 {
    let share = share.clamp(0.001, 0.999);
    1.0 / (1.0 + exp(SHARPENING * ln((1.0 - share) / share)))
}
