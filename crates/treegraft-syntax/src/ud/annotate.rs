//! Puts tags and trees into a whole sentence, so that reading it back gives them again.

use super::upos::{is_upos, upos};
use super::{UdSentence, comment_value};
use crate::escape::is_separator;
use crate::{Arcs, Column, Head, Sentence, relations};

/// The comment `# tag_column = XPOS` says that UPOS was only derived from XPOS.
pub(super) const TAG_COLUMN: &str = "tag_column";

/// Whether these comment lines say that the sentence's real tags are in XPOS.
pub fn tags_are_in_xpos<'a>(mut comments: impl Iterator<Item = &'a str>) -> bool {
    comments.any(|line| comment_value(line, TAG_COLUMN) == Some("XPOS"))
}

impl UdSentence {
    /// Gives each word a tag: as UPOS if all are universal, and else as XPOS. If these are
    /// its tags already, nothing changes.
    pub fn set_tags(&mut self, tags: &[String]) {
        if tags.len() != self.words.len() || self.has_tags(tags) {
            return;
        }
        let are_universal = tags.iter().all(|tag| is_upos(tag));
        self.remove_comment(TAG_COLUMN);
        for (word, tag) in self.words.iter_mut().zip(tags) {
            if are_universal {
                word.upos = Some(tag.clone());
            } else {
                word.upos = None;
                word.xpos = Some(tag.replace(is_separator, "_"));
            }
        }
    }

    /// Gives the words that have no gloss those of `glossed`, if that has the same words.
    pub fn gloss_as(&mut self, glossed: &Self) {
        if self.forms() == glossed.forms() {
            self.words.iter_mut().zip(&glossed.words).for_each(|(own, other)| own.gloss_as(other));
        }
    }

    fn has_tags(&self, tags: &[String]) -> bool {
        self.tags().into_iter().zip(tags).all(|(own, tag)| own == Some(tag))
    }

    /// Gives a universal tag to each word that lacks one. Any other tag in UPOS moves to XPOS.
    pub(super) fn fill_upos(&mut self) {
        let mut is_derived = false;
        for word in &mut self.words {
            if word.upos.as_deref().is_some_and(is_upos) {
                continue;
            }
            word.xpos = word.xpos.take().or(word.upos.take());
            is_derived |= word.xpos.is_some();
            let tag = word.xpos.as_deref().unwrap_or_default();
            let relation = word.deprel.as_deref().unwrap_or_default();
            word.upos = Some(upos(tag, &word.form, relation).into());
        }
        if is_derived && self.words.iter().all(|word| word.xpos.is_some()) {
            self.set_comment(TAG_COLUMN, "XPOS");
        }
    }

    /// Fills the blank lemmas from a `guess` with the same words, and the features unless some
    /// word has any: a blank among those says that the word has none.
    pub fn fill_morphology(&mut self, guess: &Sentence) {
        let has_features = self.words.iter().any(|word| word.feats.is_some());
        for (index, word) in self.words.iter_mut().enumerate() {
            let cell = |column| guess.cell(column, index).filter(|&it| it != "_").map(String::from);
            word.lemma = word.lemma.take().or_else(|| cell(Column::Lemma));
            if !has_features {
                word.feats = cell(Column::Features);
            }
        }
    }

    /// Replaces the tree. It gets one root: any other hangs from the first.
    pub fn set_arcs(&mut self, arcs: &Arcs) {
        self.clear_arcs();
        let root = arcs.heads.iter().position(|head| head.is_root()).unwrap_or(0);
        for (index, (word, &head)) in self.words.iter_mut().zip(&arcs.heads).enumerate() {
            let name = arcs.relations.get(index).map_or("", String::as_str);
            let (head, relation) = match (head, name) {
                (Head::Root, _) if index != root => (Head::Word(root), "parataxis"),
                (Head::Root, _) if name.is_empty() || relations::index(name).is_some() => {
                    (head, "root")
                }
                (Head::Word(_), "" | "root") => (head, "dep"),
                _ => (head, name),
            };
            word.head = Some(head);
            word.deprel = Some(relation.replace(is_separator, "_"));
        }
    }

    /// Removes the tree, and with it the enhanced graph, which would contradict another tree.
    pub fn clear_arcs(&mut self) {
        self.clear_enhanced_graph();
        for word in &mut self.words {
            word.head = None;
            word.deprel = None;
        }
    }

    /// The tree, if every word has a head. It is not checked.
    pub fn arcs(&self) -> Option<Arcs> {
        let heads = self.words.iter().map(|word| word.head).collect::<Option<_>>()?;
        let relations = self.words.iter().map(|word| word.deprel.as_deref().unwrap_or("dep"));
        Some(Arcs { heads, relations: relations.map(String::from).collect() })
    }
}
