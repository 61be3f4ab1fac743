//! A person's corrections: which sentences to ask for, storing them, and what they tell.

pub mod edit;
pub mod estimate;
pub mod file;
pub mod suggest;

mod check;
mod choose;

use crate::Result;
use crate::store::annotations::ArcsRow;
use crate::store::checked::{self, CheckedTree};
use crate::store::corrections::{self, Annotation, CorrectionId, CorrectionState, TreeKind};
use crate::store::layers::{self, Layer, Layers};
use crate::store::records::Record;
use crate::store::runs::{self, Run};
use crate::store::{Db, PairId, RunId, sentences};
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Sentence, Side, Tree};

/// The note in MISC that gives a word's confidence.
const CONFIDENCE: &str = "Confidence=";

/// A run's trees: the guesses that corrections replace.
struct Guesses {
    run: Option<Run>,
    /// The run's corpora, and after them the project's others.
    corpora: Vec<Layers>,
}

impl Guesses {
    /// Those of the run with this name, or of the latest to finish.
    fn new(db: &Db, name: Option<&str>) -> Result<Self> {
        let has_run = name.is_some() || !runs::all(db)?.is_empty();
        let run = has_run.then(|| runs::chosen(db, name)).transpose()?;
        let run = run.filter(|run| run.request.side == Side::Target);
        let mut corpora = match &run {
            Some(run) => layers::of_run(db, run.id)?,
            None => Vec::new(),
        };
        corpora.extend(layers::of_project(db)?);
        Ok(Self { run, corpora })
    }

    fn layers(&self, pair: PairId) -> Result<&Layers> {
        let found = self.corpora.iter().find(|layers| layers.corpus.pairs.contains(&pair));
        found.ok_or_else(|| crate::Error::Failed(format!("the project has no pair {pair}")))
    }

    /// The kind of tree that the run makes.
    fn kind(&self) -> TreeKind {
        let has_phrases = self.corpora.iter().any(|layers| layers.has(Layer::Trees));
        if has_phrases { TreeKind::Phrases } else { TreeKind::Arcs }
    }

    /// The run's own tree for a pair, if it made one of this kind.
    fn get(&self, db: &Db, pair: PairId, kind: TreeKind) -> Result<Option<(Annotation, RunId)>> {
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
        let row = ArcsRow::select(db, stage, pair)?;
        let mut sentence = sentences::given(db, layers, pair, Side::Target)?;
        sentence.set_tags(&row.tags);
        sentence.set_arcs(&row.arcs);
        sentences::fill_morphology(db, &mut sentence, layers, pair)?;
        Ok(Some((Annotation::of_arcs(sentence), run.id)))
    }
}

/// Adds a revision to a correction, and lets exports and views follow.
fn revise(
    db: &Db,
    id: CorrectionId,
    (state, annotation): (CorrectionState, &Annotation),
    undoes_to: Option<usize>,
    guess: Option<&Annotation>,
) -> Result<()> {
    corrections::append(db, id, state, annotation, undoes_to)?;
    let nothing = UdSentence::default();
    let guess = guess.map_or(&nothing, |guess| &guess.sentence);
    let tree = (state == CorrectionState::Accepted).then(|| CheckedTree::new(annotation, guess));
    checked::set_corrected(db, id, tree.as_ref())
}

/// Takes out what treegraft wrote into a sentence about its guess.
fn strip_notes(sentence: &mut UdSentence) {
    for key in ["checked", "confidence", "pair"] {
        sentence.remove_comment(key);
    }
    for word in &mut sentence.words {
        let notes = word.misc.iter().flat_map(|misc| misc.split('|'));
        let kept: Vec<&str> = notes.filter(|note| !note.starts_with(CONFIDENCE)).collect();
        word.misc = (!kept.is_empty()).then(|| kept.join("|"));
    }
}
