//! The warnings of text in the wrong language: swapped sides, untranslated or mixed text, and a
//! second pair of languages.

use super::{percent, replace_corpus};
use crate::Result;
use crate::store::corpora::Corpus;
use crate::store::{Db, PairId, pairs};
use treegraft_align::inspect::{Misplaced, WordCounts, misplaced, second_language};
use treegraft_syntax::Side;

/// The most pairs that are read. They find a share to within a point or two.
const SAMPLE_PAIRS: usize = 2000;
/// Sound corpora have up to one pair in two hundred that looks misplaced.
const MIN_MISPLACED_SHARE: f64 = 0.02;
const MIN_MISPLACED: usize = 5;
/// How many lines, or common words, are given as examples.
const EXAMPLES: usize = 4;

const SIDES: [Side; 2] = [Side::Source, Side::Target];

/// How often some text has a word, given in lower case, as a share of its tokens.
pub type Frequencies<'a> = dyn Fn(&str) -> f64 + 'a;

/// Evenly spaced pairs of one corpus.
pub struct Sample {
    name: String,
    lines: Vec<usize>,
    pairs: Vec<[Vec<String>; 2]>,
    words: [WordCounts; 2],
    is_whole: bool,
}

impl Sample {
    pub fn read(db: &Db, corpus: &Corpus, usable: &[PairId]) -> Result<Self> {
        let size = usable.len().min(SAMPLE_PAIRS);
        let (mut lines, mut pairs) = (Vec::new(), Vec::new());
        for place in 0..size {
            // A step that varies a little cannot miss a fault in every other line.
            let (first, end) = (place * usable.len() / size, (place + 1) * usable.len() / size);
            let pair = usable[first + place % (end - first)];
            let [source, target] = SIDES.map(|side| pairs::words(db, pair, side));
            pairs.push([source?.words, target?.words]);
            lines.push(pairs::origin(db, pair)?.line);
        }
        let words = [0, 1].map(|side| WordCounts::of(pairs.iter().flat_map(|pair| &pair[side])));
        Ok(Self { name: corpus.name.clone(), lines, pairs, words, is_whole: size == usable.len() })
    }

    pub fn is_long_enough(&self) -> bool {
        self.words.iter().all(|words| words.is_like(words).is_some())
    }

    /// The warning that the source is not in the language of the source parser.
    pub fn unlike(&self, parser: &Frequencies<'_>) -> Option<String> {
        let [source, target] = &self.words;
        if source.is_known(parser)? {
            return None;
        }
        let known = |words: &WordCounts| {
            let share = 100.0 * words.share_known(parser).unwrap_or_default();
            format!("{share:.0}% of the commonest words ({})", commonest(words))
        };
        let (name, cure) = (&self.name, replace_corpus(&self.name));
        Some(if target.is_known(parser) == Some(true) {
            format!(
                "the sides of `{name}` look swapped: the source parser knows {} in the source, but \
                 {} in the target. The parser's language goes first, or in --source: {cure} that way",
                known(source),
                known(target),
            )
        } else {
            format!(
                "the source of `{name}` is not in the source parser's language: the parser knows \
                 {}. Give a --source-treebank or --source-parser for the source's language",
                known(source),
            )
        })
    }

    /// The warning that an earlier corpus has another pair of languages.
    pub fn other_languages_than(&self, earlier: &Self) -> Option<String> {
        let is_like = |ours: usize, theirs: usize| self.words[ours].is_like(&earlier.words[theirs]);
        let side = [1, 0].into_iter().find(|&side| is_like(side, side) == Some(false))?;
        let (name, other) = (&self.name, &earlier.name);
        let evidence = format!(
            "its {}'s commonest words are {}, against {}",
            SIDES[side].name(),
            commonest(&self.words[side]),
            commonest(&earlier.words[side]),
        );
        Some(if is_like(0, 1) == Some(true) && is_like(1, 0) == Some(true) {
            format!(
                "the sides of `{name}` look swapped beside those of `{other}`: {evidence}. If this \
                 is the wrong one, {} the other way round",
                replace_corpus(name),
            )
        } else {
            format!(
                "`{name}` has another pair of languages than `{other}`: {evidence}. A run learns one \
                 parser from all of a project: `treegraft remove --corpus {name}`, and give it a \
                 --db of its own"
            )
        })
    }

    /// The warnings that some pairs are in other languages than the rest.
    pub fn mixed(&self) -> Vec<String> {
        let name = &self.name;
        let cure = replace_corpus(name);
        let pairs: Vec<_> = self.pairs.iter().map(|[source, target]| [&**source, target]).collect();
        let verdicts = misplaced(&pairs);
        let mut warnings = Vec::new();
        for (fault, what) in [
            (Misplaced::Untranslated, "untranslated text: the target is in the source's language"),
            (Misplaced::SourceInTargetLanguage, "mixed languages: the source is in the target's"),
            (Misplaced::Swapped, "mixed languages: the sides are swapped"),
        ] {
            let found: Vec<usize> =
                (0..pairs.len()).filter(|&pair| verdicts[pair] == Some(fault)).collect();
            if found.len() >= MIN_MISPLACED
                && found.len() as f64 >= MIN_MISPLACED_SHARE * pairs.len() as f64
            {
                let places = self.places(&found);
                warnings.push(format!(
                    "`{name}` has {what} in {places}. Mend or drop them, then {cure}"
                ));
            }
        }
        // The other side's language would count as a second one.
        if warnings.is_empty() {
            warnings.extend((0..2).filter_map(|side| self.second_language(side)));
        }
        warnings
    }

    fn second_language(&self, side: usize) -> Option<String> {
        let sentences: Vec<&[String]> = self.pairs.iter().map(|pair| &*pair[side]).collect();
        let found = second_language(&sentences)?;
        let words = WordCounts::of(found.iter().flat_map(|&pair| sentences[pair]));
        Some(format!(
            "`{}` has mixed languages: the {} is in a second one, whose commonest words are {}, in \
             {}. Drop them, then {}",
            self.name,
            SIDES[side].name(),
            commonest(&words),
            self.places(&found),
            replace_corpus(&self.name),
        ))
    }

    /// How many these pairs of the sample are, and where the first of them stand.
    fn places(&self, found: &[usize]) -> String {
        let mut lines: Vec<String> =
            found.iter().take(EXAMPLES).map(|&pair| self.lines[pair].to_string()).collect();
        lines.dedup();
        let about = if self.is_whole { "" } else { "about " };
        let share = percent(found.len(), self.pairs.len());
        format!("{about}{share} of the pairs, such as lines {}", lines.join(", "))
    }
}

fn commonest(words: &WordCounts) -> String {
    let quoted: Vec<String> =
        words.commonest().iter().take(EXAMPLES).map(|word| format!("\"{word}\"")).collect();
    quoted.join(", ")
}
