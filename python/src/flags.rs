//! Keywords as the flags of the command line.

use std::ffi::{OsStr, OsString};
use std::fmt::Display;
use std::str::FromStr;

use treegraft::{Arity, Choice, Error, Export, Job, Result, Setting};

/// Each keyword with its values, as they would be typed.
pub type Flags = Vec<(String, Vec<OsString>)>;

pub fn job(flags: Flags) -> Result<Job> {
    let mut job = Job::default();
    for (name, mut values) in flags {
        // Otherwise the last value would win in silence.
        if let Some(setting) = Setting::named(&name)
            && !matches!(setting.arity(), Arity::Many)
            && values.len() != 1
        {
            if !setting.placeholder.contains(',') {
                return Err(Error::Usage(format!("{name} takes one value")));
            }
            values = vec![values.join(OsStr::new(","))];
        }
        for value in values {
            job.set(&name, value)?;
        }
    }
    Ok(job)
}

pub fn export(item: &str, flags: Flags) -> Result<Export> {
    let mut export = Export::new(choice(item)?);
    for (name, values) in flags {
        match name.as_str() {
            "run" => export.run = Some(parsed(&name, &values)?),
            "corpus" => export.corpus = Some(parsed(&name, &values)?),
            "best" => export.best = Some(parsed(&name, &values)?),
            "min_confidence" => export.min_confidence = Some(parsed(&name, &values)?),
            "small" => export.small = parsed(&name, &values)?,
            _ => return Err(Error::Usage(format!("export takes no {name}"))),
        }
    }
    Ok(export)
}

fn parsed<T: FromStr<Err: Display>>(name: &str, values: &[OsString]) -> Result<T> {
    let [value] = values else { return Err(Error::Usage(format!("{name} takes one value"))) };
    value.to_string_lossy().parse().map_err(|cause| Error::Usage(format!("{name}: {cause}")))
}

/// The value with this name, in which `_` may stand for `-`.
pub fn choice<T: Choice>(name: &str) -> Result<T> {
    T::named(&name.replace('_', "-")).ok_or_else(|| {
        let names: Vec<&str> = T::ALL.iter().map(|entry| entry.1).collect();
        Error::Usage(format!("`{name}` is none of {}", names.join(", ")))
    })
}
