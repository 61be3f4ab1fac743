//! Where in a long passage to look, so that time and memory grow only with its length.
//!
//! Moore widens a band around the diagonal, which takes quadratic time once a side lacks a book.
//! Here units that share rare words anchor the band, wherever they stand.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::lengths::median;
use super::lexicon::Reading;

/// The most places at which the words of one unit are looked up.
const LOOKUPS: usize = 300;
/// An anchor needs two others within so many units on both sides.
const SUPPORT: usize = 12;
/// How far the band reaches to either side of an anchor, and at most between two.
const NEAR: usize = 4;
const FAR: usize = 40;
/// A passage is worked through in sections of about this many source units.
const SECTION: usize = 400;
const LONGEST_SECTION: usize = 2000;

/// A part of a passage between two anchors.
pub struct Section {
    pub units: [Range<usize>; 2],
    /// For each place in its source, the places in its target that may go with it.
    pub band: Vec<Range<usize>>,
    /// The log ratio of the lengths from one anchor to a near one, if there are enough to tell.
    pub ratio: Option<f32>,
}

/// The sections of a passage, in order.
pub fn sections(units: [&[Reading]; 2]) -> Vec<Section> {
    let mut anchors = vec![[0, 0]];
    let end = units.map(<[_]>::len);
    for next in longest_chain(&supported(&candidates(units))).into_iter().chain([end]) {
        // Where there are none, places on a straight line must do.
        let last = anchors[anchors.len() - 1];
        let steps = (next[0] - last[0]).min(next[1] - last[1]) / LONGEST_SECTION + 1;
        let between =
            |step| [0, 1].map(|side| last[side] + (next[side] - last[side]) * step / steps);
        anchors.extend((1..=steps).map(between));
    }
    let (mut sections, mut first) = (Vec::new(), 0);
    for at in 1..anchors.len() {
        // An anchor between close neighbours is surely right.
        let is_firm =
            || (0..2).all(|side| anchors[at + 1][side] - anchors[at - 1][side] <= SUPPORT);
        let size = anchors[at][0] - anchors[first][0];
        if at == anchors.len() - 1 || size >= SECTION && is_firm() || size >= LONGEST_SECTION {
            let own = &anchors[first..=at];
            sections.push(Section {
                units: [0, 1].map(|side| anchors[first][side]..anchors[at][side]),
                band: band(own),
                ratio: ratio(units, own),
            });
            first = at;
        }
    }
    sections
}

fn ratio(units: [&[Reading]; 2], anchors: &[[usize; 2]]) -> Option<f32> {
    let between = |near: &[[usize; 2]]| {
        let [source, target] = [0, 1].map(|side| {
            units[side][near[0][side]..near[2][side]].iter().map(|unit| unit.length).sum::<f32>()
        });
        libm::logf(target / source)
    };
    median(anchors.windows(3).map(between).collect()).filter(|_| anchors.len() > 20)
}

/// For each source unit, the target unit that best echoes its rarest words.
fn candidates([source, target]: [&[Reading]; 2]) -> Vec<[usize; 2]> {
    let mut places: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
    for (place, unit) in target.iter().enumerate() {
        unit.echoes.iter().for_each(|&entry| places.entry(entry).or_default().push(place));
    }
    let best = |votes: &mut Vec<f32>, (at, unit): (usize, &Reading)| {
        let words = unit.known.iter().filter_map(|word| Some((word, places.get(&word.entry)?)));
        let mut words: Vec<_> = words.collect();
        words.sort_by_key(|(_, places)| places.len());
        let mut seen = 0;
        words.retain(|(_, places)| {
            seen += places.len();
            seen <= LOOKUPS
        });
        for (word, places) in &words {
            let vote = libm::logf(word.odds(unit.length));
            places.iter().for_each(|&place| votes[place] += vote);
        }
        let mut best = (0.0, None);
        for &place in words.iter().flat_map(|(_, places)| *places) {
            // A long unit echoes more by chance.
            let vote = std::mem::take(&mut votes[place])
                / (1.0 + target[place].length / unit.length).sqrt();
            if vote > best.0 {
                best = (vote, Some([at, place]));
            }
        }
        best.1
    };
    let each = source.par_iter().enumerate().with_min_len(SECTION);
    each.map_init(|| vec![0.0; target.len()], best).flatten().collect()
}

fn supported(candidates: &[[usize; 2]]) -> Vec<[usize; 2]> {
    let follows = |a: [usize; 2], b: [usize; 2]| {
        (0..2).all(|side| (a[side] + 1..=a[side] + SUPPORT).contains(&b[side]))
    };
    let is_supported = |&(at, &own): &(usize, &[usize; 2])| {
        let near = candidates.iter().skip(at.saturating_sub(SUPPORT)).take(2 * SUPPORT + 1);
        near.filter(|&&other| follows(own, other) || follows(other, own)).count() >= 2
    };
    candidates.iter().enumerate().filter(is_supported).map(|(_, &own)| own).collect()
}

/// The most anchors that ascend on the target's side too.
fn longest_chain(anchors: &[[usize; 2]]) -> Vec<[usize; 2]> {
    // The last anchor of the lowest chain of each length, and the one before each anchor.
    let (mut lasts, mut before) = (Vec::<usize>::new(), Vec::new());
    for (at, anchor) in anchors.iter().enumerate() {
        let length = lasts.partition_point(|&last| anchors[last][1] < anchor[1]);
        before.push(length.checked_sub(1).map(|shorter| lasts[shorter]));
        match lasts.get_mut(length) {
            Some(last) => *last = at,
            None => lasts.push(at),
        }
    }
    let chain = std::iter::successors(lasts.last().copied(), |&at| before[at]);
    let mut chain: Vec<_> = chain.map(|at| anchors[at]).collect();
    chain.reverse();
    chain
}

/// The band from the first anchor to the last, counted from the first.
fn band(anchors: &[[usize; 2]]) -> Vec<Range<usize>> {
    let (origin, end) = (anchors[0], anchors[anchors.len() - 1]);
    let size = [end[0] - origin[0], end[1] - origin[1]];
    // For each place in the source, the target's on the line through the anchors, and the reach.
    let mut line = Vec::new();
    for two in anchors.windows(2) {
        let [down, across] = [0, 1].map(|side| two[1][side] - two[0][side]);
        let reach = (NEAR + down.max(across) / 2).min(FAR);
        line.extend((0..down).map(|at| (two[0][1] - origin[1] + at * across / down, reach)));
    }
    line.push((size[1], NEAR));
    let around = |(at, &(_, reach)): (usize, &(usize, usize))| {
        let start = at.checked_sub(reach).map_or(0, |above| line[above].0.saturating_sub(reach));
        start..(line[(at + reach).min(size[0])].0 + reach).min(size[1]) + 1
    };
    let mut band: Vec<Range<usize>> = line.iter().enumerate().map(around).collect();
    for at in 1..band.len() {
        band[at].end = band[at].end.max(band[at - 1].end);
        let back = size[0] - at;
        band[back].start = band[back].start.min(band[back + 1].start);
    }
    band
}
