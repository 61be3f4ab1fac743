//! Links each word to the word of the translation that its gloss names (Xia and Lewis 2007).

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use treegraft_syntax::{Link, Pair, Sentence, is_word};

use super::{Labels, Reading};

/// Each gloss, with its irregular forms in English.
static FORMS: LazyLock<FxHashMap<&str, Vec<&str>>> = LazyLock::new(|| {
    let lines = include_str!("../../rules/english-forms.txt").lines();
    let lines = lines.filter(|line| !line.starts_with('#')).map(str::split_whitespace);
    lines.filter_map(|mut words| Some((words.next()?, words.collect()))).collect()
});

/// How alike a word is to a gloss that it is a form of, and to the labels that it spells out.
const INFLECTED: f32 = 0.9;
const SPELT_OUT: f32 = 0.7;
/// What is left of that for a word of the gloss that is not the stem's first.
const FURTHER: f32 = 0.8;
/// Among equal words, what it counts that the aligner agrees, and that both stand alike.
const AGREEMENT: f32 = 0.3;
const NEARNESS: f32 = 0.15;

/// The pair with each glossed word's gloss in its place. An aligner sees those far more often
/// than it sees an inflected form.
pub fn with_stand_ins(pair: &Pair) -> Pair {
    let stand_in = |word: usize| match Labels::default().of_word(&pair.target, word) {
        Some(reading) => reading.key(),
        None => pair.target.words[word].clone(),
    };
    let words = (0..pair.target.len()).map(stand_in).collect();
    Pair { target: Sentence::untagged(words), ..pair.clone() }
}

/// The links that the glosses spell out, and those of the `aligned` that do not contradict them.
pub fn link(pair: &Pair, aligned: &[Link]) -> Vec<Link> {
    let source = Vec::from_iter(pair.source.words.iter().map(|word| word.to_lowercase()));
    let readings = (0..pair.target.len()).map(|word| Labels::default().of_word(&pair.target, word));
    let readings = Vec::from_iter(readings);
    let mut candidates = Vec::new();
    for (target, reading) in readings.iter().enumerate() {
        let Some(reading) = reading else { continue };
        for (at, word) in source.iter().enumerate() {
            let likeness = likeness(reading, word, pair.source.tag(at));
            let agreed = aligned.iter().find(|link| (link.source, link.target) == (at, target));
            let apart =
                (at as f32 / source.len() as f32 - target as f32 / readings.len() as f32).abs();
            let rank =
                likeness + agreed.map_or(0.0, |it| AGREEMENT * it.posterior) - NEARNESS * apart;
            if likeness > 0.0 {
                candidates
                    .push((rank, Link { source: at, target, posterior: likeness.max(INFLECTED) }));
            }
        }
    }
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut links: Vec<Link> = Vec::new();
    let is_free = |links: &[Link], new: &Link| {
        links.iter().all(|old| old.source != new.source && old.target != new.target)
    };
    for (_, link) in candidates {
        if is_free(&links, &link) {
            links.push(link);
        }
    }
    let spelt = links.len();
    for link in aligned {
        // A particle has no counterpart among the nouns and verbs.
        let is_particle = readings[link.target].as_ref().is_some_and(|it| it.words.is_empty());
        let is_content = ["NOUN", "PROPN", "VERB", "ADJ"].contains(&pair.source.tag(link.source));
        let are_alike = is_word(&source[link.source]) == is_word(&pair.target.words[link.target]);
        if is_free(&links[..spelt], link) && are_alike && !(is_particle && is_content) {
            links.push(*link);
        }
    }
    links.sort_by_key(|link| (link.source, link.target));
    links
}

/// How surely a source `word`, in lower case, is what a gloss says; 0 if it is not.
fn likeness(reading: &Reading, word: &str, tag: &str) -> f32 {
    let is_listed = |gloss: &str| FORMS.get(gloss).is_some_and(|forms| forms.contains(&word));
    if reading.words.is_empty() {
        let person = reading.feature("Person").filter(|_| reading.is_pronoun());
        let number = reading.feature("Number").unwrap_or("Sing");
        let is_spelt_out = match person {
            Some(person) => is_listed(person) || is_listed(&format!("{person}{number}")),
            None => reading.feature("Polarity").is_some_and(is_listed),
        };
        return if is_spelt_out { SPELT_OUT } else { 0.0 };
    }
    // Of a gloss such as `go.out` or `be.there`, only the content word takes the word's place.
    let is_minor = ["ADP", "AUX", "DET", "PART", "PRON", "SCONJ", "CCONJ"].contains(&tag);
    let of_one = |(rank, gloss): (usize, &String)| {
        let gloss = gloss.to_lowercase();
        let likeness = match () {
            _ if is_minor && reading.words.len() > 1 => 0.0,
            _ if gloss == word => 1.0,
            _ if is_listed(&gloss) || !is_minor && is_form_of(word, &gloss) => INFLECTED,
            _ => 0.0,
        };
        if rank == 0 { likeness } else { FURTHER * likeness }
    };
    reading.words.iter().enumerate().map(of_one).fold(0.0, f32::max)
}

/// Whether two words differ only in a short ending, as `carry` and `carried` or `comer` and `comió`.
fn is_form_of(word: &str, gloss: &str) -> bool {
    let shared = word.chars().zip(gloss.chars()).take_while(|(a, b)| a == b).count();
    let [added, lost] = [word, gloss].map(|text| text.chars().count() - shared);
    let is_infinitive = lost == 2 && ["ar", "er", "ir", "re"].iter().any(|it| gloss.ends_with(it));
    match shared {
        0..=1 => false,
        2 => lost == 1 && ["ied", "ies", "ing"].iter().any(|it| word.ends_with(it)) && added == 3,
        3 => {
            (lost <= 1 && (lost == 0 || gloss.ends_with(['e', 'y', 's'])) || is_infinitive)
                && added <= 4
        }
        _ => lost <= 2 + shared / 5 && added <= 4,
    }
}
