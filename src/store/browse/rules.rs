//! The rules that a tree uses, under the names that queries give them and searches take.

use rusqlite::types::{Value, ValueRef};

use crate::formats::brackets;
use crate::store::row_function::{RowFunction, Rows};
use crate::store::text::{split_numbers, split_words};
use crate::syntax::{Arcs, Bracket, Sentence, Span, Tree};
use crate::{Error, Result};

/// What stands between the two sides of a rule.
pub const ARROW: &str = "→";

/// One use of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Use {
    /// `NP → DET NOUN` for a phrase; `NOUN → amod ADJ` for an arc.
    pub rule: String,
    /// The phrase, or the words from one end of the arc to the other.
    pub words: Span,
}

/// Each phrase with its children, in preorder.
pub fn productions(sentence: &Sentence, tree: &Tree) -> Vec<Use> {
    let brackets = tree.brackets();
    let production = |(index, parent): (usize, &Bracket)| {
        let mut rule = format!("{} {ARROW}", parent.label);
        let mut below = brackets[index + 1..].iter().peekable();
        let mut word = parent.span.start;
        while word < parent.span.end {
            while below.next_if(|inner| inner.span.start < word).is_some() {}
            let child = below.next_if(|child| child.span.start == word);
            rule.extend([" ", child.map_or(tag(sentence, word), |child| &child.label)]);
            word = child.map_or(word + 1, |child| child.span.end);
        }
        Use { rule, words: parent.span }
    };
    brackets.iter().enumerate().map(production).collect()
}

/// Each arc between two words.
pub fn attachments(sentence: &Sentence, arcs: &Arcs) -> Vec<Use> {
    let attachment = |(word, (head, relation)): (usize, (&usize, &String))| {
        let head = head.checked_sub(1)?;
        let rule = format!("{} {ARROW} {relation} {}", tag(sentence, head), tag(sentence, word));
        Some(Use { rule, words: Span::new(word.min(head), word.max(head) + 1) })
    };
    arcs.heads.iter().zip(&arcs.relations).enumerate().filter_map(attachment).collect()
}

fn tag(sentence: &Sentence, word: usize) -> &str {
    sentence.tags.get(word).map_or("X", String::as_str)
}

/// `productions(tree)`: the rules of a bracketed tree.
pub(in crate::store) const PRODUCTIONS: RowFunction = RowFunction {
    name: c"productions",
    columns: COLUMNS,
    arguments: 1,
    rows: |arguments| {
        let parsed = brackets::parse(text(arguments[0]));
        let (sentence, tree) = parsed
            .map_err(|fault| Error::Failed(format!("productions() needs a tree: {fault}")))?;
        Ok(rows(&sentence, productions(&sentence, &tree)))
    },
};

/// `attachments(words, tags, heads, relations)`: the arcs of a dependency tree.
pub(in crate::store) const ATTACHMENTS: RowFunction =
    RowFunction { name: c"attachments", columns: COLUMNS, arguments: 4, rows: attachment_rows };

const COLUMNS: &[&str] = &["start", "end", "rule", "words"];

fn attachment_rows(arguments: &[ValueRef<'_>]) -> Result<Rows> {
    let [words, tags, heads, relations] = [0, 1, 2, 3].map(|at| text(arguments[at]));
    let sentence = Sentence { words: split_words(words), tags: split_words(tags) };
    let arcs =
        Arcs { heads: split_numbers(heads).unwrap_or_default(), relations: split_words(relations) };
    if arcs.heads.len() != sentence.len() || arcs.check().is_err() {
        return Err(Error::Failed(
            "attachments() needs the words, tags, heads and relations of one tree".into(),
        ));
    }
    Ok(rows(&sentence, attachments(&sentence, &arcs)))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn productions_name_phrases_and_tags_but_no_grandchildren() {
        let (sentence, tree) =
            brackets::parse("(ROOT (S (VP (NP (D a) (N b))) (V c) (NP (N d))))").unwrap();
        let rules: Vec<_> =
            productions(&sentence, &tree).into_iter().map(|found| found.rule).collect();
        assert_eq!(rules, ["S → VP V NP", "VP → NP", "NP → D N", "NP → N"]);
    }
}
