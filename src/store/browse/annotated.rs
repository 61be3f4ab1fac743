//! One pair with all that a run knows of it.

use std::collections::BTreeSet;

use super::rules;
use crate::store::PairId;
use crate::store::checked::{Checked, CheckedTree};
use crate::store::skips::Skip;
use treegraft_models::Structure;
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Arcs, Bracket, Head, Link, Pair, Side, Span, Tree};

/// All that is known of one pair.
#[derive(Clone, Debug)]
pub struct Annotated {
    /// Its row in `pairs`.
    pub id: PairId,
    /// The name of its corpus.
    pub corpus: String,
    /// Whether that has translations. If not, the source is empty.
    pub is_translated: bool,
    /// Its row there, from 1.
    pub line: usize,
    /// The verse or the id of that row.
    pub reference: Option<String>,
    /// The words, tags and links, and the one kind of source tree that the run reads.
    pub pair: Pair,
    /// The side that the run makes trees for.
    pub side: Side,
    /// The run's tree, unless the pair was skipped or has not been reached.
    pub made: Option<Structure>,
    /// How far the run trusts that tree.
    pub confidence: Option<f64>,
    /// How much of that tree a person has checked, if any.
    pub checked: Option<Checked>,
    /// Why the pair was left out, if it was.
    pub skip: Option<Skip>,
}

impl Annotated {
    /// `Pair 7`, or `Sentence 7` if it has no translation.
    pub fn title(&self) -> String {
        format!("{} {}", if self.is_translated { "Pair" } else { "Sentence" }, self.id)
    }

    /// Puts a checked tree in place of the guess. Links follow the words of `given` into its own.
    pub(super) fn replace(&mut self, given: &UdSentence, tree: CheckedTree) {
        let mut sentence = tree.annotation.sentence;
        sentence.gloss_as(given);
        // Both directions are needed, since a word may have been split, or several joined.
        let to_given = sentence.overlapping_words(given);
        let to_checked = given.overlapping_words(&sentence);
        let mut links = Vec::new();
        for link in &self.pair.links {
            let parts = (0..to_given.len()).filter(|&word| to_given[word] == Some(link.target));
            let targets = parts.chain(to_checked.get(link.target).copied().flatten());
            links.extend(targets.map(|target| Link { target, ..*link }));
        }
        links.sort_by_key(|link| (link.source, link.target));
        links.dedup_by_key(|link| (link.source, link.target));
        self.pair.links = links;
        self.pair.target = sentence.sentence();
        self.made =
            tree.annotation.phrases.map(Structure::Tree).or(sentence.arcs().map(Structure::Arcs));
        self.checked = Some(tree.checked);
        if tree.checked == Checked::Wholly {
            self.confidence = Some(1.0);
        }
    }

    /// The rules that the run's tree uses.
    pub fn rules(&self) -> Vec<rules::Use> {
        let sentence = self.pair.side(self.side);
        match &self.made {
            Some(Structure::Tree(tree)) => rules::productions(sentence, tree),
            Some(Structure::Arcs(arcs)) => rules::attachments(sentence, arcs),
            None => Vec::new(),
        }
    }

    /// The tree of `other`, another run's version of this pair, over this one's words. A word
    /// whose head has no place here heads itself, and such a phrase is left out.
    pub fn lined_up(&self, other: &Self) -> Option<Structure> {
        let made = other.made.as_ref().filter(|_| self.side == other.side)?;
        let words = &self.pair.side(self.side).words;
        let places = common_words(&other.pair.side(self.side).words, words);
        Some(match made {
            Structure::Tree(tree) => {
                let moved = |bracket: &Bracket| {
                    let (first, last) =
                        (places[bracket.span.start]?, places[bracket.span.end - 1]?);
                    Some(Bracket { span: Span::new(first, last + 1), ..bracket.clone() })
                };
                Structure::Tree(Tree::new(tree.brackets().iter().filter_map(moved).collect()))
            }
            Structure::Arcs(arcs) => {
                let mut heads: Vec<Head> = (0..words.len()).map(Head::Word).collect();
                let mut relations = vec![String::new(); words.len()];
                for (theirs, place) in places.iter().enumerate() {
                    let Some(ours) = *place else { continue };
                    let head = arcs.heads[theirs].word();
                    heads[ours] =
                        head.map_or(Head::Root, |at| Head::Word(places[at].unwrap_or(ours)));
                    relations[ours].clone_from(&arcs.relations[theirs]);
                }
                Structure::Arcs(Arcs { heads, relations })
            }
        })
    }

    /// In how many places two runs' trees differ, as the query `disagreements` counts: brackets
    /// over several words that only one has, or words with different heads.
    pub fn differences(&self, other: &Self) -> Option<usize> {
        let spans = |tree: &Tree| -> BTreeSet<_> {
            tree.brackets()
                .iter()
                .map(|bracket| bracket.span)
                .filter(|span| span.width() > 1)
                .collect()
        };
        match (self.made.as_ref()?, &self.lined_up(other)?) {
            (Structure::Tree(ours), Structure::Tree(theirs)) => {
                Some(spans(ours).symmetric_difference(&spans(theirs)).count())
            }
            (Structure::Arcs(ours), Structure::Arcs(theirs)) => Some(
                ours.heads
                    .iter()
                    .zip(&theirs.heads)
                    .filter(|(ours, theirs)| ours != theirs)
                    .count(),
            ),
            _ => None,
        }
    }
}

/// For each of the words `from`, its place among `to`, along their longest common subsequence.
fn common_words(from: &[String], to: &[String]) -> Vec<Option<usize>> {
    if from == to {
        return (0..from.len()).map(Some).collect();
    }
    let mut longest = vec![vec![0_usize; to.len() + 1]; from.len() + 1];
    for i in (0..from.len()).rev() {
        for j in (0..to.len()).rev() {
            longest[i][j] = match from[i] == to[j] {
                true => longest[i + 1][j + 1] + 1,
                false => longest[i + 1][j].max(longest[i][j + 1]),
            };
        }
    }
    let (mut places, mut i, mut j) = (vec![None; from.len()], 0, 0);
    while i < from.len() && j < to.len() {
        if from[i] == to[j] {
            places[i] = Some(j);
            (i, j) = (i + 1, j + 1);
        } else if longest[i + 1][j] >= longest[i][j + 1] {
            i += 1;
        } else {
            j += 1;
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_syntax::Sentence;

    fn parsed(words: &str, heads: &[usize]) -> Annotated {
        let arcs = Arcs::from_conllu(heads, vec!["dep".into(); heads.len()]);
        Annotated {
            id: 1,
            corpus: String::new(),
            is_translated: false,
            line: 1,
            reference: None,
            pair: Pair { target: Sentence::of(words), ..Pair::default() },
            side: Side::Target,
            made: Some(Structure::Arcs(arcs)),
            confidence: None,
            checked: None,
            skip: None,
        }
    }

    #[test]
    fn a_split_word_leaves_the_later_arcs_alike() {
        let whole = parsed("del puerto vino el barco", &[2, 3, 0, 5, 3]);
        let split = parsed("de el puerto vino el barco", &[3, 3, 4, 0, 6, 4]);
        assert_eq!((whole.differences(&split), split.differences(&whole)), (Some(1), Some(2)));
    }
}
