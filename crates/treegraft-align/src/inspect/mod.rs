//! Statistics that show a bitext to be faulty before anything is learnt from it. They know no
//! language: each compares the text with itself, or with other text of the user's.

mod fingerprint;
mod languages;
mod spelling;
#[cfg(test)]
mod tests;
mod words;

pub use fingerprint::{fingerprint, fingerprints};
pub use languages::{Languages, Misplaced, SecondLanguage, second_language};
pub use spelling::{Respelling, respelling};
pub use words::WordCounts;
