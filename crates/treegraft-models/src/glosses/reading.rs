//! Takes a gloss apart into its lexical words and its labels, after the Leipzig Glossing Rules.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};
use treegraft_syntax::hints::{Hints, Meaning, Role};
use treegraft_syntax::{Column, Sentence, is_word};

static USUAL: LazyLock<BTreeMap<String, Meaning>> = LazyLock::new(|| {
    let table = Hints::read("labels.toml", include_str!("../../rules/labels.toml"));
    table.expect("the built-in labels are sound").labels
});

/// In lower case these are words, unless they gloss an affix.
const HOMOGRAPHS: &str = "act add all an art ben class com con cop des dim dir dual dur exist fill \
    ill imp inc link med mid name opt part pass past pot prep pro quest real rep sing sub term top";
/// A digit after one of these labels is a person, and after any other it tells homonyms apart.
const ARGUMENTS: [&str; 10] = ["S", "A", "SBJ", "SUBJ", "PRO", "PRON", "POSS", "O", "P", "OBJ"];
const OBJECTS: [&str; 3] = ["O", "P", "OBJ"];
/// The features that a word may have once for itself, and again for its object or possessor.
const LAYERED: [&str; 4] = ["Clusivity", "Gender", "Number", "Person"];
const JOINTS: [char; 2] = ['-', '='];

/// What the labels mean: what the hints say, or else what is usual.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Labels(BTreeMap<String, Meaning>);

/// One word's gloss, taken apart.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// Its lexical words, as they are written: those of the stem, and then any others.
    pub words: Vec<String>,
    /// Its labels, in capitals.
    pub labels: Vec<String>,
    /// What those say, by the name of the feature.
    pub features: BTreeMap<String, String>,
    /// The roles that they give a word that has nothing else.
    pub roles: Vec<Role>,
    /// How many of `words` gloss the stem, and which morpheme that is.
    stem_words: usize,
    stem: Option<usize>,
}

impl Labels {
    /// The usual labels, under those of the `hints`.
    pub fn new(hints: &Hints) -> Self {
        Self(hints.labels.clone())
    }

    /// What a label in capitals means, if it is known.
    pub fn meaning(&self, label: &str) -> Option<&Meaning> {
        self.0.get(label).or_else(|| USUAL.get(label))
    }

    /// Whether the hints gave that meaning.
    pub fn is_hinted(&self, label: &str) -> bool {
        self.0.contains_key(label)
    }

    /// The gloss of a word, unless it has none that says anything.
    pub fn of_word(&self, sentence: &Sentence, word: usize) -> Option<Reading> {
        sentence.cell(Column::Gloss, word).filter(|it| is_word(it)).map(|gloss| self.read(gloss))
    }

    /// Takes a gloss apart.
    pub fn read(&self, gloss: &str) -> Reading {
        let mut reading = Reading::default();
        let mut bundles = Vec::new();
        for (at, morpheme) in gloss.trim_matches(JOINTS).split(JOINTS).enumerate() {
            let is_affix = reading.stem.is_some() || morpheme.contains(char::is_numeric);
            // In `1SG>3PL`, the first acts on the second.
            for (side, text) in morpheme.split('>').enumerate() {
                let mut labels = Vec::new();
                for piece in pieces(text) {
                    let follows = !reading.words.is_empty() || !labels.is_empty();
                    match self.labels_in(piece, is_affix, follows && !text.contains([' ', '_'])) {
                        Some(found) => labels.extend(found),
                        None => {
                            reading.stem_words +=
                                usize::from(*reading.stem.get_or_insert(at) == at);
                            reading.words.push(piece.into());
                        }
                    }
                }
                bundles.push((side > 0, labels));
            }
        }
        for (is_object, labels) in bundles {
            self.add(&mut reading, is_object, labels);
        }
        reading
    }

    /// The labels that a piece of a gloss is made of, or `None` if it is a word.
    fn labels_in(&self, piece: &str, is_affix: bool, follows: bool) -> Option<Vec<String>> {
        let whole = piece.to_uppercase();
        if self.is_hinted(&whole) && piece.contains(char::is_uppercase) {
            return Some(vec![whole]);
        }
        let mut labels = Vec::from_iter(atoms(piece).into_iter().map(str::to_uppercase));
        if let [.., before, last] = &labels[..]
            && last.starts_with(char::is_numeric)
            && !ARGUMENTS.contains(&before.as_str())
        {
            labels.pop();
        }
        let is_known = |label: &String| self.meaning(label).is_some();
        let is_label = if piece.chars().all(char::is_numeric) {
            is_known(&whole)
        } else if piece.contains(char::is_numeric) {
            labels.iter().any(is_known) || piece == whole
        } else if piece.starts_with(char::is_uppercase) {
            let is_capitals = piece == whole && !["I", "OK"].contains(&piece);
            is_capitals || follows || labels.iter().any(is_known)
        } else {
            let is_word = piece.len() < 2
                || !USUAL.contains_key(&whole)
                || HOMOGRAPHS.split(' ').any(|word| word == piece);
            is_known(&whole) && (!is_word || is_affix && piece.len() > 2)
        };
        is_label.then_some(labels)
    }

    /// Adds the labels of one morpheme.
    fn add(&self, reading: &mut Reading, is_object: bool, labels: Vec<String>) {
        let meanings = || labels.iter().filter_map(|label| self.meaning(label));
        let has = |name: &str| meanings().any(|it| it.features.iter().any(|(own, _)| own == name));
        let is_bound = !reading.words.is_empty();
        let layer = if is_bound && (has("Poss") || has("Person") && labels.contains(&"GEN".into()))
        {
            "[psor]"
        } else if is_object || is_bound && labels.iter().any(|it| OBJECTS.contains(&it.as_str())) {
            "[obj]"
        } else {
            ""
        };
        for (name, value) in meanings().flat_map(|meaning| &meaning.features) {
            if layer == "[psor]" && ["Poss", "Case"].contains(&name.as_str()) {
                continue;
            }
            let name =
                format!("{name}{}", if LAYERED.contains(&name.as_str()) { layer } else { "" });
            // The outermost case is the one that ties the word to its clause.
            if name == "Case" || !reading.features.contains_key(&name) {
                reading.features.insert(name, value.clone());
            }
        }
        reading.roles.extend(meanings().filter_map(|meaning| meaning.role.clone()));
        reading.labels.extend(labels);
    }
}

impl Reading {
    /// The value of a feature.
    pub fn feature(&self, name: &str) -> Option<&str> {
        self.features.get(name).map(String::as_str)
    }

    /// The words that gloss the stem.
    pub fn stem_words(&self) -> &[String] {
        &self.words[..self.stem_words]
    }

    /// Those as one word in lower case, or else the labels.
    pub fn key(&self) -> String {
        match self.stem_words() {
            [] => self.labels.join("."),
            words => words.join("_").to_lowercase(),
        }
    }

    /// Its FEATS.
    pub fn cell(&self) -> String {
        let mut features = Vec::from_iter(&self.features);
        features.sort_by_key(|(name, _)| name.to_lowercase());
        Vec::from_iter(features.iter().map(|(name, value)| format!("{name}={value}"))).join("|")
    }

    /// The stem among the morphemes of its word: the one with the lexical gloss, or else the longest.
    pub fn stem<'a>(&self, sentence: &'a Sentence, word: usize) -> Option<&'a str> {
        let split = |column| {
            Some(Vec::from_iter(sentence.cell(column, word)?.trim_matches(JOINTS).split(JOINTS)))
        };
        let (morphemes, glosses) = (split(Column::Morphemes)?, split(Column::Gloss)?);
        let glossed =
            self.stem.filter(|_| morphemes.len() == glosses.len()).map(|at| morphemes[at]);
        let longest = morphemes.iter().rev().max_by_key(|it| it.chars().count()).copied();
        glossed.or(longest).filter(|stem| is_word(stem) && !["Ø", "∅"].contains(stem))
    }
}

/// The words and labels of a gloss, without the signs between them.
pub fn pieces(gloss: &str) -> impl Iterator<Item = &str> {
    let is_sign = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && c != '\'';
    gloss.split(is_sign).filter(|piece| is_word(piece))
}

/// The parts of `3SG` or `PerfNeg`.
fn atoms(piece: &str) -> Vec<&str> {
    let (mut atoms, mut start) = (Vec::new(), 0);
    for ((at, next), last) in piece.char_indices().skip(1).zip(piece.chars()) {
        if next.is_numeric() != last.is_numeric() || next.is_uppercase() && last.is_lowercase() {
            atoms.push(&piece[start..at]);
            start = at;
        }
    }
    atoms.push(&piece[start..]);
    atoms
}
