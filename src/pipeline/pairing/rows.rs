//! Lines, rows and verses: paired again where they have slipped, and cut into sentences.

use std::mem::take;

use super::{Setting, of_part};
use crate::inspection::SLIPPED;
use crate::{Error, Result};
use treegraft_align::pairing::{self, Bead, Part, Rows, Slip};
use treegraft_formats::bible::{Lacking, leftovers::is_placeholder};
use treegraft_formats::corpus::{self, PairReader, Parts, RawPair, Skip, Text};

/// So many rows are held and learnt from at a time. Any Bible has fewer.
const BLOCK: usize = 50_000;
/// Rows are refused if fewer would be left than this, and than one in four.
const MIN_LEFT: usize = 100;

pub struct PairedRows<'a> {
    reader: PairReader,
    /// Without it, the rows are taken as they stand.
    setting: Option<Setting<'a>>,
    ready: std::vec::IntoIter<RawPair>,
    lacking: Option<Lacking>,
    cut: Count,
    slipped: Count,
    /// Where the first slip is, for a person.
    first_slip: Option<String>,
    is_first_block: bool,
}

/// Some rows, and the pairs that they became.
#[derive(Default)]
struct Count {
    rows: usize,
    pairs: usize,
}

impl<'a> PairedRows<'a> {
    pub(super) fn new(reader: PairReader, setting: Option<Setting<'a>>) -> Self {
        let (ready, lacking) = (Vec::new().into_iter(), reader.lacking());
        let (cut, slipped) = Default::default();
        Self {
            reader,
            setting,
            ready,
            lacking,
            cut,
            slipped,
            first_slip: None,
            is_first_block: true,
        }
    }

    pub fn parts(&self) -> Parts {
        self.reader.parts()
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.reader.notes();
        notes.extend(self.lacking.as_ref().and_then(Lacking::note));
        if let Some(first) = &self.first_slip {
            let Count { rows, pairs } = self.slipped;
            let what = match self.lacking {
                Some(_) => "verses that the sides number or order differently",
                None => "lines that have slipped",
            };
            notes.push(format!(
                "{what}: {rows}, first {first}. Paired again, they give {pairs} pairs"
            ));
        }
        if let Count { rows: rows @ 1.., pairs } = self.cut {
            notes.push(format!(
                "rows with several sentences on both sides, or too long: {rows}, cut into {pairs} \
                 pairs; --keep-rows leaves them whole"
            ));
        }
        notes
    }

    fn read_pair(&mut self) -> Result<Option<RawPair>> {
        loop {
            if self.ready.len() == 0 {
                self.ready = self.read_block()?.into_iter();
            }
            let Some(pair) = self.ready.next() else { return Ok(None) };
            // That a translation lacks some verses is no fault.
            match (&mut self.lacking, only_side(&pair)) {
                (Some(lacking), Some(side)) => lacking.verses[side] += 1,
                _ => return Ok(Some(pair)),
            }
        }
    }

    fn read_block(&mut self) -> Result<Vec<RawPair>> {
        let size = if self.setting.is_some() { BLOCK } else { 1 };
        let mut rows: Vec<RawPair> = self.reader.by_ref().take(size).collect::<Result<_, _>>()?;
        let Some(setting) = self.setting.as_ref().filter(|_| !rows.is_empty()) else {
            return Ok(rows);
        };
        let controls = &setting.project.controls;
        let texts: Vec<[&str; 2]> = rows.iter().map(texts).collect();
        let Rows { pairer, confidences, mut slips } = pairing::rows(&texts, &controls.interrupt);
        controls.check_interrupt()?;
        slips.retain(|_| !setting.as_is);
        // One file may be shorter only if it is clear where it lost its lines.
        if slips.last().is_none_or(|slip| slip.rows.end < rows.len() || slip.beads.is_empty()) {
            self.reader.refuse_uneven()?;
        }
        let usable = |rows: &[RawPair]| rows.iter().filter(|row| row.skips.is_empty()).count();
        let before = usable(&rows);
        rows.iter_mut()
            .zip(confidences)
            .for_each(|(row, confidence)| row.confidence = confidence.filter(|_| !setting.as_is));

        for slip in &slips {
            self.first_slip.get_or_insert_with(|| extent(&rows[slip.rows.clone()]));
            self.slipped.rows += slip.rows.len();
            self.slipped.pairs += slip.beads.len();
        }
        let (mut mended, mut next) = (Vec::with_capacity(rows.len()), 0);
        for slip in &slips {
            mended.extend(rows[next..slip.rows.start].iter_mut().map(take));
            mended.extend(paired_again(&rows, slip, self.reader.name()));
            next = slip.rows.end;
        }
        mended.extend(rows.drain(next..));
        if take(&mut self.is_first_block) && usable(&mended) < MIN_LEFT.min(before / 4) {
            let cause = "the lines have slipped far, or are not translations: next to none could be \
                         paired. Check the files. Nothing was added; --as-is takes the text as it is";
            return Err(Error::in_file(self.reader.name(), cause));
        }

        let cut = setting.cut(&pairer, &mended, |texts| pairer.cut(texts))?;
        for pairs in cut.iter().filter(|pairs| pairs.len() > 1) {
            self.cut.rows += 1;
            self.cut.pairs += pairs.len();
        }
        Ok(cut.into_iter().flatten().collect())
    }
}

impl Iterator for PairedRows<'_> {
    type Item = Result<RawPair>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_pair().transpose()
    }
}

/// What a row has for pairing. A side is empty if it is missing, or if the row is faulty.
fn texts(row: &RawPair) -> [&str; 2] {
    let is_missing = |text: &str| !row.skips.is_empty() && is_placeholder(text);
    row.texts().unwrap_or_default().map(|text| if is_missing(text) { "" } else { text })
}

/// The side that a pair has, if it has just one.
fn only_side(pair: &RawPair) -> Option<usize> {
    let is_empty = [&pair.source, &pair.target].map(|side| match side {
        Text::Raw(text) => text.is_empty(),
        Text::Words(sentence) => sentence.is_empty(),
    });
    (is_empty[0] != is_empty[1]).then_some(usize::from(is_empty[0]))
}

/// The pairs of a slip, and as skipped pairs what is left of its rows, in the target's order.
fn paired_again(rows: &[RawPair], slip: &Slip, file: &str) -> Vec<RawPair> {
    let mut left: Vec<[&str; 2]> = rows[slip.rows.clone()].iter().map(texts).collect();
    let mut pairs = Vec::new();
    for Bead { sides, confidence } in &slip.beads {
        let [source, target] = [0, 1].map(|side| {
            let own = sides[side].clone().map(|row| take(&mut left[row - slip.rows.start][side]));
            own.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
        });
        let mut origin = RawPair { confidence: Some(1.0), ..rows[sides[1].start].clone() };
        if sides[1].len() > 1 {
            origin.extend_reference(&rows[sides[1].end - 1]);
        }
        let part = Part { texts: [&source, &target], confidence: *confidence };
        pairs.push((sides[1].start, of_part(&origin, &part)));
    }
    for (at, texts) in slip.rows.clone().zip(left) {
        let row = &rows[at];
        if row.texts().is_none() {
            pairs.push((at, row.clone()));
        } else if texts != ["", ""] {
            let detail = format!("{file}:{}: this has no translation on the other side", row.line);
            let skips = vec![Skip { part: corpus::Part::Words, reason: SLIPPED, detail }];
            pairs.push((at, RawPair { skips, ..of_part(row, &Part { texts, confidence: 0.0 }) }));
        }
    }
    pairs.sort_by_key(|(at, _)| *at);
    pairs.into_iter().map(|(_, pair)| pair).collect()
}

/// Where some rows start and end, for a person.
fn extent(rows: &[RawPair]) -> String {
    let name =
        |row: &RawPair| row.reference.clone().unwrap_or_else(|| format!("line {}", row.line));
    format!("from {} to {}", name(&rows[0]), name(&rows[rows.len() - 1]))
}
