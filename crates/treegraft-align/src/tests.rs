use rand::seq::index;

use super::*;
use treegraft_kernels::learn::{Learner, random};
use treegraft_syntax::Sentence;

fn pair(source: &str, target: &str) -> Pair {
    Pair { source: Sentence::of(source), target: Sentence::of(target), ..Pair::default() }
}

/// Six words and their translations, which share no letters and come in swapped twos.
fn swapped(number: usize) -> Pair {
    let words = index::sample(&mut random(1, &[number]), 24, 6).into_vec();
    let spell = |first: char, word: usize| {
        char::from_u32(u32::from(first) + word as u32).unwrap().to_string()
    };
    let source = words.iter().map(|&word| spell('a', word)).collect();
    let target = (0..6).map(|at| spell('а', words[at ^ 1])).collect();
    Pair {
        source: Sentence::untagged(source),
        target: Sentence::untagged(target),
        ..Pair::default()
    }
}

const SWAPPED: [(usize, usize); 6] = [(0, 1), (1, 0), (2, 3), (3, 2), (4, 5), (5, 4)];

fn trainer(previous: Option<Aligner>, pairs: impl IntoIterator<Item = Pair>) -> AlignerTrainer {
    let mut bitext = Bitext::new(previous);
    pairs.into_iter().for_each(|pair| bitext.push(&pair));
    AlignerTrainer::new(bitext)
}

fn points(aligner: &Aligner, pair: &Pair, symmetrization: Symmetrization) -> Vec<(usize, usize)> {
    let links = aligner.align(pair, symmetrization);
    assert!(links.iter().all(|link| (0.0..=1.0).contains(&link.posterior)));
    links.iter().map(|link| (link.source, link.target)).collect()
}

#[test]
fn every_symmetrization_finds_a_reordered_translation() {
    let aligner = trainer(None, (0..200).map(swapped)).learn();
    use Symmetrization::*;
    for symmetrization in
        [Posterior, Intersect, Union, GrowDiag, GrowDiagFinal, GrowDiagFinalAnd, Forward, Reverse]
    {
        assert_eq!(points(&aligner, &swapped(1000), symmetrization), SWAPPED);
    }
}

#[test]
fn a_later_corpus_is_aligned_with_what_the_earlier_taught() {
    let earlier = trainer(None, (0..200).map(swapped)).learn();
    let updated = trainer(Some(earlier), [swapped(1000)]).learn();
    assert_eq!(points(&updated, &swapped(1000), Symmetrization::default()), SWAPPED);
    assert_eq!(points(&updated, &swapped(1001), Symmetrization::default()), SWAPPED);
    let alone = trainer(None, [swapped(1000)]).learn();
    assert_ne!(points(&alone, &swapped(1000), Symmetrization::default()), SWAPPED);
}

#[test]
fn unseen_words_are_linked_by_their_spelling() {
    let aligner = trainer(None, (0..200).map(swapped)).learn();
    let names = pair("Zanzibar parliament 1964", "1964 parlement Zanzíbar");
    assert_eq!(points(&aligner, &names, Symmetrization::default()), [(0, 2), (1, 1), (2, 0)]);
}

#[test]
fn threads_and_checkpoints_change_no_byte() {
    let trainer = trainer(None, (0..600).map(swapped));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let unbroken = pool.install(|| trainer.learn());
    let mut state = trainer.start();
    for step in 0..trainer.steps() {
        trainer.step(&mut state, step);
        state = postcard::from_bytes(&postcard::to_stdvec(&state).unwrap()).unwrap();
    }
    assert_eq!(postcard::to_stdvec(&trainer.finish(state)), postcard::to_stdvec(&unbroken));
}

#[test]
fn odd_corpora_and_pairs_are_aligned() {
    let long = pair(&"a ".repeat(300), &"b ".repeat(200));
    let pairs = [pair("", "a"), pair(".", "."), pair("a", "a b c d e f g h i j k"), long];
    for aligner in [trainer(None, []).learn(), trainer(None, pairs.clone()).learn()] {
        assert_eq!(aligner.check(), Ok(()));
        let links = pairs.each_ref().map(|pair| points(&aligner, pair, Symmetrization::Union));
        assert_eq!(links[..2], [vec![], vec![(0, 0)]]);
    }
}

#[test]
fn a_table_that_outgrows_its_vocabulary_is_refused() {
    let mut aligner = trainer(None, (0..5).map(swapped)).learn();
    aligner.vocabularies = Default::default();
    assert!(aligner.check().is_err());
}

#[test]
fn the_heuristics_grow_a_worked_example() {
    use Symmetrization::*;
    let (forward, reverse) = ([(0, 0), (0, 1), (0, 4), (3, 3)], [(0, 0), (1, 2)]);
    let combine = |heuristic: Symmetrization| heuristic.combine(&forward, &reverse, [4, 5]);
    assert_eq!(combine(Intersect), [(0, 0)]);
    assert_eq!(combine(GrowDiag), [(0, 0), (0, 1), (1, 2)]);
    assert_eq!(combine(GrowDiagFinalAnd), [(0, 0), (0, 1), (1, 2), (3, 3)]);
    assert_eq!(combine(GrowDiagFinal), [(0, 0), (0, 1), (1, 2), (0, 4), (3, 3)]);
}

#[test]
fn a_suggestion_decides_what_the_pairs_leave_open() {
    let in_either_order = |number: usize| {
        let mut pair = swapped(number);
        pair.target
            .words
            .chunks_mut(2)
            .filter(|_| number.is_multiple_of(2))
            .for_each(<[_]>::reverse);
        pair
    };
    let pair = pair("dog barks", "лает пёс");
    let links = |suggested: &[(&str, &str)]| {
        let mut bitext = Bitext::new(None);
        (0..200).map(in_either_order).chain([pair.clone()]).for_each(|pair| bitext.push(&pair));
        suggested.iter().for_each(|(source, target)| bitext.suggest(source, target, 3.0));
        points(&AlignerTrainer::new(bitext).learn(), &pair, Symmetrization::default())
    };
    assert_eq!(links(&[("dog", "пёс"), ("barks", "лает")]), [(0, 1), (1, 0)]);
    assert_eq!(links(&[("dog", "лает"), ("barks", "пёс")]), [(0, 0), (1, 1)]);
}
