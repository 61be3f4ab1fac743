//! The models of a run, in memory.

use std::sync::{Arc, Mutex, PoisonError};

use crate::Result;
use crate::project::Project;
use crate::resources::encoder;
use crate::store::kind::Kind;
use crate::store::layers::{self, Layers};
use crate::store::runs::{self, Run};
use crate::store::taggers::Tagging;
use crate::store::{Db, StageId, Store, models, morphology, spelling, splits};
use treegraft_kernels::word_vectors::{Vector, VectorSource, VectorTable};
use treegraft_models::Parser;
use treegraft_models::dependency::ArcParser;
use treegraft_models::morphology::Morphology;
use treegraft_quick::Base;
use treegraft_syntax::Spelling;
use treegraft_syntax::tokenize::Tokenizer;

/// What a run has learnt.
pub struct RunModels {
    run: Run,
    corpora: Vec<Layers>,
    /// The tagger and the parser.
    pub base: Base,
    pub tokenizer: Option<Tokenizer>,
    pub morphology: Option<Morphology>,
    pub spelling: Spelling,
}

impl RunModels {
    pub fn load(project: &Project, run: &Run) -> Result<Self> {
        project.store.snapshot(|db| {
            Ok(Self {
                run: run.clone(),
                corpora: layers::of_run(db, run.id)?,
                base: base(db, run.tagger, run.parser)?,
                tokenizer: splits::tokenizer(db, run.id)?,
                morphology: morphology::of_run(db, run.id)?,
                spelling: spelling::of_run(db, run.id)?.unwrap_or_default(),
            })
        })
    }

    /// What the run knew before it saw a gold tree, with the stages that hold its trees of then. The
    /// methods that learn from gold trees from the start have no such thing.
    pub fn untaught(&self, store: &Store) -> Result<Option<(Base, Vec<StageId>)>> {
        let stages = runs::stages(&*store.read()?, self.run.id)?;
        let of = |kinds: &[Kind]| {
            Vec::from_iter(stages.iter().filter(|it| kinds.contains(&it.kind)).map(|it| it.id))
        };
        let models = if self.corpora.iter().all(|layers| !layers.corpus.is_translated) {
            Base::default()
        } else if of(&[Kind::Adapt]).is_empty() {
            return Ok(None);
        } else {
            let tagger = of(&[Kind::Tagger, Kind::ImportTagger]).pop();
            store.snapshot(|db| base(db, tagger, of(&[Kind::Train]).pop()))?
        };
        Ok(Some((models, of(&[Kind::Complete]))))
    }
}

fn base(db: &Db, tagger: Option<StageId>, parser: Option<StageId>) -> Result<Base> {
    let tagging = tagger.map(|stage| models::load::<Tagging>(db, stage)).transpose()?;
    let parser = parser.map(|stage| models::load::<Parser>(db, stage)).transpose()?;
    Ok(Base {
        tagger: tagging.map(|tagging| Arc::new(tagging.tagger)),
        parser: parser.and_then(ready).map(Arc::new),
    })
}

/// A dependency parser that can run here. Correcting must not need the run's encoder, so without that
/// the run's trees are all that is built upon.
fn ready(parser: Parser) -> Option<ArcParser> {
    let Parser::Dependency(mut parser) = parser else { return None };
    if let Some(pretrained) = parser.pretrained_mut() {
        let encoder = encoder::of_model(pretrained.encoder()).ok()?;
        pretrained.attach(Arc::new(EncodedOnce { encoder, table: Mutex::default() }));
    }
    Some(parser)
}

/// An encoder that keeps its vectors, since the corrections are read again after each new one.
struct EncodedOnce {
    encoder: Arc<encoder::Loaded>,
    table: Mutex<VectorTable>,
}

impl VectorSource for EncodedOnce {
    fn vectors(&self, sentences: &[&[String]]) -> Vec<Option<Vec<Vector>>> {
        let table = || self.table.lock().unwrap_or_else(PoisonError::into_inner);
        let of = |words: &&[String]| {
            let known = table().get(words).map(Vec::from);
            known.or_else(|| {
                let vectors = self.encoder.encode(&[words]).pop()?;
                table().insert(words, vectors.clone());
                Some(vectors)
            })
        };
        sentences.iter().map(of).collect()
    }
}
