//! Lemmas and features for words that have tags and a tree.
//!
//! A [`WordList`] holds what the corpus shows, and takes a second to count. All that the gold trees
//! teach is learnt on top of it, quickly enough to do again after each correction.

mod affixes;
mod background;
mod edit;
mod features;
mod glossed;
mod hash;
mod lemmas;
mod memo;
#[cfg(test)]
mod tests;
mod word_list;
mod writing;

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use self::background::Background;
use self::features::{Context, FeatureClassifier};
use self::glossed::GlossTrust;
use self::lemmas::Lemmatizer;
pub use self::word_list::WordList;
pub use self::writing::Writing;
use crate::glosses::Labels;
use crate::lexicon::Lexicon;
use treegraft_syntax::relations::main;
use treegraft_syntax::ud::validity::tag_fits;
use treegraft_syntax::{Arcs, Head, PartialArcs, Sentence};

/// A lemmatiser and a classifier of features.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Morphology {
    resources: Resources,
    lemmas: Lemmatizer,
    features: FeatureClassifier,
    #[serde(default)]
    glosses: GlossTrust,
}

/// What is known without any gold tree.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Resources {
    #[serde(serialize_with = "write_shared", deserialize_with = "read_shared")]
    words: Arc<WordList>,
    lexicon: Lexicon,
    #[serde(default)]
    labels: Labels,
    #[serde(default)]
    writing: Writing,
    #[serde(skip)]
    background: Arc<OnceLock<Background>>,
}

impl Resources {
    fn background(&self) -> &Background {
        self.background.get_or_init(|| Background::new(&self.words, &self.lexicon))
    }
}

/// A guess for one cell.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// Empty where CoNLL-U has `_`.
    pub value: String,
    /// How likely it is to be right, if the tag is.
    pub confidence: f32,
}

/// The guesses for one word.
#[derive(Clone, Debug, PartialEq)]
pub struct Guess {
    /// Its LEMMA.
    pub lemma: Cell,
    /// Its FEATS.
    pub features: Cell,
}

/// The confidence in each lemma and each cell of features of a sentence.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Confidences {
    /// One a word.
    pub lemmas: Vec<f32>,
    /// One a word.
    pub features: Vec<f32>,
}

impl Cell {
    /// A classifier fits its few trees too well, so it errs half as often again as it expects to.
    fn guessed(value: String, probability: f32) -> Self {
        Self { value, confidence: probability * probability.sqrt() }
    }

    fn blank() -> Self {
        Self { value: String::new(), confidence: 1.0 }
    }
}

impl Morphology {
    /// Learns from the `gold` trees, of which there may be none. The labels of glosses mean what
    /// `labels` says, and `words` and `lexicon` hold the keys of `writing`.
    pub fn train(
        words: Arc<WordList>,
        lexicon: Lexicon,
        labels: Labels,
        writing: Writing,
        gold: &[(Sentence, PartialArcs)],
    ) -> Self {
        Self::learn(Resources { words, lexicon, labels, writing, background: Arc::default() }, gold)
    }

    fn learn(resources: Resources, gold: &[(Sentence, PartialArcs)]) -> Self {
        let spelling = &resources.writing.spelling;
        let gold =
            Vec::from_iter(gold.iter().map(|(it, arcs)| (spelling.respelt(it), arcs.clone())));
        // A glossed tree is learnt without its glosses too, for the text that has none.
        let glossed = gold.iter().filter(|(sentence, _)| !sentence.glosses.is_empty());
        let bare = glossed
            .map(|(it, arcs)| (Sentence { glosses: Vec::new(), ..it.clone() }, arcs.clone()));
        let gold = &Vec::from_iter(gold.iter().cloned().chain(bare));
        // A sentence with neither column is silent on both, unless no sentence has lemmas.
        let has_lemmas = gold.iter().any(|(sentence, _)| !sentence.lemmas.is_empty());
        let is_annotated = |sentence: &Sentence| {
            sentence.is_tagged()
                && !(has_lemmas && sentence.lemmas.is_empty() && sentence.features.is_empty())
        };
        let forms: Vec<Vec<String>> = gold.iter().map(|(sentence, _)| forms(sentence)).collect();
        let mut contexts = Vec::new();
        for ((sentence, arcs), forms) in gold.iter().zip(&forms) {
            if !is_annotated(sentence) {
                continue;
            }
            let heads = arcs.heads.iter().map(|head| head.and_then(Head::word));
            let arcs = heads.zip(arcs.relations.iter().map(String::as_str)).collect();
            contexts.push(Context { sentence, forms, lemmas: &sentence.lemmas, arcs });
        }
        let sentences: Vec<&Sentence> = gold.iter().map(|(sentence, _)| sentence).collect();
        let (lemmas, features) = rayon::join(
            || Lemmatizer::train(&resources, &sentences),
            || FeatureClassifier::train(&resources, &contexts),
        );
        let glosses = GlossTrust::count(&resources.labels, &sentences);
        Self { resources, lemmas, features, glosses }
    }

    /// A model of the same corpus and lexicon that has learnt from these trees and no others.
    pub fn retrained(&self, gold: &[(Sentence, PartialArcs)]) -> Self {
        Self::learn(self.resources.clone(), gold)
    }

    /// One guess a word. It reads the words, tags and glosses, and not the two columns themselves.
    pub fn guess(&self, sentence: &Sentence, arcs: Option<&Arcs>) -> Vec<Guess> {
        self.guess_beside(sentence, arcs, &[])
    }

    /// Fills the empty lemmas, and the features unless the sentence has some: an empty cell among
    /// those says that the word has none. What was given has confidence 1.
    pub fn annotate(&self, sentence: &mut Sentence, arcs: Option<&Arcs>) -> Confidences {
        let guesses = self.guess_beside(sentence, arcs, &sentence.lemmas);
        let (lemmas, features): (Vec<_>, Vec<_>) =
            guesses.into_iter().map(|guess| (guess.lemma, guess.features)).unzip();
        let split =
            |cells: Vec<Cell>| cells.into_iter().map(|it| (it.value, it.confidence)).unzip();
        let mut confidences =
            Confidences { lemmas: Vec::new(), features: vec![1.0; sentence.len()] };
        (sentence.lemmas, confidences.lemmas) = split(lemmas);
        if sentence.features.is_empty() {
            (sentence.features, confidences.features) = split(features);
        }
        confidences
    }

    /// The guesses for a sentence, where the lemmas that are `given` and not empty stand.
    fn guess_beside(
        &self,
        sentence: &Sentence,
        arcs: Option<&Arcs>,
        given: &[String],
    ) -> Vec<Guess> {
        let sentence = &self.resources.writing.spelling.respelt(sentence);
        let forms = forms(sentence);
        let arc = |at: usize| match arcs {
            Some(arcs) => {
                (arcs.heads[at].word(), arcs.relations.get(at).map_or("", String::as_str))
            }
            None => (None, ""),
        };
        let lemma = |at: usize| match given.get(at).filter(|lemma| !lemma.is_empty()) {
            Some(lemma) => Cell { value: lemma.clone(), confidence: 1.0 },
            // UD gives a broken word one lemma, on its first part.
            None if main(arc(at).1) == "goeswith" => Cell::blank(),
            None => {
                let guess = self.lemmas.guess(&self.resources, sentence, at, &forms[at]);
                self.glosses.lemma(&self.resources.labels, sentence, at, guess)
            }
        };
        let mut lemmas: Vec<Cell> = (0..sentence.len()).map(lemma).collect();
        let values: Vec<String> = lemmas.iter().map(|cell| cell.value.clone()).collect();
        let arcs = (0..sentence.len()).map(arc).collect();
        let context = Context { sentence, forms: &forms, lemmas: &values, arcs };
        let mut features = self.features.guess(&self.resources, &context);
        for (at, cell) in features.iter_mut().enumerate() {
            if !self.features.is_taught() {
                *cell = self.listed_features(sentence, at, &values[at]);
            }
            self.glosses.add_features(&self.resources.labels, sentence, at, cell);
            fit_to_tree(cell, at, &context.arcs);
            if given.get(at).is_none_or(String::is_empty) {
                let word = &sentence.written()[at];
                lemmas[at].value = self.lemmas.written(&self.resources, &values[at], word);
            }
        }
        lemmas
            .into_iter()
            .zip(features)
            .map(|(lemma, features)| Guess { lemma, features })
            .collect()
    }

    /// The features that the lexicon gives this very form, with this lemma.
    fn listed_features(&self, sentence: &Sentence, at: usize, lemma: &str) -> Cell {
        let (form, tag) = (sentence.words[at].to_lowercase(), sentence.tag(at));
        match self.resources.background().entry(&form, tag) {
            Some((entry, confidence)) if entry.lemma == lemma => {
                Cell { value: entry.features.clone(), confidence }
            }
            _ => Cell::blank(),
        }
    }

    /// Checks a model that was read from a file.
    pub fn check(&self) -> Result<(), String> {
        self.resources.words.check()?;
        self.lemmas.check()?;
        self.glosses.is_sound().then_some(()).ok_or("a stem's lemma is damaged")?;
        self.features.check()
    }
}

fn forms(sentence: &Sentence) -> Vec<String> {
    sentence.words.iter().map(|word| word.to_lowercase()).collect()
}

/// Takes out the features that UD's validator would refuse in this tree.
fn fit_to_tree(cell: &mut Cell, at: usize, arcs: &[(Option<usize>, &str)]) {
    let relation = arcs[at].1;
    if main(relation) == "goeswith" {
        *cell = Cell::blank();
    } else if cell.value.contains("ExtPos=") {
        let is_fixed = arcs.iter().any(|&(head, name)| head == Some(at) && main(name) == "fixed");
        let fits = |tag| is_fixed && tag != "PROPN" && tag_fits(tag, relation);
        let kept = cell.value.split('|').filter(|it| it.strip_prefix("ExtPos=").is_none_or(fits));
        cell.value = Vec::from_iter(kept).join("|");
    }
}

fn write_shared<S: Serializer>(words: &Arc<WordList>, out: S) -> Result<S::Ok, S::Error> {
    WordList::serialize(words, out)
}

fn read_shared<'de, D: Deserializer<'de>>(input: D) -> Result<Arc<WordList>, D::Error> {
    WordList::deserialize(input).map(Arc::new)
}
