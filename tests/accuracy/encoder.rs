//! A real encoder, fetched by its name: its vectors against transformers', and a run with it.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::real::{first, score};
use crate::support::{Outcome, Scratch, assert_says};
use treegraft::ud::UdSentence;
use treegraft_encoder::Encoder;

const ENCODER: &str = "FacebookAI/xlm-roberta-base";

/// Kept between runs of the tests, since the download is a gigabyte.
fn hub_cache() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("hub")
}

/// Runs a command that may reach the real hub, or the user's mirror of it.
fn online(scratch: &Scratch, line: &str) -> Outcome {
    let mut command = scratch.command(line);
    for variable in ["HF_ENDPOINT", "HTTPS_PROXY", "https_proxy"] {
        match env::var_os(variable) {
            Some(value) => command.env(variable, value),
            None => command.env_remove(variable),
        };
    }
    Outcome::from(command.env("HF_HUB_CACHE", hub_cache()).output().unwrap()).exits(0)
}

#[test]
fn a_real_encoder_helps_and_gives_the_vectors_of_transformers() {
    let scratch = Scratch::new();
    scratch.write("pairs.tsv", first(600, "languages/fi/raw.tsv.zst"));
    scratch.write("en.conllu", first(300, "gold/en/train.conllu.zst"));
    scratch.write("dev.conllu", first(100, "languages/fi/dev.conllu.zst"));
    let run = "run --bitext pairs.tsv --source-treebank en.conllu";
    scratch.ok(run);
    let without = score(&scratch, "dev.conllu", "las");

    assert_says(&online(&scratch, &format!("{run} --encoder {ENCODER}")).stderr, &["weight"]);
    let scores = online(&scratch, "eval dev.conllu --json").stdout;
    let with = serde_json::from_str::<serde_json::Value>(&scores).unwrap()["las"].as_f64().unwrap();
    assert!(with > without + 5.0, "{with} against {without}");
    assert_vectors_of_transformers(&scratch, ENCODER);
}

/// RoBERTa's pieces are bytes, and carry the space before a word.
#[test]
#[ignore = "half a gigabyte more to download"]
fn roberta_gives_the_vectors_of_transformers_too() {
    let (scratch, encoder) = (Scratch::new(), "FacebookAI/roberta-base");
    scratch.write("en.conllu", first(20, "gold/en/train.conllu.zst"));
    online(
        &scratch,
        &format!("train dependency en.conllu --epochs 1 --encoder {encoder} -o model"),
    );
    assert_vectors_of_transformers(&scratch, encoder);
}

fn assert_vectors_of_transformers(scratch: &Scratch, encoder: &str) {
    let repository = hub_cache().join(format!("models--{}", encoder.replace('/', "--")));
    let commit = fs::read_to_string(repository.join("refs/main")).unwrap();
    let folder = &repository.join("snapshots").join(commit);
    let mut sentences = Vec::new();
    for language in ["tr", "hi", "ar"] {
        let trees = first(8, &format!("languages/{language}/dev.conllu.zst"));
        let forms = |tree| UdSentence::from_conllu(tree).forms();
        sentences.extend(trees.split_terminator("\n\n").map(forms));
    }
    sentences.retain(|words| !words.iter().any(|word| word.contains(' ')));
    scratch
        .write("lines", sentences.iter().map(|words| words.join(" ") + "\n").collect::<String>());

    let python = env::var_os("TREEGRAFT_TORCH_PYTHON").unwrap_or("python3".into());
    let output = Command::new(python)
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/accuracy/transformers_vectors.py"))
        .arg(folder)
        .stdin(File::open(scratch.path("lines")).unwrap())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let theirs = output.stdout.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes));

    let sentences: Vec<&[String]> = sentences.iter().map(Vec::as_slice).collect();
    let ours = Encoder::load(folder).unwrap().encode(&sentences);
    let ours: Vec<f32> = ours.iter().flat_map(|vectors| vectors.values()).copied().collect();
    assert!(ours.len() == theirs.len() && ours.len() > 200 * 768);
    // A dimension's standard deviation over words is about 0.3.
    let worst = ours.iter().zip(theirs).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    assert!(worst < 0.03, "{worst}");
}
