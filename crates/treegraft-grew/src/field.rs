//! What a pattern can ask of a word, and a rule can change.

use std::borrow::Cow;

use treegraft_syntax::ud::{UdSentence, Word};

/// The anchor's form. It has no other field but its id.
pub const ANCHOR_FORM: &str = "__0__";

/// Notes that a rule adds to MISC, not to FEATS. So are those that start with `Correct`.
const NOTES: [&str; 9] = [
    "Gloss",
    "LGloss",
    "LTranslit",
    "Lang",
    "MGloss",
    "MSeg",
    "OrigLang",
    "SpaceAfter",
    "Translit",
];

/// A column of CoNLL-U, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the columns are CoNLL-U's")]
pub enum Field {
    Id,
    Form,
    Lemma,
    Upos,
    Xpos,
    Feats,
    Head,
    Deprel,
    Deps,
    Misc,
    /// `nsubj` of `nsubj:pass`.
    MainRelation,
    /// `pass` of `nsubj:pass`.
    Subtype,
    /// The value of a feature, or failing that of a note in MISC.
    Feature(String),
    /// The value of a note in MISC.
    Note(String),
}

impl Field {
    /// The field of a node with this name in Grew.
    pub(crate) fn of_node(name: &str) -> Result<Self, String> {
        Ok(match name {
            "id" | "__id__" => Self::Id,
            "form" => Self::Form,
            "lemma" => Self::Lemma,
            "upos" => Self::Upos,
            "xpos" => Self::Xpos,
            "feats" => Self::Feats,
            "head" => Self::Head,
            "deprel" => Self::Deprel,
            "deps" => Self::Deps,
            "misc" => Self::Misc,
            "textform" | "wordform" | "__RAW_MISC__" => {
                return Err(format!("`{name}` is not supported; there are `form` and `misc`"));
            }
            "cat" | "pos" | "tag" => return Err(format!("`{name}` is called `upos`")),
            "FORM" | "LEMMA" | "UPOS" | "XPOS" | "DEPREL" => {
                return Err(format!("`{name}` is written `{}`", name.to_lowercase()));
            }
            _ => match (name.strip_prefix("__MISC__"), name.split_once("__")) {
                (Some(note), _) => Self::Note(note.into()),
                (_, Some((feature, layer))) => Self::Feature(format!("{feature}[{layer}]")),
                _ => Self::Feature(name.into()),
            },
        })
    }

    /// The field of an edge with this name in Grew.
    pub(crate) fn of_edge(name: &str) -> Result<Self, String> {
        match name {
            "label" => Ok(Self::Deprel),
            "1" => Ok(Self::MainRelation),
            "2" => Ok(Self::Subtype),
            _ => Err(format!(
                "the edge feature `{name}` is not supported; there are `label`, `1` and `2`"
            )),
        }
    }

    /// Its value at a place of the sentence, unless that is `_`.
    pub(crate) fn get<'a>(&self, sentence: &'a UdSentence, place: usize) -> Option<Cow<'a, str>> {
        if *self == Self::Id {
            return Some(place.to_string().into());
        }
        let Some(word) = place.checked_sub(1).map(|index| &sentence.words[index]) else {
            return (*self == Self::Form).then_some(ANCHOR_FORM.into());
        };
        let value = match self {
            Self::Id | Self::Head => return word.head.map(|head| head.to_string().into()),
            Self::Form => Some(word.form.as_str()),
            Self::Lemma => word.lemma.as_deref(),
            Self::Upos => word.upos.as_deref(),
            Self::Xpos => word.xpos.as_deref(),
            Self::Feats => word.feats.as_deref(),
            Self::Deps => word.deps.as_deref(),
            Self::Misc => word.misc.as_deref(),
            Self::Deprel | Self::MainRelation | Self::Subtype => {
                self.of_label(word.deprel.as_deref()?)
            }
            Self::Feature(name) => entry(&word.feats, name).or_else(|| entry(&word.misc, name)),
            Self::Note(name) => entry(&word.misc, name),
        };
        value.map(Cow::Borrowed)
    }

    /// The part of a label that this field of an edge stands for.
    pub(crate) fn of_label<'a>(&self, label: &'a str) -> Option<&'a str> {
        match self {
            Self::MainRelation => label.split(':').next(),
            Self::Subtype => Some(label.split_once(':')?.1),
            _ => Some(label),
        }
    }

    /// Whether [`Self::set`] can change it. The tree is changed through its edges.
    pub(crate) fn is_settable(&self) -> bool {
        !matches!(self, Self::Id | Self::Head | Self::Deps)
    }

    /// Changes or empties a field of a word that is no part of its edge.
    pub(crate) fn set(&self, word: &mut Word, value: Option<String>) {
        let is_note = |name: &str| {
            entry(&word.feats, name).is_none()
                && (entry(&word.misc, name).is_some()
                    || NOTES.contains(&name)
                    || name.starts_with("Correct"))
        };
        match self {
            Self::Form => word.form = value.unwrap_or_default(),
            Self::Lemma => word.lemma = value,
            Self::Upos => word.upos = value,
            Self::Xpos => word.xpos = value,
            Self::Feats => word.feats = value,
            Self::Misc => word.misc = value,
            Self::Feature(name) if !is_note(name) => {
                let mut features = with_entry(&word.feats, name, value);
                features.sort_by_key(|feature| feature.to_lowercase());
                word.feats = joined(&features);
            }
            Self::Feature(name) | Self::Note(name) => {
                word.misc = joined(&with_entry(&word.misc, name, value));
            }
            _ => {}
        }
    }
}

fn value_of<'a>(entry: &'a str, name: &str) -> Option<&'a str> {
    entry.strip_prefix(name)?.strip_prefix('=')
}

/// The value of `name` in a column such as `Case=Nom|Number=Sing`.
fn entry<'a>(column: &'a Option<String>, name: &str) -> Option<&'a str> {
    column.as_deref()?.split('|').find_map(|entry| value_of(entry, name))
}

/// The entries of such a column, with that of `name` changed, added or removed.
fn with_entry(column: &Option<String>, name: &str, value: Option<String>) -> Vec<String> {
    let mut entries: Vec<_> =
        column.iter().flat_map(|it| it.split('|')).map(String::from).collect();
    let old = entries.iter().position(|entry| value_of(entry, name).is_some());
    let replaced = old.map_or(entries.len()..entries.len(), |at| at..at + 1);
    entries.splice(replaced, value.map(|value| format!("{name}={value}")));
    entries
}

fn joined(entries: &[String]) -> Option<String> {
    (!entries.is_empty()).then(|| entries.join("|"))
}
