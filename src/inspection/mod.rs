//! Says what looks wrong with the input, before time is spent on it. Each warning gives its evidence
//! and the cure. The statistics are in [`treegraft_align::inspect`].

mod held_out;
mod languages;
mod slips;

pub use languages::Frequencies;

use crate::job::Job;
use crate::project::Project;
use crate::store::corpora::{self, Corpus};
use crate::store::layers::{self, Layer, Layers};
use crate::store::{CorpusId, Db, inspection, skips};
use crate::{Error, Result};
use languages::Sample;
use treegraft_syntax::Side;

impl Project {
    /// Warns of what is wrong with a corpus, alone or beside those that were added before it.
    pub fn inspect(
        &self,
        db: &Db,
        corpus: &Corpus,
        source_words: Option<&Frequencies<'_>>,
        strict: bool,
    ) -> Result<()> {
        if !corpus.is_translated {
            return Ok(());
        }
        let layers = layers::current(db, corpus)?;
        let has_own_trees =
            layers.is_given(Layer::SourceArcs) || layers.is_given(Layer::SourceTrees);
        let source_parser = source_words.filter(|_| !has_own_trees);
        let is_sound = inspection::is_sound(db, corpus)?;
        if is_sound && source_parser.is_none() {
            return Ok(());
        }
        let usable = skips::usable(db, &layers.only(&[]))?;
        let sample = Sample::read(db, corpus, &usable)?;

        let mut warnings = Vec::from_iter(source_parser.and_then(|known| sample.unlike(known)));
        if !is_sound {
            // Swapped sides need not be told twice.
            if warnings.is_empty() {
                warnings.extend(against_earlier(db, &sample, &layers)?);
            }
            warnings.extend(sample.mixed());
            warnings.extend(slips::warning(db, corpus, &usable)?);
            if warnings.is_empty() {
                inspection::set_sound(db, corpus)?;
            }
        }
        self.report(&warnings, strict)
    }

    /// The same for every corpus but the one just added.
    pub fn inspect_others(
        &self,
        added: Option<CorpusId>,
        source_words: Option<&Frequencies<'_>>,
        strict: bool,
    ) -> Result<()> {
        self.store.write(|db| {
            for corpus in corpora::all(db)? {
                if added != Some(corpus.id) {
                    self.inspect(db, &corpus, source_words, strict)?;
                }
            }
            Ok(())
        })
    }

    /// Warns if a run is about to learn from the sentences that it will be scored on.
    pub fn inspect_held_out(
        &self,
        job: &Job,
        learnt: &[u64],
        corpora: &[Layers],
        side: Side,
    ) -> Result<()> {
        let Some(held_out) = &job.held_out else { return Ok(()) };
        let warning = self.store.snapshot(|db| held_out.trained_on(db, learnt, corpora, side))?;
        self.report(warning.as_slice(), job.inputs.strict)
    }

    /// Gives the warnings to the user, or under `--strict` fails with them.
    fn report(&self, warnings: &[String], strict: bool) -> Result<()> {
        if strict && !warnings.is_empty() {
            return Err(refusal(warnings));
        }
        warnings.iter().for_each(|warning| self.controls.warn(warning));
        Ok(())
    }
}

/// What `--strict` makes of some warnings.
pub fn refusal(warnings: &[String]) -> Error {
    Error::Failed(format!("{}\n--strict allows no warning", warnings.join("\n")))
}

/// Compares a corpus with the project's first that is long enough to tell.
fn against_earlier(db: &Db, sample: &Sample, layers: &Layers) -> Result<Option<String>> {
    for earlier in layers::of_project(db)? {
        if earlier.corpus.is_translated && earlier.corpus.id < layers.corpus.id {
            let usable = skips::usable(db, &earlier.only(&[]))?;
            let other = Sample::read(db, &earlier.corpus, &usable)?;
            if other.is_long_enough() {
                return Ok(sample.other_languages_than(&other));
            }
        }
    }
    Ok(None)
}

/// How to have a corpus read again, once its files are mended.
fn replace_corpus(name: &str) -> String {
    format!("`treegraft remove --corpus {name}` and add it again")
}

fn percent(part: usize, whole: usize) -> String {
    format!("{:.0}%", 100.0 * part as f64 / whole as f64)
}
