//! The best dependency tree when arcs may cross (Chu and Liu 1965; Edmonds 1967).

use super::eisner::ArcTable;
use treegraft_syntax::Head;

/// An arc of the sentence, with its score as contraction has changed it.
#[derive(Clone, Copy)]
struct Edge {
    score: f64,
    head: usize,
    dependent: usize,
}

/// The head of each word in the tree with one root whose arcs have the highest total score.
///
/// No arc from the root is looked at until all words are contracted into one, which gives the best
/// tree among those with a single root (Gabow and Tarjan 1984). The time is quadratic.
pub fn best_spanning_tree(scores: &ArcTable) -> Vec<Head> {
    let words = scores.words();
    // A node is a word or a contracted cycle. It has its best edge from each word, then the root's.
    let mut entering: Vec<Vec<Edge>> = Vec::with_capacity(2 * words);
    for dependent in 0..words {
        let edge = |head: usize| Edge { score: scores[(head, dependent)].into(), head, dependent };
        entering.push((0..words).chain([dependent]).map(edge).collect());
    }
    let mut outermost: Vec<usize> = (0..words).collect();
    let mut cycle_of = vec![None; 2 * words];
    let mut chosen = vec![None; 2 * words];

    // Each node of the path has its best edge from the next.
    let mut path = Vec::from_iter(0..words.min(1));
    while let Some(&node) = path.last() {
        let outside = (0..words).filter(|&head| outermost[head] != node);
        let edges = outside.map(|head| entering[node][head]);
        let Some(best) = edges.max_by(|a, b| a.score.total_cmp(&b.score)) else {
            chosen[node] = Some(entering[node][words]);
            break;
        };
        chosen[node] = Some(best);
        let Some(start) = path.iter().position(|&on| on == outermost[best.head]) else {
            path.push(outermost[best.head]);
            continue;
        };
        let members = path.split_off(start);
        let cycle = entering.len();
        entering.push(contract(&members, &entering, &chosen));
        for &member in &members {
            cycle_of[member] = Some(cycle);
        }
        for node in &mut outermost {
            *node = cycle_of[*node].unwrap_or(*node);
        }
        path.push(cycle);
    }

    // From the outside in: an edge into a cycle replaces those of the nodes that it passes.
    let mut heads = vec![Head::Root; words];
    for node in (0..entering.len()).rev() {
        let Some(Edge { head, dependent, .. }) = chosen[node] else { continue };
        heads[dependent] = Head::from_column(head, dependent);
        let mut inner = dependent;
        while inner != node {
            chosen[inner] = None;
            inner = cycle_of[inner].unwrap_or(node);
        }
    }
    heads
}

/// The edges into a cycle. Each scores what it gains over the edge that it would replace.
fn contract(members: &[usize], entering: &[Vec<Edge>], chosen: &[Option<Edge>]) -> Vec<Edge> {
    let mut best: Vec<Edge> = Vec::new();
    for &member in members {
        let replaced = chosen[member].map_or(0.0, |edge| edge.score);
        for (from, &edge) in entering[member].iter().enumerate() {
            let edge = Edge { score: edge.score - replaced, ..edge };
            match best.get_mut(from) {
                Some(kept) if edge.score > kept.score => *kept = edge,
                Some(_) => {}
                None => best.push(edge),
            }
        }
    }
    best
}

fn is_tree(heads: &[Head]) -> bool {
    let arcs = treegraft_syntax::Arcs { heads: heads.to_vec(), relations: Vec::new() };
    heads.iter().filter(|head| head.is_root()).count() == 1 && arcs.check().is_ok()
}

/// Every tree with one root.
pub fn all_trees(words: usize) -> Vec<Vec<Head>> {
    let head = |code: usize, at| Head::from_column(code / words.pow(at as u32) % words, at);
    let heads = |code| (0..words).map(|at| head(code, at)).collect::<Vec<_>>();
    (0..words.pow(words as u32)).map(heads).filter(|heads| is_tree(heads)).collect()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::learn::random;

    #[test]
    fn the_best_tree_is_that_of_enumeration() {
        assert_eq!(best_spanning_tree(&ArcTable::filled(0, 0.0)), []);
        for words in 1..=6 {
            let trees = all_trees(words);
            assert_eq!(trees.len(), words.pow(words as u32 - 1), "Cayley's formula");
            for case in 0..60 {
                // Few values make ties, and a bonus makes every word want to be a root.
                let mut random = random(1, &[words, case]);
                let (values, bonus) = ([2, 5, 1000][case % 3], [0, 1000][case % 2]);
                let scores = ArcTable::from_fn(words, |head, word| {
                    (random.random_range(0..values) + bonus * i32::from(head == word)) as f32
                });
                let total = |heads: &Vec<Head>| -> f32 {
                    heads.iter().enumerate().map(|(word, &head)| scores[(head, word)]).sum()
                };
                let found = best_spanning_tree(&scores);
                assert!(is_tree(&found), "{scores:?}");
                assert_eq!(total(&found), trees.iter().map(total).fold(0.0, f32::max));
            }
        }
    }
}
