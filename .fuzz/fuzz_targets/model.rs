//! Any bytes as a model file, and as the content of a version 1 file, whatever the checksum: it is
//! refused, or it parses.

#![no_main]

use treegraft::internals::store::model_file;
use treegraft_models::Structure;
use treegraft_syntax::Sentence;
use treegraft_formats::brackets;

const HEADER: &[u8] = b"treegraft model\n\x01";

libfuzzer_sys::fuzz_target!(|content: &[u8]| {
    parse_with(content);
    parse_with(&[HEADER, &zstd::encode_all(content, -50).unwrap()].concat());
});

fn parse_with(file: &[u8]) {
    let Ok((model, _)) = model_file::load(file) else { return };
    let sentences =
        ["", "El perro l'a-vu 中文 ."].map(|text| Sentence::untagged(model.tokenizer.words(text)));
    for analysis in model.analyse(sentences.into(), true) {
        match analysis.structure {
            Some(Structure::Tree(tree)) => {
                brackets::parse(&brackets::format(&analysis.sentence, &tree)).unwrap();
            }
            Some(Structure::Arcs(arcs)) => {
                assert_eq!((arcs.heads.len(), arcs.check()), (analysis.sentence.len(), Ok(())));
            }
            None => {}
        }
    }
}
