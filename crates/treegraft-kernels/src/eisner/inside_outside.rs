//! Marginals of arcs and of adjacent siblings (McDonald and Pereira 2006, figure 2, as sums).
//!
//! The chart holds products of weights, so its loops need no logarithms. Every tree has one arc
//! into each word, which lets each word's weights be scaled to a maximum of 1 beforehand.

use super::chart::{Chart, Item};
use super::lanes::{ArcsByWidth, SumProduct};
use super::{ArcTable, best_tree};
use crate::activation::exp;
use crate::vectorized;

/// An arc, with the head's previous dependent on the same side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sibling {
    /// The head.
    pub head: usize,
    /// The dependent before this one, going outwards; the head itself where there is none.
    pub inner: usize,
    /// The dependent.
    pub dependent: usize,
}

impl Sibling {
    /// Every part that the arcs in `kept` can form, shortest arc first.
    pub fn all(kept: &ArcTable<bool>) -> Vec<Self> {
        let mut parts = Vec::new();
        for width in 1..kept.words() {
            for (first, last) in (width..kept.words()).enumerate() {
                for (head, dependent) in [(first, last), (last, first)] {
                    if kept[(head, dependent)] {
                        let between = (first + 1..last).filter(|&inner| kept[(head, inner)]);
                        let inners = between.chain([head]);
                        parts.extend(inners.map(|inner| Self { head, inner, dependent }));
                    }
                }
            }
        }
        parts
    }

    #[inline(always)]
    fn width(self) -> usize {
        self.head.abs_diff(self.dependent)
    }

    /// Where the two items are from which this part builds its arc.
    #[inline(always)]
    fn items(self, chart: &Chart) -> (usize, usize) {
        let Self { head, inner, dependent } = self;
        let bare_head = chart.at(Item::RightComplete, head, head);
        if inner != head {
            let facing = chart.at(Item::Facing, inner.min(dependent), inner.max(dependent));
            (chart.arc(head, inner), facing)
        } else if head < dependent {
            (bare_head, chart.at(Item::LeftComplete, head + 1, dependent))
        } else {
            (bare_head, chart.at(Item::RightComplete, dependent, head - 1))
        }
    }
}

/// What inside-outside finds.
#[derive(Clone, Debug, PartialEq)]
pub struct Marginals {
    /// The logarithm of the sum of `exp(score)` over all trees.
    pub log_partition: f32,
    /// The probability of each arc.
    pub arcs: ArcTable,
    /// The probability of each sibling part that was given.
    pub parts: Vec<f32>,
}

/// A distribution over the projective trees with one root, in proportion to `exp(score)`.
pub struct TreeDistribution<'a> {
    scores: &'a ArcTable,
    weights: ArcTable,
    /// What scaling has taken from the score of every tree.
    offset: f32,
}

impl<'a> TreeDistribution<'a> {
    /// The distribution with these arc scores.
    pub fn new(scores: &'a ArcTable) -> Self {
        let (mut weights, mut offset) = (scores.clone(), 0.0);
        for dependent in 0..scores.words() {
            let row = weights.heads_of_mut(dependent);
            let best = row.iter().copied().fold(f32::MIN, f32::max);
            exponentiate(row, best);
            offset += best;
        }
        Self { scores, weights, offset }
    }

    /// The first-order marginals. Where the sum over trees leaves the range of `f64`, the best
    /// tree stands for them all.
    pub fn marginals(&self) -> Marginals {
        self.inside_outside(None).unwrap_or_else(|| {
            let heads = best_tree(self.scores);
            Marginals {
                log_partition: (0..heads.len()).map(|word| self.scores[(heads[word], word)]).sum(),
                arcs: ArcTable::from_fn(heads.len(), |head, word| {
                    f32::from(heads[word].column(word) == head)
                }),
                parts: Vec::new(),
            }
        })
    }

    /// The marginals when trees are made of `parts` alone, and each part adds its score. `parts` is
    /// in the order of [`Sibling::all`]. `None` if they form no tree.
    pub fn with_siblings(&self, parts: &[Sibling], scores: &[f32]) -> Option<Marginals> {
        let mut weights = scores.to_vec();
        exponentiate(&mut weights, 0.0);
        self.inside_outside(Some((parts, &weights)))
    }

    fn inside_outside(&self, siblings: Option<(&[Sibling], &[f32])>) -> Option<Marginals> {
        let (parts, weights) = siblings.unwrap_or_default();
        let with_arc = |(part, &weight): (&Sibling, &f32)| {
            f64::from(self.weights[(part.head, part.dependent)]) * f64::from(weight)
        };
        let part_weights = parts.iter().zip(weights).map(with_arc).collect();
        let first_order = siblings.is_none().then(|| ArcsByWidth::new(&self.weights));
        let sums = InsideOutside { arcs: &self.weights, first_order, parts, part_weights };
        let marginals = vectorized(
            #[inline(always)]
            || sums.marginals(),
        )?;
        Some(Marginals { log_partition: marginals.log_partition + self.offset, ..marginals })
    }
}

fn exponentiate(scores: &mut [f32], offset: f32) {
    vectorized(
        #[inline(always)]
        || scores.iter_mut().for_each(|score| *score = exp(*score - offset)),
    );
}

struct InsideOutside<'a> {
    arcs: &'a ArcTable,
    /// The same weights, unless arcs are made of parts.
    first_order: Option<ArcsByWidth>,
    parts: &'a [Sibling],
    /// Each includes the weight of the part's arc.
    part_weights: Vec<f64>,
}

/// Rounds a negligible value to 0: subnormal numbers would slow all that follows.
#[inline(always)]
fn probability(value: f64) -> f32 {
    if value > 1e-12 { value as f32 } else { 0.0 }
}

impl InsideOutside<'_> {
    #[inline(always)]
    fn marginals(&self) -> Option<Marginals> {
        let words = self.arcs.words();
        let inside = self.inside();
        let rooted_at = |root| {
            let (left, right) = inside.halves(root);
            f64::from(self.arcs[(root, root)]) * inside.values[left] * inside.values[right]
        };
        let total: f64 = (0..words).map(rooted_at).sum();
        if !(1e-280..1e280).contains(&total) {
            return None;
        }
        let (outside, parts) = self.outside(&inside, total);
        let mut arcs = ArcTable::filled(words, 0.0);
        let marginal = |arc: usize| probability(inside.values[arc] * outside.values[arc]);
        for word in 0..words {
            let (before, rest) = arcs.heads_of_mut(word).split_at_mut(word);
            for (head, share) in before.iter_mut().enumerate() {
                *share = marginal(inside.at(Item::RightArc, head, word));
            }
            rest[0] = probability(rooted_at(word) / total);
            for (share, head) in rest[1..].iter_mut().zip(word + 1..) {
                *share = marginal(inside.at(Item::LeftArc, word, head));
            }
        }
        Some(Marginals { log_partition: libm::log(total) as f32, arcs, parts })
    }

    #[inline(always)]
    fn inside(&self) -> Chart {
        let words = self.arcs.words();
        let mut chart = Chart::of_words::<SumProduct>(words);
        let mut parts = self.parts.iter().zip(&self.part_weights).peekable();
        for width in 1..words {
            while let Some((part, weight)) = parts.next_if(|(part, _)| part.width() == width) {
                let (arc, (near, far)) = (chart.arc(part.head, part.dependent), part.items(&chart));
                chart.values[arc] += weight * chart.values[near] * chart.values[far];
            }
            chart.combine::<SumProduct>(width, self.first_order.as_ref());
        }
        chart
    }

    /// The derivative of `ln(total)` by each inside value, and the marginals of the parts.
    #[inline(always)]
    fn outside(&self, inside: &Chart, total: f64) -> (Chart, Vec<f32>) {
        let words = self.arcs.words();
        let mut chart = Chart::filled(words, 0.0);
        let mut marginals = vec![0.0; self.parts.len()];
        for root in 0..words {
            let (left, right) = inside.halves(root);
            let weight = f64::from(self.arcs[(root, root)]) / total;
            chart.values[left] = weight * inside.values[right];
            chart.values[right] = weight * inside.values[left];
        }
        let mut parts = self.parts.iter().enumerate().rev().peekable();
        for width in (1..words).rev() {
            chart.gather(inside, width, self.first_order.as_ref());
            while let Some((index, part)) = parts.next_if(|(_, part)| part.width() == width) {
                let (arc, (near, far)) = (chart.arc(part.head, part.dependent), part.items(&chart));
                let above = chart.values[arc] * self.part_weights[index];
                chart.values[near] += above * inside.values[far];
                chart.values[far] += above * inside.values[near];
                marginals[index] = probability(above * inside.values[near] * inside.values[far]);
            }
        }
        (chart, marginals)
    }
}
