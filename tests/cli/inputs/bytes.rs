//! Marks, line ends, encodings and compression, under every reader.

use std::io::Write;

use encoding_rs::{BIG5, GB18030, KOI8_R, SHIFT_JIS, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use super::*;

fn every_reader_takes(variants: &[fn(&str) -> Vec<u8>]) {
    for (command, clean) in readers() {
        let expected = result(&reading(command, &clean), command);
        for (index, variant) in variants.iter().enumerate() {
            let found = result(&reading(command, variant(&clean)), command);
            assert_eq!(found, expected, "variant {index} under `{command}` of\n{clean}");
        }
    }
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zstd(bytes: &[u8]) -> Vec<u8> {
    zstd::encode_all(bytes, 1).unwrap()
}

pub fn xz(bytes: &[u8]) -> Vec<u8> {
    liblzma::encode_all(bytes, 0).unwrap()
}

#[test]
fn byte_order_marks_and_utf16() {
    every_reader_takes(&[
        |text| format!("\u{feff}{}", text.replace('\n', "\n\u{feff}")).into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ]);
}

#[test]
fn line_ends() {
    every_reader_takes(&[
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
    ]);
}

#[test]
fn blank_lines_at_the_end() {
    for (command, clean) in readers() {
        // `parse` answers plain text line for line.
        if !command.starts_with("parse") || clean != FRENCH {
            assert_same(command, &clean, format!("{clean}\n \n\n"));
        }
    }
}

#[test]
fn decomposed_accents() {
    every_reader_takes(&[|text| text.replacen('é', &String::from_iter("é".nfd()), 2).into()]);
}

#[test]
fn archives_of_several_members() {
    fn in_two(text: &str, pack: fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
        let (start, rest) = text.as_bytes().split_at(20);
        [pack(start), pack(rest)].concat()
    }
    every_reader_takes(&[
        |text| in_two(text, gzip),
        |text| in_two(text, zstd),
        |text| in_two(text, xz),
    ]);
}

#[test]
fn standard_input() {
    for (command, clean) in
        readers().into_iter().filter(|(command, _)| !command.contains("file file"))
    {
        let [named, piped] = [(); 2].map(|()| reading(command, &clean));
        let expected = result(&named, command);
        let printed = piped.pipe(gzip(clean.as_bytes()), &command.replace("file", "-")).ok();
        match command.split(' ').next() {
            Some("add") => assert_eq!(stored(&piped), expected),
            Some("train") => assert!(piped.read("made") == named.read("made")),
            _ => assert_eq!([printed], expected[..]),
        }
    }
}

#[test]
fn a_legacy_encoding_is_refused_until_it_is_named() {
    let texts = [
        (
            WINDOWS_1252,
            "windows-1252",
            "¿ dónde está el niño ?\nella salió del café .\n¡ qué idea !\n",
        ),
        (
            GB18030,
            "GB18030",
            "红色 的 猫 在 睡觉\n她 已经 离开 了 咖啡馆 。\n这 是 一个 好 主意 ！\n",
        ),
        (BIG5, "Big5", "紅色 的 貓 在 睡覺\n她 已經 離開 了 咖啡館 。\n這 是 一個 好 主意 ！\n"),
        (
            SHIFT_JIS,
            "Shift_JIS",
            "赤い 猫 が 寝 て いる\n彼女 は 店 を 出 た 。\nいい 考え だ ！\n",
        ),
    ];
    let english = ENGLISH.replace('é', "e");
    for (encoding, name, text) in texts {
        for (command, clean) in [
            ("add --source source --target file --tokenized", text.to_owned()),
            ("add --source source --target file", conllu(text)),
            ("add --bitext file --tokenized", bitext(&english, text, |a, b| [a, b].join("\t"))),
            ("parse file --model model --tokenized", text.to_owned()),
            ("eval file file", conllu(text)),
            ("train tagger file -o made", conllu(text)),
        ] {
            let bytes = encoding.encode(&clean).0;
            assert_refused(&reading(command, &bytes), command, &["file:1:", "--encoding"]);
            assert_same(&format!("{command} --encoding {name}"), &clean, &bytes);
        }
    }
}

#[test]
fn the_encoding_flag_spares_utf8_files() {
    let text = "кот\nда\nнет\n";
    let command = "add --source source --target file --encoding koi8-r";
    assert_same(command, text, KOI8_R.encode(text).0);

    let scratch = corpus_with("target", KOI8_R.encode(text).0);
    scratch.ok("add --source source --target target --tokenized --encoding latin-1");
    assert_eq!(
        scratch.rows("SELECT source, target FROM pairs WHERE id = 2"),
        ["she left the café .|ÄÁ"]
    );
    scratch.call("add --source source --target target --encoding klingon").exits(2);
}

#[test]
fn one_line_in_another_encoding_is_refused() {
    let mixed = ["là\ndéjà\n".as_bytes(), b"id\xE9e\n"].concat();
    assert_refused(&corpus_with("target", mixed), ADD, &["target:3:", "UTF-8", "--encoding"]);
}

#[test]
fn utf16_without_a_mark_must_be_named() {
    let bytes: Vec<u8> = FRENCH.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_refused(&corpus_with("target", &bytes), ADD, &["target:1:", "--encoding utf-16le"]);
    assert_same("add --source source --target file --encoding utf-16le", FRENCH, bytes);
}

#[test]
fn a_format_may_declare_its_encoding() {
    let memory = tmx(ENGLISH, FRENCH);
    let declared = memory.replace("?>", " encoding='ISO-8859-1'?>");
    assert_same("add --bitext file", &memory, WINDOWS_1252.encode(&declared).0);
    // An editor that saves as UTF-8 leaves the declaration as it is.
    assert_same("add --bitext file", &memory, &declared);

    let book = "\\id MAT\n\\ide CP-1252\n\\c 1\n\\v 1 Le café est prêt.\n";
    assert_same("parse file --model model", book, WINDOWS_1252.encode(book).0);
}
