//! The editor, on a small project.

mod boxes;
mod lists;
mod safety;
mod sitting;

use serde_json::Value;

use crate::driver::Browser;
use crate::server::Server;
use crate::support::{Scratch, example};

/// Pairs 41 to 45, after the start of the example corpus.
fn extra_targets() -> [String; 5] {
    let numbered =
        |words| (1..=words).map(|id| format!("palabra{id}")).collect::<Vec<_>>().join(" ");
    let markup = "<img/src=x> </text><script>document.title='ran'</script> &amp;";
    [
        "Vino del puer to .".into(),
        "القطة السوداء نائمة )".into(),
        markup.into(),
        numbered(40),
        numbered(12),
    ]
}

/// A flat tree, each of whose words is linked to the same word of a copy.
fn conllu(words: &str) -> String {
    let line = |(at, word): (usize, &str)| {
        let arc = if at == 0 { "0\troot" } else { "1\tnmod" };
        format!("{}\t{word}\t_\tNOUN\t_\t_\t{arc}\t_\t_\n", at + 1)
    };
    words.split(' ').enumerate().map(line).collect::<String>() + "\n"
}

fn project() -> Scratch {
    let scratch = Scratch::new();
    let trees = extra_targets().map(|words| conllu(&words)).concat();
    let links = extra_targets().map(|words| {
        (0..words.split(' ').count()).map(|at| format!("{at}-{at} ")).collect::<String>() + "\n"
    });
    let start = |name, end| example(name).split_inclusive(end).take(40).collect::<String>();
    for name in ["en.conllu", "es.conllu"] {
        scratch.write(name, start(name, "\n\n") + &trees);
    }
    scratch.write("links.txt", start("links.txt", "\n") + &links.concat());
    let corpus = "--source en.conllu --target es.conllu --links links.txt --as-is";
    scratch.ok(&format!("run --epochs 1 {corpus} --gold $E/es-test.conllu"));
    scratch
}

fn serve(scratch: &Scratch, port: u16) -> Server {
    Server::treegraft(scratch.command(&format!("serve --edit --annotator ana --port {port}")))
}

/// A project, its server, and a browser with the editor on `pair`.
fn editing(pair: usize) -> (Scratch, Server, Browser) {
    let scratch = project();
    let (server, browser) = (serve(&scratch, 0), Browser::start());
    browser.open_pair(&server, pair);
    (scratch, server, browser)
}

/// How many trees have ever been accepted.
fn acceptances(scratch: &Scratch) -> f64 {
    scratch.number("SELECT count(*) FROM correction_history WHERE state = 'accepted'")
}

fn label(class: &str, id: usize) -> String {
    format!("//*[starts-with(@class, '{class}')][@data-word='{}']", id - 1)
}

/// The steps of a sitting.
impl Browser {
    fn settle(&self) {
        self.find("//*[@id='editor'][@aria-busy='false']");
    }

    fn open_pair(&self, server: &Server, pair: usize) {
        self.open(&server.url(&format!("/edit?id={pair}")));
        self.settle();
    }

    /// Presses keys, and waits until what they did is stored.
    fn keys(&self, keys: &str) {
        self.press(keys);
        self.settle();
    }

    fn tool(&self, command: &str) {
        self.click(&format!("//button[@data-command='{command}']"));
        self.settle();
    }

    fn click_label(&self, class: &str, id: usize) {
        self.click_at(&label(class, id));
        self.settle();
    }

    fn choose(&self, option: &str) {
        self.click(&format!("//li[b='{option}']"));
        self.settle();
    }

    /// What the box holds.
    fn typed(&self) -> Value {
        self.evaluate("document.getElementById('typed').value")
    }

    fn text(&self, id: &str) -> String {
        self.evaluate(&format!("document.getElementById('{id}').textContent"))
            .as_str()
            .unwrap()
            .into()
    }
}
