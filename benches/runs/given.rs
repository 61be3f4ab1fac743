//! Every method on en-id with its trees, tags and links given, against eflomal and fast_align on the same pairs.

use std::fs;

use crate::bench::{Bench, Cost, text};

const FILES: [&str; 6] = ["en.ptb", "en.conllu", "id.conllu", "links.txt", "en.txt", "id.txt"];
const FAST_ALIGN: &str = "python3 -c 'import systran_align as a; \
    a.generate_alignment_probabilities(\"both.txt\", \"forward\", \"backward\", \
    favor_diagonal=True, optimize_tension=True, variational_bayes=True)'";

/// A run on the files with this prefix.
fn run(method: &str, prefix: &str, flags: &str) -> String {
    let source = if matches!(method, "rca" | "spans") { "en.ptb" } else { "en.conllu" };
    let inputs =
        format!("--source {prefix}{source} --target {prefix}id.conllu --links {prefix}links.txt");
    format!("$T run --method {method} {inputs} {flags}")
}

pub fn table() {
    let bench = Bench::new();
    unpack(&bench);
    println!("| What | Time | Against | Ratio | Peak memory |\n|---|---|---|---|---|");
    let row = |what: &str, cost: Cost, peer: &str, peer_cost: Cost| {
        let Cost { seconds, megabytes, .. } = cost;
        let ratio = seconds / peer_cost.seconds;
        println!(
            "| {what} | {seconds:.1} s | {peer}, {:.1} s | {ratio:.2} | {megabytes:.0} MB |",
            peer_cost.seconds
        );
    };
    let eflomal = bench.time("eflomal-align -s en.txt -t id.txt -f forward.links -r reverse.links");
    let runs = ["rca", "spans", "arcs"].map(|method| {
        let cost = bench.time(&run(method, "", &format!("--db {method}.db")));
        row(&format!("Whole `{method}` run"), cost, "eflomal", eflomal);
        (method, cost.seconds)
    });
    row(
        "Whole `biccm` run, 5,000 pairs",
        bench.time(&run("biccm", "5000.", "--db biccm.db")),
        "eflomal",
        eflomal,
    );
    let aligned = bench.time("$T align --source en.txt --target id.txt --tokenized --db align.db");
    row("`align`", aligned, "fast_align", bench.time(&format!("{FAST_ALIGN} 2> log")));

    println!(
        "\n| Run | Database / inputs | Repeat | `status` | 1% more, `--keep-grammar` | Load and parse |\n|---|---|---|---|---|---|"
    );
    for (method, seconds) in runs {
        upkeep_row(&bench, method, seconds);
    }

    println!("\n| What | Measured |\n|---|---|");
    let alone = |db| run("rca", "", &format!("--threads 1 --db {db}"));
    let both =
        bench.time(&format!("sh -c '{} & {} && wait $!'", alone("one.db"), alone("other.db")));
    // Timed again, since a shared machine's speed drifts within minutes.
    let together = bench.time(&run("rca", "", "--db all.db"));
    let throughput = 100.0 * both.seconds / 2.0 / together.seconds;
    println!(
        "| `rca` on all threads, against two one-thread runs side by side | {throughput:.0}% of their throughput |"
    );
    let (libraries, kernel) = storage_share(&bench);
    println!(
        "| Share of `rca`'s processor time in SQLite and zstd | {libraries:.1}%, and {kernel:.1}% in the kernel |"
    );
}

/// Writes the plain files, their first 305 and 5,000 pairs, and fast_align's input.
fn unpack(bench: &Bench) {
    let texts = FILES.map(|name| text(&format!("bitext/en-id/{name}.zst")));
    for (name, text) in FILES.iter().zip(&texts) {
        let records = || text.split_inclusive(if name.ends_with("conllu") { "\n\n" } else { "\n" });
        fs::write(bench.path(name), text).unwrap();
        for pairs in [305, 5000] {
            fs::write(
                bench.path(&format!("{pairs}.{name}")),
                records().take(pairs).collect::<String>(),
            )
            .unwrap();
        }
    }
    let [.., english, indonesian] = &texts;
    let both = english
        .lines()
        .zip(indonesian.lines())
        .map(|(source, target)| format!("{source} ||| {target}\n"));
    fs::write(bench.path("both.txt"), both.collect::<String>()).unwrap();
}

fn upkeep_row(bench: &Bench, method: &str, whole: f64) {
    let share =
        |seconds: f64| format!("{:.0} ms, {:.2}%", 1000.0 * seconds, 100.0 * seconds / whole);
    let db = format!("--db {method}.db");
    let source = if method == "arcs" { "en.conllu" } else { "en.ptb" };
    let (size, inputs) = (
        bench.bytes(&format!("{method}.db")),
        [source, "id.conllu", "links.txt"].map(|name| bench.bytes(name)),
    );
    let size = format!("{:.0} MB, {:.1}", size / 1e6, size / inputs.iter().sum::<f64>());
    let repeat = share(bench.median(&run(method, "", &db)));
    let status = share(bench.median(&format!("$T status {db}")));
    let more = share(bench.time(&run(method, "305.", &format!("{db} --keep-grammar"))).seconds);
    bench.time(&format!("$T export model {db} -o model"));
    fs::write(bench.path("sentence"), "Pemerintah akan membangun jalan baru.\n").unwrap();
    let parse = 1000.0 * bench.median("$T parse --model model sentence");
    println!("| `{method}` | {size} | {repeat} | {status} | {more} | {parse:.0} ms |");
}

/// The shares of samples in the C libraries, and in the kernel, in percent.
///
/// SQLite's inner functions have no common prefix, so all of the binary's symbols that are not
/// Rust's or the allocator's are counted.
fn storage_share(bench: &Bench) -> (f64, f64) {
    bench.time(&format!("perf record -q -F 499 -o samples {}", run("rca", "", "--db perf.db")));
    bench.time("perf script -i samples -F ip,sym,dso");
    let samples = fs::read_to_string(bench.path("out")).unwrap();
    let share = |is_counted: &dyn Fn(&str) -> bool| {
        100.0 * samples.lines().filter(|line| is_counted(line)).count() as f64
            / samples.lines().count() as f64
    };
    let is_other = |line: &str| {
        ["::", "__rust", " _R", " _ZN", " mi_", " _mi_"].iter().any(|mark| line.contains(mark))
    };
    (
        share(&|line| line.ends_with("treegraft)") && !is_other(line)),
        share(&|line| line.trim_start().starts_with("ffff")),
    )
}
