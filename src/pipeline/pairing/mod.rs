//! Pairing: from the rows or documents that files give, to the pairs that the import stores.
//!
//! It comes before the import's commits because a corpus is known by its pairs, and corrections
//! hang on them. So it stores nothing of its own but each pair's confidence, and an interrupted
//! import pairs its files again. The search is in [`treegraft_align::pairing`].

mod documents;
mod earlier;
mod rows;

use rayon::prelude::*;

use self::earlier::Earlier;
use self::rows::PairedRows;
use super::tokenizers::{self, SAMPLE};
use crate::Result;
use crate::job::{Inputs, LengthLimit};
use crate::project::Project;
use crate::store::corpora;
use treegraft_align::pairing::{Pairer, Part};
use treegraft_formats::corpus::{PairReader, Parts, RawPair, Text};

/// The pairs of a corpus. An error is the last item, and may follow good pairs.
pub enum Pairs<'a> {
    Rows(Box<PairedRows<'a>>),
    Documents(std::vec::IntoIter<RawPair>, Vec<String>),
}

/// What pairing reads besides the files.
struct Setting<'a> {
    project: &'a Project,
    earlier: Earlier,
    /// The most words on a side of a pair that is not cut for its length.
    limit: usize,
    /// Whether rows stay where they are, though they seem to have slipped.
    as_is: bool,
}

impl<'a> Pairs<'a> {
    /// Opens the files. Only raw text is ever paired anew or cut.
    pub fn open(project: &'a Project, inputs: &Inputs, limit: LengthLimit) -> Result<Self> {
        // A lower limit is for one run, and must not change the corpus.
        let limit = limit.max_length.unwrap_or_default().max(LengthLimit::DEFAULT);
        let setting = || -> Result<_> {
            let earlier = project.store.snapshot(Earlier::read)?;
            Ok(Setting { project, earlier, limit, as_is: inputs.as_is })
        };
        if inputs.documents {
            let (pairs, notes) = documents::pair(&inputs.corpus_files(), &setting()?)?;
            return Ok(Self::Documents(pairs.into_iter(), notes));
        }
        let may_pair = !inputs.keep_rows && !project.store.snapshot(corpora::any_is_uncut)?;
        let reader = PairReader::open(&inputs.corpus_files(), may_pair && !inputs.as_is)?;
        let is_raw = reader.parts().raw_source && reader.parts().raw_target;
        let setting = (may_pair && is_raw).then(setting).transpose()?;
        Ok(Self::Rows(Box::new(PairedRows::new(reader, setting))))
    }

    /// What the corpus comes with.
    pub fn parts(&self) -> Parts {
        match self {
            Self::Rows(rows) => rows.parts(),
            Self::Documents(..) => Parts { raw_source: true, raw_target: true, ..Parts::default() },
        }
    }

    /// The choices that the user should hear of; complete after the last pair.
    pub fn notes(&self) -> Vec<String> {
        match self {
            Self::Rows(rows) => rows.notes(),
            Self::Documents(_, notes) => notes.clone(),
        }
    }
}

impl Iterator for Pairs<'_> {
    type Item = Result<RawPair>;

    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Rows(rows) => rows.next(),
            Self::Documents(pairs, _) => pairs.next().map(Ok),
        }
    }
}

impl Setting<'_> {
    /// What each pair becomes: the parts that `cut` gives, each halved until it is within the limit.
    /// Text that the project has already is cut as it was then.
    fn cut<'a>(
        &self,
        pairer: &Pairer,
        pairs: &'a [RawPair],
        cut: impl Fn([&'a str; 2]) -> Vec<Part<'a>> + Sync,
    ) -> Result<Vec<Vec<RawPair>>> {
        // These rules only count words. The import finds its own, from the pairs as they are cut.
        let first = &pairs[..pairs.len().min(SAMPLE)];
        let tokenizers = self.project.store.snapshot(|db| tokenizers::detect(db, first))?;
        let is_long = |texts: [&str; 2]| {
            texts.into_iter().zip([&tokenizers.source, &tokenizers.target]).any(|(text, rules)| {
                may_exceed(text, self.limit) && rules.words(text).len() > self.limit
            })
        };
        let parts_of = |pair: &'a RawPair| {
            let Some(texts) = pair.texts().filter(|_| pair.skips.is_empty()) else {
                return vec![pair.clone()];
            };
            let parts = self.earlier.parts_of_row(texts).unwrap_or_else(|| {
                cut(texts).into_iter().flat_map(|part| pairer.shorten(part, &is_long)).collect()
            });
            match parts.len() {
                1 => vec![pair.clone()],
                _ => parts.iter().map(|part| of_part(pair, part)).collect(),
            }
        };
        Ok(pairs.par_iter().map(parts_of).collect())
    }
}

/// Whether a text may have more words than this, which is quicker to tell than how many it has.
fn may_exceed(text: &str, limit: usize) -> bool {
    // From Thai on come the scripts that need no spaces.
    let may_part = |it: &char| it.is_whitespace() || it.is_ascii_punctuation() || *it >= '\u{e00}';
    text.len() > limit && 2 * text.chars().filter(may_part).count() >= limit
}

/// A pair with the text of `part`, from the place of `row`. It is no surer than either.
fn of_part(row: &RawPair, part: &Part<'_>) -> RawPair {
    let [source, target] = part.texts.map(|text| Text::Raw(text.replace('\n', " ")));
    let confidence = row.confidence.map(|own| own.min(part.confidence));
    let reference = row.reference.clone();
    RawPair { line: row.line, reference, confidence, source, target, ..RawPair::default() }
}
