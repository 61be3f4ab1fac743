//! Parses new text, a batch at a time: one result for each sentence, in order.

use std::io::Write;
use std::path::Path;

use rayon::prelude::*;

use crate::engine::controls::Controls;
use crate::{Error, Result};
use treegraft_formats::limits::SENTENCE_WORDS;
use treegraft_formats::lines::Line;
use treegraft_formats::text::{self, Reader};
use treegraft_formats::{Input, brackets, conllu, markup};
use treegraft_models::{Analysis, Model, Structure};
use treegraft_syntax::Sentence;
use treegraft_syntax::eval::share_tag_set;
use treegraft_syntax::segment;
use treegraft_syntax::tokenize::Tokenizer;
use treegraft_syntax::ud::UdSentence;

/// A batch ends at this many words even if it has few sentences.
const BATCH_WORDS: usize = 100_000;

/// How to take the input.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// Plain text is already split at spaces
    pub tokenized: bool,
    /// Replace the tags of a CoNLL-U or bracket file with the model's own
    pub retag: bool,
    /// Split running text into sentences first
    pub paragraphs: bool,
}

/// A sentence of the input.
struct Entry {
    line: usize,
    /// What the model is given.
    sentence: Sentence,
    /// What the output keeps.
    whole: UdSentence,
}

/// Writes the analysis of each sentence at `path`: brackets or CoNLL-U, as the model gives.
///
/// A batch ends where a terminal or a pipe has nothing more to read, so no line waits for the next.
pub fn parse(
    model: &Model,
    path: &Path,
    encoding: Option<&str>,
    reading: Reading,
    controls: &Controls,
    out: &mut impl Write,
) -> Result<()> {
    let mut source =
        Reader::new(Input::open_live(path, encoding), path, encoding, reading.paragraphs)?;
    let mut may_have_paragraphs =
        matches!(source, Reader::Prose(_)) && !reading.paragraphs && !reading.tokenized;
    let retag = reading.retag || model.parser.is_none();
    let mut written = 0;
    loop {
        controls.check_interrupt()?;
        let (sentences, mut wholes) = batch(&mut source, model, reading, controls.batch)?;
        if sentences.is_empty() {
            break;
        }
        if written == 0
            && !retag
            && let Some(note) = tagging_note(model, &sentences)
        {
            controls.note(note);
        }
        if written == 0
            && let Some(note) = spelling_note(model, &sentences)
        {
            controls.note(&note);
        }
        if may_have_paragraphs && let Some(note) = paragraph_note(&wholes, written) {
            controls.note(&note);
            may_have_paragraphs = false;
        }
        let keeps_tags: Vec<bool> =
            sentences.iter().map(|given| given.is_tagged() && !retag && !model.retags).collect();
        let analyses = model.analyse(sentences, retag);
        let results = analyses.par_iter().zip(&mut wholes).enumerate();
        let results = results.map(|(at, (analysis, whole))| {
            format(written + at + 1, analysis, whole, keeps_tags[at])
        });
        out.write_all(results.collect::<String>().as_bytes())?;
        out.flush()?;
        written += wholes.len();
    }
    source.notes().iter().for_each(|note| controls.note(note));
    Ok(())
}

/// What the user should know if one of these, which follow `before` others, is several sentences.
fn paragraph_note(wholes: &[UdSentence], before: usize) -> Option<String> {
    let counts = wholes
        .iter()
        .map(|whole| segment::sentences(whole.comment("text").unwrap_or_default()).len());
    let (index, count) = counts.enumerate().find(|&(_, count)| count > 1)?;
    let number = before + index + 1;
    Some(format!(
        "tree {number} seems to span {count} sentences; --paragraphs splits running text first"
    ))
}

/// What the user should know if these sentences are spelt otherwise than the model's were.
pub(super) fn spelling_note(model: &Model, sentences: &[Sentence]) -> Option<String> {
    let words = sentences.iter().flat_map(|sentence| &sentence.words);
    model.spelling.strange_letters("this text", words.map(String::as_str))
}

/// What the user should know if the model cannot use the tags that these sentences came with.
pub(super) fn tagging_note(model: &Model, sentences: &[Sentence]) -> Option<&'static str> {
    let tagger = model.tagger.as_ref()?;
    let given = || sentences.iter().flat_map(|sentence| &sentence.tags);
    given().next()?;
    if model.retags {
        Some("this model learnt projected tags, so it retags the words")
    } else {
        let advice = "many of these tags are unknown to the model; --retag makes it use its own";
        (!share_tag_set(given(), tagger.tags())).then_some(advice)
    }
}

/// The words and tags that a model gets of a CoNLL-U sentence: XPOS if it knows more of those.
pub(super) fn model_input(block: &conllu::Block, model: &Model) -> Sentence {
    let known = model.tagger.as_ref().map_or(&[][..], |tagger| tagger.tags());
    let usual = block.sentence();
    match block.sentence_with_xpos() {
        Some(xpos) if count_known(&xpos, known) > count_known(&usual, known) => xpos,
        _ => usual,
    }
}

fn count_known(sentence: &Sentence, known: &[String]) -> usize {
    sentence.tags.iter().filter(|tag| known.contains(tag)).count()
}

fn format(id: usize, analysis: &Analysis, whole: &mut UdSentence, keeps_tags: bool) -> String {
    match &analysis.structure {
        Some(Structure::Tree(tree)) => return brackets::format(&analysis.sentence, tree) + "\n",
        Some(Structure::Arcs(arcs)) => whole.set_arcs(arcs),
        None => {}
    }
    if !keeps_tags {
        whole.set_tags(&analysis.sentence.tags);
    }
    whole.fill_morphology(&analysis.sentence);
    whole.complete(id);
    if analysis.structure.is_some() {
        whole.yield_to_features();
    }
    whole.to_string()
}

fn batch(
    source: &mut Reader,
    model: &Model,
    reading: Reading,
    size: usize,
) -> Result<(Vec<Sentence>, Vec<UdSentence>)> {
    let (mut batch, mut words) = (Vec::new(), 0);
    while batch.len() < size
        && words < BATCH_WORDS
        && (batch.is_empty() || !source.is_waiting())
        && let Some(entry) = source.read()?
    {
        let Entry { line, sentence, whole } = match entry {
            text::Entry::Line(line) => Entry::of_text(&line, model, reading),
            text::Entry::Leaves(line, leaves) => Entry::of_words(line, leaves),
            text::Entry::Block(block) => Entry::of_block(&block, model),
        };
        if sentence.len() > SENTENCE_WORDS {
            let cause = format!(
                "this sentence has {} words, over the limit of {SENTENCE_WORDS}; \
                 give one sentence a line, or --paragraphs",
                sentence.len()
            );
            return Err(Error::at_line(source.name(), line, cause));
        }
        words += sentence.len();
        batch.push((sentence, whole));
    }
    Ok(batch.into_iter().unzip())
}

impl Entry {
    fn of_text(line: &Line, model: &Model, reading: Reading) -> Self {
        let mut whole = if reading.tokenized {
            UdSentence::of_text(&line.text, &Tokenizer::Blanks)
        } else {
            UdSentence::of_text(&markup::plain(&line.text), &model.tokenizer)
        };
        if let Some(reference) = &line.reference {
            whole.set_comment("reference", reference);
        }
        Self { line: line.number, sentence: Sentence::untagged(whole.forms()), whole }
    }

    fn of_words(line: usize, sentence: Sentence) -> Self {
        let mut whole = UdSentence::of_words(&sentence.words);
        whole.set_tags(&sentence.tags);
        Self { line, sentence, whole }
    }

    fn of_block(block: &conllu::Block, model: &Model) -> Self {
        Self { line: block.line, sentence: model_input(block, model), whole: block.whole() }
    }
}
