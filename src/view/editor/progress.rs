//! How far the treebank has got, and how many edits its sentences needed.

use serde::Serialize;

use super::usage::Labels;
use crate::Result;
use crate::api::ud::{UdSentence, Word};
use crate::api::{Head, PairId, Project};
use crate::view::wording::{count, estimated_accuracy};

/// How many sentences are set against the first so many.
const STRETCH: usize = 10;
/// How many sentences the chart has room for.
const BARS: usize = 60;

#[derive(Serialize)]
pub struct Progress {
    accepted: usize,
    drafts: usize,
    disagreements: usize,
    /// Those of the latest sentences, the oldest first.
    efforts: Vec<Effort>,
    trend: String,
    accuracy: String,
    labels: Labels,
}

/// What one sentence needed.
#[derive(Serialize)]
struct Effort {
    pair: PairId,
    edits: usize,
    words: usize,
}

impl Progress {
    pub fn read(project: &Project) -> Result<Self> {
        let summary = project.correction_summary()?;
        let mut checked = project.checked_sentences()?;
        // Corrections are numbered as they are begun, and keep their place when they are mended.
        checked.sort_by_key(|tree| tree.id);
        let mut efforts = Vec::new();
        for tree in checked.iter().filter(|tree| tree.sentence.is_fully_annotated()) {
            if let (Some(pair), Some(guess)) = (tree.pair, &tree.guess) {
                let words = tree.sentence.words.len();
                efforts.push(Effort { pair, edits: edits(&tree.sentence, guess), words });
            }
        }
        Ok(Self {
            accepted: summary.accepted,
            drafts: summary.drafts,
            disagreements: project.disagreement_count()?,
            trend: trend(&efforts),
            efforts: efforts.split_off(efforts.len().saturating_sub(BARS)),
            accuracy: summary.estimate.map(|it| estimated_accuracy(&it)).unwrap_or_default(),
            labels: Labels::of(checked.iter().map(|tree| &tree.sentence)),
        })
    }
}

/// The cells of `tree` that `guess` had otherwise. A word that it lacked counts as one.
fn edits(tree: &UdSentence, guess: &UdSentence) -> usize {
    let same = tree.same_words(guess);
    let changed = |word: &Word, guessed: &Word| {
        let head = match word.head {
            Some(Head::Word(head)) => same[head].map(Head::Word),
            head => head,
        };
        usize::from(head != guessed.head)
            + usize::from(word.deprel != guessed.deprel)
            + usize::from(word.upos != guessed.upos)
            + usize::from(word.lemma != guessed.lemma)
            + usize::from(word.feats != guessed.feats)
    };
    let words = tree.words.iter().zip(&same);
    words.map(|(word, at)| at.map_or(1, |at| changed(word, &guess.words[at]))).sum()
}

fn trend(efforts: &[Effort]) -> String {
    let Some(last) = efforts.last() else {
        return "Accept a sentence, and the next will have learnt from it.".into();
    };
    let mut trend = format!(
        "The last sentence needed {} in {}.",
        count(last.edits, "edits"),
        count(last.words, "words")
    );
    let rate = |efforts: &[Effort]| {
        let sum = |field: fn(&Effort) -> usize| efforts.iter().map(field).sum::<usize>() as f64;
        10.0 * sum(|it| it.edits) / sum(|it| it.words)
    };
    let stretch = STRETCH.min(efforts.len() / 2);
    if stretch > 1 {
        trend += &format!(
            " In every ten words, the last {stretch} sentences needed {:.1} edits, and the first \
             {stretch} needed {:.1}.",
            rate(&efforts[efforts.len() - stretch..]),
            rate(&efforts[..stretch])
        );
    }
    trend
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_split_word_does_not_make_later_heads_count_as_edits() {
        let guess = UdSentence::from_conllu(
            "1\tdámelo\t_\tVERB\t_\t_\t0\troot\t_\t_\n\
             2\tel\t_\tDET\t_\t_\t3\tdet\t_\t_\n\
             3\tlunes\t_\tNOUN\t_\t_\t1\tobj\t_\t_\n",
        );
        let mut tree = guess.clone();
        tree.relate(2, "obl");
        tree.words[1].lemma = Some("el".into());
        assert_eq!(edits(&tree, &guess), 2);
        tree.split_word(0, &["dáme", "lo"], false).unwrap();
        // The two new words, and the head of `lunes`, which is now one of them.
        assert_eq!(edits(&tree, &guess), 5);
    }
}
