//! The likeliest translations of target words, from the links of the whole project.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use super::Scope;
use crate::Result;
use crate::store::layers::{self, Layer};
use crate::store::records::Record;
use crate::store::{Db, pairs};
use treegraft_syntax::{Link, Side, is_word};

/// So many pairs are looked through, and so many links of a word are enough.
const MAX_PAIRS: usize = 10_000;
const ENOUGH: usize = 30;

/// For each of the `words`, the source word that it is most often linked to.
pub fn likeliest(db: &Db, scope: &Scope, words: &[&str]) -> Result<Vec<Option<String>>> {
    let wanted = words.iter().filter(|word| is_word(word));
    let mut links: HashMap<_, Vec<(String, f32)>> =
        wanted.map(|word| (word.to_lowercase(), Vec::new())).collect();
    let linked = scope.corpora.iter().filter_map(|it| Some((it, it.id(Layer::Links)?)));
    let all = linked.flat_map(|(it, stage)| it.corpus.pairs.clone().map(move |id| (it, stage, id)));
    for (layers, stage, pair) in all.take(MAX_PAIRS) {
        if links.values().all(|found| found.len() >= ENOUGH) {
            break;
        }
        let target = pairs::target_words(db, layers, pair)?;
        let target = Vec::from_iter(target.iter().map(|word| word.to_lowercase()));
        let is_open = |word: &String| links.get(word).is_some_and(|found| found.len() < ENOUGH);
        if !target.iter().any(is_open) || !layers::covers(db, Layer::Links, stage, pair)? {
            continue;
        }
        let source = pairs::words(db, pair, Side::Source)?.words;
        for link in Vec::<Link>::select(db, stage, pair)? {
            let found = target.get(link.target).and_then(|word| links.get_mut(word));
            let translation = source.get(link.source).filter(|word| is_word(word));
            if let Some((found, translation)) = found.zip(translation) {
                found.push((translation.clone(), link.posterior));
            }
        }
    }
    Ok(words.iter().map(|word| heaviest(links.get(&word.to_lowercase())?)).collect())
}

/// Of two that tie, the longer is likelier to be the content word.
fn heaviest(links: &[(String, f32)]) -> Option<String> {
    let mut weights = BTreeMap::<&str, u32>::new();
    for (word, posterior) in links {
        *weights.entry(word).or_default() += (posterior * 100.0) as u32;
    }
    let best = weights.into_iter().min_by_key(|&(word, weight)| Reverse((weight, word.len())));
    best.map(|(word, _)| word.into())
}
