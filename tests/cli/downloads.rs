//! Proxies, tokens and refusals of downloads, against servers on loopback.

use std::fs;

use crate::encoder::{self, TRAIN, hub};
use crate::source_treebank::{replies, trees};
use crate::support::mirror::{Replies, reply, serve, serve_logged, status};
use crate::support::{Outcome, Scratch, assert_says};

const CONFIG: &str = "/test/tiny/resolve/c0ffee/config.json";
const MIRROR: &str = "TREEGRAFT_UD_MIRROR";
const BY_NAME: &str = "train tagger UD_Test-Parts --epochs 1 -o named";

fn call(scratch: &Scratch, line: &str, variables: &[(&str, &str)]) -> Outcome {
    scratch.command(line).envs(variables.iter().copied()).output().unwrap().into()
}

fn fetch_encoder(scratch: &Scratch, replies: Replies) -> Outcome {
    call(scratch, &format!("{TRAIN} test/tiny -o model"), &[("HF_ENDPOINT", &serve(replies))])
}

#[test]
fn a_proxy_that_is_set_is_used_or_the_download_is_refused() {
    let scratch = Scratch::new();
    let (mirror, direct) = serve_logged(replies());
    let (proxy, proxied) = serve_logged(Replies::new());
    let socks = proxy.replace("http", "socks5");
    for unusable in [&socks, "no address"] {
        let refused = call(&scratch, BY_NAME, &[(MIRROR, &mirror), ("ALL_PROXY", unusable)]);
        assert_says(&refused.exits(1).stderr, &["ALL_PROXY is not an HTTP proxy"]);
    }
    let secure = mirror.replace("http", "https");
    for (address, variable) in [(&mirror, "HTTP_PROXY"), (&secure, "https_proxy")] {
        call(&scratch, BY_NAME, &[(MIRROR, address), ("ALL_PROXY", &socks), (variable, &proxy)])
            .exits(1);
        assert_says(&proxied.try_recv().unwrap(), &[mirror.trim_start_matches("http://")]);
    }
    assert!(direct.try_recv().is_err());
    let exempt = [(MIRROR, &*mirror), ("ALL_PROXY", &socks), ("NO_PROXY", "localhost, 127.0.0.1")];
    call(&scratch, BY_NAME, &exempt).exits(0);
}

#[test]
fn the_kept_token_follows_a_redirect_within_the_host_only() {
    let scratch = encoder::scratch();
    fs::create_dir(scratch.path("hf")).unwrap();
    scratch.write("hf/token", "made-up\n");
    let mut replies = hub(&scratch);
    let (store, stored) = serve_logged([("/blob".into(), replies[CONFIG].clone())].into());
    replies.insert(CONFIG.into(), status(307, "Location: /moved"));
    replies.insert("/moved".into(), status(302, &format!("Location: {store}/blob")));
    let (mirror, asked) = serve_logged(replies);

    let mut command = scratch.command(&format!("{TRAIN} test/tiny -o model"));
    command.env("HF_ENDPOINT", mirror).env("HF_HOME", "~/hf").env_remove("HF_HUB_CACHE");
    command.env("HOME", scratch.path("")).env("USERPROFILE", scratch.path(""));
    Outcome::from(command.output().unwrap()).exits(0);
    let asked: Vec<String> = asked.try_iter().collect();
    assert!(asked.iter().any(|request| request.starts_with("GET /moved")));
    assert!(asked.iter().all(|request| request.contains("Bearer made-up")));
    assert!(!stored.try_recv().unwrap().contains("made-up"));
    assert!(scratch.path("hf/hub/models--test--tiny/refs/main").is_file());
}

#[test]
fn a_refusal_names_its_cause() {
    let scratch = encoder::scratch();
    for (refusal, cause) in [
        (status(401, "X-Error-Code: GatedRepo"), "gated"),
        (status(403, "X-Error-Code: GatedRepo"), "gated"),
        (status(429, "Retry-After: 9"), "too many requests"),
        (status(302, &format!("Location: {CONFIG}")), "redirects without end"),
    ] {
        let mut replies = hub(&scratch);
        replies.insert(CONFIG.into(), refusal);
        assert_says(&fetch_encoder(&scratch, replies).exits(1).stderr, &[cause]);
    }
}

#[test]
fn a_model_that_lacks_a_file_is_refused_with_the_command_that_converts_it() {
    let scratch = encoder::scratch();
    let mut replies = hub(&scratch);
    let listing =
        r#"[{"path": "config.json", "oid": "0"}, {"path": "tokenizer.json", "oid": "0"}]"#;
    replies.insert("/api/models/test/tiny/tree/c0ffee".into(), reply(listing));
    let sharded = fetch_encoder(&scratch, replies).exits(1).stderr;
    assert_says(&sharded, &["no model.safetensors", "from_pretrained('test/tiny')"]);

    fs::remove_file(scratch.path("tiny/tokenizer.json")).unwrap();
    let older = scratch.refused(&format!("{TRAIN} tiny -o model"));
    assert_says(&older, &["no tokenizer.json", "save_pretrained"]);
}

const PARTS: [&str; 2] = ["xx_parts-ud-train-a.conllu", "xx_parts-ud-train-b.conllu"];

fn assert_learnt_from_both_parts(scratch: &Scratch) {
    scratch.write("en.conllu", trees(0, 2));
    scratch.ok("train tagger en.conllu --epochs 1 -o filed");
    assert!(scratch.read("named") == scratch.read("filed"));
}

#[test]
fn past_the_limit_on_listings_a_treebank_comes_from_its_archive() {
    let packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let mut archive = tar::Builder::new(packed);
    for (path, first) in [(PARTS[1], 1), (PARTS[0], 0), ("old/xx_parts-ud-train.conllu", 4)] {
        let (text, mut header) = (trees(first, 1), tar::Header::new_gnu());
        header.set_size(text.len() as u64);
        let path = format!("UD_Test-Parts-r2.17/{path}");
        archive.append_data(&mut header, path, text.as_bytes()).unwrap();
    }
    let whole = archive.into_inner().unwrap().finish().unwrap();
    let mirror = |bytes: &[u8]| {
        serve(Replies::from([
            ("/UD_Test-Parts/git/trees/r2.17".into(), status(403, "X-RateLimit-Remaining: 0")),
            ("/UD_Test-Parts/archive/refs/tags/r2.17.tar.gz".into(), reply(bytes)),
        ]))
    };
    let scratch = Scratch::new();
    let cut = call(&scratch, BY_NAME, &[(MIRROR, &mirror(&whole[..whole.len() - 4]))]);
    assert_says(&cut.exits(1).stderr, &["damaged"]);
    call(&scratch, BY_NAME, &[(MIRROR, &mirror(&whole))]).exits(0);
    // No mirror is named now.
    scratch.ok(BY_NAME);
    assert_learnt_from_both_parts(&scratch);
}

#[test]
fn a_clone_is_read_in_place() {
    let scratch = Scratch::new();
    fs::create_dir(scratch.path("UD_Test-Parts")).unwrap();
    scratch.write("UD_Test-Parts/xx_parts-ud-dev.conllu", trees(5, 1));
    assert_says(&scratch.refused(BY_NAME), &["folder has no file such as"]);
    for (first, part) in PARTS.iter().enumerate() {
        scratch.write(&format!("UD_Test-Parts/{part}"), trees(first, 1));
    }
    scratch.ok(BY_NAME);
    assert_learnt_from_both_parts(&scratch);
    scratch.write("pairs.tsv", "The dog sleeps.\tEl perro duerme.\n");
    scratch.ok("run --bitext pairs.tsv --until parse --source-treebank ./UD_Test-Parts/");
}
