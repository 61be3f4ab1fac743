//! Lists the members of a zip or tar archive, and unpacks them. Nothing goes to disk.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::CrcReader;
use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, RECOMMENDED_BUFFER_SIZE, ZipArchive};

use super::unpack::{Budget, Compression, damaged};
use super::window::Window;
use crate::limits::{HELD_BYTES, MEMBERS, MIB};

const LOCKED: &str = "the archive has a password";

/// An archive's bytes, which must be read twice: for the list of members, and for a member.
enum Origin {
    File(PathBuf),
    /// What came through a pipe, already rid of any outer compression.
    Memory(Arc<[u8]>),
}

trait Seekable: Read + Seek + Send {}

impl<T: Read + Seek + Send> Seekable for T {}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Zip,
    Tar,
}

struct Member {
    name: String,
    /// Where its bytes start, and how many they are.
    start: u64,
    length: u64,
    packing: Packing,
}

enum Packing {
    Tar,
    Zip { method: CompressionMethod, checksum: u32 },
    Encrypted,
}

/// An open archive.
pub struct Archive {
    origin: Origin,
    members: Vec<Member>,
    budget: Budget,
}

/// What a file turns out to be.
pub enum Content {
    Stream(Window),
    Archive(Archive),
}

impl Content {
    /// Unpacks `bytes` as far as can be done without choosing. `path` can open them again.
    pub fn of(mut bytes: Window, path: Option<&Path>) -> io::Result<Self> {
        let budget = Budget::default();
        let is_compressed = Compression::of(&mut bytes)?.is_some();
        let mut stream = if is_compressed { budget.unpack(budget.count(bytes))? } else { bytes };
        let Some(kind) = Kind::of(&mut stream)? else { return Ok(Self::Stream(stream)) };
        let origin = match path {
            Some(path) if path.is_file() && (kind == Kind::Tar || !is_compressed) => {
                Origin::File(path.into())
            }
            _ if is_compressed => Origin::Memory(hold(stream)?),
            _ => Origin::Memory(hold(budget.count(stream))?),
        };
        let mut archive = Archive { origin, members: Vec::new(), budget };
        let listed = if kind == Kind::Zip { archive.list_zip() } else { archive.list_tar() };
        archive.members = listed.map_err(damaged)?;
        Ok(Self::Archive(archive))
    }
}

impl Kind {
    fn of(stream: &mut Window) -> io::Result<Option<Self>> {
        if stream.peek(4)? == b"PK\x03\x04" {
            return Ok(Some(Self::Zip));
        }
        // A tar header has zero bytes after its name of at most 100, and text has none.
        let may_be_tar = stream.buffered().iter().take(160).any(|&byte| byte == 0);
        let is_tar = may_be_tar && stream.peek(262)?.get(257..) == Some(b"ustar");
        Ok(is_tar.then_some(Self::Tar))
    }
}

fn hold(stream: Window) -> io::Result<Arc<[u8]>> {
    let mut bytes = Vec::new();
    if stream.take(HELD_BYTES as u64 + 1).read_to_end(&mut bytes)? > HELD_BYTES {
        return Err(io::Error::other(format!(
            "an archive from a pipe is held in memory, and this is over the limit of {} MiB; give \
             it as a file",
            HELD_BYTES / MIB
        )));
    }
    Ok(bytes.into())
}

fn push(
    members: &mut Vec<Member>,
    name: &[u8],
    member: impl FnOnce(String) -> Member,
) -> io::Result<()> {
    if members.len() == MEMBERS {
        let cause = format!("the archive has more files than the limit of {MEMBERS}");
        return Err(io::Error::other(cause));
    }
    // No real path is longer, and a tar file can make one as long as it likes.
    let name = String::from_utf8_lossy(&name[..name.len().min(1024)]).replace('\\', "/");
    members.push(member(name.trim_start_matches("./").to_owned()));
    Ok(())
}

impl Archive {
    /// The names of its files, without its folders and links.
    pub fn names(&self) -> Vec<&str> {
        self.members.iter().map(|member| member.name.as_str()).collect()
    }

    /// What limits all that is unpacked from it.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The content of a member. If that is compressed in its turn, it is unpacked too.
    pub fn open(&self, name: &str) -> io::Result<Window> {
        let member = self.members.iter().rfind(|member| member.name == name);
        let member = member.ok_or_else(|| io::Error::other(format!("the archive lacks {name}")))?;
        let stream = match member.packing {
            Packing::Tar => {
                let mut whole = self.unpacked()?;
                io::copy(&mut whole.by_ref().take(member.start), &mut io::sink())?;
                Window::new(whole.take(member.length))
            }
            Packing::Zip { method, checksum } => self.open_zipped(member, method, checksum)?,
            Packing::Encrypted => return Err(io::Error::other(LOCKED)),
        };
        let mut stream = self.budget.unpack(stream)?;
        if Kind::of(&mut stream)?.is_some() {
            let cause = "this is an archive or a workbook inside an archive; unpack the outer one";
            return Err(io::Error::other(cause));
        }
        Ok(stream)
    }

    /// The contents of the wanted members by name, in one pass. The limits apply to their sum.
    pub fn contents(
        &self,
        is_wanted: impl Fn(&str) -> bool,
    ) -> io::Result<BTreeMap<&str, Arc<[u8]>>> {
        let mut held_bytes = 0;
        let mut hold = |stream: &mut dyn Read| -> io::Result<Arc<[u8]>> {
            let (mut bytes, room) = (Vec::new(), HELD_BYTES - held_bytes);
            held_bytes += stream.take(room as u64 + 1).read_to_end(&mut bytes)?;
            self.budget.check(held_bytes)?;
            if held_bytes > HELD_BYTES {
                return Err(io::Error::other(format!(
                    "the archive's files are over the limit of {} MiB; name one, or unpack it first",
                    HELD_BYTES / MIB
                )));
            }
            Ok(bytes.into())
        };
        let mut contents = BTreeMap::new();
        let (mut whole, mut position) = (self.unpacked()?, 0);
        for member in self.members.iter().filter(|member| is_wanted(&member.name)) {
            let mut bytes = match member.packing {
                Packing::Tar => {
                    let gap = member.start.saturating_sub(position);
                    io::copy(&mut whole.by_ref().take(gap), &mut io::sink())?;
                    position = member.start.saturating_add(member.length);
                    hold(&mut whole.by_ref().take(member.length))?
                }
                Packing::Zip { method, checksum } => {
                    hold(&mut self.open_zipped(member, method, checksum)?)?
                }
                Packing::Encrypted => return Err(io::Error::other(LOCKED)),
            };
            let mut stream = Window::new(Cursor::new(Arc::clone(&bytes)));
            if Compression::of(&mut stream)?.is_some() {
                bytes = hold(&mut self.budget.unpack(stream)?)?;
            }
            contents.insert(member.name.as_str(), bytes);
        }
        Ok(contents)
    }

    fn bytes(&self) -> io::Result<Box<dyn Seekable>> {
        Ok(match &self.origin {
            Origin::File(path) => Box::new(File::open(path)?),
            Origin::Memory(bytes) => Box::new(Cursor::new(Arc::clone(bytes))),
        })
    }

    /// The bytes of a tar file. The first pass over them fills the budget.
    fn unpacked(&self) -> io::Result<Window> {
        let is_counted = matches!(self.origin, Origin::Memory(_)) || !self.members.is_empty();
        let bytes = self.bytes()?;
        self.budget.unpack(if is_counted { Window::new(bytes) } else { self.budget.count(bytes) })
    }

    fn list_tar(&self) -> io::Result<Vec<Member>> {
        let mut members = Vec::new();
        let mut archive = tar::Archive::new(self.unpacked()?);
        for entry in archive.entries()? {
            let entry = entry?;
            if entry.header().entry_type().is_file() {
                let (start, length) = (entry.raw_file_position(), entry.size());
                let member = |name| Member { name, start, length, packing: Packing::Tar };
                push(&mut members, &entry.path_bytes(), member)?;
            }
        }
        // The checksum of the outer compression comes last.
        io::copy(&mut archive.into_inner(), &mut io::sink())?;
        Ok(members)
    }

    fn list_zip(&self) -> io::Result<Vec<Member>> {
        let fault = |cause| io::Error::other(format!("zip: {cause}"));
        let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
        let archive = ZipArchive::from_seekable(self.bytes()?, &mut buffer).map_err(fault)?;
        let mut members = Vec::new();
        let mut entries = archive.entries(&mut buffer);
        while let Some(entry) = entries.next_entry().map_err(fault)? {
            if entry.is_dir() {
                continue;
            }
            let (start, end) =
                archive.get_entry(entry.wayfinder()).map_err(fault)?.compressed_data_range();
            let packing = if entry.flags().is_encrypted() {
                Packing::Encrypted
            } else {
                Packing::Zip { method: entry.compression_method(), checksum: entry.crc32() }
            };
            let member = |name| Member { name, start, length: end.saturating_sub(start), packing };
            push(&mut members, entry.file_path().as_bytes(), member)?;
        }
        Ok(members)
    }

    fn open_zipped(
        &self,
        member: &Member,
        method: CompressionMethod,
        checksum: u32,
    ) -> io::Result<Window> {
        let mut bytes = self.bytes()?;
        bytes.seek(SeekFrom::Start(member.start))?;
        let packed = match self.origin {
            Origin::File(_) => self.budget.count(bytes.take(member.length)),
            Origin::Memory(_) => Window::new(bytes.take(member.length)),
        };
        let content = match method {
            CompressionMethod::STORE => packed,
            CompressionMethod::DEFLATE => self.budget.limit(DeflateDecoder::new(packed)),
            CompressionMethod::BZIP2 | CompressionMethod::ZSTD | CompressionMethod::XZ => {
                self.budget.unpack(packed)?
            }
            other => {
                let cause =
                    format!("the archive uses zip's method {}; unpack it first", other.as_u16());
                return Err(io::Error::other(cause));
            }
        };
        Ok(Window::new(Checked { content: CrcReader::new(content), checksum }))
    }
}

/// A member of a zip archive, which ends in an error if its checksum is wrong.
struct Checked {
    content: CrcReader<Window>,
    checksum: u32,
}

impl Read for Checked {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.content.read(out)?;
        if count == 0 && !out.is_empty() && self.content.crc().sum() != self.checksum {
            return Err(damaged(io::Error::other("a checksum is wrong")));
        }
        Ok(count)
    }
}
