//! Attachment scores on the dev treebanks, and the UD validator on what is exported.

use crate::real::{self, assert_reaches, bitext, first};
use crate::support::Scratch;
use crate::validity::validate;

/// UAS and LAS without punctuation.
fn scores(scratch: &Scratch, language: &str, flags: &str) -> [f64; 2] {
    real::scores(scratch, &format!("$D/gold/{language}/dev.conllu {flags}"), ["uas", "las"])
}

/// Runs on the whole bitext, and checks the UAS, the LAS and the export.
fn assert_keeps(language: &str, flags: &str, documented: [f64; 2]) {
    let scratch = Scratch::new();
    scratch.ok(&format!("run {flags} {}", bitext(language, "conllu")));
    for (found, documented) in scores(&scratch, language, "").into_iter().zip(documented) {
        assert_reaches(found, documented, 1.0);
    }
    // The least confident trees are the odd ones, so the sample is the first 2,000 and not the best.
    let trees = scratch.ok("export trees");
    validate(&scratch, &trees.split_inclusive("\n\n").take(2000).collect::<String>(), "3").ok();
}

#[test]
fn arcs_keeps_its_chinese_scores() {
    assert_keeps("zh", "", [62.3, 52.6]);
}

#[test]
#[ignore = "slow, and another language covers it"]
fn arcs_keeps_its_spanish_scores() {
    assert_keeps("es", "", [85.5, 78.0]);
}

/// With English order and English function words, the whole corpus gives 55, 46 and 23.
#[test]
#[ignore = "slow, and another language covers it"]
fn arcs_learns_a_verb_final_language_from_raw_text() {
    let scratch = Scratch::new();
    scratch.write("pairs.tsv", first(5000, "languages/ja/raw.tsv.zst"));
    scratch.write("en.conllu", first(300, "gold/en/train.conllu.zst"));
    scratch.ok("run --bitext pairs.tsv --source-treebank en.conllu --epochs 3");
    let found = real::scores(&scratch, "$D/languages/ja/dev.conllu.zst", ["tags", "uas", "las"]);
    for (found, floor) in found.into_iter().zip([70.0, 58.0, 42.0]) {
        assert!(found >= floor, "{found:.1} is under {floor}");
    }
}

/// Without its rules it loses two points of UAS and five of LAS.
#[test]
fn dpa_with_rules_keeps_its_spanish_scores() {
    assert_keeps("es", "--method dpa --rules es", [82.4, 73.8]);
}

#[test]
#[ignore = "slow, and another language covers it"]
fn dpa_with_rules_keeps_its_chinese_scores() {
    assert_keeps("zh", "--method dpa --rules zh", [64.0, 54.9]);
}

/// Self-training, which reads no source, stays a point lower.
#[test]
fn soft_gains_three_points_over_a_hundred_trees() {
    let scratch = Scratch::new();
    scratch.write("100.conllu", first(100, "gold/zh/train.conllu"));
    scratch.ok("train dependency 100.conllu -o alone.model");
    scratch.ok(&format!("run --method soft --treebank 100.conllu {}", bitext("zh", "conllu")));
    let [soft, alone] = ["", "--model alone.model"].map(|flags| scores(&scratch, "zh", flags)[0]);
    assert_reaches(soft, 73.8, 0.7);
    assert_reaches(soft - alone, 3.6, 0.9);
}

#[test]
fn the_supervised_parser_keeps_its_scores() {
    let scratch = Scratch::new();
    scratch.ok("train dependency $D/gold/zh/train.conllu -o zh.model");
    let [uas, las] = scores(&scratch, "zh", "--model zh.model");
    assert_reaches(uas, 80.4, 1.0);
    assert_reaches(las, 76.1, 1.0);
}
