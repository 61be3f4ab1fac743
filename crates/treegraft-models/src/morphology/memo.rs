//! What is slow to work out for a word, and the same each time that the word comes.

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;

/// It is emptied when it has so many words.
const MAX_WORDS: usize = 100_000;

/// Values by the hash of what they follow from. A clone shares them.
#[derive(Clone, Debug)]
pub struct Memo<T>(Arc<RwLock<FxHashMap<u64, T>>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(Arc::default())
    }
}

impl<T: Clone> Memo<T> {
    pub fn get(&self, key: u64, compute: impl FnOnce() -> T) -> T {
        if let Some(value) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return value.clone();
        }
        let value = compute();
        let mut values = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if values.len() >= MAX_WORDS {
            values.clear();
        }
        values.insert(key, value.clone());
        value
    }
}
