//! Reads the text of a rule file.

use std::collections::BTreeMap;
use std::str::FromStr;

use super::{Action, Found, Place, Property, Rule, Rules, Search, State, Test};
use treegraft_syntax::relations;

/// A mistake in a rule file.
#[derive(Clone, Debug, PartialEq)]
pub struct RuleFault {
    /// The line, counted from 1.
    pub line: usize,
    /// What is wrong.
    pub cause: String,
}

type Result<T> = std::result::Result<T, String>;

/// The most choices in one list, so that sets made of sets cannot fill the memory.
const MAX_CHOICES: usize = 10_000;

impl FromStr for Rules {
    type Err = RuleFault;

    fn from_str(text: &str) -> std::result::Result<Self, RuleFault> {
        let mut reader = Reader::default();
        let mut starts = Vec::new();
        for (line, text) in (1..).zip(text.lines()) {
            let fields: Vec<_> =
                text.split_whitespace().take_while(|field| !field.starts_with('#')).collect();
            reader.line(&fields).map_err(|cause| RuleFault { line, cause })?;
            starts.resize(reader.rules.len(), line);
        }
        match reader.rules.iter().zip(starts).find(|(rule, _)| rule.actions.is_empty()) {
            Some((rule, line)) => {
                Err(RuleFault { line, cause: format!("rule `{}` has no action", rule.name) })
            }
            None => Ok(Self { rules: reader.rules }),
        }
    }
}

#[derive(Default)]
struct Reader<'a> {
    sets: BTreeMap<&'a str, Vec<String>>,
    rules: Vec<Rule>,
    /// What the current rule calls the words that it has found.
    names: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn line(&mut self, fields: &[&'a str]) -> Result<()> {
        match *fields {
            [] => {}
            ["set", name, "=", ref members @ ..] if !members.is_empty() => {
                self.sets.insert(name, self.choices(members.iter().copied())?);
            }
            ["rule", name] => self.start_rule(name, false)?,
            ["rule", name, "backwards"] => self.start_rule(name, true)?,
            ["find", name, ref rest @ ..] => self.find(name, rest)?,
            ["unless", ref rest @ ..] => self.search(false, rest)?,
            _ => {
                let action = self.action(fields)?;
                self.rule()?.actions.push(action);
            }
        }
        Ok(())
    }

    fn start_rule(&mut self, name: &str, backwards: bool) -> Result<()> {
        if self.rules.iter().any(|rule| rule.name == name) {
            return Err(format!("there is already a rule `{name}`"));
        }
        self.names.clear();
        let (tests, searches, actions) = Default::default();
        self.rules.push(Rule { name: name.into(), backwards, tests, searches, actions });
        Ok(())
    }

    fn rule(&mut self) -> Result<&mut Rule> {
        self.rules.last_mut().ok_or_else(|| "expected `rule NAME` before this line".into())
    }

    fn find(&mut self, name: &'a str, rest: &[&str]) -> Result<()> {
        if name.contains('=') || self.names.contains(&name) {
            return Err(format!("expected a new name after `find`, not `{name}`"));
        }
        if self.names.is_empty() {
            self.rule()?.tests = self.tests(rest)?;
        } else {
            self.search(true, rest)?;
        }
        self.names.push(name);
        Ok(())
    }

    fn search(&mut self, wanted: bool, fields: &[&str]) -> Result<()> {
        let (place, from, rest) = match fields {
            ["before", from, rest @ ..] => (Place::Before, from, rest),
            ["after", from, rest @ ..] => (Place::After, from, rest),
            ["head-of", from, rest @ ..] => (Place::HeadOf, from, rest),
            ["child-of", from, rest @ ..] => (Place::ChildOf, from, rest),
            _ => return Err("expected before, after, head-of or child-of, and a name".into()),
        };
        let (within, rest) = match rest {
            ["within", count, rest @ ..] => {
                (count.parse().map_err(|_| format!("`{count}` is not a number of words"))?, rest)
            }
            _ => (usize::MAX, rest),
        };
        let mut lists = rest.splitn(2, |&field| field == "until");
        let tests = self.tests(lists.next().unwrap_or_default())?;
        let until = self.tests(lists.next().unwrap_or_default())?;
        let from = self.found(from)?;
        let rule = self.rule()?;
        if !rule.actions.is_empty() {
            return Err("`find` and `unless` come before a rule's actions".into());
        }
        rule.searches.push(Search { wanted, place, from, tests, within, until });
        Ok(())
    }

    fn action(&self, fields: &[&str]) -> Result<Action> {
        let relation = |name: &str| match relations::index(name).is_some() {
            true => Ok(name.to_owned()),
            false => Err(format!("`{name}` is not a UD relation between two words")),
        };
        let expected = |form| Err(format!("expected `{form}`"));
        match *fields {
            ["attach", word, "to", head, "as", name] => Ok(Action::Attach {
                word: self.found(word)?,
                head: self.found(head)?,
                relation: relation(name)?,
            }),
            ["label", word, "as", name] => {
                Ok(Action::Label { word: self.found(word)?, relation: relation(name)? })
            }
            ["lift", word] => Ok(Action::Lift(self.found(word)?)),
            ["fill", word] => Ok(Action::Fill(self.found(word)?)),
            ["attach", ..] => expected("attach NAME to NAME as RELATION"),
            ["label", ..] => expected("label NAME as RELATION"),
            ["set", ..] => expected("set NAME = MEMBERS"),
            ["rule", ..] => expected("rule NAME [backwards]"),
            _ => Err("expected set, rule, find, unless, attach, label, lift or fill".into()),
        }
    }

    fn found(&self, name: &str) -> Result<Found> {
        let found = self.names.iter().position(|&known| known == name);
        found.ok_or_else(|| format!("no earlier `find` of this rule names `{name}`"))
    }

    fn tests(&self, fields: &[&str]) -> Result<Vec<Test>> {
        fields.iter().map(|field| self.test(field)).collect()
    }

    fn test(&self, field: &str) -> Result<Test> {
        let Some((key, value)) = field.split_once('=').filter(|(_, value)| !value.is_empty())
        else {
            return Err(format!("expected a test such as tag=NOUN, not `{field}`"));
        };
        let choices = self.choices(value.split('|'))?;
        let property = match key.strip_suffix('!').unwrap_or(key) {
            "word" => Property::Word(choices.iter().map(|word| word.to_lowercase()).collect()),
            "tag" => Property::Tag(choices),
            "source" => Property::SourceTag(choices),
            "relation" => Property::Relation(choices),
            "is" => Property::State(choices.iter().map(|name| state(name)).collect::<Result<_>>()?),
            "like" => Property::SameTagAs(self.found(value)?),
            other => {
                return Err(format!("`{other}` is not word, tag, source, relation, is or like"));
            }
        };
        Ok(Test { property, expected: !key.ends_with('!') })
    }

    /// The members, with each `@set` written out.
    fn choices<'b>(&self, members: impl Iterator<Item = &'b str>) -> Result<Vec<String>> {
        let mut choices = Vec::new();
        for member in members {
            match member.strip_prefix('@').filter(|name| !name.is_empty()) {
                Some(name) => choices.extend_from_slice(
                    self.sets.get(name).ok_or_else(|| format!("there is no set `{name}` above"))?,
                ),
                None => choices.push(member.to_owned()),
            }
            if choices.len() > MAX_CHOICES {
                return Err(format!("a list may have at most {MAX_CHOICES} members"));
            }
        }
        Ok(choices)
    }
}

fn state(name: &str) -> Result<State> {
    match name {
        "unattached" => Ok(State::Unattached),
        "root" => Ok(State::Root),
        "grouped" => Ok(State::Grouped),
        "stranded" => Ok(State::Stranded),
        _ => Err(format!("`{name}` is not unattached, root, grouped or stranded")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_rules_are_well_formed() {
        for name in ["zh", "es"] {
            assert!(Rules::built_in(name).unwrap().parse::<Rules>().unwrap().rules.len() > 3);
        }
    }

    #[test]
    fn each_mistake_is_reported_with_its_line() {
        for (text, line, cause) in [
            ("find a tag=X", 1, "expected `rule NAME`"),
            ("rule r\n find a colour=red", 2, "`colour` is not"),
            ("rule r\n find a tag=@nouns", 2, "no set `nouns`"),
            ("rule r\n find a\n find b beside a", 3, "expected before"),
            ("rule r\n find a\n find b after a within few", 3, "`few` is not a number"),
            ("rule r\n find a\n\n attach a to b as obj", 4, "names `b`"),
            ("rule r\n find a\n label a as object", 3, "not a UD relation"),
            ("rule r\n find a\n lift a\n unless after a", 4, "before a rule's actions"),
            ("# nothing\nrule r\n find a\nrule s", 2, "`r` has no action"),
            ("rule r\n find a\n lift a\nrule r", 4, "already a rule"),
        ] {
            let fault = text.parse::<Rules>().unwrap_err();
            assert!(fault.line == line && fault.cause.contains(cause), "{text}: {fault:?}");
        }
    }
}
