//! Plants each fault in made-up text, and looks for it.

use rand::RngExt;

use super::*;
use treegraft_kernels::learn::random;

/// Sentences of a language whose words are spelt with these letters, and follow Zipf's law.
fn text(letters: &str, sentences: usize, seed: u64) -> Vec<Vec<String>> {
    let letters: Vec<char> = letters.chars().collect();
    let word = |rank: usize| -> String {
        let mut random = random(letters[0].into(), &[rank]);
        (0..4).map(|_| letters[random.random_range(0..letters.len())]).collect()
    };
    let mut random = random(seed, &[]);
    let mut rank = || libm::exp(random.random_range(0.0..6.0)) as usize;
    (0..sentences).map(|_| (0..12).map(|_| word(rank())).collect()).collect()
}

const FIRST: &str = "aeioutnsrhld";
const SECOND: &str = "kaiunmpwyste";

#[test]
fn text_in_the_other_sides_language_is_found_in_each_pair() {
    let (sources, targets) = (text(FIRST, 200, 1), text(SECOND, 200, 2));
    let mut pairs: Vec<_> = (0..200).map(|n| [sources[n].clone(), targets[n].clone()]).collect();
    pairs[3][1] = sources[9].clone();
    pairs[5].swap(0, 1);
    pairs[7][0] = targets[9].clone();
    let mut expected = vec![None; 200];
    expected[3] = Some(Misplaced::Untranslated);
    expected[5] = Some(Misplaced::Swapped);
    expected[7] = Some(Misplaced::SourceInTargetLanguage);
    let misplaced = |pairs: &[[Vec<String>; 2]]| {
        let languages = Languages::learn(pairs);
        Vec::from_iter(pairs.iter().map(|[source, target]| languages.misplaced(source, target)))
    };
    assert_eq!(misplaced(&pairs), expected);

    let copies: Vec<_> = sources.iter().map(|source| [source.clone(), source.clone()]).collect();
    assert_eq!(misplaced(&copies), [Some(Misplaced::Untranslated); 200]);
}

#[test]
fn a_second_spelling_is_told_from_a_second_language() {
    let counts = |text: Vec<Vec<String>>| WordCounts::of(text.iter().flatten());
    let mut older = text(SECOND, 300, 2);
    for word in older.iter_mut().flatten() {
        *word = word.replace('k', "qu").replace('w', "v").replace('s', "ç").replace('e', "é");
    }
    let (ours, older) = (counts(text(SECOND, 300, 1)), counts(older));
    assert_eq!(ours.is_like(&older), Some(false));
    let found = respelling(&ours, &older).unwrap();
    for (ours, theirs) in [("k", "qu"), ("w", "v"), ("s", "ç"), ("e", "é")] {
        assert!(found.contains(&Respelling { ours: ours.into(), theirs: theirs.into() }));
    }
    assert_eq!(respelling(&ours, &counts(text(FIRST, 300, 2))), None);
}

#[test]
fn a_second_language_is_told_from_more_of_the_first() {
    let mixed = |letters| {
        let all = [text(FIRST, 240, 1), text(letters, 60, 2)].concat();
        let second = second_language(&all.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        Some(Vec::from_iter((0..all.len()).filter(|&index| second.holds(&all[index]))))
    };
    assert_eq!(mixed(FIRST), None);
    assert_eq!(mixed(SECOND), Some((240..300).collect()));
    assert!(second_language(&[]).is_none());
}

#[test]
fn a_fingerprint_ignores_spaces_case_and_punctuation_but_no_letter() {
    let whole = fingerprint(&["The dog's asleep in the kitchen again."]);
    assert!(whole.is_some());
    assert_eq!(whole, fingerprint(&["the", "dog", "'s", "asleep", "in the kitchen", "again"]));
    assert_ne!(whole, fingerprint(&["The hog's asleep in the kitchen again."]));
    assert_eq!(fingerprint(&["Thank you."]), None);
}
