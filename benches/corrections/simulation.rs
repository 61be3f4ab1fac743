//! Rounds of correcting what `suggest` names, against as many words chosen at random.

use std::path::Path;

use rand::seq::SliceRandom;
use treegraft::Suggest;

use crate::language::{Language, POOL};
use crate::{Options, Result, confidence, curve, mean, print_table};

const SENTENCES_PER_ROUND: usize = 20;

/// The words that are corrected so far, and the LAS after each choice: suggested, then random.
type Round = [f64; 3];

pub fn run(languages: &[Language<'_>], options: &Options, plot: &Path) -> Result<()> {
    let languages: Vec<_> = languages.iter().filter(|language| language.is_parallel()).collect();
    if languages.is_empty() {
        return Err("the simulation needs a language whose trees have # text_en".into());
    }
    confidence::run(&languages)?;
    let mut results = vec![Vec::new(); languages.len()];
    // A seed takes long, so the table and the plot are renewed after each.
    for &seed in &options.seeds {
        for (language, by_seed) in languages.iter().zip(&mut results) {
            by_seed.push(simulate(language, options.rounds, seed)?);
        }
        let by_language: Vec<_> = results.iter().map(|by_seed| means(by_seed)).collect();
        let title = format!("LAS on words, to seed {seed}");
        print_table(&title, languages.iter().copied(), &rows(&by_language));
        let rounds = means(&by_language);
        let points = |column: usize| rounds.iter().map(|round| (round[0], round[column])).collect();
        curve::draw(plot, &[("suggest", points(1)), ("random", points(2))])?;
    }
    Ok(())
}

fn rows(by_language: &[Vec<Round>]) -> Vec<(String, Vec<f64>)> {
    let mut rows = Vec::new();
    for round in 1..by_language[0].len() {
        for (name, column) in [("suggested", 1), ("random", 2)] {
            let values = by_language.iter().map(|rounds| rounds[round][column]);
            rows.push((format!("Round {round}, {name}"), values.collect()));
        }
    }
    rows
}

fn simulate(language: &Language<'_>, rounds: usize, seed: usize) -> Result<Vec<Round>> {
    let (file, start) = language.first_run(true, seed)?;
    let mut results = vec![[0.0, start, start]];

    let project = language.copy(&file)?;
    let corpora = project.snapshot(|project| project.corpora())?;
    let pool = corpora.iter().find(|corpus| corpus.name == POOL).ok_or("the pool is missing")?;
    let mut request = Suggest::new(SENTENCES_PER_ROUND);
    request.corpus = Some(POOL.into());
    let mut words = 0;
    for _ in 0..rounds {
        let pairs = project.suggest(&request)?.into_iter();
        let trees: Vec<_> =
            pairs.map(|pair| language.train[pair - pool.pairs.start].clone()).collect();
        words += trees.iter().map(|tree| tree.words.len()).sum::<usize>();
        results.push([words as f64, language.correct(&project, &trees, seed)?, 0.0]);
    }
    drop(project);

    let project = language.copy(&file)?;
    let mut shuffled = language.train.clone();
    shuffled.shuffle(&mut treegraft_syntax::random(seed as u64, &[]));
    let (mut taken, mut words) = (0, 0);
    for round in &mut results[1..] {
        // The last sentence is taken if more than half of it fits.
        while let Some(next) = shuffled.get(taken)
            && ((words + next.words.len() / 2) as f64) < round[0]
        {
            words += next.words.len();
            taken += 1;
        }
        round[2] = language.correct(&project, &shuffled[..taken], seed)?;
    }
    eprintln!("{}, seed {seed}: {results:.1?}", language.code);
    Ok(results)
}

fn means(repeats: &[Vec<Round>]) -> Vec<Round> {
    let at = |round: usize, column: usize| {
        mean(&repeats.iter().map(|rounds| rounds[round][column]).collect::<Vec<_>>())
    };
    (0..repeats[0].len()).map(|round| std::array::from_fn(|column| at(round, column))).collect()
}
