//! Correction rules: patterns and actions on a projected tree (Hwa et al. 2005, section 2.2).
//!
//! `docs/rules.md` describes the language.

mod apply;
mod read;

/// The rules of one file, in the order in which they apply.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rules {
    rules: Vec<Rule>,
}

impl Rules {
    /// The text of the rules that ship under this name.
    pub fn built_in(name: &str) -> Option<&'static str> {
        match name {
            "zh" => Some(include_str!("../../../rules/zh.rules")),
            "es" => Some(include_str!("../../../rules/es.rules")),
            "none" => Some(""),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
struct Rule {
    name: String,
    /// Whether the words are tried from last to first.
    backwards: bool,
    /// What the first word must be like.
    tests: Vec<Test>,
    searches: Vec<Search>,
    actions: Vec<Action>,
}

/// A word that a rule has found, numbered in the order of finding.
type Found = usize;

/// Looks for the nearest word that passes some tests.
#[derive(Clone, Debug, PartialEq)]
struct Search {
    /// False for `unless`: the rule goes on only if there is no such word.
    wanted: bool,
    place: Place,
    from: Found,
    tests: Vec<Test>,
    /// How many words are looked at.
    within: usize,
    /// The search gives up at a word that passes these, if there are any.
    until: Vec<Test>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    Before,
    After,
    HeadOf,
    ChildOf,
}

#[derive(Clone, Debug, PartialEq)]
struct Test {
    property: Property,
    /// False for `!=`.
    expected: bool,
}

/// Each holds if any of its choices does.
#[derive(Clone, Debug, PartialEq)]
enum Property {
    Word(Vec<String>),
    Tag(Vec<String>),
    SourceTag(Vec<String>),
    Relation(Vec<String>),
    State(Vec<State>),
    SameTagAs(Found),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Unattached,
    Root,
    Grouped,
    Stranded,
}

#[derive(Clone, Debug, PartialEq)]
enum Action {
    Attach { word: Found, head: Found, relation: String },
    Label { word: Found, relation: String },
    Lift(Found),
    Fill(Found),
}
