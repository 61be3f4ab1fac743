//! Inside-outside and Viterbi over one sentence. An element is one useful multiplication, addition
//! or comparison of the cubic loops, so elements a second over the clock rate is operations a cycle.

use criterion::{Criterion, Throughput};
use rand::RngExt;
use treegraft_kernels::eisner::{ArcTable, Sibling, TreeDistribution, best_tree};
use treegraft_kernels::learn::random;

/// About as many heads as pruning leaves to a word.
const KEPT_HEADS: f64 = 4.0;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("inside-outside");
    for words in [25, 50, 100] {
        let mut random = random(1, &[words]);
        let scores = ArcTable::from_fn(words, |_, _| random.random_range(-2.0..2.0));
        let trees = TreeDistribution::new(&scores);
        let kept = ArcTable::from_fn(words, |head, word| {
            head + 1 == word || random.random_bool(KEPT_HEADS / words as f64)
        });
        let parts = Sibling::all(&kept);
        let part_scores = vec![0.0; parts.len()];

        // Three kinds of item are split. A split costs two operations inside and four outside.
        let splits = (3 * (words.pow(3) - words) / 6) as u64;
        group.throughput(Throughput::Elements(6 * splits));
        group.bench_function(format!("arcs/{words}"), |b| b.iter(|| trees.marginals()));
        group.bench_function(format!("siblings/{words}"), |b| {
            b.iter(|| trees.with_siblings(&parts, &part_scores))
        });
        group.throughput(Throughput::Elements(2 * splits));
        group.bench_function(format!("viterbi/{words}"), |b| b.iter(|| best_tree(&scores)));
    }
    group.finish();
    criterion.final_summary();
}
