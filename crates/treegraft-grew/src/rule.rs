//! A rule, and what its commands do to a sentence.

use treegraft_syntax::Head;
use treegraft_syntax::ud::UdSentence;

use crate::{Edge, Error, Field, Label, Node, Pattern, Result};

/// A pattern, and what to do where it matches.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Where it applies.
    pub pattern: Pattern,
    pub(crate) commands: Vec<Command>,
}

/// What a command reads or changes.
#[derive(Clone, Debug)]
pub(crate) enum Cell {
    /// `X.lemma`
    OfNode(Node, Field),
    /// `e.label`. The pattern's named edges count first, then those that the commands add.
    OfEdge(usize, Field),
}

/// A part of a value, as in `X.form[:-1] + "ar"`.
#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Text(String),
    Slice { cell: Cell, written: String, from: Option<i64>, to: Option<i64> },
}

#[derive(Clone, Debug)]
pub(crate) enum Command {
    Set(Cell, Vec<Piece>),
    Clear(Cell),
    AddEdge { edge: Edge, label: Vec<Piece>, is_named: bool },
    DeleteNamed(usize),
    Delete(Edge, String),
    Shift { from: Node, to: Node, label: Label, incoming: bool, outgoing: bool },
}

impl Rule {
    /// Applies the commands once at each match, from left to right, unless an earlier application
    /// has undone that match.
    pub fn apply(&self, sentence: &UdSentence) -> Result<UdSentence> {
        let mut sentence = sentence.clone();
        for places in self.pattern.matches(&sentence)? {
            if !self.pattern.matches_at(&sentence, &places)? {
                continue;
            }
            let mut graph = Graph::new(&self.pattern, sentence, &places);
            self.commands.iter().try_for_each(|command| graph.run(command))?;
            sentence = graph.into_tree()?;
        }
        Ok(sentence)
    }
}

/// An edge between two places.
#[derive(Clone, PartialEq)]
struct Arc {
    head: usize,
    dependent: usize,
    label: String,
    is_deleted: bool,
}

/// A sentence between two commands, when a word may have no head or several.
struct Graph<'a> {
    sentence: UdSentence,
    places: &'a [usize],
    arcs: Vec<Arc>,
    /// Which of `arcs` each named edge is.
    named: Vec<usize>,
}

impl<'a> Graph<'a> {
    fn new(pattern: &Pattern, sentence: UdSentence, places: &'a [usize]) -> Self {
        let arcs = (1..).zip(&sentence.words).map(|(dependent, word)| Arc {
            head: word.head.map_or(0, |head| head.to_conllu()),
            dependent,
            label: word.deprel.clone().unwrap_or_default(),
            is_deleted: word.head.is_none(),
        });
        let named = pattern.edges.iter().map(|(_, edge)| places[edge.dependent] - 1).collect();
        Self { arcs: arcs.collect(), sentence, places, named }
    }

    fn run(&mut self, command: &Command) -> Result<()> {
        let places = self.places;
        let arc = |edge: &Edge, label| Arc {
            head: places[edge.head],
            dependent: places[edge.dependent],
            label,
            is_deleted: false,
        };
        match command {
            Command::Set(cell, pieces) => self.set(cell, Some(self.text(pieces)?))?,
            Command::Clear(cell) => self.set(cell, None)?,
            Command::AddEdge { edge, label, is_named } => {
                self.arcs.push(arc(edge, self.text(label)?));
                self.named.extend(is_named.then_some(self.arcs.len() - 1));
            }
            Command::DeleteNamed(edge) => self.arcs[self.named[*edge]].is_deleted = true,
            Command::Delete(edge, label) => {
                let wanted = arc(edge, label.clone());
                let Some(found) = self.arcs.iter_mut().find(|it| **it == wanted) else {
                    return Err(Error(format!(
                        "word {} has no `{label}` edge from word {} to delete",
                        wanted.dependent, wanted.head
                    )));
                };
                found.is_deleted = true;
            }
            Command::Shift { from, to, label, incoming, outgoing } => {
                let (from, to) = (places[*from], places[*to]);
                for arc in &mut self.arcs {
                    if !label.iter().all(|(field, test)| test.holds(field.of_label(&arc.label))) {
                        continue;
                    }
                    if *incoming && arc.dependent == from && !places.contains(&arc.head) {
                        arc.dependent = to;
                    } else if *outgoing && arc.head == from && !places.contains(&arc.dependent) {
                        arc.head = to;
                    }
                }
            }
        }
        Ok(())
    }

    fn text(&self, pieces: &[Piece]) -> Result<String> {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => Ok(text.clone()),
            Piece::Slice { cell, written, from, to } => {
                let value = match cell {
                    Cell::OfNode(node, field) => field.get(&self.sentence, self.places[*node]),
                    Cell::OfEdge(edge, field) => {
                        field.of_label(&self.arcs[self.named[*edge]].label).map(Into::into)
                    }
                };
                let missing = format!("`{written}` has no value; ask for one in the pattern");
                Ok(slice(&value.ok_or(Error(missing))?, *from, *to))
            }
        };
        pieces.iter().map(piece).collect()
    }

    fn set(&mut self, cell: &Cell, value: Option<String>) -> Result<()> {
        let (node, field) = match cell {
            Cell::OfNode(node, field) => (node, field),
            Cell::OfEdge(edge, field) => {
                relabel(&mut self.arcs[self.named[*edge]].label, field, value);
                return Ok(());
            }
        };
        let Some(word) = self.places[*node].checked_sub(1) else {
            return Err(Error("the anchor cannot be changed; give the node `[upos]`".into()));
        };
        match (field, value) {
            (Field::Deprel, value) => {
                let label = value.unwrap_or_default();
                for arc in self.arcs.iter_mut().filter(|arc| arc.dependent == word + 1) {
                    arc.label.clone_from(&label);
                }
            }
            (Field::Upos, Some(tag)) if self.sentence.words[word].upos.as_ref() != Some(&tag) => {
                self.sentence.tag(word, &tag);
            }
            (Field::Feature(_) | Field::Note(_), Some(value)) if value.contains('|') => {
                return Err(Error(format!("`{value}` cannot be a value: `|` parts the features")));
            }
            (_, value) => field.set(&mut self.sentence.words[word], value),
        }
        Ok(())
    }

    /// The sentence, if every word that had a head has just one.
    fn into_tree(mut self) -> Result<UdSentence> {
        self.arcs.retain(|arc| !arc.is_deleted);
        if self.arcs.iter().any(|arc| arc.dependent == 0) {
            return Err(Error("the anchor cannot get a head; give the node `[upos]`".into()));
        }
        for index in 0..self.sentence.words.len() {
            let word = &self.sentence.words[index];
            let fault = |what| Error(format!("word {} (`{}`) would {what}", index + 1, word.form));
            let mut arcs = self.arcs.iter().filter(|arc| arc.dependent == index + 1);
            let Some(arc) = arcs.next() else {
                if word.head.is_some() {
                    return Err(fault("have no head; `add_edge` or `shift_in` gives it one"));
                }
                continue;
            };
            if arcs.any(|other| other != arc) {
                return Err(fault("have two heads; `del_edge` takes the old one away"));
            }
            let head = Some(arc.head.checked_sub(1).map_or(Head::Root, Head::Word));
            if word.head == head && word.deprel.as_deref().unwrap_or_default() == arc.label {
                continue;
            }
            if arc.label.is_empty() {
                return Err(fault("have an edge with no label"));
            }
            self.sentence.relate(index, &arc.label);
            self.sentence.words[index].head = head;
        }
        Ok(self.sentence)
    }
}

fn relabel(label: &mut String, field: &Field, value: Option<String>) {
    let part = |field: Field| field.of_label(label).map(String::from);
    let (main, subtype) = match field {
        Field::MainRelation => (value, part(Field::Subtype)),
        Field::Subtype => (part(Field::MainRelation), value),
        _ => (value, None),
    };
    *label = main.unwrap_or_default() + &subtype.map(|it| format!(":{it}")).unwrap_or_default();
}

/// The characters that Python's `text[from:to]` would give.
fn slice(text: &str, from: Option<i64>, to: Option<i64>) -> String {
    let length = text.chars().count() as i64;
    let index = |at: i64| if at < 0 { (length + at).max(0) } else { at } as usize;
    text.chars().take(index(to.unwrap_or(length))).skip(index(from.unwrap_or(0))).collect()
}
