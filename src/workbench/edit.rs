//! Correcting the dependency tree of one pair, edit by edit.

use super::check::{self, Refusal};
use super::{Guesses, revise, strip_notes};
use crate::project::Project;
use crate::store::corrections::{
    self, Annotation, CorrectionId, CorrectionState, Origin, Revision, TreeKind,
};
use crate::store::{Db, PairId, RunId, checked, languages, sent_ids, sentences};
use crate::{Error, Result};
use treegraft_syntax::ud::{UdSentence, spelling};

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
    /// The correction as it was stored, or else the run's tree, or else the bare words.
    pub sentence: UdSentence,
    /// For each of its words, how likely the head is to be right. A word has none if its head is
    /// not the guessed one.
    pub confidences: Vec<Option<f32>>,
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
    /// Goes back one state.
    Undo,
    /// Takes the correction back.
    Remove,
}

impl Project {
    /// The target of a pair with its correction, beside the trees of `run` or the latest run.
    pub fn correction(&self, pair: PairId, run: Option<&str>) -> Result<Correction> {
        self.store.snapshot(|db| read(db, &Guesses::new(db, run)?, pair))
    }

    /// Every revision of a pair's correction, the oldest first.
    pub fn correction_history(&self, pair: PairId) -> Result<Vec<PastCorrection>> {
        let past = |revision: Revision| PastCorrection {
            revision: revision.number,
            state: revision.state,
            sentence: revision.annotation.sentence,
            stored_at: revision.stored_at,
        };
        Ok(self.store.snapshot(|db| history(db, pair))?.into_iter().map(past).collect())
    }

    /// Makes one change, unless the correction is no longer at the revision `seen`.
    pub fn edit_correction(&self, pair: PairId, seen: usize, edit: Edit<'_>) -> Result<Correction> {
        self.store.write_durably(|db| {
            let guesses = Guesses::new(db, None)?;
            let guess = guesses.get(db, pair, TreeKind::Arcs)?;
            let history = history(db, pair)?;
            let revision = history.last().map_or(0, |last| last.number);
            if revision != seen {
                return Err(Error::Stale { pair, revision });
            }
            let nothing = Annotation::default();
            let removal = (CorrectionState::Uncorrected, &nothing);
            match (edit, history.last()) {
                (Edit::Save(_, CorrectionState::Uncorrected) | Edit::Remove, last) => {
                    if let Some(last) = last.filter(|last| last.state != removal.0) {
                        revise(db, last.correction, removal, Some(revision), None)?;
                    }
                }
                (Edit::Save(sentence, state), _) => {
                    let given = sentences::given_target(db, guesses.layers(pair)?, pair)?;
                    let annotation = checked_annotation(sentence, state, &given, pair)
                        .map_err(|refusal| Error::Usage(refusal.cause))?;
                    save(db, Some(pair), given.text(), (state, &annotation), guess)?;
                }
                (Edit::Undo, Some(&Revision { correction, undoes_to: Some(number), .. })) => {
                    let earlier = history.iter().find(|earlier| earlier.number == number);
                    let restored = earlier.map_or(removal, |it| (it.state, &it.annotation));
                    let guess = guess.as_ref().map(|(guess, _)| guess);
                    revise(db, correction, restored, earlier.and_then(|it| it.undoes_to), guess)?;
                }
                (Edit::Undo, _) => {
                    return Err(Error::Usage(format!("pair {pair} has no change to undo")));
                }
            }
            read(db, &guesses, pair)
        })
    }
}

fn checked_annotation(
    sentence: &UdSentence,
    state: CorrectionState,
    given: &UdSentence,
    pair: PairId,
) -> Result<Annotation, Refusal> {
    check::well_formed(sentence)?;
    if state == CorrectionState::Accepted {
        check::tree(sentence)?;
    }
    if !check::has_text_of(sentence, given) {
        return Err(Refusal::new(check::other_text(
            sentence,
            &format!("pair {pair}"),
            &given.text(),
        )));
    }
    let mut sentence = sentence.clone();
    strip_notes(&mut sentence);
    Ok(Annotation::of_arcs(sentence))
}

/// Stores a correction of the sentence `text`, which may be a pair's. Returns whether it differs
/// from the one before.
pub(super) fn save(
    db: &Db,
    pair: Option<PairId>,
    text: String,
    (state, annotation): (CorrectionState, &Annotation),
    guess: Option<(Annotation, RunId)>,
) -> Result<bool> {
    let origin = Origin { text, guess };
    let id = find_or_insert(db, pair, annotation, &origin)?;
    let last = corrections::latest(db, id, annotation.kind())?;
    let is_same = |last: &Revision| last.state == state && last.annotation == *annotation;
    if last.as_ref().is_some_and(is_same) {
        return Ok(false);
    }
    let undoes_to = last.map_or(0, |last| last.number);
    let guess = origin.guess.as_ref().map(|(guess, _)| guess);
    revise(db, id, (state, annotation), Some(undoes_to), guess).map(|()| true)
}

fn find_or_insert(
    db: &Db,
    pair: Option<PairId>,
    annotation: &Annotation,
    origin: &Origin,
) -> Result<CorrectionId> {
    let kind = annotation.kind();
    // The pair's own spelling comes first. The others find the sentence if it is added in another form.
    let mut spellings = vec![origin.text.replace(' ', ""), spelling(&origin.text)];
    if let Some(pair) = pair {
        spellings.splice(..0, corrections::pair_spelling(db, pair)?);
    }
    let mut found = None;
    for spelling in &spellings {
        found = found.or(corrections::find(db, spelling, kind)?);
    }
    let id = found.map_or_else(|| corrections::insert(db, kind, origin), Ok)?;
    if found.is_none() {
        sent_ids::name_correction(db, id, pair, annotation.sentence.comment("sent_id"))?;
    }
    for spelling in &spellings {
        corrections::add_spelling(db, id, spelling, kind)?;
    }
    Ok(id)
}

fn history(db: &Db, pair: PairId) -> Result<Vec<Revision>> {
    match corrections::of_pair(db, pair, TreeKind::Arcs)? {
        Some(id) => corrections::history(db, id, TreeKind::Arcs),
        None => Ok(Vec::new()),
    }
}

pub(super) fn read(db: &Db, guesses: &Guesses, pair: PairId) -> Result<Correction> {
    let layers = guesses.layers(pair)?;
    let language = languages::source(db)?;
    let guessed = sentences::guessed_target(db, layers, pair, &language)?;
    let id = corrections::of_pair(db, pair, TreeKind::Arcs)?;
    let last = id.map(|id| corrections::latest(db, id, TreeKind::Arcs)).transpose()?.flatten();
    let state = last.as_ref().map_or(CorrectionState::Uncorrected, |last| last.state);
    let sentence = match last.as_ref().filter(|_| state != CorrectionState::Uncorrected) {
        Some(last) => sentences::in_place_of(&guessed, last.annotation.sentence.clone()),
        None => sentences::target(db, layers, pair, &language)?,
    };
    let guess = match id {
        Some(id) => corrections::origin(db, id, TreeKind::Arcs)?.guess,
        None => guesses.get(db, pair, TreeKind::Arcs)?,
    };

    let stored = checked::word_confidences(db, layers, pair)?;
    let same = sentence.same_words(&guessed);
    let confidence = |(word, before): (&treegraft_syntax::ud::Word, &Option<usize>)| {
        let head = match word.head?.word() {
            Some(head) => Some((*same.get(head)?)?),
            None => None,
        };
        let is_guessed = guessed.words[(*before)?].head?.word() == head;
        stored.get((*before)?).copied().filter(|_| is_guessed)
    };
    Ok(Correction {
        pair,
        revision: last.as_ref().map_or(0, |last| last.number),
        state,
        confidences: sentence.words.iter().zip(&same).map(confidence).collect(),
        pair_words: sentence.overlapping_words(&guessed),
        guess: guess.map(|(guess, _)| guess.sentence),
        can_undo: last.is_some_and(|last| last.undoes_to.is_some()),
        sentence,
    })
}
