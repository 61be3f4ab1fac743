//! The five cells of a word that are guessed: how sure each is, and which a person has set.

use serde::Serialize;
use treegraft_syntax::ud::{UdSentence, Word};

/// The note in MISC by which a draft remembers the cells that a person set.
const SET: &str = "Set=";

/// A column of CoNLL-U that treegraft guesses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// The tag.
    Upos,
    /// The head.
    Head,
    /// The relation.
    Deprel,
    /// The lemma.
    Lemma,
    /// The features.
    Feats,
}

impl Cell {
    /// Each of them.
    pub const ALL: [Self; 5] = [Self::Upos, Self::Head, Self::Deprel, Self::Lemma, Self::Feats];

    /// The column's name, in lower case.
    pub fn name(self) -> &'static str {
        ["upos", "head", "deprel", "lemma", "feats"][self as usize]
    }
}

/// How likely each cell of a word is to be right. One that a person gave has no confidence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct CellConfidences {
    /// Its tag.
    pub upos: Option<f32>,
    /// Its head.
    pub head: Option<f32>,
    /// Its relation.
    pub deprel: Option<f32>,
    /// Its lemma.
    pub lemma: Option<f32>,
    /// Its features, all together.
    pub feats: Option<f32>,
}

impl CellConfidences {
    /// That of one cell.
    pub fn get(&self, cell: Cell) -> Option<f32> {
        [self.upos, self.head, self.deprel, self.lemma, self.feats][cell as usize]
    }

    pub(super) fn clear(&mut self, cell: Cell) {
        let Self { upos, head, deprel, lemma, feats } = self;
        *[upos, head, deprel, lemma, feats][cell as usize] = None;
    }
}

/// Some of the cells of one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cells([bool; 5]);

impl Cells {
    pub const NONE: Self = Self([false; 5]);
    pub const ALL: Self = Self([true; 5]);

    /// Those of which `is_in` holds.
    pub fn such_that(is_in: impl Fn(Cell) -> bool) -> Self {
        Self(Cell::ALL.map(is_in))
    }

    pub fn has(self, cell: Cell) -> bool {
        self.0[cell as usize]
    }

    pub fn others(self) -> Self {
        Self::such_that(|cell| !self.has(cell))
    }

    /// As in `upos,lemma`.
    pub fn names(self) -> String {
        Vec::from_iter(Cell::ALL.into_iter().filter(|&cell| self.has(cell)).map(Cell::name))
            .join(",")
    }
}

/// Puts a note first in a word's MISC.
pub fn add_note(word: &mut Word, note: &str) {
    word.misc = Some(word.misc.take().map_or(note.into(), |rest| format!("{note}|{rest}")));
}

/// Notes in a draft which cells a person has `set`. The first word always gets a note, since a draft
/// without any is all a person's.
pub fn put_notes(sentence: &mut UdSentence, set: &[Cells]) {
    for (index, (word, set)) in sentence.words.iter_mut().zip(set).enumerate() {
        match *set {
            Cells::NONE if index > 0 => {}
            Cells::NONE => add_note(word, &format!("{SET}none")),
            set => add_note(word, &format!("{SET}{}", set.names())),
        }
    }
}

/// Takes those notes out again, and returns what they said, if there were any.
pub fn take_notes(sentence: &mut UdSentence) -> Option<Vec<Cells>> {
    let (first, others) = sentence.words.split_first_mut()?;
    let mut set = vec![take_note(first)?];
    set.extend(others.iter_mut().map(|word| take_note(word).unwrap_or(Cells::NONE)));
    Some(set)
}

/// The same for one word.
pub fn take_note(word: &mut Word) -> Option<Cells> {
    let names = word.misc.as_deref()?.split('|').next()?.strip_prefix(SET)?;
    let set = Cells::such_that(|cell| names.split(',').any(|name| name == cell.name()));
    if names != "none" && names != set.names() {
        return None;
    }
    word.misc = word.misc.take().and_then(|misc| Some(misc.split_once('|')?.1.to_owned()));
    Some(set)
}
