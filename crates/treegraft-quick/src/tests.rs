use std::sync::Arc;

use super::*;
use crate::classifier::{Classifier, Question, Schedule};
use treegraft_kernels::learn::{Learner, Training};
use treegraft_models::dependency::ArcParser;
use treegraft_models::tagger::{Lattices, TaggerTrainer};
use treegraft_syntax::{Arcs, Head, Sentence};

const NOUNS: [&str; 6] = ["cat", "dog", "bird", "fox", "cow", "hen"];

/// `NOUN sits on NOUN`, with the preposition under its noun or above it.
fn tree(subject: &str, place: &str, is_preposition_head: bool) -> Partial {
    let sentence = Sentence::of(&format!("{subject}/NOUN sits/VERB on/ADP {place}/NOUN"));
    let (heads, relations) = match is_preposition_head {
        true => ([2, 0, 2, 3], ["nsubj", "root", "prep", "pobj"]),
        false => ([2, 0, 4, 2], ["nsubj", "root", "case", "obl"]),
    };
    let arcs = Arcs::from_conllu(&heads, relations.map(String::from).into()).into();
    Partial { sentence, arcs, projected: None }
}

fn base() -> Base {
    let trees = NOUNS.into_iter().flat_map(|one| NOUNS.map(|other| tree(one, other, false)));
    let trees: Vec<_> = trees.map(|tree| (tree.sentence, tree.arcs)).collect();
    let tagged = Lattices::of_tagged(trees.iter().map(|(sentence, _)| sentence));
    Base {
        tagger: Some(Arc::new(TaggerTrainer::new(tagged, 0).learn())),
        parser: Some(Arc::new(ArcParser::trainer(&trees, Training::of(Some(20))).learn())),
    }
}

#[test]
fn the_run_stands_until_corrections_speak_against_it() {
    let (base, unseen) = (base(), tree("cow", "hen", false));
    let guess = |corrections: &[Partial]| {
        let draft =
            QuickParser::learn(base.clone(), &Vec::from_iter(corrections)).fill(&unseen.blank());
        Partial { sentence: draft.sentence, arcs: draft.arcs.into(), projected: None }
    };
    assert_eq!(guess(&[]), unseen);
    let unaided = QuickParser::learn(base.clone(), &[]).fill(&unseen.blank());
    assert!(unaided.confidences.iter().all(|sure| sure.relation > 0.85));
    let seen = || NOUNS[..4].iter();
    let restyled = seen().flat_map(|one| seen().map(move |other| tree(one, other, true)));
    assert_eq!(guess(&Vec::from_iter(restyled)), tree("cow", "hen", true));

    let mut retagged = tree("cat", "dog", false);
    retagged.sentence.tags[2] = "PART".into();
    assert_eq!(guess(&[retagged]).sentence.tags, ["NOUN", "VERB", "PART", "NOUN"]);
}

#[test]
fn what_is_given_stays_and_is_doubted_if_it_is_odd() {
    let parser = QuickParser::learn(Base::default(), &[&tree("cat", "dog", false)]);
    let mut given = tree("cat", "dog", false).blank();
    given.sentence.tags[0] = "VERB".into();
    given.arcs.heads[0] = Some(Head::Word(2));
    let Draft { sentence, arcs, confidences } = parser.fill(&given);
    assert_eq!((sentence.tag(0), sentence.tag(2), arcs.heads[0]), ("VERB", "ADP", Head::Word(2)));
    assert_eq!(arcs.check(), Ok(()));
    assert!(confidences[0].tag < 0.3 && confidences[2].tag > 0.5, "{confidences:?}");
}

#[test]
fn a_classifier_learns_the_shares_of_its_answers_whatever_the_prior() {
    let question = Question { features: vec![(7, 1.0)], prior: vec![-2.0, 0.0] };
    let answered = [0, 0, 0, 1].map(|answer| (question.clone(), answer));
    let schedule = Schedule { passes: 400, rate: 0.3, dropout: 0.0 };
    let shares =
        Classifier::learn(&Vec::from_iter(&answered), schedule, 1.0).probabilities(&question);
    assert!((shares[0] - 0.75).abs() < 0.02, "{shares:?}");
}
