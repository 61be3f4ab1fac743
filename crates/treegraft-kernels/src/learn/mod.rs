//! The shape of every long computation: training, EM and sampling.
//!
//! An algorithm says how to take one step. The engine owns the loop, and with it the
//! checkpoints, the progress report and Ctrl-C.

mod hashes;
mod ranking;
mod training;

pub use hashes::position_of_hash;
pub use ranking::commonest;
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use training::Training;
pub use treegraft_syntax::{Random, random};

/// A computation that advances in steps, and can be saved between any two.
///
/// The learner holds the data and the settings. Everything that changes is in the state, so a
/// state that is saved, loaded and stepped on ends exactly as an unbroken run does.
pub trait Learner: Sync {
    /// What a checkpoint holds.
    type State: Send + Serialize + DeserializeOwned;
    /// What is left at the end.
    type Model;

    /// How many steps there are. Each should take well under a second.
    fn steps(&self) -> usize;

    /// The state before the first step.
    fn start(&self) -> Self::State;

    /// Takes step number `step`, with a result that does not depend on the number of threads.
    fn step(&self, state: &mut Self::State, step: usize);

    /// Turns the last state into the model.
    fn finish(&self, state: Self::State) -> Self::Model;

    /// Takes every step, with no checkpoints.
    fn learn(&self) -> Self::Model {
        let mut state = self.start();
        for step in 0..self.steps() {
            self.step(&mut state, step);
        }
        self.finish(state)
    }
}
