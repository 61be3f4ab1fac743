//! Writes guesses in the form of a hints file, each with the reason for it.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use super::{Meaning, Place, Role};
use crate::is_word;
use crate::ud::is_upos;
use crate::ud::validity::{is_head_first, tag_fits};

/// A hints file in the making. It prints as TOML that [`super::Hints::read`] accepts: what the
/// reader would refuse or misread is commented out.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    order: Vec<Line>,
    words: BTreeMap<Role, Vec<Line>>,
    splits: Vec<Line>,
    labels: Vec<Line>,
    categories: Vec<Line>,
    letters: Vec<String>,
    same: Vec<String>,
}

#[derive(Clone, Debug)]
struct Line {
    text: String,
    reason: String,
    is_active: bool,
}

impl Sheet {
    /// Adds the side of a relation. One that is not `sure` is left for a person to switch on.
    pub fn order(&mut self, relation: &str, place: Place, is_sure: bool, reason: &str) {
        let key = if relation.contains(':') { quoted(relation) } else { relation.into() };
        let side = if place == Place::Before { "before" } else { "after" };
        let is_active = is_sure && !(place == Place::Before && is_head_first(relation));
        self.order.push(Line {
            text: format!("{key} = \"{side}\""),
            reason: reason.into(),
            is_active,
        });
    }

    /// Adds a word under its role. A clitic comes with its side of the host.
    pub fn word(&mut self, role: &Role, form: &str, clitic: Option<Place>, reason: &str) {
        let written = match clitic {
            Some(Place::Before) => format!("{form}-"),
            Some(Place::After) => format!("-{form}"),
            None => form.into(),
        };
        let is_misread = match is_word(form) {
            true => form.starts_with('-') || form.ends_with('-'),
            false => clitic.is_some(),
        };
        let is_active = is_plain(form) && !is_misread;
        let tag = if is_upos(&role.tag) { &role.tag } else { "X" };
        let relation = role.relation.as_deref().filter(|relation| tag_fits(tag, relation));
        let line = Line { text: quoted(&written) + ",", reason: reason.into(), is_active };
        self.words.entry(Role::new(tag, relation)).or_default().push(line);
    }

    /// Adds a label of the glosses. One with no `meaning` is left for a person to fill in.
    pub fn label(&mut self, label: &str, meaning: Option<&Meaning>, reason: &str) {
        self.labels.push(Line::mapping(label, meaning.map(Meaning::to_string), reason));
    }

    /// The same for a part of speech and its universal tag.
    pub fn category(&mut self, name: &str, tag: Option<&str>, reason: &str) {
        self.categories.push(Line::mapping(name, tag.map(String::from), reason));
    }

    /// Sets the signs that are letters, and the groups of spellings of one thing.
    pub fn spelling(&mut self, letters: impl IntoIterator<Item = char>, same: &[Vec<String>]) {
        self.letters = letters.into_iter().map(|letter| quoted(&letter.to_string())).collect();
        let group =
            |group: &Vec<String>| Vec::from_iter(group.iter().map(|it| quoted(it))).join(", ");
        self.same = same.iter().map(|it| format!("[{}]", group(it))).collect();
    }

    /// Adds a token with its words.
    pub fn split(&mut self, token: &str, words: &[String], reason: &str) {
        let is_token = is_plain(token) && !token.contains(char::is_whitespace);
        let is_active = is_token && words.len() > 1 && words.iter().all(|word| is_plain(word));
        let words: Vec<String> = words.iter().map(|word| quoted(word)).collect();
        let text = format!("{} = [{}]", quoted(token), words.join(", "));
        self.splits.push(Line { text, reason: reason.into(), is_active });
    }
}

impl Line {
    fn mapping(key: &str, value: Option<String>, reason: &str) -> Self {
        let text = format!("{} = {}", quoted(key), quoted(value.as_deref().unwrap_or_default()));
        Self { text, reason: reason.into(), is_active: value.is_some() }
    }
}

fn is_plain(word: &str) -> bool {
    !word.is_empty() && word.trim() == word && !word.contains(char::is_control)
}

/// A basic string of TOML.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            _ if c.is_control() => quoted += &format!("\\u{:04X}", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{}{}", if self.is_active { "" } else { "# " }, self.text);
        match self.reason.as_str() {
            "" => out.write_str(&text),
            reason => write!(out, "{text:<24} # {}", reason.replace(char::is_control, " ")),
        }
    }
}

impl fmt::Display for Sheet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "# Correct these guesses, and give the file to `treegraft run --hints`.")?;
        writeln!(out, "\n# Where a dependent stands, \"before\" or \"after\" its head.")?;
        writeln!(out, "# A line that is commented out had too little evidence.\n[order]")?;
        for line in &self.order {
            writeln!(out, "{line}")?;
        }
        writeln!(out, "\n# A tag, and the usual relation. A hyphen marks a clitic to split off.")?;
        writeln!(out, "[words]")?;
        for (Role { tag, relation }, lines) in &self.words {
            let mut key = tag.clone();
            if let Some(relation) = relation {
                write!(key, " {relation}")?;
            }
            writeln!(out, "{} = [", quoted(&key))?;
            for line in lines {
                writeln!(out, "    {line}")?;
            }
            writeln!(out, "]")?;
        }
        writeln!(
            out,
            "\n# Tokens that hold several words, as in \"del\" = [\"de\", \"el\"].\n[split]"
        )?;
        for line in &self.splits {
            writeln!(out, "{line}")?;
        }
        writeln!(
            out,
            "\n# Signs that are parts of words, and spellings of one thing: [[\"k\", \"qu\"]]."
        )?;
        writeln!(out, "[spelling]\nletters = [{}]", self.letters.join(", "))?;
        writeln!(out, "same = [{}]", self.same.join(", "))?;
        let labels = "A label's features; then the tag and relation of a word that has only labels";
        let categories = "The universal tag of each part of speech in the glossed text";
        for (name, purpose, lines) in
            [("labels", labels, &self.labels), ("pos", categories, &self.categories)]
        {
            if !lines.is_empty() {
                writeln!(out, "\n# {purpose}.\n[{name}]")?;
            }
            lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hints::Hints;

    #[test]
    fn a_sheet_is_read_back_without_what_would_be_misread() {
        let (case, pronoun) = (Role::new("ADP", Some("case")), Role::new("PRON", None));
        let mut sheet = Sheet::default();
        sheet.order("obj", Place::Before, true, "90 before,\n10 after");
        sheet.order("nmod:poss", Place::After, true, "");
        sheet.order("obl", Place::After, false, "unsure");
        sheet.order("conj", Place::Before, true, "");
        sheet.word(&case, "ب", Some(Place::Before), "");
        sheet.word(&pronoun, "nya", Some(Place::After), "");
        sheet.word(&Role::new("PRON", Some("case")), "a\"\\#]", None, "");
        for misread in ["il-", "", "a\tb"] {
            sheet.word(&case, misread, None, "");
        }
        sheet.split("del", &["de".into(), "el".into()], "");
        sheet.split("a", &["a".into()], "");
        let same = vec![vec!["k".to_owned(), "qu".to_owned()]];
        sheet.spelling(['"'], &same);

        let expected = Hints {
            order: [("obj".into(), Place::Before), ("nmod:poss".into(), Place::After)].into(),
            words: [
                ("ب".into(), vec![case]),
                ("nya".into(), vec![pronoun.clone()]),
                ("a\"\\#]".into(), vec![pronoun]),
            ]
            .into(),
            proclitics: ["ب".into()].into(),
            enclitics: ["nya".into()].into(),
            splits: [("del".into(), vec!["de".into(), "el".into()])].into(),
            letters: ['"'].into(),
            same,
            ..Hints::default()
        };
        assert_eq!(Hints::read("sheet", &sheet.to_string()).unwrap(), expected);
    }
}
