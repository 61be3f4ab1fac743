//! The projective tree whose arcs have the highest total score (Eisner 2000).

use super::ArcTable;
use super::chart::{Chart, Item};
use super::lanes::{ArcsByWidth, MaxSum};
use crate::vector::position_of_max;
use crate::vectorized;
use treegraft_syntax::Head;

/// The head of each word in the best tree with one root. Given marginals for scores, this is the
/// tree with the most expected correct arcs. Any scores at all give a tree.
pub fn best_tree(scores: &ArcTable) -> Vec<Head> {
    let words = scores.words();
    let chart = vectorized(
        #[inline(always)]
        || best_items(scores),
    );
    let total = |(left, right): (usize, usize)| chart.values[left] + chart.values[right];
    let root = position_of_max(
        (0..words).map(|root| total(chart.halves(root)) + f64::from(scores[(root, root)])),
    );

    let mut heads = vec![Head::Root; words];
    let mut agenda =
        vec![(Item::LeftComplete, 0, root), (Item::RightComplete, root, words.saturating_sub(1))];
    while let Some((item, first, last)) = agenda.pop() {
        if first == last {
            continue;
        }
        let split = first + position_of_max(chart.splits(item, first, last).map(total));
        agenda.extend(match item {
            Item::RightComplete => {
                heads[split + 1] = Head::Word(first);
                [(Item::Facing, first, split + 1), (item, split + 1, last)]
            }
            Item::LeftComplete => {
                heads[split] = Head::Word(last);
                [(item, first, split), (Item::Facing, split, last)]
            }
            _ => [(Item::RightComplete, first, split), (Item::LeftComplete, split + 1, last)],
        });
    }
    heads
}

#[inline(always)]
fn best_items(scores: &ArcTable) -> Chart {
    let words = scores.words();
    let mut chart = Chart::of_words::<MaxSum>(words);
    let arcs = ArcsByWidth::new(scores);
    for width in 1..words {
        chart.combine::<MaxSum>(width, Some(&arcs));
    }
    chart
}
