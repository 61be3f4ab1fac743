//! Searching, filtering and paging through the pairs.

use std::time::{Duration, Instant};

use askama::Template;
use serde_json::Value;

use super::Page;
use super::search::Asked;
use super::tables::MAX_WHOLE_ROWS;
use super::visit::{Choice, Visit};
use crate::api::browse::{Filter, Hit, Scope, Start};
use crate::api::{Checked, Found, PairId, Side, Span, Table};
use crate::view::grid::{Grid, Heading};
use crate::view::text::{harmless, reads_right_to_left};
use crate::view::wording::{confidence, count, pairs_and_sentences};
use crate::{Error, Result};

const PAGE_SIZE: usize = 25;

/// How long one page searches, and then again counts. It is enough for a Bible.
const PATIENCE: Duration = Duration::from_millis(400);

/// How long a search for every match may take, to sort or download them.
const DEADLINE: Duration = Duration::from_secs(20);

/// The columns of the download. A page shows those before `skipped`.
const COLUMNS: [&str; 6] = ["pair", "source", "target", "differences", "confidence", "skipped"];
const PAIR: usize = 0;
const SOURCE: usize = 1;
const TARGET: usize = 2;
const DIFFERENCES: usize = 3;
const SKIPPED: usize = 5;

#[derive(Template)]
#[template(path = "pages/pairs.html")]
struct Pairs<'a> {
    visit: &'a Visit<'a>,
    size: String,
    choices: [Choice; 3],
    /// Whether any of the filters that are folded away is in use.
    is_filtered: bool,
    has_sources: bool,
    /// How many pairs match, in words.
    found: Option<String>,
    /// The matches of a pattern, counted by the keys that were asked for.
    groups: Option<Grid>,
    /// Where to correct them one by one.
    editor: Option<String>,
    listing: Result<Listing, String>,
}

/// One page of search results.
#[derive(Default, Template)]
#[template(path = "pages/listing.html")]
pub struct Listing {
    headings: Vec<Heading>,
    download: String,
    rows: Vec<Row>,
    is_comparison: bool,
    /// The last pair looked at, if the search ran out of time before the page was full.
    paused_at: Option<PairId>,
    previous: Option<String>,
    next: Option<String>,
    /// Where to go on at once, because nothing has turned up so far.
    pub refresh: Option<String>,
}

impl askama::filters::HtmlSafe for Listing {}

struct Row {
    id: PairId,
    reference: Option<String>,
    link: String,
    /// The source, if there is one, and the target.
    sides: Vec<Words>,
    /// How many columns each takes.
    width: usize,
    confidence: String,
    is_checked: bool,
    differences: usize,
    skipped: Option<String>,
}

/// A sentence, as stretches of words that are marked or not.
struct Words {
    direction: &'static str,
    stretches: Vec<(String, bool)>,
}

/// The search form and its results.
pub fn page(visit: &Visit<'_>) -> Result<Page> {
    let scope = visit.scope()?;
    let (mut found, mut groups, mut editor) = (None, None, None);
    let listing = Asked::read(visit, &scope).and_then(|asked| {
        let listing = Listing::new(visit, &scope, &asked.filter())?;
        if visit.is_search() && !listing.rows.is_empty() {
            found = Some(tally(visit, &scope, &asked)?);
            groups = asked.found.as_ref().map_or(Ok(None), |found| grouped(visit, found))?;
            editor = visit.can_edit(&scope).then(|| visit.search_url("/edit", &[]));
        }
        Ok(listing)
    });
    // A fault in the search is shown beside the form, which keeps what was typed.
    let listing = match listing {
        Err(Error::Usage(message)) if visit.text("_csv").is_none() => Err(message),
        other => Ok(other?),
    };
    let reasons = Choice {
        label: "Skipped because",
        field: "reason",
        none: Some("any pair"),
        options: visit.snapshot.skip_reasons(&scope)?,
        chosen: visit.typed("reason").into(),
    };
    let choices =
        [visit.run_choice(scope.name())?, visit.rival_choice("Differs from", &scope)?, reasons];
    let refresh = listing.as_ref().ok().and_then(|listing| listing.refresh.clone());
    let is_filtered = ["other", "reason", "min", "max"].iter().any(|it| visit.text(it).is_some());
    let has_sources = scope.translated() > 0;
    let size = pairs_and_sentences(scope.translated(), scope.size() - scope.translated());
    let pairs =
        Pairs { visit, size, choices, is_filtered, has_sources, found, groups, editor, listing };
    Ok(Page { refresh, ..Page::new("Search", pairs) })
}

/// How many sentences match, and how often the pattern does if nothing else narrows them.
fn tally(visit: &Visit<'_>, scope: &Scope, asked: &Asked<'_>) -> Result<String> {
    let deadline = Instant::now() + PATIENCE;
    let (number, is_whole) = visit.snapshot.count(scope, &asked.filter(), deadline)?;
    let least = if is_whole { "" } else { "at least " };
    let mut tally = format!("Found in {least}{}", count(number, "sentences"));
    if let Some(found) = asked.found.as_ref().filter(|found| found.hits.len() == number) {
        tally += &format!(", {}", count(found.count(), "times"));
    }
    Ok(tally)
}

fn grouped(visit: &Visit<'_>, found: &Found) -> Result<Option<Grid>> {
    let mut columns: Vec<&str> = visit.typed("by").split([',', ' ']).collect();
    columns.retain(|key| !key.is_empty());
    if columns.is_empty() {
        return Ok(None);
    }
    let rows = found.count_by(&columns)?.into_iter().map(|group| {
        group.values.into_iter().map(Value::from).chain([group.count.into()]).collect()
    });
    let rows: Vec<Vec<Value>> = rows.collect();
    columns.push("matches");
    Ok(Some(visit.grid("groups", Table::new(&columns, rows), None)))
}

impl Listing {
    /// The page of matches that the request asks for.
    pub fn new(visit: &Visit<'_>, scope: &Scope, filter: &Filter<'_>) -> Result<Self> {
        let is_whole = visit.needs_whole("pairs");
        let mut table = Table::new(&COLUMNS, []);
        if is_whole {
            table.rows = all_matches(visit, scope, filter)?;
        }
        let handles = visit.arrange("pairs", &mut table);
        let listing = if is_whole {
            Self::from_table(visit, scope, filter, &table)?
        } else {
            Self::from_search(visit, scope, filter)?
        };
        let is_comparison = filter.rival.is_some();
        let shown = (0..SKIPPED).filter(|&column| is_comparison || column != DIFFERENCES);
        let shown = shown.filter(|&column| column != SOURCE || scope.translated() > 0);
        let heading =
            |column| handles.heading(column, COLUMNS[column], !matches!(column, SOURCE | TARGET));
        let headings = shown.map(heading).collect();
        Ok(Self { headings, download: handles.download, is_comparison, ..listing })
    }

    /// The pairs of `table` after as many as the field `_skip` says.
    fn from_table(
        visit: &Visit<'_>,
        scope: &Scope,
        filter: &Filter<'_>,
        table: &Table,
    ) -> Result<Self> {
        let skip: usize = visit.number("_skip")?.unwrap_or(0);
        let mut rows = Vec::new();
        for id in table.rows.iter().skip(skip).take(PAGE_SIZE).filter_map(|row| row[PAIR].as_u64())
        {
            let start = Start::After(id as PairId - 1);
            let found = visit.snapshot.search(scope, filter, start, 1, Instant::now())?;
            rows.extend(found.hits.iter().map(|hit| Row::new(visit, hit, scope, filter)));
        }
        let from = |skip: usize| visit.url(visit.path, &[("_skip", &skip.to_string())]);
        let onward = skip.saturating_add(PAGE_SIZE);
        Ok(Self {
            rows,
            previous: (skip > 0).then(|| from(skip.saturating_sub(PAGE_SIZE))),
            next: (onward < table.rows.len()).then(|| from(onward)),
            ..Self::default()
        })
    }

    /// Searches from where the fields `after` or `before` say.
    fn from_search(visit: &Visit<'_>, scope: &Scope, filter: &Filter<'_>) -> Result<Self> {
        let after = visit.number("after")?.unwrap_or(0);
        let start = visit.number("before")?.map_or(Start::After(after), Start::Before);
        let mut found =
            visit.snapshot.search(scope, filter, start, PAGE_SIZE, Instant::now() + PATIENCE)?;

        let from = |field, id: PairId| {
            visit.url(
                visit.path,
                &[("run", scope.name()), ("after", ""), ("before", ""), (field, &id.to_string())],
            )
        };
        // Onward is the way that the search went, and back is to where it began.
        let onward = |field| found.stopped_at.map(|id| from(field, id));
        let (previous, next, onward) = match start {
            Start::After(id) => {
                let back = (id > 0).then(|| from("before", id.saturating_add(1)));
                (back, onward("after"), onward("after"))
            }
            Start::Before(id) => {
                let back = Some(from("after", id.saturating_sub(1)));
                (onward("before"), back, onward("before"))
            }
        };
        found.hits.sort_by_key(|hit| hit.pair.id);
        Ok(Self {
            rows: found.hits.iter().map(|hit| Row::new(visit, hit, scope, filter)).collect(),
            paused_at: found.stopped_at.filter(|_| found.hits.len() < PAGE_SIZE),
            refresh: onward
                .filter(|_| found.hits.is_empty())
                .map(|address| format!("0; url={address}")),
            previous,
            next,
            ..Self::default()
        })
    }
}

/// A row of [`COLUMNS`] for every pair that passes `filter`.
fn all_matches(visit: &Visit<'_>, scope: &Scope, filter: &Filter<'_>) -> Result<Vec<Vec<Value>>> {
    let deadline = Instant::now() + DEADLINE;
    let (mut rows, mut reached) = (Vec::new(), Some(0));
    while let Some(id) = reached {
        if rows.len() > MAX_WHOLE_ROWS || Instant::now() > deadline {
            let advice = "too many pairs to sort or download here; use treegraft query";
            return Err(Error::Usage(advice.into()));
        }
        let found = visit.snapshot.search(scope, filter, Start::After(id), 1000, deadline)?;
        for Hit { pair, differences, .. } in found.hits {
            rows.push(vec![
                pair.id.into(),
                pair.pair.source.words.join(" ").into(),
                pair.pair.target.words.join(" ").into(),
                filter.rival.map(|_| differences).into(),
                pair.confidence.into(),
                pair.skip.map(|skip| skip.reason).into(),
            ]);
        }
        reached = found.stopped_at;
    }
    Ok(rows)
}

impl Row {
    fn new(visit: &Visit<'_>, hit: &Hit, scope: &Scope, filter: &Filter<'_>) -> Self {
        let Hit { pair, matched, differences } = hit;
        let other = filter.rival.map_or("", Scope::name);
        let words = |side| {
            let marked = matched.iter().filter(|it| it.0 == side).map(|it| it.1);
            Words::new(&pair.pair.side(side).words, &Vec::from_iter(marked))
        };
        let source = pair.is_translated.then_some(Side::Source);
        Self {
            id: pair.id,
            reference: pair.reference.as_deref().map(|text| harmless(text).into_owned()),
            link: visit.search_url(
                "/pair",
                &[("run", scope.name()), ("id", &pair.id.to_string()), ("other", other)],
            ),
            sides: source.into_iter().chain([Side::Target]).map(words).collect(),
            width: if source.is_none() && scope.translated() > 0 { 2 } else { 1 },
            confidence: pair.confidence.map(confidence).unwrap_or_default(),
            is_checked: pair.checked == Some(Checked::Wholly),
            differences: *differences,
            skipped: pair.skip.as_ref().map(|skip| skip.reason.clone()),
        }
    }
}

impl Words {
    fn new(words: &[String], marked: &[Span]) -> Self {
        let is_marked = |word| marked.iter().any(|span| span.covers(word));
        let places = Vec::from_iter(0..words.len());
        let stretches = places.chunk_by(|&a, &b| is_marked(a) == is_marked(b)).map(|stretch| {
            let text = Vec::from_iter(stretch.iter().map(|&at| harmless(&words[at]))).join(" ");
            (text, is_marked(stretch[0]))
        });
        Self {
            direction: if reads_right_to_left(words) { "rtl" } else { "ltr" },
            stretches: stretches.collect(),
        }
    }
}
