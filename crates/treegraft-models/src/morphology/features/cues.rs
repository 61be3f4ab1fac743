//! What a word's features are guessed from.

use super::inventory::values_of;
use crate::glosses::Reading;
use crate::morphology::Resources;
use crate::morphology::edit::Edit;
use crate::morphology::hash::{self, cue, end, start};
use treegraft_syntax::Sentence;
use treegraft_syntax::relations::main;

/// A sentence with its lemmas, and as much of its tree as is known.
pub struct Context<'a> {
    pub sentence: &'a Sentence,
    /// The words in lower case.
    pub forms: &'a [String],
    pub lemmas: &'a [String],
    /// The head of each word that has one, and its relation.
    pub arcs: Vec<(Option<usize>, &'a str)>,
}

/// The cues of one word, by what they rest on. Training hides each group but the first at times.
#[derive(Default)]
pub struct Cues {
    pub shape: Vec<(u64, f32)>,
    /// Those that a new word lacks.
    pub lexical: Vec<(u64, f32)>,
    /// Those that a parser gets wrong.
    pub tree: Vec<(u64, f32)>,
}

// The strength of a cue: how much it counts, and how fast it is learnt.
const DECISIVE: f32 = 2.0;
const AFFIX: f32 = 1.3;
const STRONG: f32 = 1.0;
const FAIR: f32 = 0.7;
const WEAK: f32 = 0.5;
const FAINT: f32 = 0.3;
const GLOSS: f32 = 2.0;
const BESIDE_GLOSS: f32 = 0.4;
/// That a gloss says nothing of one of these features is a cue too.
const LACK: f32 = 0.5;
const INFLECTIONS: [&str; 8] =
    ["Aspect", "Case", "Gender", "Mood", "Number", "Person", "Tense", "VerbForm"];

impl Context<'_> {
    pub fn cues(&self, resources: &Resources, at: usize) -> Cues {
        self.with_surroundings(resources, at, self.of_word(resources, at))
    }

    /// A hash of all that [`Self::of_word`] reads.
    pub fn word_key(&self, at: usize) -> u64 {
        let lemma = self.lemmas.get(at).map_or(0, |lemma| hash::text(lemma));
        cue(0, [hash::text(&self.sentence.words[at]), self.tag(at), lemma])
    }

    /// Adds the cues of the word's neighbours, its gloss and its place in the tree.
    pub fn with_surroundings(&self, resources: &Resources, at: usize, mut cues: Cues) -> Cues {
        for (side, other) in [(0, at.wrapping_sub(1)), (1, at + 1)] {
            let form = self.forms.get(other).map_or("", String::as_str);
            cues.shape.extend([
                (cue(10, [side, hash::text(form)]), WEAK),
                (cue(11, [side, self.tag(other), self.tag(at)]), WEAK),
                (cue(12, [side, hash::text(end(form, 2))]), FAINT),
            ]);
        }
        if let Some(reading) = resources.labels.of_word(self.sentence, at) {
            self.of_gloss(&reading, at, &mut cues);
        }
        cues.tree.push((cue(13, [self.relation(at), self.tag(at)]), FAIR));
        cues.tree.push((cue(14, [self.relation(at)]), FAIR));
        for (other, relation) in self.relatives(at) {
            let weight = if self.arcs[at].0 == Some(other) { FAINT } else { WEAK };
            cues.tree.push((cue(15, [relation, hash::text(&self.forms[other])]), weight));
            cues.tree.push((cue(16, [relation, self.tag(other)]), weight * 0.6));
        }
        cues
    }

    /// The cues that the word has wherever it stands.
    pub fn of_word(&self, resources: &Resources, at: usize) -> Cues {
        let (form, tag) = (self.forms[at].as_str(), self.tag(at));
        let (mut shape, mut lexical) = (Vec::new(), Vec::new());
        let length = form.chars().count();
        let is_capital = u64::from(*form != self.sentence.words[at]);
        lexical.push((cue(0, [hash::text(form)]), DECISIVE));
        shape.push((cue(1, [tag, is_capital]), WEAK));
        for letters in 1..length.min(6) {
            let ending = hash::text(end(form, letters));
            shape.extend([(cue(2, [ending]), STRONG), (cue(3, [ending, tag]), FAIR)]);
        }
        for letters in 1..length.min(5) {
            shape.push((cue(4, [hash::text(start(form, letters))]), FAIR));
        }
        for (from, _) in form.char_indices().skip(1).take(length.saturating_sub(4).min(12)) {
            shape.push((cue(20, [hash::text(start(&form[from..], 3))]), FAINT));
        }
        if let Some(lemma) = self.lemmas.get(at).filter(|it| !it.is_empty() && length < 60) {
            let lemma = lemma.to_lowercase();
            let Edit { prefix, suffix, .. } = Edit::between(form, &lemma);
            shape.push((cue(5, [hash::text(&lemma)]), STRONG));
            shape.push((cue(6, [hash::text(prefix.from), tag]), AFFIX));
            shape.push((cue(7, [hash::text(suffix.from), tag]), AFFIX));
            shape.push((cue(23, [hash::text(suffix.from)]), FAIR));
            shape.push((cue(24, [hash::text(prefix.from), hash::text(prefix.to)]), FAIR));
            shape.push((cue(25, [u64::from(prefix.is_none()), u64::from(suffix.is_none())]), FAIR));
            shape.push((cue(21, [hash::text(end(&lemma, 2)), tag]), FAINT));
        }
        let lemma = self.lemmas.get(at).map(|it| it.to_lowercase());
        for (whose, spelling) in (0..).zip([Some(form), lemma.as_deref()].into_iter().flatten()) {
            let entry = resources.background().entry(spelling, self.sentence.tag(at));
            let values = entry.into_iter().flat_map(|(entry, _)| values_of(&entry.features));
            shape.extend(values.map(|value| (cue(19, [whose, hash::text(value)]), DECISIVE)));
        }
        let usage = resources.words.usage(form);
        shape.extend(usage.traits.iter().map(|&name| (cue(8, [name.into()]), WEAK)));
        if usage.translation != 0 {
            shape.push((cue(9, [usage.translation.into()]), WEAK));
        }
        Cues { shape, lexical, tree: Vec::new() }
    }

    /// A gloss says more than the spelling and the neighbours do, so those count for less beside it.
    fn of_gloss(&self, reading: &Reading, at: usize, cues: &mut Cues) {
        let tag = self.tag(at);
        cues.shape.iter_mut().for_each(|(_, strength)| *strength *= BESIDE_GLOSS);
        let values = reading.features.iter().map(|(name, value)| format!("{name}={value}"));
        let lacking = INFLECTIONS.iter().filter(|name| reading.feature(name).is_none());
        let whole = [reading.labels.join("."), format!("{} ", reading.key())];
        let all = reading.labels.iter().cloned().chain(values).chain(whole);
        for text in all.map(|text| hash::text(&text)) {
            cues.shape.extend([(cue(17, [text]), GLOSS), (cue(30, [text, tag]), GLOSS / 2.0)]);
        }
        cues.shape.extend(lacking.map(|name| (cue(31, [hash::text(name), tag]), LACK)));
    }

    /// The cues of agreement: the `features` of the word's head and of its dependents.
    pub fn agreement(&self, at: usize, features: &[String]) -> Vec<(u64, f32)> {
        let mut cues = Vec::new();
        for (other, relation) in self.relatives(at) {
            let values = values_of(features.get(other).map_or("", String::as_str));
            cues.extend(values.map(|value| (cue(18, [relation, hash::text(value)]), FAINT)));
        }
        cues
    }

    /// The word's head and dependents, each with the hash of the arc between them.
    fn relatives(&self, at: usize) -> impl Iterator<Item = (usize, u64)> {
        let head = self.arcs[at].0.map(|head| (head, cue(0, [self.relation(at)])));
        let is_dependent =
            move |&it: &usize| self.arcs[it].0 == Some(at) && self.arcs[it].1 != "punct";
        let dependents = (0..self.arcs.len()).filter(is_dependent);
        head.into_iter().chain(dependents.map(|it| (it, cue(1, [self.relation(it)]))))
    }

    fn tag(&self, at: usize) -> u64 {
        hash::text(self.sentence.tag(at))
    }

    fn relation(&self, at: usize) -> u64 {
        hash::text(main(self.arcs[at].1))
    }
}
