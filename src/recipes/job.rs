//! What a `run` command asks for, checked against its method.

use serde_json::Value;

use super::alignment::AlignmentFlags;
use super::annotators::AnnotatorFlags;
use super::inputs::Inputs;
use super::methods::{METHODS, Method};
use super::settings::Settings;
use super::warnings::HeldOut;
use crate::engine::controls::Controls;
use crate::engine::until::Until;
use crate::store::json::to_json;
use crate::store::kind::Kind;
use crate::store::runs::Request;
use crate::{Error, Result};
use treegraft_formats::Input;
use treegraft_syntax::hints::Hints;

/// The stages that come before a method's own, in order.
const SHARED_STAGES: &[Kind] = &[
    Kind::Import,
    Kind::SourceParser,
    Kind::Parse,
    Kind::Tokenizer,
    Kind::Split,
    Kind::Aligner,
    Kind::Align,
    Kind::Tagger,
    Kind::Tag,
    Kind::Choose,
    Kind::Relink,
    Kind::Match,
    Kind::Retagger,
    Kind::Jackknife,
    Kind::Retag,
];

/// All that a `run` command asks for.
#[derive(Clone, Debug, Default)]
pub struct Job {
    /// A name for the run [default: its method]
    pub name: Option<String>,
    /// Stop after this stage, such as align or project; `status` shows their names
    pub until: Option<String>,
    /// Project only the pairs added since the run finished, with its grammar and parser unchanged
    pub keep_grammar: bool,
    /// Files to add first.
    pub inputs: Inputs,
    /// What parses the source and tags the target.
    pub annotators: AnnotatorFlags,
    /// How missing links are made.
    pub alignment: AlignmentFlags,
    /// The method and its settings.
    pub settings: Settings,
    /// The sentences that the run will be scored on. It warns if it would learn from them.
    pub held_out: Option<HeldOut>,
}

impl Job {
    /// A run with these settings on the corpora that the project has.
    pub fn new(settings: Settings) -> Self {
        Self { settings, ..Self::default() }
    }

    /// Whether `--until` names this stage.
    pub(super) fn stops_after(&self, stage: Kind) -> bool {
        self.until == Some(stage.name())
    }

    /// The method that `--method` names.
    pub(super) fn named_method(&self) -> Option<&'static Method> {
        METHODS.iter().copied().find(|method| Some(method.name) == self.settings.method.as_deref())
    }

    /// Where `--until` stops a run of one of these methods.
    pub(super) fn limit(&self, methods: &[&Method]) -> Result<Until> {
        let Some(until) = &self.until else { return Ok(Until::default()) };
        let mut stages = SHARED_STAGES.to_vec();
        for stage in methods.iter().flat_map(|method| method.stages) {
            if !stages.contains(stage) {
                stages.push(*stage);
            }
        }
        match stages.iter().position(|&stage| self.stops_after(stage)) {
            Some(last) => Ok(Until::before(stages.split_off(last + 1))),
            None => {
                let names: Vec<String> = stages.into_iter().map(Kind::name).collect();
                Err(Error::Usage(format!("--until {until}: the stages are {}", names.join(", "))))
            }
        }
    }

    /// What `--hints` says; nothing without it. The file may be a pipe, so a run reads it once.
    pub(super) fn hints(&self) -> Result<Hints> {
        match &self.settings.hints {
            Some(path) => Ok(treegraft_formats::hints::read(Input::open(path, None)?)?),
            None => Ok(Hints::default()),
        }
    }

    /// Says which flags the method does not read. One of another method is more likely a forgotten
    /// `--method` than a wish to be ignored.
    pub(super) fn note_unread_settings(&self, method: &Method, controls: &Controls) -> Result<()> {
        let own = (method.settings)(&self.settings);
        let defaults = Settings::default();
        let mut noted = Vec::new();
        for other in METHODS {
            let (given, usual) = ((other.settings)(&self.settings), (other.settings)(&defaults));
            for (key, value) in given.as_object().into_iter().flatten() {
                if usual.get(key) != Some(value) && own.get(key).is_none() && !noted.contains(key) {
                    let (flag, owner, name) = (key.replace('_', "-"), other.name, method.name);
                    controls.note(&format!(
                        "--{flag} is a setting of {owner}; {name} does not read it"
                    ));
                    noted.push(key.clone());
                }
            }
        }
        Ok(())
    }

    /// What the run is recorded as. Settings that its method does not read are left out.
    pub(super) fn request(&self, method: &Method) -> Request {
        let settings = &self.settings;
        let mut all = serde_json::Map::new();
        for part in [(method.settings)(settings), to_json(&settings.training)] {
            all.extend(part.as_object().cloned().unwrap_or_default());
        }
        all.insert("max_length".into(), to_json(&settings.limit.max_length));
        let treebanks: Vec<_> = settings.treebanks().collect();
        let one_or_many =
            if treebanks.len() > 1 { to_json(&treebanks) } else { to_json(&treebanks.first()) };
        all.insert("treebank".into(), one_or_many);
        all.insert("hints".into(), to_json(&settings.hints));
        all.retain(|_, value| !value.is_null());
        Request {
            method: method.name.into(),
            settings: Value::from(all).to_string(),
            side: (method.side)(settings),
        }
    }
}
