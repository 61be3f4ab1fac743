//! One pair with all that a run knows of it.

use std::collections::BTreeSet;

use super::rules;
use crate::store::PairId;
use crate::store::checked::{Checked, CheckedTree};
use crate::store::skips::Skip;
use treegraft_models::Structure;
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Link, Pair, Side, Tree};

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
        let (before, after) =
            (sentence.overlapping_words(given), given.overlapping_words(&sentence));
        let mut links = Vec::new();
        for link in &self.pair.links {
            let parts = (0..before.len()).filter(|&word| before[word] == Some(link.target));
            let targets = parts.chain(after.get(link.target).copied().flatten());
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
        match (self.made.as_ref()?, other.made.as_ref().filter(|_| self.side == other.side)?) {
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
