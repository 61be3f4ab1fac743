//! The box under a word.

use super::editing;
use crate::support::assert_says;

#[test]
fn a_box_selects_its_old_text_keeps_what_is_refused_and_offers_the_features_in_use() {
    let (_scratch, _server, browser) = editing(45);
    browser.keys("2lold⏎");
    browser.keys("lnew⏎");
    browser.find("//*[starts-with(@class, 'lemma')][@data-word='1'][.='new']");

    browser.keys("fNumber=Plur|Case=⏎");
    assert_eq!(browser.typed(), "Number=Plur|Case=");
    browser.keys("Nom⏎");
    assert_eq!(browser.text("notice"), "");
    browser.find("//*[starts-with(@class, 'features')][@data-word='1'][.='Nom Plur']");

    browser.keys("3fCase=Acc|Number=Sing⏎");
    browser.keys("fplur⏎");
    assert_says(&browser.text("prompt"), &["Case=Acc|Number=Plur"]);
    browser.click_label("features", 3);
    browser.choose("Case=Nom");
    browser.choose("Number=Plur");
    assert_eq!(browser.typed(), "Case=Nom");
}

#[test]
fn a_cut_follows_the_checked_trees() {
    let (scratch, server, browser) = editing(45);
    let tokens = || browser.evaluate("document.querySelectorAll('.token').length");
    browser.keys("2s");
    browser.choose("pala bra2");
    assert_eq!(tokens(), 1, "with no example, the words stay one token");

    let word = |id, form, misc| {
        format!(
            "{id}\t{form}\t_\tNOUN\t_\t_\t{}\t_\t{misc}\n",
            if id == 1 { "0\troot" } else { "1\tnmod" }
        )
    };
    let glued = word(1, "sol", "SpaceAfter=No") + &word(2, "es", "_");
    scratch.pipe(format!("# text = soles\n{glued}\n"), "correct -").ok();
    browser.open_pair(&server, 44);
    browser.keys("2s");
    browser.choose("pala bra2");
    assert!(browser.text("prompt").starts_with("pala2"));
    assert_eq!(tokens(), 0);
}

#[test]
fn untouched_cells_follow_an_edit_and_the_next_sentence_has_learnt() {
    let (scratch, server, browser) = editing(1);
    browser.keys("1fPronType=Art⏎lthe⏎");
    browser.keys("a");
    // Both sentences begin with `El`.
    let other = scratch.number("SELECT min(id) FROM pairs WHERE id > 1 AND target GLOB 'El *'");
    browser.open_pair(&server, other as usize);
    browser.keys("1");
    assert_says(&browser.text("prompt"), &["lemma the"]);

    browser.open_pair(&server, 45);
    browser.keys("2lmine⏎");
    browser.keys("tpunct");
    // Both keys come before the server can answer.
    browser.evaluate(
        "['Enter', 'a'].map(key => document.dispatchEvent(new KeyboardEvent('keydown', {key})))",
    );
    browser.settle();
    assert_says(&browser.text("prompt"), &["is punct of", "lemma mine"]);
    assert_says(&browser.text("notice"), &["followed your edit"]);
    browser.find("//*[contains(@class, 'followed')][.='punct']");
}
