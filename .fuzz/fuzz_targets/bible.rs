//! Any bytes as two Bibles or files with ids, parted by `@@`, and as running text. No sentence is
//! empty, and cutting rows into sentences loses nothing but spaces.

#![no_main]

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use treegraft_formats::Input;
use treegraft_formats::corpus::{CorpusFiles, PairReader, Text};
use treegraft_formats::prose::Prose;

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| tempfile::tempdir().unwrap().keep());

/// The text of each side without its spaces, unless the files are refused.
fn letters(files: &CorpusFiles, cuts_rows: bool) -> Option<[String; 2]> {
    let mut sides = [String::new(), String::new()];
    for pair in PairReader::open(files, cuts_rows).ok()? {
        let pair = pair.ok()?;
        for (side, text) in sides.iter_mut().zip([pair.source, pair.target]) {
            if let Text::Raw(text) = text {
                side.extend(text.split_whitespace());
            }
        }
    }
    Some(sides)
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
    assert_eq!(letters(&files, true), letters(&files, false));
});
