//! Files that hold both sides of a corpus: tables of any kind, JSON, TMX, XLIFF and gettext.

pub(crate) mod delimited;
mod gettext;
mod json;
mod plural;
mod segment;
mod table;
#[cfg(test)]
mod tests;
mod tmx;
mod units;
mod xliff;

use treegraft_syntax::{Error, Result};

use self::gettext::Gettext;
use self::table::Table;
use self::tmx::Tmx;
use self::units::Units;
use self::xliff::Xliff;
use super::guess::{Wanted, quoted};
use super::{Format, Input, is_blank};

/// The most rows or units, and the most bytes of them, that columns and languages are chosen by.
const SAMPLE_RECORDS: usize = 1000;
const SAMPLE_BYTES: usize = 256 * 1024;

/// What a bitext says of one pair.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Row {
    /// The source and the target; either may be empty.
    Sides(String, String),
    /// An empty line that keeps its place.
    Blank,
    /// No pair: a few words that all such faults share, and the cause of this one.
    Unusable(&'static str, String),
}

/// A row, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    /// The line where it starts.
    pub line: usize,
    /// Its id or verse, if the file has a column of them.
    pub reference: Option<String>,
    /// Its content.
    pub row: Row,
}

/// One kind of bitext.
trait Entries: Send {
    fn input(&self) -> &Input;

    fn read(&mut self) -> Result<Option<Entry>>;

    /// What was chosen: nothing if there was no choice.
    fn choices(&self) -> Vec<String>;

    /// What was left out so far.
    fn omissions(&self) -> Vec<String> {
        Vec::new()
    }
}

/// Reads a bitext of any kind.
pub struct Reader {
    entries: Box<dyn Entries>,
    first_pair: Option<String>,
}

impl Reader {
    /// Tells the kind of bitext and its two sides from its first lines.
    pub fn new(input: Input, wanted: &Wanted) -> Result<Self> {
        let format = input.format();
        let entries: Box<dyn Entries> = match format {
            Format::Text | Format::Sheet | Format::Json => Box::new(Table::new(input, wanted)?),
            Format::Tmx | Format::Xliff | Format::Gettext if wanted.columns.is_some() => {
                let advice = "--source-language and --target-language choose there";
                return Err(Error::Usage(format!(
                    "--columns does not apply to {format}; {advice}"
                )));
            }
            Format::Tmx => Box::new(Units::new(Tmx::new(input), wanted)?),
            Format::Xliff => Box::new(Units::new(Xliff::new(input, wanted), wanted)?),
            Format::Gettext => Box::new(Units::new(Gettext::new(input, wanted), wanted)?),
            other => {
                let cause = format!("expected two sides of text, but found {other}");
                return Err(input.fault_at(1, cause));
            }
        };
        Ok(Self { entries, first_pair: None })
    }

    /// The file being read.
    pub fn input(&self) -> &Input {
        self.entries.input()
    }

    /// What was left out or chosen so far. A choice comes with the first pair that it gave.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.entries.choices();
        if let (Some(choice), Some(pair)) = (notes.first_mut(), &self.first_pair) {
            *choice += &format!("; the first pair is {pair}");
        }
        notes.extend(self.entries.omissions());
        notes
    }

    /// The next entry.
    pub fn read(&mut self) -> Result<Option<Entry>> {
        let entry = self.entries.read()?;
        if self.first_pair.is_none()
            && let Some(Entry { row: Row::Sides(source, target), .. }) = &entry
            && !is_blank(source)
            && !is_blank(target)
        {
            self.first_pair = Some(format!("{} and {}", quoted(source), quoted(target)));
        }
        Ok(entry)
    }
}
