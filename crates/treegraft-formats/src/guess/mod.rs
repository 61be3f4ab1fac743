//! Every guess about what a file holds. The readers ask here, and pass the answers on as notes.
//!
//! A guess is a function of a file's first bytes, lines or rows. Where two answers are plausible
//! and one would spoil the corpus, there is no guess but a refusal that names the deciding flag.

mod column_kind;
mod dialect;
mod format;
mod heading;
mod id_columns;
mod language_tag;
mod languages;
mod layout;
mod leading_ids;
mod members;
#[cfg(test)]
mod tests;
mod unread;

use std::fmt;
use std::str::FromStr;

use treegraft_syntax::Language;

pub(super) use self::column_kind::is_final_mark;
pub(super) use self::dialect::{BARS, dialect};
pub use self::format::Format;
pub(super) use self::format::is_gettext;
pub(super) use self::id_columns::LineIds;
pub(super) use self::language_tag::Tag;
pub(super) use self::languages::{LanguageChoice, Unit, Variant};
pub(super) use self::layout::{Layout, holds_both_sides};
pub(super) use self::members::{content_members, listing, parallel_members};
pub(super) use self::unread::{CONVERT, document_part, is_binary, is_flat_yaml, refusal};

/// What the user has said of the two sides. It outweighs every guess.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wanted {
    /// The source's language.
    pub source: Option<Language>,
    /// The target's language.
    pub target: Option<Language>,
    /// The columns of a table.
    pub columns: Option<Columns>,
}

impl Wanted {
    fn languages(&self) -> [Option<&Language>; 2] {
        [self.source.as_ref(), self.target.as_ref()]
    }
}

/// The flags of [`Wanted::languages`].
const LANGUAGE_FLAGS: [&str; 2] = ["--source-language", "--target-language"];

/// The columns of the source and the target. As text they count from 1: `2,3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Columns([usize; 2]);

impl FromStr for Columns {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let index = |number: &str| number.trim().parse::<usize>().ok()?.checked_sub(1);
        match text.split_once(',').map(|(source, target)| (index(source), index(target))) {
            Some((Some(source), Some(target))) if source != target => Ok(Self([source, target])),
            _ => Err("expected two different column numbers, counted from 1, such as 2,3".into()),
        }
    }
}

impl fmt::Display for Columns {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{},{}", self.0[0] + 1, self.0[1] + 1)
    }
}

/// The start of `text`, in quotation marks, for a note or an error.
pub(super) fn quoted(text: &str) -> String {
    const SHOWN: usize = 60;
    let text = text.trim();
    let cut = if text.chars().nth(SHOWN).is_some() { "…" } else { "" };
    format!("\"{text:.SHOWN$}{cut}\"")
}

/// Whether more than half of `items` pass `test`.
pub(super) fn most<T>(items: &[T], test: impl Fn(&T) -> bool) -> bool {
    2 * items.iter().filter(|item| test(item)).count() > items.len()
}
