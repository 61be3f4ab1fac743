//! Reads a hints file, and refuses what is wrong in it by line and cause.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::{Hints, Meaning, Place, Role};
use crate::ud::validity::{is_head_first, tag_fits};
use crate::ud::{UPOS, is_upos};
use crate::{Error, Result, is_word, relations};

type Key<'a> = Spanned<DeString<'a>>;
type Value<'a> = Spanned<DeValue<'a>>;

/// What is wrong, and at which byte of the file.
struct Mistake {
    at: usize,
    cause: String,
}

fn mistake<T>(span: Range<usize>, cause: impl Into<String>) -> Result<T, Mistake> {
    Err(Mistake { at: span.start, cause: cause.into() })
}

impl Hints {
    /// Reads the text of a hints file. A word's roles keep the order in which the file gives them.
    pub fn read(file: &str, text: &str) -> Result<Self> {
        Self::parse(text).map_err(|Mistake { at, cause }| {
            // What is left open at the end of the file belongs to its last line.
            let before = text.trim_end().bytes().take(at);
            Error::at_line(file, 1 + before.filter(|&byte| byte == b'\n').count(), cause)
        })
    }

    fn parse(text: &str) -> Result<Self, Mistake> {
        let file = DeTable::parse(text).map_err(|error| Mistake {
            at: error.span().map_or(0, |span| span.start),
            cause: not_toml(error.message()),
        })?;
        let mut hints = Self::default();
        for (name, section) in in_order(file.get_ref()) {
            let Some(section) = section.get_ref().as_table() else {
                let cause =
                    format!("`{}` must stand under [order], [words] or [split]", name.get_ref());
                return mistake(name.span(), cause);
            };
            let add = match name.get_ref().as_ref() {
                "order" => Self::add_order,
                "words" => Self::add_words,
                "split" => Self::add_split,
                "labels" => Self::add_label,
                "pos" => Self::add_category,
                "spelling" => Self::add_spelling,
                other => {
                    let cause = format!(
                        "there is no section [{other}]; the sections are [order], [words], [split], [spelling], [labels] and [pos]"
                    );
                    return mistake(name.span(), cause);
                }
            };
            for (key, value) in in_order(section) {
                add(&mut hints, key, value)?;
            }
        }
        Ok(hints)
    }

    fn add_order(&mut self, key: &Key<'_>, value: &Value<'_>) -> Result<(), Mistake> {
        let relation = key.get_ref().as_ref();
        check_relation(relation, key)?;
        let place = match value.get_ref().as_str() {
            Some("before") if is_head_first(relation) => {
                let cause = format!("UD puts `{relation}` after its head in every language");
                return mistake(value.span(), cause);
            }
            Some("before") => Place::Before,
            Some("after") => Place::After,
            Some(other) => {
                let cause = format!("`{other}` is not a side; write \"before\" or \"after\"");
                return mistake(value.span(), cause);
            }
            None => {
                let cause = format!("the side of `{relation}` must be \"before\" or \"after\"");
                return mistake(value.span(), cause);
            }
        };
        self.order.insert(relation.into(), place);
        Ok(())
    }

    fn add_words(&mut self, key: &Key<'_>, value: &Value<'_>) -> Result<(), Mistake> {
        let role = role(key)?;
        for written in words(value)? {
            // Hyphens alone are a word, not the mark of a clitic.
            let word = if is_word(&written) { written.trim_matches('-') } else { &written };
            if word != written && word.contains(char::is_whitespace) {
                return mistake(value.span(), format!("the clitic `{written}` holds a space"));
            }
            if word != written && written.ends_with('-') {
                self.proclitics.insert(word.into());
            }
            if word != written && written.starts_with('-') {
                self.enclitics.insert(word.into());
            }
            let roles = self.words.entry(word.into()).or_default();
            if !roles.contains(&role) {
                roles.push(role.clone());
            }
        }
        Ok(())
    }

    /// A key may list several labels that mean the same.
    fn add_label(&mut self, key: &Key<'_>, value: &Value<'_>) -> Result<(), Mistake> {
        let Some(text) = value.get_ref().as_str() else {
            return mistake(value.span(), "expected a meaning, such as \"Case=Loc ADP case\"");
        };
        let meaning: Meaning = text.parse().or_else(|cause| mistake(value.span(), cause))?;
        for label in key.get_ref().split_whitespace() {
            if self.labels.insert(label.to_uppercase(), meaning.clone()).is_some() {
                let cause = format!("`{label}` is given twice; capitals make no difference");
                return mistake(key.span(), cause);
            }
        }
        Ok(())
    }

    fn add_category(&mut self, key: &Key<'_>, value: &Value<'_>) -> Result<(), Mistake> {
        let Some(tag) = value.get_ref().as_str().filter(|tag| tag.is_empty() || is_upos(tag))
        else {
            return mistake(value.span(), format!("expected one of the tags {}", UPOS.join(" ")));
        };
        self.categories.insert(key.get_ref().to_lowercase().replace(' ', "_"), tag.into());
        Ok(())
    }

    fn add_spelling(&mut self, key: &Key<'_>, value: &Value<'_>) -> Result<(), Mistake> {
        match key.get_ref().as_ref() {
            "letters" => {
                // A mark is often written on a dotted circle.
                let letters = words(value)?.concat().replace('◌', "");
                self.letters.extend(letters.chars().filter(|c| !c.is_whitespace()));
            }
            "same" => {
                let advice = "expected groups of two spellings or more, such as [[\"k\", \"qu\"]]";
                let Some(groups) = value.get_ref().as_array() else {
                    return mistake(value.span(), advice);
                };
                for group in groups.iter() {
                    if group.get_ref().as_array().is_none_or(|group| group.len() < 2) {
                        return mistake(group.span(), advice);
                    }
                    let spellings = words(group)?;
                    if let Some(twice) = spellings.iter().find(|it| self.same.concat().contains(it))
                    {
                        return mistake(
                            group.span(),
                            format!("`{twice}` is in two groups; join them"),
                        );
                    }
                    self.same.push(spellings);
                }
            }
            other => {
                let cause = format!("[spelling] has no `{other}`; it has `letters` and `same`");
                return mistake(key.span(), cause);
            }
        }
        Ok(())
    }

    fn add_split(&mut self, key: &Key<'_>, value: &Value<'_>) -> Result<(), Mistake> {
        let token = key.get_ref().to_lowercase();
        if token.is_empty() || token.contains(char::is_whitespace) {
            return mistake(key.span(), format!("`{token}` is not one token"));
        }
        let words = words(value)?;
        if words.len() < 2 {
            return mistake(value.span(), format!("`{token}` must split into two words or more"));
        }
        if self.splits.contains_key(&token) {
            let cause = format!("`{token}` is split twice; capitals make no difference");
            return mistake(key.span(), cause);
        }
        self.splits.insert(token, words);
        Ok(())
    }
}

fn not_toml(message: &str) -> String {
    if message.contains("duplicate key") {
        return "this is given twice; join the two".into();
    }
    format!(
        "this is not TOML: {message}. Lines look like obj = \"before\" or \"ADP case\" = [\"de\"]"
    )
}

fn in_order<'a, 'b>(table: &'a DeTable<'b>) -> Vec<(&'a Key<'b>, &'a Value<'b>)> {
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    entries
}

fn check_relation(relation: &str, key: &Key<'_>) -> Result<(), Mistake> {
    if relations::index(relation).is_some() {
        return Ok(());
    }
    let known = relations::below_root().collect::<Vec<_>>().join(" ");
    mistake(
        key.span(),
        format!("`{relation}` is not a UD relation between words; they are {known}"),
    )
}

fn role(key: &Key<'_>) -> Result<Role, Mistake> {
    let (tag, relation) = match key.get_ref().split_whitespace().collect::<Vec<_>>()[..] {
        [tag] => (tag, None),
        [tag, relation] => (tag, Some(relation)),
        _ => {
            let cause = format!("`{}` is not a tag, or a tag and one relation", key.get_ref());
            return mistake(key.span(), cause);
        }
    };
    if !is_upos(tag) {
        let cause = format!("`{tag}` is not a universal tag; they are {}", UPOS.join(" "));
        return mistake(key.span(), cause);
    }
    if let Some(relation) = relation {
        check_relation(relation, key)?;
        if !tag_fits(tag, relation) {
            return mistake(key.span(), format!("UD does not let {tag} be `{relation}`"));
        }
    }
    Ok(Role::new(tag, relation))
}

/// A list of words, in lower case.
fn words(value: &Value<'_>) -> Result<Vec<String>, Mistake> {
    let Some(list) = value.get_ref().as_array() else {
        return mistake(value.span(), "expected a list of words, such as [\"de\", \"el\"]");
    };
    let mut words = Vec::new();
    for item in list.iter() {
        match item.get_ref().as_str().map(str::trim) {
            None => return mistake(item.span(), "a word must stand in quotes"),
            Some("") => return mistake(item.span(), "a word is empty"),
            Some(word) if word.contains(char::is_control) => {
                return mistake(item.span(), "a word holds a tab or a line break");
            }
            Some(word) => words.push(word.to_lowercase()),
        }
    }
    Ok(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Hints> {
        Hints::read("h.toml", text)
    }

    #[test]
    fn every_section_is_read() {
        let hints = read(
            "\u{feff}[order] # sides\r\nobj = 'before'\r\n\"nmod:poss\" = \"after\"\r\n\
             [words]\n\"SCONJ mark\" = ['が']\n\"ADP case\" = ['が', 'ب-']\nPRON = ['-Nya']\n\
             PUNCT = ['-']\n[split]\nDel = ['de', 'el']",
        )
        .unwrap();
        let case = Role::new("ADP", Some("case"));
        let expected = Hints {
            order: [("obj".into(), Place::Before), ("nmod:poss".into(), Place::After)].into(),
            words: [
                ("が".into(), vec![Role::new("SCONJ", Some("mark")), case.clone()]),
                ("ب".into(), vec![case]),
                ("nya".into(), vec![Role::new("PRON", None)]),
                ("-".into(), vec![Role::new("PUNCT", None)]),
            ]
            .into(),
            proclitics: ["ب".into()].into(),
            enclitics: ["nya".into()].into(),
            splits: [("del".into(), vec!["de".into(), "el".into()])].into(),
            ..Hints::default()
        };
        assert_eq!(hints, expected);
        assert_eq!(read("").unwrap(), Hints::default());
    }

    #[test]
    fn a_mistake_gets_its_line_and_cause() {
        for (text, expected) in [
            ("# mine\n[ordre]", "2: there is no section [ordre]"),
            ("obj = 'before'", "1: `obj` must stand under"),
            ("[order]\nobj = 'before'\nobject = 'after'", "3: `object` is not a UD relation"),
            ("[order]\n\nobj = 'left'", "3: `left` is not a side"),
            ("[order]\nobj = 1", "2: the side of `obj`"),
            ("[order]\nconj = 'before'", "2: UD puts `conj` after"),
            ("[order]\nobj = before", "2: this is not TOML"),
            ("[order]\nobj = 'after'\nobj = 'after'", "3: this is given twice"),
            ("[words]\n'PREP case' = ['a']", "2: `PREP` is not a universal tag"),
            ("[words]\n'ADP kase' = ['a']", "2: `kase` is not a UD relation"),
            ("[words]\n'ADP case mark' = ['a']", "2: `ADP case mark` is not a tag"),
            ("[words]\n'NOUN det' = ['a']", "2: UD does not let NOUN be `det`"),
            ("[words]\nADP = 'a'", "2: expected a list"),
            ("[words]\nADP = [\n'が',\n'',\n]", "4: a word is empty"),
            ("[words]\nNUM = [1]", "2: a word must stand in quotes"),
            ("[words]\nADP = ['a b-']", "2: the clitic `a b-` holds a space"),
            ("[words]\nADP = ['a'\n", "2: this is not TOML"),
            ("[spelling]\nsame = ['k', 'qu']", "2: expected groups of two"),
            ("[spelling]\nsame = [['k', 'c'],\n['s', 'c']]", "3: `c` is in two groups"),
            ("[spelling]\nletter = ['+']", "2: [spelling] has no `letter`"),
            ("[split]\ndel = ['de']", "2: `del` must split into two"),
            ("[split]\n'a b' = ['a', 'b']", "2: `a b` is not one token"),
            ("[split]\nal = ['a', 'el']\nAl = ['a', 'l']", "3: `al` is split twice"),
        ] {
            let message = read(text).unwrap_err().to_string();
            assert!(message.starts_with(&format!("h.toml:{expected}")), "{message}");
        }
    }
}
