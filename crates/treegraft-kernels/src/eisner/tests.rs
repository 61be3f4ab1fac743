//! The charts against a list of all trees.

use rand::RngExt;

use super::*;
use crate::assert_paths_agree;
use crate::learn::random;

/// Every list of heads with one root, in which each head dominates the words under its arcs.
fn all_trees(words: usize) -> Vec<Vec<usize>> {
    let is_tree = |heads: &Vec<usize>| {
        let dominates = |top, word| {
            std::iter::successors(Some(word), |&word| Some(heads[word]))
                .take(words)
                .any(|ancestor| ancestor == top)
        };
        let covers = |word: usize| {
            let head = heads[word];
            (head.min(word)..head.max(word)).all(|between| dominates(head, between))
        };
        let root = (0..words).find(|&word| heads[word] == word);
        root.is_some_and(|root| (0..words).all(|word| dominates(root, word) && covers(word)))
    };
    let digits = |code: usize| (0..words).map(|at| code / words.pow(at as u32) % words).collect();
    (0..words.pow(words as u32)).map(digits).filter(is_tree).collect()
}

fn parts_of(heads: &[usize]) -> Vec<Sibling> {
    let part = |(dependent, &head): (usize, &usize)| {
        let between = (head.min(dependent) + 1..head.max(dependent)).filter(|&w| heads[w] == head);
        let inner = between.min_by_key(|word| word.abs_diff(dependent)).unwrap_or(head);
        (head != dependent).then_some(Sibling { head, inner, dependent })
    };
    heads.iter().enumerate().filter_map(part).collect()
}

/// Random scores, with a fifth of the long arcs pruned from the sibling model.
struct Case {
    arcs: ArcTable,
    parts: Vec<Sibling>,
    part_scores: Vec<f32>,
}

impl Case {
    fn new(words: usize) -> Self {
        let mut random = random(1, &[words]);
        let arcs = ArcTable::from_fn(words, |_, _| random.random_range(-2.0..2.0));
        let kept = ArcTable::from_fn(words, |h, d| h.abs_diff(d) < 2 || random.random_bool(0.8));
        let parts = Sibling::all(&kept);
        let part_scores = parts.iter().map(|_| random.random_range(-1.0..1.0)).collect();
        Self { arcs, parts, part_scores }
    }

    fn arc_score(&self, heads: &[usize]) -> f64 {
        heads.iter().enumerate().map(|(word, &head)| f64::from(self.arcs[(head, word)])).sum()
    }

    fn weight(&self, heads: &[usize]) -> f64 {
        let score = |part: &Sibling| match self.parts.iter().position(|kept| kept == part) {
            Some(index) => f64::from(self.part_scores[index]),
            None => f64::NEG_INFINITY,
        };
        (self.arc_score(heads) + parts_of(heads).iter().map(score).sum::<f64>()).exp()
    }
}

fn assert_share(marginal: f32, weights: &[(&Vec<usize>, f64)], has: impl Fn(&[usize]) -> bool) {
    let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
    let share: f64 = weights.iter().filter(|(tree, _)| has(tree)).map(|(_, w)| w / total).sum();
    assert!((f64::from(marginal) - share).abs() < 1e-5, "{marginal} against {share}");
}

#[test]
fn marginals_and_best_trees_match_enumeration() {
    for (words, count) in (1..).zip([1, 2, 7, 30, 143, 728]) {
        let (case, trees) = (Case::new(words), all_trees(words));
        assert_eq!(trees.len(), count);
        let best = trees.iter().max_by(|a, b| case.arc_score(a).total_cmp(&case.arc_score(b)));
        let found =
            best_tree(&case.arcs).into_iter().zip(0..).map(|(head, word)| head.column(word));
        assert_eq!(Some(&found.collect()), best);

        let distribution = TreeDistribution::new(&case.arcs);
        let plain = distribution.marginals().arcs;
        let Marginals { log_partition, arcs, parts } =
            distribution.with_siblings(&case.parts, &case.part_scores).unwrap();
        let first: Vec<_> = trees.iter().map(|tree| (tree, case.arc_score(tree).exp())).collect();
        let second: Vec<_> = trees.iter().map(|tree| (tree, case.weight(tree))).collect();
        let total: f64 = second.iter().map(|(_, weight)| weight).sum();
        assert!((f64::from(log_partition) - total.ln()).abs() < 1e-4);
        for (head, word) in (0..words * words).map(|cell| (cell / words, cell % words)) {
            assert_share(plain[(head, word)], &first, |tree| tree[word] == head);
            assert_share(arcs[(head, word)], &second, |tree| tree[word] == head);
        }
        for (part, marginal) in case.parts.iter().zip(parts) {
            assert_share(marginal, &second, |tree| parts_of(tree).contains(part));
        }
    }
}

#[test]
fn marginals_are_the_finite_differences_of_the_log_partition() {
    let (mut case, trees) = (Case::new(5), all_trees(5));
    let log_partition = |case: &Case| trees.iter().map(|tree| case.weight(tree)).sum::<f64>().ln();
    let marginals =
        TreeDistribution::new(&case.arcs).with_siblings(&case.parts, &case.part_scores).unwrap();
    for (index, marginal) in marginals.parts.into_iter().enumerate() {
        let (score, before) = (case.part_scores[index], log_partition(&case));
        case.part_scores[index] += 1e-3;
        assert!(((log_partition(&case) - before) / 1e-3 - f64::from(marginal)).abs() < 1e-3);
        case.part_scores[index] = score;
    }
}

#[test]
fn each_word_of_a_long_sentence_has_one_head_even_when_the_sums_underflow() {
    let mild = Case::new(70).arcs;
    let only_cycles = ArcTable::from_fn(70, |head, word| if head == word ^ 1 { 0.0 } else { -1e3 });
    for scores in [mild, only_cycles] {
        let marginals = TreeDistribution::new(&scores).marginals().arcs;
        assert!((0..70).all(|w| (marginals.heads_of(w).iter().sum::<f32>() - 1.0).abs() < 1e-4));
        assert!(((0..70).map(|word| marginals[(word, word)]).sum::<f32>() - 1.0).abs() < 1e-4);
    }
}

#[test]
fn every_vector_path_gives_the_same_bits() {
    let case = Case::new(37);
    assert_paths_agree(|| {
        let trees = TreeDistribution::new(&case.arcs);
        let siblings = trees.with_siblings(&case.parts, &case.part_scores).unwrap();
        (trees.marginals(), siblings, best_tree(&case.arcs))
    });
}
