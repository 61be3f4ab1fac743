//! Words, and the columns that describe each of them.

use serde::{Deserialize, Serialize};

/// A tokenised sentence. Words are as written: a round bracket is `(`, not `-LRB-`.
///
/// Each column has one cell a word, or none at all. A word that lacks a lemma, features or a gloss
/// where others have them has an empty cell.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sentence {
    /// The tokens, in order.
    pub words: Vec<String>,
    /// Parts of speech.
    pub tags: Vec<String>,
    /// Dictionary forms.
    #[serde(default)]
    pub lemmas: Vec<String>,
    /// Morphological features, as in `Case=Nom|Number=Sing`.
    #[serde(default)]
    pub features: Vec<String>,
    /// Interlinear glosses, as in `dog-PL`.
    #[serde(default)]
    pub glosses: Vec<String>,
    /// The morphemes that those gloss, as in `perro-s`.
    #[serde(default)]
    pub morphemes: Vec<String>,
    /// The words as they were written, if a [`Spelling`](crate::Spelling) has put their keys in
    /// `words`.
    #[serde(skip)]
    pub written: Vec<String>,
}

/// One column of a [`Sentence`], for code that treats them alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    /// [`Sentence::words`]
    Word,
    /// [`Sentence::tags`]
    Tag,
    /// [`Sentence::lemmas`]
    Lemma,
    /// [`Sentence::features`]
    Features,
    /// [`Sentence::glosses`]
    Gloss,
    /// [`Sentence::morphemes`]
    Morphemes,
}

impl Column {
    /// Every column.
    pub const ALL: [Self; 6] =
        [Self::Word, Self::Tag, Self::Lemma, Self::Features, Self::Gloss, Self::Morphemes];
}

impl Sentence {
    /// A sentence of which only the words are known.
    pub fn untagged(words: Vec<String>) -> Self {
        Self { words, ..Self::default() }
    }

    /// A sentence of which only the words and tags are known.
    pub fn tagged(words: Vec<String>, tags: Vec<String>) -> Self {
        Self { words, tags, ..Self::default() }
    }

    /// The words as they were written.
    pub fn written(&self) -> &[String] {
        if self.written.len() == self.len() { &self.written } else { &self.words }
    }

    /// Puts those back in place of their keys.
    pub fn restore_words(&mut self) {
        if self.written.len() == self.len() {
            self.words = std::mem::take(&mut self.written);
        }
    }

    /// The number of words.
    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Whether there are no words.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Whether every word has a tag.
    pub fn is_tagged(&self) -> bool {
        self.tags.len() == self.words.len()
    }

    /// The tag of a word; empty in an untagged sentence.
    pub fn tag(&self, word: usize) -> &str {
        self.tags.get(word).map_or("", String::as_str)
    }

    /// The tag of a word as a grammar's symbol; `X` in an untagged sentence.
    pub fn category(&self, word: usize) -> &str {
        self.tags.get(word).map_or("X", String::as_str)
    }

    /// The cells of a column; none if the sentence lacks it.
    pub fn column(&self, column: Column) -> &[String] {
        match column {
            Column::Word => &self.words,
            Column::Tag => &self.tags,
            Column::Lemma => &self.lemmas,
            Column::Features => &self.features,
            Column::Gloss => &self.glosses,
            Column::Morphemes => &self.morphemes,
        }
    }

    /// The same, to be filled or changed.
    pub fn column_mut(&mut self, column: Column) -> &mut Vec<String> {
        match column {
            Column::Word => &mut self.words,
            Column::Tag => &mut self.tags,
            Column::Lemma => &mut self.lemmas,
            Column::Features => &mut self.features,
            Column::Gloss => &mut self.glosses,
            Column::Morphemes => &mut self.morphemes,
        }
    }

    /// What a column says of a word, if anything.
    pub fn cell(&self, column: Column, word: usize) -> Option<&str> {
        self.column(column).get(word).map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// Appends a `word` of another sentence, with all its columns.
    pub fn push_from(&mut self, other: &Self, word: usize) {
        let before = self.len();
        for column in Column::ALL {
            let (cells, cell) = (self.column_mut(column), other.column(column).get(word));
            if cell.is_some() || !cells.is_empty() {
                cells.resize(before, String::new());
                cells.push(cell.cloned().unwrap_or_default());
            }
        }
    }

    /// Reads `word/TAG word/TAG ...`, or bare words.
    pub fn of(text: &str) -> Self {
        let mut sentence = Self::default();
        for token in text.split_whitespace() {
            let (word, tag) = token.rsplit_once('/').map_or((token, None), |(w, t)| (w, Some(t)));
            sentence.words.push(word.into());
            sentence.tags.extend(tag.map(String::from));
        }
        sentence
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ud::{UdSentence, Word};

    fn annotated() -> Sentence {
        let dogs = Word {
            lemma: Some("perro".into()),
            feats: Some("Number=Plur".into()),
            misc: Some("LGloss=dog|Gloss=dog-PL|SpaceAfter=No".into()),
            ..Word::new("perros")
        };
        UdSentence { words: vec![dogs, Word::new("!")], ..UdSentence::default() }.sentence()
    }

    #[test]
    fn every_column_of_a_ud_sentence_is_seen() {
        let sentence = annotated();
        let cells = |word| Column::ALL.map(|column| sentence.cell(column, word));
        assert_eq!(
            cells(0),
            [Some("perros"), None, Some("perro"), Some("Number=Plur"), Some("dog-PL"), None]
        );
        assert_eq!(cells(1), [Some("!"), None, None, None, None, None]);

        let bare = UdSentence { words: vec![Word::new("perros")], ..UdSentence::default() };
        assert_eq!(bare.sentence(), Sentence::of("perros"));
    }

    #[test]
    fn columns_stay_in_step_when_only_some_words_have_them() {
        let mut sentence = Sentence::of("los");
        sentence.push_from(&annotated(), 0);
        sentence.push_from(&Sentence::of("ladran"), 0);
        assert_eq!(sentence.words, ["los", "perros", "ladran"]);
        assert_eq!(sentence.lemmas, ["", "perro", ""]);
        assert!(sentence.tags.is_empty());
    }
}
