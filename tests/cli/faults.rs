//! Things that go wrong around a run. Each gets a clear message and loses nothing.

#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::time::Duration;

use crate::methods::{METHODS, assert_same_results, run};
use crate::support::{Outcome, Scratch, TREES, assert_says, example};

const PROGRAM: &str = env!("CARGO_BIN_EXE_treegraft");

/// Starts a long run, and waits until it has begun to train.
fn training(scratch: &Scratch) -> Child {
    scratch.ok(&format!("add {TREES}"));
    let mut child = scratch.command("run --method rca --epochs 1000").spawn().unwrap();
    while scratch.number("SELECT count(*) FROM stages WHERE kind = 'train' AND total > 0") == 0.0 {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(10));
    }
    child
}

#[test]
fn ctrl_c_saves_a_checkpoint_and_says_so() {
    let scratch = Scratch::new();
    let child = training(&scratch);
    assert!(
        Command::new("sh")
            .arg("-c")
            .arg(format!("kill -INT {}", child.id()))
            .status()
            .unwrap()
            .success()
    );
    let outcome = Outcome::from(child.wait_with_output().unwrap()).exits(1);
    assert_says(&outcome.stderr, &["interrupted", "same command"]);
    assert_eq!(scratch.files(), ["treegraft.db"]);
    assert_eq!(
        scratch.number("SELECT count(*) FROM checkpoints JOIN stages ON id = stage WHERE done > 0"),
        1.0
    );
    assert_says(&scratch.ok("status"), &["unfinished"]);
    assert_says(&scratch.refused("export model"), &["no parser yet"]);
}

#[test]
fn a_second_writer_is_told_who_holds_the_file_and_a_stale_lock_stops_nobody() {
    let scratch = Scratch::new();
    let mut child = training(&scratch);
    let refusal = scratch.call("remove --corpus es");
    let trees = scratch.call("export trees");
    child.kill().unwrap();
    child.wait().unwrap();
    assert_says(
        &refusal.exits(1).stderr,
        &[&format!("process {}", child.id()), "run --method rca"],
    );
    assert_eq!(trees.ok().lines().count(), 306);

    assert!(scratch.path("treegraft.db-lock").exists());
    scratch.ok("run --method rca --epochs 1");
    assert_eq!(scratch.files(), ["treegraft.db"]);
}

#[test]
fn a_full_disk_keeps_what_was_committed() {
    let (scratch, unbroken) = (Scratch::new(), Scratch::new());
    scratch.ok(&format!("add {TREES}"));
    // A limit on the size of files, in blocks of 512 bytes, stands in for the disk.
    let script = "ulimit -f 3000; exec \"$0\" run --method rca --epochs 1 --batch 16";
    let output =
        Command::new("sh").args(["-c", script, PROGRAM]).current_dir(scratch.path("")).output();
    assert_says(
        &Outcome::from(output.unwrap()).exits(1).stderr,
        &["disk is full", "repeat the command"],
    );
    assert_eq!(scratch.ok("check"), "ok\n");
    assert!(scratch.number("SELECT count(*) FROM packed_candidates") > 0.0);

    for project in [&scratch, &unbroken] {
        project.ok(&run(METHODS[0]));
    }
    assert_same_results(&scratch, &unbroken, "after a full disk");
}

#[test]
fn a_project_on_a_full_disk_can_still_be_read() {
    let scratch = Scratch::new();
    scratch.ok(&run(METHODS[4]));
    scratch.ok("correct $E/es-train.conllu");
    let limited = |blocks: usize, line: &str| {
        let script = format!("ulimit -f {blocks}; exec \"$0\" {line}");
        let mut shell = Command::new("sh");
        Outcome::from(
            shell.args(["-c", &script, PROGRAM]).current_dir(scratch.path("")).output().unwrap(),
        )
    };
    let assert_readable = |db: &str| {
        let lines = ["status", "export corrections", "check"].map(|it| format!("{it} --db {db}"));
        let without_room = lines.clone().map(|line| limited(0, &line).ok());
        assert_eq!(without_room, lines.map(|line| scratch.ok(&line)));
    };
    assert_readable("treegraft.db");

    // The run that filled the disk leaves committed work in the log.
    limited(1000, "run --method dpa --epochs 1 --batch 16").exits(1);
    assert!(!scratch.read("treegraft.db-wal").is_empty());
    assert_readable("treegraft.db");

    let released = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/2/corrected.db.zst");
    scratch.write("old.db", zstd::decode_all(fs::File::open(released).unwrap()).unwrap());
    assert_readable("old.db");
}

#[test]
fn a_copy_of_the_file_without_its_log_has_the_corrections() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {TREES}"));
    // While another program has the file open, closing it does not fold the log in.
    let other = scratch.database();
    other.execute_batch("SELECT count(*) FROM corpora").unwrap();
    scratch.ok("correct $E/es-train.conllu");
    scratch.write("copy.db", scratch.read("treegraft.db"));
    assert_eq!(scratch.ok("export corrections --db copy.db").matches("# text =").count(), 30);
}

#[test]
fn a_read_only_folder_can_be_read_but_not_written() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {TREES}"));
    // Permissions do not bind root, and other users may not reach the build folder.
    let program = scratch.path("treegraft");
    assert!(Command::new("cp").arg(PROGRAM).arg(&program).status().unwrap().success());
    let is_root = fs::metadata(&program).unwrap().uid() == 0;
    let call = |arguments: &[&str]| {
        let mut command = Command::new(&program);
        if is_root {
            command.uid(65534);
        }
        Outcome::from(command.args(arguments).current_dir(scratch.path("")).output().unwrap())
    };
    fs::set_permissions(scratch.path(""), Permissions::from_mode(0o555)).unwrap();
    let (written, read) = (call(&["run"]), call(&["export", "links"]));
    fs::set_permissions(scratch.path(""), Permissions::from_mode(0o755)).unwrap();

    assert_says(&written.exits(1).stderr, &["treegraft.db", "cannot write in its folder"]);
    assert_eq!(read.ok().lines().count(), 306);
}

#[test]
fn a_read_only_project_of_any_release_is_read_without_a_trace_and_written_after_chmod() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {TREES}"));
    let released = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/1/treegraft.db.zst");
    scratch.write("old.db", zstd::decode_all(fs::File::open(released).unwrap()).unwrap());
    let program = scratch.path("treegraft");
    assert!(Command::new("cp").arg(PROGRAM).arg(&program).status().unwrap().success());
    // Permissions do not bind root.
    let user = (fs::metadata(&program).unwrap().uid() == 0).then_some(65534);
    let call = |line: &str| {
        let mut command = Command::new(&program);
        command.args(line.split(' ')).current_dir(scratch.path(""));
        if let Some(user) = user {
            command.uid(user);
        }
        Outcome::from(command.output().unwrap())
    };
    let set_mode = |name: &str, mode| {
        std::os::unix::fs::chown(scratch.path(name), user, None).unwrap();
        fs::set_permissions(scratch.path(name), Permissions::from_mode(mode)).unwrap();
    };
    set_mode("", 0o755);
    for name in ["treegraft.db", "old.db"] {
        set_mode(name, 0o444);
        assert_says(&call(&format!("show 1 --db {name}")).ok(), &["line 1 of the corpus"]);
    }
    assert_says(&call("remove --corpus es").exits(1).stderr, &["treegraft.db: is read-only"]);
    assert_eq!(scratch.files(), ["old.db", "treegraft", "treegraft.db"]);

    // What stock sqlite3 leaves after it has read such a file.
    for (name, size) in [("treegraft.db-wal", 0), ("treegraft.db-shm", 32_768)] {
        scratch.write(name, vec![0; size]);
        set_mode(name, 0o444);
    }
    set_mode("treegraft.db", 0o644);
    call("remove --corpus es").ok();
}

#[test]
fn an_input_that_changed_is_refused_unless_it_gets_a_new_name() {
    let scratch = Scratch::new();
    scratch.write("pairs.tsv", "the cat\tel gato\n");
    scratch.ok("add --bitext pairs.tsv");
    scratch.write("pairs.tsv", "the dog\tel perro\n");
    assert_says(
        &scratch.refused("add --bitext pairs.tsv"),
        &["pairs.tsv", "has changed", "remove --corpus pairs"],
    );
    assert_eq!(scratch.ok("export target"), "el gato\n");
    scratch.ok("add --bitext pairs.tsv --corpus dogs");
    assert_eq!(scratch.ok("export target"), "el gato\nel perro\n");
}

#[test]
fn check_finds_damage_and_repair_redoes_just_that_stage() {
    let (scratch, unbroken) = (Scratch::new(), Scratch::new());
    let run = run(METHODS[0]);
    for project in [&scratch, &unbroken] {
        project.ok(&run);
    }
    let damages = [
        ("candidates", "UPDATE packed_candidates SET data = substr(data, 1, 20) WHERE pair = 9"),
        ("project", "UPDATE trees SET tree = '(S (NP' WHERE pair = 9 AND confidence NOT NULL"),
        ("train", "UPDATE models SET data = zeroblob(99) WHERE stage = (SELECT parser FROM runs)"),
    ];
    for (kind, damage) in damages {
        scratch.database().execute(damage, []).unwrap();
        assert_says(
            &scratch.call("check").exits(1).stdout,
            &[&format!("({kind}) is damaged"), "check --repair"],
        );
        scratch.ok("check --repair");
        let progress = scratch.call(&run).exits(0).stderr;
        assert!(
            !progress.is_empty() && progress.lines().all(|line| line.starts_with(kind)),
            "{progress}"
        );
        assert_same_results(&scratch, &unbroken, kind);
    }
}

/// Changes the last column that is not a key, in the rows that `stage` has in `table`.
fn spoil(scratch: &Scratch, table: &str, stage: &str) {
    let columns =
        format!("SELECT name, type FROM pragma_table_info('{table}') WHERE NOT pk AND \"notnull\"");
    let column = scratch.rows(&columns).pop().unwrap();
    let (column, kind) = column.split_once('|').unwrap();
    let changed = match kind {
        "TEXT" => format!("'x' || {column}"),
        "BLOB" => "zeroblob(9)".into(),
        _ => format!("{column} + 1"),
    };
    let sql = format!("UPDATE {table} SET {column} = {changed} WHERE stage = {stage}");
    assert!(scratch.database().execute(&sql, []).unwrap() > 0);
}

#[test]
fn damage_to_any_table_of_any_stage_is_found_and_mended() {
    let scratch = Scratch::new();
    let mut text = example("raw.tsv");
    text +=
        "This line has not been translated at all.\tThis line has not been translated at all.\n";
    scratch.write("raw.tsv", text);
    scratch.ok("train dependency $E/en.conllu --epochs 1 -o en.model");
    scratch.ok("run --bitext raw.tsv --source-parser en.model --treebank $E/es-train.conllu --epochs 1 --max-length 12");
    let sound = crate::methods::results(&scratch);
    let written = scratch.rows(
        "SELECT stage, kind, table_name FROM checksums JOIN stages ON id = stage
         WHERE kind NOT LIKE 'import%'",
    );
    assert!(written.len() > 15, "{written:?}");
    for row in written {
        let [stage, kind, table] = row.split('|').collect::<Vec<_>>()[..] else { panic!() };
        spoil(&scratch, table, stage);
        let found = scratch.call("check").exits(1).stdout;
        assert_says(&found, &[&format!("Stage {stage} ({kind}) is damaged")]);
        assert_eq!(found.matches(") is damaged").count(), 1, "{row}: {found}");
        scratch.ok("check --repair");
        scratch.ok("run");
        let mended = crate::methods::results(&scratch);
        assert_eq!(mended.iter().zip(&sound).find(|(a, b)| a != b), None, "{row}");
        assert_eq!(mended.len(), sound.len(), "{row}");
    }
}

#[test]
fn damage_is_found_without_checksums_and_in_corrections_and_records() {
    let scratch = Scratch::new();
    scratch.ok(&run(METHODS[4]));
    scratch.ok("correct $E/es-train.conllu");
    let corrections = scratch.ok("export corrections");
    let garbled = |column: &str| format!("{column} = CAST(x'ff' AS TEXT) || {column}");
    for (damage, fault) in [
        ("UPDATE arc_confidences SET confidences = 'p.5' WHERE pair = 3".into(), "(complete)"),
        ("UPDATE projections SET arcs = '[[' WHERE pair = 3".into(), "(project)"),
        ("UPDATE dependencies SET tags = 'X' WHERE confidence NOT NULL".into(), "(complete)"),
        ("UPDATE runs SET settings = '{'".into(), "runs.settings"),
        (format!("UPDATE corrections SET {} WHERE id = 2", garbled("text")), "corrections.text"),
        (
            format!("UPDATE corrected_trees SET {} WHERE correction = 2", garbled("tree")),
            "its tree",
        ),
        ("UPDATE corrected_trees SET heads = '1' WHERE correction = 2".into(), "its tree"),
        ("UPDATE correction_history SET content = '#' WHERE correction = 2".into(), "revision 1"),
    ] {
        let (damage, copy): (String, _) = (damage, Scratch::new());
        copy.write("treegraft.db", scratch.read("treegraft.db"));
        copy.database().execute_batch(&format!("DELETE FROM checksums; {damage}")).unwrap();
        assert_says(&copy.call("check").exits(1).stdout, &[fault]);
        copy.ok("check --repair");
        assert_eq!(copy.ok("check"), "ok\n");
        assert_eq!(copy.ok("export corrections"), corrections, "{damage}");
        copy.ok("status");
    }
}

#[test]
fn links_edited_out_of_range_are_an_error_and_not_a_crash() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {TREES}"));
    scratch.database().execute("UPDATE links SET links = '99-0' WHERE pair = 3", []).unwrap();
    assert_says(&scratch.refused("run --method rca"), &["pair 3", "treegraft check"]);
    assert_says(&scratch.call("check").exits(1).stdout, &["links of pair 3", "add it again"]);
}

#[test]
fn output_never_replaces_an_input_or_the_database_and_is_never_half_written() {
    let scratch = Scratch::new();
    scratch.write("links.txt", example("links.txt"));
    scratch.write("old.txt", "kept");
    scratch.ok("add --source $E/en.ptb --target $E/es.conllu --links links.txt");
    assert_says(&scratch.refused("export target -o ./links.txt"), &["is an input"]);
    assert_says(&scratch.refused("export target -o treegraft.db"), &["database"]);
    assert_says(&scratch.refused("export trees -o old.txt"), &["no run"]);
    assert_eq!(scratch.read("links.txt"), example("links.txt").as_bytes());
    assert_eq!(scratch.read("old.txt"), b"kept");
    assert_eq!(scratch.files(), ["links.txt", "old.txt", "treegraft.db"]);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {TREES}"));
    for line in ["export source-trees", "status --json", "completions bash", "man"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            Outcome::from(scratch.command(line).stdout(writer).output().unwrap()).exits(0).stderr,
            "",
            "{line}"
        );
    }
}

#[test]
fn a_users_table_that_names_stages_is_no_result() {
    let scratch = Scratch::new();
    scratch.write("pairs.tsv", "the cat\tel gato\n");
    scratch.ok("align --bitext pairs.tsv");
    let notes = "CREATE TABLE notes (stage INTEGER REFERENCES stages ON DELETE CASCADE, note TEXT);
                 INSERT INTO notes SELECT id, 'good links' FROM stages WHERE kind = 'align';
                 UPDATE links SET links = '0-1'";
    scratch.database().execute_batch(notes).unwrap();
    scratch.call("check").exits(1);
    scratch.ok("check --repair");
    assert_eq!(scratch.rows("SELECT note FROM notes"), ["good links"]);
}
