//! Reading the files of a corpus into the store, a batch at a time.
//!
//! A corpus is known by its words, and each annotation by its content. Neither is known until the
//! files are read, so the rows go in under draft stages, which are then named or thrown away.
//! No reader sees the pairs before that, and an interrupted draft goes on from its last batch.

use std::mem::{replace, take};
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use rayon::prelude::*;
use xxhash_rust::xxh3::Xxh3;

use super::repeats::Repeats;
use super::rows::Rows;
use crate::Result;
use crate::engine::controls::Controls;
use crate::engine::queue;
use crate::engine::work::failure_point;
use crate::job::LengthLimit;
use crate::pipeline::pairing::Pairs;
use crate::pipeline::tokenizers::{self, SAMPLE};
use crate::store::corpora::{self, Corpus, Tokenizers};
use crate::store::digest::{digest, hash, hexadecimal};
use crate::store::imports::Import;
use crate::store::json::to_json;
use crate::store::kind::Kind;
use crate::store::layers::Layer;
use crate::store::plan::{self, Plan};
use crate::store::records::Output;
use crate::store::stages::{self, Advance, Stage};
use crate::store::{
    CorpusId, Db, PairId, StageId, Store, drafts, pairs, sent_ids, sentences, splits,
};
use treegraft_formats::corpus::{Parts, RawPair};

/// What stands for the fingerprint of files that cannot be read twice.
pub const PIPED: &str = "piped";

/// A corpus whose rows are written, but which has no name yet.
pub struct Draft {
    corpus: CorpusId,
    pairs: Range<PairId>,
    tokenizers: Arc<Tokenizers>,
    is_translated: bool,
    /// The words come first.
    layers: Vec<DraftLayer>,
    /// The fingerprint of its files.
    files: String,
    /// It waits for the transaction that names the corpus, so a small import has just that one.
    last_batch: Vec<Rows>,
    commits: usize,
    last_commit: Instant,
}

struct DraftLayer {
    layer: Layer,
    kind: Kind,
    /// Set by the first write, or on resuming.
    stage: StageId,
    content: Xxh3,
}

impl Draft {
    /// Commits the pairs of `reader` after the last corpus, all but those for [`Self::complete`].
    pub fn read(
        store: &Store,
        reader: &mut Pairs<'_>,
        files: &str,
        controls: &Controls,
    ) -> Result<Self> {
        let parts = reader.parts();
        let first: Vec<RawPair> = reader.by_ref().take(SAMPLE).collect::<Result<_, _>>()?;
        let mut draft =
            store.snapshot(|db| Self::open(db, parts, tokenizers::detect(db, &first)?, files))?;
        controls.observer.begin("import", draft.unit(), draft.pairs.len(), 0);

        let layers: Vec<Layer> = draft.layers.iter().map(|draft| draft.layer).collect();
        let tokenizers = draft.tokenizers.clone();
        // Pairs that are stored already are read again, for what the reader learns of its files.
        let stored = draft.pairs.len();
        let all = first.into_iter().map(Ok).chain(reader).enumerate();
        let mut missing =
            all.filter(|(at, pair)| *at >= stored || pair.is_err()).map(|(_, pair)| pair);
        let batches = std::iter::from_fn(|| {
            let batch: Result<Vec<_>, _> = missing.by_ref().take(controls.batch).collect();
            Some(batch).filter(|batch| !batch.as_ref().is_ok_and(Vec::is_empty))
        });
        let batches = batches.map(|batch| {
            let prepare = |pair| Rows::new(pair, &layers, &tokenizers, !parts.untranslated);
            Ok(batch?.into_par_iter().map(prepare).collect::<Vec<_>>())
        });
        queue::drain(batches, |batch| {
            let full = replace(&mut draft.last_batch, batch);
            if !full.is_empty() {
                store.write(|db| draft.write(db, &full))?;
            }
            controls.observer.advance(draft.pairs.len() + draft.last_batch.len());
            controls.check_interrupt()
        })?;
        controls.observer.end();
        Ok(draft)
    }

    /// The draft that an interrupted import of the same files left, or else an empty one.
    fn open(db: &Db, parts: Parts, tokenizers: Tokenizers, files: &str) -> Result<Self> {
        let (corpus, first) = corpora::next_ids(db)?;
        let mut draft = Self {
            corpus,
            pairs: first..first,
            tokenizers: Arc::new(tokenizers),
            is_translated: !parts.untranslated,
            layers: Vec::new(),
            files: files.into(),
            last_batch: Vec::new(),
            commits: 0,
            last_commit: Instant::now(),
        };
        for (layer, kind) in layer_kinds(parts) {
            let mut new = DraftLayer { layer, kind, stage: 0, content: Xxh3::new() };
            if files != PIPED
                && let Some(stage) = plan::find(db, &draft.unfinished_plan(kind))?
            {
                new.stage = stage.id;
                new.content.update(&drafts::hashes(db, stage.id)?);
                draft.pairs.end = first + stage.done;
            }
            draft.layers.push(new);
        }
        Ok(draft)
    }

    /// The plan of a stage while its content is unknown: all that its rows depend on.
    fn unfinished_plan(&self, kind: Kind) -> Plan {
        let release = env!("CARGO_PKG_VERSION");
        let basis = to_json(&(release, self.corpus, self.pairs.start, &*self.tokenizers));
        Plan::new(kind)
            .setting("files", &self.files)
            .setting("basis", &digest(basis.to_string().as_bytes()))
    }

    /// Writes the last pairs, in the transaction that is to name the draft or refuse it.
    pub fn complete(&mut self, db: &Db) -> Result<()> {
        let batch = take(&mut self.last_batch);
        self.write(db, &batch)?;
        // A source has tags if any sentence has. Own text that lacks some goes to the tagger.
        for draft in take(&mut self.layers) {
            let is_used = match draft.layer {
                Layer::SourceTags => drafts::any_is_tagged(db, draft.stage, true)?,
                Layer::TargetTags if !self.is_translated => {
                    !drafts::any_is_tagged(db, draft.stage, false)?
                }
                _ => true,
            };
            if is_used {
                self.layers.push(draft);
            } else {
                stages::delete(db, draft.stage)?;
            }
        }
        drafts::delete_hashes(db)
    }

    fn write(&mut self, db: &Db, batch: &[Rows]) -> Result<()> {
        if self.pairs.is_empty() {
            drafts::discard(db)?;
            for index in 0..self.layers.len() {
                let plan = self.unfinished_plan(self.layers[index].kind);
                self.layers[index].stage = plan::insert(db, &plan)?.id;
            }
        }
        let first = self.pairs.end;
        batch.iter().try_for_each(|pair| self.insert(db, pair))?;
        let unit = self.unit();
        let mut seconds = replace(&mut self.last_commit, Instant::now()).elapsed().as_secs_f64();
        for (index, layer) in self.layers.iter_mut().enumerate() {
            let hashes: Vec<u8> =
                batch.iter().flat_map(|pair| pair.cells[index].hash.to_le_bytes()).collect();
            layer.content.update(&hashes);
            drafts::add_hashes(db, layer.stage, first, &hashes)?;
            // All the time goes to the words.
            let advance = Advance::all_pairs(self.pairs.len(), take(&mut seconds));
            stages::advance(db, layer.stage, Advance { unit, ..advance })?;
        }
        self.commits += 1;
        failure_point(Kind::Import, self.commits);
        Ok(())
    }

    fn insert(&mut self, db: &Db, pair: &Rows) -> Result<()> {
        let id = self.pairs.end;
        self.pairs.end += 1;
        pairs::insert(db, id, self.corpus, &pair.origin, [&pair.source, &pair.target])?;
        for (side, conllu) in &pair.conllu {
            sentences::insert(db, id, *side, conllu)?;
        }
        for (layer, cell) in self.layers.iter().zip(&pair.cells) {
            cell.insert(db, layer.stage, id)?;
        }
        Ok(())
    }

    fn words(&self) -> &DraftLayer {
        &self.layers[0]
    }

    fn unit(&self) -> &'static str {
        if self.is_translated { "pairs" } else { "sentences" }
    }

    /// How many pairs it has.
    pub fn size(&self) -> usize {
        self.pairs.len()
    }

    /// The pairs that the project has already.
    pub fn repeats(&self, db: &Db) -> Result<Repeats> {
        Repeats::find(db, &self.pairs, &Vec::from_iter(self.layers.iter().map(|it| it.layer)))
    }

    /// Takes these pairs out, which ascend.
    pub fn leave_out(&mut self, db: &Db, dropped: &[PairId]) -> Result<()> {
        let stages: Vec<StageId> = self.layers.iter().map(|draft| draft.stage).collect();
        pairs::drop_from_draft(db, &self.pairs, &stages, dropped)?;
        self.pairs.end -= dropped.len();
        let places = hash(&Vec::from_iter(dropped.iter().map(|pair| pair - self.pairs.start)));
        let advance = Advance { unit: self.unit(), ..Advance::all_pairs(self.pairs.len(), 0.0) };
        self.layers.iter_mut().try_for_each(|draft| {
            draft.content.update(&places.to_le_bytes());
            stages::advance(db, draft.stage, advance)
        })
    }

    /// The corpus that already has these words, if any.
    pub fn twin(&self, db: &Db) -> Result<Option<Corpus>> {
        let known = plan::find(db, &self.words().plan())?.and_then(|stage| stage.corpus);
        match known {
            Some(id) => corpora::get(db, id).map(Some),
            None => splits::twin(db, &self.pairs),
        }
    }

    /// Makes the draft a corpus of its own.
    pub fn into_corpus(self, db: &Db, name: String, controls: &Controls) -> Result<Import> {
        let corpus = Corpus {
            id: self.corpus,
            name,
            pairs: self.pairs.clone(),
            max_length: LengthLimit::DEFAULT,
            tokenizers: self.tokenizers.clone(),
            is_translated: self.is_translated,
            source_language: None,
        };
        corpora::insert(db, &corpus)?;
        self.name_pairs(db, &corpus, controls)?;
        self.settle(db, &corpus)
    }

    fn name_pairs(&self, db: &Db, corpus: &Corpus, controls: &Controls) -> Result<()> {
        let changed = sent_ids::name_pairs(db, &self.pairs, corpus)?;
        if let Some(first) = changed.first() {
            controls.note(&format!(
                "ids that other sentences have already: {}. They get the corpus's name, as in {first}",
                changed.len()
            ));
        }
        Ok(())
    }

    /// Gives the draft's annotations to the corpus that has the same words.
    pub fn into_twin(self, db: &Db, twin: &Corpus, controls: &Controls) -> Result<Import> {
        self.name_pairs(db, twin, controls)?;
        splits::keep_imported(db, self.words().stage, self.pairs.start, twin)?;
        sentences::move_to(db, &self.pairs, twin)?;
        pairs::move_references(db, self.pairs.start, twin.pairs.start)?;
        pairs::delete(db, &self.pairs)?;
        self.settle(db, twin)
    }

    /// Names each draft stage, or drops it in favour of the stage that has its content already.
    fn settle(self, db: &Db, corpus: &Corpus) -> Result<Import> {
        let mut settled: Vec<(Layer, Stage)> = Vec::new();
        for draft in &self.layers {
            let mut plan = draft.plan().after(settled.first().map(|(_, words)| words));
            plan.corpus = Some(corpus.id);
            if let Some(known) = plan::find(db, &plan)? {
                stages::delete(db, draft.stage)?;
                settled.push((draft.layer, known));
                continue;
            }
            if corpus.id != self.corpus {
                pairs::renumber(db, draft.stage, self.pairs.start, corpus.pairs.start)?;
            }
            plan::rekey(db, draft.stage, &plan)?;
            stages::finish(db, draft.stage)?;
            settled.push((draft.layer, stages::get(db, draft.stage)?));
        }
        Ok(Import {
            corpus: corpus.id,
            stages: settled.iter().map(|(layer, stage)| (*layer, stage.id)).collect(),
        })
    }
}

impl DraftLayer {
    fn plan(&self) -> Plan {
        Plan::new(self.kind).setting("content", &hexadecimal(self.content.digest128()))
    }
}

/// The layers that a corpus with these parts has, each with its kind of stage.
fn layer_kinds(parts: Parts) -> Vec<(Layer, Kind)> {
    let may_have_source_tags =
        !(parts.trees || parts.arcs || parts.raw_source || parts.untranslated);
    let all = [
        (true, Layer::Words, Kind::Import),
        (parts.trees, Layer::SourceTrees, Kind::ImportTrees),
        (parts.arcs, Layer::SourceArcs, Kind::ImportArcs),
        (may_have_source_tags, Layer::SourceTags, Kind::ImportSourceTags),
        (parts.target_tags, Layer::TargetTags, Kind::ImportTags),
        (parts.glosses, Layer::Glosses, Kind::ImportGlosses),
        (parts.links, Layer::Links, Kind::ImportLinks),
    ];
    all.into_iter()
        .filter_map(|(is_there, layer, kind)| is_there.then_some((layer, kind)))
        .collect()
}
