//! Finds a pattern in a sentence, by backtracking.

use std::borrow::Cow;

use treegraft_syntax::ud::UdSentence;

use crate::{Block, Condition, Edge, Error, Field, Node, Pattern, Result, Term, Test};

/// The most places that are tried in one sentence. It takes about a tenth of a second.
const MAX_TRIES: usize = 10_000_000;
/// The most matches in one sentence.
const MAX_MATCHES: usize = 100_000;

impl Pattern {
    /// Every match, from left to right: the place of each of [`Self::matched_names`].
    pub fn matches(&self, sentence: &UdSentence) -> Result<Vec<Vec<usize>>> {
        let mut found = Vec::new();
        let mut search = Search::new(self, sentence);
        search.block(&self.main, &mut |search| {
            if search.passes_filters()? {
                found.push(search.places[..self.main.steps.len()].to_vec());
            }
            if found.len() > MAX_MATCHES { Err(too_loose()) } else { Ok(false) }
        })?;
        found.sort_unstable();
        Ok(found)
    }

    /// Whether the pattern matches at these places.
    pub(crate) fn matches_at(&self, sentence: &UdSentence, places: &[usize]) -> Result<bool> {
        let mut search = Search::new(self, sentence);
        search.places[..places.len()].copy_from_slice(places);
        search
            .taken
            .extend((0..places.len()).filter(|&it| !self.may_share(it)).map(|it| places[it]));
        let Block { given, steps } = &self.main;
        let mut conditions = given.iter().chain(steps.iter().flat_map(|(_, completed)| completed));
        Ok(conditions.all(|condition| search.holds(condition)) && search.passes_filters()?)
    }
}

impl Term {
    pub(crate) fn value<'a>(
        &self,
        sentence: &'a UdSentence,
        places: &[usize],
    ) -> Option<Cow<'a, str>> {
        match self {
            Self::Field(node, field) => field.get(sentence, places[*node]),
            Self::Comment(key) => sentence.comment(key).map(Cow::Borrowed),
        }
    }
}

fn too_loose() -> Error {
    Error(
        "the pattern can be laid on one sentence in too many ways; join its nodes by edges".into(),
    )
}

/// Is called with each way to place a block, and says whether to stop.
type Visit<'a, 'v> = &'v mut dyn FnMut(&mut Search<'a>) -> Result<bool>;

struct Search<'a> {
    pattern: &'a Pattern,
    sentence: &'a UdSentence,
    /// The place of each place's head.
    heads: Vec<Option<usize>>,
    /// Where each node stands, if it has been placed.
    places: Vec<usize>,
    /// The places of the nodes that share theirs with no other.
    taken: Vec<usize>,
    tries: usize,
}

impl<'a> Search<'a> {
    fn new(pattern: &'a Pattern, sentence: &'a UdSentence) -> Self {
        let heads = sentence.words.iter().map(|word| word.head.map(|head| head.to_conllu()));
        let heads = std::iter::once(None).chain(heads).collect();
        let places = vec![0; pattern.names.len()];
        Self { pattern, sentence, heads, places, taken: Vec::new(), tries: 0 }
    }

    fn passes_filters(&mut self) -> Result<bool> {
        for filter in &self.pattern.filters {
            if self.block(&filter.block, &mut |_| Ok(true))? != filter.is_wanted {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Places a block in every way. Returns whether `visit` said to stop.
    fn block(&mut self, block: &Block, visit: Visit<'a, '_>) -> Result<bool> {
        Ok(block.given.iter().all(|it| self.holds(it)) && self.steps(&block.steps, visit)?)
    }

    fn steps(&mut self, steps: &[(Node, Vec<Condition>)], visit: Visit<'a, '_>) -> Result<bool> {
        let Some(((node, conditions), rest)) = steps.split_first() else { return visit(self) };
        self.tries += self.heads.len();
        if self.tries > MAX_TRIES {
            return Err(too_loose());
        }
        let is_alone = !self.pattern.may_share(*node);
        let earlier = self.taken.len();
        for place in 0..self.heads.len() {
            self.places[*node] = place;
            if is_alone && self.taken.contains(&place)
                || !conditions.iter().all(|it| self.holds(it))
            {
                continue;
            }
            self.taken.extend(is_alone.then_some(place));
            let is_stopped = self.steps(rest, visit)?;
            self.taken.truncate(earlier);
            if is_stopped {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn holds(&self, condition: &Condition) -> bool {
        let Self { sentence, heads, places, .. } = self;
        let value = |term: &Term| term.value(sentence, places);
        let delta = |[from, to]: [Node; 2]| places[to] as i64 - places[from] as i64;
        let passes = |place: usize, tests: &[(Field, Test)]| {
            tests.iter().all(|(field, test)| test.holds(field.get(sentence, place).as_deref()))
        };
        match condition {
            Condition::Edge(edge) => heads[places[edge.dependent]] == Some(places[edge.head]),
            Condition::Value(term, test) => test.holds(value(term).as_deref()),
            Condition::Same(one, other) => {
                value(one).zip(value(other)).is_some_and(|(a, b)| a == b)
            }
            Condition::Different(one, other) => {
                value(one).zip(value(other)).is_some_and(|(a, b)| a != b)
            }
            Condition::AnyOf(node, choices) => choices.iter().any(|it| passes(places[*node], it)),
            Condition::Dominates(edge) => {
                let above = |&place: &usize| *heads.get(place)?;
                // Halfway through a rewrite, the heads may form a cycle.
                std::iter::successors(heads[places[edge.dependent]], above)
                    .take(heads.len())
                    .any(|place| place == places[edge.head])
            }
            Condition::HasDependent(node, label) => (0..heads.len())
                .any(|place| heads[place] == Some(places[*node]) && passes(place, label)),
            Condition::Delta(nodes, comparison, number) => comparison.holds(delta(*nodes), *number),
            Condition::Length(nodes, comparison, number) => {
                comparison.holds(delta(*nodes).abs(), *number)
            }
            Condition::Cross(edges) => {
                let mut spans = edges.map(|Edge { head, dependent }| {
                    (places[head].min(places[dependent]), places[head].max(places[dependent]))
                });
                spans.sort_unstable();
                let [(start, end), (later_start, later_end)] = spans;
                start < later_start && later_start < end && end < later_end
            }
        }
    }
}
