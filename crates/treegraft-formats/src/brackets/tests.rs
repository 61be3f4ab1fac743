use proptest::prelude::*;

use super::*;
use crate::{Input, arbitrary, treebank};

fn read(text: &str) -> treegraft_syntax::Result<Vec<(Sentence, Tree)>> {
    treebank::trees(Input::from_bytes("trees", text)?)
}

fn rewritten(text: &str) -> Vec<String> {
    read(text).unwrap().iter().map(|(sentence, tree)| format(sentence, tree)).collect()
}

#[test]
fn layouts_and_wrappers_make_no_difference() {
    for text in [
        "(S (NP (NN cat)) (VB run))",
        "( (S (NP (NN cat)) (VB run)) )",
        "(TOP(S(NP(NN cat))(VB run)))",
        "(ROOT\n  (S\n    (NP (NN\n cat))\n\n    (VB run)\n  )\n)",
        "(ROOT\n(S\n(NP (NN cat))\n(VB run)))",
        "( (S-TPC=2 (NP-SBJ-1 (NN-X cat)) (VB run) (SBAR (-NONE- 0) (S (-NONE- *T*-1)))))",
    ] {
        for between in ["\n", "\n\n", " "] {
            let twice = rewritten(&[text, text].join(between));
            assert_eq!(twice, ["(ROOT (S (NP (NN cat)) (VB run)))"; 2], "{text}");
        }
    }
}

#[test]
fn unescaped_brackets_are_read_so_that_the_tree_balances() {
    for word in ["f(x", "f(x)", ":)", "\\)", "(", ")", "a)b", "ends\\", "10 000"] {
        for layout in [" ", "\n  "] {
            let tree = format!("(S{layout}(NP (SYM {word})){layout}(VB run))\n");
            let trees = read(&tree.repeat(2)).unwrap();
            assert_eq!(trees.len(), 2, "{tree}");
            assert_eq!(trees[1].0.words, [word, "run"]);
        }
    }
}

#[test]
fn a_missing_bracket_is_not_made_good_by_a_surplus_one_later() {
    let fault = read("(ROOT (NN a))\n(ROOT (NP (NN b))\n(ROOT (NN c)))\n").unwrap_err();
    assert!(fault.to_string().starts_with("trees:2: the tree that starts here"), "{fault}");
}

#[test]
fn our_own_trees_keep_their_labels() {
    let text = "(ROOT (ROOT (NP-1 (-NONE- *) (A=B c))))";
    let (sentence, tree) = parse(text).unwrap();
    assert_eq!(format(&sentence, &tree), text);
    assert!(parse("(ROOT (NN a)").is_err());
}

proptest! {
    #![proptest_config(arbitrary::seeded())]

    #[test]
    fn wrapping_changes_no_tree(
        (sentence, tree) in arbitrary::sentence(&["NN", "#"])
            .prop_flat_map(|sentence| (Just(sentence.clone()), arbitrary::tree(sentence.len()))),
        around in prop::sample::select(&["<S ID=1>\n@\n</S>", "<s>@</s>", "# a (b\n@", "/*\n(a\n*/\n@", "s1\t@"][..]),
        layout in prop::sample::select(&[" (", "\n  ("][..]),
    ) {
        let wrapped = around.replace('@', &format(&sentence, &tree).replace(" (", layout)) + "\n";
        prop_assert_eq!(read(&wrapped.repeat(2)).unwrap(), vec![(sentence, tree); 2]);
    }

    #[test]
    fn what_is_written_is_read_back(
        (sentence, tree) in arbitrary::sentence(&["NN", "-LRB-", ":", "PRP$"])
            .prop_flat_map(|sentence| (Just(sentence.clone()), arbitrary::tree(sentence.len())))
    ) {
        let text = format(&sentence, &tree);
        prop_assert!(!text.contains(|character: char| character != ' ' && character.is_whitespace()));
        let written = (sentence, tree);
        prop_assert_eq!(&parse(&text).unwrap(), &written);
        prop_assert_eq!(read(&text).unwrap(), [written]);
    }
}
