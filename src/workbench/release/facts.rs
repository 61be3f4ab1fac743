//! What only the user knows of a treebank.

use std::collections::BTreeMap;

use super::Release;
use crate::store::{Db, releases};
use crate::{Error, Result};

const GENRES: [&str; 18] = [
    "academic",
    "bible",
    "blog",
    "email",
    "fiction",
    "government",
    "grammar-examples",
    "learner-essays",
    "legal",
    "medical",
    "news",
    "nonfiction",
    "poetry",
    "reviews",
    "social",
    "spoken",
    "web",
    "wiki",
];

/// How a column may have been made.
const SOURCES: [&str; 5] = [
    "manual native",
    "automatic with corrections",
    "automatic",
    "converted from manual",
    "converted with corrections",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    Language,
    Summary,
    Since,
    License,
    Genre,
    Lemmas,
    Xpos,
    Features,
    Contributors,
    Contact,
}

impl Fact {
    pub fn flag(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// What its flag takes.
    pub fn wanted(self) -> String {
        match self {
            Self::Language => "an ISO 639 code of two or three letters".into(),
            Self::Summary => "a line or two on what the treebank is".into(),
            Self::Since => "the first release of UD to have the treebank, as in 2.18".into(),
            Self::License => "a licence that the text allows, as in \"CC BY-SA 4.0\"".into(),
            Self::Genre => format!("some of {}", GENRES.join(" ")),
            Self::Lemmas | Self::Xpos | Self::Features => {
                format!("how the column was made: \"{}\"", SOURCES.join("\", \""))
            }
            Self::Contributors => "names, as in \"Last, First; Last, First\"".into(),
            Self::Contact => "an e-mail address".into(),
        }
    }

    /// The value as UD writes it, if it is one that UD takes.
    fn written(self, typed: &str) -> Option<String> {
        let value = Vec::from_iter(typed.split_whitespace()).join(" ");
        let list = |separators: &[char]| {
            Vec::from_iter(value.split(separators).map(str::trim).filter(|it| !it.is_empty()))
        };
        match self {
            _ if value.is_empty() => Some(value),
            Self::Summary | Self::License => Some(value),
            Self::Language => {
                let is_code = matches!(value.len(), 2 | 3)
                    && value.bytes().all(|it| it.is_ascii_alphabetic());
                is_code.then(|| value.to_lowercase())
            }
            Self::Since => {
                let version = value.trim_start_matches(['U', 'D', ' ', 'v']);
                let (major, minor) = version.split_once('.')?;
                (major.parse::<u8>().is_ok() && minor.parse::<u8>().is_ok())
                    .then(|| format!("UD v{version}"))
            }
            Self::Genre => {
                let genres = list(&[' ', ',', ';']).join(" ").to_lowercase();
                genres.split(' ').all(|it| GENRES.contains(&it)).then_some(genres)
            }
            Self::Lemmas | Self::Xpos | Self::Features => match value.to_lowercase().as_str() {
                "manual" => Some("manual native".into()),
                source => SOURCES.contains(&source).then(|| source.into()),
            },
            Self::Contributors => Some(list(&[';']).join("; ")),
            Self::Contact => {
                let addresses = list(&[' ', ',', ';']);
                addresses.iter().all(|it| it.contains('@')).then(|| addresses.join(", "))
            }
        }
    }
}

/// What this call says, over what the project remembers.
pub struct Facts {
    remembered: BTreeMap<String, String>,
    given: BTreeMap<String, String>,
}

impl Facts {
    pub fn new(request: &Release, remembered: BTreeMap<String, String>) -> Result<Self> {
        let mut given = BTreeMap::new();
        for (fact, typed) in [
            (Fact::Language, &request.language),
            (Fact::Summary, &request.summary),
            (Fact::Since, &request.since),
            (Fact::License, &request.license),
            (Fact::Genre, &request.genre),
            (Fact::Lemmas, &request.lemmas),
            (Fact::Xpos, &request.xpos),
            (Fact::Features, &request.features),
            (Fact::Contributors, &request.contributors),
            (Fact::Contact, &request.contact),
        ] {
            let Some(typed) = typed else { continue };
            let refusal = || {
                Error::Usage(format!("--{} takes {}; not `{typed}`", fact.flag(), fact.wanted()))
            };
            given.insert(fact.flag(), fact.written(typed).ok_or_else(refusal)?);
        }
        Ok(Self { remembered, given })
    }

    pub fn get(&self, fact: Fact) -> Option<&str> {
        self.given(fact).or(self.remembered(fact)).filter(|value| !value.is_empty())
    }

    /// What this call says, which is empty if it says to forget.
    pub fn given(&self, fact: Fact) -> Option<&str> {
        self.given.get(&fact.flag()).map(String::as_str)
    }

    /// What the project knew before this call.
    pub fn remembered(&self, fact: Fact) -> Option<&str> {
        self.remembered.get(&fact.flag()).map(String::as_str)
    }

    pub fn remember(&self, db: &Db) -> Result<()> {
        self.given.iter().try_for_each(|(flag, value)| releases::set_flag(db, flag, value))
    }
}
