//! Reads the cells of an Office Open XML workbook (ECMA-376, part 1, section 18).

use std::mem::take;

use treegraft_syntax::Result;

use super::Workbook;
use crate::xml::{Element, Xml};

pub const WORKBOOK: &str = "xl/workbook.xml";

/// No more sheets or relations are read, since each sheet is sought among all the relations.
const MAX_PARTS: usize = 1000;

pub fn read(book: &mut Workbook<'_>) -> Result<()> {
    let relations = elements(book, "xl/_rels/workbook.xml.rels", "Relationship")?;
    let part_with = |attribute: &str, test: &dyn Fn(&str) -> bool| {
        let relation =
            relations.iter().find(|relation| relation.get(attribute).is_some_and(test))?;
        let target = relation.get("Target")?;
        Some(target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), String::from))
    };
    let strings = match part_with("Type", &|kind| kind.ends_with("/sharedStrings")) {
        Some(part) => shared_strings(book, &part)?,
        None => Vec::new(),
    };
    let mut seen = Vec::new();
    for sheet in elements(book, WORKBOOK, "sheet")? {
        let part = part_with("Id", &|id| Some(id) == sheet.get("id"));
        // Each part is unpacked once, however many sheets claim it.
        let Some(part) = part.filter(|part| !seen.contains(part)) else { continue };
        let is_hidden = sheet.get("state").is_some_and(|state| state != "visible");
        book.begin_sheet(sheet.get("name").unwrap_or_default().into(), is_hidden)?;
        read_rows(book, &part, &strings)?;
        seen.push(part);
    }
    Ok(())
}

/// The first elements of a part that have this name.
fn elements(book: &Workbook<'_>, part: &str, name: &str) -> Result<Vec<Element>> {
    let mut xml = book.part(part)?;
    let mut found = Vec::new();
    while let Some(element) = xml.next_start()? {
        if element.name == name && found.len() < MAX_PARTS {
            found.push(element);
        }
    }
    Ok(found)
}

fn shared_strings(book: &mut Workbook<'_>, part: &str) -> Result<Vec<String>> {
    let mut xml = book.part(part)?;
    let mut strings = Vec::new();
    while let Some(element) = xml.next_start()? {
        if element.name == "si" {
            let text = content(&mut xml)?;
            book.hold(size_of::<String>() + text.len())?;
            strings.push(text);
        }
    }
    Ok(strings)
}

fn read_rows(book: &mut Workbook<'_>, part: &str, strings: &[String]) -> Result<()> {
    let mut xml = book.part(part)?;
    let (mut row, mut number, mut column) = (Vec::new(), 0, 0);
    while let Some(element) = xml.next_start()? {
        if element.name == "row" {
            book.push_row(number, &take(&mut row))?;
            number = element.number("r").unwrap_or(number.saturating_add(1));
            column = 0;
        } else if element.name == "c" {
            column = element.get("r").and_then(column_of).unwrap_or(column);
            let value = content(&mut xml)?;
            let text = match element.get("t") {
                Some("s") if !value.is_empty() => {
                    let shared = value.trim().parse().ok().and_then(|at: usize| strings.get(at));
                    shared
                        .ok_or_else(|| book.fault("the workbook is damaged: a text is missing"))?
                }
                // An error, such as #N/A.
                Some("e") => "",
                _ => &value,
            };
            book.set(&mut row, column, text)?;
            column = column.saturating_add(1);
        }
    }
    book.push_row(number, &row)
}

/// The column of a cell such as `AB12`, from 0.
fn column_of(cell: &str) -> Option<usize> {
    let mut letters = cell.bytes().take_while(u8::is_ascii_uppercase);
    let number = letters.try_fold(0usize, |sum, letter| {
        sum.checked_mul(26)?.checked_add(usize::from(letter - b'@'))
    });
    number?.checked_sub(1)
}

/// The text or the value in the element just begun, without formulas and reading aids.
fn content(xml: &mut Xml) -> Result<String> {
    let mut text = String::new();
    let depth = xml.depth();
    while let Some(element) = xml.next_start_within(depth)? {
        match element.name.as_str() {
            "t" | "v" => text += &xml.text()?,
            "rPh" => xml.skip()?,
            _ => {}
        }
    }
    Ok(unescape(&text))
}

/// Excel writes a character that XML cannot hold as `_x000C_`, and such a `_` as `_x005F_`.
fn unescape(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once("_x") {
        let digits = after.get(..5).and_then(|code| code.strip_suffix('_'));
        let escaped = digits.and_then(|hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?));
        text += before;
        match escaped {
            Some(character) => text.push(character),
            None => text += "_x",
        }
        rest = &after[escaped.map_or(0, |_| 5)..];
    }
    text + rest
}
