//! Whole runs of the real binary on real data, beside the peers. Prints Markdown tables.
//!
//! ```text
//! TREEGRAFT_DATA=FOLDER cargo bench --bench runs -- [PART ...]
//! ```
//!
//! The path needs `eflomal-align`, and a `python3` with `ufal.udpipe`. The part `given` also needs
//! `systran_align` and `perf`, and `encoder` needs transformers.

mod bench;
mod encoder;
mod given;
mod raw;
mod scale;

/// So many of the parts are run by default.
const USUAL: usize = 3;
const PARTS: [(&str, fn()); 5] = [
    ("raw", raw::table),
    ("parsing", raw::parsing),
    ("million", scale::table),
    ("encoder", encoder::table),
    ("given", given::table),
];

fn main() {
    let names = PARTS.map(|(name, _)| name);
    let mut asked: Vec<String> =
        std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if asked.is_empty() {
        asked.extend(names[..USUAL].iter().map(ToString::to_string));
    }
    for name in asked {
        let found = PARTS.iter().find(|(other, _)| *other == name);
        found.unwrap_or_else(|| panic!("`{name}` is none of {names:?}")).1();
        println!();
    }
}
