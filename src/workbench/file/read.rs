//! The trees of a file of corrections, with what their comments say of them.

use crate::store::PairId;
use crate::store::corrections::Annotation;
use crate::workbench::check::{self, Refusal};
use crate::workbench::learning::cells;
use crate::workbench::strip_notes;
use crate::{Error, Result};
use treegraft_formats::{Format, Input, brackets, conllu};
use treegraft_syntax::Head;

/// The place of HEAD among the columns of CoNLL-U.
const HEAD_COLUMN: usize = 6;

/// One tree of a file.
pub struct Entry {
    pub line: usize,
    /// The line of each word, in CoNLL-U.
    pub word_lines: Vec<usize>,
    /// Without treegraft's own notes.
    pub annotation: Annotation,
    /// Its `# checked`.
    pub checked: Option<String>,
    /// The pair that its `# pair` names.
    pub pair: Option<PairId>,
    /// Its `# user_id`, which ArboratorGrew writes, or else its `# annotator`.
    pub annotator: Option<String>,
}

impl Entry {
    pub fn sent_id(&self) -> Option<&str> {
        self.annotation.sentence.comment("sent_id").filter(|id| !id.is_empty())
    }

    /// The line of a word, or of the whole tree.
    pub fn line_of(&self, word: Option<usize>) -> usize {
        word.and_then(|word| self.word_lines.get(word)).copied().unwrap_or(self.line)
    }

    pub fn refuse(&self, file: &str, refusal: Refusal) -> Error {
        let cure =
            if refusal.is_of_scheme { " (--as-is takes another scheme than UD)" } else { "" };
        Error::at_line(file, self.line_of(refusal.word), refusal.cause + cure)
    }
}

/// Every tree of a CoNLL-U or bracket file, which must have one.
pub fn read(input: Input) -> Result<Vec<Entry>> {
    let file = input.name().to_owned();
    let entries: Vec<Entry> = match input.format() {
        _ if input.is_empty() => Vec::new(),
        Format::Conllu => conllu::Reader::new(input)
            .map(|block| of_block(&file, block?))
            .collect::<Result<_>>()?,
        Format::Brackets => {
            let trees = brackets::Reader::new(input).map(|read| {
                let read = read?;
                if read.sentence.is_empty() {
                    return Err(Error::at_line(&file, read.line, "the tree has no words"));
                }
                check::length(read.sentence.len())
                    .map_err(|refusal| Error::at_line(&file, read.line, refusal.cause))?;
                Ok(Entry {
                    line: read.line,
                    word_lines: Vec::new(),
                    annotation: Annotation::of_phrases(&read.sentence, read.tree),
                    checked: None,
                    pair: None,
                    annotator: None,
                })
            });
            trees.collect::<Result<_>>()?
        }
        other => {
            let cause = format!("expected CoNLL-U or brackets, but this is {other}");
            return Err(Error::at_line(file, 1, cause));
        }
    };
    if entries.is_empty() {
        return Err(Error::in_file(file, "has no sentences"));
    }
    Ok(entries)
}

fn of_block(file: &str, block: conllu::Block) -> Result<Entry> {
    let (line, mut sentence) = (block.line, block.whole());
    let text = block.into_text();
    let is_word =
        |row: &str| row.split('\t').next().is_some_and(|id| id.trim().parse::<usize>().is_ok());
    let rows: Vec<(usize, &str)> =
        (line..).zip(text.lines()).filter(|(_, row)| is_word(row)).collect();
    for (at, row) in &rows {
        let head = row.split('\t').nth(HEAD_COLUMN).unwrap_or_default().trim();
        if !matches!(head, "" | "_") && head.parse::<Head>().is_err() {
            return Err(Error::at_line(file, *at, format!("the head \"{head:.40}\" is no number")));
        }
    }
    let comment = |key| sentence.comment(key).filter(|it| !it.is_empty()).map(String::from);
    let (checked, pair) = (comment("checked"), comment("pair").and_then(|it| it.parse().ok()));
    let annotator = comment("user_id").or(comment("annotator"));
    strip_notes(&mut sentence);
    // An exported draft notes which cells a person set. Once it is checked, all are theirs.
    if checked.as_deref() != Some("no") {
        for word in &mut sentence.words {
            cells::take_note(word);
        }
    }
    let word_lines = rows.iter().map(|&(line, _)| line).collect();
    let annotation = Annotation::of_arcs(sentence);
    let entry = Entry { line, word_lines, annotation, checked, pair, annotator };
    check::well_formed(&entry.annotation.sentence)
        .map_err(|refusal| entry.refuse(file, refusal))?;
    Ok(entry)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_draft_keeps_its_notes_of_the_cells_that_were_set() {
        let misc = |comments: &str| {
            let row = "1\tSí\t_\tINTJ\t_\t_\t0\troot\t_\tSet=upos|Gloss=yes";
            let input = Input::from_bytes("drafts", format!("{comments}{row}\n\n")).unwrap();
            read(input).unwrap()[0].annotation.sentence.words[0].misc.clone().unwrap()
        };
        assert_eq!(misc("# checked = no\n"), "Set=upos|Gloss=yes");
        assert_eq!(misc("# checked = yes\n"), "Gloss=yes");
        assert_eq!(misc(""), "Gloss=yes");
    }
}
