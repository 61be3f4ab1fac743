//! Finds lines that have slipped, from their lengths alone: a long sentence has a long translation.
//!
//! Viterbi follows the offset between the two sides through the corpus. A pair of lengths scores
//! the log odds that they are a translation's and not two unrelated lines', and a change of offset
//! has a cost.

use std::ops::Range;

/// The most lines by which one side is looked for ahead of the other.
const REACH: usize = 31;
/// One state for each offset, and the last for lines that fit at none.
const STATES: usize = 2 * REACH + 2;
const IN_STEP: usize = REACH;
const UNRELATED: usize = STATES - 1;

/// The log odds that a change of offset must earn. Some ten pairs in step earn as much.
const SWITCH_COST: f32 = 14.0;
/// The correlation of the log lengths of translations. It is 0.8 to 0.97 in real corpora.
const CORRELATION: f64 = 0.85;
/// The share of translations whose lengths say nothing.
const OUTLIERS: f64 = 0.05;

/// Lengths are graded in fifths of a standard deviation, so that their odds fit in a table.
const GRADES: usize = 41;
const GRADES_PER_DEVIATION: f64 = 5.0;

/// The fewest lines to report with an offset, and without one.
const MIN_SLIPPED: usize = 15;
const MIN_UNRELATED: usize = 60;
/// A large corpus must also have one unrelated line in this many: lists and formulas look the same.
const LINES_PER_UNRELATED: usize = 500;
/// Lines whose lengths correlate this well as they stand are left alone.
const MAX_CORRELATION: f64 = 0.35;

/// Consecutive pairs whose two sides do not belong together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stretch {
    /// Their places in the list of lengths.
    pub pairs: Range<usize>,
    /// How many places after a source line its translation stands, if it is near.
    pub offset: Option<isize>,
}

/// The stretches that are out of step, given the length of each pair's source and target. A length
/// of 0 is unknown.
pub fn slips(lengths: &[[u32; 2]]) -> Vec<Stretch> {
    let path = best_path(&grades(lengths, 0), &grades(lengths, 1));
    let mut stretches = Vec::new();
    let mut start = 0;
    for run in path.chunk_by(|a, b| a == b) {
        let state = usize::from(run[0]);
        let offset = (state != UNRELATED).then_some(state as isize - REACH as isize);
        let known: Vec<usize> =
            (start..start + run.len()).filter(|&pair| !lengths[pair].contains(&0)).collect();
        start += run.len();
        let fewest = match offset {
            Some(_) => MIN_SLIPPED,
            None => MIN_UNRELATED.max(lengths.len() / LINES_PER_UNRELATED),
        };
        if state == IN_STEP || known.len() < fewest {
            continue;
        }
        let pairs = known[0]..known[known.len() - 1] + 1;
        if length_correlation(lengths, pairs.clone(), 0) < MAX_CORRELATION {
            stretches.push(Stretch { pairs, offset });
        }
    }
    stretches
}

/// Pearson's correlation of the log lengths of some source lines with those of the target lines
/// `offset` places later. It is 1 where they do not vary.
pub fn length_correlation(lengths: &[[u32; 2]], pairs: Range<usize>, offset: isize) -> f64 {
    let (mut sources, mut targets) = (Vec::new(), Vec::new());
    for pair in pairs {
        let later = pair.checked_add_signed(offset).and_then(|later| lengths.get(later));
        let source = lengths[pair][0];
        let target = later.map_or(0, |later| later[1]);
        if source > 0 && target > 0 {
            sources.push(libm::log(source.into()));
            targets.push(libm::log(target.into()));
        }
    }
    let (Some(source), Some(target)) = (Spread::of(&sources), Spread::of(&targets)) else {
        return 1.0;
    };
    let products = sources.iter().zip(&targets).map(|(&x, &y)| source.z(x) * target.z(y));
    products.sum::<f64>() / sources.len() as f64
}

struct Spread {
    mean: f64,
    deviation: f64,
}

impl Spread {
    /// `None` if the log lengths are too much alike to tell anything.
    fn of(values: &[f64]) -> Option<Self> {
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        let deviation = (squares / count).sqrt();
        (deviation > 0.15).then_some(Self { mean, deviation })
    }

    fn z(&self, value: f64) -> f64 {
        (value - self.mean) / self.deviation
    }
}

fn grades(lengths: &[[u32; 2]], side: usize) -> Vec<Option<u8>> {
    let logs = lengths.iter().map(|pair| (pair[side] > 0).then(|| libm::log(pair[side].into())));
    let spread = Spread::of(&logs.clone().flatten().collect::<Vec<_>>());
    let grade = |log: Option<f64>| {
        let grade = spread.as_ref()?.z(log?) * GRADES_PER_DEVIATION + (GRADES / 2) as f64;
        Some(grade.round().clamp(0.0, (GRADES - 1) as f64) as u8)
    };
    logs.map(grade).collect()
}

/// A bivariate normal density over the product of its margins, with room for outliers.
fn log_odds(source: usize, target: usize) -> f32 {
    let [x, y] =
        [source, target].map(|grade| (grade as f64 - (GRADES / 2) as f64) / GRADES_PER_DEVIATION);
    let variance = 1.0 - CORRELATION * CORRELATION;
    let residual = y - CORRELATION * x;
    let odds = libm::exp((y * y - residual * residual / variance) / 2.0) / variance.sqrt();
    libm::log((1.0 - OUTLIERS) * odds + OUTLIERS) as f32
}

/// The state of each pair.
fn best_path(sources: &[Option<u8>], targets: &[Option<u8>]) -> Vec<u8> {
    let table: [[f32; GRADES]; GRADES] =
        std::array::from_fn(|source| std::array::from_fn(|target| log_odds(source, target)));
    // Scores are kept relative to the best state's.
    let mut scores = [-SWITCH_COST; STATES];
    scores[IN_STEP] = 0.0;
    let mut best = IN_STEP;
    // For each pair, the best state before it, and a bit for each state that switched from that.
    let mut steps: Vec<(u8, u64)> = Vec::with_capacity(sources.len());
    for (pair, source) in sources.iter().enumerate() {
        let mut switched = 0;
        for (state, score) in scores.iter_mut().enumerate() {
            switched |= u64::from(*score < -SWITCH_COST) << state;
            *score = score.max(-SWITCH_COST);
            let target = targets.get((pair + state).wrapping_sub(REACH));
            if let (Some(source), Some(Some(target)), true) = (source, target, state != UNRELATED) {
                *score += table[usize::from(*source)][usize::from(*target)];
            }
        }
        steps.push((best as u8, switched));
        best = (0..STATES).fold(IN_STEP, |a, b| if scores[b] > scores[a] { b } else { a });
        let top = scores[best];
        scores.iter_mut().for_each(|score| *score -= top);
    }
    let mut path = vec![0; steps.len()];
    let mut state = best as u8;
    for (pair, &(before, switched)) in steps.iter().enumerate().rev() {
        path[pair] = state;
        if switched >> state & 1 == 1 {
            state = before;
        }
    }
    path
}
