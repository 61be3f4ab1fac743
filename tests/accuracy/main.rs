//! Accuracy on real data, which is not part of the repository. These tests run only when asked:
//! `TREEGRAFT_DATA=FOLDER cargo test --release --test accuracy`.

mod alignment;
mod dependencies;
#[path = "../support/mod.rs"]
mod support;

mod encoder;
mod formats;
mod glossed;
mod induction;
mod other_source;
mod pairing;
mod peers;
mod rca;
mod real;
mod spans;
mod testaments;
mod validity;
mod warnings;
mod workbench;
