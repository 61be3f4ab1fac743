//! Reads a gettext catalogue (.po). An entry with plural forms gives its singular.

use treegraft_syntax::Result;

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
    /// The first line of the next entry, once it has been seen.
    ahead: Option<String>,
}

#[derive(Default)]
struct Message {
    line: usize,
    is_fuzzy: bool,
    /// Each keyword, such as `msgid`, with its string.
    fields: Vec<(String, String)>,
}

impl Message {
    fn get(&self, keyword: &str) -> Option<&str> {
        self.fields.iter().find(|(own, _)| own == keyword).map(|(_, text)| text.as_str())
    }

    fn is_complete(&self) -> bool {
        self.fields.last().is_some_and(|(keyword, _)| keyword.starts_with("msgstr"))
    }

    fn push_line(&mut self, line: &str) -> Result<(), &'static str> {
        let (keyword, string) = line.split_at(line.find('"').ok_or(UNSOUND)?);
        let text = unquote(string).ok_or(UNSOUND)?;
        match (keyword.trim(), self.fields.last_mut()) {
            ("", Some((_, so_far))) => *so_far += &text,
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
        Self { input, wanted: wanted.clone(), languages: [None, None], ahead: None }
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
            let source = message.get("msgid").unwrap_or_default();
            let target = message.get("msgstr").or(message.get("msgstr[0]")).unwrap_or_default();
            if source.is_empty() {
                self.languages = ["X-Source-Language:", "Language:"].map(|key| header(target, key));
                continue;
            }
            let unit =
                Unit::bilingual(&self.languages, [source, target].map(one_line), &self.wanted);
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

/// The text of a string in C's notation.
fn unquote(string: &str) -> Option<String> {
    let mut characters = string.strip_prefix('"')?.strip_suffix('"')?.chars();
    let mut text = String::new();
    while let Some(character) = characters.next() {
        text.push(match character {
            '\\' => match characters.next()? {
                'n' => '\n',
                't' | 'r' | 'f' | 'v' | 'a' | 'b' => ' ',
                other => other,
            },
            other => other,
        });
    }
    Some(text)
}
