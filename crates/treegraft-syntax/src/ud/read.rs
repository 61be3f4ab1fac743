//! Reads every column and line of a sentence, for those who need more than its words and tree.

use super::{EmptyNode, MultiwordToken, UdSentence, Word};
use crate::escape::restore_separators;

impl UdSentence {
    /// The sentence in these lines of CoNLL-U. A range that does not fit the words is left out.
    pub fn from_conllu(lines: &str) -> Self {
        let mut sentence = Self::default();
        for line in lines.lines().filter(|line| !line.is_empty()) {
            if line.starts_with('#') {
                sentence.comments.push(line.to_owned());
                continue;
            }
            let (id, word) = read_line(line);
            if let Some((first, last)) = id.split_once('-') {
                sentence.push_range(first.parse().unwrap_or(0), last.parse().unwrap_or(0), word);
            } else if id.contains('.') {
                sentence.empty_nodes.push(EmptyNode { after: sentence.words.len(), word });
            } else {
                sentence.words.push(word);
            }
        }
        let length = sentence.words.len();
        sentence.multiword_tokens.retain(|token| token.words.end <= length);
        sentence
    }

    fn push_range(&mut self, first: usize, last: usize, Word { form, feats, misc, .. }: Word) {
        let taken = self.multiword_tokens.last().map_or(0, |token| token.words.end);
        if taken < first && first <= last {
            let words = first - 1..last;
            self.multiword_tokens.push(MultiwordToken { words, form, feats, misc });
        }
    }
}

/// The id of a line, and its other columns.
fn read_line(line: &str) -> (&str, Word) {
    let mut fields = line.split('\t').map(str::trim_ascii);
    let columns: [&str; 10] = std::array::from_fn(|_| fields.next().unwrap_or("_"));
    let [id, form, lemma, upos, xpos, feats, head, deprel, deps, misc] = columns;
    let word = Word {
        form: restore_separators(form),
        lemma: optional(lemma),
        upos: optional(upos),
        xpos: optional(xpos),
        feats: optional(feats),
        head: head.parse().ok(),
        deprel: optional(deprel),
        deps: optional(deps),
        misc: optional(misc),
    };
    (id, word)
}

fn optional(field: &str) -> Option<String> {
    (!matches!(field, "_" | "")).then(|| field.into())
}
