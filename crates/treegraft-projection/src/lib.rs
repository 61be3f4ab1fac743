//! What word links say of the target: its grammar, its tags, its arcs and its phrases.
//!
//! A part of [treegraft](https://docs.rs/treegraft), whose own API is the stable one.

pub mod arcs;
pub mod grammar;
pub mod spans;
pub mod tags;
