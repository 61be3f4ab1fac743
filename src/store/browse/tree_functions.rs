//! The SQL functions that show a stored tree as rows: its phrases, productions or arcs.

use rusqlite::types::{Value, ValueRef};

use super::rules::{Use, attachments, productions};
use crate::store::row_function::{RowFunction, Rows};
use crate::store::text::{split_numbers, split_words};
use crate::{Error, Result};
use treegraft_formats::brackets;
use treegraft_syntax::{Arcs, Bracket, Sentence, Span, Tree};

/// `brackets(tree)`: the phrases of a bracketed tree, in preorder.
pub const BRACKETS: RowFunction = RowFunction {
    name: c"brackets",
    columns: &["start", "end", "label", "words"],
    arguments: 1,
    rows: |arguments| {
        let (sentence, tree) = tree_argument("brackets", arguments[0])?;
        let phrase = |bracket: &Bracket| Use { rule: bracket.label.clone(), words: bracket.span };
        Ok(rows(&sentence, tree.brackets().iter().map(phrase).collect()))
    },
};

/// `productions(tree)`: the rules of a bracketed tree.
pub const PRODUCTIONS: RowFunction = RowFunction {
    name: c"productions",
    columns: COLUMNS,
    arguments: 1,
    rows: |arguments| {
        let (sentence, tree) = tree_argument("productions", arguments[0])?;
        Ok(rows(&sentence, productions(&sentence, &tree)))
    },
};

/// `attachments(words, tags, heads, relations)`: the arcs of a dependency tree.
pub const ATTACHMENTS: RowFunction =
    RowFunction { name: c"attachments", columns: COLUMNS, arguments: 4, rows: attachment_rows };

const COLUMNS: &[&str] = &["start", "end", "rule", "words"];

fn attachment_rows(arguments: &[ValueRef<'_>]) -> Result<Rows> {
    let [words, tags, heads, relations] = [0, 1, 2, 3].map(|at| text(arguments[at]));
    let sentence = Sentence::tagged(split_words(words), split_words(tags));
    let arcs =
        Arcs { heads: split_numbers(heads).unwrap_or_default(), relations: split_words(relations) };
    if arcs.heads.len() != sentence.len() || arcs.check().is_err() {
        return Err(Error::Failed(
            "attachments() needs the words, tags, heads and relations of one tree".into(),
        ));
    }
    Ok(rows(&sentence, attachments(&sentence, &arcs)))
}

fn tree_argument(function: &str, argument: ValueRef<'_>) -> Result<(Sentence, Tree)> {
    let refuse = |fault| Error::Failed(format!("{function}() needs a tree: {fault}"));
    brackets::parse(text(argument)).map_err(refuse)
}

fn text(argument: ValueRef<'_>) -> &str {
    argument.as_str().unwrap_or_default()
}

fn rows(sentence: &Sentence, uses: Vec<Use>) -> Rows {
    let row = |Use { rule, words: Span { start, end } }| {
        let words = sentence.words[start..end].join(" ");
        vec![Value::Integer(start as i64), Value::Integer(end as i64), rule.into(), words.into()]
    };
    uses.into_iter().map(row).collect()
}
