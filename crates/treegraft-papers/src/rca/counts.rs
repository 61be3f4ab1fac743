//! Exact counts of the shortlisted treelets and of the rules among them, and the grammar that
//! they give (Jiang et al. 2011, sections 3.1 and 4.1).

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hash::Hash;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::grammar::{Example, Rule, Symbol};
use super::treelets::Label;
use super::uniform::{self, Mass, Uniform};
use super::{Candidates, Grammar, TreeletMasses};
use treegraft_kernels::tensor::{Dtype, Row};
use treegraft_syntax::Span;

/// The counts of the pairs added so far. They do not depend on the rule threshold or on λ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RuleCounts {
    nonterminals: usize,
    floor: Mass,
    #[serde(with = "treegraft_kernels::tensor::rows")]
    shortlist: Vec<Label>,
    pairs: usize,
    tallies: Tallies,
    #[serde(with = "treegraft_kernels::tensor::entries")]
    names: BTreeMap<Label, String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Tallies {
    /// Shortlisted treelets, and all target tags.
    #[serde(with = "treegraft_kernels::tensor::map")]
    labels: FxHashMap<Label, Tally>,
    /// By parent, left child and right child.
    #[serde(with = "treegraft_kernels::tensor::map")]
    rules: FxHashMap<[Label; 3], Tally>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Tally {
    mass: Mass,
    first: Example,
}

impl Row for Tally {
    const DTYPE: Dtype = Dtype::U64;
    const WIDTH: usize = 4;

    fn write(&self, bytes: &mut [u8]) {
        let Example { pair, span } = self.first;
        [self.mass, pair as u64, span.start as u64, span.end as u64].write(bytes);
    }

    fn read(bytes: &[u8]) -> Option<Self> {
        let (mass, first) = bytes.split_at(Mass::BYTES);
        let [pair, start, end] = Row::read(first)?;
        Some(Self { mass: Row::read(mass)?, first: Example { pair, span: Span { start, end } } })
    }
}

impl RuleCounts {
    /// Prepares to count the pairs that `masses` has seen, for so many nonterminals.
    pub fn new(masses: &TreeletMasses, nonterminals: usize) -> Self {
        let mut shortlist: Vec<Label> = masses.shortlist(nonterminals).collect();
        shortlist.sort_unstable();
        let (tallies, names) = Default::default();
        Self { nonterminals, floor: masses.floor(), shortlist, pairs: 0, tallies, names }
    }

    /// Adds the next pairs. Where one batch ends and the next begins has no effect.
    pub fn add(&mut self, batch: &[Candidates]) {
        let shortlist: FxHashSet<Label> = self.shortlist.iter().copied().collect();
        let found = (batch.par_iter().enumerate().with_min_len(64))
            .fold(Tallies::default, |mut tallies, (index, candidates)| {
                tallies.count(self.pairs + index, candidates, &shortlist);
                tallies
            })
            .reduce_with(|mut tallies, others| {
                tallies.merge(others);
                tallies
            })
            .unwrap_or_default();
        for (&label, Tally { first, .. }) in &found.labels {
            let text = || batch[first.pair - self.pairs].text(first.span).unwrap_or_default();
            self.names.entry(label).or_insert_with(text);
        }
        self.tallies.merge(found);
        self.pairs += batch.len();
    }

    /// The heaviest treelets, and the rules among them and the tags whose count is above the
    /// threshold. Probabilities are estimated before rules are dropped, as in the paper. Scaled up
    /// to sum to 1 again, they would flatter the nonterminals that keep the fewest rules.
    pub fn grammar(&self, rule_threshold: f64) -> Grammar {
        let mut labels: Vec<_> = self.tallies.labels.iter().collect();
        labels.sort_unstable_by_key(|&(label, tally)| (Reverse(tally.mass), label));
        let (tags, mut treelets): (Vec<_>, Vec<_>) =
            labels.into_iter().partition(|(_, tally)| tally.first.span.width() == 1);
        treelets.retain(|(_, tally)| tally.mass > self.floor);
        treelets.truncate(self.nonterminals);

        let symbols: Vec<Symbol> = (treelets.iter().chain(&tags))
            .map(|&(&label, tally)| Symbol {
                label,
                name: self.names[&label].clone(),
                count: uniform::count(tally.mass),
                example: tally.first,
            })
            .collect();
        let rules = self.rules(&symbols, rule_threshold);
        Grammar { nonterminals: treelets.len(), symbols, rules }
    }

    fn rules(&self, symbols: &[Symbol], threshold: f64) -> Vec<Rule> {
        let numbers: FxHashMap<Label, usize> = symbols.iter().map(|s| s.label).zip(0..).collect();
        let number = |label| numbers.get(label).copied();
        let mut kept: Vec<([usize; 3], Tally)> = (self.tallies.rules.iter())
            .filter(|(_, tally)| uniform::count(tally.mass) > threshold)
            .filter_map(|([a, b, c], &tally)| Some(([number(a)?, number(b)?, number(c)?], tally)))
            .collect();
        kept.sort_unstable_by_key(|&(rule, tally)| (rule[0], Reverse(tally.mass), rule));

        let rule = |([parent, left, right], tally): ([usize; 3], Tally)| {
            let count = uniform::count(tally.mass);
            // Rounding may leave a rule a hair above its parent.
            let probability = (count / symbols[parent].count).min(1.0);
            Rule { parent, left, right, count, probability, example: tally.first }
        };
        kept.into_iter().map(rule).collect()
    }
}

impl Tallies {
    fn count(&mut self, pair: usize, candidates: &Candidates, shortlist: &FxHashSet<Label>) {
        let length = candidates.length();
        let (mut labels, uniform) = (candidates.labels(), Uniform::new(length));
        let words = (0..length).map(Span::word);
        // Narrow spans come first, so a span's children have been sifted before it.
        for span in words.chain(Span::phrases(length)) {
            labels[span].take_if(|label| span.width() > 1 && !shortlist.contains(label));
            let Some(parent) = labels[span] else { continue };
            let first = Example { pair, span };
            add(&mut self.labels, parent, Tally { mass: uniform.span(span.width()), first });
            for (left, right) in span.splits() {
                if let (Some(left_label), Some(right_label)) = (labels[left], labels[right]) {
                    let mass = uniform.production(left.width(), right.width());
                    add(&mut self.rules, [parent, left_label, right_label], Tally { mass, first });
                }
            }
        }
    }

    fn merge(&mut self, others: Self) {
        others.labels.into_iter().for_each(|(label, tally)| add(&mut self.labels, label, tally));
        others.rules.into_iter().for_each(|(rule, tally)| add(&mut self.rules, rule, tally));
    }
}

fn add<K: Eq + Hash>(tallies: &mut FxHashMap<K, Tally>, key: K, more: Tally) {
    let tally = tallies.entry(key).or_insert(Tally { mass: 0, first: more.first });
    tally.mass += more.mass;
    tally.first = tally.first.min(more.first);
}
