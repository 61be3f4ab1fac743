//! Reads the cells of an OpenDocument spreadsheet (ODF 1.3, part 3, section 9).

use rustc_hash::FxHashSet;
use treegraft_syntax::Result;

use super::Workbook;
use crate::is_blank;
use crate::xml::{Event, Xml};

pub fn read(book: &mut Workbook<'_>) -> Result<()> {
    let mut xml = book.part("content.xml")?;
    let mut number: usize = 1;
    // A sheet is hidden by its style, and the styles come first.
    let (mut style, mut hiding_styles) = (None, FxHashSet::default());
    while let Some(element) = xml.next_start()? {
        if element.name == "style" {
            style = element.get("name").map(String::from);
        } else if element.name == "table-properties"
            && element.get("display") == Some("false")
            && let Some(name) = style.take()
        {
            book.hold(size_of::<String>() + name.len())?;
            hiding_styles.insert(name);
        } else if element.name == "table" {
            let is_hidden =
                element.get("style-name").is_some_and(|own| hiding_styles.contains(own));
            book.begin_sheet(element.get("name").unwrap_or_default().into(), is_hidden)?;
            number = 1;
        } else if element.name == "table-row" {
            let row = read_row(book, &mut xml)?;
            let end = number.saturating_add(element.number("number-rows-repeated").unwrap_or(1));
            // The empty rest of a sheet is one row, repeated a million times.
            if !row.is_empty() {
                for repeat in number..end {
                    book.hold(row.iter().map(|text| text.len() + 3).sum())?;
                    book.push_row(repeat, &row)?;
                }
            }
            number = end;
        }
    }
    Ok(())
}

fn read_row(book: &mut Workbook<'_>, xml: &mut Xml) -> Result<Vec<String>> {
    let (mut row, mut column) = (Vec::new(), 0usize);
    let depth = xml.depth();
    while let Some(cell) = xml.next_start_within(depth)? {
        let end = column.saturating_add(cell.number("number-columns-repeated").unwrap_or(1));
        let text = read_cell(xml)?;
        if !is_blank(&text) {
            (column..end).try_for_each(|repeat| book.set(&mut row, repeat, &text))?;
        }
        column = end;
    }
    Ok(row)
}

/// The paragraphs of the cell just begun, without its comments.
fn read_cell(xml: &mut Xml) -> Result<String> {
    let mut text = String::new();
    let depth = xml.depth();
    while let Some(event) = xml.next_within(depth)? {
        match event {
            Event::Text(piece) if xml.depth() > depth => text += &piece,
            Event::Start(element) => match element.name.as_str() {
                "annotation" | "ruby-text" | "frame" => xml.skip()?,
                "p" | "s" | "tab" | "line-break" if !text.is_empty() => text.push(' '),
                _ => {}
            },
            _ => {}
        }
    }
    Ok(text)
}
