//! The projection methods.

pub mod rca;
pub mod tags;
