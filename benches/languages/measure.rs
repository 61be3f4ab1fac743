//! The runs on one language, and their scores.

use std::path::{Path, PathBuf};

use treegraft::ud::UdSentence;
use treegraft::{Controls, Evaluation, Gold, Job, Model, Project, Scoring};

use crate::data::{find, treebank};
use crate::table::Figure;
use crate::{Options, Result, yields};

pub struct Language<'a> {
    pub code: &'a str,
    pub data: &'a Path,
    pub projects: &'a Path,
    pub options: &'a Options,
}

impl Language<'_> {
    /// The scores of `arcs`, without hints and then with them.
    pub fn arcs(&self) -> Result<Vec<Figure>> {
        let project = Project::open(self.projects.join(format!("{}.db", self.name())))?;
        let parser = self.options.runs.source_parser.as_deref();
        let model = run(&project, &self.first_job("arcs", parser, "train.conllu")?)?;
        let gold = Gold::read(self.file("dev.conllu")?, None)?;
        let [words, text] = on_words_and_text(&gold, &model)?;
        let mut figures = vec![
            ("On words: UPOS", score(&words, "tags")?),
            ("On words: UAS", score(&words, "uas")?),
            ("On words: LAS", score(&words, "las")?),
            ("On text: words", score(&text, "words")?),
            ("On text: LAS", score(&text, "las_conll18")?),
            ("On text: % of trees that break UD's rules", self.invalid_share(&model)?),
        ];

        if !self.options.no_hints && !self.options.testaments {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/hints");
            let mut job = self.job("arcs")?;
            job.set("name", "hinted")?;
            job.set("hints", folder.join(format!("{}.toml", self.code)))?;
            let [words, text] = on_words_and_text(&gold, &run(&project, &job)?)?;
            figures.extend([
                ("With hints, on words: UPOS", score(&words, "tags")?),
                ("With hints, on words: UAS", score(&words, "uas")?),
                ("With hints, on words: LAS", score(&words, "las")?),
                ("With hints, on text: words", score(&text, "words")?),
                ("With hints, on text: LAS", score(&text, "las_conll18")?),
            ]);
        }
        Ok(figures)
    }

    /// The unlabelled F1 of `spans` on gold words.
    pub fn spans(&self) -> Result<Vec<Figure>> {
        let project = Project::open(self.projects.join(format!("{}-spans.db", self.name())))?;
        let parser = self.options.phrase_parser.as_deref();
        let model = run(&project, &self.first_job("spans", parser, "train.ptb")?)?;
        let file = self.projects.join(format!("{}-yields.ptb", self.code));
        std::fs::write(&file, yields::bracketed(&self.dev()?)?)?;
        let [words, _] = scorings();
        let evaluation = Gold::read(file, None)?.score_model(&model, words)?;
        Ok(vec![("`spans` on words: F1 against yields", score(&evaluation, "f1")?)])
    }

    fn job(&self, method: &str) -> Result<Job> {
        let mut job = Job::from_flags([("method", method)])?;
        self.options.runs.set_all(&mut job)?;
        Ok(job)
    }

    /// The job that adds the bitext, and parses it with `parser` or one trained on `treebank`.
    fn first_job(&self, method: &str, parser: Option<&Path>, treebank: &str) -> Result<Job> {
        let mut job = self.job(method)?;
        if self.options.testaments {
            job.set("source", find(self.data.join("testaments/sources/en/nt.txt"))?)?;
            job.set("target", self.file("nt.txt")?)?;
        } else {
            job.set("bitext", self.file("raw.tsv")?)?;
        }
        match parser {
            Some(parser) => job.set("source-parser", parser)?,
            None => job.set("source-treebank", find(self.data.join("gold/en").join(treebank))?)?,
        }
        Ok(job)
    }

    /// A language may be in both sets.
    fn name(&self) -> String {
        format!("{}{}", self.code, if self.options.testaments { "-nt" } else { "" })
    }

    fn file(&self, name: &str) -> Result<PathBuf> {
        let set = if self.options.testaments { "testaments/targets" } else { "languages" };
        find(self.data.join(set).join(self.code).join(name))
    }

    fn dev(&self) -> Result<Vec<UdSentence>> {
        treebank(&self.file("dev.conllu")?)
    }

    fn invalid_share(&self, model: &Model) -> Result<f64> {
        let texts: Vec<String> = self.dev()?.iter().map(UdSentence::text).collect();
        let parses = model.parse_batch(&texts, &Controls::default())?;
        let invalid = parses.iter().filter(|parse| !parse.sentence().violations().is_empty());
        Ok(100.0 * invalid.count() as f64 / parses.len() as f64)
    }
}

fn run(project: &Project, job: &Job) -> Result<Model> {
    let name = project.run_job(job)?.finished.ok_or("the run stopped before its parser")?;
    Ok(project.model(&name)?)
}

/// On gold words without their tags, and on raw text.
fn scorings() -> [Scoring; 2] {
    let mut words = Scoring::default();
    words.retag = true;
    let mut text = Scoring::default();
    text.raw = true;
    [words, text]
}

fn on_words_and_text(gold: &Gold, model: &Model) -> Result<[Evaluation; 2]> {
    let [words, text] = scorings();
    Ok([gold.score_model(model, words)?, gold.score_model(model, text)?])
}

fn score(evaluation: &Evaluation, metric: &str) -> Result<f64> {
    let found = evaluation.scores.iter().find(|score| score.metric.name() == metric);
    Ok(found.ok_or(format!("the evaluation has no `{metric}`"))?.counts().f1())
}
