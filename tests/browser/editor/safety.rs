//! Ways in which a tree could be stored that nobody meant.

use super::{acceptances, editing};
use crate::support::assert_says;

#[test]
fn only_a_sentence_that_was_seen_is_accepted() {
    let (scratch, _server, browser) = editing(1);
    browser.keys("a…a…a");
    assert_eq!(acceptances(&scratch), 1.0);
    assert_ne!(browser.text("pair"), "Pair 1");
    browser.keys("……………a");
    assert_eq!(acceptances(&scratch), 2.0);
}

#[test]
fn typing_a_label_never_runs_a_command() {
    let (scratch, _server, browser) = editing(45);
    for (keys, cause) in [
        ("3 3 amod⏎", "its own head"),
        ("3 13 amod⏎", "no word 13"),
        ("advmod⏎", "No box is open"),
        ("case⏎", "No box is open"),
    ] {
        browser.keys(keys);
        assert_says(&browser.text("notice"), &[cause]);
        assert_eq!(browser.text("state"), "Not checked", "{keys}");
        browser.keys("⎋");
    }
    browser.keys("4 1…………0 amod⏎");
    assert_says(&browser.text("prompt"), &["palabra44 is amod of palabra1010"]);
    browser.keys("5 11advmod⏎");
    assert_says(&browser.text("prompt"), &["palabra55 is advmod of palabra1111"]);
    browser.keys("t⇥⇥adj⏎");
    browser.find("//*[starts-with(@class, 'tag')][@data-word='4'][.='ADJ']");
    assert_eq!((acceptances(&scratch), browser.text("pair")), (0.0, "Pair 45".into()));
}

#[test]
fn an_edit_to_words_that_another_tab_has_changed_is_refused_whole() {
    let (scratch, server, browser) = editing(45);
    browser.in_another_tab(&server.url("/edit?id=45"), || {
        browser.settle();
        browser.keys("2spala bra2⏎");
    });
    // Once with the relation typed at once, and once after the refusal has come.
    browser.keys("7 9 amod⏎");
    assert_says(&browser.text("notice"), &["has changed"]);
    browser.keys("⎋");
    browser.in_another_tab(&server.url("/edit?id=45"), || {
        browser.settle();
        browser.keys("2j");
    });
    browser.keys("7 9 ");
    browser.keys("amod⏎");
    assert_says(&browser.text("notice"), &["has changed"]);
    assert_eq!(scratch.number("SELECT count(*) FROM correction_history"), 2.0);
}

#[test]
fn accept_waits_until_a_refusal_is_dismissed() {
    let (scratch, _server, browser) = editing(1);
    browser.keys("1fCase=⏎a");
    browser.keys("a……");
    assert_says(&browser.text("notice"), &["Case=Nom"]);
    browser.find("//button[@data-command='accept'][@disabled]");
    assert_eq!(acceptances(&scratch), 0.0);
    browser.keys("⎋a");
    assert_eq!(acceptances(&scratch), 1.0);
}

#[test]
fn looking_changes_nothing() {
    let (scratch, _server, browser) = editing(1);
    for (class, word) in [("word", 1), ("word", 1), ("word", 3), ("tag", 2)] {
        browser.click_label(class, word);
    }
    assert_eq!(browser.text("question"), "Tag");
    browser.keys("⏎");
    assert_eq!(scratch.number("SELECT count(*) FROM correction_history"), 0.0);
}

#[test]
fn an_edit_of_a_checked_tree_meets_the_checks_of_accept() {
    let (scratch, server, browser) = editing(1);
    browser.keys("a");
    browser.open_pair(&server, 1);
    browser.keys("2fcase=nom⏎");
    assert_says(&browser.text("notice"), &["Case=Nom"]);
    assert!(!scratch.ok("export corrections").contains("case=nom"));
    browser.keys("⎋spana dero⏎");
    assert_eq!(browser.text("state"), "Draft");
    assert_eq!(scratch.number("SELECT count(*) FROM corrected_trees"), 0.0);
}

#[test]
fn the_result_of_retraining_is_true_and_stays() {
    let (scratch, server, browser) = editing(1);
    browser.keys("a");
    browser.find("//h2[.='Retrained on 1 checked tree']");
    let trees = scratch.ok("export trees");
    scratch.write("more.conllu", trees.split_inclusive("\n\n").skip(1).take(3).collect::<String>());
    scratch.ok("correct more.conllu --as-is");
    browser.open(&server.url("/pairs"));
    browser.open_pair(&server, 9);
    browser.find("//h2[.='Retrained on 1 checked tree; 3 came since']");
    browser.find("//*[@id='gains'][contains(., 'LAS on gold trees')]");

    // The guess in view is of the old run, and can still be edited.
    browser.click("//button[.='Retrain']");
    browser.find("//h2[.='Retrained on 4 checked trees']");
    browser.keys("1lmine⏎");
    assert_eq!((browser.text("notice"), browser.text("state")), ("".into(), "Draft".into()));
}
