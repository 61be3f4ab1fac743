//! A buffered reader that can look far ahead, on pipes as well as files.

use std::io::{self, Read};
use std::time::Duration;

use super::feed::Feed;

const CHUNK_BYTES: u64 = 64 * 1024;

/// The bytes of a stream that have been read but not yet used.
pub struct Window {
    stream: Box<dyn Read + Send>,
    /// Stands in for the stream where lines are to be answered as they arrive.
    feed: Option<Feed>,
    buffer: Vec<u8>,
    start: usize,
    ended: bool,
}

impl Window {
    pub fn new(stream: impl Read + Send + 'static) -> Self {
        Self { stream: Box::new(stream), feed: None, buffer: Vec::new(), start: 0, ended: false }
    }

    /// A window that looks no further ahead than to where the stream pauses.
    pub fn live(stream: impl Read + Send + 'static) -> Self {
        Self { feed: Some(Feed::new(stream)), ..Self::new(io::empty()) }
    }

    /// Whether it is live, and the next filled line has not arrived.
    pub fn is_waiting(&self) -> bool {
        self.feed.as_ref().is_some_and(|feed| {
            !self.buffered().trim_ascii_start().contains(&b'\n')
                && feed.is_silent_for(Duration::ZERO)
        })
    }

    fn is_paused(&self) -> bool {
        self.feed.as_ref().is_some_and(|feed| feed.pauses_after(self.buffered()))
    }

    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// Lengthens [`Self::buffered`], unless the stream has ended.
    pub fn read_more(&mut self) -> io::Result<bool> {
        if self.ended {
            return Ok(false);
        }
        self.buffer.drain(..self.start);
        self.start = 0;
        if let Some(feed) = &mut self.feed {
            let chunk = feed.next_chunk()?;
            self.buffer.extend(&chunk);
            self.ended = chunk.is_empty();
            return Ok(!self.ended);
        }
        let count = self.stream.by_ref().take(CHUNK_BYTES).read_to_end(&mut self.buffer)?;
        self.ended = (count as u64) < CHUNK_BYTES;
        Ok(count > 0)
    }

    /// The next `count` bytes; fewer only at the end of the stream, or at a pause in a live one.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        while self.buffered().len() < count && !self.is_paused() && self.read_more()? {}
        Ok(&self.buffered()[..count.min(self.buffered().len())])
    }

    pub fn advance(&mut self, count: usize) {
        self.start = (self.start + count).min(self.buffer.len());
    }
}

impl Read for Window {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.peek(1)?;
        let count = self.buffered().read(out)?;
        self.advance(count);
        Ok(count)
    }
}
