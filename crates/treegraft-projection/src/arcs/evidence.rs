//! The score of every possible arc of a target sentence, from its links and the priors.

use std::sync::{Arc, OnceLock};

use super::Priors;
use super::attachment::Class;
use super::links::Linked;
use super::projector;
use super::relations::Labeller;
use super::word_evidence::WordEvidence;
use treegraft_kernels::eisner::ArcTable;
use treegraft_models::dependency::{Supervision, WeightedArc};
use treegraft_syntax::SourceArcs;
use treegraft_syntax::{Head, Pair, relations};

/// The score of a projected arc of weight 1, and of the arc of a word that a hint calls `fixed`.
const STRENGTH: f32 = 4.0;
const FIXED: f32 = 10.0;
/// The score of the arc that a glossed function word most likely has.
const HOST: f32 = 3.0;
/// The powers of the delexicalized parser, of the fit of the relation, and of the parser's own belief.
const ATTACHMENT: f32 = 0.45;
const RELATION: f32 = 1.0;
const TRUST: f32 = 0.7;

/// What the source says of the tree of one target sentence.
pub struct ArcEvidence {
    priors: Arc<Priors>,
    classes: Vec<Class>,
    /// `(dependent, head, weight)`, in order.
    arcs: Vec<(usize, usize, f32)>,
    words: Vec<WordEvidence>,
    density: f32,
    /// Kept, since training asks for them on every pass.
    scores: OnceLock<ArcTable>,
}

impl ArcEvidence {
    /// The evidence in one pair.
    pub fn of(pair: &Pair, priors: &Arc<Priors>) -> Self {
        let tree = SourceArcs::of(pair);
        let source = priors.source.classes_of(&tree);
        let classes = priors.target.of(&pair.target, &priors.source, &priors.grammar);
        let linked = Linked { priors, source: &source, target: &classes };
        let links = linked.weigh(&pair.links);
        let (arcs, density) = projector::project(&linked, &tree, &links);
        let words = WordEvidence::of_sentence(&pair.target, &linked, &tree, &links);
        Self { priors: priors.clone(), classes, arcs, words, density, scores: OnceLock::new() }
    }

    /// The mean weight of the words' links.
    pub fn density(&self) -> f32 {
        self.density
    }

    /// For each word, whether a hint or the learnt grammar says what it is. No other language's
    /// treebank knows better: to one without particles, those of Japanese look like anything.
    pub fn settled(&self) -> Vec<bool> {
        self.words.iter().map(|evidence| evidence.is_hinted || evidence.role.is_some()).collect()
    }

    /// The projected arcs, by dependent and then by head.
    pub fn arcs(&self) -> Vec<WeightedArc> {
        let arc = |&(dependent, head, weight): &(usize, usize, f32)| {
            let relation =
                if head == dependent { Some("root") } else { self.relation(head, dependent) };
            let head = Head::from_column(head, dependent);
            WeightedArc { head, dependent, relation: relation.map(String::from), weight }
        };
        self.arcs.iter().map(arc).collect()
    }

    fn labeller(&self) -> Labeller<'_> {
        Labeller { priors: &self.priors, classes: &self.classes, words: &self.words }
    }

    fn score(&self) -> ArcTable {
        let Self { priors, classes, words, .. } = self;
        let mut scores = priors.parser.scores(classes, &priors.source);
        for (word, evidence) in words.iter().enumerate() {
            let support = self.labeller().support(word);
            for (head, score) in scores.heads_of_mut(word).iter_mut().enumerate() {
                *score = ATTACHMENT * *score + RELATION * support[head] + evidence.side(head, word);
            }
            if let Some(host) = evidence.host {
                scores[(host, word)] += HOST;
            }
            if evidence.is_fixed() {
                let first = words[..word].iter().rposition(|evidence| !evidence.is_fixed());
                if let Some(first) = first.filter(|&first| priors.source.is_relator(classes[first]))
                {
                    scores[(first, word)] = FIXED;
                }
            }
        }
        for &(word, head, weight) in &self.arcs {
            scores[(head, word)] += STRENGTH * weight;
        }
        scores
    }
}

impl Supervision for ArcEvidence {
    fn scores(&self, _: usize) -> ArcTable {
        self.scores.get_or_init(|| self.score()).clone()
    }

    fn relation(&self, head: usize, dependent: usize) -> Option<&str> {
        self.labeller().relation(head, dependent)
    }

    fn relations(&self) -> Vec<&str> {
        relations::below_root().collect()
    }

    fn trust(&self) -> f32 {
        TRUST
    }

    fn is_a_parse(&self) -> bool {
        true
    }
}
