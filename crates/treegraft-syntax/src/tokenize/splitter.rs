//! Splits a token into its syntactic words, by a list of tokens and a list of clitics.
//!
//! Letters that look like a clitic often are none. They are split off only if what is left is a
//! word that the corpus has, and not a much rarer one than the whole token.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Deserializer, Serialize};

use super::unspaced::is_unspaced;
use crate::hints::Place;
use crate::spelling::{is_point, plain};

/// A token this many times as frequent as its host is a word of its own.
pub const USUAL_ODDS: f32 = 6.0;
/// What each clitic after the first multiplies the odds by.
const STACKING: f32 = 0.1;
/// The count of a host that a hyphen or a change of script sets off.
const CERTAIN: f32 = 1e9;
/// A longer token is not looked into.
const MAX_BYTES: usize = 200;

/// How often each token occurs, by its [`folded`] spelling.
pub type Counts = BTreeMap<String, u32>;

/// What is known of the tokens that hold several words.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Splitter {
    /// The words of a token, whatever its clitics suggest.
    #[serde(deserialize_with = "refolded")]
    pub tokens: BTreeMap<String, Vec<String>>,
    pub clitics: Vec<Clitic>,
    #[serde(deserialize_with = "refolded")]
    pub counts: Counts,
}

/// A word that is written onto its neighbour, the host.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Clitic {
    /// Its letters, in lower case.
    pub spelling: String,
    /// Its side of the host.
    pub place: Place,
    /// Its universal tag, as far as that is known.
    pub tag: String,
    /// Why it was guessed, if no hint or treebank named it.
    pub guess: Option<Guess>,
    /// How many times as frequent as its host a token may be, and yet be split.
    pub(super) odds: f32,
    /// The count that a host gets which was never seen alone.
    pub(super) unseen_host: f32,
    /// A letter of the host next to the clitic, and what the host has in its place when alone.
    pub(super) seam: Option<(char, String)>,
    /// The only letters of a host that it touches; empty if there is no such limit.
    pub(super) touches: String,
}

/// What a parallel corpus showed of a clitic.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guess {
    /// How many different words of the corpus it is written onto.
    pub hosts: usize,
    /// How often it occurs on them.
    pub count: usize,
    /// The source word that most often comes with it.
    pub translation: String,
}

/// A way to read a token. Its places are bytes of the folded spelling.
#[derive(Clone)]
struct Reading<'a> {
    clitics: Vec<(&'a Clitic, Range<usize>)>,
    host: Range<usize>,
    /// Whether a hyphen stands between the host and a clitic.
    is_marked: bool,
}

/// The letters of a word that count, each with its byte in the word.
fn letters(word: &str) -> impl Iterator<Item = (usize, char)> {
    let lower = |c: char| plain(c.to_lowercase().next().unwrap_or(c));
    word.char_indices().filter(|&(_, c)| !is_point(c)).map(move |(at, c)| (at, lower(c)))
}

/// A word in lower case, with one apostrophe and no vowel points.
pub fn folded(word: &str) -> String {
    letters(word).map(|(_, c)| c).collect()
}

/// Reads a stored map of words, whose keys may have any apostrophe.
pub fn refolded<'de, D: Deserializer<'de>, V: Deserialize<'de>>(
    input: D,
) -> Result<BTreeMap<String, V>, D::Error> {
    let stored = BTreeMap::<String, V>::deserialize(input)?;
    Ok(stored.into_iter().map(|(word, value)| (word.chars().map(plain).collect(), value)).collect())
}

/// The part of `word` that these bytes of its folded spelling stand for.
fn unfolded(word: &str, part: Range<usize>) -> &str {
    let place = |folded_byte: usize| {
        let mut passed = 0;
        let reached = letters(word).find(|(_, c)| {
            passed += c.len_utf8();
            passed > folded_byte
        });
        if folded_byte == 0 { 0 } else { reached.map_or(word.len(), |(at, _)| at) }
    };
    &word[place(part.start)..place(part.end)]
}

impl Clitic {
    pub(super) fn new(spelling: &str, place: Place, tag: &str) -> Self {
        Self {
            spelling: folded(spelling),
            place,
            tag: tag.into(),
            guess: None,
            odds: USUAL_ODDS,
            unseen_host: 0.0,
            seam: None,
            touches: String::new(),
        }
    }

    /// What is left of a folded token without this clitic, if the token has its letters.
    pub(super) fn host<'a>(&self, token: &'a str) -> Option<&'a str> {
        match self.place {
            Place::Before => token.strip_prefix(&self.spelling),
            Place::After => token.strip_suffix(&self.spelling),
        }
    }

    /// The letter of `host` that this clitic touches.
    pub(super) fn touched(&self, host: &str) -> Option<char> {
        match self.place {
            Place::Before => host.chars().next(),
            Place::After => host.chars().next_back(),
        }
    }

    /// `host` with `letters` in place of the one that this clitic touches.
    pub(super) fn respell(&self, host: &str, letters: &str) -> String {
        let length = self.touched(host).map_or(0, char::len_utf8);
        match self.place {
            Place::Before => [letters, &host[length..]].concat(),
            Place::After => [&host[..host.len() - length], letters].concat(),
        }
    }
}

/// As a hints file has it, with a hyphen on the side of its host.
impl fmt::Display for Clitic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            Place::Before => write!(out, "{}-", self.spelling),
            Place::After => write!(out, "-{}", self.spelling),
        }
    }
}

impl Splitter {
    /// The clitic with this spelling and place.
    pub fn position(&self, spelling: &str, place: Place) -> Option<usize> {
        self.clitics.iter().position(|clitic| clitic.spelling == spelling && clitic.place == place)
    }

    /// The words of `token`, if it is listed or has a clitic.
    pub fn split(&self, token: &str) -> Option<Vec<String>> {
        if self.tokens.is_empty() && self.clitics.is_empty() || token.len() > MAX_BYTES {
            return None;
        }
        let key = folded(token);
        if let Some(words) = self.tokens.get(&key) {
            return Some(spelt_as(token, &key, words));
        }
        let whole = Reading { clitics: Vec::new(), host: 0..key.len(), is_marked: false };
        let mut best = (self.count(&key).max(1.0), whole.clone());
        self.search(&key, &whole, &mut best);
        let Reading { clitics, host, .. } = best.1;
        let mut parts: Vec<_> = clitics.into_iter().map(|(_, part)| part).collect();
        parts.extend((!host.is_empty()).then_some(host));
        parts.sort_by_key(|part| part.start);
        (parts.len() > 1)
            .then(|| parts.into_iter().map(|part| unfolded(token, part).into()).collect())
    }

    fn count(&self, word: &str) -> f32 {
        self.counts.get(word).map_or(0.0, |&count| count as f32)
    }

    /// Tries every reading that has more clitics than `reading`.
    fn search<'a>(&'a self, key: &str, reading: &Reading<'a>, best: &mut (f32, Reading<'a>)) {
        for clitic in &self.clitics {
            let Some(longer) = reading.with(clitic, key) else { continue };
            let odds: f32 = longer.clitics.iter().map(|(it, _)| it.odds * STACKING).product();
            let score = self.host_count(key, &longer) * odds / STACKING;
            self.search(key, &longer, best);
            if score > best.0 {
                *best = (score, longer);
            }
        }
    }

    /// How often the host of a reading is taken to occur alone.
    fn host_count(&self, key: &str, reading: &Reading<'_>) -> f32 {
        let host = &key[reading.host.clone()];
        let clitics = || reading.clitics.iter().map(|(clitic, _)| *clitic);
        let length = host.chars().count();
        if length == 0 {
            // A preposition and a pronoun need no host but each other.
            let is_phrase = matches!(reading.clitics[..], [(first, _), (second, _)]
                if first.place != second.place && first.tag == "ADP" && second.tag == "PRON");
            return if is_phrase { CERTAIN } else { 0.0 };
        }
        let changes_script = |clitic: &Clitic| {
            clitic.spelling.starts_with(|c| c >= '\u{590}')
                && clitic.touched(host).is_some_and(|c| c.is_ascii_alphanumeric())
        };
        if reading.is_marked || clitics().any(changes_script) {
            return CERTAIN;
        }
        let length = if host.starts_with(is_unspaced) { 3 } else { length };
        if length < 2 {
            return 0.0;
        }
        let mut count = self.count(host);
        for clitic in clitics() {
            if let Some((letter, alone)) = &clitic.seam
                && clitic.touched(host) == Some(*letter)
            {
                count += self.count(&clitic.respell(host, alone));
            }
        }
        let unseen = clitics().map(|clitic| clitic.unseen_host).fold(f32::MAX, f32::min);
        if length > 2 { count.max(unseen) } else { count }
    }
}

impl<'a> Reading<'a> {
    /// The same reading with `clitic` taken from its host, if it can be.
    fn with(&self, clitic: &'a Clitic, key: &str) -> Option<Self> {
        let rest = clitic.host(&key[self.host.clone()])?;
        let beside: Vec<&Clitic> =
            self.clitics.iter().map(|(it, _)| *it).filter(|it| it.place == clitic.place).collect();
        // Proclitics come off first, so that no reading is reached twice.
        let is_late = clitic.place == Place::Before && beside.len() < self.clitics.len();
        let stacks = match beside[..] {
            [] => true,
            [outer] if clitic.place == Place::Before => {
                outer.tag != clitic.tag && clitic.tag != "CCONJ"
            }
            [outer] => outer.spelling != clitic.spelling && outer.guess.is_none(),
            _ => false,
        };
        let touched = clitic.touched(rest);
        let fits = clitic.touches.is_empty() || touched.is_some_and(|c| clitic.touches.contains(c));
        if is_late || !stacks || !fits {
            return None;
        }
        let hyphen = usize::from(touched == Some('-'));
        let Range { start, end } = self.host;
        let length = clitic.spelling.len();
        let (part, host) = match clitic.place {
            Place::Before => (start..start + length, start + length + hyphen..end),
            Place::After => (end - length..end, start..end - length - hyphen),
        };
        let clitics = self.clitics.iter().cloned().chain([(clitic, part)]).collect();
        Some(Self { clitics, host, is_marked: hyphen > 0 })
    }
}

/// The listed `words` of a token, with its capitals.
fn spelt_as(token: &str, key: &str, words: &[String]) -> Vec<String> {
    let lengths = words.iter().map(|word| folded(word).len());
    if folded(&words.concat()) == key && lengths.clone().all(|length| length > 0) {
        let mut end = 0;
        let cut = |length| {
            end += length;
            unfolded(token, end - length..end).to_owned()
        };
        return lengths.map(cut).collect();
    }
    let mut words = words.to_vec();
    if token.chars().count() > 1 && token.chars().all(char::is_uppercase) {
        words.iter_mut().for_each(|word| *word = word.to_uppercase());
    } else if let Some(first) = words.first_mut().filter(|_| token.starts_with(char::is_uppercase))
    {
        let mut letters = first.chars();
        *first = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    }
    words
}
