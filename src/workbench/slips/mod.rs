//! Likely slips among the checked trees.

mod rare;
mod variation;

use std::collections::{BTreeMap, HashSet};

use super::lists::{CorrectedSentence, Listed};
use crate::Result;
use crate::project::Project;
use crate::store::PairId;

/// The most examples of the usual annotation that a slip has.
const EXAMPLES: usize = 3;

/// An annotation that may be a mistake.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Slip {
    /// Why it stands out.
    pub kind: SlipKind,
    /// What it is, and what is usual, as a plain sentence.
    pub message: String,
    /// Where it is.
    pub suspects: Vec<Place>,
    /// A few places with the usual annotation.
    pub usual: Vec<Place>,
}

/// Why an annotation stands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlipKind {
    /// The same words are annotated in another way, at least as often.
    Inconsistent,
    /// Its tags, features and relation are seldom found together.
    Rare,
}

/// Some words of a checked sentence.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Place {
    /// The sentence's pair, if a corpus has it.
    pub pair: Option<PairId>,
    /// What exports call the sentence.
    pub sent_id: String,
    /// The sentence as it is written.
    pub text: String,
    /// The words, as indices from 0.
    pub words: Vec<usize>,
}

impl SlipKind {
    /// `inconsistent` or `rare`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Inconsistent => "inconsistent",
            Self::Rare => "rare",
        }
    }
}

/// The index of a sentence, and those of some of its words.
type Spot = (usize, Vec<usize>);

/// For each subject, where each thing is said of it. A subject and what is said make a sentence.
type Tally = BTreeMap<String, BTreeMap<String, Vec<Spot>>>;

fn note(tally: &mut Tally, subject: String, said: String, spot: Spot) {
    tally.entry(subject).or_default().entry(said).or_default().push(spot);
}

impl Project {
    /// The likely slips among the checked trees, the likeliest first.
    pub fn slips(&self) -> Result<Vec<Slip>> {
        let checked = self.corrected_sentences(Listed::Checked)?;
        let trees = Vec::from_iter(checked.iter().map(|it| &it.sentence));
        let mut slips = Vec::new();
        for (kind, tally) in [
            (SlipKind::Inconsistent, variation::tally(&trees)),
            (SlipKind::Rare, rare::tally(&trees)),
        ] {
            for (subject, ways) in &tally {
                slips.extend(minorities(kind, subject, ways, &checked));
            }
        }
        slips.sort_by(|(one, _), (other, _)| other.total_cmp(one));
        // One mistake may stand out in several ways.
        let mut seen = HashSet::new();
        slips.retain(|(_, slip)| {
            let new = slip
                .suspects
                .iter()
                .filter(|it| seen.insert((it.sent_id.clone(), it.words.clone())));
            new.count() > 0
        });
        Ok(slips.into_iter().map(|(_, slip)| slip).collect())
    }
}

/// The ways to annotate a subject that stand out against its commonest, each with a weight.
fn minorities(
    kind: SlipKind,
    subject: &str,
    ways: &BTreeMap<String, Vec<Spot>>,
    checked: &[CorrectedSentence],
) -> Vec<(f64, Slip)> {
    let Some((usual, examples)) = ways.iter().max_by_key(|(_, spots)| spots.len()) else {
        return Vec::new();
    };
    let place = |(sentence, words): &Spot| {
        let CorrectedSentence { pair, sent_id, sentence, .. } = &checked[*sentence];
        Place { pair: *pair, sent_id: sent_id.clone(), text: sentence.text(), words: words.clone() }
    };
    let slip = |(said, spots): (&String, &Vec<Spot>)| {
        let odds = examples.len() as f64 / spots.len() as f64;
        let weight = match kind {
            SlipKind::Inconsistent => odds,
            SlipKind::Rare => rare::weight(spots.len(), odds)?,
        };
        let message = format!(
            "{subject} {said} {}, and {usual} {}.",
            times(spots.len()),
            times(examples.len())
        );
        let usual = examples.iter().take(EXAMPLES).map(place).collect();
        Some((weight, Slip { kind, message, suspects: spots.iter().map(place).collect(), usual }))
    };
    ways.iter().filter(|(said, _)| *said != usual).filter_map(slip).collect()
}

fn times(count: usize) -> String {
    match count {
        1 => "once".into(),
        2 => "twice".into(),
        _ => format!("{count} times"),
    }
}
