//! Worked examples, small enough to count by hand.

use super::*;
use crate::ud::UdSentence;
use crate::{Arcs, Bracket, Sentence, Tree};

fn bracket_counts(convention: brackets::Convention, max_length: usize) -> Counts {
    let sentence = Sentence::of("the/DT cat/NN got/VBD up/RP ,/, very/RB late/RB ./.");
    let tree = |phrases: &[(&str, usize, usize)]| {
        let brackets = phrases.iter().map(|&(label, start, end)| Bracket::new(label, start, end));
        Tree::new(brackets.collect())
    };
    let gold = tree(&[
        ("S", 0, 8),
        ("NP", 0, 2),
        ("NP", 0, 2),
        ("VP", 2, 7),
        ("PRT", 3, 4),
        ("ADVP", 5, 7),
    ]);
    let guess = tree(&[("S", 0, 8), ("NP", 0, 2), ("VP", 2, 4), ("ADVP", 3, 4), ("ADJP", 4, 8)]);
    Scorer::new(&[sentence], Some(max_length))
        .brackets(&[gold], &[Some(&guess)], convention)
        .counts()
}

#[test]
fn unlabelled_brackets_leave_out_punctuation_single_words_and_repeats() {
    let counts = |max_length| bracket_counts(brackets::Convention::Unlabelled, max_length);
    assert_eq!(counts(6), Counts { matched: 3, gold: 4, guessed: 4 });
    assert_eq!(counts(5), Counts::default());
}

#[test]
fn evalb_counts_every_labelled_bracket() {
    let counts = bracket_counts(brackets::Convention::Evalb, 8);
    assert_eq!(counts, Counts { matched: 3, gold: 6, guessed: 5 });
    assert_eq!((counts.recall(), counts.precision()), (50.0, 60.0));
}

#[test]
fn arcs_are_scored_with_or_without_punctuation_and_never_by_subtype() {
    let tree = |heads: [usize; 4], relations: [&str; 4]| Arcs {
        heads: heads.map(crate::Head::from_conllu).into(),
        relations: relations.map(String::from).into(),
    };
    let sentences = [Sentence::of("it/PRON was/AUX seen/VERB ./PUNCT")];
    let gold = [tree([3, 3, 0, 3], ["nsubj:pass", "aux", "root", "punct"])];
    let guess = tree([3, 3, 0, 2], ["nsubj", "cop", "root", "punct"]);
    let score = |convention| Scorer::new(&sentences, None).arcs(&gold, &[Some(&guess)], convention);
    let [uas, las] = score(arcs::Convention::NoPunctuation);
    assert_eq!((uas.counts().f1(), las.counts().f1()), (100.0, 200.0 / 3.0));
    assert_eq!((las.labels["nsubj"].matched, las.labels["aux"].matched), (1, 0));
    assert_eq!(score(arcs::Convention::Conll2018).map(|score| score.counts().f1()), [75.0, 50.0]);
}

#[test]
fn an_open_gold_head_is_not_scored_on_raw_text() {
    let sentences = [Sentence::of("the/DET cat/NOUN sleeps/VERB")];
    let mut guess = UdSentence::of_words(&sentences[0].words);
    guess.set_arcs(&Arcs::from_conllu(&[2, 3, 0], Vec::new()));
    let (mut gold, guess) = ([guess.clone()], [guess]);
    gold[0].words[0].head = None;
    let scorer = AlignedScorer::new(&gold, &guess, None).unwrap();
    for score in scorer.arcs(&sentences, arcs::Convention::Conll2018) {
        assert_eq!(score.counts(), Counts { matched: 2, gold: 2, guessed: 2 });
    }
    assert_eq!(scorer.words(&sentences).counts().matched, 3);
}

#[test]
fn possible_links_help_precision_and_are_not_missed() {
    let (sure, possible) = ([(0, 0), (1, 1)], [(0, 0), (1, 1), (2, 2), (2, 3)]);
    let counts = links::LinkCounts::of(&sure, &possible, &[(0, 0), (2, 2), (3, 3)]);
    assert_eq!((counts.aer(), counts.recall()), (40.0, 50.0));
}

#[test]
fn punctuation_of_an_unknown_tag_set_is_known_by_its_words() {
    let gold = Sentence::of("«/Z a/N -/N 5/N %/S »/Z ,/Z */SYM");
    let punctuation = Punctuation::of([&gold]);
    let covered: Vec<_> = (0..gold.len()).filter(|&word| punctuation.covers(&gold, word)).collect();
    assert_eq!(covered, [0, 5, 6]);
}
