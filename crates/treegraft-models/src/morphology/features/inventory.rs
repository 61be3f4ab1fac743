//! The features that the trees have used, and a distribution over all their combinations.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::fits_in_cell;

/// How many words the combinations that were never seen count as.
const NOVELTY: f32 = 3.0;
/// How many words a value counts as with a tag that it was not seen with.
const OTHER_TAGS: f32 = 0.3;

/// Every `Name=Value` of the trees, and what goes with each tag.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Inventory {
    /// In UD's order. `Name=` stands for the lack of that feature.
    pub values: Vec<String>,
    pub tags: BTreeMap<String, Paradigm>,
}

/// The features of one tag. Values are numbered as in [`Inventory::values`].
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Paradigm {
    /// For each feature, its values with their shares.
    features: Vec<Vec<(u32, f32)>>,
    /// The cells that were seen, as one value for each feature, and how many forms had each.
    cells: Vec<(Vec<u32>, f32)>,
}

/// What scores make of a [`Paradigm`]. A cell is as likely as its prior times the exponent of its
/// values' scores. The prior is its count, plus a little for any combination of values, so that the
/// sum over all combinations is a product of sums.
pub struct Distribution<'a> {
    paradigm: &'a Paradigm,
    /// For each seen cell, the probability that its count gives it.
    seen: Vec<f32>,
    /// The probability that is left for free combinations.
    free: f32,
    /// Among those, the probability of each value of each feature.
    values: Vec<Vec<f32>>,
}

/// The name of a feature, with its `=`.
fn name(value: &str) -> &str {
    &value[..value.find('=').map_or(value.len(), |at| at + 1)]
}

/// The well-formed features of a cell.
pub fn values_of(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('|').filter(|value| name(value) != *value)
}

impl Inventory {
    /// From each distinct tag, form and cell.
    pub fn new(words: &BTreeSet<(&str, &str, &str)>) -> Self {
        let values = words.iter().flat_map(|(_, _, cell)| values_of(cell));
        let values: BTreeSet<&str> = values.flat_map(|value| [value, name(value)]).collect();
        let mut values: Vec<String> = values.into_iter().map(String::from).collect();
        values.sort_by_cached_key(|value| {
            (name(value).trim_end_matches('=').to_lowercase(), value.clone())
        });
        let mut by_tag: BTreeMap<&str, BTreeMap<&str, f32>> = BTreeMap::new();
        for (tag, _, cell) in words {
            *by_tag.entry(tag).or_default().entry(cell).or_default() += 1.0;
        }
        let tags = by_tag.iter().map(|(&tag, cells)| (tag.into(), Paradigm::new(&values, cells)));
        Self { tags: tags.collect(), values }
    }

    /// The cell with these values.
    pub fn write(&self, values: &[u32]) -> String {
        let values = values.iter().map(|&value| self.values[value as usize].as_str());
        Vec::from_iter(values.filter(|value| name(value) != *value)).join("|")
    }

    pub fn is_sound(&self) -> bool {
        let exists = |&value: &u32| (value as usize) < self.values.len();
        let is_sound = |Paradigm { features, cells }: &Paradigm| {
            features
                .iter()
                .all(|values| !values.is_empty() && values.iter().all(|it| exists(&it.0)))
                && cells
                    .iter()
                    .all(|(cell, _)| cell.len() == features.len() && cell.iter().all(exists))
        };
        self.tags.values().all(is_sound) && self.values.iter().all(|value| fits_in_cell(value))
    }
}

impl Paradigm {
    fn new(all: &[String], counts: &BTreeMap<&str, f32>) -> Self {
        let used: BTreeSet<&str> =
            counts.keys().flat_map(|cell| values_of(cell)).map(name).collect();
        let numbered: Vec<(u32, &String)> = (0..).zip(all).collect();
        let features = numbered.chunk_by(|a, b| name(a.1) == name(b.1));
        let features = features.filter(|values| used.contains(name(values[0].1)));
        let shares = |values: &[(u32, &String)]| {
            values.iter().map(|it| (it.0, OTHER_TAGS / values.len() as f32)).collect()
        };
        let mut paradigm = Self { features: features.map(shares).collect(), cells: Vec::new() };
        let mut cells: BTreeMap<Vec<u32>, f32> = BTreeMap::new();
        for (cell, count) in counts {
            *cells.entry(paradigm.read(all, cell)).or_default() += count;
        }
        let total = counts.values().sum::<f32>() + OTHER_TAGS;
        for (feature, values) in paradigm.features.iter_mut().enumerate() {
            for (value, share) in values {
                let having = cells.iter().filter(|(cell, _)| cell[feature] == *value);
                *share = (*share + having.map(|(_, count)| count).sum::<f32>()) / total;
            }
        }
        paradigm.cells = cells.into_iter().collect();
        paradigm
    }

    /// The value that a cell has for each feature.
    pub fn read(&self, all: &[String], cell: &str) -> Vec<u32> {
        let is_given = |it: &&(u32, f32)| values_of(cell).any(|value| value == all[it.0 as usize]);
        self.features
            .iter()
            .map(|values| values.iter().find(is_given).unwrap_or(&values[0]).0)
            .collect()
    }

    /// Whether all its words have had the same cell, and no feature.
    pub fn is_bare(&self) -> bool {
        self.features.is_empty()
    }

    /// The distribution for one score a value.
    pub fn distribution(&self, scores: &[f32]) -> Distribution<'_> {
        // Each feature's scores are shifted so that its free values sum to 1.
        let mut factors = vec![0.0; scores.len()];
        let mut values = Vec::with_capacity(self.features.len());
        for feature in &self.features {
            let best = feature.iter().map(|it| scores[it.0 as usize]).fold(f32::MIN, f32::max);
            let mut sum = 0.0;
            for &(value, share) in feature {
                factors[value as usize] = f64::from(libm::expf(scores[value as usize] - best));
                sum += f64::from(share) * factors[value as usize];
            }
            feature.iter().for_each(|it| factors[it.0 as usize] /= sum);
            values.push(feature.iter().map(|it| it.1 * factors[it.0 as usize] as f32).collect());
        }
        let weight = |(cell, count): &(Vec<u32>, f32)| {
            cell.iter().fold(f64::from(*count), |weight, &value| weight * factors[value as usize])
        };
        let weights: Vec<f64> = self.cells.iter().map(weight).collect();
        let total = weights.iter().sum::<f64>() + f64::from(NOVELTY);
        let seen = weights.iter().map(|weight| (weight / total) as f32).collect();
        Distribution { paradigm: self, seen, free: (f64::from(NOVELTY) / total) as f32, values }
    }
}

impl Distribution<'_> {
    /// The likeliest cell, and its probability.
    pub fn best(&self) -> (Vec<u32>, f32) {
        let likeliest = |(values, shares): (&Vec<(u32, f32)>, &Vec<f32>)| {
            let at = (0..shares.len()).max_by(|&a, &b| shares[a].total_cmp(&shares[b]));
            values[at.unwrap_or(0)].0
        };
        let cell: Vec<u32> =
            self.paradigm.features.iter().zip(&self.values).map(likeliest).collect();
        let most = self.as_combination(&cell);
        let mut best = (&cell, most);
        for ((cell, _), seen) in self.paradigm.cells.iter().zip(&self.seen) {
            if seen + most <= best.1 {
                continue;
            }
            let probability = seen + self.as_combination(cell);
            if probability > best.1 {
                best = (cell, probability);
            }
        }
        (best.0.clone(), best.1)
    }

    fn as_combination(&self, cell: &[u32]) -> f32 {
        let features = self.paradigm.features.iter().zip(&self.values).zip(cell);
        features.fold(self.free, |product, ((values, shares), value)| {
            product * shares.get(value.wrapping_sub(values[0].0) as usize).unwrap_or(&0.0)
        })
    }

    /// Takes the probability of each value from its entry in `totals`.
    pub fn subtract_from(&self, totals: &mut [f32]) {
        for ((cell, _), seen) in self.paradigm.cells.iter().zip(&self.seen) {
            cell.iter().for_each(|&value| totals[value as usize] -= seen);
        }
        for (values, shares) in self.paradigm.features.iter().zip(&self.values) {
            values
                .iter()
                .zip(shares)
                .for_each(|(it, share)| totals[it.0 as usize] -= self.free * share);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_distribution_is_that_of_enumerating_every_combination() {
        let cells = ["A=x|B=u", "A=x|B=u", "A=y", "B=v", ""];
        let words = ["a", "b", "c", "d", "e"].into_iter().zip(cells);
        let inventory = Inventory::new(&words.map(|(form, cell)| ("T", form, cell)).collect());
        let paradigm = &inventory.tags["T"];
        let scores: [f32; 6] = [0.3, -1.0, 1.5, -0.2, 0.1, 2.0];
        let mut all = Vec::new();
        for (a, share_a) in &paradigm.features[0] {
            for (b, share_b) in &paradigm.features[1] {
                let seen = paradigm.cells.iter().find(|(cell, _)| *cell == [*a, *b]);
                let prior = seen.map_or(0.0, |it| it.1) + NOVELTY * share_a * share_b;
                all.push((vec![*a, *b], prior * (scores[*a as usize] + scores[*b as usize]).exp()));
            }
        }
        let total: f32 = all.iter().map(|it| it.1).sum();
        let distribution = paradigm.distribution(&scores);
        let mut marginals = [0.0; 6];
        for (cell, weight) in &all {
            cell.iter().for_each(|&value| marginals[value as usize] += weight / total);
        }
        distribution.subtract_from(&mut marginals);
        assert!(marginals.iter().all(|rest| rest.abs() < 1e-5), "{marginals:?}");
        let best = all.iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        let (cell, probability) = distribution.best();
        assert!(cell == best.0 && (probability - best.1 / total).abs() < 1e-5);
    }
}
