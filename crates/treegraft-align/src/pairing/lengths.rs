//! A long text has a long translation (Gale and Church 1993).

use super::Bead;
use super::lexicon::Reading;
use super::unit::Unit;

/// The variance of the log of a translation's length is `looseness` times one over its length,
/// and one over this: long passages are not translated ever more exactly.
const STEADY_LENGTH: f32 = 150.0;
/// The looseness of text that nothing is known of yet, and the most that is believed.
const LOOSEST: f32 = 4.0;

/// The lengths of translations, and of unrelated units.
#[derive(Clone, Copy)]
pub struct Lengths {
    /// The log of the target's characters for each of the source's.
    pub ratio: f32,
    looseness: f32,
    /// The mean and variance of the log length of a unit, on each side.
    typical: [(f32, f32); 2],
}

/// One side of a bead, with all that its score needs.
#[derive(Clone, Copy, Default)]
pub struct Measure {
    /// Its log length, in the characters of the wordier side.
    log: f32,
    /// Its part in one over the standard deviation.
    precision: f32,
    /// Its part in the log odds of a perfect fit.
    surprise: f32,
}

impl Lengths {
    pub fn new(units: &[Vec<Unit>; 2], ratio: f32) -> Self {
        let typical = units.each_ref().map(|units| {
            let logs: Vec<f32> = units.iter().map(|unit| libm::logf(unit.length)).collect();
            let mean = logs.iter().sum::<f32>() / logs.len().max(1) as f32;
            let squares: f32 = logs.iter().map(|log| (log - mean) * (log - mean)).sum();
            // A few units say little about how much they vary.
            (mean, (squares + 2.0) / (logs.len() + 5) as f32 + 0.02)
        });
        Self { ratio, looseness: LOOSEST, typical }
    }

    /// Fits the ratio and the looseness to some beads, by medians, since not all are right.
    pub fn fitted(mut self, units: &[Vec<Unit>; 2], beads: &[Bead]) -> Self {
        let length = |bead: &Bead, side: usize| -> f32 {
            units[side][bead.sides[side].clone()].iter().map(|unit| unit.length).sum()
        };
        let ratio = |bead| libm::logf(length(bead, 1) / length(bead, 0));
        let Some(middle) = median(beads.iter().map(ratio).collect()) else { return self };
        (self.ratio, self.looseness) = (middle, 1.0);
        let squared = |bead| {
            let [source, target] = [0, 1].map(|side| self.measure(side, length(bead, side), 1));
            source.deviation(target).powi(2)
        };
        // Half of all squared deviations are under 0.455.
        let found = median(beads.iter().map(squared).collect()).unwrap_or_default() / 0.455;
        let weight = beads.len() as f32 / (beads.len() + 20) as f32;
        self.looseness = (weight * found + (1.0 - weight) * LOOSEST).clamp(0.7, LOOSEST);
        self
    }

    /// The same for the parts of one pair, which have its own ratio.
    pub fn within(self, parts: [&[Reading]; 2]) -> Self {
        let totals = parts.map(|parts| parts.iter().map(|part| part.length).sum::<f32>());
        let typical = [0, 1].map(|side| (libm::logf(totals[side] / parts[side].len() as f32), 0.4));
        Self { ratio: libm::logf(totals[1] / totals[0]), typical, ..self }
    }

    /// How much less likely a translation is to have these lengths than to fit exactly, as a log.
    pub fn misfit(&self, source: f32, target: f32) -> f32 {
        tapered(self.measure(0, source, 1).deviation(self.measure(1, target, 1)))
    }

    /// Measures so many `units` of one side, which have this `length` together.
    pub fn measure(&self, side: usize, length: f32, units: usize) -> Measure {
        let own = libm::logf(length);
        let log = own + if side == 0 { self.ratio } else { -self.ratio }.max(0.0);
        let variance = self.looseness * (libm::expf(-log) + 1.0 / STEADY_LENGTH);
        // A sum of lengths varies less than each does.
        let (mean, one) = self.typical[side];
        let spread = one / units as f32;
        let distance = own - mean - libm::logf(units as f32) - (one - spread) / 2.0;
        let rarity = tapered(distance / spread.sqrt()).min(4.0);
        Measure {
            log,
            precision: 1.0 / variance.sqrt().sqrt(),
            // Where all units are about as long, their lengths say nothing either way.
            surprise: (rarity + libm::logf(spread / variance).max(0.0) / 2.0) / 2.0,
        }
    }
}

impl Measure {
    fn deviation(self, other: Self) -> f32 {
        (self.log - other.log) * self.precision * other.precision
    }

    /// The log odds that the two lengths are a translation's, and not those of unrelated text.
    pub fn log_odds(self, other: Self) -> f32 {
        self.surprise + other.surprise - tapered(self.deviation(other))
    }
}

/// A normal distribution's penalty, but growing only steadily past two deviations.
fn tapered(deviation: f32) -> f32 {
    let near = deviation.abs().min(2.0);
    near * (deviation.abs() - near / 2.0)
}

pub fn median(mut values: Vec<f32>) -> Option<f32> {
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f32::total_cmp).1)
}
