//! Faulty input is refused, skipped or warned of, with the evidence and the cure. Sound input is not.

use crate::support::{ARCS, Scratch, TREES, assert_says, example};

type Rows = Vec<[String; 2]>;

fn rows() -> Rows {
    let row = |line: &str| <[&str; 2]>::from(line.split_once('\t').unwrap()).map(String::from);
    example("raw.tsv").lines().map(row).collect()
}

fn write(scratch: &Scratch, name: &str, rows: &[[String; 2]]) {
    scratch.write(name, rows.iter().map(|row| row.join("\t") + "\n").collect::<String>());
}

fn swapped() -> Rows {
    rows().into_iter().map(|[source, target]| [target, source]).collect()
}

/// A third language: the same with every word spelt in other letters.
fn enciphered(text: &str) -> String {
    let shift = |c: char| {
        if c.is_ascii_lowercase() { (b'a' + (c as u8 - b'a' + 7) % 26).into() } else { c }
    };
    text.chars().map(shift).collect()
}

/// The warnings of a command that must succeed.
#[track_caller]
fn warnings(scratch: &Scratch, command: &str) -> Vec<String> {
    let stderr = scratch.call(command).exits(0).stderr;
    stderr.lines().filter(|line| line.starts_with("warning: ")).map(String::from).collect()
}

#[track_caller]
fn assert_warns(scratch: &Scratch, command: &str, parts: &[&str]) {
    let warnings = warnings(scratch, command);
    assert_eq!(warnings.len(), 1, "{warnings:#?}");
    assert_says(&warnings[0], parts);
}

#[test]
fn the_example_draws_no_warning() {
    let raw = "--bitext $E/raw.tsv --source-treebank $E/en.conllu --until import";
    for inputs in [raw, &format!("{ARCS} --until align"), &format!("{TREES} --until align")] {
        Scratch::new().ok(&format!("run --strict {inputs}"));
    }
}

const PARSED: &str = "--source-treebank $E/en.conllu --until import";

/// The lines that the project skips for this reason.
fn skipped(scratch: &Scratch, reason: &str) -> Vec<usize> {
    let sql = format!("SELECT pair FROM skips JOIN layers USING (stage) WHERE reason = '{reason}'");
    scratch.rows(&sql).iter().map(|pair| pair.parse().unwrap()).collect()
}

#[test]
fn swapped_sides_are_refused_before_any_training() {
    let scratch = Scratch::new();
    write(&scratch, "es.tsv", &swapped());
    let run = format!("run --bitext es.tsv {PARSED}");
    let parts = ["`es` look swapped", "\"the\"", "--columns 2,1", "Nothing was added", "--as-is"];
    assert_says(&scratch.refused(&run), &parts);
    assert_eq!(scratch.files(), ["es.tsv"]);
    assert!(warnings(&scratch, &format!("{run} --columns 2,1 --db cured.db")).is_empty());

    // Without a parser nothing shows it, until one is named.
    scratch.ok("add --bitext es.tsv");
    assert_says(&scratch.refused(&format!("run {PARSED}")), &["swapped", "remove --corpus es"]);
    assert!(scratch.rows("SELECT name FROM runs").is_empty());
    assert_warns(&scratch, &format!("run {PARSED} --as-is"), &["look swapped"]);
    assert_warns(&scratch, &run, &["look swapped"]);
    assert_says(&scratch.ok("status"), &["warning: the sides of `es` look swapped"]);

    scratch.ok("train dependency $E/es-train.conllu --epochs 1 -o es.model");
    assert!(warnings(&scratch, "run --source-parser es.model --until import").is_empty());
    let other = "run --db other.db --bitext $E/raw.tsv --source-parser es.model --until import";
    assert_says(&scratch.refused(other), &["look swapped"]);
}

#[test]
fn a_source_parser_for_a_third_language_is_refused() {
    let scratch = Scratch::new();
    let rows: Rows = rows().into_iter().map(|[en, es]| [enciphered(&en), es]).collect();
    write(&scratch, "es.tsv", &rows);
    let refusal = scratch.refused(&format!("run --bitext es.tsv {PARSED}"));
    assert_says(&refusal, &["not in the source parser's language"]);
}

fn slipped(from: usize) -> Rows {
    let mut rows = rows();
    for line in from..rows.len() - 1 {
        rows[line][1] = rows[line + 1][1].clone();
    }
    rows
}

#[test]
fn a_slipped_stretch_of_kept_rows_is_skipped_until_it_is_taken_as_it_is() {
    let scratch = Scratch::new();
    write(&scratch, "es.tsv", &slipped(153));
    let parts = ["slipped from about line 15", "to line 30", "1 line above its source"];
    assert_says(&scratch.refused("add --bitext es.tsv --keep-rows --strict"), &parts);
    assert_eq!(scratch.files(), ["es.tsv"]);

    assert_warns(&scratch, "add --bitext es.tsv --keep-rows", &parts);
    let lines = skipped(&scratch, "slipped lines");
    assert!(lines[0].abs_diff(154) < 10 && lines.len() >= 306 - lines[0], "{lines:?}");
    for status in ["status", "status --json"] {
        assert_says(&scratch.ok(status), &parts);
    }
    assert_says(&scratch.refused("run --until import --strict"), &["--strict allows no warning"]);

    scratch.ok("train dependency $E/en.conllu --epochs 1 -o en.model");
    let trees = || scratch.ok("export trees").matches("# sent_id").count();
    assert_warns(&scratch, "run --source-parser en.model --epochs 1", &parts);
    assert_eq!(trees(), 306 - lines.len());
    assert_warns(&scratch, "run --as-is --epochs 1", &["taken --as-is"]);
    assert_eq!(trees(), 306);
    assert_eq!(scratch.ok("check"), "ok\n");
}

#[test]
fn a_corpus_with_next_to_nothing_left_is_not_added() {
    let scratch = Scratch::new();
    scratch.ok("add --bitext $E/raw.tsv");
    let copies: Rows = rows().into_iter().map(|[_, es]| [es.clone(), es]).collect();
    let (mut unrelated, sound) = (rows(), rows());
    unrelated
        .iter_mut()
        .enumerate()
        .for_each(|(at, row)| row[1] = sound[at * 101 % 306][1].clone());
    let empty = [["one side".into(), String::new()], ["only".into(), String::new()]];
    let long = [["a ".repeat(101), "b".into()]];
    for (rows, cause) in [
        (&unrelated[..], "are not translations"),
        (&copies, "untranslated"),
        (&empty, ""),
        (&long, "every row is skipped"),
    ] {
        write(&scratch, "bad.tsv", rows);
        assert_says(&scratch.refused("add --bitext bad.tsv --source-language es"), &[cause]);
        assert_eq!(scratch.rows("SELECT name FROM corpora"), ["raw"]);
    }
}

#[test]
fn pairs_in_the_other_sides_language_are_skipped() {
    type Spoil = fn(&mut [String; 2]);
    let (copy, swap): (Spoil, Spoil) = (|row| row[1] = row[0].clone(), |row| row.swap(0, 1));
    for (spoil, step, reason) in [
        (copy, 3, "untranslated text"),
        (copy, 300, "untranslated text"),
        (swap, 10, "swapped text"),
    ] {
        let (scratch, mut rows) = (Scratch::new(), rows());
        rows.iter_mut().skip(2).step_by(step).for_each(spoil);
        write(&scratch, "es.tsv", &rows);
        assert_warns(&scratch, "add --bitext es.tsv", &[reason, " 3", "skipped"]);
        let lines = skipped(&scratch, reason);
        assert!(lines.iter().all(|line| (line - 3) % step == 0), "{lines:?}");
        assert!(lines.len() * step >= 250, "{lines:?}");
        assert_says(&scratch.ok("add --bitext es.tsv --as-is"), &["306 pairs used"]);
    }
}

fn respelt(text: &str) -> String {
    text.replace('e', "ë").replace('a', "ah").replace('o', "u").replace('l', "r")
}

#[test]
fn a_second_language_on_one_side_is_skipped_and_a_second_spelling_is_a_stored_warning() {
    type Change = fn(&str) -> String;
    for (change, used) in [(enciphered as Change, "204 pairs used"), (respelt, "306 pairs used")] {
        let (scratch, mut rows) = (Scratch::new(), rows());
        rows.iter_mut().skip(2).step_by(3).for_each(|row| row[1] = change(&row[1]));
        write(&scratch, "es.tsv", &rows);
        let parts = ["a second language or spelling", "lines 3, 6", "`[spelling]`", "respell"];
        assert_warns(&scratch, "add --bitext es.tsv", &parts);
        assert_says(&scratch.ok("status"), &[parts[0], used]);
        assert!(skipped(&scratch, "second language").iter().all(|line| line % 3 == 0));
    }
}

#[cfg(unix)]
#[test]
fn swapped_sides_are_refused_by_the_tags_that_a_source_command_gives() {
    let scratch = Scratch::new();
    write(&scratch, "es.tsv", &swapped());
    scratch.ok("train dependency $E/en.conllu --epochs 1 -o en.model");
    let parser = format!("{} parse --tokenized --model en.model", env!("CARGO_BIN_EXE_treegraft"));
    let run = format!("run --source-command '{parser}' --until parse");
    for files in ["--bitext es.tsv", ""] {
        assert_says(&scratch.refused(&format!("{run} {files}")), &["`es` look swapped", "--as-is"]);
    }
    scratch.ok(&format!("{run} --as-is"));
    scratch.ok(&format!("{run} --bitext es.tsv --columns 2,1 --db cured.db"));
}

#[test]
fn a_second_pair_of_languages_is_refused_but_not_a_second_spelling() {
    let (scratch, rows) = (Scratch::new(), rows());
    let write_changed = |name, side: usize, change: fn(&str) -> String| {
        let mut rows = rows.clone();
        rows.iter_mut().for_each(|row| row[side] = change(&row[side]));
        write(&scratch, name, &rows);
    };
    write(&scratch, "first.tsv", &rows[..150]);
    write(&scratch, "second.tsv", &rows[150..]);
    write(&scratch, "swapped.tsv", &swapped());
    write_changed("source.tsv", 0, enciphered);
    write_changed("target.tsv", 1, enciphered);
    write_changed("older.tsv", 1, respelt);
    scratch.ok("add --bitext first.tsv");
    scratch.ok("add --bitext second.tsv --strict");
    for (file, cause) in [
        ("target", "another pair of languages"),
        ("source", "another pair of languages"),
        ("swapped", "swapped beside those of `first`"),
    ] {
        for command in ["add", "align", "run"] {
            assert_says(&scratch.refused(&format!("{command} --bitext {file}.tsv")), &[cause]);
        }
    }
    assert_eq!(scratch.number("SELECT count(*) FROM stored_pairs"), 306.0);

    scratch.ok("add --bitext source.tsv --source-language xx --strict");
    assert_warns(&scratch, "add --bitext older.tsv", &["another spelling", "\"ë\" for \"e\""]);
    assert_warns(&scratch, "add --bitext target.tsv --as-is", &["another pair of languages"]);
    for corpus in ["older", "first", "second", "source"] {
        scratch.ok(&format!("remove --corpus {corpus}"));
    }
    assert!(warnings(&scratch, "run --until import").is_empty());
}

#[test]
fn gold_trees_that_were_trained_on_are_told_by_run_and_eval() {
    let scratch = Scratch::new();
    let run = format!("run --method dpa --epochs 1 --treebank $E/es-train.conllu {ARCS}");
    let leaky = format!("{run} --gold $E/es-train.conllu");
    let refusal = scratch.refused(&format!("{leaky} --strict"));
    assert_says(&refusal, &["among the gold trees"]);
    assert!(scratch.rows("SELECT id FROM stages WHERE kind = 'train'").is_empty());

    assert_warns(&scratch, &leaky, &["es-train.conllu", "of its 30 sentences"]);
    scratch.ok("export model -o run.model");
    scratch.ok("train tagger $E/es-train.conllu -o tagger.model");
    for model in ["", "--model run.model", "--model tagger.model"] {
        assert_warns(&scratch, &format!("eval $E/es-train.conllu {model}"), &["the gold trees"]);
        scratch.ok(&format!("eval $E/es-test.conllu --strict {model}"));
    }
    scratch.refused("eval $E/es-train.conllu --strict");
    scratch.ok("export trees -o pairs.conllu");
    assert_warns(&scratch, "eval pairs.conllu", &["among the project's pairs"]);
}

#[test]
fn own_text_in_the_sources_language_is_refused() {
    let scratch = Scratch::new();
    scratch.ok("add --bitext $E/raw.tsv");
    let lines =
        |line: fn(&[String; 2]) -> String| Vec::from_iter(rows().iter().map(line)).join("\n");
    scratch.write("en.txt", lines(|[en, _]| en.clone()));
    scratch.write("other.txt", lines(|[_, es]| enciphered(es)));
    assert_says(&scratch.refused("add --text en.txt"), &["in the source's language"]);
    assert_warns(&scratch, "add --text other.txt", &["another language or spelling"]);
}
