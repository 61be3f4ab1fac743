//! Parsing many sentences, on all cores.

use std::io::Write;
use std::path::Path;

use super::model::{NO_FILE, sentence_of_words};
use super::{Controls, Model, Parse, Reading};
use crate::results::parse::parse;
use crate::{Error, Result};
use treegraft_formats::composed;
use treegraft_formats::limits::SENTENCE_WORDS;
use treegraft_syntax::ud::UdSentence;

impl Model {
    /// The words into which the model splits one sentence of raw text.
    pub fn tokenize(&self, text: &str) -> Vec<String> {
        self.0.tokenizer.words(&composed(text))
    }

    /// Splits, tags and parses raw sentences: one result for each, in order.
    ///
    /// A sentence over the limit on length is an [`Error::Input`] whose line is its number.
    pub fn parse_batch(
        &self,
        texts: &[impl AsRef<str>],
        controls: &Controls,
    ) -> Result<Vec<Parse>> {
        self.in_batches(texts, controls, |text| self.sentence_of_text(text.as_ref()))
    }

    /// The same for sentences that are already split into words.
    pub fn parse_words_batch(
        &self,
        sentences: &[Vec<impl AsRef<str>>],
        controls: &Controls,
    ) -> Result<Vec<Parse>> {
        self.in_batches(sentences, controls, |words| sentence_of_words(words))
    }

    /// Does what `treegraft parse` does, in bounded memory. The file has one sentence a line,
    /// running text, USFM, CoNLL-U or brackets; `encoding` is for one that is not UTF-8.
    pub fn parse_file(
        &self,
        path: impl AsRef<Path>,
        encoding: Option<&str>,
        reading: Reading,
        controls: &Controls,
        mut out: impl Write,
    ) -> Result<()> {
        controls.check()?;
        parse(&self.0, path.as_ref(), encoding, reading, controls, &mut out)
    }

    fn in_batches<T>(
        &self,
        items: &[T],
        controls: &Controls,
        read: impl Fn(&T) -> UdSentence,
    ) -> Result<Vec<Parse>> {
        controls.check()?;
        controls.observer.begin("parse", "sentences", 0, items.len());
        let mut parses = Vec::with_capacity(items.len());
        for batch in items.chunks(controls.batch) {
            controls.check_interrupt()?;
            let sentences: Vec<UdSentence> = batch.iter().map(&read).collect();
            for (index, sentence) in sentences.iter().enumerate() {
                check_length(sentence, parses.len() + index + 1)?;
            }
            parses.extend(self.parse_all(sentences, parses.len() + 1));
            controls.observer.advance(parses.len());
        }
        controls.observer.end();
        Ok(parses)
    }
}

fn check_length(sentence: &UdSentence, number: usize) -> Result<()> {
    let words = sentence.forms().len();
    if words > SENTENCE_WORDS {
        let cause = format!("this sentence has {words} words, over the limit of {SENTENCE_WORDS}");
        return Err(Error::at_line(NO_FILE, number, cause));
    }
    Ok(())
}
