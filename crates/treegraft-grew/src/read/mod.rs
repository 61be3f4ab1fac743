//! Reads patterns, rules and keys. What Grew has and we lack is refused by name.

mod clauses;
mod commands;
mod tokens;

use std::str::FromStr;

use unicode_normalization::UnicodeNormalization;

use self::tokens::{Token, Tokens};
use crate::{Block, Condition, Edge, Error, Filter, Key, Node, Pattern, Result, Rule, Term};

/// The most nodes of a pattern. SQLite joins no more than 64 tables.
const MAX_NODES: usize = 50;

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = String::from_iter(text.nfc());
        let mut reader = Reader::new(&text, &Self::default())?;
        match reader.items()? {
            Some(commands) => Err(reader.tokens.fault_at(commands, "commands go with `rewrite`")),
            None => Ok(reader.pattern),
        }
    }
}

impl FromStr for Rule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = String::from_iter(text.nfc());
        let mut reader = Reader::new(&text, &Pattern::default())?;
        let Some(start) = reader.items()? else {
            return Err(Error("a rule is `pattern { … } commands { … }`".into()));
        };
        reader.tokens.at = start;
        let commands = reader.commands()?;
        Ok(Self { pattern: reader.pattern, commands })
    }
}

impl Pattern {
    /// Reads a key by which to group this pattern's matches.
    pub fn key(&self, text: &str) -> Result<Key> {
        let mut reader = Reader::new(text, self)?;
        let key = reader.key()?;
        match reader.tokens.peek(0) {
            Token::End => Ok(key),
            Token::Symbol("[") => Err(reader.tokens.fault("`gap` is not supported")),
            _ => Err(reader.tokens.expected("the end")),
        }
    }
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    pattern: Pattern,
    /// The nodes and the edges that can be named here.
    nodes: Vec<Node>,
    edges: Vec<(String, Edge)>,
    /// Nodes that so far stand only in clauses such as `X.upos = VERB`, with the first such token.
    undeclared: Vec<(Node, usize)>,
    /// Those of the block that is being read.
    conditions: Vec<Condition>,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, pattern: &Pattern) -> Result<Self> {
        Ok(Self {
            tokens: Tokens::new(text)?,
            nodes: (0..pattern.matched_names().len()).collect(),
            edges: pattern.edges.clone(),
            pattern: pattern.clone(),
            undeclared: Vec::new(),
            conditions: Vec::new(),
        })
    }

    /// Reads the whole pattern. Returns where the commands start, if there are any.
    fn items(&mut self) -> Result<Option<usize>> {
        if *self.tokens.peek(0) == Token::End {
            return Err(Error("it is empty; try `pattern { V -[obj]-> O }`".into()));
        }
        let items = self.outline()?;
        if items.is_empty() {
            self.clauses(&Token::End)?;
        }
        // A filter may stand before the pattern whose nodes it names.
        for (keyword, start) in &items {
            self.tokens.at = *start;
            match keyword.as_str() {
                "pattern" => self.clauses(&Token::Symbol("}"))?,
                "global" => self.global()?,
                _ => {}
            }
        }
        self.pattern.main = self.block(0)?;
        self.pattern.edges = self.edges.clone();
        let (mut commands, matched) = (None, self.nodes.len());
        for (keyword, start) in items {
            self.tokens.at = start;
            match keyword.as_str() {
                "with" | "without" => {
                    self.clauses(&Token::Symbol("}"))?;
                    let block = self.block(matched)?;
                    self.pattern.filters.push(Filter { is_wanted: keyword == "with", block });
                    self.nodes.truncate(matched);
                    self.edges.truncate(self.pattern.edges.len());
                }
                "commands" if commands.is_none() => commands = Some(start),
                "commands" => return Err(self.tokens.fault("a rule has one `commands`")),
                _ => {}
            }
        }
        Ok(commands)
    }

    /// Each item's keyword, and the token after its brace. Clauses that stand bare have none.
    fn outline(&mut self) -> Result<Vec<(String, usize)>> {
        let tokens = &mut self.tokens;
        if ["package", "strat", "import", "include"].iter().any(|keyword| tokens.is(0, keyword)) {
            let keyword = tokens.word("")?;
            return Err(
                tokens.fault_before(&format!("`{keyword}` is not supported; give one rule"))
            );
        }
        let is_named = tokens.is(0, "rule") && matches!(tokens.peek(1), Token::Word(_));
        if is_named {
            tokens.at += 2;
            if tokens.is(0, "(") {
                return Err(tokens.fault("lexicons are not supported"));
            }
            tokens.expect("{")?;
        } else if !tokens.is(1, "{") && !tokens.is(0, "pattern") {
            return Ok(Vec::new());
        }
        let mut items = Vec::new();
        while items.is_empty() || matches!(tokens.peek(0), Token::Word(_)) {
            let keywords = ["pattern", "with", "without", "global", "commands"];
            if !keywords.iter().any(|keyword| tokens.is(0, keyword)) {
                return Err(tokens.expected("`pattern`, `with`, `without`, `global` or `commands`"));
            }
            let keyword = tokens.word("")?;
            tokens.expect("{")?;
            items.push((keyword, tokens.at));
            while !tokens.eat("}") {
                if matches!(tokens.peek(0), Token::End | Token::Symbol("{")) {
                    return Err(tokens.expected("`}`"));
                }
                tokens.at += 1;
            }
        }
        if is_named {
            tokens.expect("}")?;
        }
        match tokens.peek(0) {
            Token::End => Ok(items),
            Token::Symbol("#") => Err(tokens.fault("lexicons are not supported")),
            Token::Word(_) => {
                Err(tokens.fault("several rules are not supported; give one at a time"))
            }
            _ => Err(tokens.expected("the end")),
        }
    }

    /// The block that was just read, whose own nodes come after so many.
    fn block(&mut self, earlier: usize) -> Result<Block> {
        if let Some(&(node, token)) = self.undeclared.first() {
            return Err(self.tokens.fault_at(token, &unknown(&self.pattern.names[node])));
        }
        Ok(Block::plan(self.nodes[earlier..].to_vec(), std::mem::take(&mut self.conditions)))
    }

    fn find_node(&self, name: &str) -> Option<Node> {
        self.nodes.iter().copied().find(|&node| self.pattern.names[node] == name)
    }

    fn find_edge(&self, name: &str) -> Option<usize> {
        self.edges.iter().position(|(known, _)| known == name)
    }

    /// The edge that the next token names, if it names one.
    fn next_edge(&self) -> Option<usize> {
        self.edges.iter().position(|(name, _)| self.tokens.is(0, name))
    }

    /// Reads the name of a node, and adds the node if it is new.
    fn node(&mut self) -> Result<Node> {
        let name = self.tokens.word("the name of a node")?;
        if let Some(node) = self.find_node(&name) {
            self.undeclared.retain(|(other, _)| *other != node);
            return Ok(node);
        }
        self.add_node(name)
    }

    fn add_node(&mut self, name: String) -> Result<Node> {
        let fault = if self.find_edge(&name).is_some() {
            format!("`{name}` is an edge, and a node is needed here")
        } else if name.starts_with(|first: char| first.is_ascii_digit()) {
            format!("`{name}` cannot name a node; a name starts with a letter")
        } else if self.pattern.names.len() == MAX_NODES {
            format!("a pattern has at most {MAX_NODES} nodes")
        } else {
            self.nodes.push(self.pattern.names.len());
            self.pattern.names.push(name);
            return Ok(self.pattern.names.len() - 1);
        };
        Err(self.tokens.fault_before(&fault))
    }

    /// Reads the name of a node that the pattern has.
    fn known_node(&mut self) -> Result<Node> {
        let name = self.tokens.word("the name of a node")?;
        self.find_node(&name).ok_or_else(|| self.tokens.fault_before(&unknown(&name)))
    }

    /// `(X, Y)`
    fn two_nodes(&mut self, node: fn(&mut Self) -> Result<Node>) -> Result<[Node; 2]> {
        self.tokens.expect("(")?;
        let first = node(self)?;
        self.tokens.expect(",")?;
        let second = node(self)?;
        self.tokens.expect(")")?;
        Ok([first, second])
    }

    fn key(&mut self) -> Result<Key> {
        for (name, key) in [("delta", Key::Delta as fn(_) -> _), ("length", Key::Length)] {
            if self.tokens.is(1, "(") && self.tokens.eat(name) {
                return Ok(key(self.two_nodes(Self::known_node)?));
            }
            if let Some(edge) = self.next_edge().filter(|_| self.tokens.is(2, name)) {
                self.tokens.at += 3;
                return Ok(key([self.edges[edge].1.head, self.edges[edge].1.dependent]));
            }
        }
        if self.tokens.is(1, "#") {
            let mut nodes = Vec::new();
            while nodes.is_empty() || self.tokens.eat("#") {
                let node = self.known_node()?;
                nodes.push((node, self.pattern.names[node].clone()));
            }
            return Ok(Key::Order(nodes));
        }
        let mut terms = vec![self.term()?];
        self.block(0)?;
        while let Term::Field(node, _) = terms[0]
            && self.tokens.eat("/")
        {
            terms.push(Term::Field(node, self.field(crate::Field::of_node)?));
        }
        Ok(Key::Value(terms))
    }
}

fn unknown(name: &str) -> String {
    format!("the pattern has no node or edge `{name}`")
}
