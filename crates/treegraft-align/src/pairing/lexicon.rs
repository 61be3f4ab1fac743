//! Which words translate each other, and what that says of two stretches of text.
//!
//! Moore trains IBM Model 1. Here each word is linked to the one that it is most strongly
//! associated with, by Dunning's (1993) G², which takes one pass over the pairs. Names and numbers
//! that both sides spell alike are linked too.

use rustc_hash::FxHashMap;

use super::Bead;
use super::unit::Unit;

/// The most words of one side that are learnt from.
const SAMPLE_WORDS: usize = 250_000;
/// A longer pair is slow to learn from, and teaches little.
const LONGEST: usize = 400;
/// Words must meet this often, and so many pairs apart, so that wrong pairs cannot vouch for
/// themselves or for their neighbours.
const MIN_MEETINGS: u32 = 3;
const APART: usize = 4;
/// The G² that a link needs. Chance reaches it less than once in 100,000 tries.
const MIN_ASSOCIATION: f32 = 22.0;

/// Both sides' words tell the same, so each side's count half.
const WEIGHT: f32 = 0.5;

/// The words of both sides that have translations.
pub struct Lexicon {
    /// For each side, the entry of each word.
    numbers: [FxHashMap<u32, u32>; 2],
    entries: [Vec<Entry>; 2],
}

#[derive(Clone, Default)]
struct Entry {
    /// Entries of the other side.
    translations: Vec<u32>,
    /// How often a translated sentence has one of them, beyond chance.
    reliability: f32,
    /// The characters of the other side's text for each time that it has one.
    rarity: f32,
}

/// A [`Unit`] as the lexicon sees it.
pub struct Reading {
    pub length: f32,
    /// Its words that have translations, by their entries.
    pub known: Vec<Known>,
    /// The other side's entries that it has a translation of, ascending.
    pub echoes: Vec<u32>,
    /// The odds that it is translated by a text which echoes none of its words.
    unechoed: f64,
}

/// A word with an [`Entry`].
pub struct Known {
    pub entry: u32,
    reliability: f32,
    rarity: f32,
}

impl Lexicon {
    /// Learns from the `beads` of these units, which need not all be right.
    pub fn learn(units: &[Vec<Unit>; 2], beads: &[Bead]) -> Self {
        let mut numbers = [FxHashMap::default(), FxHashMap::default()];
        let mut counts = [Vec::new(), Vec::new()];
        for side in 0..2 {
            for &word in units[side].iter().flat_map(|unit| &unit.words) {
                let number = *numbers[side].entry(word).or_insert_with(|| {
                    counts[side].push(0.0_f32);
                    counts[side].len() as u32 - 1
                });
                counts[side][number as usize] += 1.0;
            }
        }
        let sample = sample(units, beads, &numbers);
        let mut links = associated(&sample, counts.each_ref().map(Vec::len));
        let is_alike = |&[ours, theirs]: &[u32; 2]| {
            (0.33..3.0).contains(&(counts[0][ours as usize] / counts[1][theirs as usize]))
        };
        let alike =
            numbers[0].iter().filter_map(|(word, &ours)| Some([ours, *numbers[1].get(word)?]));
        let alike: Vec<[u32; 2]> = alike.filter(is_alike).collect();
        links.extend(&alike);
        links.sort_unstable();
        links.dedup();

        let entries = [0, 1].map(|side| {
            let mut entries = vec![Entry::default(); counts[side].len()];
            for link in &links {
                entries[link[side] as usize].translations.push(link[1 - side]);
            }
            let characters: f32 = units[1 - side].iter().map(|unit| unit.length).sum();
            for entry in entries.iter_mut().filter(|entry| !entry.translations.is_empty()) {
                let found = entry.translations.iter().map(|&word| counts[1 - side][word as usize]);
                entry.rarity = characters / found.sum::<f32>();
            }
            entries
        });
        let mut lexicon = Self { numbers, entries };
        (0..2).for_each(|side| lexicon.measure(side, &sample, &alike));
        lexicon
    }

    /// Finds how reliable the entries of one side are.
    fn measure(&mut self, side: usize, sample: &[[Unit; 2]], alike: &[[u32; 2]]) {
        // A link was chosen for its meetings, so one of them is not counted. A like spelling is
        // worth one.
        let mut tallies = vec![(-1.0_f32, 2.0_f32); self.entries[side].len()];
        alike.iter().for_each(|link| tallies[link[side] as usize].0 = 1.0);
        let mut echoed_in = vec![usize::MAX; tallies.len()];
        for (index, pair) in sample.iter().enumerate() {
            for &word in &pair[1 - side].words {
                for &echo in &self.entries[1 - side][word as usize].translations {
                    echoed_in[echo as usize] = index;
                }
            }
            for word in pair[side].words.iter().map(|&word| word as usize) {
                let length = pair[1 - side].length;
                let chance =
                    1.0 - 1.0 / (1.0 + chance_odds(length, self.entries[side][word].rarity));
                tallies[word].0 += f32::from(echoed_in[word] == index) - chance;
                tallies[word].1 += 1.0 - chance;
            }
        }
        for (entry, (echoed, seen)) in self.entries[side].iter_mut().zip(tallies) {
            if !entry.translations.is_empty() {
                entry.reliability = (echoed / seen).clamp(0.0, 0.95);
            }
        }
    }

    pub fn read(&self, side: usize, unit: &Unit) -> Reading {
        let (mut known, mut echoes) = (Vec::new(), Vec::new());
        for &entry in unit.words.iter().filter_map(|word| self.numbers[side].get(word)) {
            let Entry { ref translations, reliability, rarity } =
                self.entries[side][entry as usize];
            echoes.extend(translations.iter().filter(|&&it| self.is_telling(1 - side, it)));
            if self.is_telling(side, entry) {
                known.push(Known { entry, reliability, rarity });
            }
        }
        if known.len() > u64::BITS as usize {
            known.sort_by(|a, b| b.rarity.total_cmp(&a.rarity));
            known.truncate(u64::BITS as usize);
        }
        known.sort_unstable_by_key(|word| word.entry);
        echoes.sort_unstable();
        echoes.dedup();
        let unechoed = known.iter().map(|word| f64::from(1.0 - word.reliability)).product();
        Reading { length: unit.length, known, echoes, unechoed }
    }

    fn is_telling(&self, side: usize, entry: u32) -> bool {
        self.entries[side][entry as usize].reliability > 0.1
    }
}

impl Known {
    /// How much likelier a text of this length is a translation if it echoes the word than if not.
    pub fn odds(&self, length: f32) -> f32 {
        (1.0 + self.reliability / chance_odds(length, self.rarity)) / (1.0 - self.reliability)
    }
}

impl Reading {
    /// A bit for each known word that `other` echoes.
    pub fn echoed_by(&self, other: &Self) -> u64 {
        let (mut bits, mut ours, mut theirs) = (0, 0, 0);
        while let (Some(word), Some(&echo)) = (self.known.get(ours), other.echoes.get(theirs)) {
            bits |= u64::from(word.entry == echo) << ours;
            ours += usize::from(word.entry <= echo);
            theirs += usize::from(word.entry >= echo);
        }
        bits
    }

    /// The log odds that a text of this length, with these echoes, holds its translation.
    pub fn log_odds(&self, mut echoed: u64, length: f32) -> f32 {
        let mut odds = self.unechoed;
        while echoed != 0 {
            odds *= f64::from(self.known[echoed.trailing_zeros() as usize].odds(length));
            echoed &= echoed - 1;
        }
        WEIGHT * libm::log(odds.min(f64::MAX)) as f32
    }
}

/// The odds that a text of this length has a word of this rarity by chance: about eˣ − 1.
fn chance_odds(length: f32, rarity: f32) -> f32 {
    let expected = length / rarity;
    expected * (1.0 + expected / 2.0)
}

/// Evenly spaced beads, each side as one unit whose words are numbered.
fn sample(
    units: &[Vec<Unit>; 2],
    beads: &[Bead],
    numbers: &[FxHashMap<u32, u32>; 2],
) -> Vec<[Unit; 2]> {
    let part = |bead: &Bead, side: usize| &units[side][bead.sides[side].clone()];
    let size: usize = beads.iter().flat_map(|bead| part(bead, 0)).map(|it| it.words.len()).sum();
    let joined = |bead: &Bead, side: usize| {
        let words = part(bead, side).iter().flat_map(|unit| &unit.words);
        let mut words: Vec<u32> = words.map(|word| numbers[side][word]).collect();
        words.sort_unstable();
        words.dedup();
        Unit { length: part(bead, side).iter().map(|unit| unit.length).sum(), words }
    };
    let pairs = beads.iter().step_by(size / SAMPLE_WORDS + 1);
    let pairs = pairs.map(|bead| [joined(bead, 0), joined(bead, 1)]);
    pairs.filter(|pair| pair.iter().all(|side| side.words.len() <= LONGEST)).collect()
}

/// How often a word has met the one at hand.
#[derive(Clone, Default)]
struct Meetings {
    all: u32,
    apart: u32,
    /// The first pair that is apart from the last of those.
    next: usize,
}

/// Each word of either side with the word that it is most strongly associated with, if any.
fn associated(pairs: &[[Unit; 2]], words: [usize; 2]) -> Vec<[u32; 2]> {
    let (mut places, mut counts) = (vec![Vec::new(); words[0]], vec![0; words[1]]);
    for (at, [source, target]) in pairs.iter().enumerate() {
        source.words.iter().for_each(|&word| places[word as usize].push(at));
        target.words.iter().for_each(|&word| counts[word as usize] += 1);
    }
    let all = pairs.len();
    let x_log_x: Vec<f64> = (0..=all).map(|x| x as f64 * libm::log(x.max(1) as f64)).collect();
    let association = |both: usize, ours: usize, theirs: usize| {
        let sum = |counts: [usize; 4]| counts.iter().map(|&count| x_log_x[count]).sum::<f64>();
        let cells = [both, ours - both, theirs - both, all + both - ours - theirs];
        2.0 * (sum(cells) - sum([ours, all - ours, theirs, all - theirs]) + x_log_x[all]) as f32
    };
    let mut best = words.map(|words| vec![(MIN_ASSOCIATION, None); words]);
    let (mut meetings, mut met) = (vec![Meetings::default(); words[1]], Vec::new());
    for (source, places) in (0..).zip(&places).filter(|(_, it)| it.len() >= MIN_MEETINGS as usize) {
        for &at in places {
            for &target in &pairs[at][1].words {
                let own = &mut meetings[target as usize];
                own.all += 1;
                if at >= own.next {
                    (own.apart, own.next) = (own.apart + 1, at + APART);
                    met.extend((own.apart == MIN_MEETINGS).then_some(target));
                }
            }
        }
        for target in met.drain(..) {
            let (both, theirs) = (meetings[target as usize].all as usize, counts[target as usize]);
            if both * all > places.len() * theirs {
                let (link, strength) = ([source, target], association(both, places.len(), theirs));
                for side in 0..2 {
                    let best = &mut best[side][link[side] as usize];
                    if strength > best.0 {
                        *best = (strength, Some(link));
                    }
                }
            }
        }
        for &target in places.iter().flat_map(|&at| &pairs[at][1].words) {
            meetings[target as usize] = Meetings::default();
        }
    }
    best.iter().flatten().filter_map(|(_, link)| *link).collect()
}
