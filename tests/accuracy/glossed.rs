//! The trees of glossed field texts, with no gold tree and with fifty.

use crate::real::{assert_reaches, scores, text};
use crate::support::Scratch;
use crate::testaments::run;

/// What another seed may take from a mean.
const NOISE: f64 = 1.0;
const LANGUAGES: [&str; 4] = ["ctn", "ha", "say", "pay"];
const TREES: usize = 50;

/// The evenly spaced trees that are learnt from, and the others.
fn parted(conllu: &str) -> [String; 2] {
    let all = Vec::from_iter(conllu.split_inclusive("\n\n"));
    let mut parts = [String::new(), String::new()];
    for (at, sentence) in all.iter().enumerate() {
        parts[usize::from((0..TREES).all(|tree| tree * all.len() / TREES != at))] += sentence;
    }
    parts
}

/// The LAS with no gold tree; and with fifty, the LAS and the share of wrong FEATS cells.
fn measure(language: &str, flags: &str) -> [f64; 3] {
    let (project, folder) = (Scratch::new(), format!("glossed/{language}"));
    let source = "--source-treebank $D/gold/en/train.conllu.zst";
    run(&project, &format!("--glossed $D/{folder}/text.txt.zst {source} {flags}"));
    project.ok("export trees -o first.conllu");
    let [first] = scores(&project, &format!("$D/{folder}/gold.conllu.zst first.conllu"), ["las"]);

    let [learnt, scored] = parted(&text(&format!("{folder}/gold.conllu.zst")));
    project.write("50.conllu", learnt);
    project.write("gold.conllu", scored);
    run(&project, "--treebank 50.conllu");
    project.write("guess.conllu", &parted(&project.ok("export trees"))[1]);
    let [las, features] = scores(&project, "gold.conllu guess.conllu", ["las", "features"]);
    [first, las, 100.0 - features]
}

fn means(flags: &str) -> [f64; 3] {
    let all = LANGUAGES.map(|language| measure(language, flags));
    [0, 1, 2].map(|figure| all.iter().map(|it| it[figure]).sum::<f64>() / all.len() as f64)
}

#[test]
fn glosses_give_better_trees_and_fewer_wrong_features() {
    let [first, taught, wrong] = means("");
    let [.., wrong_without] = means("--tiers gloss=,morphemes=");
    assert_reaches(first, 47.6, NOISE);
    assert_reaches(taught, 57.6, NOISE);
    assert!(wrong <= 0.5 * wrong_without + NOISE, "{wrong:.1}% against {wrong_without:.1}%");
}
