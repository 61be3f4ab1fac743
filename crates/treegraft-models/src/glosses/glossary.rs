//! The tag of a glossed word, and its relation if it is a function word.
//!
//! A label says these itself. A lexical gloss is what the same word is in the translations, unless
//! its affixes show it to be a verb or a noun. A tier of parts of speech outweighs both.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use treegraft_syntax::hints::{Hints, Role, Sheet};
use treegraft_syntax::relations::main;
use treegraft_syntax::{Pair, Sentence, SourceArcs, is_word};

use super::{Labels, Reading};

/// What all the uses of a word in the translations count for, beside one link to it.
const UNLINKED: f32 = 1.0;
/// What a link counts for if its source word is not the gloss, and so may be a free translation.
const LOOSE: f32 = 0.25;
/// The least posterior of a link that the gloss spells out.
const SPELT: f32 = 0.9;
/// The features that only a verb has.
const VERBAL: [&str; 6] = ["Aspect", "Mood", "Person[obj]", "Tense", "VerbForm", "Voice"];

/// A pair, and the parts of speech of its target words as their file names them.
pub type GlossedPair = (Pair, Vec<String>);

/// The weight of each role.
type Votes = BTreeMap<Role, f32>;

/// What the glosses of a corpus stand for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Glossary {
    labels: Labels,
    /// What the hints say of words.
    hinted: BTreeMap<String, Vec<Role>>,
    /// By the gloss of a stem.
    roles: BTreeMap<String, Role>,
    /// For each part of speech in the text, its universal tag if that is known, and its count.
    categories: BTreeMap<String, (Option<String>, u32)>,
    /// The count of each label in the text.
    counts: BTreeMap<String, u32>,
    /// The words in lower case that have a usual relation, with their roles, commonest first.
    function_words: BTreeMap<String, Vec<Role>>,
}

impl Glossary {
    /// Counts over `pairs`, whose sources have universal tags. `upos` knows the usual names of the
    /// parts of speech.
    pub fn learn(
        pairs: &[GlossedPair],
        hints: &Hints,
        upos: fn(&str) -> Option<&'static str>,
    ) -> Self {
        let mut glossary =
            Self { labels: Labels::new(hints), hinted: hints.words.clone(), ..Self::default() };
        for name in pairs.iter().flat_map(|(_, names)| names).filter(|name| !name.is_empty()) {
            let hinted = hints.categories.get(&name.to_lowercase()).cloned();
            let tag = hinted.or_else(|| upos(name).map(String::from));
            glossary.categories.entry(name.to_lowercase()).or_insert((tag, 0)).1 += 1;
        }
        glossary.count_roles(pairs);
        let mut uses = BTreeMap::<String, Votes>::new();
        for (Pair { target, .. }, names) in pairs {
            for (form, role) in target.words.iter().zip(glossary.roles(target, names)) {
                if let Some(role) = role.filter(|role| role.relation.is_some()) {
                    *uses.entry(form.to_lowercase()).or_default().entry(role).or_default() += 1.0;
                }
            }
        }
        uses.retain(|form, _| !hints.words.contains_key(form));
        glossary.function_words = uses.into_iter().map(|(form, it)| (form, ranked(it))).collect();
        glossary
    }

    fn count_roles(&mut self, pairs: &[GlossedPair]) {
        let mut in_source = BTreeMap::<String, Votes>::new();
        let mut stems = BTreeMap::<String, (Vec<String>, Votes)>::new();
        for (pair, _) in pairs {
            let tree = SourceArcs::of(pair);
            for (at, word) in pair.source.words.iter().enumerate() {
                *in_source
                    .entry(word.to_lowercase())
                    .or_default()
                    .entry(source_role(&tree, at))
                    .or_default() += 1.0;
            }
            for word in 0..pair.target.len() {
                let Some(reading) = self.labels.of_word(&pair.target, word) else { continue };
                reading
                    .labels
                    .iter()
                    .for_each(|it| *self.counts.entry(it.clone()).or_default() += 1);
                if reading.words.is_empty() {
                    continue;
                }
                let new = || (reading.stem_words().to_vec(), Votes::new());
                let (_, votes) = stems.entry(reading.key()).or_insert_with(new);
                for link in pair.links.iter().filter(|link| link.target == word) {
                    let weight = if link.posterior >= SPELT { 1.0 } else { LOOSE * link.posterior };
                    *votes.entry(source_role(&tree, link.source)).or_default() += weight;
                }
                if reading.is_verbal() {
                    *votes.entry(Role::new("VERB", None)).or_default() += 1.0;
                }
            }
        }
        for (key, (words, mut votes)) in stems {
            let by_words = by_words(&words, &in_source);
            let linked: f32 = votes.values().sum();
            // The links of a phrase go to one of its words, or astray.
            let weight = UNLINKED + if words.len() > 1 { 0.5 * linked } else { 0.2 * linked };
            let is_known = words.iter().any(|word| in_source.contains_key(&word.to_lowercase()));
            *votes.entry(by_words).or_default() += if is_known { weight } else { LOOSE };
            self.roles.extend(ranked(votes).into_iter().next().map(|role| (key, role)));
        }
    }

    /// What the labels mean.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The words that have a usual relation, with their roles.
    pub fn function_words(&self) -> &BTreeMap<String, Vec<Role>> {
        &self.function_words
    }

    /// The role of each word that has a gloss or one of these `categories`, and of punctuation.
    pub fn roles(&self, sentence: &Sentence, categories: &[String]) -> Vec<Option<Role>> {
        let role = |word: usize| {
            let by_gloss = match self.labels.of_word(sentence, word) {
                None if is_mark(&sentence.words[word]) => Some(Role::new("PUNCT", None)),
                reading => reading.map(|reading| self.role(&reading)),
            };
            if let Some(hinted) = self.hinted.get(&sentence.words[word].to_lowercase()) {
                let agreed =
                    hinted.iter().find(|it| by_gloss.as_ref().is_some_and(|own| own.tag == it.tag));
                return agreed.or(hinted.first()).cloned();
            }
            let listed =
                categories.get(word).and_then(|it| self.categories.get(&it.to_lowercase()));
            match listed.and_then(|(tag, _)| tag.as_deref()).filter(|tag| !tag.is_empty()) {
                Some(tag) => by_gloss.filter(|role| role.tag == tag).or(Some(usual_role(tag))),
                None => by_gloss,
            }
        };
        let mut roles = Vec::from_iter((0..sentence.len()).map(role));
        for word in 0..roles.len() {
            let is = |at: usize, tags: &[&str]| {
                roles
                    .get(at)
                    .and_then(Option::as_ref)
                    .is_some_and(|it| tags.contains(&it.tag.as_str()))
            };
            let has_noun = [word.wrapping_sub(1), word + 1]
                .iter()
                .any(|&at| is(at, &["NOUN", "PROPN", "ADJ", "NUM"]));
            let is_listed = categories.get(word).is_some_and(|name| !name.is_empty());
            if is(word, &["DET"]) && !has_noun && !is_listed {
                roles[word] = Some(Role::new("PRON", None));
            }
        }
        roles
    }

    fn role(&self, reading: &Reading) -> Role {
        if reading.words.is_empty() {
            return reading.role_of_labels();
        }
        let role = self.roles.get(&reading.key()).cloned().unwrap_or(Role::new("NOUN", None));
        let is_inflected =
            reading.feature("Case").is_some() || reading.feature("Person[psor]").is_some();
        match role.tag.as_str() {
            "AUX" => role,
            _ if reading.is_verbal() => Role::new("VERB", None),
            "DET" if is_inflected => Role::new("PRON", None),
            "ADP" | "ADJ" | "VERB" if is_inflected => Role::new("NOUN", None),
            _ => role,
        }
    }

    /// Adds the labels and the parts of speech of the text to a hints file, commonest first.
    pub fn write(&self, sheet: &mut Sheet) {
        let reason = |is_known: bool, count: u32| {
            format!("{count} uses{}", if is_known { "" } else { "; not understood" })
        };
        let mut labels = Vec::from_iter(&self.counts);
        labels.sort_by_key(|&(_, &count)| std::cmp::Reverse(count));
        for (label, &count) in labels {
            let meaning = self.labels.meaning(label);
            sheet.label(label, meaning, &reason(meaning.is_some(), count));
        }
        let mut categories = Vec::from_iter(&self.categories);
        categories.sort_by_key(|&(_, &(_, count))| std::cmp::Reverse(count));
        for (name, (tag, count)) in categories {
            sheet.category(name, tag.as_deref(), &reason(tag.is_some(), *count));
        }
    }

    /// The labels and parts of speech of the text that are not understood, commonest first.
    pub fn unknown(&self) -> Vec<&str> {
        let labels = self.counts.iter().filter(|(label, _)| self.labels.meaning(label).is_none());
        let categories = self.categories.iter().filter(|(_, (tag, _))| tag.is_none());
        let mut all =
            Vec::from_iter(labels.chain(categories.map(|(name, (_, count))| (name, count))));
        all.sort_by_key(|&(_, &count)| std::cmp::Reverse(count));
        all.into_iter().map(|(name, _)| name.as_str()).collect()
    }
}

impl Reading {
    fn is_verbal(&self) -> bool {
        let has_subject = self.feature("Person").is_some() && self.feature("Case").is_none();
        !self.words.is_empty()
            && (has_subject || VERBAL.iter().any(|name| self.feature(name).is_some()))
    }

    /// Whether it has nothing but the labels of a pronoun.
    pub(super) fn is_pronoun(&self) -> bool {
        self.words.is_empty() && self.role_of_labels().tag == "PRON"
    }

    /// The role of a word that has no lexical gloss. Most of the labels that no table knows are
    /// those of particles.
    fn role_of_labels(&self) -> Role {
        let with = |tag: &str| self.roles.iter().find(|role| role.tag == tag);
        let copula = self.roles.iter().find(|role| role.relation.as_deref() == Some("cop"));
        let has_case = self.feature("Case").is_some() && self.labels.len() > 1;
        if let Some(copula) = copula {
            return copula.clone();
        }
        match (self.roles.first(), with("PRON")) {
            (_, Some(pronoun)) => with("AUX").unwrap_or(pronoun).clone(),
            (Some(first), _) if has_case && first.tag != "ADP" => Role::new("PRON", None),
            (Some(first), _) => with("VERB").unwrap_or(first).clone(),
            (None, _) => Role::new("PART", Some("discourse")),
        }
    }
}

/// Whether a token is punctuation, or a transcriber's sign such as `|c`.
fn is_mark(token: &str) -> bool {
    !is_word(token) || token.starts_with(['|', '/', '<', '>'])
}

/// The role that a source word's translation is likeliest to have.
fn source_role(tree: &SourceArcs, word: usize) -> Role {
    let opens_clause =
        |head: usize| tree.relation(head) == "advcl" && tree.children(head).next() == Some(word);
    match (tree.tag(word), main(tree.relation(word))) {
        ("AUX", "cop") => Role::new("AUX", Some("cop")),
        // What is an auxiliary in English is a verb elsewhere, if it has a lexical gloss.
        ("AUX", _) => Role::new("VERB", None),
        ("ADV", "advmod") if tree.head(word).is_some_and(opens_clause) => usual_role("SCONJ"),
        ("PART", "mark") => usual_role("ADP"),
        ("PART", _) => Role::new("PART", Some("advmod")),
        ("PUNCT", _) => Role::new("X", None),
        (tag, _) => usual_role(tag),
    }
}

fn usual_role(tag: &str) -> Role {
    let relation = match tag {
        "ADP" => Some("case"),
        "AUX" => Some("aux"),
        "CCONJ" => Some("cc"),
        "DET" => Some("det"),
        "INTJ" | "PART" => Some("discourse"),
        "SCONJ" => Some("mark"),
        _ => None,
    };
    Role::new(tag, relation)
}

/// The role of a stem by what its gloss is in the translations, wherever it stands there.
fn by_words(words: &[String], in_source: &BTreeMap<String, Votes>) -> Role {
    let role = |word: &String| match in_source.get(&word.to_lowercase()) {
        Some(votes) => ranked(votes.clone()).swap_remove(0),
        None if word.starts_with(char::is_uppercase) => Role::new("PROPN", None),
        None => Role::new("NOUN", None),
    };
    let roles = Vec::from_iter(words.iter().map(role));
    let has = |tag: &str| roles.iter().any(|role| role.tag == tag);
    let tag = match roles[0].tag.as_str() {
        _ if roles.len() == 1 => return roles[0].clone(),
        "AUX" | "VERB" => "VERB",
        "ADP" if has("VERB") => "VERB",
        "ADP" | "SCONJ" => "ADV",
        _ if has("AUX") => "VERB",
        _ if has("NOUN") => "NOUN",
        "DET" => "ADV",
        _ => return roles[0].clone(),
    };
    Role::new(tag, None)
}

fn ranked(votes: Votes) -> Vec<Role> {
    let mut votes = Vec::from_iter(votes);
    votes.sort_by(|a, b| b.1.total_cmp(&a.1));
    votes.into_iter().map(|(role, _)| role).collect()
}
