//! Reads a bitext that names the language of each text: TMX, XLIFF or gettext.

use std::collections::VecDeque;

use treegraft_syntax::Result;

use super::{Entries, Entry, Row, SAMPLE_BYTES, SAMPLE_RECORDS};
use crate::Input;
use crate::guess::{LanguageChoice, Unit, Wanted};

/// A unit as its file has it.
pub struct Record {
    pub line: usize,
    pub unit: Unit,
    /// The state that the file gives it, if that makes it no translation to trust.
    pub draft: Option<String>,
}

/// The reader of one such format.
pub trait Records: Send {
    fn input(&self) -> &Input;

    fn read(&mut self) -> Result<Option<Record>>;
}

pub struct Units<R> {
    records: R,
    /// The records that the languages were chosen by and that are still to be handed out.
    sample: VecDeque<Record>,
    /// None for a file without units.
    languages: Option<LanguageChoice>,
}

impl<R: Records> Units<R> {
    pub fn new(mut records: R, wanted: &Wanted) -> Result<Self> {
        let (mut sample, mut bytes) = (VecDeque::new(), 0);
        while sample.len() < SAMPLE_RECORDS
            && bytes < SAMPLE_BYTES
            && let Some(record) = records.read()?
        {
            bytes += record.unit.variants.iter().map(|own| own.text.len() + 1).sum::<usize>();
            sample.push_back(record);
        }
        let units = sample.iter().map(|record| &record.unit);
        let languages = (!sample.is_empty()).then(|| LanguageChoice::new(units, wanted));
        let languages =
            languages.transpose().map_err(|cause| records.input().fault_at(1, cause))?;
        Ok(Self { records, sample, languages })
    }
}

impl<R: Records> Entries for Units<R> {
    fn input(&self) -> &Input {
        self.records.input()
    }

    fn read(&mut self) -> Result<Option<Entry>> {
        let Some(languages) = &mut self.languages else { return Ok(None) };
        let record = match self.sample.pop_front() {
            Some(record) => Some(record),
            None => self.records.read()?,
        };
        let Some(Record { line, unit, draft }) = record else {
            let found = languages.check_found();
            return found.map(|()| None).map_err(|cause| self.input().fault_at(1, cause));
        };
        let row = match (languages.row(unit), draft) {
            (Row::Sides(_, target), Some(state)) if !target.is_empty() => {
                Row::Unusable("draft translation", format!("the translation is marked {state}"))
            }
            (row, _) => row,
        };
        Ok(Some(Entry { line, reference: None, row }))
    }

    fn choices(&self) -> Vec<String> {
        self.languages.iter().flat_map(LanguageChoice::notes).collect()
    }
}
