//! Two analyses of one text, which may split it differently: a correction and the guess before it.

use std::ops::Range;

use super::annotate::tags_are_in_xpos;
use super::{UdSentence, Word};
use crate::escape::composed;
use crate::{Head, PartialArcs, Sentence, TreeFault};

/// A text without its spaces, which stays the same however it is split into words.
pub fn spelling(text: &str) -> String {
    composed(&text.split_whitespace().collect::<String>()).into_owned()
}

impl UdSentence {
    /// The [`spelling`] of its tokens.
    pub fn token_spelling(&self) -> String {
        spelling(&self.spell(str::to_owned))
    }

    /// The tag of each word that has one: UPOS, or XPOS where UPOS is missing or only derived.
    pub fn tags(&self) -> Vec<Option<&str>> {
        let in_xpos = tags_are_in_xpos(self.comments.iter().map(String::as_str));
        let words = self.words.iter();
        words
            .map(|word| word.upos.as_deref().filter(|_| !in_xpos).or(word.xpos.as_deref()))
            .collect()
    }

    /// The words, with their tags if every one has a tag, and the lemmas, features and glosses that
    /// they have.
    pub fn sentence(&self) -> Sentence {
        let tags: Option<_> = self.tags().into_iter().map(|tag| tag.map(String::from)).collect();
        Sentence {
            words: self.forms(),
            tags: tags.unwrap_or_default(),
            lemmas: self.cells(|word| word.lemma.as_deref()),
            features: self.cells(|word| word.feats.as_deref()),
            glosses: self.cells(Word::morpheme_glosses),
            morphemes: self.cells(Word::morphemes),
            written: Vec::new(),
        }
    }

    /// A column as a [`Sentence`] keeps it.
    fn cells(&self, cell: impl Fn(&Word) -> Option<&str>) -> Vec<String> {
        if self.words.iter().all(|word| cell(word).is_none()) {
            return Vec::new();
        }
        self.words.iter().map(|word| cell(word).unwrap_or_default().to_owned()).collect()
    }

    /// Whether every word has a tag, a head and a relation.
    pub fn is_fully_annotated(&self) -> bool {
        self.tags().iter().all(Option::is_some)
            && self.words.iter().all(|word| word.head.is_some() && word.deprel.is_some())
    }

    /// The heads and relations that are given.
    pub fn partial_arcs(&self) -> PartialArcs {
        let relations = self.words.iter().map(|word| word.deprel.as_deref().unwrap_or("_").into());
        let heads = self.words.iter().map(|word| word.head).collect();
        PartialArcs { heads, relations: relations.collect() }
    }

    /// Checks that the heads which are given could be part of a tree.
    pub fn check_heads(&self) -> Result<(), TreeFault> {
        let heads = self.words.iter().map(|word| word.head).collect();
        PartialArcs { heads, relations: Vec::new() }.check()
    }

    /// For each word, the first word of `other` that shares a character of the text with it.
    pub fn overlapping_words(&self, other: &Self) -> Vec<Option<usize>> {
        let theirs = other.word_spans();
        let overlapping = |span: &Range<usize>| {
            theirs.iter().position(|their| their.start < span.end && span.start < their.end)
        };
        let same = self.same_words(other);
        self.word_spans().iter().zip(same).map(|(span, same)| same.or(overlapping(span))).collect()
    }

    /// For each word, the word of `other` that has the same form in the same place.
    pub fn same_words(&self, other: &Self) -> Vec<Option<usize>> {
        if self.forms() == other.forms() {
            return (0..self.words.len()).map(Some).collect();
        }
        let theirs = other.word_spans();
        let find = |(span, word): (&Range<usize>, &super::Word)| {
            (0..theirs.len()).find(|&at| theirs[at] == *span && other.words[at].form == word.form)
        };
        self.word_spans().iter().zip(&self.words).map(find).collect()
    }

    /// Where each word lies in the spelling. Words that respell their token all get the whole of it.
    fn word_spans(&self) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        let mut start = 0;
        for token in self.tokens() {
            let written = spelling(token.form);
            let parts: Vec<_> = self.words[token.words].iter().map(|w| spelling(&w.form)).collect();
            let end = start + written.len();
            let is_cut = parts.concat() == written;
            for part in parts {
                if is_cut {
                    spans.push(start..start + part.len());
                    start += part.len();
                } else {
                    spans.push(start..end);
                }
            }
            start = end;
        }
        spans
    }

    /// Makes a whole tree of a partial one that passed [`Self::check_heads`]. What is missing comes
    /// from `guess` where that makes no cycle; any other word hangs from the root as `dep`.
    pub fn fill_from(&mut self, guess: &Self) {
        let (theirs, ours) = (self.overlapping_words(guess), guess.overlapping_words(self));
        for (index, guessed) in theirs.into_iter().enumerate() {
            let Some(guessed) = guessed.map(|at| &guess.words[at]) else { continue };
            let word = &mut self.words[index];
            if word.upos.is_none() && word.xpos.is_none() {
                (word.upos, word.xpos) = (guessed.upos.clone(), guessed.xpos.clone());
            }
            let head = match guessed.head {
                Some(Head::Word(head)) => ours.get(head).copied().flatten().map(Head::Word),
                root => root.filter(|_| self.root().is_none()),
            };
            if self.words[index].head.is_none() {
                self.words[index].head = head;
                if self.check_heads().is_err() {
                    self.words[index].head = None;
                }
            }
            let word = &mut self.words[index];
            if word.deprel.is_none() && head.is_some() && word.head == head {
                word.deprel.clone_from(&guessed.deprel);
            }
        }
        if self.forms() == guess.forms() {
            let mut guessed = guess.sentence();
            // Features go with a tag.
            for (cell, (ours, theirs)) in
                guessed.features.iter_mut().zip(self.words.iter().zip(&guess.words))
            {
                if ours.upos != theirs.upos {
                    cell.clear();
                }
            }
            self.fill_morphology(&guessed);
        }
        let unattached = self.words.iter().position(|word| word.head.is_none());
        let Some(root) = self.root().or(unattached) else { return };
        for (index, word) in self.words.iter_mut().enumerate() {
            let (head, relation) =
                if index == root { (Head::Root, "root") } else { (Head::Word(root), "dep") };
            word.head.get_or_insert(head);
            word.deprel.get_or_insert_with(|| relation.into());
        }
    }

    fn root(&self) -> Option<usize> {
        self.words.iter().position(|word| word.head == Some(Head::Root))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Arcs;

    fn words(text: &str) -> UdSentence {
        UdSentence::of_words(&Sentence::of(text).words)
    }

    #[test]
    fn words_are_found_again_after_splitting_and_joining() {
        let (before, after) = (words("a bc d e a"), words("a b c de a"));
        assert_eq!(after.same_words(&before), [Some(0), None, None, None, Some(4)]);
        assert_eq!(after.overlapping_words(&before), [0, 1, 1, 2, 4].map(Some));
        let respelt = UdSentence::of_text_and_words("del mar", &words("de el mar").forms());
        assert_eq!(respelt.overlapping_words(&words("del mar")), [0, 0, 1].map(Some));
    }

    #[test]
    fn every_partial_tree_of_four_words_is_filled_to_a_tree_that_keeps_it() {
        let mut guess = words("a b c d");
        guess.set_arcs(&Arcs::from_conllu(&[2, 0, 4, 2], vec!["obj".into(); 4]));
        for code in 0..6_usize.pow(4) {
            let mut partial = words("a b c d");
            for (index, word) in partial.words.iter_mut().enumerate() {
                let digit = code / 6_usize.pow(index as u32) % 6;
                word.head = (digit < 5).then(|| Head::from_conllu(digit));
            }
            let roots = |tree: &UdSentence| {
                tree.words.iter().filter(|word| word.head == Some(Head::Root)).count()
            };
            if partial.check_heads().is_err() || roots(&partial) > 1 {
                continue;
            }
            let mut filled = partial.clone();
            filled.fill_from(&guess);
            assert_eq!((filled.arcs().unwrap().check(), roots(&filled)), (Ok(()), 1));
            for (given, word) in partial.words.iter().zip(&filled.words) {
                assert!(given.head.is_none() || given.head == word.head);
            }
            if partial.words.iter().all(|word| word.head.is_none()) {
                assert_eq!(filled.arcs(), guess.arcs());
            }
        }
    }
}
