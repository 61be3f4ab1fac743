//! What the glosses say of heads and relations.

use treegraft_models::glosses::Reading;
use treegraft_syntax::{Sentence, relations};

/// The relation that a word is expected to have by one of its features.
const BY_FEATURE: [(&str, &str, &str); 11] = [
    ("VerbForm", "Conv", "advcl"),
    ("VerbForm", "Part", "acl"),
    ("VerbForm", "Inf", "xcomp"),
    ("Case", "Erg", "nsubj"),
    ("Case", "Nom", "nsubj"),
    ("Case", "Acc", "obj"),
    ("Case", "Dat", "iobj"),
    ("Case", "Gen", "nmod"),
    ("Case", "Voc", "vocative"),
    ("Case", "Abs", ""),
    ("Case", "", "obl"),
];
const NOMINAL: [&str; 6] = ["NOUN", "PROPN", "PRON", "NUM", "ADJ", "X"];
const CONTENT: [&str; 8] = ["NOUN", "PROPN", "PRON", "NUM", "ADJ", "X", "VERB", "ADV"];

/// The relation that the labels of a word's gloss call for.
pub fn expected(reading: &Reading) -> Option<usize> {
    let holds = |(name, value, _): &&(&str, &str, &str)| {
        reading.feature(name).is_some_and(|own| value.is_empty() || own == *value)
    };
    relations::index(BY_FEATURE.iter().find(holds)?.2)
}

/// The word that a function word with this `relation` most likely leans on: the nearest of the
/// right kind, on its usual side if there is one. `before` is how often it precedes its head.
pub fn host(
    sentence: &Sentence,
    word: usize,
    relation: &str,
    reading: &Reading,
    before: f32,
) -> Option<usize> {
    let is_clausal = reading.feature("Polarity").is_some();
    let (kinds, reach): (&[&str], usize) = match relation {
        "det" => (&["NOUN", "PROPN"], 3),
        "case" if before > 0.5 => (&NOMINAL, 3),
        "case" | "cop" => (&CONTENT, 3),
        "aux" | "mark" => (&["VERB"], 6),
        "advmod" if is_clausal => (&["VERB"], 6),
        "advmod" => (&CONTENT, 3),
        "discourse" | "cc" => (&["VERB"], 10),
        _ => return None,
    };
    let is_host = |&other: &usize| kinds.contains(&sentence.tag(other));
    let left = (word.saturating_sub(reach)..word).rfind(is_host);
    let right = (word + 1..sentence.len()).take(reach).find(is_host);
    if before > 0.5 { right.or(left) } else { left.or(right) }
}
