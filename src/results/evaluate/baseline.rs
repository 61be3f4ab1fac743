//! The trees that need no parser, which any method should beat.

use super::{Evaluation, Gold};
use crate::Result;
use crate::job::Choice;
use treegraft_models::{Analysis, Structure};
use treegraft_syntax::eval::{Metric, brackets};
use treegraft_syntax::{Arcs, Bracket, Sentence, Tree};

/// A tree that follows from the length of a sentence alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Baseline {
    /// Each word hangs from the next.
    Next,
    /// Each word hangs from the previous one.
    Previous,
    /// Every phrase runs to the end of the sentence.
    RightBranching,
    /// Every phrase starts where the sentence does.
    LeftBranching,
}

impl Choice for Baseline {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Next, "next", "A chain in which each word hangs from the next"),
        (Self::Previous, "previous", "A chain in which each word hangs from the previous one"),
        (Self::RightBranching, "right-branching", "Phrases that all end with the sentence"),
        (Self::LeftBranching, "left-branching", "Phrases that all start with the sentence"),
    ];
}

impl Baseline {
    fn structure(self, words: usize) -> Structure {
        match self {
            Self::Next => chain((1..=words).map(|word| (word + 1) % (words + 1))),
            Self::Previous => chain(0..words),
            Self::RightBranching => phrases((0..words).map(|start| (start, words))),
            Self::LeftBranching => phrases((1..=words).map(|end| (0, end))),
        }
    }
}

fn chain(heads: impl Iterator<Item = usize>) -> Structure {
    let heads: Vec<usize> = heads.collect();
    Structure::Arcs(Arcs::from_conllu(&heads, vec!["dep".into(); heads.len()]))
}

fn phrases(spans: impl Iterator<Item = (usize, usize)>) -> Structure {
    Structure::Tree(Tree::new(spans.map(|(start, end)| Bracket::new("X", start, end)).collect()))
}

impl Gold {
    /// Scores a baseline. It has no labels, so neither have its scores.
    pub fn score_baseline(&self, baseline: Baseline, limit: Option<usize>) -> Result<Evaluation> {
        let guess = |sentence: &Sentence| Analysis {
            sentence: sentence.clone(),
            structure: Some(baseline.structure(sentence.len())),
        };
        let guesses: Vec<Analysis> = self.sentences.iter().map(guess).collect();
        let guesser = format!("--baseline {}", baseline.name());
        let mut evaluation = self.score(&guesser, &guesses, limit, false)?;
        evaluation.scores.retain(|score| {
            matches!(
                score.metric,
                Metric::Uas(_) | Metric::Brackets(brackets::Convention::Unlabelled)
            )
        });
        Ok(evaluation)
    }
}
