//! What a corpus says of each word form, before anyone has annotated it.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::hash::{self, cue, end, start};
use treegraft_kernels::learn::commonest;
use treegraft_kernels::tensor::{map, rows};
use treegraft_syntax::{Column, Head, Pair, is_word};

/// The commonest forms are kept.
const MAX_FORMS: usize = 200_000;
/// The longest affix, in characters.
pub const MAX_AFFIX: usize = 7;
/// The shortest stem that shows an affix.
const MIN_STEM: usize = 3;
/// How many traits a form keeps, and the share of its tokens that must have one.
const TRAITS: usize = 8;
const TRAIT_SHARE: f32 = 0.3;
/// A source word without a lemma is known by so many letters.
const SOURCE_STEM: usize = 4;

/// The word forms of a corpus, in lower case.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct WordList {
    /// Sorted. The other lists are in step with it.
    forms: Vec<String>,
    #[serde(with = "rows")]
    counts: Vec<u32>,
    /// After another word, how often it is written small and how often with a capital.
    #[serde(with = "rows")]
    cases: Vec<[u32; 2]>,
    /// The source lemma that it is most often linked to; 0 for none.
    #[serde(with = "rows")]
    translations: Vec<u32>,
    /// What its links and neighbours usually show, such as a plural or `in`; padded with 0.
    #[serde(with = "rows")]
    traits: Vec<[u32; TRAITS]>,
    /// For each affix, how many forms have it, and how many of those are a form without it too.
    #[serde(with = "map")]
    affixes: FxHashMap<u64, [u32; 2]>,
    #[serde(skip)]
    index: OnceLock<FxHashMap<u64, u32>>,
}

/// What is known of one form. The default is that of a form which the corpus lacks.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage<'a> {
    pub count: u32,
    pub small: u32,
    pub capital: u32,
    pub translation: u32,
    pub traits: &'a [u32],
}

/// The end of a word that an affix is at.
#[derive(Clone, Copy)]
pub(super) enum Edge {
    Start,
    End,
}

#[derive(Default)]
struct Tally {
    count: u32,
    cases: [u32; 2],
    translations: Vec<u32>,
    traits: Vec<u32>,
}

impl WordList {
    /// Counts the targets. Text without a translation is a pair that has only a target.
    pub fn count(pairs: &[Pair]) -> Self {
        let mut tallies: FxHashMap<String, Tally> = FxHashMap::default();
        pairs.iter().for_each(|pair| tally(pair, &mut tallies));
        let mut tallies = Vec::from_iter(tallies);
        tallies.par_sort_unstable_by(|a, b| (b.1.count, &a.0).cmp(&(a.1.count, &b.0)));
        tallies.truncate(MAX_FORMS);
        tallies.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));

        let mut list = Self::default();
        for (form, Tally { count, cases, translations, traits }) in tallies {
            let usual = commonest(traits, TRAITS)
                .into_iter()
                .take_while(|it| it.1 as f32 >= TRAIT_SHARE * count as f32);
            let mut traits = [0; TRAITS];
            traits.iter_mut().zip(usual).for_each(|(slot, (name, _))| *slot = name);
            list.forms.push(form);
            list.counts.push(count);
            list.cases.push(cases);
            list.translations.push(commonest(translations, 1).first().map_or(0, |it| it.0));
            list.traits.push(traits);
        }
        list.affixes = list.count_affixes();
        list
    }

    fn count_affixes(&self) -> FxHashMap<u64, [u32; 2]> {
        let mut affixes: FxHashMap<u64, [u32; 2]> = FxHashMap::default();
        for form in &self.forms {
            for length in 1..=form.chars().count().saturating_sub(MIN_STEM).min(MAX_AFFIX) {
                let (prefix, suffix) = (start(form, length), end(form, length));
                for (edge, affix, stem) in [
                    (Edge::Start, prefix, &form[prefix.len()..]),
                    (Edge::End, suffix, &form[..form.len() - suffix.len()]),
                ] {
                    let [having, bare] = affixes.entry(affix_key(edge, affix)).or_default();
                    *having += 1;
                    *bare += u32::from(self.position(stem).is_some());
                }
            }
        }
        affixes.retain(|_, [_, bare]| *bare >= 2);
        affixes
    }

    fn position(&self, form: &str) -> Option<usize> {
        let index = || self.forms.iter().map(|form| hash::text(form)).zip(0..).collect();
        self.index.get_or_init(index).get(&hash::text(form)).map(|&at| at as usize)
    }

    /// What is known of a form in lower case.
    pub(super) fn usage(&self, form: &str) -> Usage<'_> {
        let Some(at) = self.position(form) else { return Usage::default() };
        let ([small, capital], traits) = (self.cases[at], &self.traits[at]);
        Usage {
            count: self.counts[at],
            small,
            capital,
            translation: self.translations[at],
            traits: &traits[..traits.iter().take_while(|&&name| name != 0).count()],
        }
    }

    /// How many forms are another form and this affix, and their share of all that have it.
    pub(super) fn affix(&self, edge: Edge, affix: &str) -> (u32, f32) {
        let [having, bare] = self.affixes.get(&affix_key(edge, affix)).copied().unwrap_or_default();
        (bare, bare as f32 / (having as f32 + 3.0))
    }

    /// The forms that start with `stem`.
    pub(super) fn starting_with(&self, stem: &str) -> &[String] {
        let rest = &self.forms[self.forms.partition_point(|form| form.as_str() < stem)..];
        &rest[..rest.partition_point(|form| form.starts_with(stem))]
    }

    /// Checks a list that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        let lengths =
            [self.counts.len(), self.cases.len(), self.translations.len(), self.traits.len()];
        if lengths != [self.forms.len(); 4] {
            return Err("the columns of the word list differ in length".into());
        }
        Ok(())
    }
}

fn affix_key(edge: Edge, affix: &str) -> u64 {
    cue(edge as u64, [hash::text(affix)])
}

fn tally(pair: &Pair, tallies: &mut FxHashMap<String, Tally>) {
    let words = &pair.target.words;
    let forms: Vec<String> = words.iter().map(|word| word.to_lowercase()).collect();
    for (at, form) in forms.iter().enumerate().filter(|(_, form)| is_word(form)) {
        let tally = tallies.entry(form.clone()).or_default();
        tally.count += 1;
        if at > 0 && is_word(&words[at - 1]) {
            tally.cases[usize::from(*form != words[at])] += 1;
        }
        let mut traits = Vec::new();
        for (template, neighbour) in [(0, at.wrapping_sub(1)), (1, at + 1)] {
            let neighbour = forms.get(neighbour).filter(|form| is_word(form));
            traits.extend(neighbour.map(|form| name(template, form)));
        }
        for link in pair.links.iter().filter(|link| link.target == at) {
            let lemma = pair.source.cell(Column::Lemma, link.source);
            let word = &pair.source.words[link.source];
            tally.translations.push(name(2, lemma.unwrap_or(start(word, SOURCE_STEM))));
            source_traits(pair, link.source, &mut traits);
        }
        traits.sort_unstable();
        traits.dedup();
        tally.traits.extend(traits);
    }
}

/// What a source word shows of its translation's features. A source without features still has
/// its endings and its function words.
fn source_traits(Pair { source, arcs, .. }: &Pair, word: usize, traits: &mut Vec<u32>) {
    let (form, tag) = (&source.words[word], source.tag(word));
    match source.cell(Column::Features, word) {
        Some(features) => traits.extend(features.split('|').map(|feature| name(3, feature))),
        None => traits.push(name(4, &format!("{tag} {}", end(form, 1)))),
    }
    let Some(arcs) = arcs else { return };
    traits.push(name(5, &arcs.relations[word]));
    for dependent in (0..source.len()).filter(|&it| arcs.heads[it] == Head::Word(word)) {
        if matches!(source.tag(dependent), "ADP" | "AUX" | "DET" | "PART" | "PRON" | "SCONJ") {
            traits.push(name(6, &source.words[dependent]));
        }
    }
}

/// Never 0.
fn name(template: u64, text: &str) -> u32 {
    (cue(template, [hash::text(&text.to_lowercase())]) >> 32) as u32 | 1
}
