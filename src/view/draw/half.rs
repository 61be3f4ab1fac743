//! One sentence and its tree in pixels: the text, the outlines and the paths of an SVG drawing.

use std::ops::Range;

use super::Marks;
use super::arrows::{Arrow, arrows};
use super::columns::Columns;
use super::interlinear::{self, GUESS};
use super::line::Line;
use super::nodes::{Node, branches, nodes};
use crate::api::{Analysis, Span, Structure};
use crate::view::text;

/// Room at both ends of a folded line for the arcs that run off it, and their labels.
const MARGIN: i64 = 36;
/// Between the lines of a folded sentence.
const LEADING: i64 = 18;
/// The height of the row of words.
const WORD_ROW: i64 = 21;
/// The height of any other row of text.
const SMALL_ROW: i64 = 14;

/// A piece of text, centred on a point.
pub struct Label {
    pub class: String,
    pub text: String,
    pub point: (i64, i64),
    /// The word that it belongs to, where that can be edited.
    pub word: Option<usize>,
}

/// A line of the drawing.
pub struct Stroke {
    pub class: String,
    pub path: String,
}

/// How a half is set.
#[derive(Clone, Copy)]
pub enum Arrangement {
    /// On one line, with the tree above.
    Upright,
    /// On one line, with the tree below.
    Hanging,
    /// On lines no wider than `room`, each with its tree above.
    Folded { room: i64 },
}

/// One half of the picture. Its words are nearest the links, and its tree grows away from them.
pub struct Half<'a> {
    pub analysis: &'a Analysis,
    marks: &'a Marks,
    columns: Columns,
    rows: Vec<Row>,
    lines: Vec<Drawn>,
}

/// A text for each word.
struct Row {
    class: &'static str,
    texts: Vec<String>,
    out: Range<i64>,
}

/// A line with its part of the tree.
struct Drawn {
    line: Line,
    arrows: Vec<Arrow>,
    nodes: Vec<Node>,
}

impl<'a> Half<'a> {
    /// `glosses` has a text to stand by each word, or is empty.
    pub fn new(
        analysis: &'a Analysis,
        marks: &'a Marks,
        glosses: &[String],
        arrangement: Arrangement,
    ) -> Self {
        let (room, margin) = match arrangement {
            Arrangement::Folded { room } => (room - 2 * MARGIN, MARGIN),
            _ => (i64::MAX, 0),
        };
        let columns = Columns::new(analysis, glosses, &marks.notes);
        let rows = rows(analysis, glosses, marks, arrangement);
        let folded = match marks.folds.as_deref() {
            Some(starts @ [_, ..]) => {
                let ends = starts[1..].iter().copied().chain([analysis.sentence.len()]);
                starts.iter().zip(ends).map(|(&start, end)| Span::new(start, end)).collect()
            }
            _ => columns.fold(room.min(columns.width())),
        };
        let mut lines = Vec::new();
        for words in folded {
            let extent = columns.extent(words);
            let line = Line {
                words,
                extent: extent.start - margin..extent.end + margin,
                text_height: rows.last().map_or(0, |row| row.out.end) + 2,
                origin: (0, 0),
                right_to_left: text::reads_right_to_left(&analysis.sentence.words),
                hanging: matches!(arrangement, Arrangement::Hanging),
            };
            let (arrows, nodes) = match &analysis.structure {
                None => (Vec::new(), Vec::new()),
                Some(Structure::Tree(tree)) => (Vec::new(), nodes(tree, &columns, &line)),
                Some(Structure::Arcs(arcs)) => {
                    (arrows(arcs, &marks.unattached, &columns, &line), Vec::new())
                }
            };
            lines.push(Drawn { line, arrows, nodes });
        }
        Self { analysis, marks, columns, rows, lines }
    }

    pub fn width(&self) -> i64 {
        self.lines.iter().map(|drawn| drawn.line.width()).max().unwrap_or(0)
    }

    /// The first word of each line.
    pub fn folds(&self) -> Vec<usize> {
        self.lines.iter().map(|drawn| drawn.line.words.start).collect()
    }

    /// Centres the half in a picture `width` wide, from `top` down, and says where it ends.
    pub fn place(&mut self, width: i64, top: i64) -> i64 {
        let (left, right) = ((width - self.width()) / 2, (width + self.width()) / 2);
        let mut bottom = top;
        for (index, drawn) in self.lines.iter_mut().enumerate() {
            let top = if index == 0 { top } else { bottom + LEADING };
            bottom = top + drawn.height();
            let line = &mut drawn.line;
            let x = if line.right_to_left { right - line.width() } else { left };
            line.origin = (x, if line.hanging { top } else { bottom });
        }
        bottom
    }

    fn line_of(&self, word: usize) -> &Line {
        &self.lines[self.lines.partition_point(|drawn| drawn.line.words.end <= word)].line
    }

    /// Where the links of `word` end.
    pub fn anchor(&self, word: usize) -> (i64, i64) {
        self.line_of(word).point(self.columns.middle(word), 0)
    }

    /// All the text, with the phrases and arcs that `rival` lacks marked as disputed.
    pub fn labels(&self, rival: Option<&Structure>) -> Vec<Label> {
        let mut labels = Vec::new();
        for row in &self.rows {
            let out = row.out.start.midpoint(row.out.end);
            for (word, text) in row.texts.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
                let is_faulty = row.class == "word" && self.marks.faulty.contains(&word);
                let is_guess = row.class == "gloss given" && text.starts_with(GUESS);
                let class = if is_guess { "gloss guess" } else { row.class };
                let class = format!("{class}{}", if is_faulty { " faulty" } else { "" });
                let line = self.line_of(word);
                // A bracket alone has no direction, and would face the way of Latin text.
                let is_mirrored = line.right_to_left && !text.contains(char::is_alphanumeric);
                let class = if is_mirrored { class + " mirrored" } else { class };
                let point = line.point(self.columns.middle(word), out);
                labels.push(self.label(class, text, point, Some(word)));
            }
        }
        for Drawn { line, arrows, nodes } in &self.lines {
            match &self.analysis.structure {
                None => {}
                Some(Structure::Arcs(arcs)) => labels.extend(arrows.iter().map(|arrow| {
                    let word = arrow.dependent;
                    let passing = if arrow.arrives { "" } else { " passing" };
                    let class = format!("relation{passing}{}", self.state_of_arc(word, rival));
                    self.label(class, &arcs.relations[word], arrow.label(line), Some(word))
                })),
                Some(Structure::Tree(tree)) => labels.extend(nodes.iter().map(|node| {
                    let span = tree.brackets()[node.bracket].span;
                    let is_disputed = matches!(rival, Some(Structure::Tree(rival))
                        if span.width() > 1 && rival.brackets().iter().all(|b| b.span != span));
                    let class = if is_disputed { "phrase disputed" } else { "phrase" };
                    self.label(class.into(), &node.label, node.point(line), None)
                })),
            }
        }
        labels
    }

    fn label(&self, class: String, text: &str, point: (i64, i64), word: Option<usize>) -> Label {
        let word = word.filter(|_| self.marks.is_editable);
        Label { class, text: text::harmless(text).into_owned(), point, word }
    }

    /// The lines of the tree, and a ground for each multiword token.
    pub fn strokes(&self, rival: Option<&Structure>) -> Vec<Stroke> {
        let mut strokes = Vec::new();
        for &words in &self.marks.tokens {
            strokes.push(Stroke { class: "token".into(), path: self.words_outline(words) });
        }
        for Drawn { line, arrows, nodes } in &self.lines {
            for arrow in arrows {
                let class = format!("arc{}", self.state_of_arc(arrow.dependent, rival));
                strokes.push(Stroke { class, path: arrow.path(line) });
            }
            if !nodes.is_empty() {
                let path = branches(nodes, &self.columns, line);
                strokes.push(Stroke { class: "branch".into(), path });
            }
        }
        strokes
    }

    /// The class that sets the arc to `word` apart, after a space, or nothing.
    fn state_of_arc(&self, word: usize, rival: Option<&Structure>) -> &'static str {
        match (&self.analysis.structure, rival) {
            (Some(Structure::Arcs(own)), Some(Structure::Arcs(rival)))
                if own.heads.get(word) != rival.heads.get(word) =>
            {
                " disputed"
            }
            _ if self.marks.faulty.contains(&word) => " faulty",
            _ if self.marks.doubtful.contains(&word) => " doubtful",
            _ => "",
        }
    }

    /// The path of the arrow from the head of `word` to it.
    pub fn arc(&self, word: usize) -> String {
        let mut path = String::new();
        for Drawn { line, arrows, .. } in &self.lines {
            path.extend(arrows.iter().filter(|a| a.dependent == word).map(|a| a.path(line)));
        }
        path
    }

    /// The outline of the words in `span`, with their tags.
    pub fn words_outline(&self, span: Span) -> String {
        let outline = |Drawn { line, .. }: &Drawn| {
            let extent = self.columns.extent(line.clip(span)?);
            Some(line.rectangle(extent.start - 1..extent.end + 1, 4..line.text_height - 4))
        };
        self.lines.iter().filter_map(outline).collect()
    }

    /// The outline of a bracket's label.
    pub fn label_outline(&self, bracket: usize) -> String {
        let mut path = String::new();
        for Drawn { line, nodes, .. } in &self.lines {
            path.extend(nodes.iter().filter(|n| n.bracket == bracket).map(|n| n.outline(line)));
        }
        path
    }
}

impl Drawn {
    fn height(&self) -> i64 {
        let arrows = self.arrows.iter().map(|arrow| arrow.height);
        let highest = arrows.chain(self.nodes.iter().map(|node| node.height)).max();
        highest.map_or(self.line.text_height, |middle| middle + SMALL_ROW / 2)
    }
}

/// The rows of text, from the inner edge outwards.
fn rows(
    analysis: &Analysis,
    glosses: &[String],
    marks: &Marks,
    arrangement: Arrangement,
) -> Vec<Row> {
    let sentence = &analysis.sentence;
    let numbers = (1..=sentence.len()).filter(|_| marks.is_editable).map(|id| id.to_string());
    let mut interlinear = [
        ("gloss given", sentence.glosses.clone(), SMALL_ROW),
        ("gloss morphemes", interlinear::morphemes(sentence).to_vec(), SMALL_ROW),
        ("word", sentence.words.clone(), WORD_ROW),
    ];
    // Morphemes and glosses stand under their words, whichever way the tree grows.
    if matches!(arrangement, Arrangement::Hanging) {
        interlinear.reverse();
    }
    let mut all = vec![("id", numbers.collect(), SMALL_ROW - 2)];
    all.extend(marks.notes.iter().rev().map(|row| (row.class, row.texts.clone(), SMALL_ROW)));
    all.push(("gloss", glosses.to_vec(), SMALL_ROW));
    all.extend(interlinear);
    all.push(("tag", sentence.tags.clone(), SMALL_ROW));

    let mut rows: Vec<Row> = Vec::new();
    for (class, texts, height) in all {
        if !texts.is_empty() {
            let start = rows.last().map_or(2, |row| row.out.end);
            rows.push(Row { class, texts, out: start..start + height });
        }
    }
    rows
}
