//! Bracketed trees as treebanks and parsers write them.

use super::*;

fn tree_readers() -> impl Iterator<Item = &'static str> {
    readers().into_iter().filter(|(_, content)| content == TREES).map(|(command, _)| command)
}

fn every_reader_takes(variants: &[String]) {
    for command in tree_readers() {
        variants.iter().for_each(|variant| assert_same(command, TREES, variant));
    }
}

#[test]
fn layouts_and_wrappers() {
    let unwrapped = TREES.replace("(ROOT (S", "(S").replace(")))\n", "))\n");
    every_reader_takes(&[
        TREES.replace(" (", "\n    ("),
        TREES.replace('\n', "\n\n"),
        TREES.replacen('\n', "\n\n", 1),
        TREES.replace('\n', " "),
        TREES.replace("(ROOT", "(").replace(")\n", " )\n"),
        TREES.replace("ROOT", "TOP").replace(" (", "("),
        unwrapped,
    ]);
}

#[test]
fn function_tags_indices_and_traces() {
    every_reader_takes(&[
        TREES.replace("(NP", "(NP-SBJ-1").replace("(VP", "(VP=2").replace("(PRP", "(PRP-SUJ"),
        TREES.replace("(VP", "(SBAR (-NONE- 0) (S (NP-SBJ (-NONE- *T*-1)))) (VP"),
    ]);
}

#[test]
fn the_tag_of_a_round_bracket_is_not_cut() {
    let trees = TREES.replace("(. !)", "(-LRB- -LRB-)");
    let scratch = corpus_with("source", &trees);
    scratch.ok(ADD);
    assert_eq!(scratch.ok("export source-trees"), trees);
    assert_eq!(scratch.rows("SELECT source FROM pairs WHERE id = 3"), ["an idea ("]);
}

#[test]
fn a_failed_parse_is_skipped() {
    for failure in ["(())", "(ROOT)", "()", "(ROOT ())", "( (S (-NONE- *)))"] {
        let trees = TREES.replace(TREES.lines().nth(1).unwrap(), failure);
        let scratch = corpus_with("source", trees);
        assert_second_skipped(&scratch, ADD, "failed parse");
        assert_says(&scratch.call("train tagger source -o made").exits(0).stderr, &["2 sentences"]);
    }
}

#[test]
fn a_broken_tree_is_refused_where_it_starts() {
    let spread = TREES.replace(" (VP", "\n  (VP");
    let unwrapped = TREES.replace("(ROOT ", "(S ");
    for (content, place) in [
        (TREES.replace("(. .)))", "(. .))"), "file:2:"),
        (unwrapped.replace("(. .)))", "(. .))"), "file:2:"),
        (spread.replace("(. .)))", "(. .))"), "file:3:"),
        (spread.replace("(. .)))", "(. .))))"), "file:3:"),
        (spread.replace("(VBD", "VBD"), "file:3:"),
        (TREES.replace("ea)) (. !))\n", ""), "file:3:"),
    ] {
        for command in tree_readers() {
            assert_refused(&reading(command, &content), command, &[place, "bracket"]);
        }
    }
}

#[test]
fn text_that_begins_with_a_bracket_is_text() {
    let scratch = corpus_with("source", "( Applause )\n(Loud applause)\n(a) one (b) two\n");
    scratch.ok("add --source source --target target --tokenized");
    assert_eq!(scratch.rows("SELECT source_length FROM pairs"), ["3", "2", "4"]);
}
