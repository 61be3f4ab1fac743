//! The same words, annotated in two ways: the variation nuclei of Dickinson and Meurers (2003).
//!
//! A word alone may well be ambiguous, so it is compared only among the same neighbours, or in the
//! same relation to the same head.

use super::{Tally, note};
use crate::workbench::analysis;
use treegraft_syntax::ud::UdSentence;

/// The most words from one end of an arc to the other. Longer stretches hardly recur.
const MAX_SPAN: usize = 5;

pub fn tally(trees: &[&UdSentence]) -> Tally {
    let mut tally = Tally::new();
    for (index, tree) in trees.iter().enumerate() {
        let forms = Vec::from_iter(tree.words.iter().map(|word| word.form.to_lowercase()));
        let has_features = analysis::has_features(tree);
        for (at, word) in tree.words.iter().enumerate() {
            let mut say = |subject, said, words| note(&mut tally, subject, said, (index, words));
            let (form, Some(tag)) = (&forms[at], &word.upos) else { continue };
            let feats = word.feats.as_deref().unwrap_or("_");
            if let Some(lemma) = &word.lemma {
                let analysis =
                    if has_features { format!("{tag} with `{feats}`") } else { tag.clone() };
                say(
                    format!("As {analysis}, `{form}`"),
                    format!("has the lemma `{lemma}`"),
                    vec![at],
                );
            }
            let around = forms[at.saturating_sub(1)..forms.len().min(at + 2)].join(" ");
            // Not the subject of the arcs below, or a tag would count as their rival.
            say(format!("In `{around}`, the word `{form}`"), format!("is {tag}"), vec![at]);
            if has_features {
                say(
                    format!("In `{around}`, the {tag} `{form}`"),
                    format!("has `{feats}`"),
                    vec![at],
                );
            }
            let (Some(head), Some(relation)) = (word.head.and_then(|it| it.word()), &word.deprel)
            else {
                continue;
            };
            let (first, last) = (at.min(head), at.max(head));
            if tag == "PUNCT" {
                continue;
            }
            say(
                format!("As `{relation}` of `{}`, `{form}`", forms[head]),
                format!("is {tag}"),
                vec![at],
            );
            if last - first < MAX_SPAN {
                let subject = format!("In `{}`, `{}`", forms[first..=last].join(" "), forms[first]);
                let said = if at == first {
                    format!("is `{relation}` of `{}`", forms[last])
                } else {
                    format!("has `{}` as `{relation}`", forms[last])
                };
                say(subject, said, vec![first, last]);
            }
        }
    }
    tally
}
