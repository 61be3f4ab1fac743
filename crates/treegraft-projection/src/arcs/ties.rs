//! Turns a pair's links into ties: links weighed by how well each word stands for its source word.

use super::Priors;
use super::attachment::Class;
use treegraft_syntax::Link;

/// The belief in a link that an unlinked word takes over from its neighbour.
const GROWTH: f32 = 0.8;

/// A link between a source word and a target word.
#[derive(Clone, Copy)]
pub struct Tie {
    pub source: usize,
    pub target: usize,
    /// The belief that the words translate each other.
    pub posterior: f32,
    /// The belief that the target word has the source word's place in the tree.
    pub weight: f32,
}

/// The classes of a pair's words on both sides.
pub struct Linked<'a> {
    pub priors: &'a Priors,
    pub source: &'a [Class],
    pub target: &'a [Class],
}

impl Linked<'_> {
    /// The ties of a pair with these links.
    pub fn ties(&self, links: &[Link]) -> Vec<Tie> {
        let tie = |&Link { source, target, posterior }: &Link| {
            let fit = self.priors.fit[self.target[target]][self.source[source]];
            Tie { source, target, posterior, weight: posterior * fit }
        };
        let mut ties: Vec<_> = links.iter().map(tie).collect();
        let grown: Vec<_> =
            (0..self.target.len()).filter_map(|word| self.grow(word, &ties)).collect();
        ties.extend(grown);
        ties.iter().map(|tie| Tie { weight: self.weight_in_group(tie, &ties), ..*tie }).collect()
    }

    /// Whether a target word is a content word.
    pub fn is_content(&self, word: usize) -> bool {
        !self.priors.source.is_function(self.target[word])
    }

    /// Whether a tie is between content words.
    pub fn joins_content(&self, tie: &Tie) -> bool {
        self.is_content(tie.target) && !self.priors.source.is_function(self.source[tie.source])
    }

    /// A noun or verb that translates no content word is often the head of its neighbour's
    /// translation, which the aligner has linked only in part.
    fn grow(&self, word: usize, ties: &[Tie]) -> Option<Tie> {
        let content = ties.iter().filter(|tie| self.joins_content(tie));
        let is_loose = content.clone().all(|tie| tie.target != word);
        if !is_loose || !self.priors.source.heads_phrases(self.target[word]) {
            return None;
        }
        let headship = |tie: &Tie| self.priors.headship(self.target, word, tie.target);
        let neighbours = content.filter(|tie| tie.target.abs_diff(word) == 1);
        let best = neighbours.max_by(|a, b| headship(a).total_cmp(&headship(b)))?;
        (headship(best) > 0.5).then_some(Tie {
            source: best.source,
            target: word,
            posterior: GROWTH * best.posterior,
            weight: GROWTH * best.weight,
        })
    }

    /// Among adjacent words that share a source word, the weight moves to the likely head.
    fn weight_in_group(&self, tie: &Tie, ties: &[Tie]) -> f32 {
        let is_partner = |other: &&Tie| {
            let adjacent = other.source == tie.source && other.target.abs_diff(tie.target) == 1;
            adjacent && self.is_content(tie.target) && self.is_content(other.target)
        };
        ties.iter().filter(is_partner).fold(tie.weight, |weight, other| {
            match self.priors.headship(self.target, tie.target, other.target) {
                heads if heads > 0.5 => weight.max(other.weight * tie.posterior),
                heads => weight * heads / (1.0 - heads),
            }
        })
    }
}
