//! Lemmas are found by their keys, and given as people write them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use treegraft_syntax::{Entry, Spelling};

/// A spelling, and what it hides of a dictionary.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Writing {
    /// Gives the keys.
    pub spelling: Spelling,
    /// The headwords that are not their own keys, by those in lower case.
    pub(super) headwords: BTreeMap<String, String>,
}

impl Writing {
    /// Gives the `entries` their keys, and remembers how their headwords were written.
    pub fn respell(spelling: Spelling, entries: &mut [Entry]) -> Self {
        let mut headwords = BTreeMap::new();
        for Entry { lemma, form, .. } in entries {
            *form = spelling.key(form).into();
            let key = spelling.key(lemma).into_owned();
            if key != *lemma {
                headwords.entry(key.to_lowercase()).or_insert_with(|| lemma.clone());
                *lemma = key;
            }
        }
        Self { spelling, headwords }
    }
}
