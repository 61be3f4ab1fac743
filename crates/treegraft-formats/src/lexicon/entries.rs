//! Makes entries of the senses that any kind of dictionary lists.

use std::collections::{BTreeMap, BTreeSet};

use treegraft_syntax::Entry;

use super::Dictionary;
use crate::limits::{DICTIONARY_BYTES, MIB};
use crate::parts_of_speech::upos_named;
use crate::{composed, lists};

/// What an entry counts for against the limit, beside its text.
const ENTRY_BYTES: usize = 100;
/// What a dictionary has in the place of a part of speech, for a part of a word.
const AFFIXES: &str = "affix afx aff prefix pfx pref suffix sfx suff suf infix ifx circumfix";
/// The parts of speech whose headwords may be stems that never stand alone, as `-soma`.
const OPEN_CLASSES: &str = "ADJ NOUN NUM VERB";

/// One sense of a headword, as its file gives it.
#[derive(Clone, Copy, Default)]
pub struct Sense<'a> {
    pub lemma: &'a str,
    pub form: &'a str,
    pub part_of_speech: &'a str,
    pub features: &'a str,
    pub gloss: &'a str,
}

/// The entries so far.
#[derive(Default)]
pub struct Entries {
    /// The glosses stand apart, so that the senses of a word make one entry.
    glosses: BTreeMap<Entry, BTreeSet<String>>,
    unknown: BTreeMap<String, usize>,
    bytes: usize,
}

impl Entries {
    /// Adds a sense, unless it is an affix's. It fails at the limit on a dictionary.
    pub fn add(&mut self, sense: Sense<'_>) -> Result<(), String> {
        let Sense { lemma, form, part_of_speech, features, gloss } = sense;
        let cells = [lemma, form, part_of_speech, features, gloss];
        let [lemma, form, name, features, gloss] = cells.map(clean);
        let is_affix = name.to_lowercase().split([' ', '.', ':']).any(|part| lists(AFFIXES, part));
        if lemma.is_empty() || is_affix {
            return Ok(());
        }
        for upos in self.tags(&name) {
            let headword = Entry::new(without_marks(&lemma, '='), upos);
            let mut forms = vec![(form.as_str(), features.as_str())];
            if !form.is_empty() {
                forms.push(("", ""));
            }
            // The tokeniser knows a clitic by its mark.
            if headword.lemma != lemma {
                forms.push((&lemma, ""));
            }
            for (form, features) in forms {
                let form = if form.is_empty() { &headword.lemma } else { form };
                let form = bound_stem(form, upos, &gloss);
                let form = if form == headword.lemma && features.is_empty() { "" } else { form };
                let entry =
                    Entry { form: form.into(), features: features.into(), ..headword.clone() };
                self.insert(entry, &gloss)?;
            }
        }
        Ok(())
    }

    /// The tags of a name such as `n` or `adj/adv`. One that is empty stands for none.
    fn tags(&mut self, name: &str) -> Vec<&'static str> {
        let tags: Vec<_> = name.split(['/', ',', ';']).filter_map(upos_named).collect();
        if tags.is_empty() && !name.is_empty() {
            self.bytes += name.len();
            *self.unknown.entry(name.into()).or_default() += 1;
        }
        if tags.is_empty() { vec![""] } else { tags }
    }

    fn insert(&mut self, entry: Entry, gloss: &str) -> Result<(), String> {
        self.bytes +=
            ENTRY_BYTES + entry.lemma.len() + entry.form.len() + entry.features.len() + gloss.len();
        if self.bytes > DICTIONARY_BYTES {
            return Err(format!(
                "the dictionary is over the limit of {} MiB",
                DICTIONARY_BYTES / MIB
            ));
        }
        let glosses = gloss.split(';').map(str::trim).filter(|gloss| !gloss.is_empty());
        self.glosses.entry(entry).or_default().extend(glosses.map(String::from));
        Ok(())
    }

    pub fn finish(self) -> Dictionary {
        let glossed =
            |(entry, glosses)| Entry { gloss: Vec::from_iter(glosses).join("; "), ..entry };
        let entries = self.glosses.into_iter().map(glossed).collect();
        Dictionary { entries, unknown: self.unknown }
    }
}

/// A cell on one line and in the corpus's normal form. CoNLL-U's `_` is none.
fn clean(cell: &str) -> String {
    let text = Vec::from_iter(cell.split_whitespace()).join(" ");
    if text == "_" { String::new() } else { composed(&text).into() }
}

/// A word without the `mark` at its edges, unless that is all it has.
fn without_marks(word: &str, mark: char) -> &str {
    if word.contains(char::is_alphabetic) { word.trim_matches(mark) } else { word }
}

/// The letters of a word such as `-soma`. A gloss such as `PL` shows that it is an affix.
fn bound_stem<'a>(word: &'a str, upos: &str, gloss: &str) -> &'a str {
    let is_label = gloss.contains(char::is_uppercase) && !gloss.contains(char::is_lowercase);
    let is_stem = lists(OPEN_CLASSES, upos) && !is_label;
    if is_stem { without_marks(word, '-') } else { word }
}
