//! The tag that its links propose for each target word.

use treegraft_syntax::{Link, Pair, is_word};

use super::tag_set::TagSet;
use crate::grammar::{FunctionWord, Grammar, is_function_tag};

/// The vote of a link whose words have other links too, relative to a one-to-one link.
const SHARED_VOTE: f32 = 0.1;
/// The vote of a source function word for a target word that is not known to be one.
const FUNCTION_VOTE: f32 = 0.3;

/// A proposed tag.
#[derive(Clone, Copy)]
pub struct Vote {
    pub tag: usize,
    pub weight: f32,
}

/// For each target word, the vote of its best link.
pub fn votes(pair: &Pair, tag_set: &TagSet, grammar: &Grammar) -> Vec<Option<Vote>> {
    let known: Vec<_> = pair.target.words.iter().map(|word| grammar.word(word)).collect();
    let tags = tag_set.of_source(pair);
    let from_function =
        |link: &Link| tags[link.source].is_some_and(|tag| is_function_tag(tag_set.universal[tag]));
    // A target noun often also links to a preposition or an article, which must not outvote the noun.
    let is_ending = |link: &Link| {
        let mut rivals = pair.links.iter().filter(|other| other.target == link.target);
        from_function(link)
            && known[link.target].is_none()
            && rivals.any(|other| !from_function(other))
    };
    let links: Vec<_> = pair.links.iter().filter(|link| !is_ending(link)).collect();
    let mut source_links = vec![0; pair.source.len()];
    let mut target_links = vec![0; pair.target.len()];
    for link in links.iter().filter(|link| known[link.target].is_none() || from_function(link)) {
        source_links[link.source] += 1;
        target_links[link.target] += 1;
    }

    let mut votes = vec![None::<Vote>; pair.target.len()];
    for link in links {
        let Some(mut tag) = tags[link.source] else { continue };
        let form = &pair.target.words[link.target];
        // Punctuation is often linked to a conjunction or a particle, but never shares its tag.
        if is_word(&pair.source.words[link.source]) != is_word(form) {
            continue;
        }
        let next = known.get(link.target + 1).copied().flatten();
        if tag_set.universal[tag] == "VERB" && next.is_some_and(FunctionWord::is_light_verb) {
            tag = tag_set.number("NOUN", &[]).unwrap_or(tag);
        }
        let mut weight = link.posterior;
        if source_links[link.source] > 1 || target_links[link.target] > 1 {
            weight *= SHARED_VOTE;
        }
        if from_function(link) && known[link.target].is_none() && is_word(form) {
            weight *= FUNCTION_VOTE;
        }
        if votes[link.target].is_none_or(|best| weight >= best.weight) {
            votes[link.target] = Some(Vote { tag, weight });
        }
    }
    votes
}
