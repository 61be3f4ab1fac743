//! Any bytes as a bitext, under each kind of flag: no panic, entries in the order of their lines,
//! and no line end inside a side.

#![no_main]

use treegraft_formats::bitext::{Reader, Row};
use treegraft_formats::{Input, Wanted};

fn read(bytes: &[u8], wanted: &Wanted) {
    let reader = Input::from_bytes("fuzzed", bytes).and_then(|input| Reader::new(input, wanted));
    let Ok(mut reader) = reader else { return };
    let mut line = 0;
    while let Ok(Some(entry)) = reader.read() {
        assert!(entry.line >= line);
        line = entry.line;
        if let Row::Sides(source, target) = entry.row {
            assert!(!source.contains('\n') && !target.contains('\n'));
        }
    }
    reader.notes();
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read(bytes, &Wanted::default());
    read(bytes, &Wanted { source: "es".parse().ok(), target: "en-GB".parse().ok(), columns: None });
    read(bytes, &Wanted { columns: "3,1".parse().ok(), ..Wanted::default() });
});
