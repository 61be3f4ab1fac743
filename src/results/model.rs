//! A run's model, put together from its stages.

use crate::project::Project;
use crate::resources::encoder;
use crate::store::taggers::Tagging;
use crate::store::{inspection, layers, models, morphology, runs, spelling, splits};
use crate::{Error, Result};
use treegraft_models::Model;
use treegraft_syntax::Side;

impl Project {
    /// The model of the run with this name, or of the latest to finish.
    pub fn model(&self, run: Option<&str>) -> Result<Model> {
        encoder::attach(self.stored_model(run)?)
    }

    /// The same without its encoder, so only fit to be written.
    pub(super) fn stored_model(&self, run: Option<&str>) -> Result<Model> {
        self.store.snapshot(|db| {
            let run = runs::chosen(db, run)?;
            let unfinished = || {
                Error::Failed(format!(
                    "the run `{}` has no parser yet; repeat its command to finish it",
                    run.name
                ))
            };
            let parser = models::load(db, run.parser.ok_or_else(unfinished)?)?;
            let tagging = run.tagger.map(|stage| models::load::<Tagging>(db, stage)).transpose()?;
            let corpora = layers::of_run(db, run.id)?;
            let side = run.request.side;
            let learnt = splits::tokenizer(db, run.id)?.filter(|_| side == Side::Target);
            let tokenizer = learnt.or_else(|| {
                corpora.first().map(|layers| layers.corpus.tokenizers.side(side).clone())
            });
            Ok(Model {
                tokenizer: tokenizer.unwrap_or_default(),
                retags: tagging.as_ref().is_some_and(|tagging| tagging.is_projected),
                tagger: tagging.map(|tagging| tagging.tagger),
                parser: Some(parser),
                learnt: inspection::gold_fingerprints(db, run.id)?,
                morphology: morphology::of_run(db, run.id)?,
                spelling: spelling::of_run(db, run.id)?
                    .filter(|_| side == Side::Target)
                    .unwrap_or_default(),
            })
        })
    }
}
