//! Guesses of how the language inflects, from forms that share a stem and a translation.

use std::collections::BTreeSet;

use super::changes::Changes;
use crate::morphology::affixes::cuts;
use crate::morphology::edit::{Change, Edge};
use crate::morphology::word_list::WordList;

/// So many forms of the corpus are read.
const MAX_FORMS: usize = 12_000;
/// So many stems must show a change.
const MIN_STEMS: f32 = 3.0;

/// The changes that lead from each form to the shortest of its family.
pub fn changes(words: &WordList) -> Changes {
    let (mut changes, mut roots) = (Changes::default(), BTreeSet::new());
    for form in words.sample(MAX_FORMS) {
        let chain = std::iter::successors(shorter(words, form), |form| shorter(words, form));
        if let Some(root) = chain.last() {
            changes.add(form, &root);
            roots.insert(root);
        }
    }
    roots.iter().for_each(|root| changes.add(root, root));
    changes
}

/// The shortest form with the same translation that one usual change makes of this one.
fn shorter(words: &WordList, form: &str) -> Option<String> {
    let (affixes, translation) = (words.affixes(), words.usage(form).translation);
    let mut found = Vec::new();
    for edge in Edge::BOTH.into_iter().filter(|_| translation != 0) {
        for (from, stem) in cuts(form, edge) {
            let others = affixes.alternatives(edge, from).iter().map(String::as_str);
            for to in others.chain([""]).filter(|to| to.chars().count() < from.chars().count()) {
                if affixes.alternation(edge, Change { from, to }).stems >= MIN_STEMS {
                    found.push(if edge == Edge::End { [stem, to] } else { [to, stem] }.concat());
                }
            }
        }
    }
    found.retain(|other| words.usage(other).translation == translation);
    found.into_iter().min_by_key(|other| other.chars().count())
}
