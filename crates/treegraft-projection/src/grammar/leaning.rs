//! On which side of a function word its head lies.

use super::anchors::is_function_tag;
use super::usage::{LEFT, RIGHT, Usage};
use treegraft_kernels::activation::{exp, ln};

/// The weights of the links and of the language's order, beside that of the clause boundaries.
const LINKS: f32 = 1.5;
const LANGUAGE: f32 = 1.2;
/// The share of a word's uses that is added to either side's links, and to its boundaries.
const LINK_FLOOR: f32 = 0.05;
const BOUNDARY_FLOOR: f32 = 0.02;
/// A two-sided word opens and closes clauses at this share of the rate of any word, and does the
/// rarer of the two at this share of the other.
const TWO_SIDED: f32 = 0.4;
const BALANCE: f32 = 0.15;
/// No word is surer of its side than this.
const SUREST: f32 = 0.98;

/// Where a word's head lies.
pub struct Leaning {
    /// The probability that it stands before its head.
    pub before: f32,
    /// It both opens and closes clauses, so it has uses of both kinds.
    pub is_two_sided: bool,
}

impl Leaning {
    /// A word that leans left never opens a clause; a linked word has its head's translation on
    /// its side; and the rest follow the language.
    pub fn of(usage: &Usage, head_finality: f32, boundary_rate: f32) -> Self {
        let log_odds = |[left, right]: [f32; 2], floor: f32| {
            ln((right + floor * usage.count) / (left + floor * usage.count))
        };
        let mut heads = [0.0; 2];
        for ((tag, _), mass) in &usage.links {
            let [left, right] = mass.head_on;
            if is_function_tag(tag) && tag != "PUNCT" {
                heads = [heads[LEFT] + left, heads[RIGHT] + right];
            }
        }
        let [opens, closes] = usage.boundaries;
        let least = (TWO_SIDED * boundary_rate * usage.count).max(BALANCE * opens.max(closes));
        let is_two_sided = opens.min(closes) > least;
        // A word that also ends clauses may lean left, even in a language whose function words lean right.
        let head_finality = if is_two_sided { head_finality.max(0.5) } else { head_finality };
        let evidence = LINKS * log_odds(heads, LINK_FLOOR)
            - log_odds(usage.boundaries, BOUNDARY_FLOOR)
            + LANGUAGE * (1.0 - 2.0 * head_finality);
        // Most function words keep to one side, so a slight lead counts for much.
        Self { before: shifted(0.5, 2.0 * evidence + evidence.signum()), is_two_sided }
    }

    /// The likelier side of its head.
    pub fn side(&self) -> usize {
        if self.before > 0.5 { RIGHT } else { LEFT }
    }
}

/// A `probability` with `shift` added to its log-odds.
pub fn shifted(probability: f32, shift: f32) -> f32 {
    let odds_against = (1.0 - probability) / probability * exp(-shift.clamp(-20.0, 20.0));
    (1.0 / (1.0 + odds_against)).clamp(1.0 - SUREST, SUREST)
}
