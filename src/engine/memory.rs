//! The last results of slow computations that are not worth storing.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::Result;

/// A value, with the hash of all that it was computed from.
type Entry = (u128, Arc<dyn Any + Send + Sync>);

/// One value of each type.
#[derive(Default)]
pub struct Memory(Mutex<HashMap<TypeId, Entry>>);

impl Memory {
    /// The value for `key`. No lock is held while it is computed: a worker of rayon that waits for
    /// others may take up another call, and would then wait for itself.
    pub fn get<T: Any + Send + Sync>(
        &self,
        key: u128,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        let entries = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let last = entries().get(&TypeId::of::<T>()).filter(|(old, _)| *old == key).cloned();
        if let Some(value) = last.and_then(|(_, value)| value.downcast().ok()) {
            return Ok(value);
        }
        let value = Arc::new(compute()?);
        entries().insert(TypeId::of::<T>(), (key, value.clone()));
        Ok(value)
    }
}
