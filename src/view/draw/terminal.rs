//! A pair in box-drawing characters.
//!
//! Lines between two rows of text are unreadable in a terminal, so the links are an interlinear
//! gloss: over each target word stand the numbers and the source words that it is linked to.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::layout::Layout;
use super::{Picture, interlinear};
use crate::api::{Analysis, Arcs, Structure, Tree};
use crate::view::text;

/// The strokes that leave the middle of a cell, as bits of an index into [`BOX`].
const INWARD: usize = 1;
const OUTWARD: usize = 2;
const LEFT: usize = 4;
const RIGHT: usize = 8;

/// For a tree above its words, where inward is down.
const BOX: [char; 16] =
    [' ', '│', '│', '│', '─', '┐', '┘', '┤', '─', '┌', '└', '├', '─', '┬', '┴', '┼'];

/// The width of the captions at the start of each line.
const MARGIN: usize = 8;

impl Picture {
    /// The picture as lines of text, folded between words to fit `width` cells where it can.
    pub fn terminal(&self, width: usize) -> String {
        let numbers = (0..self.source.sentence.len()).map(|word| word.to_string()).collect();
        let source = half(&self.source, "source", &[("", numbers)], false);
        let gloss = [
            ("links", self.gloss(|word| word.to_string())),
            ("", self.gloss(|word| self.source.sentence.words[word].clone())),
        ];
        let target = half(&self.target, "target", &gloss, true);
        let blocks: Vec<_> = [source, target].iter().flat_map(|half| half.fold(width)).collect();
        blocks.join("\n")
    }

    /// For each target word, the names of the source words linked to it.
    fn gloss(&self, name: impl Fn(usize) -> String) -> Vec<String> {
        let mut names = vec![Vec::new(); self.target.sentence.len()];
        for link in &self.links {
            names[link.target].push(name(link.source));
        }
        names
            .iter()
            .map(|names| if names.is_empty() { "·".into() } else { names.join("+") })
            .collect()
    }
}

/// Draws one sentence from the middle of the picture outwards: notes, words, tags, tree.
fn half(
    analysis: &Analysis,
    caption: &'static str,
    notes: &[(&'static str, Vec<String>)],
    hanging: bool,
) -> Canvas {
    let room =
        |word: usize| notes.iter().map(|(_, row)| text::width(&row[word])).max().unwrap_or(0);
    let mut canvas = Canvas { layout: Layout::new(analysis, room), rows: Vec::new(), hanging };
    for (caption, row) in notes {
        canvas.add_text(caption, row);
    }
    canvas.add_text(caption, &analysis.sentence.words);
    canvas.add_text("", interlinear::morphemes(&analysis.sentence));
    canvas.add_text("gloss", &analysis.sentence.glosses);
    canvas.add_text("", &analysis.sentence.tags);
    match &analysis.structure {
        None => {}
        Some(Structure::Tree(tree)) => canvas.add_phrases(tree),
        Some(Structure::Arcs(arcs)) => canvas.add_arcs(arcs),
    }
    canvas
}

/// The rows of one sentence, innermost first.
struct Canvas {
    layout: Layout,
    rows: Vec<Row>,
    /// Whether the tree hangs below the words.
    hanging: bool,
}

/// One line. A wide character leaves the cell after it empty.
struct Row {
    caption: &'static str,
    cells: Vec<String>,
}

impl Canvas {
    fn add_text(&mut self, caption: &'static str, texts: &[String]) {
        if texts.is_empty() {
            return;
        }
        let mut row = Row { caption, cells: vec![" ".into(); self.layout.width()] };
        for (text, column) in texts.iter().zip(&self.layout.columns) {
            row.centre(text, column.clone());
        }
        self.rows.push(row);
    }

    fn add_phrases(&mut self, tree: &Tree) {
        let mut strokes = vec![vec![0; self.layout.width()]; self.layout.height()];
        let placed = || tree.brackets().iter().zip(&self.layout.levels);
        for (bracket, level) in placed() {
            let cells = self.layout.cells(bracket.span);
            bridge(&mut strokes[level - 1], cells.start, cells.end - 1);
        }
        let mut rows: Vec<_> = strokes.iter().map(|row| self.stroked(row)).collect();
        for (bracket, level) in placed() {
            rows[level - 1].centre(&bracket.label, self.layout.cells(bracket.span));
        }
        self.rows.extend(rows);
    }

    fn add_arcs(&mut self, arcs: &Arcs) {
        self.add_text("", &arcs.relations);
        let middles: Vec<_> =
            self.layout.columns.iter().map(|c| (c.start + c.end - 1) / 2).collect();
        // Row 0 holds the arrowheads.
        let mut strokes = vec![vec![0; self.layout.width()]; self.layout.height() + 1];
        for (word, (&head, &level)) in arcs.heads.iter().zip(&self.layout.levels).enumerate() {
            let end = middles[word];
            let start = match head.word() {
                None => end,
                Some(head) if head < word => middles[head] + 1,
                Some(head) => middles[head] - 1,
            };
            for row in &mut strokes[..level] {
                row[start] |= INWARD | OUTWARD;
                row[end] |= INWARD | OUTWARD;
            }
            bridge(&mut strokes[level], start.min(end), start.max(end));
        }
        let mut rows: Vec<_> = strokes.iter().map(|row| self.stroked(row)).collect();
        for middle in middles {
            rows[0].cells[middle] = if self.hanging { "▲" } else { "▼" }.into();
        }
        self.rows.extend(rows);
    }

    fn stroked(&self, strokes: &[usize]) -> Row {
        let cell = |&stroke: &usize| {
            let one_way = (stroke & INWARD == 0) != (stroke & OUTWARD == 0);
            let flip = if self.hanging && one_way { INWARD | OUTWARD } else { 0 };
            BOX[stroke ^ flip].to_string()
        };
        Row { caption: "", cells: strokes.iter().map(cell).collect() }
    }

    /// Cuts the canvas between words into blocks of lines no wider than `width`.
    fn fold(&self, width: usize) -> Vec<String> {
        let mut slices: Vec<Range<usize>> = Vec::new();
        for column in &self.layout.columns {
            match slices.last_mut() {
                Some(slice) if MARGIN + column.end - slice.start <= width => slice.end = column.end,
                _ => slices.push(column.clone()),
            }
        }
        let block = |slice: Range<usize>| {
            let line = |row: &Row| {
                let line = format!("{:MARGIN$}{}", row.caption, row.cells[slice.clone()].concat());
                Some(format!("{}\n", line.trim_end())).filter(|line| line.len() > 1)
            };
            let lines = self.rows.iter().filter_map(line);
            if self.hanging { lines.collect() } else { lines.rev().collect() }
        };
        slices.into_iter().map(block).collect()
    }
}

/// Adds a line from `left` to `right` whose ends turn towards the words.
fn bridge(strokes: &mut [usize], left: usize, right: usize) {
    for cell in left..right {
        strokes[cell] |= RIGHT;
        strokes[cell + 1] |= LEFT;
    }
    strokes[left] |= INWARD;
    strokes[right] |= INWARD;
}

impl Row {
    fn centre(&mut self, text: &str, cells: Range<usize>) {
        let width = text::width(text);
        if width == 0 {
            return;
        }
        let start = cells.start + (cells.len() - width) / 2;
        self.cells[start..start + width].fill(String::new());
        // Ligatures can make a word narrower than its parts; the last cell takes what is left.
        let (mut cell, last) = (start, start + width - 1);
        for grapheme in text::harmless(text).graphemes(true) {
            self.cells[cell.min(last)].push_str(grapheme);
            cell += text::width(grapheme);
        }
        if text::is_right_to_left(text) {
            // A left-to-right mark keeps terminals that reorder text from swapping the columns.
            self.cells[last].push('\u{200e}');
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::samples::{black_cats, dependencies, pair, phrases};
    use super::*;

    #[test]
    fn phrases_line_up_over_wide_characters() {
        let expected = "
        ┌───────S────────┐
        ┌───NP────┐  ┌VP─┐
         JJ    NNS    VBP
source  black  cats  sleep
          0     1      2

links     0     1     ·     2
        black  cats   ·   sleep
target   黑     猫   在   睡觉
          A     N     P     V
        └───NP────┘  └───VP───┘
        └──────────S──────────┘
";
        assert_eq!(black_cats().terminal(80), expected[1..]);
    }

    #[test]
    fn arcs_point_at_dependents_from_above_and_below() {
        let source = dependencies("black cats sleep", &[(2, "amod"), (3, "nsubj"), (0, "root")]);
        let target =
            dependencies("duermen gatos negros", &[(0, "root"), (1, "nsubj"), (2, "amod")]);
        let expected = "
                        │
          ┌─────┐┌─────┐│
          ▼     │▼     │▼
        amod   nsubj  root
source  black  cats   sleep
          0      1      2

links      2       1      0
         sleep   cats   black
target  duermen  gatos  negros
         root    nsubj   amod
           ▲│      ▲│     ▲
           │└──────┘└─────┘
           │
";
        assert_eq!(pair(source, target, &[(0, 2), (1, 1), (2, 0)]).terminal(80), expected[1..]);
    }

    #[test]
    fn a_narrow_terminal_gets_every_word_within_its_width() {
        let drawing = black_cats().terminal(22);
        assert!(drawing.lines().all(|line| text::width(line) <= 22), "{drawing}");
        assert_eq!(drawing.matches("target").count(), 2);
        assert!(["黑", "猫", "在", "睡觉"].iter().all(|word| drawing.contains(word)));
    }

    #[test]
    fn words_cannot_steer_the_terminal() {
        let target = phrases("\u{1b}[2J \u{200b} سلام", &[("\u{7}", 0, 3)]);
        let drawing = Picture::of_parse(target).terminal(80);
        assert!(!drawing.contains(['\u{1b}', '\u{7}']));
        assert!(drawing.contains(r"\u{1b}[2J") && drawing.contains("سلام\u{200e}"));
    }
}
