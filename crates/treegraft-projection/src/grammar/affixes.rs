//! Affixes that other text may write as words.
//!
//! A Bible joins postpositions and tense markers to their hosts where a treebank splits them off.
//! So the tagger and the parser also read some sentences in which the common affixes stand apart.

use rand::seq::IndexedRandom;
use rustc_hash::FxHashMap;
use treegraft_kernels::learn::random;
use treegraft_syntax::hints::Role;
use treegraft_syntax::{Column, Pair};

use super::guess::POSTPOSITIONS;
use super::leaning::shifted;
use super::types::Types;
use super::{Anchored, FunctionWord, Grammar, Reason, Sense};

/// The most letters of a prefix and of a suffix, and the fewest that a host keeps.
const PREFIX: usize = 2;
const SUFFIX: usize = 6;
const HOST: usize = 3;
/// An affix is part of this many different words, and of this share of them.
const MIN_HOSTS: f32 = 30.0;
const MIN_SHARE: f32 = 0.004;
/// It has this many hosts for each use as a word of its own.
const BOUND: f32 = 10.0;
/// One sentence in so many has affixes split off.
const EVERY: usize = 8;

/// Each way to cut a word in two: where, and whether the affix is the first part.
fn cuts(word: &str) -> impl Iterator<Item = (usize, bool)> {
    let spare = word.chars().count().saturating_sub(HOST);
    let starts = || word.char_indices().map(|(start, _)| start);
    let prefixes = starts().skip(1).take(spare.min(PREFIX)).map(|cut| (cut, true));
    prefixes.chain(starts().rev().take(spare.min(SUFFIX)).map(|cut| (cut, false)))
}

fn affix(word: &str, (cut, is_prefix): (usize, bool)) -> &str {
    if is_prefix { &word[..cut] } else { &word[cut..] }
}

/// What each common affix would be as a word: an auxiliary if most of its hosts are verbs, and
/// else a postposition or a determiner.
pub(super) fn as_words(types: &Types, head_finality: f32) -> Vec<(String, FunctionWord)> {
    let mut hosts = FxHashMap::<&str, [[f32; 2]; 2]>::default();
    let anchored = || types.forms.iter().zip(&types.verbs).filter(|(_, [_, all])| *all > 0.0);
    for (form, [verbs, all]) in anchored() {
        for cut in cuts(form) {
            let hosts = &mut hosts.entry(affix(form, cut)).or_default()[usize::from(cut.1)];
            *hosts = [hosts[0] + verbs / all, hosts[1] + 1.0];
        }
    }
    let least = (MIN_SHARE * anchored().count() as f32).max(MIN_HOSTS);
    let uses: FxHashMap<_, _> = types.forms.iter().map(String::as_str).zip(&types.counts).collect();
    let word = |(form, [as_suffix, as_prefix]): (&str, [[f32; 2]; 2])| {
        let is_prefix = as_prefix[1] > as_suffix[1];
        let [verbs, all] = if is_prefix { as_prefix } else { as_suffix };
        let count = uses.get(form).map_or(0.0, |count| **count);
        if all < least.max(BOUND * count) || !form.chars().any(char::is_alphabetic) {
            return None;
        }
        let role = match is_prefix || head_finality <= POSTPOSITIONS {
            _ if verbs > all / 2.0 => Role::new("AUX", Some("aux")),
            true => Role::new("DET", Some("det")),
            false => Role::new("ADP", Some("case")),
        };
        let senses = vec![Sense { role, before: shifted(0.5, if is_prefix { 9.0 } else { -9.0 }) }];
        Some((form.into(), FunctionWord { senses, count: count as u32, reason: Reason::Affix }))
    };
    hosts.into_iter().filter_map(word).collect()
}

impl Grammar {
    /// Splits affixes off their hosts in some of the `pairs`. The links stay with the hosts.
    pub fn detach_affixes(&self, pairs: &mut [Pair]) {
        for (index, pair) in pairs.iter_mut().enumerate().skip(1).step_by(EVERY) {
            let is_plain = Column::ALL[2..].iter().all(|&it| pair.target.column(it).is_empty());
            if is_plain && (pair.arcs.is_some() || pair.tree.is_some()) {
                self.detach(pair, index);
            }
        }
    }

    fn detach(&self, pair: &mut Pair, index: usize) {
        let anchored = Anchored::new(pair);
        let tag = |anchor: &Option<usize>| anchor.map(|source| anchored.tag(source).to_owned());
        let tags: Vec<_> = anchored.anchors.iter().map(tag).collect();
        let mut random = random(0, &[index]);
        pair.target.written.clear();
        for (word, tag) in tags.into_iter().enumerate().rev() {
            let is_verb = match tag.as_deref() {
                Some("VERB") => true,
                Some("NOUN" | "PROPN") => false,
                _ => continue,
            };
            let form = pair.target.words[word].clone();
            let fitting = |cut: (usize, bool)| {
                let known = self.word(affix(&form, cut)).filter(|it| it.reason == Reason::Affix)?;
                let Sense { role, before } = known.senses.first()?;
                ((*before > 0.5) == cut.1 && (role.tag == "AUX") == is_verb).then_some((cut, role))
            };
            // A word is as likely to stay whole as to be cut in any one place.
            let choices: Vec<_> = cuts(&form).filter_map(fitting).map(Some).chain([None]).collect();
            let Some(&Some(((cut, is_prefix), role))) = choices.choose(&mut random) else {
                continue;
            };
            let place = word + usize::from(!is_prefix);
            if pair.target.is_tagged() {
                pair.target.tags.insert(place, role.tag.clone());
            }
            pair.target.words.splice(word..=word, [form[..cut].into(), form[cut..].into()]);
            pair.links.iter_mut().for_each(|link| link.target += usize::from(link.target >= place));
        }
    }
}
