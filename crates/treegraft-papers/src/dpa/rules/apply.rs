//! Matches rules against a projected tree, and carries out their actions.

use super::{Action, Place, Property, Rule, Rules, Search, State, Test};
use crate::dpa::draft::{Draft, Kind};
use treegraft_syntax::SourceArcs;
use treegraft_syntax::{Head, Sentence};

impl Rules {
    /// Tries each rule once at each word. Returns the rules that changed the tree, and how often.
    pub(in crate::dpa) fn apply(
        &self,
        draft: &mut Draft,
        source: &SourceArcs,
        target: &Sentence,
    ) -> Vec<(String, usize)> {
        let forms = target.words.iter().map(|word| word.to_lowercase()).collect();
        let mut editor = Editor { draft, source, forms, tags: &target.tags };
        let firings = self.rules.iter().map(|rule| (rule, editor.apply(rule)));
        firings.filter(|&(_, count)| count > 0).map(|(rule, n)| (rule.name.clone(), n)).collect()
    }
}

struct Editor<'a> {
    draft: &'a mut Draft,
    source: &'a SourceArcs<'a>,
    /// The target words in lower case.
    forms: Vec<String>,
    tags: &'a [String],
}

impl Editor<'_> {
    fn apply(&mut self, rule: &Rule) -> usize {
        let words = self.forms.len();
        let mut firings = 0;
        for step in 0..words {
            let word = if rule.backwards { words - 1 - step } else { step };
            if let Some(found) = self.matched(rule, word) {
                let before = self.draft.clone();
                rule.actions.iter().for_each(|action| self.act(action, &found));
                firings += usize::from(*self.draft != before);
            }
        }
        firings
    }

    /// The words that the rule names, if it fits at `word`.
    fn matched(&self, rule: &Rule, word: usize) -> Option<Vec<usize>> {
        if !self.passes(word, &rule.tests, &[]) {
            return None;
        }
        let mut found = vec![word];
        for search in &rule.searches {
            let result = self.search(search, &found);
            if result.is_some() != search.wanted {
                return None;
            }
            found.extend(result);
        }
        Some(found)
    }

    fn search(&self, search: &Search, found: &[usize]) -> Option<usize> {
        let (from, words) = (found[search.from], self.forms.len());
        let candidates: &mut dyn Iterator<Item = usize> = match search.place {
            Place::Before => &mut (0..from).rev(),
            Place::After => &mut (from + 1..words),
            Place::HeadOf => &mut self.draft.parent(from).into_iter(),
            Place::ChildOf => &mut self.draft.children(from),
        };
        for word in candidates.filter(|&node| node < words).take(search.within) {
            if self.passes(word, &search.tests, found) {
                return Some(word);
            }
            if !search.until.is_empty() && self.passes(word, &search.until, found) {
                break;
            }
        }
        None
    }

    fn passes(&self, word: usize, tests: &[Test], found: &[usize]) -> bool {
        let node = &self.draft.nodes[word];
        let among = |choices: &[String], value: &str| choices.iter().any(|choice| choice == value);
        let holds = |property: &Property| match property {
            Property::Word(forms) => among(forms, &self.forms[word]),
            Property::Tag(tags) => self.tags.get(word).is_some_and(|tag| among(tags, tag)),
            Property::SourceTag(tags) => {
                node.source.is_some_and(|source| among(tags, self.source.tag(source)))
            }
            Property::Relation(names) => node.relation.as_ref().is_some_and(|relation| {
                among(names, relation) || among(names, treegraft_syntax::relations::main(relation))
            }),
            Property::State(states) => states.iter().any(|&state| self.is(word, state)),
            Property::SameTagAs(other) => self.tags.get(word) == self.tags.get(found[*other]),
        };
        tests.iter().all(|test| holds(&test.property) == test.expected)
    }

    fn is(&self, word: usize, state: State) -> bool {
        let nodes = &self.draft.nodes;
        match state {
            State::Unattached => nodes[word].head.is_none(),
            State::Root => nodes[word].head == Some(Head::Root),
            State::Grouped => self.draft.is_in_group(word),
            State::Stranded => {
                self.draft.parent(word).is_some_and(|up| nodes[up].kind == Kind::Gap)
            }
        }
    }

    fn act(&mut self, action: &Action, found: &[usize]) {
        match action {
            Action::Attach { word, head, relation } => {
                self.draft.attach(found[*word], found[*head], relation);
            }
            Action::Label { word, relation } => {
                self.draft.nodes[found[*word]].relation = Some(relation.clone());
            }
            Action::Lift(word) => self.draft.lift(found[*word]),
            Action::Fill(word) => self.draft.fill(found[*word]),
        }
    }
}
