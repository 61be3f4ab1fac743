//! Chooses two languages in a file that says which language each text is in.

use std::collections::BTreeSet;

use super::language_tag::Tag;
use super::{LANGUAGE_FLAGS, Wanted};
use crate::bitext::Row;

/// The most languages that are remembered for a note.
const LISTED: usize = 100;

/// A text in one language.
#[derive(Debug)]
pub struct Variant {
    pub language: String,
    pub text: String,
}

/// Texts that translate each other.
#[derive(Debug, Default)]
pub struct Unit {
    pub variants: Vec<Variant>,
    /// The language that the others were translated from, if the file says.
    pub source: Option<String>,
}

impl Unit {
    /// The unit of a format with one source and one target. Where the file does not name their
    /// languages, the flags do.
    pub fn bilingual(languages: &[Option<String>; 2], texts: [String; 2], wanted: &Wanted) -> Self {
        let mut flags = wanted.languages().map(|flag| flag.map(|name| name.as_str()));
        let is_named = |language: &Option<String>, flag: Option<&str>| {
            let both = language.as_deref().zip(flag);
            both.is_some_and(|(language, flag)| Tag::of(language).serves(&Tag::of(flag)))
        };
        if is_named(&languages[1], flags[0]) || is_named(&languages[0], flags[1]) {
            flags.reverse();
        }
        let mut variants = Vec::new();
        for (side, text) in texts.into_iter().enumerate() {
            let language = languages[side].as_deref().or(flags[side]);
            let language = language.unwrap_or(["the original", "the translation"][side]).into();
            variants.push(Variant { language, text });
        }
        Self { source: Some(variants[0].language.clone()), variants }
    }
}

/// The language of one side.
struct Chosen {
    name: String,
    tag: Tag,
    /// The spellings of it that have been taken.
    taken: BTreeSet<String>,
}

/// The two languages, and what became of the others.
pub struct LanguageChoice {
    sides: [Chosen; 2],
    left_out: BTreeSet<String>,
}

/// The distinct items, the commonest first, and else in the order of their first appearance.
fn ranked<'a>(items: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for item in items {
        match counts.iter().position(|(seen, _)| seen.eq_ignore_ascii_case(item)) {
            Some(at) => counts[at].1 += 1,
            None if counts.len() < LISTED => counts.push((item, 1)),
            None => {}
        }
    }
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts.into_iter().map(|(item, _)| item).collect()
}

impl LanguageChoice {
    /// The flags decide. Without them the source is what most units call so, and the target is
    /// the commonest language that is no variant of it.
    pub fn new<'a>(
        sample: impl Iterator<Item = &'a Unit> + Clone,
        wanted: &Wanted,
    ) -> Result<Self, String> {
        let variants = sample.clone().flat_map(|unit| &unit.variants);
        let present = ranked(variants.map(|variant| variant.language.as_str()));
        let mut originals = ranked(sample.filter_map(|unit| unit.source.as_deref()));
        originals.retain(|name| present.iter().any(|own| Tag::of(own).serves(&Tag::of(name))));

        let [source, target] = wanted.languages().map(|flag| flag.map(|name| name.as_str()));
        let differs = |name: &&str, other: Option<&str>| {
            other.is_none_or(|other| !Tag::of(name).has_language_of(&Tag::of(other)))
        };
        let source = source.or_else(|| {
            originals.iter().chain(&present).copied().find(|name| differs(name, target))
        });
        let target = target.or_else(|| present.iter().copied().find(|name| differs(name, source)));
        let (Some(source), Some(target)) = (source, target) else {
            return Err(format!(
                "found no two different languages, only {}; --source-language and \
                 --target-language choose",
                if present.is_empty() { "units without text".into() } else { present.join(", ") }
            ));
        };
        let chosen =
            |name: &str| Chosen { name: name.into(), tag: Tag::of(name), taken: BTreeSet::new() };
        Ok(Self { sides: [chosen(source), chosen(target)], left_out: BTreeSet::new() })
    }

    /// The two sides of a unit.
    pub fn row(&mut self, unit: Unit) -> Row {
        let mut variants: Vec<(Tag, Variant)> = unit
            .variants
            .into_iter()
            .map(|variant| (Tag::of(&variant.language), variant))
            .collect();
        let mut texts = [None, None];
        // Exact matches go first, so that `en` leaves `en-GB` to the side that asks for it.
        for fits in [Tag::eq, Tag::serves] {
            for (side, text) in self.sides.iter_mut().zip(&mut texts) {
                if text.is_none()
                    && let Some(at) = variants.iter().position(|(tag, _)| fits(tag, &side.tag))
                {
                    let (_, variant) = variants.remove(at);
                    remember(&mut side.taken, variant.language);
                    *text = Some(variant.text);
                }
            }
        }
        let other = variants.first().map(|(_, variant)| variant.language.clone());
        for (_, variant) in variants {
            remember(&mut self.left_out, variant.language);
        }
        match (texts.iter().position(Option::is_none), other) {
            (Some(side), Some(other)) => {
                let cause = format!("this has {other}, but no {}", self.sides[side].name);
                Row::Unusable("other language", cause)
            }
            _ => {
                let [source, target] = texts.map(Option::unwrap_or_default);
                Row::Sides(source, target)
            }
        }
    }

    /// At the end of the file: whether both languages were in it.
    pub fn check_found(&self) -> Result<(), String> {
        let Some(side) = self.sides.iter().position(|side| side.taken.is_empty()) else {
            return Ok(());
        };
        let present: Vec<&str> =
            self.sides[1 - side].taken.iter().chain(&self.left_out).map(String::as_str).collect();
        Err(format!(
            "has no text in the language of {} {}; it has {}",
            LANGUAGE_FLAGS[side],
            self.sides[side].name,
            present.join(", ")
        ))
    }

    /// What was chosen, pooled and left out so far.
    pub fn notes(&self) -> Vec<String> {
        let [source, target] = &self.sides;
        let list = |names: &BTreeSet<String>| Vec::from_iter(names.iter().cloned()).join(", ");
        let mut notes =
            vec![format!("took {} as the source and {} as the target", source.name, target.name)];
        for (side, flag) in self.sides.iter().zip(LANGUAGE_FLAGS) {
            if side.taken.len() > 1 {
                let names = list(&side.taken);
                notes.push(format!("pooled {names} as one language; {flag} can name just one"));
            }
        }
        if !self.left_out.is_empty() {
            notes.push(format!(
                "left out the text in {}; --source-language and --target-language choose",
                list(&self.left_out)
            ));
        }
        notes
    }
}

fn remember(names: &mut BTreeSet<String>, name: String) {
    if names.len() < LISTED && !names.iter().any(|known| known.eq_ignore_ascii_case(&name)) {
        names.insert(name);
    }
}
