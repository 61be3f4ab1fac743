//! The rules that a tree uses, under the names that queries give them and searches take.

use treegraft_syntax::{Arcs, Bracket, Head, Sentence, Span, Tree};

/// What stands between the two sides of a rule.
pub const ARROW: &str = "→";

/// One use of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Use {
    /// `NP → DET NOUN` for a phrase; `NOUN → amod ADJ` for an arc.
    pub rule: String,
    /// The phrase, or the words from one end of the arc to the other.
    pub words: Span,
}

/// Each phrase with its children, in preorder.
pub fn productions(sentence: &Sentence, tree: &Tree) -> Vec<Use> {
    let brackets = tree.brackets();
    let production = |(index, parent): (usize, &Bracket)| {
        let mut rule = format!("{} {ARROW}", parent.label);
        let mut below = brackets[index + 1..].iter().peekable();
        let mut word = parent.span.start;
        while word < parent.span.end {
            while below.next_if(|inner| inner.span.start < word).is_some() {}
            let child = below.next_if(|child| child.span.start == word);
            rule.extend([" ", child.map_or(sentence.category(word), |child| &child.label)]);
            word = child.map_or(word + 1, |child| child.span.end);
        }
        Use { rule, words: parent.span }
    };
    brackets.iter().enumerate().map(production).collect()
}

/// Each arc between two words.
pub fn attachments(sentence: &Sentence, arcs: &Arcs) -> Vec<Use> {
    let attachment = |(word, (head, relation)): (usize, (&Head, &String))| {
        let head = head.word()?;
        let [above, below] = [head, word].map(|word| sentence.category(word));
        let rule = format!("{above} {ARROW} {relation} {below}");
        Some(Use { rule, words: Span::new(word.min(head), word.max(head) + 1) })
    };
    arcs.heads.iter().zip(&arcs.relations).enumerate().filter_map(attachment).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use treegraft_formats::brackets;

    #[test]
    fn productions_name_phrases_and_tags_but_no_grandchildren() {
        let (sentence, tree) =
            brackets::parse("(ROOT (S (VP (NP (D a) (N b))) (V c) (NP (N d))))").unwrap();
        let rules: Vec<_> =
            productions(&sentence, &tree).into_iter().map(|found| found.rule).collect();
        assert_eq!(rules, ["S → VP V NP", "VP → NP", "NP → D N", "NP → N"]);
    }
}
