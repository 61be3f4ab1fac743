//! Which stage each annotation of a corpus comes from.

use std::collections::BTreeMap;
use std::sync::Arc;

use rusqlite::params;

use super::corpora::{self, Corpus};
use super::correctable::TreeKind;
use super::kind::Kind;
pub use super::layer::Layer;
use super::stages::{self, Stage};
use super::{CorpusId, Db, PairId, RunId, StageId, execute, select};
use crate::Result;
use treegraft_syntax::Spelling;

/// A corpus and a choice of stage for some of its layers: all that is needed to read its pairs.
#[derive(Clone, Debug)]
pub struct Layers {
    /// The corpus.
    pub corpus: Corpus,
    stages: BTreeMap<Layer, Stage>,
    /// A method's own stages on these pairs, in order.
    results: Vec<Stage>,
    /// Gives the keys of the target's words, which is what the stages of a run read.
    spelling: Arc<Spelling>,
}

impl Layers {
    /// The stage that gives `layer`.
    pub fn get(&self, layer: Layer) -> Option<&Stage> {
        self.stages.get(&layer)
    }

    /// The id of that stage.
    pub fn id(&self, layer: Layer) -> Option<StageId> {
        self.get(layer).map(|stage| stage.id)
    }

    /// Whether any stage gives `layer`.
    pub fn has(&self, layer: Layer) -> bool {
        self.stages.contains_key(&layer)
    }

    /// Whether `layer` came from a file.
    pub fn is_given(&self, layer: Layer) -> bool {
        self.get(layer).is_some_and(|stage| stage.kind.is_given())
    }

    /// The kind of tree that the run made of these pairs: dependencies, unless it made phrases.
    pub(super) fn tree_kind(&self) -> TreeKind {
        if self.has(Layer::Trees) { TreeKind::Phrases } else { TreeKind::Arcs }
    }

    /// Takes `layer` from `stage`.
    pub fn set(&mut self, layer: Layer, stage: Stage) {
        self.stages.insert(layer, stage);
    }

    /// Has the target read by the keys of `spelling`, which `stage` holds.
    pub fn set_spelling(&mut self, stage: Stage, spelling: Arc<Spelling>) {
        self.set(Layer::Spelling, stage);
        self.spelling = spelling;
    }

    /// That spelling, or one that leaves words as they are written.
    pub fn spelling(&self) -> &Spelling {
        &self.spelling
    }

    /// The same pairs with only these annotations, beside those that every reader needs. A stage
    /// that reads less is redone less often.
    pub fn only(&self, wanted: &[Layer]) -> Self {
        let always = [
            Layer::Words,
            Layer::Glosses,
            Layer::Screen,
            Layer::Length,
            Layer::Split,
            Layer::Spelling,
            Layer::Treebank,
        ];
        let mut narrow = Self { results: Vec::new(), ..self.clone() };
        let is_wanted = |layer| always.contains(&layer) || wanted.contains(&layer);
        // A tree's lemmas and features go with it.
        narrow.stages.retain(|&layer, _| {
            is_wanted(layer) || layer == Layer::Morphology && is_wanted(Layer::Arcs)
        });
        narrow
    }

    /// The same pairs without one layer.
    pub fn without(&self, layer: Layer) -> Self {
        let mut narrow = self.clone();
        narrow.stages.remove(&layer);
        narrow
    }

    /// Each layer with its stage.
    pub fn iter(&self) -> impl Iterator<Item = (Layer, &Stage)> {
        self.stages.iter().map(|(layer, stage)| (*layer, stage))
    }

    /// The same pairs with the results of one more stage, and without those that it skipped.
    pub fn with_result(&self, stage: Stage) -> Self {
        let mut longer = self.clone();
        longer.results.push(stage);
        longer
    }

    /// The latest stage of this kind that was added by [`Self::with_result`].
    pub fn result(&self, kind: Kind) -> Option<&Stage> {
        self.results.iter().rfind(|stage| stage.kind == kind)
    }

    /// All the stages, in a fixed order.
    pub fn stages(&self) -> impl Iterator<Item = &Stage> {
        self.stages.values().chain(&self.results)
    }
}

/// The same corpora with only these layers.
pub fn narrowed<'a>(
    corpora: impl IntoIterator<Item = &'a Layers>,
    wanted: &[Layer],
) -> Vec<Layers> {
    corpora.into_iter().map(|layers| layers.only(wanted)).collect()
}

/// The first of these layers that every corpus has, so that all have one set of tags.
pub fn common(corpora: &[Layers], preferred: &[Layer]) -> Option<Layer> {
    preferred.iter().copied().find(|&layer| corpora.iter().all(|layers| layers.has(layer)))
}

/// The layers that a corpus has now.
pub fn current(db: &Db, corpus: &Corpus) -> Result<Layers> {
    reaching(db, corpus, 0)
}

/// The same, without those that leave out pairs of `max_length` words.
pub fn reaching(db: &Db, corpus: &Corpus, max_length: usize) -> Result<Layers> {
    let clause = "layers ON stage = id WHERE layers.corpus = ? AND coalesce(max_length >= ?, 1)";
    read(db, corpus, clause, params![corpus.id, max_length])
}

/// The layers that each corpus has now.
pub fn of_project(db: &Db) -> Result<Vec<Layers>> {
    corpora::all(db)?.iter().map(|corpus| current(db, corpus)).collect()
}

/// The layers that a run read and made, for each of its corpora.
pub fn of_run(db: &Db, run: RunId) -> Result<Vec<Layers>> {
    let clause = "run_stages ON stage = id WHERE corpus = ? AND run = ? AND layer IS NOT NULL";
    let mut all = Vec::new();
    for corpus in corpora::all(db)? {
        all.push(read(db, &corpus, clause, [corpus.id, run])?);
    }
    all.retain(|layers| layers.has(Layer::Words));
    Ok(all)
}

/// Whether `stage`, which gives `layer`, has reached `pair` and not skipped it.
pub fn covers(db: &Db, layer: Layer, stage: StageId, pair: PairId) -> Result<bool> {
    let table = match layer {
        // These need no row for each pair.
        Layer::Words
        | Layer::Screen
        | Layer::Length
        | Layer::Split
        | Layer::Tokenizer
        | Layer::Spelling
        | Layer::Treebank => return Ok(true),
        Layer::SourceTrees | Layer::Trees => "trees",
        Layer::SourceArcs | Layer::Arcs => "dependencies",
        Layer::SourceTags | Layer::TargetTags => "tags",
        Layer::Links => "links",
        Layer::Morphology => "morphology",
        Layer::Glosses => "glosses",
    };
    let sql = format!("SELECT 1 FROM {table} WHERE stage = ? AND pair = ?");
    Ok(db.prepare_cached(&sql)?.exists(params![stage, pair])?)
}

/// How many pairs these corpora have, skipped ones included.
pub fn size(corpora: &[Layers]) -> usize {
    corpora.iter().map(|layers| layers.corpus.pairs.len()).sum()
}

fn read(
    db: &Db,
    corpus: &Corpus,
    clause: &str,
    parameters: impl rusqlite::Params,
) -> Result<Layers> {
    let sql = format!("SELECT {}, layer FROM stages JOIN {clause}", stages::COLUMNS);
    let found = select(db, &sql, parameters, |row| {
        Ok((Layer::from_name(row.get("layer")?)?, stages::from_row(row)?))
    })?;
    let (corpus, stages) = (corpus.clone(), found.into_iter().collect());
    Ok(Layers { corpus, stages, results: Vec::new(), spelling: Arc::default() })
}

/// Makes `stage` the corpus's source of `layer`, for pairs of up to `max_length` words.
pub fn bind(
    db: &Db,
    corpus: CorpusId,
    layer: Layer,
    stage: StageId,
    max_length: Option<usize>,
) -> Result<()> {
    let sql = "INSERT INTO layers VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE
               SET stage = excluded.stage, max_length = excluded.max_length WHERE stage <> excluded.stage";
    execute(db, sql, params![corpus, layer.name(), stage, max_length])
}

/// Leaves the corpus without `layer`. The stage and its rows stay.
pub fn unbind(db: &Db, corpus: CorpusId, layer: Layer) -> Result<()> {
    execute(db, "DELETE FROM layers WHERE corpus = ? AND layer = ?", params![corpus, layer.name()])
}
