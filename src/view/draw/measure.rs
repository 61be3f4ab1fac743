//! How wide a browser will set a piece of text. The font is the reader's, so this is an estimate.

use unicode_width::UnicodeWidthChar;

use crate::view::text::harmless;

/// The size of a word's letters, in pixels. `picture.css` has about the same sizes.
pub const WORD: i64 = 15;
/// That of a phrase's label, which is bold.
pub const PHRASE: i64 = 13;
/// That of tags, relations and glosses.
pub const SMALL: i64 = 11;

/// The pixels that `text` fills in letters of this size.
pub fn width(text: &str, size: i64) -> i64 {
    harmless(text).chars().map(advance).sum::<i64>() * size / 100
}

/// The width of a character in a sans-serif font, in hundredths of the font's size.
fn advance(character: char) -> i64 {
    match character {
        'i' | 'j' | 'l' | 'I' | 'í' | 'ı' | '.' | ',' | ':' | ';' | '\'' | '!' | ' ' => 29,
        'f' | 'r' | 't' | '(' | ')' | '-' | '"' => 41,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '…' | '—' | 'ж' | 'ш' | 'щ' | 'ю' => 92,
        _ if character.width() == Some(0) => 0,
        _ if character.width() == Some(2) => 100,
        // Hebrew and Arabic
        '\u{590}'..='\u{6ff}' => 56,
        // The scripts of southern India, Myanmar, Ethiopia and Cambodia
        '\u{b80}'..='\u{dff}' | '\u{1000}'..='\u{137f}' | '\u{1780}'..='\u{17ff}' => 100,
        _ if character.is_uppercase() => 70,
        _ if character.is_ascii() => 59,
        _ => 64,
    }
}
