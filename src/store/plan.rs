//! How a stage is declared, and the key that follows from that.

use rusqlite::params;
use serde::Serialize;

use super::digest::{Content, digest, hash, hexadecimal};
use super::json::to_json;
use super::kind::Kind;
use super::layers::Layers;
use super::stages::{self, Advance, Stage};
use super::{CorpusId, Db, StageId, execute};
use crate::Result;

/// The declaration of a stage: what it does, from which stages, with which settings.
///
/// Whatever can change the output must be in the plan, and nothing else should be.
#[derive(Clone, Debug)]
pub struct Plan {
    /// What it does.
    pub kind: Kind,
    /// The corpus whose pairs it works through, if it is one of those.
    pub corpus: Option<CorpusId>,
    settings: serde_json::Map<String, serde_json::Value>,
    inputs: Vec<(StageId, String)>,
}

impl Plan {
    /// A stage with no settings and no inputs yet.
    pub fn new(kind: Kind) -> Self {
        Self { kind, corpus: None, settings: serde_json::Map::new(), inputs: Vec::new() }
    }

    /// Adds a setting that the stage reads.
    pub fn setting(mut self, name: &str, value: &impl Serialize) -> Self {
        self.settings.insert(name.into(), to_json(value));
        self
    }

    /// Adds something that the stage reads and that is too large to show, such as a treebank.
    pub fn content(self, name: &str, value: &impl Content) -> Self {
        self.setting(name, &hexadecimal(hash(value)))
    }

    /// Adds stages whose output this one reads.
    pub fn after<'a>(mut self, inputs: impl IntoIterator<Item = &'a Stage>) -> Self {
        self.inputs.extend(inputs.into_iter().map(|input| (input.id, input.key.clone())));
        self
    }

    /// Adds every stage that the pairs of these corpora come from.
    pub fn reading(self, corpora: &[Layers]) -> Self {
        self.after(corpora.iter().flat_map(Layers::stages))
    }

    /// Makes it a stage that works through the pairs of one corpus.
    pub fn over(self, layers: &Layers) -> Self {
        Self { corpus: Some(layers.corpus.id), ..self }.after(layers.stages())
    }

    /// The settings as they are stored.
    pub fn settings(&self) -> String {
        serde_json::Value::from(self.settings.clone()).to_string()
    }

    /// The hash that names this work in every project.
    pub fn key(&self) -> String {
        let inputs: Vec<&str> = self.inputs.iter().map(|(_, key)| key.as_str()).collect();
        let code = match self.kind.version() {
            Some(version) => format!("{} {version}", self.kind),
            None => self.kind.name(),
        };
        digest(format!("{code} {} {}", self.settings(), inputs.join(" ")).as_bytes())
    }
}

/// The stage that `plan` describes, if it was ever begun.
pub fn find(db: &Db, plan: &Plan) -> Result<Option<Stage>> {
    stages::with_key(db, &plan.key())
}

/// Records a stage that has not begun.
pub fn insert(db: &Db, plan: &Plan) -> Result<Stage> {
    execute(
        db,
        "INSERT INTO stages (kind, corpus, settings, key, version, total) VALUES
         (?1, ?2, ?3, ?4, coalesce(?5, 0), coalesce((SELECT pairs FROM corpora WHERE id = ?2), 0))",
        params![plan.kind.name(), plan.corpus, plan.settings(), plan.key(), plan.kind.version()],
    )?;
    let id = db.last_insert_rowid();
    insert_inputs(db, id, plan)?;
    stages::get(db, id)
}

/// The finished stage that `plan` describes. If there is none, `write` gives it the rows of all its
/// `pairs` at once.
pub fn complete(
    db: &Db,
    plan: &Plan,
    pairs: usize,
    write: impl FnOnce(StageId) -> Result<()>,
) -> Result<Stage> {
    let stage = find(db, plan)?.map_or_else(|| insert(db, plan), Ok)?;
    if stage.finished {
        return Ok(stage);
    }
    write(stage.id)?;
    stages::advance(db, stage.id, Advance::all_pairs(pairs, 0.0))?;
    stages::finish(db, stage.id)?;
    stages::get(db, stage.id)
}

/// Gives a stage its true plan, for an import, whose key is known only once it is read.
pub fn rekey(db: &Db, stage: StageId, plan: &Plan) -> Result<()> {
    let sql = "UPDATE stages SET corpus = ?, settings = ?, key = ? WHERE id = ?";
    execute(db, sql, params![plan.corpus, plan.settings(), plan.key(), stage])?;
    insert_inputs(db, stage, plan)
}

fn insert_inputs(db: &Db, stage: StageId, plan: &Plan) -> Result<()> {
    let sql = "INSERT OR IGNORE INTO stage_inputs VALUES (?, ?)";
    plan.inputs.iter().try_for_each(|(input, _)| execute(db, sql, [stage, *input]))
}
