//! Guided CKY against its plain version, on one thread.
//!
//! `cargo bench --features internals --bench cky`. With `TREEGRAFT_DATA` set it counts a grammar on
//! the Indonesian bitext there; otherwise on the example corpus, whose grammar is far smaller.
//! Both versions are rated by the additions and maxima that the vector loops do, so their
//! throughputs compare as their speeds do.

mod common;

use std::hint::black_box;

use criterion::{Criterion, SamplingMode, Throughput};
use treegraft_papers::rca::{Candidates, Projector, Settings};

/// How many pairs are timed.
const SAMPLE: usize = 300;

fn main() {
    let mut corpus: Vec<Candidates> =
        common::pairs().map(|pair| Candidates::extract(&pair)).collect();
    let (grammar, settings) = (common::grammar(&corpus), Settings::default());
    let projector = Projector::new(&grammar, settings.lambda);

    corpus.truncate(SAMPLE);
    for pair in &corpus {
        assert_eq!(projector.project(pair), projector.project_plainly(pair));
    }
    let operations: usize = corpus.iter().map(|pair| projector.operations(pair)).sum();
    println!("{} pairs, {} rules, {operations} operations", corpus.len(), grammar.rules.len());

    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("cky");
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(operations as u64));
    group.bench_function("vector", |bench| {
        bench.iter(|| corpus.iter().for_each(|pair| drop(black_box(projector.project(pair)))));
    });
    group.bench_function("plain", |bench| {
        bench.iter(|| {
            corpus.iter().for_each(|pair| drop(black_box(projector.project_plainly(pair))))
        });
    });
    group.finish();
    criterion.final_summary();
}
