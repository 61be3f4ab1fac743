//! Correcting the dependency tree of one pair, edit by edit.

use super::check::{self, Refusal};
use super::learning::cells::{CellConfidences, Cells};
use super::lists::AnnotatedTree;
use super::revise::{History, Reviser};
use super::{Guesses, analysis, strip_notes};
use crate::project::Project;
use crate::store::batches::Command;
use crate::store::corrections::{self, Annotation, CorrectionState, Origin, TreeKind};
use crate::store::revisions::{self, Revision, Verdict};
use crate::store::{Db, PairId, checked, sentences};
use crate::{Error, Result};
use treegraft_syntax::ud::validity::Violation;
use treegraft_syntax::ud::{UdSentence, Word};

/// The target of a pair, as a person finds it who sets out to correct it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Correction {
    /// The pair.
    pub pair: PairId,
    /// How often it has been changed. A change must name this number, or it is refused as stale.
    pub revision: usize,
    /// How far it has got.
    pub state: CorrectionState,
    /// The annotator's own tree, or else another's, or else the run's, or else the bare words.
    pub sentence: UdSentence,
    /// Whose tree that is, unless it is a guess.
    pub annotator: Option<String>,
    /// The rules of UD that it breaks, which keep it from being accepted.
    pub violations: Vec<Violation>,
    /// Every accepted tree, if they differ. None of them counts until someone settles it.
    pub disagreement: Vec<AnnotatedTree>,
    /// For each of its words, how likely the head is to be right. A word has none if a person gave
    /// its head.
    pub confidences: Vec<Option<f32>>,
    /// The same for each of its cells.
    pub cells: Vec<CellConfidences>,
    /// The cells of each word that a person gave.
    pub(super) set: Vec<Cells>,
    /// For each of its words, the word of the pair that stands in its place, which links name.
    pub pair_words: Vec<Option<usize>>,
    /// The sentence as it was parsed before it was first corrected.
    pub guess: Option<UdSentence>,
    /// Whether there is a change to undo.
    pub can_undo: bool,
}

/// One state that a correction has had.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PastCorrection {
    /// Counts from 1.
    pub revision: usize,
    /// Whose tree it was.
    pub annotator: String,
    /// What it was then.
    pub state: CorrectionState,
    /// Without words after a removal.
    pub sentence: UdSentence,
    /// In UTC, as in `2024-05-01T12:00:00Z`.
    pub stored_at: String,
}

/// A change to the correction of one pair.
pub enum Edit<'a> {
    /// Stores the sentence in this state.
    Save(&'a UdSentence, CorrectionState),
    /// Makes this tree count, in place of any that differ.
    Settle(&'a UdSentence),
    /// Goes back one state.
    Undo,
    /// Takes the correction back.
    Remove,
}

impl Project {
    /// Whose trees are stored.
    pub fn annotator(&self) -> String {
        self.annotator.clone().unwrap_or_else(revisions::default_annotator)
    }

    /// The target of a pair with its correction, beside the trees of `run` or the latest run.
    pub fn correction(&self, pair: PairId, run: Option<&str>) -> Result<Correction> {
        let stored =
            self.store.snapshot(|db| read(db, &Guesses::new(db, run)?, pair, &self.annotator()))?;
        self.with_guess(stored, run)
    }

    /// Every revision of a pair's correction, the oldest first.
    pub fn correction_history(&self, pair: PairId) -> Result<Vec<PastCorrection>> {
        let past = |revision: Revision| PastCorrection {
            revision: revision.number,
            annotator: revision.annotator,
            state: revision.state,
            sentence: revision.annotation.sentence,
            stored_at: revision.stored_at,
        };
        Ok(self.store.snapshot(|db| history(db, pair))?.0.into_iter().map(past).collect())
    }

    /// Makes one change, unless the correction is no longer at the revision `seen`.
    pub fn edit_correction(&self, pair: PairId, seen: usize, edit: Edit<'_>) -> Result<Correction> {
        let annotator = self.annotator();
        // A correction begins from the guess that was shown, which is made outside the transaction.
        let shown = (seen == 0).then(|| self.correction(pair, None)).transpose()?;
        let shown = shown.and_then(|shown| shown.guess);
        let stored = self.store.write_durably(|db| {
            let guesses = Guesses::new(db, None)?;
            let history = history(db, pair)?;
            if history.number() != seen {
                return Err(Error::Stale { pair, revision: history.number() });
            }
            let editing =
                Editing { db, guesses: &guesses, pair, annotator: &annotator, history, shown };
            match edit {
                Edit::Save(_, CorrectionState::Uncorrected) | Edit::Remove => editing.remove()?,
                Edit::Save(sentence, state) => editing.save(sentence, state)?,
                Edit::Settle(sentence) => editing.settle(sentence)?,
                Edit::Undo => editing.undo()?,
            }
            read(db, &guesses, pair, &annotator)
        })?;
        self.with_guess(stored, None)
    }
}

/// One annotator at work on one pair.
struct Editing<'a> {
    db: &'a Db,
    guesses: &'a Guesses,
    pair: PairId,
    annotator: &'a str,
    history: History,
    /// The guess that they were shown, if this is the first change.
    shown: Option<UdSentence>,
}

impl Editing<'_> {
    fn save(&self, sentence: &UdSentence, state: CorrectionState) -> Result<()> {
        let (tree, violations) = self.checked(sentence, state)?;
        let state = if violations.is_empty() { state } else { CorrectionState::Draft };
        self.store(&Reviser::new(self.db, self.guesses, None)?, tree, state)
    }

    fn settle(&self, sentence: &UdSentence) -> Result<()> {
        let (tree, violations) = self.checked(sentence, CorrectionState::Accepted)?;
        if let Some(Violation { word, message, .. }) = violations.first() {
            return Err(Error::Usage(format!("word {}: {message}", word + 1)));
        }
        let reviser = Reviser::new(self.db, self.guesses, Some(Command::Settle))?;
        // Whoever gives way keeps their own tree, for `compare`.
        let digest = analysis::digest(&tree);
        if self.history.counting().all(|it| analysis::digest(&it.annotation) != digest) {
            self.store(&reviser, tree.clone(), CorrectionState::Accepted)?;
        }
        let id = corrections::of_pair(self.db, self.pair, TreeKind::Arcs)?;
        id.map_or(Ok(()), |id| reviser.overrule(id, &tree).map(drop))
    }

    fn remove(&self) -> Result<()> {
        let reviser = Reviser::new(self.db, self.guesses, Some(Command::Remove))?;
        self.history.trees().try_for_each(|tree| reviser.remove(tree))
    }

    fn undo(&self) -> Result<()> {
        let undone = to_undo(&self.history, self.annotator);
        if undone.is_empty() {
            return Err(Error::Usage(format!("pair {} has no change to undo", self.pair)));
        }
        let reviser = Reviser::new(self.db, self.guesses, None)?;
        undone.into_iter().rev().try_for_each(|revision| reviser.undo(&self.history, revision))
    }

    fn checked(
        &self,
        sentence: &UdSentence,
        state: CorrectionState,
    ) -> Result<(Annotation, Vec<Violation>)> {
        let Self { db, guesses, pair, .. } = *self;
        let refuse = |refusal: Refusal| Error::Usage(refusal.cause);
        let standing = guesses.target(db, pair)?;
        let given = sentences::given_target(db, guesses.layers(pair)?, pair)?;
        let mut earlier = vec![&standing, &given];
        earlier.extend(self.history.trees().map(|tree| &tree.annotation.sentence));

        let mut sentence = sentence.clone();
        let violations =
            check::judge(&mut sentence, state, guesses.scheme(db)?, &earlier).map_err(refuse)?;
        if !earlier.iter().any(|it| check::has_text_of(&sentence, it)) {
            if !earlier.iter().any(|it| check::mends(&sentence, &it.text())) {
                let claim = format!("pair {pair}");
                return Err(Error::Usage(check::other_text(&sentence, &claim, &given.text())));
            }
            check::respell(&mut sentence);
        }
        strip_notes(&mut sentence);
        Ok((Annotation::of_arcs(sentence), violations))
    }

    fn store(&self, reviser: &Reviser<'_>, tree: Annotation, state: CorrectionState) -> Result<()> {
        let Self { db, guesses, pair, annotator, .. } = *self;
        let own = self.history.tree_of(annotator).filter(|own| !own.is_overruled);
        if own.is_some_and(|own| own.state == state && own.annotation == tree) {
            return Ok(());
        }
        let id = match corrections::of_pair(db, pair, TreeKind::Arcs)? {
            Some(id) => id,
            None => {
                let text = sentences::given_target(db, guesses.layers(pair)?, pair)?.text();
                let guess = guesses.get(db, pair, TreeKind::Arcs)?.map(|(stored, run)| {
                    (self.shown.clone().map_or(stored, Annotation::of_arcs), run)
                });
                reviser.begin(Some(pair), &tree, &Origin { text, guess })?
            }
        };
        reviser.save(Revision::new(id, annotator, state, tree))
    }
}

/// The revisions that undo takes back: all of a settlement or a removal, or else the annotator's last.
fn to_undo<'a>(history: &'a History, annotator: &str) -> Vec<&'a Revision> {
    match history.0.last().and_then(|last| last.batch) {
        batch @ Some((_, Command::Settle | Command::Remove)) => {
            history.0.iter().filter(|revision| revision.batch == batch).collect()
        }
        _ => Vec::from_iter(history.last_of(annotator).filter(|last| last.undoes_to.is_some())),
    }
}

fn history(db: &Db, pair: PairId) -> Result<History> {
    History::of(db, corrections::of_pair(db, pair, TreeKind::Arcs)?, TreeKind::Arcs)
}

fn read(db: &Db, guesses: &Guesses, pair: PairId, annotator: &str) -> Result<Correction> {
    let guessed = guesses.guessed_target(db, pair)?;
    let id = corrections::of_pair(db, pair, TreeKind::Arcs)?;
    let history = History::of(db, id, TreeKind::Arcs)?;
    let placed =
        |tree: &Revision| sentences::in_place_of(&guessed, tree.annotation.sentence.clone());
    let (others, disagreement) = match history.verdict() {
        Verdict::Draft(tree) | Verdict::Accepted(tree) => (Some(tree), Vec::new()),
        Verdict::Disputed => (history.counting().next(), history.counting().collect()),
        Verdict::Uncorrected => (None, Vec::new()),
    };
    let shown = history.tree_of(annotator).filter(|own| !own.is_overruled).or(others);
    let sentence = match shown {
        Some(tree) => placed(tree),
        None => guesses.target(db, pair)?,
    };
    let guess = match id {
        Some(id) => corrections::origin(db, id, TreeKind::Arcs)?.guess,
        None => guesses.get(db, pair, TreeKind::Arcs)?,
    };

    let stored = checked::word_confidences(db, guesses.layers(pair)?, pair)?;
    let same = sentence.same_words(&guessed);
    // The run's confidence in a word holds only while the word has the run's head.
    let confidence = |(word, before): (&Word, &Option<usize>)| {
        let before = (*before)?;
        let head = match word.head?.word() {
            Some(head) => Some((*same.get(head)?)?),
            None => None,
        };
        let is_guessed = guessed.words[before].head?.word() == head;
        stored.get(before).copied().filter(|_| is_guessed)
    };
    let rival = |tree: &Revision| AnnotatedTree {
        annotator: tree.annotator.clone(),
        sentence: placed(tree),
    };
    Ok(Correction {
        pair,
        revision: history.number(),
        state: shown.map_or(CorrectionState::Uncorrected, |tree| tree.state),
        annotator: shown.map(|tree| tree.annotator.clone()),
        violations: check::violations(&sentence, guesses.scheme(db)?),
        disagreement: disagreement.into_iter().map(rival).collect(),
        confidences: sentence.words.iter().zip(&same).map(confidence).collect(),
        cells: Vec::new(),
        set: Vec::new(),
        pair_words: sentence.overlapping_words(&guessed),
        guess: guess.map(|(guess, _)| guess.sentence),
        can_undo: !to_undo(&history, annotator).is_empty(),
        sentence,
    })
}
