//! The training loop of every neural model: minibatch descent over a mix of corpora.
//!
//! A minibatch is a fixed number of shards, each a few sentences of about one length. The shards'
//! gradients are summed in order, so the number of threads does not change the model.

use std::ops::Range;

use rand::seq::SliceRandom;
use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::adam::Adam;
use super::{DropoutRates, Gradient, Weights};
use treegraft_kernels::learn::{Learner, Random, random};

/// The shards of a minibatch. Further threads share a shard's directions, sentences and products.
const SHARDS: usize = 4;
/// The share of the steps over which the learning rate rises. It then falls to zero.
const WARM_UP: f32 = 0.04;

/// A model with a loss that can be differentiated.
pub trait Network: Clone + Send + Sync + Serialize + DeserializeOwned {
    /// A sentence with what is known about it.
    type Example: Sync;

    /// The number of words in an example.
    fn length(example: &Self::Example) -> usize;

    /// The numbers to learn.
    fn weights_mut(&mut self) -> &mut Weights;

    /// Returns the loss summed over `examples`, and adds its gradient to `gradient`.
    fn loss(
        &self,
        examples: &[&Self::Example],
        dropout: DropoutRates,
        random: &mut Random,
        gradient: &mut Gradient,
    ) -> f32;
}

/// Examples, and how much of the training they get.
pub struct Corpus<E> {
    /// The examples.
    pub examples: Vec<E>,
    /// How often each is seen. A fraction stands for a random part of a pass.
    pub passes: f32,
    /// The part of the training, within `0.0..1.0`, over which the passes are spread.
    pub during: Range<f32>,
}

impl<E> Corpus<E> {
    /// A corpus whose passes are spread over the whole training.
    pub fn new(examples: Vec<E>, passes: f32) -> Self {
        Self { examples, passes, during: 0.0..1.0 }
    }
}

/// How a [`Trainer`] descends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Schedule {
    /// The highest learning rate.
    pub rate: f32,
    /// About how many words make a minibatch.
    pub batch_words: usize,
    /// What is hidden from the encoder.
    pub dropout: DropoutRates,
    /// Decides the order of the examples and the dropout.
    pub seed: u64,
}

/// Trains a network, new or already trained, one minibatch a step.
pub struct Trainer<N: Network> {
    network: N,
    corpora: Vec<Corpus<N::Example>>,
    shards: Vec<Shard>,
    schedule: Schedule,
}

struct Shard {
    /// When it is due, between 0 and 1.
    time: f32,
    corpus: usize,
    examples: Vec<usize>,
}

/// A network part of the way through its training.
#[derive(Serialize, Deserialize)]
pub struct TrainingState<N> {
    network: N,
    optimiser: Adam,
}

impl<N: Network> Trainer<N> {
    /// Plans the training of `network` on a mix of `corpora`.
    pub fn new(network: N, corpora: Vec<Corpus<N::Example>>, schedule: Schedule) -> Self {
        let mut shards = Vec::new();
        for (index, corpus) in corpora.iter().enumerate() {
            let lengths: Vec<usize> = corpus.examples.iter().map(N::length).collect();
            let mut groups = Vec::new();
            for pass in 0..corpus.passes.ceil() as usize {
                let mut random = random(schedule.seed, &[0, index, pass]);
                let whole = group_by_length(&lengths, schedule.batch_words / SHARDS, &mut random);
                let share = (corpus.passes - pass as f32).min(1.0);
                let wanted = (whole.len() as f32 * share).ceil() as usize;
                groups.extend(whole.into_iter().take(wanted));
            }
            let interval = (corpus.during.end - corpus.during.start) / groups.len() as f32;
            shards.extend(groups.into_iter().enumerate().map(|(turn, examples)| {
                let time = corpus.during.start + (turn as f32 + 0.5) * interval;
                Shard { time, corpus: index, examples }
            }));
        }
        shards.sort_by(|a, b| a.time.total_cmp(&b.time));
        Self { network, corpora, shards, schedule }
    }

    fn rate(&self, step: usize) -> f32 {
        let done = (step as f32 + 0.5) / self.steps() as f32;
        self.schedule.rate * (done / WARM_UP).min((1.0 - done) / (1.0 - WARM_UP))
    }
}

/// One pass in random order, as groups of examples of about one length and about `words` words.
fn group_by_length(lengths: &[usize], words: usize, random: &mut Random) -> Vec<Vec<usize>> {
    let mut order: Vec<usize> = (0..lengths.len()).collect();
    order.shuffle(random);
    order.sort_by_key(|&example| lengths[example]);
    let (mut groups, mut filled) = (Vec::<Vec<usize>>::new(), 0);
    for example in order {
        // The encoder adds two markers to each sentence.
        let length = lengths[example] + 2;
        match groups.last_mut() {
            Some(group) if filled + length / 2 <= words => group.push(example),
            _ => {
                groups.push(vec![example]);
                filled = 0;
            }
        }
        filled += length;
    }
    groups.shuffle(random);
    groups
}

impl<N: Network> Learner for Trainer<N> {
    type State = TrainingState<N>;
    type Model = N;

    fn steps(&self) -> usize {
        self.shards.len().div_ceil(SHARDS)
    }

    fn start(&self) -> TrainingState<N> {
        let mut network = self.network.clone();
        TrainingState { optimiser: Adam::new(network.weights_mut()), network }
    }

    fn step(&self, state: &mut TrainingState<N>, step: usize) {
        let TrainingState { network, optimiser } = state;
        let batch = &self.shards[step * SHARDS..self.shards.len().min((step + 1) * SHARDS)];
        let mut gradients: Vec<_> =
            batch.iter().map(|_| Gradient::new(network.weights_mut())).collect();
        gradients.par_iter_mut().zip(batch).enumerate().for_each(|(index, (gradient, shard))| {
            let corpus = &self.corpora[shard.corpus].examples;
            let examples: Vec<_> = shard.examples.iter().map(|&example| &corpus[example]).collect();
            let mut random = random(self.schedule.seed, &[1, step, index]);
            network.loss(&examples, self.schedule.dropout, &mut random, gradient);
        });
        optimiser.update(network.weights_mut(), gradients, self.rate(step));
    }

    fn finish(&self, state: TrainingState<N>) -> N {
        state.network
    }
}
