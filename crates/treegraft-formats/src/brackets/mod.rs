//! Bracketed trees, as in the Penn Treebank.

mod builder;
mod leaves;
mod reader;
#[cfg(test)]
mod tests;
mod wrapping;

use treegraft_syntax::escape::push_token;
use treegraft_syntax::{Sentence, Tree};

use self::builder::{Builder, Dialect, Reading};
pub use self::reader::Reader;
pub(super) use self::reader::build;
pub(super) use self::wrapping::{Wrapping, begins_tree};

/// The preterminal over a word that has no tag, and the label of a phrase that has none.
const UNKNOWN_LABEL: &str = "X";

/// The tree on one line, inside `(ROOT ...)`, with a preterminal over every word.
pub fn format(sentence: &Sentence, tree: &Tree) -> String {
    let mut out = String::from("(ROOT");
    let mut brackets = tree.brackets().iter().peekable();
    let mut open_ends = Vec::new();
    for (index, word) in sentence.written().iter().enumerate() {
        while let Some(bracket) = brackets.next_if(|bracket| bracket.span.start == index) {
            open(&mut out, &bracket.label);
            open_ends.push(bracket.span.end);
        }
        open(&mut out, sentence.tag(index));
        out.push(' ');
        push_token(&mut out, if word.is_empty() { "_" } else { word });
        // NLTK would read `\)` as part of the word.
        out.push_str(if word.ends_with('\\') { " )" } else { ")" });
        while open_ends.pop_if(|end| *end <= index + 1).is_some() {
            out.push(')');
        }
    }
    out + &")".repeat(open_ends.len() + 1)
}

fn open(out: &mut String, label: &str) {
    out.push_str(" (");
    push_token(out, if label.is_empty() { UNKNOWN_LABEL } else { label });
}

/// The inverse of [`format`]: labels stay as they are. Other people's trees go through [`Reader`].
pub fn parse(text: &str) -> Result<(Sentence, Tree), String> {
    let mut builder = Builder::new(Dialect::Verbatim);
    let mut trees = Vec::new();
    builder.read(text, Reading::Strict, &mut trees)?;
    match trees.pop() {
        Some(tree) if trees.is_empty() && !builder.is_open() => Ok(tree),
        _ => Err("this is not one whole tree".into()),
    }
}
