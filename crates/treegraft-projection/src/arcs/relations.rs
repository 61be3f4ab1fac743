//! The relation of an arc: the likeliest between such words, given what is known of the dependent.
//!
//! Subtypes are dropped, since each language has its own.

use treegraft_syntax::relations::{self, RELATIONS};

use super::Priors;
use super::attachment::{Class, MAX_CLASSES};
use super::markers::Odds;
use super::word_evidence::WordEvidence;
use treegraft_kernels::activation::ln;
use treegraft_kernels::vector::position_of_max;

/// A relation fits two classes if it has this share of the source's arcs between them.
const FITS: f32 = 0.05;
/// With this share it is taken for granted.
const USUAL: f32 = 0.7;
/// Added to shares that are divided by, or whose logarithm is taken.
const RARE: f32 = 0.01;
const UNSUPPORTED: f32 = 0.05;
/// How much likelier a relation is if the labels of the word's gloss call for it.
const LABELLED: f32 = 6.0;

/// Labels the arcs of one sentence.
pub struct Labeller<'a> {
    pub priors: &'a Priors,
    pub classes: &'a [Class],
    pub words: &'a [WordEvidence],
}

impl Labeller<'_> {
    /// How much likelier each relation of a word is for its marker, and for its link if `is_linked`.
    fn odds(&self, word: usize, is_linked: bool) -> Odds {
        let evidence = &self.words[word];
        let mut odds = match evidence.role {
            Some(_) => [1.0; RELATIONS],
            None => self.priors.markers.odds(evidence.marker),
        };
        if let Some((relation, belief)) = evidence.expected.filter(|_| is_linked) {
            let usual = self.priors.source.functions(self.classes[word])[relation];
            odds[relation] *= 1.0 + belief / (1.0 - belief) / (usual + RARE);
        }
        if let Some(relation) = evidence.labelled {
            odds[relation] *= LABELLED;
        }
        odds
    }

    /// For each head of `word`, how well the arc suits the word's likely relations, as a logarithm.
    pub fn support(&self, word: usize) -> Vec<f32> {
        let model = &self.priors.source;
        let odds = self.odds(word, true);
        let mean =
            |shares: &[f32]| shares.iter().zip(odds).map(|(share, odds)| share * odds).sum::<f32>();
        let usual = mean(model.functions(self.classes[word])).max(f32::EPSILON);
        let mut by_class = [[None; 2]; MAX_CLASSES];
        let mut support = vec![0.0; self.classes.len()];
        for head in (0..support.len()).filter(|&head| head != word) {
            let known = &mut by_class[self.classes[head]][usize::from(head > word)];
            support[head] = *known.get_or_insert_with(|| {
                ln(mean(model.relations(self.classes, head, word)) / usual + UNSUPPORTED)
            });
        }
        support
    }

    /// `None` where the source has no arc of the kind.
    pub fn relation(&self, head: usize, dependent: usize) -> Option<&'static str> {
        let model = &self.priors.source;
        let shares = model.relations(self.classes, head, dependent);
        let (class, evidence) = (self.classes[dependent], &self.words[dependent]);
        if let Some(relation) = by_role(evidence, shares) {
            return Some(relation);
        }
        let is_name = |word: usize| Some(self.classes[word]) == model.class("PROPN");
        if head < dependent && (head..=dependent).all(is_name) {
            return Some("flat");
        }
        let one_origin = evidence.origin.is_some() && evidence.origin == self.words[head].origin;
        if self.is_compound(head, dependent, one_origin) {
            return Some("compound");
        }
        let odds = self.odds(dependent, !one_origin);
        let best = position_of_max(shares.iter().zip(odds).map(|(share, odds)| share * odds));
        let is_bare = head.abs_diff(dependent) == 1 && class == self.classes[head];
        (shares[best] > 0.0).then_some(match relations::name(best) {
            "compound" if model.is_function(class) => "case",
            // Where a noun that modifies a noun takes an adposition, one without is a compound.
            "compound" | "nmod" if is_bare && self.priors.grammar.order.marks_nouns() => "compound",
            // A compound of the source is a phrase in most other languages.
            "compound" => "nmod",
            relation => relation,
        })
    }

    /// Whether two words are parts of what the source says in one.
    fn is_compound(&self, head: usize, dependent: usize, one_origin: bool) -> bool {
        let model = &self.priors.source;
        let shares = model.relations(self.classes, head, dependent);
        let (class, above) = (self.classes[dependent], &self.words[head]);
        if above.is_light_verb && head == dependent + 1 && !model.is_function(class) {
            return one_origin || self.words[dependent].origin.is_none();
        }
        let mut between = head.min(dependent) + 1..head.max(dependent);
        let is_bare = self.priors.grammar.order.marks_nouns()
            && !between.any(|word| model.is_relator(self.classes[word]));
        let has_affix = above.is_affix && head.abs_diff(dependent) == 1;
        let is_open = model.heads_phrases(class) && shares.iter().all(|&share| share <= USUAL);
        is_open && (has_affix || one_origin && is_bare && share(shares, "compound") > FITS)
    }
}

/// The relation of a function word, given the `shares` of the relations among such arcs.
fn by_role(evidence: &WordEvidence, shares: &[f32]) -> Option<&'static str> {
    match evidence.role? {
        // An auxiliary of what is no verb is a copula, and an adposition of a verb marks a clause.
        "aux" | "cop" if share(shares, "cop") > share(shares, "aux") => Some("cop"),
        "aux" | "cop" if share(shares, "aux") > FITS => Some("aux"),
        "case" if !evidence.is_hinted && share(shares, "mark") > share(shares, "case") => {
            Some("mark")
        }
        role => (evidence.is_hinted
            || evidence.is_glossed && role != "det"
            || share(shares, role) > FITS)
            .then_some(role),
    }
}

fn share(shares: &[f32], relation: &str) -> f32 {
    relations::index(relation).map_or(0.0, |index| shares[index])
}
