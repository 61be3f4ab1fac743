//! Reads version 1 of a model or checkpoint into today's types.
//!
//! Version 1 is postcard, which has the fields of a struct in order and without names. This reader
//! knows how many each struct had then, so a field that was appended since takes its
//! `#[serde(default)]`.

use postcard::de_flavors::Slice;
use postcard::{Error, Result};
use serde::de::{self, DeserializeOwned, DeserializeSeed, IntoDeserializer, Visitor};
use serde::{Deserialize, Deserializer};

/// How many fields a struct had, by the name that serde gives it now.
fn fields_then(name: &str) -> Option<usize> {
    Some(match name {
        "Boundaries" | "Induction" | "Slot" | "TargetClasses" | "Weights" | "WordClasses" => 1,
        "Adam" | "Aligner" | "AlignerState" | "Analysis" | "Bucket" | "Counts" | "Example" => 2,
        "Jumps" | "Linear" | "Moments" | "Parameter" | "Span" | "Sums" | "Sweep" | "Table" => 2,
        "Tagging" | "Tallies" | "Tally" | "TrainingState" => 2,
        "ArcParser" | "CcmParser" | "Chain" | "Grammar" | "Lstm" | "Matrix" | "Role" => 3,
        "SideCounts" | "SpanParser" => 3,
        "Conventions" | "Encoder" | "Model" | "Priors" | "Scorer" | "Symbol" => 4,
        "TaggerState" | "TreeletMasses" | "Vocabulary" => 4,
        "Tagger" => 5,
        "Attachments" | "Rule" | "RuleCounts" => 6,
        _ => return None,
    })
}

/// The value in the unpacked bytes of a blob.
pub fn read<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let mut reader = Reader(postcard::Deserializer::from_bytes(bytes));
    let value = T::deserialize(&mut reader)?;
    match reader.0.finalize()? {
        [] => Ok(value),
        _ => Err(Error::DeserializeBadEncoding),
    }
}

/// Leaves numbers and strings to postcard, and walks whatever may hold a struct.
struct Reader<'de>(postcard::Deserializer<'de, Slice<'de>>);

/// The next so many items or entries.
struct Items<'a, 'de> {
    reader: &'a mut Reader<'de>,
    left: usize,
}

macro_rules! leave_to_postcard {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.0.$method(visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for &mut Reader<'de> {
    type Error = Error;

    leave_to_postcard! {
        deserialize_any deserialize_bool deserialize_char deserialize_str deserialize_string
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_f32
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_f64
        deserialize_bytes deserialize_byte_buf deserialize_unit deserialize_identifier
        deserialize_ignored_any
    }

    fn is_human_readable(&self) -> bool {
        false
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        let fields = fields_then(name).ok_or(Error::WontImplement)?;
        visitor.visit_seq(Items { reader: self, left: fields })
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if bool::deserialize(&mut self.0)? {
            visitor.visit_some(self)
        } else {
            visitor.visit_none()
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let length = usize::deserialize(&mut self.0)?;
        visitor.visit_seq(Items { reader: self, left: length })
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let length = usize::deserialize(&mut self.0)?;
        visitor.visit_map(Items { reader: self, left: length })
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value> {
        visitor.visit_seq(Items { reader: self, left: length })
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_seq(Items { reader: self, left: length })
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_enum(self)
    }
}

impl<'de> de::SeqAccess<'de> for Items<'_, 'de> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if self.left == 0 {
            return Ok(None);
        }
        self.left -= 1;
        seed.deserialize(&mut *self.reader).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.left)
    }
}

impl<'de> de::MapAccess<'de> for Items<'_, 'de> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        de::SeqAccess::next_element_seed(self, seed)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        seed.deserialize(&mut *self.reader)
    }
}

impl<'de> de::EnumAccess<'de> for &mut Reader<'de> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let number = u32::deserialize(&mut self.0)?;
        Ok((seed.deserialize(IntoDeserializer::<Error>::into_deserializer(number))?, self))
    }
}

/// Version 1 had no variant with several fields.
impl<'de> de::VariantAccess<'de> for &mut Reader<'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        seed.deserialize(self)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, _: V) -> Result<V::Value> {
        Err(Error::DeserializeBadEnum)
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], _: V) -> Result<V::Value> {
        Err(Error::DeserializeBadEnum)
    }
}
