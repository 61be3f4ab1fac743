//! The forward pass of BERT (Devlin et al. 2019), which XLM-R shares (Conneau et al. 2020).

use std::f32::consts::FRAC_1_SQRT_2;
use std::ops::Range;

use crate::Error;
use crate::config::Config;
use crate::linear::{Linear, Rounded, Table};
use crate::tensors::Tensors;
use treegraft_kernels::activation::{exp, softmax};
use treegraft_kernels::matrix::{Matrix, Packed};
use treegraft_kernels::vector::{add_scaled, dot, sum};
use treegraft_kernels::vectorized;

/// The embeddings, and the layers up to the last that is read.
pub struct Transformer {
    pieces: Table,
    positions: Table,
    token_types: Table,
    norm: Norm,
    layers: Vec<Layer>,
    /// How many of the last layers are averaged.
    averaged: usize,
    used_positions: Range<usize>,
}

struct Layer {
    heads: usize,
    query: Linear,
    key: Linear,
    value: Linear,
    attended: Linear,
    attention_norm: Norm,
    expand: Linear,
    contract: Linear,
    output_norm: Norm,
}

/// Layer normalisation (Ba et al. 2016).
struct Norm {
    gain: Vec<f32>,
    bias: Vec<f32>,
    epsilon: f32,
}

impl Transformer {
    pub fn read(tensors: &mut Tensors, config: &Config) -> Result<Self, Error> {
        let mut table = |name: &str, rows| {
            Table::read(tensors, &format!("embeddings.{name}_embeddings"), rows, config.hidden_size)
        };
        let middle = config.middle_layers();
        let first = config.first_position();
        Ok(Self {
            pieces: table("word", config.vocab_size)?,
            positions: table("position", config.max_position_embeddings)?,
            token_types: table("token_type", config.type_vocab_size)?,
            norm: Norm::read(tensors, "embeddings", config)?,
            layers: (0..*middle.end())
                .map(|depth| Layer::read(tensors, &format!("encoder.layer.{depth}"), config))
                .collect::<Result<_, _>>()?,
            averaged: middle.count(),
            used_positions: first..first + config.positions(),
        })
    }

    pub fn width(&self) -> usize {
        self.norm.gain.len()
    }

    /// The most pieces that an input may have.
    pub fn positions(&self) -> usize {
        self.used_positions.len()
    }

    /// `[pieces of all inputs, width]`. The inputs lie end to end, so nothing is padded.
    pub fn forward(&self, inputs: &[Vec<u32>]) -> Matrix {
        let mut states = Matrix::zeros(inputs.iter().map(Vec::len).sum(), self.width());
        let mut mean = states.clone();
        let mut spans = Vec::new();
        let mut row = 0;
        for input in inputs {
            spans.push(row..row + input.len());
            for (&piece, position) in input.iter().zip(self.used_positions.clone()) {
                self.pieces.add(piece as usize, states.row_mut(row));
                self.positions.add(position, states.row_mut(row));
                self.token_types.add(0, states.row_mut(row));
                row += 1;
            }
        }
        self.norm.apply(&mut states);
        for (depth, layer) in self.layers.iter().enumerate() {
            layer.apply(&mut states, &spans);
            if depth + self.averaged >= self.layers.len() {
                add_scaled(mean.values_mut(), 1.0 / self.averaged as f32, states.values());
            }
        }
        mean
    }
}

impl Layer {
    fn read(tensors: &mut Tensors, name: &str, config: &Config) -> Result<Self, Error> {
        let width = config.hidden_size;
        let mut linear = |part: &str, inputs, outputs| {
            Linear::read(tensors, &format!("{name}.{part}"), inputs, outputs)
        };
        Ok(Self {
            heads: config.num_attention_heads,
            query: linear("attention.self.query", width, width)?,
            key: linear("attention.self.key", width, width)?,
            value: linear("attention.self.value", width, width)?,
            attended: linear("attention.output.dense", width, width)?,
            expand: linear("intermediate.dense", width, config.intermediate_size)?,
            contract: linear("output.dense", config.intermediate_size, width)?,
            attention_norm: Norm::read(tensors, &format!("{name}.attention.output"), config)?,
            output_norm: Norm::read(tensors, &format!("{name}.output"), config)?,
        })
    }

    fn apply(&self, states: &mut Matrix, spans: &[Range<usize>]) {
        let context = self.attend(states, spans);
        states.add(&self.attended.forward(&Rounded::new(&context)));
        self.attention_norm.apply(states);

        let mut hidden = self.expand.forward(&Rounded::new(states));
        let values = hidden.values_mut();
        vectorized(
            #[inline(always)]
            move || {
                for value in values {
                    *value = gelu(*value);
                }
            },
        );
        states.add(&self.contract.forward(&Rounded::new(&hidden)));
        self.output_norm.apply(states);
    }

    /// Scaled dot-product attention within each span of rows (Vaswani et al. 2017, equation 1).
    fn attend(&self, states: &Matrix, spans: &[Range<usize>]) -> Matrix {
        let input = Rounded::new(states);
        let all = [&self.query, &self.key, &self.value].map(|layer| layer.forward(&input));
        let size = states.columns() / self.heads;
        let scale = 1.0 / (size as f32).sqrt();
        let mut context = Matrix::zeros(states.rows(), states.columns());
        for span in spans {
            for first in (0..states.columns()).step_by(size) {
                // Each is [pieces, size].
                let [queries, keys, values] =
                    all.each_ref().map(|matrix| part(matrix, span, first..first + size));
                let mut weights = Matrix::zeros(span.len(), span.len());
                weights.add_product(&queries, &Packed::transposed(&keys));
                for row in weights.values_mut().chunks_mut(span.len()) {
                    row.iter_mut().for_each(|score| *score *= scale);
                    softmax(row);
                }
                let mut mixed = Matrix::zeros(span.len(), size);
                mixed.add_product(&weights, &Packed::new(&values));
                for (own, row) in span.clone().enumerate() {
                    context.row_mut(row)[first..][..size].copy_from_slice(mixed.row(own));
                }
            }
        }
        context
    }
}

fn part(matrix: &Matrix, rows: &Range<usize>, columns: Range<usize>) -> Matrix {
    let mut part = Matrix::zeros(rows.len(), columns.len());
    for (own, row) in rows.clone().enumerate() {
        part.row_mut(own).copy_from_slice(&matrix.row(row)[columns.clone()]);
    }
    part
}

/// `x · Φ(x)`, with the error function of Abramowitz and Stegun (1964, formula 7.1.26).
#[inline(always)]
fn gelu(x: f32) -> f32 {
    let z = x.abs() * FRAC_1_SQRT_2;
    let t = 1.0 / z.mul_add(0.327_591_1, 1.0);
    let mut series: f32 = 1.061_405_4;
    for coefficient in [-1.453_152_1, 1.421_413_8, -0.284_496_72, 0.254_829_6] {
        series = series.mul_add(t, coefficient);
    }
    let tail = 0.5 * series * t * exp(-z * z);
    x * if x > 0.0 { 1.0 - tail } else { tail }
}

impl Norm {
    fn read(tensors: &mut Tensors, name: &str, config: &Config) -> Result<Self, Error> {
        let mut values =
            |part| tensors.values(&format!("{name}.LayerNorm.{part}"), &[config.hidden_size]);
        Ok(Self { gain: values("weight")?, bias: values("bias")?, epsilon: config.epsilon() })
    }

    fn apply(&self, states: &mut Matrix) {
        let width = self.gain.len();
        vectorized(
            #[inline(always)]
            || {
                for row in states.values_mut().chunks_mut(width) {
                    let mean = sum(row) / width as f32;
                    row.iter_mut().for_each(|value| *value -= mean);
                    let scale = 1.0 / (dot(row, row) / width as f32 + self.epsilon).sqrt();
                    for ((value, gain), bias) in row.iter_mut().zip(&self.gain).zip(&self.bias) {
                        *value = *value * scale * gain + bias;
                    }
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gelu_agrees_with_a_table_of_the_normal_distribution() {
        for (x, phi) in [(-3.0, 0.001_349_9), (-1.0, 0.158_655_3), (0.5, 0.691_462_5), (40.0, 1.0)]
        {
            assert!((gelu(x) - x * phi).abs() < 2e-6, "{x}");
        }
    }
}
