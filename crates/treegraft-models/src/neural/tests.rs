//! The encoder and the trainer together, on a toy task that needs context from both sides.

use serde::{Deserialize, Serialize};

use super::*;
use treegraft_kernels::activation::softmax;
use treegraft_kernels::learn::{Learner, Random, random};
use treegraft_syntax::Sentence;

/// Tells of each word whether its sentence holds the word `key`.
#[derive(Clone, Serialize, Deserialize)]
struct Finder {
    weights: Weights,
    encoder: Encoder,
    output: Linear,
}

impl Network for Finder {
    type Example = (Vec<Token>, bool);

    fn length(example: &Self::Example) -> usize {
        example.0.len()
    }

    fn weights_mut(&mut self) -> &mut Weights {
        &mut self.weights
    }

    fn loss(
        &self,
        examples: &[&Self::Example],
        dropout: DropoutRates,
        random: &mut Random,
        gradient: &mut Gradient,
    ) -> f32 {
        let tokens: Vec<_> = examples.iter().map(|example| &example.0[..]).collect();
        let encoding = self.encoder.forward(&self.weights, &tokens, Some((dropout, random)));
        let mut scores = self.output.forward(&self.weights, &encoding.states);
        let mut loss = 0.0;
        for (rows, example) in encoding.sentences.iter().zip(examples) {
            for row in rows.clone() {
                let (scores, answer) = (scores.row_mut(row), usize::from(example.1));
                loss -= scores[answer] - softmax(scores);
                scores[answer] -= 1.0;
            }
        }
        let d_states = self.output.backward(&self.weights, &encoding.states, &scores, gradient);
        self.encoder.backward(&self.weights, encoding, d_states, gradient);
        loss
    }
}

const QUIET: DropoutRates = DropoutRates { units: 0.0, tags: 0.0, rare: 0.0 };

fn task() -> (Finder, Vec<(Vec<Token>, bool)>) {
    let texts = ["key a b", "a b", "b a a b key", "b b a a", "a key a", "a", "b a b a b a", "key"];
    let sentences = texts.map(Sentence::of);
    let (mut weights, mut random) = (Weights::default(), random(1, &[]));
    let size = EncoderSize { embedding: 10, cells: 16, layers: 2 };
    let encoder = Encoder::new(&mut weights, &sentences, size, &mut random);
    let output = Linear::new(&mut weights, encoder.width(), 2, &mut random);
    let example = |text: &str| (encoder.tokens(&Sentence::of(text)), text.contains("key"));
    let examples = texts.map(example).into();
    (Finder { weights, encoder, output }, examples)
}

fn trainer() -> Trainer<Finder> {
    let (finder, examples) = task();
    let dropout = DropoutRates { units: 0.1, ..QUIET };
    let schedule = Schedule { rate: 0.02, batch_words: 40, dropout, seed: 1 };
    Trainer::new(finder, vec![Corpus::new(examples, 39.5)], schedule)
}

#[test]
fn the_gradient_matches_finite_differences() {
    let (finder, examples) = task();
    assert_gradient(&finder, &examples.iter().collect::<Vec<_>>());
}

#[test]
fn training_solves_the_task() {
    let (mut finder, examples) = (trainer().learn(), task().1);
    let mut gradient = Gradient::new(finder.weights_mut());
    let examples: Vec<_> = examples.iter().collect();
    assert!(finder.loss(&examples, QUIET, &mut random(0, &[]), &mut gradient) < 0.5);
    assert_eq!(finder.encoder.check(&finder.weights), Ok(()));
    assert!(finder.encoder.check(&Weights::default()).is_err());
}

#[test]
fn threads_and_checkpoints_do_not_change_the_model() {
    let trainer = trainer();
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let unbroken = pool(1).install(|| trainer.learn());
    let (mut state, three) = (trainer.start(), pool(3));
    for step in 0..trainer.steps() {
        three.install(|| trainer.step(&mut state, step));
        state = postcard::from_bytes(&postcard::to_stdvec(&state).unwrap()).unwrap();
    }
    assert_eq!(postcard::to_stdvec(&trainer.finish(state)), postcard::to_stdvec(&unbroken));
}

#[test]
fn a_sentence_is_encoded_alike_in_any_company_and_on_every_path() {
    let (Finder { weights, encoder, .. }, examples) = task();
    let tokens: Vec<_> = examples.iter().map(|example| &example.0[..]).collect();
    let alone = encoder.forward(&weights, &tokens[..1], None).states;
    let together = || encoder.forward(&weights, &tokens, None).states;
    assert!(together().values().starts_with(alone.values()));
    treegraft_kernels::assert_paths_agree(together);
}

#[test]
fn a_larger_vocabulary_changes_no_encoding() {
    let Finder { mut weights, mut encoder, .. } = task().0;
    let sentence = Sentence::of("a new key new");
    let encode = |encoder: &Encoder, weights: &Weights| {
        let tokens = encoder.tokens(&sentence);
        (tokens[1].features().count(), encoder.forward(weights, &[&tokens], None).states)
    };
    let before = encode(&encoder, &weights);
    encoder.extend(&mut weights, [&sentence]);
    let after = encode(&encoder, &weights);
    assert!(after.0 > before.0);
    assert_eq!((after.1, encoder.check(&weights)), (before.1, Ok(())));
}
