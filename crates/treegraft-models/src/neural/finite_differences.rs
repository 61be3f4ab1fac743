//! Checks a hand-written backward pass against finite differences.

use super::{DropoutRates, Gradient, Network};
use treegraft_kernels::learn::random;

/// Asserts that, for each matrix of `network`, a small step along the gradient changes the loss on
/// `examples` as much as the gradient says.
pub fn assert_gradient<N: Network>(network: &N, examples: &[&N::Example]) {
    const STEP: f32 = 4e-3;
    let dropout = DropoutRates { units: 0.2, tags: 0.2, rare: 0.5 };
    let differentiate = |mut network: N| {
        let mut gradient = Gradient::new(network.weights_mut());
        (network.loss(examples, dropout, &mut random(0, &[]), &mut gradient), gradient)
    };
    for (slot, part) in differentiate(network.clone()).1.parts.iter().enumerate() {
        let mut dense = network.clone().weights_mut().parameters[slot].matrix.clone();
        dense.values_mut().fill(0.0);
        part.add_band(0, dense.values_mut());
        let dense = (0..dense.rows()).map(|row| (row, dense.row(row)));
        let rows: Vec<_> = dense.chain(part.rows()).collect();
        let norm = rows.iter().flat_map(|(_, row)| *row).map(|x| x * x).sum::<f32>().sqrt();
        let loss_after = |step: f32| {
            let mut moved = network.clone();
            let parameter = &mut moved.weights_mut().parameters[slot];
            for &(row, slopes) in &rows {
                for (value, slope) in parameter.matrix.row_mut(row).iter_mut().zip(slopes) {
                    *value += step * slope / norm.max(1e-9);
                }
            }
            parameter.repack();
            differentiate(moved).0
        };
        let slope = (loss_after(STEP) - loss_after(-STEP)) / (2.0 * STEP);
        assert!((slope - norm).abs() < 0.03 * norm + 3e-3, "matrix {slot}: {slope} is not {norm}");
    }
}
