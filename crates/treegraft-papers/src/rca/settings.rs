//! What a user can set, with the paper's values as defaults.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// The largest λ. A bonus must stay well inside the range of the chart's 16-bit scores.
pub const MAX_LAMBDA: f64 = 20.0;

/// The settings of relaxed projection.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// The reward for a production that the source tree suggests, from 0 to 20
    pub lambda: f64,
    /// How many of the most frequent treelets become nonterminals, up to 1024
    pub nonterminals: usize,
    /// Keep the rules whose count is above this
    pub rule_threshold: f64,
    /// Train on the best trees only: a count (10000) or a share (0.5, 50%, 2/3)
    pub best: Best,
}

impl Default for Settings {
    fn default() -> Self {
        Self { lambda: 1.0, nonterminals: 32, rule_threshold: 1.0, best: Best::Share(2.0 / 3.0) }
    }
}

/// How many of the projected trees the parser is trained on, best first.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Best {
    /// So many trees.
    Count(usize),
    /// A share of the trees, above 0 and at most 1.
    Share(f64),
}

impl Best {
    /// How many to keep out of `trees`: at least one, if there is one.
    pub fn of(self, trees: usize) -> usize {
        match self {
            Self::Count(count) => count,
            Self::Share(share) => ((share * trees as f64).round() as usize).max(1),
        }
        .min(trees)
    }
}

impl FromStr for Best {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if let Ok(count @ 1..) = text.parse() {
            return Ok(Self::Count(count));
        }
        let (part, whole) = match text.strip_suffix('%') {
            Some(percent) => (percent, "100"),
            None => text.split_once('/').unwrap_or((text, "1")),
        };
        match (part.parse::<f64>(), whole.parse::<f64>()) {
            (Ok(part), Ok(whole)) if 0.0 < part && part <= whole && whole.is_finite() => {
                Ok(Self::Share(part / whole))
            }
            _ => Err("expected a count such as 10000, or a share such as 0.5, 50% or 2/3"),
        }
    }
}

impl fmt::Display for Best {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(count) => write!(out, "{count}"),
            // The whole is "1.0", which cannot be read back as a count.
            Self::Share(share) => write!(out, "{share:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn best_is_a_count_or_a_share() {
        for (text, kept) in [("7", 7), ("1", 1), ("1.0", 30), ("50%", 15), ("2/3", 20), ("99", 30)]
        {
            let best: Best = text.parse().unwrap();
            assert_eq!(best.of(30), kept, "{text}");
            assert_eq!(best.to_string().parse(), Ok(best));
        }
        for text in ["0", "-1", "1.5", "101%", "1/0", "NaN", "inf/inf", ""] {
            assert!(text.parse::<Best>().is_err(), "{text}");
        }
    }
}
