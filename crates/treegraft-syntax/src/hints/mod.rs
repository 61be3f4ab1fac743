//! What a linguist knows of the target's grammar. Each fact is a strong prior, not a law.

mod meaning;
mod read;
mod write;

use std::collections::{BTreeMap, BTreeSet};

pub use meaning::Meaning;
use serde::{Deserialize, Serialize};
pub use write::Sheet;

use crate::Spelling;

/// Facts about a language. Every part may be empty, and all words are in lower case.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hints {
    /// Where a dependent stands, by its relation.
    pub order: BTreeMap<String, Place>,
    /// What each listed word may be. A clitic is listed here too, without its hyphen.
    pub words: BTreeMap<String, Vec<Role>>,
    /// The clitics to split from the start of a token.
    pub proclitics: BTreeSet<String>,
    /// The clitics to split from its end.
    pub enclitics: BTreeSet<String>,
    /// Tokens that hold several words.
    pub splits: BTreeMap<String, Vec<String>>,
    /// What the labels of glosses mean. They are in capitals.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub labels: BTreeMap<String, Meaning>,
    /// The universal tag for each name in a tier of parts of speech; empty for none.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub categories: BTreeMap<String, String>,
    /// Signs and marks that are parts of words.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub letters: BTreeSet<char>,
    /// Groups of spellings of one thing.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub same: Vec<Vec<String>>,
}

impl Hints {
    /// Lists each word under its key.
    pub fn respell(&mut self, spelling: &Spelling) {
        for (word, roles) in std::mem::take(&mut self.words) {
            let listed = self.words.entry(spelling.key(&word).into()).or_default();
            let new = Vec::from_iter(roles.into_iter().filter(|role| !listed.contains(role)));
            listed.extend(new);
        }
    }
}

/// The side of its head on which a dependent stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Place {
    /// Earlier in the sentence.
    Before,
    /// Later in the sentence.
    After,
}

/// What a word does: `ADP case`, or just `PRON`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Role {
    /// Its universal tag.
    pub tag: String,
    /// Its usual relation, if it has one.
    pub relation: Option<String>,
}

impl Role {
    /// A tag with its usual relation.
    pub fn new(tag: &str, relation: Option<&str>) -> Self {
        Self { tag: tag.into(), relation: relation.map(String::from) }
    }
}
