//! The corrected sentences, as lists and as files.

use std::collections::{BTreeSet, HashMap};
use std::io::Write;

use super::Guesses;
use super::revise::History;
use crate::Result;
use crate::project::Project;
use crate::store::corrections::{self, Annotation, CorrectionId, CorrectionState, TreeKind};
use crate::store::revisions::{Revision, Verdict};
use crate::store::{Db, PairId, RunId, corpora, run_inputs, sent_ids, sentences};
use treegraft_syntax::ud::UdSentence;

/// One annotator's tree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AnnotatedTree {
    /// Whose it is.
    pub annotator: String,
    /// The tree.
    pub sentence: UdSentence,
}

/// A sentence with the tree that counts for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CorrectedSentence {
    /// Its row in the table `corrections`.
    pub id: i64,
    /// Its pair, if a corpus has it.
    pub pair: Option<PairId>,
    /// What exports call it.
    pub sent_id: String,
    /// Whose tree it is.
    pub annotator: String,
    /// The tree, under the comments that exports give it.
    pub sentence: UdSentence,
    /// The guess that the correction began from.
    pub guess: Option<UdSentence>,
    /// In UTC, as in `2024-05-01T12:00:00Z`.
    pub stored_at: String,
}

/// A sentence whose accepted trees differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Disagreement {
    /// Its pair, if a corpus has it.
    pub pair: Option<PairId>,
    /// What exports call it.
    pub sent_id: String,
    /// The trees, the oldest first.
    pub trees: Vec<AnnotatedTree>,
}

/// Which trees to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listed<'a> {
    /// Those that count.
    Checked,
    /// Every annotator's drafts.
    Drafts,
    /// Every accepted tree of the sentences on which annotators disagree.
    Disputed,
    /// All that this annotator accepted, whether or not it counts.
    By(&'a str),
    /// Those that this run learnt from, as they were then.
    LearntBy(RunId),
}

impl Project {
    /// The dependency trees of one list, in the order of the text.
    pub fn corrected_sentences(&self, listed: Listed<'_>) -> Result<Vec<CorrectedSentence>> {
        self.store.snapshot(|db| sentences_of(db, &Guesses::new(db, None)?, listed))
    }

    /// The sentences on whose dependencies annotators disagree.
    pub fn disagreements(&self) -> Result<Vec<Disagreement>> {
        let trees = self.corrected_sentences(Listed::Disputed)?;
        let tree = |it: &CorrectedSentence| AnnotatedTree {
            annotator: it.annotator.clone(),
            sentence: it.sentence.clone(),
        };
        let disagreement = |trees: &[CorrectedSentence]| Disagreement {
            pair: trees[0].pair,
            sent_id: trees[0].sent_id.clone(),
            trees: trees.iter().map(tree).collect(),
        };
        Ok(trees.chunk_by(|one, next| one.id == next.id).map(disagreement).collect())
    }

    /// Everyone who has a tree, in alphabetical order.
    pub fn annotators(&self) -> Result<Vec<String>> {
        self.store.snapshot(|db| {
            let mut names = BTreeSet::new();
            for kind in [TreeKind::Arcs, TreeKind::Phrases] {
                for (id, _) in corrections::in_order(db, kind)? {
                    let history = History::of(db, Some(id), kind)?;
                    names.extend(history.trees().map(|tree| tree.annotator.clone()));
                }
            }
            Ok(names.into_iter().collect())
        })
    }

    /// Writes the trees of one list as they were given, in the order of the text.
    pub fn export_corrections(
        &self,
        listed: Listed<'_>,
        run: Option<&str>,
        corpus: Option<&str>,
        out: &mut impl Write,
    ) -> Result<()> {
        self.store.snapshot(|db| {
            let guesses = Guesses::new(db, run)?;
            let arcs = list(db, TreeKind::Arcs, listed)?;
            let phrases = list(db, TreeKind::Phrases, listed)?;
            let wants_phrases = guesses.kind() == TreeKind::Phrases && !phrases.is_empty();
            let (mut chosen, others) =
                if wants_phrases || arcs.is_empty() { (phrases, arcs) } else { (arcs, phrases) };
            if !others.is_empty() {
                self.controls.note(&format!(
                    "{} corrections are of the other kind of tree; --run with a run of that kind gives them",
                    others.len()
                ));
            }
            if let Some(name) = corpus {
                let range = corpora::named(db, name)?.pairs;
                let mut in_corpus = BTreeSet::new();
                for (tree, pair) in &chosen {
                    if pair.is_some_and(|pair| range.contains(&pair)) {
                        in_corpus.insert(tree.correction);
                        in_corpus.extend(corrections::later_parts(db, tree.correction)?);
                    }
                }
                chosen.retain(|(tree, _)| in_corpus.contains(&tree.correction));
            }
            if listed == Listed::Checked {
                self.note_gaps(db, &chosen)?;
            }
            for (tree, pair) in chosen {
                let mut sentence = named(db, &guesses, &tree, pair)?;
                if tree.is_signed {
                    sentence.set_comment("annotator", &tree.annotator);
                }
                // The pairs of another project may be numbered otherwise.
                if matches!(listed, Listed::LearntBy(_)) && pair.is_some() {
                    ["pair", "sent_id"].into_iter().for_each(|key| sentence.remove_comment(key));
                }
                if tree.state == CorrectionState::Draft {
                    sentence.set_comment("checked", "no");
                }
                out.write_all(Annotation { sentence, ..tree.annotation }.content().as_bytes())?;
            }
            Ok(())
        })
    }

    /// Says what an export of the checked trees lacks.
    fn note_gaps(&self, db: &Db, trees: &[(Revision, Option<PairId>)]) -> Result<()> {
        let drafts = corrections::in_state(db, TreeKind::Arcs, CorrectionState::Draft)?.len();
        let partial = trees.iter().filter(|(tree, _)| !tree.annotation.is_whole()).count();
        for (count, what) in [
            (drafts, "drafts that are not accepted yet are left out"),
            (disputed(db)?, "sentences on which annotators disagree are left out"),
            (
                partial,
                "partial trees, which UD's validator refuses until each `_` in UPOS, HEAD and \
                 DEPREL is filled in",
            ),
        ] {
            if count > 0 {
                self.controls.note(&format!("{what}: {count}"));
            }
        }
        Ok(())
    }
}

/// How many sentences annotators disagree on.
pub fn disputed(db: &Db) -> Result<usize> {
    let count = |kind| corrections::disputed(db, kind).map(|ids| ids.len());
    Ok(count(TreeKind::Arcs)? + count(TreeKind::Phrases)?)
}

/// The trees of one list, each with its pair, in the order of the text.
fn list(db: &Db, kind: TreeKind, listed: Listed<'_>) -> Result<Vec<(Revision, Option<PairId>)>> {
    let order = corrections::in_order(db, kind)?;
    let mut trees = Vec::new();
    if listed == Listed::Checked {
        let accepted = corrections::in_state(db, kind, CorrectionState::Accepted)?;
        let mut accepted: HashMap<_, _> =
            accepted.into_iter().map(|it| (it.correction, it)).collect();
        trees
            .extend(order.into_iter().filter_map(|(id, pair)| Some((accepted.remove(&id)?, pair))));
        return Ok(trees);
    }
    if let Listed::LearntBy(run) = listed {
        for (id, pair) in order {
            let Some(number) = run_inputs::revision(db, run, id)? else { continue };
            let mut history = History::of(db, Some(id), kind)?.0.into_iter();
            trees.extend(history.find(|tree| tree.number == number).map(|tree| (tree, pair)));
        }
        return Ok(trees);
    }
    let disputed = corrections::disputed(db, kind)?;
    for (id, pair) in order {
        let is_listed = |tree: &&Revision| match listed {
            Listed::Drafts => tree.state == CorrectionState::Draft,
            Listed::By(name) => tree.annotator == name && tree.state == CorrectionState::Accepted,
            _ => tree.counts() && disputed.binary_search(&id).is_ok(),
        };
        let history = History::of(db, Some(id), kind)?;
        trees.extend(history.trees().filter(is_listed).map(|tree| (tree.clone(), pair)));
    }
    Ok(trees)
}

/// The dependency trees of one list, in the order of the text.
pub(super) fn sentences_of(
    db: &Db,
    guesses: &Guesses,
    listed: Listed<'_>,
) -> Result<Vec<CorrectedSentence>> {
    let sentence = |(tree, pair): (Revision, Option<PairId>)| {
        let guess = corrections::origin(db, tree.correction, TreeKind::Arcs)?.guess;
        Ok(CorrectedSentence {
            id: tree.correction,
            pair,
            sent_id: sent_ids::current(db, tree.correction)?,
            sentence: named(db, guesses, &tree, pair)?,
            guess: guess.map(|(guess, _)| guess.sentence),
            annotator: tree.annotator,
            stored_at: tree.stored_at,
        })
    };
    list(db, TreeKind::Arcs, listed)?.into_iter().map(sentence).collect()
}

/// A tree under the comments that name its sentence.
fn named(db: &Db, guesses: &Guesses, tree: &Revision, pair: Option<PairId>) -> Result<UdSentence> {
    let Some(pair) = pair else { return alone(db, tree.correction, &tree.annotation.sentence) };
    let guess = guesses.guessed_target(db, pair)?;
    Ok(sentences::in_place_of(&guess, tree.annotation.sentence.clone()))
}

fn alone(db: &Db, id: CorrectionId, tree: &UdSentence) -> Result<UdSentence> {
    let mut sentence = tree.clone();
    sentence.set_comment("sent_id", &sent_ids::of_correction(db, id)?);
    sentence.set_comment("text", &tree.text());
    Ok(sentence)
}

/// The checked trees that were split off a pair's sentence, to be written after it.
pub fn later_parts(db: &Db, pair: PairId, kind: TreeKind) -> Result<String> {
    Ok(later_trees(db, pair, kind)?.iter().map(Annotation::content).collect())
}

/// The same trees, to be drawn.
pub fn later_trees(db: &Db, pair: PairId, kind: TreeKind) -> Result<Vec<Annotation>> {
    let accepted = |id| -> Result<Option<Annotation>> {
        Ok(match History::of(db, Some(id), kind)?.verdict() {
            Verdict::Accepted(tree) => Some(tree.annotation.clone()),
            _ => None,
        })
    };
    let mut trees = Vec::new();
    let Some(first) = corrections::of_pair(db, pair, kind)? else { return Ok(trees) };
    let parts = corrections::later_parts(db, first)?;
    // Until the first part counts, the guess stands for the whole.
    if parts.is_empty() || accepted(first)?.is_none() {
        return Ok(trees);
    }
    for id in parts {
        let Some(tree) = accepted(id)? else { continue };
        let mut sentence = alone(db, id, &tree.sentence)?;
        sentence.set_comment("checked", if tree.is_whole() { "yes" } else { "partly" });
        sentence.fill_from(&UdSentence::default());
        sentence.complete(id);
        trees.push(Annotation { sentence, ..tree });
    }
    Ok(trees)
}
