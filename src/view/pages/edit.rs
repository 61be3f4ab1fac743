//! The frame of the editor, which its script fills.

use std::time::{Duration, Instant};

use askama::Template;
use serde_json::{Value, json};

use super::Page;
use super::search::Asked;
use super::treebank::List;
use super::visit::Visit;
use crate::api::Side;
use crate::api::browse::{Hit, Layer, Start};
use crate::{Error, Result};

/// A command's name in `commands.js`, the label of its button, and its key.
type Tool = (&'static str, &'static str, &'static str);

const TOOLS: [&[Tool]; 4] = [
    &[("head", "Head", "H"), ("root", "Root", "0"), ("relation", "Relation", "R")],
    &[("tag", "Tag", "T"), ("lemma", "Lemma", "L"), ("features", "Features", "F")],
    &[("split", "Split", "S"), ("join", "Join", "J")],
    &[
        ("doubt", "Next doubt", "D"),
        ("undo", "Undo", "U"),
        ("skip", "Skip", "N"),
        ("accept", "Accept", "A"),
    ],
];

/// The most matches of a search that the editor walks through, and how long it looks for them.
const MAX_MATCHES: usize = 500;
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(Template)]
#[template(path = "pages/edit.html")]
struct Edit {
    tools: [&'static [Tool]; 4],
    /// The sentences to go through, as `Listed` in `server.js`; null for those that teach most.
    list: Value,
}

/// The editor, if the latest run has dependency trees to correct.
pub fn page(visit: &Visit<'_>) -> Result<Page> {
    let run = visit.snapshot.run(None)?;
    if visit.snapshot.scope(None)?.has(Layer::Trees) {
        return Err(Error::Usage(format!(
            "The latest run, {}, has phrase trees. Correct those in a file: treegraft suggest \
             writes it, and treegraft correct stores it.",
            run.name
        )));
    }
    Ok(Page::new("Edit", Edit { tools: TOOLS, list: list(visit)? }))
}

fn list(visit: &Visit<'_>) -> Result<Value> {
    if visit.text("list").is_some() {
        let list = List::named(visit)?;
        let entries = list.entries(&visit.site.project)?;
        let stops =
            entries.iter().filter_map(|it| Some(json!({"pair": it.pair?, "words": it.words})));
        let stops: Vec<Value> = stops.collect();
        return Ok(
            json!({"title": list.title, "address": list.url("/treebank", None), "stops": stops}),
        );
    }
    if !visit.is_search() {
        return Ok(Value::Null);
    }
    let scope = visit.scope()?;
    let asked = Asked::read(visit, &scope)?;
    let start = Start::After(visit.number::<usize>("id")?.unwrap_or(1).saturating_sub(1));
    let found = visit.snapshot.search(
        &scope,
        &asked.filter(),
        start,
        MAX_MATCHES,
        Instant::now() + PATIENCE,
    )?;
    let stop = |hit: &Hit| {
        let spans = hit.matched.iter().filter(|(side, _)| *side == Side::Target);
        let words: Vec<usize> = spans.flat_map(|(_, span)| span.start..span.end).collect();
        json!({"pair": hit.pair.id, "words": words})
    };
    let stops: Vec<Value> = found.hits.iter().map(stop).collect();
    Ok(json!({"title": "Matches", "address": visit.search_url("/pairs", &[]), "stops": stops}))
}
