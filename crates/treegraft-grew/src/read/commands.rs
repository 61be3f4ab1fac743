//! Reads what stands between the braces of `commands`.

use super::{Reader, Token};
use crate::rule::{Cell, Command, Piece};
use crate::{Edge, Field, Label, Result};

const UNSUPPORTED: [&str; 6] =
    ["add_node", "del_node", "unorder", "insert", "append_feats", "prepend_feats"];

impl Reader<'_> {
    pub(super) fn commands(&mut self) -> Result<Vec<Command>> {
        let mut commands = Vec::new();
        while !self.tokens.eat("}") {
            if !self.tokens.eat(";") {
                commands.push(self.command()?);
            }
        }
        Ok(commands)
    }

    fn command(&mut self) -> Result<Command> {
        if self.tokens.is(1, ".") {
            let cell = self.settable_cell()?;
            self.tokens.expect("=")?;
            return Ok(Command::Set(cell, self.pieces()?));
        }
        let keyword = self.tokens.word("a command")?;
        match keyword.as_str() {
            "del_feat" => Ok(Command::Clear(self.settable_cell()?)),
            "add_edge" => self.add_edge(),
            "del_edge" => self.delete_edge(),
            "shift" | "shift_in" | "shift_out" => {
                let from = self.known_node()?;
                let label = if self.tokens.eat("=[") {
                    self.label("]=>")?
                } else {
                    self.tokens.expect("==>").map(|()| Label::new())?
                };
                let (incoming, outgoing) = (keyword != "shift_out", keyword != "shift_in");
                Ok(Command::Shift { from, to: self.known_node()?, label, incoming, outgoing })
            }
            known if UNSUPPORTED.contains(&known) => Err(self.tokens.fault_before(&format!(
                "`{known}` is not supported; a rule changes edges and features, but not the words"
            ))),
            _ => Err(self.tokens.fault_before(&format!("`{keyword}` is not a command"))),
        }
    }

    fn delete_edge(&mut self) -> Result<Command> {
        if let Some(edge) = self.next_edge() {
            self.tokens.at += 1;
            return Ok(Command::DeleteNamed(edge));
        }
        let head = self.known_node()?;
        self.tokens.expect("-[")?;
        let label = self.tokens.value()?;
        self.tokens.expect("]->")?;
        Ok(Command::Delete(Edge { head, dependent: self.known_node()? }, label))
    }

    fn add_edge(&mut self) -> Result<Command> {
        let (mut name, mut label) = (None, Vec::new());
        if self.tokens.is(1, ":") {
            let written = self.tokens.word("the name of an edge")?;
            self.tokens.at += 1;
            // The name of an edge that exists lends its label.
            match self.find_edge(&written) {
                Some(edge) => {
                    let cell = Cell::OfEdge(edge, Field::Deprel);
                    label.push(Piece::Slice { cell, written, from: None, to: None });
                }
                None => name = Some(written),
            }
        }
        let head = self.known_node()?;
        if !self.tokens.eat("->") {
            self.tokens.expect("-[")?;
            label = self.new_label()?;
            self.tokens.expect("]->")?;
        }
        let (edge, is_named) = (Edge { head, dependent: self.known_node()? }, name.is_some());
        self.edges.extend(name.map(|name| (name, edge)));
        Ok(Command::AddEdge { edge, label, is_named })
    }

    /// `obl:agent` or `1=obl, 2=e.2`
    fn new_label(&mut self) -> Result<Vec<Piece>> {
        if !self.tokens.eat("1") {
            return Ok(vec![Piece::Text(self.tokens.value()?)]);
        }
        self.tokens.expect("=")?;
        let mut label = self.pieces()?;
        if self.tokens.eat(",") {
            self.tokens.expect("2")?;
            self.tokens.expect("=")?;
            label.push(Piece::Text(":".into()));
            label.extend(self.pieces()?);
        }
        Ok(label)
    }

    fn settable_cell(&mut self) -> Result<Cell> {
        match self.cell()? {
            Cell::OfNode(_, field) if !field.is_settable() => Err(self.tokens.fault_before(
                "this column cannot be set; `del_edge` and `add_edge` change the tree",
            )),
            cell => Ok(cell),
        }
    }

    fn cell(&mut self) -> Result<Cell> {
        if let Some(edge) = self.next_edge() {
            self.tokens.at += 1;
            self.tokens.expect(".")?;
            return Ok(Cell::OfEdge(edge, self.field(Field::of_edge)?));
        }
        let node = self.known_node()?;
        self.tokens.expect(".")?;
        Ok(Cell::OfNode(node, self.field(Field::of_node)?))
    }

    /// `X.form[:-1] + "ar"`
    fn pieces(&mut self) -> Result<Vec<Piece>> {
        let mut pieces = Vec::new();
        while pieces.is_empty() || self.tokens.eat("+") {
            let written = match (self.tokens.peek(0), self.tokens.peek(1), self.tokens.peek(2)) {
                (Token::Word(name), Token::Symbol("."), Token::Word(it)) => format!("{name}.{it}"),
                _ => {
                    pieces.push(Piece::Text(self.tokens.value()?));
                    continue;
                }
            };
            let cell = self.cell()?;
            let [from, to] =
                if self.tokens.eat("[") { [self.bound(":")?, self.bound("]")?] } else { [None; 2] };
            pieces.push(Piece::Slice { cell, written, from, to });
        }
        Ok(pieces)
    }

    /// One end of a slice, up to and past `end`.
    fn bound(&mut self, end: &str) -> Result<Option<i64>> {
        let bound = (!self.tokens.is(0, end)).then(|| self.tokens.number()).transpose()?;
        self.tokens.expect(end)?;
        Ok(bound)
    }
}
