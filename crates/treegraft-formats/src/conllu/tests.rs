use proptest::prelude::*;

use super::*;
use crate::{Input, arbitrary, treebank};

fn arcs(heads: &[usize], relations: &str) -> Arcs {
    Arcs::from_conllu(heads, relations.split(' ').map(String::from).collect())
}

fn read(text: &str) -> Block {
    Reader::new(Input::from_bytes("file", text).unwrap()).next().unwrap().unwrap()
}

#[test]
fn foreign_tags_and_relations_come_back_and_a_second_root_is_attached() {
    let sentence = Sentence::of("Cats/NNS the/ZZ run/VBP !/ZZ");
    let written = format(7, &sentence, Some(&arcs(&[3, 1, 0, 0], "SBJ det ROOT ROOT")));
    let expected = "# sent_id = 7\n# text = Cats the run !\n# tag_column = XPOS\n\
        1\tCats\t_\tNOUN\tNNS\t_\t3\tSBJ\t_\t_\n\
        2\tthe\t_\tDET\tZZ\t_\t1\tdet\t_\t_\n\
        3\trun\t_\tVERB\tVBP\t_\t0\tROOT\t_\t_\n\
        4\t!\t_\tPUNCT\tZZ\t_\t3\tparataxis\t_\t_\n\n";
    assert_eq!(written, expected);
    assert_eq!(read(&written).sentence(), sentence);
}

#[test]
fn a_sentence_that_was_read_keeps_all_until_new_arcs_replace_its_graph() {
    let given = "# note\n1-2\tdel\t_\t_\t_\tTypo=Yes\t_\t_\t_\tSpaceAfter=No\n\
        1\tde\tde\tADP\tP\t_\t0\troot\t1.1:case\t_\n\
        1.1\tva\tir\tVERB\t_\t_\t_\t_\t0:root\t_\n\
        2\tel\tel\tDET\t_\tNumber=Sing\t1\tdet\t1:det\tGloss=the\n\n";
    assert_eq!(read(given).sentence(), Sentence::of("de/ADP el/DET"));
    let mut whole = read(given).whole();
    assert_eq!(whole.to_string(), given);
    whole.set_arcs(&arcs(&[2, 0], "case root"));
    whole.complete(1);
    let expected = "# note\n# sent_id = 1\n# text = del\n\
        1-2\tdel\t_\t_\t_\tTypo=Yes\t_\t_\t_\tSpaceAfter=No\n\
        1\tde\tde\tADP\tP\t_\t2\tcase\t_\t_\n\
        2\tel\tel\tDET\t_\tNumber=Sing\t0\troot\t_\tGloss=the\n\n";
    assert_eq!(whole.to_string(), expected);
}

#[test]
fn ranges_that_do_not_fit_the_words_are_passed_over() {
    let line = |id: &str| format!("{id}\tx\t_\t_\t_\t_\t_\t_\t_\t_\n");
    let text = ["0-1", "2-1", "1-2", "1", "2-3", "2", "3-9", "3"].map(line).concat();
    let whole = read(&text).whole();
    assert_eq!(Vec::from_iter(whole.tokens().into_iter().map(|token| token.words)), [0..2, 2..3]);
}

proptest! {
    #![proptest_config(arbitrary::seeded())]

    #[test]
    fn declared_columns_may_stand_in_any_order(
        (sentence, arcs) in arbitrary::sentence(&["NOUN", "X"])
            .prop_flat_map(|sentence| (Just(sentence.clone()), arbitrary::arcs(sentence.len()))),
        mut order in Just(Vec::from_iter(1..11)).prop_shuffle(),
    ) {
        order.insert(0, ID);
        let arrange = |line: &str, between| {
            let fields: Vec<&str> = line.split('\t').collect();
            Vec::from_iter(order.iter().map(|&at| fields[at])).join(between) + "\n"
        };
        let names = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC MY:OWN".replace(' ', "\t");
        let mut text = format!("# global.columns = {}", arrange(&names, " "));
        for line in format(1, &sentence, Some(&arcs)).lines().filter(|line| line.contains('\t')) {
            text += &arrange(&format!("{line}\t*"), "\t");
        }
        let read = treebank::arcs(Input::from_bytes("file", text).unwrap()).unwrap();
        prop_assert_eq!(read, [(sentence, arcs.into())]);
    }

    #[test]
    fn what_is_written_is_read_back(
        (sentence, arcs) in arbitrary::sentence(&["NOUN", "PUNCT", "X"])
            .prop_flat_map(|sentence| (Just(sentence.clone()), arbitrary::arcs(sentence.len())))
    ) {
        let text = format(1, &sentence, Some(&arcs));
        let input = || Input::from_bytes("file", text.as_str()).unwrap();
        prop_assert_eq!(treebank::arcs(input()).unwrap(), [(sentence, arcs.into())]);
        let block = Reader::new(input()).next().unwrap().unwrap();
        prop_assert_eq!(block.whole().to_string(), text.as_str());
    }
}
