//! The stretches of text that a split keeps whole.

use std::collections::HashMap;

use super::super::lists::CorrectedSentence;
use crate::Result;
use crate::store::corrections::CorrectionId;
use crate::store::documents::{self, newdoc};
use crate::store::{CorpusId, Db, PairId};
use treegraft_syntax::ud::UdSentence;

/// A file that marks no documents is taken for one, unless it has more checked words than this.
const MAX_UNMARKED: usize = 10_000;

/// Some checked sentences that belong together.
pub struct Document {
    /// Their indices, ascending.
    pub sentences: Vec<usize>,
    /// The comment that starts it, if the text marks it.
    pub newdoc: Option<String>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    /// It starts with `# newdoc` at this pair.
    AtPair(PairId),
    /// The same, at a sentence that is in no corpus.
    AtCorrection(CorrectionId),
    Chapter(CorpusId, String),
    Corpus(CorpusId),
    /// One file that `correct` took.
    Batch(Option<i64>),
    /// One sentence, with the parts that were split off it.
    Sentence(CorrectionId),
}

/// The documents of these trees, in the order of the text.
pub fn of(db: &Db, trees: &[CorrectedSentence]) -> Result<Vec<Document>> {
    let (origins, mut starts) = (documents::origins(db)?, documents::starts(db)?);
    starts.extend(trees.iter().filter_map(|it| Some((it.pair?, newdoc(&it.sentence)?.clone()))));
    let mut started = HashMap::new();
    let mut keys = Vec::new();
    for tree in trees {
        let origin = &origins[&tree.id];
        let Some((pair, (corpus, first_pair))) = origin.pair.zip(origin.corpus) else {
            if let Some(comment) = newdoc(&tree.sentence) {
                started.insert(origin.batch, (Key::AtCorrection(tree.id), Some(comment.clone())));
            }
            keys.push(
                started.get(&origin.batch).cloned().unwrap_or((Key::Batch(origin.batch), None)),
            );
            continue;
        };
        let chapter = origin.reference.as_ref().and_then(|verse| verse.split_once(':'));
        keys.push(match (starts.range(first_pair..=pair).next_back(), chapter) {
            (Some((&start, comment)), _) => (Key::AtPair(start), Some(comment.clone())),
            (_, Some((chapter, _))) => {
                let comment =
                    format!("# newdoc id = {}", chapter.replace(char::is_whitespace, "_"));
                (Key::Chapter(corpus, chapter.into()), Some(comment))
            }
            _ => (Key::Corpus(corpus), None),
        });
    }
    let mut sizes = HashMap::new();
    for ((key, _), tree) in keys.iter().zip(trees) {
        *sizes.entry(key).or_insert(0) += tree.sentence.words.len();
    }
    let (mut found, mut numbers) = (Vec::new(), HashMap::new());
    for (index, (key, newdoc)) in keys.iter().enumerate() {
        let is_cut = newdoc.is_none() && sizes[key] > MAX_UNMARKED;
        let key = if is_cut { Key::Sentence(origins[&trees[index].id].first) } else { key.clone() };
        let number = *numbers.entry(key).or_insert_with(|| {
            found.push(Document { sentences: Vec::new(), newdoc: newdoc.clone() });
            found.len() - 1
        });
        found[number].sentences.push(index);
    }
    Ok(found)
}

/// The chosen sentences. The first of each document says so, though the one that did is unchecked.
pub fn in_order(
    documents: &[Document],
    trees: &[CorrectedSentence],
    is_chosen: impl Fn(usize) -> bool,
) -> Vec<UdSentence> {
    let mut sentences: Vec<UdSentence> = Vec::new();
    for document in documents {
        let start = sentences.len();
        let chosen = document.sentences.iter().filter(|&&index| is_chosen(index));
        sentences.extend(chosen.map(|&index| trees[index].sentence.clone()));
        if let Some(first) = sentences.get_mut(start).filter(|it| newdoc(it).is_none()) {
            first.comments.splice(..0, document.newdoc.clone());
        }
    }
    sentences
}
