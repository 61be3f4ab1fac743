//! Reads a bitext with one pair a row: delimited text, a sheet, or the records of JSON.

use std::collections::VecDeque;
use std::mem::take;

use treegraft_syntax::Result;

use super::json::Json;
use super::{Entries, Entry, Row, SAMPLE_BYTES, SAMPLE_RECORDS, delimited};
use crate::cells::Dialect;
use crate::guess::{self, BARS, LanguageChoice, Layout, Unit, Variant, Wanted};
use crate::{Format, Input, is_blank};

enum Rows {
    Delimited(Box<Input>, Dialect),
    Json(Box<Json>),
}

pub struct Table {
    rows: Rows,
    /// The rows that the layout was judged by and that are still to be handed out, with their lines.
    sample: VecDeque<(usize, Vec<String>)>,
    layout: Layout,
    /// Where columns of codes say which languages each row has.
    languages: Option<LanguageChoice>,
    /// The title and header rows seen so far.
    headings: Vec<String>,
    empty_rows: usize,
    /// Empty rows that may yet turn out to be the end of the file.
    pending_empty_rows: usize,
}

impl Rows {
    fn new(input: Input) -> Result<Self> {
        let dialect = match input.format() {
            Format::Json => return Ok(Self::Json(Box::new(Json::new(input)))),
            Format::Sheet => Some(Dialect { separator: ",", quoting: true }),
            _ if guess::is_flat_yaml(input.head()) => {
                let first = input.head().trim_start().lines().next().unwrap_or_default();
                return Err(input.fault_at(1, guess::refusal(first)));
            }
            _ => guess::dialect(input.head()),
        };
        let cause = "found no two columns; the sides of a bitext are separated by tabs, |||, \
                     commas or semicolons";
        match dialect {
            Some(dialect) => Ok(Self::Delimited(Box::new(input), dialect)),
            None => Err(input.fault_at(1, cause)),
        }
    }

    fn input(&self) -> &Input {
        match self {
            Self::Delimited(input, _) => input,
            Self::Json(json) => json.input(),
        }
    }

    fn dialect(&self) -> Option<Dialect> {
        match self {
            Self::Delimited(_, dialect) => Some(*dialect),
            Self::Json(_) => None,
        }
    }

    fn read(&mut self) -> Result<Option<(usize, Vec<String>)>> {
        match self {
            Self::Delimited(input, dialect) => delimited::read_row(input, *dialect),
            Self::Json(json) => json.read(),
        }
    }
}

impl Table {
    pub fn new(input: Input, wanted: &Wanted) -> Result<Self> {
        let mut rows = Rows::new(input)?;
        let (mut lines, mut sample) = (Vec::new(), Vec::new());
        let (mut filled_rows, mut bytes) = (0, 0);
        while filled_rows < SAMPLE_RECORDS
            && (bytes < SAMPLE_BYTES || filled_rows < 3)
            && let Some((line, cells)) = rows.read()?
        {
            bytes += cells.iter().map(|cell| cell.len() + 1).sum::<usize>();
            let is_filled = !cells.iter().all(|cell| is_blank(cell));
            filled_rows += usize::from(is_filled);
            lines.push(line);
            sample.push(if is_filled || cells.len() == 1 { cells } else { vec![String::new(); 2] });
        }
        let keys = match &rows {
            Rows::Json(json) => Some(json.keys()),
            Rows::Delimited(..) => None,
        };
        let refuse = |cause| rows.input().fault_at(1, cause);
        if keys.is_some_and(<[_]>::is_empty) && !sample.is_empty() {
            let cause =
                "the records hold no text; a sentence must be a string, not a list of words";
            return Err(refuse(cause.into()));
        }
        let layout = Layout::of(&sample, keys, rows.dialect(), wanted).map_err(refuse)?;
        let body = sample.iter().filter(|row| !row.iter().all(|cell| is_blank(cell)));
        let units: Vec<Unit> =
            body.skip(layout.headings).filter_map(|row| unit(&layout, row)).collect();
        let languages = (!units.is_empty()).then(|| LanguageChoice::new(units.iter(), wanted));
        Ok(Self {
            languages: languages.transpose().map_err(refuse)?,
            rows,
            sample: lines.into_iter().zip(sample).collect(),
            layout,
            headings: Vec::new(),
            empty_rows: 0,
            pending_empty_rows: 0,
        })
    }

    fn next_cells(&mut self) -> Result<Option<(usize, Vec<String>)>> {
        match self.sample.pop_front() {
            Some(row) => Ok(Some(row)),
            None => self.rows.read(),
        }
    }

    fn row(&mut self, cells: &[String]) -> Row {
        // A key that is new names its value, but a cell too many may have pushed the others along.
        let is_overfull = !cells.iter().skip(self.layout.width).all(|cell| is_blank(cell));
        if is_overfull && self.rows.dialect().is_some() {
            let cause = "the row has more columns than the others";
            return Row::Unusable("too many columns", cause.into());
        }
        if matches!(cells, [only] if is_blank(only)) {
            return Row::Blank;
        }
        if let (Some(languages), Some(unit)) = (&mut self.languages, unit(&self.layout, cells)) {
            return languages.row(unit);
        }
        let [source, target] = self.layout.sides.map(|column| text(cells, column));
        Row::Sides(source, target)
    }
}

fn text(cells: &[String], column: usize) -> String {
    cells.get(column).map_or_else(String::new, |cell| cell.replace(['\n', '\t'], " "))
}

/// The row as texts in named languages, if it names them.
fn unit(layout: &Layout, cells: &[String]) -> Option<Unit> {
    let languages = layout.languages?.map(|column| text(cells, column).trim().to_owned());
    if languages.iter().any(String::is_empty) {
        return None;
    }
    let source = Some(languages[0].clone());
    let variants = languages.into_iter().zip(layout.sides);
    let variants =
        variants.map(|(language, column)| Variant { language, text: text(cells, column) });
    Some(Unit { variants: variants.collect(), source })
}

impl Entries for Table {
    fn input(&self) -> &Input {
        self.rows.input()
    }

    fn read(&mut self) -> Result<Option<Entry>> {
        while let Some((line, cells)) = self.next_cells()? {
            // Aligners answer a ||| file line for line, so its empty lines keep their place.
            let drops_empty = self.rows.dialect().is_some_and(|dialect| dialect.separator != BARS);
            if drops_empty && cells.iter().all(|cell| is_blank(cell)) {
                self.pending_empty_rows += 1;
            } else if self.headings.len() < self.layout.headings {
                let texts: Vec<_> = cells.iter().map(|cell| cell.trim()).collect();
                self.headings.push(texts.join(" "));
            } else {
                self.empty_rows += take(&mut self.pending_empty_rows);
                let reference = self.layout.reference(&cells);
                return Ok(Some(Entry { line, reference, row: self.row(&cells) }));
            }
        }
        let found = self.languages.as_ref().map_or(Ok(()), LanguageChoice::check_found);
        found.map(|()| None).map_err(|cause| self.input().fault_at(1, cause))
    }

    fn choices(&self) -> Vec<String> {
        let is_csv =
            self.rows.dialect().is_some_and(|dialect| [",", ";"].contains(&dialect.separator));
        let mut notes = Vec::new();
        if is_csv || !self.layout.is_obvious() {
            notes.push(self.layout.note());
        }
        let by_language = self.languages.iter().flat_map(LanguageChoice::notes);
        by_language.chain(notes).collect()
    }

    fn omissions(&self) -> Vec<String> {
        let heading =
            |text: &String| format!("left out the title or header row {}", guess::quoted(text));
        let mut notes: Vec<_> = self.headings.iter().map(heading).collect();
        if self.empty_rows > 0 {
            notes.push(format!("empty rows left out: {}", self.empty_rows));
        }
        notes
    }
}
