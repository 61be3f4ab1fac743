//! Recognises gzip, bzip2, zstd and xz by their first bytes, and unpacks them within limits.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;
use liblzma::read::XzDecoder;
use liblzma::stream::{CONCATENATED, Stream};

use super::window::Window;
use crate::limits::{MIB, UNPACKED_BYTES, UNPACKED_RATIO};

/// Four times what `xz -9` needs.
const XZ_MEMORY: u64 = 256 * MIB as u64;

/// The bytes taken so far from a file as it lies on disk. Every layer of packing inside the file
/// is measured against them, so that layers do not multiply the limit.
#[derive(Clone, Default)]
pub struct Budget(Arc<AtomicUsize>);

impl Budget {
    /// The stream, with what is read of it added to the budget.
    pub fn count(&self, stream: impl Read + Send + 'static) -> Window {
        Window::new(Counted { stream, budget: self.clone() })
    }

    fn add(&self, bytes: usize) {
        self.0.fetch_add(bytes, Relaxed);
    }

    /// Fails if so many unpacked bytes are too many.
    pub fn check(&self, unpacked_bytes: usize) -> io::Result<()> {
        let allowed = self.0.load(Relaxed).saturating_mul(UNPACKED_RATIO);
        if unpacked_bytes > allowed.max(UNPACKED_BYTES) {
            let cause = format!(
                "the archive unpacks to more than the limit of {} MiB and {UNPACKED_RATIO} times \
                 its size; if that is as it should be, unpack it first",
                UNPACKED_BYTES / MIB
            );
            return Err(io::Error::other(cause));
        }
        Ok(())
    }

    /// The output of a decoder, which ends in an error when it passes the limit.
    pub fn limit(&self, decoder: impl Read + Send + 'static) -> Window {
        Window::new(Limited { decoder, budget: self.clone(), unpacked_bytes: 0 })
    }

    /// The stream's content, whether it is compressed or not.
    pub fn unpack(&self, mut stream: Window) -> io::Result<Window> {
        Ok(match Compression::of(&mut stream)? {
            Some(Compression::Gzip) => self.limit(MultiGzDecoder::new(stream)),
            Some(Compression::Bzip2) => self.limit(MultiBzDecoder::new(stream)),
            Some(Compression::Zstd) => self.limit(zstd::Decoder::new(stream)?),
            Some(Compression::Xz) => {
                let xz = Stream::new_stream_decoder(XZ_MEMORY, CONCATENATED)?;
                self.limit(XzDecoder::new_stream(stream, xz))
            }
            None => stream,
        })
    }
}

pub enum Compression {
    Gzip,
    Bzip2,
    Zstd,
    Xz,
}

impl Compression {
    pub fn of(stream: &mut Window) -> io::Result<Option<Self>> {
        Ok(Some(match *stream.peek(6)? {
            [0x1F, 0x8B, ..] => Self::Gzip,
            // The second form is an empty file.
            [b'B', b'Z', b'h', _, b'1', b'A'] | [b'B', b'Z', b'h', _, 0x17, 0x72] => Self::Bzip2,
            // The second form is the skippable frame that pzstd puts first.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::Zstd,
            [0xFD, b'7', b'z', b'X', b'Z', 0] => Self::Xz,
            _ => return Ok(None),
        }))
    }
}

/// The error for a fault inside an archive, unless it has been put into words already.
pub fn damaged(cause: io::Error) -> io::Error {
    if cause.to_string().starts_with("the archive ") {
        return cause;
    }
    io::Error::other(format!("the archive is damaged or cut off ({cause})"))
}

struct Counted<R> {
    stream: R,
    budget: Budget,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(out)?;
        self.budget.add(count);
        Ok(count)
    }
}

struct Limited<R> {
    decoder: R,
    budget: Budget,
    unpacked_bytes: usize,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(out).map_err(damaged)?;
        self.unpacked_bytes += count;
        self.budget.check(self.unpacked_bytes)?;
        Ok(count)
    }
}
