//! Reads a translation memory (TMX 1.4b; also the `lang` attribute of TMX 1.1).

use treegraft_syntax::Result;

use super::segment;
use super::units::{Record, Records};
use crate::Input;
use crate::guess::{Unit, Variant};
use crate::xml::{Element, Xml};

pub struct Tmx {
    xml: Xml,
    /// The header's `srclang`, which holds for each unit that has none of its own.
    source: Option<String>,
}

impl Tmx {
    pub fn new(input: Input) -> Self {
        Self { xml: Xml::new(input), source: None }
    }

    /// Reads up to the end of the `<tu>` just begun.
    fn read_variants(&mut self) -> Result<Vec<Variant>> {
        let mut variants: Vec<Variant> = Vec::new();
        let depth = self.xml.depth();
        while let Some(element) = self.xml.next_start_within(depth)? {
            match (element.name.as_str(), variants.last_mut()) {
                ("tuv", _) => {
                    let language = element.get("lang");
                    let language =
                        language.ok_or_else(|| self.input().fault("<tuv> lacks xml:lang"))?;
                    variants.push(Variant { language: language.into(), text: String::new() });
                }
                ("seg", Some(variant)) => variant.text = segment::read(&mut self.xml)?,
                _ => {}
            }
        }
        Ok(variants)
    }
}

impl Records for Tmx {
    fn input(&self) -> &Input {
        self.xml.input()
    }

    fn read(&mut self) -> Result<Option<Record>> {
        let srclang = |element: &Element| element.get("srclang").map(String::from);
        while let Some(element) = self.xml.next_start()? {
            if element.name == "header" {
                self.source = srclang(&element);
            } else if element.name == "tu" {
                let line = self.input().line_number();
                let source = srclang(&element).or_else(|| self.source.clone());
                let source = source.filter(|code| code != "*all*");
                let unit = Unit { variants: self.read_variants()?, source };
                return Ok(Some(Record { line, unit, draft: None }));
            }
        }
        Ok(None)
    }
}
