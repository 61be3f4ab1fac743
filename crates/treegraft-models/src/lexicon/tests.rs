use super::*;

const NOUNS: [&str; 8] = ["talo", "kissa", "vene", "puro", "lintu", "metsa", "joki", "kivi"];
const VERBS: &str = "spielen kochen machen sagen danken holen kaufen lernen fragen wohnen zahlen \
                     tanzen lachen suchen zeigen brauchen glauben stellen schicken klopfen bauen";

/// Nouns take `-ssa`, and verbs lose `-en` for up to `ge-…-t`. The corpus lacks the last of each.
fn lexicon() -> Lexicon {
    let mut entries = Vec::from(NOUNS.map(|noun| Entry::new(noun, "NOUN")));
    entries.extend(VERBS.split(' ').map(|verb| Entry::new(verb, "VERB")));
    entries.push(Entry::new("bau", "NOUN"));
    entries.push(Entry {
        form: "went".into(),
        features: "Tense=Past".into(),
        ..Entry::new("go", "VERB")
    });
    let mut words = Vec::from_iter(NOUNS[..7].iter().map(|noun| format!("{noun}ssa")));
    for stem in VERBS.split(' ').rev().skip(1).filter_map(|verb| verb.strip_suffix("en")) {
        words.extend(["", "e", "t"].map(|ending| format!("{stem}{ending}")));
        words.push(format!("ge{stem}t"));
    }
    Lexicon::learn(entries, words.iter().map(String::as_str))
}

fn lemma<'a>(lexicon: &'a Lexicon, word: &str) -> Option<&'a str> {
    let best = lexicon.matches(word).into_iter().next();
    best.filter(|best| best.probability > 0.5).map(|best| best.entry.lemma.as_str())
}

#[test]
fn the_affixes_of_a_corpus_match_forms_that_it_lacks() {
    let lexicon = lexicon();
    assert_eq!(lemma(&lexicon, "kivissa"), Some("kivi"));
    assert_eq!(lemma(&lexicon, "gebaut"), Some("bauen"));
    assert_eq!(lemma(&lexicon, "Baussa"), Some("bau"));
    assert_eq!(lemma(&lexicon, "xylossa"), None);
    assert_ne!(lemma(&Lexicon::new(lexicon.entries().to_vec()), "gebaut"), Some("bauen"));
}

#[test]
fn a_listed_form_is_matched_as_it_stands() {
    let lexicon = lexicon();
    let [found] = lexicon.matches("Went")[..] else { panic!("one match") };
    assert!(found.is_exact && found.entry.lemma == "go");
    assert_eq!(lemma(&lexicon, "gewentt"), None);
}

#[test]
fn the_matches_of_any_word_are_a_distribution() {
    let lexicon = lexicon();
    for word in ["", "bau", "’", "İß", "gebauen", "talotalo", &"talo".repeat(500)] {
        let total: f32 = lexicon.matches(word).iter().map(|found| found.probability).sum();
        assert!((0.0..=1.001).contains(&total), "{word}: {total}");
        assert!(Lexicon::default().matches(word).is_empty());
    }
}
