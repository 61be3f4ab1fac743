//! Finding a pattern among the trees, and rewriting the checked ones by a rule.

use std::collections::{BTreeSet, HashMap};
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::Guesses;
use super::batch::Corrected;
use super::lists::{CorrectedSentence, Listed};
use crate::engine::selection::Selection;
use crate::project::Project;
use crate::store::layers::{Layer, Layers};
use crate::store::{PairId, corpora, documents, languages, patterns, sentences, spelling};
use crate::{Error, Result};
use treegraft_grew::{Pattern, Rule};
use treegraft_syntax::ud::UdSentence;

/// The most matches of one search. They are all held in memory.
const MAX_MATCHES: usize = 2_000_000;

/// All that a `find` command asks for.
#[derive(Clone, Debug, Default)]
pub struct Search {
    /// In Grew's syntax, as in `pattern { V -[obj]-> O; O << V }`
    pub pattern: String,
    /// Only the checked trees
    pub checked: bool,
    /// The run whose trees stand where none is checked [default: the latest finished]
    pub run: Option<String>,
    /// Only the sentences of this corpus
    pub corpus: Option<String>,
}

impl Search {
    /// A search of all the trees.
    pub fn new(pattern: &str) -> Self {
        Self { pattern: pattern.into(), ..Self::default() }
    }
}

/// What a search found.
#[derive(Clone, Debug)]
pub struct Found {
    /// The sentences with a match, in the order of the text.
    pub hits: Vec<Hit>,
    pattern: Pattern,
}

/// A sentence in which a pattern matches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hit {
    /// Its pair, if a corpus has it.
    pub pair: Option<PairId>,
    /// What exports call it.
    pub sent_id: String,
    /// Whether a person accepted its tree.
    pub checked: bool,
    /// The sentence, as exports give it.
    pub sentence: UdSentence,
    /// From left to right.
    pub matches: Vec<Match>,
}

/// One way in which a pattern matches.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// Each node's name, and its word's id in CoNLL-U. 0 is the anchor, from which the root hangs.
    pub nodes: Vec<(String, usize)>,
}

/// The matches in which some keys have the same values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatchGroup {
    /// One for each key; `_` if there is none.
    pub values: Vec<String>,
    /// How many matches have them.
    pub count: usize,
}

/// What a rule changed, or would change.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewritten {
    /// The sentences, in the order of the text.
    pub changes: Vec<Rewrite>,
    /// What became of them. A tree that now breaks a rule of UD is a draft.
    pub corrected: Corrected,
}

/// A sentence before and after a rule. It has the same number of words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewrite {
    /// Its pair, if a corpus has it.
    pub pair: Option<PairId>,
    /// What exports call it.
    pub sent_id: String,
    /// As it was.
    pub before: UdSentence,
    /// As the rule leaves it.
    pub after: UdSentence,
}

impl Found {
    /// How many matches there are. A sentence may have several.
    pub fn count(&self) -> usize {
        self.hits.iter().map(|hit| hit.matches.len()).sum()
    }

    /// The matches grouped by keys such as `O.upos`, `e.label` or `S#V#O`, the largest group first.
    pub fn count_by(&self, keys: &[impl AsRef<str>]) -> Result<Vec<MatchGroup>> {
        let key = |key: &str| self.pattern.key(key).map_err(fault_in(&format!("key `{key}`")));
        let keys = keys.iter().map(|it| key(it.as_ref())).collect::<Result<Vec<_>>>()?;
        let mut counts = HashMap::new();
        for hit in &self.hits {
            for found in &hit.matches {
                let places = Vec::from_iter(found.nodes.iter().map(|(_, place)| *place));
                let values = keys.iter().map(|key| key.value(&hit.sentence, &places));
                *counts
                    .entry(Vec::from_iter(values.map(|it| it.unwrap_or("_".into()))))
                    .or_default() += 1;
            }
        }
        let mut groups =
            Vec::from_iter(counts.into_iter().map(|(values, count)| MatchGroup { values, count }));
        groups
            .sort_by(|one, other| other.count.cmp(&one.count).then(one.values.cmp(&other.values)));
        Ok(groups)
    }
}

impl Hit {
    /// The words of all its matches, as ascending indices from 0.
    pub fn words(&self) -> Vec<usize> {
        let places = self.matches.iter().flat_map(|found| &found.nodes).map(|(_, place)| place);
        Vec::from_iter(BTreeSet::from_iter(places.filter_map(|place| place.checked_sub(1))))
    }
}

impl Project {
    /// Every match of a pattern.
    pub fn find(&self, search: &Search) -> Result<Found> {
        let mut pattern: Pattern = search.pattern.parse().map_err(fault_in("pattern"))?;
        let corpora = self.searched_run(search)?.map(|(_, corpora)| corpora);
        let mut checked = self.corrected_sentences(Listed::Checked)?;
        self.add_spellings(&mut pattern, search.run.as_deref(), &checked)?;
        if corpora.is_none() && checked.is_empty() && !search.checked {
            let advice = "`treegraft run` makes them, and `treegraft correct` takes yours";
            return Err(Error::Failed(format!(
                "there are no dependency trees to search; {advice}"
            )));
        }
        let origins = documents::origins(&*self.store.read()?)?;
        let first_pair = |it: &CorrectedSentence| origins.get(&it.id).and_then(|it| it.pair);
        if let Some(name) = &search.corpus {
            let pairs = corpora::named(&*self.store.read()?, name)?.pairs;
            checked.retain(|it| first_pair(it).is_some_and(|pair| pairs.contains(&pair)));
        }

        let finder = Finder { pattern: &pattern, matches: AtomicUsize::new(0) };
        let replaced = BTreeSet::from_iter(checked.iter().filter_map(|it| it.pair));
        let of_checked = checked.into_par_iter().map(|mut it| {
            it.sentence.set_comment(
                "checked",
                if it.sentence.is_fully_annotated() { "yes" } else { "partly" },
            );
            let place = first_pair(&it).unwrap_or(PairId::MAX);
            Ok(finder.hit(it.pair, true, it.sentence)?.map(|hit| (place, hit)))
        });
        let mut hits: Vec<_> = of_checked.filter_map(Result::transpose).collect::<Result<_>>()?;
        let corpora = corpora.unwrap_or_default();
        let all = Selection::all(&self.store, &corpora)?.with_skipped();
        let language = languages::source(&*self.store.read()?)?;
        hits.extend(all.without(&all.with_ids(replaced)).read(|batch| {
            self.controls.check_interrupt()?;
            let mut hits = Vec::new();
            for &pair in batch.ids {
                let tree = sentences::target(batch.db, batch.layers, pair, &language)?;
                if tree.words.iter().all(|word| word.head.is_some() && !word.is_placeholder()) {
                    hits.extend(finder.hit(Some(pair), false, tree)?.map(|hit| (pair, hit)));
                }
            }
            Ok(hits)
        })?);
        hits.sort_by_key(|(place, _)| *place);
        Ok(Found { hits: hits.into_iter().map(|(_, hit)| hit).collect(), pattern })
    }

    /// Writes the hits as CoNLL-U, each with its matches in a comment.
    pub fn write_found(&self, found: &Found, out: &mut impl Write) -> Result<()> {
        let sentences = found.hits.iter().map(|hit| &hit.sentence);
        self.remember_written(sentences.filter(|it| it.comment("checked").is_none()));
        for hit in &found.hits {
            let written = |found: &Match| {
                Vec::from_iter(found.nodes.iter().map(|(name, id)| format!("{name}:{id}")))
                    .join(" ")
            };
            let mut sentence = hit.sentence.clone();
            if !found.pattern.matched_names().is_empty() {
                sentence.set_comment(
                    "matches",
                    &Vec::from_iter(hit.matches.iter().map(written)).join("; "),
                );
            }
            write!(out, "{sentence}")?;
        }
        Ok(())
    }

    /// The query by which `sqlite3` finds the same matches, or counts them.
    pub fn find_sql(&self, search: &Search, only_count: bool) -> Result<String> {
        let mut pattern: Pattern = search.pattern.parse().map_err(fault_in("pattern"))?;
        let checked = self.corrected_sentences(Listed::Checked)?;
        self.add_spellings(&mut pattern, search.run.as_deref(), &checked)?;
        let run = self.searched_run(search)?.map(|(run, _)| run);
        let corpus = search.corpus.as_ref().map(|name| corpora::named(&*self.store.read()?, name));
        let pairs = corpus.transpose()?.map(|corpus| corpus.pairs);
        patterns::query(&pattern, &patterns::Trees { run: run.as_deref(), pairs }, only_count)
    }

    /// Lets each form of a pattern stand for every way in which the project writes that word.
    fn add_spellings(
        &self,
        pattern: &mut Pattern,
        run: Option<&str>,
        checked: &[CorrectedSentence],
    ) -> Result<()> {
        let tests = pattern.forms_mut();
        if tests.is_empty() {
            return Ok(());
        }
        let spelling = spelling::for_search(&*self.store.read()?, run)?;
        let mut words = spelling::written_words(&*self.store.read()?)?;
        words.extend(checked.iter().flat_map(|it| it.sentence.forms()));
        for forms in tests {
            // A form that is typed with a mark which the spelling ignores matches only itself.
            let bare = forms.iter().filter(|form| !spelling.ignores_part_of(form));
            let keys = Vec::from_iter(bare.map(|form| spelling.key(form).into_owned()));
            let is_variant = |word: &&String| {
                keys.iter().any(|key| *key == spelling.key(word)) && !forms.contains(word)
            };
            forms.extend(Vec::from_iter(words.iter().filter(is_variant).cloned()));
        }
        Ok(())
    }

    /// The run whose guesses are searched, with those of its corpora that are.
    fn searched_run(&self, search: &Search) -> Result<Option<(String, Vec<Layers>)>> {
        let guesses = self.store.snapshot(|db| Guesses::new(db, search.run.as_deref()))?;
        let Some(run) = guesses.run.filter(|_| !search.checked) else { return Ok(None) };
        let corpora = self.layers_for(Some(&run.name), search.corpus.as_deref())?;
        if !corpora.iter().all(|it| it.get(Layer::Arcs).is_some_and(|stage| stage.finished)) {
            return Err(Error::Failed(format!(
                "the run `{}` has no dependency trees; name another with --run, or search with --checked",
                run.name
            )));
        }
        Ok(Some((run.name, corpora)))
    }

    /// Applies a rule to every checked tree, or to none.
    pub fn rewrite(&self, rule: &str, dry_run: bool) -> Result<Rewritten> {
        let mut rule: Rule = rule.parse().map_err(fault_in("rule"))?;
        self.add_spellings(&mut rule.pattern, None, &self.corrected_sentences(Listed::Checked)?)?;
        let mut changes = Vec::new();
        let corrected = self.change_checked(dry_run, |old| {
            self.controls.check_interrupt()?;
            let CorrectedSentence { pair, sent_id, sentence, .. } = old;
            let after = rule
                .apply(sentence)
                .map_err(|cause| Error::Failed(format!("sentence {sent_id}: {cause}")))?;
            if after == *sentence {
                return Ok(None);
            }
            let (sent_id, before) = (sent_id.clone(), sentence.clone());
            changes.push(Rewrite { pair: *pair, sent_id, before, after: after.clone() });
            Ok(Some(after))
        })?;
        Ok(Rewritten { changes, corrected })
    }
}

fn fault_in(what: &str) -> impl Fn(treegraft_grew::Error) -> Error {
    move |cause| Error::Usage(format!("in the {what}, {cause}"))
}

/// Matches a pattern on any number of threads, and keeps count.
struct Finder<'a> {
    pattern: &'a Pattern,
    matches: AtomicUsize,
}

impl Finder<'_> {
    fn hit(
        &self,
        pair: Option<PairId>,
        checked: bool,
        sentence: UdSentence,
    ) -> Result<Option<Hit>> {
        let too_many = || {
            Error::Usage(
                "the pattern matches in too many ways; narrow it, or join its nodes by edges"
                    .into(),
            )
        };
        if self.matches.load(Ordering::Relaxed) > MAX_MATCHES {
            return Err(too_many());
        }
        let found = self.pattern.matches(&sentence).map_err(|_| {
            // The sentences that wait need not be tried.
            self.matches.store(MAX_MATCHES + 1, Ordering::Relaxed);
            too_many()
        })?;
        if self.matches.fetch_add(found.len(), Ordering::Relaxed) + found.len() > MAX_MATCHES {
            return Err(too_many());
        }
        let names = self.pattern.matched_names();
        let named = |places| Match { nodes: names.iter().cloned().zip(places).collect() };
        let matches: Vec<Match> = found.into_iter().map(named).collect();
        let sent_id = sentence.comment("sent_id").unwrap_or_default().into();
        Ok((!matches.is_empty()).then_some(Hit { pair, sent_id, checked, sentence, matches }))
    }
}
