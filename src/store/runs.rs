//! Runs: a name, a method with its settings, and the stages that did the work.

use rusqlite::params;

use super::corpora::no_such;
use super::layers::Layer;
use super::stages::{self, Stage};
use super::{Db, RunId, StageId, execute, select};
use crate::{Error, Result};
use treegraft_syntax::Side;

/// What a run is asked to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    /// The method's name.
    pub method: String,
    /// The settings that the method reads, as JSON.
    pub settings: String,
    /// The side that its parser parses.
    pub side: Side,
}

/// A row of `runs`.
#[derive(Clone, Debug)]
pub struct Run {
    /// Its row.
    pub id: RunId,
    /// The user's name for it.
    pub name: String,
    /// Its method and settings.
    pub request: Request,
    /// Its place in the order of finishing, once it has finished.
    pub finished: Option<usize>,
    /// The stage that made its parser, once it has finished.
    pub parser: Option<StageId>,
    /// The stage that made its tagger, if it has one.
    pub tagger: Option<StageId>,
}

/// Every run, in the order of starting.
pub fn all(db: &Db) -> Result<Vec<Run>> {
    let sql = "SELECT id, name, method, settings, side = 'source', finished, parser, tagger
               FROM runs ORDER BY id";
    select(db, sql, [], |row| {
        let side = if row.get(4)? { Side::Source } else { Side::Target };
        let request = Request { method: row.get(2)?, settings: row.get(3)?, side };
        let (finished, parser, tagger) = (row.get(5)?, row.get(6)?, row.get(7)?);
        Ok(Run { id: row.get(0)?, name: row.get(1)?, request, finished, parser, tagger })
    })
}

/// The run with this name, if there is one.
pub fn find(db: &Db, name: &str) -> Result<Option<Run>> {
    Ok(all(db)?.into_iter().find(|run| run.name == name))
}

/// The run that `--run` means: the one named, or else the latest to finish, or else to start.
pub fn chosen(db: &Db, name: Option<&str>) -> Result<Run> {
    let runs = all(db)?;
    let Some(name) = name else {
        let latest = runs.into_iter().max_by_key(|run| run.finished);
        return latest.ok_or_else(|| {
            Error::Failed("the project has no run yet; `treegraft run` makes one".into())
        });
    };
    let names: Vec<&str> = runs.iter().map(|run| run.name.as_str()).collect();
    runs.iter().find(|run| run.name == name).cloned().ok_or_else(|| no_such("run", name, &names))
}

/// The name under which the run `name` is kept once it is made again from other inputs.
pub fn previous_name(name: &str) -> String {
    format!("{name}.previous")
}

/// The run that `run` is compared with unless another is named: its own earlier self, from before
/// a corpus was added, or else the latest run of its method, or else the latest of any.
pub fn rival(db: &Db, run: &Run) -> Result<Run> {
    let previous = previous_name(&run.name);
    let closeness = |other: &Run| {
        (other.name == previous, other.request.method == run.request.method, other.finished)
    };
    let others = all(db)?.into_iter().filter(|other| other.id != run.id);
    let alone = || Error::Failed(format!("there is no other run to compare `{}` with", run.name));
    others.max_by_key(closeness).ok_or_else(alone)
}

/// The name and value of every flag that some run is known to have had, but for numbers.
pub fn text_flags(db: &Db) -> Result<Vec<(String, String)>> {
    let sql = "SELECT replace(flag.key, '_', '-'), one.value
               FROM runs, json_each(settings) AS flag,
                    json_each(iif(flag.type = 'array', flag.value, json_array(flag.value))) AS one
               WHERE one.type = 'text'
               UNION SELECT value ->> 0, value ->> 1 FROM latest_run, json_each(flags)";
    select(db, sql, [], |row| Ok(row.try_into()?))
}

/// Records a run that has no stages yet.
pub fn insert(db: &Db, name: &str, request: &Request) -> Result<RunId> {
    let sql = "INSERT INTO runs (name, method, settings, side) VALUES (?, ?, ?, ?)";
    execute(db, sql, params![name, request.method, request.settings, request.side.name()])?;
    Ok(db.last_insert_rowid())
}

/// Gives a run another name.
pub fn rename(db: &Db, run: RunId, name: &str) -> Result<()> {
    execute(db, "UPDATE runs SET name = ? WHERE id = ?", params![name, run])
}

/// Deletes a run and its scores. Its stages stay.
pub fn delete(db: &Db, run: RunId) -> Result<()> {
    execute(db, "DELETE FROM runs WHERE id = ?", [run])
}

/// The stages of a run, in the order in which they were first begun.
pub fn stages(db: &Db, run: RunId) -> Result<Vec<Stage>> {
    let columns = stages::COLUMNS;
    let sql = format!(
        "SELECT {columns} FROM stages JOIN run_stages ON stage = id WHERE run = ? ORDER BY id"
    );
    select(db, &sql, [run], stages::from_row)
}

/// Replaces the list of a run's stages.
pub fn set_stages(db: &Db, run: RunId, stages: &[(StageId, Option<Layer>)]) -> Result<()> {
    execute(db, "DELETE FROM run_stages WHERE run = ?", [run])?;
    add_stages(db, run, stages)
}

/// Adds to the list of a run's stages. A layer is taken away from the stage that gave it before.
pub fn add_stages(db: &Db, run: RunId, stages: &[(StageId, Option<Layer>)]) -> Result<()> {
    let release = "UPDATE run_stages SET layer = NULL WHERE run = ?1 AND layer = ?3 AND stage IN (
        SELECT id FROM stages WHERE corpus = (SELECT corpus FROM stages WHERE id = ?2))";
    let add = "INSERT INTO run_stages VALUES (?1, ?2, ?3)
        ON CONFLICT DO UPDATE SET layer = coalesce(excluded.layer, layer)";
    for (stage, layer) in stages {
        let row = params![run, stage, layer.map(Layer::name)];
        if layer.is_some() {
            execute(db, release, row)?;
        }
        execute(db, add, row)?;
    }
    Ok(())
}

/// Records a run's model, and makes it the latest to have finished.
pub fn finish(db: &Db, run: RunId, parser: StageId, tagger: Option<StageId>) -> Result<()> {
    let sql = "UPDATE runs SET parser = ?2, tagger = ?3,
               finished = 1 + (SELECT coalesce(max(finished), 0) FROM runs WHERE id <> ?1) WHERE id = ?1";
    execute(db, sql, params![run, parser, tagger])
}

/// Makes a finished run the latest to have finished again.
pub fn make_latest(db: &Db, run: RunId) -> Result<()> {
    let sql = "UPDATE runs SET finished = 1 + (SELECT max(finished) FROM runs)
               WHERE id = ? AND finished NOT NULL";
    execute(db, sql, [run])
}
