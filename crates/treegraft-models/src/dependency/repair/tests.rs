//! Repair on worked examples and on random scores.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::*;
use treegraft_kernels::eisner::ArcTable;
use treegraft_kernels::learn::random;
use treegraft_kernels::spanning_tree::best_spanning_tree;
use treegraft_syntax::relations;
use treegraft_syntax::ud::{UPOS, UdSentence};

/// Scores from tables. Those of a word's relations do not depend on its head.
struct Tables {
    arcs: ArcTable,
    relations: Vec<Vec<(&'static str, f32)>>,
}

impl Belief for Tables {
    fn arc(&self, head: usize, word: usize) -> f32 {
        self.arcs[(head, word)]
    }

    fn likely_heads(&self, word: usize) -> Vec<usize> {
        (0..self.arcs.words()).filter(|&head| head != word && self.arc(head, word) > 0.1).collect()
    }

    fn relations(&self, _: usize, word: usize) -> Vec<(&str, f32)> {
        self.relations[word].clone()
    }
}

impl Tables {
    fn best(&self) -> Arcs {
        let heads = best_spanning_tree(&self.arcs);
        let relation = |(head, scores): (&Head, &Vec<(&str, f32)>)| match head {
            Head::Root => "root".into(),
            Head::Word(_) => scores.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0.into(),
        };
        Arcs { relations: heads.iter().zip(&self.relations).map(relation).collect(), heads }
    }
}

fn broken_rules(sentence: &Sentence, tree: &Arcs) -> Vec<String> {
    let mut whole = UdSentence::of_words(&sentence.words);
    whole.set_tags(&sentence.tags);
    whole.set_arcs(tree);
    whole.complete(1);
    whole.violations().into_iter().map(|violation| violation.rule).collect()
}

#[test]
fn any_scores_give_a_valid_tree_and_a_valid_tree_is_kept() {
    let mut names: Vec<&str> = relations::below_root().collect();
    names.extend(["nsubj:outer", "nsubj:pass", "obl:agent", "aux:pass", "flat:name"]);
    let mut tags = UPOS.to_vec();
    tags.extend(["NOUN", "NOUN", "PUNCT", "PUNCT", "PUNCT", "NN", "unknown"]);
    let mut seen = std::collections::BTreeSet::new();
    for case in 0..4000 {
        let mut random = random(1, &[case]);
        let length = random.random_range(1..14);
        let mut sentence = Sentence::default();
        for _ in 0..length {
            sentence.words.push(["a", "a", "a", "1", ","].choose(&mut random).unwrap().to_string());
            sentence.tags.push(tags.choose(&mut random).unwrap().to_string());
        }
        // A parser that knows few relations repeats them, and has little to fall back on.
        let count = random.random_range(1..names.len());
        let known: Vec<&str> = names.sample(&mut random, count).copied().collect();
        let arcs = ArcTable::from_fn(length, |_, _| random.random_range(0.0f32..1.0).powi(4));
        let scores = |_| known.iter().map(|&name| (name, random.random_range(-9.0..0.0))).collect();
        let tables = Tables { arcs, relations: (0..length).map(scores).collect() };

        let mut tree = tables.best();
        seen.extend(broken_rules(&sentence, &tree));
        repair(&sentence, &mut tree, &tables);
        assert_eq!(broken_rules(&sentence, &tree), [""; 0], "{sentence:?} {tree:?}");
        assert_eq!(tree.heads.iter().filter(|head| head.is_root()).count(), 1);
        let valid = tree.clone();
        repair(&sentence, &mut tree, &tables);
        assert_eq!(tree, valid);
    }
    assert!(seen.len() >= 30, "{seen:?}");
}

/// The repaired tree, from `(head, dependent, probability)` and each word's relations.
fn repaired(text: &str, arcs: &[(usize, usize, f32)], names: &[&[(&'static str, f32)]]) -> Arcs {
    let sentence = Sentence::of(text);
    let relations = names.iter().map(|names| names.to_vec()).collect();
    let mut tables = Tables { arcs: ArcTable::filled(sentence.len(), 0.0), relations };
    for &(head, word, probability) in arcs {
        tables.arcs[(head, word)] = probability;
    }
    let mut tree = tables.best();
    repair(&sentence, &mut tree, &tables);
    tree
}

#[test]
fn of_two_subjects_the_one_that_loses_less_gives_way() {
    let arcs = [(2, 0, 1.0), (2, 1, 1.0), (2, 2, 1.0)];
    let sure: &[_] = &[("nsubj", -0.1), ("obj", -3.0)];
    let unsure: &[_] = &[("nsubj", -0.6), ("obl", -2.0), ("obj", -1.0)];
    let text = "a/NOUN b/NOUN c/VERB";
    assert_eq!(repaired(text, &arcs, &[sure, unsure, &[]]).relations, ["nsubj", "obj", "root"]);
    assert_eq!(repaired(text, &arcs, &[unsure, sure, &[]]).relations, ["obj", "nsubj", "root"]);
}

#[test]
fn an_auxiliary_loses_its_subject_or_its_relation() {
    let arcs = [(1, 0, 0.6), (2, 0, 0.4), (2, 1, 1.0), (2, 2, 1.0)];
    let with = |advcl| {
        let names: [&[_]; 3] = [&[("nsubj", 0.0)], &[("aux", -0.6), ("advcl", advcl)], &[]];
        let tree = repaired("a/NOUN b/AUX c/VERB", &arcs, &names);
        (tree.conllu_heads(), tree.relations.join(" "))
    };
    assert_eq!(with(-3.0), (vec![3, 3, 0], "nsubj aux root".into()));
    assert_eq!(with(-0.8), (vec![2, 3, 0], "nsubj advcl root".into()));
}
