//! Reading the files of a corpus into the store, inside one transaction.
//!
//! A corpus is known by its words, and each annotation by its content. Neither is known until the
//! files are read, so the rows go in under draft stages, which are then named or thrown away.

use std::ops::Range;
use std::time::Instant;

use rayon::prelude::*;
use serde::Serialize;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::controls::Controls;
use super::queue;
use crate::formats::corpus::{CorpusReader, Part, Parts, RawPair, Text};
use crate::store::corpora::{self, Corpus, Import, Tokenizers};
use crate::store::layers::Layer;
use crate::store::pairs::{self, Words};
use crate::store::records::{ArcsRow, Output, Tags, TreeRow};
use crate::store::skips::Skip;
use crate::store::stages::{self, Advance, Plan, Stage};
use crate::store::{CorpusId, Db, PairId, StageId};
use crate::syntax::{Link, Sentence};
use crate::tokenize::Tokenizer;
use crate::{Error, Result};

/// The pairs read at once. The first lot also decides how raw text is split.
const LOT: usize = 2000;

/// A corpus whose rows are written, but which has no name yet.
pub struct Draft {
    corpus: CorpusId,
    pairs: Range<PairId>,
    tokenizers: Tokenizers,
    /// The words come first.
    layers: Vec<DraftLayer>,
    seconds: f64,
}

struct DraftLayer {
    layer: Layer,
    kind: &'static str,
    stage: StageId,
    content: Xxh3,
    is_used: bool,
}

/// One pair, ready to insert.
struct Prepared {
    source: Words,
    target: Words,
    /// For each layer of the draft: a hash of what the pair has there, and the row to write.
    cells: Vec<(u128, Cell)>,
}

enum Cell {
    Empty,
    Skip(Skip),
    Tree(TreeRow),
    Arcs(ArcsRow),
    Tags(Tags),
    Links(Vec<Link>),
}

impl Draft {
    /// Writes all the pairs of `reader` after the last corpus.
    pub fn read(db: &Db, reader: &mut CorpusReader, controls: &Controls) -> Result<Self> {
        let started = Instant::now();
        controls.observer.begin("import", "pairs", 0, 0);
        let kinds = layer_kinds(reader.parts());
        let mut next_lot = || reader.by_ref().take(LOT).collect::<Result<Vec<_>>>();
        let first = next_lot()?;
        // One project splits all its text one way, or its corpora would not add up.
        let earlier = corpora::all(db)?.into_iter().next().map(|corpus| corpus.tokenizers);
        let tokenizers = earlier.unwrap_or_else(|| detect(&first));
        let mut draft = Self::begin(db, &kinds, tokenizers.clone())?;

        let rest = std::iter::from_fn(|| {
            Some(next_lot()).filter(|lot| !lot.as_ref().is_ok_and(Vec::is_empty))
        });
        let lots = std::iter::once(Ok(first)).chain(rest).map(|lot| {
            let prepare = |pair| prepare(pair, &kinds, &tokenizers);
            Ok(lot?.into_par_iter().map(prepare).collect::<Vec<_>>())
        });
        queue::drain(lots, |lot| {
            lot.iter().try_for_each(|pair| draft.insert(db, pair))?;
            controls.observer.advance(draft.pairs.len());
            if controls.is_interrupted() { Err(Error::Interrupted) } else { Ok(()) }
        })?;
        controls.observer.end();
        draft.seconds = started.elapsed().as_secs_f64();
        Ok(draft)
    }

    fn begin(db: &Db, kinds: &[(Layer, &'static str)], tokenizers: Tokenizers) -> Result<Self> {
        let (corpus, first) = corpora::next_ids(db)?;
        let draft_layer = |&(layer, kind)| {
            let stage = stages::insert(db, &Plan::new(kind))?.id;
            Ok(DraftLayer {
                layer,
                kind,
                stage,
                content: Xxh3::new(),
                is_used: layer != Layer::SourceTags,
            })
        };
        let layers = kinds.iter().map(draft_layer).collect::<Result<_>>()?;
        Ok(Self { corpus, pairs: first..first, tokenizers, layers, seconds: 0.0 })
    }

    fn insert(&mut self, db: &Db, pair: &Prepared) -> Result<()> {
        let id = self.pairs.end;
        self.pairs.end += 1;
        pairs::insert(db, id, self.corpus, self.pairs.len(), [&pair.source, &pair.target])?;
        for (layer, (hash, cell)) in self.layers.iter_mut().zip(&pair.cells) {
            layer.content.update(&hash.to_le_bytes());
            layer.is_used |= matches!(cell, Cell::Tags(Tags(tags)) if !tags.is_empty());
            match cell {
                Cell::Empty => {}
                Cell::Skip(skip) => skip.insert(db, layer.stage, id)?,
                Cell::Tree(tree) => tree.insert(db, layer.stage, id)?,
                Cell::Arcs(arcs) => arcs.insert(db, layer.stage, id)?,
                Cell::Tags(tags) => tags.insert(db, layer.stage, id)?,
                Cell::Links(links) => links.insert(db, layer.stage, id)?,
            }
        }
        Ok(())
    }

    /// Whether the files held no pair.
    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    /// The corpus that already has these words, if any.
    pub fn twin(&self, db: &Db) -> Result<Option<Corpus>> {
        let known = stages::find(db, &self.layers[0].plan())?.and_then(|stage| stage.corpus);
        known.map(|id| corpora::get(db, id)).transpose()
    }

    /// Makes the draft a corpus of its own.
    pub fn into_corpus(self, db: &Db, name: String, max_length: usize) -> Result<Import> {
        let (pairs, tokenizers) = (self.pairs.clone(), self.tokenizers.clone());
        let corpus = Corpus { id: self.corpus, name, pairs, max_length, tokenizers };
        corpora::insert(db, &corpus)?;
        self.settle(db, &corpus)
    }

    /// Gives the draft's annotations to the corpus that has the same words.
    pub fn into_twin(self, db: &Db, twin: &Corpus) -> Result<Import> {
        pairs::delete(db, &self.pairs)?;
        self.settle(db, twin)
    }

    /// Names each draft stage, or drops it in favour of the stage that has its content already.
    fn settle(self, db: &Db, corpus: &Corpus) -> Result<Import> {
        let mut settled: Vec<(Layer, Stage)> = Vec::new();
        for draft in &self.layers {
            let mut plan = draft.plan().after(settled.first().map(|(_, words)| words));
            plan.corpus = Some(corpus.id);
            let known = stages::find(db, &plan)?;
            if known.is_some() || !draft.is_used {
                stages::delete(db, draft.stage)?;
                settled.extend(known.map(|stage| (draft.layer, stage)));
                continue;
            }
            if corpus.id != self.corpus {
                pairs::renumber(db, draft.stage, self.pairs.start, corpus.pairs.start)?;
            }
            let seconds = if settled.is_empty() { self.seconds } else { 0.0 };
            stages::rekey(db, draft.stage, &plan)?;
            stages::advance(db, draft.stage, Advance::all_pairs(self.pairs.len(), seconds))?;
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
        Plan::new(self.kind).setting("content", &format!("{:032x}", self.content.digest128()))
    }
}

/// The layers that a corpus with these parts has, each with its kind of stage.
fn layer_kinds(parts: Parts) -> Vec<(Layer, &'static str)> {
    let may_have_source_tags = !(parts.trees || parts.arcs || parts.raw_source);
    let all = [
        (true, Layer::Words, "import"),
        (parts.trees, Layer::SourceTrees, "import-trees"),
        (parts.arcs, Layer::SourceArcs, "import-arcs"),
        (may_have_source_tags, Layer::SourceTags, "import-source-tags"),
        (parts.target_tags, Layer::TargetTags, "import-tags"),
        (parts.links, Layer::Links, "import-links"),
    ];
    all.into_iter()
        .filter_map(|(is_there, layer, kind)| is_there.then_some((layer, kind)))
        .collect()
}

fn detect(sample: &[RawPair]) -> Tokenizers {
    let line = |text: &Text| match text {
        Text::Raw(text) => text.clone(),
        Text::Words(sentence) => sentence.words.join(" "),
    };
    Tokenizers {
        source: Tokenizer::detect(sample.iter().map(|pair| line(&pair.source))),
        target: Tokenizer::detect(sample.iter().map(|pair| line(&pair.target))),
    }
}

fn prepare(mut raw: RawPair, kinds: &[(Layer, &str)], tokenizers: &Tokenizers) -> Prepared {
    let (source, mut source_tags) = split(raw.source, &tokenizers.source);
    let (target, mut target_tags) = split(raw.target, &tokenizers.target);
    let skip = |part| {
        let found = raw.skips.iter().find(|skip| skip.part == part);
        found.map(|skip| {
            Cell::Skip(Skip { reason: skip.reason.into(), detail: skip.detail.clone() })
        })
    };
    // Raw text can hold characters and yet no word.
    let no_words = (source.words.is_empty() || target.words.is_empty()).then(|| {
        Cell::Skip(Skip { reason: "empty side".into(), detail: "one side has no words".into() })
    });
    let mut words_skip = skip(Part::Words).or(no_words);
    let has_words = words_skip.is_none();
    let tags = |tags: &mut Vec<String>| (hash(tags), Cell::Tags(Tags(std::mem::take(tags))));
    let cell = |&(layer, _): &(Layer, &str)| {
        let (filled, part) = match layer {
            Layer::Words => {
                return (
                    hash(&(&source.words, &target.words)),
                    words_skip.take().unwrap_or(Cell::Empty),
                );
            }
            _ if !has_words => return (0, Cell::Empty),
            Layer::SourceTags => return tags(&mut source_tags),
            Layer::TargetTags => return tags(&mut target_tags),
            Layer::SourceTrees => {
                let row = |(tags, tree)| {
                    let hash = hash(&(&tags, &tree));
                    (
                        hash,
                        Cell::Tree(TreeRow::source(
                            &Sentence { words: source.words.clone(), tags },
                            &tree,
                        )),
                    )
                };
                (raw.tree.take().map(row), Part::Tree)
            }
            Layer::SourceArcs => {
                let row = |(tags, arcs)| {
                    (hash(&(&tags, &arcs)), Cell::Arcs(ArcsRow { tags, arcs, confidence: None }))
                };
                (raw.arcs.take().map(row), Part::Arcs)
            }
            _ => (raw.links.take().map(|links| (hash(&links), Cell::Links(links))), Part::Links),
        };
        skip(part).map(|skip| (0, skip)).or(filled).unwrap_or((0, Cell::Empty))
    };
    Prepared { cells: kinds.iter().map(cell).collect(), source, target }
}

/// The words of one side, and its tags if it came with any.
fn split(text: Text, tokenizer: &Tokenizer) -> (Words, Vec<String>) {
    match text {
        Text::Raw(text) => (Words { words: tokenizer.words(&text), text: Some(text) }, Vec::new()),
        Text::Words(Sentence { words, tags }) => (Words { words, text: None }, tags),
    }
}

/// A hash that, unlike `std::hash`, is the same in every release and on every machine.
pub fn hash(value: &impl Serialize) -> u128 {
    xxh3_128(&postcard::to_stdvec(value).unwrap_or_default())
}
