//! The changes that a person makes to a sentence. Each leaves a tree a tree, and the text as it is.
//!
//! Words count from 0, and the caller sees to it that they exist.

use std::ops::Range;

use super::annotate::TAG_COLUMN;
use super::word::{NO_SPACE, has_space_after};
use super::{MultiwordToken, UdSentence, Word};
use crate::{Error, Head, Result, is_punctuation};

impl UdSentence {
    /// Gives `word` another head. A head that stood below it takes its old place, and a former
    /// root comes to hang from a new one. An arc that is turned round becomes `dep`.
    pub fn attach(&mut self, word: usize, head: Head) {
        if head == Head::Word(word) || self.words[word].head == Some(head) {
            return;
        }
        self.clear_enhanced_graph();
        let old_head = self.words[word].head;
        let mut relation = self.words[word].deprel.take();
        match head {
            Head::Root => {
                for root in self.words.iter_mut().filter(|other| other.head == Some(Head::Root)) {
                    root.head = Some(Head::Word(word));
                    root.deprel = Some("dep".into());
                }
                relation = Some("root".into());
            }
            Head::Word(head) if self.dominates(word, head) => {
                self.words[head].head = old_head;
                self.words[head].deprel = relation.take();
            }
            Head::Word(_) => relation = relation.filter(|relation| relation != "root"),
        }
        self.words[word].head = Some(head);
        self.words[word].deprel = relation.or_else(|| Some("dep".into()));
    }

    /// Gives `word` another relation to its head.
    pub fn relate(&mut self, word: usize, relation: &str) {
        self.clear_enhanced_graph();
        self.words[word].deprel = Some(relation.into());
    }

    /// Gives `word` a universal tag. From then on UPOS counts, even if it was derived from XPOS.
    pub fn tag(&mut self, word: usize, upos: &str) {
        self.remove_comment(TAG_COLUMN);
        self.words[word].upos = Some(upos.into());
    }

    /// Makes several words of one. The longest takes its place in the tree and heads the others.
    ///
    /// They become one multiword token if `as_one_token` says so, or if they do not spell the word.
    pub fn split_word(&mut self, word: usize, parts: &[&str], as_one_token: bool) -> Result<()> {
        let longest = (0..parts.len()).rev().max_by_key(|&at| parts[at].chars().count());
        let Some(heir) = longest.filter(|_| parts.len() > 1) else {
            return Err(Error::Usage("put a space between the words".into()));
        };
        let (added, token) = (parts.len() - 1, self.token_around(word));
        self.renumber(|old| match old {
            _ if old < word => old,
            _ if old == word => word + heir,
            _ => old + added,
        });
        let whole = self.words[word].clone();
        let mut words: Vec<_> = parts.iter().map(|part| dependent(part, word + heir)).collect();
        words[heir] = Word { form: parts[heir].into(), lemma: None, ..whole.clone() };
        set_space_after(&mut words[heir].misc, true);
        self.move_tokens(word, |end| end + added);

        let ends_in_space = has_space_after(&whole.misc);
        match spaces_between(&whole.form, parts).filter(|_| !as_one_token) {
            _ if token.is_some() => {}
            Some(spaces) => {
                for (part, space) in words.iter_mut().zip(spaces.into_iter().chain([ends_in_space]))
                {
                    set_space_after(&mut part.misc, space);
                }
            }
            None => {
                let misc = (!ends_in_space).then(|| NO_SPACE.into());
                let words = word..word + parts.len();
                let token = MultiwordToken { words, form: whole.form, feats: None, misc };
                self.multiword_tokens.push(token);
                self.multiword_tokens.sort_by_key(|token| token.words.start);
            }
        }
        self.words.splice(word..=word, words);
        Ok(())
    }

    /// Makes one word of `word` and the next. It takes the place of the higher in the tree.
    pub fn join_words(&mut self, word: usize) -> Result<()> {
        let next = word + 1;
        if next == self.words.len() {
            return Err(Error::Usage("no word follows that one".into()));
        }
        let token = self.token_around(word);
        if token != self.token_around(next) {
            return Err(Error::Usage("first join the words inside the multiword token".into()));
        }
        let heir = if self.dominates(next, word) { next } else { word };
        self.renumber(|old| if old <= word { old } else { old - 1 });
        let (first, second) = (&self.words[word], &self.words[next]);
        let space = if token.is_none() && has_space_after(&first.misc) { " " } else { "" };
        let form = format!("{}{space}{}", first.form, second.form);
        let mut joined = Word { form, lemma: None, ..self.words[heir].clone() };
        set_space_after(&mut joined.misc, has_space_after(&second.misc));

        if let Some(last_two) =
            self.multiword_tokens.iter().position(|t| t.words == (word..next + 1))
        {
            let token = self.multiword_tokens.remove(last_two);
            joined.form = token.form;
            set_space_after(&mut joined.misc, has_space_after(&token.misc));
        }
        self.move_tokens(word, |end| end - 1);
        self.words.splice(word..=next, [joined]);
        Ok(())
    }

    /// Whether `word` is among the heads above `other`.
    fn dominates(&self, word: usize, other: usize) -> bool {
        let head = |&at: &usize| self.words[at].head?.word();
        // A draft may have a cycle.
        std::iter::successors(head(&other), head).take(self.words.len()).any(|at| at == word)
    }

    /// The words of the multiword token that holds `word`.
    fn token_around(&self, word: usize) -> Option<Range<usize>> {
        let tokens = self.multiword_tokens.iter();
        tokens.map(|token| token.words.clone()).find(|words| words.contains(&word))
    }

    /// Moves each end of a multiword token that lies beyond the start of `word`.
    fn move_tokens(&mut self, word: usize, moved: impl Fn(usize) -> usize) {
        for MultiwordToken { words, .. } in &mut self.multiword_tokens {
            for end in [&mut words.start, &mut words.end].into_iter().filter(|end| **end > word) {
                *end = moved(*end);
            }
        }
    }

    fn renumber(&mut self, new: impl Fn(usize) -> usize) {
        self.clear_enhanced_graph();
        for word in &mut self.words {
            if let Some(Head::Word(head)) = &mut word.head {
                *head = new(*head);
            }
        }
    }

    /// It would contradict the new tree.
    pub(super) fn clear_enhanced_graph(&mut self) {
        self.empty_nodes.clear();
        for word in &mut self.words {
            word.deps = None;
        }
    }
}

/// A word that was split from `head`.
fn dependent(form: &str, head: usize) -> Word {
    let (upos, deprel) =
        if is_punctuation(form) { (Some("PUNCT"), "punct") } else { (None, "dep") };
    let (upos, deprel) = (upos.map(String::from), Some(deprel.into()));
    Word { upos, head: Some(Head::Word(head)), deprel, ..Word::new(form) }
}

/// Whether `form` has a space between each two of `parts`, if they spell it.
fn spaces_between(form: &str, parts: &[&str]) -> Option<Vec<bool>> {
    let (mut rest, mut spaces) = (form, Vec::new());
    for part in parts {
        spaces.push(rest.starts_with(char::is_whitespace));
        rest = rest.trim_start().strip_prefix(part)?;
    }
    rest.is_empty().then(|| spaces.split_off(1))
}

fn set_space_after(misc: &mut Option<String>, has_space: bool) {
    let notes = misc.iter().flat_map(|misc| misc.split('|'));
    let mut notes: Vec<_> = notes.filter(|&note| note != NO_SPACE).collect();
    if !has_space {
        notes.push(NO_SPACE);
    }
    *misc = (!notes.is_empty()).then(|| notes.join("|"));
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::{Arcs, Sentence};

    fn sentence() -> UdSentence {
        let words = Sentence::of("Vino de el puerto .").words;
        let mut sentence = UdSentence::of_text_and_words("Vino del puerto.", &words);
        let relations = ["root", "case", "det", "obl", "punct"].map(String::from);
        sentence.set_arcs(&Arcs::from_conllu(&[0, 4, 4, 1, 1], relations.into()));
        sentence
    }

    fn arcs(sentence: &UdSentence) -> String {
        let arc = |word: &Word| {
            format!("{}:{}:{}", word.form, word.head.unwrap(), word.deprel.as_ref().unwrap())
        };
        sentence.words.iter().map(arc).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_dependent_that_becomes_the_head_takes_the_old_head_s_place() {
        let mut sentence = sentence();
        sentence.attach(3, Head::Word(1));
        assert_eq!(arcs(&sentence), "Vino:0:root de:1:obl el:4:det puerto:2:dep .:1:punct");
        sentence.attach(3, Head::Root);
        assert_eq!(arcs(&sentence), "Vino:4:dep de:1:obl el:4:det puerto:0:root .:1:punct");
    }

    #[test]
    fn a_multiword_token_is_joined_and_split_again() {
        let mut sentence = sentence();
        assert!(sentence.join_words(0).is_err());
        sentence.join_words(1).unwrap();
        assert_eq!(arcs(&sentence), "Vino:0:root del:3:case puerto:1:obl .:1:punct");
        sentence.split_word(1, &["de", "el"], false).unwrap();
        assert_eq!(sentence.multiword_tokens, self::sentence().multiword_tokens);
        assert_eq!(arcs(&sentence), "Vino:0:root de:4:case el:2:dep puerto:1:obl .:1:punct");
    }

    #[test]
    fn any_series_of_changes_keeps_one_tree_and_the_text() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        for _ in 0..300 {
            let mut sentence = sentence();
            for _ in 0..12 {
                let word = random.random_range(0..sentence.words.len());
                let head = Head::from_conllu(random.random_range(0..=sentence.words.len()));
                let form = sentence.words[word].form.clone();
                let (start, end) = form.split_at(1);
                match random.random_range(0..4) {
                    0 => sentence.attach(word, head),
                    1 => drop(sentence.join_words(word)),
                    2 if !end.is_empty() => {
                        sentence.split_word(word, &[start, end.trim()], false).unwrap();
                    }
                    _ => sentence.split_word(word, &["x", "y", "z"], true).unwrap(),
                }
                let arcs = sentence.arcs().unwrap();
                assert_eq!(arcs.check(), Ok(()));
                assert_eq!(arcs.heads.iter().filter(|head| head.is_root()).count(), 1);
                assert_eq!(sentence.spell(str::to_owned), "Vino del puerto.");
            }
        }
    }
}
