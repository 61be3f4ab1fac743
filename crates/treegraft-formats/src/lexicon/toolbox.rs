//! Reads a Toolbox dictionary with the markers of MDF (Coward and Grimes 2000).

use treegraft_syntax::Result;

use super::entries::{Entries, Sense};
use crate::backslash::{Field, Fields};
use crate::{Input, lists};

/// Variants, alternate forms for parsing, and the forms of a paradigm.
const FORMS: &str = "va a pdv sg pl rd 1s 2s 3s 4s 1d 2d 3d 4d 1p 1e 1i 2p 3p 4p";
/// Glosses in English, in the national and the regional language, and in whichever.
const GLOSSES: &str = "ge gn gr g gl";

pub fn read(input: Input, entries: &mut Entries) -> Result<()> {
    let mut fields = Fields::new(input);
    let mut has_headwords = false;
    while let Some(record) = fields.record(|marker| marker == "lx")? {
        if record[0].marker != "lx" {
            continue;
        }
        has_headwords = true;
        // A subentry is a word of its own.
        for article in record.chunk_by(|_, next| !is_subentry(&next.marker)) {
            add(article, entries)
                .map_err(|cause| fields.input().fault_at(article[0].line, cause))?;
        }
    }
    if !has_headwords {
        let cause = "no record starts with \\lx, the marker of a headword; texts go to --glossed";
        return Err(fields.input().fault_at(1, cause));
    }
    Ok(())
}

/// Some number the levels, as `\se2`.
fn is_subentry(marker: &str) -> bool {
    marker.trim_end_matches(|c: char| c.is_ascii_digit()) == "se"
}

/// Adds the senses of an article, whose first field is its headword.
fn add(article: &[Field], entries: &mut Entries) -> Result<(), String> {
    let lexeme = article[0].text();
    let lemma = texts(article, "lc").next().unwrap_or_else(|| lexeme.clone());
    let is_part_of_speech = |field: &Field| field.marker == "ps" && !field.text().is_empty();
    let first = article.iter().position(is_part_of_speech).unwrap_or(0);
    // What stands before the first part of speech holds for all.
    let (shared, senses) = article.split_at(first);
    for sense in senses.chunk_by(|_, next| !is_part_of_speech(next)) {
        let of = |markers| texts(shared, markers).chain(texts(sense, markers));
        let part_of_speech = &texts(sense, "ps").next().unwrap_or_default();
        // MDF joins the words of one gloss with `_`.
        let gloss = &Vec::from_iter(of(GLOSSES)).join(";").replace('_', " ");
        let lists: Vec<String> = of(FORMS).collect();
        let forms = lists.iter().flat_map(|list| list.split([';', ',']));
        for form in forms.chain([lexeme.as_str()]).map(without_number) {
            let lemma = without_number(&lemma);
            entries.add(Sense { lemma, form, part_of_speech, gloss, features: "" })?;
        }
    }
    Ok(())
}

/// The texts of the filled fields with one of these `markers`.
fn texts<'a>(fields: &'a [Field], markers: &'a str) -> impl Iterator<Item = String> + 'a {
    let fields = fields.iter().filter(|field| lists(markers, &field.marker));
    fields.map(Field::text).filter(|text| !text.is_empty())
}

/// A word without the subscript that tells it from its homonyms. Plain digits may be tones.
fn without_number(word: &str) -> &str {
    word.trim().trim_end_matches(|c| ('₀'..='₉').contains(&c))
}
