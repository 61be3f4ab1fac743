//! A file's encoding, as the user or the file itself names it. It is never guessed.

use encoding_rs::{Encoding, ISO_2022_JP, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use treegraft_syntax::{Error, Result};

use super::SAMPLE_BYTES;
use super::window::Window;
use crate::bible::usfm;
use crate::guess::is_gettext;

/// The encoding with this label, as browsers or Python spell it.
pub fn named(label: &str) -> Result<&'static Encoding> {
    let lower = label.to_lowercase().replace('_', "-");
    let python = match lower.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        other => other.trim_end_matches("-sig"),
    };
    let spellings = [label.to_owned(), python.to_owned(), python.replace('-', "")];
    let found = spellings.iter().find_map(|name| Encoding::for_label_no_replacement(name.as_ref()));
    found.ok_or_else(|| {
        Error::Usage(format!(
            "--encoding {label} is unknown; try utf-8, utf-16le, windows-1252, gb18030, big5 or \
             shift_jis"
        ))
    })
}

/// The encoding in an XML declaration, the header of a gettext file, or USFM's `\ide`.
pub fn declared(sample: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(sample);
    let label = if head.starts_with("<?xml") {
        head.split('>').next()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?
    } else if is_gettext(&head) {
        head.split_once("charset=")?.1.split(['\\', '"']).next()?
    } else if usfm::begins(&head) {
        head.split_once("\\ide ")?.1.split_whitespace().next()?
    } else {
        return None;
    };
    named(label.trim()).ok().filter(|encoding| encoding.is_ascii_compatible())
}

/// The file's encoding if its lines cannot be split byte by byte, as those of UTF-16 cannot.
pub fn wide(sample: &[u8], named: Option<&'static Encoding>) -> Option<&'static Encoding> {
    let encoding = match Encoding::for_bom(sample) {
        Some((marked, _)) => marked,
        None if named == Some(ISO_2022_JP) => named.filter(|_| sample.is_ascii())?,
        None => named.filter(|_| sample.contains(&0) || !is_utf8(sample))?,
    };
    (!encoding.is_ascii_compatible()).then_some(encoding)
}

/// The stream as UTF-8.
pub fn transcoded(stream: Window, encoding: &'static Encoding) -> Window {
    Window::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(stream))
}

/// The encoding of a sample, unless it is all ASCII. `named` is for the files that are not UTF-8,
/// since one `--encoding` serves all the files of a command.
pub fn of(sample: &[u8], named: &'static Encoding) -> Option<&'static Encoding> {
    (!sample.is_ascii()).then(|| if is_utf8(sample) { UTF_8 } else { named })
}

fn is_utf8(sample: &[u8]) -> bool {
    // A full sample may end inside a character.
    let is_cut = |fault: std::str::Utf8Error| fault.error_len().is_none();
    sample.starts_with(b"\xEF\xBB\xBF")
        || str::from_utf8(sample).err().is_none_or(|at| is_cut(at) && sample.len() >= SAMPLE_BYTES)
}
