//! Relaxed projection with the paper's settings, on the whole bitext.

use crate::real::{bitext, score};
use crate::support::Scratch;

fn f1(language: &str) -> f64 {
    let project = Scratch::new();
    project.ok(&format!("run --method rca {}", bitext(language, "ptb")));
    score(&project, &format!("$D/gold/{language}/dev.ptb"), "f1")
}

#[test]
fn indonesian_reaches_55() {
    let f1 = f1("id");
    assert!(f1 >= 55.0, "{f1}");
}

#[test]
fn french_reaches_51() {
    let f1 = f1("fr");
    assert!(f1 >= 51.0, "{f1}");
}
