//! Word segmentation for scripts without spaces: jieba for Chinese, ICU for the others.

use std::sync::LazyLock;

use icu_segmenter::{WordSegmenter, WordSegmenterBorrowed};
use jieba_rs::Jieba;

use super::Conventions;
use super::listed::Listed;

/// A hinted word is sought among so many neighbours.
const MAX_JOINED: usize = 4;
/// Even in a language that writes spaces, a run of more letters than this lacks them.
const MAX_SPACED: usize = 30;

// Unpacking a dictionary takes longer than loading a model, so it waits for text that needs it.
static JIEBA: LazyLock<Jieba> = LazyLock::new(Jieba::new);
static ICU: LazyLock<WordSegmenterBorrowed> =
    LazyLock::new(|| WordSegmenter::new_dictionary(Default::default()));

/// Whether `c` is a Chinese character.
pub fn is_han(c: char) -> bool {
    matches!(c, '々' | '〇' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{323af}')
}

/// Whether `c` is hiragana.
pub fn is_hiragana(c: char) -> bool {
    matches!(c, '\u{3041}'..='\u{3096}')
}

/// Whether `c` is hiragana or katakana.
pub fn is_kana(c: char) -> bool {
    matches!(c, '\u{3041}'..='\u{30fa}' | '\u{30fc}'..='\u{30ff}' | '\u{ff66}'..='\u{ff9f}')
}

/// Whether `c` is a letter of Chinese, Japanese, Thai, Lao, Burmese or Khmer.
pub fn is_unspaced(c: char) -> bool {
    let south_east_asian =
        matches!(c, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}');
    is_han(c) || is_kana(c) || (south_east_asian && c.is_alphabetic())
}

/// The stretches of adjacent words in such scripts, in lines that are split into words.
pub fn runs<'a>(lines: &'a [Vec<&'a str>]) -> Vec<&'a [&'a str]> {
    lines.iter().flat_map(|line| line.split(|word| !word.starts_with(is_unspaced))).collect()
}

/// The words of a run of such letters.
pub fn words<'a>(run: &'a str, conventions: &Conventions) -> Vec<&'a str> {
    let words = proposal(run, conventions);
    match &conventions.boundaries {
        Some(boundaries) => boundaries.revise(run, &words),
        None => words,
    }
}

/// The words of `run` as far as they are known without a treebank.
pub fn proposal<'a>(run: &'a str, conventions: &Conventions) -> Vec<&'a str> {
    let Conventions { japanese, kana, listed, writes_spaces, .. } = conventions;
    if *writes_spaces && run.chars().count() <= MAX_SPACED {
        return vec![run];
    }
    let words = dictionary_words(run, *japanese);
    let words = match kana {
        Some(kana) => kana.revise(run, &words, |piece| listed.contains(piece)),
        None if listed.is_empty() => words,
        None => words.into_iter().flat_map(|word| cut_listed(word, listed)).collect(),
    };
    if listed.is_empty() { words } else { join_listed(run, &words, listed) }
}

/// Cuts a word that is not listed into two that are.
fn cut_listed<'a>(word: &'a str, listed: &Listed) -> Vec<&'a str> {
    let mut halves = word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
    match halves.find(|(first, second)| listed.contains(first) && listed.contains(second)) {
        Some((first, second)) if !listed.contains(word) => vec![first, second],
        _ => vec![word],
    }
}

/// Joins the neighbours among the `words` of `run` that make up a listed word.
fn join_listed<'a>(mut run: &'a str, mut words: &[&str], listed: &Listed) -> Vec<&'a str> {
    let mut joined = Vec::new();
    while !words.is_empty() {
        let length = |count: usize| words[..count].iter().map(|word| word.len()).sum::<usize>();
        let mut counts = (2..=words.len().min(MAX_JOINED)).rev();
        let count = counts.find(|&count| listed.contains(&run[..length(count)])).unwrap_or(1);
        let (word, rest) = run.split_at(length(count));
        joined.push(word);
        run = rest;
        words = &words[count..];
    }
    joined
}

/// The words of `run` according to the dictionary of its script.
pub fn dictionary_words(run: &str, japanese: bool) -> Vec<&str> {
    if !japanese && run.chars().all(is_han) {
        return JIEBA.cut(run, true).iter().map(|token| token.word).collect();
    }
    let breaks: Vec<usize> = ICU.segment_str(run).collect();
    breaks.windows(2).map(|word| &run[word[0]..word[1]]).collect()
}
