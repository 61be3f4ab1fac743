//! What parsers may teach themselves: the part of a parse that they all agree on, as in
//! tri-training (Zhou and Li 2005).

use super::{Forest, ScoredTree, Supervised};
use treegraft_syntax::Sentence;

/// The probability from which an arc is learnt.
const SURE: f32 = 0.5;

/// The sure arcs of a parse, less the arcs, relations and tags that the `others` lack.
pub fn consensus<'a>(
    (mut sentence, parse): (Sentence, ScoredTree),
    others: impl IntoIterator<Item = &'a (Sentence, ScoredTree)>,
) -> Supervised {
    let Forest(mut arcs) = Forest::of_tree(&parse.tree);
    arcs.retain(|arc| parse.marginals[arc.dependent] >= SURE);
    for (tagged, ScoredTree { tree, .. }) in others {
        arcs.retain(|arc| tree.heads[arc.dependent] == arc.head);
        for arc in &mut arcs {
            arc.relation.take_if(|relation| *relation != tree.relations[arc.dependent]);
        }
        for (tag, other) in sentence.tags.iter_mut().zip(&tagged.tags) {
            if tag != other {
                tag.clear();
            }
        }
    }
    (sentence, Box::new(Forest(arcs)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_syntax::Arcs;

    fn parse(words: &str, heads: &[usize], relations: &str) -> (Sentence, ScoredTree) {
        let tree = Arcs::from_conllu(heads, relations.split(' ').map(String::from).collect());
        let marginals = vec![1.0, 1.0, 1.0, 1.0, 0.4];
        let unaided = marginals.clone();
        (Sentence::of(words), ScoredTree { tree, marginals, unaided, alone: None })
    }

    #[test]
    fn only_what_is_sure_and_agreed_on_is_kept() {
        let own = parse("a/N b/V c/N d/N e/N", &[2, 0, 2, 2, 2], "nsubj root obj obl obl");
        let other = parse("a/N b/V c/A d/N e/N", &[2, 0, 2, 3, 2], "nsubj root xcomp obl obl");
        let (sentence, known) = consensus(own, [&other]);
        assert_eq!(sentence.tags, ["N", "V", "", "N", "N"]);
        let scores = known.scores(5);
        assert_eq!([0, 2, 3, 4].map(|word| scores[(1, word)] > 0.0), [true, true, false, false]);
        assert_eq!(known.relations(), ["nsubj"]);
    }
}
