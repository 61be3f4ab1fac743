//! Settings and small lists, which are stored as JSON so that SQL can read them.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::failure::damaged;
use crate::Result;

/// A value as JSON. It goes through text so that an `f32` keeps its short form.
pub fn to_json(value: &impl Serialize) -> serde_json::Value {
    serde_json::to_string(value).and_then(|text| serde_json::from_str(&text)).unwrap_or_default()
}

/// The value in a stored text.
pub fn from_json<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(damaged)
}
