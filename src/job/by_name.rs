//! Setting, listing and checking a job's fields by the names of their flags.

use std::ffi::{OsStr, OsString};

use super::Job;
use super::group::Part;
use super::table::GROUPS;
use super::{Setting, Settings, Task};
use crate::{Error, Result};

impl Job {
    /// Sets what `treegraft run --NAME VALUE` sets. In the name, `_` may stand for `-`. A switch
    /// takes `true` or `false`, and a flag that may be repeated gains one more value.
    pub fn set(&mut self, name: &str, value: impl AsRef<OsStr>) -> Result<()> {
        let setting = Setting::named(name).ok_or_else(|| unknown(name))?;
        let value = value.as_ref();
        setting.apply(self, value).map_err(|cause| setting.refusal(value, &cause))
    }

    /// The job that these names and values make.
    pub fn from_flags(
        flags: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<OsStr>)>,
    ) -> Result<Self> {
        let mut job = Self::default();
        for (name, value) in flags {
            job.set(name.as_ref(), value)?;
        }
        Ok(job)
    }

    /// The names and values that make this job again, leaving out the defaults.
    pub fn flags(&self) -> Vec<(&'static str, OsString)> {
        let mut flags = Vec::new();
        for setting in Setting::all() {
            let values = setting.values(self);
            if values != setting.values(&Self::default()) {
                flags.extend(values.into_iter().map(|value| (setting.name, value)));
            }
        }
        flags
    }

    /// Refuses a value out of its range, settings that do not go together, and any that `task`
    /// would not read.
    pub fn check(&self, task: Task) -> Result<()> {
        let flags = self.flags();
        let is_given = |name: &str| flags.iter().any(|(flag, _)| *flag == name);
        for setting in Setting::all().filter(|setting| is_given(setting.name)) {
            let name = setting.name;
            if task.settings().all(|taken| taken.name != name) {
                return Err(Error::Usage(format!("{} takes no --{name}", task.name())));
            }
            if let Some(other) = setting.conflicts().find(|other| is_given(other)) {
                return Err(Error::Usage(format!("--{name} cannot be used with --{other}")));
            }
            if let Some(other) = setting.requires().find(|other| !is_given(other)) {
                return Err(Error::Usage(format!("--{name} needs --{other}")));
            }
        }
        // Setting each value by its name checks its range.
        Self::from_flags(flags).map(drop)
    }
}

impl Settings {
    /// As [`Job::set`], for the names of these fields only.
    pub fn set(&mut self, name: &str, value: impl AsRef<OsStr>) -> Result<()> {
        let groups = GROUPS
            .iter()
            .filter(|group| matches!(group.part, Part::Length | Part::Encoder | Part::Method));
        let dashed = name.replace('_', "-");
        if groups.flat_map(|group| group.settings).all(|setting| setting.name != dashed) {
            return Err(unknown(name));
        }
        let mut job = Job::new(self.clone());
        job.set(name, value)?;
        *self = job.settings;
        Ok(())
    }

    /// Refuses a field that was given a value out of its range.
    pub fn check(&self) -> Result<()> {
        Job::new(self.clone()).check(Task::Run)
    }
}

fn unknown(name: &str) -> Error {
    Error::Usage(format!("unexpected argument '--{name}' found"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_papers::rca::Best;

    #[test]
    fn a_default_set_by_name_changes_nothing() {
        let mut job = Job::default();
        for setting in Setting::all() {
            for value in setting.values(&Job::default()) {
                job.set(setting.name, value).unwrap();
            }
        }
        assert_eq!(format!("{job:?}"), format!("{:?}", Job::default()));
    }

    #[test]
    fn a_field_and_a_name_are_refused_alike() {
        let mut settings = Settings::default();
        let by_name = settings.set("lambda", "21").unwrap_err().to_string();
        assert_eq!(
            by_name,
            "invalid value '21' for '--lambda <X>': expected a number from 0 to 20"
        );
        settings.check().unwrap();
        settings.rca.lambda = 21.0;
        assert_eq!(settings.check().unwrap_err().to_string(), by_name);
    }

    #[test]
    fn a_job_is_made_again_from_its_flags() {
        for best in [Best::Share(1.0), Best::Share(1.0 / 3.0), Best::Count(1)] {
            let mut job = Job::default();
            job.inputs.source = vec!["a.ptb".into(), "a b.conllu".into()];
            job.inputs.tokenized = true;
            job.settings.rca.best = best;
            let again = Job::from_flags(job.flags()).unwrap();
            assert_eq!(job.flags().len(), 4);
            assert_eq!(format!("{again:?}"), format!("{job:?}"));
        }
    }

    #[test]
    fn settings_must_fit_each_other_and_the_task() {
        let refusal = |flags: &[(&str, &str)], task| {
            Job::from_flags(flags.iter().copied()).unwrap().check(task).unwrap_err().to_string()
        };
        assert_eq!(refusal(&[("source", "a")], Task::Run), "--source needs --target");
        assert_eq!(refusal(&[("lambda", "3")], Task::Add), "add takes no --lambda");
        assert_eq!(
            refusal(&[("source_parser", "a"), ("source_command", "b")], Task::Align),
            "--source-command cannot be used with --source-parser"
        );
    }
}
