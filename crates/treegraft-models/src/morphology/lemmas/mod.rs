//! The lemmatiser. A form of the gold trees keeps its lemma. For any other, rules, the corpus and
//! the lexicon offer candidates, and a ranker chooses (Müller et al. 2015).

mod candidates;
mod edit;
mod known;
mod ranker;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use self::candidates::Question;
pub(super) use self::edit::Edit;
use self::known::{Known, Reading};
use self::ranker::{Evidence, Example, Ranker};
use super::hash::{self, cue};
use super::{Cell, Resources};
use treegraft_syntax::escape::composed;
use treegraft_syntax::{Column, Sentence, is_word};

/// The ranker learns from at most so many forms, evenly spaced.
const MAX_EXAMPLES: usize = 5_000;
/// A longer token is no word, and is its own lemma.
const MAX_BYTES: usize = 120;
/// The cache is emptied when it has so many forms.
const MAX_CACHED: usize = 200_000;

/// Gives a tagged word its lemma.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Lemmatizer {
    /// Sorted by form.
    readings: Vec<Reading>,
    ranker: Ranker,
    /// Chooses between small letters and the word's own capitals.
    capitals: Ranker,
    #[serde(skip)]
    known: OnceLock<Known>,
    /// The ranker's choice for each form and tag.
    #[serde(skip)]
    cache: Arc<RwLock<FxHashMap<u64, Cell>>>,
}

impl Lemmatizer {
    pub fn train(resources: &Resources, gold: &[&Sentence]) -> Self {
        let mut counts: BTreeMap<_, u32> = BTreeMap::new();
        let mut capitalised = BTreeMap::new();
        for &sentence in gold {
            for (at, word) in sentence.words.iter().enumerate().filter(|it| it.1.len() <= MAX_BYTES)
            {
                let lemma = sentence.cell(Column::Lemma, at);
                let Some(lemma) = lemma.filter(|it| it.len() <= MAX_BYTES) else { continue };
                let (form, tag) = (word.to_lowercase(), sentence.tag(at));
                if form != *word {
                    capitalised.insert((word, tag, lemma), (sentence, at));
                }
                *counts.entry((form, tag, lemma)).or_default() += 1;
            }
        }
        let reading = |((form, tag, lemma), count): ((String, &str, &str), u32)| Reading {
            form,
            tag: tag.into(),
            lemma: lemma.into(),
            count,
        };
        let mut model =
            Self { readings: counts.into_iter().map(reading).collect(), ..Self::default() };

        let known = model.known(resources);
        let example = |Reading { form, tag, lemma, .. }: &Reading| {
            let lemma = lemma.to_lowercase();
            let (lemmas, candidates) =
                question(resources, known, form, tag, Some(&lemma)).candidates();
            Some(Example { candidates, right: lemmas.binary_search(&lemma).ok()? })
        };
        let is_regular = |it: &&Reading| {
            is_word(&it.form)
                && Edit::between(&it.form, &it.lemma.to_lowercase()).stem.chars().count() >= 2
        };
        let regular: Vec<_> = model.readings.iter().filter(is_regular).collect();
        let step = regular.len().div_ceil(MAX_EXAMPLES).max(1);
        let examples: Vec<_> = regular.into_par_iter().step_by(step).filter_map(example).collect();
        model.ranker = Ranker::train(&examples);

        let example = |((_, _, lemma), (sentence, at)): ((_, _, &str), _)| Example {
            candidates: capitals(resources, sentence, at).into(),
            right: usize::from(lemma.to_lowercase() != lemma),
        };
        model.capitals = Ranker::train(&Vec::from_iter(capitalised.into_iter().map(example)));
        model
    }

    /// The lemma of one word, which is `form` in lower case.
    pub fn guess(&self, resources: &Resources, sentence: &Sentence, at: usize, form: &str) -> Cell {
        let (word, tag) = (&sentence.words[at], sentence.tag(at));
        let rest = &self.readings[self.readings.partition_point(|it| it.form.as_str() < form)..];
        let readings = &rest[..rest.iter().take_while(|it| it.form == form).count()];
        if let Some(cell) = recall(readings, word, tag) {
            return cell;
        }
        if !form.contains(char::is_alphabetic) || form.len() > MAX_BYTES || form.trim() != form {
            return Cell { value: word.clone(), confidence: 1.0 };
        }
        let Cell { value: lemma, confidence } = self.rank(resources, form, tag);
        if let Some(known) = self.known(resources).lemmas.get(&lemma)
            && (tag != "PROPN" || known.spelling != lemma || form == word)
        {
            return Cell { value: known.spelling.clone(), confidence };
        }
        if form == word {
            return Cell { value: lemma, confidence };
        }
        let (choice, sure) = self.capitals.best(&capitals(resources, sentence, at));
        let value = if choice == 1 { with_capitals_of(word, &lemma) } else { lemma };
        Cell { value, confidence: confidence * sure }
    }

    fn rank(&self, resources: &Resources, form: &str, tag: &str) -> Cell {
        let key = cue(0, [hash::text(form), hash::text(tag)]);
        if let Some(cell) = self.cache.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return cell.clone();
        }
        let (lemmas, evidence) =
            question(resources, self.known(resources), form, tag, None).candidates();
        let (best, confidence) = self.ranker.best(&evidence);
        let cell = Cell { value: composed(&lemmas[best]).into_owned(), confidence };
        let mut cache = self.cache.write().unwrap_or_else(PoisonError::into_inner);
        if cache.len() >= MAX_CACHED {
            cache.clear();
        }
        cache.insert(key, cell.clone());
        cell
    }

    fn known(&self, Resources { words, lexicon }: &Resources) -> &Known {
        self.known.get_or_init(|| Known::new(&self.readings, lexicon, words))
    }

    /// Checks a lemmatiser that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        let is_sound = |it: &Reading| {
            it.form.len().max(it.lemma.len()) <= 3 * MAX_BYTES
                && !it.lemma.contains(['\t', '\n', '\r'])
        };
        self.readings.iter().all(is_sound).then_some(()).ok_or("a lemma is damaged".into())
    }
}

fn question<'a>(
    Resources { words, lexicon }: &'a Resources,
    known: &'a Known,
    form: &'a str,
    tag: &'a str,
    answer: Option<&'a str>,
) -> Question<'a> {
    Question { form, tag, answer, known, words, lexicon }
}

/// The lemma that the trees gave this form most often, above all with this tag.
fn recall(readings: &[Reading], word: &str, tag: &str) -> Option<Cell> {
    let weight = |it: &Reading| {
        let is_capital = |text: &str| text.starts_with(char::is_uppercase);
        let fits = it.tag == tag && (is_capital(word) || !is_capital(&it.lemma));
        it.count as f32 * if fits { 1.0 } else { OTHER_TAG }
    };
    let votes =
        |lemma: &str| readings.iter().filter(|it| it.lemma == lemma).map(weight).sum::<f32>();
    let best = readings.iter().max_by(|a, b| votes(&a.lemma).total_cmp(&votes(&b.lemma)))?;
    let total: f32 = readings.iter().map(weight).sum();
    Some(Cell { value: best.lemma.clone(), confidence: votes(&best.lemma) / (total + UNSEEN) })
}

/// What a reading with another tag counts for, and what a lemma that the form has not had yet does.
const OTHER_TAG: f32 = 0.1;
const UNSEEN: f32 = 0.05;

/// What speaks for a lemma in small letters, and for one with the word's capitals.
fn capitals(resources: &Resources, sentence: &Sentence, at: usize) -> [Evidence; 2] {
    let (word, tag) = (&sentence.words[at], sentence.tag(at));
    let usage = resources.words.usage(&word.to_lowercase());
    let is_inside = at > 0 && is_word(&sentence.words[at - 1]);
    let habit =
        (usage.capital as f32 - usage.small as f32) / (usage.capital + usage.small + 1) as f32;
    let mut kept = Evidence::new();
    kept.weigh(cue(0, []), 1.0, KEPT);
    kept.weigh(cue(1, [hash::text(tag)]), 1.0, if tag == "PROPN" { KEPT_NAME } else { 0.0 });
    kept.weigh(cue(2, []), f32::from(is_inside), KEPT_INSIDE);
    kept.weigh(cue(3, []), habit, KEPT_HABIT);
    kept.weigh(cue(4, []), f32::from(word.chars().skip(1).any(char::is_uppercase)), 1.0);
    [Evidence::new(), kept]
}
const KEPT: f32 = -2.0;
const KEPT_NAME: f32 = 3.0;
const KEPT_INSIDE: f32 = 2.5;
const KEPT_HABIT: f32 = 2.0;

/// The lemma with the capitals that the word has in their stem, or else with one at its start.
fn with_capitals_of(word: &str, lemma: &str) -> String {
    let is_same = |(ours, theirs): &(char, char)| ours.to_lowercase().eq([*theirs]);
    let shared = word.chars().zip(lemma.chars()).take_while(is_same).count();
    if shared == 0 {
        let first = hash::start(lemma, 1);
        return first.to_uppercase() + &lemma[first.len()..];
    }
    word.chars().take(shared).chain(lemma.chars().skip(shared)).collect()
}
