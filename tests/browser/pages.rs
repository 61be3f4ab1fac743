//! The pages as a person uses them.

use serde_json::{Value, json};

use crate::driver::Browser;
use crate::server::{Server, encoded};
use crate::support::{Scratch, TREES};

const SUBMIT: &str = "//form/button";

fn serve(scratch: &Scratch) -> Server {
    Server::treegraft(scratch.command("serve --port 0"))
}

/// The words that lie on a visible highlight.
fn lit_words(browser: &Browser) -> Value {
    browser.evaluate(
        "[...document.querySelectorAll('.word')].filter(word =>
            [...word.ownerSVGElement.querySelectorAll('.lit-area')].some(area =>
                getComputedStyle(area).visibility == 'visible' &&
                area.isPointInFill(new DOMPoint(word.getAttribute('x'), word.getAttribute('y'))))
         ).map(word => word.textContent).join(' ')",
    )
}

fn outline(side: &str, words: &str) -> String {
    format!("//*[@data-side='{side}'][@data-words='{words}']/*[@class='outline']")
}

#[test]
fn a_tour_of_every_page() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --method rca --epochs 1 --lambda 0 --name zero {TREES}"));
    scratch.ok("run --method rca --epochs 1 --lambda 5 --gold $E/es-test.ptb");
    let (server, browser) = (serve(&scratch), Browser::start());

    browser.open(&server.url("/"));
    browser.click("//td/a[.='rca']");
    browser.find("//th[.='95% interval']");

    browser.click("//nav/a[.='Search']");
    browser.click("//a[@rel='next']");
    browser.find("//td/a[.='26']");
    browser.fill("text", "MÉDICA");
    browser.click(SUBMIT);
    browser.click("//mark[.='médica']");
    browser.find("//h1[.='Pair 7']");
    browser.find("//*[@class='match']");
    assert_eq!(lit_words(&browser), "");
    browser.point_at(&outline("source", "0-2"));
    assert_eq!(lit_words(&browser), "The doctor La médica");
    browser.point_at(&outline("target", "3-4"));
    assert_eq!(lit_words(&browser), "treated trató");

    browser.click("//nav/a[.='Rules']");
    browser.find("//h1[.='Rules']");
    browser.click("//td/a[.='NP → DET NOUN']");
    browser.find("//mark[.='La médica']");

    browser.click("//nav/a[.='Compare']");
    browser.click("//td[@class='sentence']/a");
    browser.find("//figure[2]/figcaption[contains(., 'run zero')]");
    browser.find("//*[@class='phrase disputed']");

    browser.click("//nav/a[.='Queries']");
    browser.fill("sql", "SELECT count(*) FROM run_trees WHERE run = :run");
    browser.click(SUBMIT);
    browser.find("//td[.='306']");
    browser.click("//nav/a[.='unlinked-words']");
    browser.find("//td[.='¿']");
    browser.click("//th/a[.='word']");
    browser.find("//th[@aria-sort='ascending'][.='word']");

    browser.click("//nav/a[.='Parse']");
    browser.fill("text", "Llueve. El gato duerme.");
    browser.click(SUBMIT);
    browser.find("//*[@class='word'][.='duerme']/../*[@class='phrase']");
    browser.find("//main[count(figure) = 2]");

    scratch.ok("report -o report.html");
    browser.open(&format!("file://{}", scratch.path("report.html").display()));
    assert_eq!(browser.evaluate("performance.getEntriesByType('resource')"), json!([]));
    browser.evaluate("document.querySelector('.picture').scrollIntoView()");
    browser.point_at(&outline("target", "2-3"));
    assert_eq!(lit_words(&browser), "baker panadero");
    assert_eq!(browser.complaints(), json!([]));
}

#[test]
fn scripts_of_every_direction_are_drawn_apart_and_markup_stays_text() {
    let markup = "<script>document.title='ran'</script> <img/src=x> \"'&amp;";
    let scratch = Scratch::new();
    let lines = ["one two three\tالقطة السوداء نائمة", "one two three\t那只 黑色的小猫 在睡觉"];
    scratch
        .write("odd.txt", format!("{}\none\t{markup}\n", lines.join("\n")).replace('\t', " ||| "));
    scratch.ok("add --bitext odd.txt --tokenized --corpus '<b>odd</b>'");
    let (server, browser) = (serve(&scratch), Browser::start());

    for (pair, is_right_to_left) in [(1, true), (2, false)] {
        browser.open(&server.url(&format!("/pair?id={pair}")));
        let ends = "[...document.querySelectorAll('.word')].slice(3).map(word => word.getBBox()).map(box => [box.x, box.x + box.width])";
        let mut ends: Vec<[f64; 2]> = serde_json::from_value(browser.evaluate(ends)).unwrap();
        if is_right_to_left {
            ends.reverse();
        }
        assert!(ends.len() == 3 && ends.concat().is_sorted(), "pair {pair}: {ends:?}");
    }
    browser.open(&server.url("/pairs"));
    browser.find("//td[@dir='rtl'][contains(., 'القطة')]");

    let search = format!("/pairs?text={}", encoded(markup));
    for path in ["/pair?id=3", &search, "/sql?sql=SELECT+target+FROM+pairs,corpora"] {
        browser.open(&server.url(path));
        assert_eq!(browser.evaluate("document.querySelectorAll('script, img, b').length"), 0);
        assert!(
            browser.evaluate("document.body.textContent").as_str().unwrap().contains("<img/src=x>")
        );
    }
    assert_eq!(browser.complaints(), json!([]));
}

#[test]
fn the_page_of_a_run_follows_it_to_its_end() {
    let scratch = Scratch::new();
    let run = format!("run --method rca --epochs 1 {TREES}");
    scratch.ok(&format!("{run} --until candidates"));
    let (server, browser) = (serve(&scratch), Browser::start());
    browser.open(&server.url("/run?run=rca"));
    browser.find("//h1[contains(., 'unfinished')]");
    scratch.ok(&run);
    browser.find("//main[not(contains(h1, 'unfinished'))]//td[.='train']");
}
