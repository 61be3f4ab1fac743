//! Fetching files over HTTP: verified, and written whole or not at all.
//!
//! The proxy variables and the system's certificates are honoured.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

use ring::digest::{Context, SHA1_FOR_LEGACY_USE_ONLY, SHA256};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body};

use super::cache;
use crate::engine::controls::Controls;
use crate::{Error, Result};

/// What a server may take to answer.
const PATIENCE: Duration = Duration::from_secs(60);
/// A transfer that is slower than this has stalled.
const MIN_BYTES_A_SECOND: u64 = 10_000;
const KILOBYTE: u64 = 1000;

/// What a file must be, as its repository lists it.
#[derive(Clone, Copy, Debug)]
pub struct Checksum<'a> {
    /// Its length in bytes.
    pub size: u64,
    /// The hash of its bytes.
    pub hash: Hash<'a>,
}

/// A hash, in hexadecimal.
#[derive(Clone, Copy, Debug)]
pub enum Hash<'a> {
    /// What `git hash-object` prints: the SHA-1 of a header and the bytes.
    Git(&'a str),
    /// By this Git LFS knows a large file.
    Sha256(&'a str),
}

impl Checksum<'_> {
    /// Whether the file at `path` is that file.
    pub fn matches(self, path: &Path) -> bool {
        let check = || -> io::Result<bool> {
            let mut hasher = Hasher::new(self);
            io::copy(&mut File::open(path)?, &mut hasher)?;
            Ok(hasher.matches())
        };
        check().unwrap_or(false)
    }
}

/// A client of one source of files.
pub struct Downloader<'a> {
    agent: Agent,
    /// The environment variable that moves this source to a mirror.
    mirror_variable: &'static str,
    token: Option<String>,
    controls: &'a Controls,
}

impl<'a> Downloader<'a> {
    pub fn new(mirror_variable: &'static str, controls: &'a Controls) -> Self {
        #[allow(
            deprecated,
            reason = "ring lacks post-quantum keys, which public files do not need"
        )]
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into())
            .build();
        let config = Agent::config_builder()
            .tls_config(tls)
            .user_agent(concat!("treegraft/", env!("CARGO_PKG_VERSION")))
            .timeout_connect(Some(PATIENCE))
            .build();
        Self { agent: config.into(), mirror_variable, token: None, controls }
    }

    /// Sends this access token to the source, but not to where the source redirects.
    pub fn with_token(self, token: Option<String>) -> Self {
        Self { token, ..self }
    }

    /// The address of the mirror, if the user has named one.
    pub fn mirror(&self) -> Option<String> {
        let address = std::env::var(self.mirror_variable).ok()?;
        (!address.is_empty()).then(|| address.trim_end_matches('/').into())
    }

    /// A short reply, such as a listing. None if the server has nothing at this address.
    pub fn read(&self, url: &str) -> Result<Option<Vec<u8>>> {
        let Some(mut body) = self.get(url, PATIENCE)? else { return Ok(None) };
        body.read_to_vec().map(Some).map_err(|error| self.failure(url, error))
    }

    /// Puts the file at `url` in `path`, unless it is there already.
    pub fn save(&self, url: &str, checksum: Checksum<'_>, path: &Path) -> Result<()> {
        if checksum.matches(path) {
            return Ok(());
        }
        let size = checksum.size;
        let allowed = PATIENCE + Duration::from_secs(size / MIN_BYTES_A_SECOND);
        let body = self.get(url, allowed)?.ok_or_else(|| self.failure(url, "it is not there"))?;
        // One byte more than is due shows that the reply is too long.
        let mut reply = body.into_reader().take(size.saturating_add(1));
        let mut file = cache::create(path)?;
        let mut hasher = Hasher::new(checksum);

        let observer = &self.controls.observer;
        let title = format!("download {}", path.file_name().unwrap_or_default().display());
        observer.begin(&title, "kB", 0, size.div_ceil(KILOBYTE) as usize);
        let mut buffer = vec![0; 1 << 16];
        let mut received = 0;
        loop {
            self.controls.check_interrupt()?;
            let length = match reply.read(&mut buffer) {
                Ok(0) => break,
                Ok(length) => length,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => {
                    let cause = format!("the reply was cut off after {received} of {size} bytes");
                    return Err(self.failure(url, format!("{cause} ({error})")));
                }
            };
            file.write_all(&buffer[..length])?;
            hasher.write_all(&buffer[..length])?;
            received += length as u64;
            observer.advance(received.div_ceil(KILOBYTE) as usize);
        }
        if received < size {
            let cause = format!("the reply was cut off after {received} of {size} bytes");
            return Err(self.failure(url, cause));
        }
        if !hasher.matches() {
            return Err(self.failure(url, "the reply does not have the listed checksum"));
        }
        file.commit()?;
        observer.end();
        Ok(())
    }

    fn get(&self, url: &str, allowed: Duration) -> Result<Option<Body>> {
        let mut request = self.agent.get(url).config().timeout_global(Some(allowed)).build();
        if let Some(token) = &self.token {
            request = request.header("Authorization", format!("Bearer {token}"));
        }
        match request.call() {
            Ok(response) => Ok(Some(response.into_body())),
            // The Hugging Face hub does not tell a missing model from a private one.
            Err(ureq::Error::StatusCode(401 | 404)) => Ok(None),
            Err(ureq::Error::StatusCode(status @ (403 | 429))) => Err(self.failure(
                url,
                format!("the server refuses ({status}), perhaps after too many requests this hour"),
            )),
            Err(error) => Err(self.failure(url, error)),
        }
    }

    /// The error for a download that went wrong.
    pub fn failure(&self, url: &str, cause: impl Display) -> Error {
        Error::Failed(format!(
            "cannot download {url}: {cause}. Check the network and repeat the command, \
             name a mirror in {}, or give a file instead of a name",
            self.mirror_variable
        ))
    }
}

/// Works out a file's [`Hash`].
struct Hasher<'a> {
    context: Context,
    expected: &'a str,
}

impl<'a> Hasher<'a> {
    fn new(checksum: Checksum<'a>) -> Self {
        match checksum.hash {
            Hash::Git(expected) => {
                let mut context = Context::new(&SHA1_FOR_LEGACY_USE_ONLY);
                context.update(format!("blob {}\0", checksum.size).as_bytes());
                Self { context, expected }
            }
            Hash::Sha256(expected) => Self { context: Context::new(&SHA256), expected },
        }
    }

    fn matches(self) -> bool {
        let digest = self.context.finish();
        digest.as_ref().iter().map(|byte| format!("{byte:02x}")).collect::<String>()
            == self.expected
    }
}

impl Write for Hasher<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.context.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checksum_is_that_of_git_hash_object() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let checksum =
            Checksum { size: 6, hash: Hash::Git("ce013625030ba8dba906f756967f9e9ca394464a") };
        for (content, matches) in [("hello\n", true), ("hallo\n", false), ("hello", false)] {
            std::fs::write(&file, content).unwrap();
            assert_eq!(checksum.matches(file.path()), matches);
        }
    }
}
