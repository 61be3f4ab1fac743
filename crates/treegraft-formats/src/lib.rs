//! The files that come in and go out: encodings, brackets, CoNLL-U, links and bitexts.
//!
//! Every reader streams from an [`Input`], which has already dealt with compression, encodings
//! and line ends. [`corpus`] reads parallel files in step and skips faulty pairs; [`treebank`]
//! reads gold data whole and refuses faults. What a file holds is decided in `guess`.

#[cfg(test)]
mod arbitrary;
pub mod backslash;
pub mod bible;
pub mod bitext;
pub mod brackets;
mod cells;
pub mod conllu;
pub mod corpus;
pub mod glossed;
mod guess;
pub mod hints;
mod input;
pub mod lexicon;
pub mod limits;
pub mod lines;
pub mod links;
pub mod markup;
pub mod output;
pub mod parts_of_speech;
mod pieces;
pub mod prose;
mod references;
mod stream;
pub mod text;
pub mod treebank;
mod xml;

pub use guess::{Columns, Format, Wanted};
pub use input::Input;
pub use stream::{is_dash, is_stream, refuse_shared_stdin};
pub use treegraft_syntax::escape::{composed, is_separator};

/// Whether a line holds nothing but ASCII blanks.
pub fn is_blank(line: &str) -> bool {
    line.trim_ascii_start().is_empty()
}

/// Whether `word` is one of the words of `list`.
fn lists(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// Whether `text` is ASCII digits and nothing else.
fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
