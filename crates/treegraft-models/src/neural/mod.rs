//! What the neural parsers share: a sentence encoder, a few layers, and the training loop.
//!
//! A network keeps all its numbers in one [`Weights`], and its layers hold [`Slot`]s of it. Each
//! layer has a `forward` and a `backward` written by hand; `d_x` names the gradient of the loss
//! with respect to `x`. A model that implements [`Network`] is trained by a [`Trainer`].

mod adam;
mod encoder;
#[cfg(test)]
mod finite_differences;
mod gradient;
mod layers;
mod lstm;
mod pretrained;
mod tag_layer;
#[cfg(test)]
mod tests;
mod trainer;
mod vocabulary;
mod weights;

pub use encoder::{DropoutRates, Encoder, EncoderSize, Encoding};
#[cfg(test)]
pub use finite_differences::assert_gradient;
pub use gradient::Gradient;
pub use layers::{Dropout, Linear, cross_entropy, relu, relu_backward};
pub use pretrained::{EncoderName, Pretrained};
pub use tag_layer::TagLayer;
pub use trainer::{Corpus, Network, Schedule, Trainer, TrainingState};
pub use vocabulary::Token;
pub use weights::{Slot, Weights};
