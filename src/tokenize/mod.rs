//! Word splitting.
