//! Reading and writing a field of the settings as text, whatever its type.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use super::choice::Choice;
use super::settings::Settings;
use treegraft_formats::Columns;
use treegraft_formats::glossed::Tiers;
use treegraft_papers::rca::Best;
use treegraft_syntax::Language;

/// How a setting is given on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// With no value. By name, it takes `true` or `false`.
    Switch,
    /// With one value.
    One,
    /// Any number of times, each adding a value.
    Many,
}

pub(super) trait Field {
    fn set(&mut self, text: &OsStr) -> Result<(), String>;

    /// What `set` must be given to make this value; nothing if it is unset.
    fn values(&self) -> Vec<OsString>;

    fn arity(&self) -> Arity {
        Arity::One
    }
}

pub(super) fn unicode(text: &OsStr) -> Result<&str, String> {
    text.to_str().ok_or_else(|| "this is not UTF-8".into())
}

macro_rules! parsed_fields {
    ($($type:ty),*) => {$(
        impl Field for $type {
            fn set(&mut self, text: &OsStr) -> Result<(), String> {
                *self = unicode(text)?.parse::<Self>().map_err(|error| error.to_string())?;
                Ok(())
            }

            fn values(&self) -> Vec<OsString> {
                vec![self.to_string().into()]
            }
        }
    )*};
}
parsed_fields!(f64, u32, u64, usize, String);

impl Field for Best {
    fn set(&mut self, text: &OsStr) -> Result<(), String> {
        *self = unicode(text)?.parse()?;
        Ok(())
    }

    fn values(&self) -> Vec<OsString> {
        // The default, which reads badly as a decimal.
        vec![if *self == Self::Share(2.0 / 3.0) { "2/3".into() } else { self.to_string().into() }]
    }
}

impl<T: Choice> Field for T {
    fn set(&mut self, text: &OsStr) -> Result<(), String> {
        *self = T::named(unicode(text)?).ok_or("no such value")?;
        Ok(())
    }

    fn values(&self) -> Vec<OsString> {
        vec![self.name().into()]
    }
}

impl Field for bool {
    fn set(&mut self, text: &OsStr) -> Result<(), String> {
        *self = unicode(text)?.parse().map_err(|_| "expected true or false")?;
        Ok(())
    }

    fn values(&self) -> Vec<OsString> {
        vec![self.to_string().into()]
    }

    fn arity(&self) -> Arity {
        Arity::Switch
    }
}

impl Field for PathBuf {
    fn set(&mut self, text: &OsStr) -> Result<(), String> {
        if text.is_empty() {
            return Err("expected the name of a file".into());
        }
        *self = text.into();
        Ok(())
    }

    fn values(&self) -> Vec<OsString> {
        vec![self.into()]
    }
}

impl<T: Field + Default> Field for Option<T> {
    fn set(&mut self, text: &OsStr) -> Result<(), String> {
        *self = Some(read(text)?);
        Ok(())
    }

    fn values(&self) -> Vec<OsString> {
        self.iter().flat_map(T::values).collect()
    }
}

// These have no default to start from.
macro_rules! optional_fields {
    ($($type:ty),*) => {$(
        impl Field for Option<$type> {
            fn set(&mut self, text: &OsStr) -> Result<(), String> {
                *self = Some(unicode(text)?.parse()?);
                Ok(())
            }

            fn values(&self) -> Vec<OsString> {
                self.iter().map(|value| value.to_string().into()).collect()
            }
        }
    )*};
}
optional_fields!(Language, Columns, Tiers);

impl<T: Field + Default> Field for Vec<T> {
    fn set(&mut self, text: &OsStr) -> Result<(), String> {
        self.push(read(text)?);
        Ok(())
    }

    fn values(&self) -> Vec<OsString> {
        self.iter().flat_map(T::values).collect()
    }

    fn arity(&self) -> Arity {
        Arity::Many
    }
}

fn read<T: Field + Default>(text: &OsStr) -> Result<T, String> {
    let mut value = T::default();
    value.set(text)?;
    Ok(value)
}

/// `--treebank` is the one setting that has two fields.
impl Field for Settings {
    fn set(&mut self, text: &OsStr) -> Result<(), String> {
        match self.treebank {
            None => self.treebank.set(text),
            Some(_) => self.more_treebanks.set(text),
        }
    }

    fn values(&self) -> Vec<OsString> {
        self.treebanks().map(OsString::from).collect()
    }

    fn arity(&self) -> Arity {
        Arity::Many
    }
}
