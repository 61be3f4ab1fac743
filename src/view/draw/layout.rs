//! Where the words, phrases and arcs of one sentence go, measured in character cells.

use std::ops::Range;

use super::interlinear;
use crate::api::{Analysis, Arcs, Span, Structure, Tree};
use crate::view::text;

/// The cells between two words.
const GAP: usize = 2;

/// Room for an arc to leave on either side of the one that arrives.
const NARROWEST: usize = 3;

/// The places of one sentence's parts.
pub struct Layout {
    /// The cells of each word.
    pub columns: Vec<Range<usize>>,
    /// How far from the words each bracket, or each word's arc, stands; the nearest is 1.
    pub levels: Vec<usize>,
}

impl Layout {
    /// Lays out `analysis`, leaving `room(word)` cells or more for each word.
    pub fn new(analysis: &Analysis, room: impl Fn(usize) -> usize) -> Self {
        let sentence = &analysis.sentence;
        let mut widths: Vec<_> =
            (0..sentence.len()).map(|word| room(word).max(NARROWEST)).collect();
        widen_for(&mut widths, &sentence.words);
        widen_for(&mut widths, interlinear::morphemes(sentence));
        widen_for(&mut widths, &sentence.glosses);
        widen_for(&mut widths, &sentence.tags);
        let levels = match &analysis.structure {
            None => Vec::new(),
            Some(Structure::Tree(tree)) => {
                widen_for_labels(&mut widths, tree);
                phrase_levels(tree)
            }
            Some(Structure::Arcs(arcs)) => {
                widen_for(&mut widths, &arcs.relations);
                arc_levels(arcs)
            }
        };
        let columns = widths.iter().scan(0, |start, width| {
            let column = *start..*start + width;
            *start = column.end + GAP;
            Some(column)
        });
        Self { columns: columns.collect(), levels }
    }

    /// The width of the whole sentence.
    pub fn width(&self) -> usize {
        self.columns.last().map_or(0, |column| column.end)
    }

    /// The highest level.
    pub fn height(&self) -> usize {
        self.levels.iter().copied().max().unwrap_or(0)
    }

    /// The cells of the words in `span`.
    pub fn cells(&self, span: Span) -> Range<usize> {
        self.columns[span.start].start..self.columns[span.end - 1].end
    }
}

fn widen_for(widths: &mut [usize], row: &[String]) {
    for (width, cell) in widths.iter_mut().zip(row) {
        *width = text::width(cell).max(*width);
    }
}

/// Widens words until each label fits over its own phrase, so that no two labels can meet.
fn widen_for_labels(widths: &mut [usize], tree: &Tree) {
    for bracket in tree.brackets().iter().rev() {
        let words = &mut widths[bracket.span.start..bracket.span.end];
        let present = words.iter().sum::<usize>() + GAP * (words.len() - 1);
        let missing = (text::width(&bracket.label) + 2).saturating_sub(present);
        let share = missing.div_ceil(words.len());
        words.iter_mut().for_each(|width| *width += share);
    }
}

/// A phrase stands one level beyond its highest child.
fn phrase_levels(tree: &Tree) -> Vec<usize> {
    let mut levels = vec![1; tree.brackets().len()];
    for (child, parent) in tree.parents().into_iter().enumerate().rev() {
        if let Some(parent) = parent {
            levels[parent] = levels[parent].max(levels[child] + 1);
        }
    }
    levels
}

/// An arc stands one level beyond the shorter arcs that it passes; a root's beyond all.
fn arc_levels(arcs: &Arcs) -> Vec<usize> {
    let length = arcs.heads.len();
    let gaps_under = |word: usize| match arcs.heads[word].word() {
        None => 0..length,
        Some(head) => word.min(head)..word.max(head),
    };
    let mut words: Vec<_> = (0..length).collect();
    words.sort_by_key(|&word| gaps_under(word).len());
    let (mut levels, mut taken) = (vec![0; length], vec![0; length]);
    for word in words {
        let gaps = &mut taken[gaps_under(word)];
        levels[word] = 1 + gaps.iter().max().unwrap_or(&0);
        if !arcs.heads[word].is_root() {
            gaps.fill(levels[word]);
        }
    }
    levels
}

#[cfg(test)]
mod tests {
    use super::super::samples::{dependencies, phrases};
    use super::*;

    #[test]
    fn a_long_label_widens_its_words() {
        let layout = Layout::new(&phrases("a b c", &[("S", 0, 3), ("NP(DT,JJ,NN)", 0, 2)]), |_| 0);
        assert_eq!(layout.columns, [0..6, 8..14, 16..19]);
        assert_eq!(layout.levels, [2, 1]);
    }

    #[test]
    fn crossing_arcs_get_levels_of_their_own() {
        let analysis = dependencies("a b c d", &[(3, "x"), (4, "x"), (0, "x"), (3, "x")]);
        assert_eq!(Layout::new(&analysis, |_| 0).levels, [1, 2, 3, 1]);
    }
}
