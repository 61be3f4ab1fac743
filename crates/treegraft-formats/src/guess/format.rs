//! Tells a file's format from its first lines.

use std::fmt;

use serde::de::IgnoredAny;

use super::most;
use super::unread::{foreign_line, is_document, refusal};
use crate::brackets::{Wrapping, begins_tree};
use crate::{bible, conllu, is_number, links};

/// How many lines have a say.
const VOTING_LINES: usize = 50;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Bracketed trees.
    Brackets,
    /// CoNLL-U, or another CoNLL format with dependency trees.
    Conllu,
    /// Word links.
    Links,
    /// A translation memory.
    Tmx,
    /// A translator's XLIFF file.
    Xliff,
    /// A gettext catalogue.
    Gettext,
    /// JSON or JSON Lines.
    Json,
    /// A sheet of a workbook, turned into CSV.
    Sheet,
    /// Toolbox's records, of texts or of a dictionary.
    Toolbox,
    /// A dictionary in LIFT.
    Lift,
    /// Interlinear texts from FLEx.
    Flex,
    /// An ELAN file.
    Elan,
    /// A Bible in USX, OSIS or other XML.
    Bible,
    /// Anything else, an empty file included.
    Text,
}

impl Format {
    /// The format of a file that begins with `head`, or why it is not read.
    pub(crate) fn of(head: &str) -> Result<Self, String> {
        let filled = head.lines().map(str::trim_ascii).filter(|line| !line.is_empty());
        let lines: Vec<&str> = filled.take(VOTING_LINES).collect();
        let root = root_element(head);
        match root.and_then(|name| name.rsplit(':').next()) {
            Some("tmx") => return Ok(Self::Tmx),
            Some("lift") => return Ok(Self::Lift),
            Some("xliff") => return Ok(Self::Xliff),
            Some("ANNOTATION_DOCUMENT") => return Ok(Self::Elan),
            Some("document" | "interlinear-text") if head.contains("<interlinear-text") => {
                return Ok(Self::Flex);
            }
            Some(root) if bible::xml::begins(head, root) => return Ok(Self::Bible),
            _ if is_toolbox(&lines) => return Ok(Self::Toolbox),
            // A stray first line is refused for what it is, and does not make the rest CSV.
            _ if is_json(below_comments(head))
                || most(&lines, |line| line.starts_with('{') && is_json(line)) =>
            {
                return Ok(Self::Json);
            }
            _ => {}
        }
        if let Some(line) = foreign_line(head, &lines) {
            return Err(refusal(line));
        }
        if has_word_lines(&lines) {
            Ok(Self::Conllu)
        } else if has_trees(head) {
            Ok(Self::Brackets)
        } else if lines.iter().any(|line| is_conllu_comment(line)) {
            Ok(Self::Conllu)
        } else if is_gettext(head) {
            Ok(Self::Gettext)
        } else if links::Layout::of(head).is_some_and(links::Layout::is_only_links) {
            Ok(Self::Links)
        } else if let Some(root) = root.filter(|root| is_document(head, root)) {
            Err(refusal(&format!("<{root}>")))
        } else {
            Ok(Self::Text)
        }
    }

    /// How a file of this format that begins with `head` is read, if that is not the usual way.
    pub(crate) fn note(self, head: &str) -> Option<String> {
        match self {
            Self::Brackets => Wrapping::note(head),
            Self::Conllu => conllu::Layout::of(head).ok()?.note,
            Self::Links => links::Layout::of(head)?.note(),
            _ => None,
        }
    }

    /// Whether such a file may stand on a single line of any length.
    pub(crate) fn may_be_one_line(self) -> bool {
        matches!(
            self,
            Self::Tmx
                | Self::Xliff
                | Self::Json
                | Self::Lift
                | Self::Flex
                | Self::Elan
                | Self::Bible
        )
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Brackets => "bracketed trees",
            Self::Conllu => "CoNLL-U",
            Self::Links => "links",
            Self::Tmx => "TMX",
            Self::Xliff => "XLIFF",
            Self::Gettext => "a gettext file",
            Self::Json => "JSON",
            Self::Sheet => "a spreadsheet",
            Self::Toolbox => "a Toolbox file, for --glossed or --lexicon",
            Self::Lift => "a LIFT dictionary, for --lexicon",
            Self::Flex => "a FLEx text, for --glossed",
            Self::Elan => "an ELAN file, for --glossed",
            Self::Bible => "a Bible in XML",
            Self::Text => "plain text",
        })
    }
}

/// USFM has backslashes too, but none of these markers.
fn is_toolbox(lines: &[&str]) -> bool {
    let is_telling = |line: &&str| {
        let marker = line.strip_prefix('\\').and_then(|rest| rest.split_whitespace().next());
        marker.is_some_and(|marker| crate::lists("_sh tx t mb ge gl g lx", marker))
    };
    lines.first().is_some_and(|first| first.starts_with('\\')) && lines.iter().any(is_telling)
}

/// The name of the element that `head` starts with, past any declarations and comments.
fn root_element(head: &str) -> Option<&str> {
    let mut rest = head.trim_ascii_start().strip_prefix('<')?;
    while rest.starts_with(['?', '!']) {
        if rest.starts_with("!--") {
            rest = rest.split_once("-->")?.1;
        }
        rest = rest.split_once('<')?.1;
    }
    let is_in_name = |next: char| next.is_ascii_alphanumeric() || "_-:.".contains(next);
    rest.split(|next| !is_in_name(next)).next().filter(|name| !name.is_empty())
}

/// `head` without the comments or the code fence at its top.
fn below_comments(head: &str) -> &str {
    let mut rest = head.trim_ascii_start();
    while ["//", "/*", "#", "```"].iter().any(|start| rest.starts_with(start)) {
        rest = rest.split_once('\n').map_or("", |(_, below)| below.trim_ascii_start());
    }
    rest
}

/// Text may start with `["` too, so an array must parse. An object shows by its first key.
fn is_json(head: &str) -> bool {
    let head = head.trim_ascii_start();
    if let Some(inside) = head.strip_prefix('{') {
        let key = inside.trim_ascii_start().strip_prefix('"').and_then(|key| key.split_once('"'));
        return key.is_some_and(|(_, after)| after.trim_ascii_start().starts_with(':'));
    }
    let Some(inside) = head.strip_prefix('[').map(str::trim_ascii_start) else { return false };
    if inside.starts_with('{') {
        return is_json(inside);
    }
    let mut values = serde_json::Deserializer::from_str(head).into_iter::<IgnoredAny>();
    inside.starts_with(['[', '"'])
        && match values.next() {
            Some(Ok(_)) => head[values.byte_offset()..].lines().next().is_none_or(str::is_empty),
            Some(Err(fault)) => fault.is_eof(),
            None => false,
        }
}

pub fn is_gettext(head: &str) -> bool {
    let mut lines = head.lines().map(str::trim_ascii);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
    first.is_some_and(|line| line.starts_with("msgid \"") || line.starts_with("msgctxt \""))
}

fn is_conllu_comment(line: &str) -> bool {
    line.starts_with("# sent_id") || conllu::declared_columns(line).is_some()
}

/// Whether there are lines of CoNLL, and not the numbered rows of a wide table.
fn has_word_lines(lines: &[&str]) -> bool {
    let numbered: Vec<&str> = lines.iter().copied().filter(|line| is_word_line(line)).collect();
    let holds_sentence =
        |line: &&str| line.split('\t').take(9).any(|cell| cell.matches(' ').count() >= 3);
    let follows_header = lines.first().is_some_and(|first| {
        first.split('\t').count() >= 8 && first.starts_with(char::is_alphabetic)
    });
    let has_blanks = numbered.iter().any(|line| line.contains("\t_") || line.contains(" _ "));
    let is_table = !has_blanks && (follows_header || most(&numbered, holds_sentence));
    !numbered.is_empty() && !is_table
}

/// Generous, so that damaged CoNLL-U is refused with its line and not read as text.
fn is_word_line(line: &str) -> bool {
    let fields: Vec<&str> = line.split_ascii_whitespace().take(11).collect();
    let numbered = is_number(fields[0]);
    let tabbed = line.split('\t').count() >= 8;
    let spaced =
        fields.len() == 10 && fields[2..].iter().filter(|&&field| field == "_").count() > 1;
    numbered && (tabbed || spaced)
}

/// Whether the lines are those of trees, once their wrapping is off.
fn has_trees(head: &str) -> bool {
    let mut wrapping = Wrapping::of(head);
    let parts = head.lines().map(|line| wrapping.tree_part(line, false).trim_ascii());
    let lines: Vec<&str> = parts.filter(|line| !line.is_empty()).take(VOTING_LINES).collect();
    let has_tree = (0..lines.len()).any(|start| begins_tree(&lines[start..].join("\n")));
    // Trees among other lines are refused at those lines, and not parsed as if they were text.
    let whole_trees =
        lines.iter().filter(|line| line.ends_with(")))") && begins_tree(line)).count();
    let has_many = whole_trees >= 2 && 5 * whole_trees >= lines.len();
    has_tree && (has_many || most(&lines, |line| line.starts_with(['(', ')'])))
}
