//! Where a run came from: the files that it read, and the commands that would make it again.

use serde_json::{Map, Value};

use crate::Result;
use crate::store::json::from_json;
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers};
use crate::store::run_inputs::{self, Input, LearntCorrections};
use crate::store::runs::{self, Run};
use crate::store::{Db, StageId, select};

type Object = Map<String, Value>;

/// The file that `export learnt` is to write, for the commands to read.
const LEARNT: &str = "learnt-trees";

/// How to make a run again in an empty project.
#[derive(Clone, Debug, Default)]
pub struct Provenance {
    /// The files.
    pub inputs: Vec<Input>,
    /// The arguments of each call of `treegraft`.
    pub commands: Vec<Vec<String>>,
    /// The call that gets the corrections for those out of this project, if it learnt from any.
    pub export: Option<Vec<String>>,
    /// How many corrections it learnt from.
    pub corrections: Option<LearntCorrections>,
}

/// A row of `imports`.
struct Import {
    id: i64,
    arguments: Vec<String>,
    stages: Vec<(Layer, StageId)>,
}

impl Provenance {
    /// Reads it off the stages that `run` used.
    pub fn of(db: &Db, run: &Run) -> Result<Self> {
        let mut provenance = Self::default();
        for layers in layers::of_run(db, run.id)? {
            for import in imports(db, &layers)? {
                provenance.inputs.extend(files(db, import.id)?);
                let named = format!("--corpus={}", layers.corpus.name);
                provenance
                    .commands
                    .push([vec!["add".into()], import.arguments, vec![named]].concat());
            }
        }
        provenance.inputs.extend(run_inputs::files(db, run.id)?);
        provenance.corrections = run_inputs::learnt(db, run.id)?;
        if provenance.corrections.is_some_and(|corrections| corrections.learnt > 0) {
            let export = ["export", "learnt", &format!("--run={}", run.name), "-o", LEARNT];
            provenance.export = Some(export.map(String::from).into());
            provenance.commands.push(["correct", LEARNT, "--as-is"].map(String::from).into());
        }
        let mut settings: Object = from_json(&run.request.settings)?;
        for stage in runs::stages(db, run.id)? {
            for (key, value) in from_json::<Object>(&stage.settings)? {
                if let Some((flag, value)) = provenance.flag(stage.kind, &key, value) {
                    settings.insert(flag.into(), value);
                }
            }
        }
        let start = [
            "run".into(),
            format!("--method={}", run.request.method),
            format!("--name={}", run.name),
        ];
        provenance.commands.push(start.into_iter().chain(flags(&settings)).collect());
        Ok(provenance)
    }

    /// The flag behind a setting of one of the stages that all methods share. A model or treebank
    /// that it names is added to the inputs.
    fn flag(&mut self, kind: Kind, key: &str, value: Value) -> Option<(&'static str, Value)> {
        let (role, path) = match (kind, key) {
            (Kind::Length, "max_length") => return Some(("max_length", value)),
            (Kind::Align, "symmetrize") => return Some(("symmetrize", value)),
            (Kind::Parse, "command") => return Some(("source_command", value)),
            (Kind::Parse, "model") => ("source-parser", "PARSER"),
            (Kind::SourceParser, "treebank") => ("source-treebank", "TREEBANK"),
            (Kind::ImportTagger, "model") => ("tagger", "TAGGER"),
            _ => return None,
        };
        self.inputs.push(Input {
            role: role.into(),
            path: path.into(),
            digest: value.as_str()?.into(),
        });
        Some((role, path.into()))
    }
}

fn flags(settings: &Object) -> impl Iterator<Item = String> {
    // A flag that was repeated has a list of values.
    let each = settings.iter().flat_map(|(key, value)| {
        let values = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        values.iter().map(move |value| (key, value))
    });
    each.filter_map(|(key, value)| {
        let flag = format!("--{}", key.replace('_', "-"));
        match value {
            Value::Null | Value::Bool(false) => None,
            Value::Bool(true) => Some(flag),
            Value::String(text) => Some(format!("{flag}={text}")),
            number => Some(format!("{flag}={number}")),
        }
    })
}

/// The imports that give a corpus these layers, in the order in which to repeat them.
///
/// The last import alone decides the tags and links, but source trees outlive later imports.
fn imports(db: &Db, layers: &Layers) -> Result<Vec<Import>> {
    let sql = "SELECT id, arguments, stages FROM imports WHERE corpus = ? ORDER BY id DESC";
    let mut all = select(db, sql, [layers.corpus.id], |row| {
        let (id, arguments, stages): (_, String, String) = row.try_into()?;
        Ok(Import { id, arguments: from_json(&arguments)?, stages: from_json(&stages)? })
    })?;
    let agrees = |import: &Import, wanted: &[Layer]| {
        wanted.iter().filter(|&&layer| layers.has(layer)).all(|&layer| {
            let given = import.stages.iter().find(|(given, _)| *given == layer);
            given.map(|&(_, stage)| stage) == layers.id(layer).filter(|_| layers.is_given(layer))
        })
    };
    let has_source = |import: &Import| {
        agrees(import, &[Layer::SourceTrees, Layer::SourceArcs, Layer::SourceTags])
    };
    all.sort_by_key(|import| {
        (agrees(import, &[Layer::TargetTags, Layer::Links]), has_source(import))
    });
    let last = all.pop();
    let needs_source = !last.as_ref().is_some_and(has_source);
    let first = if needs_source { all.into_iter().rfind(has_source) } else { None };
    Ok(first.into_iter().chain(last).collect())
}

fn files(db: &Db, import: i64) -> Result<Vec<Input>> {
    select(db, "SELECT role, path, digest FROM files WHERE import = ?", [import], Input::from_row)
}
