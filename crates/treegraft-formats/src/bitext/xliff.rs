//! Reads XLIFF 1.2 and 2. A unit that is split into segments gives a pair for each.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use treegraft_syntax::Result;

use super::segment::{self, Segment};
use super::units::{Record, Records};
use crate::guess::{Unit, Wanted};
use crate::xml::{Element, Event, Xml};
use crate::{Input, lists};

/// Elements that hold suggestions, spacing or the original document, and no pair.
const ASIDES: &str = "alt-trans matches ignorable bin-unit internal-file skeleton resourceData";

/// States of a target that is a copy of the source, or that does not fit it yet.
const DRAFTS: &str = "initial new needs-translation needs-adaptation needs-l10n";

pub struct Xliff {
    xml: Xml,
    wanted: Wanted,
    languages: [Option<String>; 2],
    ready: VecDeque<Record>,
    /// The depth of each open element that says whether its units are translated, and what it says.
    translated: Vec<(usize, bool)>,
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
        let (xml, wanted) = (Xml::new(input), wanted.clone());
        Self {
            xml,
            wanted,
            languages: [None, None],
            ready: VecDeque::new(),
            translated: Vec::new(),
        }
    }

    /// Reads up to the end of the `<trans-unit>` or `<segment>` just begun.
    fn read_unit(&mut self, unit: &Element) -> Result<()> {
        let (line, depth) = (self.input().line_number(), self.xml.depth());
        let [mut source, mut segmented, mut target] = [(); 3].map(|()| Side::default());
        let mut draft = draft_state(unit);
        while let Some(element) = self.xml.next_start_within(depth)? {
            match element.name.as_str() {
                "source" => source = self.read_side()?,
                "seg-source" => segmented = self.read_side()?,
                "target" => {
                    draft = draft_state(&element).or(draft);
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

fn draft_state(element: &Element) -> Option<String> {
    element.get("state").filter(|state| lists(DRAFTS, state)).map(String::from)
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
            let depth = self.xml.depth();
            self.translated.retain(|&(open, _)| open < depth);
            self.translated.extend(element.get("translate").map(|value| (depth, value != "no")));
            let is_translated = self.translated.last().is_none_or(|&(_, is_so)| is_so);
            let named = |names: [&str; 2]| names.map(|name| element.get(name).map(String::from));
            match element.name.as_str() {
                "xliff" => self.languages = named(["srcLang", "trgLang"]),
                "file" if element.get("source-language").is_some() => {
                    self.languages = named(["source-language", "target-language"]);
                }
                "trans-unit" | "segment" if !is_translated => self.xml.skip()?,
                "trans-unit" | "segment" => self.read_unit(&element)?,
                name if lists(ASIDES, name) => self.xml.skip_unread()?,
                _ => {}
            }
        }
        Ok(self.ready.pop_front())
    }
}
