//! Text that is to be parsed: one sentence a line, running text, or the verses of USFM.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::path::Path;

use treegraft_syntax::Result;
use treegraft_syntax::segment::{is_finished, sentences};

use super::Input;
use super::bible::{Bible, Verse, is_range, leftovers, usfm};
use super::lines::{Line, Lines};

/// A line of this many columns was most likely broken for its width, not at a heading's end.
const WRAPPED_WIDTHS: RangeInclusive<usize> = 50..=132;

/// No more lines are joined to a sentence of this many bytes.
const LONGEST_JOINED: usize = 16 * 1024;

/// Reads sentences, each as a [`Line`].
pub struct Prose {
    source: Source,
    splits: bool,
    ready: VecDeque<Line>,
    /// A sentence that the next line may go on with, and the width of its last line.
    unfinished: Option<(Line, usize)>,
    notes: Vec<String>,
}

enum Source {
    Lines(Box<Lines>),
    Verses(String, std::vec::IntoIter<Verse>),
}

impl Prose {
    /// Reads plain text, or a Bible in USFM or XML. Unless it `splits`, each line or verse is one sentence.
    pub fn new(input: Input, splits: bool) -> Result<Self> {
        if usfm::is_book(&input) {
            return Ok(Self::of_bible(usfm::read_input(input)?, splits));
        }
        let lines = Lines::new(input, "give just the column of the sentences")?;
        Ok(Self::of(Source::Lines(Box::new(lines)), splits, Vec::new()))
    }

    /// Reads a folder or an archive of USFM.
    pub fn of_folder(path: &Path, encoding: Option<&str>, splits: bool) -> Result<Self> {
        Ok(Self::of_bible(usfm::read(path, encoding)?, splits))
    }

    fn of_bible(Bible { name, verses, mut notes, .. }: Bible, splits: bool) -> Self {
        if let Some(Verse { file, line, .. }) = verses.iter().find(|verse| verse.has_open_note) {
            notes.push(format!(
                "{file}:{line}: a note is never closed, so its verse may lack words"
            ));
        }
        Self::of(Source::Verses(name, verses.into_iter()), splits, notes)
    }

    fn of(source: Source, splits: bool, notes: Vec<String>) -> Self {
        Self { source, splits, ready: VecDeque::new(), unfinished: None, notes }
    }

    /// Also finds ids that only a space parts from the text.
    pub fn with_leading_ids(mut self) -> Self {
        if let Source::Lines(lines) = self.source {
            self.source = Source::Lines(Box::new(lines.with_leading_ids()));
        }
        self
    }

    /// The file or folder, as the user named it.
    pub fn name(&self) -> &str {
        match &self.source {
            Source::Lines(lines) => lines.input().name(),
            Source::Verses(name, _) => name,
        }
    }

    /// What was chosen in reading; complete after the last sentence.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.notes.clone();
        if let Source::Lines(lines) = &self.source {
            notes.extend(lines.note().into_iter().chain(lines.input().notes()));
        }
        notes
    }

    /// Whether [`Self::read`] may have to wait for a person or a program to write more.
    pub fn is_waiting(&self) -> bool {
        self.ready.is_empty()
            && matches!(&self.source, Source::Lines(lines) if lines.input().is_waiting())
    }

    /// The next sentence.
    pub fn read(&mut self) -> Result<Option<Line>> {
        while self.ready.is_empty() {
            match self.next_line()? {
                None => return Ok(self.unfinished.take().map(|(line, _)| line)),
                Some(line) if self.splits => self.split(line),
                line => return Ok(line),
            }
        }
        Ok(self.ready.pop_front())
    }

    fn next_line(&mut self) -> Result<Option<Line>> {
        Ok(match &mut self.source {
            Source::Lines(lines) => lines.read()?.map(|line| match is_range(&line.text) {
                true => Line { text: String::new(), ..line },
                false if line.reference.is_some() => {
                    Line { text: leftovers::without_notes(&line.text).into(), ..line }
                }
                false => line,
            }),
            Source::Verses(_, verses) => verses.next().map(|verse| Line {
                number: verse.line,
                reference: Some(verse.reference.to_string()),
                text: verse.text,
            }),
        })
    }

    fn split(&mut self, mut line: Line) {
        let width = line.text.chars().map(|c| if is_wide(c) { 2 } else { 1 }).sum();
        if let Some((start, width)) = self.unfinished.take() {
            let next = line.text.trim_start();
            let goes_on = next.starts_with(char::is_lowercase) || WRAPPED_WIDTHS.contains(&width);
            if goes_on && !next.is_empty() && start.text.len() < LONGEST_JOINED {
                let space = if start.text.ends_with(is_wide) { "" } else { " " };
                line = Line { text: format!("{}{space}{next}", start.text), ..start };
            } else {
                self.ready.push_back(start);
            }
        }
        let found = sentences(&line.text);
        let is_open =
            line.reference.is_none() && found.last().is_some_and(|last| !is_finished(last));
        for text in found {
            let reference = line.reference.clone();
            self.ready.push_back(Line { number: line.number, reference, text: text.into() });
        }
        if is_open {
            self.unfinished = self.ready.pop_back().map(|last| (last, width));
        }
    }
}

/// Chinese and Japanese, whose lines break anywhere and without a space.
fn is_wide(c: char) -> bool {
    matches!(c, '\u{3000}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}' | '\u{ff01}'..='\u{ff60}')
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::arbitrary::seeded;

    fn read(text: &str) -> Vec<String> {
        let mut prose = Prose::new(Input::from_bytes("file", text).unwrap(), true).unwrap();
        std::iter::from_fn(|| prose.read().unwrap()).map(|line| line.text).collect()
    }

    #[test]
    fn a_heading_stays_apart_and_a_blank_line_ends_a_sentence() {
        let text = "A Heading\nThe cat\nsleeps. A dog\n\nruns";
        assert_eq!(read(text), ["A Heading", "The cat sleeps.", "A dog", "runs"]);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn wrapping_a_paragraph_changes_no_sentence(
            sentences in vec(vec(select(&["cat", "Mary", "Dr. Lee", "well,"][..]), 0..30), 1..6),
            width in 60..100_usize,
        ) {
            let sentences: Vec<_> = sentences.iter().map(|words| {
                [&["The"], &words[..], &["end."]].concat().join(" ")
            }).collect();
            let mut lines = vec![String::new()];
            for word in sentences.join(" ").split(' ') {
                if lines[lines.len() - 1].len() + word.len() > width {
                    lines.push(String::new());
                }
                lines.last_mut().unwrap().extend([word, " "]);
            }
            prop_assert_eq!(read(&lines.join("\n")), sentences);
        }
    }
}
