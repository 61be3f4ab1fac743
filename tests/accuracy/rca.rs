//! Relaxed projection with the paper's settings, on the whole bitext.

use serde_json::Value;

use crate::support::Scratch;

fn f1(language: &str) -> f64 {
    let project = Scratch::new();
    let bitext = format!("$D/bitext/en-{language}");
    project.ok(&format!(
        "run --method rca --source {bitext}/en.ptb.zst --target {bitext}/{language}.conllu.zst \
         --links {bitext}/links.txt.zst"
    ));
    let scores = project.ok(&format!("eval $D/gold/{language}/dev.ptb --json"));
    serde_json::from_str::<Value>(&scores).unwrap()["f1"].as_f64().unwrap()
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
