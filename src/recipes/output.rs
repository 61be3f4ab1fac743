//! The file of `-o`, and the files that it must not replace.

use std::path::{Path, PathBuf};

use super::Project;
use super::settings::Setting;
use crate::Result;
use crate::store::{imports, runs, scores};
use treegraft_syntax::formats::output::AtomicFile;

impl Project {
    /// A file for `-o`, which cannot be one that the project was made from or scored on.
    pub fn output(&self, path: &Path) -> Result<AtomicFile> {
        let mut kept = self.input_files()?;
        kept.extend(scores::gold_files(&*self.store.read()?)?.into_iter().map(PathBuf::from));
        Ok(AtomicFile::create(path, &kept)?)
    }

    /// The same for corrections or suggestions. They may replace a file that was scored on, if
    /// its sentences are stored as corrections.
    pub fn output_for_corrections(&self, path: &Path) -> Result<AtomicFile> {
        if self.has_corrections_of(path)? {
            return Ok(AtomicFile::create(path, &self.input_files()?)?);
        }
        self.output(path)
    }

    /// The files of the corpora, and those that the runs' flags name.
    fn input_files(&self) -> Result<Vec<PathBuf>> {
        let folder = self.store.path().parent().unwrap_or(Path::new(""));
        self.store.snapshot(|db| {
            let mut files =
                Vec::from_iter(imports::input_paths(db)?.into_iter().map(PathBuf::from));
            for (name, value) in runs::text_flags(db)? {
                if Setting::named(&name).is_some_and(|flag| flag.takes_as_path(value.as_ref())) {
                    // Earlier runs have their paths as typed, most likely here or beside the project.
                    files.extend([folder.join(&value), value.into()]);
                }
            }
            Ok(files)
        })
    }
}
