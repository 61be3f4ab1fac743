//! The affixes that the forms of a corpus show, with no annotation.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::edit::{Change, Edge, Edit};
use treegraft_kernels::tensor::map;

/// The longest affix and the shortest stem, in characters.
pub const MAX_AFFIX: usize = 8;
const MIN_STEM: usize = 3;
/// So many of the commonest forms with one translation are compared.
const MAX_SYNONYMS: usize = 24;
/// An alternation that fewer stems show is chance. The commonest ones offer lemmas.
const MIN_STEMS: u32 = 2;
const MAX_RULES: usize = 500;

/// A word form of the corpus.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub text: &'a str,
    pub count: u32,
    /// The usual one; 0 for none.
    pub translation: u32,
}

/// What the corpus shows of one change.
pub struct Alternation {
    /// How many stems show it.
    pub stems: f32,
    /// The share of those in which it leads to the commoner form, smoothed.
    pub commoner: f32,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Affixes {
    /// For each change, how many forms it makes into another with the same translation, and how
    /// many into a commoner one (Eskander et al. 2022).
    #[serde(with = "map")]
    alternations: FxHashMap<u64, [u32; 2]>,
    /// At each edge, what each affix most often alternates with.
    rules: [BTreeMap<String, Vec<String>>; 2],
}

impl Affixes {
    pub fn count(forms: &[Form]) -> Self {
        let mut affixes = Self::default();
        let mut alternations = Vec::from_iter(alternations(forms));
        alternations.retain(|(_, [stems, _])| *stems >= MIN_STEMS);
        alternations.sort_unstable_by_key(|&(change, [stems, _])| (Reverse(stems), change));
        for (rank, ((edge, change), counts)) in alternations.into_iter().enumerate() {
            affixes.alternations.insert(change.name(edge), counts);
            if rank < MAX_RULES {
                let results = affixes.rules[edge as usize].entry(change.from.into()).or_default();
                results.push(change.to.into());
            }
        }
        affixes
    }

    pub fn alternation(&self, edge: Edge, change: Change) -> Alternation {
        let [stems, commoner] =
            self.alternations.get(&change.name(edge)).copied().unwrap_or_default();
        let stems = stems as f32;
        Alternation { stems, commoner: (commoner as f32 + 1.0) / (stems + 2.0) }
    }

    /// What an affix often alternates with.
    pub fn alternatives(&self, edge: Edge, affix: &str) -> &[String] {
        self.rules[edge as usize].get(affix).map_or(&[], Vec::as_slice)
    }
}

/// Each way to take an affix from one edge of a form: the affix and the stem.
pub fn cuts(form: &str, edge: Edge) -> impl Iterator<Item = (&str, &str)> {
    let lengths = 1..=form.chars().count().saturating_sub(MIN_STEM).min(MAX_AFFIX);
    lengths.map(move |length| {
        let affix = edge.of(form, length);
        match edge {
            Edge::Start => (affix, &form[affix.len()..]),
            Edge::End => (affix, &form[..form.len() - affix.len()]),
        }
    })
}

/// Compares the forms that have the same translation, where they differ at one edge.
fn alternations<'a>(forms: &[Form<'a>]) -> FxHashMap<(Edge, Change<'a>), [u32; 2]> {
    let mut forms: Vec<Form> = forms.iter().copied().filter(|form| form.translation != 0).collect();
    forms.par_sort_unstable_by_key(|form| (form.translation, Reverse(form.count), form.text));
    let mut counts: FxHashMap<_, [u32; 2]> = FxHashMap::default();
    for group in forms.chunk_by(|a, b| a.translation == b.translation) {
        let group = &group[..group.len().min(MAX_SYNONYMS)];
        for (at, common) in group.iter().enumerate() {
            for rare in &group[at + 1..] {
                let edit = Edit::between(rare.text, common.text);
                let (edge, change) = match edit.changes() {
                    [changed, (_, other)] | [(_, other), changed] if other.is_none() => changed,
                    _ => continue,
                };
                if edit.stem.chars().count() >= MIN_STEM {
                    let reverse = Change { from: change.to, to: change.from };
                    for (change, is_commoner) in
                        [(change, common.count > rare.count), (reverse, false)]
                    {
                        let [stems, commoner] = counts.entry((edge, change)).or_default();
                        *stems += 1;
                        *commoner += u32::from(is_commoner);
                    }
                }
            }
        }
    }
    counts
}
