//! The universal tag for a part of speech as a dictionary or a glossed text names it.

use std::collections::HashMap;
use std::sync::LazyLock;

static UPOS_OF: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let lines = include_str!("../rules/parts-of-speech.txt").lines();
    let rules = lines.filter(|line| !line.starts_with('#')).filter_map(|line| {
        let mut names = line.split_whitespace();
        let upos = names.next()?;
        Some(names.map(move |name| (name, upos)))
    });
    rules.flatten().collect()
});

/// Words that name a part of speech alone, and only narrow another beside it.
const QUALIFIERS: &str = "adverbial case demonstrative modal name negative nominal number proper";

/// The universal tag that `name` stands for: `n`, `v.t.`, `Verb`, `Transitive verb`, `n (inan)`.
pub fn upos_named(name: &str) -> Option<&'static str> {
    let name = name.to_lowercase();
    let parts = name.split(|c: char| !c.is_alphabetic()).filter(|part| !part.is_empty());
    let mut parts: Vec<&str> = parts.collect();
    let whole = parts.concat();
    parts.sort_by_key(|part| crate::lists(QUALIFIERS, part));
    parts.insert(0, &whole);
    parts.into_iter().find_map(|part| UPOS_OF.get(part).copied())
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_syntax::ud::UPOS;

    #[test]
    fn usual_names_are_understood() {
        for upos in UPOS {
            assert_eq!(upos_named(upos), Some(upos));
        }
        assert!(UPOS_OF.values().all(|upos| UPOS.contains(upos)));
        let names =
            ["n", "v.t.", "Transitive verb", "n (inan)", "N.Prop", "Demonstrative pronoun", "v2"];
        let tags = ["NOUN", "VERB", "VERB", "NOUN", "PROPN", "PRON", "VERB"];
        assert_eq!(names.map(upos_named), tags.map(Some));
        assert_eq!(["", "?", "suffix"].map(upos_named), [None; 3]);
    }
}
