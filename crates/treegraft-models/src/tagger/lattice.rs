//! What a tagger learns from: for each word, the tags that it may have.

use rustc_hash::FxHashMap;

use treegraft_kernels::learn::commonest;
use treegraft_syntax::Sentence;

/// The work for a word grows with the square of the tag set, so only the commonest tags are learnt.
pub const MAX_TAGS: usize = 256;

/// A sentence whose tags are partly known.
#[derive(Clone, Debug, PartialEq)]
pub struct Lattice<'a> {
    /// The words.
    pub words: &'a [String],
    /// For each word, the numbers of its possible tags with their weights. An empty list allows
    /// every tag.
    pub allowed: Vec<Vec<(usize, f32)>>,
}

/// The training data of a tagger.
#[derive(Clone, Debug, PartialEq)]
pub struct Lattices<'a> {
    /// The tag set.
    pub tags: Vec<String>,
    /// The sentences.
    pub sentences: Vec<Lattice<'a>>,
}

impl<'a> Lattices<'a> {
    /// Allows each word its own tag only. Untagged sentences are left out.
    pub fn of_tagged(sentences: impl IntoIterator<Item = &'a Sentence>) -> Self {
        let tagged: Vec<_> =
            sentences.into_iter().filter(|sentence| sentence.is_tagged()).collect();
        let numbers = TagNumbers::count(tagged.iter().flat_map(|sentence| &sentence.tags));
        let lattice = |sentence: &'a Sentence| {
            let only = |tag: &String| numbers.of(tag).map(|tag| (tag, 1.0)).into_iter().collect();
            Lattice { words: &sentence.words, allowed: sentence.tags.iter().map(only).collect() }
        };
        let sentences = tagged.iter().copied().map(lattice).collect();
        Self { tags: numbers.names(), sentences }
    }
}

/// Numbers the tags of a corpus, commonest first.
pub struct TagNumbers<'a>(FxHashMap<&'a str, usize>);

impl<'a> TagNumbers<'a> {
    /// Counts the tags of all words.
    pub fn count(tags: impl Iterator<Item = &'a String>) -> Self {
        let ranked = commonest(tags.map(String::as_str), MAX_TAGS);
        Self(ranked.into_iter().map(|(tag, _)| tag).zip(0..).collect())
    }

    /// The number of `tag`, unless it is too rare to have one.
    pub fn of(&self, tag: &str) -> Option<usize> {
        self.0.get(tag).copied()
    }

    /// The tags in the order of their numbers.
    pub fn names(&self) -> Vec<String> {
        let mut names = vec![String::new(); self.0.len()];
        self.0.iter().for_each(|(&tag, &number)| names[number] = tag.to_owned());
        names
    }
}
