//! The rules by which an import splits raw text.

use std::collections::HashMap;

use crate::Result;
use crate::engine::controls::Controls;
use crate::store::corpora::{self, Tokenizers};
use crate::store::{Db, pairs};
use treegraft_formats::corpus::{RawPair, Text};
use treegraft_syntax::Side;
use treegraft_syntax::tokenize::Tokenizer;
use treegraft_syntax::ud::spelling;

/// So many lines of a project decide how its raw text is split.
pub const SAMPLE: usize = 2000;

/// The rules for files that start with the pairs `first`.
pub fn detect(db: &Db, first: &[RawPair]) -> Result<Tokenizers> {
    Ok(Tokenizers {
        source: of_side(db, Side::Source, first.iter().map(|pair| &pair.source))?,
        target: of_side(db, Side::Target, first.iter().map(|pair| &pair.target))?,
    })
}

/// Names the signs that were found to be letters, if any were.
pub fn note_signs<'a>(controls: &Controls, signs: impl IntoIterator<Item = &'a char>) {
    let signs = Vec::from_iter(signs.into_iter().map(char::to_string));
    if !signs.is_empty() {
        controls.note(&format!("these signs are taken for letters: {}", signs.join(" ")));
    }
}

/// The rules come from the project's text and the new together, so a small trial fixes nothing.
fn of_side<'a>(db: &Db, side: Side, texts: impl Iterator<Item = &'a Text>) -> Result<Tokenizer> {
    let earlier = pairs::first_lines(db, side, SAMPLE)?;
    let known: HashMap<_, _> =
        earlier.iter().map(|(corpus, line)| (spelling(line), *corpus)).collect();
    let lines = texts.map(|text| match text {
        Text::Raw(text) => text.clone(),
        Text::Words(sentence) => sentence.words.join(" "),
    });
    let (repeated, new): (Vec<String>, Vec<String>) =
        lines.filter(|line| !line.is_empty()).partition(|line| known.contains_key(&spelling(line)));
    let settled = match repeated.first() {
        // The same text must give the same words, or it would not be known again.
        Some(line) if new.is_empty() => Some(corpora::get(db, known[&spelling(line)])?),
        _ if earlier.len() == SAMPLE => corpora::all(db)?.pop(),
        _ => None,
    };
    Ok(match settled {
        Some(corpus) => corpus.tokenizers.side(side).clone(),
        None => Tokenizer::detect(earlier.iter().map(|(_, line)| line).chain(&new)),
    })
}
