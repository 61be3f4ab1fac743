//! Teaches a tokeniser from sentences whose words are right.
//!
//! Each step changes only what the sentences contradict, so a correction that leaves the words
//! alone changes nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::boundaries::Boundaries;
use super::invisible::visible;
use super::scan::{self, is_inside_word, is_word_character};
use super::splitter::{Clitic, Splitter, USUAL_ODDS, folded};
use super::unspaced::{self, is_unspaced};
use super::{Conventions, discover, listed};
use crate::hints::Place;
use crate::ud::UdSentence;

/// Fewer words than this teach less about boundaries than the dictionary knows.
const MIN_UNSPACED_WORDS: usize = 300;
/// A general rule changes only if that mends this many more different tokens than it spoils.
const MARGIN: usize = 3;
/// The odds of a clitic and the count of an unseen host that are tried, the most wary first.
const EAGERNESS: [(f32, f32); 6] =
    [(0.0, 0.0), (0.3, 0.0), (1.5, 0.0), (USUAL_ODDS, 0.0), (USUAL_ODDS, 0.3), (30.0, 0.3)];

/// A sentence as it is written.
struct Written {
    text: String,
    tokens: Vec<WrittenToken>,
}

/// A token. Words with nothing between their letters are one, even if the treebank has no range.
struct WrittenToken {
    range: Range<usize>,
    words: Vec<String>,
    tags: Vec<String>,
}

/// The commonest words of each folded token.
type Readings<'a> = BTreeMap<String, &'a WrittenToken>;

/// Makes `conventions` split text as `sentences` are split.
pub fn teach(conventions: &mut Conventions, sentences: &[UdSentence]) {
    let sentences: Vec<Written> = sentences.iter().map(Written::new).collect();
    if sentences.iter().all(|sentence| sentence.agrees_with(conventions)) {
        return;
    }
    let forms: Vec<String> = sentences.iter().flat_map(Written::forms).map(String::from).collect();
    conventions.count(forms.iter());
    teach_hyphens(conventions, &sentences);
    teach_marks(conventions, &sentences);
    teach_boundaries(conventions, &sentences);
    list_whole_tokens(conventions, &sentences);

    let readings = readings(&sentences);
    add_clitics(&mut conventions.splitter, &readings);
    tune_clitics(&mut conventions.splitter, &readings);
    for (key, token) in &readings {
        if !splits_rightly(&conventions.splitter, key, token) {
            let words = token.words.iter().map(|word| word.to_lowercase()).collect();
            conventions.splitter.tokens.insert(key.clone(), words);
        }
    }
}

impl Written {
    fn new(sentence: &UdSentence) -> Self {
        let mut text = String::new();
        let mut tokens: Vec<WrittenToken> = Vec::new();
        for token in sentence.tokens() {
            let start = text.len();
            text += visible(token.form, true).trim();
            let held = &sentence.words[token.words];
            let mut words: Vec<String> =
                held.iter().map(|word| visible(&word.form, true).into()).collect();
            let mut tags: Vec<String> =
                held.iter().map(|word| word.upos.clone().unwrap_or_default()).collect();
            match tokens.last_mut() {
                _ if start == text.len() || words.iter().any(String::is_empty) => {}
                Some(last) if last.range.end == start && is_inside_word(&text, start) => {
                    last.range.end = text.len();
                    last.words.append(&mut words);
                    last.tags.append(&mut tags);
                }
                _ => tokens.push(WrittenToken { range: start..text.len(), words, tags }),
            }
            if token.space_after {
                text.push(' ');
            }
        }
        Self { text, tokens }
    }

    fn forms(&self) -> impl Iterator<Item = &str> {
        self.tokens.iter().map(|token| &self.text[token.range.clone()])
    }

    fn agrees_with(&self, conventions: &Conventions) -> bool {
        let guessed = scan::tokens(&self.text, conventions);
        let words = self.tokens.iter().flat_map(|token| &token.words);
        guessed.iter().flat_map(|token| &token.words).eq(words)
    }
}

/// Follows the sentences in whether a hyphen between two letters is a word.
fn teach_hyphens(conventions: &mut Conventions, sentences: &[Written]) {
    let mut alone = 0;
    let mut inside = 0;
    for Written { text, tokens } in sentences {
        for (at, _) in text.match_indices('-') {
            if !text[..at].ends_with(char::is_alphabetic)
                || !text[at + 1..].starts_with(char::is_alphabetic)
            {
                continue;
            }
            match tokens.iter().find(|token| token.range.contains(&at)) {
                Some(token) if token.range.len() == 1 => alone += 1,
                _ => inside += 1,
            }
        }
    }
    if usize::abs_diff(alone, inside) >= MARGIN {
        conventions.split_hyphens = alone > inside;
    }
}

fn teach_marks(conventions: &mut Conventions, sentences: &[Written]) {
    let lines: Vec<String> =
        sentences.iter().map(|sentence| Vec::from_iter(sentence.forms()).join(" ")).collect();
    conventions.learn_marks(&Vec::from_iter(lines.iter().map(String::as_str)));
    if let Some(signs) = &mut conventions.signs {
        let ranges = |tokens: &[WrittenToken]| tokens.iter().map(|it| it.range.clone()).collect();
        signs.teach(sentences.iter().map(|it| (it.text.as_str(), ranges(&it.tokens))));
    }
}

fn teach_boundaries(conventions: &mut Conventions, sentences: &[Written]) {
    let lines: Vec<Vec<&str>> =
        sentences.iter().map(|sentence| sentence.forms().collect()).collect();
    let runs = unspaced::runs(&lines);
    let words: usize = runs.iter().map(|run| run.len()).sum();
    if conventions.boundaries.is_none() && words >= MIN_UNSPACED_WORDS {
        let boundaries = Boundaries::learn(&runs, |run| unspaced::proposal(run, conventions), true);
        conventions.boundaries = Some(boundaries);
    }
}

/// Lists the tokens that the rules cut, unless the sentences cut the same letters as often.
fn list_whole_tokens(conventions: &mut Conventions, sentences: &[Written]) {
    let mut listed = conventions.listed.clone();
    for Written { text, tokens } in sentences {
        let guessed: Vec<_> =
            scan::tokens(text, conventions).into_iter().map(|it| it.range).collect();
        for WrittenToken { range, .. } in tokens.iter().filter(|it| !guessed.contains(&it.range)) {
            let form = &text[range.clone()];
            let is_cut = form.chars().count() > 1 && !form.chars().all(is_word_character);
            if is_cut && !form.starts_with(is_unspaced) {
                let is_syllabic = form.ends_with(scan::TSHEG);
                listed
                    .insert(form, is_syllabic || text[range.end..].starts_with(is_word_character));
            }
        }
    }
    let mut gains: BTreeMap<String, isize> = BTreeMap::new();
    for Written { text, tokens } in sentences {
        for WrittenToken { range, .. } in tokens {
            if let Some(found) = listed.longest(&text[range.start..]) {
                let gain = if found.len() == range.len() { 1 } else { -1 };
                *gains.entry(listed::key(found)).or_default() += gain;
            }
        }
    }
    for (word, _) in
        gains.iter().filter(|(word, gain)| **gain <= 0 && !word.starts_with(is_unspaced))
    {
        listed.remove(word);
    }
    conventions.listed = listed;
}

fn readings(sentences: &[Written]) -> Readings<'_> {
    let mut all: BTreeMap<String, BTreeMap<Vec<String>, Vec<&WrittenToken>>> = BTreeMap::new();
    for sentence in sentences {
        for (form, token) in sentence.forms().zip(&sentence.tokens) {
            let words = token.words.iter().map(|word| folded(word)).collect();
            all.entry(folded(form)).or_default().entry(words).or_default().push(token);
        }
    }
    let commonest = all
        .into_iter()
        .filter_map(|(key, ways)| Some((key, ways.into_values().max_by_key(Vec::len)?[0])));
    commonest.filter(|(key, _)| !key.is_empty()).collect()
}

fn splits_rightly(splitter: &Splitter, key: &str, token: &WrittenToken) -> bool {
    match splitter.split(key) {
        Some(words) => {
            words.iter().map(|it| folded(it)).eq(token.words.iter().map(|it| folded(it)))
        }
        None => token.words.len() == 1,
    }
}

/// Adds, still unused, each word that is written onto several hosts: the longest words of tokens.
fn add_clitics(splitter: &mut Splitter, readings: &Readings<'_>) {
    let mut found: BTreeMap<(String, Place), (&str, Vec<char>)> = BTreeMap::new();
    for (key, token) in readings.iter().filter(|(_, token)| token.words.len() > 1) {
        let words: Vec<String> = token.words.iter().map(|word| folded(word)).collect();
        let host = (0..words.len()).rev().max_by_key(|&at| words[at].len()).unwrap_or(0);
        for at in (0..words.len()).filter(|&at| at != host && !words[at].is_empty()) {
            let (place, rest) = match at < host {
                true => (Place::Before, key.strip_prefix(&words[..=at].concat())),
                false => (Place::After, key.strip_suffix(&words[at..].concat())),
            };
            let tag = token.tags[at].as_str();
            if let Some(letter) = rest.and_then(|it| Clitic::new("", place, tag).touched(it)) {
                found.entry((words[at].clone(), place)).or_insert((tag, Vec::new())).1.push(letter);
            }
        }
    }
    for ((spelling, place), (tag, touched)) in found {
        if touched.len() >= MARGIN && splitter.position(&spelling, place).is_none() {
            let mut clitic = Clitic { odds: 0.0, ..Clitic::new(&spelling, place, tag) };
            let letters = BTreeSet::from_iter(&touched);
            if touched.len() >= 3 * letters.len() {
                clitic.touches = letters.into_iter().collect();
            }
            clitic.seam = discover::seam(&clitic, &splitter.counts);
            splitter.clitics.push(clitic);
        }
    }
}

/// Gives each clitic in turn the eagerness with which most tokens come out right.
fn tune_clitics(splitter: &mut Splitter, readings: &Readings<'_>) {
    for at in 0..splitter.clitics.len() {
        let Clitic { spelling, odds, unseen_host, .. } = splitter.clitics[at].clone();
        let tokens: Vec<_> = readings.iter().filter(|(key, _)| key.contains(&spelling)).collect();
        let mut right_with = |eagerness| {
            (splitter.clitics[at].odds, splitter.clitics[at].unseen_host) = eagerness;
            tokens.iter().filter(|(key, token)| splits_rightly(splitter, key, token)).count()
        };
        let mut best = (right_with((odds, unseen_host)) + MARGIN - 1, (odds, unseen_host));
        for eagerness in EAGERNESS {
            let right = right_with(eagerness);
            if right > best.0 {
                best = (right, eagerness);
            }
        }
        (splitter.clitics[at].odds, splitter.clitics[at].unseen_host) = best.1;
    }
    splitter.clitics.retain(|clitic| clitic.odds > 0.0);
}
