//! What a project was told of its language. Every run uses it, until `--without` forgets it.

use std::ffi::OsString;
use std::path::Path;

use super::Job;
use super::repeat::{from_anywhere, is_on_disk};
use crate::project::Project;
use crate::store::knowledge;
use crate::{Error, Result};

/// The flags that are kept, each with the flag that it makes no sense without.
const KEPT: &[(&str, Option<&str>)] = &[
    ("hints", None),
    ("lexicon", None),
    ("treebank", None),
    ("encoder", None),
    ("encoder-words", Some("encoder")),
    ("related-treebank", Some("encoder")),
];

/// The values of `--without`.
pub(super) fn listing() -> Vec<(&'static str, &'static str)> {
    KEPT.iter().map(|(flag, _)| (*flag, "")).collect()
}

impl Job {
    /// Whether `--without` names this flag, or the one that it needs.
    fn forgets(&self, flag: &str) -> bool {
        let needed = KEPT.iter().find(|(kept, _)| *kept == flag).and_then(|&(_, needed)| needed);
        self.without.iter().any(|name| name == flag || Some(name.as_str()) == needed)
    }

    fn gives(&self, flag: &str) -> bool {
        self.flags().iter().any(|(name, _)| *name == flag)
    }
}

impl Project {
    /// The job with what the project knows, where the job says nothing else.
    pub fn informed(&self, job: &Job) -> Result<Job> {
        let mut flags: Vec<(String, OsString)> = Vec::new();
        flags.extend(job.flags().into_iter().map(|(flag, value)| (flag.into(), value)));
        for (flag, value) in self.store.snapshot(knowledge::all)? {
            if !job.gives(&flag) && !job.forgets(&flag) {
                self.recall(&flag, &value)?;
                flags.push((flag, value.into()));
            }
        }
        flags.retain(|(flag, _)| !job.forgets(flag));
        let informed = Job { held_out: job.held_out.clone(), ..Job::from_flags(flags)? };
        for (flag, needed) in KEPT.iter().filter(|(flag, _)| informed.gives(flag)) {
            if let Some(needed) = needed.filter(|needed| !informed.gives(needed)) {
                return Err(Error::Usage(format!("--{flag} needs --{needed}")));
            }
        }
        Ok(informed)
    }

    /// Tells the user that a remembered flag is used, or fails if its file has gone.
    fn recall(&self, flag: &str, value: &str) -> Result<()> {
        let path = Path::new(value);
        if path.is_absolute() && !is_on_disk(path) {
            let cure = format!("give its new place, or --without {flag}");
            return Err(Error::in_file(value, format!("the project's --{flag} has gone; {cure}")));
        }
        self.controls.note(&format!("using the project's --{flag} {value}"));
        Ok(())
    }

    /// Keeps what this job tells, and forgets what it goes without.
    pub fn take_note(&self, job: &Job) -> Result<()> {
        let mut flags = job.flags();
        // A pipe cannot be read again.
        flags.retain(|(_, value)| !treegraft_formats::is_stream(value));
        self.store.write(|db| {
            for (flag, _) in KEPT {
                let given = flags.iter().filter(|(name, _)| name == flag);
                let values: Vec<_> = given.map(|(_, value)| from_anywhere(flag, value)).collect();
                if job.forgets(flag) {
                    knowledge::set(db, flag, &[])?;
                } else if !values.is_empty() {
                    knowledge::set(db, flag, &values)?;
                }
            }
            Ok(())
        })
    }
}
