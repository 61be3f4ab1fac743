//! Punctuation marks that a language spells its words with: `ta'`, `'ōlelo`, `EU:n`, `lepo-`.
//!
//! Quotation marks and dashes come in pairs. A mark that keeps turning up at one edge of words
//! without a partner is a letter there.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Deserializer, Serialize};

use super::scan::is_word_character;
use super::splitter::folded;
use crate::spelling::is_apostrophe;

/// The marks that may be letters at the edge of a word.
const EDGE_MARKS: [char; 6] = ['\'', '’', '‘', '`', '´', '-'];
/// A mark is no letter unless it stands unpaired once in so many lines.
const LINES_PER_MARK: usize = 100;
/// A word must be seen so often to show that it never lacks its mark.
const MIN_STEADY: usize = 4;

/// The marks that are letters, by their place in the word.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    initial: BTreeSet<char>,
    last: BTreeSet<char>,
    /// Whether a colon may stand inside a word.
    colon: bool,
    /// Words that were seen with their mark outside any quotation, so it opens or closes none.
    #[serde(deserialize_with = "folded_words")]
    words: BTreeSet<String>,
}

/// Stored words may have any apostrophe.
fn folded_words<'de, D: Deserializer<'de>>(input: D) -> Result<BTreeSet<String>, D::Error> {
    Ok(BTreeSet::<String>::deserialize(input)?.iter().map(|word| folded(word)).collect())
}

/// A mark at the edge of a word.
struct Edge<'a> {
    mark: char,
    is_initial: bool,
    /// The word with the mark.
    word: &'a str,
    is_paired: bool,
}

impl Edge<'_> {
    /// Whether a capital follows the mark that starts the word.
    fn has_capital(&self) -> bool {
        self.word.chars().nth(1).is_some_and(char::is_uppercase)
    }
}

impl Marks {
    /// Adds the marks that these lines show to be letters.
    pub fn learn(&mut self, lines: &[&str]) {
        let mut seen: BTreeMap<(char, bool), (Vec<&str>, usize)> = BTreeMap::new();
        let all = Vec::from_iter(lines.iter().flat_map(|line| edges(line)));
        let steady = steady_words(lines, &all);
        for edge in &all {
            let (unpaired, paired) = seen.entry((edge.mark, edge.is_initial)).or_default();
            // A quotation that runs on into the next verse starts with a capital.
            let may_open = edge.is_initial && edge.has_capital();
            if edge.is_paired && !steady.contains(edge.word) {
                *paired += 1;
            } else if !may_open {
                unpaired.push(edge.word);
            }
        }
        for ((mark, is_initial), (unpaired, paired)) in seen {
            if 2 * unpaired.len() > paired && LINES_PER_MARK * unpaired.len() >= lines.len() {
                if is_initial { &mut self.initial } else { &mut self.last }.insert(mark);
                self.words.extend(unpaired.iter().map(|word| folded(word)));
            }
        }
        self.add_look_alikes(lines, &all);
        let colons = lines
            .iter()
            .flat_map(|line| line.match_indices(':').map(|(at, _)| (&line[..at], &line[at + 1..])));
        let (inside, others): (Vec<_>, Vec<_>) = colons.partition(|(before, after)| {
            before.ends_with(is_word_character) && after.starts_with(char::is_lowercase)
        });
        self.colon |= 10 * inside.len() > others.len();
    }

    /// Where one apostrophe is a letter, new text may type any other that is no quotation mark.
    fn add_look_alikes(&mut self, lines: &[&str], edges: &[Edge<'_>]) {
        let is_glottal = |c: char| is_apostrophe(c) && c.is_alphabetic();
        let words = lines.iter().flat_map(|line| line.split(|c| !is_word_character(c)));
        let words = Vec::from_iter(words.filter(|word| word.contains(is_glottal)));
        let is_unused = |&mark: &char| {
            let uses = edges.iter().filter(|edge| edge.mark == mark).count();
            mark != '-' && LINES_PER_MARK * uses < lines.len()
        };
        for (marks, is_initial) in [(&mut self.initial, true), (&mut self.last, false)] {
            let has_it = |word: &&&str| match is_initial {
                true => word.starts_with(is_glottal),
                false => word.ends_with(is_glottal),
            };
            let spelt = Vec::from_iter(words.iter().filter(has_it).map(|word| folded(word)));
            let is_common = !spelt.is_empty() && LINES_PER_MARK * spelt.len() >= lines.len();
            if is_common || marks.iter().any(|&mark| mark != '-') {
                marks.extend(EDGE_MARKS.into_iter().filter(is_unused));
                self.words.extend(spelt);
            }
        }
    }

    /// Whether a colon before `after` is part of a word.
    pub fn has_colon_before(&self, after: &str) -> bool {
        self.colon && after.trim_start_matches(['\'', '’']).starts_with(char::is_lowercase)
    }

    /// Whether the mark that starts `word` is its first letter. `after` is the rest of the line.
    pub fn starts(&self, word: &str, after: &str) -> bool {
        let Some(mark) = word.chars().next() else { return false };
        let (is_letter, is_known) = (self.initial.contains(&mark), self.knows(word));
        if is_letter == is_known {
            return is_letter;
        }
        // The next quotation mark either closes this quotation or opens another.
        let is_quotation_mark = |edge: &Edge<'_>| {
            let is_letter = edge.is_initial && !edge.has_capital() || self.knows(edge.word);
            is_partner(mark, edge.mark) && !is_letter
        };
        let next = edges(within_reach(after)).into_iter().find(is_quotation_mark);
        let is_closed_at_once = after.starts_with(|next| is_partner(mark, next));
        let is_closed = is_closed_at_once || next.is_some_and(|edge| !edge.is_initial);
        // Where words also end in it, the next such word is no sign of a quotation.
        let is_likely = is_letter && self.last.contains(&mark) && mark != '-';
        !is_closed || is_likely && !is_closed_at_once && !word.contains(char::is_uppercase)
    }

    /// Whether the mark that ends `word` is its last letter. `open` is the mark that began a
    /// quotation which is still going on.
    pub fn ends(&self, word: &str, open: Option<char>) -> bool {
        let Some(mark) = word.chars().next_back() else { return false };
        let (is_letter, is_known) = (self.last.contains(&mark), self.knows(word));
        let may_close = open.is_some_and(|open| is_partner(open, mark));
        if is_letter == is_known { is_letter } else { !may_close }
    }

    fn knows(&self, word: &str) -> bool {
        self.words.contains(&folded(word))
    }
}

/// The words that have their mark every time, so that it cannot be a quotation's.
fn steady_words<'a>(lines: &[&str], edges: &[Edge<'a>]) -> BTreeSet<&'a str> {
    let words =
        lines.iter().flat_map(|line| line.split(|c| !is_word_character(c) && !is_edge_mark(c)));
    let words = BTreeSet::from_iter(words.map(folded));
    let mut counts = BTreeMap::<&str, usize>::new();
    edges.iter().for_each(|edge| *counts.entry(edge.word).or_default() += 1);
    counts.retain(|word, count| {
        let bare = word.trim_matches(is_edge_mark);
        *count >= MIN_STEADY
            && bare.starts_with(char::is_lowercase)
            && !words.contains(&folded(bare))
    });
    counts.into_keys().collect()
}

/// Whether `c` may open or close a quotation or an aside, and may also be a letter.
pub fn is_edge_mark(c: char) -> bool {
    EDGE_MARKS.contains(&c)
}

/// Whether `second` can close what `first` opened.
pub fn is_partner(first: char, second: char) -> bool {
    is_edge_mark(second) && (first == '-') == (second == '-')
}

/// As much of `text` as a quotation is sought in, which keeps the scan linear.
fn within_reach(text: &str) -> &str {
    text.char_indices().nth(400).map_or(text, |(end, _)| &text[..end])
}

/// The marks at the edges of the words of a line. One after punctuation only closes a quotation.
fn edges(line: &str) -> Vec<Edge<'_>> {
    let mut edges: Vec<Edge<'_>> = Vec::new();
    let mut open: Option<usize> = None;
    for (at, text) in line.match_indices(is_edge_mark) {
        let (before, after) = (&line[..at], &line[at + text.len()..]);
        let mark = text.chars().next().unwrap_or_default();
        let in_word = |c| is_word_character(c) || is_edge_mark(c);
        let follows_word = before.ends_with(is_word_character);
        if after.starts_with(char::is_alphabetic) && !follows_word {
            // A dash that starts a line starts a speech.
            if mark != '-' || before.ends_with(' ') {
                let length = after.find(|c| !in_word(c)).unwrap_or(after.len());
                let word = &line[at..at + text.len() + length];
                open = Some(edges.len());
                edges.push(Edge { mark, is_initial: true, word, is_paired: false });
            }
        } else if !after.starts_with(in_word) && !before.ends_with(' ') {
            let opener = open.take_if(|opener| is_partner(edges[*opener].mark, mark));
            if let Some(opener) = opener {
                edges[opener].is_paired = true;
            }
            let start = before.trim_end_matches(in_word).len();
            let is_paired = opener.is_some() || !follows_word;
            edges.push(Edge {
                mark,
                is_initial: false,
                word: &line[start..at + text.len()],
                is_paired,
            });
        }
    }
    edges
}
