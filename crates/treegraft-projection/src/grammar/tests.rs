//! The grammar of a made-up language: verbs last, a marker after each object, and an auxiliary.

use treegraft_syntax::hints::{Place, Role};

use super::*;
use crate::tags::project_tags;
use treegraft_kernels::learn::random;
use treegraft_syntax::Pair;
use treegraft_syntax::SourceArcs;

const ENGLISH: &str = "S/NOUN/2/nsubj V/VERB/0/root the/DET/4/det O/NOUN/2/obj ./PUNCT/2/punct";

/// The aligner has linked the marker `wo` to the article, and the auxiliary `ta` to nothing.
fn bitext() -> Vec<Pair> {
    let pair = |index: usize| {
        let [subject, verb, object] = [index % 7, index % 5, index % 11];
        let english = ENGLISH
            .replace("S/", &format!("{subject}s/"))
            .replace("V/", &format!("{verb}v/"))
            .replace("O/", &format!("{object}o/"));
        let article = if index.is_multiple_of(5) { "2-2" } else { "" };
        let target = format!("s{subject} o{object} wo v{verb} ta .");
        Pair::of(&english, &target, &format!("0-0 1-3 {article} 3-1 4-5"))
    };
    (0..200).map(pair).collect()
}

fn first_sense<'a>(grammar: &'a Grammar, form: &str) -> (&'a str, Option<&'a str>, bool) {
    let Sense { role, before } = &grammar.words[form].senses[0];
    (&role.tag, role.relation.as_deref(), *before > 0.5)
}

#[test]
fn words_without_a_counterpart_are_judged_by_what_they_lean_on() {
    let grammar = Grammar::learn(&bitext(), &Hints::default(), &Default::default());
    assert_eq!(grammar.words.keys().collect::<Vec<_>>(), ["ta", "wo"]);
    assert_eq!(first_sense(&grammar, "wo"), ("ADP", Some("case"), false));
    assert_eq!(first_sense(&grammar, "ta"), ("AUX", Some("aux"), false));
    assert_eq!(grammar.words["wo"].reason, Reason::Nouns(200));
    let objects = grammar.order.relations().find(|&(relation, _)| relation == "obj");
    assert_eq!(objects, Some(("obj", [200.0, 0.0])));
}

#[test]
fn a_word_that_links_to_a_preposition_is_a_noun_if_it_takes_only_numbers() {
    let pair = |index: usize| {
        let (year, verb) = (2000 + index % 7, index % 5);
        let (english, target) = match index % 2 {
            0 => (format!("{year}/NUM"), format!("{year} nen")),
            _ => (format!("{verb}p/NOUN"), format!("p{verb} de")),
        };
        let english = format!("{verb}v/VERB/0/root in/ADP/3/case {english}/1/obl");
        Pair::of(&english, &format!("{target} v{verb}"), "0-2 1-1 2-0")
    };
    let grammar =
        Grammar::learn(&Vec::from_iter((0..200).map(pair)), &Hints::default(), &Default::default());
    assert_eq!(first_sense(&grammar, "de"), ("ADP", Some("case"), false));
    assert_eq!(first_sense(&grammar, "nen").0, "NOUN");
    assert_eq!(grammar.words["nen"].reason, Reason::Numbers(100));
}

#[test]
fn a_hint_overrules_a_guess_and_reaches_the_tags() {
    let (pairs, mut hints) = (bitext(), Hints::default());
    hints.words.insert("ta".into(), vec![Role::new("DET", None)]);
    let grammar = Grammar::learn(&pairs, &hints, &Default::default());
    let lexicon = Lexicon::default();
    let lattices = project_tags(&pairs, &grammar, &lexicon);
    let [(tag, _)] = lattices.sentences[0].allowed[4][..] else { panic!("one tag") };
    assert_eq!(lattices.tags[tag], "DET");
}

#[test]
fn source_trees_are_put_into_the_learnt_order_or_the_hinted_one() {
    let pairs = bitext();
    let tree = SourceArcs::of(&pairs[0]);
    let arranged = |hints: &Hints| {
        let order = Grammar::learn(&pairs, hints, &Default::default()).order;
        let arranged = Arranged::draw(&tree, &order, &mut random(1, &[]));
        for (position, &word) in arranged.words.iter().enumerate() {
            assert_eq!(arranged.heads[position].map(|head| arranged.words[head]), tree.head(word));
        }
        arranged.words.into_iter().filter(|&word| word != 2).collect::<Vec<_>>()
    };
    let mut hints = Hints::default();
    assert_eq!(arranged(&hints), [0, 3, 1, 4]);
    hints.order.insert("obj".into(), Place::After);
    assert_eq!(arranged(&hints), [0, 1, 3, 4]);
}

#[test]
fn a_dictionary_overrules_the_guesses_and_the_links_but_not_a_hint() {
    let entries = [("ta", "PART"), ("wo", "DET")];
    let lexicon =
        Lexicon::new(entries.map(|(word, tag)| treegraft_syntax::Entry::new(word, tag)).into());
    let (pairs, mut hints) = (bitext(), Hints::default());
    hints.words.insert("wo".into(), vec![Role::new("ADP", Some("case"))]);
    let grammar = Grammar::learn(&pairs, &hints, &lexicon);
    assert_eq!(first_sense(&grammar, "ta"), ("PART", Some("advmod"), false));
    assert_eq!(first_sense(&grammar, "wo").0, "ADP");

    let lexicon = Lexicon::new(vec![treegraft_syntax::Entry::new("s1", "VERB")]);
    let lattices = project_tags(&pairs, &grammar, &lexicon);
    let [(tag, _)] = lattices.sentences[1].allowed[0][..] else { panic!("one tag") };
    assert_eq!(lattices.tags[tag], "VERB");
}

#[test]
fn a_common_ending_is_split_off_some_nouns_as_a_postposition() {
    let pair = |index: usize| {
        let english = format!("{index}v/VERB/0/root {index}o/NOUN/1/obj");
        Pair::of(&english, &format!("{index:03}ko {index:03}"), "0-1 1-0")
    };
    let mut pairs = Vec::from_iter((0..200).map(pair));
    let grammar = Grammar::learn(&pairs, &Hints::default(), &Default::default());
    assert_eq!(first_sense(&grammar, "ko"), ("ADP", Some("case"), false));
    grammar.detach_affixes(&mut pairs);
    let split = pairs.iter().find(|pair| pair.target.words[1] == "ko").unwrap();
    assert_eq!(Vec::from_iter(split.links.iter().map(|link| link.target)), [2, 0]);
    assert!(pairs.iter().filter(|pair| pair.target.len() == 2).count() > 150);
}
