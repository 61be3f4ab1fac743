//! The projection methods.

pub mod arcs;
pub mod dpa;
mod heads;
pub mod rca;
pub mod relations;
pub mod soft;
mod source_arcs;
pub mod spans;
pub mod tags;

/// Reads the value of a flag that is a share or a probability.
fn fraction(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value| (0.0..=1.0).contains(value)).ok_or("expected 0 to 1")
}
