//! What a pretrained encoder costs: against PyTorch, and in a whole run against eflomal.

use std::time::Instant;
use std::{env, fs};

use treegraft_encoder::Encoder;

use crate::bench::{Bench, Spread, text};
use crate::raw::{NEWS, ROUNDS, SOURCE, eflomal, run, write_words};

const SENTENCES: usize = 300;

pub fn table() {
    let folder = env::var("TREEGRAFT_ENCODER").expect("TREEGRAFT_ENCODER names XLM-R's folder");
    let python = env::var("TREEGRAFT_TORCH_PYTHON").unwrap_or("python3".into());
    let bench = Bench::new();
    write_words(&bench, NEWS);
    let target = fs::read_to_string(bench.path("target")).unwrap();
    let lines: Vec<&str> = target.lines().take(SENTENCES).collect();
    fs::write(bench.path("lines"), lines.join("\n")).unwrap();

    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/accuracy/transformers_vectors.py");
    let theirs = Spread::of(&[(); ROUNDS].map(|()| {
        bench.time(&format!("{python} {script} {folder} < lines 2> log"));
        fs::read_to_string(bench.path("log")).unwrap().lines().last().unwrap().parse().unwrap()
    }));
    let ours = encoding(&folder, &lines);
    let words: usize = lines.iter().map(|line| line.split(' ').count()).sum();
    println!("| | treegraft | Against | Ratio | Peak memory |\n|---|---|---|---|---|");
    let ratio = ours.median / theirs.median;
    println!("| Encoding {words} words | {ours} | PyTorch, {theirs} | {ratio:.2} | |");

    // A few pairs are enough to put the parser that carries over into the cache.
    let pairs = text("languages/tr/raw.tsv.zst");
    fs::write(
        bench.path("few.tsv"),
        String::from_iter(pairs.split_inclusive('\n').take(SENTENCES)),
    )
    .unwrap();
    let flag = format!("--encoder {folder}");
    bench.time(&format!("$T run --db few.db --bitext few.tsv {SOURCE} {flag} --until transfer"));
    let (peer, cost) = (eflomal(&bench), bench.time(&run(NEWS, &flag)));
    let (seconds, ratio) = (cost.seconds, cost.seconds / peer);
    println!(
        "| A whole run | {seconds:.0} s | eflomal, {peer:.1} s | {ratio:.1} | {:.0} MB |",
        cost.megabytes
    );
}

/// Without loading, as the script times PyTorch.
fn encoding(folder: &str, lines: &[&str]) -> Spread {
    let encoder = Encoder::load(folder.as_ref()).unwrap();
    let words = |line: &&str| line.split(' ').map(String::from).collect();
    let sentences: Vec<Vec<String>> = lines.iter().map(words).collect();
    let sentences: Vec<&[String]> = sentences.iter().map(Vec::as_slice).collect();
    Spread::of(&[(); ROUNDS].map(|()| {
        let started = Instant::now();
        std::hint::black_box(encoder.encode(&sentences));
        started.elapsed().as_secs_f64()
    }))
}
