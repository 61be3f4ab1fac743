//! The ways in which files of links are laid out.

use super::{MarkedLinks, naacl, parse};
use crate::guess::most;

/// How many lines have a say.
const VOTING_LINES: usize = 50;

/// How a file writes its links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One line of links a pair.
    Pharaoh,
    /// The same, after an id and a space, a comma or a semicolon.
    AfterId,
    /// The same, in one field of a line that has an id, a score or the sentences too.
    Field {
        /// What stands between the fields.
        separator: &'static str,
        /// The field of the links, from 0.
        index: usize,
        /// Whether the others hold text.
        has_sentences: bool,
    },
    /// One link a line, as in the shared task of HLT-NAACL 2003.
    Naacl,
    /// Three lines a pair, as in GIZA++'s `A3.final`.
    Giza,
}

impl Layout {
    /// The layout of a file that begins with `head`, if it has links.
    pub fn of(head: &str) -> Option<Self> {
        let filled = head.lines().filter(|line| !line.trim_ascii().is_empty());
        let lines: Vec<&str> = filled.take(VOTING_LINES).collect();
        if lines.first()?.starts_with(super::giza::HEADER) {
            return Some(Self::Giza);
        }
        if most(&lines, |line| parse(line).is_ok()) {
            return Some(Self::Pharaoh);
        }
        if most(&lines, |line| naacl::parse(line).is_some()) {
            return Some(Self::Naacl);
        }
        let fields = ["\t", "|||"].into_iter().flat_map(|separator| {
            (0..5).map(move |index| Self::Field { separator, index, has_sentences: false })
        });
        let after_id = (!has_commas_between_links(&lines)).then_some(Self::AfterId);
        let layout = fields.chain(after_id).find(|layout| layout.fits(&lines))?;
        let Self::Field { separator, index, .. } = layout else { return Some(layout) };
        let is_text = |(at, field): (usize, &str)| {
            at != index
                && field.contains(char::is_alphabetic)
                && (at > 0 || field.trim().contains(' '))
        };
        let has_sentences = most(&lines, |line| line.split(separator).enumerate().any(is_text))
            && most(&lines, |line| line.split(separator).count() > 2 || index == 0);
        Some(Self::Field { separator, index, has_sentences })
    }

    /// Whether most lines can be read in this way, and some have links.
    fn fits(self, lines: &[&str]) -> bool {
        let has_links = |line: &&str| self.read_line(line).is_ok_and(|links| !links.all.is_empty());
        let linked = lines.iter().filter(|line| has_links(line)).count();
        most(lines, |line| self.read_line(line).is_ok()) && 4 * linked >= lines.len()
    }

    /// Whether such a file is good for nothing but its links.
    pub fn is_only_links(self) -> bool {
        !matches!(self, Self::Field { has_sentences: true, .. })
    }

    /// Whether the format itself says which number the first word has.
    pub fn fixes_base(self) -> bool {
        matches!(self, Self::Naacl | Self::Giza)
    }

    /// What the user should know of it.
    pub fn note(self) -> Option<String> {
        Some(match self {
            Self::Pharaoh => return None,
            Self::AfterId => "read the links after each line's id".into(),
            Self::Field { index, .. } => format!("read the links in column {}", index + 1),
            Self::Naacl => "read as NAACL links: sentence, source word, target word".into(),
            Self::Giza => {
                "read as GIZA++'s links, with the line that starts with NULL as the source".into()
            }
        })
    }

    /// Reads the line of one pair.
    pub(super) fn read_line(self, line: &str) -> Result<MarkedLinks, String> {
        let (id, links) = match self {
            Self::AfterId => split_id(line.trim_ascii()),
            Self::Field { separator, index, .. } => {
                let field = |at| line.split(separator).nth(at).unwrap_or_default();
                (if index == 1 { field(0) } else { "" }, field(index))
            }
            _ => ("", line),
        };
        let id = id.trim().trim_end_matches(':');
        if self == Self::AfterId
            && !id.is_empty()
            && !id.contains(|next: char| next.is_ascii_digit())
        {
            return Err(format!("\"{id:.40}\" is not an id"));
        }
        Ok(MarkedLinks { id: (!id.is_empty()).then(|| id.into()), ..parse(links)? })
    }
}

/// Whether the lines are like `7,0-0,1-1`, where all but the last link would pass for the id.
fn has_commas_between_links(lines: &[&str]) -> bool {
    let count = |text: &str| parse(text).map_or(0, |links| links.all.len());
    let halves = || lines.iter().map(|line| split_id(line.trim_ascii()));
    halves().any(|(id, _)| id.split([',', ';']).any(|part| count(part) > 0))
        && halves().all(|(_, links)| count(links) < 2)
}

/// The id and the links of `17 0-0 1-1` or `17,0-0 1-1`. An id may hold a comma too.
fn split_id(line: &str) -> (&str, &str) {
    let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
    match first.rsplit_once([',', ';']) {
        Some((id, link)) if parse(link).is_ok() => (id, &line[id.len() + 1..]),
        _ => (first, rest),
    }
}
