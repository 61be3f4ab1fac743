//! One edit of a sentence, which the cells that nobody has set then follow.

use super::cells::{self, Cell, Cells};
use crate::project::Project;
use crate::store::PairId;
use crate::store::corrections::CorrectionState;
use crate::workbench::Guesses;
use crate::workbench::edit::{Correction, Edit};
use crate::{Error, Result};
use treegraft_syntax::Head;
use treegraft_syntax::ud::{UdSentence, Word};

impl Project {
    /// Stores `sentence`, in which a person has just chosen the cells `chosen`, or changed the words.
    pub fn save_edit(
        &self,
        pair: PairId,
        revision: usize,
        sentence: &UdSentence,
        chosen: &[(usize, Cell)],
    ) -> Result<Correction> {
        let before = self.correction(pair, None)?;
        if before.revision != revision {
            return Err(Error::Stale { pair, revision: before.revision });
        }
        let mut sentence = sentence.clone();
        let (set, open) = consequences(&before, &sentence, chosen);
        // A draft from a file may have a cycle, around which nothing can be guessed.
        if open.iter().any(|&open| open != Cells::NONE)
            && sentence.check_heads().is_ok()
            && let Some(guesser) = self.guesser(None)?
        {
            let projected = self.store.snapshot(|db| {
                let guesses = Guesses::new(db, None)?;
                let stored = guesses.guessed_target(db, pair)?;
                Ok(guesses.layers(pair)?.corpus.is_translated.then_some(stored))
            })?;
            guesser.fill(&mut sentence, &open, projected.as_ref());
        }
        // A guess is never taken for a person's work.
        let is_checked = set.iter().all(|&set| set == Cells::ALL);
        let state = if before.state == CorrectionState::Accepted && is_checked {
            CorrectionState::Accepted
        } else {
            cells::put_notes(&mut sentence, &set);
            CorrectionState::Draft
        };
        self.edit_correction(pair, revision, Edit::Save(&sentence, state))
    }
}

/// For each word `after` an edit, the cells that a person has set, and those to be guessed anew.
fn consequences(
    before: &Correction,
    after: &UdSentence,
    chosen: &[(usize, Cell)],
) -> (Vec<Cells>, Vec<Cells>) {
    let same = after.same_words(&before.sentence);
    let places = after.overlapping_words(&before.sentence);
    let of_word = |(index, word): (usize, &Word)| {
        let is_chosen = |cell| chosen.contains(&(index, cell));
        let Some(place) = same[index] else {
            let set = Cells::such_that(is_chosen);
            return (set, set.others());
        };
        let (old, old_set) = (&before.sentence.words[place], before.set[place]);
        let has_same_head = match (word.head, old.head) {
            (Some(Head::Word(new)), Some(Head::Word(old))) => places.get(new) == Some(&Some(old)),
            (new, old) => new == old,
        };
        let has_changed = |cell| match cell {
            Cell::Upos => word.upos != old.upos,
            Cell::Head => !has_same_head,
            Cell::Deprel => word.deprel != old.deprel,
            Cell::Lemma => word.lemma != old.lemma,
            Cell::Feats => word.feats != old.feats,
        };
        let set = Cells::such_that(|cell| {
            // One new head may move other arcs, whose relations nobody has chosen.
            let was_moved = cell == Cell::Deprel && has_changed(Cell::Head) && has_changed(cell);
            let is_kept =
                old_set.has(cell) && (!was_moved || before.state == CorrectionState::Accepted);
            is_chosen(cell) || is_kept || has_changed(cell) && !was_moved
        });
        let open = Cells::such_that(|cell| {
            let follows = match cell {
                Cell::Upos | Cell::Head => false,
                Cell::Deprel => has_changed(Cell::Upos) || has_changed(Cell::Head),
                Cell::Lemma | Cell::Feats => has_changed(Cell::Upos),
            };
            follows && !set.has(cell)
        });
        (set, open)
    };
    after.words.iter().enumerate().map(of_word).unzip()
}
