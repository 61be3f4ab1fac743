//! What UD's validator would say of the trees.

use std::collections::{BTreeSet, HashSet};

use super::super::labels;
use treegraft_syntax::ud::UdSentence;

/// The smallest treebank that UD takes.
const MIN_SENTENCES: usize = 20;
const MIN_WORDS: usize = 100;

/// What the trees use of the things that UD lists for each language. Levels 4 and 5 of its
/// validator reject those that are not on the language's lists.
#[derive(Clone, Debug, Default, serde::Serialize)]
#[non_exhaustive]
pub struct Registry {
    /// Relations with a subtype.
    pub relations: BTreeSet<String>,
    /// Each feature with its value, and after a space the tag that it is found with.
    pub features: BTreeSet<String>,
    /// The lemmas of the words tagged AUX.
    pub auxiliaries: BTreeSet<String>,
    /// The lemmas of the words that are `cop`.
    pub copulas: BTreeSet<String>,
    /// Forms and lemmas with a space.
    pub spaced_words: BTreeSet<String>,
}

impl Registry {
    pub(super) fn of(trees: &[&UdSentence]) -> Self {
        let mut used = Self::default();
        for word in trees.iter().flat_map(|tree| &tree.words) {
            let [tag, relation] = [&word.upos, &word.deprel].map(|it| it.as_deref().unwrap_or("_"));
            used.relations.extend(relation.contains(':').then(|| relation.into()));
            for (name, values) in
                word.feats.iter().flat_map(|it| it.split('|')).filter_map(|it| it.split_once('='))
            {
                used.features
                    .extend(values.split(',').map(|value| format!("{name}={value} {tag}")));
            }
            used.auxiliaries.extend(word.lemma.clone().filter(|_| tag == "AUX"));
            used.copulas
                .extend(word.lemma.clone().filter(|_| relation.split(':').next() == Some("cop")));
            let spellings = word.lemma.iter().chain([&word.form]);
            used.spaced_words
                .extend(spellings.filter(|it| it.contains(char::is_whitespace)).cloned());
        }
        used
    }
}

/// What is rejected whatever the language.
pub fn faults(trees: &[&UdSentence]) -> Vec<String> {
    let mut faults = Vec::new();
    let (sentences, words) = (trees.len(), trees.iter().map(|it| it.words.len()).sum::<usize>());
    if sentences < MIN_SENTENCES || words < MIN_WORDS {
        faults.push(format!(
            "UD takes no fewer than {MIN_SENTENCES} sentences and {MIN_WORDS} words, and these are {sentences} and {words}"
        ));
    }
    let mut ids = HashSet::new();
    for tree in trees {
        let id = tree.comment("sent_id").unwrap_or_default();
        let mut report = |fault: &str| faults.push(format!("sentence {id}: {fault}"));
        if id.contains(char::is_whitespace) || id.matches('/').count() > 1 {
            report("an id may have no space, and at most one slash");
        }
        if !ids.insert(id) {
            report("another sentence has this id");
        }
        let spelt = UdSentence { comments: Vec::new(), ..(*tree).clone() }.text();
        if !tree.text().split_whitespace().eq(spelt.split_whitespace()) {
            report(&format!(
                "with their SpaceAfter, the words spell \"{spelt}\", and not the text"
            ));
        }
        let odd = Vec::from_iter(tree.words.iter().flat_map(labels::odd_labels));
        odd.iter().for_each(|odd| report(&odd.cause));
        for violation in tree.violations().iter().filter(|_| odd.is_empty()) {
            report(&format!("{} ({})", violation.message, violation.rule));
        }
    }
    faults
}
