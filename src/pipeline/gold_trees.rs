//! The gold trees that a run learns from: those of `--treebank`, and the project's corrections.

use std::collections::HashSet;
use std::path::Path;

use crate::engine::controls::Controls;
use crate::job::{Choice, Job, Method};
use crate::project::Project;
use crate::resources::treebank::{self, Treebank};
use crate::resources::ud_release;
use crate::store::Db;
use crate::store::corrections::{self, Annotation, CorrectionId, CorrectionState, TreeKind};
use crate::{Error, Result};
use treegraft_formats::{Format, Input, conllu};
use treegraft_models::tagger::adapt::PartlyTagged;
use treegraft_syntax::Spelling;

/// Gold trees of one kind, as whole sentences.
#[derive(Debug, Default)]
pub struct GoldTrees {
    /// Those of the files, and then the corrections.
    pub trees: Vec<Annotation>,
    /// How many came from files.
    from_files: usize,
    /// The kind of tree, if the method learns from any.
    pub kind: Option<TreeKind>,
    /// The revision of each correction.
    pub revisions: Vec<(CorrectionId, usize)>,
    /// Gives the keys by which models learn their words.
    pub spelling: Spelling,
}

impl GoldTrees {
    /// What `method` learns from in this job.
    pub fn read(project: &Project, job: &Job, method: Method) -> Result<Self> {
        let (name, controls) = (method.name(), &project.controls);
        let Some(format) = method.gold_format() else {
            return match job.settings.treebank {
                None => Ok(Self::default()),
                Some(_) => Err(Error::Usage(format!("--method {name} takes no --treebank"))),
            };
        };
        let mut trees = Vec::new();
        let encoding = job.inputs.encoding.as_deref();
        for argument in job.settings.treebanks() {
            treebank::each_file(argument, encoding, controls, |path, input| {
                trees.extend(read(path, input, format, controls)?);
                Ok(())
            })?;
        }
        let kind = learnt_kind(method);
        let other = if kind == TreeKind::Arcs { TreeKind::Phrases } else { TreeKind::Arcs };
        let (corrected, revisions) = project.store.snapshot(|db| {
            let revisions = corrections::in_state(db, kind, CorrectionState::Accepted)?;
            Ok((
                accepted(db, kind)?,
                revisions.iter().map(|it| (it.correction, it.number)).collect(),
            ))
        })?;
        if let unread @ 1.. = accepted(&*project.store.read()?, other)?.len() {
            controls.note(&format!(
                "corrections of the other kind of tree, which {name} cannot learn from: {unread}"
            ));
        }
        // A correction is the later word on a sentence that a file has too.
        let spellings: HashSet<_> =
            corrected.iter().map(|it| it.sentence.token_spelling()).collect();
        trees.retain(|tree| !spellings.contains(&tree.sentence.token_spelling()));
        let from_files = trees.len();
        trees.extend(corrected);
        if trees.is_empty() && method == Method::Soft {
            let advice = "--treebank FILE, or corrections";
            return Err(Error::Usage(format!("--method {name} needs gold trees: {advice}")));
        }
        Ok(Self { trees, from_files, kind: Some(kind), revisions, spelling: Spelling::default() })
    }

    /// Takes the project's `--treebank` out of a job whose method cannot learn from such trees.
    pub fn drop_unfit(job: &mut Job, method: Method, controls: &Controls) -> Result<()> {
        let Some(first) = &job.settings.treebank else { return Ok(()) };
        let format = if ud_release::is_treebank(first) {
            Format::Conllu
        } else {
            Input::open(first, job.inputs.encoding.as_deref())?.format()
        };
        if method.gold_format() != Some(format) {
            controls.note(&format!("{} cannot learn from the project's --treebank", method.name()));
            (job.settings.treebank, job.settings.more_treebanks) = (None, Vec::new());
        }
        Ok(())
    }

    /// The trees as a parser reads them. A sentence that lacks some tag has none.
    pub fn treebank(&self) -> Treebank {
        let mut treebank = Treebank::default();
        for Annotation { sentence, phrases } in &self.trees {
            match phrases {
                Some(tree) => treebank.trees.push((sentence.sentence(), tree.clone())),
                None => treebank.arcs.push((sentence.sentence(), sentence.partial_arcs())),
            }
        }
        treebank.respell(&self.spelling);
        treebank
    }

    /// The trees that came from files.
    pub fn of_files(&self) -> &[Annotation] {
        &self.trees[..self.from_files]
    }

    /// The words of each tree, and the tags that it gives.
    pub fn tagged(&self) -> Vec<PartlyTagged> {
        let tagged = |Annotation { sentence, .. }: &Annotation| {
            let keys = sentence.words.iter().map(|word| self.spelling.key(&word.form).into());
            (keys.collect(), sentence.tags().iter().map(|tag| tag.map(String::from)).collect())
        };
        self.trees.iter().map(tagged).collect()
    }
}

/// The kind of corrections that a method learns from, if it learns from any.
pub fn learnt_kind(method: Method) -> TreeKind {
    if method.gold_format() == Some(Format::Brackets) { TreeKind::Phrases } else { TreeKind::Arcs }
}

/// The accepted corrections of one kind. Their order depends on nothing but what they say.
pub fn accepted(db: &Db, kind: TreeKind) -> Result<Vec<Annotation>> {
    let accepted = corrections::in_state(db, kind, CorrectionState::Accepted)?;
    let mut trees: Vec<_> = accepted.into_iter().map(|revision| revision.annotation).collect();
    trees.sort_by_cached_key(|tree| {
        let mut bare = tree.clone();
        bare.sentence.comments.clear();
        (tree.sentence.forms(), bare.content())
    });
    Ok(trees)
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
            let arcs = treegraft_formats::treebank::gold_arcs(&file, &block)?;
            partial += usize::from(arcs.unattached() > 0);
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
