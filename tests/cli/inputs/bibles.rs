//! Bibles, columns of ids, and rows of several sentences.

use std::fs;

use super::assert_refused;
use crate::support::{Scratch, assert_says};

const ADD: &str = "add --source en --target es";
const PAIRS: &str = "SELECT reference, source_text, target_text FROM pairs";

const ENGLISH: [&str; 4] =
    ["The boy ran home.", "His mother waited by the door.", "They ate warm bread.", "Night came."];
const SPANISH: [&str; 4] = [
    "El niño corrió a casa y su madre esperaba en la puerta.",
    "<range>",
    "Comieron pan caliente.",
    "",
];
const JOINED: &str = "The boy ran home. His mother waited by the door.|\
                      El niño corrió a casa y su madre esperaba en la puerta.";

fn files(english: impl AsRef<[u8]>, spanish: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("en", english);
    scratch.write("es", spanish);
    scratch
}

/// An eBible file that has only these verses, from MAT 1:1 on.
fn ebible(verses: [&str; 4]) -> String {
    "\n".repeat(23_213) + &verses.join("\n") + &"\n".repeat(41_899 - 23_213 - 3)
}

fn expected(references: [&str; 2]) -> [String; 2] {
    let [joined, single] = references;
    [format!("{joined}|{JOINED}"), format!("{single}|They ate warm bread.|Comieron pan caliente.")]
}

#[test]
fn ebible_files_are_paired_by_verse_and_keep_their_references() {
    let scratch = files(ebible(ENGLISH), ebible(SPANISH));
    let added = scratch.call(&format!("{ADD} --strict")).exits(0);
    assert_says(&added.stderr, &["the other side lacks: 1 of en, and 0 of es"]);
    assert_eq!(scratch.rows(PAIRS), expected(["MAT 1:1-2", "MAT 1:3"]));
    assert_says(&scratch.ok("show 2"), &["MAT 1:3 · line 23216 of the corpus es"]);

    scratch.write("tagged", "1\tpan\t_\tNOUN\t_\t_\t_\t_\t_\t_\n\n");
    scratch.ok("train tagger tagged -o tagger");
    scratch.ok(&format!("{ADD} --tagger tagger"));
    assert_says(&scratch.ok("export tags"), &["# reference = MAT 1:1-2\n"]);
}

#[test]
fn an_ebible_file_that_lost_a_line_is_refused() {
    let scratch = files(ebible(ENGLISH), &ebible(SPANISH)[1..]);
    assert_refused(&scratch, ADD, &["es: has 41898 lines", "41899 verses"]);
}

#[test]
fn a_range_is_joined_in_an_excerpt_a_pipe_and_a_table() {
    let lines = |verses: [&str; 4]| verses.join("\n") + "\n";
    let excerpt = files(lines(ENGLISH), lines(SPANISH));
    excerpt.ok(&format!("{ADD} --strict"));
    assert_eq!(excerpt.rows(PAIRS), expected(["", ""]));

    let listed = files(lines(ENGLISH), lines(SPANISH));
    listed.write("vref.txt", "RUT 2:1\nRUT 2:2\nRUT 2:3\nRUT 2:4\n");
    listed.ok(ADD);
    assert_eq!(listed.rows(PAIRS), expected(["RUT 2:1-2", "RUT 2:3"]));

    let piped = files(lines(ENGLISH), "");
    piped.pipe(lines(SPANISH), "add --source en --target -").ok();
    assert_eq!(piped.rows(PAIRS)[..2], expected(["", ""]));

    let table = Scratch::new();
    let rows = (0..3).map(|row| format!("{}\t{}\n", ENGLISH[row], SPANISH[row]));
    table.pipe(rows.collect::<String>(), "add --bitext -").ok();
    assert_eq!(table.rows(PAIRS), expected(["", ""]));
}

#[test]
fn a_range_beside_given_trees_skips_both_rows() {
    let scratch = files("(S (N a))\n(S (N b))\n(S (N c))\n", "a y b\n<range>\nc\n");
    scratch.ok(ADD);
    assert_eq!(
        scratch.rows("SELECT pair, reason FROM skips"),
        ["1|joined verses", "2|joined verses"]
    );
}

#[test]
fn a_folder_of_usfm_pairs_with_a_bible_of_any_kind() {
    let [one, _, three, _] = SPANISH;
    let book = format!(
        "\\id MAT\n\\c 1\n\\s Un título\n\\p\n\\v 1-2 {one}\\f + nota\\f*\n\\v 3 {three}\n"
    );
    let numbered = |form: fn(usize, &str) -> String| -> String {
        (1..).zip(ENGLISH).map(|(verse, text)| form(verse, text)).collect()
    };
    let usfm =
        "\\id MAT\n\\c 1\n".to_owned() + &numbered(|verse, text| format!("\\v {verse} {text}\n"));
    for english in
        [usfm, ebible(ENGLISH), numbered(|verse, text| format!("MAT 1:{verse}\t{text}\n"))]
    {
        let scratch = Scratch::new();
        scratch.write("en", english);
        fs::create_dir(scratch.path("es")).unwrap();
        scratch.write("es/41MAT.SFM", &book);
        scratch.write("es/42MRK.SFM", "\\id MRK\n\\c 1\n\\v 1 Otro libro.\n");
        scratch.write("es/Settings.xml", "<ScriptureText/>");
        scratch.ok(ADD);
        assert_eq!(scratch.rows(PAIRS), expected(["MAT 1:1-2", "MAT 1:3"]));

        scratch.write("es/41MAT.SFM", book.replace("pan", "arroz"));
        assert_says(&scratch.refused(ADD), &["has changed"]);
    }
    assert_refused(&files(ENGLISH.join("\n"), book), ADD, &["es:1: this is USFM"]);
}

const MARK: &str = "MRK 1:1\tThe man went up the hill.\nMRK 1:2\tHe called his friends to him.\n\
                    MRK 1:3\tThey came at once.\n";
const FIRST_AND_THIRD: [&str; 2] = [
    "MRK 1:1|The man went up the hill.|Olo ya hato kandu.",
    "MRK 1:3|They came at once.|Sil yam pavis.",
];

#[test]
fn a_bible_in_any_xml_gives_its_verses_alone() {
    for xml in [
        r#"<?xml version="1.0"?><bible><testament name="New"><book number="41"><chapter number="1">
           <verse number="1">Olo ya <b>hato</b> kandu.</verse><verse number="2"/>
           <verse number="3">Sil yam pavis.</verse></chapter></book></testament></bible>"#,
        r#"<bible><b n="Mark"><c n="1"><v n="1">Olo ya hato kandu.</v><v n="3">Sil yam pavis.</v></c></b></bible>"#,
        r#"<usx version="3.0"><book code="MRK" style="id">Draft</book><para style="mt1">Mak</para>
           <chapter number="1" style="c" sid="MRK 1"/><para style="p"><verse number="1a" style="v"/>Olo
           <char style="nd">ya</char><note style="f"><char style="ft">no</char></note></para><para
           style="s1">No</para><para style="q1"><verse number="1b"/>hato</para><para style="q2">kandu.<verse
           eid="MRK 1:1"/>No<verse number="3" sid="MRK 1:3"/>Sil yam pavis.</para></usx>"#,
        r#"<osis><osisText><header><title>No</title></header><div type="book" osisID="Mark">
           <chapter sID="Mark.1" osisID="Mark.1"/><verse sID="v1" osisID="Mark.1.1"/><lg><l>Olo ya</l><l><w
           lemma="x">hato</w><note>no</note> kandu.</l></lg><verse eID="v1"/><title>No</title><verse
           osisID="Mark.1.3">Sil yam <q who="Jesus">pavis</q>.</verse></div></osisText></osis>"#,
        r#"<XMLBIBLE><BIBLEBOOK bnumber="41" bname="Mak"><CHAPTER cnumber="1"><CAPTION>No</CAPTION>
           <VERS vnumber="1">Olo ya<BR art="x-nl"/><gr str="1">hato</gr><DIV><NOTE>no</NOTE></DIV> kandu.</VERS>
           <VERS vnumber="3">Sil yam pavis.<XREF>Mat 1:1</XREF></VERS></CHAPTER></BIBLEBOOK></XMLBIBLE>"#,
        r#"<usfx><book id="MRK"><h>Mak</h><c id="1"/><p><v id="1"/>Olo ya<f caller="+">no</f> hato kandu.<ve/></p>
           <s>No</s><p><v id="3"/>Sil yam pavis.<ve/></p></book></usfx>"#,
    ] {
        let scratch = files(MARK, xml);
        scratch.ok(&format!("{ADD} --strict"));
        assert_eq!(scratch.rows(PAIRS), FIRST_AND_THIRD, "{xml}");

        fs::create_dir(scratch.path("books")).unwrap();
        scratch.write("books/MRK.xml", xml);
        assert_says(&scratch.ok("add --source en --target books"), &["already has"]);
        assert_says(&scratch.ok("add --text es"), &["2 sentences"]);
    }
    let unnumbered =
        "<bible><book name='Mark'>\n<chapter n='1'><verse>Olo.</verse></chapter></book></bible>";
    assert_refused(&files(MARK, unnumbered), ADD, &["es:2: this verse has no number"]);
    assert_refused(&files("One.\n", "<bible/>"), ADD, &["es:1: this is a Bible in XML"]);
}

#[test]
fn placeholders_and_leftovers_of_usfm_are_left_out_with_a_note() {
    for placeholder in ["...", "(-)", "+ 1:2 Some copies lack this.*"] {
        let target = format!(
            "MRK 1:1\t+ o 1:1 Luk 4:2; Mat 9:9*Olo ya *hato+ kandu.\nMRK 1:2\t{placeholder}\n\
             MRK 1:3\tSil yam\\f + \\ft no\\f* pavis.\n"
        );
        let scratch = files(MARK, target);
        let said = scratch.call(&format!("{ADD} --strict")).exits(0).stderr;
        assert_says(&said, &["es: dropped left-over notes", "no letter or digit: 1"]);
        assert_eq!(scratch.rows(PAIRS), FIRST_AND_THIRD);
    }

    let letters = files(MARK, "MRK 1:1\tM+k+ +ki t+a.\n");
    letters.ok(ADD);
    assert_eq!(letters.rows("SELECT target_text FROM pairs"), ["M+k+ +ki t+a."]);

    let table = Scratch::new();
    let rows = "He went up the hill.\t+ o 1:1 Luk 4:2*Olo ya.\nHe called his friends.\t...\n";
    assert_says(
        &table.pipe(rows, "add --bitext - --columns 1,2").ok(),
        &["1 pair used", "1 empty side"],
    );
    assert_eq!(table.rows("SELECT target_text FROM pairs WHERE id = 1"), ["Olo ya."]);
}

#[test]
fn usfm_has_parts_of_verses_in_any_script_and_pronunciations_and_escapes() {
    let book = |verses: &str| format!("\\id MAT\n\\c 1\n\\p\n{verses}\n");
    for (verses, texts) in [
        ("\\v 1 Собака спит.\n\\v 2а Девочка\n\\v 2б читает.", ["Собака спит.", "Девочка читает."]),
        (
            "\\v 1 El \\pn perro\\+pro PE-RO\\+pro*\\pn* duerme.\n\\v 2 La niña lee y\\/o 1\\~2.",
            ["El perro duerme.", "La niña lee y/o 1~2."],
        ),
    ] {
        let scratch = files(book("\\v 1 The dog sleeps.\n\\v 2 The girl reads."), book(verses));
        scratch.ok(ADD);
        assert_eq!(scratch.rows("SELECT target_text FROM pairs"), texts);
    }
}

#[test]
fn ids_are_kept_and_must_agree_and_a_bitext_is_no_side() {
    let scratch =
        files("7\tThe cat.\n8\tThe dog.\n9\tThe hen.\n", "7\tEl gato.\n8\t\n9\tLa gallina.\n");
    assert_says(&scratch.ok(ADD), &["2 pairs used", "1 empty side"]);
    assert_eq!(
        scratch.rows(PAIRS),
        ["7|The cat.|El gato.", "8|The dog.|", "9|The hen.|La gallina."]
    );

    scratch.write("other", "7\tEl gato.\n9\tLa gallina.\n10\tEl pato.\n");
    let disagreement = ["other:2: the id here is \"9\", but \"8\" at en:2"];
    assert_refused(&scratch, "add --source en --target other", &disagreement);
    scratch.write("both", "The cat.\tEl gato.\nThe dog.\tEl perro.\nThe hen.\tLa gallina.\n");
    assert_refused(&scratch, "add --source en --target both", &["both:1:", "--bitext"]);
}

const TWO_ROWS: [&str; 2] = [
    "a1\tHe ran home. His mother waited by the door.\na2\tThey ate. They slept.\n",
    "a1\tCorrió a casa. Su madre esperaba en la puerta.\na2\tComieron y durmieron.\n",
];

#[test]
fn a_row_with_several_sentences_on_both_sides_gives_several_pairs() {
    let scratch = files(TWO_ROWS[0], TWO_ROWS[1]);
    assert_says(&scratch.call(ADD).exits(0).stderr, &["cut into 2 pairs", "--keep-rows"]);
    assert_eq!(
        scratch.rows("SELECT id, line, reference, source_text, target_text FROM pairs"),
        [
            "1|1|a1|He ran home.|Corrió a casa.",
            "2|1|a1|His mother waited by the door.|Su madre esperaba en la puerta.",
            "3|2|a2|They ate. They slept.|Comieron y durmieron."
        ]
    );
    for flag in ["--keep-rows", "--tokenized", "--links links"] {
        let whole = files(TWO_ROWS[0], TWO_ROWS[1]);
        whole.write("links", "0-0\n0-0\n");
        assert_says(&whole.ok(&format!("{ADD} {flag}")), &["2 pairs used"]);
    }
}

#[test]
fn a_project_with_whole_rows_knows_its_text_again() {
    let scratch = files(TWO_ROWS[0], TWO_ROWS[1]);
    scratch.ok(&format!("{ADD} --keep-rows"));
    let again = scratch.pipe(TWO_ROWS[1], "add --source en --target -").ok();
    assert_says(&again, &["already has", "2 pairs used"]);
}
