//! Teaches a tokeniser from a whole corpus and from hints. `treebank` does so from trees.

use super::discover;
use super::kana::Kana;
use super::splitter::{Clitic, folded};
use super::unspaced::is_unspaced;
use super::{Conventions, Tokenizer, treebank};
use crate::hints::{Hints, Place};
use crate::ud::UdSentence;
use crate::{Entry, Sentence, is_word};

/// With fewer words that have its letters, a corpus cannot speak against a hinted clitic.
const FEW_WORDS: usize = 20;

/// What a tokeniser can learn from. Each part outweighs those before it.
#[derive(Clone, Copy, Debug, Default)]
pub struct TrainingData<'a> {
    /// Source sentences, with their tags if they have any, and the text of their translations.
    pub pairs: &'a [(Sentence, String)],
    /// Whether that text is raw. If it is not, its words are taken to be right.
    pub is_raw: bool,
    /// The entries of a dictionary.
    pub entries: &'a [Entry],
    /// What a linguist knows.
    pub hints: Option<&'a Hints>,
    /// Sentences whose words are right: a treebank, or corrections.
    pub sentences: &'a [UdSentence],
}

impl Tokenizer {
    /// A tokeniser that splits text as these sentences are split, where this one does not.
    pub fn teach(&self, sentences: &[UdSentence]) -> Self {
        self.learn(TrainingData { sentences, ..TrainingData::default() })
    }

    /// The tokeniser that follows from this one and `data`. It is equal if nothing is learnt.
    pub fn learn(&self, data: TrainingData<'_>) -> Self {
        let Self::Rules(conventions) = self else { return Self::Blanks };
        let mut conventions = conventions.clone();
        if data.is_raw || data.hints.is_some() {
            let signs = conventions.signs.get_or_insert_default();
            let raw = data.pairs.iter().filter(|_| data.is_raw).map(|(_, text)| text.as_str());
            signs.learn(&Vec::from_iter(raw));
            data.hints.iter().flat_map(|hints| &hints.letters).for_each(|&it| signs.insert(it));
        }
        let spelt = Self::Rules(conventions.clone());
        let targets: Vec<Vec<String>> =
            data.pairs.iter().map(|(_, text)| spelt.words(text)).collect();
        conventions.count(targets.iter().flatten());
        if data.is_raw {
            conventions.guess(data.pairs, &targets);
        }
        if let Some(hints) = data.hints {
            conventions.follow(hints);
        }
        // Headwords are kept from hinted clitics too. A hinted split stays.
        conventions.follow_dictionary(data.entries);
        treebank::teach(&mut conventions, data.sentences);
        if conventions.splitter.clitics.is_empty() {
            conventions.splitter.counts.clear();
        }
        Self::Rules(conventions)
    }

    /// The part of `hints` that bears on the words of a text.
    pub fn hints_read(&self, hints: &Hints) -> Hints {
        let mut read = Hints { order: Default::default(), same: Vec::new(), ..hints.clone() };
        let has_clitics = !hints.proclitics.is_empty() || !hints.enclitics.is_empty();
        read.words.retain(|word, _| {
            // Three letters are the most that a guessed clitic has.
            let may_be_clitic = hints.proclitics.contains(word)
                || hints.enclitics.contains(word)
                || has_clitics && word.chars().count() <= 3;
            may_be_clitic || word.starts_with(is_unspaced) || self.tokens(word).len() > 1
        });
        read
    }
}

impl Conventions {
    /// Adds tokens to those among which the hosts of clitics are sought.
    pub(super) fn count<'a>(&mut self, tokens: impl Iterator<Item = &'a String>) {
        for token in tokens.filter(|token| token.contains(char::is_alphabetic)) {
            *self.splitter.counts.entry(folded(token)).or_default() += 1;
        }
    }

    /// Learns what a raw corpus shows. Its translations are split into `targets` so far.
    fn guess(&mut self, pairs: &[(Sentence, String)], targets: &[Vec<String>]) {
        if self.japanese && self.boundaries.is_none() {
            self.kana = Kana::learn(targets);
        }
        let words = || targets.iter().flatten();
        if 2 * words().filter(|word| word.starts_with(is_unspaced)).count() > words().count() {
            return;
        }
        let sources: Vec<&Sentence> = pairs.iter().map(|(source, _)| source).collect();
        let fold = |words: &Vec<String>| words.iter().map(|word| folded(word)).collect();
        let targets: Vec<Vec<String>> = targets.iter().map(fold).collect();
        let counts = &self.splitter.counts;
        self.splitter.clitics = discover::clitics(&sources, &targets, counts);
        for clitic in &mut self.splitter.clitics {
            clitic.seam = discover::seam(clitic, counts);
        }
    }

    fn follow(&mut self, hints: &Hints) {
        let is_clitic = |word| hints.proclitics.contains(word) || hints.enclitics.contains(word);
        if !hints.proclitics.is_empty() || !hints.enclitics.is_empty() {
            // Whoever marks clitics, and lists a guessed one unmarked, has corrected the guess.
            self.splitter.clitics.retain(|clitic| {
                let mut unmarked = hints.words.keys().filter(|word| !is_clitic(*word));
                unmarked.all(|word| *word != clitic.spelling)
            });
        }
        for (place, spellings) in
            [(Place::Before, &hints.proclitics), (Place::After, &hints.enclitics)]
        {
            for spelling in spellings {
                let role = hints.words.get(spelling).and_then(|roles| roles.first());
                self.add_hinted(Clitic::new(spelling, place, role.map_or("X", |role| &role.tag)));
            }
        }
        for word in hints.words.keys().filter(|word| is_word(word) && !is_clitic(word)) {
            if word.starts_with(is_unspaced) || super::scan::tokens(word, self).len() > 1 {
                self.listed.insert(word, false);
            }
        }
        for (token, words) in &hints.splits {
            if token.starts_with(is_unspaced) || super::scan::tokens(token, self).len() > 1 {
                self.listed.insert(token, false);
            }
            self.splitter.tokens.insert(folded(token), words.clone());
        }
    }

    /// A hinted clitic is split from unseen hosts too, unless its letters are mostly chance.
    pub(super) fn add_hinted(&mut self, mut clitic: Clitic) {
        let splitter = &mut self.splitter;
        if clitic.spelling.is_empty() || splitter.position(&clitic.spelling, clitic.place).is_some()
        {
            return;
        }
        let hosts = splitter.counts.keys().filter_map(|word| clitic.host(word));
        let hosts: Vec<&str> = hosts.filter(|host| host.chars().count() > 2).collect();
        let seen = hosts.iter().filter(|host| splitter.counts.contains_key(**host)).count();
        if hosts.len() < FEW_WORDS {
            clitic.odds = 1e4;
            clitic.unseen_host = 0.3;
        } else if clitic.spelling.chars().count() > 2 {
            clitic.unseen_host = 2.0;
        } else if 5 * seen >= 2 * hosts.len() {
            clitic.unseen_host = 0.3;
        } else if 5 * seen < hosts.len() {
            clitic.odds = 1.0;
        }
        clitic.seam = discover::seam(&clitic, &splitter.counts);
        splitter.clitics.push(clitic);
    }
}
