//! The file of `-o`, and the files that it must not replace.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::job::Setting;
use crate::project::Project;
use crate::resources::output::OutputFile;
use crate::store::{imports, runs};

impl Project {
    /// A file for `-o`, which cannot be one that the project was made from.
    pub fn output(&self, path: &Path) -> Result<OutputFile> {
        Ok(OutputFile::create(path, &self.input_files()?)?.observed(&self.controls))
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
