//! Notices links that are counted from 1, or name the target first, throughout a file.
//!
//! Such links are mostly in range, so skipping the pairs where they are not would leave the rest
//! silently wrong. Each pair is therefore tried under all four readings.

use treegraft_syntax::{Link, Sentence};

use super::spaced_words::SpacedWords;

/// Among this many linked pairs, some first word is sure to have a link.
const PAIRS_SURE_TO_LINK_A_FIRST_WORD: usize = 20;

/// One way to read the two numbers of a link.
#[derive(Clone, Copy, PartialEq)]
pub struct LinkOrder {
    pub base: usize,
    pub reversed: bool,
}

const ORDERS: [LinkOrder; 4] = [
    LinkOrder { base: 0, reversed: false },
    LinkOrder { base: 1, reversed: false },
    LinkOrder { base: 0, reversed: true },
    LinkOrder { base: 1, reversed: true },
];

impl LinkOrder {
    /// The link, if it lies within sentences of these lengths.
    fn read(self, (first, second): (usize, usize), lengths: (usize, usize)) -> Option<Link> {
        let (source, target) = if self.reversed { (second, first) } else { (first, second) };
        let link = Link::sure(source.checked_sub(self.base)?, target.checked_sub(self.base)?);
        (link.source < lengths.0 && link.target < lengths.1).then_some(link)
    }

    /// What to change on a command line that asked for `given`.
    fn advice(self, given: Self) -> String {
        let mut changes = Vec::new();
        if self.base != given.base {
            changes.push(format!("count from {0}: give --links-base {0}", self.base));
        }
        if self.reversed != given.reversed {
            changes.push(match self.reversed {
                true => "are target-source: give --links-reversed".to_owned(),
                false => "are source-target: leave out --links-reversed".to_owned(),
            });
        }
        format!("the links {}", changes.join("; and they "))
    }
}

/// How each reading has fared so far.
pub struct LinkTally {
    given: LinkOrder,
    linked_pairs: usize,
    /// The pairs with a link out of range under `given`, and under each of [`ORDERS`].
    misfits: usize,
    misfits_by_order: [usize; ORDERS.len()],
    first_misfit_line: Option<usize>,
    has_zero: bool,
    pub spaced_words: SpacedWords,
}

impl LinkTally {
    pub fn new(given: LinkOrder) -> Self {
        Self {
            given,
            linked_pairs: 0,
            misfits: 0,
            misfits_by_order: [0; _],
            first_misfit_line: None,
            has_zero: false,
            spaced_words: SpacedWords::default(),
        }
    }

    /// The links of one pair as the user asked to read them, or the first that is out of range.
    pub fn read(
        &mut self,
        written: &[(usize, usize)],
        sides: [&Sentence; 2],
        line: usize,
    ) -> Result<Vec<Link>, (usize, usize)> {
        let lengths = (sides[0].len(), sides[1].len());
        let unbounded =
            written.iter().filter_map(|&link| self.given.read(link, (usize::MAX, usize::MAX)));
        self.spaced_words.add(sides, &unbounded.collect::<Vec<_>>(), line);
        self.linked_pairs += usize::from(!written.is_empty());
        self.has_zero |= written.iter().any(|&(first, second)| first == 0 || second == 0);
        for (order, misfits) in ORDERS.iter().zip(&mut self.misfits_by_order) {
            *misfits +=
                usize::from(written.iter().any(|&link| order.read(link, lengths).is_none()));
        }
        let read = written.iter().map(|&link| self.given.read(link, lengths).ok_or(link));
        let mut links = read.collect::<Result<Vec<_>, _>>().inspect_err(|_| {
            self.misfits += 1;
            self.first_misfit_line.get_or_insert(line);
        })?;
        links.sort_by_key(|link| (link.source, link.target));
        Ok(links)
    }

    /// A line and a cause, if the file as a whole wants another reading.
    pub fn objection(&self) -> Option<(usize, String)> {
        // Links that count from 1 also run one word past the end.
        if let Some(objection) =
            self.spaced_words.objection().filter(|_| self.has_zero || self.given.base == 1)
        {
            return Some(objection);
        }
        let lacks_zero = !self.has_zero && self.linked_pairs >= PAIRS_SURE_TO_LINK_A_FIRST_WORD;
        let candidates = ORDERS.into_iter().zip(self.misfits_by_order);
        let (best, best_misfits) =
            candidates
                .filter(|(order, _)| order.base == 1 || !lacks_zero)
                .min_by_key(|&(order, misfits)| (misfits, order != self.given))?;
        let fits_far_better =
            4 * best_misfits < self.misfits && 10 * self.misfits > self.linked_pairs;
        let evidence = if fits_far_better {
            format!("{} of {} pairs have links out of range", self.misfits, self.linked_pairs)
        } else if lacks_zero && self.given.base == 0 && best_misfits <= self.misfits {
            format!("none of {} pairs has a link to word 0", self.linked_pairs)
        } else {
            return None;
        };
        Some((
            self.first_misfit_line.unwrap_or(1),
            format!("{evidence}; {}", best.advice(self.given)),
        ))
    }
}
