//! Reads a file of links in any layout, one pair at a time and without gaps.

use std::collections::BTreeMap;

use treegraft_syntax::{Error, Result};

use super::{Layout, MarkedLinks, giza, naacl};
use crate::limits::BLANK_LINES;
use crate::{Format, Input};

/// An open file of links.
pub struct Reader {
    input: Input,
    layout: Layout,
    /// The pairs that have been read ahead, by their numbers from 1, each with its line.
    numbered: BTreeMap<usize, (usize, MarkedLinks)>,
    pairs: usize,
    /// How many of those the file left out.
    gaps: usize,
    last_id: Option<u64>,
}

impl Reader {
    /// Tells the layout from the first lines.
    pub fn new(mut input: Input) -> Result<Self> {
        if !matches!(input.format(), Format::Links | Format::Text) {
            let cause = format!("this is {}, not links", input.format());
            return Err(Error::in_file(input.name(), cause));
        }
        let layout = Layout::of(input.head()).unwrap_or(Layout::Pharaoh);
        let numbered =
            if layout == Layout::Naacl { naacl::read(&mut input)? } else { BTreeMap::new() };
        Ok(Self { input, layout, numbered, pairs: 0, gaps: 0, last_id: None })
    }

    /// The file being read.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// How it is laid out.
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// The links of all the pairs that are left.
    pub fn read_all(&mut self) -> Result<Vec<MarkedLinks>> {
        let mut pairs = Vec::new();
        while let Some((_, links)) = self.read()? {
            pairs.push(links);
        }
        Ok(pairs)
    }

    /// The links of the next pair, and their line.
    pub fn read(&mut self) -> Result<Option<(usize, MarkedLinks)>> {
        self.pairs += 1;
        if !matches!(self.layout, Layout::Naacl | Layout::Giza) {
            return self.read_line();
        }
        if self.layout == Layout::Giza && self.numbered.is_empty() {
            self.numbered.extend(giza::read(&mut self.input)?);
        }
        let Some(next) = self.numbered.first_entry() else { return Ok(None) };
        let (number, line) = (*next.key(), next.get().0);
        match number.checked_sub(self.pairs) {
            Some(0) => Ok(Some(next.remove())),
            // These formats leave out a pair that has no links.
            Some(gap) if gap <= BLANK_LINES - self.gaps => {
                self.gaps += 1;
                Ok(Some((line, MarkedLinks::default())))
            }
            Some(_) => {
                let cause = format!(
                    "the pairs left out before pair {number} are over the limit of {BLANK_LINES}"
                );
                Err(self.input.fault_at(line, cause))
            }
            None => Err(self.input.fault_at(line, out_of_order(number, self.pairs - 1))),
        }
    }

    fn read_line(&mut self) -> Result<Option<(usize, MarkedLinks)>> {
        let Some(line) = self.input.next_line()? else { return Ok(None) };
        let links = self.layout.read_line(line).map_err(|cause| self.input.fault(cause))?;
        if let Some(id) = links.id.as_ref().and_then(|id| id.parse().ok())
            && let Some(last) = self.last_id.replace(id)
            && id <= last
        {
            return Err(self.input.fault(out_of_order(id, last)));
        }
        Ok(Some((self.input.line_number(), links)))
    }
}

fn out_of_order(number: impl std::fmt::Display, last: impl std::fmt::Display) -> String {
    format!("pair {number} comes after pair {last}; sort the links as the sentences are")
}
