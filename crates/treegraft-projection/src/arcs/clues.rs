//! What is known of one target word before its head is chosen.

use treegraft_syntax::{Sentence, relations};

use super::markers;
use super::ties::{Linked, Tie};
use crate::grammar::Reason;
use treegraft_kernels::activation::ln;
use treegraft_syntax::SourceArcs;

/// A weaker tie says nothing of the relation.
const MIN_TIE: f32 = 0.1;
/// The belief in the relation of a function word's role, and in that across a tie of weight 1.
const ROLE_BELIEF: f32 = 0.6;
const TIE_BELIEF: f32 = 0.6;
/// The power of the probability of a function word's side.
const LEANING: f32 = 1.5;

/// What its ties, its marker and the grammar say of a word.
pub struct Clue {
    /// The source word of its strongest tie.
    pub origin: Option<usize>,
    /// The relation that it is expected to have, and the belief in that.
    pub expected: Option<(usize, f32)>,
    /// Its adposition or ending, as [`markers::keys`] gives it.
    pub marker: u64,
    /// Its relation as a function word, and whether a hint gave that.
    pub role: Option<&'static str>,
    pub is_hinted: bool,
    /// Whether it is tagged as a function word but translates nouns or verbs, as an affix does.
    pub is_affix: bool,
    pub is_light_verb: bool,
    /// The scores of standing before and after its head.
    sides: [f32; 2],
}

impl Clue {
    /// A clue for each word.
    pub fn of_sentence(
        sentence: &Sentence,
        linked: &Linked,
        tree: &SourceArcs,
        ties: &[Tie],
    ) -> Vec<Self> {
        let (model, grammar) = (&linked.priors.source, &linked.priors.grammar);
        let markers = markers::keys(sentence, linked.target, model, grammar);
        let clue = |(word, marker): (usize, u64)| {
            let tag = sentence.tag(word);
            let tie = strongest_tie(word, linked, ties);
            let known = grammar.word(&sentence.words[word]);
            let sense = known.and_then(|known| known.sense(tag));
            let role = sense.and_then(|sense| relations::index(sense.role.relation.as_deref()?));
            let projected = tie.and_then(|tie| {
                Some((relations::index(tree.relation(tie.source))?, TIE_BELIEF * tie.weight))
            });
            // Tags that were given may call a function word something else; it leans all the same.
            let is_function = model.is_function(linked.target[word]);
            let leaning =
                sense.or(known.filter(|_| is_function).and_then(|known| known.senses.first()));
            let before = leaning
                .filter(|sense| sense.role.relation.is_some())
                .map_or(0.5, |sense| sense.before);
            Self {
                origin: tie.map(|tie| tie.source),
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
        markers.into_iter().enumerate().map(clue).collect()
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

fn strongest_tie<'a>(word: usize, linked: &Linked, ties: &'a [Tie]) -> Option<&'a Tie> {
    let own = ties.iter().filter(|tie| tie.target == word);
    // A word that is weak only because it is not the head of its group still has its origin.
    let telling = own.filter(|tie| tie.weight >= MIN_TIE || linked.joins_content(tie));
    telling.max_by(|a, b| a.weight.total_cmp(&b.weight))
}
