//! Tests of the real binary, on the example corpus and on files that the tests write.

#[path = "../support/mod.rs"]
mod support;
