//! Any bytes as an archive, and as the parts of a workbook, which checksums would keep the fuzzer
//! from reaching otherwise. Nothing panics, and what a workbook gives is sound CSV.

#![no_main]

use std::io::Write;

use treegraft_formats::{Format, Input};

const EXCEL: [&str; 4] = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/a.xml", "xl/b.xml"];

fn zip<'a>(members: impl IntoIterator<Item = (&'a str, &'a str)>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, content) in members {
        let (mut entry, config) = archive.new_file(name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(content.as_bytes()).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

fn read(bytes: Vec<u8>) {
    let Ok(mut input) = Input::from_bytes("fuzzed", bytes) else { return };
    let is_sheet = input.format() == Format::Sheet;
    while let Ok(Some(line)) = input.next_line() {
        assert!(!is_sheet || line.matches('"').count() % 2 == 0);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read(bytes.into());
    let text = String::from_utf8_lossy(bytes);
    read(zip(EXCEL.into_iter().zip(text.split("@@"))));
    read(zip([("mimetype", "opendocument.spreadsheet"), ("content.xml", &text)]));
});
