//! Tells a file's encoding from a sample of its bytes.

use std::io::{self, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use treegraft_syntax::{Error, Result};

use super::window::Window;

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

/// The encoding that an XML declaration names.
pub fn declared(sample: &[u8]) -> Option<&'static Encoding> {
    let declaration = sample.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = value.split(['"', '\'']).nth(1)?;
    // UTF-8 shows by itself, and an editor that saves in another encoding leaves the label as is.
    Encoding::for_label(label.as_bytes())
        .filter(|&named| named.is_ascii_compatible() && named != UTF_8)
}

/// The file's encoding, if it is one in which lines cannot be split byte by byte.
pub fn needing_transcoding(
    sample: &[u8],
    named: Option<&'static Encoding>,
) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(sample) {
        return (marked != UTF_8).then_some(marked);
    }
    match named {
        Some(named) if named == encoding_rs::ISO_2022_JP => sample.is_ascii().then_some(named),
        _ if !sample.contains(&0) => None,
        Some(named) if !named.is_ascii_compatible() => Some(named),
        _ => unmarked_utf16(sample),
    }
}

/// UTF-16 without a mark shows in its blanks and line ends, whose zero bytes are all on one side.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = sample.as_chunks::<2>();
    let is_blank = |byte: u8| byte.is_ascii_whitespace();
    let little = units.iter().filter(|&&[low, high]| high == 0 && is_blank(low)).count();
    let big = units.iter().filter(|&&[high, low]| high == 0 && is_blank(low)).count();
    let zeros = memchr::memchr_iter(0, sample).count();
    let frequent = little.max(big) * 500 > units.len() && zeros * 100 > units.len() && zeros > 1;
    (frequent && little.max(big) > 8 * little.min(big)).then_some(if little > big {
        UTF_16LE
    } else {
        UTF_16BE
    })
}

/// Whether the sample has more control characters than any text.
pub fn is_binary(sample: &[u8]) -> bool {
    let controls = sample.iter().filter(|byte| matches!(byte, 0..=8 | 14..=26)).count();
    controls > 2 && controls * 50 > sample.len()
}

/// The encoding of a sample, unless it is all ASCII.
///
/// Other encodings almost never look like UTF-8. So a file that is all valid UTF-8 is read as that
/// whatever was `named`, and one `--encoding` serves a corpus in which only some files need it.
/// Nor is a guess made for a file that is mostly valid: its damaged line is refused instead.
pub fn choose(sample: &[u8], named: Option<&'static Encoding>) -> Option<&'static Encoding> {
    // A full sample may end inside a character. No encoding has a byte below '0' in one.
    let is_full = sample.len() >= super::SAMPLE_BYTES;
    let cut = sample.iter().rposition(|&byte| byte < b'0').filter(|_| is_full);
    let sample = &sample[..cut.unwrap_or(sample.len())];
    let lines = sample.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii());
    let (valid, invalid): (Vec<_>, Vec<_>) = lines.partition(|line| str::from_utf8(line).is_ok());
    if invalid.is_empty() || sample.starts_with(b"\xEF\xBB\xBF") {
        return (!sample.is_ascii()).then_some(UTF_8);
    }
    let named = named.filter(|named| named.is_ascii_compatible());
    named.or_else(|| Some(if valid.len() >= invalid.len() { UTF_8 } else { guess(sample) }))
}

fn guess(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}

/// Turns a stream into UTF-8.
pub struct Transcoder {
    stream: Window,
    decoder: Decoder,
    decoded: io::Cursor<Vec<u8>>,
    ended: bool,
}

impl Transcoder {
    const CHUNK_BYTES: usize = 16 * 1024;

    pub fn new(stream: Window, encoding: &'static Encoding) -> Self {
        let decoder = encoding.new_decoder_without_bom_handling();
        Self { stream, decoder, decoded: io::Cursor::default(), ended: false }
    }

    fn decode_chunk(&mut self) -> io::Result<()> {
        let bytes = self.stream.peek(Self::CHUNK_BYTES)?;
        self.ended = bytes.is_empty();
        let mut text = String::with_capacity(4 * Self::CHUNK_BYTES);
        let (result, used) =
            self.decoder.decode_to_string_without_replacement(bytes, &mut text, self.ended);
        if let DecoderResult::Malformed(..) = result {
            let name = self.decoder.encoding().name();
            return Err(io::Error::other(format!("the {name} text is damaged or cut off")));
        }
        self.stream.advance(used);
        self.decoded = io::Cursor::new(text.into_bytes());
        Ok(())
    }
}

impl Read for Transcoder {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(out)?;
            if count > 0 || out.is_empty() || self.ended {
                return Ok(count);
            }
            self.decode_chunk()?;
        }
    }
}
