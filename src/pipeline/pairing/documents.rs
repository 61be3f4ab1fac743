//! Whole translated texts.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Setting, of_part};
use crate::{Error, Result};
use treegraft_align::pairing::{self, Part};
use treegraft_formats::corpus::{CorpusFiles, Documents, RawPair};

/// The pairs of the documents, and what the user should hear of them.
pub fn pair(files: &CorpusFiles, setting: &Setting<'_>) -> Result<(Vec<RawPair>, Vec<String>)> {
    let Documents { all, mut notes, .. } = Documents::read(files)?;
    let controls = &setting.project.controls;
    controls.observer.begin("pair", "documents", 0, all.len());
    let texts: Vec<[&str; 2]> =
        all.iter().map(|it| it.texts.each_ref().map(String::as_str)).collect();
    let (pairer, found) = pairing::documents(&texts, &controls.interrupt);
    controls.check_interrupt()?;

    let (mut pairs, mut used) = (Vec::new(), [0, 0]);
    for ((document, &texts), found) in all.iter().zip(&texts).zip(found) {
        let earlier = setting.earlier.parts_of_document(&document.name, texts);
        for part in apart(texts, earlier.into_iter().chain(found)) {
            (0..2).for_each(|side| used[side] += part.texts[side].len() + 1);
            let line = document.line(place(texts[1], part.texts[1]).start);
            let (reference, confidence) = (document.name.clone(), Some(1.0));
            let origin = RawPair { line, reference, confidence, ..RawPair::default() };
            pairs.push(of_part(&origin, &part));
        }
    }
    if pairs.is_empty() {
        let cause = "no sentences could be paired: the texts do not seem to translate each other. If \
                     one holds much more, give only the parts that both have. Nothing was added";
        return Err(Error::in_file(files.target.clone().unwrap_or_default().display(), cause));
    }
    let pairs = setting.cut(&pairer, &pairs, |texts| vec![Part { texts, confidence: 1.0 }])?;
    controls.observer.advance(all.len());
    controls.observer.end();

    let [source, target] = [0, 1].map(|side| {
        used[side] as f64 / texts.iter().map(|it| it[side].len()).sum::<usize>().max(1) as f64
    });
    let shares =
        format!("{:.0}% of the source and {:.0}% of the target", 100.0 * source, 100.0 * target);
    notes.push(format!("paired {shares}; what has no sure translation is left out"));
    Ok((pairs.into_iter().flatten().collect(), notes))
}

/// Those parts of `texts` that overlap none before them, in the target's order.
fn apart<'a>(texts: [&str; 2], parts: impl Iterator<Item = Part<'a>>) -> Vec<Part<'a>> {
    // For each side, the end of each place that is taken, by its start.
    let mut taken = [BTreeMap::new(), BTreeMap::new()];
    let mut kept = BTreeMap::new();
    for part in parts {
        let places = [0, 1].map(|side| place(texts[side], part.texts[side]));
        let is_free = |side: usize| {
            let before = taken[side].range(..places[side].end).next_back();
            before.is_none_or(|(_, &end)| end <= places[side].start)
        };
        if is_free(0) && is_free(1) {
            for side in 0..2 {
                taken[side].insert(places[side].start, places[side].end);
            }
            kept.insert(places[1].start, part);
        }
    }
    kept.into_values().collect()
}

/// Where in `text` a slice of it stands.
fn place(text: &str, slice: &str) -> Range<usize> {
    let start = slice.as_ptr().addr() - text.as_ptr().addr();
    start..start + slice.len()
}
