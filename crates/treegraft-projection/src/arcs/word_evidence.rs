//! What is known of one target word before its head is chosen.

use treegraft_syntax::{Sentence, relations};

use super::links::{Linked, WeightedLink};
use super::{glossed, markers};
use crate::grammar::Reason;
use treegraft_kernels::activation::ln;
use treegraft_syntax::SourceArcs;

/// A weaker link says nothing of the relation.
const MIN_LINK: f32 = 0.1;
/// The belief in the relation of a function word's role, and in that across a link of weight 1.
const ROLE_BELIEF: f32 = 0.6;
const LINK_BELIEF: f32 = 0.6;
/// The power of the probability of a function word's side.
const LEANING: f32 = 1.5;

/// What its links, its marker and the grammar say of a word.
pub struct WordEvidence {
    /// The source word of its strongest link.
    pub origin: Option<usize>,
    /// The relation that it is expected to have, and the belief in that.
    pub expected: Option<(usize, f32)>,
    /// Its adposition or ending, as [`markers::keys`] gives it.
    pub marker: u64,
    /// Its relation as a function word, and whether a hint gave that.
    pub role: Option<&'static str>,
    pub is_hinted: bool,
    /// Whether its glosses did.
    pub is_glossed: bool,
    /// The relation that its labels call for.
    pub labelled: Option<usize>,
    /// The head that a glossed function word most likely has.
    pub host: Option<usize>,
    /// Whether it is tagged as a function word but translates nouns or verbs, as an affix does.
    pub is_affix: bool,
    pub is_light_verb: bool,
    /// The scores of standing before and after its head.
    sides: [f32; 2],
}

impl WordEvidence {
    /// One for each word.
    pub fn of_sentence(
        sentence: &Sentence,
        linked: &Linked,
        tree: &SourceArcs,
        links: &[WeightedLink],
    ) -> Vec<Self> {
        let (model, grammar) = (&linked.priors.source, &linked.priors.grammar);
        let markers = markers::keys(sentence, linked.target, model, grammar);
        let of_word = |(word, marker): (usize, u64)| {
            let tag = sentence.tag(word);
            let link = strongest_link(word, linked, links);
            let known = grammar.word(&sentence.words[word]);
            let sense = known.and_then(|known| known.sense(tag));
            let role = sense.and_then(|sense| relations::index(sense.role.relation.as_deref()?));
            let projected = link.and_then(|link| {
                Some((relations::index(tree.relation(link.source))?, LINK_BELIEF * link.weight))
            });
            // Tags that were given may call a function word something else; it leans all the same.
            let is_function = model.is_function(linked.target[word]);
            let leaning =
                sense.or(known.filter(|_| is_function).and_then(|known| known.senses.first()));
            let before = leaning
                .filter(|sense| sense.role.relation.is_some())
                .map_or(0.5, |sense| sense.before);
            let reading = grammar.labels.of_word(sentence, word);
            let hosted = reading.as_ref().zip(role.map(relations::name));
            Self {
                is_glossed: known.is_some_and(|known| known.reason == Reason::Gloss),
                labelled: reading.as_ref().filter(|_| role.is_none()).and_then(glossed::expected),
                host: hosted.and_then(|(it, role)| glossed::host(sentence, word, role, it, before)),
                origin: link.map(|link| link.source),
                expected: role.map(|role| (role, ROLE_BELIEF)).or(projected),
                marker,
                role: role.map(relations::name),
                is_hinted: known.is_some_and(|known| known.reason == Reason::Hint),
                is_affix: model.class(tag).is_some_and(|class| model.is_function(class))
                    && model.heads_phrases(linked.target[word]),
                is_light_verb: tag == "VERB" && known.is_some_and(|known| known.is_light_verb()),
                sides: [before, 1.0 - before].map(|share| LEANING * ln(2.0 * share)),
            }
        };
        markers.into_iter().enumerate().map(of_word).collect()
    }

    /// The score of `word` having `head` on that side. A word that leans is no likely root.
    pub fn side(&self, head: usize, word: usize) -> f32 {
        let [before, after] = self.sides;
        match word.cmp(&head) {
            std::cmp::Ordering::Less => before,
            std::cmp::Ordering::Equal => before.min(after),
            std::cmp::Ordering::Greater => after,
        }
    }

    /// Whether it is a later part of a fixed expression.
    pub fn is_fixed(&self) -> bool {
        self.role == Some("fixed")
    }
}

fn strongest_link<'a>(
    word: usize,
    linked: &Linked,
    links: &'a [WeightedLink],
) -> Option<&'a WeightedLink> {
    let own = links.iter().filter(|link| link.target == word);
    // A word that is weak only because it is not the head of its group still has its origin.
    let telling = own.filter(|link| link.weight >= MIN_LINK || linked.joins_content(link));
    telling.max_by(|a, b| a.weight.total_cmp(&b.weight))
}
