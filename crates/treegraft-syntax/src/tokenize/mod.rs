//! Splitting text into words, the way treebanks do.
//!
//! One set of rules serves every script (`scan`). What differs between treebanks is held in
//! [`Conventions`], which `detect` reads off a sample of text and a model keeps. A whole corpus,
//! hints and treebanks refine them (`learn`).

mod boundaries;
mod clitics;
mod common;
mod detect;
mod discover;
mod headwords;
mod invisible;
mod kana;
mod learn;
mod listed;
mod marks;
mod scan;
mod signs;
mod splitter;
#[cfg(test)]
mod tests;
mod treebank;
mod unspaced;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

use boundaries::Boundaries;
use clitics::Clitics;
pub use invisible::is_invisible;
use kana::Kana;
pub use learn::TrainingData;
use listed::Listed;
use marks::Marks;
pub(crate) use scan::{is_inside_word, is_letter};
use serde::{Deserialize, Serialize};
use signs::Signs;
use splitter::Splitter;
pub use splitter::{Clitic, Guess};
pub use unspaced::is_unspaced;

/// A way of splitting text into words.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "a program holds one or two")]
pub enum Tokenizer {
    /// For text that is split already: only ASCII blanks part words, so link indices hold.
    Blanks,
    /// For raw text.
    Rules(Conventions),
}

/// A stretch of text, and the syntactic words that it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its bytes in the text.
    pub range: Range<usize>,
    /// One word spelt as the token is, or several that need not be parts of it: `de el` for `del`.
    pub words: Vec<String>,
}

/// The points on which treebanks differ. The default suits a language we know nothing about.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Conventions {
    clitics: Clitics,
    /// Whether `well-known` is three words.
    split_hyphens: bool,
    /// Whether Han characters are read as Japanese instead of Chinese.
    japanese: bool,
    /// Where a corpus in a script without spaces parts from the dictionary.
    boundaries: Option<Boundaries>,
    /// The marks that are letters. The first release had none, and its tokenisers keep its rules.
    #[serde(default)]
    marks: Option<Marks>,
    #[serde(default)]
    kana: Option<Kana>,
    #[serde(default)]
    listed: Listed,
    #[serde(default)]
    splitter: Splitter,
    /// The signs that are letters. Tokenisers that were stored without them keep their rules.
    #[serde(default)]
    signs: Option<Signs>,
    /// Whether the language borrows a script such as Thai, and writes spaces between its words.
    #[serde(default)]
    writes_spaces: bool,
}

impl Conventions {
    /// Adds the marks that are letters in `lines`, unless the language's apostrophes are clitics'.
    fn learn_marks(&mut self, lines: &[&str]) {
        if let Some(marks) = &mut self.marks
            && !matches!(self.clitics, Clitics::Penn | Clitics::Elision)
        {
            marks.learn(lines);
        }
    }
}

impl Default for Tokenizer {
    fn default() -> Self {
        let (marks, signs) = (Some(Marks::default()), Some(Signs::default()));
        Self::Rules(Conventions { marks, signs, ..Conventions::default() })
    }
}

impl Tokenizer {
    /// Picks the conventions for text like `sample`, of which the first 2,000 lines are read.
    ///
    /// Raw lines get the usual conventions of their language. Tokenised sentences, given with
    /// spaces between the words, get those that they were split by.
    pub fn detect(sample: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let sample: Vec<_> = sample.into_iter().take(detect::SAMPLE_LINES).collect();
        let rules = Self::default();
        let lines: Vec<_> = sample.iter().map(|line| rules.visible(line.as_ref())).collect();
        let lines: Vec<&str> = lines.iter().map(AsRef::as_ref).collect();
        Self::Rules(detect::conventions(&lines))
    }

    /// `text` without the characters that cannot be seen and that no word needs.
    pub fn visible<'a>(&self, text: &'a str) -> Cow<'a, str> {
        match self {
            Self::Rules(Conventions { marks: Some(_), signs, .. }) => {
                invisible::visible(text, signs.is_some())
            }
            _ => Cow::Borrowed(text),
        }
    }

    /// The tokens of a [`Self::visible`] text, in order. Only white space lies between them.
    pub fn tokens(&self, text: &str) -> Vec<Token> {
        match self {
            Self::Blanks => {
                text.split_ascii_whitespace().map(|word| Token::of_slice(text, word)).collect()
            }
            Self::Rules(conventions) => scan::tokens(text, conventions),
        }
    }

    /// The syntactic words of any text.
    pub fn words(&self, text: &str) -> Vec<String> {
        self.tokens(&self.visible(text)).into_iter().flat_map(|token| token.words).collect()
    }

    /// The tokens that hints or a treebank taught it to split, each with its words.
    pub fn splits(&self) -> Vec<(&String, &Vec<String>)> {
        match self {
            Self::Blanks => Vec::new(),
            Self::Rules(conventions) => {
                conventions.splitter.tokens.iter().filter(|(_, words)| words.len() > 1).collect()
            }
        }
    }

    /// The signs that a corpus, hints or a treebank showed to be letters.
    pub fn signs(&self) -> BTreeSet<char> {
        match self {
            Self::Rules(Conventions { signs: Some(signs), .. }) => signs.letters(),
            _ => BTreeSet::new(),
        }
    }

    /// The clitics that a corpus, hints or a treebank taught it to split off.
    pub fn clitics(&self) -> &[Clitic] {
        match self {
            Self::Blanks => &[],
            Self::Rules(conventions) => &conventions.splitter.clitics,
        }
    }
}

impl Token {
    /// The token of one word, which is a slice of `text`.
    fn of_slice(text: &str, word: &str) -> Self {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        Self { range: start..start + word.len(), words: vec![word.to_owned()] }
    }
}
