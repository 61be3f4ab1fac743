//! Stand-ins for the characters that a format cannot hold inside a word.
//!
//! Round brackets become `-LRB-` and `-RRB-`, as in the Penn Treebank. A space of any kind
//! becomes its code point, as in `10-U0020-000`.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// Whether some reader takes the character for the end of a word or of a line.
pub fn is_separator(character: char) -> bool {
    character.is_whitespace() || character.is_control()
}

/// Appends the stand-in of a separator.
pub fn push_code(out: &mut String, separator: char) {
    out.push_str(&format!("-U{:04X}-", u32::from(separator)));
}

/// Appends `text` as a single token of a bracketed tree.
pub fn push_token(out: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '(' => out.push_str("-LRB-"),
            ')' => out.push_str("-RRB-"),
            _ if is_separator(character) => push_code(out, character),
            _ => out.push(character),
        }
    }
}

/// The word that a token of a bracketed tree stands for.
pub fn restore_word(token: &str) -> String {
    restore(token, |name| match name {
        "LRB" => Some('('),
        "RRB" => Some(')'),
        _ => separator_named(name),
    })
}

/// Undoes [`push_code`] alone.
pub fn restore_separators(token: &str) -> String {
    restore(token, separator_named)
}

fn separator_named(name: &str) -> Option<char> {
    let digits = name.strip_prefix('U').filter(|digits| digits.len() == 4)?;
    char::from_u32(u32::from_str_radix(digits, 16).ok()?).filter(|&named| is_separator(named))
}

/// Replaces each `-NAME-` that `meaning` knows.
fn restore(token: &str, meaning: impl Fn(&str) -> Option<char>) -> String {
    if !token.bytes().any(|byte| byte == b'-') {
        return token.to_owned();
    }
    let mut word = String::with_capacity(token.len());
    let mut rest = token;
    while let Some((before, after)) = rest.split_once('-') {
        word.push_str(before);
        let stand_in = after.split_once('-').and_then(|(name, tail)| Some((meaning(name)?, tail)));
        let (character, tail) = stand_in.unwrap_or(('-', after));
        word.push(character);
        rest = tail;
    }
    word + rest
}

/// Whether two files spell the same word, one of them perhaps in the Penn Treebank's way.
pub fn same_word(one: &str, other: &str) -> bool {
    const PENN: [(&str, &str); 8] = [
        ("-LSB-", "["),
        ("-RSB-", "]"),
        ("-LCB-", "{"),
        ("-RCB-", "}"),
        ("``", "\""),
        ("''", "\""),
        ("\\/", "/"),
        ("\\*", "*"),
    ];
    let plain = |word| {
        let restored = restore_word(word).replace(is_separator, "_");
        PENN.iter().fold(restored, |word, (penn, plain)| word.replace(penn, plain))
    };
    one == other || plain(one) == plain(other)
}

/// The text with its accents composed (NFC).
pub fn composed(text: &str) -> Cow<'_, str> {
    // Nothing below U+0300 ever changes, and those characters have no byte above 0xCB.
    if text.bytes().max() < Some(0xCC) || unicode_normalization::is_nfc(text) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}
