//! One direction of one LSTM layer, run over several sentences in step.
//!
//! The sentences lie one after another in the rows of a matrix. Only the recurrent product has to
//! wait for the step before; all the others are done for every word at once.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use serde::{Deserialize, Serialize};

use super::{Gradient, Linear, Slot, Weights};
use treegraft_kernels::learn::Random;
use treegraft_kernels::lstm::{self, Block, FORGET, Gates};
use treegraft_kernels::matrix::Matrix;
use treegraft_kernels::vector::{LANES, add};
use treegraft_kernels::vectorized;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Lstm {
    input: Linear,
    recurrent: Slot,
    is_backward: bool,
}

/// What a run leaves for the way back, with one row for each word.
pub struct Trace {
    gates: Matrix,
    memory_before: Matrix,
    output_before: Matrix,
    output: Matrix,
}

impl Lstm {
    /// A layer of `cells` cells, a multiple of [`LANES`].
    pub fn new(
        weights: &mut Weights,
        (inputs, cells): (usize, usize),
        is_backward: bool,
        random: &mut Random,
    ) -> Self {
        // Forget gates start open (Jozefowicz et al. 2015).
        let mut bias = Matrix::zeros(1, 4 * cells);
        for gates in cast_slice_mut::<_, Gates>(bias.values_mut()) {
            gates[FORGET].fill(1.0);
        }
        let input = Linear::with_bias(weights, inputs, bias, random);
        Self { input, recurrent: weights.add_random(cells, 4 * cells, random), is_backward }
    }

    /// The row that a sentence is at after `time` steps.
    fn row(&self, sentence: &Range<usize>, time: usize) -> usize {
        if self.is_backward { sentence.end - 1 - time } else { sentence.start + time }
    }

    /// The columns of a layer's output that belong to this direction.
    fn columns(&self, cells: usize) -> Range<usize> {
        if self.is_backward { cells..2 * cells } else { 0..cells }
    }

    /// Reads the `sentences`, which are ranges of rows of `input`.
    pub fn forward(&self, weights: &Weights, input: &Matrix, sentences: &[Range<usize>]) -> Trace {
        let cells = weights.matrix(self.recurrent).rows();
        let mut trace = Trace {
            gates: self.input.forward(weights, input),
            memory_before: Matrix::zeros(input.rows(), cells),
            output_before: Matrix::zeros(input.rows(), cells),
            output: Matrix::zeros(input.rows(), cells),
        };
        let mut states = Matrix::zeros(sentences.len(), cells);
        let mut memories = states.clone();
        let mut recurrent = Matrix::zeros(sentences.len(), 4 * cells);
        for time in 0..longest(sentences) {
            for (index, sentence) in unfinished(sentences, time) {
                let row = self.row(sentence, time);
                trace.memory_before.row_mut(row).copy_from_slice(memories.row(index));
                trace.output_before.row_mut(row).copy_from_slice(states.row(index));
                let (gates, state) = (trace.gates.row_mut(row), states.row_mut(index));
                step(gates, recurrent.row(index), memories.row_mut(index), state);
                trace.output.row_mut(row).copy_from_slice(state);
            }
            recurrent.reset(sentences.len());
            recurrent.add_product(&states, weights.packed(self.recurrent));
        }
        trace
    }

    /// Adds the states of a run to this direction's half of a layer's `output`.
    pub fn add_states(&self, trace: &Trace, output: &mut Matrix) {
        let columns = self.columns(trace.output.columns());
        for row in 0..output.rows() {
            add(&mut output.row_mut(row)[columns.clone()], trace.output.row(row));
        }
    }

    /// Goes back through the steps of a run, and replaces its gates by their gradient.
    pub fn unroll(
        &self,
        weights: &Weights,
        trace: &mut Trace,
        sentences: &[Range<usize>],
        d_output: &Matrix,
    ) {
        let cells = d_output.columns() / 2;
        let mut d_states = Matrix::zeros(sentences.len(), cells);
        let mut d_memories = d_states.clone();
        let mut d_recurrent = Matrix::zeros(sentences.len(), 4 * cells);
        for time in (0..longest(sentences)).rev() {
            for (index, sentence) in unfinished(sentences, time) {
                let row = self.row(sentence, time);
                let (gates, d_state) = (trace.gates.row_mut(row), d_states.row_mut(index));
                add(d_state, &d_output.row(row)[self.columns(cells)]);
                step_back(gates, trace.memory_before.row(row), d_state, d_memories.row_mut(index));
                d_recurrent.row_mut(index).copy_from_slice(gates);
            }
            d_states.reset(sentences.len());
            d_states.add_product(&d_recurrent, weights.transposed(self.recurrent));
        }
    }

    /// After [`Self::unroll`]: adds the layer's own gradient, and returns that of the `input`.
    pub fn backward(
        &self,
        weights: &Weights,
        input: &Matrix,
        trace: Trace,
        gradient: &mut Gradient,
    ) -> Matrix {
        gradient.add_factors(self.recurrent, trace.output_before, &trace.gates);
        self.input.backward(weights, input, &trace.gates, gradient)
    }

    pub fn check(&self, weights: &Weights, inputs: usize, cells: usize) -> Result<(), String> {
        let gates = self.input.check(weights, inputs)?;
        if !gates.is_multiple_of(4 * LANES) || gates / 4 != cells {
            return Err("an LSTM layer has the wrong size".into());
        }
        weights.check_shape(self.recurrent, cells, gates)
    }
}

fn longest(sentences: &[Range<usize>]) -> usize {
    sentences.iter().map(Range::len).max().unwrap_or(0)
}

fn unfinished(
    sentences: &[Range<usize>],
    time: usize,
) -> impl Iterator<Item = (usize, &Range<usize>)> {
    sentences.iter().enumerate().filter(move |(_, sentence)| time < sentence.len())
}

/// Reads one word: completes and activates its `gates`, and moves `memory` and `state` on.
fn step(gates: &mut [f32], recurrent: &[f32], memory: &mut [f32], state: &mut [f32]) {
    vectorized(
        #[inline(always)]
        move || {
            add(gates, recurrent);
            let cells = cast_slice_mut(memory).iter_mut().zip(cast_slice_mut::<_, Block>(state));
            for (gates, (memory, state)) in cast_slice_mut(gates).iter_mut().zip(cells) {
                *state = lstm::forward(gates, memory);
            }
        },
    );
}

/// Undoes [`step`], replacing the `gates` by their gradient.
fn step_back(gates: &mut [f32], before: &[f32], d_state: &[f32], d_memory: &mut [f32]) {
    vectorized(
        #[inline(always)]
        move || {
            let cells = cast_slice_mut(gates).iter_mut().zip(cast_slice(before));
            let slopes = cast_slice(d_state).iter().zip(cast_slice_mut(d_memory));
            for ((gates, before), (d_state, d_memory)) in cells.zip(slopes) {
                *gates = lstm::backward(gates, before, d_state, d_memory);
            }
        },
    );
}
