//! Reads a gettext catalogue (.po). An entry with plural forms gives its singular.
//!
//! The polib crate holds a whole file of UTF-8, and knows neither its lines nor octal escapes.

use encoding_rs::Encoding;
use treegraft_syntax::Result;

use super::plural;
use super::units::{Record, Records};
use crate::Input;
use crate::guess::{Unit, Wanted};
use crate::limits::{RECORD_BYTES, oversized};
use crate::markup::one_line;

pub struct Gettext {
    input: Input,
    wanted: Wanted,
    /// The languages that the header entry names.
    languages: [Option<String>; 2],
    /// The keyword of the form for one thing, such as `msgstr[0]`.
    singular: String,
    /// The first line of the next entry, once it has been seen.
    ahead: Option<String>,
}

#[derive(Default)]
struct Message {
    line: usize,
    is_fuzzy: bool,
    /// Each keyword, such as `msgid`, with its string.
    fields: Vec<(String, Vec<Piece>)>,
}

/// A part of a string. Escapes give bytes of the file's encoding, and several may be one character.
enum Piece {
    Text(String),
    Byte(u8),
}

impl Message {
    /// The string of a keyword, or else an empty one. None if its escapes do not decode.
    fn text(&self, keywords: &[&str], encoding: &'static Encoding) -> Option<String> {
        let field = self.fields.iter().find(|(own, _)| keywords.contains(&own.as_str()));
        let (mut text, mut bytes) = (String::new(), Vec::new());
        let end = Piece::Text(String::new());
        for piece in field.iter().flat_map(|(_, pieces)| pieces).chain([&end]) {
            match piece {
                Piece::Byte(byte) => bytes.push(*byte),
                Piece::Text(more) => {
                    text +=
                        &encoding.decode_without_bom_handling_and_without_replacement(&bytes)?;
                    text += more;
                    bytes.clear();
                }
            }
        }
        Some(text)
    }

    fn is_complete(&self) -> bool {
        self.fields.last().is_some_and(|(keyword, _)| keyword.starts_with("msgstr"))
    }

    fn push_line(&mut self, line: &str) -> Result<(), &'static str> {
        let (keyword, string) = line.split_at(line.find('"').ok_or(UNSOUND)?);
        let text = unquote(string).ok_or(UNSOUND)?;
        match (keyword.trim(), self.fields.last_mut()) {
            ("", Some((_, so_far))) => so_far.extend(text),
            ("msgid", Some((before, _))) if before != "msgctxt" => return Err(NO_MSGSTR),
            (keyword, _) if keyword.starts_with("msg") => self.fields.push((keyword.into(), text)),
            _ => return Err(UNSOUND),
        }
        Ok(())
    }
}

const UNSOUND: &str = "expected a comment, or a keyword such as msgid and a string in quotes";
const NO_MSGSTR: &str = "an entry here has no msgstr";

impl Gettext {
    pub fn new(input: Input, wanted: &Wanted) -> Self {
        let singular = "msgstr[0]".into();
        Self { input, wanted: wanted.clone(), languages: [None, None], singular, ahead: None }
    }

    fn next_line(&mut self) -> Result<Option<String>> {
        match self.ahead.take() {
            Some(line) => Ok(Some(line)),
            None => Ok(self.input.next_line()?.map(|line| line.trim_ascii().to_owned())),
        }
    }

    fn read_message(&mut self) -> Result<Option<Message>> {
        let (mut message, mut bytes) = (Message::default(), 0);
        while let Some(line) = self.next_line()? {
            let goes_on = line.is_empty() || line.starts_with('"') || line.starts_with("msgstr");
            if message.is_complete() && !goes_on {
                self.ahead = Some(line);
                break;
            }
            if line.starts_with("#,") {
                message.is_fuzzy |= line.contains("fuzzy");
            } else if line.starts_with("#~") {
                // The flags so far were those of an obsolete entry.
                message.is_fuzzy = false;
            } else if !line.is_empty() && !line.starts_with('#') {
                if message.fields.is_empty() {
                    message.line = self.input.line_number();
                }
                message.push_line(&line).map_err(|cause| self.input.fault(cause))?;
                bytes += line.len();
            }
            if bytes > RECORD_BYTES {
                return Err(self.input.fault_at(message.line, oversized("entry")));
            }
        }
        if !message.fields.is_empty() && !message.is_complete() {
            return Err(self.input.fault_at(message.line, NO_MSGSTR));
        }
        Ok(message.is_complete().then_some(message))
    }
}

impl Records for Gettext {
    fn input(&self) -> &Input {
        &self.input
    }

    fn read(&mut self) -> Result<Option<Record>> {
        while let Some(message) = self.read_message()? {
            let text = |keywords: &[&str]| {
                let encoding = self.input.named_encoding();
                message.text(keywords, encoding).ok_or_else(|| {
                    let name = encoding.name();
                    let cause = format!("the escapes here are not valid {name}; give --encoding");
                    self.input.fault_at(message.line, cause)
                })
            };
            let (source, target) = (text(&["msgid"])?, text(&["msgstr", &self.singular])?);
            if source.is_empty() {
                self.languages =
                    ["X-Source-Language:", "Language:"].map(|key| header(&target, key));
                let form = header(&target, "Plural-Forms:").and_then(|it| plural::singular(&it));
                self.singular = format!("msgstr[{}]", form.unwrap_or(0));
                continue;
            }
            let texts = [one_line(&source), one_line(&target)];
            let unit = Unit::bilingual(&self.languages, texts, &self.wanted);
            let draft = message.is_fuzzy.then(|| "fuzzy".into());
            return Ok(Some(Record { line: message.line, unit, draft }));
        }
        Ok(None)
    }
}

fn header(lines: &str, key: &str) -> Option<String> {
    let value = lines.lines().find_map(|line| line.strip_prefix(key))?.trim();
    // `C` is the locale of a program's own messages.
    (!matches!(value, "" | "C")).then(|| value.into())
}

/// The pieces of one or more strings in C's notation.
fn unquote(mut rest: &str) -> Option<Vec<Piece>> {
    let (mut pieces, mut in_string) = (Vec::new(), false);
    while let Some(at) = rest.find(['"', '\\']) {
        let (before, is_quote) = (&rest[..at], rest[at..].starts_with('"'));
        let opens_string = is_quote && before.trim().is_empty();
        if !in_string && !opens_string {
            break;
        }
        pieces.extend((in_string && at > 0).then(|| Piece::Text(before.into())));
        rest = &rest[at + 1..];
        in_string ^= is_quote;
        if !is_quote {
            pieces.push(escape(&mut rest)?);
        }
    }
    let rest = rest.trim();
    (!in_string && (rest.is_empty() || rest.starts_with('#'))).then_some(pieces)
}

/// Takes what follows a backslash.
fn escape(rest: &mut &str) -> Option<Piece> {
    let (radix, most, text) = rest.strip_prefix('x').map_or((8, 3, *rest), |hex| (16, 2, hex));
    let digits = text.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
    if let Ok(byte) = u8::from_str_radix(&text[..digits], radix) {
        *rest = &text[digits..];
        return Some(Piece::Byte(byte));
    }
    let character = rest.chars().next()?;
    *rest = &rest[character.len_utf8()..];
    Some(match character {
        'n' => Piece::Byte(b'\n'),
        't' | 'r' | 'f' | 'v' | 'a' | 'b' => Piece::Byte(b' '),
        other => Piece::Text(other.into()),
    })
}
