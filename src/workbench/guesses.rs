//! The trees that a run made, which a person's corrections replace.

use super::analysis;
use super::labels::Scheme;
use crate::Result;
use crate::project::Project;
use crate::store::corrections::{Annotation, TreeKind};
use crate::store::layers::{self, Layer, Layers};
use crate::store::records::Record;
use crate::store::runs::{self, Run};
use crate::store::{Db, PairId, RunId, checked, languages, sentences, written_guesses};
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Language, Sentence, Side, Tree};

/// Nobody corrects further into an export than this, and remembering takes time.
const MAX_REMEMBERED: usize = 50_000;

/// A run's trees: the guesses that corrections replace.
pub struct Guesses {
    /// The run, if there is one with target trees.
    pub run: Option<Run>,
    /// The run's corpora, and after them the project's others.
    corpora: Vec<Layers>,
    /// Read once, since it may have to be guessed from the text.
    source_language: Language,
}

impl Guesses {
    /// Those of the run with this name, or of the latest to finish.
    pub fn new(db: &Db, name: Option<&str>) -> Result<Self> {
        let has_run = name.is_some() || !runs::all(db)?.is_empty();
        let run = has_run.then(|| runs::chosen(db, name)).transpose()?;
        let run = run.filter(|run| run.request.side == Side::Target);
        let mut corpora = match &run {
            Some(run) => layers::of_run(db, run.id)?,
            None => Vec::new(),
        };
        corpora.extend(layers::of_project(db)?);
        Ok(Self { run, corpora, source_language: languages::source(db)? })
    }

    /// The layers of the corpus that has this pair.
    pub fn layers(&self, pair: PairId) -> Result<&Layers> {
        let found = self.corpora.iter().find(|layers| layers.corpus.pairs.contains(&pair));
        found.ok_or_else(|| crate::Error::Failed(format!("the project has no pair {pair}")))
    }

    /// A pair's target with the run's tags and arcs, whatever a person has corrected.
    pub fn guessed_target(&self, db: &Db, pair: PairId) -> Result<UdSentence> {
        sentences::guessed_target(db, self.layers(pair)?, pair, &self.source_language)
    }

    /// The same with its checked tree, if it has one.
    pub fn target(&self, db: &Db, pair: PairId) -> Result<UdSentence> {
        sentences::target(db, self.layers(pair)?, pair, &self.source_language)
    }

    /// The kind of tree that the run makes.
    pub fn kind(&self) -> TreeKind {
        let has_phrases = self.corpora.iter().any(|layers| layers.has(Layer::Trees));
        if has_phrases { TreeKind::Phrases } else { TreeKind::Arcs }
    }

    /// The run's own tree for a pair, if it made one of this kind.
    pub fn get(
        &self,
        db: &Db,
        pair: PairId,
        kind: TreeKind,
    ) -> Result<Option<(Annotation, RunId)>> {
        let layers = self.layers(pair)?;
        let layer = if kind == TreeKind::Arcs { Layer::Arcs } else { Layer::Trees };
        let (Some(run), Some(stage)) = (&self.run, layers.id(layer)) else { return Ok(None) };
        if checked::word_confidences(db, layers, pair)?.is_empty() {
            return Ok(None);
        }
        if kind == TreeKind::Phrases {
            let (leaves, tree) = <(Sentence, Tree)>::select(db, stage, pair)?;
            return Ok(Some((Annotation::of_phrases(&leaves, tree), run.id)));
        }
        let sentence = bare(self.guessed_target(db, pair)?);
        Ok(Some((Annotation::of_arcs(sentence), run.id)))
    }

    /// The scheme of the run's trees. A project without any is taken to be for UD.
    pub fn scheme(&self, db: &Db) -> Result<Scheme> {
        let Some(stage) = self.corpora.iter().find_map(|layers| layers.id(Layer::Arcs)) else {
            return Ok(Scheme::Ud);
        };
        Ok(Scheme::of(&checked::some_relations(db, stage)?))
    }
}

/// A guess as a correction keeps it, without the comments that name its pair.
pub fn bare(mut guess: UdSentence) -> UdSentence {
    guess.comments.retain(|line| line.starts_with("# text =") || line.starts_with("# tag_column"));
    guess
}

impl Project {
    /// Remembers the guesses that are being suggested, as what their corrections will begin from.
    pub fn remember_guesses(&self, run: RunId, guesses: &[(PairId, Annotation)]) {
        // Where the project cannot be written, `correct` still knows the runs' own trees.
        let _ = self.store.write(|db| {
            guesses.iter().try_for_each(|(pair, guess)| {
                written_guesses::suggest(db, analysis::digest(guess), *pair, guess, run)
            })
        });
    }

    /// Remembers the guesses of a run that went out in a file, so that a later run cannot make them
    /// look like a person's work.
    pub fn remember_exported(&self, run: &str, pairs: &[PairId]) -> Result<()> {
        let mut digests = Vec::new();
        self.store.snapshot(|db| {
            let guesses = Guesses::new(db, Some(run))?;
            for &pair in pairs.iter().take(MAX_REMEMBERED) {
                let guess = guesses.get(db, pair, guesses.kind())?;
                digests.extend(guess.map(|(guess, _)| analysis::digest(&guess)));
            }
            Ok(())
        })?;
        self.remember_digests(&digests);
        Ok(())
    }

    /// The same for guessed dependency trees that are at hand.
    pub fn remember_written<'a>(&self, guesses: impl Iterator<Item = &'a UdSentence>) {
        let digest = |guess: &UdSentence| analysis::digest(&Annotation::of_arcs(guess.clone()));
        self.remember_digests(&Vec::from_iter(guesses.take(MAX_REMEMBERED).map(digest)));
    }

    fn remember_digests(&self, digests: &[i64]) {
        // An export must work where the project cannot be written.
        let _ = self
            .store
            .write(|db| digests.iter().try_for_each(|&it| written_guesses::insert(db, it)));
    }
}
