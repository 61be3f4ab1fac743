//! A drawn pair with its caption, alike on its page and in a report.

use askama::Template;

use super::draw::{Marks, Picture, USUAL_ROOM};
use super::wording::{caption, why_treeless};
use crate::Result;
use crate::api::browse::{Annotated, Scope, Snapshot};
use crate::api::{Side, Span};

/// A `<figure>`.
#[derive(Template)]
#[template(path = "figure.html")]
pub struct Figure {
    caption: String,
    problem: Option<String>,
    svg: String,
    /// The sentences that a person has split off this one.
    later_parts: Vec<String>,
}

impl askama::filters::HtmlSafe for Figure {}

impl Figure {
    /// The pair as the run of `scope` has it. What another run's version of it lacks is marked,
    /// and so are the words that a search `matched`.
    pub fn new(
        snapshot: Snapshot<'_>,
        scope: &Scope,
        pair: &Annotated,
        other: Option<&Annotated>,
        matched: Vec<(Side, Span)>,
    ) -> Result<Self> {
        let rival = other.and_then(|other| Some((pair.side, pair.lined_up(other)?)));
        let picture = Picture { rival, ..Picture::of_pair(pair) }.with_guesses(snapshot, scope)?;
        let svg = picture.marked_svg(&Marks { matched, ..Marks::default() }, USUAL_ROOM);
        let draw = |part| Picture::of_parse(part).marked_svg(&Marks::default(), USUAL_ROOM);
        let later_parts = snapshot.later_parts(pair.id)?.into_iter().map(draw).collect();
        let run = scope.name();
        Ok(Self { caption: caption(pair, run), problem: why_treeless(pair, run), svg, later_parts })
    }
}
