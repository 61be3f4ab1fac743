//! What a dictionary says of the function words.
//!
//! Only words that it lists as they stand are believed. Function words are short, and so look like
//! forms of many a lemma.

use treegraft_models::lexicon::Lexicon;
use treegraft_syntax::hints::Role;

use super::anchors::is_function_tag;
use super::function_words::{FunctionWord, Reason, Sense};

/// A further part of speech needs this share of the probability of the first.
const FURTHER: f32 = 0.3;

/// The parts of speech of a word that the dictionary has as it stands, likeliest first.
pub fn tags<'a>(lexicon: &'a Lexicon, form: &str) -> Vec<&'a str> {
    let mut matches = lexicon.matches(form);
    matches.retain(|found| found.is_exact && !found.entry.upos.is_empty());
    let mut tags = Vec::new();
    for found in matches.iter().filter(|it| it.probability >= FURTHER * matches[0].probability) {
        let tag = found.entry.upos.as_str();
        // A form in lower case is not the name that is spelt like it.
        let is_name = tag == "PROPN" && !form.starts_with(found.entry.spelling());
        if !is_name && !tags.contains(&tag) {
            tags.push(tag);
        }
    }
    tags
}

/// Whether the dictionary has a word in a closed class, unless it does not have the word.
pub fn is_function_word(lexicon: &Lexicon, form: &str) -> Option<bool> {
    let tags = tags(lexicon, form);
    (!tags.is_empty()).then(|| tags.iter().any(|tag| is_function_tag(tag) && *tag != "PUNCT"))
}

/// The `guess` with the parts of speech of the dictionary, if that has any. Those that were guessed
/// too come first, and keep their relation and their side.
pub fn corrected(guess: FunctionWord, tags: &[&str], before: f32) -> FunctionWord {
    if tags.is_empty() {
        return guess;
    }
    let is_listed = |sense: &&Sense| tags.contains(&sense.role.tag.as_str());
    let mut senses: Vec<Sense> = guess.senses.iter().filter(is_listed).cloned().collect();
    let is_borne_out = !senses.is_empty() && senses.first() == guess.senses.first();
    for tag in tags.iter().filter(|tag| guess.sense(tag).is_none()) {
        senses.push(Sense { role: Role::new(tag, usual_relation(tag)), before });
    }
    let reason = if is_borne_out { guess.reason } else { Reason::Lexicon };
    FunctionWord { senses, reason, ..guess }
}

fn usual_relation(tag: &str) -> Option<&'static str> {
    match tag {
        "ADP" => Some("case"),
        "AUX" => Some("aux"),
        "CCONJ" => Some("cc"),
        "DET" => Some("det"),
        "PART" => Some("advmod"),
        "SCONJ" => Some("mark"),
        _ => None,
    }
}
