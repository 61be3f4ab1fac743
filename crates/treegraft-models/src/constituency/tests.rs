//! The parser as a whole, on a toy treebank.

use super::*;
use crate::neural::assert_gradient;
use treegraft_kernels::learn::{Learner, Training};
use treegraft_syntax::{Bracket, Sentence, Span, Tree};

fn treebank() -> Vec<(Sentence, Tree)> {
    let entry = |text, brackets: &[(&str, usize, usize)]| {
        let brackets = brackets.iter().map(|&(label, start, end)| Bracket::new(label, start, end));
        (Sentence::of(text), Tree::new(brackets.collect()))
    };
    let entries = [
        entry("the/D old/A cat/N sleeps/V", &[("S", 0, 4), ("NP", 0, 3), ("VP", 3, 4)]),
        entry("cats/N see/V a/D dog/N", &[("S", 0, 4), ("NP", 0, 1), ("VP", 1, 4), ("NP", 2, 4)]),
        entry("see/V the/D cat/N", &[("S", 0, 3), ("VP", 0, 3), ("NP", 1, 3)]),
        entry("cats/N", &[("NP", 0, 1)]),
    ];
    entries.iter().cycle().take(24).cloned().collect()
}

fn parser(epochs: usize) -> SpanParser {
    SpanParser::trainer(&treebank(), Effort::QUICK, Training::of(Some(epochs))).learn()
}

#[test]
fn flat_phrases_and_unary_chains_are_learnt_and_survive_saving() {
    let (sentences, trees): (Vec<_>, Vec<_>) = treebank().into_iter().unzip();
    let bytes = postcard::to_stdvec(&parser(40)).unwrap();
    let parser: SpanParser = postcard::from_bytes(&bytes).unwrap();
    assert_eq!(parser.check(), Ok(()));
    assert_eq!(parser.parse(&sentences), trees);
}

/// The brackets of each tree as evidence, every seventh one left out.
fn partial_trees() -> Vec<(Sentence, SpanEvidence)> {
    let mut turns = [true, true, true, true, true, true, false].into_iter().cycle();
    let phrase = |bracket: &Bracket| Phrase {
        labels: vec![bracket.label.clone()],
        confidence: 0.9,
        places: vec![(bracket.span, 1.0)],
    };
    let mut evidence = |sentence: &Sentence, tree: &Tree| SpanEvidence {
        phrases: tree.brackets().iter().filter(|_| turns.next().unwrap()).map(phrase).collect(),
        edges: vec![Edge::Known; sentence.len()],
    };
    treebank().iter().map(|(sentence, tree)| (sentence.clone(), evidence(sentence, tree))).collect()
}

#[test]
fn the_gradients_of_trees_and_of_evidence_match_finite_differences() {
    let (parser, trees, partial) = (parser(1), treebank(), partial_trees());
    assert_gradient(&parser, &[&parser.tree_example(&trees[0]), &parser.tree_example(&trees[1])]);
    assert_gradient(&parser, &[&parser.evidence_example(partial[1].clone())]);
}

#[test]
fn partial_trees_teach_the_brackets_that_each_one_lacks() {
    let parser = SpanParser::evidence_trainer(partial_trees(), Training::of(Some(40))).learn();
    let wide = |tree: &Tree| -> Vec<Span> {
        labels::chains(tree).map(|(span, _)| span).filter(|span| span.width() > 1).collect()
    };
    for (sentence, tree) in &treebank()[..4] {
        assert_eq!(wide(&parser.parse(std::slice::from_ref(sentence))[0]), wide(tree));
    }
}

#[test]
fn evidence_completes_a_tree_where_the_parser_has_no_opinion() {
    let (parser, span) = (parser(0), Span::new(1, 4));
    let phrase = Phrase { labels: Vec::new(), confidence: 1.0, places: vec![(span, 1.0)] };
    let evidence = SpanEvidence { phrases: vec![phrase], edges: vec![Edge::Known; 5] };
    let (tree, confidence) = &parser.complete(&[(Sentence::of("a b c d e"), evidence)])[0];
    let spans: Vec<_> = labels::chains(tree).map(|(span, _)| span).collect();
    assert!(spans.contains(&span) && (0.3..1.0).contains(confidence), "{spans:?} {confidence}");
}

#[test]
fn any_sentence_gets_a_tree_even_from_a_parser_trained_on_nothing() {
    let parser = SpanParser::trainer(&[], Effort::QUICK, Training::of(None)).learn();
    assert_eq!(parser.check(), Ok(()));
    let sentences = ["", "?/P", &"new/Z ".repeat(1000)].map(Sentence::of);
    for (sentence, tree) in sentences.iter().zip(parser.parse(&sentences)) {
        let spans = || tree.brackets().iter().map(|bracket| bracket.span);
        assert!(spans().all(|a| a.end <= sentence.len() && !spans().any(|b| a.crosses(b))));
    }
}
