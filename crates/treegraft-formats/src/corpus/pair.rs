//! Puts together what the files say about one pair, and finds what is wrong with it.

use std::fmt::Display;
use std::mem::take;

use treegraft_syntax::tokenize::Tokenizer;
use treegraft_syntax::{Arcs, Link, Sentence, Side, Tree, TreeFault};

use super::Parts;
use super::column::{Column, Content, Record};
use super::link_order::LinkTally;
use crate::bitext::Row;
use crate::conllu::Block;
use crate::glossed::Glosses;
use crate::links::MarkedLinks;
use crate::treebank::word_difference;

pub(super) const EMPTY_SIDE: &str = "empty side";

/// One side of a pair.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Text {
    /// Text that is still to be tokenised.
    Raw(String),
    /// Words. Source words leave their tags to the tree or the arcs, where there are any.
    Words(Sentence),
}

impl Default for Text {
    fn default() -> Self {
        Self::Words(Sentence::default())
    }
}

/// The part of a pair that a fault makes useless.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The sentences, and with them the whole pair.
    Words,
    /// The source's phrase tree.
    Tree,
    /// The source's dependency tree.
    Arcs,
    /// The links.
    Links,
}

/// Why a part of a pair is missing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skip {
    /// The part.
    pub part: Part,
    /// A few words, the same for all faults of one kind.
    pub reason: &'static str,
    /// File, line and cause.
    pub detail: String,
}

/// A pair as its files give it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RawPair {
    /// The number of its row, from 1.
    pub line: usize,
    /// The verse or the id of that row, as in `MAT 1:1`.
    pub reference: Option<String>,
    /// What the file calls the target sentence.
    pub sent_id: Option<String>,
    /// The probability that the sides translate each other, once pairing has looked at them.
    pub confidence: Option<f32>,
    /// The source sentence.
    pub source: Text,
    /// Its translation.
    pub target: Text,
    /// The source's phrases, and the tags under them.
    pub tree: Option<(Vec<String>, Tree)>,
    /// The source's dependencies, and the tags that came with them (perhaps none).
    pub arcs: Option<(Vec<String>, Arcs)>,
    /// Sorted, 0-based, source first, and in range.
    pub links: Option<Vec<Link>>,
    /// The tiers under the target's words.
    pub glosses: Option<Glosses>,
    /// The lines of each side that came as CoNLL-U.
    pub conllu: Vec<(Side, String)>,
    /// At most one fault a part. After a fault in [`Part::Words`] no other is listed.
    pub skips: Vec<Skip>,
}

impl RawPair {
    /// The raw text of both sides, of which one may be empty, unless the pair has another fault.
    pub fn texts(&self) -> Option<[&str; 2]> {
        let (Text::Raw(source), Text::Raw(target)) = (&self.source, &self.target) else {
            return None;
        };
        self.skips.iter().all(|skip| skip.reason == EMPTY_SIDE).then_some([source, target])
    }

    /// Makes its reference go on to that of a `later` row: MAT 1:1-2 and MAT 1:3 make MAT 1:1-3.
    pub fn extend_reference(&mut self, later: &Self) {
        let Some((first, last)) = self.reference.as_mut().zip(later.reference.as_deref()) else {
            return;
        };
        let verse = first.find(':').unwrap_or(first.len());
        let end = match last.split_once(':') {
            Some((chapter, verses)) if chapter == &first[..verse] => verses.rsplit('-').next(),
            _ => last.rsplit(' ').next(),
        };
        first.truncate(first[verse..].find('-').map_or(first.len(), |dash| verse + dash));
        first.extend(["-", end.unwrap_or_default()]);
    }

    pub(super) fn keep_conllu(&mut self, side: Side, block: Block) {
        if side == Side::Target {
            self.sent_id = block.whole().comment("sent_id").map(String::from);
            self.sent_id.take_if(|id| id.is_empty());
        }
        self.conllu.push((side, block.into_text()));
    }
}

/// A pair in the making, and the record being added to it.
struct Assembly<'a> {
    pair: RawPair,
    parts: Parts,
    file: &'a str,
    line: usize,
}

/// The pair of a row that is blank in every file.
pub fn blank(parts: Parts, file: &str, line: usize) -> RawPair {
    let mut assembly = Assembly::new(parts, file, line);
    assembly.add_line(Side::Source, String::new());
    assembly.pair
}

/// The pair of a source and a target in plain text.
pub fn of_texts([source, target]: [String; 2], parts: Parts, file: &str, line: usize) -> RawPair {
    let mut assembly = Assembly::new(parts, file, line);
    assembly.add_line(Side::Source, source);
    assembly.add_line(Side::Target, target);
    assembly.pair
}

/// The pair made of one record from each column.
pub fn assemble(
    row: Vec<Record>,
    columns: &[Column],
    parts: Parts,
    tally: &mut LinkTally,
) -> RawPair {
    let mut assembly = Assembly::new(parts, "", 0);
    for (record, column) in row.into_iter().zip(columns) {
        (assembly.file, assembly.line) = (column.name(), record.line);
        match record.content {
            Content::Line(side, text) => assembly.add_line(side, text),
            Content::Tree(side, sentence, tree) => assembly.add_tree(side, sentence, tree),
            Content::Block(side, block) => {
                assembly.add_block(side, &block);
                assembly.pair.keep_conllu(side, block);
            }
            Content::Row(row) => assembly.add_row(row),
            Content::Links(links) => assembly.add_links(&links, tally),
        }
    }
    assembly.pair
}

impl<'a> Assembly<'a> {
    fn new(parts: Parts, file: &'a str, line: usize) -> Self {
        let empty = |raw| if raw { Text::Raw(String::new()) } else { Text::default() };
        let (source, target) = (empty(parts.raw_source), empty(parts.raw_target));
        let pair = RawPair { line, source, target, ..RawPair::default() };
        Self { pair, parts, file, line }
    }

    fn has_lost_words(&self) -> bool {
        self.pair.skips.iter().any(|skip| skip.part == Part::Words)
    }

    fn skip(&mut self, part: Part, reason: &'static str, cause: impl Display) {
        if self.has_lost_words() {
            return;
        }
        if part == Part::Words {
            self.pair.skips.clear();
        }
        let detail = format!("{}:{}: {cause}", self.file, self.line);
        self.pair.skips.push(Skip { part, reason, detail });
    }

    fn skip_empty(&mut self, side: Side) {
        let name = side.name();
        self.skip(Part::Words, EMPTY_SIDE, format_args!("the {name} side is empty"));
    }

    fn side(&mut self, side: Side) -> &mut Text {
        if side == Side::Source { &mut self.pair.source } else { &mut self.pair.target }
    }

    fn add_line(&mut self, side: Side, line: String) {
        let is_empty = match self.side(side) {
            Text::Raw(text) => {
                *text = line.trim().to_owned();
                text.is_empty()
            }
            Text::Words(sentence) => {
                sentence.words = Tokenizer::Blanks.words(&line);
                sentence.is_empty()
            }
        };
        if is_empty {
            self.skip_empty(side);
        }
    }

    fn add_row(&mut self, row: Row) {
        match row {
            Row::Sides(source, target) => {
                self.add_line(Side::Source, source);
                self.add_line(Side::Target, target);
            }
            Row::Blank => self.skip_empty(Side::Source),
            Row::Unusable(reason, cause) => self.skip(Part::Words, reason, cause),
        }
    }

    /// Sets the words of a side. A second source file must repeat those of the first.
    fn add_words(&mut self, side: Side, sentence: Sentence) {
        let difference = match self.side(side) {
            Text::Words(first) if !first.is_empty() => {
                word_difference(&sentence.words, &first.words)
            }
            text => {
                *text = Text::Words(sentence);
                None
            }
        };
        if let Some(difference) = difference {
            let cause = format_args!("{difference} in the other source file");
            self.skip(Part::Words, "source files differ", cause);
        }
    }

    fn add_tree(&mut self, side: Side, mut sentence: Sentence, tree: Tree) {
        if sentence.is_empty() {
            // With a second source file, the pair still has words and arcs.
            let part =
                if side == Side::Source && self.parts.arcs { Part::Tree } else { Part::Words };
            return self.skip(part, "failed parse", "the tree has no words");
        }
        if side == Side::Source {
            self.pair.tree = Some((take(&mut sentence.tags), tree));
        }
        self.add_words(side, sentence);
    }

    fn add_block(&mut self, side: Side, block: &Block) {
        let mut sentence = block.sentence();
        if sentence.is_empty() {
            return self.skip_empty(side);
        }
        let arcs = (side == Side::Source && self.parts.arcs)
            .then(|| (take(&mut sentence.tags), block.arcs()));
        if side == Side::Target && !self.parts.target_tags {
            sentence.tags.clear();
        } else if side == Side::Target && !sentence.is_tagged() {
            self.skip(Part::Words, "no tags", "the sentence has no tags, unlike the others");
        }
        self.add_words(side, sentence);
        match arcs {
            None => {}
            Some((tags, Ok(arcs))) => self.pair.arcs = Some((tags, arcs)),
            Some(_) if !block.has_heads() => {
                self.skip(Part::Arcs, "failed parse", "the sentence has no heads");
            }
            Some((_, Err(fault))) => {
                let reason = match fault {
                    TreeFault::Cycle(_) => "cycle",
                    TreeFault::HeadOutOfRange(_) => "head out of range",
                    TreeFault::NoHead(_) => "partial tree",
                };
                self.line = block.line_of(fault);
                self.skip(Part::Arcs, reason, fault);
            }
        }
    }

    fn add_links(&mut self, written: &MarkedLinks, tally: &mut LinkTally) {
        let (Text::Words(source), Text::Words(target)) = (&self.pair.source, &self.pair.target)
        else {
            return;
        };
        if self.has_lost_words() {
            return;
        }
        let lengths = (source.len(), target.len());
        // The file's source may be ours or the target, and the tally finds out which.
        let other_lengths =
            written.lengths.filter(|&own| own != lengths && own != (lengths.1, lengths.0));
        match tally.read(&written.all, [source, target], self.line) {
            _ if let Some((sources, targets)) = other_lengths => {
                let cause = format_args!(
                    "the links are for {sources} and {targets} words, but the pair has {} and {}",
                    lengths.0, lengths.1
                );
                self.skip(Part::Links, "links for other words", cause);
            }
            Ok(links) => self.pair.links = Some(links),
            Err((first, second)) => {
                let cause = format_args!(
                    "link {first}-{second} lies outside {} source and {} target words",
                    lengths.0, lengths.1
                );
                self.skip(Part::Links, "link out of range", cause);
            }
        }
    }
}
