//! Carrying over, between two toy languages that share nothing but their vectors.

use std::sync::Arc;

use rand::RngExt;

use super::*;
use crate::dependency::{ArcParser, Forest, Supervision};
use crate::neural::{EncoderName, Pretrained, assert_gradient};
use treegraft_kernels::eisner::best_tree;
use treegraft_kernels::learn::{Learner, Training, random};
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::word_vectors::{Vector, VectorTable};
use treegraft_syntax::{Arcs, Sentence};

fn tree(words: &str, heads: &[usize], relations: &str) -> (Sentence, Arcs) {
    (
        Sentence::of(words),
        Arcs::from_conllu(heads, relations.split(' ').map(String::from).collect()),
    )
}

fn english() -> (Sentence, Arcs) {
    tree("old/ADJ cats/NOUN sleep/VERB well/ADV", &[2, 3, 0, 3], "amod nsubj:x root advmod")
}

/// The same backwards, in other words.
fn foreign() -> (Sentence, Arcs) {
    tree("a/ADV b/VERB c/NOUN d/ADJ", &[2, 0, 2, 3], "advmod root nsubj amod")
}

/// An encoder that knows only each word's tag, and shifts a language by its `accent`.
fn encoded(sentence: &Sentence, accent: f32) -> VectorTable {
    let mut values = sentence.tags.iter().flat_map(|tag| {
        let mut random = random(1, &tag.bytes().map(usize::from).collect::<Vec<_>>());
        (0..16).map(move |_| accent + random.random_range(-1.0..1.0))
    });
    let rows = Matrix::from_fn(sentence.len(), 16, || values.next().unwrap());
    let mut table = VectorTable::default();
    table.insert(&sentence.words, Vector::of_rows(&rows));
    table
}

fn treebank() -> [EncodedTreebank; 1] {
    let (sentence, tree) = english();
    [EncodedTreebank { vectors: encoded(&sentence, 0.0), trees: vec![(sentence, tree.into())] }]
}

fn pretrained(table: VectorTable) -> Pretrained {
    let name = EncoderName { name: "toy".into(), digest: "0".into() };
    Pretrained::new(name, table.standardiser(), Arc::new(table))
}

#[test]
fn both_gradients_match_finite_differences() {
    let (parser, examples) = TransferParser::untrained(&treebank());
    assert_gradient(&parser, &[&examples[0]]);

    let (sentence, tree) = english();
    let input = Some(pretrained(encoded(&sentence, 0.0)));
    let parser = ArcParser::new(
        [&sentence].into_iter(),
        vec!["amod".into(), "obj".into()],
        input,
        &mut random(1, &[]),
    );
    assert_gradient(&parser, &[&parser.example(&sentence, Box::new(Forest::of_tree(&tree)))]);
}

#[test]
fn it_carries_over_to_the_opposite_order_and_mends_the_projection() {
    let parser = TransferParser::trainer(&treebank()).learn();
    assert_eq!(parser.check(), Ok(()));
    let (sentence, gold) = foreign();
    let table = encoded(&sentence, 2.0);
    let opinion = parser.opinion(table.get(&sentence.words).unwrap(), &table.standardiser());
    let full = opinion.agreement(&sentence, &Forest::of_tree(&gold));
    assert_eq!((full, full.belief()), (Agreement { words: 4, heads: 4, tags: 4 }, 1.0));

    let (wrong_tags, wrong) = tree("a/NOUN b/VERB c/NOUN d/CLF", &[0, 1, 1, 1], "root a b c");
    assert_eq!(opinion.agreement(&wrong_tags, &Forest::of_tree(&wrong)).belief(), 0.0);
    assert_eq!(opinion.tags(&wrong_tags, &[false; 4], 1.0), ["ADV", "VERB", "NOUN", "CLF"]);
    assert_eq!(opinion.tags(&wrong_tags, &[true; 4], 1.0), wrong_tags.tags);
    assert_eq!(opinion.tags(&wrong_tags, &[false; 4], 0.01), wrong_tags.tags);
    let joined = opinion.join(Forest::default(), &[false; 4], &Default::default(), 1.0);
    assert_eq!((best_tree(&joined.scores(4)), joined.relation(1, 2)), (gold.heads, Some("nsubj")));
    let order = [("nsubj".into(), treegraft_syntax::hints::Place::Before)].into();
    let hinted = opinion.join(Forest::default(), &[false; 4], &order, 1.0);
    assert_eq!(hinted.relation(1, 2), None);
}

#[test]
fn a_parser_tags_and_parses_unknown_words_by_their_vectors() {
    let (sentence, tree) = english();
    let input = pretrained(encoded(&sentence, 0.0));
    let treebank = [(sentence.clone(), tree.clone().into())];
    let parser =
        ArcParser::pretrained_trainer(&treebank, Vec::new(), input, Training::of(Some(150)));
    let new = Sentence { words: Sentence::of("ω ψ χ φ").words, ..sentence };
    let parser = crate::Parser::Dependency(parser.learn()).reading(Arc::new(encoded(&new, 0.0)));
    let parser = parser.dependency().unwrap();

    let mut bare = [Sentence::untagged(new.words.clone()), Sentence::of("not/X encoded/Y")];
    parser.retag(rayon::iter::IntoParallelIterator::into_par_iter(&mut bare[..]));
    assert_eq!(bare, [new, Sentence::of("not/X encoded/Y")]);
    assert_eq!((parser.check(), parser.parse(&bare).remove(0)), (Ok(()), tree));
}
