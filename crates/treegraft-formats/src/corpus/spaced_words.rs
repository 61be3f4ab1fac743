//! Notices links from a tool that took a space inside a word for a break between words.
//!
//! Python's `split()` cuts at a no-break space. Such links are shifted after that word, and show
//! only where they then run past the end of the sentence.

use treegraft_syntax::{Link, Sentence};

/// How the pairs with such a word have fared so far.
#[derive(Default)]
pub struct SpacedWords {
    pairs: usize,
    /// Those whose links fit only if the words are cut, and the first of them.
    fit_if_cut: usize,
    example: Option<(usize, String)>,
    /// The pairs, with such a word or not, whose links fit neither way.
    fit_neither: usize,
    has_unusual_space: bool,
}

impl SpacedWords {
    /// Counts a pair.
    pub fn add(&mut self, sides: [&Sentence; 2], links: &[Link], line: usize) {
        let fits = |[sources, targets]: [usize; 2]| {
            links.iter().all(|link| link.source < sources && link.target < targets)
        };
        let mut words = sides.iter().flat_map(|side| &side.words);
        let Some(word) = words.find(|word| word.contains(char::is_whitespace)) else {
            self.fit_neither += usize::from(!fits(sides.map(Sentence::len)));
            return;
        };
        self.pairs += 1;
        self.has_unusual_space |= word.contains(|next: char| next.is_whitespace() && next != ' ');
        if fits(sides.map(Sentence::len)) {
            return;
        }
        let pieces =
            |side: &Sentence| side.words.iter().flat_map(|word| word.split_whitespace()).count();
        if fits(sides.map(pieces)) {
            self.fit_if_cut += 1;
            self.example.get_or_insert_with(|| (line, word.clone()));
        } else {
            self.fit_neither += 1;
        }
    }

    /// A line and a cause, if the links as a whole count the pieces of words.
    pub fn objection(&self) -> Option<(usize, String)> {
        let (line, word) = self.example.as_ref()?;
        let cause = format!(
            "these links count a space or a no-break space inside a word, as in \"{word:.40}\", as \
             a break between words; align what `treegraft export source` and `export target` \
             write, which has _ there"
        );
        (10 * self.fit_if_cut > self.pairs && self.fit_if_cut > 4 * self.fit_neither)
            .then_some((*line, cause))
    }

    /// What the user should know if nothing showed which way the links count.
    pub fn note(&self) -> Option<String> {
        self.has_unusual_space.then(|| {
            format!(
                "pairs with a no-break or other space inside a word, which the links are taken to \
                 count as one word: {}",
                self.pairs
            )
        })
    }
}
