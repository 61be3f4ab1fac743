//! Works out from a table's first lines how its cells are parted and quoted.

use super::Wanted;
use super::layout::is_header;
use crate::cells::{Cell, Dialect, QuoteFault};

pub const BARS: &str = "|||";

type Rows = Vec<Vec<Cell>>;

fn filled(row: &[Cell]) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// The rows of `head`, and the number of lines passed over for a fault in their quotes.
pub fn rows(mut head: &str, dialect: Dialect) -> (Rows, usize) {
    let (mut rows, mut faults) = (Vec::new(), 0);
    while !head.is_empty() && faults < 100 {
        match dialect.split(head) {
            Ok((row, rest)) => {
                rows.push(row);
                head = rest;
            }
            // The head of a long file may end inside a cell.
            Err(QuoteFault::Unclosed) if rows.len() > 100 && head.lines().count() < 10 => break,
            Err(_) => {
                faults += 1;
                head = head.split_once('\n').map_or("", |(_, rest)| rest);
            }
        }
    }
    (rows, faults)
}

/// None if the lines are not those of a table.
pub fn dialect(head: &str) -> Option<Dialect> {
    let lines = || head.lines().filter(|line| !line.trim().is_empty());
    let in_most_lines =
        |separator| 2 * lines().filter(|line| line.contains(separator)).count() >= lines().count();
    if in_most_lines(BARS) {
        return Some(Dialect { separator: BARS, quoting: false });
    }
    let quoted_tabs = Dialect { separator: "\t", quoting: true };
    if head.contains('\t') && is_from_spreadsheet(head, quoted_tabs) {
        return Some(quoted_tabs);
    }
    if in_most_lines("\t") {
        return Some(Dialect { separator: "\t", quoting: false });
    }
    // Commas are common in text, so semicolons win a tie; and quoting wins over none.
    let candidates = [(",", false), (",", true), (";", false), (";", true)];
    let rated = candidates.map(|(separator, quoting)| Dialect { separator, quoting });
    let rated = rated.map(|dialect| (regularity(head, dialect), dialect));
    let has_quoted_cells = |dialect: Dialect| head.contains(&format!("\"{}\"", dialect.separator));
    let best =
        rated.into_iter().filter(|&(_, dialect)| dialect.quoting || !has_quoted_cells(dialect));
    best.max_by_key(|&(percent, _)| percent)
        .filter(|&(percent, _)| percent > 50)
        .map(|(_, best)| best)
}

/// The percentage of filled rows that have the commonest number of cells, two or more.
fn regularity(head: &str, dialect: Dialect) -> usize {
    let (rows, faults) = rows(head, dialect);
    let widths = rows.iter().filter(|row| filled(row) > 0).map(Vec::len);
    // A title above the table has no say.
    let mut widths: Vec<_> =
        widths.enumerate().filter(|&row| row != (0, 1)).map(|(_, n)| n).collect();
    widths.sort_unstable();
    let commonest = widths.chunk_by(|a, b| a == b).filter(|run| run[0] > 1).map(<[_]>::len).max();
    100 * commonest.unwrap_or(0) / (widths.len() + faults).max(1)
}

/// Whether the quotes in a tab-separated file are a program's and not the text's own: they are
/// flawless, and stand around every cell or where a program would have needed them.
fn is_from_spreadsheet(head: &str, dialect: Dialect) -> bool {
    let (rows, faults) = rows(head, dialect);
    let swallows_row = |row: &Vec<Cell>| row.len() == 1 && row[0].text.contains('\t');
    let spans_rows = |cell: &Cell| cell.text.contains('\t') && cell.text.contains('\n');
    if faults > 0 || rows.iter().any(swallows_row) || rows.iter().flatten().any(spans_rows) {
        return false;
    }
    let first: Vec<_> = rows.iter().take(1).flatten().map(|cell| cell.text.clone()).collect();
    let body = rows.iter().skip(usize::from(is_header(&first, &Wanted::default())));
    let cells =
        body.flatten().filter(|cell| cell.quoted || cell.text.contains(char::is_alphabetic));
    let (quoted, bare): (Vec<_>, Vec<_>) = cells.partition(|cell| cell.quoted);
    let has_comma = |cell: &&Cell| cell.text.contains(',');
    let needed = quoted.iter().any(|cell| cell.text.contains(['"', '\t', '\n']));
    // Excel also quotes the cells that hold a comma.
    let for_commas = quoted.iter().all(has_comma) && !bare.iter().any(has_comma);
    !quoted.is_empty()
        && !bare.iter().any(|cell| cell.text.contains('"'))
        && (needed || bare.is_empty() || for_commas)
}
