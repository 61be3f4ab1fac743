//! Finds sentences in the wrong language, by naive Bayes over character n-grams.
//! The models are learnt from the bitext itself, which is taken to be mostly right.

use rustc_hash::FxHashSet;

use super::{WordCounts, respelling};

/// N-grams are hashed to this many bits.
const BITS: u32 = 14;
/// A line with fewer words that lack a capital is often a name or a title, and the same in both
/// languages.
const MIN_WORDS: usize = 3;
/// A translation with this share of its words in the source sentence is a copy of it.
const COPIED: f64 = 0.8;
/// How far a sentence must lean to the other side's language, in log odds for each n-gram.
const MIN_LEANING: f32 = 0.15;
/// The share of a side that a second language must have.
const MIN_SECOND_SHARE: f64 = 0.04;
/// Rounds of reassigning sentences to two languages.
const ROUNDS: usize = 10;

/// How a pair has text in the other side's language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misplaced {
    /// Both sides are in the source language.
    Untranslated,
    /// Both sides are in the target language.
    SourceInTargetLanguage,
    /// Each side is in the other's language.
    Swapped,
}

/// The two languages of a bitext.
pub struct Languages {
    towards_source: Classifier,
}

impl Languages {
    /// Learns them from pairs of tokenised sentences.
    pub fn learn(pairs: &[[Vec<String>; 2]]) -> Self {
        let [sources, targets]: [Vec<_>; 2] =
            [0, 1].map(|side| pairs.iter().map(|pair| ngrams(&pair[side])).collect());
        Self { towards_source: Classifier::new(sources.iter(), targets.iter()) }
    }

    /// What looks wrong with a pair, if anything. Sound corpora have a few such pairs.
    pub fn misplaced(&self, source: &[String], target: &[String]) -> Option<Misplaced> {
        if is_name(source) || is_name(target) {
            return None;
        }
        match (self.leaning(source) < -MIN_LEANING, self.leaning(target) > MIN_LEANING) {
            (true, true) => Some(Misplaced::Swapped),
            (true, false) => Some(Misplaced::SourceInTargetLanguage),
            (false, true) => Some(Misplaced::Untranslated),
            (false, false) => is_copy(source, target).then_some(Misplaced::Untranslated),
        }
    }

    /// Whether the target is a copy of the source, and in the source's language too. Between close
    /// relatives a copy alone may be a good translation.
    pub fn is_surely_untranslated(&self, source: &[String], target: &[String]) -> bool {
        source == target && !is_name(target) && self.leaning(target) > MIN_LEANING
    }

    fn leaning(&self, sentence: &[String]) -> f32 {
        self.towards_source.leaning(&ngrams(sentence))
    }
}

fn is_name(sentence: &[String]) -> bool {
    words(sentence).filter(|word| !word.contains(char::is_uppercase)).count() < MIN_WORDS
}

fn is_copy(source: &[String], target: &[String]) -> bool {
    let source: FxHashSet<&String> = source.iter().collect();
    let copied = words(target).filter(|word| source.contains(word)).count();
    copied as f64 >= COPIED * words(target).count() as f64
}

/// The rarer language or spelling of a text that is in two.
pub struct SecondLanguage {
    /// Its words.
    pub words: WordCounts,
    /// Whether a few replacements of letters make it the first language.
    pub is_spelling: bool,
    towards_second: Classifier,
}

impl SecondLanguage {
    /// Whether a sentence is in it.
    pub fn holds(&self, sentence: &[String]) -> bool {
        self.towards_second.leaning(&ngrams(sentence)) > 0.0
    }
}

/// The rarer language of these sentences, if they are in two.
///
/// Hard EM splits them in two, starting from those that have the commonest word. Text in one
/// language splits by topic, and both parts then have the same common words.
pub fn second_language(sentences: &[&[String]]) -> Option<SecondLanguage> {
    // A sentence that is repeated shows no more of a language.
    let mut seen = FxHashSet::default();
    let sentences = Vec::from_iter(sentences.iter().copied().filter(|&it| seen.insert(it)));
    let all = WordCounts::of(sentences.iter().copied().flatten());
    let commonest = *all.commonest().first()?;
    let ngrams: Vec<_> = sentences.iter().map(|sentence| ngrams(sentence)).collect();
    let (mut first, mut second): (Vec<usize>, Vec<usize>) = (0..sentences.len())
        .partition(|&index| sentences[index].iter().any(|word| word.to_lowercase() == commonest));
    for _ in 0..ROUNDS {
        let [ours, theirs] = [&first, &second].map(|part| part.iter().map(|&index| &ngrams[index]));
        let towards_first = Classifier::new(ours, theirs);
        (first, second) =
            (0..sentences.len()).partition(|&index| towards_first.leaning(&ngrams[index]) >= 0.0);
    }
    let parts = if first.len() < second.len() { [first, second] } else { [second, first] };
    let [words, usual] = parts
        .each_ref()
        .map(|part| WordCounts::of(part.iter().flat_map(|&index| sentences[index])));
    let is_large = parts[0].len() as f64 >= MIN_SECOND_SHARE * sentences.len() as f64;
    (is_large && !words.is_like(&usual)?).then(|| {
        let [ours, theirs] = parts.each_ref().map(|part| part.iter().map(|&index| &ngrams[index]));
        let is_spelling = respelling(&words, &usual).is_some();
        SecondLanguage { words, is_spelling, towards_second: Classifier::new(ours, theirs) }
    })
}

fn words(sentence: &[String]) -> impl Iterator<Item = &String> {
    sentence.iter().filter(|token| token.contains(char::is_alphabetic))
}

/// The hashes of every two and three characters in a row, with the edges of words among them.
fn ngrams(sentence: &[String]) -> Vec<u16> {
    let hash = |key: u64| (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - BITS)) as u16;
    let mut hashes = Vec::new();
    for word in words(sentence) {
        let [mut first, mut second] = [0, u64::from(' ')];
        for third in word.chars().flat_map(char::to_lowercase).chain([' ']).map(u64::from) {
            let last_two = second << 21 | third;
            hashes.extend([hash(last_two), hash(first << 42 | last_two)]);
            [first, second] = [second, third];
        }
    }
    hashes
}

/// The log odds of each n-gram, for one text against another.
struct Classifier(Vec<f32>);

impl Classifier {
    fn new<'a>(
        ours: impl Iterator<Item = &'a Vec<u16>>,
        theirs: impl Iterator<Item = &'a Vec<u16>>,
    ) -> Self {
        // An n-gram that is rare in both texts says little.
        let floor = 0.5 / (1 << BITS) as f32;
        let shares = shares(ours).into_iter().zip(shares(theirs));
        Self(shares.map(|(ours, theirs)| libm::logf((ours + floor) / (theirs + floor))).collect())
    }

    /// The mean log odds of a sentence's n-grams.
    fn leaning(&self, ngrams: &[u16]) -> f32 {
        let sum: f32 = ngrams.iter().map(|&ngram| self.0[usize::from(ngram)]).sum();
        sum / ngrams.len().max(1) as f32
    }
}

fn shares<'a>(sentences: impl Iterator<Item = &'a Vec<u16>>) -> Vec<f32> {
    let mut counts = vec![0u32; 1 << BITS];
    sentences.flatten().for_each(|&ngram| counts[usize::from(ngram)] += 1);
    let total = counts.iter().sum::<u32>().max(1) as f32;
    counts.into_iter().map(|count| count as f32 / total).collect()
}
