//! Keeps only the lessons that change many words of a corpus.
//!
//! A corpus whose words change must be aligned again. Nearly every batch of corrections teaches
//! something, but the common lessons are soon all learnt.

use super::splitter::{Clitic, Splitter, folded};
use super::{Conventions, Tokenizer, listed};

/// A lesson is common if it changes this share of the tokens.
const MIN_SHARE: f32 = 0.001;

impl Tokenizer {
    /// This tokeniser, with those lessons of `taught` that are common in `texts`.
    pub fn with_common_lessons(&self, taught: &Self, texts: &[String]) -> Self {
        let (Self::Rules(untaught), Self::Rules(taught)) = (self, taught) else {
            return self.clone();
        };
        let unsplit = Conventions { splitter: Splitter::default(), ..untaught.clone() };
        let tokens = words(&unsplit, texts);
        let least = MIN_SHARE * tokens.iter().map(Vec::len).sum::<usize>() as f32;
        let is_common = |count: usize| count as f32 >= least;

        let (listed, splitter) = (untaught.listed.clone(), Splitter::default());
        let rescanning = Conventions { listed, splitter, ..taught.clone() };
        let rescans = rescanning != unsplit && is_common(new_words(&tokens, &rescanning, texts));
        let mut kept = if rescans { rescanning } else { unsplit };

        let text = listed::key(&texts.join("\n"));
        for (word, precedes_letters) in taught.listed.iter() {
            if !kept.listed.contains(word) && is_common(text.matches(word).count()) {
                kept.listed.insert(word, precedes_letters);
            }
        }

        kept.splitter = untaught.splitter.clone();
        if kept.splitter.counts.is_empty() {
            kept.count(tokens.iter().flatten());
        }
        take_common_clitics(&mut kept.splitter, &taught.splitter, is_common);
        take_common_splits(&mut kept.splitter, &taught.splitter, is_common);
        if kept.splitter.clitics.is_empty() {
            kept.splitter.counts.clear();
        }
        Self::Rules(kept)
    }
}

fn words(conventions: &Conventions, texts: &[String]) -> Vec<Vec<String>> {
    let tokenizer = Tokenizer::Rules(conventions.clone());
    texts.iter().map(|text| tokenizer.words(text)).collect()
}

/// How many words the `conventions` make of the `texts` that are not among their `old` ones.
fn new_words(old: &[Vec<String>], conventions: &Conventions, texts: &[String]) -> usize {
    let count = |(old, new): (&Vec<String>, Vec<String>)| {
        new.iter().filter(|word| !old.contains(word)).count()
    };
    old.iter().zip(words(conventions, texts)).map(count).sum()
}

/// Adds, changes or drops each clitic as `taught` has it, if that splits many tokens otherwise.
fn take_common_clitics(kept: &mut Splitter, taught: &Splitter, is_common: impl Fn(usize) -> bool) {
    let all = [&kept.clitics[..], &taught.clitics[..]].concat();
    let mut trial = kept.clone();
    for Clitic { spelling, place, .. } in all {
        let lesson = taught.position(&spelling, place).map(|at| taught.clitics[at].clone());
        trial.clitics = kept.clitics.clone();
        match kept.position(&spelling, place) {
            Some(at) => drop(trial.clitics.splice(at..=at, lesson)),
            None => trial.clitics.extend(lesson),
        }
        if trial.clitics == kept.clitics {
            continue;
        }
        let differs =
            |token: &str| token.contains(&spelling) && trial.split(token) != kept.split(token);
        let changed = kept.counts.iter().filter(|(token, _)| differs(token));
        if is_common(changed.map(|(_, &count)| count as usize).sum()) {
            kept.clitics = trial.clitics.clone();
        }
    }
}

/// Lists each common token that `taught` still splits otherwise.
fn take_common_splits(kept: &mut Splitter, taught: &Splitter, is_common: impl Fn(usize) -> bool) {
    let common = kept.counts.iter().filter(|&(_, &count)| is_common(count as usize));
    for token in Vec::from_iter(common.map(|(token, _)| folded(token))) {
        let words = |by: &Splitter| by.split(&token).unwrap_or_else(|| vec![token.clone()]);
        if words(kept) != words(taught) {
            kept.tokens.insert(token.clone(), words(taught));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn taught(lesson: impl FnOnce(&mut Conventions)) -> Tokenizer {
        let Tokenizer::Rules(mut conventions) = Tokenizer::default() else { unreachable!() };
        lesson(&mut conventions);
        Tokenizer::Rules(conventions)
    }

    #[test]
    fn a_rare_lesson_is_left_out_and_a_common_one_is_kept() {
        let mut texts = vec!["del pan y del vino-tinto".to_owned(); 500];
        texts.push("al pan e.g.x".into());
        let common = |it: &mut Conventions| {
            it.split_hyphens = true;
            it.splitter.tokens.insert("del".into(), vec!["de".into(), "el".into()]);
        };
        let all = taught(|it| {
            common(it);
            it.splitter.tokens.insert("al".into(), vec!["a".into(), "el".into()]);
            it.listed.insert("al pan", false);
        });
        assert_eq!(Tokenizer::default().with_common_lessons(&all, &texts), taught(common));
    }

    #[test]
    fn so_it_is_with_clitics() {
        let mut texts = vec!["ev okul evki okulki".to_owned(); 500];
        texts.push("evdir".into());
        let clitic = |spelling| Clitic::new(spelling, crate::hints::Place::After, "ADP");
        let all = taught(|it| {
            it.count(Tokenizer::default().words(&texts.join(" ")).iter());
            it.splitter.clitics = vec![clitic("dir"), clitic("ki")];
        });
        let kept = Tokenizer::default().with_common_lessons(&all, &texts);
        assert_eq!(all.words("evki evdir"), ["ev", "ki", "ev", "dir"]);
        assert_eq!(kept.words("evki evdir"), ["ev", "ki", "evdir"]);
    }
}
