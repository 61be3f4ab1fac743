//! The user's path from raw text, against eflomal only aligning the same pairs, and against UDPipe.

use std::fs;

use crate::bench::{Bench, Spread, text};

pub const SOURCE: &str = "--source-treebank $D/gold/en/train.conllu.zst";
pub const ROUNDS: usize = 3;
/// The trees that are corrected before the retraining that is timed, and those that it adds.
const CORRECTED: usize = 50;
const MORE: usize = 20;
/// Each command does the stages since the one before.
const STAGES: [&str; 10] = [
    "import", "parse", "split", "aligner", "align", "tagger", "tag", "project", "train", "complete",
];

pub fn run(code: &str, flags: &str) -> String {
    format!("$T run --bitext $D/languages/{code}/raw.tsv.zst {SOURCE} {flags}")
}

/// Trains the source parser unless the cache has it, so that no timing includes that.
pub fn cache_source_parser(bench: &Bench) {
    bench.time(&run("tr", "--db cached.db --until source-parser"));
}

/// Writes the words of a language's pairs to `source` and `target`. This caches the source parser too.
pub fn write_words(bench: &Bench, code: &str) {
    bench.time(&run(code, "--db words.db --until split"));
    for side in ["source", "target"] {
        bench.time(&format!("$T export {side} --db words.db -o {side}"));
    }
}

/// The seconds that eflomal takes to align those words.
pub fn eflomal(bench: &Bench) -> f64 {
    bench.time("eflomal-align -s source -t target -f forward -r reverse --overwrite").seconds
}

/// Whole runs, and retraining after more corrections.
pub fn table() {
    println!(
        "| | eflomal | Whole run | Ratio | Peak memory | Retrain and `suggest` | Share of a run |"
    );
    println!("|---|---|---|---|---|---|---|");
    for code in ["hi", "tr", "fi"] {
        let bench = Bench::new();
        write_words(&bench, code);
        let trees = text(&format!("languages/{code}/train.conllu.zst"));
        let trees: Vec<&str> = trees.split_inclusive("\n\n").collect();

        let (mut peer, mut whole, mut retraining) = (Vec::new(), Vec::new(), Vec::new());
        let mut megabytes = 0.0;
        for round in 0..ROUNDS {
            peer.push(eflomal(&bench));
            let cost = bench.time(&run(code, &format!("--db {round}.db")));
            whole.push(cost.seconds);
            megabytes = cost.megabytes;
        }
        for round in 0..=ROUNDS {
            fs::write(bench.path("trees"), trees[..CORRECTED + round * MORE].concat()).unwrap();
            bench.time("$T correct trees --db 0.db");
            let commands = ["$T run --db 0.db", "$T suggest 20 --db 0.db"];
            retraining.push(commands.map(|line| bench.time(line).seconds).iter().sum());
        }
        let [eflomal, whole, retraining] = [&peer, &whole, &retraining[1..]].map(Spread::of);
        let (ratio, share) = (whole.median / eflomal.median, retraining.median / whole.median);
        println!(
            "| {code} | {eflomal} | {whole} | {ratio:.2} | {megabytes:.0} MB | {retraining} | {share:.2} |"
        );
    }
}

/// The share of each stage's processor time in which one thread works alone, and Amdahl's law.
///
/// On `n` threads, a command that takes `wall` seconds and `busy` seconds of processor time has
/// worked alone for `(n · wall - busy) / (n - 1)`.
pub fn serial_shares() {
    let bench = Bench::new();
    let threads = rayon::current_num_threads() as f64;
    assert!(threads > 1.0, "this needs two cores");
    cache_source_parser(&bench);
    println!("| Up to | Time | Processor time | Serial share | Predicted on 16 cores |");
    println!("|---|---|---|---|---|");
    let mut totals = [0.0; 3];
    let row = |name: &str, [wall, busy, serial]: [f64; 3]| {
        let (share, predicted) = (100.0 * serial / busy, serial + (busy - serial) / 16.0);
        println!("| {name} | {wall:.1} s | {busy:.1} s | {share:.0}% | {predicted:.1} s |");
    };
    for (index, stage) in STAGES.into_iter().enumerate() {
        let until = format!("--method arcs --until {stage}");
        let line = if index < 2 { run("tr", &until) } else { format!("$T run {until}") };
        let cost = bench.time(&line);
        let serial = ((threads * cost.seconds - cost.busy) / (threads - 1.0)).clamp(0.0, cost.busy);
        let figures = [cost.seconds, cost.busy, serial];
        row(&format!("`{stage}`"), figures);
        totals.iter_mut().zip(figures).for_each(|(total, figure)| *total += figure);
    }
    row("All", totals);
}

/// Splitting, tagging and parsing raw Spanish on one core.
pub fn parsing() {
    let bench = Bench::new();
    let treebank = "$D/gold/es/train.conllu";
    let dev = text("gold/es/dev.conllu");
    let lines: Vec<&str> = dev.lines().filter_map(|line| line.strip_prefix("# text = ")).collect();
    let (copies, sentences) = (10, lines.len() as f64);
    fs::write(bench.path("once"), lines.join("\n") + "\n").unwrap();
    fs::write(bench.path("copies"), (lines.join("\n") + "\n").repeat(copies)).unwrap();

    bench.time(&format!("$T train dependency {treebank} -o model"));
    let ours = bench.median("$T parse --threads 1 --model model copies") / copies as f64;
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/runs/udpipe.py");
    bench.time(&format!("python3 {script} {treebank} once 2> log"));
    let theirs: f64 = fs::read_to_string(bench.path("out")).unwrap().trim().parse().unwrap();
    println!("| Sentences a second | UDPipe's | Ratio |\n|---|---|---|");
    println!("| {:.0} | {:.0} | {:.1} |", sentences / ours, sentences / theirs, theirs / ours);
}
