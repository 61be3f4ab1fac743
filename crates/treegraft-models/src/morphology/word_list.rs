//! What a corpus says of each word form, before anyone has annotated it.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::affixes::{Affixes, Form};
use super::hash::{self, cue, end, start};
use treegraft_kernels::learn::commonest;
use treegraft_kernels::tensor::rows;
use treegraft_syntax::relations::main;
use treegraft_syntax::{Column, Head, Pair, is_word};

/// The commonest forms are kept.
const MAX_FORMS: usize = 200_000;
/// How many traits a form keeps, and the share of its tokens that must have one.
const TRAITS: usize = 8;
const TRAIT_SHARE: f32 = 0.3;
/// A longer token is no word.
pub const MAX_BYTES: usize = 120;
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
    affixes: Affixes,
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
        let forms = (0..list.forms.len()).map(|at| Form {
            text: &list.forms[at],
            count: list.counts[at],
            translation: list.translations[at],
        });
        list.affixes = Affixes::count(&Vec::from_iter(forms));
        list
    }

    /// At most `limit` forms, evenly spaced.
    pub(super) fn sample(&self, limit: usize) -> impl Iterator<Item = &String> {
        self.forms.iter().step_by(self.forms.len().div_ceil(limit).max(1))
    }

    pub(super) fn affixes(&self) -> &Affixes {
        &self.affixes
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

fn tally(pair: &Pair, tallies: &mut FxHashMap<String, Tally>) {
    let words = &pair.target.words;
    let forms: Vec<String> = words.iter().map(|word| word.to_lowercase()).collect();
    for (at, form) in forms.iter().enumerate().filter(|it| is_word(it.1) && it.1.len() <= MAX_BYTES)
    {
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
            let word = &pair.source.words[link.source].to_lowercase();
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
    traits.push(name(5, main(&arcs.relations[word])));
    for dependent in (0..source.len()).filter(|&it| arcs.heads[it] == Head::Word(word)) {
        if matches!(source.tag(dependent), "ADP" | "AUX" | "DET" | "PART" | "PRON" | "SCONJ") {
            traits.push(name(6, &source.words[dependent].to_lowercase()));
        }
    }
}

/// Never 0.
fn name(template: u64, text: &str) -> u32 {
    (cue(template, [hash::text(text)]) >> 32) as u32 | 1
}
