//! `export model --small`: a model that needs no encoder, from the trees of one that does.

use crate::Result;
use crate::engine::selection::{Batch, Selection};
use crate::pipeline::encoded::choice::Choice;
use crate::pipeline::train;
use crate::project::Project;
use crate::resources::treebank::Treebank;
use crate::store::annotations::ArcsRow;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, narrowed};
use crate::store::records::Record;
use crate::store::{Access, models, runs};
use treegraft_kernels::learn::Training;
use treegraft_models::Model;
use treegraft_syntax::{PartialArcs, Sentence, Tree};

/// The trees are a parser's own, so there is less to learn from them than from a treebank.
const PASSES: usize = 10;

impl Project {
    /// Trains a tagger and a parser on the trees that a run gave the pairs that it encoded.
    pub(super) fn small_model(&self, run: Option<&str>) -> Result<Model> {
        let mut big = self.stored_model(run)?;
        let run = runs::chosen(&*self.store.read()?, run)?;
        let stages = runs::stages(&*self.store.read()?, run.id)?;
        let choice = stages.iter().find(|stage| stage.kind == Kind::Choose);
        let Some(choice) = choice.filter(|_| big.pretrained_mut().is_some()) else {
            self.controls.note("this model needs no encoder, so --small leaves it as it is");
            return Ok(big);
        };
        let choice: Choice = models::load(&*self.store.read()?, choice.id)?;
        let corpora =
            narrowed(&self.layers_for(Some(&run.name), None)?, &[Layer::Arcs, Layer::Trees]);
        let pairs = Selection::all(&self.store, &corpora)?.with_ids(choice.pairs);
        let mut treebank =
            Treebank { arcs: pairs.read(arcs)?, trees: pairs.read(trees)?, whole: Vec::new() };
        treebank.respell(&big.spelling);

        // The project may be open only for reading, so the stages go to a scratch one.
        let folder = tempfile::tempdir()?;
        let scratch =
            Project::open(&folder.path().join("small"), Access::Create, self.controls.clone())?;
        let training = Training { epochs: Some(PASSES), ..Training::default() };
        let sentences: Vec<Sentence> = treebank.sentences().cloned().collect();
        let small =
            train::learn(&scratch, &treebank, &sentences, big.spelling.clone(), None, training)?;
        Ok(Model { tagger: small.tagger, parser: small.parser, ..big })
    }
}

fn arcs(batch: &Batch<'_>) -> Result<Vec<(Sentence, PartialArcs)>> {
    let Some(stage) = batch.layers.id(Layer::Arcs) else { return Ok(Vec::new()) };
    let rows = batch.each(|id| ArcsRow::select(batch.db, stage, id))?;
    let tagged = |(target, row): (Sentence, ArcsRow)| {
        (Sentence { tags: row.tags, ..target }, row.arcs.into())
    };
    Ok(batch.targets()?.into_iter().zip(rows).map(tagged).collect())
}

fn trees(batch: &Batch<'_>) -> Result<Vec<(Sentence, Tree)>> {
    let Some(stage) = batch.layers.id(Layer::Trees) else { return Ok(Vec::new()) };
    batch.each(|id| Record::select(batch.db, stage, id))
}
