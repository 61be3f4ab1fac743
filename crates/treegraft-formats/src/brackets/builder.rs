//! Builds trees from brackets, labels and words, a line at a time and without recursion.

use std::mem::take;

use treegraft_syntax::escape::restore_word;
use treegraft_syntax::{Bracket, Sentence, Tree};

use super::{UNKNOWN_LABEL, leaves};
use crate::limits::NESTING;

/// Labels of an outermost bracket that only wraps the tree.
const WRAPPERS: [&str; 5] = ["", "ROOT", "TOP", "VROOT", "S1"];

/// The label of a phrase that holds notes on the sentence, and none of its words.
const METADATA: &str = "METADATA";

/// Whose trees are being read.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// Our own: one wrapper, and labels that mean what they say.
    Verbatim,
    /// Anyone's: wrappers, function tags, indices and traces are removed.
    Treebank,
    /// The same for a treebank whose empty words look like any other.
    Historical,
}

/// Which round brackets belong to a word, in a file that did not escape them.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Reading {
    /// Only those in the middle of a word, as in `(NN f(x)`.
    Strict,
    /// Also one that stands where a word is due: `(PUNCT ()` and `(PUNCT ))`.
    Alone,
    /// Also the last character of `:)` and `\)`.
    Smileys,
    /// Also the last character of `f(x)`.
    Paired,
}

/// What an open bracket has held so far.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Nothing,
    Label,
    Word,
    Phrases,
}

/// The tree being read.
pub struct Builder {
    dialect: Dialect,
    sentence: Sentence,
    brackets: Vec<Bracket>,
    /// Indices into `brackets`, outermost first.
    open: Vec<usize>,
    /// The state of the innermost open bracket; all others hold phrases.
    holds: Holds,
}

impl Builder {
    pub fn new(dialect: Dialect) -> Self {
        let (sentence, brackets, open) = Default::default();
        Self { dialect, sentence, brackets, open, holds: Holds::Phrases }
    }

    /// Whether a tree has begun and not ended.
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Reads on through `text`, and adds the trees that end in it to `trees`.
    pub fn read(
        &mut self,
        text: &str,
        reading: Reading,
        trees: &mut Vec<(Sentence, Tree)>,
    ) -> Result<(), String> {
        let mut rest = text.trim_ascii_start();
        while let Some(first) = rest.bytes().next() {
            let length = match first {
                b'(' | b')' if self.is_word(rest, reading) => self.word(&rest[..1])?,
                b'(' => self.open()?,
                b')' => self.close(trees)?,
                _ if self.holds == Holds::Nothing => self.label(rest),
                _ if !self.is_open() && rest.starts_with('\u{feff}') => '\u{feff}'.len_utf8(),
                _ => self.word(&rest[..word_length(rest, reading)])?,
            };
            rest = rest[length..].trim_ascii_start();
        }
        Ok(())
    }

    /// Whether the round bracket at the start of `rest` is itself the word that is due.
    fn is_word(&self, rest: &str, reading: Reading) -> bool {
        reading >= Reading::Alone
            && self.holds == Holds::Label
            && rest[1..].starts_with(')')
            && self.brackets.last().is_some_and(|tag| !is_wrapper(&tag.label))
    }

    // Each of the next four takes one token and returns its length.

    fn open(&mut self) -> Result<usize, String> {
        if self.holds == Holds::Word {
            return Err(self.untagged(self.sentence.words.last().map_or("", String::as_str)));
        }
        if self.dialect != Dialect::Verbatim && self.open.len() == NESTING {
            return Err(format!("brackets are nested deeper than the limit of {NESTING}"));
        }
        self.open.push(self.brackets.len());
        self.brackets.push(Bracket::new("", self.sentence.len(), self.sentence.len()));
        self.holds = Holds::Nothing;
        Ok(1)
    }

    fn label(&mut self, rest: &str) -> usize {
        let ends = |byte: u8| byte.is_ascii_whitespace() || matches!(byte, b'(' | b')');
        let label = &rest[..rest.bytes().position(ends).unwrap_or(rest.len())];
        let kept = if self.dialect == Dialect::Verbatim { label } else { category(label) };
        if let Some(bracket) = self.brackets.last_mut() {
            bracket.label = kept.to_owned();
        }
        self.holds = Holds::Label;
        label.len()
    }

    fn word(&mut self, token: &str) -> Result<usize, String> {
        let is_digit = |character: char| character.is_ascii_digit();
        // `(NP the cat)` is a phrase whose words have no tags.
        let is_tag = self.brackets.last().is_some_and(|tag| {
            !leaves::is_phrase(&tag.label)
                && !is_wrapper(&tag.label)
                && self.dialect != Dialect::Verbatim
        });
        match (self.holds, self.sentence.words.last_mut()) {
            (Holds::Label, _) => self.sentence.words.push(restore_word(token)),
            // A word with spaces in it, as in `(N gia đình)` or `(NUM 10 000)`.
            (Holds::Word, Some(word))
                if is_tag || word.ends_with(is_digit) && token.starts_with(is_digit) =>
            {
                word.extend([" ", &restore_word(token)]);
            }
            _ => return Err(self.untagged(token)),
        }
        self.holds = Holds::Word;
        Ok(token.len())
    }

    fn close(&mut self, trees: &mut Vec<(Sentence, Tree)>) -> Result<usize, String> {
        let index = self.open.pop().ok_or("the tree has a closing bracket too many")?;
        if self.holds == Holds::Word {
            let tag = self.brackets.swap_remove(index).label;
            if self.is_empty_leaf(&tag) {
                self.sentence.words.pop();
            } else {
                self.sentence.tags.push(tag);
            }
        } else if self.dialect == Dialect::Historical && self.brackets[index].label == METADATA {
            self.sentence.words.truncate(self.brackets[index].span.start);
            self.sentence.tags.truncate(self.brackets[index].span.start);
            self.brackets.truncate(index);
        } else if self.brackets[index].span.start == self.sentence.len() {
            self.brackets.truncate(index);
        } else {
            self.brackets[index].span.end = self.sentence.len();
        }
        self.holds = Holds::Phrases;
        if !self.is_open() {
            trees.push(self.finish());
        }
        Ok(1)
    }

    /// Whether the word read last, whose bracket has just closed, is none of the sentence's.
    fn is_empty_leaf(&self, tag: &str) -> bool {
        let word = self.sentence.words.last().map_or("", String::as_str);
        let is_beside_tree =
            matches!(self.open[..], [top] if is_wrapper(&self.brackets[top].label));
        let is_historical = self.dialect == Dialect::Historical;
        self.dialect != Dialect::Verbatim
            && leaves::is_empty(tag, word, is_beside_tree, is_historical)
    }

    fn finish(&mut self) -> (Sentence, Tree) {
        let (sentence, mut brackets) = (take(&mut self.sentence), take(&mut self.brackets));
        let most = if self.dialect == Dialect::Verbatim { 1 } else { brackets.len() };
        let wraps = |top: &&Bracket| top.span.width() == sentence.len() && is_wrapper(&top.label);
        let wrappers = brackets.iter().take(most).take_while(wraps).count();
        brackets.drain(..wrappers);
        for bracket in brackets.iter_mut().filter(|bracket| bracket.label.is_empty()) {
            bracket.label = UNKNOWN_LABEL.into();
        }
        (sentence, Tree::new(brackets))
    }

    fn untagged(&self, token: &str) -> String {
        if self.is_open() {
            format!(
                "\"{token:.40}\" is not alone under a tag, as in (NN word); is a bracket missing?"
            )
        } else {
            format!("\"{token:.40}\" stands outside any tree; is an opening bracket missing?")
        }
    }
}

/// Whether an outermost bracket with this label only wraps the tree.
pub fn is_wrapper(label: &str) -> bool {
    WRAPPERS.contains(&label)
}

/// A label without function tags and indices: `NP` for `NP-SBJ-1` and `NP=2`.
fn category(label: &str) -> &str {
    match label.bytes().position(|byte| matches!(byte, b'-' | b'=')) {
        Some(cut) if cut > 0 && !label.ends_with('-') => &label[..cut],
        _ => label,
    }
}

/// The length of the word that `rest` starts with. It ends at a blank, or at closing brackets
/// that no more of the word follows.
fn word_length(rest: &str, reading: Reading) -> usize {
    let bytes = rest.as_bytes();
    let mut end = 0;
    while bytes.get(end).is_some_and(|byte| !byte.is_ascii_whitespace()) {
        let closing = bytes[end..].iter().take_while(|&&byte| byte == b')').count();
        let is_last = |after: &u8| after.is_ascii_whitespace() || matches!(after, b'(' | 0xEF);
        if closing > 0 && bytes.get(end + closing).is_none_or(is_last) {
            return end + usize::from(closing > 1 && owns_bracket(&rest[..end], reading));
        }
        end += closing.max(1);
    }
    end
}

fn owns_bracket(word: &str, reading: Reading) -> bool {
    let is_smiley = || word.ends_with('\\') || matches!(word, ":" | ";" | ":-" | ";-" | "=");
    reading >= Reading::Smileys && is_smiley() || reading >= Reading::Paired && word.contains('(')
}
