//! A table with a row for each sentence and a column for each tier, such as CLDF's examples.

use treegraft_syntax::Result;

use super::record::{Example, Unit};
use super::tiers::{Chooser, Tier};
use super::{Held, Names};
use crate::bitext::delimited::read_row;
use crate::cells::Dialect;
use crate::limits::TIERS;
use crate::{Format, Input, guess, is_blank};

/// So many rows of titles may stand above the header.
const TITLES: usize = 5;

pub fn read(mut input: Input, chooser: &mut Chooser<'_>) -> Result<Vec<Example>> {
    let dialect = dialect(&input).ok_or_else(|| {
        let cause = "found no tiers; glossed text is a FLEx, ELAN or Toolbox file, CoNLL-U, or a \
                     table with a header such as text, gloss, translation";
        input.fault_at(1, cause)
    })?;
    let (mut rows, mut held) = (Vec::new(), Held::default());
    while let Some((line, cells)) = read_row(&mut input, dialect)? {
        if cells.iter().skip(TIERS).any(|cell| !is_blank(cell)) {
            return Err(input.fault(format!("there are more tiers than the limit of {TIERS}")));
        }
        cells.iter().try_for_each(|cell| held.add(cell, &input))?;
        if !cells.iter().all(|cell| is_blank(cell)) {
            rows.push((line, cells));
        }
    }
    let is_header =
        |(_, cells): &(usize, Vec<String>)| cells.iter().filter(|it| !is_blank(it)).count() > 1;
    let header = rows.iter().take(TITLES + 1).position(is_header).unwrap_or(0);
    let mut rows = rows.into_iter().skip(header);
    let (first, header) = rows.next().unwrap_or_default();
    let mut header = Vec::from_iter(
        header.iter().take(TIERS).map(|name| name.trim().trim_start_matches('\\').to_owned()),
    );
    // Two columns of one name must be told apart.
    for at in 1..header.len() {
        if !header[at].is_empty() && header[..at].contains(&header[at]) {
            header[at] += &format!(" {}", at + 1);
        }
    }

    let (mut records, mut names) = (Vec::new(), Names::default());
    for (line, cells) in rows {
        if cells.iter().skip(header.len()).any(|cell| !is_blank(cell)) {
            let cause = "this row has more cells than the header; put quotes around a cell that \
                         holds the separator";
            return Err(input.fault_at(line, cause));
        }
        let mut record = Unit::at(line);
        for (name, cell) in header.iter().zip(&cells).filter(|(_, cell)| !is_blank(cell)) {
            names.add(name, &input)?;
            // CLDF parts the items of a tier with tabs, which it may write as `\t`.
            record.push(name, &cell.replace("\\t", "\t"));
        }
        records.push(record);
    }
    let chosen = chooser.choose_named(&names.0).map_err(|cause| input.fault_at(first, cause))?;
    Ok(records.into_iter().map(|record| record.example(&chosen)).collect())
}

/// The header decides, since the cells below it may be full of tabs and commas.
fn dialect(input: &Input) -> Option<Dialect> {
    let quoted = |separator| Dialect { separator, quoting: true };
    if input.format() == Format::Sheet {
        return Some(quoted(","));
    }
    let has_tiers = |line: &str, separator| {
        line.split(separator).filter(|name| Tier::usual(name).role.is_some()).count() > 1
    };
    let mut lines = input.head().lines().filter(|line| !is_blank(line)).take(TITLES + 1);
    let separator =
        lines.find_map(|line| ["\t", ",", ";"].into_iter().find(|it| has_tiers(line, *it)));
    match (separator, guess::dialect(input.head())) {
        (Some(separator), Some(guess)) if guess.separator == separator => Some(guess),
        (separator, guess) => separator.map(quoted).or(guess),
    }
}
