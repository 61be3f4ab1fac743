//! The lemmas that a form may have.

use super::changes::{Changes, Contexts};
use super::known::{Known, Use};
use crate::morphology::Resources;
use crate::morphology::affixes::MAX_AFFIX;
use crate::morphology::edit::{Change, Edge, Edit};
use crate::morphology::hash;
use crate::morphology::word_list::{Usage, WordList};

/// A change that is so likely, or an ending that so many stems can do without, needs no word to
/// bear it out.
const LIKELY: f32 = 0.02;
const COMMON_ENDING: f32 = 5.0;

/// One form that needs a lemma, and all that there is to go by.
pub struct Question<'a> {
    /// In lower case.
    pub form: &'a str,
    pub tag: &'a str,
    /// In training, its own lemma and edit. What only this form has shown is then left out of what
    /// is known, or the ranker would learn to trust what a new form never has.
    pub answer: Option<(&'a str, Edit<'a>)>,
    pub words: &'a WordList,
    pub trees: &'a Known,
    pub listed: &'a Known,
    pub families: &'a Changes,
    pub usage: Usage<'a>,
    pub contexts: Contexts,
    /// The lemmas that the lexicon offers, with their probabilities.
    pub matches: Vec<(String, f32)>,
}

impl<'a> Question<'a> {
    pub fn new(resources: &'a Resources, trees: &'a Known, form: &'a str, tag: &'a str) -> Self {
        let matches = resources.lexicon.matches(form).into_iter();
        Self {
            form,
            tag,
            answer: None,
            words: &resources.words,
            trees,
            listed: &resources.background().listed,
            families: &resources.background().families,
            usage: resources.words.usage(form),
            contexts: Contexts::of(form),
            matches: matches.map(|it| (it.entry.lemma.to_lowercase(), it.probability)).collect(),
        }
    }

    /// The candidates, sorted and in lower case. The form itself is one.
    pub fn candidates(&self) -> Vec<String> {
        let mut lemmas = vec![self.form.to_owned()];
        lemmas.extend(self.matches.iter().map(|(lemma, _)| lemma.clone()));
        let [starts, ends] = Edge::BOTH.map(|edge| self.changes(edge));
        let mut lemma = String::new();
        for &(prefix, is_likely) in &starts {
            for &(suffix, is_likely_too) in &ends {
                let stem = self.form.get(prefix.from.len()..self.form.len() - suffix.from.len());
                let Some(stem) = stem.filter(|it| !it.is_empty() && (is_likely || is_likely_too))
                else {
                    continue;
                };
                lemma.clear();
                lemma.extend([prefix.to, stem, suffix.to]);
                if is_likely && is_likely_too || self.is_attested(&lemma) {
                    lemmas.push(lemma.clone());
                }
            }
        }
        for (at, _) in self.form.char_indices().take(MAX_AFFIX) {
            let alike = self.trees.near(&self.form[at..]);
            lemmas.extend(alike.filter(|it| self.in_trees(it).next().is_some()).map(String::from));
        }
        lemmas.retain(|lemma| !lemma.is_empty() && lemma.trim() == lemma);
        lemmas.sort_unstable();
        lemmas.dedup();
        lemmas
    }

    /// The changes that fit one edge of the form, and whether each is likely.
    fn changes(&self, edge: Edge) -> Vec<(Change<'a>, bool)> {
        let affixes = self.words.affixes();
        let mut changes = vec![(Change { from: "", to: "" }, true)];
        for length in 0..self.form.chars().count().min(MAX_AFFIX + 1) {
            let from = edge.of(self.form, length);
            for (known, own) in self.precedents(edge) {
                for to in known.results(edge, from) {
                    let change = Change { from, to };
                    let likelihood = known.likelihood(&self.contexts, edge, change, own);
                    changes.extend(likelihood.map(|it| (change, it > LIKELY)));
                }
            }
            changes.extend(
                affixes.alternatives(edge, from).iter().map(|to| (Change { from, to }, false)),
            );
            if length > 0 {
                let is_common = edge == Edge::End
                    && affixes.alternation(edge, Change { from, to: "" }).stems >= COMMON_ENDING;
                changes.push((Change { from, to: "" }, is_common));
            }
        }
        changes.sort_unstable_by_key(|&(change, is_likely)| (change, !is_likely));
        changes.dedup_by_key(|it| it.0);
        changes
    }

    /// The changes of the trees, the lexicon and the corpus, each with any that is to be left out.
    pub fn precedents(&self, edge: Edge) -> [(&'a Changes, Option<Change<'a>>); 3] {
        let own = self.answer.map(|(_, edit)| edit.changes()[edge as usize].1);
        [(&self.trees.changes, own), (&self.listed.changes, None), (self.families, None)]
    }

    fn is_attested(&self, lemma: &str) -> bool {
        self.words.usage(lemma).count > 0
            || self.is_listed(lemma)
            || self.in_trees(lemma).next().is_some()
    }

    pub fn is_listed(&self, lemma: &str) -> bool {
        self.listed.lemmas.contains_key(lemma)
    }

    /// The uses that other forms of the trees make of a lemma.
    pub fn in_trees(&self, lemma: &str) -> impl Iterator<Item = &Use> {
        let uses = self.trees.lemmas.get(lemma).map_or(&[][..], |it| &it.uses);
        uses.iter().filter(|it| it.form != hash::text(self.form))
    }
}
