//! Changes to many trees at once, and taking them back.

use super::lists::{self, CorrectedSentence, Listed};
use super::revise::{History, Reviser};
use super::{Guesses, check, strip_notes};
use crate::project::Project;
use crate::store::batches::{self, Command};
use crate::store::corrections::{self, Annotation, CorrectionState, TreeKind};
use crate::store::revisions::Revision;
use crate::store::{Db, sent_ids};
use crate::{Error, Result};
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::ud::validity::Violation;

/// What became of a batch of trees.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corrected {
    /// How many trees were stored: the new and the changed.
    pub stored: usize,
    /// How many are the first that their annotator has for the sentence.
    pub new: usize,
    /// How many replace one that their annotator had.
    pub changed: usize,
    /// How many more the project had already, just so.
    pub unchanged: usize,
    /// How many more are as an earlier file gave them, and do not replace a later change.
    pub outdated: usize,
    /// How many more are untouched guesses, and were left out.
    pub untouched: usize,
    /// How many of those stored are in no corpus.
    pub new_sentences: usize,
    /// How many of them leave a tag, head or relation open.
    pub partial: usize,
    /// How many of them are just as the run guessed.
    pub as_guessed: usize,
    /// How many of them mend a typing error in the text.
    pub mended: usize,
    /// How many of them are drafts, which say `# checked = no` or break a rule.
    pub drafts: usize,
    /// On how many of their sentences annotators now disagree.
    pub disagreements: usize,
    /// On how many sentences another tree was overruled.
    pub settled: usize,
    /// The rules that made drafts of trees.
    pub broken: Vec<BrokenRule>,
}

/// A rule of UD that keeps a tree from being accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BrokenRule {
    /// The `sent_id` of the tree.
    pub sentence: String,
    /// The line of the word, if the tree came in a file.
    pub line: Option<usize>,
    /// The word and the rule.
    pub violation: Violation,
}

/// What was taken back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Undone {
    /// `correct` or `rewrite`.
    pub command: String,
    /// When it was called, in UTC.
    pub stored_at: String,
    /// How many trees are again as they were before it.
    pub restored: usize,
    /// How many were changed after it, and stay as they are.
    pub kept: usize,
}

impl Project {
    /// Shows `change` each checked dependency tree, and stores those that it returns, or none.
    pub fn change_checked(
        &self,
        dry_run: bool,
        mut change: impl FnMut(&CorrectedSentence) -> Result<Option<UdSentence>>,
    ) -> Result<Corrected> {
        let mut work = |db: &Db| {
            let guesses = Guesses::new(db, None)?;
            let scheme = guesses.scheme(db)?;
            let reviser = Reviser::new(db, &guesses, (!dry_run).then_some(Command::Rewrite))?;
            let mut report = Corrected::default();
            for old in lists::sentences_of(db, &guesses, Listed::Checked)? {
                let Some(mut new) = change(&old)? else { continue };
                if new == old.sentence {
                    report.unchanged += 1;
                    continue;
                }
                let refuse = |cause| Error::Failed(format!("sentence {}: {cause}", old.sent_id));
                let broken =
                    check::judge(&mut new, CorrectionState::Accepted, scheme, &[&old.sentence])
                        .map_err(|refusal| refuse(refusal.cause))?;
                if !check::has_text_of(&new, &old.sentence) {
                    if !check::mends(&new, &old.sentence.text()) {
                        return Err(refuse(check::other_text(
                            &new,
                            "its text",
                            &old.sentence.text(),
                        )));
                    }
                    check::respell(&mut new);
                    report.mended += 1;
                }
                strip_notes(&mut new);
                let is_draft = !broken.is_empty();
                let state =
                    if is_draft { CorrectionState::Draft } else { CorrectionState::Accepted };
                if !dry_run {
                    // Each annotator gets the new tree, so that those who agreed still do.
                    for tree in History::of(db, Some(old.id), TreeKind::Arcs)?.counting() {
                        let new = Annotation::of_arcs(new.clone());
                        reviser.save(Revision::new(old.id, &tree.annotator, state, new))?;
                    }
                }
                report.stored += 1;
                report.changed += 1;
                report.drafts += usize::from(is_draft);
                let rule =
                    |violation| BrokenRule { sentence: old.sent_id.clone(), line: None, violation };
                report.broken.extend(broken.into_iter().map(rule));
            }
            Ok(report)
        };
        if dry_run { self.store.snapshot(&mut work) } else { self.store.write_durably(&mut work) }
    }

    /// Takes back the latest `correct` or `rewrite` that is not yet taken back.
    pub fn undo_corrections(&self) -> Result<Undone> {
        self.store.write_durably(|db| {
            let Some((batch, command, stored_at)) = batches::latest(db)? else {
                return Err(Error::Failed(
                    "there is no `correct` or `rewrite` to take back".into(),
                ));
            };
            let guesses = Guesses::new(db, None)?;
            let reviser = Reviser::new(db, &guesses, None)?;
            let mut undone = Undone { command, stored_at, restored: 0, kept: 0 };
            for id in batches::corrections(db, batch)? {
                let kind = corrections::kind(db, id)?;
                let revisions = History::of(db, Some(id), kind)?.0.into_iter().rev();
                for revision in revisions.filter(|it| it.batch.is_some_and(|(id, _)| id == batch)) {
                    let history = History::of(db, Some(id), kind)?;
                    let stands = history.last_of(&revision.annotator).is_some_and(|last| {
                        last.state == revision.state && last.annotation == revision.annotation
                    });
                    if stands {
                        reviser.undo(&history, &revision)?;
                        undone.restored += 1;
                    } else {
                        undone.kept += 1;
                    }
                }
            }
            batches::set_undone(db, batch)?;
            Ok(undone)
        })
    }

    /// Removes the corrections of the sentence that `export corrections` gives this `sent_id`.
    pub fn remove_corrections(&self, name: &str) -> Result<()> {
        self.store.write_durably(|db| {
            let mut named = sent_ids::corrections_with(db, name)?;
            let number = name.parse().ok().filter(|_| named.is_empty());
            let pair = sent_ids::pairs_with(db, name)?.first().copied().or(number);
            if let Some(pair) = pair {
                named.extend(corrections::of_pair(db, pair, TreeKind::Arcs)?);
                named.extend(corrections::of_pair(db, pair, TreeKind::Phrases)?);
            }
            let guesses = Guesses::new(db, None)?;
            let reviser = Reviser::new(db, &guesses, Some(Command::Remove))?;
            let mut is_found = false;
            for first in named {
                for id in [vec![first], corrections::later_parts(db, first)?].concat() {
                    for tree in History::of(db, Some(id), corrections::kind(db, id)?)?.trees() {
                        reviser.remove(tree)?;
                        is_found = true;
                    }
                }
            }
            if !is_found {
                let advice =
                    "give a pair's number, or a sent_id from `treegraft export corrections`";
                return Err(Error::Failed(format!("`{name}` has no correction; {advice}")));
            }
            Ok(())
        })
    }
}
