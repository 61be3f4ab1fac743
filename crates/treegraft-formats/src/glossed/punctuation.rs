//! Splits punctuation from the edges of words.
//!
//! Field orthographies use many signs as letters, so only sure punctuation is split.

use rustc_hash::FxHashSet;
use treegraft_syntax::is_word;

use super::record::{Example, Item};

const OPENING: &str = "([{\"“„«‹¿¡「『（—–….";
const CLOSING: &str = ".,;:!?)]}\"”“»›…—–。，、；：！？」』）।॥؟،؛۔።፣";
/// These close a quotation after other punctuation, and are letters elsewhere.
const APOSTROPHES: [char; 2] = ['\'', '’'];
/// These may write length, a glottal stop or a click.
const MAY_BE_LETTERS: [char; 3] = [':', '?', '!'];
/// A file was split already if this many marks stand apart, and ten for each that does not.
const APART: usize = 20;

/// How a file writes its words.
#[derive(Default)]
pub struct Habits {
    /// Whether somebody has set its punctuation apart, and so decided what a word is.
    pub is_split: bool,
    /// The signs that stand inside several words.
    letters: Vec<char>,
}

impl Habits {
    pub fn of(examples: &[Example]) -> Self {
        let forms = || examples.iter().flat_map(|it| &it.items).map(|item| item.form.as_str());
        let is_letter = |&sign: &char| {
            let is_inner = |form: &&str| {
                form.split(sign).skip(1).any(|after| after.starts_with(char::is_alphabetic))
            };
            FxHashSet::from_iter(forms().filter(is_inner)).len() > 1
        };
        let letters = MAY_BE_LETTERS.into_iter().filter(is_letter).collect();
        let mut habits = Self { is_split: false, letters };
        let apart = forms().filter(|form| !is_word(form)).count();
        let attached = forms().filter(|it| is_word(it) && habits.core(it, false).len() < it.len());
        habits.is_split = apart >= APART.max(10 * attached.count());
        habits
    }

    /// The marks before the word of an item, that word, and the marks after it. A quotation in
    /// apostrophes may start here if the sentence `closes_one`.
    pub fn split(&self, mut item: Item, closes_one: bool) -> [Vec<Item>; 3] {
        let form = item.form.clone();
        if !is_word(&form) {
            let is_known = form.chars().all(|it| OPENING.contains(it) || CLOSING.contains(it));
            let is_whole = self.is_split || !is_known;
            return if is_whole {
                [vec![], vec![item], vec![]]
            } else {
                [vec![], vec![], marks(&form)]
            };
        }
        let core = self.core(&form, closes_one);
        let (before, after) = (&form[..core.start], &form[core.end..]);
        let spelt = |at: Option<&super::record::Morph>| at.map_or("", |it| &it.form).to_owned();
        let (first, last) = (spelt(item.morphs.first()), spelt(item.morphs.last()));
        let is_spelt = first.starts_with(before) && last.ends_with(after);
        if is_spelt && (self.is_split || before.is_empty() && after == ":") {
            return [vec![], vec![item], vec![]];
        }
        item.form = form[core].into();
        let count = item.morphs.len();
        for (at, morph) in item.morphs.iter_mut().enumerate() {
            for text in [&mut morph.form, &mut morph.gloss] {
                let rest = text.strip_prefix(before).filter(|_| at == 0).unwrap_or(text);
                *text = rest.strip_suffix(after).filter(|_| at + 1 == count).unwrap_or(rest).into();
            }
        }
        [marks(before), vec![item], marks(after)]
    }

    /// The bytes of a word without the punctuation at its edges.
    fn core(&self, form: &str, closes_one: bool) -> std::ops::Range<usize> {
        let opens = |it: char| OPENING.contains(it) || closes_one && matches!(it, '\'' | '‘');
        let closes = |it: char| CLOSING.contains(it) && !self.letters.contains(&it);
        let mut start = form.len() - form.trim_start_matches(opens).len();
        let tail = form.trim_end_matches(|it| closes(it) || APOSTROPHES.contains(&it)).len();
        let mut end = form[tail..].find(closes).map_or(form.len(), |at| tail + at);
        // A bracket whose partner is inside the word belongs to it, as in `(y)a` and `ka(n)`.
        for (open, close) in [('(', ')'), ('[', ']')] {
            let inside = &form[start..end];
            let (has_open, has_close) = (inside.contains(open), inside.contains(close));
            start -= usize::from(has_close && !has_open && form[..start].ends_with(open));
            end += usize::from(has_open && !has_close && form[end..].starts_with(close));
        }
        start..end
    }
}

/// Whether one of these items ends a quotation in apostrophes.
pub fn closes_quotation(items: &[Item]) -> bool {
    let closes = |item: &Item| {
        item.form.strip_suffix(APOSTROPHES).is_some_and(|rest| rest.ends_with(['.', ',', '?', '!']))
    };
    items.iter().any(closes)
}

/// One item for each mark. Dots in a row are one.
fn marks(text: &str) -> Vec<Item> {
    let characters = Vec::from_iter(text.chars());
    let runs = characters.chunk_by(|a, b| a == b && ".!?".contains(*a));
    runs.map(|run| Item { form: run.iter().collect(), ..Item::default() }).collect()
}

/// For each of these tokens of a text that is lost, whether it touched the next.
pub fn usual_spacing(forms: &[&str]) -> Vec<bool> {
    let mut is_quoted = false;
    let opens = Vec::from_iter(forms.iter().map(|&form| {
        is_quoted ^= form == "\"";
        if form == "\"" { is_quoted } else { "([{“„«‹¿¡「『（".contains(form) }
    }));
    let closes = |at: usize| {
        !opens[at] && forms[at].chars().all(|it| CLOSING.contains(it) && !"—–".contains(it))
    };
    (0..forms.len()).map(|at| at + 1 < forms.len() && (opens[at] || closes(at + 1))).collect()
}
