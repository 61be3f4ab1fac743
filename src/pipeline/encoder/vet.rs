//! The stage `vet`: gold trees decide whether a run uses its encoder.
//!
//! A parser that reads vectors also tags by them, in place of the tagger. So both tag each gold
//! sentence from the others. That alone would mislead, since the tagger has learnt from the links
//! and the vectors have yet to. So they may lag by as much as they passed the test on the links,
//! and must lead by as much as they failed it.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::pipeline::context::Context;
use crate::pipeline::encoded::{Chosen, choice};
use crate::store::blob::Versioned;
use crate::store::kind::Kind;
use crate::store::models::Product;
use crate::store::plan::Plan;
use crate::store::taggers::Tagging;
use treegraft_models::tagger::adapt::{self, PartlyTagged, ProfiledCorpus};
use treegraft_models::tagger::{Neighbour, Tagger, tags_of_neighbours};
use treegraft_syntax::{Sentence, is_word};

/// Fewer tagged words than this tell less than the links do. More add little.
const MIN_WORDS: usize = 300;
const MAX_WORDS: usize = 2_000;
const SEED: u64 = 0;

/// How many gold words were tagged, and how many rightly by each.
#[derive(Default, Serialize, Deserialize)]
struct Trial {
    words: u32,
    by_vectors: u32,
    by_tagger: u32,
}

impl Versioned for Trial {
    const KIND: &'static str = "trial";
}

impl Product for Trial {}

/// Whether the run has enough gold tags to decide by.
pub fn decides(context: &Context<'_>) -> bool {
    let sentences = context.gold.tagged();
    sentences.iter().map(|sentence| scored(sentence).count()).sum::<usize>() >= MIN_WORDS
}

/// Tries the encoder on the gold trees, and decides anew whether it is believed.
pub fn vet(context: &mut Context<'_>) -> Result<()> {
    if !decides(context) {
        return Ok(());
    }
    let Context { engine, gold, first_tagger, chosen: Some(chosen), .. } = context else {
        return Ok(());
    };
    let sentences = choice::spread(gold.tagged(), MAX_WORDS, |(words, _)| words.len());
    let plan = Plan::new(Kind::Vet).content("treebank", &sentences);
    let trial =
        engine.produce(plan.after([&chosen.vectors.stage]).after(&*first_tagger), |_| {
            let first =
                first_tagger.clone().map(|it| engine.stored::<Tagging>(it).get()).transpose()?;
            Trial::new(&sentences, chosen, first.as_ref().map(|first| &first.tagger))
        })?;
    let trial = trial.get()?;
    chosen.is_believed = trial.lead() + chosen.choice.lead() >= 0.0;
    let decision = match chosen.is_believed {
        true => "So the run uses it",
        false => "So the run goes on without it",
    };
    let links = chosen.choice.finding(&chosen.vectors.encoder().name);
    engine.controls.note(&format!("{links}. {}. {decision}", trial.finding()));
    Ok(())
}

/// The place and the tag of each word that has one and is no punctuation.
fn scored((words, tags): &PartlyTagged) -> impl Iterator<Item = (usize, &str)> {
    let tagged = tags.iter().enumerate().filter_map(|(word, tag)| Some((word, tag.as_deref()?)));
    tagged.filter(|&(word, _)| is_word(&words[word]))
}

impl Trial {
    fn new(gold: &[PartlyTagged], chosen: &Chosen<'_>, first: Option<&Tagger>) -> Result<Self> {
        let sentences = gold.iter().map(|(words, _)| Sentence::untagged(words.clone()));
        let table = chosen.vectors.of("treebank", &Vec::from_iter(sentences))?;
        let guesses = adapt::jackknife(first, &ProfiledCorpus::default(), gold, SEED);
        let (mut trial, mut neighbours) = (Self::default(), Vec::new());
        for (sentence, tagged) in gold.iter().enumerate() {
            let Some(vectors) = table.get(&tagged.0) else { continue };
            for (word, tag) in scored(tagged) {
                trial.words += 1;
                trial.by_tagger += u32::from(guesses[sentence][word] == tag);
                neighbours.push(Neighbour { sentence, tag, vector: vectors[word].clone() });
            }
        }
        for (word, guess) in
            neighbours.iter().zip(tags_of_neighbours(&neighbours, &table.standardiser()))
        {
            trial.by_vectors += u32::from(guess == Some(word.tag));
        }
        Ok(trial)
    }

    fn share(&self, right: u32) -> f32 {
        right as f32 / self.words.max(1) as f32
    }

    /// By what share of the words the vectors are ahead of the tagger.
    fn lead(&self) -> f32 {
        self.share(self.by_vectors) - self.share(self.by_tagger)
    }

    fn finding(&self) -> String {
        let [vectors, tagger] = [self.by_vectors, self.by_tagger].map(|it| 100.0 * self.share(it));
        let words = self.words;
        format!("It tags {vectors:.0}% of {words} gold words rightly, and the tagger {tagger:.0}%")
    }
}
