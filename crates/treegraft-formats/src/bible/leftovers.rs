//! What a conversion from USFM may leave in a verse: notes, marks of the glossary, and placeholders.

use std::borrow::Cow;

use super::Bible;
use crate::markup::one_line;

/// No left-over note has more bytes.
const LONGEST_NOTE: usize = 600;

/// Takes the leftovers out of a Bible, and notes how many verses had any.
pub(super) fn remove(bible: &mut Bible) {
    let mut changed = 0;
    for verse in &mut bible.verses {
        if let Cow::Owned(text) = without_notes(&verse.text) {
            verse.text = text;
            changed += 1;
        }
    }
    for mark in
        ['*', '+'].into_iter().filter(|&mark| is_glossary_mark(mark, bible)).collect::<Vec<_>>()
    {
        for verse in bible.verses.iter_mut().filter(|verse| verse.text.contains(mark)) {
            verse.text = one_line(&verse.text.replace(mark, ""));
            changed += 1;
        }
    }
    let (name, all) = (&bible.name, bible.verses.len());
    bible.verses.retain(|verse| !is_placeholder(&verse.text));
    if changed > 0 {
        let what = "dropped left-over notes, cross references or glossary marks";
        bible.notes.push(format!("{name}: {what} in {changed} of its verses"));
    }
    if let placeholders @ 1.. = all - bible.verses.len() {
        bible
            .notes
            .push(format!("{name}: left out the verses with no letter or digit: {placeholders}"));
    }
}

/// Whether a text only holds the place of one, as `...` and `(-)` do.
pub fn is_placeholder(text: &str) -> bool {
    !text.contains(char::is_alphanumeric)
}

/// The text without notes that have lost their markers, as `+ o 1:2 Mal 3:1*` has, or kept them.
pub fn without_notes(text: &str) -> Cow<'_, str> {
    if !text.contains('*') {
        return Cow::Borrowed(text);
    }
    let (mut kept, mut rest) = (Vec::new(), text);
    while let Some((start, length)) = rest
        .match_indices(['+', '-', '\\'])
        .find_map(|(start, _)| Some((start, note_length(&rest[start..])?)))
    {
        kept.push(&rest[..start]);
        rest = &rest[start + length..];
    }
    if kept.is_empty() {
        return Cow::Borrowed(text);
    }
    let mut plain = String::new();
    for piece in kept.into_iter().chain([rest]) {
        let needs_space =
            !plain.is_empty() && piece.starts_with(|it: char| it.is_alphanumeric() || it == ' ');
        plain.extend([if needs_space { " " } else { "" }, piece.trim()]);
    }
    Cow::Owned(plain)
}

/// The bytes of the note that starts `text`, if one does.
fn note_length(text: &str) -> Option<usize> {
    let text = &text[..text.floor_char_boundary(LONGEST_NOTE)];
    for (start, end) in [("\\f ", "\\f*"), ("\\x ", "\\x*")] {
        if text.starts_with(start) {
            return Some(text.find(end)? + end.len());
        }
    }
    // A caller, perhaps what is left of a marker, and the verse that the note is on.
    let note = text.strip_prefix(['+', '-'])?.strip_prefix(' ')?.split_once('*')?.0;
    let is_verse = |word: &str| {
        let number =
            word.split_once(':').or(word.split_once('.').filter(|_| text.starts_with('+')));
        number.is_some_and(|(chapter, verse)| {
            crate::is_number(chapter) && verse.starts_with(|it: char| it.is_ascii_digit())
        })
    };
    let is_formula = note.ends_with(' ') || !note.contains(char::is_alphabetic);
    // A dash is common in any text, so a second verse must confirm it.
    let is_sure = text.starts_with('+') || note.split(' ').filter(|it| is_verse(it)).count() > 1;
    (note.split(' ').take(3).any(is_verse) && is_sure && !is_formula)
        .then_some(note.len() + "+ *".len())
}

/// Whether a Bible has the sign only at the edges of words. Inside them it would be a letter.
fn is_glossary_mark(mark: char, bible: &Bible) -> bool {
    let (mut all, mut inside) = (0, 0);
    for text in bible.verses.iter().map(|verse| &verse.text) {
        for (at, _) in text.match_indices(mark) {
            let is_letter = |it: char| it.is_alphabetic() || it == mark;
            all += 1;
            inside += usize::from(
                text[..at].ends_with(is_letter) && text[at + 1..].starts_with(char::is_lowercase),
            );
        }
    }
    inside * 20 < all
}
