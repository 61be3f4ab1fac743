//! Reads the rows of a text whose cells are parted by tabs, bars, commas or semicolons.

use treegraft_syntax::Result;

use crate::Input;
use crate::cells::{Dialect, QuoteFault};
use crate::limits::RECORD_BYTES;

/// The next row, which a quoted cell may carry over several lines, and the line where it starts.
pub fn read_row(input: &mut Input, dialect: Dialect) -> Result<Option<(usize, Vec<String>)>> {
    let Some(mut text) = input.next_line()?.map(String::from) else { return Ok(None) };
    let start = input.line_number();
    let mut cells = dialect.split(&text).map(|(cells, _)| cells);
    if matches!(cells, Err(QuoteFault::Unclosed)) && read_to_closing_quote(input, &mut text)? {
        cells = dialect.split(&text).map(|(cells, _)| cells);
    }
    let cells = cells.map_err(|fault| input.fault_at(start, fault))?;
    Ok(Some((start, cells.into_iter().map(|cell| cell.text).collect())))
}

/// Adds lines up to one that leaves no quote open. False if there is none.
fn read_to_closing_quote(input: &mut Input, text: &mut String) -> Result<bool> {
    while text.len() <= RECORD_BYTES
        && let Some(line) = input.next_line()?
    {
        text.extend(["\n", line]);
        if line.matches('"').count() % 2 == 1 {
            return Ok(true);
        }
    }
    Ok(false)
}
