//! Finding the pairs of new files that the project has already.

use std::collections::HashMap;
use std::ops::Range;

use crate::Result;
use crate::store::corpora::Corpus;
use crate::store::layers::{self, Layer};
use crate::store::{CorpusId, Db, PairId, pairs};

/// Two texts may both have "Amen." by chance. Files repeat a corpus if they share at least one in
/// this many pairs of the smaller of the two.
const CHANCE: usize = 10;

/// What new files have in common with the project.
#[derive(Default)]
pub struct Repeats {
    /// The new pairs to leave out, ascending.
    pub pairs: Vec<PairId>,
    /// How many those are without blank rows.
    pub count: usize,
    /// The corpora that have them.
    pub corpora: Vec<Corpus>,
    /// Those of them that are repeated whole.
    pub whole: Vec<CorpusId>,
}

impl Repeats {
    /// Each pair of the project stands for one of the `new` at most. A corpus stands for none if
    /// it lacks one of the layers that the files have `given`, which would be lost.
    pub fn find(db: &Db, new: &Range<PairId>, given: &[Layer]) -> Result<Self> {
        let mut repeats = Self::default();
        let mut corpora = layers::of_project(db)?;
        corpora.retain(|layers| given.iter().all(|&layer| layers.is_given(layer)));
        if corpora.is_empty() {
            return Ok(repeats);
        }
        // The pairs with each text, the first of them last.
        let mut open: HashMap<_, Vec<PairId>> = HashMap::new();
        for (pair, text) in new.clone().zip(pairs::text_hashes(db, new)?).rev() {
            open.entry(text).or_default().push(pair);
        }
        let blank = open.remove(&None).unwrap_or_default();
        for corpus in corpora.into_iter().map(|layers| layers.corpus) {
            let mut texts = pairs::text_hashes(db, &corpus.pairs)?;
            texts.retain(Option::is_some);
            let shared: Vec<_> =
                texts.iter().filter_map(|text| Some((*text, open.get_mut(text)?.pop()?))).collect();
            let smaller = texts.len().min(new.len() - blank.len());
            if shared.len() < (smaller / CHANCE).max(smaller.clamp(1, 2)) {
                for (text, pair) in shared.into_iter().rev() {
                    open.entry(text).or_default().push(pair);
                }
                continue;
            }
            repeats.pairs.extend(shared.iter().map(|(_, pair)| pair));
            repeats.whole.extend((shared.len() == texts.len()).then_some(corpus.id));
            repeats.corpora.push(corpus);
        }
        repeats.count = repeats.pairs.len();
        if repeats.count > 0 {
            repeats.pairs.extend(blank);
        }
        repeats.pairs.sort_unstable();
        Ok(repeats)
    }

    /// What to tell the user, if so many pairs are `left`.
    pub fn note(&self, left: usize) -> Option<String> {
        let unit = self.corpora.first()?.unit();
        let names: Vec<_> =
            self.corpora.iter().take(3).map(|it| format!("`{}`", it.name)).collect();
        let more = if self.corpora.len() > names.len() { " and others" } else { "" };
        let outcome = match left {
            0 => "nothing is added".into(),
            1 => "only the new one is added".into(),
            _ => format!("only the {left} new ones are added"),
        };
        let (count, names) = (self.count, names.join(", "));
        Some(format!(
            "the project has {count} of these {unit} already, in {names}{more}; {outcome}"
        ))
    }
}
