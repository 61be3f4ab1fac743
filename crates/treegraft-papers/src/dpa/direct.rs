//! The direct projection algorithm (Hwa et al. 2005, figure 1).

use super::draft::{Draft, Kind, Node};
use treegraft_syntax::SourceArcs;
use treegraft_syntax::{Head, Link};

/// Carries every source arc over to a sentence of `words` words.
pub fn project(source: &SourceArcs, links: &[Link], words: usize) -> Draft {
    // One-to-many comes first, so that many-to-one treats each group as one word: of the source
    // words that are linked to it, only the highest stays linked.
    let groups = groups(links, words);
    let mut highest: Vec<Option<usize>> = vec![None; words];
    for link in links {
        let kept = &mut highest[groups[link.target]];
        if kept.is_none_or(|kept| source.depth(link.source) < source.depth(kept)) {
            *kept = Some(link.source);
        }
    }
    let node = |&group: &usize| Node { source: highest[group], ..Node::default() };
    let mut nodes: Vec<Node> = groups.iter().map(node).collect();

    let counterparts: Vec<usize> =
        (0..source.len()).map(|word| counterpart(word, &mut nodes)).collect();

    // One-to-one: by now every source word has exactly one counterpart.
    for (word, &node) in counterparts.iter().enumerate() {
        let head = source.head(word).map_or(Head::Root, |up| Head::Word(counterparts[up]));
        nodes[node].head = Some(head);
        nodes[node].relation = Some(source.relation(word).into());
    }
    Draft { nodes }
}

/// A number for each target word, the same for those that share a source word. A word has only one
/// parent, so groups that overlap are one.
fn groups(links: &[Link], words: usize) -> Vec<usize> {
    let mut groups: Vec<usize> = (0..words).collect();
    for two in links.windows(2).filter(|two| two[0].source == two[1].source) {
        let (kept, merged) = (groups[two[0].target], groups[two[1].target]);
        groups.iter_mut().filter(|group| **group == merged).for_each(|group| *group = kept);
    }
    groups
}

/// The one node that stands for a source word: its translation, or else a new empty word.
fn counterpart(word: usize, nodes: &mut Vec<Node>) -> usize {
    let translations: Vec<_> =
        (0..nodes.len()).filter(|&node| nodes[node].source == Some(word)).collect();
    let kind = match translations[..] {
        [only] => return only,
        [] => Kind::Gap,
        _ => Kind::Group,
    };
    let empty = nodes.len();
    nodes.push(Node { kind, source: Some(word), ..Node::default() });
    for member in translations {
        nodes[member].head = Some(Head::Word(empty));
    }
    empty
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_syntax::Pair;

    fn draft(source: &str, words: usize, links: &str) -> Draft {
        let pair = Pair::of(source, "", links);
        project(&SourceArcs::of(&pair), &pair.links, words)
    }

    const ROOT: Option<Head> = Some(Head::Root);

    fn under(node: usize) -> Option<Head> {
        Some(Head::Word(node))
    }

    fn heads(draft: &Draft) -> Vec<Option<Head>> {
        draft.nodes.iter().map(|node| node.head).collect()
    }

    /// Nik nire anaiari opari bat erosi nion: the paper's table 1.
    #[test]
    fn the_basque_example_keeps_its_four_relations() {
        let english = "I/PRON/2/subj got/VERB/0/root a/DET/4/det gift/NOUN/2/obj \
                       for/ADP/2/prep my/PRON/7/mod brother/NOUN/5/pobj";
        let mut draft = draft(english, 7, "0-0 1-5 2-4 3-3 5-1 6-2");
        let (erosi, empty_for) = (under(5), under(7));
        let expected = [erosi, under(2), empty_for, erosi, under(3), ROOT, None, erosi];
        assert_eq!(heads(&draft), expected);
        assert_eq!(draft.nodes[7].kind, Kind::Gap);
        let relations = [0, 3, 4, 1].map(|word| draft.nodes[word].relation.clone().unwrap());
        assert_eq!(relations, ["subj", "obj", "det", "mod"]);

        draft.remove_empty_words();
        assert_eq!(heads(&draft), [erosi, under(2), erosi, erosi, under(3), ROOT, None]);
    }

    #[test]
    fn one_to_many_makes_an_empty_parent() {
        let mut draft = draft("cats/NOUN/2/nsubj sleep/VERB/0/root", 3, "0-0 0-1 1-2");
        assert_eq!(heads(&draft), [under(3), under(3), ROOT, under(2)]);
        draft.fill(1);
        draft.remove_empty_words();
        assert_eq!(heads(&draft), [under(1), under(2), ROOT]);
        assert_eq!(draft.nodes[1].relation.as_deref(), Some("nsubj"));
    }

    #[test]
    fn many_to_one_keeps_the_link_of_the_head() {
        let draft = draft("will/AUX/2/aux sleep/VERB/0/root", 1, "0-0 1-0");
        assert_eq!((draft.nodes[0].source, heads(&draft)), (Some(1), vec![ROOT, under(0)]));
    }

    #[test]
    fn many_to_many_groups_the_words_under_the_head() {
        let draft = draft("give/VERB/0/root up/ADP/1/prt", 2, "0-0 0-1 1-0 1-1");
        assert_eq!(heads(&draft), [under(2), under(2), ROOT, under(2)]);
        assert_eq!((draft.nodes[2].kind, draft.nodes[3].kind), (Kind::Group, Kind::Gap));
    }

    #[test]
    fn a_group_is_formed_before_the_highest_word_takes_it() {
        // The other order would give each source word one target word, and no group.
        let draft = draft("will/AUX/2/aux sleep/VERB/0/root", 2, "0-0 0-1 1-1");
        assert_eq!(heads(&draft), [under(3), under(3), under(3), ROOT]);
        assert_eq!((draft.nodes[2].kind, draft.nodes[3].kind), (Kind::Gap, Kind::Group));
    }

    #[test]
    fn an_empty_root_is_filled_by_a_dependent() {
        let source = "a/DET/2/det cat/NOUN/3/nsubj is/VERB/0/root here/ADV/3/advmod";
        let mut draft = draft(source, 3, "0-0 1-1 3-2");
        draft.remove_empty_words();
        assert_eq!(heads(&draft), [under(1), ROOT, under(1)]);
    }
}
