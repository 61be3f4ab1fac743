//! What the constituent-context model sees of a sentence (Klein and Manning 2002).
//!
//! Punctuation and symbols are set aside, and the remaining words are reduced to their tags. Each
//! span then has two features: its yield and its context.

use xxhash_rust::xxh3::xxh3_64;

use super::Cues;
use super::classes::WordClasses;
use treegraft_syntax::{Bracket, Sentence, Span, Tree, is_word};

/// The label of every induced phrase.
const LABEL: &str = "X";

/// The hash of a tag, or a word class.
pub type Symbol = [u8; 4];

/// What stands in a context in place of a tag, at a break.
const NOTHING: Symbol = [0; 4];

/// The features of a span. Each has one distribution for constituents and one for distituents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The tags of the span.
    Yield,
    /// The tags before and after it.
    Context,
}

/// Every kind, the yield first.
pub const KINDS: [Kind; 2] = [Kind::Yield, Kind::Context];

/// The positions of the tokens that have a letter or a digit.
pub fn words(sentence: &Sentence) -> impl Iterator<Item = usize> {
    (0..sentence.len()).filter(|&token| is_word(&sentence.words[token]))
}

/// A sentence as a sequence of tags, without its punctuation.
pub struct Tags {
    /// Where each word stands among the sentence's tokens.
    pub positions: Vec<usize>,
    tokens: usize,
    tags: Vec<Symbol>,
    /// How many breaks lie between the first word and each word. The paper sees none.
    breaks: Vec<usize>,
}

impl Tags {
    /// Reads the sentence's own tags, or its words' classes if there are any.
    pub fn of(sentence: &Sentence, classes: Option<&WordClasses>, cues: Cues) -> Self {
        let positions: Vec<usize> = words(sentence).collect();
        let symbol = |&token: &usize| match classes {
            Some(classes) => [classes.class(&sentence.words[token]), 0, 0, 1],
            None => (xxh3_64(sentence.tag(token).as_bytes()) as u32).to_le_bytes(),
        };
        let mut breaks = vec![0];
        for (word, gap) in positions.windows(2).enumerate() {
            breaks
                .push(breaks[word] + usize::from(cues == Cues::Punctuation && gap[1] - gap[0] > 1));
        }
        let tags = positions.iter().map(symbol).collect();
        Self { positions, tokens: sentence.len(), tags, breaks }
    }

    /// The number of words.
    pub fn length(&self) -> usize {
        self.tags.len()
    }

    /// The tag of a word.
    pub fn tag(&self, word: usize) -> Symbol {
        self.tags[word]
    }

    /// Whether the gap before a word is a break: an end of the sentence, or punctuation.
    pub fn breaks_at(&self, gap: usize) -> bool {
        gap == 0 || gap == self.length() || self.breaks[gap] > self.breaks[gap - 1]
    }

    /// Whether there is a break between any two words of a span.
    pub fn breaks_inside(&self, span: Span) -> bool {
        self.breaks[span.end - 1] > self.breaks[span.start]
    }

    /// The hash of a span's feature.
    pub fn feature(&self, kind: Kind, Span { start, end }: Span) -> u64 {
        let hash = |symbols: &[Symbol]| xxh3_64(symbols.as_flattened()) ^ kind as u64;
        match kind {
            Kind::Yield => hash(&self.tags[start..end]),
            Kind::Context => hash(&[
                if self.breaks_at(start) { NOTHING } else { self.tags[start - 1] },
                if self.breaks_at(end) { NOTHING } else { self.tags[end] },
            ]),
        }
    }

    /// The tokens of a span of words. Punctuation at its edges stays outside, unless it is the
    /// whole sentence.
    pub fn restore(&self, span: Span) -> Span {
        if span.width() == self.length() {
            return Span::new(0, self.tokens);
        }
        Span::new(self.positions[span.start], self.positions[span.end - 1] + 1)
    }

    /// The tree over all the tokens that has these spans of words as its phrases.
    pub fn tree(&self, spans: impl Iterator<Item = Span>) -> Tree {
        let inner = spans.filter(|span| (2..self.length()).contains(&span.width()));
        let whole = (self.tokens > 0).then_some(Span::new(0, self.tokens));
        let spans = whole.into_iter().chain(inner.map(|span| self.restore(span)));
        Tree::new(spans.map(|span| Bracket { span, label: LABEL.into() }).collect())
    }
}
