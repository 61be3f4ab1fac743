//! The stages of the methods that follow a paper.

pub mod dpa;
pub mod induction;
pub mod rca;
pub mod soft;
