//! From phrases to dependencies by a table of head rules (Magerman 1994; Xia and Palmer 2001).

use std::sync::LazyLock;

use crate::{Arcs, Head, Sentence, Span, Tree};

/// The table in `rules/penn.heads`, whose comments explain each kind of line.
#[derive(Default)]
pub struct HeadRules {
    /// For each kind of line, the fields before and after its `=`.
    classes: Vec<Line>,
    tags: Vec<Line>,
    heads: Vec<Line>,
    relations: Vec<Line>,
}

type Line = (Vec<&'static str>, Vec<&'static str>);

/// A word or a finished phrase.
#[derive(Clone, Copy)]
struct Child<'a> {
    label: &'a str,
    head: usize,
}

/// Whether `label` is among the choices in `A|B|C`; `*` is any label.
fn is_among(choices: &str, label: &str) -> bool {
    choices == "*" || choices.split('|').any(|choice| choice == label)
}

impl HeadRules {
    /// The rules for Penn Treebank phrases, with content words as heads.
    pub fn penn() -> &'static Self {
        static PENN: LazyLock<HeadRules> =
            LazyLock::new(|| HeadRules::read(include_str!("../rules/penn.heads")));
        &PENN
    }

    fn read(text: &'static str) -> Self {
        let mut rules = Self::default();
        for (left, right) in text.lines().filter_map(|line| line.split_once(" = ")) {
            let mut left = left.split_whitespace();
            let table = match left.next() {
                Some("class") => &mut rules.classes,
                Some("tag") => &mut rules.tags,
                Some("head") => &mut rules.heads,
                Some("relation") => &mut rules.relations,
                _ => continue,
            };
            table.push((left.collect(), right.split_whitespace().collect()));
        }
        rules
    }

    /// The universal tag of each word. A tag that the table lacks stays as it is.
    pub fn universal_tags(&self, sentence: &Sentence) -> Vec<String> {
        let universal = |word| {
            let class = self.class(sentence, word);
            let line = self.tags.iter().find(|(_, classes)| classes.contains(&class));
            line.map_or(class, |(tag, _)| tag[0]).to_owned()
        };
        (0..sentence.len()).map(universal).collect()
    }

    /// The dependencies of a sentence with these phrases.
    pub fn convert(&self, sentence: &Sentence, tree: &Tree) -> Arcs {
        let words = sentence.len();
        let mut arcs =
            Arcs { heads: vec![Head::Root; words], relations: vec!["root".into(); words] };
        // Bottom up: each phrase replaces its children, which are kept at their first words.
        let mut open: Vec<_> = (0..words)
            .map(|head| Some(Child { label: self.class(sentence, head), head }))
            .collect();
        let phrases = tree.brackets().iter().rev().map(|phrase| (&*phrase.label, phrase.span));
        for (label, span) in phrases.chain([("ROOT", Span::new(0, words))]) {
            let children: Vec<_> =
                open[span.start..span.end].iter_mut().filter_map(Option::take).collect();
            if !children.is_empty() {
                let head = self.join_conjuncts(label, &children, &mut arcs);
                open[span.start] = Some(Child { label, head });
            }
        }
        arcs
    }

    /// A word's tag, or the finer class that the table gives it.
    fn class<'a>(&self, sentence: &'a Sentence, word: usize) -> &'a str {
        let tag = sentence.tag(word);
        let form = sentence.words[word].to_lowercase();
        let fits = |(class, forms): &&Line| is_among(class[1], tag) && forms.contains(&&*form);
        self.classes.iter().find(fits).map_or(tag, |(class, _)| class[0])
    }

    /// Cuts a coordination before each conjunct, and hangs the later ones from the first.
    fn join_conjuncts(&self, phrase: &str, children: &[Child], arcs: &mut Arcs) -> usize {
        let is_conjunction = |child: &Child| is_among("CC|CONJP", child.label);
        let separates = |child: &Child| is_conjunction(child) || is_among(",|:", child.label);
        let inner = children.get(1..children.len() - 1).unwrap_or_default();
        let Some(last_conjunction) = inner.iter().rposition(is_conjunction) else {
            return self.join(phrase, children, arcs);
        };
        // A comma starts a conjunct only after a child like one of the last conjunct's.
        let last_conjunct = &children[last_conjunction + 2..];
        let (mut start, mut heads) = (0, Vec::new());
        for at in 1..=last_conjunction + 1 {
            let (before, child) = (&children[at - 1], &children[at]);
            let cuts =
                is_conjunction(child) || last_conjunct.iter().any(|c| c.label == before.label);
            if cuts && separates(child) && !separates(before) {
                heads.push(self.join(phrase, &children[start..at], arcs));
                start = at;
            }
        }
        heads.push(self.join(phrase, &children[start..], arcs));
        for &later in &heads[1..] {
            arcs.heads[later] = Head::Word(heads[0]);
            arcs.relations[later] = "conj".into();
        }
        heads[0]
    }

    /// Hangs the children from the one that heads them, and returns its head word.
    fn join(&self, phrase: &str, children: &[Child], arcs: &mut Arcs) -> usize {
        let head = children[self.head_child(phrase, children)];
        for child in children.iter().filter(|child| child.head != head.head) {
            let side = if child.head < head.head { "before" } else { "after" };
            let fits = |(_, pattern): &&Line| {
                let facts = [phrase, child.label, side, head.label];
                pattern.iter().zip(facts).all(|(choices, fact)| is_among(choices, fact))
            };
            let relation = self.relations.iter().find(fits).map_or("dep", |(name, _)| name[0]);
            arcs.heads[child.head] = Head::Word(head.head);
            arcs.relations[child.head] = relation.into();
        }
        head.head
    }

    fn head_child(&self, phrase: &str, children: &[Child]) -> usize {
        let lines = self.heads.iter().filter(|(left, _)| is_among(left[0], phrase));
        let mut searches =
            lines.flat_map(|(left, wanted)| wanted.iter().map(|choices| (left[1], choices)));
        let found = searches.find_map(|(end, choices)| {
            let fits = |child: &Child| is_among(choices, child.label);
            if end == "last" {
                children.iter().rposition(fits)
            } else {
                children.iter().position(fits)
            }
        });
        found.unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Bracket;

    fn convert(words: &str, phrases: &[(&str, usize, usize)]) -> (Vec<usize>, String) {
        let brackets = phrases.iter().map(|&(label, start, end)| Bracket::new(label, start, end));
        let arcs = HeadRules::penn().convert(&Sentence::of(words), &Tree::new(brackets.collect()));
        (arcs.conllu_heads(), arcs.relations.join(" "))
    }

    #[test]
    fn content_words_head_copulas_and_prepositions() {
        let (heads, relations) = convert(
            "The/DT cat/NN is/VBZ fond/JJ of/IN fish/NN ./.",
            &[("S", 0, 7), ("NP", 0, 2), ("VP", 2, 6), ("ADJP", 3, 6), ("PP", 4, 6), ("NP", 5, 6)],
        );
        assert_eq!(heads, [2, 4, 4, 0, 6, 4, 4]);
        assert_eq!(relations, "det nsubj cop root case obl punct");
    }

    #[test]
    fn the_first_conjunct_heads_the_others() {
        let (heads, relations) =
            convert("cats/NNS ,/, dogs/NNS and/CC white/JJ mice/NNS", &[("NP", 0, 6)]);
        assert_eq!(heads, [0, 3, 1, 6, 6, 1]);
        assert_eq!(relations, "root punct conj cc amod conj");
    }

    #[test]
    fn unknown_labels_still_give_a_tree() {
        assert_eq!(convert("a/Q b/Q c/Q", &[("ZP", 1, 3)]).0, [0, 1, 2]);
    }
}
