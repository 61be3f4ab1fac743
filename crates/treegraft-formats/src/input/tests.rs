use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::arbitrary;

fn lines(bytes: impl Into<Vec<u8>>) -> Result<Vec<String>> {
    let mut input = Input::from_bytes("file", bytes)?;
    std::iter::from_fn(|| input.next_line().map(|line| line.map(String::from)).transpose())
        .collect()
}

#[test]
fn text_that_begins_with_a_bracket_is_not_a_tree() {
    for text in [
        "(Applause)",
        "( Applause )\n( Loud applause )",
        "(Loud applause)",
        "(a) first\n(b) second",
        "(see (a) above)",
        "(as said (by him) before)",
        "(NP (NN cat))\nis how a phrase is written\nin a treebank",
    ] {
        assert_eq!(Format::of(text), Ok(Format::Text), "{text}");
    }
    for text in ["(())", "(ROOT)", "(S (NN cat", "(NN cat)", "(\n(S\n(NN cat)))"] {
        assert_eq!(Format::of(text), Ok(Format::Brackets), "{text}");
    }
}

#[test]
fn the_named_encoding_is_for_what_is_not_utf8_however_late_that_shows() {
    let ascii = "plain\n".repeat(SAMPLE_BYTES);
    for last in [&b"caf\xE9"[..], "café".as_bytes()] {
        let window = Window::new(io::Cursor::new([ascii.as_bytes(), last].concat()));
        let mut input = Input::of_window("file", window, Some("latin-1")).unwrap();
        while input.next_line().unwrap() == Some("plain") {}
        assert_eq!(input.line, "café");
    }
}

#[test]
fn utf8_without_a_space_is_utf8() {
    for start in ["", "a", "ab"] {
        let line = start.to_owned() + &"猫".repeat(SAMPLE_BYTES / 2);
        assert_eq!(lines(line.clone()).unwrap(), [line]);
    }
}

#[test]
fn utf16_that_is_cut_off_is_refused() {
    let fault = lines(b"\xFF\xFEa\0\n\0b\0c".as_slice()).unwrap_err().to_string();
    assert_eq!(fault, "file:2: the file is cut off inside a character");
}

#[test]
fn damaged_utf8_is_refused_at_its_line_however_late() {
    for good_lines in [3, SAMPLE_BYTES] {
        let fault = lines(["café\n".repeat(good_lines).as_bytes(), b"caf\xE9\n"].concat());
        let expected = format!("file:{}: this line is not valid UTF-8", good_lines + 1);
        assert!(fault.unwrap_err().to_string().starts_with(&expected));
    }
}

#[test]
fn a_stray_carriage_return_does_not_end_a_line() {
    assert_eq!(lines("a\nb\rc\nd\r\r\n").unwrap(), ["a", "b c", "d"]);
}

proptest! {
    #![proptest_config(arbitrary::seeded())]

    #[test]
    fn an_archive_gives_its_lines_or_an_error_whatever_byte_is_changed(
        written in vec("[a-zé ]{1,9}x", 1..6), is_zip: bool, at: prop::sample::Index, flip in 1..=255u8,
    ) {
        let text = written.join("\n");
        let mut bytes = arbitrary::zip(&[("README", "About."), ("text", &text)]);
        if !is_zip {
            let mut archive = tar::Builder::new(Vec::new());
            let mut header = tar::Header::new_ustar();
            header.set_size(text.len() as u64);
            archive.append_data(&mut header, "text", text.as_bytes()).unwrap();
            let tar = archive.into_inner().unwrap();
            bytes.clear();
            let mut packed = bzip2::read::BzEncoder::new(&tar[..], bzip2::Compression::fast());
            io::Read::read_to_end(&mut packed, &mut bytes).unwrap();
        }
        prop_assert_eq!(&lines(bytes.clone()).unwrap(), &written);
        // The first bytes say that it is an archive at all.
        let at = 6 + at.index(bytes.len() - 6);
        bytes[at] ^= flip;
        if let Ok(read) = lines(bytes) {
            prop_assert!(read == written || read == ["About."], "{read:?}");
        }
    }

    #[test]
    fn lines_come_back_from_any_unicode_file(
        written in vec(arbitrary::word(), 1..6),
        end in select(&["\n", "\r\n", "\r"][..]),
        form in 0..3,
        packed: bool,
    ) {
        let text = format!("{BYTE_ORDER_MARK}{}", written.join(end));
        let bytes: Vec<u8> = match form {
            0 => text.into(),
            1 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        };
        let bytes = if packed { zstd::encode_all(&bytes[..], 1).unwrap() } else { bytes };
        prop_assert_eq!(lines(bytes).unwrap(), written);
    }
}
