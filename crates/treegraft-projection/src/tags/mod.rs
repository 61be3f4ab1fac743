//! Carries source tags across the links, as training data for a target tagger.
//!
//! One link is weak evidence, so it is checked against all links of the same word: the token and
//! type constraints of Täckström et al. (2013), with the dictionary taken from the bitext itself.
//! A function word has the tags that the grammar gives it instead.

mod listed;
mod tag_set;
mod votes;

pub use listed::listed_tags;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use tag_set::TagSet;
use treegraft_models::lexicon::Lexicon;
use treegraft_syntax::{Pair, is_word};
use votes::{Vote, votes};

use super::grammar::{FunctionWord, Grammar, Reason};
use treegraft_models::tagger::{Lattice, Lattices};

/// A word may have the tags that it receives at least this often, relative to its commonest.
const DICTIONARY_SHARE: f32 = 0.3;
/// The weight of a word's other tags where a link proposes one of them.
const DOUBT: f32 = 0.1;
/// The weight of a sense that has nothing to lean on.
const UNSUPPORTED: f32 = 0.01;
/// How often a hinted word is shown to the tagger on its own.
const HINT_REPEATS: usize = 3;
/// A word with fewer votes than this gets no dictionary entry.
const MIN_VOTES: f32 = 0.5;

/// The tags that the links of `pairs`, the `grammar` and the `lexicon` allow each target word.
pub fn project_tags<'a>(
    pairs: &'a [Pair],
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
) -> Lattices<'a> {
    let pairs: Vec<&Pair> = pairs.iter().filter(|pair| pair.source.is_tagged()).collect();
    let tag_set = TagSet::of(&pairs);
    let votes: Vec<_> = pairs.par_iter().map(|pair| votes(pair, &tag_set, grammar)).collect();

    let mut tallies = FxHashMap::<&str, Vec<f32>>::default();
    for (pair, votes) in pairs.iter().zip(&votes) {
        for (word, vote) in pair.target.words.iter().zip(votes) {
            let tally = tallies.entry(word).or_insert_with(|| vec![0.0; tag_set.universal.len()]);
            if let Some(vote) = vote {
                tally[vote.tag] += vote.weight;
            }
        }
    }
    let mut dictionary = FxHashMap::default();
    for (word, mut tally) in tallies {
        if let Some(tag) = tag_set.number("PUNCT", &tally).filter(|_| !is_word(word)) {
            tally[tag] += MIN_VOTES;
        }
        let tally = listed::weigh(word, &tally, lexicon, &tag_set);
        let known = grammar.word(word);
        let given = known.map(|known| tag_set.entry(known, &tally)).filter(|tags| !tags.is_empty());
        dictionary.insert(word, (given.unwrap_or_else(|| entry(&tally)), known));
    }

    let mut sentences = Vec::with_capacity(pairs.len());
    for (pair, votes) in pairs.iter().zip(votes) {
        let words = &pair.target.words;
        let tags = votes.into_iter().enumerate().map(|(word, vote)| {
            let (entry, known) = &dictionary[words[word].as_str()];
            let mut tags = allowed(entry.clone(), vote);
            if let Some(known) = known.filter(|_| tags.len() > 1) {
                doubt_stranded(&mut tags, known, words, word, &tag_set);
            }
            tags
        });
        sentences.push(Lattice { words, allowed: tags.collect() });
    }
    // A hinted word may be rare in the bitext, or absent.
    for (form, known) in grammar.words.iter().filter(|(_, known)| known.reason == Reason::Hint) {
        let allowed = vec![tag_set.entry(known, &[])];
        let alone = Lattice { words: std::slice::from_ref(form), allowed };
        sentences.extend(std::iter::repeat_n(alone, HINT_REPEATS));
    }
    sentences.extend(listed::alone(lexicon, |tag| tag_set.number(tag, &[])));
    Lattices { sentences, tags: tag_set.numbers.names() }
}

/// Doubts the `tags` under which a `word` would lean on punctuation, or on nothing.
fn doubt_stranded(
    tags: &mut [(usize, f32)],
    known: &FunctionWord,
    words: &[String],
    word: usize,
    tag_set: &TagSet,
) {
    for (tag, weight) in tags {
        let Some(sense) = known.sense(tag_set.universal[*tag]) else { continue };
        let host = if sense.before > 0.5 { words.get(word + 1) } else { words[..word].last() };
        if sense.role.relation.is_some() && !host.is_some_and(|host| is_word(host)) {
            *weight *= UNSUPPORTED;
        }
    }
}

/// The tags of a word with this `tally` of votes, weighted relative to the commonest.
fn entry(tally: &[f32]) -> Vec<(usize, f32)> {
    let most = tally.iter().copied().fold(0.0, f32::max);
    if most < MIN_VOTES {
        return Vec::new();
    }
    let shares = tally.iter().map(|votes| votes / most).enumerate();
    shares.filter(|&(_, share)| share >= DICTIONARY_SHARE).collect()
}

/// A dictionary `entry`, tilted towards the token's own `vote` if it lists that tag.
fn allowed(mut entry: Vec<(usize, f32)>, vote: Option<Vote>) -> Vec<(usize, f32)> {
    if let Some(vote) = vote.filter(|vote| entry.iter().any(|&(tag, _)| tag == vote.tag)) {
        let doubt = 1.0 - vote.weight * (1.0 - DOUBT);
        entry.iter_mut().for_each(|(tag, weight)| {
            *weight = if *tag == vote.tag { 1.0 } else { *weight * doubt }
        });
    }
    entry
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_syntax::{Link, Sentence};

    fn word_for_word(source: &str, target: &str) -> Pair {
        let (source, target) = (Sentence::of(source), Sentence::of(target));
        let links = (0..source.len()).map(|word| Link::sure(word, word)).collect();
        Pair { source, target, links, ..Pair::default() }
    }

    #[test]
    fn the_dictionary_overrules_a_stray_link_and_tags_an_unlinked_word() {
        let mut pairs = vec![word_for_word("the/D cat/N", "le chat"); 9];
        pairs.push(word_for_word("sleeps/V", "chat le dort"));
        let grammar = Grammar::default();
        let lexicon = Lexicon::default();
        let data = project_tags(&pairs, &grammar, &lexicon);
        assert_eq!(data.tags, ["D", "N", "V"]);
        assert_eq!(data.sentences[9].allowed, [vec![(1, 1.0)], vec![(0, 1.0)], vec![]]);
    }

    #[test]
    fn a_link_chooses_among_the_tags_of_an_ambiguous_word() {
        let pairs = [word_for_word("door/N", "porte"), word_for_word("carries/V", "porte")];
        let grammar = Grammar::default();
        let lexicon = Lexicon::default();
        let data = project_tags(&pairs, &grammar, &lexicon);
        let [(_, noun), (_, verb)] = data.sentences[1].allowed[0][..] else { panic!("two tags") };
        assert!(verb > 5.0 * noun);
    }
}
