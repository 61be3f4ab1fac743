//! `serve --edit` over plain HTTP: who may write, and what is refused.

use serde_json::{Value, json};

use crate::server::Server;
use crate::support::{ARCS, Scratch, assert_says};

fn project() -> Scratch {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --epochs 1 {ARCS}"));
    scratch
}

/// The headers of the editor's own script.
fn own_headers(server: &Server) -> String {
    format!("Host: 127.0.0.1:{}\r\nOrigin: {}\r\nTreegraft-Editor: 1", server.port, server.url(""))
}

fn call(server: &Server, body: &Value) -> (u16, Value) {
    let answer = server.request_with(&own_headers(server), "POST", "/edit/call", &body.to_string());
    (answer.status, serde_json::from_str(&answer.body).unwrap())
}

/// The call that edits the first word of the first pair, as that is now.
fn edit(server: &Server, edit: Value) -> Value {
    let (_, shown) = call(server, &json!({"call": "sentence", "pair": 1, "room": 1200}));
    let change = json!({"kind": "word", "word": 0, "edit": edit});
    json!({"call": "change", "pair": 1, "room": 1200, "seen": shown["fingerprint"], "change": change})
}

fn revisions(scratch: &Scratch) -> f64 {
    scratch.number("SELECT count(*) FROM correction_history")
}

#[test]
fn only_the_editor_s_own_page_can_write() {
    let scratch = project();
    let server = Server::treegraft(scratch.command("serve --edit --port 0"));
    let (own, body) = (own_headers(&server), edit(&server, json!({"lemma": "el"})).to_string());
    for headers in [
        own.replace("Treegraft-Editor", "Other"),
        own.replace("Origin", "Other"),
        own.replace(&server.url(""), "null"),
        own.replace("http://127.0.0.1", "http://other.invalid"),
        own.replace(&server.url(""), "http://127.0.0.1:1"),
        own.replace("127.0.0.1", "other.invalid"),
    ] {
        let answer = server.request_with(&headers, "POST", "/edit/call", &body);
        assert_eq!(answer.status, 403, "{headers}");
    }
    let preflight = server.request_with(&own, "OPTIONS", "/edit/call", "");
    assert!(preflight.status == 405 && !preflight.head.contains("access-control"));
    assert_says(&server.request("GET", "/edit", "").head, &["script-src 'self'"]);
    assert!(!server.request("GET", "/pairs", "").head.contains("script-src"));

    let plain = Server::treegraft(scratch.command("serve --port 0"));
    assert_eq!(plain.request_with(&own_headers(&plain), "POST", "/edit/call", &body).status, 405);
    assert_eq!(plain.request("GET", "/edit", "").status, 404);
    assert_eq!(revisions(&scratch), 0.0);

    assert_eq!(server.request_with(&own, "POST", "/edit/call", &body).status, 200);
    assert_eq!(server.request_with(&own, "POST", "/edit/call", &body).status, 409);
    assert_eq!(revisions(&scratch), 1.0);
}

#[test]
fn an_edit_that_conllu_cannot_hold_is_refused_with_its_cause() {
    let scratch = project();
    let server = Server::treegraft(scratch.command("serve --edit --port 0"));
    for (change, cause) in [
        (json!({"head": 99}), "no such word"),
        (json!({"lemma": "a\tb"}), "no place for a tab"),
        (json!({"relation": "two words"}), "one word"),
        (json!({"features": "Nom"}), "Case=Nom"),
        (json!({"split": "El"}), "a space between"),
        (json!({"colour": "red"}), "unknown variant"),
    ] {
        let (status, answer) = call(&server, &edit(&server, change));
        assert_eq!(status, 400);
        assert_says(answer["problem"].as_str().unwrap(), &[cause]);
    }
    assert_eq!(revisions(&scratch), 0.0);
    let (_, shown) = call(&server, &edit(&server, json!({"features": "Number=Sing Gender=Masc"})));
    assert_eq!(shown["words"][0]["features"], "Gender=Masc|Number=Sing");
}

#[test]
fn an_edit_is_stored_while_a_run_has_the_project() {
    let scratch = project();
    let server = Server::treegraft(scratch.command("serve --edit --port 0"));
    let mut run = scratch.command("run --epochs 1000 --checkpoint-every 0").spawn().unwrap();
    while scratch.number("SELECT count(*) FROM stages WHERE NOT finished AND done > 0") == 0.0 {
        assert!(run.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    let (status, shown) = call(&server, &edit(&server, json!({"lemma": "el"})));
    let was_running = run.try_wait().unwrap().is_none();
    run.kill().and_then(|()| run.wait()).unwrap();
    assert!(status == 200 && was_running, "{shown}");
    assert!(shown["words"][0]["head"].is_number(), "the last run's tree stays in view");
    assert_eq!(revisions(&scratch), 1.0);
}

#[test]
fn the_run_in_the_background_gives_way_to_a_command() {
    let scratch = project();
    // The project remembers a run that will not end by itself.
    scratch.ok("run --epochs 1000 --until project");
    let server = Server::treegraft(scratch.command("serve --edit --port 0"));
    call(&server, &json!({"call": "retrain"}));
    while !scratch.path("treegraft.db-lock-offer").exists() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    scratch.write("story", "El perro duerme.\n");
    assert_says(&scratch.ok("add --text story"), &["Added"]);
    assert!(!scratch.path("treegraft.db-lock-offer").exists());
}

#[test]
fn glosses_stand_under_the_words_and_a_word_with_none_has_a_guess() {
    let scratch = project();
    let word = |id, form, misc| format!("{id}\t{form}\t_\t_\t_\t_\t_\t_\t_\t{misc}\n");
    let words = word(1, "panadero", "_") + &word(2, "cantaba", "Gloss=sing-PST|MSeg=canta-ba");
    scratch.write("own.conllu", format!("# text = panadero cantaba\n{words}\n"));
    scratch.ok("run --text own.conllu");
    let server = Server::treegraft(scratch.command("serve --edit --port 0"));
    let (_, shown) = call(&server, &json!({"call": "sentence", "pair": 307, "room": 1200}));
    assert_says(shown["svg"].as_str().unwrap(), &[">canta-ba<", ">sing-PST<", ">≈baker<"]);
}
