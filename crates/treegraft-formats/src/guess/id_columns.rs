//! Whether the lines of one language have a column of ids or verse references beside their text.

use super::leading_ids::{have_leading_ids, split_leading_id};
use super::most;
use crate::is_blank;
use crate::references::may_be_reference;

/// How many lines have a say in which columns there are.
const VOTING_LINES: usize = 200;

/// Where the lines of a file have their ids.
pub enum LineIds {
    /// At the start, and only a space follows.
    Leading,
    /// In columns of their own.
    Columns(IdColumns),
}

/// The columns of a file, of which one holds text.
pub struct IdColumns {
    pub separator: char,
    /// Whether a row of headings is still to come.
    pub has_header: bool,
    count: usize,
    text: usize,
    /// The first and the last of them that hold ids.
    ids: (usize, usize),
}

impl LineIds {
    /// The columns of the file that starts with `head`, if it has any, or why it is refused.
    pub fn guess_columns(head: &str) -> Result<Option<Self>, &'static str> {
        let separator = separator(head);
        let rows = rows(head, separator);
        let texts = (0..rows.first().map_or(0, Vec::len)).filter(|&at| is_text(&rows, at));
        let columns = match texts.collect::<Vec<_>>()[..] {
            [text] => IdColumns::around(text, &rows, separator),
            [] if rows.len() > 1 && filled(&rows, 1) == 0 => IdColumns::around(1, &rows, '\t'),
            [_, _, ..] if !is_word_a_cell(&rows) => {
                return Err("tabs part these lines into several columns of text");
            }
            _ => None,
        };
        Ok(columns.map(Self::Columns))
    }

    /// The same for a file without columns, whose lines may start with an id and a space.
    pub fn guess_leading(head: &str) -> Option<Self> {
        have_leading_ids(&voting_lines(head)).then_some(Self::Leading)
    }

    /// What was chosen.
    pub fn note(&self) -> String {
        match self {
            Self::Leading => "took the reference or number that starts each line as its id".into(),
            Self::Columns(IdColumns { ids, text, .. }) => {
                format!("took column {} as ids and {} as the text", ids.0 + 1, text + 1)
            }
        }
    }

    /// The id of a line, and its text.
    pub fn split(&self, line: &str) -> (Option<String>, String) {
        match self {
            Self::Leading => {
                let (id, text) = split_leading_id(line).unzip();
                (id.map(String::from), text.unwrap_or(line).into())
            }
            Self::Columns(columns) => columns.split(line),
        }
    }
}

impl IdColumns {
    /// Nothing unless some column holds ids: other tabs are just spaces.
    fn around(text: usize, rows: &[Vec<&str>], separator: char) -> Option<Self> {
        let count = rows[0].len();
        let ids: Vec<usize> = (0..count).filter(|&column| is_ids(rows, column)).collect();
        // A book, a chapter and a verse may have a column each. Numbers after the text are scores.
        let ids = match ids.iter().rfind(|&&column| column < text) {
            Some(&last) => (0, last),
            None => (*ids.first()?, ids[0]),
        };
        let is_heading =
            |cell: &&str| cell.split(' ').count() <= 2 && !cell.ends_with(['.', '!', '?']);
        let has_header = !is_id(rows[0][ids.1]) && rows[0].iter().all(is_heading);
        Some(Self { separator, has_header, count, text, ids })
    }

    fn split(&self, line: &str) -> (Option<String>, String) {
        let cells = cells(line, self.separator);
        // A line may have lost its id, or the tab before an empty text.
        if cells.len() == 1 && !is_id(cells[0]) {
            return (None, line.to_owned());
        }
        let cells_in =
            |from: usize, to: usize| cells.get(from..to.min(cells.len())).unwrap_or_default();
        // More tabs than usual are spaces in the text.
        let surplus = cells.len().saturating_sub(self.count);
        let shift = if self.ids.0 > self.text { surplus } else { 0 };
        let id = cells_in(self.ids.0 + shift, self.ids.1 + shift + 1).join(" ");
        let text = cells_in(self.text, self.text + surplus + 1).join(" ");
        // In a file of tabs, quotation marks around a cell are most often the text's own.
        let is_quoted = self.separator != '\t' || id.starts_with('"') || text.contains("\"\"");
        let text = if is_quoted { unquoted(text) } else { text };
        (Some(id.replace('"', "")).filter(|id| !id.trim().is_empty()), text)
    }
}

fn voting_lines(head: &str) -> Vec<&str> {
    head.lines().filter(|line| !is_blank(line)).take(VOTING_LINES).collect()
}

/// A tab, unless every line starts with an id and another separator, as in `17,The cat`.
fn separator(head: &str) -> char {
    let lines = voting_lines(head);
    let follows_id = |separator: char, line: &str| {
        // Neither "1,000 cats" nor "1984, a novel" starts with an id.
        line.split_once(separator).is_some_and(|(id, text)| {
            is_id(id) && !text.starts_with(|c: char| c == ' ' || c.is_numeric())
        })
    };
    // The first line may be a header.
    let is_used = |&separator: &char| {
        let count = lines.iter().filter(|line| follows_id(separator, line)).count();
        count > 1 && 10 * (count + 1) > 9 * lines.len() && !lines[0].contains('\t')
    };
    [',', ';', '|'].into_iter().find(is_used).unwrap_or('\t')
}

/// Only a tab parts more than two cells: the other separators also stand in text.
fn cells(line: &str, separator: char) -> Vec<&str> {
    let most = if separator == '\t' { usize::MAX } else { 2 };
    line.splitn(most, separator).map(str::trim).collect()
}

/// The cells of the first lines that have the usual number of them, if most lines do.
fn rows(head: &str, separator: char) -> Vec<Vec<&str>> {
    let lines = voting_lines(head).into_iter();
    let mut rows: Vec<Vec<&str>> = lines.map(|line| cells(line, separator)).collect();
    let mut counts: Vec<usize> = rows.iter().map(Vec::len).collect();
    counts.sort_unstable();
    let usual = counts.get(counts.len() / 2).copied().unwrap_or(0);
    rows.retain(|row| row.len() == usual);
    if usual < 2 || 2 * rows.len() <= counts.len() {
        rows.clear();
    }
    rows
}

fn mostly(rows: &[Vec<&str>], column: usize, test: fn(&str) -> bool) -> bool {
    most(rows, |row| test(row[column]))
}

/// A header has no say in this, since it is one row among several.
fn is_ids(rows: &[Vec<&str>], column: usize) -> bool {
    mostly(rows, column, is_id) || (rows.len() == 2 && is_id(rows[1][column]))
}

/// Not ids, nor a label that repeats, such as the code of a language or the name of a book.
fn is_text(rows: &[Vec<&str>], column: usize) -> bool {
    let repeats = rows.windows(2).filter(|two| two[0][column] == two[1][column]).count();
    let is_short =
        |cell: &str| cell.split(' ').count() <= 3 && !cell.ends_with(['.', '!', '?', '。']);
    let is_label = repeats > 0 && 2 * repeats >= rows.len() - 1 && mostly(rows, column, is_short);
    let has_letters = rows.iter().any(|row| row[column].contains(char::is_alphabetic));
    has_letters && !is_label && !is_ids(rows, column) && 4 * filled(rows, column) > rows.len()
}

fn filled(rows: &[Vec<&str>], column: usize) -> usize {
    rows.iter().filter(|row| !row[column].is_empty()).count()
}

/// Tokenised text may have tabs between its words.
fn is_word_a_cell(rows: &[Vec<&str>]) -> bool {
    let is_word = |cell: &&str| !cell.contains([' ', '。', '，']);
    rows[0].len() > 2 && rows.iter().flatten().all(is_word)
}

/// Something like `17`, `doc3-17` or `1 Kings 2:3`.
fn is_id(cell: &str) -> bool {
    let cell = cell.trim_matches('"');
    let is_code = cell.is_ascii() && !cell.contains(' ') && cell.contains(char::is_numeric);
    is_code || may_be_reference(cell)
}

/// A cell without the quotation marks that a spreadsheet has added and doubled.
fn unquoted(cell: String) -> String {
    match cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inside) if !inside.replace("\"\"", "").contains('"') => inside.replace("\"\"", "\""),
        _ => cell,
    }
}
