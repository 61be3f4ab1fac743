//! Reads the trees of a file, however they are laid out.

use treegraft_syntax::Result;
use treegraft_syntax::{Sentence, Tree};

use super::builder::{Builder, Dialect, Reading, is_wrapper};
use super::{Wrapping, leaves};
use crate::limits::{NESTING, RECORD_BYTES, oversized};
use crate::{Input, is_blank};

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
    wrapping: Wrapping,
    /// Trees that have been read and not yet handed out, and the line where they start.
    ready: std::vec::IntoIter<(Sentence, Tree)>,
    line: usize,
    /// The first line of the next tree, once it has been seen.
    ahead: Option<String>,
}

impl Reader {
    /// Reads the trees of `input`.
    pub fn new(input: Input) -> Self {
        Self {
            wrapping: Wrapping::of(input.head()),
            input,
            ready: Vec::new().into_iter(),
            line: 0,
            ahead: None,
        }
    }

    /// The file being read.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// Reads up to the line that begins the next tree. Most often that is one line, and one tree.
    fn read_trees(&mut self) -> Result<Vec<(Sentence, Tree)>> {
        let first = match self.ahead.take() {
            Some(line) => Some(line),
            None => self.next_filled_line(false)?,
        };
        let Some(mut text) = first else { return Ok(Vec::new()) };
        self.line = self.input.line_number();
        let (mut depth, margin) = (depth_change(&text), indentation(&text));
        let (mut is_one_line, mut tried) = (true, false);
        // Whoever has written a whole tree into a pipe may be waiting for the answer.
        while depth <= NESTING as isize
            && !(depth == 0 && self.input.is_waiting())
            && let Some(line) = self.next_filled_line(depth > 0)?
        {
            let opens = line.trim_ascii_start().starts_with('(');
            if opens && (indentation(&line) <= margin || (depth == 0 && is_one_line)) {
                // Brackets inside words spoil the count, so the first chance to end is always tried.
                let must_end = depth <= 0 || (opens_wrapper(&line) && text.contains(')'));
                let built = (must_end || !tried).then(|| build(&text));
                if let Some(built) = built.filter(|built| must_end || built.is_ok()) {
                    self.ahead = Some(line);
                    return built.map_err(|cause| self.input.fault_at(self.line, cause));
                }
                tried = true;
            }
            (depth, is_one_line) = (depth + depth_change(&line), false);
            text.extend(["\n", &line]);
            if text.len() > RECORD_BYTES {
                let cause = format!("{}; is a closing bracket missing?", oversized("tree"));
                return Err(self.input.fault_at(self.line, cause));
            }
        }
        build(&text).map_err(|cause| self.input.fault_at(self.line, cause))
    }

    fn next_filled_line(&mut self, in_tree: bool) -> Result<Option<String>> {
        while let Some(line) = self.input.next_line()? {
            let line = self.wrapping.tree_part(line, in_tree);
            if !is_blank(line) {
                return Ok(Some(line.to_owned()));
            }
        }
        Ok(None)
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
pub fn build(text: &str) -> Result<Vec<(Sentence, Tree)>, String> {
    let dialect = if leaves::is_historical(text) { Dialect::Historical } else { Dialect::Treebank };
    let read = |reading| {
        let (mut builder, mut trees) = (Builder::new(dialect), Vec::new());
        builder.read(text, reading, &mut trees)?;
        if builder.is_open() { Err(UNCLOSED.to_owned()) } else { Ok(trees) }
    };
    let [likeliest, others @ ..] = READINGS;
    read(likeliest).or_else(|fault| others.into_iter().find_map(|way| read(way).ok()).ok_or(fault))
}

fn depth_change(line: &str) -> isize {
    let count = |bracket| memchr::memchr_iter(bracket, line.as_bytes()).count() as isize;
    count(b'(') - count(b')')
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_ascii_start().len()
}

/// Whether `line` opens with a wrapper, which no line inside a tree does.
fn opens_wrapper(line: &str) -> bool {
    let inside = line.trim_ascii_start()[1..].trim_ascii_start();
    inside.split([' ', '\t', '(', ')']).next().is_some_and(is_wrapper)
}
