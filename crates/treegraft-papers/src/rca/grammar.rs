//! The projected PCFG: binary rules over source treelets and target tags (Jiang et al. 2011,
//! section 3.1).

use serde::{Deserialize, Serialize};

use super::treelets::Label;
use treegraft_syntax::Span;

/// A projected grammar. It has no start symbol: any nonterminal may cover a sentence.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Grammar {
    /// How many of the symbols are treelets. The rest are target tags.
    pub nonterminals: usize,
    /// The treelets and then the tags, each heaviest first.
    pub symbols: Vec<Symbol>,
    /// By parent, and most probable first.
    #[serde(with = "rule_table")]
    pub rules: Vec<Rule>,
}

/// A nonterminal or a target tag.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Symbol {
    pub(super) label: Label,
    /// A tag, or a treelet such as `VP[VBD+NP[DT+*]]`.
    pub name: String,
    /// The sum of the fractional counts of its spans.
    pub count: f64,
    /// Where it first occurs.
    pub example: Example,
}

/// A binary rule. Its parts are indices into [`Grammar::symbols`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rule {
    /// A nonterminal.
    pub parent: usize,
    /// The first child.
    pub left: usize,
    /// The second child.
    pub right: usize,
    /// The sum of the fractional counts of its productions.
    pub count: f64,
    /// Its count over its parent's. Dropped rules keep their share, so these sum to less than 1.
    pub probability: f64,
    /// Where it first occurs.
    pub example: Example,
}

/// A place in the corpus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Example {
    /// How many pairs were counted before this one.
    pub pair: usize,
    /// The target words.
    pub span: Span,
}

/// Stores the rules as a tensor of their whole numbers and one of their weights.
mod rule_table {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::{Example, Rule, Span};
    use treegraft_kernels::tensor::pairs;

    type Entry = ([usize; 6], [f64; 2]);

    pub fn serialize<S: Serializer>(rules: &[Rule], out: S) -> Result<S::Ok, S::Error> {
        if !out.is_human_readable() {
            return rules.serialize(out);
        }
        pairs::serialize(&rules.iter().map(to_entry).collect::<Vec<_>>(), out)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Rule>, D::Error> {
        if !input.is_human_readable() {
            return Vec::deserialize(input);
        }
        Ok(pairs::deserialize(input)?.into_iter().map(to_rule).collect())
    }

    fn to_entry(rule: &Rule) -> Entry {
        let Rule { parent, left, right, count, probability, example } = *rule;
        let Example { pair, span } = example;
        ([parent, left, right, pair, span.start, span.end], [count, probability])
    }

    fn to_rule(([parent, left, right, pair, start, end], [count, probability]): Entry) -> Rule {
        let example = Example { pair, span: Span { start, end } };
        Rule { parent, left, right, count, probability, example }
    }
}
