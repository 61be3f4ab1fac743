//! Weighs a pair's links by how well each target word stands for its source word.

use super::Priors;
use super::attachment::Class;
use treegraft_syntax::Link;

/// The belief in a link that an unlinked word takes over from its neighbour.
const GROWTH: f32 = 0.8;

/// A link between a source word and a target word.
#[derive(Clone, Copy)]
pub struct WeightedLink {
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
    /// Weighs these links, and adds those that unlinked words take over from their neighbours.
    pub fn weigh(&self, links: &[Link]) -> Vec<WeightedLink> {
        let weigh = |&Link { source, target, posterior }: &Link| {
            let fit = self.priors.fit[self.target[target]][self.source[source]];
            WeightedLink { source, target, posterior, weight: posterior * fit }
        };
        let mut links: Vec<_> = links.iter().map(weigh).collect();
        let grown: Vec<_> =
            (0..self.target.len()).filter_map(|word| self.grow(word, &links)).collect();
        links.extend(grown);
        let regroup = |link| WeightedLink { weight: self.weight_in_group(link, &links), ..*link };
        links.iter().map(regroup).collect()
    }

    /// Whether a target word is a content word.
    pub fn is_content(&self, word: usize) -> bool {
        !self.priors.source.is_function(self.target[word])
    }

    /// Whether a link is between content words.
    pub fn joins_content(&self, link: &WeightedLink) -> bool {
        self.is_content(link.target) && !self.priors.source.is_function(self.source[link.source])
    }

    /// A noun or verb that translates no content word is often the head of its neighbour's
    /// translation, which the aligner has linked only in part.
    fn grow(&self, word: usize, links: &[WeightedLink]) -> Option<WeightedLink> {
        let content = links.iter().filter(|link| self.joins_content(link));
        let is_loose = content.clone().all(|link| link.target != word);
        if !is_loose || !self.priors.source.heads_phrases(self.target[word]) {
            return None;
        }
        let headship = |link: &WeightedLink| self.priors.headship(self.target, word, link.target);
        let neighbours = content.filter(|link| link.target.abs_diff(word) == 1);
        let best = neighbours.max_by(|a, b| headship(a).total_cmp(&headship(b)))?;
        (headship(best) > 0.5).then_some(WeightedLink {
            source: best.source,
            target: word,
            posterior: GROWTH * best.posterior,
            weight: GROWTH * best.weight,
        })
    }

    /// Among adjacent words that share a source word, the weight moves to the likely head.
    fn weight_in_group(&self, link: &WeightedLink, links: &[WeightedLink]) -> f32 {
        let is_partner = |other: &&WeightedLink| {
            let adjacent = other.source == link.source && other.target.abs_diff(link.target) == 1;
            adjacent && self.is_content(link.target) && self.is_content(other.target)
        };
        links.iter().filter(is_partner).fold(link.weight, |weight, other| {
            match self.priors.headship(self.target, link.target, other.target) {
                heads if heads > 0.5 => weight.max(other.weight * link.posterior),
                heads => weight * heads / (1.0 - heads),
            }
        })
    }
}
