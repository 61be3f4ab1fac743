//! The search that the fields of a request describe. The list of matches, each match's own page
//! and the editor all read it here.

use std::collections::BTreeMap;

use super::visit::Visit;
use crate::Result;
use crate::api::browse::{Filter, Scope};
use crate::api::{Found, PairId, Search, Side};
use crate::view::grid::url;

/// The fields that make a request a search.
const CONDITIONS: [&str; 6] = ["text", "pattern", "rule", "reason", "min", "max"];
/// Those that only say how, or where.
const MANNER: [&str; 5] = ["checked", "side", "part", "run", "other"];

/// What was asked for, with all that its [`Filter`] borrows.
pub struct Asked<'a> {
    filter: Filter<'a>,
    rival: Option<Scope>,
    /// The matches of the pattern, if there is one.
    pub found: Option<Found>,
    /// Their words, by pair.
    matched: BTreeMap<PairId, Vec<usize>>,
}

impl<'a> Asked<'a> {
    pub fn read(visit: &'a Visit<'_>, scope: &Scope) -> Result<Self> {
        let side = match visit.typed("side") {
            "source" => Some(Side::Source),
            side => (side == "target" || scope.translated() == 0).then_some(Side::Target),
        };
        let is_whole = visit.text("part").is_none();
        let wanted = |text| visit.snapshot.wanted(text, side, is_whole);
        let filter = Filter {
            text: visit.text("text").map(wanted).transpose()?,
            at_least: visit.number("min")?,
            at_most: visit.number("max")?,
            reason: visit.text("reason"),
            rule: visit.text("rule"),
            ..Filter::default()
        };
        let find = |pattern| {
            let mut search = Search::new(pattern);
            search.checked = visit.text("checked").is_some();
            search.run = scope.run.as_ref().map(|run| run.name.clone());
            visit.site.project.find(&search)
        };
        let found = visit.text("pattern").map(find).transpose()?;
        let hits = found.iter().flat_map(|found| &found.hits);
        let matched = hits.filter_map(|hit| Some((hit.pair?, hit.words()))).collect();
        Ok(Self { filter, rival: visit.rival()?, found, matched })
    }

    pub fn filter(&self) -> Filter<'_> {
        let among = self.found.as_ref().map(|_| &self.matched);
        Filter { among, rival: self.rival.as_ref(), ..self.filter.clone() }
    }
}

impl Visit<'_> {
    /// Whether the request asks for some pairs only.
    pub fn is_search(&self) -> bool {
        CONDITIONS.iter().any(|field| self.text(field).is_some())
    }

    /// The address of `path` with these fields, and those of this request's search.
    pub fn search_url(&self, path: &str, fields: &[(&str, &str)]) -> String {
        let kept = CONDITIONS.iter().chain(&MANNER).filter(|_| self.is_search());
        let kept = kept.filter(|&name| fields.iter().all(|field| field.0 != *name));
        url(path, fields.iter().copied().chain(kept.map(|&name| (name, self.typed(name)))))
    }
}
