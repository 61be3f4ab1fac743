//! A whole sentence as Universal Dependencies has it: comments, text, tokens and words.
//!
//! The algorithms work on the light [`crate::Sentence`]. This is what files and people see.

mod amend;
mod annotate;
mod locate;
mod read;
mod revise;
#[cfg(test)]
mod tests;
mod upos;
pub mod validity;
mod word;
mod write;

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

pub use self::annotate::tags_are_in_xpos;
pub use self::revise::spelling;
pub use self::upos::{UPOS, is_upos, upos};
pub use self::word::{EmptyNode, MultiwordToken, Word};
use self::word::{NO_SPACE, has_space_after};
use self::write::written_form;
use crate::tokenize::{Token, Tokenizer};

/// A sentence with all that CoNLL-U can say of it. It prints as CoNLL-U.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UdSentence {
    /// The comment lines, each with its `#`.
    pub comments: Vec<String>,
    /// The syntactic words. The id of `words[i]` is `i + 1`.
    pub words: Vec<Word>,
    /// The tokens that hold several words, in order.
    pub multiword_tokens: Vec<MultiwordToken>,
    /// The empty nodes of the enhanced graph, in order.
    pub empty_nodes: Vec<EmptyNode>,
}

/// A token as it is written: a multiword token, or a word outside any.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SurfaceToken<'a> {
    /// Its spelling in the text.
    pub form: &'a str,
    /// Its words, as indices into [`UdSentence::words`].
    pub words: Range<usize>,
    /// Whether a space follows it.
    pub space_after: bool,
}

impl UdSentence {
    /// Words that came without a text. A space is taken to stand between any two.
    pub fn of_words(words: &[String]) -> Self {
        Self { words: words.iter().map(Word::new).collect(), ..Self::default() }
    }

    /// Raw text, as `tokenizer` splits it.
    pub fn of_text(text: &str, tokenizer: &Tokenizer) -> Self {
        let text = tokenizer.visible(text);
        let mut sentence = Self::of_tokens(&text, tokenizer.tokens(&text));
        // The spacing of text that is split already means nothing.
        if *tokenizer == Tokenizer::Blanks {
            sentence.remove_comment("text");
        }
        sentence
    }

    /// Raw text and the words that something has split it into. Words that share a written word
    /// become a multiword token. If the words are not of this text, the text is passed over.
    pub fn of_text_and_words(text: &str, words: &[String]) -> Self {
        match locate::tokens(text, words) {
            Some(tokens) => Self::of_tokens(text, tokens),
            None => Self::of_words(words),
        }
    }

    /// Raw text and its tokens, which lie in it in order.
    pub fn of_tokens(text: &str, tokens: Vec<Token>) -> Self {
        let mut sentence = Self::default();
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            // An accent joined to the token before would leave `# text` uncomposed.
            let touches_next = tokens.peek().is_some_and(|next| {
                next.range.start == token.range.end
                    && !text[next.range.clone()].starts_with(is_combining_mark)
            });
            let misc = touches_next.then(|| NO_SPACE.to_owned());
            let first = sentence.words.len();
            sentence.words.extend(token.words.into_iter().map(Word::new));
            if let [only] = &mut sentence.words[first..] {
                only.misc = misc;
            } else {
                sentence.multiword_tokens.push(MultiwordToken {
                    words: first..sentence.words.len(),
                    form: text[token.range].to_owned(),
                    feats: None,
                    misc,
                });
            }
        }
        // A form that must be escaped would no longer be found in the true text.
        if text.split_whitespace().eq(sentence.written_text().split(' ')) {
            sentence.set_comment("text", text);
        }
        sentence
    }

    /// The forms of the words.
    pub fn forms(&self) -> Vec<String> {
        self.words.iter().map(|word| word.form.clone()).collect()
    }

    /// The tokens, in order. Together they hold every word once.
    pub fn tokens(&self) -> Vec<SurfaceToken<'_>> {
        let mut tokens = Vec::new();
        let mut multiword_tokens = self.multiword_tokens.iter().peekable();
        let mut at = 0;
        while let Some(word) = self.words.get(at) {
            let (form, words, misc) = match multiword_tokens.next_if(|next| next.words.start == at)
            {
                Some(token) => (&token.form, token.words.clone(), &token.misc),
                None => (&word.form, at..at + 1, &word.misc),
            };
            at = words.end;
            tokens.push(SurfaceToken { form, words, space_after: has_space_after(misc) });
        }
        tokens
    }

    /// The sentence as written: its `# text` line, or else what its tokens spell.
    pub fn text(&self) -> String {
        match self.comment("text") {
            Some(text) => text.to_owned(),
            None => self.spell(str::to_owned),
        }
    }

    /// The tokens as one line, each as `spelling` gives it.
    pub(crate) fn spell(&self, spelling: impl Fn(&str) -> String) -> String {
        let mut text = String::new();
        for token in self.tokens() {
            text += &spelling(token.form);
            if token.space_after {
                text.push(' ');
            }
        }
        text.trim_end().to_owned()
    }

    /// What the FORM column spells.
    fn written_text(&self) -> String {
        self.spell(|form| written_form(form).into_owned())
    }

    /// The value in the comment `# key = value`.
    pub fn comment(&self, key: &str) -> Option<&str> {
        self.comments.iter().find_map(|line| comment_value(line, key))
    }

    /// Gives `# key` this value, in its old place or else last. The value is made one line.
    pub fn set_comment(&mut self, key: &str, value: &str) {
        let is_break = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        let line = format!("# {key} = {}", value.replace(is_break, " ").trim());
        match self.comments.iter_mut().find(|old| comment_value(old, key).is_some()) {
            Some(old) => *old = line,
            None => self.comments.push(line),
        }
    }

    /// Gives `# sent_id` this value, in its old place or else before the text.
    pub fn set_sent_id(&mut self, id: &str) {
        if self.comment("sent_id").is_none() {
            let text = self.comments.iter().position(|line| comment_value(line, "text").is_some());
            self.comments.insert(text.unwrap_or(self.comments.len()), "# sent_id =".into());
        }
        self.set_comment("sent_id", id);
    }

    /// Removes the comment `# key`.
    pub fn remove_comment(&mut self, key: &str) {
        self.comments.retain(|line| comment_value(line, key).is_none());
    }

    /// Adds what UD asks of every sentence and this one lacks: `id`, the text, and UPOS.
    ///
    /// CoNLL-U has no empty sentence, so the single word `_` keeps the place of one.
    pub fn complete(&mut self, id: impl std::fmt::Display) {
        if self.words.is_empty() {
            *self = Self { words: vec![Word::placeholder()], ..Self::default() };
        }
        if self.comment("sent_id").is_none() {
            self.set_sent_id(&id.to_string());
        }
        if self.comment("text").is_none() {
            self.set_comment("text", &self.written_text());
        }
        self.fill_upos();
    }
}

/// The value of a comment line, if it has this key.
fn comment_value<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let (name, value) = line.strip_prefix('#')?.split_once('=')?;
    (name.trim() == key).then(|| value.trim())
}
