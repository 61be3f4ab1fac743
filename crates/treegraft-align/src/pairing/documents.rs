//! Pairs the sentences of whole texts.

use std::ops::Range;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;

use super::cut::{CLAUSE_MARKS, clauses, span};
use super::lattice::{Costs, Step};
use super::lengths::Lengths;
use super::search::{Passage, Search, fit, is_firm};
use super::unit::Unit;
use super::{Bead, Pairer, Part};

/// A text with more units than this is long.
const LONG: usize = 600;
/// The costs of joining are where learning starts.
const COSTS: Costs = Costs { largest: 7, joining: [1.5; 2], gap: 3.5, passing: 0.8 };
/// A clause of so many characters may end a unit at any comma.
const LONG_CLAUSE: usize = 200;
/// A pair ends only where that is at least this probable, or once it has so many units a side.
const SURE_EDGE: f32 = 0.6;
const MOST_JOINED: usize = 8;
/// Pairs below these confidences are left out, and so are those among them, up to one in `SPARED`.
const DOUBTFUL: Range<f32> = 0.3..0.75;
const SPARED: usize = 40;

/// The pairs of each document, which has one sentence a line on both sides. What is in no pair has
/// no translation, or none that is sure enough.
pub fn documents<'a>(
    texts: &[[&'a str; 2]],
    interrupt: &AtomicBool,
) -> (Pairer, Vec<Vec<Part<'a>>>) {
    let mut pieces: [Vec<&str>; 2] = Default::default();
    let mut ends_sentence: [Vec<bool>; 2] = Default::default();
    let add = |text: &[&'a str; 2]| {
        [0, 1].map(|side| {
            let (own, ends) = clauses(text[side].lines(), may_be_seam);
            let start = pieces[side].len();
            pieces[side].extend(own);
            ends_sentence[side].extend(ends);
            start..pieces[side].len()
        })
    };
    let passages: Vec<Passage> = texts.iter().map(add).collect();
    let units: [Vec<Unit>; 2] =
        pieces.each_ref().map(|it| it.par_iter().map(|piece| Unit::of(piece)).collect());

    let longest = passages.iter().max_by_key(|passage| passage[0].len() + passage[1].len());
    let long = longest.filter(|passage| passage.iter().any(|side| side.len() > LONG));
    let (mut search, openings) = opened(&units, &passages, long, interrupt);
    search.settle(&passages, openings);
    let mut steps = search.weighed(&passages);
    // Lengths alone find some pairs in any two texts. A long translation always teaches words, and
    // a short one has most of a side paired.
    let is_mostly_paired = |side: usize| {
        let sure = steps
            .iter()
            .flatten()
            .map(|step| step.sides[side].len() as f32 * step.bead().confidence);
        2.0 * sure.sum::<f32>() >= units[side].len() as f32
    };
    if !is_firm(steps.iter().flatten()) && (long.is_some() || !(0..2).any(is_mostly_paired)) {
        steps.iter_mut().for_each(Vec::clear);
    }
    let may_end = |sides: &Passage| (0..2).all(|side| ends_sentence[side][sides[side].end - 1]);
    let beads: Vec<Vec<Bead>> = steps.into_iter().map(|steps| joined(steps, may_end)).collect();
    let mut confidences: Vec<f32> = beads.iter().flatten().map(|bead| bead.confidence).collect();
    confidences.sort_by(f32::total_cmp);
    let least = confidences
        .get(confidences.len() / SPARED)
        .map_or(0.0, |it| it.clamp(DOUBTFUL.start, DOUBTFUL.end));
    let parts = beads.into_iter().zip(texts).map(|(beads, text)| {
        let sure = beads.into_iter().filter(|bead| bead.confidence >= least);
        let part = |Bead { sides, confidence }| Part {
            texts: [0, 1].map(|side| span(text[side], &pieces[side][sides[side].clone()])),
            confidence,
        };
        sure.map(part).collect()
    });
    (search.pairer, parts.collect())
}

/// A search that has learnt its first words, with the paths that taught them: from the ends of the passages, or if those do not
/// match, from wherever a stretch of the `long` one does.
fn opened<'a>(
    units: &'a [Vec<Unit>; 2],
    passages: &[Passage],
    long: Option<&Passage>,
    interrupt: &'a AtomicBool,
) -> (Search<'a>, Vec<Vec<Step>>) {
    let start = |ratio: f32| {
        let pairer = Pairer::learn(units, &[], Lengths::new(units, ratio));
        Search { units, known: &[], pairer, costs: COSTS, interrupt }
    };
    // If a side lacks much, the mean units give the ratio of lengths better than the totals do.
    let log_ratio =
        |of: fn(&[Unit]) -> f32| libm::logf((of(&units[1]) + 1.0) / (of(&units[0]) + 1.0));
    let of_totals = log_ratio(|units| units.iter().map(|unit| unit.length).sum());
    let of_means = of_totals - log_ratio(|units| units.len() as f32);
    let ratios = [Some(of_totals), Some(of_means).filter(|it| (it - of_totals).abs() > 0.3)];
    let ends = ratios.into_iter().flatten().map(|ratio| (start(ratio), passages.to_vec()));
    let probes = [0.5, 0.15, 0.85].into_iter().filter_map(|share| {
        let (passage, search) = (long?, start(of_means));
        search.probe(passage, share).map(|found| (search, vec![found]))
    });
    let mut best = (start(of_totals), Vec::new());
    for (mut search, openings) in ends.chain(probes) {
        let paths = search.open(&openings);
        if best.1.is_empty() || fit(&paths) > fit(&best.1) {
            best = (search, paths);
        }
        if is_firm(best.1.iter().flatten()) {
            break;
        }
    }
    best
}

/// Whether a passage may be missing between a clause and the `rest` of its sentence.
fn may_be_seam(clause: &str, rest: &str) -> bool {
    let mark = clause.trim_end_matches(|it: char| !CLAUSE_MARKS.contains(it));
    let next = rest.chars().find(|it| it.is_alphanumeric());
    !mark.ends_with([',', '،', '，', '、'])
        || next.is_some_and(char::is_uppercase)
        || clause.chars().nth(LONG_CLAUSE).is_some()
}

/// The beads of these steps. Neighbours are joined unless a pair `may_end` between them, and that
/// place is sure enough.
pub fn joined(steps: Vec<Step>, may_end: impl Fn(&Passage) -> bool) -> Vec<Bead> {
    let mut joined: Vec<Step> = Vec::new();
    for step in steps {
        let goes_on = |last: &&mut Step| {
            last.leads_to(&step)
                && last.sides.iter().any(|side| side.len() < MOST_JOINED)
                && (!may_end(&last.sides) || last.edges[1].max(step.edges[0]) < SURE_EDGE)
        };
        match joined.last_mut().filter(goes_on) {
            Some(last) => {
                last.sides = [0, 1].map(|side| last.sides[side].start..step.sides[side].end);
                last.edges[1] = step.edges[1];
            }
            None => joined.push(step),
        }
    }
    joined.iter().map(Step::bead).collect()
}
