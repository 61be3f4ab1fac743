//! Reads what stands between the braces of `pattern`, `with`, `without` and `global`.

use regex::Regex;

use super::{Reader, Token};
use crate::{Comparison, Condition, Edge, Field, Label, Result, Term, Test};

/// Finds the field with a name: that of a node, or that of an edge.
pub(super) type Fields = fn(&str) -> std::result::Result<Field, String>;

impl Reader<'_> {
    pub(super) fn clauses(&mut self, end: &Token) -> Result<()> {
        while self.tokens.peek(0) != end {
            if !self.tokens.eat(";") {
                self.clause()?;
            }
        }
        Ok(())
    }

    pub(super) fn global(&mut self) -> Result<()> {
        while !self.tokens.eat("}") {
            if !self.tokens.eat(";") {
                self.refuse_structure(0)?;
                let key = Term::Comment(self.tokens.word("the name of a comment")?);
                let test = self.test()?;
                self.conditions.push(Condition::Value(key, test));
            }
        }
        Ok(())
    }

    fn refuse_structure(&self, ahead: usize) -> Result<()> {
        match self.tokens.peek(ahead) {
            Token::Word(name) if name.starts_with("is_") => Err(self.tokens.fault(&format!(
                "`{name}` is not supported; `e: A -> B$; f: C$ -> D$; e >< f` finds crossing arcs"
            ))),
            _ => Ok(()),
        }
    }

    fn clause(&mut self) -> Result<()> {
        if self.tokens.is(0, "global") {
            self.refuse_structure(2)?;
        }
        let condition = if self.tokens.eat("!") {
            Condition::Value(self.term()?, Test::Absent)
        } else if self.tokens.is(1, ".") {
            self.about_values()?
        } else if self.tokens.is(1, "(") {
            self.distance()?
        } else if self.tokens.is(1, ":") {
            return self.named_edge();
        } else if let Some(first) = self.next_edge() {
            self.crossing(first)?
        } else if self.tokens.eat("*") {
            let label = self.arrow()?;
            let dependent = self.node()?;
            self.require(dependent, label);
            Condition::Value(Term::Field(dependent, Field::Head), Test::Present)
        } else {
            return self.about_node();
        };
        self.conditions.push(condition);
        Ok(())
    }

    fn require(&mut self, node: usize, tests: Vec<(Field, Test)>) {
        let condition = |(field, test)| Condition::Value(Term::Field(node, field), test);
        self.conditions.extend(tests.into_iter().map(condition));
    }

    /// A clause that starts with the name of a node.
    fn about_node(&mut self) -> Result<()> {
        let node = self.node()?;
        let symbol = match *self.tokens.peek(0) {
            Token::Symbol(";" | "}") => return Ok(()),
            Token::Symbol(symbol) => symbol,
            _ => "",
        };
        let condition = match symbol {
            "[" => {
                let mut choices = Vec::new();
                while choices.is_empty() || self.tokens.eat("|") {
                    self.tokens.expect("[")?;
                    choices.push(self.tests(Field::of_node, "]")?);
                }
                Condition::AnyOf(node, choices)
            }
            "->" | "-[" => {
                let label = self.arrow()?;
                if !self.tokens.eat("*") {
                    return self.edge(node, label).map(drop);
                }
                Condition::HasDependent(node, label)
            }
            "->>" | "<" | "<<" | ">" | ">>" => {
                self.tokens.at += 1;
                if self.next_edge().is_some() {
                    let cause = format!("`{symbol}` between a node and an edge is not supported");
                    return Err(self.tokens.fault_before(&cause));
                }
                let other = self.node()?;
                match symbol {
                    "<" => Condition::Delta([node, other], Comparison::Equal, 1),
                    ">" => Condition::Delta([other, node], Comparison::Equal, 1),
                    "<<" => Condition::Delta([node, other], Comparison::Greater, 0),
                    ">>" => Condition::Delta([other, node], Comparison::Greater, 0),
                    _ => Condition::Dominates(Edge { head: node, dependent: other }),
                }
            }
            _ => {
                let name = &self.pattern.names[node];
                let clauses = format!("a clause such as `X [form=\"{name}\"]` or `{name} -> Y`");
                return Err(self.tokens.expected(&clauses));
            }
        };
        self.conditions.push(condition);
        Ok(())
    }

    /// Reads the dependent of an edge, and adds the edge.
    fn edge(&mut self, head: usize, label: Label) -> Result<Edge> {
        let edge = Edge { head, dependent: self.node()? };
        self.conditions.push(Condition::Edge(edge));
        self.require(edge.dependent, label);
        Ok(edge)
    }

    fn named_edge(&mut self) -> Result<()> {
        let name = self.tokens.word("the name of an edge")?;
        if self.find_node(&name).is_some() || self.find_edge(&name).is_some() {
            let cause = format!("`{name}` is in use already; name an edge before you refer to it");
            return Err(self.tokens.fault_before(&cause));
        }
        self.tokens.expect(":")?;
        let (head, label) = (self.node()?, self.arrow()?);
        let edge = self.edge(head, label)?;
        self.edges.push((name, edge));
        Ok(())
    }

    fn crossing(&mut self, first: usize) -> Result<Condition> {
        self.tokens.at += 1;
        if let Token::Symbol(symbol @ ("<<" | "<>")) = self.tokens.peek(0) {
            return Err(self.tokens.fault(&format!("`{symbol}` between edges is not supported")));
        }
        self.tokens.expect("><")?;
        let second = self.next_edge().ok_or_else(|| self.tokens.expected("the name of an edge"))?;
        self.tokens.at += 1;
        Ok(Condition::Cross([self.edges[first].1, self.edges[second].1]))
    }

    fn distance(&mut self) -> Result<Condition> {
        let condition = match self.tokens.word("`length` or `delta`")?.as_str() {
            "delta" => Condition::Delta,
            "length" => Condition::Length,
            other => return Err(self.tokens.fault_before(&format!("`{other}` is not supported"))),
        };
        let nodes = self.two_nodes(Self::node)?;
        let comparison =
            self.comparison().ok_or_else(|| self.tokens.expected("`=`, `<` or `>`"))?;
        Ok(condition(nodes, comparison, self.tokens.number()?))
    }

    fn comparison(&mut self) -> Option<Comparison> {
        Comparison::ALL.into_iter().find(|it| self.tokens.eat(it.symbol()))
    }

    /// A clause that starts as `X.lemma` does.
    fn about_values(&mut self) -> Result<Condition> {
        let left = self.term()?;
        let start = self.tokens.at;
        let comparison = self.comparison();
        let right =
            comparison.filter(|_| self.tokens.is(1, ".")).map(|_| self.term()).transpose()?;
        Ok(match (left, comparison, right) {
            (Term::Field(one, Field::Id), Some(it), Some(Term::Field(other, Field::Id))) => {
                Condition::Delta([other, one], it, 0)
            }
            (left, Some(Comparison::Equal), Some(right)) => Condition::Same(left, right),
            (left, Some(Comparison::Unequal), Some(right)) => Condition::Different(left, right),
            (left, ..) => {
                self.tokens.at = start;
                Condition::Value(left, self.test()?)
            }
        })
    }

    /// `X.lemma`, `e.label` or `meta.text`
    pub(super) fn term(&mut self) -> Result<Term> {
        let name = self.tokens.word("the name of a node")?;
        if name == "meta" {
            self.tokens.expect(".")?;
            return Ok(Term::Comment(self.tokens.word("the name of a comment")?));
        }
        let (node, fields): (_, Fields) = match (self.find_edge(&name), self.find_node(&name)) {
            (Some(edge), _) => (self.edges[edge].1.dependent, Field::of_edge),
            (_, Some(node)) => (node, Field::of_node),
            _ => {
                let node = self.add_node(name)?;
                self.undeclared.push((node, self.tokens.at - 1));
                (node, Field::of_node)
            }
        };
        self.tokens.expect(".")?;
        Ok(Term::Field(node, self.field(fields)?))
    }

    pub(super) fn field(&mut self, fields: Fields) -> Result<Field> {
        let mut name = self.tokens.word("the name of a feature")?;
        // Grew writes `Number[psor]` as `Number__psor`.
        if let Token::Word(layer) = self.tokens.peek(1)
            && self.tokens.is(0, "[")
            && self.tokens.is(2, "]")
        {
            name = format!("{name}__{layer}");
            self.tokens.at += 3;
        }
        fields(&name).map_err(|cause| self.tokens.fault_before(&cause))
    }

    /// `upos=VERB, !Tense`, up to and past `end`.
    fn tests(&mut self, fields: Fields, end: &str) -> Result<Vec<(Field, Test)>> {
        let mut tests = Vec::new();
        while !self.tokens.eat(end) {
            if !tests.is_empty() && !self.tokens.eat(",") {
                return Err(self.tokens.expected(&format!("`,` or `{end}`")));
            }
            let is_absent = self.tokens.eat("!");
            let field = self.field(fields)?;
            tests.push((field, if is_absent { Test::Absent } else { self.test()? }));
        }
        Ok(tests)
    }

    /// What follows the name of a feature: `= Nom|Acc`, `<> Nom`, or nothing.
    fn test(&mut self) -> Result<Test> {
        match self.comparison() {
            None => Ok(Test::Present),
            Some(Comparison::Equal) if self.tokens.eat("*") => Ok(Test::Present),
            Some(Comparison::Equal) => self.values(),
            Some(Comparison::Unequal) => Ok(Test::Not(self.values()?.into())),
            Some(other) => {
                let cause = format!("`{}` between values is not supported", other.symbol());
                Err(self.tokens.fault_before(&cause))
            }
        }
    }

    /// `Nom|Acc`, or a regular expression.
    fn values(&mut self) -> Result<Test> {
        if let Token::Regex(source) = self.tokens.peek(0) {
            // Alone first, so that a stray bracket cannot pair with one of ours.
            let whole = Regex::new(source).and_then(|_| Regex::new(&format!("^(?:{source})$")));
            let regex = whole.map_err(|error| {
                let error = error.to_string();
                let cause = error.rsplit("error: ").next().unwrap_or_default();
                self.tokens.fault(&format!("in the regular expression: {cause}"))
            })?;
            self.tokens.at += 1;
            return Ok(Test::Matches(regex));
        }
        let mut values = Vec::new();
        while values.is_empty() || self.tokens.eat("|") {
            values.push(self.tokens.value()?);
        }
        if self.tokens.is(0, ".") {
            let cause = "lexicons are not supported; put a value with a dot in double quotes";
            return Err(self.tokens.fault_before(cause));
        }
        Ok(Test::OneOf(values))
    }

    /// `->` or `-[nsubj]->`
    fn arrow(&mut self) -> Result<Label> {
        if self.tokens.eat("->") {
            return Ok(Label::new());
        }
        self.tokens.expect("-[")?;
        self.label("]->")
    }

    /// `nsubj|obj`, `^punct` or `1=nsubj, !2`, up to and past `end`.
    pub(super) fn label(&mut self, end: &str) -> Result<Label> {
        if self.tokens.is(0, "!") || self.tokens.is(1, "=") || self.tokens.is(1, "<>") {
            return self.tests(Field::of_edge, end);
        }
        if self.tokens.is(0, "E") && self.tokens.is(1, ":") {
            return Err(self.tokens.fault("enhanced edges (`E:`) are not supported"));
        }
        let test =
            if self.tokens.eat("^") { Test::Not(self.values()?.into()) } else { self.values()? };
        self.tokens.expect(end)?;
        Ok(vec![(Field::Deprel, test)])
    }
}
