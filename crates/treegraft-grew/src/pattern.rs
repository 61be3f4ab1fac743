//! A pattern as it was read: nodes, and conditions on them.

use regex::Regex;

use crate::Field;

/// A node of a pattern, as an index into [`Pattern::names`].
pub type Node = usize;

/// What a label must be: a test for each of some fields of the edge.
pub type Label = Vec<(Field, Test)>;

/// What Grew calls a request.
#[derive(Clone, Debug, Default)]
pub struct Pattern {
    /// The names of the nodes: first those of `main`, then each filter's own.
    pub names: Vec<String>,
    /// The edges of `main` that have names.
    pub edges: Vec<(String, Edge)>,
    /// All that stands in `pattern { … }` and `global { … }`.
    pub main: Block,
    /// Each `with { … }` and `without { … }`.
    pub filters: Vec<Filter>,
}

/// The two ends of an edge.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// Where it starts.
    pub head: Node,
    /// Where it ends.
    pub dependent: Node,
}

/// Nodes to be found, and what must hold of them and of those found already.
#[derive(Clone, Debug, Default)]
pub struct Block {
    /// What must hold of the sentence and the earlier nodes alone.
    pub given: Vec<Condition>,
    /// The nodes in the order of the search, each with the conditions that it completes.
    pub steps: Vec<(Node, Vec<Condition>)>,
}

/// A block that must be found beside a match, or must not.
#[derive(Clone, Debug)]
pub struct Filter {
    /// True for `with`, and false for `without`.
    pub is_wanted: bool,
    /// Its nodes and conditions.
    pub block: Block,
}

/// Something that has a value, or lacks one.
#[derive(Clone, Debug)]
pub enum Term {
    /// `X.lemma`, or `e.label` as a field of the dependent.
    Field(Node, Field),
    /// `meta.sent_id`
    Comment(String),
}

/// What a value must be. Only `Absent` holds where there is none.
#[derive(Clone, Debug)]
pub enum Test {
    /// `Case`
    Present,
    /// `!Case`
    Absent,
    /// `Case = Nom|Acc`
    OneOf(Vec<String>),
    /// `lemma = /.*ing/`. The expression is anchored at both ends.
    Matches(Regex),
    /// `Case <> Nom|Acc`
    Not(Box<Test>),
}

/// How a distance must compare with a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

/// One thing that must hold.
#[derive(Clone, Debug)]
pub enum Condition {
    /// `X.upos = VERB`
    Value(Term, Test),
    /// `X.Case = Y.Case`. Both must have a value.
    Same(Term, Term),
    /// `X.Case <> Y.Case`. Both must have a value.
    Different(Term, Term),
    /// `X [upos=ADJ]|[VerbForm=Part]`
    AnyOf(Node, Vec<Vec<(Field, Test)>>),
    /// `X -> Y`
    Edge(Edge),
    /// `X ->> Y`
    Dominates(Edge),
    /// `X -[obj]-> *`
    HasDependent(Node, Label),
    /// `delta(X, Y) > 2`: how far the second stands after the first. `X << Y` is one too.
    Delta([Node; 2], Comparison, i64),
    /// `length(X, Y) > 2`
    Length([Node; 2], Comparison, i64),
    /// `e >< f`
    Cross([Edge; 2]),
}

impl Pattern {
    /// The names of the nodes that a match gives places to.
    pub fn matched_names(&self) -> &[String] {
        &self.names[..self.main.steps.len()]
    }

    /// The values of each test of a word's form, for a caller who knows other spellings of them.
    pub fn forms_mut(&mut self) -> Vec<&mut Vec<String>> {
        let blocks = self.filters.iter_mut().map(|it| &mut it.block).chain([&mut self.main]);
        let conditions = blocks.flat_map(|Block { given, steps }| {
            given.iter_mut().chain(steps.iter_mut().flat_map(|(_, conditions)| conditions))
        });
        let mut tests = Vec::new();
        for condition in conditions {
            match condition {
                Condition::Value(Term::Field(_, Field::Form), test) => tests.push(test),
                Condition::AnyOf(_, choices) => {
                    let all = choices.iter_mut().flatten();
                    tests.extend(all.filter(|it| it.0 == Field::Form).map(|it| &mut it.1));
                }
                _ => {}
            }
        }
        tests.into_iter().filter_map(Test::values_mut).collect()
    }

    /// Whether the node may stand on the same word as another, as `X$` may.
    pub fn may_share(&self, node: Node) -> bool {
        self.names[node].ends_with('$')
    }
}

impl Block {
    /// Orders the search so that each node is tied to the earlier ones as tightly as can be.
    pub(crate) fn plan(mut nodes: Vec<Node>, mut conditions: Vec<Condition>) -> Self {
        let is_complete = |condition: &Condition, open: &[Node]| {
            condition.nodes().iter().all(|node| !open.contains(node))
        };
        // An edge is the cheapest to check, and rules out the most.
        conditions.sort_by_key(|condition| !matches!(condition, Condition::Edge(_)));
        let given = conditions.extract_if(.., |it| is_complete(it, &nodes)).collect();
        let mut steps = Vec::new();
        loop {
            let tightness = |&at: &usize| {
                let open = [&nodes[..at], &nodes[at + 1..]].concat();
                let completed = conditions.iter().filter(|it| is_complete(it, &open));
                let edges = completed.clone().filter(|it| matches!(it, Condition::Edge(_)));
                (edges.count(), completed.count())
            };
            let Some(at) = (0..nodes.len()).rev().max_by_key(tightness) else { break };
            let node = nodes.remove(at);
            steps.push((node, conditions.extract_if(.., |it| is_complete(it, &nodes)).collect()));
        }
        Self { given, steps }
    }
}

impl Condition {
    fn nodes(&self) -> Vec<Node> {
        let node = |term: &Term| match term {
            Term::Field(node, _) => Some(*node),
            Term::Comment(_) => None,
        };
        match self {
            Self::Value(term, _) => node(term).into_iter().collect(),
            Self::Same(one, other) | Self::Different(one, other) => {
                node(one).into_iter().chain(node(other)).collect()
            }
            Self::AnyOf(node, _) | Self::HasDependent(node, _) => vec![*node],
            Self::Edge(edge) | Self::Dominates(edge) => vec![edge.head, edge.dependent],
            Self::Delta(nodes, ..) | Self::Length(nodes, ..) => nodes.to_vec(),
            Self::Cross(edges) => edges.iter().flat_map(|it| [it.head, it.dependent]).collect(),
        }
    }
}

impl Test {
    fn values_mut(&mut self) -> Option<&mut Vec<String>> {
        match self {
            Self::OneOf(values) => Some(values),
            Self::Not(test) => test.values_mut(),
            _ => None,
        }
    }

    pub(crate) fn holds(&self, value: Option<&str>) -> bool {
        match (self, value) {
            (Self::Absent, _) | (_, None) => matches!(self, Self::Absent) && value.is_none(),
            (Self::Present, _) => true,
            (Self::OneOf(values), Some(value)) => values.iter().any(|it| it == value),
            (Self::Matches(regex), Some(value)) => regex.is_match(value),
            (Self::Not(test), _) => !test.holds(value),
        }
    }
}

impl Comparison {
    pub(crate) const ALL: [Self; 6] =
        [Self::Less, Self::AtMost, Self::Equal, Self::Unequal, Self::AtLeast, Self::Greater];

    /// How Grew writes it, and SQL too.
    pub fn symbol(self) -> &'static str {
        ["<", "<=", "=", "<>", ">=", ">"][self as usize]
    }

    pub(crate) fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::AtLeast => left >= right,
            Self::Greater => left > right,
        }
    }
}
