//! FLEx's interlinear texts (`.flextext`). A tier is named by its level, type and language, as in
//! `morph-gls-en`.

use treegraft_syntax::{Result, is_word};

use super::record::{Example, Unit};
use super::tiers::{Chooser, Role};
use super::{Held, Names};
use crate::Input;
use crate::xml::{Element, Xml};

/// The attributes of a phrase that count as tiers.
const ATTRIBUTES: [&str; 3] = ["speaker", "begin-time-offset", "end-time-offset"];
/// What stands for the tier of a `punct` item, whose language is of no account.
const PUNCTUATION: &str = "punct";

struct Reader {
    xml: Xml,
    held: Held,
    /// The tiers of the text at hand. Each text may have its own writing systems.
    names: Names,
}

pub fn read(input: Input, chooser: &mut Chooser<'_>) -> Result<Vec<Example>> {
    let mut reader =
        Reader { xml: Xml::new(input), held: Held::default(), names: Names::default() };
    let (mut examples, mut text) = (Vec::new(), Unit::default());
    loop {
        let next = reader.xml.next_start()?;
        match next.as_ref().map(|element| (element.name.as_str(), element)) {
            Some(("item", item)) if item.get("type").is_some_and(|it| it.starts_with("title")) => {
                reader.item(item, "", &mut text)?;
            }
            // Old versions call a phrase a `word` too.
            Some(("phrase" | "word", phrase)) => text.parts.push(reader.phrase(phrase)?),
            Some(("interlinear-text", _)) | None => {
                let done = std::mem::replace(&mut text, Unit::at(reader.xml.input().line_number()));
                examples.extend(reader.examples(done, chooser)?);
            }
            Some(_) => {}
        }
        if next.is_none() {
            return Ok(examples);
        }
    }
}

impl Reader {
    fn examples(&mut self, text: Unit, chooser: &mut Chooser<'_>) -> Result<Vec<Example>> {
        let chosen = chooser.choose_named(&std::mem::take(&mut self.names).0);
        let chosen = chosen.map_err(|cause| self.xml.input().fault_at(text.line, cause))?;
        let title = text.fields.iter().find(|it| chosen.name(Role::Document) == Some(&it.marker));
        let title = title.map(|title| title.text()).unwrap_or_default();
        let example = |(mut phrase, number): (Unit, usize)| {
            let fields = phrase.parts.iter_mut().flat_map(|word| &mut word.fields);
            for field in fields.filter(|field| field.marker == PUNCTUATION) {
                field.marker = chosen.name(Role::Words).unwrap_or_default().into();
            }
            let mut example = phrase.example(&chosen);
            if example.id.is_empty() {
                example.id = number.to_string();
            }
            if !title.is_empty() {
                example.id = format!("{title}-{}", example.id);
            }
            let guid = phrase.fields.iter().filter(|field| field.marker == "guid");
            example.comments.extend(guid.map(|field| ("guid".into(), field.text())));
            Example { document: title.clone(), ..example }
        };
        Ok(text.parts.into_iter().zip(1..).map(example).collect())
    }

    fn phrase(&mut self, element: &Element) -> Result<Unit> {
        let mut phrase = self.unit(&["phrase", "word", "morph"])?;
        for name in ATTRIBUTES {
            if let Some(value) = element.get(name) {
                self.names.add(name, self.xml.input())?;
                phrase.push(name, value);
            }
        }
        element.get("guid").into_iter().for_each(|guid| phrase.push("guid", guid));
        Ok(phrase)
    }

    /// The element just begun, which is of the first of these `levels`.
    fn unit(&mut self, levels: &[&str]) -> Result<Unit> {
        let (mut unit, depth) = (Unit::at(self.xml.input().line_number()), self.xml.depth());
        self.held.add("", self.xml.input())?;
        while let Some(element) = self.xml.next_start_within(depth)? {
            if element.name == "item" {
                self.item(&element, levels[0], &mut unit)?;
            } else if levels.get(1) == Some(&element.name.as_str()) {
                let mut part = self.unit(&levels[1..])?;
                mark_morph(&mut part, element.get("type").unwrap_or_default());
                unit.parts.push(part);
            }
        }
        Ok(unit)
    }

    fn item(&mut self, item: &Element, level: &str, unit: &mut Unit) -> Result<()> {
        let value = self.xml.text()?.replace(['\u{200e}', '\u{200f}'], "");
        self.held.add(&value, self.xml.input())?;
        let kind = item.get("type").unwrap_or_default();
        if kind == PUNCTUATION {
            // FLEx marks the end of a paragraph so.
            unit.push(PUNCTUATION, value.trim_matches('§'));
        } else if !value.trim().is_empty() {
            let language = item.get("lang").filter(|_| !level.is_empty() && kind != "segnum");
            let parts = [level, kind, language.unwrap_or_default()];
            let name = parts.join("-").trim_matches('-').to_owned();
            self.names.add(&name, self.xml.input())?;
            if !level.is_empty() || unit.fields.iter().all(|field| field.marker != name) {
                unit.push(&name, &value);
            }
        }
        Ok(())
    }
}

/// Gives a morph the `-` or `=` of its type, which some writers leave out.
fn mark_morph(morph: &mut Unit, kind: &str) {
    let (before, after) = match kind {
        "prefix" => ("", "-"),
        "suffix" => ("-", ""),
        "proclitic" => ("", "="),
        "enclitic" => ("=", ""),
        _ => return,
    };
    for field in morph.fields.iter_mut().filter(|field| field.marker.starts_with("morph-txt")) {
        if is_word(&field.value) {
            field.value = format!("{before}{}{after}", field.value.trim().trim_matches(['-', '=']));
        }
    }
}
