use treegraft_syntax::hints::Hints;
use treegraft_syntax::{Pair, Sentence};

use super::*;

fn glossed(words: &str, glosses: &str) -> Sentence {
    Sentence { glosses: glosses.split(' ').map(String::from).collect(), ..Sentence::of(words) }
}

#[test]
fn labels_become_features_however_they_are_written() {
    for (gloss, key, features) in [
        ("dog-PL-ERG", "dog", "Case=Erg|Number=Plur"),
        ("1SG", "1.SG", "Number=Sing|Person=1"),
        ("3SG.POSS-house-LOC2", "house", "Case=Loc|Number[psor]=Sing|Person[psor]=3"),
        (
            "see-PST-1SG>3PL",
            "see",
            "Number=Sing|Number[obj]=Plur|Person=1|Person[obj]=3|Tense=Past",
        ),
        ("O3SG-.go.out.-S1PL", "go_out", "Number=Plur|Number[obj]=Sing|Person=1|Person[obj]=3"),
        ("3Masc.PerfNeg", "3.MASC.PERF.NEG", "Aspect=Perf|Gender=Masc|Person=3|Polarity=Neg"),
        ("sing-past-1pl", "sing", "Number=Plur|Person=1|Tense=Past"),
        ("Maria-XYZ", "maria", ""),
    ] {
        let reading = Labels::default().read(gloss);
        assert_eq!((reading.key().as_str(), reading.cell().as_str()), (key, features), "{gloss}");
    }
    let hints = Hints::read("h", "[labels]\nxyz = 'Case=Dat'\nPL = ''").unwrap();
    assert_eq!(Labels::new(&hints).read("dog-PL-XYZ").cell(), "Case=Dat");
}

#[test]
fn the_stem_is_the_morpheme_with_the_lexical_gloss() {
    let mut sentence = glossed("nitago", "1SG-go-PROG");
    sentence.morphemes = vec!["nita-g-o".into()];
    assert_eq!(Labels::default().read("1SG-go-PROG").stem(&sentence, 0), Some("g"));
}

fn pair() -> Pair {
    let source = "I/PRON/2/nsubj carried/VERB/0/root the/DET/4/det children/NOUN/2/obj";
    Pair {
        target: glossed("ki ne bala tuko", "1SG TOP child-PL carry"),
        ..Pair::of(source, "", "")
    }
}

#[test]
fn one_sentence_is_linked_and_tagged_by_its_glosses_alone() {
    let mut pair = pair();
    pair.links = link(&pair, &[treegraft_syntax::Link::sure(1, 1)]);
    let links = Vec::from_iter(pair.links.iter().map(|link| (link.source, link.target)));
    assert_eq!(links, [(0, 0), (1, 3), (3, 2)]);

    let categories = ["", "", "pn", ""].map(String::from).to_vec();
    let pairs = [(pair.clone(), categories.clone())];
    let glossary = Glossary::learn(&pairs, &Hints::default(), |_| Some("PROPN"));
    let mut tagger = TaughtTags::new(&glossary);
    assert_eq!(tagger.tag(&pair.target, &[], None), ["PRON", "PART", "NOUN", "VERB"]);
    assert_eq!(tagger.tag(&pair.target, &categories, None)[2], "PROPN");

    tagger.add(0, &glossed("ne", "TOP"), &[], &[Some("ADP".into())]);
    assert_eq!(tagger.tag(&pair.target, &[], None)[1], "ADP");
    assert_eq!(tagger.tag(&pair.target, &[], Some(0))[1], "PART");
}
