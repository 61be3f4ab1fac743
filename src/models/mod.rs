//! Taggers and parsers.
