//! Which sentence of the project each tree of a file corrects.

use std::collections::HashMap;

use super::read::Entry;
use crate::store::corrections::{self, CorrectionId, TreeKind};
use crate::store::text::split_words;
use crate::store::{Db, PairId, digest, sent_ids};
use crate::workbench::{Guesses, check};
use crate::{Error, Result};
use treegraft_syntax::ud::{UdSentence, spelling};

/// The most sentences that one is found to be split into.
const MAX_PARTS: usize = 8;

/// A sentence that a tree can correct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Pair(PairId),
    /// One that was corrected before, and is in no corpus.
    Alone(CorrectionId),
    /// One that the entry with this index brings.
    New(usize),
}

/// How a tree's text is that of its sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Whole,
    /// But for typing errors.
    Mended,
    FirstPart,
    /// It was split off the sentence in this place.
    LaterPart(Place),
}

/// The place of each entry: the one that its comments name, or else one with its text.
pub fn place(
    db: &Db,
    guesses: &Guesses,
    file: &str,
    entries: &[Entry],
) -> Result<Vec<(Place, Fit)>> {
    let spellings: Vec<_> =
        entries.iter().map(|it| it.annotation.sentence.token_spelling()).collect();
    let mut placing = Placing {
        db,
        guesses,
        file,
        entries,
        kind: entries[0].annotation.kind(),
        by_spelling: index(db, &spellings)?,
        spellings,
        takers: HashMap::new(),
        placed: Vec::new(),
    };
    while placing.placed.len() < entries.len() {
        placing.place_next()?;
    }
    Ok(placing.placed)
}

struct Placing<'a> {
    db: &'a Db,
    guesses: &'a Guesses,
    file: &'a str,
    entries: &'a [Entry],
    kind: TreeKind,
    spellings: Vec<String>,
    /// The pairs, and the file's new sentences so far.
    by_spelling: HashMap<u128, Vec<Place>>,
    /// The entries that each place has so far.
    takers: HashMap<Place, Vec<usize>>,
    placed: Vec<(Place, Fit)>,
}

impl Placing<'_> {
    fn place_next(&mut self) -> Result<()> {
        let at = self.placed.len();
        let entry = &self.entries[at];
        let sentence = &entry.annotation.sentence;
        let of_text = self.spelt(&self.spellings[at])?;
        let named = self.named(entry)?;
        if let Some((whole, parts)) = self.split(at, &named, &of_text)? {
            self.take(whole, Fit::FirstPart);
            for part in at + 1..at + parts {
                let known = self.spelt(&self.spellings[part])?;
                let own = known
                    .into_iter()
                    .find(|it| matches!(it, Place::Alone(_)) && self.is_free(*it, part));
                self.take(own.unwrap_or(Place::New(part)), Fit::LaterPart(whole));
            }
            return Ok(());
        }
        for &place in &named {
            if of_text.contains(&place) || check::has_text_of(sentence, &self.given(place)?) {
                self.take(place, Fit::Whole);
                return Ok(());
            }
        }
        let other_pair = of_text.iter().find(|place| matches!(place, Place::Pair(_)));
        for &place in &named {
            if other_pair.is_none() && check::mends(sentence, &self.given(place)?.text()) {
                self.take(place, Fit::Mended);
                return Ok(());
            }
        }
        if let Some(&Place::Pair(pair)) = named.first() {
            let cause = self.misnamed(entry, pair, other_pair)?;
            return Err(Error::at_line(self.file, entry.line, cause));
        }
        let place = self.likeliest(at, of_text)?;
        self.take(place, Fit::Whole);
        Ok(())
    }

    fn take(&mut self, place: Place, fit: Fit) {
        let at = self.placed.len();
        if place == Place::New(at) {
            self.by_spelling.entry(key(&self.spellings[at])).or_default().push(place);
        }
        self.takers.entry(place).or_default().push(at);
        self.placed.push((place, fit));
    }

    /// The sentences that have or had these letters.
    fn spelt(&self, spelling: &str) -> Result<Vec<Place>> {
        let mut places = self.by_spelling.get(&key(spelling)).cloned().unwrap_or_default();
        for (id, pair) in corrections::with_spelling(self.db, spelling, self.kind)? {
            let place = pair.map_or(Place::Alone(id), Place::Pair);
            if !places.contains(&place) {
                places.push(place);
            }
        }
        Ok(places)
    }

    /// The sentences that an entry's `# pair` and `sent_id` could mean, the likeliest first.
    fn named(&self, entry: &Entry) -> Result<Vec<Place>> {
        let mut places = Vec::from_iter(entry.pair.map(Place::Pair));
        if let Some(sent_id) = entry.sent_id() {
            for id in sent_ids::corrections_with(self.db, sent_id)? {
                if corrections::pair(self.db, id)?.is_none()
                    && corrections::kind(self.db, id)? == self.kind
                {
                    places.push(Place::Alone(id));
                }
            }
            places.extend(sent_ids::pairs_with(self.db, sent_id)?.into_iter().map(Place::Pair));
            // A tree that was suggested has its pair's number instead.
            let has_translation =
                |pair: &PairId| self.guesses.layers(*pair).is_ok_and(|it| it.corpus.is_translated);
            places.extend(sent_id.parse().ok().filter(has_translation).map(Place::Pair));
        }
        places.retain(
            |place| !matches!(place, Place::Pair(pair) if self.guesses.layers(*pair).is_err()),
        );
        Ok(places)
    }

    /// The sentence that the entries from `at` on spell together, and how many they are.
    fn split(
        &self,
        at: usize,
        named: &[Place],
        of_text: &[Place],
    ) -> Result<Option<(Place, usize)>> {
        let is_a_pair = of_text.iter().any(|place| matches!(place, Place::Pair(_)));
        for parts in 2..=MAX_PARTS.min(self.entries.len() - at) {
            let mut wholes = self.spelt(&self.spellings[at..at + parts].concat())?;
            wholes.retain(|whole| !matches!(whole, Place::New(_)));
            let whole = if named.is_empty() && !is_a_pair {
                wholes.first()
            } else {
                wholes.iter().find(|whole| named.contains(whole))
            };
            if let Some(&whole) = whole {
                return Ok(Some((whole, parts)));
            }
        }
        Ok(None)
    }

    /// Of the sentences with an entry's letters, the one that is most like it and not taken.
    fn likeliest(&self, at: usize, places: Vec<Place>) -> Result<Place> {
        let entry = &self.entries[at];
        let sentence = &entry.annotation.sentence;
        let mut ranked = Vec::new();
        for place in places {
            let given = self.given(place)?;
            let is_spaced_alike =
                given.text() == sentence.text() || given.forms() == sentence.forms();
            // With an id and a spacing of its own, it is no sentence that a file brought before.
            if !is_spaced_alike && entry.sent_id().is_some() && !matches!(place, Place::Pair(_)) {
                continue;
            }
            let is_taken = !self.is_free(place, at);
            if is_taken && entry.sent_id().is_some() {
                continue;
            }
            let mut translations = given.comments.iter().filter(|line| line.starts_with("# text_"));
            let is_translated_alike = translations.any(|line| sentence.comments.contains(line));
            // Of several, the spacing decides first, then the translation.
            ranked.push(((!is_spaced_alike, !is_translated_alike, is_taken), place));
        }
        let best = ranked.into_iter().min_by_key(|(rank, _)| *rank);
        Ok(best.map_or(Place::New(at), |(_, place)| place))
    }

    /// Whether the trees that a place has so far are of the same sentence as this one.
    fn is_free(&self, place: Place, at: usize) -> bool {
        let entry = &self.entries[at];
        self.takers.get(&place).into_iter().flatten().all(|&taker| {
            let taker = &self.entries[taker];
            taker.sent_id() == entry.sent_id()
                && (entry.sent_id().is_some() || taker.annotator != entry.annotator)
        })
    }

    /// The sentence in a place, as it was before it was corrected.
    fn given(&self, place: Place) -> Result<UdSentence> {
        let db = self.db;
        Ok(match place {
            Place::Pair(pair) => self.guesses.guessed_target(db, pair)?,
            Place::Alone(id) => {
                let text = corrections::origin(db, id, self.kind)?.text;
                UdSentence::of_words(&Vec::from_iter(text.split_whitespace().map(String::from)))
            }
            Place::New(at) => self.entries[at].annotation.sentence.clone(),
        })
    }

    fn misnamed(&self, entry: &Entry, pair: PairId, other: Option<&Place>) -> Result<String> {
        if let Some(Place::Pair(other)) = other {
            return Ok(format!(
                "its sent_id names pair {pair}, but it has the text of pair {other}; mend or delete the sent_id"
            ));
        }
        let text = self.given(Place::Pair(pair))?.text();
        let fault = check::other_text(&entry.annotation.sentence, &format!("pair {pair}"), &text);
        let key = if entry.pair == Some(pair) { "pair" } else { "sent_id" };
        Ok(format!("{fault}. If this is a new sentence, delete its `# {key}` line"))
    }
}

fn key(spelling: &str) -> u128 {
    digest::hash(&spelling.to_owned())
}

/// The pairs that have the spelling of an entry, or of several entries in a row.
fn index(db: &Db, spellings: &[String]) -> Result<HashMap<u128, Vec<Place>>> {
    let runs = (1..=MAX_PARTS).flat_map(|parts| spellings.windows(parts));
    let mut places: HashMap<_, Vec<_>> = runs.map(|run| (key(&run.concat()), Vec::new())).collect();
    corrections::each_target(db, |pair, (words, raw, conllu)| {
        let given = conllu.map(UdSentence::from_conllu);
        let words = spelling(&split_words(words).concat());
        let tokens = raw.map(spelling).or(given.map(|given| given.token_spelling()));
        for spelling in tokens.filter(|tokens| *tokens != words).into_iter().chain([words]) {
            if let Some(found) = places.get_mut(&key(&spelling)) {
                found.push(Place::Pair(pair));
            }
        }
    })?;
    Ok(places)
}
