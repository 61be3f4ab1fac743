//! Grammar induction without source trees.
