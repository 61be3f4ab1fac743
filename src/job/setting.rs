//! One named setting: its help, the values that it allows, and the field that it sets.

use std::ffi::{OsStr, OsString};
use std::ops::RangeInclusive;

use super::Job;
use super::field::{Arity, Field, unicode};
use super::table::{CONFLICTS, GROUPS, REQUIREMENTS};
use crate::Error;

/// A setting of a [`Job`], as the command line names and describes it.
pub struct Setting {
    /// Its flag, without the dashes.
    pub name: &'static str,
    /// What stands for its value in help, such as `N`.
    pub placeholder: &'static str,
    /// One line of help.
    pub help: &'static str,
    pub(super) allowed: Allowed,
    pub(super) field: fn(&mut Job) -> &mut dyn Field,
}

/// Which values of its field's type a setting takes.
pub(super) enum Allowed {
    Any,
    NotEmpty,
    Whole(RangeInclusive<u64>),
    /// Finite numbers only, though the range may end at infinity.
    Real(RangeInclusive<f64>),
    /// Names, each with a line of help.
    OneOf(fn() -> Vec<(&'static str, &'static str)>),
}

impl Setting {
    /// Every setting, in the order of `treegraft run --help`.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        GROUPS.iter().flat_map(|group| group.settings)
    }

    /// The setting with this name, in which `_` may stand for `-`.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.replace('_', "-");
        Self::all().find(|setting| setting.name == name)
    }

    /// Its values in `job` as they would be typed: none if it is unset, several if it was repeated.
    pub fn values(&self, job: &Job) -> Vec<OsString> {
        (self.field)(&mut job.clone()).values()
    }

    /// The settings that must be given with it.
    pub fn requires(&self) -> impl Iterator<Item = &'static str> {
        REQUIREMENTS.iter().filter(|(name, _)| *name == self.name).map(|&(_, needed)| needed)
    }

    /// The settings that cannot be given with it. Only one of two such settings names the other.
    pub fn conflicts(&self) -> impl Iterator<Item = &'static str> {
        CONFLICTS.iter().filter(|(name, _)| *name == self.name).map(|&(_, other)| other)
    }

    /// Whether it would read `value` as the name of a file, and not as one of its own words.
    pub(crate) fn takes_as_path(&self, value: &OsStr) -> bool {
        let mut forms = self.placeholder.split('|');
        forms.clone().any(|form| ["FILE", "MODEL", "FOLDER"].contains(&form))
            && forms.all(|word| value != word)
    }

    /// How it is given.
    pub fn arity(&self) -> Arity {
        (self.field)(&mut Job::default()).arity()
    }

    /// The names that it takes, each with a line of help. Empty unless it is such a choice.
    pub fn choices(&self) -> Vec<(&'static str, &'static str)> {
        match self.allowed {
            Allowed::OneOf(listing) => listing(),
            _ => Vec::new(),
        }
    }

    /// Sets its field, or says what is wrong with the value.
    pub fn apply(&self, job: &mut Job, value: &OsStr) -> Result<(), String> {
        self.allowed.check(value)?;
        (self.field)(job).set(value)
    }

    /// The error for a bad value, in the words of the command line.
    pub(super) fn refusal(&self, value: &OsStr, cause: &str) -> Error {
        let Self { name, placeholder, .. } = self;
        let opening = format!("invalid value '{}' for '--{name} <{placeholder}>'", value.display());
        Error::Usage(match self.allowed {
            Allowed::OneOf(_) => format!("{opening}\n  [{cause}]"),
            _ => format!("{opening}: {cause}"),
        })
    }
}

impl Allowed {
    fn check(&self, value: &OsStr) -> Result<(), String> {
        match self {
            Self::NotEmpty if value.is_empty() => Err("expected a name".into()),
            Self::Any | Self::NotEmpty => Ok(()),
            Self::Whole(range) => match unicode(value)?.parse::<u64>() {
                Ok(number) if range.contains(&number) => Ok(()),
                Ok(number) => Err(format!("{number} is not in {range:?}")),
                Err(error) => Err(error.to_string()),
            },
            Self::Real(range) => match unicode(value)?.parse::<f64>() {
                Ok(number) if number.is_finite() && range.contains(&number) => Ok(()),
                _ if range.end().is_infinite() => {
                    Err(format!("expected {} or more", range.start()))
                }
                _ => Err(format!("expected a number from {} to {}", range.start(), range.end())),
            },
            Self::OneOf(listing) => {
                let names: Vec<&str> = listing().into_iter().map(|(name, _)| name).collect();
                if names.contains(&unicode(value)?) {
                    return Ok(());
                }
                Err(format!("possible values: {}", names.join(", ")))
            }
        }
    }
}
