//! One edit: checked, applied and stored.

use serde::Deserialize;

use super::usage;
use crate::api::ud::UdSentence;
use crate::api::{Cell, Correction, CorrectionState, Head, Project};
use crate::{Error, Result};

/// What a person does to a sentence.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Change {
    /// `word` counts from 0.
    Word {
        word: usize,
        edit: Edit,
    },
    Accept,
    /// Ends a disagreement with this annotator's tree.
    Settle {
        annotator: String,
    },
    Undo,
}

/// What they do to one word.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Edit {
    /// As CoNLL-U numbers it.
    Head(Head),
    Relation(String),
    Tag(String),
    Lemma(String),
    Features(String),
    /// The new words, with spaces between them, or with `+` to keep them in one token.
    Split(String),
    /// Two words with a space between them. The project's usage says whether they are one token.
    Cut(String),
    Join,
}

impl Change {
    /// Stores the change, unless the correction has moved on since it was read.
    pub fn store(self, project: &Project, correction: Correction) -> Result<Correction> {
        let Correction { pair, revision, mut sentence, disagreement, .. } = correction;
        match self {
            Self::Undo => project.undo_correction(pair, revision),
            Self::Accept if !sentence.is_fully_annotated() => {
                Err(refusal("first give every word a tag, a head and a relation"))
            }
            Self::Accept if disagreement.is_empty() => {
                project.save_correction(pair, revision, &sentence, CorrectionState::Accepted)
            }
            Self::Accept => project.settle(pair, revision, &sentence),
            Self::Settle { annotator } => {
                let tree = disagreement.iter().find(|tree| tree.annotator == annotator);
                let tree = tree.ok_or_else(|| refusal("that annotator has no tree here"))?;
                project.settle(pair, revision, &tree.sentence)
            }
            Self::Word { word, edit } => {
                let chosen = edit.cell().map(|cell| (word, cell));
                edit.apply(project, &mut sentence, word)?;
                project.save_edit(pair, revision, &sentence, chosen.as_slice())
            }
        }
    }
}

impl Edit {
    /// The cell that it sets, which no guess may then change.
    fn cell(&self) -> Option<Cell> {
        match self {
            Self::Head(_) => Some(Cell::Head),
            Self::Relation(_) => Some(Cell::Deprel),
            Self::Tag(_) => Some(Cell::Upos),
            Self::Lemma(_) => Some(Cell::Lemma),
            Self::Features(_) => Some(Cell::Feats),
            Self::Split(_) | Self::Cut(_) | Self::Join => None,
        }
    }

    fn apply(self, project: &Project, sentence: &mut UdSentence, word: usize) -> Result<()> {
        let length = sentence.words.len();
        if word >= length || matches!(self, Self::Head(Head::Word(head)) if head >= length) {
            return Err(refusal("the sentence has no such word"));
        }
        match self {
            Self::Head(head) => sentence.attach(word, head),
            Self::Relation(relation) if relation == "root" => sentence.attach(word, Head::Root),
            Self::Relation(_) if sentence.words[word].head == Some(Head::Root) => {
                return Err(refusal("the root has no other relation; give it a head first"));
            }
            Self::Relation(relation) => sentence.relate(word, name(&relation)?),
            Self::Tag(tag) => sentence.tag(word, name(&tag)?),
            Self::Lemma(lemma) => sentence.words[word].lemma = column(&lemma)?.map(String::from),
            Self::Features(typed) => sentence.words[word].feats = features(&typed)?,
            Self::Split(typed) => {
                let typed = column(&typed)?.unwrap_or_default();
                let as_one_token = typed.contains('+') && !sentence.words[word].form.contains('+');
                let parts = typed.split(|c: char| c.is_whitespace() || (as_one_token && c == '+'));
                let parts: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
                sentence.split_word(word, &parts, as_one_token)?;
            }
            Self::Cut(typed) => {
                let parts: Vec<_> = column(&typed)?.unwrap_or_default().split(' ').collect();
                let is_inside_word = parts.concat() == sentence.words[word].form
                    && parts.windows(2).all(|two| usage::are_glued_letters(two[0], two[1]));
                let as_one_token =
                    is_inside_word && usage::has_multiword_tokens(project, sentence)?;
                sentence.split_word(word, &parts, as_one_token)?;
            }
            Self::Join => sentence.join_words(word)?,
        }
        Ok(())
    }
}

/// Typed text as a column of CoNLL-U, which may be left empty.
fn column(typed: &str) -> Result<Option<&str>> {
    if typed.contains(char::is_control) {
        return Err(refusal("CoNLL-U has no place for a tab or a line break"));
    }
    Ok(Some(typed.trim()).filter(|text| !matches!(*text, "" | "_")))
}

/// A tag or a relation.
fn name(typed: &str) -> Result<&str> {
    let word = column(typed)?.filter(|text| !text.contains(char::is_whitespace));
    word.ok_or_else(|| refusal("a tag or a relation is one word"))
}

/// Features with bars or spaces between them, in the order that UD asks for.
fn features(typed: &str) -> Result<Option<String>> {
    let Some(typed) = column(typed)? else { return Ok(None) };
    let mut features: Vec<_> = typed.split(['|', ' ']).filter(|part| !part.is_empty()).collect();
    let is_whole = |feature: &&str| {
        feature.split_once('=').is_some_and(|(name, value)| !name.is_empty() && !value.is_empty())
    };
    if features.is_empty() || !features.iter().all(is_whole) {
        return Err(refusal("write features as in Case=Nom|Number=Sing"));
    }
    features.sort_by_key(|feature| feature.to_lowercase());
    Ok(Some(features.join("|")))
}

fn refusal(cause: &str) -> Error {
    Error::Usage(cause.into())
}
