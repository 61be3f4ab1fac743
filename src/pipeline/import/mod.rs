//! Adding files to a project: as a new corpus, to a corpus with the same words, or not at all.

mod draft;
mod repeats;
mod rows;

use draft::{Draft, PIPED};

use super::kept;
use super::length::limited;
use super::pairing::Pairs;
use super::tokenizers::note_signs;
use crate::inspection::{self, Frequencies, Occasion};
use crate::job::{Inputs, LengthLimit};
use crate::project::Project;
use crate::store::corpora::{self, Corpus};
use crate::store::imports::{self, File, Import};
use crate::store::layers::{self, Layer};
use crate::store::skips::{self, SkipCount, Usage};
use crate::store::splits;
use crate::store::{CorpusId, Db, drafts, glosses, languages, stages};
use crate::{Error, Result};
use treegraft_syntax::Side;

/// What became of some files.
#[derive(Clone, Debug)]
pub struct Added {
    /// The corpus that holds their pairs.
    pub corpus: Corpus,
    /// Whether it is new.
    pub is_new: bool,
    /// The layers that they gave it.
    pub layers: Vec<Layer>,
    /// Its pairs, and those that cannot be used.
    pub usage: Usage,
}

/// When some files were read.
enum Read {
    Before(Import),
    Now(Box<Draft>),
}

impl Project {
    /// Adds the files of one corpus, whole or not at all, and counts its pairs under `limit`.
    pub(super) fn add_files(
        &self,
        inputs: &Inputs,
        source_words: Option<&Frequencies<'_>>,
        limit: LengthLimit,
    ) -> Result<Added> {
        let files = inputs.files();
        let fingerprint = inputs.fingerprint(&files);
        let key = fingerprint.as_deref().unwrap_or(PIPED);
        let added = self.find_or_read(inputs, key, limit).and_then(|read| {
            self.commit_files(inputs, source_words, limit, |db| match read {
                Read::Before(import) => Ok(import),
                Read::Now(draft) => self.import(db, *draft, inputs, &files),
            })
        });
        // The batches of refused files go. After Ctrl-C or a full disk they stay, to be resumed.
        let can_resume = key != PIPED && matches!(added, Err(Error::Interrupted | Error::Store(_)));
        if added.is_err()
            && !can_resume
            && self.store.snapshot(drafts::files)?.as_deref() == Some(key)
        {
            self.store.write(|db| drafts::discard(db).and_then(|()| stages::release_space(db)))?;
        }
        added
    }

    /// The one transaction in which the files become a corpus, or are refused.
    fn commit_files(
        &self,
        inputs: &Inputs,
        source_words: Option<&Frequencies<'_>>,
        limit: LengthLimit,
        import: impl FnOnce(&Db) -> Result<Import>,
    ) -> Result<Added> {
        self.store.write(|db| {
            let (next_corpus, _) = corpora::next_ids(db)?;
            let import = import(db)?;
            let corpus = corpora::get(db, import.corpus)?;
            let is_new = corpus.id == next_corpus;
            if !import.stages.is_empty() {
                if !is_new && inputs.corpus.as_ref().is_some_and(|name| *name != corpus.name) {
                    let note = format!("the project has this text already, as `{}`", corpus.name);
                    self.controls.note(&note);
                }
                self.bind_import(db, &corpus, &import)?;
            }
            self.name_languages(db, inputs, Some(&corpus))?;
            let corpus = corpora::get(db, corpus.id)?;
            inspection::inspect(
                db,
                &corpus,
                Occasion { source_words, is_new, as_is: inputs.as_is },
            )?;
            self.report(&inspection::warnings(db, Some(&corpus))?, inputs)?;

            let layers: Vec<Layer> = import.stages.iter().map(|(layer, _)| *layer).collect();
            let usage = skips::usage(db, &[limited(db, corpus.clone(), limit)?.only(&layers)])?;
            if let Some(SkipCount { reason, example, .. }) = usage.skipped.first() {
                let refuse = |why| Err(Error::Failed(format!("{example} ({reason}); {why}")));
                if inputs.strict {
                    return refuse("--strict allows no skipped pair");
                }
                if is_new && usage.skipped.iter().map(|it| it.pairs).sum::<usize>() == usage.pairs {
                    return refuse("every row is skipped, so nothing was added");
                }
            }
            if inputs.strict
                && let Some(fault) = glosses::first_fault(db, &layers::current(db, &corpus)?)?
            {
                return Err(Error::Failed(format!("{fault}; --strict allows no lost glosses")));
            }
            if is_new {
                note_signs(&self.controls, &corpus.tokenizers.target.signs());
            }
            Ok(Added { is_new, corpus, layers, usage })
        })
    }

    /// Remembers the languages that `inputs` names. Beside other pairs, the source's is that of the
    /// `corpus` alone.
    pub fn name_languages(&self, db: &Db, inputs: &Inputs, corpus: Option<&Corpus>) -> Result<()> {
        for (side, language) in
            [(Side::Source, &inputs.source_language), (Side::Target, &inputs.target_language)]
        {
            let Some(language) = language else { continue };
            if let Some(corpus) = corpus.filter(|_| side == Side::Source)
                && (corpus.source_language.is_some()
                    || corpora::all(db)?.iter().any(|it| it.is_translated && it.id != corpus.id))
            {
                languages::set_source_of(db, corpus.id, language)?;
                continue;
            }
            if let Some(old) = languages::named(db, side)?.filter(|old| old != language) {
                let side = side.name();
                self.controls
                    .note(&format!("the {side} language was {old}, and is now {language}"));
            }
            languages::set(db, side, language)?;
        }
        Ok(())
    }

    /// Files that were added before, byte for byte, are not read again.
    fn find_or_read(&self, inputs: &Inputs, fingerprint: &str, limit: LengthLimit) -> Result<Read> {
        if let Some(known) = self.store.snapshot(|db| imports::find(db, fingerprint))? {
            return Ok(Read::Before(known));
        }
        let mut reader = Pairs::open(self, inputs, limit)?;
        let draft = Draft::read(&self.store, &mut reader, fingerprint, &self.controls)?;
        reader.notes().iter().for_each(|note| self.controls.note(note));
        Ok(Read::Now(Box::new(draft)))
    }

    /// Makes a corpus of the draft, or of what is new in it. If nothing is, no stage is returned.
    fn import(&self, db: &Db, mut draft: Draft, inputs: &Inputs, files: &[File]) -> Result<Import> {
        draft.complete(db)?;
        if let Some((_, path)) = inputs.paths().next().filter(|_| draft.size() == 0) {
            return Err(Error::in_file(path.display(), "has no sentences"));
        }
        let mut changed = Vec::new();
        for file in files {
            changed
                .extend(imports::added_before_change(db, file)?.into_iter().map(|it| (file, it)));
        }
        let mut fingerprint = inputs.fingerprint(files);
        let import = if let Some(twin) = draft.twin(db)? {
            for (File { path, .. }, _) in changed {
                let name = &twin.name;
                let note =
                    format!("{path} has changed since it was added; `{name}` now follows it");
                self.controls.note(&note);
            }
            draft.into_twin(db, &twin, &self.controls)?
        } else {
            let repeats = draft.repeats(db)?;
            let left = draft.size() - repeats.pairs.len();
            // A file that has only grown contradicts nothing.
            changed.retain(|(_, corpus)| !repeats.whole.contains(corpus));
            let name = new_name(db, inputs, changed.first(), &repeats.whole)?;
            if let Some(note) = repeats.note(left) {
                self.controls.note(&note);
                if left == 0 {
                    drafts::discard(db)?;
                    return Ok(Import { corpus: repeats.corpora[0].id, stages: Vec::new() });
                }
                draft.leave_out(db, &repeats.pairs)?;
                // The files must be read again once a corpus that they repeat is removed.
                fingerprint = None;
            }
            let import = draft.into_corpus(db, name, &self.controls)?;
            if inputs.keep_rows || corpora::any_is_uncut(db)? {
                corpora::mark_uncut(db, import.corpus)?;
            }
            import
        };
        imports::insert(db, &import, fingerprint.as_deref(), &inputs.arguments(), files)?;
        Ok(import)
    }

    /// Makes the corpus read what these files gave. Tags and links that an earlier file gave, and
    /// these do not, are set aside: leaving out `--links` asks for the aligner.
    fn bind_import(&self, db: &Db, corpus: &Corpus, import: &Import) -> Result<()> {
        let current = layers::current(db, corpus)?;
        for (layer, what) in [(Layer::TargetTags, "tags"), (Layer::Links, "links")] {
            if current.is_given(layer) && import.stages.iter().all(|(given, _)| *given != layer) {
                self.controls.note(&format!(
                    "these files have no {what}, so those that `{}` had are set aside",
                    corpus.name
                ));
                layers::unbind(db, corpus.id, layer)?;
            }
        }
        for &(layer, stage) in &import.stages {
            layers::bind(db, corpus.id, layer, stage, None)?;
        }
        let now = layers::current(db, corpus)?;
        let has_other_words = now.id(Layer::Words) != current.id(Layer::Words);
        if has_other_words || (kept::has_fixed_words(&now) && now.has(Layer::Split)) {
            splits::bind(db, corpus, None)?;
        }
        Ok(())
    }
}

/// The name of a new corpus, whose files may have `changed` since they gave another. It is numbered
/// if it goes on from a corpus that is `repeated` whole.
fn new_name(
    db: &Db,
    inputs: &Inputs,
    changed: Option<&(&File, CorpusId)>,
    repeated: &[CorpusId],
) -> Result<String> {
    let corpora = corpora::all(db)?;
    let owner = |name: &str| corpora.iter().find(|corpus| corpus.name == name);
    let name = match (&inputs.corpus, changed) {
        (Some(name), _) if owner(name).is_none() => name.clone(),
        (_, Some((file, corpus))) => {
            let old = corpora::get(db, *corpus)?.name;
            let cause = format!(
                "has changed since it was added as the corpus `{old}`. To replace that corpus, run \
                 `treegraft remove --corpus {old}` first; to keep both, give this one a new --corpus name"
            );
            return Err(Error::in_file(&file.path, cause));
        }
        (Some(name), None) if owner(name).is_some_and(|old| !repeated.contains(&old.id)) => {
            let advice =
                format!("choose another name, or `treegraft remove --corpus {name}` first");
            return Err(Error::Failed(format!(
                "the corpus `{name}` has other sentences; {advice}"
            )));
        }
        (name, None) => name.clone().unwrap_or_else(|| inputs.default_name()),
    };
    let numbered = (2..).map(|number| format!("{name}-{number}"));
    Ok(std::iter::once(name.clone()).chain(numbered).find(|it| owner(it).is_none()).unwrap_or(name))
}
