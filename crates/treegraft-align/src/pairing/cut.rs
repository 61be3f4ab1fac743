//! Cuts a pair into sentences, and one that is still too long into clauses.

use std::ops::Range;

use treegraft_syntax::segment::sentences;

use super::Pairer;
use super::documents::joined;
use super::lattice::{Costs, Lattice, MOST, whole_band};
use super::lexicon::Reading;
use super::unit::Unit;

/// The most sentences or clauses on one side of a pair that is cut.
const MOST_PIECES: usize = 200;
/// The pair as a whole is a translation, so nothing in it is passed over. Each further sentence
/// makes a bead a tenth as likely, as in Gale and Church's (1993) table 5.
const COSTS: Costs =
    Costs { largest: MOST + 2, joining: [2.3; 2], gap: f32::INFINITY, passing: f32::INFINITY };
/// The marks that end a clause.
pub const CLAUSE_MARKS: &str = ",;:.!?—،؛，、；：፣፤·";
/// The log odds by which the end of a sentence is a better place to cut than a comma.
const AT_SENTENCE: f32 = 2.0;
const EVENNESS: f32 = 2.0;

/// Some text of each side.
#[derive(Debug, PartialEq)]
pub struct Part<'a> {
    /// The source and the target.
    pub texts: [&'a str; 2],
    /// The probability that they were cut in the right places.
    pub confidence: f32,
}

impl Pairer {
    /// The sentences of a pair that translate each other, in order. Unless both sides have several,
    /// that is the pair as it is.
    pub fn cut<'a>(&self, texts: [&'a str; 2]) -> Vec<Part<'a>> {
        let whole = vec![Part { texts, confidence: 1.0 }];
        let several =
            |text| Some(sentences(text)).filter(|it| (2..=MOST_PIECES).contains(&it.len()));
        let Some(source) = several(texts[0]) else { return whole };
        let Some(target) = several(texts[1]) else { return whole };
        let pieces = [source, target];
        let [source, target] = self.read_pieces(&pieces);
        let (units, size) = ([&source[..], &target], [source.len(), target.len()]);
        let lattice = Lattice::new(units, whole_band(size), &self.lengths.within(units), COSTS);
        let parts = joined(lattice.weighed_path(), |_| true).into_iter().map(|bead| Part {
            texts: [0, 1].map(|side| span(texts[side], &pieces[side][bead.sides[side].clone()])),
            confidence: bead.confidence,
        });
        Some(parts.collect::<Vec<_>>()).filter(|parts| parts.len() > 1).unwrap_or(whole)
    }

    /// Halves a part at the likeliest ends of clauses, until no half `is_long` or has any left.
    pub fn shorten<'a>(
        &self,
        part: Part<'a>,
        is_long: &impl Fn([&str; 2]) -> bool,
    ) -> Vec<Part<'a>> {
        let Some(halves) = is_long(part.texts).then(|| self.halve(&part)).flatten() else {
            return vec![part];
        };
        halves.into_iter().flat_map(|half| self.shorten(half, is_long)).collect()
    }

    fn halve<'a>(&self, &Part { texts, confidence }: &Part<'a>) -> Option<[Part<'a>; 2]> {
        let [(source, source_ends), (target, target_ends)] =
            texts.map(|text| clauses(sentences(text), |_, _| true));
        let (mut pieces, mut ends_sentence) = ([source, target], [source_ends, target_ends]);
        // One clause may be translated by many, and must then be cut between any two words.
        if let Some(side) =
            (0..2).find(|&side| pieces[side].len() == 1 && pieces[1 - side].len() > 1)
        {
            pieces[side] = texts[side].split_whitespace().collect();
            ends_sentence[side] = vec![false; pieces[side].len()];
        }
        if pieces.iter().any(|pieces| pieces.len() > MOST_PIECES) {
            return None;
        }
        let [source, target] = self.read_pieces(&pieces);
        let (units, size) = ([&source[..], &target], [source.len(), target.len()]);
        let lengths = self.lengths.within(units);
        let words = [halves_odds(&source, &target), halves_odds(&target, &source)];
        let totals = units.map(running_lengths);
        let mut cuts = Vec::new();
        for at in (1..size[0]).flat_map(|ours| (1..size[1]).map(move |theirs| [ours, theirs])) {
            let before = [0, 1].map(|side| totals[side][at[side]]);
            let after = [0, 1].map(|side| totals[side][size[side]] - before[side]);
            let mut score = words[0][at[1]][at[0]] + words[1][at[0]][at[1]];
            for [ours, theirs] in [before, after] {
                score -= lengths.misfit(ours, theirs);
                // Even halves need the fewest cuts.
                score += EVENNESS * libm::logf(ours + theirs);
            }
            let ends = (0..2).filter(|&side| ends_sentence[side][at[side] - 1]).count();
            cuts.push((score + AT_SENTENCE * ends as f32, at));
        }
        let &(best, at) = cuts.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        let confidence =
            confidence.min(1.0 / cuts.iter().map(|cut| libm::expf(cut.0 - best)).sum::<f32>());
        let half = |range: &dyn Fn(usize) -> Range<usize>| Part {
            texts: [0, 1].map(|side| span(texts[side], &pieces[side][range(side)])),
            confidence,
        };
        Some([half(&|side| 0..at[side]), half(&|side| at[side]..pieces[side].len())])
    }

    fn read_pieces(&self, pieces: &[Vec<&str>; 2]) -> [Vec<Reading>; 2] {
        let read = |side: usize, piece: &str| self.lexicon.read(side, &Unit::of(piece));
        [0, 1].map(|side| pieces[side].iter().map(|piece| read(side, piece)).collect())
    }
}

/// The length of the units before each place.
fn running_lengths(units: &[Reading]) -> Vec<f32> {
    let mut totals = vec![0.0];
    units.iter().for_each(|unit| totals.push(totals[totals.len() - 1] + unit.length));
    totals
}

/// The log odds of our words, for each place to cut their text and each place to cut ours.
fn halves_odds(ours: &[Reading], theirs: &[Reading]) -> Vec<Vec<f32>> {
    let echoes = |unit: &Reading| theirs.iter().map(|other| unit.echoed_by(other)).collect();
    let echoes: Vec<Vec<u64>> = ours.iter().map(echoes).collect();
    let totals = running_lengths(theirs);
    let odds = |unit: usize, half: Range<usize>| {
        let length = totals[half.end] - totals[half.start];
        ours[unit].log_odds(echoes[unit][half].iter().fold(0, |all, bits| all | bits), length)
    };
    let with_cut = |cut: usize| {
        let mut scores = vec![(0..ours.len()).map(|unit| odds(unit, cut..theirs.len())).sum()];
        for unit in 0..ours.len() {
            scores.push(scores[unit] + odds(unit, 0..cut) - odds(unit, cut..theirs.len()));
        }
        scores
    };
    (0..theirs.len()).map(with_cut).collect()
}

/// The clauses of a text, and whether each ends a sentence.
pub fn clauses<'a>(
    sentences: impl IntoIterator<Item = &'a str>,
    may_cut: impl Fn(&str, &str) -> bool,
) -> (Vec<&'a str>, Vec<bool>) {
    let (mut clauses, mut ends_sentence) = (Vec::new(), Vec::new());
    for sentence in sentences {
        let (mut start, mut has_word, mut has_mark) = (0, false, false);
        let last_word = sentence.rfind(char::is_alphanumeric).unwrap_or(0) + 1;
        for (at, next) in sentence.char_indices() {
            // Closing quotation marks stay with their clause. Wide marks need no space after them.
            let is_wide = sentence[..at].ends_with(['，', '、', '；', '：']);
            if has_word
                && has_mark
                && (next.is_whitespace() || is_wide)
                && at < last_word
                && may_cut(&sentence[start..at], &sentence[at..])
            {
                clauses.push(sentence[start..at].trim());
                ends_sentence.push(false);
                (start, has_word) = (at, false);
            }
            has_word |= next.is_alphanumeric();
            has_mark = CLAUSE_MARKS.contains(next) || has_mark && !next.is_alphanumeric();
        }
        clauses.push(sentence[start..].trim());
        ends_sentence.push(true);
    }
    (clauses, ends_sentence)
}

/// The text from the first of its `pieces` to the last.
pub fn span<'a>(text: &'a str, pieces: &[&'a str]) -> &'a str {
    let start = |piece: &str| piece.as_ptr().addr() - text.as_ptr().addr();
    let last = pieces[pieces.len() - 1];
    &text[start(pieces[0])..start(last) + last.len()]
}
