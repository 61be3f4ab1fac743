//! Turns one sheet of an .xlsx or .ods workbook into CSV, row for line.
//!
//! The parts are read as any other XML is, so that the limits on lines and archives hold. The
//! calamine crate unpacks them without a limit, and copies a cell as often as it is repeated.

mod ods;
mod xlsx;

use std::io::{Cursor, Read};

use treegraft_syntax::{Error, Result};

use super::Input;
use super::archive::Archive;
use super::open::Found;
use super::window::Window;
use crate::limits::{BLANK_LINES, COLUMNS, HELD_BYTES, MIB};
use crate::xml::Xml;
use crate::{Format, guess, is_blank};

struct Sheet {
    name: String,
    is_hidden: bool,
    csv: String,
    rows: usize,
    /// The rows with two or more cells of text.
    pairs: usize,
}

/// The sheets read so far. Rows go to the last.
struct Workbook<'a> {
    name: &'a str,
    archive: &'a Archive,
    sheets: Vec<Sheet>,
    held_bytes: usize,
}

pub fn is_workbook(archive: &Archive) -> bool {
    archive.names().contains(&xlsx::WORKBOOK) || is_ods(archive)
}

fn is_ods(archive: &Archive) -> bool {
    let mut kind = String::new();
    archive.open("mimetype").is_ok_and(|member| member.take(100).read_to_string(&mut kind).is_ok())
        && kind.contains("opendocument.spreadsheet")
}

/// The sheet called `wanted`, or else the one with the most pairs. None if this is no workbook.
pub fn sheet(name: &str, archive: &Archive, wanted: Option<&str>) -> Result<Option<Found>> {
    if !is_workbook(archive) {
        return Ok(None);
    }
    let mut book = Workbook { name, archive, sheets: Vec::new(), held_bytes: 0 };
    if is_ods(archive) { ods::read(&mut book) } else { xlsx::read(&mut book) }?;

    let mut sheets = book.sheets;
    sheets.retain(|sheet| !sheet.csv.is_empty());
    let names = guess::listing(&Vec::from_iter(sheets.iter().map(|sheet| sheet.name.as_str())));
    let has_others = sheets.len() > 1;
    let chosen = match wanted {
        Some(wanted) => sheets.into_iter().find(|sheet| sheet.name == wanted),
        None => sheets.into_iter().rev().max_by_key(|sheet| (!sheet.is_hidden, sheet.pairs)),
    };
    let Some(sheet) = chosen else {
        let cause = match wanted {
            Some(wanted) => format!("the workbook has no filled sheet {wanted}, but {names}"),
            None => "the workbook is empty".into(),
        };
        return Err(Error::in_file(name, cause));
    };
    let note = (has_others && wanted.is_none())
        .then(|| format!("read the sheet {} of {names}; {name}/SHEET names another", sheet.name));
    let stream = Window::new(Cursor::new(sheet.csv));
    Ok(Some(Found { name: name.into(), stream, format: Some(Format::Sheet), note }))
}

impl Workbook<'_> {
    fn part(&self, part: &str) -> Result<Xml> {
        let stream = self.archive.open(part).map_err(|cause| self.fault(cause))?;
        let found = Found::new(format!("{}/{part}", self.name), stream);
        Ok(Xml::new(Input::inspect(found, None)?))
    }

    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_file(self.name, cause)
    }

    /// Counts memory. A few bytes of a workbook can stand for a long text many times over.
    fn hold(&mut self, bytes: usize) -> Result<()> {
        self.held_bytes = self.held_bytes.saturating_add(bytes);
        self.archive.budget().check(self.held_bytes).map_err(|cause| self.fault(cause))?;
        if self.held_bytes > HELD_BYTES {
            let limit = HELD_BYTES / MIB;
            return Err(
                self.fault(format!("the text is over the limit of {limit} MiB; save it as CSV"))
            );
        }
        Ok(())
    }

    fn begin_sheet(&mut self, name: String, is_hidden: bool) -> Result<()> {
        self.hold(size_of::<Sheet>() + name.len())?;
        self.sheets.push(Sheet { name, is_hidden, csv: String::new(), rows: 0, pairs: 0 });
        Ok(())
    }

    /// Puts a text into a row that is being gathered. Columns count from 0.
    fn set(&mut self, row: &mut Vec<String>, column: usize, text: &str) -> Result<()> {
        if is_blank(text) {
            return Ok(());
        }
        if column >= COLUMNS {
            return Err(self.fault(format!("a sheet has more columns than the limit of {COLUMNS}")));
        }
        self.hold(text.len() + (column + 1).saturating_sub(row.len()) * 3)?;
        row.resize(row.len().max(column + 1), String::new());
        row[column] = text.replace(char::is_control, " ");
        Ok(())
    }

    /// Adds a row, as the line with this number if that is still to come.
    fn push_row(&mut self, number: usize, row: &[String]) -> Result<()> {
        if row.is_empty() {
            return Ok(());
        }
        if number > BLANK_LINES {
            return Err(
                self.fault(format!("a sheet has more rows than the limit of {BLANK_LINES}"))
            );
        }
        let rows = self.sheets.last().map_or(0, |sheet| sheet.rows);
        let gap = number.saturating_sub(rows + 1);
        self.hold(gap)?;
        let Some(sheet) = self.sheets.last_mut() else { return Ok(()) };
        let cells: Vec<_> =
            row.iter().map(|text| format!("\"{}\"", text.replace('"', "\"\""))).collect();
        sheet.csv.extend(["\n".repeat(gap), cells.join(","), "\n".into()]);
        sheet.rows += gap + 1;
        let texts = row.iter().filter(|text| text.contains(char::is_alphabetic));
        sheet.pairs += usize::from(texts.count() >= 2);
        Ok(())
    }
}
