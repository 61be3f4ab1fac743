//! A record as every format has it, and the sentence that its chosen tiers make.

use super::lining;
use super::tiers::{Chosen, Role, Tier};
use crate::backslash::Field;
use crate::guess::Tag;

/// A sentence, a word or a morpheme: what the tiers say of it, and the units below it.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub line: usize,
    pub fields: Vec<Field>,
    pub parts: Vec<Unit>,
}

/// A sentence with its glosses.
#[derive(Debug, Default)]
pub struct Example {
    pub line: usize,
    pub id: String,
    pub document: String,
    /// Further comments, by key.
    pub comments: Vec<(String, String)>,
    pub translation: String,
    /// The written text, where the items come from a tier of words.
    pub text: String,
    pub items: Vec<Item>,
    /// The tier that does not line up, and so has cost the items their glosses.
    pub fault: Option<Field>,
}

/// What stands between two spaces of the text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Item {
    pub form: String,
    /// The gloss and the part of speech of the whole.
    pub gloss: String,
    pub category: String,
    pub morphs: Vec<Morph>,
}

/// A morpheme with its `-` or `=`, or several that the file does not set apart.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Morph {
    pub form: String,
    pub gloss: String,
    pub category: String,
    pub lemma: String,
}

/// The marks that join an affix or a clitic to its neighbour.
pub const JOINTS: [char; 2] = ['-', '='];

impl Unit {
    pub fn at(line: usize) -> Self {
        Self { line, ..Self::default() }
    }

    pub fn push(&mut self, tier: &str, value: &str) {
        self.fields.push(Field { marker: tier.into(), value: value.into(), line: self.line });
    }

    /// All that the tier of this name says of it, on one line.
    fn in_tier(&self, name: Option<&str>) -> String {
        let fields = self.fields.iter().filter(|field| Some(field.marker.as_str()) == name);
        Vec::from_iter(fields.flat_map(|field| field.value.split_whitespace())).join(" ")
    }

    fn get(&self, chosen: &Chosen, role: Role) -> String {
        self.in_tier(chosen.name(role))
    }

    /// The example that this unit, a sentence, holds.
    pub fn example(&self, chosen: &Chosen) -> Example {
        let mut example = Example {
            line: self.line,
            id: self.get(chosen, Role::Id),
            document: self.get(chosen, Role::Document),
            translation: self.get(chosen, Role::Translation),
            comments: self.comments(chosen),
            ..Example::default()
        };
        example.items.extend(self.parts.iter().map(|word| word.item(chosen)));
        example.items.retain(|item| !item.form.is_empty());
        if example.items.is_empty() {
            (example.items, example.fault) = lining::items(&self.fields, chosen);
        }
        if chosen.name(Role::Words).is_some() {
            example.text = self.get(chosen, Role::Text);
        }
        example
    }

    fn comments(&self, chosen: &Chosen) -> Vec<(String, String)> {
        let keys =
            [("speaker_id", Role::Speaker), ("time_begin", Role::Start), ("time_end", Role::End)];
        let mut comments = Vec::from(keys.map(|(key, role)| (key.into(), self.get(chosen, role))));
        // An export names the language of the chosen translation, if the file does not.
        let first = chosen.roles.get(&Role::Translation).filter(|tier| tier.language.is_some());
        for tier in first.into_iter().chain(&chosen.other_translations) {
            let is_free = |key: &String| comments.iter().all(|(taken, _)| taken != key);
            let is_literal = tier.name.contains("lit");
            let key = language_key(tier).filter(|key| is_free(key) && !is_literal);
            let name = tier.name.replace(|c: char| !c.is_alphanumeric(), "_");
            let key = key.unwrap_or_else(|| format!("translation_{name}"));
            comments.push((key, self.in_tier(Some(&tier.name))));
        }
        comments.retain(|(_, value)| !value.is_empty());
        comments
    }

    fn item(&self, chosen: &Chosen) -> Item {
        let morph = |unit: &Self| Morph {
            form: unit.get(chosen, Role::Morphemes),
            gloss: unit.get(chosen, Role::Gloss),
            category: unit.get(chosen, Role::MorphemePos) + &unit.get(chosen, Role::Pos),
            lemma: unit.get(chosen, Role::Lemma),
        };
        let whole = morph(self);
        let mut item = Item {
            form: self.get(chosen, Role::Words),
            gloss: self.get(chosen, Role::WordGloss),
            category: whole.category.clone(),
            morphs: self.parts.iter().map(morph).collect(),
        };
        if item.morphs.is_empty() {
            item.morphs.push(whole);
        } else if item.gloss.is_empty() {
            item.gloss = whole.gloss;
        }
        item
    }
}

fn language_key(tier: &Tier) -> Option<String> {
    let language = tier.language.as_deref()?;
    let short = Tag::of(language).short_code().filter(|_| !language.contains('-'));
    Some(format!("text_{}", short.unwrap_or(language)))
}

/// Joins what one `tier` has for each of these morphs, with the joints that they show.
pub fn joined(morphs: &[Morph], tier: impl Fn(&Morph) -> &str) -> String {
    if let [only] = morphs {
        return tier(only).into();
    }
    if morphs.iter().all(|morph| tier(morph).is_empty()) {
        return String::new();
    }
    let mut text = String::new();
    for (index, morph) in morphs.iter().enumerate() {
        if index > 0 {
            text.push(if is_clitic_joint(&morphs[index - 1], morph) { '=' } else { '-' });
        }
        let own = tier(morph).trim_matches(JOINTS);
        text += if own.is_empty() { "_" } else { own };
    }
    text
}

pub fn is_clitic_joint(left: &Morph, right: &Morph) -> bool {
    [&left.form, &left.gloss].iter().any(|it| it.ends_with('='))
        || [&right.form, &right.gloss].iter().any(|it| it.starts_with('='))
}
