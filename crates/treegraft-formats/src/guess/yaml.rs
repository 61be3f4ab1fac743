//! Tells YAML from text. A dialogue or a list of subtitles is sound YAML too, so it takes more.

use super::BARS;
use crate::is_blank;

/// How many lines have a say.
const VOTING_LINES: usize = 50;

/// The first lines of a file in which every line at the margin is a key or an item of a list.
pub struct Outline<'a> {
    at_margin: Vec<&'a str>,
    indented: Vec<&'a str>,
}

impl<'a> Outline<'a> {
    pub fn of(head: &'a str) -> Option<Self> {
        let is_content = |line: &&str| {
            let is_frame = line.starts_with("```") || matches!(line.trim_end(), "---" | "...");
            !is_blank(line) && !line.starts_with('#') && !is_frame
        };
        let lines: Vec<&str> = head.lines().filter(is_content).take(VOTING_LINES).collect();
        let is_table = lines.iter().any(|line| line.contains('\t') || line.contains(BARS));
        let (indented, at_margin): (Vec<_>, Vec<_>) =
            lines.into_iter().partition(|line| line.starts_with(' '));
        let is_entry = |line: &&str| item(line).is_some() || key(line).is_some();
        (!is_table && !at_margin.is_empty() && at_margin.iter().all(is_entry))
            .then_some(Self { at_margin, indented })
    }

    /// Whether it has maps or lists inside each other, which no text has.
    pub fn is_nested(&self) -> bool {
        let opens_block = |line: &str| is_field(line) && line.trim_end().split(' ').count() == 1;
        let holds_collection = |line: &&str| {
            item(line).is_some_and(|inside| {
                inside.starts_with("[\"")
                    || inside.strip_prefix('{').is_some_and(|map| key(map.trim_start()).is_some())
            })
        };
        let has_inner_list = |line: &&str| item(line).is_some_and(|inside| item(inside).is_some());
        self.indented.iter().any(|line| key(without_dash(line)).is_some())
            || !self.indented.is_empty() && self.at_margin.iter().all(has_inner_list)
            || self.at_margin.iter().all(holds_collection)
            || opens_block(self.at_margin[0]) && self.at_margin.len() + self.indented.len() > 1
    }

    /// Whether it is a flat map or list. That may be one language's text, but it is no table.
    pub fn is_flat(&self) -> bool {
        let mut entries = self.at_margin.iter().map(|line| without_dash(line));
        entries.all(|entry| is_field(entry) || entry.starts_with('[') && entry.ends_with(']'))
    }
}

/// What follows the dash of an item.
fn item(line: &str) -> Option<&str> {
    let rest = line.strip_prefix('-')?;
    (rest.is_empty() || rest.starts_with(' ')).then(|| rest.trim())
}

fn without_dash(line: &str) -> &str {
    item(line.trim()).unwrap_or(line.trim())
}

/// The word or the quoted text before the colon of `key: value` or `key:`.
fn key(line: &str) -> Option<&str> {
    let length = match line.chars().next()? {
        quote @ ('"' | '\'') => line[1..].find(quote)? + 2,
        _ => line.find(|next: char| !next.is_alphanumeric() && !"_-.".contains(next))?,
    };
    let (key, rest) = line.split_at(length);
    (!key.is_empty() && (rest == ":" || rest.starts_with(": "))).then_some(key)
}

/// Whether a line has a key that is not written as the name of a speaker is.
fn is_field(line: &str) -> bool {
    let starts_field = |first: char| first.is_ascii_lowercase() || matches!(first, '"' | '\'');
    key(line).is_some_and(|key| key.starts_with(starts_field))
}
