//! Finds what is wrong with the input, before time is spent on it. A corpus in the wrong languages
//! is refused, faulty pairs are skipped, and the rest is a stored warning. Each message gives its
//! evidence and the cure. The statistics are in [`treegraft_align::inspect`].

mod held_out;
mod languages;
mod misplaced;
mod screen;
mod slips;
mod tags;

pub use languages::Frequencies;
pub use slips::SLIPPED;
pub use tags::refuse_swapped;

use crate::job::{Inputs, Job};
use crate::project::Project;
use crate::store::corpora::Corpus;
use crate::store::inspection::{self, Subject};
use crate::store::layers::{self, Layer, Layers};
use crate::store::skips::Skip;
use crate::store::{Db, PairId};
use crate::{Error, Result};
use languages::Sample;
use treegraft_syntax::Side;

/// Something that is wrong with a corpus.
struct Finding {
    /// What was seen.
    evidence: String,
    /// What to do about it.
    cure: String,
    /// What follows, unless the corpus is taken as it is.
    verdict: Verdict,
}

enum Verdict {
    Refuse,
    Skip(Vec<(PairId, Skip)>),
    Warn,
}

/// What a command knows of a corpus that is to be inspected.
#[derive(Clone, Copy)]
pub struct Occasion<'a> {
    /// The words of the parser that is about to parse its source, if any is.
    pub source_words: Option<&'a Frequencies<'a>>,
    /// Whether the corpus is new, so that a refusal leaves nothing to remove.
    pub is_new: bool,
    /// Whether to take it as it is, from now on.
    pub as_is: bool,
}

/// Refuses a corpus that is in the wrong languages, skips its faulty pairs, and stores its warnings.
pub fn inspect(db: &Db, corpus: &Corpus, occasion: Occasion<'_>) -> Result<()> {
    let last = inspection::get(db, corpus)?;
    let occasion = Occasion { as_is: occasion.as_is || last.as_is, ..occasion };
    let is_due = last.is_stale || occasion.as_is != last.as_is;
    let layers = layers::current(db, corpus)?;
    let has_own_trees = Layer::SOURCE_TREES.iter().any(|&layer| layers.is_given(layer));
    let source_words = occasion.source_words.filter(|_| corpus.is_translated && !has_own_trees);
    if !is_due && source_words.is_none() {
        return Ok(());
    }
    let sample = Sample::read(db, &layers)?;

    if let Some(known) = source_words {
        let findings = Vec::from_iter(sample.unlike(known));
        judge(db, corpus, Subject::SourceParser, &findings, occasion)?;
    }
    if is_due {
        // A second source language is sound, once it has trees or a parser of its own.
        let any_source =
            has_own_trees || source_words.is_some() || corpus.source_language.is_some();
        let mut findings = Vec::from_iter(against_earlier(db, &sample, corpus, any_source)?);
        // The tiers of one record cannot slip against each other, and loanwords are no fault.
        if corpus.is_translated && !layers.has(Layer::Glosses) {
            findings.extend(screen::findings(db, &layers, &sample)?);
        }
        judge(db, corpus, Subject::Text, &findings, occasion)?;
        screen::apply(db, &layers, if occasion.as_is { &[] } else { &findings })?;
        inspection::set(db, corpus, occasion.as_is)?;
    }
    Ok(())
}

/// Fails with the first finding that refuses the corpus, or else stores them all as warnings.
fn judge(
    db: &Db,
    corpus: &Corpus,
    subject: Subject,
    findings: &[Finding],
    Occasion { is_new, as_is, .. }: Occasion<'_>,
) -> Result<()> {
    let remove = format!("`treegraft remove --corpus {}`", corpus.name);
    let mut warnings = Vec::new();
    for Finding { evidence, cure, verdict } in findings {
        let outcome = match verdict {
            Verdict::Warn => "",
            _ if as_is => " It is taken --as-is.",
            Verdict::Skip(_) => " They are skipped, unless you give --as-is.",
            Verdict::Refuse => {
                let rest = if is_new {
                    "Nothing was added; --as-is takes the text as it is".into()
                } else {
                    format!("{remove} takes the text out, and `treegraft run --as-is` keeps it")
                };
                return Err(Error::Failed(format!("{evidence}. {cure}. {rest}")));
            }
        };
        warnings.push(format!("{evidence}.{outcome} {cure}, then {remove} and add it again"));
    }
    inspection::set_warnings(db, corpus, subject, &warnings)
}

/// Compares a corpus with the project's first that is long enough to tell.
fn against_earlier(
    db: &Db,
    sample: &Sample,
    corpus: &Corpus,
    any_source: bool,
) -> Result<Option<Finding>> {
    for earlier in layers::of_project(db)? {
        if earlier.corpus.is_translated && earlier.corpus.id < corpus.id {
            let other = Sample::read(db, &earlier)?;
            if other.is_long_enough() {
                return Ok(match corpus.is_translated {
                    true => sample.other_languages_than(&other, any_source),
                    false => sample.not_the_target_of(&other),
                });
            }
        }
    }
    Ok(None)
}

/// The stored warnings of one corpus, or of all.
pub fn warnings(db: &Db, corpus: Option<&Corpus>) -> Result<Vec<String>> {
    let mut all = inspection::warnings(db)?;
    all.retain(|warning| corpus.is_none_or(|corpus| corpus.name == warning.corpus));
    Ok(all.into_iter().map(|warning| warning.message).collect())
}

impl Project {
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
        self.report(warning.as_slice(), &job.inputs)
    }

    /// Gives the warnings to the user, or under `--strict` fails with them.
    pub fn report(&self, warnings: &[String], inputs: &Inputs) -> Result<()> {
        if inputs.strict && !warnings.is_empty() {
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

fn percent(part: usize, whole: usize) -> String {
    format!("{:.0}%", 100.0 * part as f64 / whole as f64)
}
