use rand::RngExt;

use super::chain::{Chain, best_path};
use super::*;
use treegraft_kernels::learn::{Learner, random};
use treegraft_syntax::Sentence;

fn train(sentences: &[&str]) -> Tagger {
    let sentences: Vec<_> = sentences.iter().map(|text| Sentence::of(text)).collect();
    TaggerTrainer::new(Lattices::of_tagged(&sentences), 1).learn()
}

fn tag(tagger: &Tagger, text: &str) -> String {
    tagger.tag(&Sentence::of(text).words).join(" ")
}

#[test]
fn the_chain_agrees_with_enumeration() {
    const TAGS: usize = 3;
    const WORDS: usize = 4;
    let mut random = random(1, &[]);
    let mut draw = |count| (0..count).map(|_| random.random_range(-1.0..1.0)).collect::<Vec<f32>>();
    let (scores, transitions) = (draw(WORDS * TAGS), draw(TAGS * TAGS));
    let path =
        |number: usize| (0..WORDS as u32).map(|word| number / TAGS.pow(word) % TAGS).collect();
    let paths: Vec<Vec<usize>> = (0..TAGS.pow(WORDS as u32)).map(path).collect();
    let weight = |path: &[usize]| {
        let words = path.iter().enumerate().map(|(word, tag)| scores[word * TAGS + tag]);
        words
            .chain(path.windows(2).map(|two| transitions[two[0] * TAGS + two[1]]))
            .sum::<f32>()
            .exp()
    };
    let total: f32 = paths.iter().map(|path| weight(path)).sum();
    let mut expected = [0.0; WORDS * TAGS + TAGS * TAGS];
    for path in &paths {
        let words = path.iter().enumerate().map(|(word, tag)| word * TAGS + tag);
        let steps = path.windows(2).map(|two| (WORDS + two[0]) * TAGS + two[1]);
        words.chain(steps).for_each(|at| expected[at] += weight(path) / total);
    }

    let mut chain = Chain::new(&transitions, TAGS);
    let mut found =
        chain.posteriors(&scores.iter().map(|score| score.exp()).collect::<Vec<_>>(), 1.0);
    found.extend(chain.transition_counts());
    assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-4));
    let best = paths.iter().max_by(|a, b| weight(a).total_cmp(&weight(b))).unwrap();
    assert_eq!(&best_path(&scores, &transitions, TAGS), best);
}

#[test]
fn context_and_endings_tag_ambiguous_and_unseen_words() {
    let tagger =
        train(&["the/D walk/N ended/V", "they/P walk/V slowly/R", "a/D dog/N barked/V loudly/R"]);
    assert_eq!(tag(&tagger, "the walk started badly"), "D N V R");
    assert_eq!(tag(&tagger, "they walk"), "P V");
    assert_eq!(tag(&tagger, ""), "");
}

#[test]
fn an_open_choice_is_settled_by_other_sentences() {
    let (sure, open) = (Sentence::of("the cat"), Sentence::of("the dog"));
    let lattice = |words, noun: &[(usize, f32)]| Lattice {
        words,
        allowed: vec![vec![(0, 1.0)], noun.to_vec()],
    };
    let sentences =
        vec![lattice(&sure.words, &[(2, 1.0)]), lattice(&open.words, &[(1, 1.0), (2, 1.0)])];
    let data = Lattices { tags: Sentence::of("D V N").words, sentences };
    assert_eq!(tag(&TaggerTrainer::new(data, 1).learn(), "the dog"), "D N");
}

#[test]
fn no_data_gives_a_working_tagger_and_a_damaged_one_is_refused() {
    let mut tagger = train(&[]);
    assert_eq!((tagger.check(), tag(&tagger, "a b").as_str()), (Ok(()), "X X"));
    tagger.features.push(1);
    assert!(tagger.check().is_err());
}

#[test]
fn digits_are_numbers_though_the_corpus_has_none() {
    let corpus = ["two/NUM cats/NOUN sleep/VERB", "dogs/NOUN sleep/VERB"].map(Sentence::of);
    let trainer = TaggerTrainer::new(Lattices::of_tagged(&corpus), 0).presuming_shapes();
    assert_eq!(trainer.learn().tag(&Sentence::of("1984 sleep").words), ["NUM", "VERB"]);
}
