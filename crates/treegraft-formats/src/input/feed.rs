//! A terminal or a pipe, read on a thread of its own so that a pause in it can be seen.

use std::cell::RefCell;
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

const CHUNK_BYTES: usize = 64 * 1024;

/// Chunks that may wait to be used: enough for a full batch while the last one is parsed.
const WAITING_CHUNKS: usize = 64;

/// How long a stream must be silent before what it has written is taken as a fair sample.
const PAUSE: Duration = Duration::from_millis(20);

/// The same where that looks like the first part of a tree or of a CoNLL-U sentence.
const LONG_PAUSE: Duration = Duration::from_secs(2);

/// The bytes of a stream, as they arrive.
pub struct Feed {
    chunks: Receiver<io::Result<Vec<u8>>>,
    /// A chunk that arrived while a pause was looked for.
    ahead: RefCell<Option<io::Result<Vec<u8>>>>,
}

impl Feed {
    pub fn new(mut stream: impl Read + Send + 'static) -> Self {
        let (sender, chunks) = mpsc::sync_channel(WAITING_CHUNKS);
        thread::spawn(move || {
            let mut buffer = vec![0; CHUNK_BYTES];
            loop {
                let chunk = match stream.read(&mut buffer) {
                    Ok(0) => break,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    read => read.map(|count| buffer[..count].to_vec()),
                };
                let has_failed = chunk.is_err();
                if sender.send(chunk).is_err() || has_failed {
                    break;
                }
            }
        });
        Self { chunks, ahead: RefCell::new(None) }
    }

    /// Waits for the next bytes. There are none at the end.
    pub fn next_chunk(&mut self) -> io::Result<Vec<u8>> {
        self.ahead.take().or_else(|| self.chunks.recv().ok()).unwrap_or(Ok(Vec::new()))
    }

    /// Whether the stream is open, but writes nothing for this long.
    pub fn is_silent_for(&self, time: Duration) -> bool {
        let mut ahead = self.ahead.borrow_mut();
        if ahead.is_some() {
            return false;
        }
        match self.chunks.recv_timeout(time) {
            Ok(chunk) => *ahead = Some(chunk),
            Err(RecvTimeoutError::Timeout) => return true,
            Err(RecvTimeoutError::Disconnected) => {}
        }
        false
    }

    /// Whether the stream has stopped after the whole lines in `bytes`, as if to await an answer.
    pub fn pauses_after(&self, bytes: &[u8]) -> bool {
        let count = |bracket| memchr::memchr_iter(bracket, bytes).count();
        let text = bytes.trim_ascii_start();
        let has_blank_end = bytes.ends_with(b"\n\n") || bytes.ends_with(b"\n\r\n");
        let is_block =
            text.starts_with(b"# ") || text.starts_with(b"1\t") || text.starts_with(b"\\");
        let is_tree = text.starts_with(b"(") && count(b'(') > count(b')');
        let is_partial = text.is_empty() || is_tree || (is_block && !has_blank_end);
        bytes.ends_with(b"\n") && self.is_silent_for(if is_partial { LONG_PAUSE } else { PAUSE })
    }
}
