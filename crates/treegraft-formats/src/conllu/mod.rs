//! CoNLL-U (universaldependencies.org/format.html), and the CoNLL formats that can be put into
//! its columns: CoNLL-X, CoNLL-U Plus and CoNLL-2009.

mod layout;
mod reader;
#[cfg(test)]
mod tests;

use std::fmt::Display;
use std::ops::Range;

use treegraft_syntax::escape::restore_separators;
use treegraft_syntax::ud::{UdSentence, tags_are_in_xpos};
use treegraft_syntax::{Arcs, Head, PartialArcs, Sentence, TreeFault};

pub(super) use self::layout::{Layout, declared_columns};
pub use self::reader::Reader;

const ID: usize = 0;
const FORM: usize = 1;
const UPOS: usize = 3;
const XPOS: usize = 4;
const HEAD: usize = 6;
const DEPREL: usize = 7;
const COLUMNS: usize = 10;

/// One sentence as it stands in its file: comments, ranges, empty nodes and all columns.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// The line where it starts.
    pub line: usize,
    /// Its lines, each ended by a line feed.
    text: String,
    /// For each word, where the columns up to DEPREL lie in `text`.
    words: Vec<[Range<u32>; DEPREL + 1]>,
}

impl Block {
    fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        let place =
            move |word: &[Range<u32>; _]| word[column].start as usize..word[column].end as usize;
        self.words.iter().map(move |word| self.text[place(word)].trim_ascii())
    }

    /// The words, and their tags: UPOS, or XPOS where UPOS is `_`. A word with neither is an `X`,
    /// unless the whole sentence is untagged. Where a comment says that UPOS was only derived from
    /// XPOS, the tags are those of XPOS.
    pub fn sentence(&self) -> Sentence {
        if tags_are_in_xpos(self.text.lines().take_while(|line| line.starts_with('#')))
            && let Some(sentence) = self.sentence_with_xpos()
        {
            return sentence;
        }
        let words = self.column(FORM).map(restore_separators).collect();
        let tags = || {
            let columns = self.column(UPOS).zip(self.column(XPOS));
            columns.map(|(upos, xpos)| filled(upos).or(filled(xpos)))
        };
        if tags().all(|tag| tag.is_none()) {
            return Sentence::untagged(words);
        }
        Sentence::tagged(words, tags().map(|tag| tag.unwrap_or("X").to_owned()).collect())
    }

    /// The words with the tags of the XPOS column, if every word has one.
    pub fn sentence_with_xpos(&self) -> Option<Sentence> {
        let tags = self.column(XPOS).map(|tag| filled(tag).map(String::from));
        let words = self.column(FORM).map(restore_separators).collect();
        Some(Sentence::tagged(words, tags.collect::<Option<_>>()?))
    }

    /// The whole sentence.
    pub fn whole(&self) -> UdSentence {
        UdSentence::from_conllu(&self.text)
    }

    /// Its lines, without the closing empty one.
    pub fn into_text(self) -> String {
        self.text
    }

    /// Whether any word has a head.
    pub fn has_heads(&self) -> bool {
        self.column(HEAD).any(|head| filled(head).is_some())
    }

    /// The dependency tree, which must be whole.
    pub fn arcs(&self) -> Result<Arcs, TreeFault> {
        self.partial_arcs()?.into_whole()
    }

    /// The heads that are filled in. One that is no number counts as out of range.
    pub fn partial_arcs(&self) -> Result<PartialArcs, TreeFault> {
        let out_of_range = Head::from_conllu(usize::MAX);
        let heads =
            self.column(HEAD).map(|head| Some(filled(head)?.parse().unwrap_or(out_of_range)));
        let relations = self.column(DEPREL).map(|name| filled(name).unwrap_or("_").to_owned());
        let arcs = PartialArcs { heads: heads.collect(), relations: relations.collect() };
        arcs.check().map(|()| arcs)
    }

    /// The line of the word that a fault concerns.
    pub fn line_of(&self, fault: TreeFault) -> usize {
        let (TreeFault::HeadOutOfRange(word) | TreeFault::Cycle(word) | TreeFault::NoHead(word)) =
            fault;
        let before = &self.text[..self.words[word - 1][ID].start as usize];
        self.line + before.matches('\n').count()
    }
}

/// Bare words, their tags and perhaps their tree, as one sentence with its closing empty line.
pub fn format(id: impl Display, sentence: &Sentence, arcs: Option<&Arcs>) -> String {
    let mut whole = UdSentence::of_words(&sentence.words);
    whole.set_tags(&sentence.tags);
    if let Some(arcs) = arcs {
        whole.set_arcs(arcs);
    }
    whole.complete(id);
    whole.to_string()
}

fn filled(field: &str) -> Option<&str> {
    (!matches!(field, "_" | "")).then_some(field)
}
