//! Scores against gold data.
