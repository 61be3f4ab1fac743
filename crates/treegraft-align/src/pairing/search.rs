//! Pairs the units of some passages and learns from the result, in turns.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::anchors::{Section, sections};
use super::lattice::{Costs, Lattice, Step, whole_band};
use super::lexicon::Lexicon;
use super::unit::Unit;
use super::{Bead, Pairer};

/// Some units of each side, whose translations are among those of the other if anywhere.
pub type Passage = [Range<usize>; 2];

/// A passage with no more nodes than this is searched whole.
const SMALL: usize = 4000;
/// Learning starts from so many source units at each end of a passage, and from two such ends.
const OPENING: usize = 200;
/// So many units are looked for all through the other side, where the ends do not match.
const PROBE: usize = 200;
/// The mean log odds of a path's steps above which it is surely no chance.
const FIRM: f32 = 3.0;
const OPENING_ROUNDS: usize = 3;
/// Rounds go on until the path is firm, and then while each fits this many times better than the last.
const GAIN: f32 = 1.05;
const MOST_ROUNDS: usize = 12;
/// The most source units that are searched, in all rounds, for a path that stays rough.
const PATIENCE: usize = 100_000;
/// How far a section's log ratio of lengths may be from the whole text's. Letters are translated
/// more wordily than stories.
const DRIFT: f32 = 0.3;

/// Both sides' units, and what is known of them so far.
pub struct Search<'a> {
    pub units: &'a [Vec<Unit>; 2],
    /// Beads outside the passages, to learn from.
    pub known: &'a [Bead],
    pub pairer: Pairer,
    pub costs: Costs,
    /// Once it is set, the search ends soon and its result is worthless.
    pub interrupt: &'a AtomicBool,
}

impl Search<'_> {
    /// Learns from the ends of the first passages, where lengths alone find the way. Returns the
    /// last steps through them.
    pub fn open(&mut self, passages: &[Passage]) -> Vec<Vec<Step>> {
        let mut openings: Vec<Passage> = Vec::new();
        for opening in passages.iter().flat_map(|passage| self.ends(passage)) {
            if openings.iter().map(|it| it[0].len().max(it[1].len() / 8)).sum::<usize>()
                < 2 * OPENING
            {
                openings.push(opening);
            }
        }
        let mut steps = Vec::new();
        for _ in 0..OPENING_ROUNDS {
            steps = self.search(&openings, self.costs, usize::MAX, |lattice| lattice.best_path());
            self.learn(&steps);
        }
        steps
    }

    /// Learns from ever more of the passages around these `paths`, and then from all of them until
    /// that finds little more.
    pub fn settle(&mut self, passages: &[Passage], mut paths: Vec<Vec<Step>>) {
        // The first words are too common to anchor a long passage at once.
        let mut searched = 0;
        loop {
            let wider: Vec<Passage> =
                paths.iter().filter_map(|path| widened(path, passages)).collect();
            let size = |all: &[Passage]| all.iter().map(|passage| passage[0].len()).sum::<usize>();
            if size(&wider) <= 2 * searched || 2 * size(&wider) > size(passages) {
                break;
            }
            searched = size(&wider);
            paths = self.search(&wider, self.costs, SMALL, |lattice| lattice.best_path());
            self.learn(&paths);
        }
        let mut best = 0.0;
        for round in 1..=MOST_ROUNDS {
            let steps = self.search(passages, self.costs, SMALL, |lattice| lattice.best_path());
            self.learn(&steps);
            let fit = fit(&steps);
            let is_done = match is_firm(steps.iter().flatten()) {
                true => fit <= GAIN * best,
                false => round * self.units[0].len() > PATIENCE,
            };
            if is_done {
                break;
            }
            best = fit;
        }
    }

    /// The best steps through each passage, by what is known now.
    pub fn weighed(&self, passages: &[Passage]) -> Vec<Vec<Step>> {
        self.search(passages, self.costs, SMALL, Lattice::weighed_path)
    }

    fn search(
        &self,
        passages: &[Passage],
        costs: Costs,
        small: usize,
        path: fn(Lattice) -> Vec<Step>,
    ) -> Vec<Vec<Step>> {
        let through = |passage: &Passage| {
            let size = passage.clone().map(|units| units.len());
            if size.contains(&0) {
                return Vec::new();
            }
            let readings =
                [0, 1].map(|side| self.pairer.read(side, &self.units[side][passage[side].clone()]));
            let sections = match size[0].saturating_mul(size[1]) <= small {
                true => vec![Section {
                    units: size.map(|size| 0..size),
                    band: whole_band(size),
                    ratio: None,
                }],
                false => sections([&readings[0], &readings[1]]),
            };
            let wanted =
                sections.into_par_iter().filter(|_| !self.interrupt.load(Ordering::Relaxed));
            let steps = wanted.flat_map_iter(|Section { units, band, ratio }| {
                let mut lengths = self.pairer.lengths;
                lengths.ratio +=
                    ratio.map_or(0.0, |own| (own - lengths.ratio).clamp(-DRIFT, DRIFT));
                let own = [0, 1].map(|side| &readings[side][units[side].clone()]);
                let mut steps = path(Lattice::new(own, band, &lengths, costs));
                for (side, part) in steps.iter_mut().flat_map(|it| it.sides.iter_mut().enumerate())
                {
                    let offset = passage[side].start + units[side].start;
                    *part = part.start + offset..part.end + offset;
                }
                steps
            });
            steps.collect()
        };
        passages.par_iter().map(through).collect()
    }

    fn learn(&mut self, steps: &[Vec<Step>]) {
        // A rough path comes near a unit's partner more often than it meets it.
        let width = if is_firm(steps.iter().flatten()) { 1 } else { 3 };
        let beads = |width: usize| {
            let found = steps.iter().flat_map(|steps| steps.chunks(width)).map(|near| {
                let last = &near[near.len() - 1];
                let sides = [0, 1].map(|side| near[0].sides[side].start..last.sides[side].end);
                Bead { sides, confidence: 1.0 }
            });
            Vec::from_iter(found.chain(self.known.iter().cloned()))
        };
        let (beads, wide) = (beads(1), beads(width));
        self.pairer = Pairer {
            lexicon: Lexicon::learn(self.units, &wide),
            lengths: self.pairer.lengths.fitted(self.units, &beads),
        };
        // Rows keep their costs, which say how rarely a row is split.
        if self.costs.largest > 3 {
            self.costs.joining = [0, 1].map(|side| {
                let further: usize = beads.iter().map(|bead| bead.sides[side].len() - 1).sum();
                libm::logf((beads.len() + further + 50) as f32 / (further + 10) as f32)
            });
        }
    }

    /// Where some units of a passage's shorter side fit best on the other side, with what is around
    /// both. They stand at this `share` of their side.
    pub fn probe(&self, passage: &Passage, share: f32) -> Option<Passage> {
        let (short, long) = if passage[0].len() < passage[1].len() { (0, 1) } else { (1, 0) };
        let start = passage[short].start
            + (share * passage[short].len().saturating_sub(PROBE) as f32) as usize;
        let window = |place: usize| {
            let mut window = passage.clone();
            window[short] = start..passage[short].end.min(start + PROBE);
            window[long] = place..passage[long].end.min(place + 3 * PROBE);
            window
        };
        let windows: Vec<Passage> =
            passage[long].clone().step_by(3 * PROBE / 2).map(window).collect();
        let costs = Costs { largest: 3, gap: 4.0, passing: 0.1, ..self.costs };
        let paths = self.search(&windows, costs, usize::MAX, |lattice| lattice.best_path());
        let score = |path: &[Step]| {
            let runs = path.chunk_by(|a, b| a.leads_to(b)).count();
            path.iter().map(|step| step.score).sum::<f32>() - costs.gap * runs as f32
        };
        let best = paths.iter().max_by(|a, b| score(a).total_cmp(&score(b)))?;
        let middle = &best.get(best.len() / 2)?.sides;
        Some([0, 1].map(|side| {
            let (place, all) = (middle[side].start, &passage[side]);
            place.saturating_sub(2 * OPENING / 3).max(all.start)
                ..(place + 2 * OPENING / 3).min(all.end)
        }))
    }

    /// The start and the end of a passage, each about as long on both sides, or else all of it.
    fn ends(&self, passage: &Passage) -> Vec<Passage> {
        let [source, target] = [0, 1].map(|side| &self.units[side][passage[side].clone()]);
        if source.len() * target.len() <= 2 * OPENING * OPENING {
            return vec![passage.clone()];
        }
        let count = source.len().min(OPENING);
        let matching = |ours: &[Unit], theirs: &mut dyn Iterator<Item = &Unit>| {
            let mut left = ours.iter().map(|unit| unit.length).sum::<f32>();
            left *= libm::expf(self.pairer.lengths.ratio);
            let fits = |unit: &&Unit| {
                left -= unit.length;
                left >= 0.0
            };
            theirs.take(8 * OPENING).take_while(fits).count()
        };
        let head = matching(&source[..count], &mut target.iter());
        let tail = matching(&source[source.len() - count..], &mut target.iter().rev());
        let [ours, theirs] = passage;
        vec![
            [ours.start..ours.start + count, theirs.start..theirs.start + head],
            [ours.end - count..ours.end, theirs.end - tail..theirs.end],
        ]
    }
}

/// What a path spans, and twice as much of its passage on either side.
fn widened(path: &[Step], passages: &[Passage]) -> Option<Passage> {
    let (first, last) = (&path.first()?.sides, &path.last()?.sides);
    let passage = passages.iter().find(|passage| passage[0].contains(&first[0].start))?;
    Some([0, 1].map(|side| {
        let (start, end, all) = (first[side].start, last[side].end, &passage[side]);
        let more = 2 * (end - start);
        start.saturating_sub(more).max(all.start)..(end + more).min(all.end)
    }))
}

/// Whether words have confirmed these steps.
pub fn is_firm<'a>(steps: impl IntoIterator<Item = &'a Step>) -> bool {
    steps.into_iter().map(|step| step.score - FIRM).sum::<f32>() > 0.0
}

pub fn fit(steps: &[Vec<Step>]) -> f32 {
    steps.iter().flatten().map(|step| step.score).sum()
}
