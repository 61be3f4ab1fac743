//! Makes a projected tree keep UD's rules, changing relations rather than heads where it can.

use treegraft_syntax::{Arcs, Head, Sentence, relations};

use treegraft_models::dependency::repair::{Belief, repair};

/// The log-probability of a relation that was not projected.
const OTHER: f32 = -3.0;
/// What stands in for a relation that does not fit; `dep` fits all but punctuation.
const STAND_INS: [(&str, &str); 2] = [("obl", "nmod"), ("nmod", "obl")];

/// Repairs a `tree`, if its relations are UD's.
pub fn keep_rules(sentence: &Sentence, tree: &mut Arcs) {
    let is_ud = |name: &String| name == "root" || relations::index(name).is_some();
    if !tree.heads.is_empty() && tree.relations.iter().all(is_ud) {
        repair(sentence, tree, &Projected(tree.clone()));
    }
}

/// Believes the projected arcs, and no others.
struct Projected(Arcs);

impl Belief for Projected {
    fn arc(&self, head: usize, word: usize) -> f32 {
        f32::from(self.0.heads[word] == Head::Word(head))
    }

    fn likely_heads(&self, word: usize) -> Vec<usize> {
        self.0.heads[word].word().into_iter().collect()
    }

    fn relations(&self, _: usize, word: usize) -> Vec<(&str, f32)> {
        let own = self.0.relations[word].as_str();
        let stand_in = STAND_INS.iter().find(|(name, _)| *name == relations::main(own));
        let mut choices = vec![(own, 0.0)];
        choices.extend(stand_in.map(|&(_, other)| (other, OTHER)));
        choices.extend([("dep", 2.0 * OTHER), ("punct", 2.0 * OTHER)]);
        choices
    }
}
