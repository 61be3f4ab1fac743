//! Where in the translation a source span may lie.
//!
//! A link agrees with a pair of spans if it joins them, and disagrees if it has one end in either
//! and the other outside. This is a graded form of the consistency of phrase pairs (Och and Ney
//! 2004): a stray link costs something, but rules nothing out.

use treegraft_kernels::activation::exp;
use treegraft_models::constituency::Edge;
use treegraft_syntax::{Link, Pair, Span, is_punctuation};

/// Each link that disagrees lowers the logarithm of a place's likelihood by this much.
const LINK_COST: f32 = 5.0;
/// A place is kept if at most this many more links disagree with it than with the best.
const MARGIN: f32 = 1.2;
const MAX_PLACES: usize = 12;

/// The links of a pair, weighted, and without those of punctuation, whose place in a tree is a
/// convention that treebanks do not share.
pub struct Links {
    links: Vec<Link>,
    /// The weight of the links of each target word.
    linked: Vec<f32>,
    is_punctuation: Vec<bool>,
}

impl Links {
    pub fn new(pair: &Pair) -> Self {
        let marks = |words: &[String]| words.iter().map(|word| is_punctuation(word)).collect();
        let (in_source, in_target): (Vec<_>, Vec<_>) =
            (marks(&pair.source.words), marks(&pair.target.words));
        let mut links = pair.links.clone();
        links.retain(|link| !in_source[link.source] && !in_target[link.target]);
        // A word with several links is less sure of each.
        let of_source = totals(&links, in_source.len(), |link| link.source);
        let of_target = totals(&links, in_target.len(), |link| link.target);
        for link in &mut links {
            let fertility = of_source[link.source].max(1.0) * of_target[link.target].max(1.0);
            link.posterior /= fertility.sqrt();
        }
        let linked = totals(&links, in_target.len(), |link| link.target);
        Self { links, linked, is_punctuation: in_target }
    }

    /// What each target word is as the edge of a bracket.
    pub fn edges(&self) -> Vec<Edge> {
        let edge = |(&is_punctuation, &linked): (&bool, &f32)| match is_punctuation {
            true => Edge::Barred,
            false if linked > 0.0 => Edge::Known,
            false => Edge::Open,
        };
        self.is_punctuation.iter().zip(&self.linked).map(edge).collect()
    }

    /// The likeliest target spans for `source`, each with its likelihood relative to the first,
    /// and the share of the links that agree with the first. None if it has no links.
    pub fn places(&self, source: Span) -> Option<(Vec<(Span, f32)>, f32)> {
        let own = self.links.iter().filter(|link| source.covers(link.source));
        let own = totals(own, self.linked.len(), |link| link.target);
        // The links that disagree with a span are all of the source's, less the span's gain.
        let gains = running_sums(own.iter().zip(&self.linked).map(|(own, all)| 2.0 * own - all));
        let agreeing = running_sums(own.iter().copied());
        let across = |sums: &[f32], span: Span| sums[span.end] - sums[span.start];

        let mut spans = self.spans_near_best(&gains);
        spans.retain(|&span| across(&agreeing, span) > 0.0);
        // Gains are rounded so that equal ones tie, and then the narrowest span is first.
        spans.sort_by_key(|&span| (-(across(&gains, span) * 1e3).round() as i64, span.width()));
        spans.truncate(MAX_PLACES);

        let best = *spans.first()?;
        let disagreeing = agreeing[own.len()] - across(&gains, best);
        let agreement = across(&agreeing, best) / (across(&agreeing, best) + disagreeing);
        let likelihood = |span| exp(LINK_COST * (across(&gains, span) - across(&gains, best)));
        Some((spans.into_iter().map(|span| (span, likelihood(span))).collect(), agreement))
    }

    /// The spans without punctuation at an edge whose gain is within the margin of the highest.
    fn spans_near_best(&self, gains: &[f32]) -> Vec<Span> {
        let words = self.is_punctuation.len();
        // The highest running sum at any end from each word on.
        let mut highest = vec![f32::MIN; words + 1];
        for word in (0..words).rev() {
            highest[word] = highest[word + 1].max(gains[word + 1]);
        }
        let best_from = |start: usize| highest[start] - gains[start];
        let least = (0..words).map(best_from).fold(f32::MIN, f32::max) - MARGIN;
        let mut spans = Vec::new();
        for start in (0..words).filter(|&start| best_from(start) > least) {
            let ends = (start + 1..=words).filter(|&end| gains[end] - gains[start] > least);
            spans.extend(ends.map(|end| Span::new(start, end)));
        }
        spans.retain(|span| !self.is_punctuation[span.start] && !self.is_punctuation[span.end - 1]);
        spans
    }
}

/// The weight of the `links` at each word of one side.
fn totals<'a>(
    links: impl IntoIterator<Item = &'a Link>,
    words: usize,
    word: impl Fn(&Link) -> usize,
) -> Vec<f32> {
    let mut totals = vec![0.0; words];
    links.into_iter().for_each(|link| totals[word(link)] += link.posterior);
    totals
}

/// The sums of the first 0, 1, 2 ... of the `values`.
fn running_sums(values: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut sum = 0.0;
    let add = |value| {
        sum += value;
        sum
    };
    [0.0].into_iter().chain(values).map(add).collect()
}
