//! How well each word of a pair translates each word of the other side.
//!
//! The probability that word `e` gives word `f` mixes estimates from their forms, each trusted as
//! far as the form of `e` is frequent, and leaves the rest to translations not yet seen:
//!
//! ```text
//! t(f | e) = Σ_form weight(e) · links(e, f) / links(e) · p(f | form of f)  +  unseen(e) · p(f)
//! ```
//!
//! All emissions of `f` are divided by `p(f)`, which changes no posterior. Each term is then the
//! count of links times one factor from `e` and one from `f`, and whole rows are done at once.

use super::counts::{Counts, SideCounts, from_fixed};
use super::table::Row;
use super::vocabulary::{FORMS, Vocabulary, Word};
use treegraft_kernels::vector::LANES;
use treegraft_kernels::vectorized;

/// The number of links at which a form is trusted by half.
const BACKOFF: f32 = 8.0;
/// The most that a form takes of the weight that longer forms have left.
const SHARE: f32 = 0.4;
/// Counts lose up to this much: a sparse prior, which keeps rare words from collecting links.
const DISCOUNT: f32 = 1.5;
/// The weight of unseen translations for even the most frequent word.
const FLOOR: f32 = 0.01;
/// Dice's coefficient up to which spellings count as unrelated.
const MIN_LIKENESS: f32 = 0.35;
/// How many links an identical spelling is worth.
const SPELLING: f32 = 0.5;
/// The odds of an average word having no link.
const UNLINKED: f32 = 0.07;
/// How many uses of a word the average is worth, in judging how often the word is linked.
const RATE_PRIOR: f32 = 2.0;

/// The weights with which the words of one side come from the positions of the other.
#[derive(Clone)]
pub struct Emissions {
    /// The padded length of a row.
    pub width: usize,
    /// A row for each word, with a column for each position. Column 0 is the sentence's start.
    pub linked: Vec<f32>,
    /// The weight of each word having no link.
    pub unlinked: Vec<f32>,
}

/// The factors that depend on one word only, in rows laid out as those of [`Emissions`].
struct Factors {
    giving: [Vec<f32>; FORMS],
    receiving: [Vec<f32>; FORMS],
    unseen: Vec<f32>,
    letter_pairs: Vec<f32>,
    unlinked: Vec<f32>,
}

impl Factors {
    #[inline(always)]
    fn new(words: &[Word], vocabulary: &Vocabulary, counts: &SideCounts) -> Self {
        let row = || vec![0.0; (words.len() + 1).next_multiple_of(LANES)];
        let rows = || std::array::from_fn(|_| row());
        let mut factors = Self {
            giving: rows(),
            receiving: rows(),
            unseen: row(),
            letter_pairs: row(),
            unlinked: Vec::with_capacity(words.len()),
        };
        let tokens = vocabulary.tokens();
        let link_rate = (counts.all_links() / tokens).clamp(0.01, 0.99);
        for (word, at) in words.iter().zip(1..) {
            let frequencies = word.forms.map(|form| vocabulary.frequency(form));
            let own_rate = (counts.links(word.forms[0]) + RATE_PRIOR * link_rate)
                / (frequencies[0] + RATE_PRIOR);
            // By its own rate alone, a word that is seldom translated would be as eager for links
            // as any; by the average alone, a word that loses links would go on to lose them all.
            let rate = own_rate.midpoint(link_rate);
            let mut left = 1.0;
            for (form, frequency) in frequencies.into_iter().enumerate() {
                let share = if form + 1 < FORMS { SHARE } else { 1.0 };
                let weight = left * share / (rate * frequency + BACKOFF);
                left -= weight * rate * frequency;
                factors.giving[form][at] = weight;
                factors.receiving[form][at] = tokens / frequency;
            }
            factors.unseen[at] = FLOOR + left;
            factors.letter_pairs[at] = word.letter_pairs.count_ones() as f32;
            factors.unlinked.push(UNLINKED * (1.0 - own_rate).max(FLOOR) / (1.0 - link_rate));
        }
        factors
    }
}

/// The emissions from source positions, and those from target positions.
pub fn emissions(
    words: &[Vec<Word>; 2],
    vocabularies: &[Vocabulary; 2],
    counts: &Counts,
) -> [Emissions; 2] {
    vectorized(
        #[inline(always)]
        || {
            let sources = Factors::new(&words[0], &vocabularies[0], &counts.sides[0]);
            let targets = Factors::new(&words[1], &vocabularies[1], &counts.sides[1]);
            let widths = [sources.unseen.len(), targets.unseen.len()];
            let mut forward = vec![0.0; words[1].len() * widths[0]];
            let mut reverse = targets.unseen.repeat(words[0].len());
            let (mut links, mut from_source) = (vec![0.0; widths[1]], vec![0.0; widths[1]]);
            let rows: Vec<_> =
                words[0].iter().map(|word| word.forms.map(|form| counts.links.row(form))).collect();
            for ((source, at), from_target) in
                words[0].iter().zip(1..).zip(reverse.chunks_mut(widths[1]))
            {
                from_source.fill(sources.unseen[at]);
                for form in 0..FORMS {
                    // A large table misses the cache, so the next source word's entries are prefetched.
                    if let Some(next) = rows.get(at).and_then(|rows| rows[form]) {
                        next.prefetch(words[1].iter().map(|target| target.forms[form]));
                    }
                    look_up(&mut links, rows[at - 1][form], form, &words[1]);
                    if form == 0 {
                        add_likeness(&mut links, source, &words[1], &targets.letter_pairs);
                    }
                    add_product(
                        &mut from_source,
                        &links,
                        sources.giving[form][at],
                        &targets.receiving[form],
                    );
                    add_product(
                        from_target,
                        &links,
                        sources.receiving[form][at],
                        &targets.giving[form],
                    );
                }
                forward
                    .chunks_exact_mut(widths[0])
                    .zip(&from_source[1..])
                    .for_each(|(row, &weight)| row[at] = weight);
            }
            [
                Emissions { width: widths[0], linked: forward, unlinked: targets.unlinked },
                Emissions { width: widths[1], linked: reverse, unlinked: sources.unlinked },
            ]
        },
    )
}

/// Sets `links` to the discounted counts in a source's `row` of one `form` of the `targets`.
#[inline(always)]
fn look_up(links: &mut [f32], row: Option<Row<'_>>, form: usize, targets: &[Word]) {
    let Some(row) = row else { return links.fill(0.0) };
    for (links, target) in links[1..].iter_mut().zip(targets) {
        *links = from_fixed(row.count(target.forms[form]));
    }
    links.iter_mut().for_each(|links| *links *= *links / (*links + DISCOUNT));
}

/// Adds part of a link for each target that is spelt like `source`, by their shared letter pairs.
#[inline(always)]
fn add_likeness(links: &mut [f32], source: &Word, targets: &[Word], sizes: &[f32]) {
    let size = source.letter_pairs.count_ones() as f32;
    for ((links, target), target_size) in links[1..].iter_mut().zip(targets).zip(&sizes[1..]) {
        let shared = (source.letter_pairs & target.letter_pairs).count_ones() as f32;
        if 2.0 * shared > MIN_LIKENESS * (size + target_size) {
            let excess =
                (2.0 * shared / (size + target_size) - MIN_LIKENESS) / (1.0 - MIN_LIKENESS);
            *links += SPELLING * excess * excess;
        }
    }
}

#[inline(always)]
fn add_product(sums: &mut [f32], links: &[f32], factor: f32, factors: &[f32]) {
    for ((sum, links), other) in sums.iter_mut().zip(links).zip(factors) {
        *sum += links * factor * other;
    }
}
