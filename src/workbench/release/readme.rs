//! The README and the licence. Once they are written they are the user's: only the summary and the
//! lines of metadata are kept up to date.

use super::facts::{Fact, Facts};
use treegraft_syntax::ud::{UdSentence, Word};

const PROSE: &str = "# Summary

# Introduction

The annotation was made with treegraft, and every tree was checked by hand.

The split follows UD's rules for size. Below 20,000 words, all is test data. Above that, about
10,000 words or more are test data, a tenth of the rest is development data, and the remainder is
training data. Marked documents are kept whole, and a sentence stays in the part that it was first
released in.

# Acknowledgments

# Changelog

";

const START: &str =
    "=== Machine-readable metadata (DO NOT REMOVE!) ================================";
const END: &str = "===============================================================================";
const NOT_AVAILABLE: &str = "not available";

/// Where a line of metadata has its value from.
enum Source {
    User(Fact),
    /// From the user, if any word has the column.
    Column(Fact, fn(&Word) -> bool),
    /// What holds of any release, unless the user writes otherwise.
    Usual(&'static str),
}

/// UD counts a guess that a person has checked as manual.
const METADATA: [(&str, Source); 13] = [
    ("Data available since", Source::User(Fact::Since)),
    ("License", Source::User(Fact::License)),
    ("Includes text", Source::Usual("yes")),
    ("Parallel", Source::Usual("no")),
    ("Genre", Source::User(Fact::Genre)),
    ("Lemmas", Source::Column(Fact::Lemmas, |word| word.lemma.is_some())),
    ("UPOS", Source::Usual("manual native")),
    ("XPOS", Source::Column(Fact::Xpos, |word| word.xpos.is_some())),
    ("Features", Source::Column(Fact::Features, |word| word.feats.is_some())),
    ("Relations", Source::Usual("manual native")),
    ("Contributors", Source::User(Fact::Contributors)),
    ("Contributing", Source::Usual("elsewhere")),
    ("Contact", Source::User(Fact::Contact)),
];

pub struct Readme {
    pub text: String,
    licence: String,
    /// What it does not say yet.
    blanks: Vec<Fact>,
}

impl Readme {
    /// A new README, or the `old` one brought up to date.
    pub fn new(old: Option<&str>, facts: &Facts, trees: &[&UdSentence]) -> Self {
        let old = old.filter(|text| !text.trim().is_empty()).unwrap_or(PROSE);
        let mut lines =
            Vec::from_iter(old.trim_start_matches('\u{feff}').lines().map(String::from));
        let mut blanks = Vec::new();
        if !put_summary(&mut lines, facts) {
            blanks.push(Fact::Summary);
        }
        let start = lines.iter().rposition(|it| it.starts_with("=== Machine-readable metadata"));
        let start = start.unwrap_or_else(|| {
            lines.extend(["<pre>", START, END, "</pre>"].map(String::from));
            lines.len() - 3
        });
        let (mut next, mut licence) = (start + 1, String::new());
        for (key, source) in METADATA {
            let label = format!("{key}:");
            let at = (start..lines.len()).find(|&at| lines[at].starts_with(&label)).unwrap_or_else(
                || {
                    lines.insert(next, label.clone());
                    next
                },
            );
            let written = Some(lines[at][label.len()..].trim()).filter(|it| !it.is_empty());
            let mut words = trees.iter().flat_map(|tree| &tree.words);
            let value = match source {
                Source::Usual(usual) => written.unwrap_or(usual),
                Source::Column(_, is_filled) if !words.any(is_filled) => NOT_AVAILABLE,
                Source::User(fact) | Source::Column(fact, _) => {
                    let written = written.filter(|it| *it != NOT_AVAILABLE);
                    let value =
                        facts.given(fact).or(written).or(facts.get(fact)).unwrap_or_default();
                    blanks.extend(value.is_empty().then_some(fact));
                    if fact == Fact::License {
                        licence = value.into();
                    }
                    value
                }
            };
            lines[at] = format!("{label} {value}").trim_end().into();
            next = at + 1;
        }
        Self { text: lines.join("\n") + "\n", licence, blanks }
    }

    /// The flags that would fill its blanks, each with what it takes.
    pub fn missing(&self) -> Vec<(String, String)> {
        self.blanks.iter().map(|fact| (format!("--{}", fact.flag()), fact.wanted())).collect()
    }

    /// The text for LICENSE.txt, unless the `old` one is the user's own and still holds.
    pub fn licence(&self, old: Option<&str>, facts: &Facts) -> Option<String> {
        let before = facts.remembered(Fact::License);
        let is_ours = old.is_none_or(|old| {
            old == licence("") || old.starts_with(LICENSED) && old.lines().count() <= 2
        });
        let is_changed = before.is_some() && facts.get(Fact::License) != before;
        (is_ours || is_changed).then(|| licence(&self.licence))
    }
}

/// Writes the summary if it is given, or if there is none. Returns whether there now is one.
fn put_summary(lines: &mut Vec<String>, facts: &Facts) -> bool {
    let heading = lines.iter().position(|line| line.trim() == "# Summary").unwrap_or_else(|| {
        lines.splice(..0, ["# Summary".into(), String::new()]);
        0
    });
    let is_end = |line: &&String| {
        line.starts_with("# ") || line.starts_with("<pre>") || line.starts_with("===")
    };
    let section =
        heading + 1..heading + 1 + lines[heading + 1..].iter().take_while(|it| !is_end(it)).count();
    let is_written = lines[section.clone()].iter().any(|line| !line.trim().is_empty());
    let is_new = facts.get(Fact::Summary) != facts.remembered(Fact::Summary);
    if is_written && !is_new {
        return true;
    }
    let summary = facts.get(Fact::Summary);
    let text = summary.into_iter().flat_map(|summary| [summary, ""]);
    lines.splice(section, [""].into_iter().chain(text).map(String::from));
    summary.is_some()
}

const LICENSED: &str = "This treebank is released under the licence ";

/// Names a licence, and for one of Creative Commons says where its terms are.
fn licence(name: &str) -> String {
    let lower = name.to_lowercase();
    let address = match Vec::from_iter(lower.split([' ', '-']))[..] {
        [""] => return "No licence has been chosen for this treebank yet.\n".into(),
        ["cc0"] | ["cc0", "1.0"] => "publicdomain/zero/1.0".into(),
        ["cc", "by", ref terms @ .., version @ ("3.0" | "4.0")] => {
            format!("licenses/{}/{version}", [&["by"], terms].concat().join("-"))
        }
        _ => return format!("{LICENSED}{name}.\n"),
    };
    format!("{LICENSED}{name}.\nIts terms are at https://creativecommons.org/{address}/legalcode\n")
}
