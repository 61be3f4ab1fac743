//! The link posteriors of one pair in one direction, under Model 1 (Brown et al. 1993) or the
//! HMM (Vogel et al. 1996).

use super::jumps::Jumps;
use super::lexicon::Emissions;
use treegraft_kernels::hmm::Hmm;
use treegraft_kernels::vector::{add, sum};
use treegraft_kernels::vectorized;

/// How strongly Model 1 prefers the diagonal.
const TENSION: f32 = 4.0;
/// Sentences shorter than this get less: their neighbours lie far apart on the diagonal, and could
/// never be seen to swap.
const SHORT: f32 = 15.0;
/// How many links from other words halve the appeal of a position.
const CROWDING: f32 = 0.5;

/// The posteriors of a model in which the words of one side pick positions on the other.
pub struct Posteriors {
    width: usize,
    /// Laid out as the emissions are.
    links: Vec<f32>,
}

impl Posteriors {
    /// IBM Model 1 with a preference for the diagonal, after Dyer et al. (2013).
    pub fn of_model_one(emissions: Emissions, positions: usize) -> Self {
        let Emissions { width, linked: mut links, unlinked } = emissions;
        let words = positions.max(unlinked.len()) as f32;
        let tension = TENSION * (words / SHORT).min(1.0).powi(4);
        let place = |index: usize, length: usize| tension * (index as f32 + 0.5) / length as f32;
        let mut places = vec![f32::INFINITY; width];
        (0..positions).for_each(|position| places[position + 1] = place(position, positions));
        let mut priors = vec![0.0; width];
        vectorized(
            #[inline(always)]
            || {
                for (word, row) in links.chunks_mut(width).enumerate() {
                    let own = place(word, unlinked.len());
                    for ((weight, prior), place) in row.iter_mut().zip(&mut priors).zip(&places) {
                        *prior = (1.0 + (place - own).abs()).powi(2).recip();
                        *weight *= *prior;
                    }
                    let scale = 1.0 / (sum(row) + sum(&priors) * unlinked[word]);
                    row.iter_mut().for_each(|weight| *weight *= scale);
                }
            },
        );
        Self { width, links }
    }

    /// The HMM, over positions whose words have these `classes`. Its expected jumps go to `tally`.
    pub fn of_hmm(
        emissions: &Emissions,
        jumps: &Jumps,
        classes: &[usize],
        tally: Option<&mut Jumps>,
    ) -> Self {
        let &Emissions { width, ref linked, ref unlinked } = emissions;
        let (moves, end) = vectorized(
            #[inline(always)]
            || jumps.moves(classes, width),
        );
        let count_moves = tally.is_some();
        let expected =
            Hmm { width, moves: &moves, end: &end, emissions: linked, unlinked, count_moves }
                .expectations();
        if let Some(tally) = tally {
            tally.count(classes, &expected.moves, width);
        }
        Self { width, links: expected.links }
    }

    /// The HMM with a stand-in for fertility. An HMM cannot see that a position is taken, so it
    /// is run twice, and the second run shuns the positions that other words picked in the first.
    pub fn with_fertility(mut emissions: Emissions, jumps: &Jumps, classes: &[usize]) -> Self {
        let Self { width, links } = Self::of_hmm(&emissions, jumps, classes, None);
        let mut fertilities = vec![0.0; width];
        links.chunks(width).for_each(|row| add(&mut fertilities, row));
        for (weights, links) in emissions.linked.chunks_mut(width).zip(links.chunks(width)) {
            for ((weight, own), fertility) in weights.iter_mut().zip(links).zip(&fertilities) {
                *weight *= CROWDING / (CROWDING + fertility - own);
            }
        }
        Self::of_hmm(&emissions, jumps, classes, None)
    }

    /// The probabilities that `word` picks each position, counted from 0, and then padding.
    pub fn of_word(&self, word: usize) -> &[f32] {
        &self.links[word * self.width..][1..self.width]
    }

    /// The probabilities that each word picks `position`.
    pub fn of_position(&self, position: usize) -> impl Iterator<Item = f32> {
        self.links.chunks_exact(self.width).map(move |row| row[position + 1])
    }

    /// The position that `word` most likely picks, unless it more likely picks none.
    pub fn choice(&self, word: usize) -> Option<usize> {
        let row = self.of_word(word);
        let (position, &best) = row.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1))?;
        (best > 1.0 - row.iter().sum::<f32>()).then_some(position)
    }
}
