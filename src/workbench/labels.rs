//! The tags, relations and features that level 2 of UD's validator takes.

use strsim::damerau_levenshtein;
use treegraft_syntax::relations;
use treegraft_syntax::ud::{UPOS, Word, is_upos, upos};

/// The rules that trees are held to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    Ud,
    /// Any labels, on any tree.
    Other,
}

impl Scheme {
    /// UD, unless more than a tenth of these relations are foreign to it.
    pub fn of(relations: &[String]) -> Self {
        let foreign =
            relations.iter().filter(|name| !name.is_empty() && !is_relation(name)).count();
        if foreign * 10 > relations.len() { Self::Other } else { Self::Ud }
    }
}

/// What the first version of UD called a relation, and what it is now.
const RENAMED: [(&str, &str); 7] = [
    ("auxpass", "aux:pass"),
    ("csubjpass", "csubj:pass"),
    ("dobj", "obj"),
    ("mwe", "fixed"),
    ("name", "flat"),
    ("neg", "advmod"),
    ("nsubjpass", "nsubj:pass"),
];
/// More of a label than this is neither compared nor shown.
const MAX_LETTERS: usize = 60;

/// A label that UD does not have.
pub struct OddLabel<'a> {
    pub label: &'a str,
    /// What is wrong, with the nearest right spelling.
    pub cause: String,
}

/// The labels of a word that UD does not have.
pub fn odd_labels(word: &Word) -> Vec<OddLabel<'_>> {
    let mut found = Vec::new();
    let mut report = |label, fault: &str, nearest: Option<String>| {
        let advice = nearest.map(|it| format!("; did you mean `{it}`?")).unwrap_or_default();
        found.push(OddLabel { label, cause: format!("`{}` {fault}{advice}", shortened(label)) });
    };
    if let Some(tag) = word.upos.as_deref().filter(|tag| !is_upos(tag)) {
        report(tag, "is not a UD tag", Some(nearest_tag(&shortened(tag)).into()));
    }
    if let Some(relation) = word.deprel.as_deref().filter(|relation| !is_relation(relation)) {
        report(relation, "is not a UD relation", Some(nearest_relation(&shortened(relation))));
    }
    let features: Vec<&str> = word.feats.iter().flat_map(|feats| feats.split('|')).collect();
    for (index, &feature) in features.iter().enumerate() {
        let name = |feature: &'_ str| feature.split('=').next().map(String::from);
        if !is_feature(feature) {
            let nearest = Some(respelt_feature(&shortened(feature))).filter(|it| is_feature(it));
            report(feature, "is not a UD feature such as Case=Nom", nearest);
        } else if features[..index].iter().any(|earlier| name(earlier) == name(feature)) {
            report(feature, "repeats a feature; write several values as in Case=Acc,Dat", None);
        }
    }
    found
}

/// Puts a word's features and their values in the validator's order.
pub fn sort_features(word: &mut Word) {
    let Some(feats) = &word.feats else { return };
    let sorted = |feature: &str| {
        let Some((name, values)) = feature.split_once('=') else { return feature.to_owned() };
        let mut values: Vec<&str> = values.split(',').collect();
        values.sort_by_key(|value| value.to_lowercase());
        values.dedup();
        format!("{name}={}", values.join(","))
    };
    let mut features: Vec<String> = feats.split('|').map(sorted).collect();
    features.sort_by_key(|feature| feature.to_lowercase());
    features.dedup();
    word.feats = Some(features.join("|"));
}

fn shortened(label: &str) -> String {
    label.chars().take(MAX_LETTERS).collect()
}

fn is_relation(name: &str) -> bool {
    name == "root" || relations::index(name).is_some()
}

fn is_feature(feature: &str) -> bool {
    let Some((name, values)) = feature.split_once('=') else { return false };
    let (name, layer) = match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
        Some((name, layer)) => (name, Some(layer)),
        None => (name, None),
    };
    let is_plain =
        |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_alphanumeric());
    is_plain(name)
        && name.starts_with(char::is_uppercase)
        && layer.is_none_or(|layer| is_plain(layer) && !layer.contains(char::is_uppercase))
        && values.split(',').all(|value| is_plain(value) && !value.starts_with(char::is_lowercase))
}

fn nearest<'a>(typed: &str, known: impl Iterator<Item = &'a str>) -> &'a str {
    known.min_by_key(|name| damerau_levenshtein(typed, name)).unwrap_or_default()
}

fn nearest_tag(typed: &str) -> &'static str {
    let capitals = typed.to_uppercase();
    match upos(&capitals, "word", "dep") {
        "X" => nearest(&capitals, UPOS.into_iter()),
        known => known,
    }
}

fn nearest_relation(typed: &str) -> String {
    let typed = typed.to_lowercase();
    if let Some((_, now)) = RENAMED.iter().find(|(old, _)| *old == typed) {
        return (*now).into();
    }
    let (main, subtype) = typed.split_once([':', '_', '-', '@']).unwrap_or((&typed, ""));
    let main = nearest(main, relations::below_root().chain(["root"]));
    let subtype: String = subtype.chars().filter(char::is_ascii_lowercase).collect();
    if subtype.is_empty() || main == "root" { main.into() } else { format!("{main}:{subtype}") }
}

fn respelt_feature(typed: &str) -> String {
    let capitalised = |text: &str| {
        let mut letters =
            text.chars().filter(|it| it.is_ascii_alphanumeric() || "[]".contains(*it));
        letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
    };
    let (name, values) = typed.split_once(['=', ':']).unwrap_or((typed, ""));
    let (name, values): (String, Vec<String>) =
        (capitalised(name), values.split(',').map(capitalised).collect());
    format!("{name}={}", values.join(","))
}
