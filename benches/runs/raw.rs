//! The user's path from raw text, against eflomal only aligning the same pairs, and against UDPipe.

use std::fs;

use crate::bench::{Bench, Spread, text};

pub const SOURCE: &str = "--source-treebank $D/gold/en/train.conllu.zst";
pub const NEWS: &str = "--bitext $D/languages/tr/raw.tsv.zst";
const TESTAMENT: &str =
    "--source $D/testaments/sources/en/nt.txt.zst --target $D/testaments/targets/wo/nt.txt.zst";
pub const ROUNDS: usize = 3;
/// The trees that are corrected before the retraining that is timed, and those that it adds.
const CORRECTED: usize = 50;
const MORE: usize = 20;
/// The pairs of the small corpus, and the lines that are parsed.
const FEW_PAIRS: usize = 2_500;
const PARSED: usize = 3_000;

pub fn run(corpus: &str, flags: &str) -> String {
    format!("$T run {corpus} {SOURCE} {flags}")
}

/// Trains the source parser unless the cache has it, so that no timing includes that.
pub fn cache_source_parser(bench: &Bench) {
    bench.time(&run(NEWS, "--db cached.db --until source-parser"));
}

/// Writes the words of a corpus to `source` and `target`. This caches the source parser too.
pub fn write_words(bench: &Bench, corpus: &str) {
    bench.time(&run(corpus, "--db words.db --until split"));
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
    println!("| | eflomal | Whole run | Ratio | Peak memory | Retraining | Share of a run |");
    println!("|---|---|---|---|---|---|---|");
    for (name, corpus, folder) in [
        ("Turkish news", NEWS, "languages/tr"),
        ("The Wolof New Testament", TESTAMENT, "testaments/targets/wo"),
        ("2,500 pairs of Finnish news", "--bitext few.tsv", "languages/fi"),
    ] {
        let bench = Bench::new();
        let pairs = text("languages/fi/raw.tsv.zst");
        let few = String::from_iter(pairs.split_inclusive('\n').take(FEW_PAIRS));
        fs::write(bench.path("few.tsv"), few).unwrap();
        write_words(&bench, corpus);

        let (mut peer, mut whole, mut megabytes) = (Vec::new(), Vec::new(), 0.0);
        for round in 0..ROUNDS {
            peer.push(eflomal(&bench));
            let cost = bench.time(&run(corpus, &format!("--db {round}.db")));
            whole.push(cost.seconds);
            megabytes = cost.megabytes;
        }
        let retraining = retraining(&bench, &text(&format!("{folder}/train.conllu.zst")));
        let [eflomal, whole] = [&peer, &whole].map(|seconds| Spread::of(seconds));
        let (ratio, share) = (whole.median / eflomal.median, retraining.median / whole.median);
        println!(
            "| {name} | {eflomal} | {whole} | {ratio:.2} | {megabytes:.0} MB | {retraining} | {share:.2} |"
        );
    }
}

/// A `run` of the project `0.db` after each few more of these `trees`.
fn retraining(bench: &Bench, trees: &str) -> Spread {
    // A numeric id would name a pair.
    let lines = trees.split_inclusive('\n').filter(|line| !line.starts_with("# sent_id"));
    let trees = String::from_iter(lines);
    let trees: Vec<&str> = trees.split_inclusive("\n\n").collect();
    let round = |round| {
        fs::write(bench.path("trees"), trees[..CORRECTED + round * MORE].concat()).unwrap();
        bench.time("$T correct trees --db 0.db --as-is");
        bench.time("$T run --db 0.db").seconds
    };
    Spread::of(&Vec::from_iter((0..=ROUNDS).map(round))[1..])
}

/// Parsing raw Spanish into all five columns, on one core.
pub fn parsing() {
    let bench = Bench::new();
    let treebank = "$D/gold/es/train.conllu";
    let pairs = text("bitext/en-es/raw.tsv.zst");
    let lines = pairs.lines().filter_map(|pair| Some(pair.split_once('\t')?.1)).take(PARSED);
    fs::write(bench.path("lines"), Vec::from_iter(lines).join("\n") + "\n").unwrap();

    bench.time(&format!("$T train dependency {treebank} -o model"));
    let ours = bench.median("$T parse --threads 1 --model model lines");
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/udpipe.py");
    bench.time(&format!("python3 {script} time {treebank} lines 2> log"));
    let theirs: f64 = fs::read_to_string(bench.path("out")).unwrap().trim().parse().unwrap();
    let [speed, their_speed] = [ours, theirs].map(|seconds| PARSED as f64 / seconds);
    println!("| Sentences a second | UDPipe's | Ratio |\n|---|---|---|");
    println!("| {speed:.0} | {their_speed:.0} | {:.1} |", theirs / ours);
}
