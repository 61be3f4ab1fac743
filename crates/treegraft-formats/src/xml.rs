//! Reads XML from an [`Input`] as owned events, with true line numbers and within the limits.

use quick_xml::escape::{resolve_predefined_entity, unescape};
use quick_xml::events::{self, BytesRef, BytesStart};
use treegraft_syntax::Result;

use super::Input;
use super::limits::NESTING;
use super::pieces::Pieces;

/// A start tag. Names are without their prefixes: `xml:lang` is `lang`.
pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
}

/// A piece of a document. An empty element is a start and an end.
pub enum Event {
    Start(Element),
    End,
    Text(String),
}

/// A document being read.
pub struct Xml {
    reader: quick_xml::Reader<Pieces>,
    buffer: Vec<u8>,
    depth: usize,
}

impl Element {
    fn of(tag: &BytesStart) -> Self {
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
            let value = unescape(&attribute.value).unwrap_or_else(|_| attribute.value.clone());
            attributes.push((attribute.key.local_name().as_ref().into(), value.trim().into()));
        }
        Self { name: tag.local_name().as_ref().into(), attributes }
    }

    /// The value of an attribute, unless it is missing or empty.
    pub fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(own, _)| own == name)?;
        (!value.is_empty()).then_some(value)
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.get(name)?.parse().ok()
    }
}

impl Xml {
    pub fn new(input: Input) -> Self {
        let mut reader = quick_xml::Reader::from_reader(Pieces::new(input, b'>', "unit"));
        reader.config_mut().expand_empty_elements = true;
        // Translation tools write `R&D` as it is.
        reader.config_mut().allow_dangling_amp = true;
        Self { reader, buffer: Vec::new(), depth: 0 }
    }

    pub fn input(&self) -> &Input {
        &self.reader.get_ref().input
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The next start tag at any depth. It begins a record, as far as the limit on those goes.
    pub fn next_start(&mut self) -> Result<Option<Element>> {
        loop {
            match self.next_record()? {
                Some(Event::Start(element)) => return Ok(Some(element)),
                Some(_) => {}
                None => return Ok(None),
            }
        }
    }

    /// The same for any event.
    pub fn next_record(&mut self) -> Result<Option<Event>> {
        self.reader.get_mut().begin_record();
        self.next()
    }

    /// The next event inside the element that is open at `depth`; none at its end.
    pub fn next_within(&mut self, depth: usize) -> Result<Option<Event>> {
        Ok(self.next()?.filter(|_| self.depth >= depth))
    }

    /// The same for start tags alone.
    pub fn next_start_within(&mut self, depth: usize) -> Result<Option<Element>> {
        while let Some(event) = self.next_within(depth)? {
            if let Event::Start(element) = event {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// All the text up to the end of the element just begun.
    pub fn text(&mut self) -> Result<String> {
        let (mut text, depth) = (String::new(), self.depth);
        while let Some(event) = self.next_within(depth)? {
            if let Event::Text(piece) = event {
                text += &piece;
            }
        }
        Ok(text)
    }

    /// Passes over the rest of the element just begun.
    pub fn skip(&mut self) -> Result<()> {
        self.text().map(drop)
    }

    /// The same, unread and so at any size, for an element that never holds one of its own name.
    pub fn skip_unread(&mut self) -> Result<()> {
        let pieces = self.reader.get_mut();
        if !pieces.last().ends_with(b"/>") {
            let tag = String::from_utf8_lossy(&self.buffer);
            let name = tag.trim_start_matches('<').split([' ', '\t', '\n', '>']).next();
            pieces.input.skip_to(&format!("</{}", name.unwrap_or_default()))?;
        }
        self.skip()
    }

    fn next(&mut self) -> Result<Option<Event>> {
        loop {
            self.buffer.clear();
            let event = match self.reader.read_event_into(&mut self.buffer) {
                Ok(events::Event::Start(tag)) => Event::Start(Element::of(&tag)),
                Ok(events::Event::End(_)) => Event::End,
                Ok(events::Event::Text(text)) => Event::Text(text.into_inner().into()),
                Ok(events::Event::CData(text)) => Event::Text(text.into_inner().into()),
                Ok(events::Event::GeneralRef(reference)) => Event::Text(resolve(&reference)),
                Ok(events::Event::Eof) if self.depth == 0 => return Ok(None),
                Ok(events::Event::Eof) => {
                    return Err(self.input().fault("the file is cut off before its closing tags"));
                }
                Ok(_) => continue,
                Err(cause) => {
                    let cause = format!("this is not sound XML: {cause}");
                    return Err(self.reader.get_mut().fault(cause));
                }
            };
            match event {
                Event::Start(_) if self.depth == NESTING => {
                    let cause = format!("elements are nested deeper than the limit of {NESTING}");
                    return Err(self.input().fault(cause));
                }
                Event::Start(_) => self.depth += 1,
                Event::End => self.depth = self.depth.saturating_sub(1),
                Event::Text(_) => {}
            }
            return Ok(Some(event));
        }
    }
}

/// The text of `&amp;` or `&#233;`. Entities that a DTD defines are never expanded.
fn resolve(reference: &BytesRef) -> String {
    match reference.resolve_char_ref() {
        Ok(Some(character)) => character.into(),
        _ => resolve_predefined_entity(reference)
            .map_or_else(|| format!("&{};", &**reference), String::from),
    }
}
