//! What matches are grouped by.

use treegraft_syntax::ud::UdSentence;

use crate::{Node, Term};

/// What Grew calls a clustering key.
#[derive(Clone, Debug)]
pub enum Key {
    /// `X.lemma`, or `X.ExtPos/upos` for the first that has a value.
    Value(Vec<Term>),
    /// `delta(X, Y)` or `e.delta`
    Delta([Node; 2]),
    /// `length(X, Y)` or `e.length`
    Length([Node; 2]),
    /// `S#V#O`, with each node's name.
    Order(Vec<(Node, String)>),
}

impl Key {
    /// Its value in one match.
    pub fn value(&self, sentence: &UdSentence, places: &[usize]) -> Option<String> {
        match self {
            Self::Value(terms) => {
                terms.iter().find_map(|term| term.value(sentence, places)).map(String::from)
            }
            Self::Delta([from, to]) => {
                Some((places[*to] as i64 - places[*from] as i64).to_string())
            }
            Self::Length([from, to]) => Some(places[*to].abs_diff(places[*from]).to_string()),
            Self::Order(nodes) => {
                let mut nodes = Vec::from_iter(nodes);
                nodes.sort_by_key(|(node, _)| places[*node]);
                Some(Vec::from_iter(nodes.iter().map(|(_, name)| name.as_str())).join(" << "))
            }
        }
    }
}
