//! The tables of the dependency methods: projected arcs and rule firings.

use rusqlite::params;

use super::failure::damaged;
use super::json::from_json;
use super::models::Product;
use super::records::{Output, Record, select_one, text};
use super::{Db, PairId, StageId, execute};
use crate::Result;
use treegraft_models::dependency::{Forest, WeightedArc};
use treegraft_projection::arcs::Priors;
use treegraft_syntax::Head;

/// An arc as it is stored: word and head as in CoNLL-U, relation, weight.
type StoredArc = (usize, Head, Option<String>, f32);

impl Product for Priors {}

/// The projected arcs of a pair, on their way into `projections`.
pub struct ProjectionRow {
    arcs: String,
    projective: Option<bool>,
}

impl ProjectionRow {
    /// Arcs that speak for a tree by their weights.
    pub fn weighted(arcs: &[WeightedArc]) -> Self {
        let stored = |arc: &WeightedArc| -> StoredArc {
            (
                arc.dependent + 1,
                arc.head,
                arc.relation.clone(),
                (arc.weight * 100.0).round() / 100.0,
            )
        };
        let arcs = serde_json::to_string(&arcs.iter().map(stored).collect::<Vec<_>>());
        Self { arcs: arcs.unwrap_or_default(), projective: None }
    }

    /// Arcs that a tree over this many words should have.
    pub fn forest(forest: &Forest, words: usize) -> Self {
        Self { projective: Some(forest.is_projective(words)), ..Self::weighted(&forest.0) }
    }
}

impl Output for ProjectionRow {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        let row = params![stage, pair, self.projective, self.arcs];
        execute(db, "INSERT INTO projections VALUES (?, ?, ?, ?)", row)
    }
}

impl Record for Forest {
    fn select(db: &Db, stage: StageId, pair: PairId) -> Result<Self> {
        let columns =
            "arcs, max(target_length, (SELECT coalesce(max(length), 0) FROM splits WHERE pair = id))
                       FROM projections JOIN stored_pairs ON id = pair";
        select_one(db, columns, (stage, pair), |row| {
            let stored: Vec<StoredArc> = from_json(text(row, 0)?)?;
            let words = 1..=row.get(1)?;
            let arc = |(word, head, relation, weight): StoredArc| {
                if !words.contains(&word) || head.to_conllu() > *words.end() {
                    return Err(damaged(format_args!("an arc of pair {pair} is out of range")));
                }
                Ok(WeightedArc { head, dependent: word - 1, relation, weight })
            };
            stored.into_iter().map(arc).collect::<Result<_>>().map(Self)
        })
    }
}

/// The rules that changed a pair's tree, and how often.
pub struct Firings(pub Vec<(String, usize)>);

impl Output for Firings {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        self.0.iter().try_for_each(|(rule, count)| {
            let row = params![stage, pair, rule, count];
            execute(db, "INSERT INTO rule_firings VALUES (?, ?, ?, ?)", row)
        })
    }
}
