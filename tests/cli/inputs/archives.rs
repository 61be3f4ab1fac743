//! zip and tar archives, bzip2, and workbooks.

use std::io::Write;

use super::bytes::{gzip, xz};
use super::*;

fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, content) in members {
        let file = archive.new_file(*name).compression_method(rawzip::CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().unwrap();
        let encoder = flate2::write::DeflateEncoder::new(&mut entry, flate2::Compression::fast());
        let mut writer = config.wrap(encoder);
        writer.write_all(content.as_bytes()).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, content) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, name, *content).unwrap();
    }
    archive.into_inner().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_reader_takes_an_archive_of_one_file() {
    for (index, (command, clean)) in readers().into_iter().enumerate() {
        let text = clean.as_bytes();
        let packed = match index % 4 {
            0 => zip(&[("README.md", "# About"), ("a/b", &clean), ("__MACOSX/a/._b", "\0\0")]),
            1 => gzip(&tar(&[("LICENSE", b"Free."), ("b", text)])),
            2 => tar(&[("b.xz", &xz(text))]),
            _ => [bzip2(&text[..9]), bzip2(&text[9..])].concat(),
        };
        assert_same(command, &clean, packed);
    }
}

#[test]
fn an_archive_may_come_through_a_pipe() {
    let table = "a cat\tun chat\n";
    for packed in [zip(&[("a", table)]), gzip(&tar(&[("a", table.as_bytes())]))] {
        let scratch = corpus();
        scratch.pipe(packed, "add --bitext -").ok();
        assert_eq!(scratch.rows("SELECT source, target FROM pairs"), ["a cat|un chat"]);
    }
}

#[test]
fn an_archive_of_parallel_files_is_a_bitext() {
    let opus = zip(&[
        ("Books.br-en.br", "ur c'hazh\n"),
        ("Books.br-en.en", "a cat\n"),
        ("Books.br-en.xml", "<cesAlign/>"),
        ("README", "About."),
    ]);
    let (pairs, said) = added(&opus, "");
    assert_eq!(pairs, ["a cat|ur c'hazh"]);
    assert_says(&said, &["file/Books.br-en.en as the source"]);
    assert_eq!(added(&opus, "--source-language br").0, ["ur c'hazh|a cat"]);

    let many = gzip(&tar(&[
        ("d/deu_Latn.dev", b"Katze"),
        ("d/eng_Latn.dev", b"cat"),
        ("d/wol_Latn.dev", b"muus"),
    ]));
    assert_eq!(added(&many, "--target-language wo").0, ["cat|muus"]);
    assert_bitext_refused(&many, "", &["several files", "file/d/deu_Latn.dev"]);
    assert_bitext_refused(zip(&[("dev.txt", "a"), ("tst.txt", "b")]), "", &["several files"]);
}

#[test]
fn a_path_may_lead_into_an_archive() {
    let scratch =
        corpus_with("all.zip", zip(&[("a/trees", TREES), ("a/text", FRENCH), ("links", LINKS)]));
    let command = "add --source all.zip/a/trees --target all.zip/a/text --links all.zip/links";
    assert_eq!(result(&scratch, command), result(&corpus(), ADD));
    assert_refused(&scratch, "eval all.zip/trees source", &["has no trees", "a/trees"]);
}

#[test]
fn a_damaged_or_endless_archive_is_refused() {
    let table = "a cat\tun chat\n".repeat(9);
    let mut wrong_checksum = zip(&[("a", &table)]);
    let directory = wrong_checksum.windows(4).position(|four| four == b"PK\x01\x02").unwrap();
    wrong_checksum[directory + 16] ^= 1;
    let cut = |bytes: Vec<u8>, left: usize| bytes[..left].to_vec();
    for damaged in [
        wrong_checksum,
        cut(zip(&[("a", &table)]), 60),
        cut(tar(&[("a", table.as_bytes())]), 540),
        cut(bzip2(table.as_bytes()), 30),
    ] {
        assert_bitext_refused(damaged, "", &["file", "damaged or cut off"]);
    }
    // Each layer alone is within the ratio.
    let blanks = gzip((" ".repeat(1 << 19) + "\n").as_bytes()).repeat(400);
    let nested = xz(&tar(&[("a.gz", &[gzip(table.as_bytes()), blanks].concat())]));
    assert_bitext_refused(nested, "", &["limit of 64 MiB"]);
    let inner = zip(&[("a", &table)]);
    assert_bitext_refused(tar(&[("a.zip", &inner)]), "", &["inside an archive"]);
}

const BOOKS: [(&str, &str); 4] = [
    ("71-MRK.usfm", "\\id MRK\n\\c 1\n\\v 1 Le chien court.\n"),
    ("copr.htm", "<html><body>Public domain</body></html>"),
    ("70-MAT.usfm", "\\id MAT\n\\c 1\n\\v 1 Le chat dort.\n"),
    ("gentiumplus.css", "body { color: black }"),
];
const VERSES: &str = "MAT 1:1 The cat sleeps.\nMRK 1:1 The dog runs.\n";

#[test]
fn an_archive_of_usfm_is_read_as_its_folder() {
    let mut members = BOOKS.map(|(name, text)| (name, text.as_bytes())).to_vec();
    let (book, document) = (gzip(members[0].1), zip(&[("word/document.xml", "<a/>")]));
    members[0] = ("71-MRK.usfm.gz", &book);
    members.push(("notes.docx", &document));
    for command in ["add --source verses --target file", "add --source file --target verses"] {
        let folder = corpus_with("verses", VERSES);
        std::fs::create_dir(folder.path("file")).unwrap();
        for (name, text) in BOOKS {
            folder.write(&format!("file/{name}"), text);
        }
        let expected = result(&folder, command);
        assert_eq!(folder.rows("SELECT reference FROM pairs"), ["MAT 1:1", "MRK 1:1"]);
        for packed in [zip(&BOOKS), gzip(&tar(&members))] {
            let scratch = corpus_with("verses", VERSES);
            scratch.write("file", packed);
            assert_eq!(result(&scratch, command), expected);
        }
    }
}

#[test]
fn an_archive_of_usfm_is_parsed() {
    let scratch = corpus_with("tagged", "1\tLe\t_\tDET\t_\t_\t0\troot\t_\t_\n\n");
    scratch.write("file", zip(&BOOKS));
    scratch.ok("train tagger tagged -o model");
    let parsed = scratch.ok("parse --model model file");
    let references: Vec<_> =
        parsed.lines().filter_map(|line| line.strip_prefix("# reference = ")).collect();
    assert_eq!(references, ["MAT 1:1", "MRK 1:1"]);
}

#[test]
fn an_archive_of_usfm_is_refused_if_damaged_or_endless() {
    let mut damaged = zip(&[("MRK.txt", BOOKS[0].1), BOOKS[2]]);
    let directory = damaged.windows(4).position(|four| four == b"PK\x01\x02").unwrap();
    damaged[directory + 16] ^= 1;
    // Each member alone is within the limit.
    let blanks = gzip(&[b' '; 1 << 20]).repeat(40);
    let endless = xz(&tar(&[("MAT", BOOKS[2].1.as_bytes()), ("a.gz", &blanks), ("b.gz", &blanks)]));
    for (packed, cause) in [(damaged, "damaged or cut off"), (endless, "limit of 64 MiB")] {
        let scratch = corpus_with("verses", VERSES);
        scratch.write("file", packed);
        assert_refused(&scratch, "add --source verses --target file", &["file", cause]);
    }
}

fn xlsx(sheets: [&str; 2]) -> Vec<u8> {
    let sheet = |rows: &str| format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
    zip(&[
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="About" r:id="a"/><sheet name="Data" r:id="b"/></sheets></workbook>"#,
        ),
        (
            "xl/_rels/workbook.xml.rels",
            r#"<Relationships><Relationship Id="b" Target="/xl/b.xml"/><Relationship Id="a" Target="a.xml"/>
               <Relationship Id="c" Type="x/sharedStrings" Target="s.xml"/></Relationships>"#,
        ),
        (
            "xl/s.xml",
            "<sst><si><t>English</t></si><si><r><t>A \"red\" </t></r><r><t>cat</t></r><rPh><t>no</t></rPh></si></sst>",
        ),
        ("xl/a.xml", &sheet(sheets[0])),
        ("xl/b.xml", &sheet(sheets[1])),
    ])
}

#[test]
fn an_excel_workbook() {
    let inline = |cell, text| format!(r#"<c r="{cell}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let about = format!("<row>{}{}</row>", inline("A1", "a note"), inline("B1", "une note"));
    let data = format!(
        r#"<row r="2">{}<c r="D2" t="s"><v>0</v></c></row>
           <row r="3">{}<c r="D3" t="s"><v>1</v></c></row>
           <row r="7"><c r="B7" t="e"><v>#N/A</v></c>{}</row>
           <row r="8"><c r="B8" t="str"><f>X()</f><v>Oui</v></c>{}</row>"#,
        inline("B2", "French"),
        inline("B3", "Un_x000C_chat,\nroux_x005F_x000C_"),
        inline("D7", "A dog"),
        inline("D8", "Yes"),
    );
    let book = xlsx([&about, &data]);
    let (pairs, said) = added(&book, "");
    assert_eq!(pairs, ["A \"red\" cat|Un chat, roux_x000C_", "Yes|Oui"]);
    assert_says(&said, &["the sheet Data", "4 (English) as the source"]);
    assert_bitext_refused(&book, "--strict", &["file:7:", "empty"]);

    let scratch = corpus_with("file", &book);
    assert_refused(&scratch, "add --source source --target file", &["a spreadsheet", "--bitext"]);
    scratch.ok("add --bitext file/About");
    assert_eq!(scratch.rows("SELECT target FROM pairs WHERE source = 'a note'"), ["une note"]);
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><table:table table:name=\"A\">{rows}</table:table></office:document-content>"
    );
    zip(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("content.xml", &content),
    ])
}

#[test]
fn an_opendocument_workbook() {
    let rows = r#"<table:table-row><table:table-cell table:number-columns-repeated="2"/>
        <table:table-cell><office:annotation><text:p>no</text:p></office:annotation>
          <text:p>A<text:s/><text:span>red</text:span></text:p><text:p>cat</text:p></table:table-cell>
        <table:table-cell><text:p>Un chat</text:p></table:table-cell>
        <table:table-cell table:number-columns-repeated="16380"/></table:table-row>
        <table:table-row table:number-rows-repeated="1048575"><table:table-cell/></table:table-row>"#;
    assert_eq!(added(ods(rows), "").0, ["A red cat|Un chat"]);

    let repeated = format!(
        "<table:table-row table:number-rows-repeated=\"999999999999\"><table:table-cell><text:p>{}\
         </text:p></table:table-cell></table:table-row>",
        "a".repeat(100_000)
    );
    assert_bitext_refused(ods(&repeated), "", &["limit of 64 MiB"]);
}

#[test]
fn a_document_is_not_an_archive_of_texts() {
    let document = zip(&[("[Content_Types].xml", "<a/>"), ("word/document.xml", "<a/>")]);
    assert_bitext_refused(document, "", &["word/document.xml", "does not read"]);
}
