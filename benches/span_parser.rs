//! The kernels of the span parser, on one thread. An element is one useful operation, so elements
//! a second over the clock rate is operations a cycle.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use rand::RngExt;
use treegraft_kernels::brackets::{Chart, posteriors};
use treegraft_kernels::learn::random;
use treegraft_kernels::matrix::{Matrix, Packed};
use treegraft_kernels::span_scores::Fences;

const LENGTHS: [usize; 2] = [25, 60];

fn noise(rows: usize, columns: usize) -> Matrix {
    let mut random = random(1, &[rows, columns]);
    Matrix::from_fn(rows, columns, || random.random_range(-1.0..1.0))
}

/// The two shapes of an LSTM layer: all the words of a shard, and one step of its sentences.
fn matrix_product(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("matrix product");
    for (rows, depth, columns) in [(128, 192, 384), (5, 96, 384)] {
        let (left, right) = (noise(rows, depth), Packed::new(&noise(depth, columns)));
        let mut result = Matrix::zeros(rows, columns);
        group.throughput(Throughput::Elements((2 * rows * depth * columns) as u64));
        group.bench_function(format!("{rows}x{depth}x{columns}"), |bencher| {
            bencher.iter(|| result.add_product(black_box(&left), &right));
        });
    }
}

/// Each hidden unit of each span takes an addition, a maximum and a multiply-add.
fn span_scorer(criterion: &mut Criterion) {
    let (mut group, width) = (criterion.benchmark_group("span scorer"), 128);
    for words in LENGTHS {
        let (vectors, readout) = (noise(words + 1, 2 * width), noise(1, width));
        let fences = Fences { values: vectors.values(), width };
        group.throughput(Throughput::Elements((4 * width * words * (words - 1) / 2) as u64));
        group.bench_function(format!("{words} words"), |bencher| {
            bencher.iter(|| black_box(fences).scores(readout.values()));
        });
    }
}

/// Each split of each span takes two exponentials of 21 operations, and 10 more.
fn inside_outside(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("inside-outside");
    for words in LENGTHS {
        let (mut scores, mut random) = (Chart::new(words), random(1, &[]));
        scores.spans().for_each(|span| scores[span] = random.random_range(-3.0..3.0));
        group.throughput(Throughput::Elements((52 * (words.pow(3) - words) / 6) as u64));
        group.bench_function(format!("{words} words"), |bencher| {
            bencher.iter(|| posteriors(black_box(&scores)));
        });
    }
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    matrix_product(&mut criterion);
    span_scorer(&mut criterion);
    inside_outside(&mut criterion);
    criterion.final_summary();
}
