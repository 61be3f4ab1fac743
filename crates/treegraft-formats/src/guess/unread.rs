//! Keeps the formats that are not read from being taken for plain text.

use super::{BARS, most, quoted};

/// What to do with a file that is not read.
pub const CONVERT: &str = "save text with one sentence a line, a table as CSV, .xlsx or JSON \
                           Lines, and trees as CoNLL-U or brackets";

/// How one of the first lines starts, in documents, subtitles, transcripts and other treebanks.
const STARTS: &str = "%PDF-|%!PS|{\\rtf|\\documentclass|%YAML |version https://git-lfs.|WEBVTT|\
    [Script Info]|@Begin|File type = \"ooTextFile|#BOS |#BOT ORIGIN|#FORMAT|(<T |# ::snt |\
    #begin document |-DOCSTART-|SENT: 0";

/// The outermost elements that make a document even where it is not declared or not closed.
const ROOTS: &str = "html tei cesdoc cesalign srcset refset tstset mteval alpino_ds \
    martif workbook office:document";

/// A member that gives away a zip archive as a document.
const PACKAGES: &str = "word/document.xml ppt/presentation.xml xl/workbook.bin Index/Document.iwa \
    META-INF/container.xml content.xml";

/// The refusal of a file, with the `sign` by which it is known.
pub fn refusal(sign: &str) -> String {
    format!("{} shows a kind of file that treegraft does not read; {CONVERT}", quoted(sign))
}

/// Whether a sample has more control characters than any text.
pub fn is_binary(sample: &[u8]) -> bool {
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=26)).count();
    controls > 2 && controls * 50 > sample.len()
}

/// The member that makes a zip archive a document, and no archive of texts.
pub fn document_part(members: &[&str]) -> Option<&'static str> {
    PACKAGES.split(' ').find(|part| members.contains(part))
}

/// The one of the first filled `lines` of `head` that shows a format which is not read.
pub fn foreign_line<'a>(head: &'a str, lines: &[&'a str]) -> Option<&'a str> {
    let is_time = |line: &str| line.starts_with(char::is_numeric) && line.contains(" --> ");
    let is_python =
        |line: &&str| line.trim_start_matches('[').starts_with("{'") && line.contains("': ");
    let is_rule = |line: &&str| {
        let mut cells = line.trim_matches('|').split('|');
        line.contains('|') && cells.all(|cell| cell.contains("--") && is_made_of(cell, " -:"))
    };
    let has_bars = |line: &&str| line.contains('|') && !line.contains(BARS);
    match lines {
        [number, time, ..] if is_time(time) && crate::is_number(number) => Some(time),
        [_, rule, ..] if is_rule(rule) => Some(rule),
        // A title may stand above a Markdown table, but a small table does not make a text one.
        _ if most(lines, has_bars) && lines.iter().any(is_rule) => Some(lines[0]),
        _ if most(lines, is_python) || is_nested(&outline(head)) => Some(lines[0]),
        _ => lines.iter().copied().find(|line| STARTS.split('|').any(|it| line.starts_with(it))),
    }
}

fn is_made_of(text: &str, characters: &str) -> bool {
    text.chars().all(|next| characters.contains(next))
}

/// Whether a text whose first element is `root` is XML, and not a sentence that starts with a tag.
pub fn is_document(head: &str, root: &str) -> bool {
    let (head, end) = (head.trim_ascii(), format!("</{root}>"));
    let first_line = head.lines().next().unwrap_or_default();
    crate::lists(ROOTS, &root.to_lowercase())
        || head.starts_with("<?xml")
        || head.starts_with("<!DOCTYPE")
        || head.ends_with(&end) && !first_line.contains(&end)
        || ["<seg id=", "<terminals"].iter().any(|tag| head.contains(tag))
}

/// Whether `head` is a flat map or list of YAML. That may be one side's text, but it is no table.
pub fn is_flat_yaml(head: &str) -> bool {
    let is_entry = |line: &str| is_field(line) || line.starts_with('[') && line.ends_with(']');
    let lines = outline(head);
    !lines.is_empty() && lines.iter().all(|line| is_entry(line.trim_start_matches(['-', ' '])))
}

/// The first lines, if all those at the margin are YAML's keys or items. A dialogue's are too.
fn outline(head: &str) -> Vec<&str> {
    let is_frame = |line: &str| is_made_of(line, "-. ") || line.starts_with(['#', '`']);
    let lines: Vec<&str> = head.lines().filter(|line| !is_frame(line)).take(50).collect();
    let fits = |line: &&str| {
        (line.starts_with(' ') || is_entry(line)) && !line.contains('\t') && !line.contains(BARS)
    };
    if lines.iter().all(fits) { lines } else { Vec::new() }
}

/// Whether an [`outline`] has maps or lists inside each other, which no text has.
fn is_nested(lines: &[&str]) -> bool {
    let is_inner = |line: &&str| {
        let rest = line.trim_start_matches([' ', '-']);
        line.starts_with(' ') && has_key(rest) || line.starts_with("- - ")
    };
    let holds_collection = |line: &&str| line.starts_with("- [\"") || line.starts_with("- {");
    let Some(first) = lines.first().filter(|first| is_entry(first)) else { return false };
    lines.iter().any(is_inner) && lines.iter().any(|line| line.starts_with(' '))
        || lines.iter().all(holds_collection)
        || lines.len() > 1 && is_field(first) && !first.trim_end().contains(' ')
}

fn is_entry(line: &str) -> bool {
    line.starts_with("- ") || has_key(line)
}

/// Whether a line starts with a word or a quoted text, and a colon.
fn has_key(line: &str) -> bool {
    let key = line.split_once(": ").map(|(key, _)| key).or(line.trim_end().strip_suffix(':'));
    key.is_some_and(|key| {
        let is_quoted = key.starts_with(['"', '\'']) && key.ends_with(['"', '\'']);
        is_quoted || key.chars().all(|next| next.is_alphanumeric() || "_-.".contains(next))
    })
}

/// Whether a line has a key that is not written as the name of a speaker is.
fn is_field(line: &str) -> bool {
    has_key(line) && line.starts_with(|first: char| matches!(first, 'a'..='z' | '"' | '\''))
}
