//! What punctuation tells about the edges of phrases. This goes past the paper.
//!
//! A stretch of words between punctuation marks is often a phrase. So a tag that seldom ends such
//! a stretch, as an article or a preposition, seldom ends a phrase, and likewise for beginnings.
//! These odds are read off the text once and stay fixed, as a prior over trees. Learnt along with
//! the trees, features like them only harden whatever the sampler happens to start with.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::features::{Symbol, Tags};
use treegraft_syntax::Span;

/// The odds of a span with a break at both edges.
const ENCLOSED: f64 = 5.0;

/// The odds, for each edge that is not at a break, of a span with punctuation inside.
const STRADDLING: f64 = 0.1;

/// For each tag, its odds of opening a phrase and of closing one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edges(#[serde(with = "treegraft_kernels::tensor::map")] BTreeMap<Symbol, [f64; 2]>);

#[derive(Clone, Copy, Default)]
struct Seen {
    words: u32,
    opening: u32,
    closing: u32,
}

impl Edges {
    /// Compares how often each tag stands next to a break with how often any tag does.
    pub fn learn(text: &[Tags]) -> Self {
        let mut by_tag: BTreeMap<Symbol, Seen> = BTreeMap::new();
        let mut all = Seen::default();
        for tags in text {
            for word in 0..tags.length() {
                for seen in [by_tag.entry(tags.tag(word)).or_default(), &mut all] {
                    seen.words += 1;
                    seen.opening += u32::from(tags.breaks_at(word));
                    seen.closing += u32::from(tags.breaks_at(word + 1));
                }
            }
        }
        let odds = |seen: Seen| {
            let expected = f64::from(seen.words) * f64::from(all.opening) / f64::from(all.words);
            let against_chance = |count| (f64::from(count) + 1.0) / (expected + 1.0);
            // Openings count for half: verbs open many phrases but few sentences.
            [against_chance(seen.opening).sqrt(), against_chance(seen.closing)]
        };
        Self(by_tag.into_iter().map(|(tag, seen)| (tag, odds(seen))).collect())
    }

    /// Whether every number is one that [`Edges::learn`] could have given.
    pub fn is_sound(&self) -> bool {
        self.0.values().flatten().all(|odds| (1e-12..1e12).contains(odds))
    }

    /// The prior odds of each span of a sentence.
    pub fn odds(&self, tags: &Tags) -> impl Fn(Span) -> f64 {
        let of_word = |word| self.0.get(&tags.tag(word)).copied().unwrap_or([1.0; 2]);
        let words: Vec<[f64; 2]> = (0..tags.length()).map(of_word).collect();
        move |span| {
            let punctuation = match [span.start, span.end].map(|gap| tags.breaks_at(gap)) {
                [true, true] => ENCLOSED,
                _ if !tags.breaks_inside(span) => 1.0,
                [false, false] => STRADDLING * STRADDLING,
                _ => STRADDLING,
            };
            words[span.start][0] * words[span.end - 1][1] * punctuation
        }
    }
}
