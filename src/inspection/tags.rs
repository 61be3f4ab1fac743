//! Swapped sides under `--source-command`, which shows no vocabulary. The commonest words of a
//! language are function words, but a parser takes words that it does not know for names and nouns.

use std::collections::HashSet;

use super::languages::{SWAP_SIDES, Sample};
use super::{Finding, Occasion, Verdict, judge};
use crate::Result;
use crate::store::Db;
use crate::store::inspection::{self, Subject};
use crate::store::layers::Layers;
use treegraft_align::inspect::WordCounts;
use treegraft_syntax::Sentence;

/// In its own language a parser gives such tags to under a tenth of the commonest words' uses, and
/// in another to over a third.
const MOST_GUESSED: f64 = 0.3;
/// A command that gives fewer different tags is no tagger to judge by.
const MIN_TAGS: usize = 5;
const MIN_SENTENCES: usize = 50;
/// So many target sentences are given to the command, if the source looks wrong.
const TRIED: usize = 300;

/// Refuses a corpus whose `source` the command has tagged like a foreign language, if it can `tag`
/// the target as its own.
pub fn refuse_swapped(
    db: &Db,
    layers: &Layers,
    source: &[&Sentence],
    tag: impl Fn(Vec<Sentence>) -> Vec<Sentence>,
) -> Result<()> {
    let kinds: HashSet<&String> = source.iter().flat_map(|sentence| &sentence.tags).collect();
    let in_source = guessed(source);
    let looks_foreign =
        source.len() >= MIN_SENTENCES && kinds.len() >= MIN_TAGS && in_source > MOST_GUESSED;
    if !looks_foreign || inspection::get(db, &layers.corpus)?.as_is {
        return Ok(());
    }
    let sample = Sample::read(db, layers)?.pairs.into_iter().take(TRIED);
    let target = tag(sample.map(|[_, target]| Sentence::untagged(target)).collect());
    let in_target = guessed(&Vec::from_iter(&target));
    if target.is_empty() || 2.0 * in_target > in_source {
        return Ok(());
    }
    let finding = Finding {
        evidence: format!(
            "the sides of `{}` look swapped: --source-command tags {:.0}% of the commonest words as \
             nouns, names, adjectives or foreign in the source, but {:.0}% in the target",
            layers.corpus.name,
            100.0 * in_source,
            100.0 * in_target
        ),
        cure: SWAP_SIDES.into(),
        verdict: Verdict::Refuse,
    };
    let occasion = Occasion { source_words: None, is_new: false, as_is: false };
    judge(db, &layers.corpus, Subject::SourceParser, &[finding], occasion)
}

/// The share of the uses of the commonest words that have a tag for unknown words, in UD's set or
/// in one like the Penn Treebank's.
fn guessed(sentences: &[&Sentence]) -> f64 {
    let counts = WordCounts::of(sentences.iter().flat_map(|sentence| &sentence.words));
    let commonest = counts.commonest();
    let tagged = sentences.iter().flat_map(|sentence| sentence.words.iter().zip(&sentence.tags));
    let common = tagged.filter(|(word, _)| commonest.contains(&&*word.to_lowercase()));
    let is_guess = |tag: &str| {
        ["NOUN", "PROPN", "NN", "ADJ", "JJ", "FW", "X"].iter().any(|it| tag.starts_with(it))
    };
    let guesses: Vec<bool> = common.map(|(_, tag)| is_guess(tag)).collect();
    guesses.iter().filter(|&&is_guess| is_guess).count() as f64 / guesses.len().max(1) as f64
}
