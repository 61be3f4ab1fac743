//! The vectorised inner loops.

pub mod max_plus;
