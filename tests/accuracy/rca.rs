//! Relaxed projection with the paper's settings, on the whole bitext.

use crate::real::{assert_reaches, bitext, score};
use crate::support::Scratch;

fn f1(language: &str) -> f64 {
    let project = Scratch::new();
    project.ok(&format!("run --method rca {}", bitext(language, "ptb")));
    score(&project, &format!("$D/gold/{language}/dev.ptb"), "f1")
}

#[test]
fn indonesian_keeps_its_score() {
    assert_reaches(f1("id"), 60.5, 1.0);
}

#[test]
#[ignore = "slow, and another language covers it"]
fn french_keeps_its_score() {
    assert_reaches(f1("fr"), 52.7, 1.0);
}
