//! The projection methods.
