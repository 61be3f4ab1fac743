//! The function words of a language: those that were guessed, and those that hints list.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use treegraft_models::lexicon::Lexicon;
use treegraft_syntax::hints::{Hints, Place, Role};
use treegraft_syntax::relations::main;

use super::guess::guess;
use super::leaning::{Leaning, shifted};
use super::usage::Usages;
use super::{Order, listed};

/// What a hint about a relation's side adds to the log-odds of a listed word, and of a guessed one.
/// Neither moves a word whose uses plainly say otherwise.
const LISTED_SHIFT: f32 = 3.5;
const GUESSED_SHIFT: f32 = 2.0;

/// What is known of a function word.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FunctionWord {
    /// What it may be, likeliest first. There is at least one.
    pub senses: Vec<Sense>,
    /// How often it occurs.
    pub count: u32,
    /// Where the first comes from.
    pub reason: Reason,
}

/// One thing that a function word may be.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sense {
    /// Its tag and relation.
    pub role: Role,
    /// The probability that it stands before its head.
    pub before: f32,
}

/// The ground for a guess, with the number of the word's uses that bear it out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reason {
    /// A hint says so.
    #[default]
    Hint,
    /// It links to source words of that kind.
    Links(u32),
    /// It leans on nouns.
    Nouns(u32),
    /// It leans on verbs.
    Verbs(u32),
    /// It stands between a noun and the noun's case marker.
    Marked(u32),
    /// It stands beside numbers.
    Numbers(u32),
    /// Its glosses say so.
    Gloss,
    /// The dictionary says so.
    Lexicon,
    /// It is an affix of many words, and hardly ever stands alone.
    Affix,
}

impl FunctionWord {
    /// What it is when it has this tag.
    pub fn sense(&self, tag: &str) -> Option<&Sense> {
        self.senses.iter().find(|sense| sense.role.tag == tag)
    }

    /// Whether it makes a verb of the noun or adjective before it, as `do` in `harm do`.
    pub fn is_light_verb(&self) -> bool {
        let is_verb = |sense: &Sense| sense.role.tag == "VERB" && sense.before < 0.5;
        self.senses.first().is_some_and(is_verb)
            && !matches!(self.reason, Reason::Links(_) | Reason::Lexicon)
    }
}

/// The function words of a language with this `order`.
pub fn classify(
    usages: &Usages,
    order: &Order,
    hints: &Hints,
    lexicon: &Lexicon,
) -> BTreeMap<String, FunctionWord> {
    let head_finality = order.head_finality();
    let leaning = |(_, usage): &(_, _)| Leaning::of(usage, head_finality, usages.boundary_rate);
    let leanings: Vec<_> = usages.words.iter().map(leaning).collect();
    let mut words = BTreeMap::new();
    for (rank, (form, _)) in usages.words.iter().enumerate() {
        let mut word = guess(rank, usages, &leanings, head_finality);
        let before = if leanings[rank].is_two_sided { 0.5 } else { leanings[rank].before };
        word = listed::corrected(word, &listed::tags(lexicon, form), before);
        if let Some(roles) = hints.words.get(form) {
            word = hinted(roles, &word.senses, before, word.count);
        }
        words.insert(form.clone(), word);
    }
    for (form, roles) in &hints.words {
        let before = shifted(0.5, 1.0 - 2.0 * head_finality);
        words.entry(form.clone()).or_insert_with(|| hinted(roles, &[], before, 0));
    }
    words.retain(|_, word| !word.senses.is_empty());
    for word in words.values_mut() {
        follow_order(word, hints);
    }
    words
}

/// Moves each sense towards the side that the `hints` give its relation.
fn follow_order(word: &mut FunctionWord, hints: &Hints) {
    let shift = if word.reason == Reason::Hint { LISTED_SHIFT } else { GUESSED_SHIFT };
    for Sense { role, before } in &mut word.senses {
        let relation = role.relation.as_deref().map_or("", main);
        *before = match hints.order.get(relation) {
            _ if relation == "fixed" => shifted(0.5, -LISTED_SHIFT),
            Some(Place::Before) => shifted(*before, shift),
            Some(Place::After) => shifted(*before, -shift),
            None => *before,
        };
    }
}

/// A word with the `roles` of a hint. Those that were `guessed` too come first, and keep their side.
fn hinted(roles: &[Role], guessed: &[Sense], before: f32, count: u32) -> FunctionWord {
    let rank = |role: &Role| guessed.iter().position(|sense| sense.role.tag == role.tag);
    let mut roles = roles.to_vec();
    roles.sort_by_key(|role| rank(role).unwrap_or(usize::MAX));
    let sense = |role: Role| Sense {
        before: rank(&role).map_or(before, |rank| guessed[rank].before),
        role,
    };
    FunctionWord { senses: roles.into_iter().map(sense).collect(), count, reason: Reason::Hint }
}
