//! Works out from a table's first rows where its header, its sentences and its ids are.

use rustc_hash::FxHashSet;

use super::column_kind::{Kind, is_final_mark, is_id, is_label, kinds};
use super::dialect::{BARS, dialect, rows};
use super::heading::{Doubt, Heading, choose};
use super::language_tag::Tag;
use super::{Columns, Wanted, most, quoted};
use crate::cells::Dialect;
use crate::limits::COLUMNS;
use crate::{is_blank, is_number};

/// How many rows at the top may be titles.
const TITLE_ROWS: usize = 8;

/// The shape of a table.
#[derive(Debug)]
pub struct Layout {
    /// How many filled rows at the top are a title or a header.
    pub headings: usize,
    /// The columns of the source and the target.
    pub sides: [usize; 2],
    /// The columns that give the language of each of `sides`, row by row.
    pub languages: Option<[usize; 2]>,
    /// The number of columns in use.
    pub width: usize,
    /// The column of each row's id, or those of its book, chapter and verse; or none.
    reference: Vec<usize>,
    header: Vec<String>,
}

impl Layout {
    /// The layout of a table that starts with `rows`. `keys` is a header that is known for one.
    pub fn of(
        rows: &[Vec<String>],
        keys: Option<&[String]>,
        dialect: Option<Dialect>,
        wanted: &Wanted,
    ) -> Result<Self, String> {
        // Lists have only numbers for keys, so the first of them may be the header.
        let is_headed_list = keys.is_some_and(|keys| keys.iter().all(|key| is_number(key)))
            && rows.first().is_some_and(|first| is_header(first, wanted));
        let keys = keys.filter(|_| !is_headed_list);
        let headings = match dialect {
            Some(dialect) if dialect.separator != BARS => headings(rows, dialect, wanted),
            _ => usize::from(is_headed_list),
        };
        let filled_rows = filled_rows(rows);
        let (top, body) = filled_rows.split_at(headings);
        let header = keys.or(top.last().copied().filter(|row| filled(row) > 1)).unwrap_or_default();
        let usual = (0..=COLUMNS).find(|&column| !most(body, |row| column < row.len()));
        let count = usual.unwrap_or(usize::MAX).max(header.len()).max(2);
        if count > COLUMNS {
            return Err(format!("the table has more columns than the limit of {COLUMNS}"));
        }

        let kinds = kinds(body, count);
        let header: Vec<String> = header.iter().map(|cell| cell.trim().to_owned()).collect();
        let mut layout = Self {
            headings,
            sides: [0, 1],
            languages: None,
            width: 0,
            reference: Vec::new(),
            header,
        };
        match wanted.columns {
            Some(Columns(sides)) if sides.iter().all(|&side| side < count) => layout.sides = sides,
            Some(columns) => {
                return Err(format!("--columns {columns}: the table has only {count}"));
            }
            None if body.is_empty() => {}
            // Only aligners' files have bars, and their two parts are the sides.
            None if count == 2 && dialect.is_some_and(|dialect| dialect.separator == BARS) => {}
            None => {
                layout.sides = layout.choose_sides(body, &kinds, wanted)?;
                layout.languages = layout.language_columns(body, &kinds);
            }
        }
        layout.reference = layout.reference_columns(body, &kinds);
        let is_used = |&column: &usize| {
            layout.sides.contains(&column)
                || !layout.heading(column).is_empty()
                || most(body, |row| !cell(row, column).is_empty())
        };
        layout.width = (0..count).rfind(is_used).map_or(count, |last| last + 1);
        Ok(layout)
    }

    /// The id or the verse of a row.
    pub fn reference(&self, row: &[String]) -> Option<String> {
        let parts: Vec<&str> = self.reference.iter().map(|&column| cell(row, column)).collect();
        match parts[..] {
            _ if parts.contains(&"") => None,
            [id] => Some(id.to_owned()),
            [book, chapter, verse] => Some(format!("{book} {chapter}:{verse}")),
            _ => None,
        }
    }

    /// Whether there was nothing to choose.
    pub fn is_obvious(&self) -> bool {
        self.header.is_empty() && self.width == 2 && self.sides == [0, 1]
    }

    /// What was chosen.
    pub fn note(&self) -> String {
        let [source, target] = self.sides.map(|column| self.name(column));
        let mut note = match self.languages {
            Some(_) => format!("took columns {source} and {target} as the sides"),
            None => format!("took column {source} as the source and {target} as the target"),
        };
        if !self.reference.is_empty() {
            let names: Vec<_> = self.reference.iter().map(|&column| self.name(column)).collect();
            note += &format!(", with ids from {}", names.join(", "));
        }
        note
    }

    fn heading(&self, column: usize) -> &str {
        cell(&self.header, column)
    }

    fn name(&self, column: usize) -> String {
        match self.heading(column) {
            "" => (column + 1).to_string(),
            heading => format!("{} ({heading:.40})", column + 1),
        }
    }

    fn choose_sides(
        &self,
        body: &[&[String]],
        kinds: &[Kind],
        wanted: &Wanted,
    ) -> Result<[usize; 2], String> {
        let of_kind = |accepted: &[Kind]| -> Vec<usize> {
            (0..kinds.len()).filter(|&column| accepted.contains(&kinds[column])).collect()
        };
        let describe = |columns: &[usize]| {
            let example = |&column: &usize| {
                format!("{} {}", self.name(column), quoted(cell(body[0], column)))
            };
            columns.iter().take(8).map(example).collect::<Vec<_>>().join(", ")
        };
        let sentences = of_kind(&[Kind::Sentences]);
        let mut texts = of_kind(&[Kind::Sentences, Kind::Remarks]);
        if sentences.len() >= 2 {
            // A sparse column that is headed by a language may still be the one that is wanted.
            texts.retain(|column| {
                let heading = Heading::of(self.heading(*column));
                sentences.contains(column) || heading.bare_language().is_some_and(Tag::is_major)
            });
        }
        if texts.len() < 2 {
            return Err(format!(
                "found no two columns of sentences among {}; if there are two, name them with \
                 --columns",
                describe(&Vec::from_iter(0..kinds.len()))
            ));
        }
        let headings: Vec<_> = texts.iter().map(|&at| Heading::of(self.heading(at))).collect();
        match choose(&headings, wanted) {
            Ok(places) => Ok(places.map(|place| texts[place])),
            Err(Doubt::TooMany) => Err(format!(
                "{} columns hold sentences: {}; choose two with --columns{}",
                texts.len(),
                describe(&texts),
                if self.header.is_empty() {
                    ""
                } else {
                    ", or --source-language and --target-language"
                }
            )),
            Err(Doubt::Lacks(flag)) => Err(format!(
                "no column is headed by the language of {flag}; those of sentences are {}, and \
                 --columns chooses by number",
                describe(&texts)
            )),
        }
    }

    /// The two columns of language codes, if there are just two. They stand in the sides' order.
    fn language_columns(&self, body: &[&[String]], kinds: &[Kind]) -> Option<[usize; 2]> {
        let is_code = |text: &str| {
            text.split(['-', '_']).next().is_some_and(|code| code.len() <= 3)
                && Tag::of(text).is_known()
        };
        let has_codes = |&column: &usize| {
            !self.sides.contains(&column) && most(body, |row| is_code(cell(row, column)))
        };
        let [first, second] = (0..kinds.len()).filter(has_codes).collect::<Vec<_>>()[..] else {
            return None;
        };
        // Two columns of short labels, such as `dev` and `bib`, are codes only by chance.
        let has_major = |column| most(body, |row| Tag::of(cell(row, column)).is_major());
        let sides = if self.sides[0] < self.sides[1] { [first, second] } else { [second, first] };
        (has_major(first) || has_major(second)).then_some(sides)
    }

    fn reference_columns(&self, body: &[&[String]], kinds: &[Kind]) -> Vec<usize> {
        let others = || (0..kinds.len()).filter(|column| !self.sides.contains(column));
        if let Some(column) = others().find(|&column| kinds[column] == Kind::References) {
            return vec![column];
        }
        let headed = |name| others().find(|&at| self.heading(at).eq_ignore_ascii_case(name));
        if let [Some(book), Some(chapter), Some(verse)] = ["book", "chapter", "verse"].map(headed) {
            return vec![book, chapter, verse];
        }
        let is_id_column = |&column: &usize| {
            let heading = self.heading(column).to_lowercase();
            let distinct: FxHashSet<&str> = body.iter().map(|row| cell(row, column)).collect();
            // A column of numbers after the sentences is as likely to be a length or a score.
            let is_placed = column < self.sides[0].min(self.sides[1])
                || ["id", "ref", "key", "verse"].iter().any(|end| heading.ends_with(end));
            kinds[column] == Kind::Ids && is_placed && distinct.len() == body.len()
        };
        Vec::from_iter(others().find(is_id_column))
    }
}

/// Whether a text that should be one side of a corpus is plainly a `|||` file or CSV with both.
pub fn holds_both_sides(head: &str) -> bool {
    let Some(dialect) = dialect(head).filter(|dialect| dialect.separator != "\t") else {
        return false;
    };
    let rows: Vec<Vec<String>> = (rows(head, dialect).0.into_iter())
        .map(|row| row.into_iter().map(|cell| cell.text).collect())
        .collect();
    let headings = headings(&rows, dialect, &Wanted::default());
    let filled_rows = filled_rows(&rows);
    let (top, body) = filled_rows.split_at(headings);
    let has_header = top.last().is_some_and(|row| filled(row) > 1);
    let width = body.iter().map(|row| row.len()).max().unwrap_or(0).min(COLUMNS);
    let kinds = kinds(body, width);
    let is_side = |&column: &usize| {
        let is_sentence = |row: &&[String]| match (cell(row, column), dialect.separator) {
            (text, BARS) => !text.is_empty(),
            // Commas part clauses too, but those do not each end as a sentence.
            (text, _) => has_header || body.len() > 2 && text.ends_with(['.', '!', '?', '。']),
        };
        matches!(kinds[column], Kind::Sentences | Kind::Remarks) && most(body, is_sentence)
    };
    (0..width).filter(is_side).count() >= 2 && (has_header || kinds.contains(&Kind::Sentences))
}

fn cell(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", |cell| cell.trim())
}

fn filled(row: &[String]) -> usize {
    row.iter().filter(|cell| !is_blank(cell)).count()
}

fn filled_rows(rows: &[Vec<String>]) -> Vec<&[String]> {
    rows.iter().map(Vec::as_slice).filter(|row| filled(row) > 0).collect()
}

/// The number of filled rows before the first pair.
fn headings(rows: &[Vec<String>], dialect: Dialect, wanted: &Wanted) -> usize {
    let all = filled_rows(rows);
    let is_lone =
        |row: &[String]| filled(row) == 1 || cell(row, 0).starts_with('#') && row.len() == 1;
    let lone_cells = all.iter().take(TITLE_ROWS).take_while(|row| is_lone(row)).count();
    if let Some((first, body)) = all[lone_cells..].split_first()
        && (is_header(first, wanted) || heads_ids(first, body))
    {
        return lone_cells + 1;
    }
    let comments = all[..lone_cells].iter().take_while(|row| cell(row, 0).starts_with('#')).count();
    // Without a header, a title must be told from a first pair that lacks its translation.
    let is_title = |first: &[String]| {
        let set_apart = first.len() == 1 || rows.get(1).is_some_and(|row| filled(row) == 0);
        let is_sentence = cell(first, 0).ends_with(is_final_mark);
        !is_blank(&first[0]) && (set_apart || dialect.quoting && !is_sentence)
    };
    comments.max(usize::from(lone_cells > 0 && all.len() > 1 && is_title(all[0])))
}

/// Whether a row is a few words a cell, and some cell is plainly a heading or two name languages.
pub(super) fn is_header(row: &[String], wanted: &Wanted) -> bool {
    let is_heading = |cell: &String| is_label(cell) || cell.trim().eq_ignore_ascii_case("no.");
    if filled(row) < 2
        || !row.iter().all(is_heading)
        || row.iter().any(|cell| is_number(cell.trim()))
    {
        return false;
    }
    let cells = || row.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty());
    let flagged: Vec<Tag> =
        wanted.languages().into_iter().flatten().map(|name| Tag::of(name.as_str())).collect();
    let mut languages: Vec<Tag> = Vec::new();
    for text in cells() {
        let name = text.split('(').next().unwrap_or_default().trim();
        let heading = Heading::of(name);
        // `No` and `Non` are both codes, but a code is not written as a word is.
        let is_word = text.len() <= 3 && text != text.to_lowercase() && text != text.to_uppercase();
        let language = heading.bare_language().filter(|_| !is_word && !name.contains(' '));
        if let Some(tag) = language {
            let is_flagged = flagged.iter().any(|wanted| tag.serves(wanted));
            let is_plain = tag.is_major() || tag.is_known() && (text.len() > 3);
            if (is_flagged || is_plain) && !languages.contains(tag) {
                languages.push(tag.clone());
            }
        }
        if heading.is_unmistakable() {
            return true;
        }
    }
    languages.len() >= 2 || cells().all(|text| text.contains('_') && !text.contains(' '))
}

/// Whether a row of labels has a word, or nothing, above a column of numbers or ids.
fn heads_ids(first: &[String], body: &[&[String]]) -> bool {
    let heads = |column: usize| {
        !cell(first, column).contains(|next: char| next.is_ascii_digit())
            && body.iter().all(|row| is_id(cell(row, column)))
    };
    body.len() > 1
        && filled(first) > 1
        && first.iter().all(|cell| is_label(cell))
        && (0..first.len().min(COLUMNS)).any(heads)
}
