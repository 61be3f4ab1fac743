//! Glossed text of every format: FLEx, ELAN, Toolbox, tables and CoNLL-U.

#![no_main]

use treegraft_formats::Input;
use treegraft_formats::corpus::{CorpusFiles, Text};
use treegraft_formats::glossed::Glossed;

/// The first byte chooses one of these, so that each reader is reached from the start.
const FRAMES: [[&str; 2]; 6] = [
    ["", ""],
    ["\\ref 1\n\\tx ", "\n\\ge a\n\\ft b"],
    ["Primary_Text,Analyzed_Word,Gloss,Translated_Text\n", ""],
    ["<document><interlinear-text><phrase>", "</phrase></interlinear-text></document>"],
    ["<ANNOTATION_DOCUMENT><TIER TIER_ID='tx'>", "</TIER></ANNOTATION_DOCUMENT>"],
    ["# text_en = a\n1\ta\t_\t_\t_\t_\t_\t_\t_\tGloss=", ""],
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let [start, end] = FRAMES[usize::from(choice) % FRAMES.len()].map(str::as_bytes);
    let input = Input::from_bytes("fuzz", [start, bytes, end].concat());
    let Ok(read) = input.and_then(|it| Glossed::read(it, &CorpusFiles::default())) else { return };
    for pair in read.pairs {
        let (Text::Words(target), Some(tiers)) = (pair.target, pair.glosses) else {
            panic!("a glossed pair has words and glosses");
        };
        for cells in [tiers.morphemes, tiers.glosses, tiers.categories] {
            assert_eq!(cells.len(), target.len());
        }
    }
});
