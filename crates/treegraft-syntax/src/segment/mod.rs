//! Where sentences end, and which sentences of a text and its translation belong together.

mod pairing;
mod stops;
#[cfg(test)]
mod tests;

pub use self::pairing::{ROW_SENTENCES, length_deviation, pair_up};
pub use self::stops::{is_finished, sentences};
