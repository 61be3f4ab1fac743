//! The parser as a whole, on a tiny treebank.

use super::*;
use crate::neural::assert_gradient;
use treegraft_kernels::learn::{Learner, Training, random};
use treegraft_syntax::{Arcs, Head, Sentence};

fn treebank() -> Vec<(Sentence, Arcs)> {
    let tree = |words, heads: &[usize], relations: &str| {
        let relations = relations.split(' ').map(String::from).collect();
        (Sentence::of(words), Arcs::from_conllu(heads, relations))
    };
    vec![
        tree("the/D cat/N eats/V fish/N", &[2, 3, 0, 3], "det nsubj root obj"),
        tree("fish/N see/V the/D old/A cat/N", &[2, 0, 5, 5, 2], "nsubj root det amod obj"),
        tree("cats/N sleep/V", &[2, 0], "nsubj root"),
    ]
}

fn forest(arcs: &[(usize, usize)]) -> Forest {
    let arc = |&(head, dependent)| WeightedArc {
        head: Head::from_column(head, dependent),
        dependent,
        relation: None,
        weight: 1.0,
    };
    Forest(arcs.iter().map(arc).collect())
}

fn given() -> Vec<(Sentence, treegraft_syntax::PartialArcs)> {
    treebank().into_iter().map(|(sentence, tree)| (sentence, tree.into())).collect()
}

fn trained() -> ArcParser {
    ArcParser::trainer(&given(), Training::of(None)).learn()
}

#[test]
fn the_gradient_of_trees_and_forests_matches_finite_differences() {
    let (sentences, trees): (Vec<_>, Vec<_>) = treebank().into_iter().unzip();
    let parser = ArcParser::new(
        sentences.iter(),
        vec!["det".into(), "obj".into()],
        None,
        &mut random(1, &[]),
    );
    let example =
        |index: usize, forest| parser.example(&sentences[index], Box::<Forest>::new(forest));
    let ambiguous = example(1, forest(&[(1, 0), (4, 2), (3, 2)]));
    assert_gradient(&parser, &[&example(0, Forest::of_tree(&trees[0])), &ambiguous]);
}

#[test]
fn a_saved_parser_gives_back_its_treebank() {
    let bytes = postcard::to_stdvec(&trained()).unwrap();
    let parser: ArcParser = postcard::from_bytes(&bytes).unwrap();
    let (sentences, trees): (Vec<_>, Vec<_>) = treebank().into_iter().unzip();
    assert_eq!(parser.check(), Ok(()));
    assert_eq!(parser.parse(&sentences), trees);
}

#[test]
fn the_number_of_threads_does_not_change_the_model() {
    let treebank: Vec<_> = given().into_iter().cycle().take(90).collect();
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        postcard::to_stdvec(
            &pool.install(|| ArcParser::trainer(&treebank, Training::of(Some(2))).learn()),
        )
    };
    assert!(on(1) == on(3));
}

#[test]
fn any_sentence_gets_one_root() {
    let sentences = ["", "word", "./. ./.", &"the/D cat/N ".repeat(300)].map(Sentence::of);
    for parser in [trained(), ArcParser::trainer(&[], Training::of(None)).learn()] {
        for (sentence, tree) in sentences.iter().zip(parser.parse(&sentences)) {
            assert_eq!((tree.check(), tree.heads.len()), (Ok(()), sentence.len()));
            let roots = tree.heads.iter().filter(|head| head.is_root()).count();
            assert_eq!(roots, sentence.len().min(1));
            assert!(
                tree.heads.iter().zip(&tree.relations).all(|(&h, r)| h.is_root() == (r == "root"))
            );
        }
    }
}

#[test]
fn completion_keeps_as_many_known_arcs_as_a_projective_tree_can() {
    let crossing = forest(&[(2, 0), (3, 1), (2, 2), (2, 3)]);
    assert!(!crossing.is_projective(4) && forest(&[(2, 0), (3, 1), (0, 1)]).is_projective(4));
    let sentence = Sentence::of("the/D cat/N eats/V fish/N");
    // A parser that knew this sentence by heart could outweigh the known arcs.
    let parser = ArcParser::trainer(&given(), Training::of(Some(20))).learn();
    let parses = parser.complete(&[sentence], std::slice::from_ref(&crossing));
    let heads = &parses[0].tree.heads;
    let is_kept = |arc: &&WeightedArc| heads[arc.dependent] == arc.head;
    assert_eq!(crossing.0.iter().filter(is_kept).count(), 3);
}
