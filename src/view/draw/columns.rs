//! Where the words of a sentence stand along one endless line, in pixels, and where it is folded.

use std::ops::Range;

use super::Notes;
use super::interlinear;
use super::measure::{self, PHRASE, SMALL, WORD};
use crate::api::{Analysis, Arcs, Span, Structure, Tree};

/// Between two words.
const GAP: i64 = 12;
/// Room for an arc to leave on either side of the one that arrives.
const NARROWEST: i64 = 16;
/// What an arc needs beside its label, to turn down at both ends.
const SHOULDERS: i64 = 18;

/// Among folds, a line that is empty by half costs as much as a quarter of this many cut arcs.
const RAGGEDNESS: i64 = 12;

/// The middle and the width of each word.
pub struct Columns {
    middles: Vec<i64>,
    widths: Vec<i64>,
    /// How many arcs or phrases a fold before each word would cut.
    cuts: Vec<i64>,
}

/// The best way to fold the words before some place. The order of the fields ranks two ways.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Folding {
    lines: usize,
    cost: i64,
    /// The first word of the last line.
    last_start: usize,
}

impl Columns {
    /// Leaves room for each word, its tag, its gloss and its notes, and for the labels of the tree.
    pub fn new(analysis: &Analysis, glosses: &[String], notes: &[Notes]) -> Self {
        let sentence = &analysis.sentence;
        let mut widths = vec![NARROWEST; sentence.len()];
        let small = [&sentence.tags, glosses, interlinear::morphemes(sentence), &sentence.glosses];
        let small = small.into_iter().chain(notes.iter().map(|row| &*row.texts));
        for (row, size) in small.map(|row| (row, SMALL)).chain([(&*sentence.words, WORD)]) {
            for (width, text) in widths.iter_mut().zip(row) {
                *width = measure::width(text, size).max(*width);
            }
        }
        if let Some(Structure::Tree(tree)) = &analysis.structure {
            widen_for_phrases(&mut widths, tree);
        }
        let mut steps: Vec<_> = widths.windows(2).map(|two| (two[0] + two[1]) / 2 + GAP).collect();
        if let Some(Structure::Arcs(arcs)) = &analysis.structure {
            spread_for_relations(&mut steps, arcs);
        }
        let mut middles = vec![0];
        for step in steps {
            middles.push(middles[middles.len() - 1] + step);
        }
        Self { middles, widths, cuts: cuts(analysis) }
    }

    /// The middle of a word.
    pub fn middle(&self, word: usize) -> i64 {
        self.middles[word]
    }

    /// From the start of the first of `words` to the end of the last.
    pub fn extent(&self, words: Span) -> Range<i64> {
        let (first, last) = (words.start, words.end - 1);
        self.middles[first] - self.widths[first] / 2..self.middles[last] + self.widths[last] / 2
    }

    /// The width of the whole sentence.
    pub fn width(&self) -> i64 {
        if self.widths.is_empty() { 0 } else { self.width_of(Span::new(0, self.widths.len())) }
    }

    fn width_of(&self, words: Span) -> i64 {
        let extent = self.extent(words);
        extent.end - extent.start
    }

    /// The fewest lines that are no wider than `room`, folded where that cuts least of the tree
    /// and leaves the lines even.
    pub fn fold(&self, room: i64) -> Vec<Span> {
        let mut best = vec![Folding::default()];
        for end in 1..=self.widths.len() {
            let mut choice = Folding { lines: usize::MAX, ..Folding::default() };
            for start in (0..end).rev() {
                let spare = room - self.width_of(Span::new(start, end));
                if spare < 0 && start + 1 < end {
                    break;
                }
                let Folding { lines, cost, .. } = best[start];
                let percent = 100 * spare.max(0) / room.max(1);
                let own = RAGGEDNESS * percent * percent + 100 * 100 * self.cuts[start];
                choice =
                    choice.min(Folding { lines: lines + 1, cost: cost + own, last_start: start });
            }
            best.push(choice);
        }
        let (mut lines, mut end) = (Vec::new(), self.widths.len());
        while end > 0 {
            lines.push(Span::new(best[end].last_start, end));
            end = best[end].last_start;
        }
        lines.reverse();
        lines
    }
}

fn cuts(analysis: &Analysis) -> Vec<i64> {
    let mut cuts = vec![0; analysis.sentence.len()];
    let mut join = |first: usize, last: usize| (first + 1..=last).for_each(|word| cuts[word] += 1);
    match &analysis.structure {
        None => {}
        Some(Structure::Tree(tree)) => {
            tree.brackets().iter().for_each(|it| join(it.span.start, it.span.end - 1));
        }
        Some(Structure::Arcs(arcs)) => {
            for (word, head) in arcs.heads.iter().enumerate() {
                let head = head.word().unwrap_or(word);
                join(word.min(head), word.max(head));
            }
        }
    }
    cuts
}

/// Widens words until each label fits over its own phrase, so that no two labels can meet.
fn widen_for_phrases(widths: &mut [i64], tree: &Tree) {
    for bracket in tree.brackets().iter().rev() {
        let words = &mut widths[bracket.span.start..bracket.span.end];
        let present = words.iter().sum::<i64>() + GAP * (words.len() as i64 - 1);
        make_up(words, measure::width(&bracket.label, PHRASE) - present);
    }
}

/// Moves words apart until each relation fits on its arc.
fn spread_for_relations(steps: &mut [i64], arcs: &Arcs) {
    let mut needs = Vec::new();
    for (word, (head, relation)) in arcs.heads.iter().zip(&arcs.relations).enumerate() {
        if let Some(head) = head.word() {
            needs.push((word.min(head)..word.max(head), measure::width(relation, SMALL)));
        }
    }
    needs.sort_by_key(|(under, _)| under.len());
    for (under, label) in needs {
        let present: i64 = steps[under.clone()].iter().sum();
        make_up(&mut steps[under], label + SHOULDERS - present);
    }
}

/// Shares what is `missing`, if anything is, among `lengths`.
fn make_up(lengths: &mut [i64], missing: i64) {
    let count = lengths.len() as i64;
    for length in lengths {
        *length += (missing.max(0) + count - 1) / count;
    }
}

#[cfg(test)]
mod tests {
    use super::super::samples::{dependencies, phrases};
    use super::*;

    #[test]
    fn a_long_relation_moves_its_words_apart() {
        let analysis = dependencies("a b c", &[(2, "compound:lvc"), (0, "root"), (2, "cc")]);
        let columns = Columns::new(&analysis, &[], &[]);
        let label = measure::width("compound:lvc", SMALL);
        assert_eq!(columns.middle(1) - columns.middle(0), label + SHOULDERS);
        assert!(columns.middle(2) - columns.middle(1) < label / 2);
    }

    #[test]
    fn folding_leaves_no_lone_word_on_the_last_line() {
        let columns = Columns::new(&phrases(&"word ".repeat(10), &[]), &[], &[]);
        assert_eq!(columns.fold(columns.width()), [Span::new(0, 10)]);
        assert_eq!(columns.fold(columns.width() - 1), [Span::new(0, 5), Span::new(5, 10)]);
        assert_eq!(columns.fold(1).len(), 10);
    }

    #[test]
    fn a_fold_goes_between_phrases_if_it_can() {
        let analysis = phrases(&"word ".repeat(10), &[("S", 0, 10), ("NP", 0, 4), ("VP", 4, 10)]);
        let columns = Columns::new(&analysis, &[], &[]);
        assert_eq!(columns.fold(columns.width() - 1), [Span::new(0, 4), Span::new(4, 10)]);
    }
}
