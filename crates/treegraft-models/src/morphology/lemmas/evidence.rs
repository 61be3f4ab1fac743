//! What speaks for each candidate lemma.
//!
//! A sign has a weight before any gold tree, which is the last number of its line. A cue names
//! some letters, and has none until it is learnt.

use super::candidates::Question;
use super::ranker::Evidence;
use crate::morphology::affixes::Alternation;
use crate::morphology::edit::{Change, Edge, Edit};
use crate::morphology::hash::{self, cue, end, start};

/// How fast the cues are learnt.
const STRONG: f32 = 0.7;
const WEAK: f32 = 0.5;
/// What a change that no form has shown is taken to be as likely as.
const UNSEEN: f32 = 0.003;

fn letters(text: &str) -> f32 {
    text.chars().count() as f32
}

impl Question<'_> {
    /// The evidence for each of the `lemmas`.
    pub fn evidence(&self, lemmas: &[String]) -> Vec<Evidence> {
        // Most candidates share the change at one edge with others.
        let mut changes: Vec<((Edge, Change), Evidence)> = Vec::new();
        let mut all = Vec::with_capacity(lemmas.len());
        for lemma in lemmas {
            let (edit, mut evidence) = (Edit::between(self.form, lemma), Evidence::new());
            if lemma == self.form {
                self.of_unchanged(&mut evidence);
            } else {
                evidence.sign("short stem", 2.0 / letters(edit.stem).max(1.0), -1.5);
                self.of_other_word(lemma, &mut evidence);
            }
            self.of_lemma(lemma, &mut evidence);
            for key @ (edge, change) in edit.changes() {
                let at = changes.iter().position(|it| it.0 == key).unwrap_or_else(|| {
                    changes.push((key, self.of_change(edge, change)));
                    changes.len() - 1
                });
                evidence.extend(&changes[at].1);
            }
            all.push(evidence);
        }
        all
    }

    fn is_untaught(&self) -> bool {
        self.trees.lemmas.is_empty()
    }

    fn of_unchanged(&self, evidence: &mut Evidence) {
        let inflects = matches!(self.tag, "NOUN" | "ADJ" | "VERB" | "AUX" | "PRON" | "DET");
        evidence.sign("unchanged", 1.0, if self.is_untaught() { -0.3 } else { 2.0 });
        evidence.sign("uninflected tag", !inflects, 0.7);
        evidence.sign("short form", 2.0 / letters(self.form), -1.7);
        evidence.sign("common form", libm::logf(1.0 + self.usage.count as f32) / 3.0, 0.3);
    }

    /// Whether another word of the corpus or the trees may be the form's lemma.
    fn of_other_word(&self, lemma: &str, evidence: &mut Evidence) {
        let (ours, theirs) = (self.usage, self.words.usage(lemma));
        if theirs.count > 0 {
            evidence.sign("in the corpus", 1.0, 0.6);
            evidence.sign("commoner", (1..theirs.count).contains(&ours.count), 0.9);
            evidence.sign("same translation", self.translates_as(theirs.translation), 0.6);
            evidence.add(cue(1, [hash::text(self.tag)]), STRONG);
        }
        let is_inflected = self.trees.inflected.contains(&hash::text(lemma));
        evidence.sign("inflected", is_inflected && self.in_trees(lemma).next().is_none(), -1.0);
    }

    fn translates_as(&self, translation: u32) -> bool {
        translation != 0 && translation == self.usage.translation
    }

    /// Whether the candidate is a lemma, or looks like one of this tag.
    fn of_lemma(&self, lemma: &str, evidence: &mut Evidence) {
        let (tag, uses) = (hash::text(self.tag), || self.in_trees(lemma));
        let is_answer = self.answer.is_some_and(|it| it.0 == lemma);
        evidence.sign("in the trees", uses().next().is_some(), 0.7);
        evidence.sign("translated alike", uses().any(|it| self.translates_as(it.translation)), 0.5);
        // A lexicon may have been made of the very text that the first trees are of. Half of their
        // rarest lemmas are hidden in training, or the ranker would learn that it has every word.
        let is_hidden = is_answer && uses().next().is_none() && hash::text(lemma).is_multiple_of(2);
        if self.is_listed(lemma) && !is_hidden {
            let matched: f32 = self.matches.iter().filter(|it| it.0 == lemma).map(|it| it.1).sum();
            evidence.sign("listed", 1.0, 1.7);
            evidence.sign("long entry", letters(lemma).min(8.0) / 4.0, 1.0);
            evidence.sign("matched", matched, 0.9);
        }
        let is_own = is_answer && uses().all(|it| it.tag != tag);
        evidence.sign(
            "ends like the trees' lemmas",
            self.trees.typicality(lemma, tag, is_own),
            0.0,
        );
        evidence.sign("ends like the lexicon's", self.listed.typicality(lemma, tag, false), 1.0);
        for length in 1..=3 {
            let ending = hash::text(end(lemma, length));
            evidence.add(cue(2, [ending, tag]), STRONG);
            evidence.add(cue(3, [ending]), WEAK);
        }
        for length in 1..=2 {
            evidence.add(cue(4, [hash::text(start(lemma, length))]), WEAK);
        }
    }

    /// Whether the change at one edge is small, and one that like forms make.
    fn of_change(&self, edge: Edge, change: Change) -> Evidence {
        let (name, tag) = (change.name(edge), hash::text(self.tag));
        let mut evidence = Evidence::new();
        evidence.add(cue(5, [name, tag]), STRONG);
        for length in 1..=3 {
            let context = edge.of(self.form, change.from.chars().count() + length);
            evidence.add(cue(6, [name, hash::text(context)]), STRONG);
        }
        if !change.is_none() {
            evidence.add(cue(7, [name]), STRONG);
            evidence.add(cue(8, [edge as u64, hash::text(change.to), tag]), STRONG);
            self.of_affixes(edge, change, &mut evidence);
        }

        let [(in_trees, is_new_to_trees), (in_lexicon, _), (in_corpus, _)] =
            self.precedents(edge).map(|(changes, own)| {
                let likelihood = changes.likelihood(&self.contexts, edge, change, own);
                let share = likelihood.unwrap_or(f32::from(change.is_none() || changes.is_empty()));
                (libm::logf(share + UNSEEN) / 3.0, likelihood.is_none() && !changes.is_empty())
            });
        let is_alone = self.is_untaught() && self.listed.lemmas.is_empty();
        evidence.sign_at(edge, "as in the trees", in_trees, [1.4, 0.2]);
        evidence.sign_at(edge, "not in the trees", is_new_to_trees, [-0.7, -0.7]);
        evidence.sign_at(edge, "as in the lexicon", in_lexicon, [0.9, 0.6]);
        evidence.sign_at(
            edge,
            "as in the corpus",
            in_corpus,
            if is_alone { [0.5, 1.2] } else { [0.1, 0.9] },
        );
        evidence
    }

    fn of_affixes(&self, edge: Edge, change: Change, evidence: &mut Evidence) {
        let Alternation { stems, commoner } = self.words.affixes().alternation(edge, change);
        let cut = if self.is_untaught() { [-1.3, 0.2] } else { [-0.9, -0.4] };
        evidence.sign_at(edge, "changed", 1.0, [-1.2, -0.7]);
        evidence.sign_at(edge, "cut", letters(change.from) / 3.0, cut);
        evidence.sign_at(edge, "added", letters(change.to) / 3.0, [-1.7, -3.0]);
        evidence.sign_at(edge, "one letter", letters(change.from) == 1.0, [-0.8, -0.8]);
        evidence.sign_at(edge, "only added", change.from.is_empty(), [-1.9, -0.8]);
        evidence.sign_at(edge, "replaced", !change.to.is_empty(), [0.3, 0.7]);
        evidence.sign_at(edge, "alternates", libm::logf(1.0 + stems) / 3.0, [1.0, 0.0]);
        evidence.sign_at(edge, "to the commoner form", 2.0 * commoner - 1.0, [1.3, 0.4]);
    }
}
