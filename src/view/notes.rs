//! What a drawing writes under the words.

use super::draw::Notes;
use crate::api::ud::UdSentence;

/// The features of a word go on to another row after this many letters.
const ROW_LETTERS: usize = 13;

/// A row of lemmas, and one or more of features.
pub fn morphology(sentence: &UdSentence) -> Vec<Notes> {
    let lemmas = sentence.words.iter().map(|word| word.lemma.clone().unwrap_or_default());
    let mut rows = vec![Notes { class: "lemma", texts: lemmas.collect() }];
    let features = sentence.words.iter().map(|word| wrapped(word.feats.as_deref().unwrap_or("")));
    let features: Vec<Vec<String>> = features.collect();
    for row in 0..features.iter().map(Vec::len).max().unwrap_or(0).max(1) {
        let texts = features.iter().map(|own| own.get(row).cloned().unwrap_or_default());
        rows.push(Notes { class: "features", texts: texts.collect() });
    }
    rows
}

/// The same, with something to click on where a cell is empty.
pub fn editable_morphology(sentence: &UdSentence) -> Vec<Notes> {
    let mut rows = morphology(sentence);
    let texts = rows.iter_mut().take(2).flat_map(|row| &mut row.texts);
    texts.filter(|text| text.is_empty()).for_each(|text| *text = "–".into());
    rows
}

/// The values of the features, which mostly speak for themselves, on rows of about one width.
fn wrapped(features: &str) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for (name, value) in features.split('|').filter_map(|feature| feature.split_once('=')) {
        let layer = name.find('[').map_or("", |start| &name[start..]);
        let short = if value == "Yes" { name.to_owned() } else { format!("{value}{layer}") };
        match rows.last_mut().filter(|row| row.len() + short.len() < ROW_LETTERS) {
            Some(row) => *row += &format!(" {short}"),
            None => rows.push(short),
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_feature_keeps_what_its_value_does_not_say() {
        let rows = wrapped("Case=Nom|Number=Sing|Person[psor]=3|Poss=Yes");
        assert_eq!(rows, ["Nom Sing", "3[psor] Poss"]);
    }
}
