//! The parser as a whole, on a toy treebank.

use super::loss::Example;
use super::*;
use crate::learn::Learner;
use crate::models::neural::assert_gradient;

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
    SpanParser::trainer(&treebank(), Effort::QUICK, Some(epochs), 1).learn()
}

#[test]
fn flat_phrases_and_unary_chains_are_learnt_and_survive_saving() {
    let (sentences, trees): (Vec<_>, Vec<_>) = treebank().into_iter().unzip();
    let bytes = postcard::to_stdvec(&parser(40)).unwrap();
    let parser: SpanParser = postcard::from_bytes(&bytes).unwrap();
    assert_eq!(parser.check(), Ok(()));
    assert_eq!(parser.parse(&sentences), trees);
}

#[test]
fn the_gradient_of_a_tree_matches_finite_differences() {
    let (parser, treebank) = (parser(1), treebank());
    let example = |(sentence, tree): &(Sentence, Tree)| {
        Example::of_tree(parser.encoder.tokens(sentence), tree, 0, &parser.heads[0].labels)
    };
    assert_gradient(&parser, &[&example(&treebank[0]), &example(&treebank[1])]);
}

#[test]
fn any_sentence_gets_a_tree_even_from_a_parser_trained_on_nothing() {
    let parser = SpanParser::trainer(&[], Effort::QUICK, None, 1).learn();
    assert_eq!(parser.check(), Ok(()));
    let sentences = ["", "?/P", &"new/Z ".repeat(1000)].map(Sentence::of);
    for (sentence, tree) in sentences.iter().zip(parser.parse(&sentences)) {
        let spans = || tree.brackets().iter().map(|bracket| bracket.span);
        assert!(spans().all(|a| a.end <= sentence.len() && !spans().any(|b| a.crosses(b))));
    }
}
