//! A whole sitting in the editor.

use serde_json::json;

use super::{label, project, serve};
use crate::driver::Browser;
use crate::server::Server;
use crate::support::{Scratch, assert_says};

#[test]
fn a_sitting_with_two_tabs_a_killed_server_and_a_retraining() {
    let scratch = project();
    let (server, browser) = (serve(&scratch, 0), Browser::start());
    browser.open(&server.url("/edit"));
    browser.settle();
    let suggested = browser.text("pair").replace("Pair", "# sent_id =");
    assert_says(&scratch.ok("suggest 1"), &[&(suggested + "\n")]);

    browser.open_pair(&server, 41);
    correct_by_keyboard(&browser);
    assert_eq!(browser.complaints(), json!([]));
    let server = kill_and_restart(&scratch, server, &browser);
    two_tabs_do_not_overwrite_each_other(&server, &browser);
    accept_and_take_it_back(&scratch, &browser);
    // The refused and the unanswered calls.
    browser.complaints();

    correct_right_to_left_by_mouse(&scratch, &server, &browser);
    markup_stays_text_and_forty_words_fit(&server, &browser);
    browser.find("//h2[.='Retrained on 2 checked trees']");
    browser
        .find("//*[@id='gains'][contains(., 'es-test.conllu')][contains(., 'Arcs that changed')]");
    browser.find("//*[@id='trend'][contains(., 'The last sentence needed')]");
    browser.find("//*[@id='efforts'][count(a) = 2]");
    assert_eq!(browser.complaints(), json!([]));
}

fn correct_by_keyboard(browser: &Browser) {
    browser.keys("3j");
    browser.keys("u");
    browser.keys("j");
    assert_says(&browser.text("prompt"), &["puer to3"]);
    browser.keys("←sxx⎋");
    browser.keys("sde el⏎");
    browser.keys("1⎋0tv⏎");
    browser.keys("4 1 obl⏎tn⏎lpuerto⏎");
    browser.keys("2 →→ ca⏎tadp⏎");
    browser.keys("3 4 de⏎tde⏎");
    browser.keys("5 1 pu⏎tpu⏎");
    assert_eq!((browser.text("errors"), browser.text("state")), ("".into(), "Draft".into()));

    browser.keys("rnsubj⏎");
    assert_says(&browser.text("errors"), &["punct"]);
    browser.find("//*[@class='relation faulty'][.='nsubj']");
    browser.keys("a");
    assert_says(&browser.text("notice"), &["Mend that first"]);
    browser.keys("u");
    assert_eq!(browser.text("errors"), "");
}

fn kill_and_restart(scratch: &Scratch, server: Server, browser: &Browser) -> Server {
    let port = server.port;
    drop(server);
    browser.press("1lvenir⏎");
    browser.find("//*[@id='notice'][contains(., 'does not answer')]");
    let server = serve(scratch, port);
    browser.settle();
    assert_eq!(browser.text("notice"), "");
    browser.open_pair(&server, 41);
    browser.keys("1");
    assert_says(&browser.text("prompt"), &["Vino1 is the root", "venir"]);
    server
}

fn two_tabs_do_not_overwrite_each_other(server: &Server, browser: &Browser) {
    browser.in_another_tab(&server.url("/edit?id=41"), || {
        browser.settle();
        browser.keys("1fTense=Past⏎");
    });
    browser.keys("fTense=Pres⏎");
    assert_says(&browser.text("notice"), &["another tab"]);
    assert_says(&browser.text("prompt"), &["Tense=Past"]);
    browser.keys("⎋");
}

fn accept_and_take_it_back(scratch: &Scratch, browser: &Browser) {
    browser.keys("a");
    assert_ne!(browser.text("pair"), "Pair 41");
    browser.keys("u");
    assert_eq!((browser.text("pair"), browser.text("state")), ("Pair 41".into(), "Draft".into()));
    browser.keys("a");
    let export = scratch.ok("export corrections");
    assert_says(&export, &["1\tVino\tvenir\tVERB\t_\tTense=Past\t0\troot\t", "2-3\tdel\t"]);
    let sql =
        "SELECT forms, tags, heads, relations FROM run_dependencies WHERE pair = 41 AND checked";
    let tree = r"Vino de el puer\sto .|VERB ADP DET NOUN PUNCT|0 4 4 1 1|root case det obl punct";
    assert_eq!(scratch.rows(sql).last().unwrap(), tree);
}

fn correct_right_to_left_by_mouse(scratch: &Scratch, server: &Server, browser: &Browser) {
    browser.open_pair(server, 42);
    browser.keys("1←");
    assert_says(&browser.text("prompt"), &["السوداء2 is"]);
    browser.click_label("word", 3);
    browser.tool("root");
    for (word, head, relation) in [(1, 3, "nsubj"), (2, 1, "amod")] {
        browser.drag(&label("word", word), &label("word", head));
        browser.settle();
        browser.choose(relation);
    }
    browser.click_label("word", 4);
    browser.tool("head");
    browser.click_label("word", 3);
    browser.choose("punct");
    let direction = "getComputedStyle(document.querySelector('.word[data-word=\"3\"]')).direction";
    assert_eq!(browser.evaluate(direction), "rtl", "the bracket is mirrored");
    for (word, tag) in [(4, "PUNCT"), (3, "VERB"), (1, "NOUN"), (2, "ADJ")] {
        browser.click_label("tag", word);
        browser.choose(tag);
    }
    browser.tool("split");
    browser.choose("ال سوداء");
    assert!(browser.text("prompt").starts_with("ال2 is"));
    browser.tool("undo");
    browser.tool("accept");
    let sql = "SELECT tags, heads, relations, checked FROM run_dependencies WHERE pair = 42";
    assert_eq!(
        scratch.rows(sql).last().unwrap(),
        "NOUN ADJ VERB PUNCT|3 1 0 3|nsubj amod root punct|1"
    );
}

fn markup_stays_text_and_forty_words_fit(server: &Server, browser: &Browser) {
    browser.open_pair(server, 43);
    browser.keys("2l<b>x</b>⏎");
    assert_says(&browser.text("prompt"), &["<script>", "<b>x</b>"]);
    assert_says(&browser.text("drawing"), &["<img/src=x>"]);
    assert_eq!(browser.evaluate("document.querySelectorAll('script:not([src]), img').length"), 0);

    browser.open_pair(server, 44);
    let readable = "[...document.querySelectorAll('.word[data-word]')]
        .map(word => word.getBoundingClientRect())
        .filter(box => box.left > 0 && box.right < innerWidth && box.height > 15).length";
    assert_eq!(browser.evaluate(readable), 40);
    browser.keys("40");
    assert!(browser.text("prompt").starts_with("palabra4040"));

    // Which words share a line with the one before.
    let lines = "[...document.querySelectorAll('.word[data-word]')]
        .map((word, at, all) => word.getAttribute('y') == all[at - 1]?.getAttribute('y'))";
    let before = browser.evaluate(lines);
    browser.keys("⎋2la-lemma-that-is-far-wider-than-its-word-and-than-the-next⏎3 39 parataxis⏎");
    assert_says(&browser.text("prompt"), &["parataxis of palabra39"]);
    assert_eq!(browser.evaluate(lines), before);
}
