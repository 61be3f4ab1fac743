//! The lemmatiser. A form of the gold trees keeps its lemma. For any other, rules, the corpus and
//! the lexicon offer candidates, and a ranker chooses (Müller et al. 2015).

mod candidates;
mod capitals;
mod changes;
mod evidence;
pub(super) mod families;
mod known;
mod ranker;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::candidates::Question;
use self::capitals::{KEPT, LOWERED, is_capital};
pub(super) use self::changes::Changes;
pub(super) use self::known::Known;
use self::known::Reading;
use self::ranker::{Example, Ranker};
use super::edit::Edit;
use super::hash::{self, cue};
use super::memo::Memo;
use super::word_list::MAX_BYTES;
use super::{Cell, Resources, Writing};
use crate::fits_in_cell;
use treegraft_syntax::escape::composed;
use treegraft_syntax::{Column, Sentence};

/// The ranker learns from at most so many forms, evenly spaced.
const MAX_EXAMPLES: usize = 5_000;
/// What a reading with another tag counts for, and what a lemma that the form has not had yet does.
const OTHER_TAG: f32 = 0.1;
const UNSEEN: f32 = 0.05;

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
    ranked: Memo<Cell>,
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

        model.ranker = Ranker::train(&model.examples(resources));
        let example = |((_, _, lemma), (sentence, at)): ((_, _, &str), _)| Example {
            candidates: capitals::evidence(&resources.words, sentence, at, None).into(),
            right: if lemma.to_lowercase() == lemma { LOWERED } else { KEPT },
        };
        model.capitals = Ranker::train(&Vec::from_iter(capitalised.into_iter().map(example)));
        model
    }

    /// Each reading as a question, if the others lead to its lemma.
    fn examples(&self, resources: &Resources) -> Vec<Example> {
        let known = self.known(resources);
        let example = |Reading { form, tag, lemma, .. }: &Reading| {
            let lemma = resources.writing.spelling.key(lemma).to_lowercase();
            let edit = Some(Edit::between(form, &lemma)).filter(Edit::is_regular)?;
            let answer = Some((lemma.as_str(), edit));
            let question = Question { answer, ..Question::new(resources, known, form, tag) };
            let lemmas = question.candidates();
            let right = lemmas.binary_search(&lemma).ok()?;
            Some(Example { candidates: question.evidence(&lemmas), right })
        };
        let step = self.readings.len().div_ceil(MAX_EXAMPLES).max(1);
        self.readings.par_iter().step_by(step).filter_map(example).collect()
    }

    /// The lemma of one word, which is `form` in lower case.
    pub fn guess(&self, resources: &Resources, sentence: &Sentence, at: usize, form: &str) -> Cell {
        let (word, tag) = (&sentence.words[at], sentence.tag(at));
        let rest = &self.readings[self.readings.partition_point(|it| it.form.as_str() < form)..];
        let readings = &rest[..rest.iter().take_while(|it| it.form == form).count()];
        if let Some(cell) = recall(readings, word, tag) {
            return cell;
        }
        let background = resources.background();
        if let Some((entry, confidence)) =
            background.entry(form, tag).filter(|it| !it.0.form.is_empty())
        {
            return Cell { value: entry.lemma.clone(), confidence };
        }
        if !form.contains(char::is_alphabetic) || form.len() > MAX_BYTES || form.trim() != form {
            return Cell { value: word.clone(), confidence: 1.0 };
        }
        let Cell { value: lemma, confidence } = self.rank(resources, form, tag);
        let known =
            background.listed.lemmas.get(&lemma).or(self.known(resources).lemmas.get(&lemma));
        let known = known.map(|it| it.spelling.as_str());
        if form == word {
            return Cell {
                value: known.filter(|_| tag == "PROPN").map_or(lemma, String::from),
                confidence,
            };
        }
        let (choice, sure) =
            self.capitals.best(&capitals::evidence(&resources.words, sentence, at, known));
        let value = if choice == KEPT { capitals::restore(word, &lemma) } else { lemma };
        Cell { value, confidence: confidence * sure }
    }

    /// A `lemma` of `word` as the trees or the lexicon write it, or else as that word is written.
    pub fn written(&self, resources: &Resources, lemma: &str, word: &str) -> String {
        let Writing { spelling, headwords } = &resources.writing;
        if lemma.is_empty() || spelling.key(lemma) != lemma {
            return lemma.into();
        }
        let key = lemma.to_lowercase();
        let listed = || resources.background().listed.lemmas.get(&key).map(|it| &it.spelling);
        let of_trees = self.known(resources).lemmas.get(&key).map(|it| &it.spelling);
        let model = of_trees.or(headwords.get(&key)).or_else(listed).map_or(word, String::as_str);
        spelling.written_as(lemma, model)
    }

    fn rank(&self, resources: &Resources, form: &str, tag: &str) -> Cell {
        self.ranked.get(cue(0, [hash::text(form), hash::text(tag)]), || {
            let question = Question::new(resources, self.known(resources), form, tag);
            let lemmas = question.candidates();
            let (best, probability) = self.ranker.best(&question.evidence(&lemmas));
            Cell::guessed(composed(&lemmas[best]).into_owned(), probability)
        })
    }

    fn known(&self, resources: &Resources) -> &Known {
        self.known.get_or_init(|| Known::of_trees(&self.readings, resources))
    }

    /// Checks a lemmatiser that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        let is_sound = |it: &Reading| {
            it.form.len().max(it.lemma.len()) <= 3 * MAX_BYTES && fits_in_cell(&it.lemma)
        };
        self.readings.iter().all(is_sound).then_some(()).ok_or("a lemma is damaged".into())
    }
}

/// The lemma that the trees gave this form most often, above all with this tag.
fn recall(readings: &[Reading], word: &str, tag: &str) -> Option<Cell> {
    let weight = |it: &Reading| {
        let fits = it.tag == tag && (is_capital(word) || !is_capital(&it.lemma));
        it.count as f32 * if fits { 1.0 } else { OTHER_TAG }
    };
    let votes =
        |lemma: &str| readings.iter().filter(|it| it.lemma == lemma).map(weight).sum::<f32>();
    let best = readings.iter().max_by(|a, b| votes(&a.lemma).total_cmp(&votes(&b.lemma)))?;
    let total: f32 = readings.iter().map(weight).sum();
    Some(Cell { value: best.lemma.clone(), confidence: votes(&best.lemma) / (total + UNSEEN) })
}
