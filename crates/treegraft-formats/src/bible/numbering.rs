//! Notices a chapter that two translations number differently.
//!
//! A different last verse is a sign, but a translation may also just stop early, or leave out a
//! doubtful verse. So the lengths of the verses decide: whether from some verse on they fit those
//! of their neighbours on the other side better than their own partners'.

use std::collections::BTreeMap;

use treegraft_syntax::segment::length_deviation;

/// The fit for a shift, as a log of odds, that is needed where the last verses differ.
const WITH_OTHER_END: f64 = 2.0;
/// The same where nothing else speaks for a shift.
const WITH_SAME_END: f64 = 10.0;
/// One free translation must not outweigh a chapter.
const WORST_MISFIT: f64 = 6.0;

/// One side of a chapter.
#[derive(Default)]
pub struct Chapter {
    /// The length of each verse that stands alone, in characters of the source.
    pub lengths: BTreeMap<u16, f64>,
    pub last_verse: u16,
}

/// Whether verses with the same number are not, or not surely, the same verses.
pub fn differs(source: &Chapter, target: &Chapter) -> bool {
    let surplus = i32::from(target.last_verse) - i32::from(source.last_verse);
    let shifts = [-2, -1, 1, 2].map(|shift| ShiftFit::of(source, target, shift));
    if shifts.iter().flatten().any(|fit| fit.from_best_verse > WITH_SAME_END) {
        return true;
    }
    surplus != 0
        && ShiftFit::of(source, target, surplus).is_some_and(|fit| {
            // In doubt a chapter is skipped, unless one side has so little that it just stops early.
            let is_in_doubt = fit.from_first_verse >= 0.0 && fit.verses >= surplus.abs();
            is_in_doubt || fit.from_best_verse > WITH_OTHER_END
        })
}

/// How much better the verses fit if the target's numbers are higher by a shift.
#[derive(Default)]
struct ShiftFit {
    verses: i32,
    from_first_verse: f64,
    from_best_verse: f64,
}

impl ShiftFit {
    /// Nothing if no verse can be tried both ways.
    fn of(source: &Chapter, target: &Chapter, shift: i32) -> Option<Self> {
        let mut fit: Option<Self> = None;
        for (&verse, &length) in source.lengths.iter().rev() {
            let shifted = u16::try_from(i32::from(verse) + shift).ok();
            let neighbour = shifted.and_then(|shifted| target.lengths.get(&shifted));
            if let Some((&own, &neighbour)) = target.lengths.get(&verse).zip(neighbour) {
                let so_far = fit.get_or_insert_default();
                so_far.verses += 1;
                so_far.from_first_verse += misfit(length, own) - misfit(length, neighbour);
                so_far.from_best_verse = so_far.from_best_verse.max(so_far.from_first_verse);
            }
        }
        fit
    }
}

fn misfit(source: f64, target: f64) -> f64 {
    let deviation = length_deviation(source, target);
    (deviation * deviation / 2.0).min(WORST_MISFIT)
}
