//! A person's corrections: which sentences to ask for, storing them, and what they tell.

pub mod batch;
pub mod compare;
pub mod edit;
pub mod estimate;
pub mod file;
pub mod learning;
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
mod mended;
mod revise;

use self::guesses::Guesses;
use treegraft_syntax::ud::UdSentence;

/// The notes in MISC that give the confidence in a word's head, and name its doubtful cells.
const CONFIDENCE: &str = "Confidence=";
const DOUBT: &str = "Doubt=";

/// Takes out what treegraft wrote into a sentence about its guess.
fn strip_notes(sentence: &mut UdSentence) {
    for key in ["annotator", "checked", "confidence", "matches", "pair"] {
        sentence.remove_comment(key);
    }
    for word in &mut sentence.words {
        let notes = word.misc.iter().flat_map(|misc| misc.split('|'));
        let is_ours = |note: &str| note.starts_with(CONFIDENCE) || note.starts_with(DOUBT);
        let kept: Vec<&str> = notes.filter(|note| !is_ours(note)).collect();
        word.misc = (!kept.is_empty()).then(|| kept.join("|"));
    }
}
