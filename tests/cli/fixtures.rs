//! Projects and models of every released format still open, whole.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Scratch, assert_says, example};

const SENTENCES: &str = "El perro duerme en la cocina.\n¿Compró mi hermana tres bicicletas?\n";

/// A folder for each released format.
fn releases() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let releases: Vec<PathBuf> = entries.filter(|path| path.is_dir()).collect();
    assert!(!releases.is_empty());
    releases
}

/// A copy of a release's files, with the project unpacked.
fn open(release: &Path) -> Scratch {
    let scratch = Scratch::new();
    for file in fs::read_dir(release).unwrap().map(Result::unwrap) {
        if file.path().is_file() {
            fs::copy(file.path(), scratch.path(file.file_name().to_str().unwrap())).unwrap();
        }
    }
    scratch.write("treegraft.db", zstd::decode_all(&scratch.read("treegraft.db.zst")[..]).unwrap());
    scratch
}

/// CoNLL-U has gained comment lines since the first release. All else must be as it was.
fn without_later_comments(printed: &str) -> String {
    let is_later =
        |line: &str| line.starts_with("# text_en =") || line.starts_with("# tag_column =");
    printed.split_inclusive('\n').filter(|line| !is_later(line)).collect()
}

/// `expected.txt` is a transcript: each command after `$ `, then what it printed.
#[test]
fn stored_projects_and_models_give_what_they_gave() {
    for release in releases() {
        let scratch = open(&release);
        let transcript = String::from_utf8(scratch.read("expected.txt")).unwrap();
        let exchanges: Vec<&str> = transcript.split("$ treegraft ").skip(1).collect();
        assert!(exchanges.len() > 10);
        for (command, printed) in
            exchanges.iter().map(|exchange| exchange.split_once('\n').unwrap())
        {
            assert_eq!(
                without_later_comments(&scratch.pipe(SENTENCES, command).ok()),
                without_later_comments(printed),
                "{}: {command}",
                release.display()
            );
        }
    }
}

#[test]
fn a_run_in_an_old_project_computes_afresh_and_keeps_the_finished_one() {
    for release in releases() {
        let scratch = open(&release);
        let (trees, pairs) = (scratch.ok("export trees --run rca"), "SELECT count(*) FROM pairs");
        let before = scratch.number(pairs);
        let run = "run --method rca --epochs 1 --name again";
        let progress = scratch.call(run).exits(0).stderr;
        assert_eq!(progress.contains("project es"), progress.contains("afresh"), "{progress}");
        assert_eq!(scratch.call(run).exits(0).stderr, "");
        assert_eq!(scratch.ok("export trees --run rca"), trees);

        for method in ["ccm --sweeps 3", "spans", "arcs"] {
            scratch.ok(&format!("run --epochs 1 --method {method}"));
        }
        // The project knows its corpus again by the words.
        for (name, end) in [("en.ptb", "\n"), ("es.conllu", "\n\n")] {
            scratch.write(name, example(name).split_inclusive(end).take(20).collect::<String>());
        }
        scratch.ok("add --source en.ptb --target es.conllu");
        assert_eq!(scratch.number(pairs), before);
        assert_eq!(scratch.ok("check"), "ok\n");
    }
}

#[test]
fn stored_corrections_come_back_and_are_learnt_from() {
    // The first release had no corrections.
    for release in releases().iter().filter(|release| !release.ends_with("1")) {
        let scratch = open(release);
        scratch.write(
            "treegraft.db",
            zstd::decode_all(&scratch.read("corrected.db.zst")[..]).unwrap(),
        );
        assert_eq!(scratch.ok("export corrections").as_bytes(), scratch.read("corrected.conllu"));
        assert_says(&scratch.ok("run --epochs 1"), &["Corrections: 3 accepted"]);
        assert_eq!(scratch.ok("check"), "ok\n");
    }
}

#[test]
fn an_old_model_is_saved_in_the_current_form_and_parses_alike() {
    for release in releases() {
        let scratch = open(&release);
        for name in ["tagger", "constituency", "dependency", "induced"] {
            let old = format!("{name}.model");
            treegraft::Model::load(scratch.path(&old)).unwrap().save(scratch.path("new")).unwrap();
            let parse =
                |model: &str| scratch.pipe(SENTENCES, &format!("parse --model {model}")).ok();
            assert_eq!(parse("new"), parse(&old), "{old}");

            treegraft::Model::load(scratch.path("new"))
                .unwrap()
                .save(scratch.path("again"))
                .unwrap();
            assert!(scratch.read("again") == scratch.read("new"), "{old}");
        }
    }
}

#[test]
fn a_model_file_names_its_weights_for_their_layers() {
    let scratch = Scratch::new();
    scratch.ok("train dependency $E/es-train.conllu --epochs 1 -o model");
    let bytes = scratch.read("model");
    let file = safetensors::SafeTensors::deserialize(&bytes).unwrap();
    let shape = |name| file.tensor(name).unwrap().shape().to_vec();
    assert_eq!(shape("parser.dependency.encoder.layers.1.0.recurrent"), [64, 4 * 64]);
    assert_eq!(shape("parser.dependency.scorer.hidden.bias")[0], 1);
    assert_eq!(shape("tagger.weights").len(), 1);
    assert!(file.names().iter().all(|name| !name.contains("parameters")));
}
