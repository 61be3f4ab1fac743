//! A sentence as the editor shows it. `templates/editor/server.js` has the same types.

use std::collections::BTreeMap;

use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

use crate::Result;
use crate::api::browse::Snapshot;
use crate::api::ud::{UdSentence, Word};
use crate::api::{
    Analysis, Arcs, Cell, CellConfidences, Comparison, Correction, CorrectionState, Head, Link,
    PairId, Project, Sentence, Span, Structure,
};
use crate::view::draw::{Marks, Picture};
use crate::view::notes;
use crate::view::text::{harmless, reads_right_to_left};

/// A cell stands out if it is less likely than this to be right.
const DOUBTFUL: f32 = 0.6;

/// Each cell with its name in the script.
const CELLS: [(Cell, &str); 5] = [
    (Cell::Upos, "tag"),
    (Cell::Head, "head"),
    (Cell::Deprel, "relation"),
    (Cell::Lemma, "lemma"),
    (Cell::Feats, "features"),
];

/// A narrower window scrolls the drawing.
const LEAST_ROOM: u16 = 400;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Shown {
    pair: PairId,
    reference: Option<String>,
    fingerprint: String,
    state: &'static str,
    annotator: Option<String>,
    can_undo: bool,
    is_right_to_left: bool,
    text: String,
    translation: String,
    words: Vec<ShownWord>,
    errors: Vec<ShownError>,
    disagreement: Option<ShownDisagreement>,
    folds: Vec<usize>,
    svg: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ShownWord {
    form: String,
    lemma: Option<String>,
    tag: Option<String>,
    features: Option<String>,
    head: Option<Head>,
    relation: Option<String>,
    confidence: Option<f32>,
    doubts: Vec<&'static str>,
}

#[derive(Serialize)]
struct ShownError {
    word: usize,
    rule: String,
    message: String,
}

#[derive(Serialize)]
struct ShownDisagreement {
    annotators: Vec<String>,
    cells: Vec<DisputedCell>,
}

#[derive(Serialize)]
struct DisputedCell {
    word: usize,
    column: &'static str,
    /// One for each annotator.
    values: Vec<String>,
}

/// What tells one state of a sentence from another. The revision alone would not do: a run
/// changes the guess under it, and nobody should accept a tree that they have not seen.
pub fn fingerprint(correction: &Correction) -> String {
    format!("{}-{:x}", correction.revision, xxh3_64(correction.sentence.to_string().as_bytes()))
}

impl Shown {
    /// Draws `correction` within `room` pixels, on the lines that begin at `folds` if those are given.
    pub fn new(
        project: &Project,
        correction: &Correction,
        room: u16,
        folds: Option<Vec<usize>>,
    ) -> Result<Self> {
        let sentence = &correction.sentence;
        let words = sentence.words.iter().zip(&correction.cells);
        let words: Vec<_> = words.map(|(word, cells)| ShownWord::new(word, cells)).collect();
        let errors: Vec<_> = (correction.violations.iter().cloned())
            .map(|error| ShownError { word: error.word, rule: error.rule, message: error.message })
            .collect();
        let tokens = sentence.multiword_tokens.iter();
        let is_doubtful = |word: &ShownWord| word.doubts.contains(&"head");
        let marks = Marks {
            is_editable: true,
            unattached: (0..words.len()).filter(|&at| words[at].head.is_none()).collect(),
            doubtful: (0..words.len()).filter(|&at| is_doubtful(&words[at])).collect(),
            faulty: errors.iter().map(|error| error.word).collect(),
            tokens: tokens.map(|token| Span::new(token.words.start, token.words.end)).collect(),
            notes: notes::editable_morphology(sentence),
            folds,
            ..Marks::default()
        };
        let room = room.max(LEAST_ROOM).into();
        let picture = project.snapshot(|snapshot| picture(snapshot, correction))?;
        let translation = sentence.comments.iter().rev().find_map(|line| {
            Some(line.strip_prefix("# text_")?.split_once('=')?.1.trim().to_owned())
        });
        let translation = translation.unwrap_or_else(|| picture.source.sentence.words.join(" "));
        let own_id = sentence.comment("sent_id").filter(|_| picture.source.sentence.is_empty());
        let own_id = own_id.filter(|id| id.parse() != Ok(correction.pair));
        let reference = sentence.comment("reference").or(own_id);
        Ok(Self {
            pair: correction.pair,
            reference: reference.map(|text| harmless(text).into_owned()),
            fingerprint: fingerprint(correction),
            state: match correction.state {
                CorrectionState::Uncorrected => "guessed",
                CorrectionState::Draft => "draft",
                CorrectionState::Accepted => "accepted",
            },
            annotator: correction.annotator.clone().filter(|name| *name != project.annotator()),
            can_undo: correction.can_undo,
            is_right_to_left: reads_right_to_left(&sentence.forms()),
            text: harmless(&sentence.text()).into_owned(),
            translation: harmless(&translation).into_owned(),
            disagreement: disagreement(correction),
            folds: picture.folds(&marks, room),
            svg: picture.marked_svg(&marks, room),
            words,
            errors,
        })
    }
}

impl ShownWord {
    fn new(word: &Word, cells: &CellConfidences) -> Self {
        let is_doubtful = |cell| {
            cells.get(cell).is_some_and(|sure| sure < DOUBTFUL)
                || cell == Cell::Deprel && word.deprel.as_deref() == Some("dep")
        };
        let doubts =
            CELLS.iter().filter(|(cell, _)| is_doubtful(*cell)).map(|(_, name)| *name).collect();
        Self {
            form: word.form.clone(),
            lemma: word.lemma.clone(),
            tag: word.upos.clone(),
            features: word.feats.clone(),
            head: word.head,
            relation: word.deprel.clone(),
            confidence: cells.head,
            doubts,
        }
    }
}

/// The cells in which any annotator's tree differs from the one that is shown.
fn disagreement(correction: &Correction) -> Option<ShownDisagreement> {
    let Correction { sentence, disagreement: trees, .. } = correction;
    let mut cells = BTreeMap::new();
    for (place, tree) in trees.iter().enumerate() {
        let [ours, theirs] = [sentence, &tree.sentence].map(std::slice::from_ref);
        for difference in Comparison::of(ours, theirs).differences {
            let [shown, own] = difference.values;
            let key = (difference.word - 1, difference.column);
            cells.entry(key).or_insert_with(|| vec![shown; trees.len()])[place] = own;
        }
    }
    let cell = |((word, column), values)| DisputedCell { word, column, values };
    (!trees.is_empty()).then(|| ShownDisagreement {
        annotators: trees.iter().map(|tree| tree.annotator.clone()).collect(),
        cells: cells.into_iter().map(cell).collect(),
    })
}

/// Where the lines of `before` begin in `after`, which may have split or joined a word.
pub fn moved_folds(folds: &[usize], before: &[String], after: &[String]) -> Vec<usize> {
    let first_change = before.iter().zip(after).take_while(|(old, new)| old == new).count();
    let moved = |&start: &usize| match start > first_change {
        true => start.saturating_add(after.len()).saturating_sub(before.len()),
        false => start,
    };
    let first = folds.first().map(|_| 0);
    let mut starts: Vec<usize> = first.into_iter().chain(folds.iter().map(moved)).collect();
    starts.retain(|&start| start < after.len());
    starts.sort_unstable();
    starts.dedup();
    starts
}

/// The pair with the correction as its target. Words that were split share their old links.
fn picture(snapshot: Snapshot<'_>, correction: &Correction) -> Result<Picture> {
    let scope = snapshot.scope(None)?;
    let pair = snapshot.pair(&scope, correction.pair)?;
    // The links of a checked pair already lead to its checked words.
    let linked_words = if pair.checked.is_some() {
        correction.sentence.overlapping_words(&UdSentence::of_words(&pair.pair.target.words))
    } else {
        correction.pair_words.clone()
    };
    let mut links = Vec::new();
    for (target, linked) in linked_words.into_iter().enumerate() {
        let own = pair.pair.links.iter().filter(|link| Some(link.target) == linked);
        links.extend(own.map(|&link| Link { target, ..link }));
    }
    let source = Picture::of_pair(&pair).source;
    let picture = Picture { source, target: analysis(&correction.sentence), links, rival: None };
    picture.with_guesses(snapshot, &scope)
}

/// The words and arcs to draw, with `_` for what is missing.
fn analysis(sentence: &UdSentence) -> Analysis {
    let column = |value: fn(&Word) -> &Option<String>| {
        let words = sentence.words.iter();
        words.map(|word| value(word).clone().unwrap_or_else(|| "_".into())).collect()
    };
    let heads = sentence.words.iter().map(|word| word.head.unwrap_or(Head::Root)).collect();
    Analysis {
        sentence: Sentence { tags: column(|word| &word.upos), ..sentence.sentence() },
        structure: Some(Structure::Arcs(Arcs { heads, relations: column(|word| &word.deprel) })),
    }
}
