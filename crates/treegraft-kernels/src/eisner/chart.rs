//! The chart of Eisner (2000), and how its items are built from narrower ones.
//!
//! Items are laid out by width, then by first word, so that one vector holds the same step of
//! neighbouring spans. Lanes never mix, and so every vector path gives the same bits.

use super::lanes::{ArcsByWidth, LANES, Lanes, Semiring, SumProduct, Walk, add, lanes, sums};

/// The kinds of item over a span of words.
#[derive(Clone, Copy)]
pub enum Item {
    /// The first word heads the span, and has all its right dependents.
    RightComplete,
    /// The last word heads the span, and has all its left dependents.
    LeftComplete,
    /// An arc from the first word to the last.
    RightArc,
    /// An arc from the last word to the first.
    LeftArc,
    /// The first word's right half next to the last word's left half.
    Facing,
}

const ITEMS: usize = 5;

/// A value for every item. Rows are padded at both ends with items that have no derivation.
pub struct Chart {
    words: usize,
    /// From one kind of item to the next.
    stride: usize,
    /// `[width, item, first word]`, indexed by [`Chart::at`].
    pub values: Vec<f64>,
}

impl Chart {
    /// A chart with one value throughout.
    pub fn filled(words: usize, value: f64) -> Self {
        let stride = words + LANES - 1;
        Self { words, stride, values: vec![value; LANES + words * ITEMS * stride] }
    }

    /// A chart that holds only the bare words.
    pub fn of_words<S: Semiring>(words: usize) -> Self {
        let mut chart = Self::filled(words, S::ZERO);
        for item in [Item::RightComplete, Item::LeftComplete] {
            let row = chart.at(item, 0, 0);
            chart.values[row..row + words].fill(S::ONE);
        }
        chart
    }

    /// Where the item over the words `first..=last` is.
    #[inline(always)]
    pub fn at(&self, item: Item, first: usize, last: usize) -> usize {
        LANES + ((last - first) * ITEMS + item as usize) * self.stride + first
    }

    /// From an item to the one that ends a word later.
    #[inline(always)]
    fn row(&self) -> usize {
        ITEMS * self.stride
    }

    /// Where the item is that holds the arc between two different words.
    #[inline(always)]
    pub fn arc(&self, head: usize, dependent: usize) -> usize {
        if head < dependent {
            self.at(Item::RightArc, head, dependent)
        } else {
            self.at(Item::LeftArc, dependent, head)
        }
    }

    /// Where the two halves are that make up a tree with this root.
    pub fn halves(&self, root: usize) -> (usize, usize) {
        (self.at(Item::LeftComplete, 0, root), self.at(Item::RightComplete, root, self.words - 1))
    }

    /// Where the two parts of a complete or facing item are, at each split point in turn.
    #[inline(always)]
    pub fn splits(
        &self,
        item: Item,
        first: usize,
        last: usize,
    ) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (left, right) = self.first_split(item, first, last);
        let row = self.row();
        (0..last - first).map(move |split| (left + split * row, right - split * (row - 1)))
    }

    #[inline(always)]
    fn first_split(&self, item: Item, first: usize, last: usize) -> (usize, usize) {
        use Item::*;
        match item {
            RightComplete => (self.at(RightArc, first, first + 1), self.at(item, first + 1, last)),
            LeftComplete => (self.at(item, first, first), self.at(LeftArc, first, last)),
            Facing | RightArc | LeftArc => {
                (self.at(RightComplete, first, first), self.at(LeftComplete, first + 1, last))
            }
        }
    }

    /// Builds every item of one width from its parts. Without the weights of the `arcs`, the items
    /// of the arcs are in the chart already.
    #[inline(always)]
    pub fn combine<S: Semiring>(&mut self, width: usize, arcs: Option<&ArcsByWidth>) {
        use Item::*;
        let row = self.row();
        let (facing, right, left) = (
            self.first_split(Facing, 0, width),
            self.first_split(RightComplete, 0, width),
            self.first_split(LeftComplete, 0, width),
        );
        for first in (0..self.words - width).step_by(LANES) {
            let values = &self.values[first..];
            let lefts = Walk::forward(values, [facing.0, right.0, left.0], row, width);
            let rights = Walk::backward(values, [facing.1, right.1, left.1], row - 1, width);
            let [facing, mut right, mut left] = sums::<S>(lefts, rights, width);
            if let Some(arcs) = arcs {
                let [rightward, leftward] = arcs.lanes(width, first);
                self.set(RightArc, width, first, S::products(facing, rightward));
                self.set(LeftArc, width, first, S::products(facing, leftward));
                right = S::add_products(right, facing, rightward);
                left = S::add_products(left, facing, leftward);
            }
            self.set(Facing, width, first, facing);
            self.set(RightComplete, width, first, right);
            self.set(LeftComplete, width, first, left);
        }
    }

    /// The reverse of `combine`: adds to the outside values of one width what they get from the
    /// wider items that they are parts of.
    #[inline(always)]
    pub fn gather(&mut self, inside: &Chart, width: usize, arcs: Option<&ArcsByWidth>) {
        use Item::*;
        for first in (0..self.words - width).step_by(LANES) {
            let [right, right_arc, left] = self.as_left_parts(inside, width, first);
            let [more_left, more_right, left_arc] = self.as_right_parts(inside, width, first);
            let right = self.add_to(RightComplete, width, first, add(right, more_right));
            let left = self.add_to(LeftComplete, width, first, add(left, more_left));
            let right_arc = self.add_to(RightArc, width, first, add(right_arc, right));
            let left_arc = self.add_to(LeftArc, width, first, add(left_arc, left));
            if let Some(arcs) = arcs {
                let [rightward, leftward] = arcs.lanes(width, first);
                let facing = SumProduct::products(right_arc, rightward);
                self.set(
                    Facing,
                    width,
                    first,
                    SumProduct::add_products(facing, left_arc, leftward),
                );
            }
        }
    }

    /// What right halves, right arcs and left halves get from the items that end later.
    #[inline(always)]
    fn as_left_parts(&self, inside: &Chart, width: usize, first: usize) -> [Lanes; 3] {
        use Item::*;
        let (last, row) = (first + width, self.row());
        let count = self.words - 1 - last;
        if count == 0 {
            return [[0.0; LANES]; 3];
        }
        let others = [
            self.at(LeftComplete, last + 1, last + 1),
            self.at(RightComplete, last, last + 1),
            self.at(LeftArc, last, last + 1),
        ];
        let wholes = Walk::forward(&self.values, self.sums_over(first, last + 1), row, count);
        sums::<SumProduct>(wholes, Walk::forward(&inside.values, others, row, count), count)
    }

    /// What left halves, right halves and left arcs get from the items that start earlier.
    #[inline(always)]
    fn as_right_parts(&self, inside: &Chart, width: usize, first: usize) -> [Lanes; 3] {
        use Item::*;
        let step = self.row() - 1;
        let count = (first + LANES).min(self.words - width) - 1;
        if count == 0 {
            return [[0.0; LANES]; 3];
        }
        // One place back is a word earlier, or the padding before the first word.
        let [facing, right, left] = self.sums_over(first, first + width + 1);
        let wholes = Walk::forward(&self.values, [facing - 1, right - 1, left - 1], step, count);
        let others = [
            self.at(RightComplete, first, first) - 1,
            self.at(RightArc, first, first + 1) - 1,
            self.at(LeftComplete, first, first + 1) - 1,
        ];
        sums::<SumProduct>(wholes, Walk::forward(&inside.values, others, step, count), count)
    }

    /// Where the three items over a span are that are sums over its split points.
    #[inline(always)]
    fn sums_over(&self, first: usize, last: usize) -> [usize; 3] {
        [
            self.at(Item::Facing, first, last),
            self.at(Item::RightComplete, first, last),
            self.at(Item::LeftComplete, first, last),
        ]
    }

    #[inline(always)]
    fn set(&mut self, item: Item, width: usize, first: usize, values: Lanes) {
        let at = self.at(item, first, first + width);
        self.values[at..at + LANES].copy_from_slice(&values);
    }

    /// Returns the new values.
    #[inline(always)]
    fn add_to(&mut self, item: Item, width: usize, first: usize, more: Lanes) -> Lanes {
        let totals = add(lanes(&self.values, self.at(item, first, first + width)), more);
        self.set(item, width, first, totals);
        totals
    }
}
