//! Any bytes as a dictionary: it is refused, or each of its entries matches its own spelling.

#![no_main]

use treegraft_formats::{Input, lexicon};
use treegraft_models::lexicon::Lexicon;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(dictionary) = Input::from_bytes("words", bytes).and_then(lexicon::read) else { return };
    let text = String::from_utf8_lossy(bytes);
    let lexicon = Lexicon::learn(dictionary.entries, text.split_whitespace());
    for entry in lexicon.entries() {
        let matches = lexicon.matches(entry.spelling());
        assert!(!entry.lemma.is_empty() && !matches.is_empty());
        assert!(matches.iter().map(|found| found.probability).sum::<f32>() <= 1.001);
    }
});
