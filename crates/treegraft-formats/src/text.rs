//! Sentences of one language: lines, running text, USFM, CoNLL-U, or the leaves of trees.

use std::path::Path;

use treegraft_syntax::{Result, Sentence};

use crate::lines::Line;
use crate::prose::Prose;
use crate::{Format, Input, brackets, conllu};

/// One sentence, as its file has it.
pub enum Entry {
    /// Text that is still to be split into words.
    Line(Line),
    /// The line of a phrase tree, and its words and tags.
    Leaves(usize, Sentence),
    /// CoNLL-U.
    Block(conllu::Block),
}

/// Reads a file of any of these kinds.
pub enum Reader {
    /// Plain text or USFM.
    Prose(Prose),
    /// Brackets.
    Trees(brackets::Reader),
    /// CoNLL-U.
    Blocks(conllu::Reader),
}

impl Reader {
    /// Reads `input`, which is what came of opening `path`. `paragraphs` splits running text.
    pub fn new(
        input: Result<Input>,
        path: &Path,
        encoding: Option<&str>,
        paragraphs: bool,
    ) -> Result<Self> {
        let books = || Prose::of_folder(path, encoding, paragraphs).map(Self::Prose);
        let input = match input {
            _ if path.is_dir() => return books(),
            // What does not open as one text may be an archive of books.
            Err(error) if path.is_file() => return books().or(Err(error)),
            opened => opened?,
        };
        let advice = "give one sentence a line";
        Ok(match input.format() {
            Format::Brackets => Self::Trees(brackets::Reader::new(input)),
            Format::Conllu => Self::Blocks(conllu::Reader::new(input)),
            Format::Bible => Self::Prose(Prose::new(input, paragraphs)?),
            // A line such as "3-1" is a football score as well as a link.
            Format::Text | Format::Links => {
                Self::Prose(Prose::new(input.expect_one_side(advice)?, paragraphs)?)
            }
            other => return Err(input.fault_at(1, format!("this is {other}; {advice}"))),
        })
    }

    /// The file or folder, as the user named it.
    pub fn name(&self) -> &str {
        match self {
            Self::Prose(prose) => prose.name(),
            Self::Trees(reader) => reader.input().name(),
            Self::Blocks(reader) => reader.input().name(),
        }
    }

    /// What was chosen in reading; complete after the last sentence.
    pub fn notes(&self) -> Vec<String> {
        match self {
            Self::Prose(prose) => prose.notes(),
            Self::Trees(reader) => reader.input().notes(),
            Self::Blocks(reader) => reader.input().notes(),
        }
    }

    /// Whether [`Self::read`] may have to wait for a person or a program to write more.
    pub fn is_waiting(&self) -> bool {
        match self {
            Self::Prose(prose) => prose.is_waiting(),
            Self::Trees(reader) => reader.input().is_waiting(),
            Self::Blocks(reader) => reader.input().is_waiting(),
        }
    }

    /// The next sentence.
    pub fn read(&mut self) -> Result<Option<Entry>> {
        Ok(match self {
            Self::Prose(prose) => prose.read()?.map(Entry::Line),
            Self::Trees(reader) => {
                reader.next().transpose()?.map(|tree| Entry::Leaves(tree.line, tree.sentence))
            }
            Self::Blocks(reader) => reader.next().transpose()?.map(Entry::Block),
        })
    }
}
