//! The pairs that a project has already, which stay as they are when their files come again.
//!
//! A file that has grown teaches another lexicon, and would else be paired a little differently.

use std::collections::HashMap;
use std::ops::Range;

use xxhash_rust::xxh3::Xxh3;

use crate::Result;
use crate::store::Db;
use crate::store::pairs::{self, RawText};
use treegraft_align::pairing::Part;

pub struct Earlier {
    pairs: Vec<RawText>,
    /// The pairs of each row, by a hash of its text.
    rows: HashMap<u128, Range<usize>>,
    /// The runs of pairs that have each reference.
    documents: HashMap<Option<String>, Vec<Range<usize>>>,
}

impl Earlier {
    pub fn read(db: &Db) -> Result<Self> {
        let pairs = pairs::raw_texts(db)?;
        let in_document = |a: &RawText, b: &RawText| {
            (a.corpus, &a.origin.reference) == (b.corpus, &b.origin.reference)
        };
        let (mut rows, mut documents, mut start) = (HashMap::new(), HashMap::new(), 0);
        for document in pairs.chunk_by(in_document) {
            let runs: &mut Vec<_> =
                documents.entry(document[0].origin.reference.clone()).or_default();
            runs.push(start..start + document.len());
            for row in document.chunk_by(|a, b| a.origin.line == b.origin.line) {
                let side = |side: usize| row.iter().map(move |pair| &*pair.texts[side]);
                rows.insert(key([side(0), side(1)]), start..start + row.len());
                start += row.len();
            }
        }
        Ok(Self { pairs, rows, documents })
    }

    /// The pairs that a row with this text was cut into.
    pub fn parts_of_row(&self, texts: [&str; 2]) -> Option<Vec<Part<'_>>> {
        let known = Some(&self.rows).filter(|rows| !rows.is_empty())?;
        let pairs = &self.pairs[known.get(&key(texts.map(|text| [text])))?.clone()];
        Some(
            pairs
                .iter()
                .map(|pair| part(pair, pair.texts.each_ref().map(String::as_str)))
                .collect(),
        )
    }

    /// The pairs that were made of a document with this name, if its `texts` still hold them all.
    pub fn parts_of_document<'a>(
        &self,
        name: &Option<String>,
        texts: [&'a str; 2],
    ) -> Vec<Part<'a>> {
        let Some(runs) = self.documents.get(name) else { return Vec::new() };
        let flat = texts.map(|text| text.replace('\n', " "));
        let found = |run: &Range<usize>| {
            let mut from = [0, 0];
            let next = |pair: &RawText| {
                let mut find = |side: usize| {
                    let start = from[side] + flat[side][from[side]..].find(&pair.texts[side])?;
                    from[side] = start + pair.texts[side].len();
                    Some(&texts[side][start..from[side]])
                };
                Some(part(pair, [find(0)?, find(1)?]))
            };
            self.pairs[run.clone()].iter().map(next).collect::<Option<Vec<_>>>()
        };
        runs.iter().filter_map(found).flatten().collect()
    }
}

fn part<'a>(pair: &RawText, texts: [&'a str; 2]) -> Part<'a> {
    Part { texts, confidence: pair.origin.confidence.unwrap_or(1.0) }
}

/// A hash of both sides' text that does not depend on where it is cut.
fn key<'a>(sides: [impl IntoIterator<Item = &'a str>; 2]) -> u128 {
    let mut hash = Xxh3::new();
    for side in sides {
        side.into_iter()
            .flat_map(str::split_whitespace)
            .for_each(|word| hash.update(word.as_bytes()));
        hash.update(b"\n");
    }
    hash.digest128()
}
