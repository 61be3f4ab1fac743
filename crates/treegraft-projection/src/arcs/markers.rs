//! What a word's adposition or ending says of its relation, over all the words that have it.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use treegraft_syntax::Sentence;
use treegraft_syntax::relations::RELATIONS;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::attachment::{Attachments, Class};
use crate::grammar::Grammar;
use treegraft_kernels::activation::{exp, ln};

/// The letters of an ending.
const ENDING: usize = 2;
/// How many links a class's own relations count for, beside those of a marker.
const SMOOTHING: f32 = 20.0;
/// A marker with fewer links is not kept.
const MIN_LINKS: f32 = 5.0;
/// Wrong links blur what a marker says, so its odds are raised to this power.
const SHARPENING: f32 = 1.3;

/// For each relation, how much likelier it is than for any word of the class.
pub type Odds = [f32; RELATIONS];

/// The source relations of the words with each marker.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Markers {
    /// Sorted.
    #[serde(with = "treegraft_kernels::tensor::rows")]
    keys: Vec<u64>,
    /// The [`Odds`] of each.
    #[serde(with = "treegraft_kernels::tensor::rows")]
    odds: Vec<f32>,
}

/// One link: the target word's class and marker, the source word's relation, and the link's weight.
pub type Observation = (Class, u64, usize, f32);

impl Markers {
    pub fn count(links: impl Iterator<Item = Observation>, classes: usize) -> Self {
        let mut usual = vec![[1.0; RELATIONS]; classes];
        let mut counts = FxHashMap::default();
        for (class, key, relation, weight) in links {
            usual[class][relation] += weight;
            counts.entry(key).or_insert((class, [0.0f32; RELATIONS])).1[relation] += weight;
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.retain(|(_, (_, counts))| counts.iter().sum::<f32>() >= MIN_LINKS);
        counts.sort_unstable_by_key(|&(key, _)| key);
        let mut markers = Self::default();
        for (key, (class, counts)) in counts {
            let [all, own] = [&usual[class], &counts].map(|counts| counts.iter().sum::<f32>());
            markers.keys.push(key);
            markers.odds.extend(counts.iter().zip(usual[class]).map(|(count, usual)| {
                let odds = (count * all / usual + SMOOTHING) / (own + SMOOTHING);
                exp(SHARPENING * ln(odds))
            }));
        }
        markers
    }

    /// The odds for a word with this marker.
    pub fn odds(&self, key: u64) -> Odds {
        let row = self.keys.binary_search(&key).ok();
        row.and_then(|row| self.odds.as_chunks().0.get(row).copied()).unwrap_or([1.0; RELATIONS])
    }
}

/// The marker of each word, hashed with its class: the relator that leans on it, or else its last
/// label or its ending.
pub fn keys(
    sentence: &Sentence,
    words: &[Class],
    model: &Attachments,
    grammar: &Grammar,
) -> Vec<u64> {
    let mut markers = vec![None; words.len()];
    for word in (0..words.len()).filter(|&word| model.is_relator(words[word])) {
        let form = &sentence.words[word];
        let Some(sense) = grammar.word(form).and_then(|known| known.sense(sentence.tag(word)))
        else {
            continue;
        };
        let is_host = |&host: &usize| model.heads_phrases(words[host]);
        let host = match sense.before > 0.5 {
            true => (word + 1..words.len()).find(is_host),
            false => (0..word).rfind(is_host),
        };
        if let Some(host) = host {
            markers[host] = Some(form.as_str());
        }
    }
    let key = |word: usize| {
        let form = &sentence.words[word];
        let ending = match form.char_indices().nth_back(ENDING - 1) {
            Some((start, _)) if !model.is_function(words[word]) => &form[start..],
            _ => form,
        };
        let reading = grammar.labels.of_word(sentence, word);
        let label = reading.as_ref().map(|it| it.labels.last().map_or("", String::as_str));
        let ending = label.unwrap_or(ending);
        let seed = 2 * words[word] + usize::from(markers[word].is_some());
        xxh3_64_with_seed(markers[word].unwrap_or(ending).to_lowercase().as_bytes(), seed as u64)
    };
    (0..words.len()).map(key).collect()
}
