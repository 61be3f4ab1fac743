//! Any text as correction rules: it is refused, or the rules leave a tree.

#![no_main]

use std::sync::LazyLock;

use treegraft_papers::dpa::{Filters, Rules, project};
use treegraft_formats::{Input, links, treebank};
use treegraft_syntax::{Link, Pair};

/// Some pairs of the example corpus.
static PAIRS: LazyLock<Vec<Pair>> = LazyLock::new(|| {
    let input = |text: &str| Input::from_bytes("example", text).unwrap();
    let sources = treebank::arcs(input(include_str!("../../examples/en.conllu"))).unwrap();
    let targets = treebank::tagged(input(include_str!("../../examples/es.conllu"))).unwrap();
    let links = links::read(input(include_str!("../../examples/links.txt"))).unwrap();
    let pairs = sources.into_iter().zip(targets).zip(links).step_by(40);
    let pairs = pairs.map(|(((source, arcs), target), links)| {
        let links = links.all.into_iter().map(|(from, to)| Link::sure(from, to)).collect();
        Pair { source, target, tree: None, arcs: arcs.into_whole().ok(), links }
    });
    pairs.collect()
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(rules) = text.parse::<Rules>() else { return };
    for projection in PAIRS.iter().flat_map(|pair| project(pair, &rules, &Filters::NONE)) {
        assert_eq!(projection.tree.check(), Ok(()));
        assert_eq!(projection.tree.heads.iter().filter(|head| head.is_root()).count(), 1);
    }
});
