//! The accepted corrections, and which of them a run has yet to learn.

use crate::Result;
use crate::store::annotations::ArcsRow;
use crate::store::corrections::{self, CorrectionState, TreeKind};
use crate::store::json::from_json;
use crate::store::layers::{self, Layer};
use crate::store::records::Record;
use crate::store::runs::{self, Run};
use crate::store::{Db, PairId, StageId, digest, pairs, run_inputs, spelling};
use crate::workbench::Guesses;
use treegraft_quick::{Partial, Projected};
use treegraft_syntax::ud::UdSentence;

/// An accepted correction.
pub struct Example {
    /// The pair that it corrects, if the sentence is in a corpus.
    pub pair: Option<PairId>,
    pub sentence: UdSentence,
    /// Whether it came, or changed, after the run had begun.
    pub is_late: bool,
}

/// All that the guesses depend on.
pub struct TrainingSet {
    pub run: Run,
    /// In an order that depends on nothing but what they say.
    pub all: Vec<Example>,
    /// A hash of the run's stages.
    pub run_key: u128,
    /// A hash of those and of the corrections.
    pub key: u128,
}

impl TrainingSet {
    /// There are none unless the run is finished, and gives dependency trees.
    pub fn read(db: &Db, guesses: &Guesses) -> Result<Option<Self>> {
        let run = guesses.run.clone().filter(|run| run.parser.is_some());
        let Some(run) = run.filter(|_| guesses.kind() == TreeKind::Arcs) else { return Ok(None) };
        let mut all = Vec::new();
        for revision in corrections::in_state(db, TreeKind::Arcs, CorrectionState::Accepted)? {
            let (id, sentence) = (revision.correction, revision.annotation.sentence);
            let is_late = run_inputs::revision(db, run.id, id)? != Some(revision.number);
            all.push(Example { pair: corrections::pair(db, id)?, sentence, is_late });
        }
        let content = |example: &Example| {
            let bare = UdSentence { comments: Vec::new(), ..example.sentence.clone() };
            (bare.to_string(), (example.pair, usize::from(example.is_late)))
        };
        all.sort_by_cached_key(content);
        let run_key = run_key(db, &run)?;
        let key =
            digest::hash(&(digest::hexadecimal(run_key), Vec::from_iter(all.iter().map(content))));
        Ok(Some(Self { run, all, run_key, key }))
    }

    /// Those that the run has not learnt.
    pub fn late(&self) -> Vec<&Example> {
        self.all.iter().filter(|example| example.is_late).collect()
    }

    /// Whether the run learnt from a `--treebank`, which the project does not hold.
    pub fn run_has_treebank(&self) -> Result<bool> {
        let settings: serde_json::Value = from_json(&self.run.request.settings)?;
        Ok(settings.get("treebank").is_some())
    }

    /// The `chosen` ones as they are learnt, each with the tree that one of the stages `made` for it.
    pub fn examples(
        &self,
        db: &Db,
        chosen: &[&Example],
        made: Option<&[StageId]>,
    ) -> Result<Vec<Partial>> {
        let corpora = layers::of_run(db, self.run.id)?;
        let spelling = spelling::of_run(db, self.run.id)?.unwrap_or_default();
        let partial = |accepted: &&Example| {
            let mut example = Partial::of(&accepted.sentence, &spelling);
            let Some(pair) = accepted.pair else { return Ok(example) };
            let layers = corpora.iter().find(|layers| layers.corpus.pairs.contains(&pair));
            let Some(layers) = layers.filter(|it| it.corpus.is_translated) else {
                return Ok(example);
            };
            for &stage in made.unwrap_or(layers.id(Layer::Arcs).as_slice()) {
                if layers::covers(db, Layer::Arcs, stage, pair)?
                    && let target = pairs::target(db, layers, pair)?
                    && let ArcsRow { tags, arcs, .. } = ArcsRow::select(db, stage, pair)?
                    && target.words == example.sentence.written()
                    && arcs.heads.len() == target.len()
                {
                    example.sentence.glosses = target.glosses;
                    example.projected = Some(Projected { tags, arcs });
                }
            }
            Ok(example)
        };
        chosen.iter().map(partial).collect()
    }
}

/// A hash that changes whenever the run's models or trees do.
pub fn run_key(db: &Db, run: &Run) -> Result<u128> {
    let stages = runs::stages(db, run.id)?;
    let keys = Vec::from_iter(stages.iter().map(|stage| format!("{} {}", stage.id, stage.key)));
    Ok(digest::hash(&keys))
}

/// An even sample of the `examples` that has about so many `words`, or all of them.
pub fn at_most<'a>(words: usize, examples: &[&'a Example]) -> Vec<&'a Example> {
    let all: usize = examples.iter().map(|example| example.sentence.words.len()).sum();
    let kept = examples.len().min((examples.len() * words).div_ceil(all.max(1)));
    (0..kept).map(|place| examples[place * examples.len() / kept]).collect()
}
