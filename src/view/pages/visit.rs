//! One request: its fields, the run that they choose, and the controls that change them.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::str::FromStr;

use askama::Template;

use super::Site;
use crate::api::Table;
use crate::api::browse::{Layer, Scope, Snapshot};
use crate::view::grid::url;
use crate::{Error, Result};

/// What a page is made from.
pub struct Visit<'a> {
    pub site: &'a Site,
    pub snapshot: Snapshot<'a>,
    pub path: &'a str,
    pub fields: &'a BTreeMap<String, String>,
    /// The table that was asked for as a file, once the page has come to it.
    pub download: Cell<Option<Table>>,
}

/// A labelled `<select>`.
#[derive(Template)]
#[template(path = "pages/choice.html")]
pub struct Choice {
    pub label: &'static str,
    pub field: &'static str,
    /// The text of the entry that chooses nothing, if there is one.
    pub none: Option<&'static str>,
    pub options: Vec<String>,
    pub chosen: String,
}

impl askama::filters::HtmlSafe for Choice {}

impl Visit<'_> {
    /// A field as it was typed, or nothing.
    pub fn typed(&self, name: &str) -> &str {
        self.fields.get(name).map_or("", String::as_str)
    }

    /// A field that was filled in.
    pub fn text(&self, name: &str) -> Option<&str> {
        Some(self.typed(name)).filter(|text| !text.trim().is_empty())
    }

    /// The same, as a number.
    pub fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        let bad = |text| Error::Usage(format!("`{text}` is no value for `{name}`"));
        self.text(name).map(|text| text.trim().parse().map_err(|_| bad(text))).transpose()
    }

    /// The pairs of the chosen run.
    pub fn scope(&self) -> Result<Scope> {
        self.snapshot.scope(self.text("run"))
    }

    /// The pairs of the run to compare with, if one is chosen.
    pub fn rival(&self) -> Result<Option<Scope>> {
        self.text("other").map(|name| self.snapshot.scope(Some(name))).transpose()
    }

    /// Whether the editor is there, and takes this run's trees.
    pub fn can_edit(&self, scope: &Scope) -> bool {
        self.site.editor.is_some() && !scope.has(Layer::Trees)
    }

    /// A choice among the runs for the field `run`.
    pub fn run_choice(&self, chosen: &str) -> Result<Choice> {
        let options = self.snapshot.runs()?.into_iter().map(|run| run.name).collect();
        Ok(Choice { label: "Run", field: "run", none: None, options, chosen: chosen.into() })
    }

    /// A choice among the runs other than `scope`'s for the field `other`.
    pub fn rival_choice(&self, label: &'static str, scope: &Scope) -> Result<Choice> {
        let mut choice = self.run_choice(self.typed("other"))?;
        choice.options.retain(|name| name != scope.name());
        Ok(Choice { label, field: "other", none: Some("no other run"), ..choice })
    }

    /// The address of `path` with this request's fields, but for `changes`.
    pub fn url(&self, path: &str, changes: &[(&str, &str)]) -> String {
        let mut fields: BTreeMap<&str, &str> =
            self.fields.iter().map(|(name, value)| (&**name, &**value)).collect();
        fields.extend(changes.iter().copied());
        url(path, fields)
    }
}
