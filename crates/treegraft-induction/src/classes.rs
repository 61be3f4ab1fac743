//! Word classes for text without tags, by the exchange algorithm (Kneser and Ney 1993).
//!
//! Each word in turn moves to the class that most raises the likelihood of a model in which a
//! word's class depends on the class before it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use treegraft_kernels::learn::commonest;
use treegraft_syntax::Sentence;

/// A word seen less often is known only by its shape.
const MIN_COUNT: u32 = 4;

/// The most words that get a class of their own choosing.
const VOCABULARY: usize = 20_000;

const MAX_PASSES: usize = 12;

/// A class for every word, seen or not.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WordClasses {
    /// Frequent words in lower case, and the shapes of the others.
    class_of: BTreeMap<String, u8>,
}

impl WordClasses {
    /// Sorts the words of `text` into at most 256 classes.
    pub fn induce(text: &[&Sentence], classes: usize) -> Self {
        let tokens = || text.iter().flat_map(|sentence| &sentence.words);
        let frequent = by_frequency(tokens().map(|word| word.to_lowercase()), MIN_COUNT);
        let key = |word: &String| {
            Some(word.to_lowercase())
                .filter(|w| frequent.contains_key(w))
                .unwrap_or_else(|| shape(word))
        };
        let numbers = by_frequency(tokens().map(key), 1);

        // The number after the last word's stands for a sentence's edge, in a class of its own.
        let edge = numbers.len();
        let mut stream = vec![edge];
        for sentence in text {
            stream.extend(sentence.words.iter().filter_map(|word| numbers.get(&key(word))));
            stream.push(edge);
        }
        let class_of = Exchange::new(&stream, edge, classes).run();
        Self { class_of: numbers.into_iter().map(|(key, n)| (key, class_of[n] as u8)).collect() }
    }

    /// The class of a word.
    pub fn class(&self, word: &str) -> u8 {
        let known = self.class_of.get(&word.to_lowercase());
        known.or_else(|| self.class_of.get(&shape(word))).copied().unwrap_or(0)
    }
}

/// What stands in for a rare word. The tab keeps it apart from every real word.
fn shape(word: &str) -> String {
    if word.chars().any(char::is_numeric) {
        "\t0".into()
    } else if word.starts_with(char::is_uppercase) {
        "\tA".into()
    } else {
        std::iter::once('\t').chain(word.chars().rev().take(2)).collect()
    }
}

/// Numbers the keys that occur often enough, the most frequent first.
fn by_frequency(keys: impl Iterator<Item = String>, least: u32) -> BTreeMap<String, usize> {
    let frequent = commonest(keys, VOCABULARY).into_iter().filter(|&(_, count)| count >= least);
    frequent.map(|(key, _)| key).zip(0..).collect()
}

/// The class bigram counts, kept up to date as words move.
struct Exchange {
    classes: usize,
    class_of: Vec<usize>,
    /// For each word, the word before and the word after each of its tokens.
    neighbours: Vec<Vec<[u32; 2]>>,
    bigrams: Vec<Vec<i64>>,
    sizes: Vec<i64>,
}

/// One word's bigrams by the class of the other word; those with itself are kept apart.
struct Company {
    before: Vec<i64>,
    after: Vec<i64>,
    repeats: i64,
    tokens: i64,
}

impl Exchange {
    fn new(stream: &[usize], words: usize, classes: usize) -> Self {
        let class_of: Vec<usize> = (0..words).map(|word| word % classes).chain([classes]).collect();
        let mut neighbours = vec![Vec::new(); words + 1];
        for around in stream.windows(3) {
            neighbours[around[1]].push([around[0] as u32, around[2] as u32]);
        }
        let (mut bigrams, mut sizes) =
            (vec![vec![0; classes + 1]; classes + 1], vec![0; classes + 1]);
        for bigram in stream.windows(2) {
            bigrams[class_of[bigram[0]]][class_of[bigram[1]]] += 1;
            sizes[class_of[bigram[1]]] += 1;
        }
        neighbours.pop();
        Self { classes, class_of, neighbours, bigrams, sizes }
    }

    fn run(mut self) -> Vec<usize> {
        for _ in 0..MAX_PASSES {
            let before = self.class_of.clone();
            (0..self.neighbours.len()).for_each(|word| self.exchange(word));
            if self.class_of == before {
                break;
            }
        }
        self.class_of
    }

    fn exchange(&mut self, word: usize) {
        let company = self.company(word);
        self.count(&company, self.class_of[word], -1);
        let gains = (0..self.classes).map(|class| (self.gain(&company, class), class));
        self.class_of[word] = gains.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |best| best.1);
        self.count(&company, self.class_of[word], 1);
    }

    fn company(&self, word: usize) -> Company {
        let (before, after) = (vec![0; self.classes + 1], vec![0; self.classes + 1]);
        let tokens = self.neighbours[word].len() as i64;
        let mut company = Company { before, after, repeats: 0, tokens };
        for around in &self.neighbours[word] {
            let [before, after] = around.map(|other| other as usize);
            company.before[self.class_of[before]] += i64::from(before != word);
            company.after[self.class_of[after]] += i64::from(after != word);
            company.repeats += i64::from(after == word);
        }
        company
    }

    fn count(&mut self, company: &Company, class: usize, change: i64) {
        for other in 0..=self.classes {
            self.bigrams[other][class] += change * company.before[other];
            self.bigrams[class][other] += change * company.after[other];
        }
        self.bigrams[class][class] += change * company.repeats;
        self.sizes[class] += change * company.tokens;
    }

    /// The rise in log likelihood from putting a word that is in no class into `class`.
    fn gain(&self, company: &Company, class: usize) -> f64 {
        let n_log_n = |n: i64| n as f64 * libm::log(n.max(1) as f64);
        let rise = |n, more| if more == 0 { 0.0 } else { n_log_n(n + more) - n_log_n(n) };
        let with = |other: usize| {
            rise(self.bigrams[other][class], company.before[other])
                + rise(self.bigrams[class][other], company.after[other])
        };
        let within = company.before[class] + company.after[class] + company.repeats;
        (0..=self.classes).filter(|&other| other != class).map(with).sum::<f64>()
            + rise(self.bigrams[class][class], within)
            - 2.0 * rise(self.sizes[class], company.tokens)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_that_keep_the_same_company_share_a_class() {
        let groups = [["the", "a", "this"], ["cat", "dog", "hen"], ["ran", "sat", "slept"]];
        let sentence = |n: usize| {
            let (determiner, noun, verb) =
                (groups[0][n % 3], groups[1][n / 3 % 3], groups[2][n / 9 % 3]);
            Sentence::of(&format!("{determiner} {noun} {verb}"))
        };
        let mut text: Vec<Sentence> = (0..27).map(sentence).collect();
        text.extend(["a Rex sat", "the Tom ran", "this Bo slept"].map(Sentence::of));
        let classes = WordClasses::induce(&text.iter().collect::<Vec<_>>(), 3);
        let found = groups.map(|group| group.map(|word| classes.class(word)));
        assert!(found.iter().all(|group| *group == [group[0]; 3]), "{found:?}");
        assert!(found[0] != found[1] && found[1] != found[2] && found[0] != found[2]);
        assert_eq!(classes.class("The"), classes.class("the"));
        assert_eq!(classes.class("Unseen"), classes.class("cat"));
    }
}
