//! Going through lists and matches, and settling a disagreement.

use super::editing;
use crate::support::assert_says;

#[test]
fn drafts_and_matches_open_one_after_another() {
    let (_scratch, server, browser) = editing(7);
    browser.keys("1lone⏎");
    browser.open_pair(&server, 3);
    browser.keys("1lother⏎");
    browser.click("//a[.='2 drafts']");
    browser.click("//td[@class='sentence']/a");
    browser.settle();
    assert_eq!(browser.text("itinerary"), "Drafts: 1 of 2");
    browser.keys("a");
    assert_eq!(browser.text("pair"), "Pair 7");
    browser.keys("n");
    assert_says(&browser.text("notice"), &["no further sentence"]);

    browser.open(&server.url("/pairs?text=palabra5"));
    browser.click("//a[.='Edit these']");
    browser.settle();
    browser.keys("n");
    assert_eq!(browser.text("pair"), "Pair 45");
    browser.find("//*[contains(@class, 'matched')][@data-words='4-5']");
}

#[test]
fn a_disagreement_is_shown_cell_by_cell_and_settled() {
    let (scratch, server, browser) = editing(1);
    browser.keys("2lmine⏎");
    browser.keys("a");
    let own = scratch.ok("export corrections");
    scratch
        .write("ben.conllu", own.replace("\tmine\t", "\this\t").replace("# annotator = ana\n", ""));
    scratch.ok("correct ben.conllu --annotator ben");

    browser.open(&server.url("/"));
    browser.click("//*[@id='next'][contains(., '1 disagreement')]/a");
    browser.settle();
    assert_eq!(browser.text("state"), "Disputed");
    browser.find("//tr[td[1][contains(., 'lemma')]][td[2]='mine'][td[3]='his']");
    browser.click("//button[.=\"Keep ben's tree\"]");
    browser.settle();
    assert_says(&scratch.ok("export corrections"), &["\this\t"]);
}
