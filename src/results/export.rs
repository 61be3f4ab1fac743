//! Writing stored results in the field's usual formats.

use std::collections::BTreeSet;
use std::io::Write;

use crate::engine::selection::{Batch, Selection};
use crate::job::Choice;
use crate::project::Project;
use crate::store::corrections::TreeKind;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, Layers, narrowed};
use crate::store::rca::StoredGrammar;
use crate::store::records::Record;
use crate::store::{PairId, checked, languages, model_file, models, pairs, runs, sentences};
use crate::workbench::lists::{self, Listed};
use crate::{Error, Result};
use treegraft_formats::{brackets, is_separator, links};
use treegraft_papers::rca::Best;
use treegraft_syntax::{Link, Sentence, Side, Tree};

/// What can be exported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item {
    /// A run's trees, as brackets or CoNLL-U; pairs without one are left out
    Trees,
    /// Word links, one line a pair
    Links,
    /// The rules of an rca run, with their probabilities
    Grammar,
    /// A run's tokeniser, tagger and parser, for `--model`
    Model,
    /// The source's words, one line a pair
    Source,
    /// The target's words, one line a pair
    Target,
    /// The source's trees, as brackets or CoNLL-U
    SourceTrees,
    /// The target's words and tags, as CoNLL-U
    Tags,
    /// The accepted corrections, as CoNLL-U or brackets
    Corrections,
    /// What an arcs run guessed of the target's grammar, for `--hints`
    Hints,
    /// The corrections that are not accepted yet
    Drafts,
    /// Every tree of the sentences on which annotators disagree
    Disagreements,
    /// The checked trees as a folder that UD would take; in the library, `Project::release`
    Release,
    /// The corrections that a run learnt from, as they were then
    Learnt,
}

/// All that an `export` command asks for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// What to write
    pub item: Item,
    /// The run to take it from [default: the latest finished; for links, tags and words, the corpus]
    pub run: Option<String>,
    /// Only the pairs of this corpus
    pub corpus: Option<String>,
    /// Only the most confident trees: a count (10000) or a share (0.5, 50%, 2/3)
    pub best: Option<Best>,
    /// Only the trees with at least this confidence
    pub min_confidence: Option<f64>,
    /// Train a model that needs no encoder, on the trees of a run with --encoder
    pub small: bool,
}

impl Project {
    /// Writes one kind of result to `out`.
    pub fn export(&self, export: &Export, out: &mut impl Write) -> Result<()> {
        if export.item != Item::Trees && (export.best.is_some() || export.min_confidence.is_some())
        {
            return Err(Error::Usage("--best and --min-confidence go with `export trees`".into()));
        }
        if export.small && export.item != Item::Model {
            return Err(Error::Usage("--small goes with `export model`".into()));
        }
        let (run, corpus) = (export.run.as_deref(), export.corpus.as_deref());
        let chosen = || self.layers_for(run, corpus);
        match export.item {
            Item::Model if export.small => model_file::write(&self.small_model(run)?, out),
            Item::Model => model_file::write(&self.stored_model(run)?, out),
            Item::Grammar => self.export_grammar(run, out),
            Item::Hints => self.export_hints(run, out),
            Item::Trees => self.export_trees(export, out),
            Item::Links => self.export_links(&chosen()?, out),
            Item::Source => self.export_words(&chosen()?, Side::Source, out),
            Item::Target => self.export_words(&chosen()?, Side::Target, out),
            Item::SourceTrees => self.export_source_trees(&chosen()?, out),
            Item::Corrections => self.export_corrections(Listed::Checked, run, corpus, out),
            Item::Learnt => {
                let learner = runs::chosen(&*self.store.read()?, run)?;
                self.export_corrections(Listed::LearntBy(learner.id), run, corpus, out)
            }
            Item::Drafts => self.export_corrections(Listed::Drafts, run, corpus, out),
            Item::Disagreements => self.export_corrections(Listed::Disputed, run, corpus, out),
            Item::Release => {
                Err(Error::Usage("a release is a folder, which `release` writes".into()))
            }
            Item::Tags => self.export_tags(chosen()?, out),
        }
    }

    /// The links of every pair of these corpora, one entry a pair; none where it was skipped.
    pub(super) fn each_alignment(
        &self,
        corpora: &[Layers],
        mut take: impl FnMut(Vec<Link>) -> Result<()>,
    ) -> Result<()> {
        having(translated(corpora)?, &[Layer::Links], "links; `treegraft align` makes them")?;
        let corpora = narrowed(corpora, &[Layer::SourceTrees, Layer::SourceArcs, Layer::Links]);
        let usable = Selection::all(&self.store, &corpora)?;
        for batch in usable.with_skipped().batches(self.controls.batch) {
            self.controls.check_interrupt()?;
            let links = batch.read(|batch| {
                batch.each(|id| match batch.layers.get(Layer::Links) {
                    Some(stage) if usable.ids().binary_search(&id).is_ok() => {
                        Record::select(batch.db, stage.id, id)
                    }
                    _ => Ok(Vec::new()),
                })
            })?;
            links.into_iter().try_for_each(&mut take)?;
        }
        Ok(())
    }

    fn export_trees(&self, export: &Export, out: &mut impl Write) -> Result<()> {
        let run = runs::chosen(&*self.store.read()?, export.run.as_deref())?;
        let corpora = self.layers_for(Some(&run.name), export.corpus.as_deref())?;
        let is_target = run.request.side == Side::Target;
        let corpora = if is_target { corpora } else { translated(&corpora)? };
        let (corpora, layer) =
            having(corpora, &[Layer::Trees, Layer::Arcs], "trees in this run yet")?;
        let kind = if layer == Layer::Trees { TreeKind::Phrases } else { TreeKind::Arcs };
        // Corrections are of the target, so they say nothing of a run on the source.
        let checked = if is_target {
            checked::pairs(&*self.store.read()?, &corpora, kind)?
        } else {
            Vec::new()
        };
        // A checked tree is written even if the run left its pair out, and ranks above any guess.
        let guessed = Selection::all(&self.store, &corpora)?;
        let all: BTreeSet<PairId> = guessed.ids().iter().chain(&checked).copied().collect();
        let mut selection = guessed.with_ids(all);
        if export.best.is_some() || export.min_confidence.is_some() {
            let mut ranked = guessed.ranked(|layers| layers.get(layer))?;
            ranked.retain(|(id, _)| checked.binary_search(id).is_err());
            ranked.splice(..0, checked.iter().map(|&id| (id, 1.0)));
            ranked.truncate(export.best.map_or(usize::MAX, |best| best.of(ranked.len())));
            ranked.retain(|(_, confidence)| {
                export.min_confidence.is_none_or(|least| *confidence >= least)
            });
            selection = selection.in_order(ranked);
        }
        if is_target {
            self.remember_exported(&run.name, selection.ids())?;
        }
        if layer == Layer::Trees {
            return self.write(&selection, out, |batch, id| {
                match checked::of_pair(batch.db, batch.layers, id, kind)?.filter(|_| is_target) {
                    Some(tree) => {
                        Ok(tree.annotation.content() + &lists::later_parts(batch.db, id, kind)?)
                    }
                    None => bracketed(batch, id, layer),
                }
            });
        }
        self.write_targets(&selection, out)
    }

    fn export_source_trees(&self, corpora: &[Layers], out: &mut impl Write) -> Result<()> {
        let kinds = [Layer::SourceTrees, Layer::SourceArcs];
        let (corpora, layer) = having(translated(corpora)?, &kinds, "source trees")?;
        let all = Selection::all(&self.store, &corpora)?;
        self.write(&all, out, |batch, id| match layer {
            Layer::SourceTrees => bracketed(batch, id, layer),
            _ => Ok(sentences::source(batch.db, batch.layers, id)?.to_string()),
        })
    }

    fn export_tags(&self, corpora: Vec<Layers>, out: &mut impl Write) -> Result<()> {
        let (corpora, _) = having(corpora, &[Layer::TargetTags], "target tags")?;
        self.write_targets(&Selection::all(&self.store, &corpora)?, out)
    }

    fn write_targets(&self, selection: &Selection<'_>, out: &mut impl Write) -> Result<()> {
        let language = languages::source(&*self.store.read()?)?;
        self.write(selection, out, |batch, id| {
            let sentence = sentences::target(batch.db, batch.layers, id, &language)?;
            Ok(sentence.to_string() + &lists::later_parts(batch.db, id, TreeKind::Arcs)?)
        })
    }

    fn export_links(&self, corpora: &[Layers], out: &mut impl Write) -> Result<()> {
        self.each_alignment(corpora, |pair| Ok(writeln!(out, "{}", links::format(&pair))?))
    }

    fn export_words(&self, corpora: &[Layers], side: Side, out: &mut impl Write) -> Result<()> {
        self.write(&Selection::all(&self.store, corpora)?.with_skipped(), out, |batch, id| {
            // Python's `split()` cuts at every kind of space, which would shift the links after it.
            let words = match side {
                Side::Source => pairs::words(batch.db, id, side)?.words,
                Side::Target => pairs::target_words(batch.db, batch.layers, id)?,
            };
            let word = |word: &String| word.replace(is_separator, "_");
            Ok(words.iter().map(word).collect::<Vec<_>>().join(" ") + "\n")
        })
    }

    fn export_grammar(&self, run: Option<&str>, out: &mut impl Write) -> Result<()> {
        let StoredGrammar(grammar) = self.store.snapshot(|db| {
            let run = runs::chosen(db, run)?;
            let stage = runs::stages(db, run.id)?
                .into_iter()
                .rfind(|stage| stage.kind == Kind::Grammar && stage.finished);
            let none = || {
                Error::Failed(format!(
                    "the run `{}` has no grammar; --method rca makes one",
                    run.name
                ))
            };
            models::load(db, stage.ok_or_else(none)?.id)
        })?;
        for rule in &grammar.rules {
            let [parent, left, right] =
                [rule.parent, rule.left, rule.right].map(|at| &grammar.symbols[at].name);
            writeln!(out, "{parent} -> {left} {right} {}", rule.probability)?;
        }
        Ok(())
    }

    fn write(
        &self,
        selection: &Selection<'_>,
        out: &mut impl Write,
        format: impl Fn(&Batch<'_>, PairId) -> Result<String> + Sync,
    ) -> Result<()> {
        for batch in selection.batches(self.controls.batch) {
            self.controls.check_interrupt()?;
            out.write_all(
                batch.read(|batch| batch.each(|id| format(batch, id)))?.concat().as_bytes(),
            )?;
        }
        Ok(())
    }
}

/// Those of the corpora that have a source side.
fn translated(corpora: &[Layers]) -> Result<Vec<Layers>> {
    match corpora.first() {
        Some(first) if corpora.iter().all(|layers| !layers.corpus.is_translated) => {
            Err(Error::Failed(format!("the corpus `{}` has no translation", first.corpus.name)))
        }
        _ => Ok(corpora.iter().filter(|layers| layers.corpus.is_translated).cloned().collect()),
    }
}

/// The corpora with just the first of these layers that all of them have whole.
fn having(corpora: Vec<Layers>, wanted: &[Layer], what: &str) -> Result<(Vec<Layers>, Layer)> {
    let lacking = |layer| {
        corpora.iter().find(|layers| !layers.get(layer).is_some_and(|stage| stage.finished))
    };
    match wanted.iter().copied().find(|&layer| lacking(layer).is_none()) {
        Some(layer) => Ok((narrowed(&corpora, &[layer]), layer)),
        None => {
            let name = lacking(wanted[0]).map_or("", |layers| &layers.corpus.name);
            Err(Error::Failed(format!("the corpus `{name}` has no {what}")))
        }
    }
}

fn bracketed(batch: &Batch<'_>, id: PairId, layer: Layer) -> Result<String> {
    let stage = batch.layers.id(layer).unwrap_or(0);
    let (sentence, tree) = <(Sentence, Tree)>::select(batch.db, stage, id)?;
    Ok(brackets::format(&sentence, &tree) + "\n")
}

impl Choice for Item {
    const ALL: &[(Self, &str, &str)] = &[
        (
            Self::Trees,
            "trees",
            "A run's trees, as brackets or CoNLL-U; pairs without one are left out",
        ),
        (Self::Links, "links", "Word links, one line a pair"),
        (Self::Grammar, "grammar", "The rules of an rca run, with their probabilities"),
        (Self::Model, "model", "A run's tokeniser, tagger and parser, for `--model`"),
        (Self::Source, "source", "The source's words, one line a pair"),
        (Self::Target, "target", "The target's words, one line a pair"),
        (Self::SourceTrees, "source-trees", "The source's trees, as brackets or CoNLL-U"),
        (Self::Tags, "tags", "The target's words and tags, as CoNLL-U"),
        (Self::Hints, "hints", "What an arcs run guessed of the target's grammar, for `--hints`"),
        (Self::Corrections, "corrections", "The accepted corrections, as CoNLL-U or brackets"),
        (Self::Learnt, "learnt", "The corrections that a run learnt from, as they were then"),
        (Self::Drafts, "drafts", "The corrections that are not accepted yet"),
        (
            Self::Disagreements,
            "disagreements",
            "Every tree of the sentences on which annotators disagree",
        ),
        (Self::Release, "release", "The checked trees as a folder that UD would take"),
    ];
}
