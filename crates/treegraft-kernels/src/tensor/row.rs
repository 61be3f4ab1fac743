//! The values that can be one row of a tensor.

use std::num::NonZeroU64;

use super::Dtype;
use treegraft_syntax::Span;

/// A fixed count of numbers of one type. A struct becomes one by way of an array.
pub trait Row: Sized {
    /// The type of the numbers.
    const DTYPE: Dtype;
    /// Their count.
    const WIDTH: usize;
    /// The room that they take.
    const BYTES: usize = Self::WIDTH
        * match Self::DTYPE {
            Dtype::I8 | Dtype::U8 => 1,
            Dtype::I16 | Dtype::U16 => 2,
            Dtype::U32 | Dtype::F32 => 4,
            Dtype::U64 | Dtype::F64 => 8,
        };

    /// Fills [`Self::BYTES`] bytes.
    fn write(&self, bytes: &mut [u8]);

    /// The value in so many bytes, if they hold one.
    fn read(bytes: &[u8]) -> Option<Self>;
}

macro_rules! numbers {
    ($($number:ty => $dtype:ident),*) => {$(
        impl Row for $number {
            const DTYPE: Dtype = Dtype::$dtype;
            const WIDTH: usize = 1;

            #[inline]
            fn write(&self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.to_le_bytes());
            }

            #[inline]
            fn read(bytes: &[u8]) -> Option<Self> {
                bytes.try_into().ok().map(Self::from_le_bytes)
            }
        }
    )*};
}

numbers!(i8 => I8, u8 => U8, i16 => I16, u16 => U16, u32 => U32, u64 => U64, f32 => F32, f64 => F64);

impl Row for usize {
    const DTYPE: Dtype = Dtype::U64;
    const WIDTH: usize = 1;

    #[inline]
    fn write(&self, bytes: &mut [u8]) {
        (*self as u64).write(bytes);
    }

    #[inline]
    fn read(bytes: &[u8]) -> Option<Self> {
        u64::read(bytes)?.try_into().ok()
    }
}

impl Row for NonZeroU64 {
    const DTYPE: Dtype = Dtype::U64;
    const WIDTH: usize = 1;

    #[inline]
    fn write(&self, bytes: &mut [u8]) {
        self.get().write(bytes);
    }

    #[inline]
    fn read(bytes: &[u8]) -> Option<Self> {
        Self::new(u64::read(bytes)?)
    }
}

impl<R: Row + Copy, const N: usize> Row for [R; N] {
    const DTYPE: Dtype = R::DTYPE;
    const WIDTH: usize = N * R::WIDTH;

    #[inline]
    fn write(&self, bytes: &mut [u8]) {
        for (item, place) in self.iter().zip(bytes.chunks_exact_mut(R::BYTES)) {
            item.write(place);
        }
    }

    #[inline]
    fn read(bytes: &[u8]) -> Option<Self> {
        let mut items = [R::read(bytes.get(..R::BYTES)?)?; N];
        for (item, place) in items.iter_mut().zip(bytes.chunks_exact(R::BYTES)) {
            *item = R::read(place)?;
        }
        Some(items)
    }
}

impl<R: Row + Copy> Row for (R, R) {
    const DTYPE: Dtype = R::DTYPE;
    const WIDTH: usize = 2 * R::WIDTH;

    #[inline]
    fn write(&self, bytes: &mut [u8]) {
        [self.0, self.1].write(bytes);
    }

    #[inline]
    fn read(bytes: &[u8]) -> Option<Self> {
        <[R; 2]>::read(bytes).map(Self::from)
    }
}

impl Row for Span {
    const DTYPE: Dtype = Dtype::U64;
    const WIDTH: usize = 2;

    #[inline]
    fn write(&self, bytes: &mut [u8]) {
        [self.start, self.end].write(bytes);
    }

    #[inline]
    fn read(bytes: &[u8]) -> Option<Self> {
        let [start, end] = Row::read(bytes)?;
        Some(Self { start, end })
    }
}
