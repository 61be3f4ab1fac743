//! Sums over the alignment trees of two binary trees, and draws one (Snyder et al. 2009, sections
//! 3.1 and 3.5; the recurrence adapts Jiang, Wang and Zhang 1995).
//!
//! An alignment tree has a node for each aligned pair and for each unaligned node, and siblings
//! have no order. Deleting one language's nodes from it leaves the other's tree. The same set of
//! pairs can belong to several alignment trees, and each of them counts.

use super::bracketing::{Bracketing, choose};
use treegraft_kernels::learn::Random;

/// Something left to align, named by a source node and a target node.
#[derive(Clone, Copy)]
enum Part {
    /// Their two subtrees, as one alignment tree.
    Trees(usize, usize),
    /// The subtrees of their children, as any number of alignment trees.
    Forests(usize, usize),
    /// The two nodes with each other, and then their forests.
    Aligned(usize, usize),
    /// Nothing.
    Done,
}

/// The sums for one source node. Each row has its own unit, or long sentences would overflow.
#[derive(Clone, Copy, Default)]
struct Row {
    /// The weight of leaving the node's whole subtree apart from the other tree.
    apart: f64,
    /// Converts a product of the sums of both children to this row's unit.
    both: f64,
    /// Converts a sum of one child to this row's unit, with its sibling left apart.
    alone: [f64; 2],
}

/// The sums for a source node and a target node.
#[derive(Clone, Copy, Default)]
struct Cell {
    trees: f64,
    forests: f64,
}

/// All the alignment trees of two trees. One weighs the product of its aligned pairs' weights.
pub struct Alignments {
    children: [Vec<Option<[usize; 2]>>; 2],
    /// The weight of aligning each source node with each target node, row by row.
    weights: Vec<f64>,
    rows: Vec<Row>,
    cells: Vec<Cell>,
    /// The logarithm of the sum of their weights.
    pub log_partition: f64,
}

/// A source node with all that the sums of its row are made from.
struct Source<'a> {
    node: usize,
    row: Row,
    weights: &'a [f64],
    /// Each child with its cells.
    children: Option<[(usize, &'a [Cell]); 2]>,
    targets: &'a [Option<[usize; 2]>],
}

impl Alignments {
    /// Fills the table from the words up. `weights` has a row for each source node.
    pub fn new(trees: &[Bracketing; 2], weights: Vec<f64>) -> Self {
        let children: [Vec<_>; 2] = trees
            .each_ref()
            .map(|tree| (0..tree.0.len()).map(|node| tree.children(node)).collect());
        let [height, width] = children.each_ref().map(Vec::len);
        let (rows, cells) = (vec![Row::default(); height], vec![Cell::default(); height * width]);
        let mut table = Self { children, weights, rows, cells, log_partition: 0.0 };
        let mut cells = vec![Cell::default(); width];
        for node in (0..height).rev() {
            table.start_row(node);
            let source = table.source(node);
            for target in (0..width).rev() {
                let (mut forests, mut trees) = (0.0, 0.0);
                source.ways_for_forests(&cells, target, |weight, _| forests += weight);
                cells[target].forests = forests;
                source.ways_for_trees(&cells, target, |weight, _| trees += weight);
                cells[target].trees = trees;
            }
            table.cells[node * width..][..width].copy_from_slice(&cells);
        }
        table.log_partition += libm::log(table.cells[0].trees);
        table
    }

    /// Takes as the row's unit the product of the largest sums of the children's rows.
    fn start_row(&mut self, source: usize) {
        let Some(children) = self.children[0][source] else {
            self.rows[source].apart = 1.0;
            return;
        };
        let unit = self.cells(children[0])[0].trees * self.cells(children[1])[0].trees;
        self.log_partition += libm::log(unit);
        let [first, second] = children.map(|child| self.rows[child].apart);
        let alone = [second / unit, first / unit];
        self.rows[source] = Row { apart: first * alone[0], both: 1.0 / unit, alone };
    }

    fn cells(&self, source: usize) -> &[Cell] {
        let width = self.children[1].len();
        &self.cells[source * width..][..width]
    }

    #[inline(always)]
    fn source(&self, node: usize) -> Source<'_> {
        let targets = &self.children[1][..];
        let weights = &self.weights[node * targets.len()..][..targets.len()];
        let children =
            self.children[0][node].map(|[a, b]| [(a, self.cells(a)), (b, self.cells(b))]);
        Source { node, row: self.rows[node], weights, children, targets }
    }

    /// Draws an alignment tree from the top down, and gives its aligned pairs in order.
    pub fn sample(&self, random: &mut Random) -> Vec<[usize; 2]> {
        let (mut pairs, mut ways) = (Vec::new(), Vec::new());
        let mut open = vec![Part::Trees(0, 0)];
        while let Some(part) = open.pop() {
            ways.clear();
            let list = |weight, parts| ways.push((weight, parts));
            match part {
                Part::Trees(s, t) => self.source(s).ways_for_trees(self.cells(s), t, list),
                Part::Forests(s, t) => self.source(s).ways_for_forests(self.cells(s), t, list),
                Part::Aligned(s, t) => {
                    pairs.push([s, t]);
                    self.source(s).ways_for_forests(self.cells(s), t, list);
                }
                Part::Done => continue,
            }
            open.extend(ways[choose(ways.iter().map(|way| way.0), random)].1);
        }
        pairs.sort_unstable();
        pairs
    }
}

// Summing and sampling read the same two lists, so they cannot disagree. Inlined into the sums,
// the lists cost nothing.
impl Source<'_> {
    /// Lists the ways to make one alignment tree of the subtrees of this node and of `t`.
    #[inline(always)]
    fn ways_for_trees(&self, own: &[Cell], t: usize, mut way: impl FnMut(f64, [Part; 2])) {
        let (s, forests) = (self.node, own[t].forests);
        // One node may be on top, unaligned. The other's subtree then hangs beside its children,
        // or joins one of them, or has its own root unaligned above them both.
        way(2.0 * self.row.apart, [Part::Done; 2]);
        if let Some([(first, firsts), (second, seconds)]) = self.children {
            way(self.row.alone[0] * firsts[t].trees, [Part::Trees(first, t), Part::Done]);
            way(self.row.alone[1] * seconds[t].trees, [Part::Trees(second, t), Part::Done]);
            way(forests, [Part::Forests(s, t), Part::Done]);
        }
        way(self.weights[t] * forests, [Part::Aligned(s, t), Part::Done]);
        if let Some([left, right]) = self.targets[t] {
            way(forests, [Part::Forests(s, t), Part::Done]);
            way(own[right].trees, [Part::Trees(s, right), Part::Done]);
            way(own[left].trees, [Part::Trees(s, left), Part::Done]);
        }
    }

    /// Lists the ways to group the children of this node and of `t` into alignment trees.
    #[inline(always)]
    fn ways_for_forests(&self, own: &[Cell], t: usize, mut way: impl FnMut(f64, [Part; 2])) {
        way(self.row.apart, [Part::Done; 2]);
        let (Some(children), Some([left, right])) = (self.children, self.targets[t]) else {
            return;
        };
        // Two trees of two children each, straight or crossed.
        let [(first, firsts), (second, seconds)] = children;
        for (one, other) in [(left, right), (right, left)] {
            let sums = firsts[one].trees * seconds[other].trees;
            way(self.row.both * sums, [Part::Trees(first, one), Part::Trees(second, other)]);
        }
        // One child stays apart. Its sibling joins one child of the other node, or stands
        // unaligned above both.
        for (&(child, cells), &alone) in children.iter().zip(&self.row.alone) {
            way(alone * cells[left].trees, [Part::Trees(child, left), Part::Done]);
            way(alone * cells[right].trees, [Part::Trees(child, right), Part::Done]);
            way(alone * cells[t].forests, [Part::Forests(child, t), Part::Done]);
        }
        way(own[right].forests, [Part::Forests(self.node, right), Part::Done]);
        way(own[left].forests, [Part::Forests(self.node, left), Part::Done]);
    }
}
