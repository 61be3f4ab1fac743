//! Whole sides in the wrong language: swapped sides, a second pair of languages, and a second
//! language or spelling on one side.

use super::{Finding, Verdict, percent};
use crate::Result;
use crate::store::corpora::Corpus;
use crate::store::layers::{Layer, Layers};
use crate::store::skips::Skip;
use crate::store::{Db, PairId, pairs, skips};
use treegraft_align::inspect::{Respelling, WordCounts, respelling, second_language};
use treegraft_syntax::Side::{self, Source, Target};

/// The most pairs that are read. They find a share to within a point or two.
const SAMPLE_PAIRS: usize = 2000;
/// How many lines, common words or letters are given as examples.
const EXAMPLES: usize = 4;
/// A parser that knows no word this rare has seen too little text to judge by.
const RARE: f64 = 0.005;

/// The cure for two spellings.
const SPELLING: &str = "Two spellings can be joined under `[spelling]` in the hints, as in \
                        same = [[\"k\", \"qu\"]]. Or else";

/// The cure for sides that a source parser shows to be swapped.
pub const SWAP_SIDES: &str =
    "Put the parser's language first: exchange --source and --target, or give --columns 2,1";

/// How often some text has a word, given in lower case, as a share of its tokens.
pub type Frequencies<'a> = dyn Fn(&str) -> f64 + 'a;

/// Evenly spaced pairs of one corpus.
pub struct Sample {
    pub corpus: Corpus,
    /// All the pairs that its import did not skip, whatever the length limit.
    pub usable: Vec<PairId>,
    /// The source's and the target's words of each pair that was drawn.
    pub pairs: Vec<[Vec<String>; 2]>,
    source: WordCounts,
    target: WordCounts,
}

impl Sample {
    pub fn read(db: &Db, layers: &Layers) -> Result<Self> {
        let imported =
            layers.only(&[]).without(Layer::Screen).without(Layer::Length).without(Layer::Split);
        let usable = skips::usable(db, &imported)?;
        let size = usable.len().min(SAMPLE_PAIRS);
        let mut pairs = Vec::new();
        for place in 0..size {
            // A step that varies a little cannot miss a fault in every other line.
            let (first, end) = (place * usable.len() / size, (place + 1) * usable.len() / size);
            let pair = usable[first + place % (end - first)];
            pairs.push(read_pair(db, pair)?);
        }
        let source = WordCounts::of(pairs.iter().flat_map(|[source, _]| source));
        let target = WordCounts::of(pairs.iter().flat_map(|[_, target]| target));
        Ok(Self { corpus: imported.corpus, usable, pairs, source, target })
    }

    fn words(&self, side: Side) -> &WordCounts {
        match side {
            Source => &self.source,
            Target => &self.target,
        }
    }

    /// Whether both sides have enough words to be compared with another text.
    pub fn is_long_enough(&self) -> bool {
        [&self.source, &self.target].iter().all(|words| words.is_like(words).is_some())
    }

    /// The refusal of a source that is not in the language of the source parser.
    pub fn unlike(&self, parser: &Frequencies<'_>) -> Option<Finding> {
        let Self { source, target, .. } = self;
        // A few trees lack most words of their own language, but not the commonest.
        let is_rare =
            |word: &String| (f64::MIN_POSITIVE..RARE).contains(&parser(&word.to_lowercase()));
        let has_few_trees = parser(source.commonest().first()?) > 0.0
            && !self.pairs.iter().flat_map(|[source, _]| source).any(is_rare);
        if source.is_known(parser)? || has_few_trees {
            return None;
        }
        let [in_source, in_target] = [source, target].map(|words| {
            let share = 100.0 * words.share_known(parser).unwrap_or_default();
            format!("{share:.0}% of the commonest words ({})", commonest(words))
        });
        let name = &self.corpus.name;
        Some(if target.is_known(parser) == Some(true) {
            refusal(
                format!(
                    "the sides of `{name}` look swapped: the source parser knows {in_source} in \
                     the source, but {in_target} in the target"
                ),
                SWAP_SIDES,
            )
        } else {
            refusal(
                format!(
                    "the source of `{name}` is not in the source parser's language: the parser \
                     knows {in_source}"
                ),
                "Give a --source-treebank or --source-parser for the source's language",
            )
        })
    }

    /// What sets its languages apart from an earlier corpus's. With `any_source`, only the target
    /// must be the same.
    pub fn other_languages_than(&self, earlier: &Self, any_source: bool) -> Option<Finding> {
        let is_like = |ours: Side, theirs: Side| self.words(ours).is_like(earlier.words(theirs));
        let sides: &[Side] = if any_source { &[Target] } else { &[Target, Source] };
        let side = *sides.iter().find(|&&side| is_like(side, side) == Some(false))?;
        let (ours, theirs) = (self.words(side), earlier.words(side));
        let (name, other) = (&self.corpus.name, &earlier.corpus.name);
        let words = format!(
            "its {}'s commonest words are {}, against {}",
            side.name(),
            commonest(ours),
            commonest(theirs),
        );
        if is_like(Source, Target) == Some(true) && is_like(Target, Source) == Some(true) {
            return Some(refusal(
                format!("the sides of `{name}` look swapped beside those of `{other}`: {words}"),
                "Exchange --source and --target, or give --columns 2,1, for the one that is wrong",
            ));
        }
        if let Some(letters) = respelling(ours, theirs) {
            let letters = examples(&letters);
            return Some(Finding {
                evidence: format!(
                    "`{name}` has another spelling than `{other}`, with {letters}: {words}"
                ),
                cure: format!("{SPELLING} respell the text"),
                verdict: Verdict::Warn,
            });
        }
        Some(refusal(
            format!("`{name}` has another pair of languages than `{other}`: {words}"),
            match side {
                Target => {
                    "A run learns one parser from all of a project, so give each target language \
                     or script a --db of its own"
                }
                Source => {
                    "Give it a --db of its own, or a --source-treebank for its source's language"
                }
            },
        ))
    }

    /// What sets untranslated text apart from the target of some pairs. Stories may share few words
    /// with a Bible, so only text in the source's language is refused.
    pub fn not_the_target_of(&self, pairs: &Self) -> Option<Finding> {
        let (ours, source, target) = (&self.target, &pairs.source, &pairs.target);
        if ours.is_like(target)? {
            return None;
        }
        let (name, other) = (&self.corpus.name, &pairs.corpus.name);
        let words = format!("its commonest words are {}", commonest(ours));
        if ours.is_like(source)? {
            let evidence = format!("`{name}` is in the source's language of `{other}`: {words}");
            return Some(refusal(evidence, "--text takes sentences of the target's language"));
        }
        Some(Finding {
            evidence: format!(
                "`{name}` is in another language or spelling than the target of `{other}`: {words}, \
                 against {}",
                commonest(target)
            ),
            cure: format!("Give another language a --db of its own. {SPELLING} respell the text"),
            verdict: Verdict::Warn,
        })
    }

    /// A part of one side that has other common words than the rest. It is skipped, unless it is the
    /// same language in another spelling.
    pub fn second_language(&self, db: &Db, side: Side) -> Result<Option<Finding>> {
        let sentences = self.pairs.iter().map(|[source, target]| match side {
            Source => source.as_slice(),
            Target => target.as_slice(),
        });
        let sentences: Vec<&[String]> = sentences.collect();
        let Some(second) = second_language(&sentences) else { return Ok(None) };
        let (name, mut lines, mut skips) = (side.name(), Vec::new(), Vec::new());
        for &pair in &self.usable {
            if second.holds(&pairs::words(db, pair, side)?.words) {
                let line = pairs::origin(db, pair)?.line;
                let detail =
                    format!("in line {line} the {name} is in another language than the rest");
                lines.push(line);
                skips.push((pair, Skip { reason: "second language".into(), detail }));
            }
        }
        Ok(Some(Finding {
            evidence: format!(
                "the {name} of `{}` has a second language or spelling, whose commonest words are {}, \
                 in {} of the pairs, {}",
                self.corpus.name,
                commonest(&second.words),
                percent(lines.len(), self.usable.len()),
                places(&lines),
            ),
            cure: format!("{SPELLING} respell them"),
            verdict: if second.is_spelling { Verdict::Warn } else { Verdict::Skip(skips) },
        }))
    }
}

/// The words of both sides of a pair.
pub fn read_pair(db: &Db, pair: PairId) -> Result<[Vec<String>; 2]> {
    Ok([pairs::words(db, pair, Source)?.words, pairs::words(db, pair, Target)?.words])
}

/// Where the first of some pairs stand.
pub fn places(lines: &[usize]) -> String {
    let mut first: Vec<String> = lines.iter().take(EXAMPLES).map(usize::to_string).collect();
    first.dedup();
    match &first[..] {
        [only] => format!("at line {only}"),
        _ => format!("such as lines {}", first.join(", ")),
    }
}

fn refusal(evidence: String, cure: &str) -> Finding {
    Finding { evidence, cure: cure.into(), verdict: Verdict::Refuse }
}

fn commonest(words: &WordCounts) -> String {
    let quoted: Vec<String> =
        words.commonest().iter().take(EXAMPLES).map(|word| format!("\"{word}\"")).collect();
    quoted.join(", ")
}

fn examples(letters: &[Respelling]) -> String {
    let example = |Respelling { ours, theirs }: &Respelling| format!("\"{ours}\" for \"{theirs}\"");
    Vec::from_iter(letters.iter().take(EXAMPLES).map(example)).join(", ")
}
