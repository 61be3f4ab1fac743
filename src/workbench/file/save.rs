//! What becomes of each tree of a file.

use std::collections::{HashMap, HashSet};

use super::place::{Fit, Place};
use super::{Correct, Placed, untouched};
use crate::project::Project;
use crate::store::batches::Command;
use crate::store::corrections::{self, Annotation, CorrectionId, CorrectionState, TreeKind};
use crate::store::revisions::{Revision, Verdict};
use crate::store::{Db, checked, sent_ids, written_guesses};
use crate::workbench::batch::{BrokenRule, Corrected};
use crate::workbench::check::{self, Refusal};
use crate::workbench::labels::{self, Scheme};
use crate::workbench::revise::{History, Reviser};
use crate::workbench::{Guesses, analysis};
use crate::{Error, Result};
use treegraft_syntax::ud::{UdSentence, spelling};

/// How a tree stands to what the project has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum News {
    /// The project has it already, just so.
    Same,
    /// It is as an earlier file gave it, and was changed since.
    Outdated,
    /// It is an untouched guess, and its annotator has corrected the sentence.
    Superseded,
    /// It is an untouched guess, which its annotator may have read.
    Guess,
    /// It is new or changed, or vouched for.
    Work,
}

struct Saving<'a> {
    db: &'a Db,
    guesses: &'a Guesses,
    reviser: Reviser<'a>,
    request: &'a Correct,
    file: &'a str,
    scheme: Scheme,
    /// The corrections of the places that have one.
    ids: HashMap<Place, CorrectionId>,
    report: Corrected,
}

/// Stores the trees as one batch.
pub fn save(
    project: &Project,
    db: &Db,
    request: &Correct,
    file: &str,
    mut trees: Vec<Placed>,
) -> Result<Corrected> {
    let guesses = &Guesses::new(db, None)?;
    let mut saving = Saving {
        db,
        guesses,
        reviser: Reviser::new(db, guesses, Some(Command::Correct))?,
        request,
        file,
        scheme: if request.as_is { Scheme::Other } else { guesses.scheme(db)? },
        ids: HashMap::new(),
        report: Corrected::default(),
    };
    let names = annotators(project, &trees);
    let mut news = Vec::new();
    for (tree, name) in trees.iter_mut().zip(&names) {
        saving.prepare(tree)?;
        news.push(match name {
            Some(name) => saving.news(tree, name, project.annotator.is_some())?,
            None => News::Same,
        });
    }
    if request.settle {
        refuse_rivals(file, &trees, &names)?;
    }
    let brought = news.iter().filter(|news| matches!(news, News::Guess | News::Work));
    let is_untouched: Vec<bool> = brought.map(|news| *news == News::Guess).collect();
    if !is_untouched.is_empty() && !is_untouched.contains(&false) {
        let cause = "no guess in it was touched, so nothing is stored. If you have checked them and they \
                     are right, add --as-is, or give each the comment `# checked = yes`";
        return Err(Error::in_file(file, cause));
    }

    let mut were_read = untouched::were_read(&is_untouched).into_iter();
    for ((tree, name), news) in trees.iter_mut().zip(&names).zip(news) {
        match (news, name) {
            (News::Same, _) | (_, None) => saving.report.unchanged += 1,
            (News::Outdated, _) => saving.report.outdated += 1,
            (News::Guess | News::Work, Some(name)) if were_read.next() == Some(true) => {
                saving.store(tree, name, news)?;
            }
            _ => {
                written_guesses::insert(db, analysis::digest(&tree.entry.annotation))?;
                saving.report.untouched += 1;
            }
        }
    }
    saving.conclude(&trees)
}

/// Whose each tree is; nobody's if it only repeats one before it.
///
/// The name that the caller gave comes before those in the file, unless a sentence has several trees.
fn annotators(project: &Project, trees: &[Placed]) -> Vec<Option<String>> {
    let mut of_place: HashMap<Place, Vec<usize>> = HashMap::new();
    for (at, tree) in trees.iter().enumerate() {
        of_place.entry(tree.place).or_default().push(at);
    }
    let mut names = vec![None; trees.len()];
    for rivals in of_place.into_values() {
        let mut seen: HashMap<String, Vec<i64>> = HashMap::new();
        for &at in &rivals {
            let entry = &trees[at].entry;
            let own =
                entry.annotator.clone().filter(|_| project.annotator.is_none() || rivals.len() > 1);
            let name = own.unwrap_or_else(|| project.annotator());
            let (digests, digest) =
                (seen.entry(name.clone()).or_default(), analysis::digest(&entry.annotation));
            if !digests.contains(&digest) {
                digests.push(digest);
                let number = digests.len();
                names[at] = Some(if number == 1 { name } else { format!("{name}-{number}") });
            }
        }
    }
    names
}

fn refuse_rivals(file: &str, trees: &[Placed], names: &[Option<String>]) -> Result<()> {
    let mut lines = HashMap::new();
    for (tree, _) in trees.iter().zip(names).filter(|(_, name)| name.is_some()) {
        if let Some(first) = lines.insert(tree.place, tree.entry.line) {
            let cause =
                format!("line {first} has a tree for this sentence too; to settle it, keep one");
            return Err(Error::at_line(file, tree.entry.line, cause));
        }
    }
    Ok(())
}

impl Saving<'_> {
    /// Finds the tree's correction, and puts its text and features as they would be stored.
    fn prepare(&mut self, tree: &mut Placed) -> Result<()> {
        let Placed { entry, place, fit, origin, .. } = tree;
        let id = match *place {
            Place::Pair(pair) => corrections::of_pair(self.db, pair, entry.annotation.kind())?,
            Place::Alone(id) => Some(id),
            Place::New(_) => None,
        };
        self.ids.extend(id.map(|id| (*place, id)));
        let sentence = &entry.annotation.sentence;
        let text = spelling(&sentence.text());
        // The tokens may be mended or split under the old text, but not the text over old tokens.
        let is_old_text = match (*place, *fit) {
            (_, Fit::LaterPart(_)) => true,
            (Place::New(_), _) | (Place::Alone(_), Fit::Whole) => false,
            (Place::Pair(_), Fit::Whole) => text == spelling(&origin.text),
            (_, Fit::Mended | Fit::FirstPart) => true,
        };
        if text != sentence.token_spelling()
            && !is_old_text
            && !self.had_spelling(id, entry.annotation.kind(), &text)?
        {
            let cause = format!(
                "the words spell \"{:.200}\", but its `# text` is \"{:.200}\"; make them agree",
                sentence.forms().join(" "),
                sentence.text()
            );
            return Err(entry.refuse(self.file, Refusal::new(cause)));
        }
        check::respell(&mut entry.annotation.sentence);
        if self.scheme == Scheme::Ud {
            entry.annotation.sentence.words.iter_mut().for_each(labels::sort_features);
        }
        Ok(())
    }

    fn had_spelling(&self, id: Option<CorrectionId>, kind: TreeKind, text: &str) -> Result<bool> {
        let known = corrections::with_spelling(self.db, text, kind)?;
        Ok(known.iter().any(|&(known, _)| Some(known) == id))
    }

    fn history(&self, tree: &Placed) -> Result<History> {
        History::of(self.db, self.ids.get(&tree.place).copied(), tree.entry.annotation.kind())
    }

    fn news(&self, tree: &Placed, annotator: &str, is_named: bool) -> Result<News> {
        let (Placed { entry, .. }, history) = (tree, self.history(tree)?);
        let digest = analysis::digest(&entry.annotation);
        let has_analysis = |it: &Revision| analysis::digest(&it.annotation) == digest;
        let own = history.tree_of(annotator);
        let ours = self.own_comments(tree)?;
        let is_same = |it: &Revision| is_same(&it.annotation, &entry.annotation, &ours);
        let is_draft = entry.checked.as_deref() == Some("no");
        let is_forced = self.request.as_is || self.request.settle;

        if let Some(own) = own.filter(|own| is_same(own)) {
            let stays = match own.state {
                CorrectionState::Draft => {
                    is_draft || !check::violations(&own.annotation.sentence, self.scheme).is_empty()
                }
                _ => !(is_draft || own.is_overruled && self.request.settle),
            };
            if stays && self.new_sent_id(tree)?.is_none() {
                return Ok(News::Same);
            }
        } else if tree.is_guess && own.is_some_and(|own| !has_analysis(own)) && !self.request.settle
        {
            return Ok(News::Superseded);
        } else if own.is_some() && !is_forced {
            let from_file = history.0.iter().rfind(|it| {
                it.annotator == annotator && matches!(it.batch, Some((_, Command::Correct)))
            });
            if from_file.is_some_and(is_same) {
                return Ok(News::Outdated);
            }
        }
        // An exported tree says nothing new, whoever checked it and whatever filled its gaps.
        let is_export = matches!(entry.checked.as_deref(), Some("yes" | "partly"));
        if is_export
            && history.counting().next().is_some()
            && let Place::Pair(pair) = tree.place
        {
            let layers = self.guesses.layers(pair)?;
            let standing = checked::of_pair(self.db, layers, pair, entry.annotation.kind())?;
            let is_echo = standing.is_some_and(|it| is_same_export(&it, tree, &ours));
            if is_echo && (own.is_some() || !is_named) && self.new_sent_id(tree)?.is_none() {
                return Ok(News::Same);
            }
        }
        let is_vouched_for = is_forced || is_draft || entry.checked.as_deref() == Some("yes");
        let is_known = own.is_some_and(|own| own.state == CorrectionState::Accepted);
        Ok(if tree.is_guess && !is_vouched_for && !is_known { News::Guess } else { News::Work })
    }

    /// The comments that treegraft gives the tree's sentence.
    fn own_comments(&self, tree: &Placed) -> Result<Vec<String>> {
        let Place::Pair(pair) = tree.place else { return Ok(Vec::new()) };
        Ok(self.guesses.guessed_target(self.db, pair)?.comments)
    }

    /// The id that a person has given the sentence, if it is free. A number is only ever a pair's.
    fn new_sent_id<'t>(&self, tree: &'t Placed) -> Result<Option<&'t str>> {
        let is_name = |id: &&str| id.parse::<usize>().is_err() && !id.contains(char::is_whitespace);
        match tree.entry.sent_id().filter(is_name) {
            Some(sent_id) if sent_ids::is_free(self.db, sent_id)? => Ok(Some(sent_id)),
            _ => Ok(None),
        }
    }

    fn store(&mut self, tree: &mut Placed, annotator: &str, news: News) -> Result<()> {
        let (db, history) = (self.db, self.history(tree)?);
        let is_draft = tree.entry.checked.as_deref() == Some("no");
        let mut state = if is_draft { CorrectionState::Draft } else { CorrectionState::Accepted };
        let mut broken = Vec::new();
        if tree.entry.annotation.phrases.is_none() {
            let guess = tree.origin.guess.iter().map(|(guess, _)| guess);
            let earlier = history.trees().map(|it| &it.annotation).chain(guess);
            let earlier: Vec<&UdSentence> = earlier.map(|it| &it.sentence).collect();
            broken =
                check::judge(&mut tree.entry.annotation.sentence, state, self.scheme, &earlier)
                    .map_err(|refusal| tree.entry.refuse(self.file, refusal))?;
        }
        if !broken.is_empty() {
            state = CorrectionState::Draft;
        }

        let Placed { entry, place, fit, origin, is_guess, .. } = &*tree;
        let pair = if let Place::Pair(pair) = *place { Some(pair) } else { None };
        let id = match self.ids.get(place) {
            Some(&id) => id,
            None => self.reviser.begin(pair, &entry.annotation, origin)?,
        };
        self.ids.insert(*place, id);
        let mut revision = Revision::new(id, annotator, state, entry.annotation.clone());
        // A guess that nobody vouched for is no reason to doubt another's correction.
        revision.is_overruled = news == News::Guess
            && state == CorrectionState::Accepted
            && history.counting().any(|it| !analysis::agree(&it.annotation, &entry.annotation));
        if let Some(sent_id) = self.new_sent_id(tree)? {
            revision.renamed_from = Some(sent_ids::current(db, id)?);
            sent_ids::rename(db, id, sent_id)?;
        }
        self.reviser.save(revision)?;
        self.join_parts(id, tree, annotator)?;

        let sentence = sent_ids::current(db, id)?;
        let report = &mut self.report;
        let is_new = history.tree_of(annotator).is_none();
        report.stored += 1;
        report.new += usize::from(is_new);
        report.changed += usize::from(!is_new);
        report.new_sentences += usize::from(pair.is_none() && !matches!(fit, Fit::LaterPart(_)));
        report.partial += usize::from(!entry.annotation.is_whole());
        report.as_guessed += usize::from(*is_guess && state == CorrectionState::Accepted);
        report.mended += usize::from(*fit == Fit::Mended);
        report.drafts += usize::from(state == CorrectionState::Draft);
        for violation in broken {
            let line = Some(entry.line_of(Some(violation.word)));
            report.broken.push(BrokenRule { sentence: sentence.clone(), line, violation });
        }
        Ok(())
    }

    /// Ties a later part to its first, or takes away the parts of a sentence that is whole again.
    fn join_parts(&self, id: CorrectionId, tree: &Placed, annotator: &str) -> Result<()> {
        let (db, annotation) = (self.db, &tree.entry.annotation);
        if let Fit::LaterPart(first) = tree.fit {
            return self
                .ids
                .get(&first)
                .map_or(Ok(()), |&first| corrections::set_first_part(db, id, first));
        }
        let parts = corrections::later_parts(db, id)?;
        if parts.is_empty() {
            return Ok(());
        }
        let whole = spelling(&corrections::origin(db, id, annotation.kind())?.text);
        if tree.fit == Fit::FirstPart || annotation.sentence.token_spelling() != whole {
            return Ok(());
        }
        for part in parts {
            let history = History::of(db, Some(part), annotation.kind())?;
            history.tree_of(annotator).map_or(Ok(()), |own| self.reviser.remove(own))?;
        }
        Ok(())
    }

    /// Settles what is to be settled, and counts the disagreements that are left.
    fn conclude(mut self, trees: &[Placed]) -> Result<Corrected> {
        let mut seen = HashSet::new();
        for tree in trees.iter().filter(|tree| seen.insert(tree.place)) {
            let Some(&id) = self.ids.get(&tree.place) else { continue };
            let chosen = &tree.entry.annotation;
            let history = self.history(tree)?;
            let counts = history
                .counting()
                .any(|it| analysis::digest(&it.annotation) == analysis::digest(chosen));
            if self.request.settle && counts {
                self.report.settled += usize::from(self.reviser.overrule(id, chosen)? > 0);
            } else if matches!(history.verdict(), Verdict::Disputed) {
                self.report.disagreements += 1;
            }
        }
        Ok(self.report)
    }
}

/// Whether two trees differ only in comments that treegraft or an editor writes by itself.
fn is_same(stored: &Annotation, new: &Annotation, ours: &[String]) -> bool {
    let bare = |tree: &Annotation| {
        let mut tree = tree.clone();
        for key in ["sent_id", "text", "timestamp"] {
            tree.sentence.remove_comment(key);
        }
        tree.sentence.comments.retain(|line| !ours.contains(line));
        tree
    };
    bare(stored) == bare(new)
}

/// Whether a tree is the checked one, as `export trees` wrote it.
fn is_same_export(standing: &checked::CheckedTree, tree: &Placed, ours: &[String]) -> bool {
    let mut written = standing.annotation.clone();
    written.sentence.complete("");
    let is_still_partial = tree.entry.checked.as_deref() == Some("partly");
    (standing.checked == checked::Checked::Wholly || is_still_partial)
        && is_same(&written, &tree.entry.annotation, ours)
}
