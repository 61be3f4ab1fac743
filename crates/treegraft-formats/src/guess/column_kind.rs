//! Tells the columns of sentences from those of ids, labels and credits, by what is in them.

use rustc_hash::FxHashSet;

use super::most;
use crate::links;
use crate::references::is_reference_with_book;

/// The marks that end a sentence in the commoner scripts, and those that may follow them.
const FINAL_MARKS: &str = ".!?…。！？।॥۔؟።։។။\"”»";

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Verse references, such as `MAT 1:1`.
    References,
    /// Whole numbers, or ids such as `doc3-17`.
    Ids,
    /// Scores, links, addresses, licences, labels, or nothing.
    Other,
    /// Text that is sparse or repeats itself: a side only for want of better.
    Remarks,
    /// Sentences.
    Sentences,
}

/// The filled cells of a column.
struct Profile<'a> {
    cells: Vec<&'a str>,
    distinct: usize,
    mean_bytes: usize,
}

/// The kind of each of the first `width` columns.
pub fn kinds(rows: &[&[String]], width: usize) -> Vec<Kind> {
    let profiles: Vec<_> = (0..width).map(|column| Profile::of(rows, column)).collect();
    let mut kinds: Vec<Kind> = profiles.iter().map(Profile::kind_by_form).collect();

    // A word list has short cells too, so labels show only beside a column of something better.
    let texts = || profiles.iter().zip(&kinds).filter(|(_, kind)| **kind == Kind::Sentences);
    let variety = texts().map(|(profile, _)| profile.distinct).max().unwrap_or(0);
    let mut lengths: Vec<usize> = texts().map(|(profile, _)| profile.mean_bytes).collect();
    lengths.sort_unstable();
    // The longest of three or more may be a paragraph of context.
    if lengths.len() > 2 {
        lengths.pop();
    }
    let usual_bytes = lengths.pop().unwrap_or(0);

    for (profile, kind) in profiles.iter().zip(&mut kinds) {
        if *kind != Kind::Sentences {
            continue;
        }
        let repeats = 2 * profile.distinct <= variety.min(profile.cells.len());
        // Of two columns, a short one that never repeats is a side in a terse script.
        let has_rival = width > 2 || profile.distinct < profile.cells.len();
        let is_short = has_rival && 4 * profile.mean_bytes <= usual_bytes;
        if (repeats || is_short) && most(&profile.cells, |cell| is_label(cell)) {
            *kind = Kind::Other;
        } else if repeats || 2 * profile.cells.len() <= rows.len() || profile.has_template() {
            *kind = Kind::Remarks;
        }
    }
    kinds
}

impl<'a> Profile<'a> {
    fn of(rows: &[&'a [String]], column: usize) -> Self {
        let cells = rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.trim());
        let cells: Vec<&str> = cells.filter(|cell| !cell.is_empty()).collect();
        let distinct = cells.iter().collect::<FxHashSet<_>>().len();
        let mean_bytes = cells.iter().map(|cell| cell.len()).sum::<usize>() / cells.len().max(1);
        Self { cells, distinct, mean_bytes }
    }

    fn kind_by_form(&self) -> Kind {
        let usually = |test: fn(&str) -> bool| most(&self.cells, |cell| test(cell));
        if usually(is_reference_with_book) {
            Kind::References
        } else if usually(|cell| cell.contains(' ') && links::parse(cell).is_ok()) {
            Kind::Other
        } else if usually(is_id) {
            Kind::Ids
        } else if usually(|cell| cell.contains(char::is_alphabetic) && !is_credit(cell)) {
            Kind::Sentences
        } else {
            Kind::Other
        }
    }

    /// Whether the cells all start alike, as those that a program has filled in do.
    fn has_template(&self) -> bool {
        const SHARED_BYTES: usize = 8;
        let start = self.cells.first().and_then(|first| first.as_bytes().get(..SHARED_BYTES));
        let all_have = |start| self.cells.iter().all(|cell| cell.as_bytes().starts_with(start));
        self.cells.len() > 2 && start.is_some_and(all_have)
    }
}

/// Whether a cell is a few words that do not end as a sentence does.
pub fn is_label(cell: &str) -> bool {
    cell.split_whitespace().count() <= 3 && !cell.trim_end().ends_with(is_final_mark)
}

pub fn is_final_mark(mark: char) -> bool {
    FINAL_MARKS.contains(mark)
}

/// Something like `17`, `doc3-17` or `40001001`, but not a score such as `0.93`.
pub fn is_id(cell: &str) -> bool {
    let is_score = cell.contains(['.', ',']) && cell.replace(',', ".").parse::<f64>().is_ok();
    cell.is_ascii()
        && !cell.contains(' ')
        && cell.contains(|next: char| next.is_ascii_digit())
        && !cell.ends_with(is_final_mark)
        && !cell.contains("://")
        && !is_score
}

/// An address or a licence.
fn is_credit(cell: &str) -> bool {
    let is_address = cell.contains("://") && !cell.contains(' ');
    let starts = ["CC-BY", "CC BY", "CC0", "©", "Attribution:"];
    is_address || starts.iter().any(|start| cell.starts_with(start))
}
