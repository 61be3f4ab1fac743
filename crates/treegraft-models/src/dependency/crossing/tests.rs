//! Lifting and lowering against enumeration, and a parser that learns to cross.

use rand::RngExt;

use super::lift::lifted_heads;
use super::*;
use crate::dependency::{ArcParser, Forest, Supervised};
use treegraft_kernels::learn::{Learner, Training, random};
use treegraft_kernels::spanning_tree::all_trees;
use treegraft_syntax::ud::validity::is_nonprojective;
use treegraft_syntax::{Arcs, Sentence};

fn is_projective(heads: &[Head]) -> bool {
    (0..heads.len()).all(|word| !is_nonprojective(heads, word))
}

#[test]
fn every_tree_is_lifted_to_a_projective_one_and_a_single_lift_is_undone() {
    let mut undone = 0;
    for tree in (1..=6).flat_map(all_trees) {
        let lifted = lifted_heads(&tree);
        assert!(is_projective(&lifted));
        let moved: Vec<usize> = (0..tree.len()).filter(|&at| lifted[at] != tree[at]).collect();
        assert_eq!(moved.is_empty(), is_projective(&tree));
        if moved.len() == 1 {
            let is_true = |head, word: usize| f32::from(tree[word].column(word) == head);
            assert_eq!(lower(&lifted, &moved, &ArcTable::from_fn(tree.len(), is_true)), tree);
            undone += 1;
        }
    }
    assert!(undone > 1000);
}

#[test]
fn lowering_finds_the_best_of_all_the_trees_that_it_may_give() {
    let trees = all_trees(5);
    let mut compared = 0;
    for (case, heads) in trees.iter().enumerate() {
        let mut random = random(1, &[case]);
        let scores = ArcTable::from_fn(5, |_, _| random.random_range(-9..9) as f32);
        let lifted: Vec<usize> = (0..5).filter(|_| random.random_bool(0.4)).collect();
        let is_lowered = |tree: &&Vec<Head>| {
            (0..5).all(|word| match (heads[word], tree[word]) {
                (Head::Word(old), new) if lifted.contains(&word) => {
                    new.word().is_some_and(|new| ancestors(heads, new).any(|above| above == old))
                }
                (old, new) => old == new,
            })
        };
        let total = |tree: &Vec<Head>| (0..5).map(|at| scores[(tree[at], at)] as i32).sum::<i32>();
        if let Some(best) = trees.iter().filter(is_lowered).map(total).max() {
            let found = lower(heads, &lifted, &scores);
            assert!(is_lowered(&&found) && total(&found) == best, "{heads:?} {lifted:?}");
            compared += 1;
        }
    }
    assert!(compared > 200);
}

#[test]
fn the_gradient_matches_finite_differences() {
    let mut random = random(1, &[]);
    let scores = ArcTable::from_fn(4, |_, _| random.random_range(-1.0..1.0));
    let lifts = [Lift { word: 3, from: 0, to: 2, relation: String::new() }];
    let mut slopes = ArcTable::filled(4, 0.0);
    let before = loss(&lifts, &scores, &mut slopes);
    for head in 0..4usize {
        let mut moved = scores.clone();
        moved[(head, 3)] += 0.01;
        let after = loss(&lifts, &moved, &mut ArcTable::filled(4, 0.0));
        assert!(((after - before) / 0.01 - slopes[(head, 3)]).abs() < 0.01);
    }
}

/// A relative clause that follows the verb, and belongs to the noun that has a determiner.
fn extraposed() -> [(Sentence, Arcs); 2] {
    let tree = |words, heads: &[usize], relations: &str| {
        let relations = relations.split(' ').map(String::from).collect();
        (Sentence::of(words), Arcs::from_conllu(heads, relations))
    };
    [
        tree(
            "that/DET cat/NOUN fish/NOUN eats/VERB which/PRON purrs/VERB",
            &[2, 4, 4, 0, 6, 2],
            "det nsubj obj root nsubj acl:relcl",
        ),
        tree(
            "cat/NOUN that/DET fish/NOUN eats/VERB which/PRON purrs/VERB",
            &[4, 3, 4, 0, 6, 3],
            "nsubj det obj root nsubj acl:relcl",
        ),
    ]
}

#[test]
fn only_a_relation_that_often_crosses_is_lifted() {
    let lifts = |crossing: usize, others: usize| {
        let (sentence, tree) = extraposed()[0].clone();
        let adjacent = Arcs::from_conllu(&[2, 4, 4, 0, 6, 4], tree.relations.clone());
        let trees = [vec![tree; crossing], vec![adjacent; others]].concat();
        let supervised =
            |tree| -> Supervised { (sentence.clone(), Box::new(Forest::of_tree(tree))) };
        lift_crossing_arcs(trees.iter().map(supervised).collect())[0].1.lifts().to_vec()
    };
    assert_eq!(lifts(10, 10), [Lift { word: 5, from: 1, to: 3, relation: "acl:relcl↑".into() }]);
    assert_eq!(lifts(9, 0), []);
    assert_eq!(lifts(10, 90), []);
}

#[test]
fn a_parser_gives_back_crossing_trees() {
    let partial = extraposed().map(|(sentence, tree)| (sentence, tree.into()));
    let treebank: Vec<_> = partial.into_iter().cycle().take(20).collect();
    let parser = ArcParser::trainer(&treebank, Training::of(None)).learn();
    let (sentences, trees): (Vec<_>, Vec<_>) = extraposed().into_iter().unzip();
    assert_eq!(parser.parse(&sentences), trees);
}
