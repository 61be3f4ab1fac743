use super::*;
use treegraft_syntax::{Entry, Link, Pair};

/// Reads `form/lemma/TAG/features ...`. Every word hangs from the last.
fn tree(text: &str) -> (Sentence, PartialArcs) {
    let column =
        |at| text.split(' ').map(|it| it.split('/').nth(at).unwrap_or("").into()).collect();
    let [words, lemmas, tags, features] = [0, 1, 2, 3].map(column);
    let sentence = Sentence { words, lemmas, tags, features, ..Sentence::default() };
    let arcs = flat(sentence.len()).into();
    (sentence, arcs)
}

fn flat(words: usize) -> Arcs {
    let mut heads = vec![words; words];
    heads[words - 1] = 0;
    Arcs::from_conllu(&heads, vec!["amod".into(); words])
}

fn train(trees: &[String]) -> Morphology {
    let gold: Vec<_> = trees.iter().map(|text| tree(text)).collect();
    Morphology::train(
        Arc::default(),
        Lexicon::default(),
        Labels::default(),
        Writing::default(),
        &gold,
    )
}

fn guess(model: &Morphology, text: &str) -> Vec<String> {
    let sentence = Sentence::of(text);
    let guesses = model.guess(&sentence, Some(&flat(sentence.len())));
    guesses.iter().map(|it| format!("{} {}", it.lemma.value, it.features.value)).collect()
}

const STEMS: [&str; 12] = [
    "kamo", "tiru", "belo", "sanu", "poki", "duma", "regi", "fona", "wisu", "hate", "zolu", "nebi",
];

#[test]
fn a_new_word_gets_a_combination_of_features_that_no_tree_has() {
    let forms = |stem| {
        [
            format!("{stem}/{stem}/NOUN/Case=Nom|Number=Sing"),
            format!("{stem}lar/{stem}/NOUN/Case=Nom|Number=Plur"),
            format!("in{stem}/{stem}/NOUN/Case=Loc|Number=Sing"),
            format!("in{stem}lar/{stem}/NOUN/Case=Loc|Number=Plur"),
            format!("ad{stem}/{stem}/NOUN/Case=Dat|Number=Sing"),
            format!("ad{stem}lar/{stem}/NOUN/Case=Dat|Number=Plur"),
            format!("extra{stem}/{stem}/NOUN/Case=Abl|Number=Sing"),
        ]
    };
    let model = train(&STEMS.map(forms)[..4].concat());
    assert_eq!(guess(&model, "extragupilar/NOUN"), ["gupi Case=Abl|Number=Plur"]);
    assert_eq!(guess(&model, "Gupi/NOUN"), ["gupi Case=Nom|Number=Sing"]);
    assert_eq!(guess(&model, "gupi/ADV"), ["gupi "]);
}

#[test]
fn a_word_that_shows_no_gender_agrees_with_its_head() {
    let phrases = STEMS.iter().enumerate().flat_map(|(at, stem)| {
        [("ix", "Fem"), ("or", "Masc")].map(|(ending, gender)| {
            let adjective = STEMS[(at + 1) % STEMS.len()];
            format!(
                "{adjective}/{adjective}/ADJ/Gender={gender} su/su/PART/ \
                 {stem}{ending}/{stem}{ending}/NOUN/Gender={gender}"
            )
        })
    });
    let model = train(&Vec::from_iter(phrases));
    assert_eq!(guess(&model, "lupa/ADJ su/PART gupix/NOUN")[0], "lupa Gender=Fem");
    assert_eq!(guess(&model, "lupa/ADJ su/PART gupor/NOUN")[0], "lupa Gender=Masc");
}

#[test]
fn one_correction_is_remembered_and_a_tag_chooses_between_two() {
    let model = train(&["went/go/VERB/Tense=Past saw/see/VERB/Tense=Past saw/saw/NOUN/".into()]);
    assert_eq!(
        guess(&model, "Went/VERB saw/NOUN saw/VERB"),
        ["go Tense=Past", "saw ", "see Tense=Past"]
    );
}

#[test]
fn with_no_tree_the_corpus_and_the_lexicon_give_lemmas() {
    let pair = |(stem, ending): (&str, &str)| Pair {
        source: Sentence::of(&stem.chars().rev().collect::<String>()),
        target: Sentence::of(&format!("{stem}{ending}")),
        links: vec![Link::sure(0, 0)],
        ..Pair::default()
    };
    let forms = STEMS.iter().flat_map(|&stem| [(stem, ""), (stem, ""), (stem, "t")]);
    let words = Arc::new(WordList::count(&Vec::from_iter(forms.map(pair))));
    let entry = ["lupana", "lupeki", "VERB", "Tense=Past", ""].map(String::from);
    let lexicon = Lexicon::new(vec![Entry::from(entry)]);
    let model = Morphology::train(words, lexicon, Labels::default(), Writing::default(), &[]);
    assert_eq!(
        guess(&model, "Kamot/NOUN Rut/PROPN lupeki/VERB"),
        ["kamo ", "Rut ", "lupana Tense=Past"]
    );
}

#[test]
fn given_cells_stay() {
    let model = train(&["dogs/dog/NOUN/Number=Plur cats/cat/NOUN/Number=Plur".into()]);
    let mut sentence = tree("dogs/hound/NOUN/ cats//NOUN/Case=Acc").0;
    let confidences = model.annotate(&mut sentence, None);
    assert_eq!(sentence.lemmas, ["hound", "cat"]);
    assert_eq!(sentence.features, ["", "Case=Acc"]);
    assert!(confidences.lemmas[0] == 1.0 && confidences.lemmas[1] < 1.0);
}

#[test]
fn odd_words_get_lemmas() {
    let model = train(&["İyi/İyi/ADJ/A=B ßa/ß/X/nonsense ǅe/e/X/A=B|A=C".into()]);
    for word in ["İ", "ǅ", "ẞẞ", "\u{301}", "a b", "_", &"é".repeat(5000)] {
        let sentence = Sentence::tagged(vec![word.into()], vec!["X".into()]);
        assert!(!model.guess(&sentence, None)[0].lemma.value.is_empty(), "{word}");
    }
    assert!(model.guess(&Sentence::default(), None).is_empty());
}
