//! Reads LIFT (versions 0.10 to 0.15), which FieldWorks and WeSay export.

use treegraft_syntax::Result;

use super::entries::{Entries, Sense};
use crate::xml::{Element, Xml};
use crate::{Input, lists};

/// What is read of an `<entry>`. A text is listed once for each of its writing systems.
#[derive(Default)]
struct Article {
    lexical_unit: Vec<Written>,
    citation: Vec<Written>,
    variants: Vec<Written>,
    morph_type: String,
    /// The part of speech and the glosses of each.
    senses: Vec<(String, Vec<String>)>,
}

struct Written {
    writing_system: String,
    text: String,
}

pub fn read(input: Input, entries: &mut Entries) -> Result<()> {
    let mut xml = Xml::new(input);
    while let Some(element) = xml.next_start()? {
        if element.name == "entry" {
            let line = xml.input().line_number();
            let article = Article::read(&mut xml)?;
            if element.get("dateDeleted").is_none() {
                article.add_to(entries).map_err(|cause| xml.input().fault_at(line, cause))?;
            }
        }
    }
    Ok(())
}

impl Article {
    fn read(xml: &mut Xml) -> Result<Self> {
        let (mut article, depth) = (Self::default(), xml.depth());
        while let Some(child) = xml.next_start_within(depth)? {
            match child.name.as_str() {
                "lexical-unit" => article.lexical_unit.extend(forms(xml)?),
                "citation" => article.citation.extend(forms(xml)?),
                "variant" => article.variants.extend(forms(xml)?),
                "sense" => article.read_sense(xml)?,
                "trait"
                    if child.get("name").is_some_and(|it| lists("morph-type MorphType", it)) =>
                {
                    article.morph_type = value(&child).to_lowercase();
                    xml.skip()?;
                }
                _ => xml.skip()?,
            }
        }
        Ok(article)
    }

    /// Reads a sense and its subsenses, which have its part of speech unless they name their own.
    fn read_sense(&mut self, xml: &mut Xml) -> Result<()> {
        let depth = xml.depth();
        // The depth and the number of each sense that is open.
        let mut open = vec![(depth, self.senses.len())];
        self.senses.push(Default::default());
        while let Some(child) = xml.next_start_within(depth)? {
            open.retain(|&(own, _)| own < xml.depth());
            let Some(&(_, sense)) = open.last() else { break };
            match child.name.as_str() {
                "subsense" => {
                    open.push((xml.depth(), self.senses.len()));
                    self.senses.push((self.senses[sense].0.clone(), Vec::new()));
                }
                "grammatical-info" => {
                    self.senses[sense].0 = value(&child).into();
                    xml.skip()?;
                }
                "gloss" => self.senses[sense].1.push(text(xml)?),
                _ => xml.skip()?,
            }
        }
        Ok(())
    }

    fn add_to(mut self, entries: &mut Entries) -> Result<(), String> {
        if self.morph_type.contains("fix") {
            return Ok(());
        }
        if self.senses.iter().any(|(part_of_speech, _)| !part_of_speech.is_empty()) {
            self.senses.retain(|sense| *sense != Default::default());
        } else if self.senses.is_empty() {
            self.senses.push(Default::default());
        }
        let headwords = || self.citation.iter().chain(&self.lexical_unit);
        for written in headwords().chain(&self.variants) {
            let headword = headwords().find(|it| it.writing_system == written.writing_system);
            let lemma = self.marked(&headword.unwrap_or(written).text);
            let form = self.marked(&written.text);
            for (part_of_speech, glosses) in &self.senses {
                let gloss = &glosses.join(";");
                entries.add(Sense {
                    lemma: &lemma,
                    form: &form,
                    part_of_speech,
                    gloss,
                    features: "",
                })?;
            }
        }
        Ok(())
    }

    /// A clitic with `=` on the side of its host. FieldWorks puts `*` before a bound root.
    fn marked(&self, word: &str) -> String {
        let letters = word.trim().trim_matches(['=', '-']);
        match self.morph_type.as_str() {
            "enclitic" => format!("={letters}"),
            "proclitic" => format!("{letters}="),
            _ => word.trim().trim_start_matches('*').into(),
        }
    }
}

fn value(element: &Element) -> &str {
    element.get("value").unwrap_or_default()
}

/// The `<form>`s of the element just begun, but for the names of recordings.
fn forms(xml: &mut Xml) -> Result<Vec<Written>> {
    let (mut forms, depth) = (Vec::new(), xml.depth());
    while let Some(child) = xml.next_start_within(depth)? {
        let writing_system = child.get("lang").unwrap_or_default().to_lowercase();
        if child.name == "form" && !writing_system.ends_with("-audio") {
            forms.push(Written { writing_system, text: text(xml)? });
        } else {
            xml.skip()?;
        }
    }
    forms.retain(|form| !form.text.trim().is_empty());
    Ok(forms)
}

/// The `<text>` of the element just begun, without its annotations.
fn text(xml: &mut Xml) -> Result<String> {
    let (mut text, depth) = (String::new(), xml.depth());
    while let Some(child) = xml.next_start_within(depth)? {
        let content = xml.text()?;
        if child.name == "text" {
            text += &content;
        }
    }
    Ok(text)
}
