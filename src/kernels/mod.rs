//! The vectorised inner loops.
