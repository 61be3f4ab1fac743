//! The results of stages. A checksum shows any change since a stage finished. They are also read
//! as commands read them, since unfinished stages and those of earlier releases have no checksum.

use std::collections::BTreeMap;

use rusqlite::params;

use super::Damage;
use super::corrections::{kind_of, read_tree};
use super::text::Garbled;
use crate::store::annotations::ArcsRow;
use crate::store::layers::{self, Layer, Layers};
use crate::store::morphology::MorphologyRow;
use crate::store::records::Record;
use crate::store::{
    Db, PairId, StageId, blob, checked, checksums, execute, inspection, models, pairs, runs,
    select, sentences, skips, stages,
};
use crate::{Error, Result};
use treegraft_models::dependency::Forest;
use treegraft_syntax::{Sentence, Side, Tree};

/// The first fault of each stage.
#[derive(Default)]
struct Faults(BTreeMap<StageId, String>);

impl Faults {
    fn add(&mut self, stage: StageId, cause: String) {
        self.0.entry(stage).or_insert(cause);
    }

    fn has(&self, stage: StageId) -> bool {
        self.0.contains_key(&stage)
    }
}

/// Each stage with a bad result, once.
pub fn damaged_stages(db: &Db, garbled: &[Garbled]) -> Result<Vec<Damage>> {
    let mut faults = Faults::default();
    for cell in garbled {
        if let Some(stage) = cell.stage {
            faults.add(stage, cell.to_string());
        }
    }
    read_blobs(db, &mut faults)?;
    read_forests(db, &mut faults)?;
    let changed = checksums::mismatches(db)?;
    read_layers(db, &changed, &mut faults)?;
    for (stage, table) in changed {
        faults.add(stage, format!("its rows in {table} have changed since it wrote them"));
    }
    let damage = |(id, cause)| Ok(Damage { stage: stages::get(db, id)?, cause });
    faults.0.into_iter().map(damage).collect()
}

/// Deletes the results of a stage, so that the next run makes them again. They will come out
/// the same, so the stages that read them keep theirs.
pub fn clear(db: &Db, stage: StageId) -> Result<()> {
    let results = checksums::result_tables(db)?;
    for table in results.iter().map(String::as_str).chain(["layers", "checksums"]) {
        execute(db, &format!("DELETE FROM \"{table}\" WHERE stage = ?"), [stage])?;
    }
    inspection::outdate(db)?;
    execute(db, "UPDATE stages SET done = 0, finished = 0 WHERE id = ?", [stage])
}

fn read_blobs(db: &Db, faults: &mut Faults) -> Result<()> {
    let is_learning = "NOT finished AND done > 0 AND id NOT IN (SELECT stage FROM draft_hashes)";
    for (table, condition) in [("models", "finished"), ("checkpoints", is_learning)] {
        let sql = format!("SELECT id FROM stages WHERE corpus IS NULL AND {condition}");
        for stage in select(db, &sql, [], |row| Ok(row.get(0)?))? {
            if let Err(fault) = blob::verify(&models::read(db, table, stage)?) {
                faults.add(stage, format!("its blob in {table}: {fault}"));
            }
        }
    }
    for table in checksums::result_tables(db)?.iter().filter(|it| it.starts_with("packed_")) {
        select(db, &format!("SELECT stage, pair, data FROM {table}"), [], |row| {
            if let Err(fault) = blob::verify(row.get_ref(2)?.as_bytes().unwrap_or_default()) {
                let pair: i64 = row.get(1)?;
                faults.add(row.get(0)?, format!("the blob of pair {pair} in {table}: {fault}"));
            }
            Ok(())
        })?;
    }
    Ok(())
}

fn read_forests(db: &Db, faults: &mut Faults) -> Result<()> {
    // While a split is cleared, the words that the arcs count are unknown.
    let sql = "SELECT stage, pair FROM projections
               WHERE stage NOT IN (SELECT stage FROM checksums)
                 AND stage NOT IN (SELECT stage FROM stage_inputs JOIN stages ON id = input
                                   WHERE NOT finished)";
    for (stage, pair) in select(db, sql, [], |row| Ok(row.try_into()?))? {
        if Forest::select(db, stage, pair).is_err() {
            faults.add(stage, format!("the projected arcs of pair {pair} cannot be read"));
        }
    }
    Ok(())
}

fn read_layers(db: &Db, changed: &[(StageId, String)], faults: &mut Faults) -> Result<()> {
    let mut choices = layers::of_project(db)?;
    for run in runs::all(db)? {
        choices.extend(layers::of_run(db, run.id)?);
    }
    let mut seen = Vec::new();
    for choice in &choices {
        for (layer, stage) in choice.iter().filter(|(_, stage)| stage.finished) {
            if seen.contains(&stage.id) || layer.only_skips() {
                continue;
            }
            seen.push(stage.id);
            // Read without the later layers, but still without the pairs that are skipped.
            let mut alone = choice.only(&[layer]);
            for (other, _) in choice.iter() {
                if other > layer && !other.only_skips() {
                    alone = alone.without(other);
                }
            }
            // A stage is not blamed for the words and skips that it was given.
            let mut given = stages::ancestors(db, &[stage.id])?;
            given.extend(alone.stages().filter(|other| other.id != stage.id).cloned());
            let is_bad = |id| faults.has(id) || changed.iter().any(|&(other, _)| other == id);
            if given.iter().any(|it| it.corpus.is_some() && (!it.finished || is_bad(it.id))) {
                continue;
            }
            let is_unreadable = |&pair: &PairId| {
                matches!(read(db, &alone, layer, stage.id, pair), Err(Error::Store(_)))
            };
            if let Some(pair) = skips::usable(db, &alone)?.into_iter().find(is_unreadable) {
                faults.add(stage.id, format!("the {} of pair {pair} cannot be read", layer.name()));
            }
        }
    }
    Ok(())
}

fn read(db: &Db, alone: &Layers, layer: Layer, stage: StageId, pair: PairId) -> Result<()> {
    match layer {
        Layer::Trees => drop(<(Sentence, Tree)>::select(db, stage, pair)?),
        Layer::Arcs => {
            let words = pairs::target_words(db, alone, pair)?.len();
            let ArcsRow { tags, arcs, .. } = ArcsRow::select(db, stage, pair)?;
            if [tags.len(), arcs.heads.len(), arcs.relations.len()] != [words; 3] {
                return Err(Error::Store("the tree does not fit the words".into()));
            }
        }
        Layer::Morphology => drop(MorphologyRow::select(db, stage, pair)?),
        Layer::Split => drop(sentences::given(db, alone, pair, Side::Target)?),
        Layer::Treebank => {
            let sql = "SELECT tree, heads IS NULL AS is_phrases FROM treebank_trees
                       WHERE stage = ? AND pair = ?";
            select(db, sql, params![stage, pair], |row| read_tree(row, "tree", kind_of(row)?))?;
        }
        _ => drop(pairs::load(db, alone, pair)?),
    }
    if matches!(layer, Layer::Trees | Layer::Arcs) {
        checked::word_confidences(db, alone, pair)?;
    }
    Ok(())
}
