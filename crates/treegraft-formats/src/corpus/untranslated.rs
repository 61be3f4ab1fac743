//! Sentences with no translation, as pairs whose source is empty.

use std::path::Path;

use treegraft_syntax::tokenize::Tokenizer;
use treegraft_syntax::ud::is_upos;
use treegraft_syntax::{Result, Sentence, Side, segment};

use super::pair::{RawPair, Text};
use super::{CorpusFiles, Parts};
use crate::Input;
use crate::lines::Line;
use crate::text::{Entry, Reader};

/// Reads the sentences of `--text`, and passes over blank lines.
pub struct Untranslated {
    reader: Reader,
    tokenized: bool,
    /// The id of the last line, and how many sentences have had it.
    last_id: (String, usize),
    /// How many lines seem to hold several sentences, and the first of them.
    paragraphs: Option<(usize, usize)>,
}

impl Untranslated {
    pub fn open(path: &Path, files: &CorpusFiles) -> Result<Self> {
        let encoding = files.encoding.as_deref();
        let reader =
            match Reader::new(Input::open(path, encoding), path, encoding, files.paragraphs)? {
                Reader::Prose(prose) if !files.tokenized => Reader::Prose(prose.with_leading_ids()),
                reader => reader,
            };
        Ok(Self {
            reader,
            tokenized: files.tokenized,
            last_id: (String::new(), 0),
            paragraphs: None,
        })
    }

    pub fn parts(&self) -> Parts {
        let target_tags = matches!(self.reader, Reader::Blocks(_));
        Parts { untranslated: true, target_tags, ..Parts::default() }
    }

    pub fn notes(&self) -> Vec<String> {
        let note = self.paragraphs.map(|(count, first)| {
            format!(
                "lines that seem to hold several sentences: {count}, first {}:{first}; \
                 --paragraphs splits running text",
                self.reader.name()
            )
        });
        self.reader.notes().into_iter().chain(note).collect()
    }

    pub fn read(&mut self) -> Result<Option<RawPair>> {
        while let Some(entry) = self.reader.read()? {
            return Ok(Some(match entry {
                Entry::Line(line) if line.text.trim().is_empty() => continue,
                Entry::Line(line) => self.pair_of_line(line),
                Entry::Leaves(line, leaves) => of_words(line, leaves.words),
                Entry::Block(block) => {
                    let whole = block.whole();
                    let tags =
                        whole.words.iter().map(|word| word.upos.clone().filter(|it| is_upos(it)));
                    let tags = tags.collect::<Option<_>>().unwrap_or_default();
                    let target = Text::Words(Sentence::tagged(whole.forms(), tags));
                    let mut pair = RawPair { line: block.line, target, ..RawPair::default() };
                    pair.keep_conllu(Side::Target, block);
                    pair
                }
            }));
        }
        Ok(None)
    }

    fn pair_of_line(&mut self, Line { number, reference, text }: Line) -> RawPair {
        let pair = if self.tokenized {
            of_words(number, Tokenizer::Blanks.words(&text))
        } else {
            if segment::sentences(&text).len() > 1 {
                self.paragraphs.get_or_insert((0, number)).0 += 1;
            }
            RawPair { line: number, target: Text::Raw(text.trim().into()), ..RawPair::default() }
        };
        RawPair { sent_id: reference.as_deref().map(|id| self.sent_id(id)), reference, ..pair }
    }

    /// UD allows no space in an id. The sentences of the paragraph `p1` are `p1`, `p1.2` and so on.
    fn sent_id(&mut self, id: &str) -> String {
        let id = id.replace(char::is_whitespace, "_");
        let place = if id == self.last_id.0 { self.last_id.1 + 1 } else { 1 };
        self.last_id = (id.clone(), place);
        if place == 1 { id } else { format!("{id}.{place}") }
    }
}

fn of_words(line: usize, words: Vec<String>) -> RawPair {
    RawPair { line, target: Text::Words(Sentence::untagged(words)), ..RawPair::default() }
}
