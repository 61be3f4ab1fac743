//! The aligner's forward-backward over one pair. An element is one useful multiplication or
//! addition of the cubic loops, so elements a second over the clock rate is operations a cycle.

use criterion::{Criterion, Throughput};
use treegraft_kernels::hmm::Hmm;
use treegraft_kernels::vector::LANES;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("alignment");
    for words in [25_usize, 50, 100] {
        let positions = words + 1;
        let width = positions.next_multiple_of(LANES);
        let mut uniform = vec![1.0 / positions as f32; positions];
        uniform.resize(width, 0.0);
        let hmm = Hmm {
            width,
            moves: &uniform.repeat(positions),
            end: &uniform,
            emissions: &uniform.repeat(words),
            unlinked: &vec![0.01; words],
            count_moves: true,
        };
        // Forward, backward and the expected moves each multiply and add once a word and move.
        group.throughput(Throughput::Elements((6 * words * positions * positions) as u64));
        group.bench_function(format!("hmm/{words}"), |b| b.iter(|| hmm.expectations()));
    }
    group.finish();
    criterion.final_summary();
}
