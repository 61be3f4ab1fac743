//! Any bytes as the files of a corpus, parted by `@@`: a bitext or TMX, with or without links, or
//! sources, a target and links. A pair that is not skipped must be whole and in range.

#![no_main]

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use treegraft_formats::corpus::{CorpusFiles, CorpusReader, RawPair, Text};

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| tempfile::tempdir().unwrap().keep());

fn write_files(mut bytes: &[u8]) -> CorpusFiles {
    let mut paths = Vec::new();
    loop {
        let end = bytes.windows(2).position(|two| two == b"@@").filter(|_| paths.len() < 3);
        let path = FOLDER.join(paths.len().to_string());
        fs::write(&path, &bytes[..end.unwrap_or(bytes.len())]).unwrap();
        paths.push(path);
        let Some(end) = end else { break };
        bytes = &bytes[end + 2..];
    }
    let links = if paths.len() > 1 { paths.pop() } else { None };
    match (paths.pop(), paths.is_empty()) {
        (bitext, true) => CorpusFiles { bitext, links, ..CorpusFiles::default() },
        (target, false) => CorpusFiles { sources: paths, target, links, ..CorpusFiles::default() },
    }
}

fn check(pair: &RawPair) {
    let (Text::Words(source), Text::Words(target)) = (&pair.source, &pair.target) else { return };
    assert!(!source.is_empty() && !target.is_empty());
    assert!(target.tags.is_empty() || target.is_tagged());
    for link in pair.links.iter().flatten() {
        assert!(link.source < source.len() && link.target < target.len());
    }
    if let Some((tags, tree)) = &pair.tree {
        assert_eq!(tags.len(), source.len());
        assert!(tree.brackets().iter().all(|bracket| bracket.span.end <= source.len()));
    }
    if let Some((_, arcs)) = &pair.arcs {
        assert_eq!((arcs.heads.len(), arcs.check()), (source.len(), Ok(())));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(reader) = CorpusReader::open(&write_files(bytes)) {
        reader.flatten().filter(|pair| pair.skips.is_empty()).for_each(|pair| check(&pair));
    }
});
