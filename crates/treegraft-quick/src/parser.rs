//! The three models put together: learning from corrections, and filling in what a tree lacks.

use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::base::Base;
use crate::classifier::{Classifier, Question};
use crate::heads::{self, Candidates, HeadWeights};
use crate::view::View;
use crate::{relations, tags};
use treegraft_kernels::activation::{ln, softmax};
use treegraft_kernels::eisner::{ArcTable, best_tree};
use treegraft_kernels::learn::commonest;
use treegraft_kernels::spanning_tree::best_spanning_tree;
use treegraft_kernels::vector::position_of_max;
use treegraft_models::dependency::MAX_WORDS;
use treegraft_models::dependency::repair::{Belief, repair};
use treegraft_syntax::relations::index;
use treegraft_syntax::ud::validity::{is_head_first, tag_fits};
use treegraft_syntax::ud::{UdSentence, upos};
use treegraft_syntax::{Arcs, Head, PartialArcs, Sentence, Spelling};

/// The most tags or relations that are learnt from corrections.
const MAX_CLASSES: usize = 256;
/// From so many corrected words on, they are learnt from at the full rate.
const BOLD_WORDS: f32 = 500.0;
/// A repair tries the heads with at least this probability.
const LIKELY: f32 = 0.005;
/// A relation that is not given.
const OPEN: &str = "_";

/// A sentence with as much of its tree as is given.
#[derive(Clone, Debug, PartialEq)]
pub struct Partial {
    /// It has a tag for each word, which is empty where it is not given.
    pub sentence: Sentence,
    /// The heads and relations that are given.
    pub arcs: PartialArcs,
    /// The run's tree over the same words, if that had a translation to go by.
    pub projected: Option<Projected>,
}

/// What a run made of a sentence with more than its words to go by.
#[derive(Clone, Debug, PartialEq)]
pub struct Projected {
    /// Those of a glossed sentence come from its glosses.
    pub tags: Vec<String>,
    /// These come from its links too.
    pub arcs: Arcs,
}

impl Partial {
    /// All that a sentence gives, with its words as the run's models know them.
    pub fn of(whole: &UdSentence, spelling: &Spelling) -> Self {
        let tags = whole.tags().into_iter().map(|tag| tag.unwrap_or_default().into()).collect();
        let mut sentence = Sentence { tags, ..whole.sentence() };
        spelling.respell(&mut sentence);
        Self { sentence, arcs: whole.partial_arcs(), projected: None }
    }

    /// Opens the tag, the head or the relation of a word.
    pub fn forget(&mut self, word: usize, [tag, head, relation]: [bool; 3]) {
        if tag {
            self.sentence.tags[word].clear();
        }
        if head {
            self.arcs.heads[word] = None;
        }
        if relation {
            self.arcs.relations[word] = OPEN.into();
        }
    }

    /// The same words, with nothing given.
    pub fn blank(&self) -> Self {
        let mut blank = self.clone();
        (0..self.sentence.len()).for_each(|word| blank.forget(word, [true; 3]));
        blank
    }

    fn projected_arcs(&self) -> Option<&Arcs> {
        self.projected.as_ref().map(|projected| &projected.arcs)
    }

    /// Whether it is of a length that can be learnt from, and filled in.
    pub fn fits(&self) -> bool {
        (1..=MAX_WORDS).contains(&self.sentence.len())
    }
}

/// A whole tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    /// The words, with their tags.
    pub sentence: Sentence,
    /// The heads and relations.
    pub arcs: Arcs,
    /// One for each word.
    pub confidences: Vec<Confidence>,
}

/// The probability of each cell of a word, be it guessed or given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Confidence {
    /// Of its tag.
    pub tag: f32,
    /// Of its head.
    pub head: f32,
    /// Of its relation.
    pub relation: f32,
}

/// A run's tagger and parser, with what corrections have added to them.
pub struct QuickParser {
    base: Base,
    /// Sorted, as are the relations, which lack `root`.
    tags: Vec<String>,
    relations: Vec<String>,
    tagger: Classifier,
    attacher: HeadWeights,
    labeller: Classifier,
    /// How far the corrections have been learnt from, up to 1.
    boldness: f32,
}

impl QuickParser {
    /// Learns from `corrections`. Their order has an effect, so the caller sorts them.
    pub fn learn(base: Base, corrections: &[&Partial]) -> Self {
        let corrections: Vec<&Partial> =
            corrections.iter().copied().filter(|it| it.fits()).collect();
        let old_tags = base.tagger.iter().flat_map(|tagger| tagger.tags()).map(String::as_str);
        let tags = classes(old_tags, corrections.iter().flat_map(|it| &it.sentence.tags), "X");
        let old_relations = base.parser.iter().flat_map(|parser| parser.relations());
        let relations = corrections.iter().flat_map(|it| &it.arcs.relations);
        let relations = classes(old_relations, relations, "dep");

        let (tagger, tagged) = learn_tags(&base, &corrections, &tags);
        let views = (&corrections, &tagged).into_par_iter().map(|(correction, tagged)| {
            View::new(&base, tagged, correction.projected_arcs(), &relations)
        });
        let views: Vec<_> = views.collect();
        let (attacher, labeller) = rayon::join(
            || learn_heads(&corrections, &views),
            || learn_relations(&corrections, &views, &relations),
        );
        let boldness = boldness(&corrections);
        Self { base: base.clone(), tags, relations, tagger, attacher, labeller, boldness }
    }

    /// Guesses all that is not given, in a sentence that [fits](Partial::fits).
    pub fn fill(&self, given: &Partial) -> Draft {
        let mut sentence = given.sentence.clone();
        let questions = tags::questions(&self.base, given, &self.tags);
        let tag = |(question, tag): (_, &mut String)| {
            choose(&self.tagger.probabilities(question), &self.tags, tag)
        };
        let tag_shares: Vec<f32> = questions.iter().zip(&mut sentence.tags).map(tag).collect();

        let view = View::new(&self.base, &sentence, given.projected_arcs(), &self.relations);
        let scores = self.attacher.scores(&Candidates::of(&view, &given.arcs.heads));
        let shares = heads::marginals(&scores);
        let is_open = given.arcs.unattached() == sentence.len();
        let heads = if is_open { best_tree(&shares) } else { around(&given.arcs.heads, &scores) };

        let known = Vec::from_iter(heads.iter().copied().map(Some));
        let beliefs = Beliefs { parser: self, view, heads: known, shares };
        let mut arcs = Arcs { heads, relations: given.arcs.relations.clone() };
        beliefs.label(&mut arcs, (!is_open && self.keeps_rules()).then_some(&sentence));
        if is_open && self.keeps_rules() {
            repair(&sentence, &mut arcs, &beliefs);
        }
        let confidence = |(word, relation): (usize, f32)| Confidence {
            tag: tag_shares[word],
            head: tempered(beliefs.shares[(arcs.heads[word], word)].min(1.0)),
            relation: if arcs.heads[word].is_root() { relation } else { tempered(relation) },
        };
        let relation_shares = beliefs.label(&mut arcs.clone(), None);
        let confidences = relation_shares.into_iter().enumerate().map(confidence).collect();
        Draft { sentence, arcs, confidences }
    }

    fn keeps_rules(&self) -> bool {
        self.base.parser.as_ref().is_none_or(|parser| parser.keeps_rules())
            && self.relations.iter().all(|name| index(name).is_some())
    }
}

/// A parser that has learnt from a few trees is right less often than it believes.
fn tempered(probability: f32) -> f32 {
    0.92 * probability * probability.sqrt()
}

/// The names that the run knows and the commonest that the corrections use, sorted.
fn classes<'a>(
    old: impl Iterator<Item = &'a str>,
    used: impl Iterator<Item = &'a String>,
    default: &'a str,
) -> Vec<String> {
    let used = commonest(used, MAX_CLASSES).into_iter().map(|(name, _)| name.as_str());
    let mut names: BTreeSet<&str> = old.chain(used).collect();
    names.retain(|name| !["", OPEN, "root"].contains(name));
    if names.is_empty() {
        names.insert(default);
    }
    names.into_iter().map(String::from).collect()
}

/// Gives an open `cell` the likeliest of the `names`, and returns the probability of what it holds.
fn choose(probabilities: &[f32], names: &[String], cell: &mut String) -> f32 {
    if cell.is_empty() || cell == OPEN {
        cell.clone_from(&names[position_of_max(probabilities.iter().copied())]);
    }
    names.binary_search(cell).map_or(0.0, |number| probabilities[number])
}

/// The tagger, and the corrections with its tags where they have none.
fn learn_tags(
    base: &Base,
    corrections: &[&Partial],
    names: &[String],
) -> (Classifier, Vec<Sentence>) {
    let questions = corrections.par_iter().map(|it| tags::questions(base, it, names));
    let questions: Vec<Vec<Question>> = questions.collect();
    let given = corrections.iter().flat_map(|it| &it.sentence.tags);
    let answered = questions.iter().flatten().zip(given);
    let answered =
        answered.filter_map(|(it, tag)| Some((it.clone(), names.binary_search(tag).ok()?)));
    let answered = Vec::from_iter(answered);
    let tagger =
        Classifier::learn(&Vec::from_iter(&answered), tags::SCHEDULE, boldness(corrections));
    let tagged = |(correction, questions): (&&Partial, &Vec<Question>)| {
        let mut sentence = correction.sentence.clone();
        for (question, tag) in questions.iter().zip(&mut sentence.tags) {
            choose(&tagger.probabilities(question), names, tag);
        }
        sentence
    };
    let tagged = corrections.iter().zip(&questions).map(tagged).collect();
    (tagger, tagged)
}

/// A sentence or two say little of the language at large.
fn boldness(corrections: &[&Partial]) -> f32 {
    let words: usize = corrections.iter().map(|it| it.sentence.len()).sum();
    (words as f32 / BOLD_WORDS).sqrt().min(1.0)
}

fn learn_heads(corrections: &[&Partial], views: &[View<'_>]) -> HeadWeights {
    let sentences = corrections.par_iter().zip(views).map(|(correction, view)| {
        (Candidates::of(view, &correction.arcs.heads), &correction.arcs.heads[..])
    });
    HeadWeights::learn(&sentences.collect::<Vec<_>>(), boldness(corrections))
}

fn learn_relations(corrections: &[&Partial], views: &[View<'_>], names: &[String]) -> Classifier {
    let mut answered = Vec::new();
    for (Partial { arcs, .. }, view) in corrections.iter().zip(views) {
        for (word, (head, relation)) in arcs.heads.iter().zip(&arcs.relations).enumerate() {
            if let (Some(Head::Word(head)), Ok(answer)) = (*head, names.binary_search(relation)) {
                answered
                    .push((relations::question(view, &arcs.heads, (head, word), names), answer));
            }
        }
    }
    Classifier::learn(&Vec::from_iter(&answered), relations::SCHEDULE, boldness(corrections))
}

/// The best tree that has the `given` heads, whose arcs may cross.
fn around(given: &[Option<Head>], scores: &ArcTable) -> Vec<Head> {
    let shares = heads::marginals(&heads::bound(scores, given));
    let best = best_spanning_tree(&heads::bound(&shares, given));
    given.iter().zip(best).map(|(given, best)| given.unwrap_or(best)).collect()
}

fn fits(sentence: &Sentence, head: usize, word: usize, relation: &str) -> bool {
    tag_fits(upos(sentence.tag(word), &sentence.words[word], relation), relation)
        && (head < word || !is_head_first(relation))
}

/// What the parser thinks of the arcs of one sentence.
struct Beliefs<'a> {
    parser: &'a QuickParser,
    view: View<'a>,
    heads: Vec<Option<Head>>,
    shares: ArcTable,
}

impl Beliefs<'_> {
    fn probabilities(&self, head: usize, word: usize) -> Vec<f32> {
        let QuickParser { labeller, relations, .. } = self.parser;
        labeller.probabilities(&relations::question(
            &self.view,
            &self.heads,
            (head, word),
            relations,
        ))
    }

    /// The parser's belief was flattened to leave room for corrections. As far as none have filled
    /// that room, this gives the belief back, or every relation would look doubtful.
    fn sharpen(&self, shares: &mut [f32]) {
        let power = 1.0 + (1.0 - self.parser.boldness) * (1.0 / relations::TRUST - 1.0);
        shares.iter_mut().for_each(|share| *share = power * ln(share.max(f32::MIN_POSITIVE)));
        softmax(shares);
    }

    /// Fills the open relations, and returns the probability of each word's. With the `tagged`
    /// sentence, they are only such as UD allows a word of its tag.
    fn label(&self, arcs: &mut Arcs, tagged: Option<&Sentence>) -> Vec<f32> {
        let label = |(word, (head, relation)): (usize, (&Head, &mut String))| match *head {
            Head::Word(head) => {
                let (mut shares, names) = (self.probabilities(head, word), &self.parser.relations);
                self.sharpen(&mut shares);
                for (share, name) in shares.iter_mut().zip(names) {
                    if tagged.is_some_and(|sentence| !fits(sentence, head, word, name)) {
                        *share = 0.0;
                    }
                }
                choose(&shares, names, relation)
            }
            Head::Root => {
                if relation == OPEN {
                    *relation = "root".into();
                }
                1.0
            }
        };
        arcs.heads.iter().zip(&mut arcs.relations).enumerate().map(label).collect()
    }
}

impl Belief for Beliefs<'_> {
    fn arc(&self, head: usize, word: usize) -> f32 {
        self.shares[(head, word)]
    }

    fn likely_heads(&self, word: usize) -> Vec<usize> {
        (0..self.heads.len()).filter(|&at| at != word && self.arc(at, word) >= LIKELY).collect()
    }

    fn relations(&self, head: usize, word: usize) -> Vec<(&str, f32)> {
        let names = self.parser.relations.iter().map(String::as_str);
        names.zip(self.probabilities(head, word).into_iter().map(ln)).collect()
    }
}
