//! The entries that share a stem with a word, and the changes that would make it from each.

use rustc_hash::FxHashMap;
use treegraft_syntax::Entry;

use super::letters::{Letters, Spelling, hash};

/// The two edges of a word, as indices and in hashes.
pub const START: usize = 0;
pub const END: usize = 1;
/// The seeds of the hashes of stems, and of entries that are matched only as they stand.
const STEM: u64 = 0;
const WHOLE: u64 = 1;
/// The most letters that a word may lose of its lemma, at the start and at the end.
const MAX_LOST: [usize; 2] = [2, 4];
/// The most that it may gain at the start.
const MAX_PREFIX: usize = 10;
/// A longer word or lemma is matched only as it stands.
const MAX_LETTERS: usize = 40;
/// The probability of losing each letter, in a change that was never seen.
const LOSS: f64 = 0.15;
/// The probability that such a prefix ends where it does.
const PREFIX_ENDS: f64 = 0.3;
/// The odds for a stem with other accents than its entry's.
const OTHER_ACCENTS: f64 = 0.1;
/// The odds for a word without the capital of its entry, and for one with a capital that it lacks.
const LOST_CAPITAL: f64 = 0.05;
const GAINED_CAPITAL: f64 = 0.2;

/// The entries by each stem that they may have. A stem is at least half of its lemma.
#[derive(Debug, Default, PartialEq)]
pub struct Stems {
    headwords: Vec<Headword>,
    /// By the hash of a stem without accents: an entry, and where the stem starts in it.
    stems: FxHashMap<u64, Vec<(u32, u8)>>,
}

#[derive(Debug, PartialEq)]
struct Headword {
    spelling: Spelling,
    /// The hash of its part of speech.
    class: u64,
}

/// The ways to make one word from the entries.
pub struct Analyses {
    /// In the order of their entries.
    pub ways: Vec<Analysis>,
    /// The probability of its spelling, if it comes from none.
    pub chance: f64,
}

/// One way to make a word from an entry.
pub struct Analysis {
    pub entry: usize,
    /// The hash of its part of speech.
    pub class: u64,
    /// At the start and at the end.
    pub changes: [Change; 2],
    /// The odds for its accents and capitals.
    pub odds: f64,
    pub is_exact: bool,
}

/// Letters at one edge of a lemma, and what a word has in their place. Both may be none.
#[derive(Clone, Copy)]
pub struct Change {
    /// The hash of the part of speech, the edge and the old letters.
    pub old: u64,
    /// The hash of those and the new letters.
    pub key: u64,
    /// Its probability among the changes that were never seen, unless it changes nothing.
    pub chance: Option<f64>,
}

impl Stems {
    pub fn of(entries: &[Entry]) -> Self {
        let mut index = Self::default();
        for (entry, number) in entries.iter().zip(0..) {
            let spelling = Spelling::of(entry.spelling());
            let length = spelling.bare.len();
            let (seed, [at_start, at_end]) =
                if inflects(entry, length) { (STEM, MAX_LOST) } else { (WHOLE, [0, 0]) };
            for (start, lost) in
                (0..=at_start).flat_map(|start| (0..=at_end).map(move |lost| (start, lost)))
            {
                let kept = length.saturating_sub(start + lost);
                if 2 * kept >= length {
                    let stem = hash(seed, &spelling.bare[start..start + kept]);
                    index.stems.entry(stem).or_default().push((number, start as u8));
                }
            }
            let class = hash(0, &Vec::from_iter(entry.upos.chars()));
            index.headwords.push(Headword { spelling, class });
        }
        index
    }

    /// The part of speech of each entry.
    pub fn classes(&self) -> impl Iterator<Item = u64> {
        self.headwords.iter().map(|headword| headword.class)
    }

    /// The [`Change::old`] of every change that an entry is open to, at each edge.
    pub fn edges(&self, entry: usize) -> impl Iterator<Item = u64> {
        let Headword { spelling: Spelling { letters, .. }, class } = &self.headwords[entry];
        let lost = |edge: usize| 0..=MAX_LOST[edge].min(letters.len());
        let starts = lost(START).map(|lost| edge_key(*class, START, &letters[..lost]));
        starts.chain(lost(END).map(|lost| edge_key(*class, END, &letters[letters.len() - lost..])))
    }

    pub fn analyses(&self, word: &Spelling, letters: &Letters) -> Analyses {
        let length = word.bare.len();
        let probabilities = letters.probabilities(word);
        let mut places = vec![(WHOLE, 0..length)];
        if length <= MAX_LETTERS {
            let starts = 0..length.min(MAX_PREFIX + 1);
            places.extend(
                starts.flat_map(|start| (start + 1..=length).map(move |end| (STEM, start..end))),
            );
        }
        let mut ways = Vec::new();
        for (seed, stem) in places {
            let found = self.stems.get(&hash(seed, &word.bare[stem.clone()]));
            for &(entry, start) in found.into_iter().flatten() {
                ways.extend(self.analysis(
                    entry as usize,
                    start.into(),
                    word,
                    &stem,
                    &probabilities,
                ));
            }
        }
        ways.sort_by_key(|way| way.entry);
        Analyses { ways, chance: probabilities.iter().product() }
    }

    /// The analysis in which the `stem` of `word` stands at `start` in the entry, unless the two
    /// share a longer one.
    fn analysis(
        &self,
        entry: usize,
        start: usize,
        word: &Spelling,
        stem: &std::ops::Range<usize>,
        probabilities: &[f64],
    ) -> Option<Analysis> {
        let Headword { spelling: lemma, class } = &self.headwords[entry];
        let end = start + stem.len();
        let are_same = |one: Option<&char>, other| one.is_some() && one == other;
        if are_same(lemma.bare[..start].last(), word.bare[..stem.start].last())
            || are_same(lemma.bare.get(end), word.bare.get(stem.end))
        {
            return None;
        }
        let change = |edge: usize, lost: &[char], new: &[char], chance: f64| {
            let old = edge_key(*class, edge, lost);
            let chance = lost.iter().fold(chance, |chance, _| chance * LOSS);
            Change { old, key: hash(old, new), chance: (lost != new).then_some(chance) }
        };
        let prefix = PREFIX_ENDS * probabilities[..stem.start].iter().product::<f64>();
        let suffix = probabilities[stem.end..].iter().product();
        let changes = [
            change(START, &lemma.letters[..start], &word.letters[..stem.start], prefix),
            change(END, lemma.letters.get(end..)?, &word.letters[stem.end..], suffix),
        ];
        let mut odds = match (lemma.is_capitalised, word.is_capitalised) {
            (true, false) => LOST_CAPITAL,
            (false, true) => GAINED_CAPITAL,
            _ => 1.0,
        };
        if lemma.letters[start..end] != word.letters[stem.clone()] {
            odds *= OTHER_ACCENTS;
        }
        Some(Analysis {
            entry,
            class: *class,
            changes,
            odds,
            is_exact: lemma.letters == word.letters,
        })
    }
}

/// A form with features is inflected already, and marks and numerals never are.
fn inflects(entry: &Entry, letters: usize) -> bool {
    (entry.form.is_empty() || entry.features.is_empty())
        && letters <= MAX_LETTERS
        && entry.spelling().contains(char::is_alphabetic)
}

/// The key of the letters at one `edge` of the lemmas of a `class`.
pub fn edge_key(class: u64, edge: usize, letters: &[char]) -> u64 {
    hash(class.wrapping_add(edge as u64), letters)
}
