//! How a form becomes its lemma: what changes before and after the stem that they share.

use super::hash::{self, cue};

/// The end of a word that an affix is at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Edge {
    Start,
    End,
}

/// One affix that gives way to another. Either may be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Change<'a> {
    pub from: &'a str,
    pub to: &'a str,
}

/// The top of an edit tree (Chrupała 2008): the longest common substring, and the two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edit<'a> {
    pub prefix: Change<'a>,
    pub stem: &'a str,
    pub suffix: Change<'a>,
}

impl Edge {
    pub const BOTH: [Self; 2] = [Self::Start, Self::End];

    /// So many letters at this edge of a word.
    pub fn of(self, word: &str, letters: usize) -> &str {
        match self {
            Self::Start => hash::start(word, letters),
            Self::End => hash::end(word, letters),
        }
    }
}

impl Change<'_> {
    /// Its hash.
    pub fn name(self, edge: Edge) -> u64 {
        cue(edge as u64, [hash::text(self.from), hash::text(self.to)])
    }

    pub fn is_none(self) -> bool {
        self.from.is_empty() && self.to.is_empty()
    }
}

impl<'a> Edit<'a> {
    pub fn changes(&self) -> [(Edge, Change<'a>); 2] {
        [(Edge::Start, self.prefix), (Edge::End, self.suffix)]
    }

    /// A lemma that shares next to nothing with its form shows no rule.
    pub fn is_regular(&self) -> bool {
        self.stem.chars().count() >= 2
    }

    /// Of equally long stems it takes the first.
    pub fn between(form: &'a str, lemma: &'a str) -> Self {
        let (mut in_form, mut in_lemma, mut length) = (0, 0, 0);
        for (ours, _) in form.char_indices() {
            if form.len() - ours <= length {
                break;
            }
            for (theirs, _) in lemma.char_indices() {
                let shared = shared_start(&form[ours..], &lemma[theirs..]).len();
                if shared > length {
                    (in_form, in_lemma, length) = (ours, theirs, shared);
                }
            }
        }
        Self {
            prefix: Change { from: &form[..in_form], to: &lemma[..in_lemma] },
            stem: &form[in_form..in_form + length],
            suffix: Change { from: &form[in_form + length..], to: &lemma[in_lemma + length..] },
        }
    }
}

/// The longest start that two words share.
pub fn shared_start<'a>(word: &'a str, other: &str) -> &'a str {
    let bytes = word.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count();
    &word[..word.floor_char_boundary(bytes)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stem_is_the_longest_substring_that_brute_force_finds() {
        let mut words = vec![String::new()];
        for at in 0..40 {
            words.extend(['a', 'é', 'è'].map(|letter| format!("{}{letter}", words[at])));
        }
        for (form, lemma) in words.iter().flat_map(|a| words.iter().map(move |b| (a, b))) {
            let Edit { prefix, stem, suffix } = Edit::between(form, lemma);
            assert_eq!([prefix.from, stem, suffix.from].concat(), *form);
            assert_eq!([prefix.to, stem, suffix.to].concat(), *lemma);
            let shared = words.iter().filter(|it| form.contains(*it) && lemma.contains(*it));
            assert_eq!(Some(stem.len()), shared.map(String::len).max());
        }
    }
}
