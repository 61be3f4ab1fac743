//! Tells a second spelling from a second language: a few replacements of letters, made throughout,
//! turn the common words of one spelling into those of the other.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::WordCounts;

/// How many of each text's commonest words are compared.
const WORDS: usize = 300;
/// Longer words are left out, since their gaps take quadratic space.
const MAX_WORD_BYTES: usize = 60;
/// The most letters on either side of a replacement, and the fewest that must surround them.
const MAX_LETTERS: usize = 2;
const MIN_CONTEXT: usize = 2;
/// How many replacements are made, and how many are tried for each.
const MAX_REPLACEMENTS: usize = 12;
const TRIED: usize = 40;
/// A replacement must match this many more words, or it is chance.
const MIN_GAIN: usize = 3;
/// Respelt, French has 37% of the commonest words of Spanish or of Haitian.
const MIN_SHARED: f64 = 0.5;

/// Letters that one text writes where another has other letters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Respelling {
    /// In the first text.
    pub ours: String,
    /// In the second.
    pub theirs: String,
}

/// The replacements that make the two texts one language, if any do. They are chosen greedily.
pub fn respelling(ours: &WordCounts, theirs: &WordCounts) -> Option<Vec<Respelling>> {
    let (mut ours, mut theirs) = (ours.truncated(WORDS), theirs.truncated(WORDS));
    let mut made = Vec::new();
    while made.len() < MAX_REPLACEMENTS {
        let tried = candidates(&ours, &theirs).into_iter().map(|candidate| {
            // The longer letters are replaced, since the shorter may be none.
            let Respelling { ours: our_letters, theirs: their_letters } = &candidate;
            let texts = if our_letters.chars().count() >= their_letters.chars().count() {
                (ours.replaced(our_letters, their_letters), theirs.clone())
            } else {
                (ours.clone(), theirs.replaced(their_letters, our_letters))
            };
            (texts.0.words_shared(&texts.1), candidate, texts)
        });
        let enough = ours.words_shared(&theirs) + MIN_GAIN;
        let best = tried.filter(|it| it.0 >= enough).min_by_key(|it| Reverse(it.0));
        let Some((_, replacement, texts)) = best else { break };
        made.push(replacement);
        (ours, theirs) = texts;
    }
    let is_known = |text: &WordCounts, other: &WordCounts| {
        text.share_known(|word| other.frequency(word)).is_some_and(|share| share > MIN_SHARED)
    };
    (!made.is_empty() && (is_known(&ours, &theirs) || is_known(&theirs, &ours))).then_some(made)
}

/// The commonest differences between words that only one text has and that are otherwise alike.
fn candidates(ours: &WordCounts, theirs: &WordCounts) -> Vec<Respelling> {
    let their_gaps = gaps(theirs, ours);
    let mut votes: BTreeMap<(&str, &str), usize> = BTreeMap::new();
    for (context, fillers) in gaps(ours, theirs) {
        for their_letters in their_gaps.get(&context).into_iter().flatten() {
            for our_letters in &fillers {
                *votes.entry((our_letters, their_letters)).or_default() += 1;
            }
        }
    }
    let mut votes = Vec::from_iter(votes);
    votes.sort_by_key(|&(_, count)| Reverse(count));
    let commonest = votes.into_iter().take(TRIED);
    commonest.map(|((a, b), _)| Respelling { ours: a.into(), theirs: b.into() }).collect()
}

/// The letters that stand between each beginning and end, in the words that `other` lacks.
fn gaps<'a>(
    text: &'a WordCounts,
    other: &WordCounts,
) -> BTreeMap<(&'a str, &'a str), Vec<&'a str>> {
    let mut gaps: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (word, _) in text.ranked() {
        if other.frequency(word) > 0.0 || word.len() > MAX_WORD_BYTES {
            continue;
        }
        let edges = Vec::from_iter(word.char_indices().map(|(at, _)| at).chain([word.len()]));
        for letters in (0..=MAX_LETTERS).filter(|letters| letters + MIN_CONTEXT < edges.len()) {
            for gap in edges.windows(letters + 1) {
                let (start, end) = (gap[0], gap[letters]);
                gaps.entry((&word[..start], &word[end..])).or_default().push(&word[start..end]);
            }
        }
    }
    gaps
}
