//! Puts the columns of CoNLL-U Plus and CoNLL-2009 into the order of CoNLL-U.

use super::{COLUMNS, FORM, HEAD, ID};
use crate::guess::most;

const NAMES: [&str; COLUMNS] =
    ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"];

/// Where CoNLL-2009 has each gold column. The predicted one follows it (Hajič et al. 2009).
const CONLL_2009: [Option<usize>; COLUMNS] =
    [Some(0), Some(1), Some(2), Some(4), None, Some(6), Some(8), Some(10), None, None];
const CONLL_2009_WIDTH: usize = 12;

/// Where a file has the columns of CoNLL-U.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// None for CoNLL-U itself.
    places: Option<[Option<usize>; COLUMNS]>,
    /// The fewest and the most columns that a line may have.
    widths: (usize, usize),
    /// What the user should know of it.
    pub note: Option<String>,
}

/// The names in a `# global.columns` comment.
pub fn declared_columns(line: &str) -> Option<&str> {
    let rest = line.strip_prefix('#')?.trim_ascii_start().strip_prefix("global.columns")?;
    rest.trim_ascii_start().strip_prefix('=')
}

impl Layout {
    /// The layout of a file that begins with `head`.
    pub fn of(head: &str) -> Result<Self, String> {
        let lines = || head.lines().map(str::trim_ascii).filter(|line| !line.is_empty());
        if let Some(names) =
            lines().take_while(|line| line.starts_with('#')).find_map(declared_columns)
        {
            return Self::declared(names);
        }
        let words = lines().filter(|line| !line.starts_with('#')).take(500);
        let rows: Vec<Vec<&str>> = words.map(|line| line.split('\t').collect()).collect();
        // CoNLL-U with columns that it does not declare has its heads in the usual place.
        let is_2009 =
            |row: &Vec<&str>| row.len() >= CONLL_2009_WIDTH && row[HEAD].parse::<usize>().is_err();
        if !most(&rows, is_2009) {
            return Ok(Self::default());
        }
        let is_filled =
            |at: usize| rows.iter().any(|row| row.get(at).is_some_and(|cell| *cell != "_"));
        let or_predicted = |gold| if gold <= FORM || is_filled(gold) { gold } else { gold + 1 };
        let places = Some(CONLL_2009.map(|place| place.map(or_predicted)));
        let note = Some("read as CoNLL-2009, without its predicates and arguments".into());
        Ok(Self { places, widths: (CONLL_2009_WIDTH, usize::MAX), note })
    }

    /// The layout with these names of columns.
    pub fn declared(names: &str) -> Result<Self, String> {
        let names: Vec<&str> = names.split_ascii_whitespace().collect();
        if names == NAMES {
            return Ok(Self::default());
        }
        let places = NAMES.map(|name| names.iter().position(|own| own.eq_ignore_ascii_case(name)));
        if places[FORM].is_none() {
            return Err("global.columns names no FORM".into());
        }
        let mut note = "read as CoNLL-U Plus".to_owned();
        let others = (0..names.len()).filter(|&at| !places.contains(&Some(at))).map(|at| names[at]);
        let others: Vec<&str> = others.take(20).collect();
        if !others.is_empty() {
            note += &format!(", without {}", others.join(", "));
        }
        Ok(Self { places: Some(places), widths: (names.len(), names.len()), note: Some(note) })
    }

    /// Where FORM comes first, a line that starts with `#` may be a word's.
    pub fn is_comment(&self, line: &str) -> bool {
        let starts_with_form = self.places.is_some_and(|places| places[FORM] == Some(0));
        line.starts_with('#') && !(starts_with_form && line.contains('\t'))
    }

    /// The line as CoNLL-U has it, unless it is so already. `due` stands in for a missing ID.
    pub fn reorder(&self, line: &str, due: usize) -> Result<Option<String>, String> {
        let Some(places) = self.places else { return Ok(None) };
        let fields: Vec<&str> = line.trim_ascii_end().split('\t').collect();
        let (fewest, most) = self.widths;
        if !(fewest..=most).contains(&fields.len()) {
            let count = fields.len();
            return Err(format!(
                "this file has {fewest} columns separated by tabs, and this line has {count}"
            ));
        }
        let due = due.to_string();
        let mut columns = places.map(|place| place.map_or("_", |at| fields[at]));
        if places[ID].is_none() {
            columns[ID] = &due;
        }
        Ok(Some(columns.join("\t")))
    }
}
