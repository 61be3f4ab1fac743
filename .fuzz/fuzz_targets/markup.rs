//! Any line as raw text: no panic, no line end from an entity, and no change without markup.

#![no_main]

use treegraft_formats::markup::plain;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for line in text.lines() {
        let shown = plain(line);
        assert!(!shown.contains('\n'));
        assert!(line.contains(['<', '&']) || shown == line);
    }
});
