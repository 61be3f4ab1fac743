//! One step of a block of LSTM cells, and its derivative (Hochreiter and Schmidhuber 1997, with
//! the forget gate of Gers et al. 2000).

use super::activation::{sigmoid, tanh};
use super::vector::LANES;

/// One value for each cell of a block.
pub type Block = [f32; LANES];

/// The input, forget and output gates of a block, then its candidate values.
pub type Gates = [Block; 4];

/// The position of the forget gate in [`Gates`].
pub const FORGET: usize = 1;

/// Activates `gates` in place and moves the `memory` on. Returns the cells' output.
#[inline(always)]
pub fn forward(gates: &mut Gates, memory: &mut Block) -> Block {
    let (sigmoids, candidate) = gates.as_flattened_mut().split_at_mut(3 * LANES);
    for gate in sigmoids {
        *gate = sigmoid(*gate);
    }
    for value in candidate {
        *value = tanh(*value);
    }
    let [input, forget, mut output, candidate] = *gates;
    for cell in 0..LANES {
        memory[cell] = forget[cell].mul_add(memory[cell], input[cell] * candidate[cell]);
        output[cell] *= tanh(memory[cell]);
    }
    output
}

/// Returns the gradient of the gates before activation, given that of the output. `d_memory`
/// comes in for the memory after this step and leaves for the memory `before` it.
#[inline(always)]
pub fn backward(gates: &Gates, before: &Block, d_output: &Block, d_memory: &mut Block) -> Gates {
    let mut d_gates = [[0.0; LANES]; 4];
    let mut d_before = [0.0; LANES];
    for cell in 0..LANES {
        let (input, forget) = (gates[0][cell], gates[FORGET][cell]);
        let (output, candidate) = (gates[2][cell], gates[3][cell]);
        let shown = tanh(forget.mul_add(before[cell], input * candidate));
        let d_after = d_memory[cell] + d_output[cell] * output * (1.0 - shown * shown);
        d_gates[0][cell] = d_after * candidate * input * (1.0 - input);
        d_gates[FORGET][cell] = d_after * before[cell] * forget * (1.0 - forget);
        d_gates[2][cell] = d_output[cell] * shown * output * (1.0 - output);
        d_gates[3][cell] = d_after * input * (1.0 - candidate * candidate);
        d_before[cell] = d_after * forget;
    }
    *d_memory = d_before;
    d_gates
}
