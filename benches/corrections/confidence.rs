//! How well the confidence of a tree ranks its UAS.

use treegraft::ud::UdSentence;
use treegraft::{Export, Item, Project};

use crate::language::{Language, POOL};
use crate::{Result, mean, print_table};

/// Prints Spearman's correlation over the sentences of train.conllu, which are added as pairs.
pub fn run(languages: &[&Language<'_>]) -> Result<()> {
    let mut correlations = Vec::new();
    for language in languages {
        let project = Project::open_read_only(language.first_run(true, 1)?.0)?;
        let (mut export, mut text) = (Export::new(Item::Trees), Vec::new());
        export.corpus = Some(POOL.into());
        project.export(&export, &mut text)?;

        let (mut confidences, mut scores) = (Vec::new(), Vec::new());
        for guess in String::from_utf8(text)?.split_terminator("\n\n").map(UdSentence::from_conllu)
        {
            let gold = language.train.iter().find(|gold| gold.forms() == guess.forms());
            scores.push(uas(gold.ok_or("a tree of the pool has other words")?, &guess));
            let pair =
                guess.comment("pair").or(guess.comment("sent_id")).unwrap_or_default().parse()?;
            let stored = project.snapshot(|project| project.pair(&project.scope(None)?, pair))?;
            confidences.push(stored.confidence.ok_or("a tree has no confidence")?);
        }
        correlations.push(100.0 * pearson(&ranks(&confidences), &ranks(&scores)));
    }
    let row = ("Confidence and UAS".into(), correlations);
    print_table("Rank correlation, in hundredths", languages.iter().copied(), &[row]);
    Ok(())
}

fn uas(gold: &UdSentence, guess: &UdSentence) -> f64 {
    let words = gold.words.iter().zip(&guess.words);
    let words = words.filter(|(word, _)| word.upos.as_deref() != Some("PUNCT"));
    mean(&Vec::from_iter(words.map(|(word, guessed)| f64::from(word.head == guessed.head))))
}

/// Equal values share their mean rank.
fn ranks(values: &[f64]) -> Vec<f64> {
    let rank = |value: &f64| {
        let below = values.iter().filter(|other| *other < value).count();
        below as f64 + values.iter().filter(|other| *other == value).count() as f64 / 2.0
    };
    values.iter().map(rank).collect()
}

fn pearson(one: &[f64], other: &[f64]) -> f64 {
    let covariance = |one: &[f64], other: &[f64]| {
        let products = one.iter().zip(other).map(|(x, y)| x * y);
        mean(&products.collect::<Vec<_>>()) - mean(one) * mean(other)
    };
    covariance(one, other) / (covariance(one, one) * covariance(other, other)).sqrt()
}
