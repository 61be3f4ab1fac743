//! Inside-outside over all bracketings of a sentence, flat or deep.
//!
//! A bracketing is a set of spans of two or more words of which no two cross, and its weight is
//! the exponential of their summed scores. Each has exactly one derivation in the grammar
//!
//! ```text
//! run      → item rest          two or more items side by side
//! item     → word | [ run ]
//! rest     → item | run
//! ```
//!
//! so no binarisation is counted twice. The outside pass is the inside pass differentiated (Eisner
//! 2016). Charts are stored by width, which lets a vector hold [`LANES`] neighbouring spans.

use std::ops::{Index, IndexMut};

use super::activation::{exp, ln, sigmoid};
use super::vector::LANES;
use treegraft_syntax::Span;

type Block = [f32; LANES];

/// Posteriors below this are not handed down: their products would be slow subnormal numbers.
const NEGLIGIBLE: f32 = 1e-9;

/// A number for every span of a sentence.
#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    words: usize,
    /// A row for each width, padded so that a whole block can start at any word.
    cells: Vec<f32>,
}

impl Chart {
    /// A chart of zeros.
    pub fn new(words: usize) -> Self {
        Self { words, cells: vec![0.0; (words + 1) * (words + LANES)] }
    }

    /// The length of the sentence.
    #[inline]
    pub fn words(&self) -> usize {
        self.words
    }

    /// The spans of two or more words, narrowest first.
    #[inline]
    pub fn spans(&self) -> impl Iterator<Item = Span> + use<> {
        Span::phrases(self.words)
    }

    #[inline(always)]
    fn place(&self, width: usize, start: usize) -> usize {
        width * (self.words + LANES) + start
    }

    #[inline(always)]
    fn block(&self, width: usize, start: usize) -> Block {
        let mut block = [0.0; LANES];
        block.copy_from_slice(&self.cells[self.place(width, start)..][..LANES]);
        block
    }

    #[inline(always)]
    fn set_block(&mut self, width: usize, start: usize, block: Block) {
        let place = self.place(width, start);
        self.cells[place..][..LANES].copy_from_slice(&block);
    }

    #[inline(always)]
    fn add_block(&mut self, width: usize, start: usize, block: Block) {
        self.set_block(width, start, zip(self.block(width, start), block, |a, b| a + b));
    }
}

impl Index<Span> for Chart {
    type Output = f32;

    #[inline(always)]
    fn index(&self, span: Span) -> &f32 {
        &self.cells[self.place(span.width(), span.start)]
    }
}

impl IndexMut<Span> for Chart {
    #[inline(always)]
    fn index_mut(&mut self, span: Span) -> &mut f32 {
        let place = self.place(span.width(), span.start);
        &mut self.cells[place]
    }
}

#[inline(always)]
fn zip(mut left: Block, right: Block, combine: impl Fn(f32, f32) -> f32) -> Block {
    for lane in 0..LANES {
        left[lane] = combine(left[lane], right[lane]);
    }
    left
}

/// The logarithm of the total weight of all bracketings, and each span's share of that weight.
pub fn posteriors(scores: &Chart) -> (f32, Chart) {
    super::vectorized(
        #[inline(always)]
        || {
            let inside = Inside::new(scores);
            (inside.rest[Span::new(0, scores.words)], inside.posteriors(scores))
        },
    )
}

/// The logarithm of the inside weight of each symbol of the grammar.
struct Inside {
    run: Chart,
    item: Chart,
    rest: Chart,
}

impl Inside {
    #[inline(always)]
    fn new(scores: &Chart) -> Self {
        let empty = || Chart::new(scores.words);
        let mut inside = Self { run: empty(), item: empty(), rest: empty() };
        for width in 2..=scores.words {
            for start in (0..=scores.words - width).step_by(LANES) {
                let mut most = [f32::MIN; LANES];
                for first in 1..width {
                    let split = inside.split(width, start, first);
                    most = zip(most, split, |a, b| if a > b { a } else { b });
                }
                let mut total = [0.0; LANES];
                for first in 1..width {
                    let split = inside.split(width, start, first);
                    total = zip(total, zip(split, most, ratio), |a, b| a + b);
                }
                let (run, score) = (zip(most, total, times), scores.block(width, start));
                inside.run.set_block(width, start, run);
                inside.item.set_block(width, start, zip(run, score, |a, b| a + b));
                inside.rest.set_block(width, start, zip(run, score, with_or_without));
            }
        }
        inside
    }

    /// The weight of the runs whose first item has `first` words.
    #[inline(always)]
    fn split(&self, width: usize, start: usize, first: usize) -> Block {
        let rest = self.rest.block(width - first, start + first);
        zip(self.item.block(first, start), rest, |a, b| a + b)
    }

    #[inline(always)]
    fn posteriors(&self, scores: &Chart) -> Chart {
        let (mut items, mut rests) = (Chart::new(scores.words), Chart::new(scores.words));
        let mut brackets = Chart::new(scores.words);
        rests[Span::new(0, scores.words)] = 1.0;
        for width in (2..=scores.words).rev() {
            for start in (0..=scores.words - width).step_by(LANES) {
                let (item, rest) = (items.block(width, start), rests.block(width, start));
                let closed = zip(rest, scores.block(width, start), bracketed);
                brackets.set_block(width, start, zip(item, closed, |a, b| a + b));
                let run = zip(item, rest, |a, b| if a + b < NEGLIGIBLE { 0.0 } else { a + b });
                let total = self.run.block(width, start);
                for first in 1..width {
                    let shares = zip(self.split(width, start, first), total, ratio);
                    let split = zip(run, shares, |a, b| a * b);
                    items.add_block(first, start, split);
                    rests.add_block(width - first, start + first, split);
                }
            }
        }
        brackets
    }
}

#[inline(always)]
fn ratio(log_part: f32, log_whole: f32) -> f32 {
    exp(log_part - log_whole)
}

#[inline(always)]
fn times(log_weight: f32, factor: f32) -> f32 {
    log_weight + ln(factor)
}

/// The log weight of a run that may or may not have a bracket round it.
#[inline(always)]
fn with_or_without(run: f32, score: f32) -> f32 {
    times(run + score.max(0.0), 1.0 + exp(-score.abs()))
}

/// The part of a `rest`'s posterior in which it has a bracket round it.
#[inline(always)]
fn bracketed(rest: f32, score: f32) -> f32 {
    rest * sigmoid(score)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    fn random_scores(words: usize) -> Chart {
        let (mut scores, mut random) = (Chart::new(words), crate::learn::random(1, &[words]));
        scores.spans().for_each(|span| scores[span] = random.random_range(-3.0..3.0));
        scores
    }

    #[test]
    fn posteriors_match_an_enumeration_of_all_bracketings() {
        for words in 0..=7 {
            let scores = random_scores(words);
            let mut bracketings = vec![Vec::<Span>::new()];
            for span in scores.spans() {
                let open = bracketings.iter().filter(|set| !set.iter().any(|s| s.crosses(span)));
                bracketings.extend(open.map(|set| [set, &[span][..]].concat()).collect::<Vec<_>>());
            }
            let weight = |set: &Vec<Span>| set.iter().map(|&s| scores[s]).sum::<f32>().exp();
            let total: f32 = bracketings.iter().map(weight).sum();
            let (log_partition, found) = posteriors(&scores);
            assert!((log_partition - total.ln()).abs() < 1e-4);
            for span in scores.spans() {
                let part: f32 = bracketings.iter().filter(|s| s.contains(&span)).map(weight).sum();
                assert!((found[span] - part / total).abs() < 1e-4, "{span:?} of {words}");
            }
        }
    }

    #[test]
    fn a_long_sentence_has_the_posteriors_of_its_mirror_image_on_every_path() {
        let (scores, mut mirrored) = (random_scores(45), Chart::new(45));
        let mirror = |span: Span| Span::new(45 - span.end, 45 - span.start);
        scores.spans().for_each(|span| mirrored[mirror(span)] = scores[span]);
        let (found, expected) = (posteriors(&scores).1, posteriors(&mirrored).1);
        assert!(scores.spans().all(|span| (found[span] - expected[mirror(span)]).abs() < 1e-3));
        crate::assert_paths_agree(|| posteriors(&scores));
    }
}
