//! The gold trees that a run learns from: those of `--treebank`, and the project's corrections.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::Project;
use super::job::Job;
use super::methods::{Method, TreebankUse};
use super::treebank::{self, Treebank};
use crate::engine::Engine;
use crate::engine::controls::Controls;
use crate::store::checked::{Checked, CheckedTree, TreebankRow};
use crate::store::corrections::{self, Annotation, CorrectionState, TreeKind};
use crate::store::digest::{hash, hexadecimal};
use crate::store::kind::Kind;
use crate::store::layers::Layers;
use crate::store::plan::Plan;
use crate::store::sentences;
use crate::{Error, Result};
use treegraft_formats::{Format, Input, conllu};
use treegraft_models::tagger::adapt::PartlyTagged;
use treegraft_syntax::ud::{UdSentence, spelling};

/// Gold trees of one kind, as whole sentences.
#[derive(Debug, Default)]
pub struct Lessons {
    /// Those of the files, and then the corrections.
    pub trees: Vec<Annotation>,
    /// How many came from files.
    from_files: usize,
}

impl Project {
    /// What `method` learns from in this job.
    pub(super) fn lessons(&self, job: &Job, method: &Method) -> Result<Lessons> {
        let name = method.name;
        let format = match method.treebank {
            TreebankUse::Optional(format) | TreebankUse::Required(format) => format,
            TreebankUse::Refused if job.settings.treebanks().next().is_none() => {
                return Ok(Lessons::default());
            }
            TreebankUse::Refused => {
                return Err(Error::Usage(format!("--method {name} takes no --treebank")));
            }
        };
        let mut trees = Vec::new();
        let encoding = job.inputs.encoding.as_deref();
        for argument in job.settings.treebanks() {
            treebank::each_file(argument, encoding, &self.controls, |path, input| {
                trees.extend(read(path, input, format, &self.controls)?);
                Ok(())
            })?;
        }
        let [kind, other] = match format {
            Format::Brackets => [TreeKind::Phrases, TreeKind::Arcs],
            _ => [TreeKind::Arcs, TreeKind::Phrases],
        };
        let accepted =
            |kind| corrections::in_state(&*self.store.read()?, kind, CorrectionState::Accepted);
        let corrected: Vec<_> = accepted(kind)?.into_iter().map(|it| it.annotation).collect();
        if let unread @ 1.. = accepted(other)?.len() {
            self.controls.note(&format!(
                "corrections of the other kind of tree, which {name} cannot learn from: {unread}"
            ));
        }
        // A correction is the later word on a sentence that a file has too.
        let spellings: HashSet<_> =
            corrected.iter().map(|it| it.sentence.token_spelling()).collect();
        trees.retain(|tree| !spellings.contains(&tree.sentence.token_spelling()));
        let from_files = trees.len();
        trees.extend(corrected);
        if trees.is_empty() && matches!(method.treebank, TreebankUse::Required(_)) {
            let advice = "--treebank FILE, or corrections";
            return Err(Error::Usage(format!("--method {name} needs gold trees: {advice}")));
        }
        Ok(Lessons { trees, from_files })
    }
}

impl Lessons {
    /// The trees as a parser reads them. A sentence that lacks some tag has none.
    pub fn treebank(&self) -> Treebank {
        let mut treebank = Treebank::default();
        for Annotation { sentence, phrases } in &self.trees {
            match phrases {
                Some(tree) => treebank.trees.push((sentence.sentence(), tree.clone())),
                None => treebank.arcs.push((sentence.sentence(), sentence.partial_arcs())),
            }
        }
        treebank
    }

    /// The sentences that came as CoNLL-U files.
    pub fn of_files(&self) -> Vec<UdSentence> {
        let of_arcs = self.trees[..self.from_files].iter().filter(|tree| tree.phrases.is_none());
        of_arcs.map(|tree| tree.sentence.clone()).collect()
    }

    /// The words of each tree, and the tags that it gives.
    pub fn tagged(&self) -> Vec<PartlyTagged> {
        let tagged = |Annotation { sentence, .. }: &Annotation| {
            (sentence.forms(), sentence.tags().iter().map(|tag| tag.map(String::from)).collect())
        };
        self.trees.iter().map(tagged).collect()
    }

    /// Finds the pairs whose target is a whole tree of the files, so that the run gives that tree.
    pub fn match_pairs(&self, engine: &Engine<'_>, corpora: &[Layers]) -> Result<()> {
        let whole = || self.trees[..self.from_files].iter().filter(|tree| tree.is_whole());
        if whole().next().is_none() {
            return Ok(());
        }
        let by_spelling: HashMap<_, _> =
            whole().map(|it| (it.sentence.token_spelling(), it)).collect();
        let content: Vec<String> = whole().map(Annotation::content).collect();
        let plan = Plan::new(Kind::Match).setting("treebank", &hexadecimal(hash(&content)));
        let matched = engine.per_pair(plan, &super::narrowed(corpora, &[]), |batch| {
            batch.each(|pair| {
                let given = sentences::given_target(batch.db, batch.layers, pair)?;
                let found = (by_spelling.get(&given.token_spelling()))
                    .or_else(|| by_spelling.get(&spelling(&given.forms().concat())));
                let tree = |it: &&Annotation| CheckedTree {
                    annotation: (*it).clone(),
                    checked: Checked::Wholly,
                };
                Ok(TreebankRow(found.map(tree)))
            })
        });
        matched.map(drop)
    }
}

fn read(path: &Path, input: Input, format: Format, controls: &Controls) -> Result<Vec<Annotation>> {
    let file = input.name().to_owned();
    let mut trees = Vec::new();
    if format == Format::Brackets {
        let read = treegraft_formats::treebank::trees(input)?.into_iter();
        trees.extend(read.map(|(leaves, tree)| Annotation::of_phrases(&leaves, tree)));
    } else {
        if input.format() != format && !input.is_empty() {
            let cause = format!("expected {format}, but this is {}", input.format());
            return Err(Error::at_line(file, 1, cause));
        }
        let (mut partial, mut has_heads) = (0, false);
        for block in conllu::Reader::new(input) {
            let block = block?;
            partial += usize::from(
                treegraft_formats::treebank::gold_arcs(&file, &block)?.unattached() > 0,
            );
            has_heads |= block.has_heads();
            trees.push(Annotation::of_arcs(block.whole()));
        }
        if !has_heads && !trees.is_empty() {
            return Err(Error::at_line(file, 1, "no sentence has a tree: HEAD is empty"));
        }
        if partial > 0 {
            controls.note(&format!(
                "{file}: partial trees, which teach only the heads that they have: {partial}"
            ));
        }
    }
    trees.retain(|tree| !tree.sentence.words.is_empty());
    if trees.is_empty() {
        return Err(treebank::no_sentences(path));
    }
    Ok(trees)
}
