//! Characters that cannot be seen, and so must neither be words nor tell two spellings apart.

use std::borrow::Cow;

use unicode_normalization::char::{canonical_combining_class, is_combining_mark};

use super::unspaced::is_unspaced;
use crate::escape::composed;

const ZERO_WIDTH_SPACE: char = '\u{200b}';
const NON_JOINER: char = '\u{200c}';
const JOINER: char = '\u{200d}';
const VIRAMA_CLASS: u8 = 9;

/// Soft hyphens, spaces without width, joiners and marks of direction.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{206f}' | '\u{feff}')
}

/// The text without them. Joiners that change a word's shape stay. Without `after_marks`, a space
/// without width counts only after a letter, as the places of stored tokens may need.
pub fn visible(text: &str, after_marks: bool) -> Cow<'_, str> {
    if text.is_ascii() || !text.contains(is_invisible) {
        return Cow::Borrowed(text);
    }
    let mut kept = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(start) = rest.find(is_invisible) {
        kept.push_str(&rest[..start]);
        let after = rest[start..].trim_start_matches(is_invisible);
        let hidden = &rest[start..rest.len() - after.len()];
        let ends_word = after_marks
            && hidden.contains(ZERO_WIDTH_SPACE)
            && kept.ends_with(is_combining_mark)
            && after.starts_with(is_unspaced);
        let stand_in = stand_in(kept.chars().next_back(), hidden, after.chars().next());
        kept.extend(if ends_word { Some(' ') } else { stand_in });
        rest = after;
    }
    // An accent may now meet its letter.
    Cow::Owned(composed(&(kept + rest)).into_owned())
}

/// What is left of the invisible characters between two others.
fn stand_in(before: Option<char>, hidden: &str, after: Option<char>) -> Option<char> {
    let before = before?;
    // Khmer, Thai and Burmese typists mark the ends of words so.
    if hidden.contains(ZERO_WIDTH_SPACE) && after.is_some_and(is_unspaced) {
        return (is_unspaced(before) || is_shaped(before)).then_some(' ');
    }
    let joiner = hidden.chars().find(|&c| c == JOINER || c == NON_JOINER)?;
    let in_word = is_shaped(before) && after.is_some_and(is_shaped);
    let in_emoji = joiner == JOINER && is_pictorial(before) && after.is_some_and(is_pictorial);
    (in_word || in_emoji || canonical_combining_class(before) == VIRAMA_CLASS).then_some(joiner)
}

/// Whether `c` is a letter or mark of a script whose letters join: Arabic, Indic and their kin.
fn is_shaped(c: char) -> bool {
    matches!(c, '\u{600}'..='\u{109f}' | '\u{1780}'..='\u{18af}' | '\u{fb50}'..='\u{fdff}')
        && (c.is_alphanumeric() || canonical_combining_class(c) > 0)
}

fn is_pictorial(c: char) -> bool {
    matches!(c, '\u{2190}'..='\u{2bff}' | '\u{fe0f}' | '\u{1f000}'..='\u{1faff}')
}
