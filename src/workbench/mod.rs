//! A person's corrections: which sentences to ask for, storing them, and what they tell.

pub mod batch;
pub mod compare;
pub mod edit;
pub mod estimate;
pub mod file;
pub mod lists;
pub mod release;
pub mod search;
pub mod slips;
pub mod suggest;

mod analysis;
mod check;
mod choose;
mod guesses;
mod labels;
mod revise;

use self::guesses::Guesses;
use treegraft_syntax::ud::UdSentence;

/// The note in MISC that gives a word's confidence.
const CONFIDENCE: &str = "Confidence=";

/// Takes out what treegraft wrote into a sentence about its guess.
fn strip_notes(sentence: &mut UdSentence) {
    for key in ["annotator", "checked", "confidence", "matches", "pair"] {
        sentence.remove_comment(key);
    }
    for word in &mut sentence.words {
        let notes = word.misc.iter().flat_map(|misc| misc.split('|'));
        let kept: Vec<&str> = notes.filter(|note| !note.starts_with(CONFIDENCE)).collect();
        word.misc = (!kept.is_empty()).then(|| kept.join("|"));
    }
}
