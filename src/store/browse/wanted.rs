//! Finding typed words in a sentence, as it is written or as it is split.

use std::ops::Range;

use treegraft_formats::composed;
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Side, Span, Spelling};

/// Text to look for. Capitals, and what the spelling leaves out of a key, make no difference.
#[derive(Clone, Debug)]
pub struct Wanted {
    text: String,
    side: Option<Side>,
    is_whole: bool,
    spelling: Spelling,
}

impl Wanted {
    /// `text` on one side or on either, as whole words or anywhere.
    pub fn new(text: &str, side: Option<Side>, is_whole: bool, spelling: Spelling) -> Self {
        let text = Vec::from_iter(folded(&composed(text), &spelling).split_whitespace()).join(" ");
        Self { text, side, is_whole, spelling }
    }

    pub(super) fn sides(&self) -> &[Side] {
        match &self.side {
            Some(side) => std::slice::from_ref(side),
            None => &[Side::Source, Side::Target],
        }
    }

    /// A quick test, which a pair's stored texts pass if [`Self::find`] can find anything.
    pub(super) fn may_be_in(&self, stored: &str) -> bool {
        let stored = folded(stored, &self.spelling);
        self.text.split(|c: char| !c.is_alphanumeric()).all(|piece| stored.contains(piece))
    }

    /// The words of each occurrence.
    pub(super) fn find(&self, sentence: &UdSentence) -> Vec<Span> {
        let words = sentence.words.iter().enumerate();
        let split = Line::of(
            words.map(|(at, word)| (word.form.as_str(), at..at + 1, true)),
            &self.spelling,
        );
        let tokens = sentence.tokens().into_iter();
        let written = Line::of(
            tokens.map(|token| (token.form, token.words, token.space_after)),
            &self.spelling,
        );
        let mut found: Vec<Span> = [split, written].iter().flat_map(|it| it.find(self)).collect();
        found.sort_by_key(|words| (words.start, words.end));
        found.dedup();
        found
    }
}

/// A sentence in one spelling.
#[derive(Default)]
struct Line {
    text: String,
    units: Vec<Unit>,
}

/// A word or a token of a [`Line`].
struct Unit {
    bytes: Range<usize>,
    words: Range<usize>,
}

impl Line {
    /// Each unit is a form, its words, and whether a space follows.
    fn of<'a>(
        units: impl Iterator<Item = (&'a str, Range<usize>, bool)>,
        spelling: &Spelling,
    ) -> Self {
        let mut line = Self::default();
        for (form, words, has_space) in units {
            let start = line.text.len();
            line.text += &folded(form, spelling);
            line.units.push(Unit { bytes: start..line.text.len(), words });
            line.text.extend(has_space.then_some(' '));
        }
        line
    }

    fn find(&self, wanted: &Wanted) -> Vec<Span> {
        let starts = self.text.char_indices().map(|(start, _)| start);
        let occurrence = |start: usize| {
            let end = start + wanted.text.len();
            let first = self.units.iter().find(|unit| unit.bytes.end > start)?;
            let last = self.units.iter().rfind(|unit| unit.bytes.start < end)?;
            let is_whole = first.bytes.start == start && last.bytes.end == end;
            (is_whole || !wanted.is_whole).then(|| Span::new(first.words.start, last.words.end))
        };
        starts
            .filter(|&at| self.text[at..].starts_with(&wanted.text))
            .filter_map(occurrence)
            .collect()
    }
}

fn folded(text: &str, spelling: &Spelling) -> String {
    // Lowering a whole text would give the dotted İ a second dot.
    let text = spelling.key(&text.replace('İ', "i")).to_lowercase();
    text.replace('ς', "σ").replace(['’', '‘'], "'")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_found_as_written_and_as_split_but_not_inside_others() {
        let words = ["Él", "do", "n’t", "de", "el", "Hause", "Haus", "."].map(String::from);
        let mut sentence = UdSentence::of_text_and_words("Él don’t del Hause Haus.", &words);
        sentence.complete(1);
        let found = |text, is_whole| -> Vec<_> {
            let spans = Wanted::new(text, None, is_whole, Spelling::usual()).find(&sentence);
            spans.iter().map(|span| (span.start, span.end)).collect()
        };
        for (text, words) in [
            ("él", (0, 1)),
            ("don't", (1, 3)),
            ("do  n't", (1, 3)),
            ("del", (3, 5)),
            ("el", (4, 5)),
            ("haus", (6, 7)),
            ("Haus.", (6, 8)),
        ] {
            assert_eq!(found(text, true), [words], "{text}");
        }
        assert_eq!(found("aus", true), []);
        assert_eq!(found("aus", false), [(5, 6), (6, 7)]);
    }
}
