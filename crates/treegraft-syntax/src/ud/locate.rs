//! Finds words in the text that they were split from, though some are not spelt there.
//!
//! Most words match the text letter for letter. The rest, such as `à le` in `au`, share what is
//! left of a written word. Dijkstra's algorithm finds the reading that respells fewest letters.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::tokenize::{Token, is_inside_word, is_letter};

/// The most words that one respelt stretch may hold.
const MAX_WORDS: usize = 6;
/// The longest such stretch, in bytes.
const MAX_BYTES: usize = 120;
/// The search gives up after this many places for each word, which keeps it linear.
const PLACES_PER_WORD: usize = 50;

/// How many bytes of the text, and how many words, have been read.
type Place = (usize, usize);

/// The tokens of `text` that hold `words`, or `None` if these are not its words.
pub fn tokens(text: &str, words: &[String]) -> Option<Vec<Token>> {
    let mut tokens: Vec<Token> = Vec::new();
    for (range, held) in cheapest_reading(text, words)? {
        match tokens.last_mut() {
            Some(last) if last.range.end == range.start && is_inside_word(text, range.start) => {
                last.range.end = range.end;
                last.words.extend_from_slice(&words[held]);
            }
            _ => tokens.push(Token { range, words: words[held].to_vec() }),
        }
    }
    Some(tokens)
}

/// Stretches of the text in order, each with the words that it holds.
fn cheapest_reading(text: &str, words: &[String]) -> Option<Vec<(Range<usize>, Range<usize>)>> {
    let goal = (text.trim_end().len(), words.len());
    let mut came_from: FxHashMap<Place, Place> = FxHashMap::default();
    let mut frontier = BinaryHeap::from([(Reverse(0), (0, 0), (0, 0))]);
    while !came_from.contains_key(&goal) {
        let (Reverse(cost), place, previous) = frontier.pop()?;
        if came_from.len() > PLACES_PER_WORD * words.len() {
            return None;
        }
        if came_from.contains_key(&place) {
            continue;
        }
        came_from.insert(place, previous);
        for (next, step_cost) in steps(text, words, place) {
            frontier.push((Reverse(cost + step_cost), next, place));
        }
    }
    let mut reading = Vec::new();
    let mut place = goal;
    while place != (0, 0) {
        let previous = came_from[&place];
        reading.push((after_spaces(text, previous.0)..place.0, previous.1..place.1));
        place = previous;
    }
    reading.reverse();
    Some(reading)
}

/// The places that one more stretch leads to, each with the number of letters that it respells.
fn steps(text: &str, words: &[String], (read, first): Place) -> Vec<(Place, usize)> {
    let start = after_spaces(text, read);
    let rest = &text[start..];
    let mut steps = Vec::new();
    if let Some(word) = words.get(first).filter(|word| rest.starts_with(word.as_str())) {
        steps.push(((start + word.len(), first + 1), 0));
    }
    let to_space = rest.find(char::is_whitespace).unwrap_or(rest.len());
    let to_mark = rest.find(|c| !is_letter(c)).unwrap_or(rest.len());
    for length in [to_mark, to_space] {
        if length == 0 || length > MAX_BYTES {
            continue;
        }
        // Of two equal readings, the one that leaves punctuation a token of its own is better.
        let base = 1 + usize::from(length > to_mark);
        for end in first + 1..=words.len().min(first + MAX_WORDS) {
            let cost = base + unshared_letters(&rest[..length], &words[first..end].concat());
            steps.push(((start + length, end), cost));
        }
    }
    steps
}

/// How many letters either spelling has that the other lacks.
fn unshared_letters(one: &str, other: &str) -> usize {
    let mut unmatched: Vec<char> = one.to_lowercase().chars().collect();
    let mut missing = 0;
    for letter in other.to_lowercase().chars() {
        match unmatched.iter().position(|&candidate| candidate == letter) {
            Some(at) => _ = unmatched.swap_remove(at),
            None => missing += 1,
        }
    }
    missing + unmatched.len()
}

fn after_spaces(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start().len()
}
