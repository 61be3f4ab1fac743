//! Fetching files over HTTP: verified, and written whole or not at all.
//!
//! The proxy variables and the system's certificates are honoured. The hf-hub crate checks no hash,
//! and needs either an asynchronous runtime or to do without timeouts and those certificates.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

use ring::digest::{Context, SHA1_FOR_LEGACY_USE_ONLY, SHA256};
use ureq::http::{Response, Uri};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body, Proxy, ProxyProtocol};

use super::cache;
use crate::engine::controls::Controls;
use crate::{Error, Result};

/// What a server may take to answer.
pub const PATIENCE: Duration = Duration::from_secs(60);
/// A transfer that is slower than this has stalled.
const MIN_BYTES_A_SECOND: u64 = 10_000;
const MAX_REDIRECTS: usize = 10;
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
            .http_status_as_error(false)
            .max_redirects(0)
            .build();
        Self { agent: config.into(), mirror_variable, token: None, controls }
    }

    /// Sends this access token to the source, but not to another host that it redirects to.
    pub fn with_token(self, token: Option<String>) -> Self {
        Self { token, ..self }
    }

    /// The address of the mirror, if the user has named one.
    pub fn mirror(&self) -> Option<String> {
        variable(self.mirror_variable).map(|address| address.trim_end_matches('/').into())
    }

    /// A short reply, such as a listing. None if the server has nothing at this address.
    pub fn read(&self, url: &str) -> Result<Option<Vec<u8>>> {
        self.bytes(url, self.get(url, PATIENCE)?)
    }

    /// The same for a reply that is already at hand.
    pub fn bytes(&self, url: &str, reply: Response<Body>) -> Result<Option<Vec<u8>>> {
        // The Hugging Face hub does not tell a missing model from a private one.
        if matches!(reply.status().as_u16(), 401 | 404) && !is_gated(&reply) {
            return Ok(None);
        }
        self.body(url, reply)?.read_to_vec().map(Some).map_err(|error| self.failure(url, error))
    }

    /// Puts the file at `url` in `path`, unless it is there already.
    pub fn save(&self, url: &str, checksum: Checksum<'_>, path: &Path) -> Result<()> {
        if checksum.matches(path) {
            return Ok(());
        }
        let size = checksum.size;
        let allowed = PATIENCE + Duration::from_secs(size / MIN_BYTES_A_SECOND);
        let body = self.body(url, self.get(url, allowed)?)?;
        // One byte more than is due shows that the reply is too long.
        let mut reply = body.into_reader().take(size.saturating_add(1));
        let mut file = cache::create(path)?;
        let mut hasher = Hasher::new(checksum);

        let observer = &self.controls.observer;
        let title = format!("download {}", path.file_name().unwrap_or_default().display());
        observer.begin(&title, "kB", 0, size.div_ceil(KILOBYTE) as usize);
        let mut buffer = vec![0; 1 << 16];
        let mut received = 0;
        let cut_off =
            |received: u64| format!("the reply was cut off after {received} of {size} bytes");
        loop {
            self.controls.check_interrupt()?;
            let length = match reply.read(&mut buffer) {
                Ok(0) => break,
                Ok(length) => length,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => {
                    return Err(self.failure(url, format!("{} ({error})", cut_off(received))));
                }
            };
            file.write_all(&buffer[..length])?;
            hasher.write_all(&buffer[..length])?;
            received += length as u64;
            observer.advance(received.div_ceil(KILOBYTE) as usize);
        }
        if received < size {
            return Err(self.failure(url, cut_off(received)));
        }
        if !hasher.matches() {
            return Err(self.failure(url, "the reply does not have the listed checksum"));
        }
        file.commit()?;
        observer.end();
        Ok(())
    }

    /// The reply at the end of any redirects, each of which may need another proxy.
    pub fn get(&self, url: &str, allowed: Duration) -> Result<Response<Body>> {
        let parse = |text: &str| text.parse::<Uri>().map_err(|error| self.failure(url, error));
        let origin = |uri: &Uri| Some(format!("{}://{}", uri.scheme()?, uri.authority()?));
        let mut uri = parse(url)?;
        let source = origin(&uri);
        for _ in 0..MAX_REDIRECTS {
            let proxy = proxy(&uri).map_err(|cause| self.failure(url, cause))?;
            let config = self.agent.get(&uri).config().proxy(proxy);
            let mut request = config.timeout_global(Some(allowed)).build();
            if let Some(token) = self.token.as_ref().filter(|_| origin(&uri) == source) {
                request = request.header("Authorization", format!("Bearer {token}"));
            }
            let reply = request.call().map_err(|error| self.failure(url, error))?;
            let Some(next) = header(&reply, "location").filter(|_| reply.status().is_redirection())
            else {
                return Ok(reply);
            };
            let base = origin(&uri).filter(|_| next.starts_with('/')).unwrap_or_default();
            uri = parse(&(base + next))?;
        }
        Err(self.failure(url, "it redirects without end"))
    }

    /// The content of a reply, unless it is a refusal.
    pub fn body(&self, url: &str, reply: Response<Body>) -> Result<Body> {
        match reply.status() {
            status if status.is_success() => Ok(reply.into_body()),
            _ if is_gated(&reply) => Err(Error::Failed(format!(
                "cannot download {url}: the model is gated. Accept its terms on its page, and give \
                 a token with `hf auth login` or in HF_TOKEN"
            ))),
            status if status == 429 => {
                Err(self.failure(url, "the server has had too many requests this hour"))
            }
            status => Err(self.failure(url, format!("the server answers {status}"))),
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

/// An environment variable, unless it is empty.
pub fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

fn header<'a>(reply: &'a Response<Body>, name: &str) -> Option<&'a str> {
    reply.headers().get(name)?.to_str().ok()
}

fn is_gated(reply: &Response<Body>) -> bool {
    header(reply, "x-error-code") == Some("GatedRepo")
}

/// The proxy for an address. By default ureq silently ignores one that it cannot use.
fn proxy(uri: &Uri) -> Result<Option<Proxy>, String> {
    let in_either_case = |name: &str| variable(&name.to_lowercase()).or_else(|| variable(name));
    let own = if uri.scheme_str() == Some("http") { "HTTP_PROXY" } else { "HTTPS_PROXY" };
    let names = [own, "ALL_PROXY", "HTTPS_PROXY", "HTTP_PROXY"];
    let Some((name, address)) = names.iter().find_map(|name| Some((name, in_either_case(name)?)))
    else {
        return Ok(None);
    };
    // Only the builder takes exceptions, and any proxy will do to test them.
    let exceptions = in_either_case("NO_PROXY").unwrap_or_default();
    let builder = exceptions
        .split(',')
        .map(str::trim)
        .fold(Proxy::builder(ProxyProtocol::Http), |builder, host| builder.no_proxy(host));
    if builder.build().is_ok_and(|any| any.is_no_proxy(uri)) {
        return Ok(None);
    }
    let is_http = |it: &Proxy| matches!(it.protocol(), ProxyProtocol::Http | ProxyProtocol::Https);
    let usable = Proxy::new(&address).ok().filter(is_http);
    usable.map(Some).ok_or(format!("{name} is not an HTTP proxy; name one in {own}"))
}

/// The [`Hash::Git`] of these bytes.
pub fn git_hash(bytes: &[u8]) -> String {
    let mut hasher = Hasher::new(Checksum { size: bytes.len() as u64, hash: Hash::Git("") });
    hasher.context.update(bytes);
    hasher.finish()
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
        let expected = self.expected;
        self.finish() == expected
    }

    fn finish(self) -> String {
        let digest = self.context.finish();
        digest.as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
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
