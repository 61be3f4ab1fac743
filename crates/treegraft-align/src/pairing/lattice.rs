//! The best way through a passage, and how sure each of its steps is.
//!
//! A node is a place in both texts. A step from one to another is a bead, or passes over one unit
//! that the other side lacks. A bead scores the log odds that it is a translation and not unrelated
//! text, so what is passed over scores nothing but the cost of the gap.

use std::ops::Range;

use super::Bead;
use super::lengths::{Lengths, Measure};
use super::lexicon::Reading;

/// The most units of one side in a bead.
pub const MOST: usize = 6;

/// Paths within so many beads of the best are its rivals.
const RIVALS: usize = 4;

const IMPOSSIBLE: f64 = f64::NEG_INFINITY;

/// What steps cost, as negative log probabilities.
#[derive(Clone, Copy)]
pub struct Costs {
    /// The most units in a bead, on both sides together.
    pub largest: usize,
    /// Of each further unit in a bead, on either side.
    pub joining: [f32; 2],
    /// Of beginning a gap, and of each unit in it.
    pub gap: f32,
    pub passing: f32,
}

/// A bead of the best path.
pub struct Step {
    pub sides: [Range<usize>; 2],
    /// Its log odds, less its cost.
    pub score: f32,
    /// The probabilities that a bead starts where it does, and that one ends where it does.
    pub edges: [f32; 2],
}

impl Step {
    /// Whether no gap parts it from the next.
    pub fn leads_to(&self, next: &Self) -> bool {
        (0..2).all(|side| self.sides[side].end == next.sides[side].start)
    }

    pub fn bead(&self) -> Bead {
        Bead { sides: self.sides.clone(), confidence: self.edges[0].min(self.edges[1]) }
    }
}

/// A score for each node: of paths whose step next to it is a bead, and of those where it is a gap.
type Scores = Vec<[f64; 2]>;

pub struct Lattice {
    costs: Costs,
    /// For each place in the source, the places in the target that it may meet. Both ends ascend.
    band: Vec<Range<usize>>,
    /// The number of the first node of each of those, and at last the number of nodes.
    firsts: Vec<usize>,
    shapes: Vec<[usize; 2]>,
    /// For each side and place, the measures of the last unit before it, the last two, and so on.
    measures: [Vec<[Measure; MOST]>; 2],
    /// For each side and unit, its words' log odds against the last units before each place on the
    /// other side, from some place on.
    words: [Vec<(usize, Vec<[f32; MOST]>)>; 2],
}

impl Lattice {
    pub fn new(
        units: [&[Reading]; 2],
        band: Vec<Range<usize>>,
        lengths: &Lengths,
        costs: Costs,
    ) -> Self {
        let most = MOST.min(costs.largest - 1);
        let shapes = (1..=most).flat_map(|ours| (1..=most).map(move |theirs| [ours, theirs]));
        let shapes = shapes.filter(|[ours, theirs]| ours + theirs <= costs.largest).collect();
        let measures = [0, 1].map(|side| {
            let before = |place: usize| {
                let (mut measures, mut length) = ([Measure::default(); MOST], 0.0);
                for (count, unit) in units[side][..place].iter().rev().take(most).enumerate() {
                    length += unit.length;
                    measures[count] = lengths.measure(side, length, count + 1);
                }
                measures
            };
            (0..=units[side].len()).map(before).collect()
        });
        // Where on the other side a bead with this unit may end.
        let ends = |side: usize, unit: usize| match side {
            0 => band[unit + 1].start..band[(unit + most).min(band.len() - 1)].end,
            _ => {
                let first = band.partition_point(|places| places.end <= unit + 1);
                first..band.partition_point(|places| places.start <= unit + most)
            }
        };
        let words = [0, 1].map(|side| {
            let each = units[side].iter().enumerate();
            each.map(|(at, unit)| against(unit, units[1 - side], ends(side, at), most)).collect()
        });
        Self { costs, firsts: firsts(&band), band, shapes, measures, words }
    }

    /// The beads of the best path from the first node to the last, if there is any.
    pub fn best_path(&self) -> Vec<Step> {
        let best = self.forward(f64::max);
        let (mut steps, mut node, mut opening) = (Vec::new(), best.len() - 1, 0.0);
        while node > 0 && either(best[node], f64::max) > IMPOSSIBLE {
            let (end, [bead, gap]) = (self.place(node), best[node]);
            if gap > bead - opening {
                let passed = |&from: &usize| self.passed(&best, from, f64::max) == gap;
                node = self.passes(end).find(passed).unwrap_or(0);
                opening = f64::from(self.costs.gap);
            } else {
                let leads =
                    |&(from, score): &(usize, f64)| either(best[from], f64::max) + score == bead;
                let (from, score) = self.beads(end).find(leads).unwrap_or_default();
                let sides = [0, 1].map(|side| self.place(from)[side]..end[side]);
                steps.push(Step { sides, score: score as f32, edges: [1.0; 2] });
                (node, opening) = (from, 0.0);
            }
        }
        steps.reverse();
        steps
    }

    /// The same with the probabilities of their edges, among the paths that stay near.
    pub fn weighed_path(mut self) -> Vec<Step> {
        let mut steps = self.best_path();
        for (source, places) in self.band.iter_mut().enumerate() {
            let at = steps.partition_point(|step| step.sides[0].end <= source);
            let above = at.checked_sub(RIVALS).map(|above| steps[above].sides[1].start);
            let below = steps.get(at + RIVALS).map(|below| below.sides[1].start + 1);
            *places =
                places.start.max(above.unwrap_or(0))..places.end.min(below.unwrap_or(usize::MAX));
        }
        self.firsts = firsts(&self.band);
        let (forward, backward) = (self.forward(add), self.backward());
        let total = either(forward[forward.len() - 1], add);
        for Step { sides: [source, target], edges, .. } in &mut steps {
            let places = [[source.start, target.start], [source.end, target.end]];
            let [start, end] = places.map(|place| self.node(place).unwrap_or_default());
            let starting = either(forward[start], add) + backward[start][0];
            let ending = forward[end][0] + self.after_bead(backward[end]);
            *edges = [starting, ending].map(|log| libm::exp(log - total).min(1.0) as f32);
        }
        steps
    }

    /// The scores of the paths up to each node, put together by `join`.
    fn forward(&self, join: impl Fn(f64, f64) -> f64 + Copy) -> Scores {
        let mut scores = vec![[0.0, IMPOSSIBLE]];
        for place in self.places().skip(1) {
            let beads = self.beads(place).map(|(from, score)| either(scores[from], join) + score);
            let passes = self.passes(place).map(|from| self.passed(&scores, from, join));
            scores.push([beads.fold(IMPOSSIBLE, join), passes.fold(IMPOSSIBLE, join)]);
        }
        scores
    }

    /// The summed scores of the paths from each node on, without the cost of beginning a gap there.
    fn backward(&self) -> Scores {
        let mut scores = vec![[IMPOSSIBLE; 2]; self.firsts[self.band.len()]];
        let last = scores.len() - 1;
        scores[last][0] = 0.0;
        for (node, place) in (0..=last).rev().zip(self.places().rev()) {
            let (after_bead, after_pass) =
                (self.after_bead(scores[node]), either(scores[node], add));
            for (from, score) in self.beads(place) {
                scores[from][0] = add(scores[from][0], score + after_bead);
            }
            for from in self.passes(place) {
                scores[from][1] = add(scores[from][1], after_pass - f64::from(self.costs.passing));
            }
        }
        scores
    }

    fn after_bead(&self, [bead, gap]: [f64; 2]) -> f64 {
        add(bead, gap - f64::from(self.costs.gap))
    }

    /// The score of the paths that pass over one unit after the node `from`.
    fn passed(&self, scores: &Scores, from: usize, join: impl Fn(f64, f64) -> f64) -> f64 {
        let [bead, gap] = scores[from];
        join(bead - f64::from(self.costs.gap), gap) - f64::from(self.costs.passing)
    }

    /// The first node and the score of each bead that ends here.
    fn beads(&self, end: [usize; 2]) -> impl Iterator<Item = (usize, f64)> {
        self.shapes.iter().filter_map(move |&shape| {
            Some((self.node_before(end, shape)?, f64::from(self.score(end, shape))))
        })
    }

    /// The nodes that are one unit before this place.
    fn passes(&self, end: [usize; 2]) -> impl Iterator<Item = usize> {
        [[1, 0], [0, 1]].into_iter().filter_map(move |shape| self.node_before(end, shape))
    }

    fn score(&self, end: [usize; 2], shape: [usize; 2]) -> f32 {
        let measure = |side: usize| self.measures[side][end[side]][shape[side] - 1];
        let mut score = measure(0).log_odds(measure(1));
        for side in 0..2 {
            score -= self.costs.joining[side] * (shape[side] - 1) as f32;
            for (first, odds) in &self.words[side][end[side] - shape[side]..end[side]] {
                score += odds[end[1 - side] - first][shape[1 - side] - 1];
            }
        }
        score
    }

    fn places(&self) -> impl DoubleEndedIterator<Item = [usize; 2]> {
        let rows = self.band.iter().enumerate();
        rows.flat_map(|(source, places)| places.clone().map(move |target| [source, target]))
    }

    fn node(&self, [source, target]: [usize; 2]) -> Option<usize> {
        let places = &self.band[source];
        places.contains(&target).then(|| self.firsts[source] + target - places.start)
    }

    fn node_before(&self, end: [usize; 2], shape: [usize; 2]) -> Option<usize> {
        self.node([end[0].checked_sub(shape[0])?, end[1].checked_sub(shape[1])?])
    }

    fn place(&self, node: usize) -> [usize; 2] {
        let source = self.firsts.partition_point(|&first| first <= node) - 1;
        [source, self.band[source].start + node - self.firsts[source]]
    }
}

/// The weighted log odds of a unit's words against the last of `others` before each of the `ends`.
fn against(
    unit: &Reading,
    others: &[Reading],
    ends: Range<usize>,
    most: usize,
) -> (usize, Vec<[f32; MOST]>) {
    let first = ends.start.saturating_sub(most);
    let near = &others[first..ends.end.saturating_sub(1).max(first)];
    let echoes: Vec<u64> = near.iter().map(|other| unit.echoed_by(other)).collect();
    let unechoed = unit.log_odds(0, 1.0);
    let before = |end: usize| {
        let (mut odds, mut echoed, mut length) = ([unechoed; MOST], 0, 0.0);
        for (count, other) in (0..end - first).rev().take(most).enumerate() {
            echoed |= echoes[other];
            length += near[other].length;
            if echoed != 0 {
                odds[count] = unit.log_odds(echoed, length);
            }
        }
        odds
    };
    (ends.start, ends.map(before).collect())
}

/// The score of one bead, of any size and at no cost: by its lengths, and by its words.
pub fn log_odds(units: [&[Reading]; 2], lengths: &Lengths) -> [f32; 2] {
    let totals = units.map(|units| units.iter().map(|unit| unit.length).sum());
    let measure = |side: usize| lengths.measure(side, totals[side], units[side].len());
    let mut words = 0.0;
    for side in 0..2 {
        for unit in units[side] {
            let echoed = units[1 - side].iter().fold(0, |bits, other| bits | unit.echoed_by(other));
            words += unit.log_odds(echoed, totals[1 - side]);
        }
    }
    [measure(0).log_odds(measure(1)), words]
}

/// Every node of a passage with so many units.
pub fn whole_band([source, target]: [usize; 2]) -> Vec<Range<usize>> {
    vec![0..target + 1; source + 1]
}

fn firsts(band: &[Range<usize>]) -> Vec<usize> {
    let mut firsts = vec![0];
    band.iter().for_each(|places| firsts.push(firsts[firsts.len() - 1] + places.len()));
    firsts
}

fn either([bead, gap]: [f64; 2], join: impl Fn(f64, f64) -> f64) -> f64 {
    join(bead, gap)
}

/// The sum of two probabilities, as logs.
fn add(one: f64, other: f64) -> f64 {
    let (high, low) = if one > other { (one, other) } else { (other, one) };
    if low <= high - 10.0 {
        return high;
    }
    high + f64::from(libm::logf(1.0 + libm::expf((low - high) as f32)))
}
