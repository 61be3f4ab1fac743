//! The projection methods.

pub mod rca;
