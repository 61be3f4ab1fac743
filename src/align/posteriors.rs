//! Link posteriors of one pair, in each direction, under Model 1 or the HMM.

use pulp::Arch;

use super::jumps::Jumps;
use super::lexicon::Emissions;
use crate::kernels::hmm::Hmm;

const TENSION: f32 = 3.0;

/// The posteriors of the model in which the words of one side pick positions on the other.
pub struct Posteriors {
    width: usize,
    links: Vec<f32>,
    /// The expected moves between positions; none under Model 1.
    pub moves: Vec<f32>,
}

impl Posteriors {
    /// IBM Model 1 with a preference for the diagonal, after Dyer et al. (2013).
    pub fn of_model_one(emissions: &Emissions, positions: usize) -> Self {
        let Emissions { width, linked, unlinked } = emissions;
        let mut links = linked.clone();
        let place = |index: usize, length: usize| (index as f32 + 0.5) / length as f32;
        for (word, row) in links.chunks_mut(*width).enumerate() {
            let row = &mut row[1..=positions];
            let (mut priors, mut total) = (0.0, 0.0);
            for (position, weight) in row.iter_mut().enumerate() {
                let distance = (place(position, positions) - place(word, unlinked.len())).abs();
                let prior = 1.0 / (1.0 + TENSION * distance).powi(2);
                *weight *= prior;
                priors += prior;
                total += *weight;
            }
            let scale = 1.0 / (total + priors * unlinked[word]);
            row.iter_mut().for_each(|weight| *weight *= scale);
        }
        Self { width: *width, links, moves: Vec::new() }
    }

    /// The HMM, over positions whose words have these `classes`.
    pub fn of_hmm(emissions: &Emissions, jumps: &Jumps, classes: &[usize]) -> Self {
        let Emissions { width, linked, unlinked } = emissions;
        let (moves, end) = jumps.moves(classes, *width);
        let hmm =
            Hmm { width: *width, moves: &moves, start: 0, end: &end, emissions: linked, unlinked };
        let expected = hmm.expectations(Arch::new());
        Self { width: *width, links: expected.links, moves: expected.moves }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The probability that `word` picks `position`; both counted from 0.
    pub fn link(&self, word: usize, position: usize) -> f32 {
        self.links[word * self.width + position + 1]
    }

    /// The position that `word` most likely picks, unless it more likely picks none.
    pub fn choice(&self, word: usize) -> Option<usize> {
        let row = self.links[word * self.width..][1..self.width].iter().enumerate();
        let (position, &best) = row.max_by(|a, b| a.1.total_cmp(b.1))?;
        (best > self.unlinked(word).max(0.0)).then_some(position)
    }

    /// The probability that `word` picks no position.
    pub fn unlinked(&self, word: usize) -> f32 {
        1.0 - self.links[word * self.width..][..self.width].iter().sum::<f32>()
    }
}
