//! Choosing pairs, and reading them on all cores.

use std::ops::Range;

use rayon::prelude::*;

use crate::store::kind::Kind;
use crate::store::layers::Layers;
use crate::store::records::Record;
use crate::store::stages::Stage;
use crate::store::{Db, PairId, Store, annotations, pairs, skips};
use crate::{Error, Result};
use treegraft_syntax::{Pair, Sentence};

/// Few enough that the cores finish a batch together, and enough to fill a matrix product.
pub const CHUNK: usize = 64;

/// The pairs that one worker has in hand. Each method reads one value a pair, in order.
pub struct Batch<'a> {
    /// The worker's connection.
    pub db: &'a Db,
    /// Where the pairs come from.
    pub layers: &'a Layers,
    /// Which they are.
    pub ids: &'a [PairId],
}

impl Batch<'_> {
    /// The whole pairs.
    pub fn pairs(&self) -> Result<Vec<Pair>> {
        self.each(|id| pairs::load(self.db, self.layers, id))
    }

    /// Only the target sentences, which is much faster.
    pub fn targets(&self) -> Result<Vec<Sentence>> {
        self.each(|id| pairs::target(self.db, self.layers, id))
    }

    /// What the method's earlier stage of this kind stored.
    pub fn records<T: Record>(&self, kind: Kind) -> Result<Vec<T>> {
        let missing =
            || Error::Failed(format!("these pairs have not been through the stage `{kind}`"));
        let stage = self.layers.result(kind).ok_or_else(missing)?;
        self.each(|id| T::select(self.db, stage.id, id))
    }

    /// One value for each pair.
    pub fn each<T>(&self, read: impl FnMut(PairId) -> Result<T>) -> Result<Vec<T>> {
        self.ids.iter().copied().map(read).collect()
    }
}

/// Some pairs of some corpora, in corpus order.
///
/// Every choice goes by a pair's place among the others, never by its id or its corpus. So two
/// corpora give what one would that held the pairs of both.
#[derive(Clone)]
pub struct Selection<'a> {
    store: &'a Store,
    corpora: &'a [Layers],
    ids: Vec<PairId>,
}

impl<'a> Selection<'a> {
    /// Every pair that was not skipped.
    pub fn all(store: &'a Store, corpora: &'a [Layers]) -> Result<Self> {
        let db = store.read()?;
        let mut ids = Vec::new();
        for layers in corpora {
            ids.extend(skips::usable(&db, layers)?);
        }
        Ok(Self { store, corpora, ids })
    }

    /// The ids of the pairs, ascending.
    pub fn ids(&self) -> &[PairId] {
        &self.ids
    }

    /// How many pairs there are.
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    /// Other pairs of the same corpora, given in ascending order.
    pub fn with_ids(&self, ids: impl IntoIterator<Item = PairId>) -> Self {
        Self { store: self.store, corpora: self.corpora, ids: ids.into_iter().collect() }
    }

    /// Those that `others` lacks.
    pub fn without(&self, others: &Self) -> Self {
        self.with_ids(self.ids.iter().copied().filter(|id| others.ids.binary_search(id).is_err()))
    }

    /// At most `limit` pairs, evenly spaced.
    pub fn spread(&self, limit: usize) -> Self {
        let kept = limit.min(self.len());
        self.with_ids((0..kept).map(|place| self.ids[place * self.len() / kept]))
    }

    /// Every pair of the same corpora, skipped or not.
    pub fn with_skipped(&self) -> Self {
        self.with_ids(self.corpora.iter().flat_map(|layers| layers.corpus.pairs.clone()))
    }

    /// The pairs with the confidence of the trees that a stage gave them, the most confident first.
    pub fn ranked(&self, stage: impl Fn(&Layers) -> Option<&Stage>) -> Result<Vec<(PairId, f64)>> {
        let db = self.store.read()?;
        let mut ranked = Vec::new();
        for stage in self.corpora.iter().filter_map(stage) {
            ranked.extend(annotations::confidences(&db, stage.id)?);
        }
        ranked.retain(|(id, _)| self.ids.binary_search(id).is_ok());
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        Ok(ranked)
    }

    /// Some of the [`Self::ranked`] pairs, back in corpus order.
    pub fn in_order(&self, mut ranked: Vec<(PairId, f64)>) -> Self {
        ranked.sort_unstable_by_key(|(id, _)| *id);
        self.with_ids(ranked.into_iter().map(|(id, _)| id))
    }

    /// The `count` pairs with the most confident trees in the stage `kind`.
    pub fn most_confident(&self, kind: Kind, count: usize) -> Result<Self> {
        let mut ranked = self.ranked(|layers| layers.result(kind))?;
        ranked.truncate(count);
        Ok(self.in_order(ranked))
    }

    /// The pairs in runs of `size`.
    pub fn batches(&self, size: usize) -> impl Iterator<Item = Self> {
        self.ids.chunks(size).map(|ids| self.with_ids(ids.iter().copied()))
    }

    /// Hands the pairs to `work` on all cores, and joins the results in order.
    pub fn read<T: Send>(
        &self,
        work: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
    ) -> Result<Vec<T>> {
        self.read_in_chunks(CHUNK, work)
    }

    /// The same, with a choice of how many pairs a worker gets at once.
    pub fn read_in_chunks<T: Send>(
        &self,
        chunk: usize,
        work: impl Fn(&Batch<'_>) -> Result<Vec<T>> + Sync,
    ) -> Result<Vec<T>> {
        let mut chunks: Vec<(&Layers, &[PairId])> = Vec::new();
        for layers in self.corpora {
            let own = &self.ids[places_within(&self.ids, &layers.corpus.pairs)];
            chunks.extend(own.chunks(chunk).map(|ids| (layers, ids)));
        }
        let results = chunks
            .into_par_iter()
            .with_max_len(1)
            .map(|(layers, ids)| self.store.snapshot(|db| work(&Batch { db, layers, ids })));
        // Collected before any error is looked at, so that the first one is the one reported.
        let mut joined = Vec::with_capacity(self.len());
        for result in results.collect::<Vec<_>>() {
            joined.extend(result?);
        }
        Ok(joined)
    }
}

/// The places in `ids`, which ascend, of those that are among `pairs`.
pub(super) fn places_within(ids: &[PairId], pairs: &Range<PairId>) -> Range<usize> {
    ids.partition_point(|&id| id < pairs.start)..ids.partition_point(|&id| id < pairs.end)
}
