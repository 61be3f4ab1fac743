//! The conventions of the project's trees: their labels, and how they write a split word.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use unicode_segmentation::UnicodeSegmentation;

use crate::Result;
use crate::api::Project;
use crate::api::ud::UdSentence;

/// How many of the run's trees are read. They show what a treebank or a dictionary has taught it.
const SAMPLE: usize = 200;

/// The relations in use, and the features of each tag.
#[derive(Default, Serialize)]
pub struct Labels {
    relations: BTreeSet<String>,
    features: BTreeMap<String, BTreeSet<String>>,
}

impl Labels {
    pub fn of<'a>(sentences: impl IntoIterator<Item = &'a UdSentence>) -> Self {
        let mut labels = Self::default();
        for word in sentences.into_iter().flat_map(|sentence| &sentence.words) {
            labels.relations.extend(word.deprel.clone());
            let own = labels.features.entry(word.upos.clone().unwrap_or_default()).or_default();
            own.extend(word.feats.iter().flat_map(|cell| cell.split('|')).map(String::from));
        }
        labels
    }
}

/// Trees from all over the latest run.
pub fn sample(project: &Project) -> Result<Vec<UdSentence>> {
    project.snapshot(|snapshot| snapshot.sample(&snapshot.scope(None)?, SAMPLE))
}

/// Whether a word that is cut between two letters stays one token.
///
/// The checked trees decide, or else the run's. With no example at all, UD's own rule holds: it
/// does, in a language that puts spaces between words.
pub fn has_multiword_tokens(project: &Project, sentence: &UdSentence) -> Result<bool> {
    let checked: Vec<_> = project.checked_sentences()?.into_iter().map(|it| it.sentence).collect();
    let prefers = match prefers_multiword(&checked) {
        None => prefers_multiword(&sample(project)?),
        known => known,
    };
    Ok(prefers.unwrap_or_else(|| sentence.text().contains(' ')))
}

/// Whether multiword tokens are as common as tokens that run into the next, if there are any.
fn prefers_multiword(sentences: &[UdSentence]) -> Option<bool> {
    let (mut multiword, mut glued) = (0, 0);
    for sentence in sentences {
        multiword += sentence.multiword_tokens.len();
        for two in sentence.tokens().windows(2) {
            glued +=
                usize::from(!two[0].space_after && are_glued_letters(two[0].form, two[1].form));
        }
    }
    (multiword + glued > 0).then_some(multiword >= glued)
}

/// Whether a letter ends `first` and another begins `second`.
pub fn are_glued_letters(first: &str, second: &str) -> bool {
    let last = first.graphemes(true).next_back().unwrap_or_default();
    [last, second].iter().all(|text| text.starts_with(char::is_alphabetic))
}
