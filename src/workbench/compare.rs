//! How far two annotators, or two files, agree.

use std::collections::HashMap;
use std::path::Path;

use serde::Serialize;

use super::analysis::{COLUMNS, cells, has_features};
use super::lists::Listed;
use super::{check, file};
use crate::engine::controls::Controls;
use crate::project::Project;
use crate::resources::treebank;
use crate::{Error, Result};
use treegraft_syntax::Head;
use treegraft_syntax::ud::UdSentence;

/// Two sets of trees, on the sentences that both have.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// How many sentences both have.
    pub sentences: usize,
    /// How many of those have no difference.
    pub identical: usize,
    /// How many sentences only the first has, and only the second.
    pub unshared: [usize; 2],
    /// For `words`, each column that both fill, and `las`, which is head and relation together.
    pub agreement: Vec<Agreement>,
    /// In the order of the first set.
    pub differences: Vec<Difference>,
}

/// How often two sets of trees agree in one column.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Agreement {
    /// `words`, `lemma`, `upos`, `xpos`, `feats`, `head`, `deprel` or `las`.
    pub column: &'static str,
    /// How many words were compared.
    pub words: usize,
    /// How many of them are the same.
    pub same: usize,
    /// Their share, from 0 to 100.
    pub percent: f64,
}

/// One cell in which two trees differ.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The sentence, as the first set calls it.
    pub sent_id: String,
    /// The word's id in the first tree.
    pub word: usize,
    /// Its spelling.
    pub form: String,
    /// As in [`Agreement::column`].
    pub column: &'static str,
    /// What the first tree has, and the second.
    pub values: [String; 2],
}

impl Project {
    /// Compares two annotators. A name that is no annotator's is taken for a file's.
    pub fn compare(&self, names: [&str; 2]) -> Result<Comparison> {
        let annotators = self.annotators()?;
        let trees = |name: &str| {
            if annotators.iter().any(|annotator| annotator == name) {
                let listed = self.corrected_sentences(Listed::By(name))?;
                return Ok(listed.into_iter().map(|it| it.sentence).collect());
            }
            if !Path::new(name).exists() && name != "-" {
                let known =
                    if annotators.is_empty() { "none".into() } else { annotators.join(", ") };
                let cause =
                    format!("`{name}` is neither a file nor an annotator; the project has {known}");
                return Err(Error::Failed(cause));
            }
            read(Path::new(name), &self.controls)
        };
        Ok(Comparison::of(&trees(names[0])?, &trees(names[1])?))
    }
}

fn read(path: &Path, controls: &Controls) -> Result<Vec<UdSentence>> {
    let entries = file::read::read(treebank::open(path, None, controls)?)?;
    if entries[0].annotation.phrases.is_some() {
        let cause = "has phrase trees; `treegraft eval` scores one file of those against another";
        return Err(Error::in_file(path.display(), cause));
    }
    Ok(entries.into_iter().map(|entry| entry.annotation.sentence).collect())
}

impl Comparison {
    /// Compares two CoNLL-U files.
    pub fn of_files(first: impl AsRef<Path>, second: impl AsRef<Path>) -> Result<Self> {
        let controls = Controls::default();
        Ok(Self::of(&read(first.as_ref(), &controls)?, &read(second.as_ref(), &controls)?))
    }

    /// Compares two sets of trees. Sentences are matched by `sent_id` and text, or else by text.
    pub fn of(first: &[UdSentence], second: &[UdSentence]) -> Self {
        let columns = ["words"].into_iter().chain(COLUMNS).chain(["las"]);
        let agreement = columns.map(|column| Agreement { column, words: 0, same: 0, percent: 0.0 });
        let mut comparison = Self { agreement: agreement.collect(), ..Self::default() };
        for (number, (ours, partner)) in (1..).zip(first.iter().zip(partners(first, second))) {
            let Some(partner) = partner else { continue };
            let sent_id = ours.comment("sent_id").map_or(number.to_string(), String::from);
            let before = comparison.differences.len();
            comparison.add(&sent_id, ours, &second[partner]);
            comparison.sentences += 1;
            comparison.identical += usize::from(comparison.differences.len() == before);
        }
        comparison.unshared = [first, second].map(|all| all.len() - comparison.sentences);
        comparison.agreement.retain(|column| column.words > 0);
        for column in &mut comparison.agreement {
            column.percent = 100.0 * column.same as f64 / column.words as f64;
        }
        comparison
    }

    fn add(&mut self, sent_id: &str, ours: &UdSentence, theirs: &UdSentence) {
        // A mended typing error shifts the letters, but not the words.
        let is_mended = ours.token_spelling() != theirs.token_spelling()
            && ours.words.len() == theirs.words.len();
        let (same, overlapping) = if is_mended {
            let places = Vec::from_iter((0..ours.words.len()).map(Some));
            (places.clone(), places)
        } else {
            (ours.same_words(theirs), ours.overlapping_words(theirs))
        };
        let both_have_features = has_features(ours) && has_features(theirs);
        for (index, word) in ours.words.iter().enumerate() {
            let mut count =
                |column: &'static str, is_same: bool, values: Option<[Option<String>; 2]>| {
                    self.agreement.iter_mut().filter(|it| it.column == column).for_each(|it| {
                        it.words += 1;
                        it.same += usize::from(is_same);
                    });
                    self.differences.extend(values.filter(|_| !is_same).map(|values| Difference {
                        sent_id: sent_id.into(),
                        word: index + 1,
                        form: word.form.clone(),
                        column,
                        values: values.map(|value| value.unwrap_or_else(|| "_".into())),
                    }));
                };
            let other = same[index].map(|at| &theirs.words[at]);
            let their_form = overlapping[index].map(|at| theirs.words[at].form.clone());
            let is_same_word = other.is_some_and(|other| other.form == word.form);
            count("words", is_same_word, Some([Some(word.form.clone()), their_form]));
            let Some(other) = other else { continue };
            let has_same_head = match word.head {
                Some(Head::Word(head)) => same
                    .get(head)
                    .copied()
                    .flatten()
                    .is_some_and(|at| other.head == Some(Head::Word(at))),
                head => head == other.head,
            };
            for ((column, ours), theirs) in COLUMNS.into_iter().zip(cells(word)).zip(cells(other)) {
                if ours.is_some() && theirs.is_some() || column == "feats" && both_have_features {
                    let is_same = if column == "head" { has_same_head } else { ours == theirs };
                    count(column, is_same, Some([ours, theirs]));
                }
            }
            if [word, other].iter().all(|it| it.head.is_some() && it.deprel.is_some()) {
                count("las", has_same_head && word.deprel == other.deprel, None);
            }
        }
    }
}

/// For each of the first sentences, the second one that is the same sentence.
fn partners(first: &[UdSentence], second: &[UdSentence]) -> Vec<Option<usize>> {
    let mut by_id: HashMap<&str, usize> = HashMap::new();
    for (at, sentence) in second.iter().enumerate().rev() {
        by_id.extend(sentence.comment("sent_id").map(|id| (id, at)));
    }
    let mut is_taken = vec![false; second.len()];
    let by_its_id = |ours: &UdSentence| {
        let at = by_id.remove(ours.comment("sent_id")?)?;
        is_taken[at] =
            check::has_text_of(ours, &second[at]) || check::mends(ours, &second[at].text());
        is_taken[at].then_some(at)
    };
    let mut partners: Vec<Option<usize>> = first.iter().map(by_its_id).collect();

    let mut by_text: HashMap<String, Vec<usize>> = HashMap::new();
    for at in (0..second.len()).rev().filter(|&at| !is_taken[at]) {
        by_text.entry(second[at].token_spelling()).or_default().push(at);
    }
    for (ours, partner) in first.iter().zip(&mut partners).filter(|(_, it)| it.is_none()) {
        *partner = by_text.get_mut(&ours.token_spelling()).and_then(Vec::pop);
    }
    partners
}
