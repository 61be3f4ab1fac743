//! The rules that find words, numbers, addresses and punctuation in a line.

use unicode_normalization::char::is_combining_mark;
use unicode_segmentation::UnicodeSegmentation;

use super::clitics::is_apostrophe;
use super::marks::{is_edge_mark, is_partner};
use super::signs::Position;
use super::unspaced::{self, is_unspaced};
use super::{Conventions, Token};

/// Abbreviations that the next word does not give away, because it is a name or a number.
const ABBREVIATIONS: &[&str] = &[
    "Mr", "Mrs", "Ms", "Dr", "Dra", "Prof", "Sr", "Sra", "Jr", "St", "Mt", "Mme", "Mlle", "MM",
    "Gen", "Gov", "Sen", "Rep", "Rev", "Lt", "Col", "Sgt", "Capt", "Inc", "Ltd", "Co", "Corp",
    "vs", "v", "cf", "etc",
];

/// Prefixes that keep their hyphen even where compounds are split, as in GUM and OntoNotes.
const BOUND_PREFIXES: &[&str] = &[
    "anti", "co", "counter", "cross", "de", "e", "ex", "inter", "intra", "macro", "micro", "mid",
    "mini", "multi", "neo", "non", "pan", "post", "pre", "pro", "proto", "pseudo", "re", "semi",
    "sub", "super", "ultra", "un", "vice",
];

/// No address is sought further ahead than this, which keeps the scan linear.
const LONGEST_EMAIL: usize = 64;

/// The dot that ends each Tibetan syllable, in its two forms.
pub const TSHEG: [char; 2] = ['\u{f0b}', '\u{f0c}'];
/// Armenian writes its marks of stress, exclamation and question over a vowel of a word.
const ARMENIAN_TONES: [char; 3] = ['\u{55b}', '\u{55c}', '\u{55e}'];

/// A line, and the tokens that have been found in it so far.
struct Scan<'a> {
    text: &'a str,
    conventions: &'a Conventions,
    tokens: Vec<Token>,
    /// The mark that began a quotation or an aside which is still going on.
    open: Option<char>,
}

/// The tokens of `text`.
pub fn tokens(text: &str, conventions: &Conventions) -> Vec<Token> {
    let mut scan = Scan { text, conventions, tokens: Vec::new(), open: None };
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let length = if is_unspaced(first) {
            let run = prefix(rest, |c| is_unspaced(c) || is_combining_mark(c));
            unspaced::words(run, conventions).into_iter().for_each(|word| scan.add_unspaced(word));
            run.len()
        } else if let Some(address) = address(rest) {
            scan.add_plain(address);
            address.len()
        } else if let Some(listed) = conventions.listed.longest(rest) {
            scan.add(listed, conventions.splitter.split(listed));
            listed.len()
        } else if let Some(word) = scan.word(rest) {
            scan.add_word(word);
            word.len()
        } else {
            let symbol = symbol(rest, conventions);
            scan.note_quotation(first, &rest[symbol.len()..]);
            scan.add_plain(symbol);
            symbol.len()
        };
        rest = rest[length..].trim_start();
    }
    scan.tokens
}

impl Scan<'_> {
    /// Adds a slice of the text, with its words if it is not one itself.
    fn add(&mut self, slice: &str, words: Option<Vec<String>>) {
        let mut token = Token::of_slice(self.text, slice);
        if let Some(words) = words {
            token.words = words;
        }
        self.tokens.push(token);
    }

    fn add_plain(&mut self, slice: &str) {
        self.add(slice, None);
    }

    /// Treebanks of these scripts have no multiword token where the text can simply be cut.
    fn add_unspaced(&mut self, mut slice: &str) {
        match self.conventions.splitter.split(slice) {
            Some(words) if words.concat() == slice => {
                for word in words {
                    self.add_plain(&slice[..word.len()]);
                    slice = &slice[word.len()..];
                }
            }
            words => self.add(slice, words),
        }
    }

    fn add_word(&mut self, word: &str) {
        let Conventions { clitics, splitter, marks, .. } = self.conventions;
        if word.contains(ARMENIAN_TONES) {
            let tones = word.matches(ARMENIAN_TONES).map(String::from);
            let words = [word.replace(ARMENIAN_TONES, "")].into_iter().chain(tones);
            return self.add(word, Some(words.collect()));
        }
        if let Some(words) = splitter.split(word) {
            return self.add(word, Some(words));
        }
        let mut pieces = Vec::new();
        clitics.split(word, &mut pieces);
        for piece in pieces {
            let mut token = Token::of_slice(self.text, piece);
            if piece.len() < word.len() {
                token.words = splitter.split(piece).unwrap_or(token.words);
            }
            let is_glued = marks.is_some() && is_inside_word(self.text, token.range.start);
            match self.tokens.last_mut().filter(|_| is_glued) {
                Some(last) => {
                    last.range.end = token.range.end;
                    last.words.append(&mut token.words);
                }
                None => self.tokens.push(token),
            }
        }
    }

    /// The word or number that starts `rest`, if one does, with its clitics still attached.
    fn word<'t>(&self, rest: &'t str) -> Option<&'t str> {
        let Some(marks) = &self.conventions.marks else {
            return rest.starts_with(char::is_alphanumeric).then(|| word(rest, self.conventions));
        };
        let signs = self.conventions.signs.as_ref();
        let initial = signs.map_or("", |signs| signs.run(rest, Position::Initial));
        let has_sign = !initial.is_empty() && rest[initial.len()..].starts_with(is_letter);
        let letters = if has_sign { rest } else { rest.strip_prefix(is_edge_mark).unwrap_or(rest) };
        let start = rest.len() - letters.len();
        if !has_sign && !letters.starts_with(|c: char| c.is_alphanumeric() && !is_unspaced(c)) {
            return None;
        }
        let first = if has_sign { initial.len() } else { start };
        let mut end = first + word(&rest[first..], self.conventions).len();
        if let Some(signs) = signs.filter(|_| rest[..end].ends_with(is_letter)) {
            end += signs.ending(&rest[..end], &rest[end..]);
        }
        let (found, after) = rest.split_at(end);
        if start > 0 {
            let before = &self.text[..self.text.len() - rest.len()];
            let is_free = if rest.starts_with('-') {
                before.ends_with(' ')
            } else {
                !before.ends_with(is_word_character)
            };
            if !is_free || !letters.starts_with(char::is_alphabetic) || !marks.starts(found, after)
            {
                return None;
            }
        }
        let Some(mark) = after.chars().next() else { return Some(found) };
        let (longer, after) = rest.split_at(end + mark.len_utf8());
        let is_letter = is_edge_mark(mark)
            && !found.ends_with(|c: char| c.is_numeric() || c == '.' || is_edge_mark(c))
            && (mark != '-' || after.starts_with([' ', ',']))
            && marks.ends(longer, self.open);
        Some(if is_letter || TSHEG.contains(&mark) { longer } else { found })
    }

    /// Keeps track of quotations, given a symbol that stands alone and the text after it.
    fn note_quotation(&mut self, symbol: char, after: &str) {
        if self.open.is_some_and(|open| is_partner(open, symbol)) {
            self.open = None;
        } else if is_edge_mark(symbol) && after.starts_with(char::is_alphanumeric) {
            self.open = Some(symbol);
        }
    }
}

/// Whether a cut at this byte parts two letters of a script that has spaces between its words.
pub fn is_inside_word(text: &str, at: usize) -> bool {
    text[..at].ends_with(is_letter) && text[at..].starts_with(is_letter)
}

/// Whether `c` is a letter or an accent of a script that has spaces between its words.
pub fn is_letter(c: char) -> bool {
    (c.is_alphabetic() || is_combining_mark(c)) && !is_unspaced(c)
}

/// The longest start of `text` whose characters all pass `test`.
fn prefix(text: &str, test: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !test(c)).unwrap_or(text.len())]
}

/// Letters, digits, accents, and the invisible joiners of Persian and the Indic scripts.
pub fn is_word_character(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric();
    }
    let invisible = matches!(c, '\u{ad}' | '\u{200c}' | '\u{200d}');
    (c.is_alphanumeric() || is_combining_mark(c) || invisible) && !is_unspaced(c)
}

/// The web or e-mail address that starts `text`, without the punctuation after it.
fn address(text: &str) -> Option<&str> {
    let in_name = |c: char| c.is_ascii_alphanumeric() || "._+-".contains(c);
    let address = if ["http://", "https://", "www."].iter().any(|start| text.starts_with(start)) {
        prefix(text, |c| c.is_ascii_graphic() && !"\"<>".contains(c))
    } else {
        let name = text.bytes().take(LONGEST_EMAIL).position(|byte| !in_name(byte.into()))?;
        let host = prefix(text[name..].strip_prefix('@')?, in_name);
        let is_email = text.starts_with(char::is_alphanumeric) && host.contains('.');
        is_email.then(|| &text[..name + 1 + host.len()])?
    };
    let has_bracket = address.contains('(');
    Some(address.trim_end_matches(|c| ".,;:!?']".contains(c) || (c == ')' && !has_bracket)))
}

/// The word or number that starts `text`, with its clitics still attached.
fn word<'a>(text: &'a str, conventions: &Conventions) -> &'a str {
    let mut end = 0;
    loop {
        let part = prefix(&text[end..], is_word_character);
        end += part.len();
        let mut ahead = text[end..].chars();
        let Some(mark) = ahead.next() else { return text };
        let next = prefix(ahead.as_str(), is_word_character);
        if joins(part, mark, next, conventions) {
            end += mark.len_utf8();
            continue;
        }
        if let Some(length) = inner_marks(part, &text[end..], conventions) {
            end += length;
            continue;
        }
        let keeps_mark = match mark {
            '.' if conventions.marks.is_some() && is_ordinal(&text[..end], ahead.as_str()) => true,
            '.' => is_abbreviation(&text[..end], ahead.as_str()),
            _ => is_apostrophe(mark) && conventions.clitics.elides(part),
        };
        return &text[..end + if keeps_mark { mark.len_utf8() } else { 0 }];
    }
}

/// Whether `mark` makes one word of the letters or digits on its two sides.
fn joins(left: &str, mark: char, right: &str, conventions: &Conventions) -> bool {
    let (Some(before), Some(after)) = (left.chars().next_back(), right.chars().next()) else {
        return false;
    };
    let in_number = before.is_numeric() && after.is_numeric();
    match mark {
        ',' | ':' | '/' | '\u{66b}' | '\u{66c}' => in_number,
        // `U.S`, `Ph.D` and `example.org`, but not a sentence that lacks the space after it.
        '.' => {
            let initials = left.chars().count() <= 2 && right.chars().count() <= 2;
            in_number || (before.is_alphabetic() && (after.is_lowercase() || initials))
        }
        '-' | '\u{2010}' | '\u{2011}' => !conventions.split_hyphens || is_bound_prefix(left),
        '&' => before.is_uppercase() && after.is_uppercase(),
        '_' | '·' | '\u{5f4}' => true,
        _ => is_apostrophe(mark),
    }
}

/// The bytes of the marks that start `text`, if their script or language spells words with them.
fn inner_marks(left: &str, text: &str, conventions: &Conventions) -> Option<usize> {
    let marks = conventions.marks.as_ref()?;
    let before = left.chars().next_back()?;
    let mark = text.chars().next()?;
    let after = &text[mark.len_utf8()..];
    let right = prefix(after, is_word_character);
    let signs = conventions.signs.as_ref().map_or("", |signs| signs.run(text, Position::Inner));
    let after_signs = &text[signs.len()..];
    // A glottal stop may stand between the sign and the next letter.
    let next = after_signs.strip_prefix(['\'', '’']).unwrap_or(after_signs);
    if !signs.is_empty() && is_letter(before) && next.starts_with(is_letter) {
        return Some(text.len() - next.len());
    }
    let is_hebrew = |c: char| matches!(c, '\u{591}'..='\u{5ea}');
    let is_inner = match mark {
        '‘' | '`' | '´' => is_letter(before) && right.starts_with(is_letter),
        // An acronym has it before its last letter. A quotation after a prefix is longer.
        '"' | '”' => {
            is_hebrew(before) && right.starts_with(is_hebrew) && {
                let letters = |part: &str| part.matches(char::is_alphabetic).count();
                letters(right) == 1 || letters(left) > 2 && letters(right) <= 3
            }
        }
        '\u{5f3}' => true,
        ':' if marks.has_colon_before(after) => {
            return Some(text.len() - after.trim_start_matches(is_apostrophe).len());
        }
        _ => ARMENIAN_TONES.contains(&mark),
    };
    is_inner.then_some(mark.len_utf8())
}

/// Whether a full stop makes `word` an ordinal number, since the sentence goes on `after` it.
fn is_ordinal(word: &str, after: &str) -> bool {
    word.len() <= 2
        && word.chars().all(|c| c.is_ascii_digit())
        && after.strip_prefix(' ').is_some_and(|next| next.starts_with(char::is_lowercase))
}

/// Whether `part` keeps the hyphen after it under every convention.
pub fn is_bound_prefix(part: &str) -> bool {
    BOUND_PREFIXES.iter().any(|prefix| prefix.eq_ignore_ascii_case(part))
}

/// Whether the full stop between `word` and `after` belongs to the word.
fn is_abbreviation(word: &str, after: &str) -> bool {
    // The sentence's own stop stays a token, and so does an ellipsis.
    let ends_sentence = !after.chars().any(char::is_alphanumeric);
    if ends_sentence || after.starts_with('.') || !word.ends_with(char::is_alphabetic) {
        return false;
    }
    let letters = word.rsplit('.').next().map_or(0, |last| last.chars().count());
    let capitalised = word.starts_with(char::is_uppercase);
    let initials = if word.contains('.') { letters <= 2 } else { letters == 1 && capitalised };
    let next = after.trim_start();
    let sentence_goes_on = next.starts_with(|c: char| c.is_lowercase() || c.is_numeric());
    initials
        || ABBREVIATIONS.contains(&word)
        || next.starts_with([',', ';'])
        || (letters <= 4 && capitalised && sentence_goes_on)
}

/// The punctuation mark, symbol or emoji that starts `text`. Runs such as `...` are one token.
fn symbol<'a>(text: &'a str, conventions: &Conventions) -> &'a str {
    match text.chars().next() {
        Some(first) if ".-!?*=_`…—".contains(first) => prefix(text, |c| c == first),
        // Ethiopic and Indic text doubles a mark for want of the full stop's own character.
        Some(first) if "፡:।".contains(first) && conventions.marks.is_some() => {
            prefix(text, |c| c == first)
        }
        _ => prefix(text.graphemes(true).next().unwrap_or(text), |c| !c.is_whitespace()),
    }
}
