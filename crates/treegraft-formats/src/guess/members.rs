//! Chooses among the files of an archive by their names.

use super::Wanted;
use super::heading::{Heading, choose};

/// How the names of files about a corpus start, in lower case.
const PAPERWORK: [&str; 9] = [
    ".",
    "_about",
    "readme",
    "license",
    "licence",
    "copying",
    "citation",
    "changelog",
    "thumbs.db",
];

/// Endings of files that stand beside the text, as in OPUS's archives.
const SIDE_FILES: [&str; 7] = [".xml", ".ids", ".scores", ".md", ".pdf", ".dtd", ".html"];

/// Parts of names that ISO 639-3 lists as languages, but that seldom mean one.
const NOT_LANGUAGES: [&str; 7] = ["dev", "tst", "trn", "val", "tsv", "csv", "txt"];

/// The members that may be what the archive is for, sorted.
pub fn content_members<'a>(names: &[&'a str]) -> Vec<&'a str> {
    let file_name = |name: &str| name.rsplit('/').next().unwrap_or_default().to_lowercase();
    let mut content = names.to_vec();
    content.retain(|name| !PAPERWORK.iter().any(|start| file_name(name).starts_with(start)));
    // FieldWorks exports a dictionary with its ranges, writing systems and recordings.
    if content.iter().any(|name| name.ends_with(".lift")) {
        content.retain(|name| name.ends_with(".lift"));
    }
    let is_side_file = |name: &&str| SIDE_FILES.iter().any(|end| file_name(name).ends_with(end));
    if !content.iter().all(is_side_file) {
        content.retain(|name| !is_side_file(name));
    }
    content.sort_unstable();
    content
}

/// The source and the target among members whose names differ by a language, as `a.en` and `a.es`.
pub fn parallel_members<'a>(names: &[&'a str], wanted: &Wanted) -> Option<[&'a str; 2]> {
    let parts: Vec<Vec<&str>> =
        names.iter().map(|name| name.split(['/', '.', '_', '-']).collect()).collect();
    let first = parts.first().filter(|_| parts.len() > 1)?;
    let shortest = parts.iter().map(Vec::len).min()?;
    let start =
        (0..shortest).take_while(|&at| parts.iter().all(|own| own[at] == first[at])).count();
    let is_shared =
        |&back: &usize| parts.iter().all(|own| own[own.len() - back] == first[first.len() - back]);
    let end = (1..=shortest - start).take_while(is_shared).count();

    let own_parts: Vec<&[&str]> = parts.iter().map(|own| &own[start..own.len() - end]).collect();
    let headings: Vec<Heading> = own_parts.iter().map(|own| Heading::of(&own.join("_"))).collect();
    let sides = choose(&headings, wanted).ok()?;
    let is_side = |&at: &usize| {
        headings[at].is_telling() && !own_parts[at].iter().any(|part| NOT_LANGUAGES.contains(part))
    };
    sides.iter().all(is_side).then(|| sides.map(|at| names[at]))
}

/// The first few names, for a message.
pub fn listing(names: &[&str]) -> String {
    const SHOWN: usize = 8;
    let shown = names[..names.len().min(SHOWN)].join(", ");
    if names.len() > SHOWN { format!("{shown} and {} more", names.len() - SHOWN) } else { shown }
}
