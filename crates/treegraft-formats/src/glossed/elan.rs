//! ELAN's files (`.eaf`): the sentences of all speakers, in the order in which they are said.

use std::collections::BTreeMap;

use treegraft_syntax::{Error, Result};

use super::eaf::Document;
use super::record::{Example, Unit};
use super::tiers::{Chooser, Chosen, Rank, Role, Tier};
use crate::Input;
use crate::backslash::Field;

pub fn read(input: Input, chooser: &mut Chooser<'_>) -> Result<Vec<Example>> {
    let name = input.name().to_owned();
    let document = Document::read(input)?;
    let mut speakers = BTreeMap::<&str, Vec<Tier>>::new();
    for (index, tier) in document.tiers.iter().enumerate() {
        if tier.annotations.iter().all(|&at| document.annotations[at].value.is_empty()) {
            continue;
        }
        let by_type =
            || Tier { name: tier.name.clone(), rank: Rank::Fallback, ..Tier::usual(&tier.kind) };
        let usual = Some(Tier::usual(&tier.name)).filter(|it| it.role.is_some());
        let tier = chooser.meet(usual.unwrap_or_else(by_type));
        speakers.entry(speaker(&document, index)).or_default().push(tier);
    }
    // One tier may translate all speakers.
    let speaks =
        |tier: &Tier| matches!(tier.role, Some(Role::Text | Role::Words | Role::Morphemes));
    let silent = speakers.extract_if(.., |_, tiers| !tiers.iter().any(speaks));
    let shared = Vec::from_iter(silent.flat_map(|(_, tiers)| tiers));

    let mut examples = Vec::new();
    for (speaker, mut tiers) in speakers {
        let is_lacking = |it: &&Tier| tiers.iter().all(|own| own.role != it.role);
        tiers.extend(Vec::from_iter(shared.iter().filter(is_lacking).cloned()));
        let chosen = chooser.choose(&tiers).map_err(|cause| Error::in_file(&name, cause))?;
        examples.extend(of_speaker(&document, speaker, chosen));
    }
    examples.sort_by_key(|(start, _)| *start);
    Ok(examples.into_iter().map(|(_, example)| example).collect())
}

/// Who speaks in a tier: what its topmost tier says, or else what its name does.
fn speaker(document: &Document, tier: usize) -> &str {
    let line = Vec::from_iter(document.tier_lineage(tier).map(|at| &document.tiers[at]));
    let participant = line.iter().rev().map(|it| it.participant.as_str()).find(|it| !it.is_empty());
    let named = line.iter().rev().find_map(|tier| Some(tier.name.split_once('@')?.1));
    let initial = line.iter().rev().find_map(|tier| tier.name.split_once('_')).map(|it| it.0);
    participant.or(named).or(initial.filter(|it| it.len() == 1)).unwrap_or_default()
}

/// The sentences of one speaker, each after the time of its start.
fn of_speaker(document: &Document, speaker: &str, mut chosen: Chosen) -> Vec<(u64, Example)> {
    let index = |name: &str| document.tiers.iter().position(|tier| tier.name == name);
    // What came from Toolbox has a word in each annotation of its text.
    if chosen.name(Role::Words).is_none()
        && chosen.name(Role::Text).and_then(index).is_some_and(|it| holds_words(document, it))
        && let Some(text) = chosen.roles.remove(&Role::Text)
    {
        chosen.roles.insert(Role::Words, text);
    }
    let [text, words, morphemes] =
        [Role::Text, Role::Words, Role::Morphemes].map(|role| chosen.name(role).and_then(index));
    let above_words = words.and_then(|words| document.tiers[words].parent);
    let Some(top) = text.or(above_words).or(words).or(morphemes) else { return Vec::new() };
    let words = words.filter(|&words| words != top);

    let levels = [Some(top), words, words.and(morphemes)].into_iter().flatten();
    let mut levels = Vec::from_iter(levels.map(|tier| (tier, units(document, tier))));
    for tier in chosen.roles.values().chain(&chosen.other_translations) {
        let Some(own) = index(&tier.name) else { continue };
        let is_above = |level: &(usize, _)| document.tier_lineage(own).any(|it| it == level.0);
        let level = levels.iter().rposition(is_above).unwrap_or(0);
        let owner = document.owners(levels[level].0);
        for &at in &document.tiers[own].annotations {
            let annotation = &document.annotations[at];
            let place = owner(at).into_iter();
            place.for_each(|place| add(&mut levels[level].1[place], &tier.name, annotation));
        }
    }
    while levels.len() > 1
        && let Some((tier, parts)) = levels.pop()
        && let Some((above, units)) = levels.last_mut()
    {
        let owner = document.owners(*above);
        for (&at, part) in document.tiers[tier].annotations.iter().zip(parts) {
            owner(at).into_iter().zip([part]).for_each(|(place, it)| units[place].parts.push(it));
        }
    }

    let sentences = levels.into_iter().flat_map(|(_, units)| units);
    let example = |(unit, &at): (Unit, &usize)| {
        let mut example = unit.example(&chosen);
        if example.id.is_empty() {
            example.id.clone_from(&document.annotations[at].id);
        }
        let span = document.span(at);
        let times = span.iter().flatten().map(u64::to_string);
        let known = [("speaker_id", speaker.to_owned())].into_iter().filter(|it| !it.1.is_empty());
        let known = known.chain(["time_begin", "time_end"].into_iter().zip(times));
        example.comments.splice(0..0, known.map(|(key, value)| (key.into(), value)));
        (span.map_or(0, |[start, _]| start), example)
    };
    sentences.zip(&document.tiers[top].annotations).map(example).collect()
}

fn units(document: &Document, tier: usize) -> Vec<Unit> {
    document.tiers[tier]
        .annotations
        .iter()
        .map(|&at| Unit::at(document.annotations[at].line))
        .collect()
}

/// Several annotations of a tier under one unit are one line, or the morphemes of one word.
fn add(unit: &mut Unit, tier: &str, annotation: &super::eaf::Annotation) {
    match unit.fields.last_mut().filter(|last| last.marker == tier) {
        Some(last) => last.value.extend(["\n", &annotation.value]),
        None => {
            let (value, line) = (annotation.value.clone(), annotation.line);
            unit.fields.push(Field { marker: tier.into(), value, line });
        }
    }
}

/// Whether a tier divides the annotations of its parent into single words.
fn holds_words(document: &Document, tier: usize) -> bool {
    let own = &document.tiers[tier].annotations;
    let Some(parent) = document.tiers[tier].parent else { return false };
    let owner = document.owners(parent);
    let divides =
        own.windows(2).any(|two| owner(two[0]).is_some() && owner(two[0]) == owner(two[1]));
    let phrases = own.iter().filter(|&&at| document.annotations[at].value.contains(' '));
    divides && 5 * phrases.count() < own.len()
}
