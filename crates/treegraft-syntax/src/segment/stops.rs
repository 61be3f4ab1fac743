//! Finds the ends of sentences by their marks, in any script that has such marks.
//!
//! In doubt it does not cut: two sentences in one tree do less harm than half a sentence.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

use crate::spelling::is_apostrophe;

/// Marks that end a sentence wherever they stand: those of Chinese and Japanese, Arabic and Urdu,
/// the Indic scripts, Armenian, Ethiopic, Burmese, Khmer, Tibetan, Mongolian, Canadian syllabics,
/// Ol Chiki, Meetei Mayek, Javanese, Lisu, Vai and N'Ko.
const FULL_STOPS: &str = "。｡！？؟۔।॥։።፧။។៕།༎᠃᙮᱾᱿꯫꧉꓿꘎꘏߹";

/// Marks that close a quotation or a bracket, and are never taken to open one.
const CLOSERS: &str = "”’)]}）」』】》〉";

/// Quotation marks that open in one language and close in another.
const QUOTES: &str = "\"'“‘«»‹›";

/// Abbreviations that stand before a name. Those without a vowel, such as `Dr`, need no listing.
const TITLES: &[&str] = &[
    "Prof", "Gen", "Gov", "Sen", "Rep", "Rev", "Col", "Capt", "Maj", "Adm", "Hon", "Pres",
    "Messrs", "Mme", "Mlle", "Sra", "Srta", "Dra", "Sig", "Dott", "Ing", "Av", "Doç", "vs", "cf",
    "ул", "им", "проф", "св",
];

/// How many characters on either side of a mark are looked at. It keeps the search linear.
const CONTEXT: usize = 16;

/// The sentences of `text`, without the spaces between them.
pub fn sentences(text: &str) -> Vec<&str> {
    spans(text).into_iter().map(|span| &text[span]).collect()
}

/// Where in `text` its sentences stand.
pub(super) fn spans(text: &str) -> Vec<Range<usize>> {
    let skip_spaces = |from: usize| text.len() - text[from..].trim_start().len();
    let mut spans = Vec::new();
    let mut start = skip_spaces(0);
    let mut at = start;
    while let Some(offset) = text[at..].find(may_stop) {
        let stop = at + offset;
        at = stop + ending(&text[stop..]).len();
        if is_boundary(&text[start..stop], &text[stop..at], &text[at..]) {
            spans.push(start..at);
            start = skip_spaces(at);
            at = start;
        }
    }
    if start < text.len() {
        spans.push(start..text.trim_end().len());
    }
    spans
}

/// Whether `text` ends as a sentence does, so that the next line is not needed to tell.
pub fn is_finished(text: &str) -> bool {
    let open = text.trim_end_matches(|c: char| c.is_whitespace() || is_closer(c));
    let before = open.trim_end_matches(may_stop);
    let marks = &open[before.len()..];
    is_stop(before, marks) && !(marks == "." && is_title(last_word(before)))
}

fn may_stop(c: char) -> bool {
    match c {
        '.' | '!' | '?' | ';' | ':' | '|' | '፡' => true,
        _ => c >= '։' && FULL_STOPS.contains(c),
    }
}

fn is_closer(c: char) -> bool {
    CLOSERS.contains(c) || QUOTES.contains(c)
}

/// The marks that start `text`, with the quotation marks and brackets that close after them.
fn ending(text: &str) -> &str {
    let mut rest = text.trim_start_matches(may_stop);
    loop {
        // French sets its quotation marks off with spaces, and Tibetan its second shad.
        let next = rest.trim_start();
        let is_attached = next.len() == rest.len();
        let mut ahead = next.chars();
        let Some(mark) = ahead.next() else { break };
        let stands_free = ahead.clone().next().is_none_or(|c| !c.is_alphanumeric());
        let closes = match mark {
            '།' => true,
            '»' | '›' | '”' | '’' if !is_attached => stands_free,
            _ if !is_attached => false,
            _ => CLOSERS.contains(mark) || (QUOTES.contains(mark) || may_stop(mark)) && stands_free,
        };
        if !closes {
            break;
        }
        rest = ahead.as_str();
    }
    &text[..text.len() - rest.len()]
}

/// Whether these marks can end a sentence. Some scripts borrow an ASCII mark that looks like theirs.
fn is_stop(before: &str, marks: &str) -> bool {
    let letter = before.chars().rev().take(CONTEXT).find(|c| c.is_alphanumeric());
    let Some(letter) = letter else { return false };
    match letter {
        _ if marks.contains("..") => false,
        _ if marks.contains(|c| ".!?".contains(c) || FULL_STOPS.contains(c)) => true,
        'Ͱ'..='Ͽ' | 'ἀ'..='ῼ' => marks.starts_with(';'),
        'Ա'..='և' => marks.starts_with(':'),
        'ऀ'..='୷' => marks.starts_with('|'),
        'ሀ'..='ፚ' => marks.starts_with("፡፡") || marks.starts_with("::"),
        _ => false,
    }
}

fn is_boundary(before: &str, ending: &str, after: &str) -> bool {
    let next = after.trim_start();
    let first = next.chars().take(CONTEXT).find(|&c| c.is_alphanumeric() && !is_apostrophe(c));
    let Some(first) = first.filter(|_| is_stop(before, ending)) else { return false };
    // Georgian has lower case alone.
    let is_lowercase = first.is_lowercase() && !('ა'..='ჿ').contains(&first);
    if is_lowercase || next.starts_with([',', ';', ':', '、', '，']) {
        return false;
    }
    if next.len() == after.len() {
        // 「来る。」と言った is one sentence, and so is an address with a full stop in it.
        let is_quoted_clause = ending.ends_with(is_closer) && ('ぁ'..='ゖ').contains(&first);
        let is_ideographic = first >= '\u{3040}' && ending.starts_with(['!', '?']);
        let needs_no_space = is_ideographic || !ending.starts_with(|c: char| c.is_ascii());
        return needs_no_space && !is_quoted_clause;
    }
    ending != "." || !is_abbreviation(last_word(before), first)
}

fn last_word(text: &str) -> &str {
    let in_word = |c: char| c.is_alphanumeric() || is_combining_mark(c) || ".'’".contains(c);
    let letters = text.char_indices().rev().take(CONTEXT).take_while(|&(_, c)| in_word(c));
    letters.last().map_or("", |(start, _)| &text[start..])
}

/// Whether a full stop after `word` may be its own, given the `next` letter or digit.
fn is_abbreviation(word: &str, next: char) -> bool {
    let letters = word.rsplit('.').next().map_or(0, |last| last.graphemes(true).count());
    if word.starts_with(char::is_numeric) {
        // An ordinal, as in "am 3. Mai".
        return letters <= 2;
    }
    let is_initial = letters == 1 && !word.starts_with(|c| ('가'..='힣').contains(&c));
    is_initial
        || is_title(word)
        || (word.contains('.') && letters <= 2)
        || (next.is_numeric() && (1..=4).contains(&letters))
}

fn is_title(word: &str) -> bool {
    let is_consonant = |c: char| c.is_ascii_alphabetic() && !"aeiouyAEIOUY".contains(c);
    let is_capitalised = word.starts_with(char::is_uppercase) && word.ends_with(char::is_lowercase);
    TITLES.contains(&word) || (is_capitalised && word.chars().all(is_consonant))
}
