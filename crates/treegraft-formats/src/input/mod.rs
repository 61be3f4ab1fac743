//! A text file as clean lines: unpacked, decoded, composed (NFC) and without line ends.

mod archive;
mod encoding;
mod feed;
mod open;
#[cfg(test)]
mod tests;
mod unpack;
mod window;
mod workbook;

use std::borrow::Cow;
use std::fmt::Display;
use std::fs::File;
use std::io;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use treegraft_syntax::escape::composed;
use treegraft_syntax::{Error, Result};

use self::open::Found;
pub(super) use self::open::{HeldFile, held_files, parallel_members};
use self::window::Window;
use super::guess::{self, CONVERT};
use super::limits::{BLANK_LINES, LINE_BYTES, MIB};
use super::{Format, is_dash};

/// How many bytes are looked at to tell a file's format and line ends.
const SAMPLE_BYTES: usize = 256 * 1024;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// An open text file.
pub struct Input {
    name: String,
    window: Window,
    /// What the user or the file itself names, or else UTF-8.
    named: &'static Encoding,
    /// Unknown for as long as every byte has been ASCII.
    encoding: Option<&'static Encoding>,
    /// Whether the file reaches the window already turned into UTF-8.
    is_transcoded: bool,
    return_ends_lines: bool,
    head: String,
    format: Format,
    /// What was chosen inside an archive or a workbook.
    choice: Option<String>,
    line: String,
    line_number: usize,
    at_line_start: bool,
    /// The number of the last line that was not blank.
    last_filled: usize,
}

impl Input {
    /// Opens a file, standard input for `-`, or a part of a file, as in `corpus.zip/en.txt`.
    /// `encoding` is that of a file which is neither UTF-8 nor marked as UTF-16.
    pub fn open(path: &Path, encoding: Option<&str>) -> Result<Self> {
        Self::new(Found::at(path)?, encoding)
    }

    /// The same, but a terminal or a pipe is judged by what it writes before its first pause, so
    /// that each line can be answered as it arrives.
    pub fn open_live(path: &Path, encoding: Option<&str>) -> Result<Self> {
        if is_dash(path) {
            return Self::of_window("standard input", Window::live(io::stdin()), encoding);
        }
        if path.is_file() || path.is_dir() || !path.exists() {
            return Self::open(path, encoding);
        }
        let pipe = File::open(path).map_err(|cause| Error::in_file(path.display(), cause))?;
        Self::of_window(path.display(), Window::live(pipe), encoding)
    }

    /// Whether the next line of a live input has yet to be written.
    pub fn is_waiting(&self) -> bool {
        self.window.is_waiting()
    }

    /// Reads bytes that are already in memory, such as the output of an outside parser.
    pub fn from_bytes(name: impl Display, bytes: impl Into<Vec<u8>>) -> Result<Self> {
        Self::of_window(name, Window::new(io::Cursor::new(bytes.into())), None)
    }

    /// Reads a file that an archive has given.
    pub(super) fn of_held(file: &HeldFile, encoding: Option<&str>) -> Result<Self> {
        let window = Window::new(io::Cursor::new(file.bytes.clone()));
        Self::new(Found::new(file.path.display().to_string(), window), encoding)
    }

    fn of_window(name: impl Display, window: Window, encoding: Option<&str>) -> Result<Self> {
        Self::new(Found::of(name.to_string(), window, None, None)?, encoding)
    }

    fn new(found: Found, encoding: Option<&str>) -> Result<Self> {
        let known = found.format;
        let mut input = Self::inspect(found, encoding.map(encoding::named).transpose()?)?;
        let format = known.map_or_else(|| Format::of(&input.head), Ok);
        input.format = format.map_err(|refusal| input.fault_at(1, refusal))?;
        // An endless first line is refused for that, before anyone objects to its format.
        if !input.format.may_be_one_line() {
            input.find_end(b'\n', 1)?;
        }
        Ok(input)
    }

    /// Finds the encoding and the line ends, but not the format.
    fn inspect(found: Found, named: Option<&'static Encoding>) -> Result<Self> {
        let Found { name, stream: mut window, note: choice, .. } = found;
        let unreadable = |cause| Error::in_file(&name, cause);
        let wide = encoding::wide(window.peek(SAMPLE_BYTES).map_err(unreadable)?, named);
        if let Some(encoding) = wide {
            window = encoding::transcoded(window, encoding);
        }
        let sample = window.peek(SAMPLE_BYTES).map_err(unreadable)?;
        if guess::is_binary(sample) {
            let cause = format!(
                "this is a binary file, which treegraft does not read; {CONVERT}. If it is UTF-16 \
                 without a byte-order mark, give --encoding utf-16le or utf-16be"
            );
            return Err(Error::at_line(name, 1, cause));
        }
        let named = named.filter(|named| named.is_ascii_compatible());
        let named = named.or_else(|| encoding::declared(sample)).unwrap_or(UTF_8);
        let encoding = wide.map(|_| UTF_8).or_else(|| encoding::of(sample, named));
        let return_ends_lines = return_ends_lines(sample);
        let head = clean_head(sample, encoding.unwrap_or(UTF_8), return_ends_lines);
        Ok(Self {
            name,
            window,
            named,
            encoding,
            is_transcoded: wide.is_some(),
            return_ends_lines,
            format: Format::Text,
            choice,
            head,
            line: String::new(),
            line_number: 0,
            at_line_start: true,
            last_filled: 0,
        })
    }

    /// The file as the user named it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the file holds, judged by its first lines.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The first lines, decoded, for a reader that must look before it reads.
    pub fn head(&self) -> &str {
        &self.head
    }

    /// Whether the file holds only blank lines, as far as [`Self::head`] shows.
    pub fn is_empty(&self) -> bool {
        super::is_blank(&self.head)
    }

    /// What was chosen in reading the file that the user should hear of.
    pub fn notes(&self) -> Vec<String> {
        let notes = self.choice.clone().into_iter().chain(self.format.note(&self.head));
        notes.map(|note| format!("{}: {note}", self.name)).collect()
    }

    /// The encoding that the user or the file itself names, or else UTF-8.
    pub(super) fn named_encoding(&self) -> &'static Encoding {
        self.named
    }

    /// Refuses, with this `advice`, plain text that is a `|||` file or CSV with both sides.
    pub fn expect_one_side(self, advice: &str) -> Result<Self> {
        if guess::holds_both_sides(&self.head) {
            return Err(
                self.fault_at(1, format!("this is a table with two columns of text; {advice}"))
            );
        }
        Ok(self)
    }

    /// The number of the line read last, counted from 1.
    pub fn line_number(&self) -> usize {
        self.line_number
    }

    /// An error at the line read last.
    pub fn fault(&self, cause: impl Display) -> Error {
        self.fault_at(self.line_number, cause)
    }

    /// An error at an earlier line.
    pub fn fault_at(&self, line: usize, cause: impl Display) -> Error {
        Error::at_line(&self.name, line, cause)
    }

    /// The next line, or `None` at the end.
    pub fn next_line(&mut self) -> Result<Option<&str>> {
        self.next_piece(b'\n')
    }

    /// The text up to and including the byte `stop`, or else the rest of the line. XML and JSON are read
    /// this way, because a whole document may stand on one line.
    pub(super) fn next_piece(&mut self, stop: u8) -> Result<Option<&str>> {
        let number = self.line_number + usize::from(self.at_line_start);
        let Some((length, end)) = self.find_end(stop, number)? else { return Ok(None) };
        (self.line_number, self.at_line_start) = (number, matches!(end, Some(b'\n' | b'\r')));
        self.decode(length + usize::from(end.is_some() && !self.at_line_start))?;
        // The transcoder puts this character for the half of one.
        if self.is_transcoded && end.is_none() && self.line.ends_with(char::REPLACEMENT_CHARACTER) {
            return Err(self.fault("the file is cut off inside a character"));
        }
        self.skip_line_end().map_err(|cause| self.fault(cause))?;
        if !super::is_blank(&self.line) {
            self.last_filled = number;
        } else if number - self.last_filled > BLANK_LINES {
            return Err(self.fault(format!("blank lines go on past the limit of {BLANK_LINES}")));
        }
        // A byte-order mark alone after the last line end is no line.
        Ok((end.is_some() || !self.line.is_empty()).then_some(&self.line))
    }

    /// Passes over all that stands before `text`, however long, from the middle of a line.
    pub(super) fn skip_to(&mut self, text: &str) -> Result<()> {
        let line_end = if self.return_ends_lines { b'\r' } else { b'\n' };
        loop {
            let bytes = self.window.buffered();
            let found = memchr::memmem::find(bytes, text.as_bytes());
            let length = found.unwrap_or(bytes.len().saturating_sub(text.len()));
            self.line_number += memchr::memchr_iter(line_end, &bytes[..length]).count();
            self.last_filled = self.line_number;
            self.window.advance(length);
            if found.is_some() {
                return Ok(());
            }
            if !self.window.read_more().map_err(|cause| self.fault(cause))? {
                return Err(self.fault(format!("the file is cut off before {text}")));
            }
        }
    }

    /// The distance to the byte that ends the next piece, and that byte unless the file ends first.
    fn find_end(&mut self, stop: u8, line: usize) -> Result<Option<(usize, Option<u8>)>> {
        let other_end = if self.return_ends_lines { b'\r' } else { b'\n' };
        loop {
            let bytes = self.window.buffered();
            let found = memchr::memchr3(b'\n', other_end, stop, bytes);
            let length = found.unwrap_or(bytes.len());
            if length > LINE_BYTES {
                let cause =
                    format!("the line is longer than the limit of {} MiB", LINE_BYTES / MIB);
                return Err(self.fault_at(line, cause));
            }
            if found.is_some() {
                return Ok(Some((length, Some(bytes[length]))));
            }
            if !self.window.read_more().map_err(|cause| self.fault_at(line, cause))? {
                return Ok((length > 0).then_some((length, None)));
            }
        }
    }

    fn skip_line_end(&mut self) -> io::Result<()> {
        if self.at_line_start {
            let is_pair = self.window.peek(1)? == b"\r" && self.window.peek(2)? == b"\r\n";
            self.window.advance(if is_pair { 2 } else { 1 });
        }
        Ok(())
    }

    /// Moves the next `length` bytes into `line`.
    fn decode(&mut self, length: usize) -> Result<()> {
        if self.encoding.is_none() && !self.window.buffered()[..length].is_ascii() {
            let sample = self.window.peek(length + SAMPLE_BYTES);
            let chosen = sample.map(|sample| encoding::of(sample, self.named));
            self.encoding = chosen.map_err(|cause| self.fault(cause))?.or(Some(UTF_8));
        }
        let encoding = self.encoding.unwrap_or(UTF_8);
        let bytes = &self.window.buffered()[..length];
        let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else {
            return Err(self.fault(format!(
                "this line is not valid {}; mend it, or name the file's encoding with --encoding",
                encoding.name()
            )));
        };
        let mut text = Cow::from(text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches('\r'));
        if memchr::memchr2(0, b'\r', text.as_bytes()).is_some() {
            if text.contains('\0') {
                return Err(self.fault("this line holds binary data (a zero byte), not text"));
            }
            text = text.replace('\r', " ").into();
        }
        self.line.clear();
        self.line.push_str(&composed(&text));
        self.window.advance(length);
        Ok(())
    }
}

/// Whether carriage returns end lines by themselves. A stray one in a file of line feeds must
/// not, or it would shift the file against its translation.
fn return_ends_lines(sample: &[u8]) -> bool {
    let alone = |&at: &usize| !matches!(sample.get(at + 1), Some(b'\r' | b'\n'));
    let returns = memchr::memchr_iter(b'\r', sample).filter(alone).count();
    returns * 3 > memchr::memchr_iter(b'\n', sample).count()
}

/// The sample as text with plain line ends, less a last line that the sample cuts short.
fn clean_head(sample: &[u8], encoding: &'static Encoding, return_ends_lines: bool) -> String {
    let text = encoding.decode_without_bom_handling(sample).0;
    let lone_return = if return_ends_lines { "\n" } else { " " };
    let mut head = text.replace("\r\n", "\n").replace('\r', lone_return);
    if sample.len() == SAMPLE_BYTES {
        // XML and JSON may have one short line, and then all the rest on the next.
        let last_end = head.rfind('\n').filter(|&at| 2 * at > head.len());
        head.truncate(last_end.unwrap_or(head.len()));
    }
    composed(&head.replace(BYTE_ORDER_MARK, "")).into_owned()
}
