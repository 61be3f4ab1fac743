//! Reads XLIFF 1.2 and 2. A unit that is split into segments gives a pair for each.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use treegraft_syntax::Result;

use super::segment::{self, Segment};
use super::units::{Record, Records};
use crate::Input;
use crate::guess::{Unit, Wanted};
use crate::xml::{Event, Xml};

/// Elements whose `<source>` and `<target>` are suggestions or spacing, and no pair.
const ASIDES: [&str; 4] = ["alt-trans", "matches", "ignorable", "bin-unit"];

/// States of a target that is a copy of the source, or that no longer fits it.
const DRAFTS: [&str; 2] = ["new", "needs-translation"];

pub struct Xliff {
    xml: Xml,
    wanted: Wanted,
    languages: [Option<String>; 2],
    ready: VecDeque<Record>,
}

/// A `<source>`, `<seg-source>` or `<target>`.
#[derive(Default)]
struct Side {
    /// What stands outside its segments: all of it, if it has none.
    text: String,
    /// The id and the text of each `<mrk mtype="seg">`.
    segments: Vec<(String, String)>,
}

impl Xliff {
    pub fn new(input: Input, wanted: &Wanted) -> Self {
        let languages = [None, None];
        Self { xml: Xml::new(input), wanted: wanted.clone(), languages, ready: VecDeque::new() }
    }

    /// Reads up to the end of the `<trans-unit>` or `<segment>` just begun.
    fn read_unit(&mut self) -> Result<()> {
        let (line, depth) = (self.input().line_number(), self.xml.depth());
        let [mut source, mut segmented, mut target] = [(); 3].map(|()| Side::default());
        let mut draft = None;
        while let Some(element) = self.xml.next_start_within(depth)? {
            match element.name.as_str() {
                "source" => source = self.read_side()?,
                "seg-source" => segmented = self.read_side()?,
                "target" => {
                    draft = element
                        .get("state")
                        .filter(|state| DRAFTS.contains(state))
                        .map(String::from);
                    if self.languages[1].is_none() {
                        self.languages[1] = element.get("lang").map(String::from);
                    }
                    target = self.read_side()?;
                }
                _ => self.xml.skip()?,
            }
        }
        let mut pairs = Vec::new();
        if segmented.segments.is_empty() || target.segments.is_empty() {
            pairs.push([source.whole(), target.whole()]);
        } else {
            let mut targets: FxHashMap<_, _> = target.segments.into_iter().collect();
            for (id, text) in segmented.segments {
                pairs.push([text, targets.remove(&id).unwrap_or_default()]);
            }
        }
        for texts in pairs {
            let unit = Unit::bilingual(&self.languages, texts, &self.wanted);
            self.ready.push_back(Record { line, unit, draft: draft.clone() });
        }
        Ok(())
    }

    fn read_side(&mut self) -> Result<Side> {
        let (mut outside, mut segments) = (Segment::default(), Vec::new());
        let depth = self.xml.depth();
        while let Some(event) = self.xml.next_within(depth)? {
            match event {
                Event::Start(mark) if mark.name == "mrk" && mark.get("mtype") == Some("seg") => {
                    let id = mark.get("mid").unwrap_or_default().to_owned();
                    segments.push((id, segment::read(&mut self.xml)?));
                }
                event => outside.add(event, &mut self.xml)?,
            }
        }
        Ok(Side { text: outside.finish(), segments })
    }
}

impl Side {
    fn whole(self) -> String {
        if self.segments.is_empty() {
            return self.text;
        }
        self.segments.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(" ")
    }
}

impl Records for Xliff {
    fn input(&self) -> &Input {
        self.xml.input()
    }

    fn read(&mut self) -> Result<Option<Record>> {
        while self.ready.is_empty()
            && let Some(element) = self.xml.next_start()?
        {
            let named = |names: [&str; 2]| names.map(|name| element.get(name).map(String::from));
            match element.name.as_str() {
                "xliff" => self.languages = named(["srcLang", "trgLang"]),
                "file" if element.get("source-language").is_some() => {
                    self.languages = named(["source-language", "target-language"]);
                }
                "trans-unit" | "unit" if element.get("translate") == Some("no") => {
                    self.xml.skip()?
                }
                "trans-unit" | "segment" => self.read_unit()?,
                name if ASIDES.contains(&name) => self.xml.skip()?,
                _ => {}
            }
        }
        Ok(self.ready.pop_front())
    }
}
