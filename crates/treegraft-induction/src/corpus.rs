//! One side of the training pairs, with every feature of every span given a number.

use rustc_hash::FxHashMap;

use super::classes::WordClasses;
use super::edges::Edges;
use super::features::{KINDS, Kind, Tags};
use super::{Cues, ModelSettings};
use treegraft_syntax::{Sentence, Span};

/// The training sentences of one language.
pub struct Corpus {
    /// Induced classes, which stand in for tags if any sentence lacks them.
    pub classes: Option<WordClasses>,
    /// The prior over trees, if punctuation is a cue.
    pub edges: Option<Edges>,
    pub sentences: Vec<Tags>,
    pub kinds: [Features; 2],
}

/// The features of one kind.
pub struct Features {
    /// The hash of each feature, by number.
    pub hashes: Vec<u64>,
    /// For each sentence, the feature of each span by its place; then those of its empty spans.
    pub of_sentence: Vec<Vec<u32>>,
}

impl Corpus {
    /// Prepares the sentences of `training`. Word classes, if needed, are learnt from all of `text`.
    pub fn new(training: &[&Sentence], text: &[&Sentence], settings: &ModelSettings) -> Self {
        let is_tagged = text.iter().all(|sentence| sentence.is_tagged());
        let classes = (!is_tagged).then(|| WordClasses::induce(text, settings.word_classes));
        let sentences: Vec<Tags> =
            training.iter().map(|s| Tags::of(s, classes.as_ref(), settings.cues)).collect();
        let kinds = KINDS.map(|kind| Features::number(kind, &sentences));
        let edges = (settings.cues == Cues::Punctuation).then(|| Edges::learn(&sentences));
        Self { edges, classes, kinds, sentences }
    }

    /// The number of a span's yield.
    pub fn yield_of(&self, sentence: usize, span: Span) -> u32 {
        self.kinds[0].of_sentence[sentence][span.place()]
    }
}

impl Features {
    fn number(kind: Kind, sentences: &[Tags]) -> Self {
        let mut hashes = Vec::new();
        let mut numbers: FxHashMap<u64, u32> = FxHashMap::default();
        let mut number = |hash| {
            *numbers.entry(hash).or_insert_with(|| {
                hashes.push(hash);
                hashes.len() as u32 - 1
            })
        };
        let features = |tags: &Tags| {
            let ends = 0..=tags.length();
            let spans =
                ends.clone().flat_map(|end| (0..end).map(move |start| Span::new(start, end)));
            // An empty span is a distituent whose context is two adjacent tags.
            let empty = ends.map(|gap| Span::new(gap, gap)).filter(|_| kind == Kind::Context);
            spans.chain(empty).map(|span| number(tags.feature(kind, span))).collect()
        };
        let of_sentence = sentences.iter().map(features).collect();
        Self { hashes, of_sentence }
    }
}
