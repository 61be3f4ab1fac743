//! Cuts the text of a pattern into tokens, and steps through them.

use crate::{Error, Result};

/// Where one starts another, the longer comes first.
const SYMBOLS: [&str; 33] = [
    "]->", "]=>", "->>", "==>", "-[", "=[", "->", "<<", ">>", "<>", "<=", ">=", "><", "{", "}",
    "[", "]", "(", ")", ";", ",", ":", ".", "|", "^", "!", "*", "=", "<", ">", "+", "-", "#",
];

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Word(String),
    Quoted(String),
    /// In the syntax of the crate `regex`.
    Regex(String),
    Symbol(&'static str),
    End,
}

pub struct Tokens<'a> {
    text: &'a str,
    /// Each with its offset in `text`. The last is `End`.
    tokens: Vec<(Token, usize)>,
    /// Which is next.
    pub at: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let mut tokens = Self { text, tokens: Vec::new(), at: 0 };
        let mut rest = text;
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            if rest.starts_with('%') {
                rest = rest.split_once('\n').map_or("", |(_, later)| later);
                continue;
            }
            let offset = text.len() - rest.len();
            if rest.is_empty() {
                tokens.tokens.push((Token::End, offset));
                return Ok(tokens);
            }
            let is_after_word = matches!(tokens.tokens.last(), Some((Token::Word(_), _)));
            let token;
            (token, rest) = first_token(rest, is_after_word)
                .map_err(|cause| tokens.fault_in(offset, &cause))?;
            tokens.tokens.push((token, offset));
        }
    }

    /// The token that stands so many after the next.
    pub fn peek(&self, ahead: usize) -> &Token {
        self.tokens.get(self.at + ahead).map_or(&Token::End, |(token, _)| token)
    }

    pub fn is(&self, ahead: usize, wanted: &str) -> bool {
        match self.peek(ahead) {
            Token::Symbol(symbol) => *symbol == wanted,
            Token::Word(word) => word == wanted,
            _ => false,
        }
    }

    /// Passes this symbol or keyword, if it is next.
    pub fn eat(&mut self, wanted: &str) -> bool {
        let is_next = self.is(0, wanted);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, wanted: &str) -> Result<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&format!("`{wanted}`"))) }
    }

    pub fn word(&mut self, what: &str) -> Result<String> {
        let Token::Word(word) = self.peek(0).clone() else { return Err(self.expected(what)) };
        self.at += 1;
        Ok(word)
    }

    /// A value, in quotes or not. It may have colons, as `nsubj:pass` does.
    pub fn value(&mut self) -> Result<String> {
        if let Token::Quoted(text) = self.peek(0).clone() {
            self.at += 1;
            return Ok(text);
        }
        let mut value = self.word("a value")?;
        while self.eat(":") {
            value = format!("{value}:{}", self.word("a subtype")?);
        }
        Ok(value)
    }

    pub fn number(&mut self) -> Result<i64> {
        let sign = if self.eat("-") { -1 } else { 1 };
        let digits = self.word("a number")?.parse::<u32>();
        Ok(sign * i64::from(digits.map_err(|_| self.fault_before("expected a whole number"))?))
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = match self.peek(0) {
            Token::Word(word) => format!("`{word}`"),
            Token::Symbol(symbol) => format!("`{symbol}`"),
            Token::Quoted(text) => format!("\"{text}\""),
            Token::Regex(_) => "a regular expression".into(),
            Token::End => "the end".into(),
        };
        self.fault(&format!("expected {what}, and found {found}"))
    }

    /// A fault at the next token.
    pub fn fault(&self, cause: &str) -> Error {
        self.fault_at(self.at, cause)
    }

    /// A fault at the token that was just passed.
    pub fn fault_before(&self, cause: &str) -> Error {
        self.fault_at(self.at.saturating_sub(1), cause)
    }

    pub fn fault_at(&self, token: usize, cause: &str) -> Error {
        self.fault_in(self.tokens.get(token).map_or(self.text.len(), |(_, offset)| *offset), cause)
    }

    fn fault_in(&self, offset: usize, cause: &str) -> Error {
        let lines: Vec<&str> = self.text[..offset].split('\n').collect();
        let column = lines.last().map_or(0, |line| line.chars().count()) + 1;
        Error(format!("line {}, column {column}: {cause}", lines.len()))
    }
}

/// The token that starts `text`, and what follows it.
fn first_token(text: &str, is_after_word: bool) -> std::result::Result<(Token, &str), String> {
    if let Some(inside) = text.strip_prefix("re\"") {
        let (source, rest) = up_to(inside, '"')?;
        return Ok((Token::Regex(from_ocaml(source)), rest));
    }
    // A word processor curls the quotes.
    for (open, close) in [('"', '"'), ('“', '”')] {
        if let Some(inside) = text.strip_prefix(open) {
            let (quoted, rest) = up_to(inside, close)?;
            return Ok((Token::Quoted(unescaped(quoted)), rest));
        }
    }
    if let Some(inside) = text.strip_prefix('/') {
        if is_after_word {
            return Ok((Token::Symbol("/"), inside));
        }
        let (source, rest) = up_to(inside, '/')?;
        return Ok(match rest.strip_prefix('i') {
            Some(rest) => (Token::Regex(format!("(?i){source}")), rest),
            None => (Token::Regex(source.into()), rest),
        });
    }
    if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| text.starts_with(symbol)) {
        return Ok((Token::Symbol(symbol), &text[symbol.len()..]));
    }
    let is_letter = |c: char| !c.is_whitespace() && (!c.is_ascii_punctuation() || "_$".contains(c));
    let ends = |&(at, c): &(usize, char)| {
        let is_inner = at > 0 && "-'".contains(c) && text[at + 1..].starts_with(is_letter);
        !is_letter(c) && !is_inner
    };
    match text.char_indices().find(ends) {
        Some((0, odd)) => Err(format!("`{odd}` means nothing here; put text in double quotes")),
        end => {
            let (word, rest) = text.split_at(end.map_or(text.len(), |(at, _)| at));
            Ok((Token::Word(word.into()), rest))
        }
    }
}

/// The text before the first `close` that no backslash escapes, and the text after it.
fn up_to(text: &str, close: char) -> std::result::Result<(&str, &str), String> {
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        if character == close {
            return Ok((&text[..at], &text[at + close.len_utf8()..]));
        }
        if character == '\\' {
            characters.next();
        }
    }
    Err(format!("the closing `{close}` is missing"))
}

fn unescaped(quoted: &str) -> String {
    let parts: Vec<String> = quoted.split("\\\\").map(|part| part.replace("\\\"", "\"")).collect();
    parts.join("\\")
}

/// Translates an expression of OCaml's `Str`. There `\(`, `\|` and `\)` are the operators, and a
/// set in brackets has no escapes.
fn from_ocaml(source: &str) -> String {
    let literal = |character: char| regex::escape(character.encode_utf8(&mut [0; 4]));
    let mut translated = String::new();
    let mut characters = source.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next() {
                Some(operator @ ('(' | '|' | ')')) => translated.push(operator),
                Some(code @ ('b' | '1'..='9')) => translated.extend(['\\', code]),
                other => translated += &literal(other.unwrap_or('\\')),
            },
            '(' | '|' | ')' | '{' | '}' => translated += &literal(character),
            '[' => {
                translated.push('[');
                translated.extend(characters.next_if_eq(&'^'));
                translated.extend(characters.next().map(literal));
                while let Some(member) = characters.next_if(|it| *it != ']') {
                    translated += &if member == '-' { "-".into() } else { literal(member) };
                }
            }
            _ => translated.push(character),
        }
    }
    translated
}
