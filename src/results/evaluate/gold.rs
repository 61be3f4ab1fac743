//! A file of trees or tags, read whole: the gold data, or a guess.

use std::borrow::Cow;
use std::path::Path;

use crate::job::HeldOut;
use crate::{Error, Result};
use treegraft_align::inspect::fingerprint;
use treegraft_formats::{Format, Input, brackets, conllu, treebank};
use treegraft_models::{Analysis, Structure};
use treegraft_syntax::eval::share_tag_set;
use treegraft_syntax::{Arcs, PartialArcs, Sentence, Tree};

/// What a file has beside words and tags.
pub(super) enum Syntax {
    Trees(Vec<Tree>),
    Arcs(Vec<Arcs>),
    None,
}

/// Annotated sentences.
pub struct Gold {
    pub(super) name: String,
    pub(super) sentences: Vec<Sentence>,
    pub(super) syntax: Syntax,
    /// The sentences as they stand in a CoNLL-U file; none for brackets.
    pub(super) blocks: Vec<conllu::Block>,
    /// How many words of its dependency trees have no head.
    pub(super) unattached: usize,
    /// Where each sentence starts.
    lines: Vec<usize>,
    /// How many lines a bracket file has, with the empty ones at its end.
    line_count: usize,
    /// What was guessed in reading it.
    pub(super) notes: Vec<String>,
}

impl Gold {
    /// Reads a bracket or CoNLL-U file.
    pub fn read(path: &Path, encoding: Option<&str>) -> Result<Self> {
        Self::of(Input::open(path, encoding)?)
    }

    /// The same from a file that is open already.
    pub fn of(input: Input) -> Result<Self> {
        let name = input.name().to_owned();
        let mut file = Self {
            name,
            sentences: Vec::new(),
            syntax: Syntax::None,
            blocks: Vec::new(),
            unattached: 0,
            lines: Vec::new(),
            line_count: 0,
            notes: Vec::new(),
        };
        match input.format() {
            _ if input.is_empty() => {
                return Err(Error::in_file(file.name, "has no sentences to score"));
            }
            Format::Brackets => file.read_trees(brackets::Reader::new(input))?,
            Format::Conllu => file.read_blocks(conllu::Reader::new(input))?,
            other => {
                let cause = format!("expected bracketed trees or CoNLL-U, but this is {other}");
                return Err(input.fault_at(1, cause).into());
            }
        }
        Ok(file)
    }

    /// Its sentences, to be known again among those that a model learns from.
    pub fn held_out(&self) -> HeldOut {
        let mut sentences = Vec::new();
        for (index, sentence) in self.sentences.iter().enumerate() {
            // The words of a multiword token do not spell its text.
            let text =
                self.blocks.get(index).and_then(|block| fingerprint(&[block.whole().text()]));
            sentences.push((self.lines[index], [fingerprint(&sentence.words), text]));
        }
        HeldOut { file: self.name.clone(), sentences }
    }

    fn read_trees(&mut self, mut reader: brackets::Reader) -> Result<()> {
        let mut trees = Vec::new();
        for read in &mut reader {
            let read = read?;
            self.lines.push(read.line);
            self.sentences.push(read.sentence);
            trees.push(read.tree);
        }
        self.line_count = reader.input().line_number();
        (self.syntax, self.notes) = (Syntax::Trees(trees), reader.input().notes());
        Ok(())
    }

    fn read_blocks(&mut self, mut reader: conllu::Reader) -> Result<()> {
        let blocks = reader.by_ref().collect::<Result<Vec<_>, _>>()?;
        self.lines = blocks.iter().map(|block| block.line).collect();
        let with_columns = |block: &conllu::Block| {
            let Sentence { words, tags, .. } = block.sentence();
            Sentence { words, tags, ..block.whole().sentence() }
        };
        self.sentences = blocks.iter().map(with_columns).collect();
        if blocks.iter().any(conllu::Block::has_heads) {
            let arcs = blocks.iter().map(|block| treebank::gold_arcs(&self.name, block));
            let arcs = arcs.collect::<Result<Vec<_>, _>>()?;
            self.unattached = arcs.iter().map(PartialArcs::unattached).sum();
            self.syntax = Syntax::Arcs(arcs.into_iter().map(PartialArcs::into_scored).collect());
        }
        self.blocks = blocks;
        self.notes = reader.input().notes();
        Ok(())
    }

    /// The sentences with the column of tags that is of the same tag set as those of `guesses`.
    /// If none is, there is nothing to compare, unless `insist` asks for the usual column.
    pub(super) fn tags_like(
        &self,
        guesses: &[&Sentence],
        insist: bool,
    ) -> Option<Cow<'_, [Sentence]>> {
        let guessed: Vec<&String> = guesses.iter().flat_map(|guess| &guess.tags).collect();
        if guessed.is_empty() || tags(&self.sentences).next().is_none() {
            return None;
        }
        if share_tag_set(guessed.iter().copied(), tags(&self.sentences)) {
            return Some(Cow::Borrowed(&self.sentences));
        }
        let xpos: Option<Vec<_>> =
            self.blocks.iter().map(conllu::Block::sentence_with_xpos).collect();
        match xpos {
            Some(xpos) if share_tag_set(guessed, tags(&xpos)) => Some(Cow::Owned(xpos)),
            _ => insist.then_some(Cow::Borrowed(&self.sentences)),
        }
    }

    /// Checks that this file has the sentences and words of `gold`.
    pub(super) fn check_same_words(&self, gold: &Gold) -> Result<()> {
        let places = self.places(gold.sentences.len());
        for (index, &place) in places.iter().enumerate() {
            self.check_words(index, gold, place)?;
        }
        if places.len() != gold.sentences.len() && !self.has_line_for_each(gold.sentences.len()) {
            let (ours, theirs) = (self.sentences.len(), gold.sentences.len());
            let cause = format!("has {ours} sentences, but {} has {theirs}", gold.name);
            return Err(Error::in_file(&self.name, cause));
        }
        Ok(())
    }

    /// This file, which has the words of `gold`, as one analysis for each gold sentence.
    pub(super) fn into_guesses(self, gold: &Gold) -> Vec<Analysis> {
        let places = self.places(gold.sentences.len());
        let structures: Vec<_> = match self.syntax {
            Syntax::Trees(trees) => trees.into_iter().map(Structure::Tree).collect(),
            Syntax::Arcs(arcs) => arcs.into_iter().map(Structure::Arcs).collect(),
            Syntax::None => Vec::new(),
        };
        let mut structures = structures.into_iter();
        let failed = Analysis { sentence: Sentence::default(), structure: None };
        let mut guesses = vec![failed; gold.sentences.len()];
        for (place, sentence) in places.into_iter().zip(self.sentences) {
            let structure = structures.next().filter(|_| !sentence.is_empty());
            guesses[place] = Analysis { sentence, structure };
        }
        guesses
    }

    /// The gold sentence that each of ours answers. As for evalb, a parser may have left a line
    /// empty where it failed.
    fn places(&self, gold_count: usize) -> Vec<usize> {
        if self.has_line_for_each(gold_count) {
            self.lines.iter().map(|line| line - 1).collect()
        } else {
            (0..self.sentences.len()).collect()
        }
    }

    /// Whether it has one line for each gold sentence, and after those only empty ones.
    fn has_line_for_each(&self, gold_count: usize) -> bool {
        self.lines.is_sorted_by(|line, next| line < next)
            && self.lines.last().is_some_and(|&last| (last..=self.line_count).contains(&gold_count))
    }

    fn check_words(&self, index: usize, gold: &Gold, place: usize) -> Result<()> {
        let ours = &self.sentences[index].words;
        let theirs = gold.sentences.get(place).map_or(&[][..], |sentence| &sentence.words);
        // A failed parse has no words to compare.
        if ours.is_empty() || theirs.is_empty() {
            return Ok(());
        }
        let Some(difference) = treebank::word_difference(ours, theirs) else { return Ok(()) };
        let mut cause = format!(
            "the words of sentence {} differ from those at {}:{}: {difference}\n  gold:  {}\n  guess: {}",
            place + 1,
            gold.name,
            gold.lines[place],
            theirs.join(" "),
            ours.join(" "),
        );
        if self.sentences.len() != gold.sentences.len() {
            let (ours, theirs) = (self.sentences.len(), gold.sentences.len());
            cause += &format!("\n  the gold file has {theirs} sentences and the guess has {ours}");
        }
        Err(Error::at_line(&self.name, self.lines[index], cause))
    }
}

fn tags(sentences: &[Sentence]) -> impl Iterator<Item = &String> {
    sentences.iter().flat_map(|sentence| &sentence.tags)
}
