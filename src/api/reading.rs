//! Reading parsed sentences back from what they print as.

use super::model::NO_FILE;
use super::{Analysis, Parse, Structure};
use crate::{Error, Result};
use treegraft_formats::{Format, Input, brackets, conllu};
use treegraft_syntax::ud::UdSentence;

impl Parse {
    /// The sentences of CoNLL-U or of brackets. One whose heads make no tree keeps them in
    /// [`sentence`](Self::sentence), and has no arcs in its analysis.
    pub fn read_all(text: &str) -> Result<Vec<Self>> {
        if text.trim().is_empty() {
            return Ok(Vec::new());
        }
        let input = Input::from_bytes(NO_FILE, text)?;
        let mut parses = Vec::new();
        match input.format() {
            Format::Conllu => {
                for block in conllu::Reader::new(input) {
                    let block = block?;
                    let structure = block.arcs().ok().map(Structure::Arcs);
                    let analysis = Analysis { sentence: block.sentence(), structure };
                    parses.push(Self { analysis, whole: block.whole() });
                }
            }
            Format::Brackets => {
                for read in brackets::Reader::new(input) {
                    let read = read?;
                    let mut whole = UdSentence::of_words(&read.sentence.words);
                    whole.set_tags(&read.sentence.tags);
                    whole.complete(parses.len() + 1);
                    let structure = Some(Structure::Tree(read.tree));
                    let analysis = Analysis { sentence: read.sentence, structure };
                    parses.push(Self { analysis, whole });
                }
            }
            other => {
                return Err(Error::at_line(NO_FILE, 1, format!("this is {other}, with no trees")));
            }
        }
        Ok(parses)
    }
}
