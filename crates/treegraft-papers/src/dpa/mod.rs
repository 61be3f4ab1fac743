//! Direct projection of dependencies (Hwa, Resnik, Weinberg, Cabezas and Kolak 2005).
//!
//! Arcs are carried across the links, corrected by rules for the target language, and filtered.

mod direct;
mod draft;
mod filters;
mod rules;
mod valid;

pub use filters::{Dropped, Filters};
pub use rules::Rules;
pub use valid::keep_rules;

use self::draft::Draft;
use treegraft_models::dependency::WeightedArc;
use treegraft_syntax::SourceArcs;
use treegraft_syntax::{Arcs, Head, Pair};

/// The settings of direct projection.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// Correction rules for the target language: a file, or one of zh, es and none
    pub rules: String,
    /// Which pairs are dropped.
    pub filters: Filters,
}

impl Default for Settings {
    fn default() -> Self {
        Self { rules: "none".into(), filters: Filters::default() }
    }
}

/// What direct projection makes of one pair.
#[derive(Clone, Debug, PartialEq)]
pub struct Projection {
    /// At most one for each word; the parser learns from these.
    pub arcs: Vec<WeightedArc>,
    /// The same as one tree: words without a head hang from the root word, as `dep`.
    pub tree: Arcs,
    /// The rules that changed the tree, and how often.
    pub firings: Vec<(String, usize)>,
}

/// Projects, corrects and filters one pair.
pub fn project(pair: &Pair, rules: &Rules, filters: &Filters) -> Result<Projection, Dropped> {
    let source = SourceArcs::of(pair);
    let mut draft = direct::project(&source, &pair.links, pair.target.len());
    let firings = rules.apply(&mut draft, &source, &pair.target);
    draft.remove_empty_words();
    let arcs = arcs_of(&draft);
    filters.check(pair, &arcs)?;
    Ok(Projection { tree: tree_of(&draft, &arcs), arcs, firings })
}

fn arcs_of(draft: &Draft) -> Vec<WeightedArc> {
    let arcs = draft.nodes.iter().enumerate().filter_map(|(dependent, node)| {
        let head = node.head?;
        let relation = match head {
            Head::Root => Some("root"),
            Head::Word(_) => {
                // Any relation is copied, whatever scheme it is from, but only a root is `root`.
                node.relation.as_deref().filter(|name| !name.eq_ignore_ascii_case("root"))
            }
        };
        Some(WeightedArc { head, dependent, relation: relation.map(String::from), weight: 1.0 })
    });
    arcs.collect()
}

fn tree_of(draft: &Draft, arcs: &[WeightedArc]) -> Arcs {
    let words = draft.nodes.len();
    let tops = (0..words).filter(|&word| draft.parent(word).is_none());
    let rank =
        |&word: &usize| (draft.nodes[word].head == Some(Head::Root), draft.children(word).count());
    let Some(root) = tops.max_by_key(rank) else { return Arcs::default() };
    let mut tree =
        Arcs { heads: vec![Head::Word(root); words], relations: vec!["dep".into(); words] };
    for arc in arcs.iter().filter(|arc| !arc.head.is_root()) {
        tree.heads[arc.dependent] = arc.head;
        tree.relations[arc.dependent] = arc.relation.as_deref().unwrap_or("dep").into();
    }
    tree.heads[root] = Head::Root;
    tree.relations[root] = "root".into();
    tree
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn corrected(pair: &Pair, rules: &str) -> Projection {
        project(pair, &Rules::built_in(rules).unwrap().parse().unwrap(), &Filters::NONE).unwrap()
    }

    #[test]
    fn the_papers_spanish_clitic_is_attached_only_by_a_rule() {
        let pair = Pair::of(
            "she/PRON/2/nsubj going/VERB/0/root to/PART/4/mark sleep/VERB/2/xcomp",
            "Ella/PRON va/VERB a/ADP dormir/VERB se/PRON",
            "0-0 1-1 2-2 3-3",
        );
        assert!(corrected(&pair, "none").arcs.iter().all(|arc| arc.dependent != 4));
        let projection = corrected(&pair, "es");
        assert_eq!(projection.tree.conllu_heads(), [2, 0, 4, 2, 4]);
        assert_eq!(projection.firings, [("enclitic".to_owned(), 1), ("reflexive".to_owned(), 1)]);
    }

    #[test]
    fn chinese_groups_are_head_final_and_aspect_markers_follow_their_verb() {
        let pair = Pair::of(
            "I/PRON/2/nsubj bought/VERB/0/root textbooks/NOUN/2/obj",
            "我/PRON 买/VERB 了/AUX 教学/NOUN 课本/NOUN",
            "0-0 1-1 2-3 2-4",
        );
        let tree = corrected(&pair, "zh").tree;
        assert_eq!(tree.conllu_heads(), [2, 0, 2, 5, 2]);
        assert_eq!(tree.relations, ["nsubj", "root", "aux", "nmod", "obj"]);
    }

    #[test]
    fn relations_of_any_scheme_are_copied() {
        let pair =
            Pair::of("I/PRON/2/SBJ see/VERB/0/ROOT it/PRON/2/comp:obj", "a b c", "0-0 1-2 2-1");
        assert_eq!(corrected(&pair, "none").tree.relations, ["SBJ", "comp:obj", "root"]);
    }

    #[test]
    fn each_filter_gives_its_own_reason() {
        let source = "a/X/0/root b/X/1/dep c/X/1/dep d/X/2/dep";
        let reason = |target, links| {
            let filters = Filters { max_links: 1, max_unattached: 0.1, ..Filters::default() };
            project(&Pair::of(source, target, links), &Rules::default(), &filters)
                .err()
                .map(|dropped| dropped.reason)
        };
        let (four, five) = ("a/N b/N c/N d/N", "a/N b/N c/N d/N e/N");
        assert_eq!(reason(four, "0-0 1-1 2-3 3-2"), None);
        assert_eq!(reason(four, "0-0 1-1 2-3").as_deref(), Some("too many unlinked source words"));
        assert_eq!(
            reason(four, "0-0 1-0 2-1 3-1").as_deref(),
            Some("too many unlinked target words")
        );
        assert_eq!(
            reason(five, "0-0 1-1 2-3 2-4 3-2").as_deref(),
            Some("too many links to one word")
        );
        assert_eq!(reason(four, "0-0 1-1 2-2 3-3").as_deref(), Some("too many crossing arcs"));
        assert_eq!(reason(five, "0-0 1-1 2-3 3-2").as_deref(), Some("too many unattached words"));
        assert_eq!(
            reason("a/N b/N c/N d/X", "0-0 1-1 2-3 3-2").as_deref(),
            Some("too many untagged words")
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn any_links_give_one_tree(
            links in prop::collection::btree_set((0..5usize, 0..8usize), 0..14),
            target in Just("在/ADP 三/NUM 个/NOUN 的/PART 和/CCONJ 有/VERB se/PRON 人/NOUN"
                .split(' ').collect::<Vec<_>>()).prop_shuffle(),
        ) {
            let links: Vec<_> = links.iter().map(|(from, to)| format!("{from}-{to}")).collect();
            let source = "a/DET/2/det b/NOUN/3/nsubj c/VERB/0/root d/ADP/5/case e/NOUN/3/obl";
            let pair = Pair::of(source, &target.join(" "), &links.join(" "));
            for rules in ["none", "zh", "es"] {
                let tree = corrected(&pair, rules).tree;
                prop_assert_eq!(tree.check(), Ok(()));
                prop_assert_eq!(tree.heads.iter().filter(|head| head.is_root()).count(), 1);
            }
        }
    }
}
