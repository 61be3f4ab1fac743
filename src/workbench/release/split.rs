//! UD's rules for the sizes of the training, development and test data.

use super::documents::Document;

/// A treebank with fewer words is all test data.
pub const MIN_SPLIT: usize = 20_000;
/// The fewest words of test data in a larger one.
const MIN_TEST: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Train,
    Dev,
    Test,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Train, Self::Dev, Self::Test];

    pub fn name(self) -> &'static str {
        ["train", "dev", "test"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|part| part.name() == name)
    }
}

/// The part of each sentence, given its words and the part that it had. It keeps that one, and new
/// sentences of its document join it.
pub fn split(documents: &[Document], words: &[usize], earlier: &[Option<Part>]) -> Vec<Part> {
    let mut parts = earlier.to_vec();
    let assign = |parts: &mut [Option<Part>], document: &Document, part| {
        document.sentences.iter().for_each(|&index| _ = parts[index].get_or_insert(part));
    };
    let mut open = Vec::new();
    for document in documents {
        match document.sentences.iter().filter_map(|&index| earlier[index]).max() {
            Some(part) => assign(&mut parts, document, part),
            None => open.push(document),
        }
    }
    let size = |document: &Document| document.sentences.iter().map(|&it| words[it]).sum::<usize>();
    let held = |parts: &[Option<Part>], part| -> usize {
        parts.iter().zip(words).filter(|(it, _)| **it == Some(part)).map(|(_, words)| words).sum()
    };
    let total: usize = words.iter().sum();
    if total < MIN_SPLIT {
        return parts.into_iter().map(|part| part.unwrap_or(Part::Test)).collect();
    }
    for part in [Part::Test, Part::Dev] {
        let wanted =
            if part == Part::Test { MIN_TEST } else { (total - held(&parts, Part::Test)) / 10 };
        let mut has = held(&parts, part);
        // The documents come in the order of the text, but for those that would overshoot by a tenth.
        open.retain(|document| {
            let is_taken = has < wanted && has + size(document) <= wanted + wanted / 10;
            if is_taken {
                has += size(document);
                assign(&mut parts, document, part);
            }
            !is_taken
        });
        // Development data may fall short, and is not worth the last training data.
        let is_short = match part {
            Part::Test => has < wanted,
            _ => has < wanted / 2 && (open.len() > 1 || held(&parts, Part::Train) > 0),
        };
        if let Some(at) = (0..open.len()).min_by_key(|&at| size(open[at])).filter(|_| is_short) {
            assign(&mut parts, open.remove(at), part);
        }
    }
    parts.into_iter().map(|part| part.unwrap_or(Part::Train)).collect()
}
