//! Piping source sentences through a parser of the user's choice.

use std::io::{Read, Write};
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;

use super::shell;
use crate::store::skips::Skip;
use crate::{Error, Result};
use treegraft_formats::{Format, Input, conllu, treebank};
use treegraft_models::{Analysis, Structure};
use treegraft_syntax::{Sentence, Tree};

const NAME: &str = "the output of --source-command";
/// Many times the size of any tree. It stops a command that prints without end.
const BYTES_A_WORD: usize = 4096;
const POLL: Duration = Duration::from_millis(50);

/// A shell command that reads one tokenised sentence a line and prints one tree for each.
///
/// Only the command goes to the shell. Sentences travel on standard input, so none can be run.
pub struct SourceCommand {
    pub command: String,
    pub timeout: Duration,
}

impl SourceCommand {
    /// The parse of each sentence, or the reason why it has none.
    pub fn parse(
        &self,
        sentences: Vec<Sentence>,
        interrupt: &AtomicBool,
    ) -> Result<Vec<Result<Analysis, Skip>>> {
        // A space inside a word would make two of it.
        let word = |word: &String| word.replace(char::is_whitespace, "_");
        let line = |sentence: &Sentence| {
            sentence.words.iter().map(word).collect::<Vec<_>>().join(" ") + "\n"
        };
        let words: usize = sentences.iter().map(Sentence::len).sum();
        let output = self.call(
            sentences.iter().map(line).collect(),
            (words + 256) * BYTES_A_WORD,
            interrupt,
        )?;
        let parses = read(Input::from_bytes(NAME, output)?)?;
        if parses.len() != sentences.len() {
            return Err(failure(format!(
                "returned {} trees for {} sentences",
                parses.len(),
                sentences.len()
            )));
        }
        Ok(sentences
            .into_iter()
            .zip(parses)
            .map(|(sent, parse)| with_our_words(sent, parse))
            .collect())
    }

    fn call(&self, input: String, most_bytes: usize, interrupt: &AtomicBool) -> Result<Vec<u8>> {
        let mut child = shell::command(&self.command)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .map_err(|error| failure(format!("did not start: {error}")))?;
        let (stdin, stdout) = (child.stdin.take(), child.stdout.take());
        // These threads are not joined on failure: a stray grandchild may keep the pipes open.
        // A command that stops reading shows in its exit status or its count of trees.
        thread::spawn(move || stdin.map(|mut pipe| pipe.write_all(input.as_bytes())));
        let reader = thread::spawn(move || {
            let mut output = Vec::new();
            stdout.map(|pipe| pipe.take(most_bytes as u64).read_to_end(&mut output));
            output
        });
        let started = Instant::now();
        let error = loop {
            match child.wait_timeout(POLL)? {
                _ if interrupt.load(Ordering::Relaxed) => break Error::Interrupted,
                Some(status) if !status.success() => break failure(format!("failed ({status})")),
                Some(_) if reader.is_finished() => return Ok(reader.join().unwrap_or_default()),
                _ if started.elapsed() > self.timeout => {
                    let seconds = self.timeout.as_secs();
                    break failure(format!(
                        "did not finish a batch in {seconds} s (--source-timeout)"
                    ));
                }
                Some(_) => thread::sleep(Duration::from_millis(1)),
                None => {}
            }
        };
        shell::kill(&mut child);
        Err(error)
    }
}

fn failure(what: String) -> Error {
    Error::Failed(format!("--source-command {what}; finished batches are kept"))
}

fn read(input: Input) -> Result<Vec<Analysis>> {
    match input.format() {
        _ if input.is_empty() => Ok(Vec::new()),
        Format::Brackets => {
            let analysis = |(sentence, tree): (Sentence, Tree)| {
                let structure = (!sentence.is_empty()).then_some(Structure::Tree(tree));
                Analysis { sentence, structure }
            };
            Ok(treebank::trees(input)?.into_iter().map(analysis).collect())
        }
        Format::Conllu => {
            let analysis = |block: conllu::Block| Analysis {
                sentence: block.sentence(),
                structure: block.arcs().ok().map(Structure::Arcs),
            };
            conllu::Reader::new(input).map(|block| Ok(analysis(block?))).collect()
        }
        other => Err(input
            .fault_at(1, format!("expected brackets or CoNLL-U, but this is {other}"))
            .into()),
    }
}

/// Parsers respell quotes and brackets, which does no harm. Splitting words anew breaks the links.
fn with_our_words(sent: Sentence, mut parse: Analysis) -> Result<Analysis, Skip> {
    if parse.structure.is_some() && parse.sentence.len() != sent.len() {
        let detail =
            format!("it was given {} words and returned {}", sent.len(), parse.sentence.len());
        return Err(Skip { reason: "the source parser changed the words".into(), detail });
    }
    parse.sentence.words = sent.words;
    Ok(parse)
}
