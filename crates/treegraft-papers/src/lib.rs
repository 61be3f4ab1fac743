//! Three published methods of projection, each as its paper describes it.
//!
//! A part of [treegraft](https://docs.rs/treegraft), whose own API is the stable one.

pub mod dpa;
pub mod rca;
pub mod soft;
