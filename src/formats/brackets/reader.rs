//! Reads the trees of a file, however they are laid out.

use super::builder::{Builder, Dialect, Reading, is_wrapper};
use crate::Result;
use crate::formats::limits::{RECORD_BYTES, oversized};
use crate::formats::{Input, is_blank};
use crate::syntax::{Sentence, Tree};

const UNCLOSED: &str = "the tree that starts here is cut off or lacks a closing bracket";

/// The ways to read a tree, likeliest first; the first under which its brackets balance is taken.
const READINGS: [Reading; 4] = [Reading::Alone, Reading::Strict, Reading::Smileys, Reading::Paired];

/// A tree of a file. A failed parse, such as `(())`, has no words.
#[derive(Debug)]
pub struct ReadTree {
    /// The line where it starts.
    pub line: usize,
    /// Its words and tags.
    pub sentence: Sentence,
    /// Its phrases.
    pub tree: Tree,
}

/// An iterator over trees, without wrappers, function tags, indices and traces.
pub struct Reader {
    input: Input,
    /// Trees that have been read and not yet handed out, and the line where they start.
    ready: std::vec::IntoIter<(Sentence, Tree)>,
    line: usize,
    /// The first line of the next tree, once it has been seen.
    ahead: Option<String>,
}

impl Reader {
    /// Reads the trees of `input`.
    pub fn new(input: Input) -> Self {
        Self { input, ready: Vec::new().into_iter(), line: 0, ahead: None }
    }

    /// The file being read.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// Reads lines until their brackets balance and the next line begins a tree.
    fn read_trees(&mut self) -> Result<Vec<(Sentence, Tree)>> {
        let mut text = self.ahead.take().unwrap_or_default();
        self.line = self.input.line_number();
        let mut depth = depth_change(&text);
        // An indented line can only go on with the same tree, unless the first was indented too.
        let mut margin = indentation(&text);
        while let Some(line) = self.input.next_line()? {
            if is_blank(line) {
                continue;
            }
            if text.is_empty() {
                (text, depth, margin) = (line.to_owned(), depth_change(line), indentation(line));
                self.line = self.input.line_number();
                continue;
            }
            let at_margin = indentation(line) <= margin && line.trim_ascii_start().starts_with('(');
            if at_margin || (depth == 0 && !text.contains('\n')) {
                // Brackets inside words spoil the count, so a first line is also tried as it is.
                let may_be_whole = depth <= 0 || !text.contains('\n');
                let whole = may_be_whole.then(|| build(&text));
                if matches!(whole, Some(Ok(_))) || depth <= 0 || opens_wrapper(line, &text) {
                    self.ahead = Some(line.to_owned());
                    let built = whole.unwrap_or_else(|| build(&text));
                    return built.map_err(|cause| self.input.fault_at(self.line, cause));
                }
            }
            depth += depth_change(line);
            text.extend(["\n", line]);
            if text.len() > RECORD_BYTES {
                let cause = format!("{}; is a closing bracket missing?", oversized("tree"));
                return Err(self.input.fault_at(self.line, cause));
            }
        }
        build(&text).map_err(|cause| self.input.fault_at(self.line, cause))
    }
}

impl Iterator for Reader {
    type Item = Result<ReadTree>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.len() == 0 {
            match self.read_trees() {
                Ok(trees) => self.ready = trees.into_iter(),
                Err(error) => return Some(Err(error)),
            }
        }
        let (sentence, tree) = self.ready.next()?;
        Some(Ok(ReadTree { line: self.line, sentence, tree }))
    }
}

/// The whole trees that make up `text`, or the fault of its likeliest reading.
fn build(text: &str) -> Result<Vec<(Sentence, Tree)>, String> {
    let read = |reading| {
        let (mut builder, mut trees) = (Builder::new(Dialect::Treebank), Vec::new());
        builder.read(text, reading, &mut trees)?;
        if builder.is_open() { Err(UNCLOSED.to_owned()) } else { Ok(trees) }
    };
    let [likeliest, others @ ..] = READINGS;
    read(likeliest).or_else(|fault| others.into_iter().find_map(|way| read(way).ok()).ok_or(fault))
}

fn depth_change(line: &str) -> isize {
    line.bytes().map(|byte| isize::from(byte == b'(') - isize::from(byte == b')')).sum()
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_ascii_start().len()
}

/// Whether `line` opens with a wrapper, and so cannot go on with a tree that has closed a phrase.
fn opens_wrapper(line: &str, tree: &str) -> bool {
    let inside = line.trim_ascii_start().get(1..).unwrap_or_default();
    inside.trim_ascii_start().split([' ', '\t', '(', ')']).next().is_some_and(is_wrapper)
        && tree.contains(')')
}
