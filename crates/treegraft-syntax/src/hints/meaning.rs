//! What a label of a gloss stands for, as in `LOC = "Case=Loc ADP case"`.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Role;
use crate::relations;
use crate::ud::is_upos;
use crate::ud::validity::tag_fits;

/// The features that a label gives its word, and what a word is that has nothing but labels.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Meaning {
    /// Each with its value.
    pub features: Vec<(String, String)>,
    /// The tag and the usual relation of such a word.
    pub role: Option<Role>,
}

impl FromStr for Meaning {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_name = |name: &str, others: &str| {
            name.starts_with(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || others.contains(c))
        };
        let mut meaning = Self::default();
        for item in text.split([' ', '|']).filter(|item| !item.is_empty()) {
            match (item.split_once('='), &mut meaning.role) {
                (Some((name, value)), _) if is_name(name, "[]") && is_name(value, ",") => {
                    meaning.features.push((name.into(), value.into()));
                }
                (None, None) if is_upos(item) => meaning.role = Some(Role::new(item, None)),
                (None, Some(Role { tag, relation: relation @ None }))
                    if relations::index(item).is_some() =>
                {
                    if !tag_fits(tag, item) {
                        return Err(format!("UD does not let {tag} be `{item}`"));
                    }
                    *relation = Some(item.into());
                }
                _ => {
                    return Err(format!(
                        "`{item}` is out of place; write features, a universal tag and its \
                         relation, as in \"Case=Loc ADP case\""
                    ));
                }
            }
        }
        Ok(meaning)
    }
}

impl fmt::Display for Meaning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let features = self.features.iter().map(|(name, value)| format!("{name}={value}"));
        let role = self.role.iter().flat_map(|it| [Some(it.tag.clone()), it.relation.clone()]);
        out.write_str(&Vec::from_iter(features.chain(role.flatten())).join(" "))
    }
}
