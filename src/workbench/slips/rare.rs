//! Tags, features and relations that are seldom found together.

use super::{Tally, note};
use treegraft_syntax::ud::UdSentence;

/// A combination that is found more often than this is a part of the grammar.
const MAX_COUNT: usize = 2;
/// How many times as common the usual combination must be.
const MIN_ODDS: f64 = 15.0;

/// The weight of a combination, if it is rare. One that is just rare enough weighs as much as
/// the same words annotated once in each of two ways.
pub fn weight(count: usize, odds: f64) -> Option<f64> {
    (count <= MAX_COUNT && odds >= MIN_ODDS).then_some(odds / MIN_ODDS)
}

pub fn tally(trees: &[&UdSentence]) -> Tally {
    let mut tally = Tally::new();
    for (index, tree) in trees.iter().enumerate() {
        for (at, word) in tree.words.iter().enumerate() {
            let mut say = |subject, said, words| note(&mut tally, subject, said, (index, words));
            let (Some(tag), Some(relation)) = (&word.upos, &word.deprel) else { continue };
            say(format!("The word `{}`", word.form.to_lowercase()), format!("is {tag}"), vec![at]);
            for feature in word.feats.iter().flat_map(|feats| feats.split('|')) {
                let name = feature.split('=').next().unwrap_or(feature);
                say(format!("A word with `{name}`"), format!("is {tag}"), vec![at]);
                say(format!("A word tagged {tag}"), format!("has `{feature}`"), vec![at]);
                if name == "Case" || name == "VerbForm" {
                    say(
                        format!("A word that is `{relation}`"),
                        format!("has `{feature}`"),
                        vec![at],
                    );
                }
            }
            let head = word.head.and_then(|head| head.word());
            let arc = || head.map_or(vec![at], |head| vec![at.min(head), at.max(head)]);
            say(format!("The dependent of `{relation}`"), format!("is {tag}"), arc());
            let Some(head) = head.filter(|_| relation != "punct") else { continue };
            let side = if at < head { "before" } else { "after" };
            say(format!("`{relation}`"), format!("stands {side} its head"), arc());
            if let Some(tag) = &tree.words[head].upos {
                say(format!("The head of `{relation}`"), format!("is {tag}"), arc());
            }
        }
    }
    tally
}
