//! A tenth of a million pairs and a million, from raw text to a parser.

use std::fs::{self, File};
use std::io::{BufWriter, Write};

use rand::seq::SliceRandom;
use treegraft_kernels::learn::random;

use crate::bench::{Bench, text};
use crate::raw::{SOURCE, cache_source_parser};

const SIZES: [usize; 2] = [100_000, 1_000_000];

/// The Hansards, and then enciphered copies of them, so that the vocabularies really grow.
pub fn table() {
    let hansards = text("bitext/hansards-en-fr.tsv.zst");
    let lines: Vec<&str> = hansards.lines().collect();
    let columns = SIZES.map(|size| measure(&lines, size));
    println!("| Pairs | {} | {} | Ratio |\n|---|---|---|---|", SIZES[0], SIZES[1]);
    for (name, large) in &columns[1] {
        if let Some((_, small)) = columns[0].iter().find(|(other, _)| other == name) {
            println!("| {name} | {small:.1} | {large:.1} | {:.1} |", large / small);
        }
    }
}

fn measure(lines: &[&str], size: usize) -> Vec<(String, f64)> {
    let bench = Bench::new();
    let mut file = BufWriter::new(File::create(bench.path("pairs.tsv")).unwrap());
    // An even sample has sentences as long as those of the whole.
    let step = (lines.len() as f64 / size as f64).max(1.0);
    for index in (0..size).map(|index| (index as f64 * step) as usize) {
        writeln!(file, "{}", enciphered(lines[index % lines.len()], index / lines.len())).unwrap();
    }
    file.flush().unwrap();

    cache_source_parser(&bench);
    let cost = bench.time(&format!("$T run --bitext pairs.tsv {SOURCE}"));
    let sql = "SELECT kind, sum(seconds) FROM stages GROUP BY kind HAVING sum(seconds) > 0.1 ORDER BY min(id)";
    bench.time(&format!("$T query '{sql}' --format csv"));
    let stages = fs::read_to_string(bench.path("out")).unwrap();
    let stages = stages.lines().skip(1).filter_map(|line| line.split_once(','));
    let mut figures: Vec<_> =
        stages.map(|(kind, seconds)| (format!("`{kind}`"), seconds.parse().unwrap())).collect();
    figures.push(("All, in seconds".into(), cost.seconds));
    figures.push(("Peak memory, MB".into(), cost.megabytes));
    figures.push(("Project, MB".into(), bench.bytes("treegraft.db") / 1e6));
    if let Some(copy) = std::env::var_os("TREEGRAFT_KEEP") {
        fs::copy(bench.path("treegraft.db"), copy).unwrap();
    }
    figures
}

/// Each `copy` but the first has its own cipher. It leaves short words alone, so that the source
/// parser still finds sentences, and is the same on both sides, so that cognates stay alike.
fn enciphered(line: &str, copy: usize) -> String {
    let mut letters: Vec<char> = ('a'..='z').collect();
    if copy > 0 {
        letters.shuffle(&mut random(0, &[copy]));
    }
    let mut enciphered = String::new();
    for word in line.split_inclusive(|letter: char| !letter.is_alphabetic()) {
        let is_long = word.chars().filter(|letter| letter.is_alphabetic()).count() > 4;
        enciphered.extend(word.chars().map(|letter| match letter {
            'a'..='z' if is_long => letters[letter as usize - 'a' as usize],
            other => other,
        }));
    }
    enciphered
}
