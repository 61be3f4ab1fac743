//! Whole runs of the real binary on real data, beside the peers. Prints Markdown tables.
//!
//! ```text
//! TREEGRAFT_DATA=FOLDER cargo bench --features internals --bench runs -- speed hansards million
//! ```
//!
//! `speed` needs `eflomal-align`, a `python3` with `systran_align`, and `perf` on the path.

mod bench;
#[path = "../common/mod.rs"]
mod common;
mod scale;
mod speed;

fn main() {
    let mut parts: Vec<String> =
        std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if parts.is_empty() {
        parts.push("speed".into());
    }
    for part in parts {
        match part.as_str() {
            "speed" => speed::table(),
            "hansards" => scale::hansards(),
            "million" => scale::million(),
            other => panic!("`{other}` is not speed, hansards or million"),
        }
    }
}
