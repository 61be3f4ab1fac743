//! Writes a sentence as CoNLL-U.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use super::{UdSentence, Word};
use crate::escape::{composed, is_separator, push_code};

/// The sentence as it is, with its closing empty line. [`UdSentence::complete`] makes it valid.
impl Display for UdSentence {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for comment in &self.comments {
            writeln!(out, "{comment}")?;
        }
        let mut multiword_tokens = self.multiword_tokens.iter().peekable();
        write_empty_nodes(out, self, 0)?;
        for (index, word) in self.words.iter().enumerate() {
            let id = index + 1;
            if let Some(token) = multiword_tokens.next_if(|token| token.words.start == index) {
                let columns = Word {
                    feats: token.feats.clone(),
                    misc: token.misc.clone(),
                    ..Word::new(&token.form)
                };
                write_line(out, format_args!("{id}-{}", token.words.end), &columns)?;
            }
            write_line(out, id, word)?;
            write_empty_nodes(out, self, id)?;
        }
        writeln!(out)
    }
}

fn write_empty_nodes(out: &mut Formatter<'_>, sentence: &UdSentence, after: usize) -> fmt::Result {
    let nodes = sentence.empty_nodes.iter().filter(|node| node.after == after);
    for (index, node) in nodes.enumerate() {
        write_line(out, format_args!("{after}.{}", index + 1), &node.word)?;
    }
    Ok(())
}

fn write_line(out: &mut Formatter<'_>, id: impl Display, word: &Word) -> fmt::Result {
    let Word { form, lemma, upos, xpos, feats, head, deprel, deps, misc } = word;
    let head = head.map(|head| head.to_string());
    // A guessed lemma may be the form itself, whatever that holds.
    let lemma = written_form(lemma.as_deref().unwrap_or_default());
    write!(out, "{id}\t{}\t{lemma}", written_form(form))?;
    for column in [upos, xpos, feats, &head, deprel, deps, misc] {
        write!(out, "\t{}", column.as_deref().unwrap_or("_"))?;
    }
    writeln!(out)
}

/// The word as a FORM, which may hold single spaces between other characters but no others.
pub(super) fn written_form(word: &str) -> Cow<'_, str> {
    if !word.contains(is_separator) {
        return composed(if word.is_empty() { "_" } else { word });
    }
    let mut form = String::new();
    let mut after_separator = true;
    for (at, character) in word.char_indices() {
        let is_inner_space = matches!(character, ' ' | '\u{a0}' | '\u{202f}')
            && !after_separator
            && at + character.len_utf8() < word.len();
        after_separator = is_separator(character);
        if after_separator && !is_inner_space {
            push_code(&mut form, character);
        } else {
            form.push(character);
        }
    }
    composed(&form).into_owned().into()
}
