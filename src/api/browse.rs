//! Reading a project as the pages and the report do: runs, whole pairs and searches.
//!
//! These types follow what is stored, and may change in any release. Queries do not.

use crate::store::corrections::{Annotation, TreeKind};
use crate::workbench::lists;
use std::time::Instant;
use treegraft_models::{Analysis, Structure};

use super::ud::UdSentence;
use super::{Language, PairId, Project, Query, Side, Table, Warning};
use crate::Result;
use crate::job::{Choice, Method};
use crate::store::browse::{scores, search, translations};
use crate::store::{Db, corpora, inspection, languages, progress, runs, sentences};

pub use crate::store::browse::provenance::Provenance;
pub use crate::store::browse::scores::StoredScore;
pub use crate::store::browse::search::{Filter, Hit, Page as Hits, Start};
pub use crate::store::browse::wanted::Wanted;
pub use crate::store::browse::{Annotated, Scope};
pub use crate::store::corpora::Corpus;
pub use crate::store::layers::Layer;
pub use crate::store::progress::Progress;
pub use crate::store::runs::Run;
pub use crate::store::text::rounded;
pub use crate::store::{RunId, StageId};
pub use treegraft_syntax::segment::sentences as split_sentences;

/// A project as it is at one moment, whatever a writer does meanwhile.
#[derive(Clone, Copy)]
pub struct Snapshot<'a>(&'a Db);

impl Project {
    /// Hands `read` the project as it is now.
    pub fn snapshot<T>(&self, read: impl FnOnce(Snapshot<'_>) -> Result<T>) -> Result<T> {
        self.inner.store.snapshot(|db| read(Snapshot(db)))
    }
}

impl Snapshot<'_> {
    /// Every corpus.
    pub fn corpora(self) -> Result<Vec<Corpus>> {
        corpora::all(self.0)
    }

    /// The language of one side, if it was named or can be told.
    pub fn language(self, side: Side) -> Result<Option<Language>> {
        match side {
            Side::Source => languages::source(self.0).map(Some),
            Side::Target => languages::named(self.0, side),
        }
    }

    /// The checked sentences that were split off the end of a pair's.
    pub fn later_parts(self, pair: PairId) -> Result<Vec<Analysis>> {
        let mut trees = lists::later_trees(self.0, pair, TreeKind::Arcs)?;
        trees.extend(lists::later_trees(self.0, pair, TreeKind::Phrases)?);
        let analysis = |Annotation { sentence, phrases }| Analysis {
            structure: phrases.map(Structure::Tree).or(sentence.arcs().map(Structure::Arcs)),
            sentence: sentence.sentence(),
        };
        Ok(trees.into_iter().map(analysis).collect())
    }

    /// `text` as a search looks for it, by the latest run's spelling.
    pub fn wanted(self, text: &str, side: Option<Side>, is_whole: bool) -> Result<Wanted> {
        Ok(Wanted::new(text, side, is_whole, crate::store::spelling::for_search(self.0, None)?))
    }

    /// What looks wrong with the input.
    pub fn warnings(self) -> Result<Vec<Warning>> {
        inspection::warnings(self.0)
    }

    /// Every run.
    pub fn runs(self) -> Result<Vec<Run>> {
        runs::all(self.0)
    }

    /// The run with this name, or the latest to finish.
    pub fn run(self, name: Option<&str>) -> Result<Run> {
        runs::chosen(self.0, name)
    }

    /// The run that `run` is compared with unless another is named.
    pub fn rival(self, run: &Run) -> Result<Run> {
        runs::rival(self.0, run)
    }

    /// The stages of a run.
    pub fn stages(self, run: &Run) -> Result<Vec<Progress>> {
        progress::of_run(self.0, run.id)
    }

    /// The stages that are under way or were stopped.
    pub fn unfinished_stages(self) -> Result<Vec<Progress>> {
        progress::unfinished(self.0)
    }

    /// A run's latest scores.
    pub fn scores(self, run: &Run, limit: usize) -> Result<Vec<StoredScore>> {
        scores::latest(self.0, &run.name, limit)
    }

    /// The files and commands that a run was made from.
    pub fn provenance(self, run: &Run) -> Result<Provenance> {
        Provenance::of(self.0, run)
    }

    /// The pairs as the run with this name sees them, or the latest to finish.
    pub fn scope(self, run: Option<&str>) -> Result<Scope> {
        Scope::new(self.0, run)
    }

    /// All that is known of one pair.
    pub fn pair(self, scope: &Scope, id: PairId) -> Result<Annotated> {
        scope.pair(self.0, id)
    }

    /// The source word that each of these target words is most often linked to.
    pub fn translations(self, scope: &Scope, words: &[&str]) -> Result<Vec<Option<String>>> {
        translations::likeliest(self.0, scope, words)
    }

    /// The whole targets of at most `limit` evenly spaced pairs, as an export has them.
    pub fn sample(self, scope: &Scope, limit: usize) -> Result<Vec<UdSentence>> {
        let language = languages::source(self.0)?;
        let target = |id| sentences::target(self.0, scope.layers(id)?, id, &language);
        let step = scope.size().div_ceil(limit.max(1)).max(1);
        scope.ids().step_by(step).take(limit).map(target).collect()
    }

    /// The confidences of at most `limit` trees.
    pub fn confidences(self, scope: &Scope, limit: usize) -> Result<Vec<(PairId, f64)>> {
        scope.confidences(self.0, limit)
    }

    /// The reasons for which pairs were skipped.
    pub fn skip_reasons(self, scope: &Scope) -> Result<Vec<String>> {
        scope.reasons(self.0)
    }

    /// At most `size` pairs that pass `filter`, or those that are found by `deadline`.
    pub fn search(
        self,
        scope: &Scope,
        filter: &Filter<'_>,
        start: Start,
        size: usize,
        deadline: Instant,
    ) -> Result<Hits> {
        search::page(self.0, scope, filter, start, size, deadline)
    }

    /// How many pairs pass `filter`, and whether all were counted by `deadline`.
    pub fn count(
        self,
        scope: &Scope,
        filter: &Filter<'_>,
        deadline: Instant,
    ) -> Result<(usize, bool)> {
        search::count(self.0, scope, filter, deadline)
    }

    /// The answer to a query of the program's own. A user's goes to [`Project::query`], which
    /// guards the connection.
    pub fn table(self, query: &Query<'_>) -> Result<Table> {
        query.table(self.0)
    }
}

/// What the method with this name does, in one line.
pub fn method_summary(name: &str) -> Option<&'static str> {
    Method::listing().into_iter().find(|method| method.0 == name).map(|method| method.1)
}
