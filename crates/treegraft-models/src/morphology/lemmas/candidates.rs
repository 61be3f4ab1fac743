//! The lemmas that a form may have, and what speaks for each.

use super::edit::Edit;
use super::known::{Contexts, Known, name};
use super::ranker::Evidence;
use crate::lexicon::Lexicon;
use crate::morphology::hash::{self, cue, end, start};
use crate::morphology::word_list::{Edge, MAX_AFFIX, Usage, WordList};

/// The most forms of the corpus that are searched for one with the same translation.
const MAX_RELATIVES: usize = 200;

// The weights before any gold tree.
const UNCHANGED: f32 = 4.0;
const IN_CORPUS: f32 = 1.0;
const COMMONER: f32 = 0.3;
const SAME_TRANSLATION: f32 = 1.5;
const IN_TREES: f32 = 2.0;
const IN_LEXICON: f32 = 5.0;
const SAME_TAG: f32 = 1.0;
const MATCHED: f32 = 2.0;
const CUT_START: f32 = -1.0;
const CUT_END: f32 = -0.3;
const ADDED_START: f32 = -1.5;
const ADDED_END: f32 = -1.0;
const NEW_START: f32 = -1.0;
const SHORT_STEM: f32 = -4.0;
const AFFIX_FORMS: f32 = 0.3;
const AFFIX_SHARE: f32 = 2.0;
const LIKELY_CHANGE: f32 = 0.6;
const BRANCHING: f32 = 0.0;
const CLOSED: f32 = 2.0;
const NAME: f32 = 1.0;

/// One form that needs a lemma, and all that there is to go by.
pub struct Question<'a> {
    /// In lower case.
    pub form: &'a str,
    pub tag: &'a str,
    /// In training, its own lemma. What only this form has shown is then left out of what is
    /// known, or the ranker would learn to trust what a new form never has.
    pub answer: Option<&'a str>,
    pub known: &'a Known,
    pub words: &'a WordList,
    pub lexicon: &'a Lexicon,
}

impl Question<'_> {
    /// The candidates in lower case, each with its evidence. The form itself is one.
    pub fn candidates(&self) -> (Vec<String>, Vec<Evidence>) {
        let matches = self.lexicon.matches(self.form).into_iter();
        let matches: Vec<_> =
            matches.map(|it| (it.entry.lemma.to_lowercase(), it.probability)).collect();
        let usage = self.words.usage(self.form);
        let mut lemmas = vec![self.form.to_owned()];
        lemmas.extend(matches.iter().map(|(lemma, _)| lemma.clone()));
        lemmas.extend(self.answer.map(String::from));
        self.by_rules(&mut lemmas);
        self.by_likeness(usage, &mut lemmas);
        lemmas.retain(|lemma| !lemma.is_empty() && lemma.trim() == lemma);
        lemmas.sort_unstable();
        lemmas.dedup();

        let contexts = Contexts::of(self.form, hash::text(self.tag));
        let own = self.answer.map(|lemma| Edit::between(self.form, lemma));
        let evidence = |lemma: &String| {
            let mut evidence = Evidence::new();
            let edit = Edit::between(self.form, lemma);
            let matched = matches.iter().filter(|it| it.0 == *lemma).map(|it| it.1).sum();
            evidence.weigh(cue(0, []), matched, MATCHED);
            self.of_lemma(lemma, usage, &mut evidence);
            self.of_edit(&edit, &mut evidence);
            let changes = self.known.likelihood(&contexts, &edit, own.as_ref());
            for (side, (likelihood, seen)) in (0..).zip(changes) {
                evidence.weigh(
                    cue(1, [side]),
                    libm::logf(likelihood + 0.01) / 2.0,
                    2.0 * LIKELY_CHANGE,
                );
                evidence.weigh(cue(2, [side]), f32::from(seen == 0.0), 0.0);
            }
            evidence
        };
        let evidence = lemmas.iter().map(evidence).collect();
        (lemmas, evidence)
    }

    /// Applies the changes that the trees show, and cuts the affixes that the corpus shows.
    fn by_rules(&self, lemmas: &mut Vec<String>) {
        let form = self.form;
        let cuts = || form.char_indices().map(|(at, _)| at).chain([form.len()]);
        let (mut starts, mut ends) = (vec![(0, "")], vec![(form.len(), "")]);
        for at in cuts() {
            let (before, after) = form.split_at(at);
            let results = self.known.prefixes.get(before).into_iter().flatten();
            starts.extend(results.map(|to| (at, to.as_str())));
            let results = self.known.suffixes.get(after).into_iter().flatten();
            ends.extend(results.map(|to| (at, to.as_str())));
            if self.words.affix(Edge::Start, before).0 > 0 && self.is_attested(after) {
                lemmas.push(after.into());
            }
            if self.words.affix(Edge::End, after).0 > 0 || self.is_attested(before) {
                ends.push((at, ""));
            }
        }
        for &(from, prefix) in &starts {
            for &(to, suffix) in ends.iter().filter(|(to, _)| from < *to) {
                let lemma = [prefix, &form[from..to], suffix].concat();
                // A change that cuts nothing fits every word, and would multiply the candidates.
                let is_loose = from == 0 && !prefix.is_empty();
                if !is_loose || self.is_attested(&lemma) {
                    lemmas.push(lemma);
                }
            }
        }
    }

    /// Adds the known lemmas that are spelt like the form, and shorter forms that translate alike.
    fn by_likeness(&self, usage: Usage, lemmas: &mut Vec<String>) {
        for (at, _) in self.form.char_indices().take(MAX_AFFIX) {
            let is_shown = |lemma: &&str| self.shown(lemma).is_some();
            lemmas.extend(self.known.near(&self.form[at..]).filter(is_shown).map(String::from));
        }
        if usage.translation != 0 {
            let stem = start(self.form, (self.form.chars().count() / 2).max(3));
            let relatives = self.words.starting_with(stem).iter().take(MAX_RELATIVES);
            let relatives = relatives.filter(|form| form.len() <= self.form.len());
            let is_alike = |form: &&String| self.words.usage(form).translation == usage.translation;
            lemmas.extend(relatives.filter(is_alike).take(5).cloned());
        }
    }

    fn is_attested(&self, lemma: &str) -> bool {
        self.words.usage(lemma).count > 0 || self.shown(lemma).is_some()
    }

    /// What is known of a lemma, if the lexicon or another form has shown it.
    fn shown(&self, lemma: &str) -> Option<&super::known::Lemma> {
        let is_other = |&(form, ..): &(u64, u64, u32)| form != hash::text(self.form);
        self.known
            .lemmas
            .get(lemma)
            .filter(|it| !it.entries.is_empty() || it.readings.iter().any(is_other))
    }

    /// Whether the candidate is a word, and looks like a lemma of this tag.
    fn of_lemma(&self, lemma: &str, ours: Usage, evidence: &mut Evidence) {
        let (tag, theirs) = (hash::text(self.tag), self.words.usage(lemma));
        let translates_alike = |other| ours.translation != 0 && ours.translation == other;
        if lemma == self.form {
            let prior = match self.tag {
                "NOUN" | "VERB" | "ADJ" | "" => 0.0,
                "PROPN" => NAME,
                _ => CLOSED,
            };
            evidence.weigh(cue(3, []), 1.0, UNCHANGED);
            evidence.weigh(cue(4, [tag]), 1.0, prior);
            evidence.weigh(cue(5, []), libm::logf(1.0 + ours.count as f32) / 3.0, 0.0);
            ours.traits.iter().for_each(|&name| evidence.weigh(cue(6, [name.into()]), TRAIT, 0.0));
        } else if theirs.count > 0 {
            let ratio = libm::logf((1.0 + theirs.count as f32) / (1.0 + ours.count as f32));
            evidence.weigh(cue(7, []), 1.0, IN_CORPUS);
            evidence.add(cue(8, [tag]));
            evidence.weigh(cue(9, []), ratio / 3.0, 3.0 * COMMONER);
            evidence.weigh(
                cue(10, []),
                f32::from(translates_alike(theirs.translation)),
                SAME_TRANSLATION,
            );
        }
        if let Some(known) = self.shown(lemma) {
            let own = hash::text(self.form);
            let readings = || known.readings.iter().filter(|it| it.0 != own);
            let has_tag = readings().any(|it| it.1 == tag) || known.entries.contains(&tag);
            evidence.weigh(cue(11, []), f32::from(readings().next().is_some()), IN_TREES);
            evidence.weigh(cue(12, []), f32::from(!known.entries.is_empty()), IN_LEXICON);
            evidence.weigh(cue(13, []), f32::from(has_tag), SAME_TAG);
            evidence.weigh(
                cue(14, []),
                f32::from(readings().any(|it| translates_alike(it.2))),
                SAME_TRANSLATION,
            );
        }
        for length in 1..=3 {
            let ending = hash::text(end(lemma, length));
            evidence.add(cue(15, [ending, tag]));
            evidence.weigh(cue(16, [ending]), SHARED, 0.0);
        }
        for length in 1..=2 {
            evidence.weigh(cue(17, [hash::text(start(lemma, length))]), SHARED, 0.0);
        }
    }

    /// Whether the change is small, and one that the corpus and the trees make elsewhere.
    fn of_edit(&self, edit: &Edit, evidence: &mut Evidence) {
        let letters = |text: &str| text.chars().count() as f32;
        let tag = hash::text(self.tag);
        let sides = [
            (Edge::Start, edit.prefix, CUT_START, ADDED_START, start as fn(&str, usize) -> &str),
            (Edge::End, edit.suffix, CUT_END, ADDED_END, end),
        ];
        for (edge, change, cut, added, outer) in sides {
            let (side, name) = (edge as u64, name(change));
            evidence.add(cue(18, [side, name, tag]));
            for length in 1..=3 {
                let context = outer(self.form, change.from.chars().count() + length);
                evidence.weigh(cue(19, [side, name, hash::text(context)]), LETTERS, 0.0);
            }
            if change.is_none() {
                continue;
            }
            let (forms, share) = self.words.affix(edge, change.from);
            let plain = u64::from(change.to.is_empty());
            let scale = if change.to.is_empty() { 1.0 } else { REPLACED };
            evidence.add(cue(20, [side, name]));
            evidence.add(cue(21, [side, hash::text(change.to), tag]));
            evidence.weigh(cue(22, [side]), 1.0, if side == 0 { NEW_START } else { 0.0 });
            evidence.weigh(cue(23, [side]), letters(change.from) / 3.0, 3.0 * cut);
            evidence.weigh(cue(24, [side]), letters(change.to) / 3.0, 3.0 * added);
            evidence.weigh(
                cue(25, [side, plain]),
                libm::logf(1.0 + forms as f32) / 3.0,
                3.0 * AFFIX_FORMS * scale,
            );
            evidence.weigh(cue(26, [side, plain]), share, AFFIX_SHARE * scale);
        }
        if edit.stem != self.form || !edit.prefix.is_none() || !edit.suffix.is_none() {
            evidence.weigh(cue(27, []), 2.0 / letters(edit.stem).max(1.0), SHORT_STEM / 2.0);
        }
        if !edit.suffix.from.is_empty() {
            // Where a stem ends, the words that share it part ways (Harris 1955).
            let cut = self.form.len() - edit.suffix.from.len();
            let next = cut + start(edit.suffix.from, 1).len();
            let [before, after] =
                [cut, next].map(|at| self.words.starting_with(&self.form[..at]).len());
            let branching = libm::logf((1.0 + before as f32) / (1.0 + after as f32));
            evidence.weigh(cue(28, []), branching.min(1.0), BRANCHING);
        }
    }
}
const TRAIT: f32 = 0.3;
const SHARED: f32 = 0.5;
const LETTERS: f32 = 0.7;
const REPLACED: f32 = 0.5;
