//! The tiers and annotations of an ELAN file, and which annotations lie under which.

use rustc_hash::FxHashMap;
use treegraft_syntax::Result;

use super::{Held, Names};
use crate::Input;
use crate::xml::{Element, Xml};

#[derive(Default)]
pub struct Document {
    pub tiers: Vec<EafTier>,
    pub annotations: Vec<Annotation>,
}

pub struct EafTier {
    pub name: String,
    /// Its linguistic type.
    pub kind: String,
    pub participant: String,
    pub parent: Option<usize>,
    /// Its annotations, in the order of the text.
    pub annotations: Vec<usize>,
}

#[derive(Default)]
pub struct Annotation {
    pub id: String,
    pub value: String,
    pub line: usize,
    /// The annotation that it refers to, if it has no times of its own.
    pub parent: Option<usize>,
    /// In milliseconds. A part of a subdivision may lack either.
    times: [Option<u64>; 2],
    /// A moment at which it surely lies inside what it subdivides.
    moment: Option<u64>,
}

/// The longest chain of references that is followed. A damaged file may hold a ring.
const DEPTH: usize = 32;

impl Document {
    pub fn read(input: Input) -> Result<Self> {
        let (mut xml, mut held, mut names) = (Xml::new(input), Held::default(), Names::default());
        let (mut document, mut slots) = (Self::default(), FxHashMap::default());
        let (mut tier_parents, mut references) = (Vec::new(), Vec::new());
        while let Some(element) = xml.next_start()? {
            let text = |name| element.get(name).unwrap_or_default().to_owned();
            match element.name.as_str() {
                "TIME_SLOT" => {
                    held.add("", xml.input())?;
                    slots.insert(text("TIME_SLOT_ID"), element.number("TIME_VALUE"));
                }
                "TIER" => {
                    held.add("", xml.input())?;
                    names.add(&text("TIER_ID"), xml.input())?;
                    tier_parents.push(text("PARENT_REF"));
                    document.tiers.push(EafTier {
                        name: text("TIER_ID"),
                        kind: text("LINGUISTIC_TYPE_REF"),
                        participant: text("PARTICIPANT"),
                        parent: None,
                        annotations: Vec::new(),
                    });
                }
                "ALIGNABLE_ANNOTATION" | "REF_ANNOTATION" => {
                    let line = xml.input().line_number();
                    let value = xml.text()?.trim().to_owned();
                    held.add(&value, xml.input())?;
                    references.push([text("ANNOTATION_REF"), text("PREVIOUS_ANNOTATION")]);
                    let (id, times) = (text("ANNOTATION_ID"), times(&element, &slots));
                    document.push(Annotation { id, value, line, times, ..Annotation::default() });
                }
                _ => {}
            }
        }
        for (tier, parent) in tier_parents.iter().enumerate() {
            document.tiers[tier].parent = document.tiers.iter().position(|it| it.name == *parent);
        }
        document.link(&references);
        Ok(document)
    }

    fn push(&mut self, mut annotation: Annotation) {
        let Some(tier) = self.tiers.last_mut() else { return self.annotations.push(annotation) };
        annotation.moment = match annotation.times {
            [Some(start), Some(end)] => Some(start.midpoint(end)),
            [Some(start), None] => Some(start),
            [None, Some(end)] => Some(end.saturating_sub(1)),
            [None, None] => tier.annotations.last().and_then(|&last| self.annotations[last].moment),
        };
        tier.annotations.push(self.annotations.len());
        self.annotations.push(annotation);
    }

    /// Resolves each annotation's references to its parent and to its elder sibling.
    fn link(&mut self, references: &[[String; 2]]) {
        let ids = FxHashMap::from_iter(self.annotations.iter().map(|it| it.id.clone()).zip(0..));
        let find = |id: &String| ids.get(id).copied().filter(|_| !id.is_empty());
        let mut next = FxHashMap::default();
        for (at, [parent, previous]) in references.iter().enumerate() {
            self.annotations[at].parent = find(parent);
            next.extend(find(previous).map(|previous: usize| (previous, at)));
        }
        let mut places = vec![0; references.len()];
        for first in (0..references.len()).filter(|&at| find(&references[at][1]).is_none()) {
            let siblings = std::iter::successors(Some(first), |at| next.remove(at));
            siblings.enumerate().for_each(|(place, at)| places[at] = place);
        }
        for tier in 0..self.tiers.len() {
            let mut order = std::mem::take(&mut self.tiers[tier].annotations);
            order.sort_by_cached_key(|&at| self.position(at, &places));
            self.tiers[tier].annotations = order;
        }
    }

    /// When an annotation is said, and its place among its siblings at each level below that.
    fn position(&self, annotation: usize, places: &[usize]) -> (Option<u64>, usize, Vec<usize>) {
        let mut line = Vec::from_iter(self.lineage(annotation));
        line.reverse();
        (self.annotations[line[0]].moment, line[0], line.iter().map(|&at| places[at]).collect())
    }

    /// An annotation, and those that it refers to.
    pub fn lineage(&self, annotation: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(annotation), |&at| self.annotations[at].parent).take(DEPTH)
    }

    /// A tier, and those above it.
    pub fn tier_lineage(&self, tier: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(tier), |&at| self.tiers[at].parent).take(DEPTH)
    }

    fn aligned(&self, annotation: usize) -> &Annotation {
        &self.annotations[self.lineage(annotation).last().unwrap_or(annotation)]
    }

    /// When an annotation, or the one that it refers to, starts and ends.
    pub fn span(&self, annotation: usize) -> Option<[u64; 2]> {
        let [start, end] = self.aligned(annotation).times;
        Some([start?, end?])
    }

    /// A function that finds the place in `tier` of the annotation to which another belongs.
    pub fn owners(&self, tier: usize) -> impl Fn(usize) -> Option<usize> {
        let owners = &self.tiers[tier].annotations;
        // What several of them refer to belongs to none.
        let mut places = FxHashMap::<usize, Option<usize>>::default();
        for (place, &owner) in owners.iter().enumerate() {
            for above in self.lineage(owner) {
                places.entry(above).and_modify(|it| *it = None).or_insert(Some(place));
            }
        }
        let timed = owners.iter().enumerate().filter_map(|(place, &owner)| {
            let is_alone = self.lineage(owner).all(|above| places[&above].is_some());
            Some((self.span(owner).filter(|_| is_alone)?, place))
        });
        let mut timed = Vec::from_iter(timed);
        timed.sort_unstable();
        move |annotation| {
            if let Some(&place) = self.lineage(annotation).find_map(|above| places.get(&above)) {
                return place;
            }
            let moment = self.aligned(annotation).moment?;
            let last = timed.partition_point(|([start, _], _)| *start <= moment).checked_sub(1)?;
            let ([_, end], place) = timed[last];
            (moment < end).then_some(place)
        }
    }
}

fn times(element: &Element, slots: &FxHashMap<String, Option<usize>>) -> [Option<u64>; 2] {
    let time = |name| Some((*slots.get(element.get(name)?)?)? as u64);
    ["TIME_SLOT_REF1", "TIME_SLOT_REF2"].map(time)
}
