//! Turns a pair as its files give it into the rows that the store takes. Workers do this.

use std::mem::take;

use crate::Result;
use crate::store::annotations::{ArcsRow, Tags, TreeRow};
use crate::store::corpora::Tokenizers;
use crate::store::digest::hash;
use crate::store::layers::Layer;
use crate::store::pairs::{Origin, Words};
use crate::store::records::Output;
use crate::store::skips::Skip;
use crate::store::{Db, PairId, StageId};
use treegraft_formats::corpus::{Part, RawPair, Text};
use treegraft_formats::glossed::Glosses;
use treegraft_syntax::tokenize::Tokenizer;
use treegraft_syntax::{Arcs, Link, Sentence, Side, Tree};

/// One pair, ready to insert.
pub struct Rows {
    pub origin: Origin,
    pub source: Words,
    pub target: Words,
    /// The lines of each side that came as CoNLL-U.
    pub conllu: Vec<(Side, String)>,
    /// One for each layer of the corpus.
    pub cells: Vec<Cell>,
}

/// What a pair has in one layer.
#[derive(Default)]
pub struct Cell {
    /// Its part in the hash by which the layer is known.
    pub hash: u128,
    row: Row,
}

#[derive(Default)]
enum Row {
    #[default]
    Empty,
    Skip(Skip),
    Tree(TreeRow),
    Arcs(ArcsRow),
    Tags(Tags),
    Links(Vec<Link>),
    Glosses(Glosses),
}

impl Rows {
    /// Splits raw text, and formats what the pair has in each of `layers`.
    pub fn new(
        raw: RawPair,
        layers: &[Layer],
        tokenizers: &Tokenizers,
        is_translated: bool,
    ) -> Self {
        let RawPair { source, target, mut tree, mut arcs, mut links, conllu, skips, .. } = raw;
        let mut glosses = raw.glosses;
        let RawPair { line, reference, sent_id, confidence, .. } = raw;
        let origin = Origin { line, reference, sent_id, confidence };
        let (source, mut source_tags) = split(source, &tokenizers.source);
        let (target, mut target_tags) = split(target, &tokenizers.target);
        let skip = |part| {
            let found = skips.iter().find(|skip| skip.part == part)?;
            Some(Row::Skip(Skip { reason: found.reason.into(), detail: found.detail.clone() }))
        };
        // Raw text can hold characters and yet no word.
        let no_words = || {
            let (reason, detail) = match is_translated {
                true => ("empty side", "one side has no words".into()),
                false => ("no words", format!("line {} has no words", origin.line)),
            };
            Row::Skip(Skip { reason: reason.into(), detail })
        };
        let is_empty = is_translated && source.words.is_empty() || target.words.is_empty();
        let mut lost_words = skip(Part::Words).or(is_empty.then(no_words));
        let has_words = lost_words.is_none();

        let or_skip = |part, cell: Option<Cell>| match skip(part) {
            Some(row) => Cell { hash: 0, row },
            None => cell.unwrap_or_default(),
        };
        let cell = |layer: &Layer| match layer {
            Layer::Words => Cell {
                hash: hash(&(&source.words, &target.words)),
                row: lost_words.take().unwrap_or_default(),
            },
            _ if !has_words => Cell::default(),
            Layer::SourceTags => Cell::of_tags(take(&mut source_tags)),
            Layer::TargetTags => Cell::of_tags(take(&mut target_tags)),
            Layer::Glosses => glosses.take().map(Cell::of_glosses).unwrap_or_default(),
            Layer::SourceTrees => {
                or_skip(Part::Tree, tree.take().map(|tree| Cell::of_tree(&source.words, tree)))
            }
            Layer::SourceArcs => or_skip(Part::Arcs, arcs.take().map(Cell::of_arcs)),
            _ => or_skip(Part::Links, links.take().map(Cell::of_links)),
        };
        Self { cells: layers.iter().map(cell).collect(), origin, source, target, conllu }
    }
}

impl Cell {
    fn of_tags(tags: Vec<String>) -> Self {
        Self { hash: hash(&tags), row: Row::Tags(Tags(tags)) }
    }

    fn of_tree(words: &[String], (tags, tree): (Vec<String>, Tree)) -> Self {
        let hash = hash(&(&tags, &tree));
        let sentence = Sentence::tagged(words.to_vec(), tags);
        Self { hash, row: Row::Tree(TreeRow::source(&sentence, &tree)) }
    }

    fn of_arcs((tags, arcs): (Vec<String>, Arcs)) -> Self {
        let hash = hash(&(&tags, &arcs));
        Self { hash, row: Row::Arcs(ArcsRow { tags, arcs, confidence: None }) }
    }

    fn of_glosses(tiers: Glosses) -> Self {
        let hash = hash(&(&tiers.morphemes, (&tiers.glosses, &tiers.categories)));
        Self { hash, row: Row::Glosses(tiers) }
    }

    fn of_links(links: Vec<Link>) -> Self {
        Self { hash: hash(&links), row: Row::Links(links) }
    }
}

impl Output for Cell {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        match &self.row {
            Row::Empty => Ok(()),
            Row::Skip(skip) => skip.insert(db, stage, pair),
            Row::Tree(tree) => tree.insert(db, stage, pair),
            Row::Arcs(arcs) => arcs.insert(db, stage, pair),
            Row::Tags(tags) => tags.insert(db, stage, pair),
            Row::Glosses(glosses) => glosses.insert(db, stage, pair),
            Row::Links(links) => links.insert(db, stage, pair),
        }
    }
}

/// The words of one side, and its tags if it came with any.
fn split(text: Text, tokenizer: &Tokenizer) -> (Words, Vec<String>) {
    match text {
        Text::Raw(text) => (Words { words: tokenizer.words(&text), text: Some(text) }, Vec::new()),
        Text::Words(Sentence { words, tags, .. }) => (Words { words, text: None }, tags),
    }
}
