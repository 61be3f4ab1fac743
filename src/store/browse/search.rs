//! Finding pairs, a page at a time.
//!
//! No index serves a search for any substring or any rule. So the pairs are read in order from a
//! given one, until the page is full or its time is up, and the page says where to go on. The wait
//! for a page is then the same for a corpus of any size.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Instant;

use rusqlite::types::Value;

use super::rules::ARROW;
use super::wanted::Wanted;
use super::{Annotated, Scope};
use crate::Result;
use crate::store::layers::{Layer, Layers};
use crate::store::{Db, PairId, checked, select, sentences};
use treegraft_syntax::{Side, Span};

/// How many pairs one statement reads, between two looks at the clock.
const WINDOW: usize = 1024;
/// How many labels of a rule SQL looks for. The whole rule is tested later, on the tree.
const MAX_LABELS: usize = 4;

/// What the pairs must satisfy: all that is given.
#[derive(Clone, Debug, Default)]
pub struct Filter<'a> {
    /// Words, as they are written or as they are split.
    pub text: Option<Wanted>,
    /// The only pairs to look at, each with the words of its target to mark.
    pub among: Option<&'a BTreeMap<PairId, Vec<usize>>>,
    /// The lowest confidence.
    pub at_least: Option<f64>,
    /// The highest confidence.
    pub at_most: Option<f64>,
    /// Why the pair was skipped.
    pub reason: Option<&'a str>,
    /// A production or attachment that its tree uses, or the name of a correction rule that fired.
    pub rule: Option<&'a str>,
    /// A run that gave it a different tree.
    pub rival: Option<&'a Scope>,
}

impl Filter<'_> {
    /// The rule, if it is one that can be read off a tree.
    fn tree_rule(&self) -> Option<&str> {
        self.rule.filter(|rule| rule.contains(ARROW))
    }

    fn reads_trees(&self) -> bool {
        let is_bounded = self.at_least.or(self.at_most).is_some();
        is_bounded || self.tree_rule().is_some() || self.rival.is_some()
    }
}

/// Where a page begins, and which way it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// With the first pair above this id.
    After(PairId),
    /// Backwards, with the last pair below this id.
    Before(PairId),
}

/// A pair that was found.
#[derive(Clone, Debug)]
pub struct Hit {
    /// The pair.
    pub pair: Annotated,
    /// The words that were looked for, and those where the rule is used.
    pub matched: Vec<(Side, Span)>,
    /// In how many places the rival's tree differs.
    pub differences: usize,
}

/// What one call found.
#[derive(Clone, Debug, Default)]
pub struct Page {
    /// In the order of finding.
    pub hits: Vec<Hit>,
    /// The last pair looked at, if the search has not reached the end.
    pub stopped_at: Option<PairId>,
}

/// Finds up to `size` pairs. It gives up soon after `deadline`, but always advances by a pair.
pub fn page(
    db: &Db,
    scope: &Scope,
    filter: &Filter<'_>,
    start: Start,
    size: usize,
    deadline: Instant,
) -> Result<Page> {
    let backwards = matches!(start, Start::Before(_));
    let mut page = Page::default();
    let mut reached = None;
    for (layers, window) in windows(scope, start) {
        if reached.is_some() && Instant::now() >= deadline {
            return Ok(Page { stopped_at: reached, ..page });
        }
        let mut ids = candidates(db, scope, layers, filter, &window)?;
        if backwards {
            ids.reverse();
        }
        for id in ids {
            if page.hits.len() == size || (reached.is_some() && Instant::now() >= deadline) {
                return Ok(Page { stopped_at: reached, ..page });
            }
            if let Some(matched) = matched_words(db, layers, filter, id)? {
                page.hits.extend(examine(db, filter, scope.pair(db, id)?, matched)?);
            }
            reached = Some(id);
        }
        reached = Some(if backwards { window.start } else { window.end - 1 });
    }
    Ok(page)
}

/// How many pairs pass `filter`, and whether all were counted by `deadline`.
pub fn count(
    db: &Db,
    scope: &Scope,
    filter: &Filter<'_>,
    deadline: Instant,
) -> Result<(usize, bool)> {
    let mut count = 0;
    for (layers, window) in windows(scope, Start::After(0)) {
        if Instant::now() >= deadline {
            return Ok((count, false));
        }
        for id in candidates(db, scope, layers, filter, &window)? {
            let Some(matched) = matched_words(db, layers, filter, id)? else { continue };
            if !filter.reads_trees() || examine(db, filter, scope.pair(db, id)?, matched)?.is_some()
            {
                count += 1;
            }
        }
    }
    Ok((count, true))
}

/// The pairs beyond `start`, in stretches that each lie within one corpus.
fn windows(scope: &Scope, start: Start) -> Vec<(&Layers, Range<PairId>)> {
    let wanted = match start {
        Start::After(id) => id.saturating_add(1)..PairId::MAX,
        Start::Before(id) => 0..id,
    };
    let mut windows = Vec::new();
    for layers in &scope.corpora {
        let (from, to) =
            (layers.corpus.pairs.start.max(wanted.start), layers.corpus.pairs.end.min(wanted.end));
        windows.extend(
            (from..to).step_by(WINDOW).map(|first| (layers, first..to.min(first + WINDOW))),
        );
    }
    if matches!(start, Start::Before(_)) {
        windows.reverse();
    }
    windows
}

/// A statement that is put together from fixed clauses. The user's text goes only into `values`.
#[derive(Default)]
struct Conditions {
    clauses: Vec<String>,
    values: Vec<Value>,
}

impl Conditions {
    fn add(&mut self, clause: impl Into<String>, values: impl IntoIterator<Item = Value>) {
        self.clauses.push(clause.into());
        self.values.extend(values);
    }
}

/// The pairs in `window` that pass every test that SQL can make. It sees only guesses, so a pair
/// with a checked tree passes those on the tree.
fn candidates(
    db: &Db,
    scope: &Scope,
    layers: &Layers,
    filter: &Filter<'_>,
    window: &Range<PairId>,
) -> Result<Vec<PairId>> {
    let (layer, table, shape, labels) = match layers.has(Layer::Arcs) {
        true => (Layer::Arcs, "dependencies", "heads", "tags || ' ' || relations"),
        false => (Layer::Trees, "trees", "tree", "tree"),
    };
    let mut conditions = Conditions::default();
    conditions.add("id >= ?1 AND id < ?2", [window.start, window.end].map(|id| (id as i64).into()));
    let fired_rule = filter.rule.filter(|_| filter.tree_rule().is_none());
    for (table, column, wanted) in
        [("skips", "reason", filter.reason), ("rule_firings", "rule", fired_rule)]
    {
        let clause = format!(
            "id IN (SELECT pair FROM {table} WHERE stage IN (SELECT value FROM json_each(?))
                    AND {column} = ? AND pair >= ?1 AND pair < ?2)"
        );
        if let Some(wanted) = wanted {
            conditions.add(clause, [scope.stage_list().into(), wanted.to_owned().into()]);
        }
    }
    if let Some(among) = filter.among {
        let ids: Vec<PairId> = among.range(window.clone()).map(|(&id, _)| id).collect();
        conditions.add("id IN (SELECT value FROM json_each(?))", [format!("{ids:?}").into()]);
    }

    let mut on_tree = Conditions::default();
    for (clause, bound) in
        [("confidence >= ?", filter.at_least), ("confidence <= ?", filter.at_most)]
    {
        if let Some(bound) = bound {
            on_tree.add(clause, [bound.into()]);
        }
    }
    // Stored trees escape some characters, so only plain labels can be looked for in them.
    let symbols = filter.tree_rule().into_iter().flat_map(str::split_whitespace);
    let plain = symbols.filter(|symbol| *symbol != ARROW && !symbol.contains(['(', ')', '\\']));
    for symbol in plain.take(MAX_LABELS) {
        on_tree.add(format!("instr({labels}, ?)"), [symbol.to_owned().into()]);
    }
    let of_rival = |layer| filter.rival?.layers(window.start).ok()?.id(layer);
    if filter.rival.is_some() {
        on_tree.add(
            format!("{shape} <> (SELECT {shape} FROM {table} WHERE stage = ? AND pair = id)"),
            [of_rival(layer).into()],
        );
    }
    if !on_tree.clauses.is_empty() {
        on_tree.add("stage = ? AND pair = id", [layers.id(layer).into()]);
        let clause = format!(
            "(EXISTS (SELECT 1 FROM {table} WHERE {})
              OR id IN (SELECT pair FROM pair_corrections WHERE pair >= ?1 AND pair < ?2
                        UNION ALL SELECT pair FROM treebank_trees
                        WHERE stage IN (?, ?) AND pair >= ?1 AND pair < ?2))",
            on_tree.clauses.join(" AND ")
        );
        let treebanks = [layers.id(Layer::Treebank), of_rival(Layer::Treebank)].map(Value::from);
        conditions.add(clause, on_tree.values.into_iter().chain(treebanks));
    }

    let texts = filter.text.as_ref().map_or("''".into(), |wanted| stored_texts(wanted.sides()));
    let clauses = conditions.clauses.join(" AND ");
    let sql = format!("SELECT id, {texts} FROM stored_pairs WHERE {clauses} ORDER BY id");
    let found = select(db, &sql, rusqlite::params_from_iter(conditions.values), |row| {
        let texts: String = row.get(1)?;
        let may_match = filter.text.as_ref().is_none_or(|wanted| wanted.may_be_in(&texts));
        Ok(may_match.then_some(row.get(0)?))
    })?;
    Ok(found.into_iter().flatten().collect())
}

/// An expression for every spelling that is stored of these sides of the pair `id`.
fn stored_texts(sides: &[Side]) -> String {
    let mut texts = Vec::new();
    for side in sides.iter().map(|side| side.name()) {
        let given =
            format!("(SELECT conllu FROM given_sentences WHERE pair = id AND side = '{side}')");
        texts.extend([side.to_owned(), format!("{side}_text"), given]);
    }
    if sides.contains(&Side::Target) {
        texts.push("(SELECT group_concat(words, ' ') FROM splits WHERE pair = id)".into());
        texts.push(
            "(SELECT group_concat(content) FROM pair_corrections JOIN correction_history
              USING (correction) WHERE pair = stored_pairs.id)"
                .into(),
        );
    }
    format!("concat_ws(' ', {})", texts.join(", "))
}

/// The words of a pair that the filter names, or nothing if it lacks the text.
fn matched_words(
    db: &Db,
    layers: &Layers,
    filter: &Filter<'_>,
    id: PairId,
) -> Result<Option<Vec<(Side, Span)>>> {
    let mut matched = Vec::new();
    if let Some(wanted) = &filter.text {
        for &side in wanted.sides() {
            let tree = match side {
                Side::Target => checked::of_pair(db, layers, id, layers.tree_kind())?,
                Side::Source => None,
            };
            let sentence = match tree {
                Some(tree) => tree.annotation.sentence,
                None => sentences::given(db, layers, id, side)?,
            };
            matched.extend(wanted.find(&sentence).into_iter().map(|words| (side, words)));
        }
        if matched.is_empty() {
            return Ok(None);
        }
    }
    let named = filter.among.and_then(|among| among.get(&id)).into_iter().flatten();
    matched.extend(named.map(|&word| (Side::Target, Span::word(word))));
    Ok(Some(matched))
}

/// The tests that need the tree itself.
fn examine(
    db: &Db,
    filter: &Filter<'_>,
    pair: Annotated,
    mut matched: Vec<(Side, Span)>,
) -> Result<Option<Hit>> {
    matched.retain(|&(side, words)| words.end <= pair.pair.side(side).len());
    let mut hit = Hit { pair, matched, differences: 0 };
    if let Some(rule) = filter.tree_rule() {
        let mut uses = hit.pair.rules();
        uses.retain(|used| used.rule == rule);
        if uses.is_empty() {
            return Ok(None);
        }
        hit.matched.extend(uses.iter().map(|used| (hit.pair.side, used.words)));
    }
    if let Some(rival) = filter.rival.filter(|rival| rival.layers(hit.pair.id).is_ok()) {
        hit.differences = hit.pair.differences(&rival.pair(db, hit.pair.id)?).unwrap_or(0);
    }
    let confidence = hit.pair.confidence;
    let passes = filter.at_least.is_none_or(|least| confidence.is_some_and(|it| it >= least))
        && filter.at_most.is_none_or(|most| confidence.is_some_and(|it| it <= most))
        && (filter.rival.is_none() || hit.differences > 0);
    Ok(passes.then_some(hit))
}
