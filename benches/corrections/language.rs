//! The runs on one language, and their LAS.

use std::fs;
use std::path::{Path, PathBuf};

use treegraft::ud::UdSentence;
use treegraft::{Controls, Gold, Job, Model, ModelKind, Project, Scoring, TrainingJob};

use crate::data::{find, treebank};
use crate::{Options, Result};

/// The corpus that holds the sentences of train.conllu as pairs.
pub const POOL: &str = "pool";

pub struct Language<'a> {
    pub code: &'a str,
    /// The trees that stand in for a person's corrections.
    pub train: Vec<UdSentence>,
    dev: Gold,
    data: &'a Path,
    projects: &'a Path,
    scratch: &'a Path,
    options: &'a Options,
}

impl<'a> Language<'a> {
    pub fn new(
        code: &'a str,
        data: &'a Path,
        projects: &'a Path,
        scratch: &'a Path,
        options: &'a Options,
    ) -> Result<Self> {
        let file = |name| find(data.join("languages").join(code).join(name));
        let train = treebank(&file("train.conllu")?)?;
        let dev = Gold::read(file("dev.conllu")?, None)?;
        Ok(Self { code, train, dev, data, projects, scratch, options })
    }

    /// Whether its trees come with their English, so that they can be pairs.
    pub fn is_parallel(&self) -> bool {
        self.train.iter().all(|tree| tree.comment("text_en").is_some())
    }

    /// Finishes a run without corrections. Returns the project's file and the LAS.
    pub fn first_run(&self, with_pool: bool, seed: usize) -> Result<(PathBuf, f64)> {
        let suffix = if with_pool { "-pool" } else { "" };
        let file = self.projects.join(format!("{}{suffix}.db", self.code));
        let project = Project::open(&file)?;
        let mut job = Job::default();
        match &self.options.runs.source_parser {
            Some(parser) => job.set("source-parser", parser)?,
            None => job.set("source-treebank", find(self.data.join("gold/en/train.conllu"))?)?,
        }
        let mut bitext = job.clone();
        bitext.set("bitext", find(self.data.join("languages").join(self.code).join("raw.tsv"))?)?;
        project.add_job(&bitext)?;
        if with_pool {
            let (mut source, mut target) = (String::new(), String::new());
            for tree in &self.train {
                source.extend([tree.comment("text_en").unwrap_or_default(), "\n"]);
                target += &unannotated(tree).to_string();
            }
            job.set("corpus", POOL)?;
            job.set("source", self.write("pool.txt", source)?)?;
            job.set("target", self.write("pool.conllu", target)?)?;
            project.add_job(&job)?;
        }
        Ok((file, self.run(&project, seed)?))
    }

    /// A copy of a project, to be corrected.
    pub fn copy(&self, file: &Path) -> Result<Project> {
        let copy = self.scratch.join("corrected.db");
        fs::copy(file, &copy)?;
        Ok(Project::open(copy)?)
    }

    /// Stores `trees` as corrections, runs again, and gives the LAS.
    pub fn correct(&self, project: &Project, trees: &[UdSentence], seed: usize) -> Result<f64> {
        project.correct(self.write_trees(trees)?, None)?;
        self.run(project, seed)
    }

    /// The LAS of a parser that has seen only `trees`.
    pub fn alone(&self, trees: &[UdSentence]) -> Result<f64> {
        let model = self.scratch.join("alone.model");
        let job = TrainingJob::new(ModelKind::Dependency, [self.write_trees(trees)?], &model);
        treegraft::train(&job, Controls::default())?;
        self.las(&Model::load(model)?)
    }

    fn run(&self, project: &Project, seed: usize) -> Result<f64> {
        let mut job = Job::from_flags([("method", "arcs"), ("seed", &seed.to_string())])?;
        self.options.runs.set_all(&mut job)?;
        project.run_job(&job)?;
        self.las(&project.latest_model()?)
    }

    /// On gold words without their tags.
    fn las(&self, model: &Model) -> Result<f64> {
        let mut scoring = Scoring::default();
        scoring.retag = true;
        let scores = self.dev.score_model(model, scoring)?.scores;
        let las = scores.iter().find(|score| score.metric.name() == "las").ok_or("no LAS")?;
        Ok(las.counts().f1())
    }

    fn write_trees(&self, trees: &[UdSentence]) -> Result<PathBuf> {
        self.write("trees.conllu", trees.iter().map(ToString::to_string).collect())
    }

    fn write(&self, name: &str, text: String) -> Result<PathBuf> {
        let file = self.scratch.join(format!("{}-{name}", self.code));
        fs::write(&file, text)?;
        Ok(file)
    }
}

/// The tokens and words of a tree, and nothing else.
fn unannotated(tree: &UdSentence) -> UdSentence {
    let mut bare = tree.clone();
    bare.clear_arcs();
    for word in &mut bare.words {
        (word.lemma, word.upos, word.xpos, word.feats) = Default::default();
    }
    bare
}
