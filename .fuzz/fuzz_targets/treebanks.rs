//! Any bytes as brackets, CoNLL-U and links: no panic, and what is read is written and read back.

#![no_main]

use treegraft_syntax::Link;
use treegraft_formats::{Input, brackets, conllu, links};

fn trees(input: Input) {
    for read in brackets::Reader::new(input).map_while(Result::ok) {
        let written = brackets::format(&read.sentence, &read.tree);
        let (sentence, tree) = brackets::parse(&written).unwrap();
        assert_eq!(sentence.len(), read.sentence.len());
        assert_eq!(tree.brackets().len(), read.tree.brackets().len());
    }
}

fn blocks(input: Input) {
    for block in conllu::Reader::new(input).map_while(Result::ok) {
        let sentence = block.sentence();
        let arcs = block.arcs().map_err(|fault| block.line_of(fault)).ok();
        let fresh = conllu::format(1, &sentence, arcs.as_ref());
        let mut whole = block.whole();
        if let Some(arcs) = &arcs {
            whole.set_arcs(arcs);
        }
        whole.complete(1);
        for written in [fresh, whole.to_string()] {
            // Control characters in the columns that are kept can make a file look binary.
            let Ok(input) = Input::from_bytes("written", written) else { continue };
            let again = conllu::Reader::new(input).next().unwrap().unwrap();
            assert_eq!(again.sentence().len(), sentence.len().max(1));
            assert!(arcs.is_none() || again.arcs().is_ok());
        }
    }
}

fn alignments(input: Input) {
    for read in links::read(input).unwrap_or_default() {
        let all: Vec<_> = read.all.iter().map(|&(from, to)| Link::sure(from, to)).collect();
        assert_eq!(links::parse(&links::format(&all)).unwrap().sure, read.all);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for reader in [trees, blocks, alignments] {
        if let Ok(input) = Input::from_bytes("fuzzed", bytes) {
            reader(input);
        }
    }
});
