//! Metropolis-Hastings within Gibbs sampling over the trees of a bitext (Snyder et al. 2009,
//! section 3.5), with the parameters integrated out.
//!
//! The paper takes one pair out of the counts, samples it, and puts it back. To use several
//! threads, this sampler takes out a fixed block of pairs, at most a 64th of the corpus. The one
//! difference is that the pairs of a block do not see each other's counts.

use std::ops::Range;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::bracketing::{Bracketing, Inside};
use super::ccm::Ccm;
use super::corpus::Corpus;
use super::coupling::{Coupling, LinkSums, TreePair};
use super::regions::{Posterior, Tally};
use super::{CcmParser, CouplingSettings, ModelSettings, Proposals, Settings};
use treegraft_kernels::learn::{Learner, Random, random};
use treegraft_kernels::tensor::{Dtype, Row};
use treegraft_syntax::{Pair, Side, Span, Tree};

/// The most pairs that are sampled side by side, and the fewest blocks that a corpus is cut into.
const BLOCK: usize = 64;

/// How many pairs one step visits.
const PAIRS_A_STEP: usize = 4096;

/// The chance that an aligned pair of nodes is pinned. With more, regions get too small to change.
const PIN_CHANCE: f64 = 0.5;

/// Whether the two languages learn from each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Languages {
    /// `ccm`: they do not, and links are ignored.
    Apart,
    /// `biccm`: their trees are aligned.
    Coupled,
}

/// Samples trees for both sides of a bitext.
pub struct Sampler {
    settings: ModelSettings,
    coupling: CouplingSettings,
    languages: Languages,
    seed: u64,
    /// Where each training pair stands among the pairs given.
    admitted: Vec<usize>,
    corpora: [Corpus; 2],
    links: Vec<LinkSums>,
}

/// Where the Markov chain stands.
#[derive(Serialize, Deserialize)]
pub struct Chain {
    #[serde(with = "super::analyses")]
    pub(super) analyses: Vec<Analysis>,
    #[serde(with = "treegraft_kernels::tensor::rows")]
    sweeps: Vec<Sweep>,
    /// How many proposals this sweep has accepted so far.
    accepted: usize,
    /// How many it has rejected.
    #[serde(default)]
    rejected: usize,
    /// These follow from the analyses, so a checkpoint goes without them.
    #[serde(skip)]
    counts: Option<Counts>,
}

/// The source tree and the target tree of a pair, and which of their nodes are aligned.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Analysis {
    pub trees: [Bracketing; 2],
    pub aligned: Vec<[usize; 2]>,
}

struct Counts {
    models: [Ccm; 2],
    coupling: Coupling,
}

/// How one pass over the corpus went.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// The share that were accepted of the proposals to change a tree. Without coupling, all are.
    pub acceptance: f64,
    /// The log probability of the tags and link scores, given the trees and alignments at its end.
    pub log_likelihood: f64,
}

impl Row for Sweep {
    const DTYPE: Dtype = Dtype::F64;
    const WIDTH: usize = 2;

    fn write(&self, bytes: &mut [u8]) {
        [self.acceptance, self.log_likelihood].write(bytes);
    }

    fn read(bytes: &[u8]) -> Option<Self> {
        let [acceptance, log_likelihood] = Row::read(bytes)?;
        Some(Self { acceptance, log_likelihood })
    }
}

/// The last sample for one pair, over all its tokens.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    /// The pair's index among those that the sampler was given.
    pub pair: usize,
    /// The source tree and the target tree.
    pub trees: [Tree; 2],
    /// The aligned nodes, words included: a source span and a target span each.
    pub aligned: Vec<[Span; 2]>,
}

/// What sampling leaves.
#[derive(Clone, Debug, PartialEq)]
pub struct Induced {
    /// For the source and for the target.
    pub parsers: [CcmParser; 2],
    /// One for each pair that the settings admit.
    pub samples: Vec<Sample>,
    /// In order.
    pub sweeps: Vec<Sweep>,
}

impl Sampler {
    /// Prepares to sample those of the pairs that the settings admit.
    pub fn new(pairs: &[Pair], languages: Languages, settings: &Settings, seed: u64) -> Self {
        let Settings { model: settings, coupling, .. } = settings.clone();
        let admitted: Vec<usize> =
            (0..pairs.len()).filter(|&p| settings.admits(&pairs[p])).collect();
        let corpus = |side| {
            let text: Vec<_> = pairs.iter().map(|pair| pair.side(side)).collect();
            let training: Vec<_> = admitted.iter().map(|&pair| text[pair]).collect();
            Corpus::new(&training, &text, &settings)
        };
        let corpora: [_; 2] = rayon::join(|| corpus(Side::Source), || corpus(Side::Target)).into();
        let links = (admitted.iter().enumerate())
            .map(|(index, &pair)| {
                LinkSums::new(&pairs[pair].links, corpora.each_ref().map(|c| &c.sentences[index]))
            })
            .collect();
        Self { settings, coupling, languages, seed, admitted, corpora, links }
    }

    fn steps_a_sweep(&self) -> usize {
        self.admitted.len().div_ceil(PAIRS_A_STEP)
    }

    fn tree_pair<'a>(&'a self, pair: usize, trees: &'a [Bracketing; 2]) -> TreePair<'a> {
        TreePair::new(&self.corpora, pair, trees, &self.links[pair], |_, span| span)
    }

    /// Adds the analyses of some pairs to the counts (`change` is 1), or takes them out (-1).
    fn count(&self, counts: &mut Counts, analyses: &[Analysis], pairs: Range<usize>, change: i32) {
        let Counts { models, coupling } = counts;
        let count_trees = |(side, model): (usize, &mut Ccm)| {
            for pair in pairs.clone() {
                model.count(&self.corpora[side], pair, &analyses[pair].trees[side], change);
            }
        };
        let count_alignments = || {
            for pair in pairs.clone().filter(|_| self.languages == Languages::Coupled) {
                let Analysis { trees, aligned } = &analyses[pair];
                coupling.count(&self.tree_pair(pair, trees), aligned, change);
            }
        };
        rayon::join(|| models.par_iter_mut().enumerate().for_each(count_trees), count_alignments);
    }

    fn counts(&self, analyses: &[Analysis]) -> Counts {
        let models = self.corpora.each_ref().map(Ccm::new);
        let mut counts = Counts { models, coupling: Coupling::new(&self.coupling) };
        self.count(&mut counts, analyses, 0..analyses.len(), 1);
        counts
    }

    /// Samples a pair that is not counted.
    fn resample(
        &self,
        counts: &Counts,
        pair: usize,
        now: &mut Analysis,
        random: &mut Random,
    ) -> Tally {
        let odds = [0, 1].map(|s| counts.models[s].odds(&self.corpora[s], pair, &self.settings));
        if self.languages == Languages::Apart {
            for (tree, odds) in now.trees.iter_mut().zip(&odds) {
                let whole = tree.0[0];
                *tree = Inside::new(whole.end, |span| odds[span]).sample(whole, random);
            }
            return Tally { accepted: 1, rejected: 0 };
        }
        let posterior = Posterior {
            corpora: &self.corpora,
            pair,
            links: &self.links[pair],
            odds: &odds,
            weights: &counts.coupling.weights(),
        };
        let pin_chance = match self.coupling.proposals {
            Proposals::Regions => PIN_CHANCE,
            Proposals::Whole => 0.0,
        };
        posterior.resample(now, pin_chance, random)
    }

    fn sample(&self, pair: usize, Analysis { trees, aligned }: &Analysis) -> Sample {
        let tags = self.corpora.each_ref().map(|corpus| &corpus.sentences[pair]);
        let spans = |nodes: &[usize; 2]| [0, 1].map(|s| tags[s].restore(trees[s].0[nodes[s]]));
        Sample {
            pair: self.admitted[pair],
            trees: [0, 1].map(|side| tags[side].tree(trees[side].0.iter().copied())),
            aligned: aligned.iter().map(spans).collect(),
        }
    }
}

impl Learner for Sampler {
    type State = Chain;
    type Model = Induced;

    fn steps(&self) -> usize {
        self.settings.sweeps * self.steps_a_sweep()
    }

    fn start(&self) -> Chain {
        let prior = Coupling::new(&self.coupling);
        let initial = |pair: usize| {
            let random = &mut random(self.seed, &[pair]);
            let trees = self.corpora.each_ref().map(|corpus| {
                Bracketing::initial(
                    corpus.sentences[pair].length(),
                    self.settings.initial_trees,
                    random,
                )
            });
            let aligned = match self.languages {
                Languages::Apart => Vec::new(),
                Languages::Coupled => prior
                    .weights()
                    .alignments(&self.tree_pair(pair, &trees), |_, _| 1.0)
                    .sample(random),
            };
            Analysis { trees, aligned }
        };
        let analyses = (0..self.admitted.len()).into_par_iter().map(initial).collect();
        Chain { analyses, sweeps: Vec::new(), accepted: 0, rejected: 0, counts: None }
    }

    fn step(&self, chain: &mut Chain, step: usize) {
        let Chain { analyses, sweeps, accepted, rejected, counts } = chain;
        let counts = counts.get_or_insert_with(|| self.counts(analyses));
        let first = step % self.steps_a_sweep() * PAIRS_A_STEP;
        let end = analyses.len().min(first + PAIRS_A_STEP);
        let size = (analyses.len() / BLOCK).clamp(1, BLOCK);
        for block in (first..end).step_by(size).map(|start| start..end.min(start + size)) {
            self.count(counts, analyses, block.clone(), -1);
            let resample = |(analysis, pair): (&mut Analysis, usize)| {
                let random = &mut random(self.seed, &[pair, step]);
                self.resample(counts, pair, analysis, random)
            };
            let pairs = analyses[block.clone()].par_iter_mut().zip(block.clone());
            for tally in pairs.map(resample).collect::<Vec<_>>() {
                *accepted += tally.accepted;
                *rejected += tally.rejected;
            }
            self.count(counts, analyses, block, 1);
        }
        if end == analyses.len() {
            let [source, target] =
                counts.models.each_ref().map(|m| m.log_likelihood(&self.settings));
            let proposed = *accepted + std::mem::take(rejected);
            sweeps.push(Sweep {
                acceptance: std::mem::take(accepted) as f64 / proposed.max(1) as f64,
                log_likelihood: source + target + counts.coupling.log_likelihood(),
            });
        }
    }

    fn finish(&self, Chain { analyses, sweeps, counts, .. }: Chain) -> Induced {
        let models = counts.unwrap_or_else(|| self.counts(&analyses)).models;
        let parsers = [0, 1].map(|side| models[side].parser(&self.corpora[side], &self.settings));
        let samples = analyses.iter().enumerate().map(|(pair, last)| self.sample(pair, last));
        Induced { parsers, samples: samples.collect(), sweeps }
    }
}
