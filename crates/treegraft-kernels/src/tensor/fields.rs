//! The marks for `#[serde(with = "...")]`: one for each kind of collection.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Dtype, Reference, Row, Tensor};

/// A `Vec` of [`Row`]s, as one tensor.
pub mod rows {
    use super::*;

    /// Writes the field.
    pub fn serialize<R: Row + Serialize, S: Serializer>(
        rows: &[R],
        out: S,
    ) -> Result<S::Ok, S::Error> {
        if !out.is_human_readable() {
            return rows.serialize(out);
        }
        Reference::to(rows).serialize(out)
    }

    /// Reads the field.
    pub fn deserialize<'de, R: Row + Deserialize<'de>, D: Deserializer<'de>>(
        input: D,
    ) -> Result<Vec<R>, D::Error> {
        if !input.is_human_readable() {
            return Vec::deserialize(input);
        }
        Reference::deserialize(input)?.rows()
    }
}

/// A few `Vec`s of [`Row`]s, as a tensor each.
pub mod nested {
    use super::*;

    /// Writes the field.
    pub fn serialize<R: Row + Serialize, S: Serializer>(
        lists: &[Vec<R>],
        out: S,
    ) -> Result<S::Ok, S::Error> {
        if !out.is_human_readable() {
            return lists.serialize(out);
        }
        out.collect_seq(lists.iter().map(|rows| Reference::to(rows)))
    }

    /// Reads the field.
    pub fn deserialize<'de, R: Row + Deserialize<'de>, D: Deserializer<'de>>(
        input: D,
    ) -> Result<Vec<Vec<R>>, D::Error> {
        if !input.is_human_readable() {
            return Vec::deserialize(input);
        }
        Vec::<Reference>::deserialize(input)?.into_iter().map(Reference::rows).collect()
    }
}

/// A `Matrix`, as a tensor of its shape.
pub mod matrix {
    use super::*;
    use crate::matrix::Matrix;

    /// Writes the field.
    pub fn serialize<S: Serializer>(matrix: &Matrix, out: S) -> Result<S::Ok, S::Error> {
        if !out.is_human_readable() {
            return matrix.serialize(out);
        }
        let shape = vec![matrix.rows(), matrix.columns()];
        Tensor { shape, ..Tensor::of_rows(matrix.values().iter()) }.set_aside().serialize(out)
    }

    /// Reads the field.
    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Matrix, D::Error> {
        if !input.is_human_readable() {
            return Matrix::deserialize(input);
        }
        let tensor = Reference::deserialize(input)?.take()?;
        let (values, _) = tensor.bytes.as_chunks();
        let mut matrix = match (tensor.dtype, &tensor.shape[..]) {
            (Dtype::F32, &[rows, columns]) if rows.checked_mul(columns) == Some(values.len()) => {
                Matrix::zeros(rows, columns)
            }
            _ => return Err(D::Error::custom("a tensor is not a matrix of floats")),
        };
        for (value, bytes) in matrix.values_mut().iter_mut().zip(values) {
            *value = f32::from_le_bytes(*bytes);
        }
        Ok(matrix)
    }
}

/// A `Vec` of pairs of [`Row`]s, as a tensor of keys and one of values.
pub mod pairs {
    use super::*;

    #[derive(Serialize, Deserialize)]
    struct Columns {
        keys: Reference,
        values: Reference,
    }

    /// Writes the field.
    pub fn serialize<K: Row + Serialize, V: Row + Serialize, S: Serializer>(
        pairs: &[(K, V)],
        out: S,
    ) -> Result<S::Ok, S::Error> {
        if !out.is_human_readable() {
            return pairs.serialize(out);
        }
        let keys = Tensor::of_rows(pairs.iter().map(|(key, _)| key)).set_aside();
        let values = Tensor::of_rows(pairs.iter().map(|(_, value)| value)).set_aside();
        Columns { keys, values }.serialize(out)
    }

    /// Reads the field.
    pub fn deserialize<'de, K, V, D>(input: D) -> Result<Vec<(K, V)>, D::Error>
    where
        K: Row + Deserialize<'de>,
        V: Row + Deserialize<'de>,
        D: Deserializer<'de>,
    {
        if !input.is_human_readable() {
            return Vec::deserialize(input);
        }
        let columns = Columns::deserialize(input)?;
        let keys: Vec<K> = columns.keys.rows()?;
        let values: Vec<V> = columns.values.rows()?;
        if keys.len() != values.len() {
            return Err(D::Error::custom("a table has more keys than values, or fewer"));
        }
        Ok(keys.into_iter().zip(values).collect())
    }
}

/// A map from [`Row`]s to rows, as [`pairs`] in the order of the keys, so that equal maps have
/// equal bytes.
pub mod map {
    use super::*;

    /// Writes the field.
    pub fn serialize<'a, K, V, S>(
        map: impl IntoIterator<Item = (&'a K, &'a V)>,
        out: S,
    ) -> Result<S::Ok, S::Error>
    where
        K: Row + Serialize + Copy + Ord + 'a,
        V: Row + Serialize + Copy + 'a,
        S: Serializer,
    {
        let mut entries: Vec<(K, V)> = map.into_iter().map(|(&key, &value)| (key, value)).collect();
        entries.sort_unstable_by_key(|&(key, _)| key);
        pairs::serialize(&entries, out)
    }

    /// Reads the field.
    pub fn deserialize<'de, M, K, V, D>(input: D) -> Result<M, D::Error>
    where
        M: IntoIterator<Item = (K, V)> + FromIterator<(K, V)>,
        K: Row + Deserialize<'de>,
        V: Row + Deserialize<'de>,
        D: Deserializer<'de>,
    {
        Ok(pairs::deserialize(input)?.into_iter().collect())
    }
}

/// A small map whose keys JSON cannot have, as a list of its entries. It makes no tensor.
pub mod entries {
    use std::collections::BTreeMap;

    use super::*;

    /// Writes the field.
    pub fn serialize<K: Serialize, V: Serialize, S: Serializer>(
        map: &BTreeMap<K, V>,
        out: S,
    ) -> Result<S::Ok, S::Error> {
        out.collect_seq(map)
    }

    /// Reads the field.
    pub fn deserialize<
        'de,
        K: Ord + Deserialize<'de>,
        V: Deserialize<'de>,
        D: Deserializer<'de>,
    >(
        input: D,
    ) -> Result<BTreeMap<K, V>, D::Error> {
        Ok(Vec::deserialize(input)?.into_iter().collect())
    }
}
