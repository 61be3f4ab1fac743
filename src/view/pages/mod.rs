//! The pages of `serve`. Each is a function from the fields of a request to HTML.

mod compare;
mod edit;
mod home;
mod pair;
mod pairs;
mod parse;
mod runs;
mod scoreboard;
mod search;
mod sql;
mod tables;
mod treebank;
mod visit;

use std::cell::Cell;
use std::collections::BTreeMap;

use askama::Template;
use axum::http::StatusCode;
use visit::Visit;

use super::editor::Editor;
use super::grid::url;
use super::table::{self, Format};
use crate::api::{Project, Table};
use crate::{Error, Result};

type Handler = fn(&Visit<'_>) -> Result<Page>;

/// Each page's path, the part of the menu that it belongs to, and what makes it.
const PAGES: [(&str, &str, Handler); 10] = [
    ("/", "Home", home::page),
    ("/run", "Home", runs::one),
    ("/edit", "Edit", edit::page),
    ("/treebank", "Treebank", treebank::page),
    ("/pairs", "Search", pairs::page),
    ("/pair", "Search", pair::page),
    ("/rules", "Rules", runs::rules),
    ("/compare", "Compare", compare::page),
    ("/sql", "Queries", sql::page),
    ("/parse", "Parse", parse::page),
];

/// What all requests share.
pub struct Site {
    pub project: Project,
    /// There is one only under `serve --edit`.
    pub editor: Option<Editor>,
    parsers: parse::LastModel,
}

/// The stylesheet of the pages and the report.
#[derive(Template)]
#[template(path = "style.css", escape = "none")]
pub struct Stylesheet;

/// What a request gets.
pub enum Answer {
    Html(StatusCode, String),
    /// A table, and a name for its file.
    Csv(String, Vec<u8>),
}

/// A page without the frame that all have.
struct Page {
    title: String,
    body: String,
    /// When the browser should move on by itself, and where to: the value of a `Refresh` header.
    refresh: Option<String>,
}

#[derive(Template)]
#[template(path = "pages/frame.html")]
struct Frame<'a> {
    page: Page,
    project: String,
    /// Each entry's name and address.
    menu: Vec<(&'a str, String)>,
    section: &'a str,
}

#[derive(Template)]
#[template(path = "pages/problem.html")]
struct Problem<'a> {
    title: &'a str,
    message: String,
}

impl Site {
    /// Serves `project`, with the editor or without.
    pub fn new(project: Project, can_edit: bool) -> Self {
        Self {
            project,
            editor: can_edit.then(Editor::default),
            parsers: parse::LastModel::default(),
        }
    }

    fn pages(&self) -> impl Iterator<Item = (&'static str, &'static str, Handler)> {
        PAGES.into_iter().filter(|(path, ..)| *path != "/edit" || self.editor.is_some())
    }
}

impl Page {
    fn new(title: impl Into<String>, body: impl Template) -> Self {
        Self { title: title.into(), body: body.to_string(), refresh: None }
    }

    fn problem(title: &str, message: impl ToString) -> Self {
        Self::new(title, Problem { title, message: message.to_string() })
    }
}

/// The page at `path`, read from one snapshot of the project.
pub fn answer(site: &Site, path: &str, fields: BTreeMap<String, String>) -> Answer {
    let found = site.pages().find(|(own, ..)| *own == path);
    let mut download = None;
    let made = found.map(|(.., make)| {
        site.project.snapshot(|snapshot| {
            let visit = Visit { site, snapshot, path, fields: &fields, download: Cell::default() };
            let page = make(&visit)?;
            download = visit.download.take().map(csv).transpose()?;
            Ok(page)
        })
    });
    if let Some(bytes) = download {
        // The field has matched the name of a table, so it is none of the user's text.
        return Answer::Csv(format!("{}.csv", fields["_csv"]), bytes);
    }
    let (status, page) = match made {
        Some(Ok(page)) => (StatusCode::OK, page),
        None => {
            (StatusCode::NOT_FOUND, Page::problem("Not found", format!("there is no page {path}")))
        }
        Some(Err(Error::Usage(message))) => {
            (StatusCode::BAD_REQUEST, Page::problem("Cannot do that", message))
        }
        Some(Err(Error::Failed(message))) => {
            (StatusCode::NOT_FOUND, Page::problem("Nothing to show", message))
        }
        Some(Err(error)) => {
            (StatusCode::INTERNAL_SERVER_ERROR, Page::problem("Cannot read the project", error))
        }
    };

    // The menu keeps the chosen run, unless that may be what was wrong.
    let run = fields.get("run").filter(|_| status.is_success()).map_or("", String::as_str);
    let mut menu: Vec<_> =
        site.pages().map(|(path, name, _)| (name, url(path, [("run", run)]))).collect();
    menu.dedup_by_key(|(name, _)| *name);
    let project = site.project.path().file_name().unwrap_or_default().display().to_string();
    let section = found.map_or("", |(_, section, _)| section);
    Answer::Html(status, Frame { page, project, menu, section }.to_string())
}

fn csv(table: Table) -> Result<Vec<u8>> {
    // Without the byte order mark, Excel does not read a file as UTF-8.
    let mut bytes = "\u{feff}".as_bytes().to_vec();
    table::write(&mut bytes, Format::Csv, table)?;
    Ok(bytes)
}
