//! The lists of a person's work, each of which the editor can go through.

use askama::Template;

use super::Page;
use super::visit::Visit;
use crate::api::{CorrectedSentence, PairId, Project};
use crate::view::grid::url;
use crate::view::text::harmless;
use crate::view::wording::count;
use crate::{Error, Result};

const PAGE_SIZE: usize = 100;

/// One kind of sentence.
pub struct List {
    /// The value of the field `list`.
    name: &'static str,
    pub title: &'static str,
    lead: &'static str,
    read: fn(&Project) -> Result<Vec<Entry>>,
}

const LISTS: &[List] = &[
    List {
        name: "checked",
        title: "Checked",
        lead: "These trees are exported and learnt from.",
        read: checked,
    },
    List {
        name: "drafts",
        title: "Drafts",
        lead: "These trees are begun, or break a rule of UD. They count once they are accepted.",
        read: drafts,
    },
    List {
        name: "disagreements",
        title: "Disagreements",
        lead: "Annotators have accepted different trees. None counts until someone settles it.",
        read: disagreements,
    },
    List {
        name: "slips",
        title: "Likely slips",
        lead: "Checked trees that annotate the same words in two ways, or have a rare combination.",
        read: slips,
    },
];

/// A sentence in a list.
pub struct Entry {
    pub pair: Option<PairId>,
    /// The words for which it is listed.
    pub words: Vec<usize>,
    sent_id: String,
    text: String,
    remark: String,
}

#[derive(Template)]
#[template(path = "pages/treebank.html")]
struct Treebank {
    list: &'static List,
    tabs: Vec<(&'static List, Option<String>)>,
    /// Each entry with the address that opens it.
    rows: Vec<(Entry, Option<String>)>,
    can_edit: bool,
    editor: Option<String>,
    previous: Option<String>,
    next: Option<String>,
}

impl List {
    /// The one in the field `list`.
    pub fn named(visit: &Visit<'_>) -> Result<&'static Self> {
        let name = visit.text("list").unwrap_or(LISTS[0].name);
        let found = LISTS.iter().find(|list| list.name == name);
        found.ok_or_else(|| Error::Usage(format!("there is no list `{name}`")))
    }

    pub fn entries(&self, project: &Project) -> Result<Vec<Entry>> {
        (self.read)(project)
    }

    /// The address of `path` for this list, at `pair` if one is given.
    pub fn url(&self, path: &str, pair: Option<PairId>) -> String {
        let id = pair.map(|pair| pair.to_string()).unwrap_or_default();
        url(path, [("id", id.as_str()), ("list", self.name)])
    }
}

/// The list in the field `list`, after as many entries as `_skip` says.
pub fn page(visit: &Visit<'_>) -> Result<Page> {
    let (project, list) = (&visit.site.project, List::named(visit)?);
    let can_edit = visit.can_edit(&visit.snapshot.scope(None)?);
    let entries = list.entries(project)?;
    let mut tabs = Vec::new();
    for other in LISTS {
        let size =
            if other.name == list.name { entries.len() } else { other.entries(project)?.len() };
        tabs.push((other, (size > 0).then(|| count(size, ""))));
    }
    let skip: usize = visit.number("_skip")?.unwrap_or(0);
    let from = |skip: usize| visit.url(visit.path, &[("_skip", &skip.to_string())]);
    let onward = skip.saturating_add(PAGE_SIZE);
    let linked = |entry: Entry| {
        let path = if can_edit { "/edit" } else { "/pair" };
        let link = entry.pair.map(|pair| list.url(path, Some(pair)));
        (entry, link)
    };
    let treebank = Treebank {
        list,
        tabs,
        can_edit,
        editor: (can_edit && !entries.is_empty()).then(|| list.url("/edit", None)),
        previous: (skip > 0).then(|| from(skip.saturating_sub(PAGE_SIZE))),
        next: (onward < entries.len()).then(|| from(onward)),
        rows: entries.into_iter().skip(skip).take(PAGE_SIZE).map(linked).collect(),
    };
    Ok(Page::new(list.title, treebank))
}

impl Entry {
    fn new(pair: Option<PairId>, sent_id: &str, text: &str, remark: &str) -> Self {
        let [sent_id, text, remark] = [sent_id, text, remark].map(|it| harmless(it).into_owned());
        Self { pair, words: Vec::new(), sent_id, text, remark }
    }

    fn of(tree: &CorrectedSentence) -> Self {
        let remark = format!("{}, {:.10}", tree.annotator, tree.stored_at);
        Self::new(tree.pair, &tree.sent_id, &tree.sentence.text(), &remark)
    }
}

fn checked(project: &Project) -> Result<Vec<Entry>> {
    Ok(project.checked_sentences()?.iter().map(Entry::of).collect())
}

fn drafts(project: &Project) -> Result<Vec<Entry>> {
    let entry = |tree: &CorrectedSentence| {
        let mut entry = Entry::of(tree);
        if let Some(violation) = tree.sentence.violations().first() {
            entry.remark +=
                &format!(" · word {}: {}", violation.word + 1, harmless(&violation.message));
        }
        entry
    };
    Ok(project.drafts()?.iter().map(entry).collect())
}

fn disagreements(project: &Project) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for it in project.disagreements()? {
        let names: Vec<&str> = it.trees.iter().map(|tree| tree.annotator.as_str()).collect();
        let text = it.trees[0].sentence.text();
        entries.push(Entry::new(it.pair, &it.sent_id, &text, &names.join(" and ")));
    }
    Ok(entries)
}

fn slips(project: &Project) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for slip in project.slips()? {
        let mut remark = slip.message.replace('`', "");
        let usual: Vec<&str> = slip.usual.iter().map(|place| place.sent_id.as_str()).collect();
        if !usual.is_empty() {
            remark += &format!(" · compare {}", usual.join(", "));
        }
        for place in slip.suspects {
            let entry = Entry::new(place.pair, &place.sent_id, &place.text, &remark);
            entries.push(Entry { words: place.words, ..entry });
        }
    }
    Ok(entries)
}
