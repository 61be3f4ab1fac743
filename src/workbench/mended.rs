//! A tree follows its sentence when a typing error is mended in the corpus's own file.

use std::collections::HashMap;

use super::Guesses;
use super::revise::{History, Reviser};
use crate::Result;
use crate::project::Project;
use crate::store::corrections::{self, CorrectionState, TreeKind};
use crate::store::revisions::Revision;
use crate::store::{Db, PairId, corrected_pairs, sent_ids, sentences};
use treegraft_syntax::ud::{UdSentence, spelling};

/// The most letters that are mended in one sentence.
const MAX_MENDED: usize = 3;
/// A sentence needs so many letters for each. A shorter one is too like the rest of its paradigm.
const MIN_LETTERS: usize = 12;

impl Project {
    /// Gives each correction whose sentence has left the project to the sentence that replaces it.
    pub fn follow_mended_text(&self) -> Result<()> {
        if self.store.snapshot(corrected_pairs::orphans)?.is_empty() {
            return Ok(());
        }
        let notes = self.store.write(|db| {
            let guesses = Guesses::new(db, None)?;
            let (reviser, open) = (Reviser::new(db, &guesses, None)?, uncorrected(db)?);
            let mut notes = Vec::new();
            for (id, source) in corrected_pairs::orphans(db)? {
                let old = spelling(&corrections::origin(db, id, TreeKind::Arcs)?.text);
                let Some(pair) = successor(&old, open.get(&source)) else { continue };
                let history = History::of(db, Some(id), TreeKind::Arcs)?;
                if history.trees().next().is_none()
                    || corrections::of_pair(db, pair, TreeKind::Arcs)?.is_some()
                {
                    continue;
                }
                let sent_id = sent_ids::current(db, id)?;
                corrected_pairs::attach(db, id, pair)?;
                corrected_pairs::add_spelling_of(db, id, pair, TreeKind::Arcs)?;
                sent_ids::rename(db, id, &sent_id)?;
                let new = sentences::given_target(db, guesses.layers(pair)?, pair)?;
                let mut outcome = "has its tree still";
                for tree in history.trees() {
                    let mut tree = Revision { renamed_from: None, ..tree.clone() };
                    if !respell(&mut tree.annotation.sentence, &new) {
                        tree.state = CorrectionState::Draft;
                        outcome = "has other words now, so its tree is a draft";
                    }
                    reviser.save(tree)?;
                }
                notes.push(format!("the mended sentence {sent_id} {outcome}: {}", new.text()));
            }
            Ok(notes)
        })?;
        notes.iter().for_each(|note| self.controls.note(note));
        Ok(())
    }
}

/// The spelling of each target that has no correction, by its source.
fn uncorrected(db: &Db) -> Result<HashMap<String, Vec<(PairId, String)>>> {
    let mut by_source = HashMap::<_, Vec<_>>::new();
    for (pair, source, target) in corrected_pairs::uncorrected(db)? {
        by_source.entry(source).or_default().push((pair, spelling(&target)));
    }
    Ok(by_source)
}

/// The one of the `candidates` that is spelt as `old` but for a few letters.
///
/// Nobody has said that they are one sentence, so the bound is far tighter than in `check::mends`.
fn successor(old: &str, candidates: Option<&Vec<(PairId, String)>>) -> Option<PairId> {
    let length = old.chars().count();
    let is_near = |(_, new): &&(PairId, String)| {
        new.chars().count().abs_diff(length) <= MAX_MENDED
            && strsim::osa_distance(old, new) <= MAX_MENDED.min(length / MIN_LETTERS)
    };
    match Vec::from_iter(candidates?.iter().filter(is_near))[..] {
        [(pair, _)] => Some(*pair),
        _ => None,
    }
}

/// Gives a tree the tokens of `new`, unless that takes more than respelling single words.
fn respell(tree: &mut UdSentence, new: &UdSentence) -> bool {
    let (ours, theirs) = (tree.tokens(), new.tokens());
    let changed = ours.iter().zip(&theirs).filter(|(old, new)| old.form != new.form);
    let changed =
        Vec::from_iter(changed.map(|(old, new)| (old.words.clone(), new.form.to_owned())));
    if ours.len() != theirs.len() || changed.iter().any(|(words, _)| words.len() > 1) {
        return false;
    }
    for (words, form) in changed {
        let word = &mut tree.words[words.start];
        if word.lemma.as_ref() == Some(&word.form) {
            word.lemma = Some(form.clone());
        }
        word.form = form;
    }
    tree.set_comment("text", &new.text());
    true
}
