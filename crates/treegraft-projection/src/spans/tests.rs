//! Worked examples, and the search for places against brute force.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::*;
use treegraft_models::constituency::Edge;
use treegraft_syntax::{Bracket, Link, Sentence};

/// `[S [NP black cats] [VP sleep] .]`, and a translation with an article that the source lacks.
fn pair(links: &[(usize, usize)]) -> Pair {
    let phrases = [("S", 0, 4), ("NP", 0, 2), ("VP", 2, 3)];
    Pair {
        source: Sentence::of("black/JJ cats/NNS sleep/VBP ./."),
        target: Sentence::of("los gatos negros duermen ."),
        tree: Some(Tree::new(phrases.map(|(label, i, j)| Bracket::new(label, i, j)).into())),
        arcs: None,
        links: links.iter().map(|&(source, target)| Link::sure(source, target)).collect(),
    }
}

const LINKS: [(usize, usize); 4] = [(0, 2), (1, 1), (2, 3), (3, 4)];

fn noun_phrase(evidence: &SpanEvidence) -> &Phrase {
    evidence.phrases.iter().find(|phrase| phrase.labels == ["NP"]).unwrap()
}

#[test]
fn an_unlinked_word_may_or_may_not_belong_to_the_phrase_beside_it() {
    let evidence = Projection::of(&pair(&LINKS)).evidence;
    let phrase = noun_phrase(&evidence);
    assert_eq!(phrase.places[..2], [(Span::new(1, 3), 1.0), (Span::new(0, 3), 1.0)]);
    assert!(phrase.confidence > 0.95 && phrase.places[2].1 < 0.01);
    assert_eq!(evidence.edges, [Edge::Open, Edge::Known, Edge::Known, Edge::Known, Edge::Barred]);
}

#[test]
fn a_stray_link_lowers_the_confidence_by_its_posterior() {
    let confidence = |posterior| {
        let mut pair = pair(&LINKS);
        pair.links.insert(2, Link { source: 2, target: 1, posterior });
        noun_phrase(&Projection::of(&pair).evidence).confidence
    };
    assert!(confidence(1.0) < 0.6 && confidence(0.1) > 0.9);
}

#[test]
fn without_links_only_the_whole_sentence_is_projected() {
    let phrases = Projection::of(&pair(&[])).evidence.phrases;
    assert_eq!(phrases.len(), 1);
    assert_eq!(phrases[0].places, [(Span::new(0, 5), 1.0)]);
}

#[test]
fn the_first_place_has_the_fewest_disagreeing_links_of_all_spans() {
    let mut random = treegraft_kernels::learn::random(1, &[]);
    let sentence = Sentence::of("a b c d e f g h i");
    for _ in 0..200 {
        let mut targets: Vec<usize> = (0..9).collect();
        targets.shuffle(&mut random);
        let links: Vec<_> = (0..7).map(|source| Link::sure(source, targets[source])).collect();
        let source = Span::new(random.random_range(0..3), random.random_range(3..8));
        let disagreeing = |target: Span| {
            links.iter().filter(|l| source.covers(l.source) != target.covers(l.target)).count()
        };
        let all = (0..9).flat_map(|start| (start + 1..=9).map(move |end| Span::new(start, end)));
        let (source_side, target) = (sentence.clone(), sentence.clone());
        let pair = Pair { source: source_side, target, links: links.clone(), ..Pair::default() };
        let (places, _) = Links::new(&pair).places(source).unwrap();
        assert_eq!(Some(disagreeing(places[0].0)), all.map(disagreeing).min());
    }
}

#[test]
fn a_kind_of_phrase_is_trusted_only_if_the_treebank_parser_has_it() {
    let projection = Projection::of(&pair(&LINKS));
    let confidence = |brackets| {
        let mut trust = Trust::default();
        trust.add(&vec![(projection.clone(), Tree::new(brackets)); 50]);
        noun_phrase(&trust.weigh(&projection)).confidence
    };
    assert!(confidence(vec![Bracket::new("GN", 0, 3)]) > 0.95);
    assert_eq!(confidence(vec![Bracket::new("GN", 0, 2)]), 0.0);
}
