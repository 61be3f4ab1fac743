//! Where sentences end.

mod stops;
#[cfg(test)]
mod tests;

pub use self::stops::{is_finished, sentences};
