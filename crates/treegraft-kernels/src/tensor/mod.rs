//! Keeps the bulk of a stored model out of its JSON.
//!
//! A field marked `#[serde(with = "treegraft_kernels::tensor::rows")]`, or with another module of
//! this one, is set aside as a [`Tensor`], and the JSON gets a reference to it. A binary format sees the
//! field as if it had no mark, which is how version 1 is read.
//!
//! Mark every field that is long, and every list of floats: JSON has no infinity.

mod fields;
mod row;

use std::cell::RefCell;

pub use fields::{entries, map, matrix, nested, pairs, rows};
pub use row::Row;
use serde::{Deserialize, Serialize};

/// The type of a tensor's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is named for its type")]
pub enum Dtype {
    I8,
    U8,
    I16,
    U16,
    U32,
    U64,
    F32,
    F64,
}

/// An array of numbers of one type.
#[derive(Clone, Debug, PartialEq)]
pub struct Tensor {
    /// The type of the numbers.
    pub dtype: Dtype,
    /// `[rows]` or `[rows, columns]`.
    pub shape: Vec<usize>,
    /// The numbers row by row, little-endian.
    pub bytes: Vec<u8>,
}

/// What stands in the JSON for a tensor that was set aside.
#[derive(Serialize, Deserialize)]
pub struct Reference {
    /// Its place among the tensors.
    tensor: usize,
    shape: Vec<usize>,
}

thread_local! {
    // serde passes no context down to a field.
    static ASIDE: RefCell<Vec<Option<Tensor>>> = const { RefCell::new(Vec::new()) };
}

/// Calls `serialize`, and returns the tensors that it set aside, as their references number them.
pub fn collect<T>(serialize: impl FnOnce() -> T) -> (T, Vec<Tensor>) {
    let outer = ASIDE.take();
    let result = serialize();
    (result, ASIDE.replace(outer).into_iter().flatten().collect())
}

/// Calls `deserialize` with the tensors that its references stand for.
pub fn supply<T>(tensors: Vec<Tensor>, deserialize: impl FnOnce() -> T) -> T {
    let outer = ASIDE.replace(tensors.into_iter().map(Some).collect());
    let result = deserialize();
    ASIDE.set(outer);
    result
}

impl Tensor {
    fn of_rows<'a, R: Row + 'a>(rows: impl ExactSizeIterator<Item = &'a R>) -> Self {
        let shape = shape::<R>(rows.len());
        let mut bytes = vec![0; rows.len() * R::BYTES];
        for (row, place) in rows.zip(bytes.chunks_exact_mut(R::BYTES)) {
            row.write(place);
        }
        Self { dtype: R::DTYPE, shape, bytes }
    }

    fn to_rows<R: Row>(&self) -> Result<Vec<R>, &'static str> {
        let length = self.bytes.len() / R::BYTES;
        if self.dtype != R::DTYPE || self.shape != shape::<R>(length) {
            return Err("a tensor has the wrong type or shape");
        }
        let mut rows = Vec::with_capacity(length);
        for bytes in self.bytes.chunks_exact(R::BYTES) {
            rows.push(R::read(bytes).ok_or("a tensor holds a number out of range")?);
        }
        Ok(rows)
    }

    fn set_aside(self) -> Reference {
        ASIDE.with_borrow_mut(|aside| {
            let reference = Reference { tensor: aside.len(), shape: self.shape.clone() };
            aside.push(Some(self));
            reference
        })
    }
}

fn shape<R: Row>(rows: usize) -> Vec<usize> {
    if R::WIDTH == 1 { vec![rows] } else { vec![rows, R::WIDTH] }
}

impl Reference {
    /// Sets `rows` aside.
    pub fn to<R: Row>(rows: &[R]) -> Self {
        Tensor::of_rows(rows.iter()).set_aside()
    }

    /// Takes back the rows that were set aside.
    pub fn rows<R: Row, E: serde::de::Error>(self) -> Result<Vec<R>, E> {
        self.take()?.to_rows().map_err(E::custom)
    }

    fn take<E: serde::de::Error>(self) -> Result<Tensor, E> {
        let tensor = ASIDE.with_borrow_mut(|aside| aside.get_mut(self.tensor)?.take());
        let tensor = tensor.filter(|tensor| tensor.shape == self.shape);
        tensor.ok_or_else(|| E::custom("a tensor is missing or has another shape"))
    }
}
