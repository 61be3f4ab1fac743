//! The pairs that a person is looking at, and how one of them is read.

use rusqlite::params;

use super::Annotated;
use crate::store::annotations::ArcsRow;
use crate::store::failure::damaged;
use crate::store::json::to_json;
use crate::store::layers::{self, Layer, Layers};
use crate::store::records::Record;
use crate::store::runs::{self, Run};
use crate::store::skips::Skip;
use crate::store::{Db, PairId, StageId, checked, pairs, select, sentences};
use crate::{Error, Result};
use treegraft_models::Structure;
use treegraft_syntax::{Sentence, Side, Tree};

/// The pairs of one run, or those of the whole project while it has no run.
#[derive(Clone, Debug)]
pub struct Scope {
    /// The run.
    pub run: Option<Run>,
    /// Its corpora, in order.
    pub corpora: Vec<Layers>,
    /// The stages whose skips count.
    stages: Vec<StageId>,
}

impl Scope {
    /// The scope that `--run` means.
    pub fn new(db: &Db, name: Option<&str>) -> Result<Self> {
        if name.is_none() && runs::all(db)?.is_empty() {
            let corpora = layers::of_project(db)?;
            let stages = corpora.iter().flat_map(Layers::stages).map(|stage| stage.id).collect();
            return Ok(Self { run: None, corpora, stages });
        }
        let run = runs::chosen(db, name)?;
        let stages = runs::stages(db, run.id)?.iter().map(|stage| stage.id).collect();
        Ok(Self { corpora: layers::of_run(db, run.id)?, run: Some(run), stages })
    }

    /// The run's name, or nothing.
    pub fn name(&self) -> &str {
        self.run.as_ref().map_or("", |run| &run.name)
    }

    /// Whether any corpus has `layer`.
    pub fn has(&self, layer: Layer) -> bool {
        self.corpora.iter().any(|layers| layers.has(layer))
    }

    /// The ids of all the pairs, ascending.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = PairId> {
        self.corpora.iter().flat_map(|layers| layers.corpus.pairs.clone())
    }

    /// How many pairs there are.
    pub fn size(&self) -> usize {
        layers::size(&self.corpora)
    }

    /// How many of them have a translation.
    pub fn translated(&self) -> usize {
        let corpora = self.corpora.iter().map(|layers| &layers.corpus);
        corpora.filter(|corpus| corpus.is_translated).map(|corpus| corpus.pairs.len()).sum()
    }

    /// The confidence of the trees of at most `limit` evenly spaced pairs, in pair order.
    pub fn confidences(&self, db: &Db, limit: usize) -> Result<Vec<(PairId, f64)>> {
        let mut found = Vec::new();
        for id in self.ids().step_by(self.size().div_ceil(limit).max(1)) {
            found.extend(confidence(db, self.layers(id)?, id)?.map(|confidence| (id, confidence)));
        }
        Ok(found)
    }

    /// The reasons for which pairs were skipped, in alphabetical order.
    pub fn reasons(&self, db: &Db) -> Result<Vec<String>> {
        // Hopping from one reason to the next in the index is far quicker than DISTINCT.
        let sql = "WITH RECURSIVE hop (stage, reason) AS (
                       SELECT value, '' FROM json_each(?)
                       UNION ALL
                       SELECT stage, (SELECT min(reason) FROM skips WHERE stage = hop.stage AND reason > hop.reason)
                       FROM hop WHERE reason IS NOT NULL
                   ) SELECT DISTINCT reason FROM hop WHERE reason > '' ORDER BY reason";
        select(db, sql, [self.stage_list()], |row| Ok(row.get(0)?))
    }

    /// One pair.
    pub fn pair(&self, db: &Db, id: PairId) -> Result<Annotated> {
        let layers = self.layers(id)?;
        let mut present = Vec::new();
        for (layer, stage) in layers.iter() {
            if layers::covers(db, layer, stage.id, id)? {
                present.push(layer);
            }
        }
        if present.contains(&Layer::SourceTrees) {
            let unread =
                if layers.has(Layer::Arcs) { Layer::SourceTrees } else { Layer::SourceArcs };
            present.retain(|&layer| layer != unread);
        }
        let present = layers.only(&present);
        let pair = pairs::load(db, &present, id)?;
        let side = self.run.as_ref().map_or(Side::Target, |run| run.request.side);
        let origin = pairs::origin(db, id)?;
        let is_translated = layers.corpus.is_translated;
        let has_own_ids = !is_translated || layers.has(Layer::Glosses);
        let mut annotated = Annotated {
            id,
            corpus: layers.corpus.name.clone(),
            is_translated,
            line: origin.line,
            reference: origin.reference.or(origin.sent_id.filter(|_| has_own_ids)),
            made: made(db, &present, id, pair.side(side))?,
            confidence: confidence(db, layers, id)?,
            checked: None,
            skip: self.skip(db, id)?,
            pair,
            side,
        };
        if side == Side::Target
            && let Some(tree) = checked::of_pair(db, layers, id, layers.tree_kind())?
        {
            annotated.replace(&sentences::given_target(db, layers, id)?, tree);
        }
        Ok(annotated)
    }

    pub(crate) fn layers(&self, id: PairId) -> Result<&Layers> {
        self.corpora.iter().find(|layers| layers.corpus.pairs.contains(&id)).ok_or_else(|| {
            let owner =
                self.run.as_ref().map_or("the project".into(), |run| format!("run `{}`", run.name));
            let ends = self.ids().next().zip(self.ids().next_back());
            let range = ends.map(|(first, last)| format!("; its pairs go from {first} to {last}"));
            Error::Failed(format!("{owner} has no pair {id}{}", range.unwrap_or_default()))
        })
    }

    pub(super) fn stage_list(&self) -> String {
        to_json(&self.stages).to_string()
    }

    fn skip(&self, db: &Db, id: PairId) -> Result<Option<Skip>> {
        let sql = "SELECT reason, detail FROM skips
                   WHERE stage IN (SELECT value FROM json_each(?)) AND pair = ? ORDER BY stage LIMIT 1";
        let skip = |row: &rusqlite::Row<'_>| Ok(Skip { reason: row.get(0)?, detail: row.get(1)? });
        Ok(select(db, sql, params![self.stage_list(), id], skip)?.pop())
    }
}

fn confidence(db: &Db, layers: &Layers, id: PairId) -> Result<Option<f64>> {
    let sql = "SELECT confidence FROM trees WHERE stage = ?1 AND pair = ?3
               UNION ALL SELECT confidence FROM dependencies WHERE stage = ?2 AND pair = ?3";
    let key = params![layers.id(Layer::Trees), layers.id(Layer::Arcs), id];
    Ok(select(db, sql, key, |row| Ok(row.get(0)?))?.pop().flatten())
}

fn made(db: &Db, layers: &Layers, id: PairId, sentence: &Sentence) -> Result<Option<Structure>> {
    let (made, lengths) = match (layers.id(Layer::Trees), layers.id(Layer::Arcs)) {
        (Some(stage), _) => {
            let (leaves, tree) = <(Sentence, Tree)>::select(db, stage, id)?;
            (Structure::Tree(tree), [leaves.len(); 2])
        }
        (None, Some(stage)) => {
            let arcs = ArcsRow::select(db, stage, id)?.arcs;
            let lengths = [arcs.heads.len(), arcs.relations.len()];
            (Structure::Arcs(arcs), lengths)
        }
        (None, None) => return Ok(None),
    };
    if lengths != [sentence.len(); 2] {
        return Err(damaged(format_args!("the tree of pair {id} does not fit its words")));
    }
    Ok(Some(made))
}
