//! The text of a TMX or XLIFF segment, without the original document's own markup.

use treegraft_syntax::Result;

use crate::markup::{one_line, plain};
use crate::xml::{Element, Event, Xml};

/// Elements that stand for something between the words: a line break, an image, a variable.
const PLACEHOLDERS: [&str; 2] = ["ph", "x"];

/// Elements that stand for one end of a stretch of formatting.
const FORMATTING: [&str; 8] = ["bpt", "ept", "it", "ut", "bx", "ex", "sc", "ec"];

/// Line, page and column breaks and tabs, as `type`, `ctype` or `subType` names them.
const BREAKS: [&str; 8] = ["lb", "pb", "cb", "x-lb", "x-br", "x-tab", "xlf:lb", "xlf:pb"];

/// Reads to the end of the element just begun.
pub fn read(xml: &mut Xml) -> Result<String> {
    let mut text = Segment::default();
    let depth = xml.depth();
    while let Some(event) = xml.next_within(depth)? {
        text.add(event, xml)?;
    }
    Ok(text.finish())
}

/// A segment being read.
#[derive(Default)]
pub struct Segment {
    text: String,
    /// Whether something that parts words has come since the last text.
    has_gap: bool,
}

impl Segment {
    pub fn add(&mut self, event: Event, xml: &mut Xml) -> Result<()> {
        match event {
            Event::Text(piece) => {
                if self.has_gap && !piece.starts_with(['.', ',', ';', ':', '!', '?', ')']) {
                    self.text.push(' ');
                }
                self.has_gap = false;
                self.text += &piece;
            }
            Event::Start(element) => {
                let name = element.name.as_str();
                if PLACEHOLDERS.contains(&name) || FORMATTING.contains(&name) {
                    self.has_gap |= parts_words(&element, &xml.text()?);
                } else if is_deletion(&element) {
                    xml.skip()?;
                } else if name == "cp" {
                    let code = element.get("hex").and_then(|hex| u32::from_str_radix(hex, 16).ok());
                    self.text.push(code.and_then(char::from_u32).unwrap_or(' '));
                }
            }
            Event::End => {}
        }
        Ok(())
    }

    pub fn finish(self) -> String {
        one_line(&self.text)
    }
}

/// Whether an element holds text that was struck out while Trados or memoQ tracked changes.
fn is_deletion(element: &Element) -> bool {
    element.get("mtype") == Some("x-sdl-deleted") || element.get("tctype") == Some("del")
}

/// Whether an element that holds this native `code` stands between two words, and not inside one.
fn parts_words(element: &Element, code: &str) -> bool {
    let mut kinds = ["type", "ctype", "subType"].into_iter().filter_map(|name| element.get(name));
    if kinds.any(|kind| BREAKS.contains(&kind)) {
        return true;
    }
    let shown = plain(&format!("a{code}a")).replace('\u{ad}', "");
    if PLACEHOLDERS.contains(&element.name.as_str()) {
        code.is_empty() || shown != "aa"
    } else {
        shown == "a a"
    }
}
