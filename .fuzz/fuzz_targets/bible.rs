//! Any bytes as two Bibles, files with ids or documents, parted by `@@`, and as running text. No
//! sentence is empty, and cutting rows into sentences and clauses loses nothing but spaces.

#![no_main]

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::sync::atomic::AtomicBool;

use treegraft_align::pairing;
use treegraft_formats::Input;
use treegraft_formats::corpus::{CorpusFiles, Documents, PairReader, RawPair};
use treegraft_formats::prose::Prose;

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| tempfile::tempdir().unwrap().keep());

fn pair_rows(files: &CorpusFiles) -> Option<()> {
    let rows: Vec<RawPair> = PairReader::open(files, true).ok()?.collect::<Result<_, _>>().ok()?;
    let texts: Vec<[&str; 2]> = rows.iter().filter_map(RawPair::texts).collect();
    let pairer = pairing::rows(&texts, &AtomicBool::new(false)).pairer;
    for row in texts {
        let parts = pairer.cut(row).into_iter().flat_map(|part| pairer.shorten(part, &|_| true));
        let parts: Vec<[&str; 2]> = parts.map(|part| part.texts).collect();
        for side in 0..2 {
            let kept: String = parts.iter().flat_map(|part| part[side].split_whitespace()).collect();
            assert_eq!(kept, row[side].split_whitespace().collect::<String>());
        }
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(mut prose) =
        Input::from_bytes("text", bytes).and_then(|input| Prose::new(input, true))
    {
        while let Ok(Some(sentence)) = prose.read() {
            assert!(!sentence.text.trim().is_empty());
        }
    }
    let Some(middle) = bytes.windows(2).position(|two| two == b"@@") else { return };
    let (source, target) = (FOLDER.join("source"), FOLDER.join("target"));
    fs::write(&source, &bytes[..middle]).unwrap();
    fs::write(&target, &bytes[middle + 2..]).unwrap();
    let files =
        CorpusFiles { sources: vec![source], target: Some(target), ..CorpusFiles::default() };
    pair_rows(&files);
    for document in Documents::read(&files).iter().flat_map(|documents| &documents.all) {
        pairing::documents(&[document.texts.each_ref().map(String::as_str)], &AtomicBool::new(false));
    }
});
