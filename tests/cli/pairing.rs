//! Running text, slipped lines and verses under other numbers all meet their own translations.

use std::fs;

use crate::support::{Scratch, assert_says, example};

type Rows = Vec<[String; 2]>;

fn rows() -> Rows {
    let row = |line: &str| <[&str; 2]>::from(line.split_once('\t').unwrap()).map(String::from);
    example("raw.tsv").lines().map(row).collect()
}

/// How many of the pairs that are used are rows of the example, and how many are not.
fn right_and_wrong(scratch: &Scratch) -> (usize, usize) {
    let sql = "SELECT source_text, target_text FROM pairs WHERE id NOT IN (SELECT pair FROM skips)";
    let known: Vec<String> = rows().iter().map(|row| row.join("|")).collect();
    let used = scratch.rows(sql);
    let right = used.iter().filter(|pair| known.contains(pair)).count();
    (right, used.len() - right)
}

/// One side as running text, without every twentieth sentence. Each side lacks others.
fn prose(rows: &[[String; 2]], side: usize) -> String {
    let kept = rows.iter().enumerate().filter(|(at, _)| at % 20 != 3 + 9 * side);
    kept.map(|(at, row)| row[side].clone() + if at % (7 + side) == 0 { "\n\n" } else { " " })
        .collect()
}

const DOCUMENTS: &str = "add --documents --source en --target es";

#[test]
fn running_text_is_paired_the_same_on_any_threads_and_after_a_kill() {
    let (scratch, broken) = (Scratch::new(), Scratch::new());
    for folder in [&scratch, &broken] {
        folder.write("en", prose(&rows(), 0));
        folder.write("es", prose(&rows(), 1));
    }
    let said = scratch.call(&format!("{DOCUMENTS} --strict --threads 1")).exits(0).stderr;
    assert_says(&said, &["paired 9", "% of the target"]);
    // The sides share 275 sentences.
    let (right, wrong) = right_and_wrong(&scratch);
    assert!(right >= 255 && wrong <= 12, "{right} and {wrong}");
    assert!(scratch.number("SELECT avg(pairing_confidence) FROM pairs") > 0.9);
    assert_eq!(scratch.rows("SELECT line FROM pairs WHERE id < 3"), ["1", "3"]);

    let add = format!("{DOCUMENTS} --threads 5 --batch 50");
    assert_eq!(
        broken.command(&add).env("TREEGRAFT_DIE_AT", "import:3").status().unwrap().code(),
        None
    );
    assert_says(&broken.call(&add).exits(0).stderr, &["resuming after 100 pairs"]);
    assert_eq!(broken.rows("SELECT * FROM pairs"), scratch.rows("SELECT * FROM pairs"));

    for flag in ["--keep-rows", "--tokenized", "--links en"] {
        scratch.call(&format!("{DOCUMENTS} {flag}")).exits(2);
    }
    assert_says(
        &scratch.refused("add --documents --source $E/en.conllu --target es"),
        &["never paired anew"],
    );
    assert_says(
        &scratch.refused("add --source en --target es"),
        &["differ in length", "--documents"],
    );
}

#[test]
fn folders_are_matched_by_name_and_may_grow() {
    let (scratch, rows) = (Scratch::new(), rows());
    let write = |name: &str, rows: &[[String; 2]]| {
        for (side, folder) in ["en", "es"].into_iter().enumerate() {
            fs::create_dir_all(scratch.path(folder)).unwrap();
            scratch.write(&format!("{folder}/{}", name.replace('#', folder)), prose(rows, side));
        }
    };
    write("b.txt", &rows[..40]);
    write("c.#.txt", &rows[100..130]);
    scratch.write("en/alone.txt", "Nobody translated this.");
    assert_says(
        &scratch.call(DOCUMENTS).exits(0).stderr,
        &["the other folder lacks: 1", "alone.txt"],
    );
    assert_eq!(scratch.rows("SELECT DISTINCT reference FROM pairs"), ["b.txt", "c.es.txt"]);
    let first = scratch.rows("SELECT * FROM pairs");

    write("a.txt", &rows[130..]);
    write("b.txt", &rows[..100]);
    assert_says(&scratch.call(DOCUMENTS).exits(0).stderr, &["new ones are added"]);
    assert_eq!(scratch.rows("SELECT * FROM pairs WHERE corpus = 1"), first);
    assert_eq!(scratch.number("SELECT count(*) - count(DISTINCT target_text) FROM pairs"), 0.0);
    assert!(right_and_wrong(&scratch).0 >= 235);
}

#[test]
fn texts_that_are_no_translations_are_refused() {
    let (scratch, rows) = (Scratch::new(), rows());
    let side = |side: usize, step: usize| {
        Vec::from_iter((0..900).map(|at| &*rows[(at * step + at * at / 50 * side) % 306][side]))
    };
    scratch.write("en", side(0, 1).join(" "));
    scratch.write("es", side(1, 101).join(" "));
    assert_says(&scratch.refused(DOCUMENTS), &["do not seem to translate each other"]);
}

#[test]
fn files_that_have_lost_a_line_are_paired_again() {
    let lines = |side: usize, lost: &[usize]| -> String {
        let kept = rows().into_iter().enumerate().filter(|(at, _)| !lost.contains(at));
        kept.map(|(_, row)| row[side].clone() + "\n").collect()
    };
    let add = "add --source en --target es";
    for (in_source, in_target) in [(&[][..], &[153][..]), (&[], &[1]), (&[40], &[90])] {
        let scratch = Scratch::new();
        scratch.write("en", lines(0, in_source));
        scratch.write("es", lines(1, in_target));
        assert_says(
            &scratch.call(add).exits(0).stderr,
            &["lines that have slipped", "Paired again"],
        );
        let lost = in_source.len() + in_target.len();
        // At the edge of a slip, two lines may fit as well as each other.
        let (right, wrong) = right_and_wrong(&scratch);
        assert!(right + 2 * lost >= 306 && wrong == 0, "{right} and {wrong}");
        assert_eq!(scratch.rows("SELECT DISTINCT reason FROM skips"), ["slipped lines"]);
    }

    let scratch = Scratch::new();
    scratch.write("en", lines(0, &[]));
    for (lost, flag) in [(305, ""), (153, "--keep-rows"), (153, "--as-is")] {
        scratch.write("es", lines(1, &[lost]));
        assert_says(&scratch.refused(&format!("{add} {flag}")), &["en has 306 lines, es has 305"]);
    }
}

/// Psalms of these lengths, with the texts in turn.
fn psalms<'a>(verses: &[usize], texts: impl IntoIterator<Item = &'a String>) -> String {
    let numbers =
        (1..).zip(verses).flat_map(|(psalm, &verses)| (1..=verses).map(move |it| (psalm, it)));
    numbers
        .zip(texts)
        .map(|((psalm, verse), text)| format!("PSA {psalm}:{verse}\t{text}\n"))
        .collect()
}

#[test]
fn verses_meet_their_translations_under_any_numbering() {
    let rows = rows();
    let side = |side: usize| rows.iter().map(move |row| &row[side]);
    let title = "Salmo del rey, cuando huía de su hijo por el desierto.".to_owned();
    let with_title = || side(1).take(60).chain([&title]).chain(side(1).skip(60));
    for (target, left_out) in [
        // Two psalms are one, so that every later one has another number.
        (psalms(&[60, 30, 40, 50, 60, 66], side(1)), 0),
        // A chapter starts five verses later.
        (psalms(&[30, 30, 35, 35, 50, 60, 66], side(1)), 0),
        // A title is verse 1.
        (psalms(&[30, 30, 31, 40, 50, 60, 66], with_title()), 1),
    ] {
        let scratch = Scratch::new();
        scratch.write("en", psalms(&[30, 30, 30, 40, 50, 60, 66], side(0)));
        scratch.write("es", target);
        let said = scratch.call("add --source en --target es --strict").exits(0).stderr;
        assert_says(&said, &["number or order differently"]);
        assert_eq!(said.matches("0 of en, and 1 of es").count(), left_out);
        assert_eq!(right_and_wrong(&scratch), (306, 0));
    }
}

#[test]
fn a_chapter_with_two_short_verses_is_kept_and_a_verse_too_many_joins_its_own() {
    let mut rows = rows();
    (rows[53][1], rows[54][1]) = ("Sí.".into(), "Y se fue.".into());
    let last = rows.pop().unwrap();
    rows[304][0] = format!("{} {}", rows[304][0], last[0]);
    let scratch = Scratch::new();
    scratch.write("en", psalms(&[30, 30, 245], rows.iter().map(|row| &row[0])));
    scratch.write("es", psalms(&[30, 30, 246], rows.iter().chain([&last]).map(|row| &row[1])));
    assert_says(&scratch.ok("add --source en --target es"), &["306 pairs used, 0 skipped"]);
    assert_eq!(right_and_wrong(&scratch), (304, 2));
    let doubtful = "SELECT reference FROM (SELECT * FROM pairs ORDER BY pairing_confidence LIMIT 2) ORDER BY id";
    assert_eq!(scratch.rows(doubtful), ["PSA 2:24", "PSA 2:25"]);
}

#[test]
fn a_long_row_is_cut_at_clauses_unless_rows_are_kept() {
    let rows = rows();
    let long = [0, 1].map(|side| {
        Vec::from_iter(rows[..20].iter().map(|row| row[side].replace(['.', '?', '!', ','], "")))
            .join(", ")
    });
    let scratch = Scratch::new();
    scratch.write("pairs", example("raw.tsv") + &long.join("\t"));
    assert_says(&scratch.ok("add --bitext pairs"), &["0 skipped"]);
    let parts = scratch.rows("SELECT source_text, target_text FROM pairs WHERE line = 307");
    assert!(parts.len() > 1);
    for (source, target) in parts.iter().filter_map(|part| part.split_once('|')) {
        assert_eq!(source.matches(',').count(), target.matches(',').count());
    }

    let kept = Scratch::new();
    kept.write("pairs", scratch.read("pairs"));
    assert_says(&kept.ok("add --bitext pairs --keep-rows"), &["1 over the length limit"]);
    assert_eq!(kept.number("SELECT count(pairing_confidence) FROM pairs"), 0.0);
}
