//! Splitting words into the encoder's pieces.

use std::fs;
use std::ops::Range;
use std::path::Path;

use tokenizers::Tokenizer;

use crate::Error;

/// The rest of a longer word, such as an address, would say no more about its syntax.
const MAX_WORD_PIECES: usize = 16;
/// With this SentencePiece marks a piece that follows a space.
const SPACE: char = '▁';
/// The same in RoBERTa's pieces of bytes.
const BYTE_SPACE: char = 'Ġ';

/// A sentence as the encoder reads it.
pub struct Pieces {
    pub ids: Vec<u32>,
    /// The pieces of each word: at least one.
    pub words: Vec<Range<usize>>,
}

/// An encoder's `tokenizer.json`.
pub struct Splitter {
    tokenizer: Tokenizer,
    /// The pieces that open and close an input.
    markers: [u32; 2],
    unknown: u32,
    /// Whether it marks a space only where it is given one, as a tokeniser of bytes does.
    reads_spaces: bool,
    /// How many pieces have an embedding.
    vocabulary: usize,
}

impl Splitter {
    pub fn read(path: &Path, vocabulary: usize) -> Result<Self, Error> {
        let text = fs::read_to_string(path).map_err(|error| Error::new(path, error))?;
        let splitter = Self::parse(&text, vocabulary)
            .map_err(|cause| Error::new(path, format!("cannot use this tokeniser: {cause}")))?;
        Ok(splitter)
    }

    fn parse(text: &str, vocabulary: usize) -> tokenizers::Result<Self> {
        let mut tokenizer: Tokenizer = text.parse()?;
        tokenizer.with_padding(None).with_truncation(None)?;
        let &[open, close] = tokenizer.encode_fast("", true)?.get_ids() else {
            return Err("it does not put one marker at each end of a sentence".into());
        };
        let unknown = tokenizer.token_to_id("<unk>").or_else(|| tokenizer.token_to_id("[UNK]"));
        let unknown = unknown.ok_or("it has no piece for unknown words")?;
        if open.max(close).max(unknown) as usize >= vocabulary {
            return Err("its pieces are not those of this model".into());
        }
        // A word that is spelt like a marker is only a word.
        tokenizer.set_encode_special_tokens(true);
        let spaced = tokenizer.encode(" a", false)?;
        let reads_spaces = spaced.get_tokens().first().is_some_and(|it| it.starts_with(BYTE_SPACE));
        Ok(Self { tokenizer, markers: [open, close], unknown, reads_spaces, vocabulary })
    }

    /// Splits each word by itself, so that no piece belongs to two.
    pub fn split(&self, words: &[String]) -> Pieces {
        let mut pieces = Pieces { ids: Vec::new(), words: Vec::with_capacity(words.len()) };
        for (index, word) in words.iter().enumerate() {
            let is_joined = index > 0 && word.starts_with(follows_no_space);
            let space = if self.reads_spaces && !is_joined { " " } else { "" };
            let mut ids = self.pieces_of(&format!("{space}{word}"));
            if is_joined {
                self.remove_space(&mut ids);
            }
            ids.truncate(MAX_WORD_PIECES);
            if ids.is_empty() {
                ids.push(self.unknown);
            }
            let start = pieces.ids.len();
            for id in ids {
                pieces.ids.push(if (id as usize) < self.vocabulary { id } else { self.unknown });
            }
            pieces.words.push(start..pieces.ids.len());
        }
        pieces
    }

    /// One input of the transformer.
    pub fn marked(&self, ids: &[u32]) -> Vec<u32> {
        [&self.markers[..1], ids, &self.markers[1..]].concat()
    }

    /// A word that the tokeniser cannot split has no pieces.
    fn pieces_of(&self, word: &str) -> Vec<u32> {
        let encoding = self.tokenizer.encode_fast(word, false);
        encoding.map(|encoding| encoding.get_ids().to_vec()).unwrap_or_default()
    }

    /// Takes away the space that the tokeniser puts before every word, where there is a piece
    /// without it. The encoder has then seen such text in its training.
    fn remove_space(&self, ids: &mut Vec<u32>) {
        let first = ids.first().and_then(|&id| self.tokenizer.id_to_token(id));
        let mark = if self.reads_spaces { BYTE_SPACE } else { SPACE };
        match first.as_deref().and_then(|piece| piece.strip_prefix(mark)) {
            Some("") => drop(ids.remove(0)),
            Some(bare) => ids[0] = self.tokenizer.token_to_id(bare).unwrap_or(ids[0]),
            None => {}
        }
    }
}

/// Closing punctuation, and the scripts that are written without spaces.
fn follows_no_space(first: char) -> bool {
    matches!(
        first,
        ',' | '.' | ';' | ':' | '!' | '?' | ')' | '،' | '।'
            | '\u{0e00}'..='\u{109f}' // Thai, Lao, Tibetan, Myanmar
            | '\u{1780}'..='\u{17ff}' // Khmer
            | '\u{3000}'..='\u{30ff}' // CJK punctuation, kana
            | '\u{3400}'..='\u{9fff}' // Han
            | '\u{ff00}'..='\u{ff9f}' // full-width and half-width forms
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tokeniser_of_bytes_splits_words_as_it_does_their_text() {
        for add_prefix_space in [false, true] {
            let file = serde_json::json!({
                "pre_tokenizer":
                    { "type": "ByteLevel", "add_prefix_space": add_prefix_space, "trim_offsets": true },
                "post_processor": { "type": "BertProcessing", "cls": ["<s>", 0], "sep": ["</s>", 1] },
                "model": {
                    "type": "BPE",
                    "vocab":
                        { "<s>": 0, "</s>": 1, "<unk>": 2, "Ġ": 3, "a": 4, "b": 5, ".": 6, "Ġa": 7 },
                    "merges": ["Ġ a"],
                },
            });
            let splitter = Splitter::parse(&file.to_string(), 8).unwrap();
            let pieces = splitter.split(&["ab", "b", "a", "."].map(String::from));
            assert_eq!(pieces.ids, splitter.pieces_of(" ab b a."));
            assert_eq!(pieces.words, [0..2, 2..4, 4..5, 5..6]);
        }
    }
}
