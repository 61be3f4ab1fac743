//! Searching, rewriting and releasing a project's trees.

use std::collections::BTreeMap;
use std::path::PathBuf;

use pyo3::prelude::*;
use serde_json::json;
use treegraft::{Access, Error, Place, Release};

use crate::call::Call;
use crate::model::Parse;
use crate::project::Project;

/// A pattern, and the trees that it is looked for in.
#[pyclass(frozen)]
pub struct Search(treegraft::Search);

#[pymethods]
impl Search {
    #[new]
    fn new(pattern: String, checked: bool, run: Option<String>, corpus: Option<String>) -> Self {
        Self(treegraft::Search { pattern, checked, run, corpus })
    }

    fn find(&self, call: &Bound<'_, Call>, project: &Project) -> PyResult<Vec<Parse>> {
        let search = self.0.clone();
        project.open(call, Access::Read, move |project| {
            let mut out = Vec::new();
            project.write_found(&project.find(&search)?, &mut out)?;
            if out.is_empty() { Ok(Vec::new()) } else { Parse::read_back(&out) }
        })
    }

    fn count(
        &self,
        call: &Bound<'_, Call>,
        project: &Project,
        keys: Vec<String>,
    ) -> PyResult<Vec<(Vec<String>, usize)>> {
        let search = self.0.clone();
        project.open(call, Access::Read, move |project| {
            let groups = project.find(&search)?.count_by(&keys)?;
            Ok(groups.into_iter().map(|group| (group.values, group.count)).collect())
        })
    }

    fn sql(&self, call: &Bound<'_, Call>, project: &Project) -> PyResult<String> {
        let search = self.0.clone();
        project.open(call, Access::Read, move |project| project.find_sql(&search, false))
    }
}

#[pyfunction]
pub fn rewrite(
    call: &Bound<'_, Call>,
    project: &Project,
    rule: String,
    dry_run: bool,
) -> PyResult<String> {
    project.open(call, Access::Read, move |project| {
        let done = project.rewrite(&rule, dry_run)?;
        let changes = done.changes.iter().map(|change| {
            let broken = done.corrected.broken.iter().filter(|it| it.sentence == change.sent_id);
            json!({
                "sent_id": change.sent_id,
                "before": change.before.to_string(),
                "after": change.after.to_string(),
                "broken": Vec::from_iter(broken.map(|it| &it.violation.message)),
            })
        });
        Ok(json!(Vec::from_iter(changes)).to_string())
    })
}

#[pyfunction]
pub fn slips(call: &Bound<'_, Call>, project: &Project) -> PyResult<String> {
    let place = |place: &Place| {
        let ids = Vec::from_iter(place.words.iter().map(|word| word + 1));
        json!({"sent_id": place.sent_id, "pair": place.pair, "text": place.text, "ids": ids})
    };
    let slips = project.open(call, Access::Read, treegraft::Project::slips)?;
    let slips = slips.iter().map(|slip| {
        json!({
            "kind": slip.kind.name(),
            "message": slip.message,
            "suspects": Vec::from_iter(slip.suspects.iter().map(place)),
            "usual": Vec::from_iter(slip.usual.iter().map(place)),
        })
    });
    Ok(json!(Vec::from_iter(slips)).to_string())
}

#[pyfunction]
pub fn release(
    call: &Bound<'_, Call>,
    project: &Project,
    folder: PathBuf,
    mut flags: BTreeMap<String, String>,
) -> PyResult<String> {
    project.open(call, Access::Read, move |project| {
        let release = Release {
            folder,
            language: flags.remove("language"),
            summary: flags.remove("summary"),
            license: flags.remove("license"),
            genre: flags.remove("genre"),
            contributors: flags.remove("contributors"),
            contact: flags.remove("contact"),
            since: flags.remove("since"),
            lemmas: flags.remove("lemmas"),
            features: flags.remove("features"),
            xpos: flags.remove("xpos"),
        };
        if let Some(name) = flags.keys().next() {
            return Err(Error::Usage(format!("a release takes no {name}")));
        }
        let released = serde_json::to_string(&project.release(&release)?);
        released.map_err(|cause| Error::Failed(cause.to_string()))
    })
}
