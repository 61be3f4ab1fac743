//! Corrections that come as a file.

mod place;
pub(super) mod read;
mod save;
mod untouched;

use std::path::{Path, PathBuf};

use self::place::{Fit, Place};
use self::read::Entry;
use super::batch::Corrected;
use super::{Guesses, analysis};
use crate::project::Project;
use crate::resources::treebank;
use crate::store::corrections::{Annotation, Origin};
use crate::store::{Db, PairId, RunId, corpora, runs, sent_ids, sentences, written_guesses};
use crate::{Error, Result};
use treegraft_models::Structure;
use treegraft_syntax::Sentence;
use treegraft_syntax::ud::UdSentence;

/// All that a `correct` command asks for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Correct {
    /// CoNLL-U or brackets.
    pub file: PathBuf,
    /// The file's encoding, if it is not UTF-8.
    pub encoding: Option<String>,
    /// Takes every tree as checked, though it is an untouched guess or not of UD.
    pub as_is: bool,
    /// Makes these trees count, in place of other annotators' that differ.
    pub settle: bool,
}

impl Correct {
    /// The trees of this file.
    pub fn new(file: impl AsRef<Path>) -> Self {
        Self { file: file.as_ref().into(), ..Self::default() }
    }
}

/// A tree of the file, with the sentence that it corrects.
struct Placed {
    entry: Entry,
    place: Place,
    fit: Fit,
    origin: Origin,
    /// Whether it is just as treegraft guessed it, now or earlier.
    is_guess: bool,
    /// Whether it has an id from elsewhere, and treegraft is not known to have written it.
    is_foreign: bool,
}

impl Project {
    /// Stores every tree of a CoNLL-U or bracket file as a correction, or none.
    pub fn correct(&self, request: &Correct) -> Result<Corrected> {
        let input = treebank::open(&request.file, request.encoding.as_deref(), &self.controls)?;
        let file = input.name().to_owned();
        let entries = read::read(input)?;
        // The slow part is done beside a run that is writing, and only the storing waits for it.
        let (mut trees, run, corpora) = self.store.snapshot(|db| {
            let guesses = Guesses::new(db, None)?;
            Ok((placed(db, &guesses, &file, entries)?, guesses.run, corpus_list(db)?))
        })?;
        if let Some(run) = run.filter(|run| run.parser.is_some()) {
            self.parse_unguessed(&run.name, run.id, &mut trees)?;
        }
        // A parser is right about some trees of another treebank, but about nearly all only of its own.
        let guessed = trees.iter().filter(|tree| tree.is_guess).count();
        let is_nearly_all_guessed = 10 * guessed > 9 * trees.len();
        if !is_nearly_all_guessed {
            trees.iter_mut().for_each(|tree| tree.is_guess &= !tree.is_foreign);
        }
        self.store.write_durably(|db| {
            if corpus_list(db)? != corpora {
                let cause =
                    "a corpus was added or removed meanwhile; nothing is stored, so try again";
                return Err(Error::in_file(&file, cause));
            }
            save::save(self, db, request, &file, trees)
        })
    }

    /// Parses the sentences that the run has no tree for, before it can learn from them.
    fn parse_unguessed(&self, name: &str, run: RunId, trees: &mut [Placed]) -> Result<()> {
        let mut open: Vec<_> =
            trees.iter_mut().filter(|tree| tree.origin.guess.is_none()).collect();
        if open.is_empty() {
            return Ok(());
        }
        let words =
            open.iter().map(|tree| Sentence::untagged(tree.entry.annotation.sentence.forms()));
        let analyses = self.model(Some(name))?.analyse(words.collect(), true);
        for (tree, analysis) in open.iter_mut().zip(analyses) {
            let guess = match analysis.structure {
                Some(Structure::Tree(phrases)) => {
                    Annotation::of_phrases(&analysis.sentence, phrases)
                }
                Some(Structure::Arcs(arcs)) => {
                    let mut guess = UdSentence::of_words(&analysis.sentence.words);
                    guess.set_tags(&analysis.sentence.tags);
                    guess.set_arcs(&arcs);
                    guess.fill_morphology(&analysis.sentence);
                    Annotation::of_arcs(guess)
                }
                None => continue,
            };
            tree.is_guess |= analysis::digest(&guess) == analysis::digest(&tree.entry.annotation);
            tree.origin.guess =
                (guess.kind() == tree.entry.annotation.kind()).then_some((guess, run));
        }
        Ok(())
    }
}

fn corpus_list(db: &Db) -> Result<Vec<(String, std::ops::Range<PairId>)>> {
    Ok(corpora::all(db)?.into_iter().map(|corpus| (corpus.name, corpus.pairs)).collect())
}

fn placed(db: &Db, guesses: &Guesses, file: &str, entries: Vec<Entry>) -> Result<Vec<Placed>> {
    let of_runs = runs::all(db)?.into_iter().map(|run| Guesses::new(db, Some(&run.name)));
    let of_runs: Vec<Guesses> = of_runs.collect::<Result<_>>()?;
    let places = place::place(db, guesses, file, &entries)?;
    let tree = |(entry, (place, fit)): (Entry, (Place, Fit))| {
        let (kind, digest) = (entry.annotation.kind(), analysis::digest(&entry.annotation));
        let mut is_guess = written_guesses::has(db, digest)?;
        let is_foreign = match entry.sent_id().filter(|id| id.parse::<usize>().is_err()) {
            Some(id) => !is_guess && entry.pair.is_none() && sent_ids::is_free(db, id)?,
            None => false,
        };
        let mut origin = Origin { text: entry.annotation.sentence.text(), guess: None };
        if let Place::Pair(pair) = place {
            origin.text = sentences::given_target(db, guesses.layers(pair)?, pair)?.text();
            origin.guess = match written_guesses::suggested(db, pair, kind)? {
                None => guesses.get(db, pair, kind)?,
                suggested => suggested,
            };
            for run in &of_runs {
                let guess = run.get(db, pair, kind)?;
                is_guess |= guess.is_some_and(|(guess, _)| analysis::digest(&guess) == digest);
            }
        }
        Ok(Placed { entry, place, fit, origin, is_guess, is_foreign })
    };
    entries.into_iter().zip(places).map(tree).collect()
}
