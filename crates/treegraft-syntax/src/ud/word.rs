//! The lines of a UD sentence. A column that CoNLL-U writes as `_` is `None`.

use std::ops::Range;

use crate::Head;

pub(super) const NO_SPACE: &str = "SpaceAfter=No";

/// A syntactic word.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Word {
    /// Its spelling. Inside a multiword token it need not be a part of the text.
    pub form: String,
    /// Its dictionary form.
    pub lemma: Option<String>,
    /// Its universal part of speech.
    pub upos: Option<String>,
    /// Its tag in the treebank's own tag set.
    pub xpos: Option<String>,
    /// Its features, as in `Case=Nom|Number=Sing`.
    pub feats: Option<String>,
    /// What it depends on.
    pub head: Option<Head>,
    /// Its relation to its head.
    pub deprel: Option<String>,
    /// Its arcs in the enhanced graph.
    pub deps: Option<String>,
    /// Anything else, as in `Gloss=the|SpaceAfter=No`.
    pub misc: Option<String>,
}

/// A token that holds several words, as `del` holds `de` and `el`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MultiwordToken {
    /// Its words, as indices from 0. Never empty.
    pub words: Range<usize>,
    /// Its spelling in the text.
    pub form: String,
    /// `Typo=Yes`, the one feature that a token may have.
    pub feats: Option<String>,
    /// Anything else, such as `SpaceAfter=No`.
    pub misc: Option<String>,
}

/// A word that the text leaves out, such as the verb of a gapped clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EmptyNode {
    /// How many words stand before it.
    pub after: usize,
    /// Its columns.
    pub word: Word,
}

impl Word {
    /// A word of which only the spelling is known.
    pub fn new(form: impl Into<String>) -> Self {
        Self { form: form.into(), ..Self::default() }
    }

    /// The `Gloss` in its MISC column.
    pub fn gloss(&self) -> Option<&str> {
        self.note("Gloss=")
    }

    /// The `MGloss` there, or else the `Gloss`.
    pub fn morpheme_glosses(&self) -> Option<&str> {
        self.note("MGloss=").or(self.gloss())
    }

    /// The `MSeg` there.
    pub fn morphemes(&self) -> Option<&str> {
        self.note("MSeg=")
    }

    fn note(&self, key: &str) -> Option<&str> {
        self.misc.as_deref()?.split('|').find_map(|note| note.strip_prefix(key))
    }

    /// Takes the glosses and morphemes of `other`, unless it has its own.
    pub(super) fn gloss_as(&mut self, other: &Self) {
        if self.morpheme_glosses().is_some() || self.morphemes().is_some() {
            return;
        }
        let taken = ["Gloss=", "MGloss=", "MSeg="].into_iter();
        let taken = taken.filter_map(|key| Some(format!("{key}{}", other.note(key)?)));
        let notes = Vec::from_iter(taken.chain(self.misc.take()));
        self.misc = (!notes.is_empty()).then(|| notes.join("|"));
    }

    /// The word that stands for an empty sentence.
    pub(super) fn placeholder() -> Self {
        Self {
            upos: Some("X".into()),
            head: Some(Head::Root),
            deprel: Some("root".into()),
            misc: Some("Empty=Yes".into()),
            ..Self::new("_")
        }
    }

    /// Whether it only keeps the place of an empty sentence.
    pub fn is_placeholder(&self) -> bool {
        self.form == "_" && self.misc.as_deref() == Some("Empty=Yes")
    }
}

pub(super) fn has_space_after(misc: &Option<String>) -> bool {
    !misc.as_ref().is_some_and(|misc| misc.split('|').any(|note| note == NO_SPACE))
}
