//! Hands a library's reader a little of an [`Input`] at a time, so that its line number stays true.

use std::io::{self, BufRead, Read};

use treegraft_syntax::{Error, Result};

use crate::Input;
use crate::limits::{RECORD_BYTES, oversized};

pub struct Pieces {
    pub input: Input,
    /// The byte that ends a piece, as the end of a line does.
    stop: u8,
    piece: Vec<u8>,
    used: usize,
    /// What a record is called, and how much of the one at hand has been read.
    record: &'static str,
    record_bytes: usize,
    /// The input's own error, which the library can only pass on as an I/O error.
    fault: Option<Error>,
}

impl Pieces {
    pub fn new(input: Input, stop: u8, record: &'static str) -> Self {
        Self { input, stop, piece: Vec::new(), used: 0, record, record_bytes: 0, fault: None }
    }

    /// Starts the count against [`RECORD_BYTES`] afresh.
    pub fn begin_record(&mut self) {
        self.record_bytes = 0;
    }

    /// The piece read last.
    pub fn last(&self) -> &[u8] {
        &self.piece
    }

    /// The error behind the library's: the input's own, or else `cause` at the line at hand.
    pub fn fault(&mut self, cause: impl std::fmt::Display) -> Error {
        self.fault.take().unwrap_or_else(|| self.input.fault(cause))
    }

    fn read_piece(&mut self) -> Result<()> {
        self.piece.clear();
        self.used = 0;
        if let Some(piece) = self.input.next_piece(self.stop)? {
            self.piece.extend(piece.bytes());
            self.piece.extend((self.piece.last() != Some(&self.stop)).then_some(b'\n'));
        }
        self.record_bytes += self.piece.len();
        if self.record_bytes > RECORD_BYTES {
            return Err(self.input.fault(oversized(self.record)));
        }
        Ok(())
    }
}

impl BufRead for Pieces {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.used == self.piece.len()
            && let Err(fault) = self.read_piece()
        {
            self.fault = Some(fault);
            return Err(io::ErrorKind::InvalidData.into());
        }
        Ok(&self.piece[self.used..])
    }

    fn consume(&mut self, count: usize) {
        self.used += count;
    }
}

impl Read for Pieces {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}
