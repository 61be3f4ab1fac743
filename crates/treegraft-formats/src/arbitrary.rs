//! Awkward words, sentences and trees for the property tests.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use treegraft_syntax::{Arcs, Bracket, Head, Sentence, Tree};

/// The same cases on every run.
pub fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

/// A word of pieces that mean something to one format or another.
pub fn word() -> impl Strategy<Value = String> {
    let pieces = "a|é|猫|1|-|(|)|\\|:|_|#|=|\"|,|;|<|&| |\u{a0}|\u{2028}|\u{85}|\t";
    vec(select(pieces.split('|').collect::<Vec<_>>()), 1..4).prop_map(|pieces| pieces.concat())
}

/// One to eight words, with tags out of `tags`.
pub fn sentence(tags: &'static [&'static str]) -> impl Strategy<Value = Sentence> {
    vec((word(), select(tags).prop_map(String::from)), 1..9).prop_map(|tokens| {
        let (words, tags) = tokens.into_iter().unzip();
        Sentence::tagged(words, tags)
    })
}

/// Any tree over `length` words: unary chains and bare words at the top included.
pub fn tree(length: usize) -> impl Strategy<Value = Tree> {
    vec((0..length, 0..length, select(&["S", "NP", "VP"][..])), 0..8).prop_map(|candidates| {
        let mut brackets: Vec<Bracket> = Vec::new();
        for (one, other, label) in candidates {
            let bracket = Bracket::new(label, one.min(other), one.max(other) + 1);
            if !brackets.iter().any(|kept| kept.span.crosses(bracket.span)) {
                brackets.push(bracket);
            }
        }
        Tree::new(brackets)
    })
}

/// Any dependency tree over `length` words, projective or not.
pub fn arcs(length: usize) -> impl Strategy<Value = Arcs> {
    let order = Just(Vec::from_iter(0..length)).prop_shuffle();
    let choices = vec((0..length, select(&["nsubj", "obl:tmod", "punct"][..])), length);
    (order, choices).prop_map(move |(order, choices)| {
        let mut arcs =
            Arcs { heads: vec![Head::Root; length], relations: vec!["root".into(); length] };
        for (rank, (choice, relation)) in choices.into_iter().enumerate().skip(1) {
            arcs.heads[order[rank]] = Head::Word(order[choice % rank]);
            arcs.relations[order[rank]] = relation.into();
        }
        arcs
    })
}

/// A zip archive of these names and contents.
pub fn zip(members: &[(&str, &str)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (name, content) in members {
        let (mut entry, config) = archive.new_file(*name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        std::io::Write::write_all(&mut writer, content.as_bytes()).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}
