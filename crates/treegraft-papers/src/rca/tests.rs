//! Checks against the paper's algorithm as printed, and against enumeration of all trees.

use std::collections::BTreeMap;

use rand::RngExt;

use super::projector::{Projection, score_of};
use super::*;
use treegraft_kernels::assert_paths_agree;
use treegraft_kernels::learn::{Random, random};
use treegraft_syntax::{Bracket, Link, Pair, Sentence, Span, Tree};

fn pair(
    source: &str,
    phrases: &[(&str, usize, usize)],
    target: &str,
    links: &[[usize; 2]],
) -> Pair {
    let brackets = phrases.iter().map(|&(label, start, end)| Bracket::new(label, start, end));
    Pair {
        source: Sentence::of(source),
        target: Sentence::of(target),
        tree: Some(Tree::new(brackets.collect())),
        arcs: None,
        links: links.iter().map(|&[source, target]| Link::sure(source, target)).collect(),
    }
}

/// Few categories, so that treelets recur; with unary chains, flat phrases and tangled links.
fn random_pair(rng: &mut Random, length: usize) -> Pair {
    fn phrases(rng: &mut Random, start: usize, end: usize, out: &mut Vec<Bracket>) {
        while rng.random_bool(if end - start > 1 { 0.5 } else { 0.2 }) {
            out.push(Bracket::new(["NP", "VP"][rng.random_range(0..2)], start, end));
        }
        if end - start > 1 {
            let at = rng.random_range(start + 1..end);
            phrases(rng, start, at, out);
            phrases(rng, at, end, out);
        }
    }
    let mut sentence = || {
        let tokens: Vec<_> = (0..length).map(|_| ["a/N", "b/V"][rng.random_range(0..2)]).collect();
        Sentence::of(&tokens.join(" "))
    };
    let (source, target) = (sentence(), sentence());
    let mut brackets = Vec::new();
    phrases(rng, 0, length, &mut brackets);
    let links = (0..length * length)
        .map(|cell| Link::sure(cell / length, cell % length))
        .filter(|l| rng.random_bool(if l.source == l.target { 0.7 } else { 0.4 / length as f64 }))
        .collect();
    Pair { source, target, tree: Some(Tree::new(brackets)), arcs: None, links }
}

fn random_pairs(count: usize, longest: usize) -> Vec<Pair> {
    (0..count).map(|index| random_pair(&mut random(1, &[index]), 1 + index % longest)).collect()
}

fn corpus(count: usize, longest: usize) -> Vec<Candidates> {
    random_pairs(count, longest).iter().map(Candidates::extract).collect()
}

fn counts(corpus: &[Candidates], capacity: usize, batch: usize, nonterminals: usize) -> RuleCounts {
    let mut masses = TreeletMasses::with_capacity(capacity);
    corpus.chunks(batch).for_each(|batch| masses.add(batch));
    let mut counts = RuleCounts::new(&masses, nonterminals);
    corpus.chunks(batch).for_each(|batch| counts.add(batch));
    counts
}

/// Every binary tree over a span, as its productions.
fn all_trees(span: Span) -> Vec<Vec<[Span; 3]>> {
    let mut trees = if span.width() == 1 { vec![Vec::new()] } else { Vec::new() };
    for (left, right) in span.splits() {
        for first in all_trees(left) {
            let joined =
                |second: Vec<_>| [vec![[span, left, right]], first.clone(), second].concat();
            trees.extend(all_trees(right).into_iter().map(joined));
        }
    }
    trees
}

/// A node of a treelet; one without a name is empty.
struct Treelet(Option<String>, Vec<Treelet>);

impl Treelet {
    /// Algorithm 1, lines 8 to 19, for the source words `words` under the first of `brackets`.
    fn extract(pair: &Pair, span: Span, words: Span, brackets: &[Bracket]) -> Option<Self> {
        let links: Vec<_> = pair.links.iter().filter(|link| words.covers(link.source)).collect();
        let inside = links.iter().filter(|link| span.covers(link.target)).count();
        let name = brackets.first().map_or(&pair.source.tags[words.start], |top| &top.label);
        if inside == 0 {
            return (!links.is_empty()).then_some(Self(None, Vec::new()));
        } else if inside == links.len() || brackets.is_empty() {
            return Some(Self(Some(name.clone()), Vec::new()));
        }
        let mut children = Self::children(pair, span, words, &brackets[1..]);
        children.dedup_by(|a, b| a.0.is_none() && b.0.is_none());
        Some(Self(Some(name.clone()), children))
    }

    fn children(pair: &Pair, span: Span, words: Span, below: &[Bracket]) -> Vec<Self> {
        let (mut children, mut start) = (Vec::new(), words.start);
        while start < words.end {
            let phrase = below.iter().find(|bracket| bracket.span.start == start);
            let child = phrase.map_or(Span::word(start), |phrase| phrase.span);
            let inside: Vec<_> = below.iter().filter(|b| child.contains(b.span)).cloned().collect();
            children.extend(Self::extract(pair, span, child, &inside));
            start = child.end;
        }
        children
    }

    /// Lines 20 to 23.
    fn pruned(&self) -> &Self {
        let filled: Vec<_> = self.1.iter().filter(|child| child.0.is_some()).collect();
        if let [only] = filled[..] { only.pruned() } else { self }
    }

    fn text(&self) -> String {
        let children: Vec<_> = self.1.iter().map(Self::text).collect();
        let name = self.0.as_deref().unwrap_or("*");
        if children.is_empty() { name.into() } else { format!("{name}[{}]", children.join("+")) }
    }
}

#[test]
fn treelets_keep_partial_phrases_and_lose_their_context() {
    let candidates = Candidates::extract(&pair(
        "she/PRP saw/VBD the/DT big/JJ red/JJ car/NN there/RB",
        &[("S", 0, 7), ("NP", 0, 1), ("VP", 1, 7), ("NP", 2, 6), ("ADVP", 6, 7)],
        "dia/PRN melihat/VBT mobil/NNO merah/ADJ besar/ADJ itu/ART lho/PAR ya/PAR",
        &[[0, 0], [1, 1], [2, 5], [3, 4], [4, 3], [5, 2]],
    ));
    let text = |start, end| candidates.text(Span::new(start, end));
    assert_eq!(text(2, 6).unwrap(), "NP");
    assert_eq!(text(1, 8).unwrap(), "VP");
    assert_eq!(text(2, 4).unwrap(), "NP[*+JJ+NN]");
    assert_eq!(text(0, 3).unwrap(), "S[NP+VP[VBD+NP[*+NN]]]");
    assert_eq!(text(5, 7).unwrap(), "DT");
    assert_eq!(text(5, 6).unwrap(), "ART");
    assert_eq!(text(6, 8), None);
}

#[test]
fn treelets_are_those_of_algorithm_1_and_hashes_tell_them_apart() {
    let (mut text_of, mut hash_of) = (BTreeMap::new(), BTreeMap::new());
    for mut pair in random_pairs(400, 9) {
        let whole = Span::new(0, pair.source.len());
        let mut brackets = vec![Bracket::new("S", 0, whole.end)];
        brackets.extend_from_slice(pair.tree.unwrap().brackets());
        pair.tree = Some(Tree::new(brackets.clone()));
        let candidates = Candidates::extract(&pair);
        let labels = candidates.labels();
        for span in Span::phrases(whole.end) {
            let treelet = Treelet::extract(&pair, span, whole, &brackets).filter(|t| t.0.is_some());
            let text = treelet.map(|treelet| treelet.pruned().text());
            assert_eq!(candidates.text(span), text);
            assert_eq!(*text_of.entry(labels[span]).or_insert(text.clone()), text);
            assert_eq!(*hash_of.entry(text).or_insert(labels[span]), labels[span]);
        }
    }
    assert!(text_of.len() > 1000);
}

#[test]
fn counts_are_averages_over_all_trees() {
    let corpus = corpus(60, 7);
    let mut expected: BTreeMap<_, f64> = BTreeMap::new();
    let mut spans: BTreeMap<_, f64> = BTreeMap::new();
    for candidates in &corpus {
        let trees = all_trees(Span::new(0, candidates.length()));
        for candidate in candidates.list() {
            let holding = trees.iter().flatten().filter(|[span, ..]| *span == candidate.span);
            assert!((candidate.count - holding.count() as f64 / trees.len() as f64).abs() < 1e-8);
        }
        let labels = candidates.labels();
        for production in trees.iter().flatten() {
            if let Some(parent) = labels[production[0]] {
                *spans.entry(parent).or_default() += 1.0 / trees.len() as f64;
            }
            if let [Some(a), Some(b), Some(c)] = production.map(|span| labels[span]) {
                *expected.entry([a, b, c]).or_default() += 1.0 / trees.len() as f64;
            }
        }
    }
    let grammar = counts(&corpus, 1 << 16, 7, 1024).grammar(0.0);
    assert_eq!(grammar.rules.len(), expected.len());
    for rule in &grammar.rules {
        let labels = [rule.parent, rule.left, rule.right].map(|s| grammar.symbols[s].label);
        assert!((rule.count - expected[&labels]).abs() < 1e-7);
        let example = corpus[rule.example.pair].text(rule.example.span);
        assert_eq!(example.unwrap(), grammar.symbols[rule.parent].name);
        assert!((rule.probability - expected[&labels] / spans[&labels[0]]).abs() < 1e-6);
    }
}

#[test]
fn a_small_summary_picks_the_same_grammar_as_a_full_table() {
    let corpus = corpus(1500, 10);
    let exact = counts(&corpus, 1 << 20, 1500, 4).grammar(1.0);
    assert_eq!(exact.nonterminals, 4);
    assert!(exact.rules.iter().all(|rule| rule.count > 1.0));
    let (small, batched) = (counts(&corpus, 200, 1500, 4), counts(&corpus, 200, 37, 4));
    assert_eq!(small.grammar(1.0), exact);
    assert_eq!(postcard::to_stdvec(&small), postcard::to_stdvec(&batched));
}

#[test]
fn cky_finds_the_best_of_all_labelled_trees() {
    let corpus = corpus(300, 6);
    let grammar = counts(&corpus, 1 << 16, 300, 3).grammar(0.5);
    let scores: BTreeMap<_, _> =
        grammar.rules.iter().map(|r| ([r.parent, r.left, r.right], score_of(r))).collect();
    let projector = Projector::new(&grammar, 2.0);
    for candidates in corpus.iter().take(60).filter(|candidates| candidates.length() > 1) {
        let (length, labels) = (candidates.length(), candidates.labels());
        let own = |span: Span| grammar.symbols.iter().position(|s| Some(s.label) == labels[span]);
        // `labelling` gives each phrase its nonterminal, as the digits of a number in base 3.
        let score = |tree: &[[Span; 3]], labelling: usize| -> Option<i32> {
            let symbol = |span| match tree.iter().position(|[parent, ..]| *parent == span) {
                Some(digit) => Some(labelling / 3usize.pow(digit as u32) % 3),
                None => own(span),
            };
            let production = |spans: &[Span; 3]| {
                let rule = scores.get(&spans.map(|span| symbol(span).unwrap()))?;
                Some(rule + if spans.map(symbol) == spans.map(own) { 256 } else { 0 })
            };
            tree.iter().map(production).sum()
        };
        let best = |tree: &Vec<_>| (0..3usize.pow(5)).filter_map(|l| score(tree, l)).max();
        let trees = all_trees(Span::new(0, length));
        let top = trees.iter().filter_map(best).max().unwrap();

        let Projection { tree, quality } = projector.project(candidates);
        assert!((quality.ln() * (length - 1) as f64 * 128.0 - f64::from(top)).abs() < 1e-6);
        let spans = || tree.brackets().iter().map(|bracket| bracket.span);
        let found = trees.iter().find(|tree| tree.iter().map(|[span, ..]| *span).eq(spans()));
        assert_eq!(best(found.unwrap()), Some(top));
    }
}

#[test]
fn every_vector_path_gives_the_trees_of_plain_cky() {
    let corpus = corpus(600, 20);
    for (nonterminals, threshold, lambda) in [(32, 1.0, 1.0), (5, 30.0, 0.0), (70, 0.3, 20.0)] {
        let grammar = counts(&corpus, 1 << 16, 600, nonterminals).grammar(threshold);
        let projector = Projector::new(&grammar, lambda);
        for candidates in &corpus[..40] {
            assert_paths_agree(|| projector.project(candidates));
            assert_eq!(projector.project(candidates), projector.project_plainly(candidates));
        }
    }
}

#[test]
fn a_sentence_without_a_parse_gets_a_flat_tree_over_its_pieces() {
    let seen = pair("a/DT b/NN", &[("NP", 0, 2)], "b/N a/D", &[[0, 1], [1, 0]]);
    let grammar = counts(&[Candidates::extract(&seen)], 1 << 16, 1, 32).grammar(0.5);
    let project = |grammar, target| {
        Projector::new(grammar, 1.0).project(&Candidates::extract(&pair("a/DT", &[], target, &[])))
    };
    let fallback = |brackets| Projection { tree: Tree::new(brackets), quality: 0.0 };
    let pieces = vec![Bracket::new("X", 0, 5), Bracket::new("NP", 0, 2), Bracket::new("NP", 3, 5)];
    assert_eq!(project(&grammar, "b/N a/D new/V b/N a/D"), fallback(pieces));
    assert_eq!(project(&grammar, "b/N"), fallback(vec![Bracket::new("X", 0, 1)]));
    assert_eq!(project(&grammar, ""), fallback(Vec::new()));
    let rewarded = pair("a/DT b/NN", &[("NP", 0, 2)], "b/N a/D c/V c/V", &[[0, 1], [1, 0]]);
    let pieces = vec![Bracket::new("X", 0, 4), Bracket::new("NP", 0, 2)];
    let projector = Projector::new(&grammar, 20.0);
    assert_eq!(projector.project(&Candidates::extract(&rewarded)), fallback(pieces));
    let empty = counts(&[], 1 << 16, 1, 32).grammar(1.0);
    assert_eq!(project(&empty, "a b c d e"), fallback(vec![Bracket::new("X", 0, 5)]));
}
