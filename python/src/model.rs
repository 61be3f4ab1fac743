//! Models, and the sentences that they parse.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use treegraft::browse::split_sentences;
use treegraft::{Head, Reading, TrainingJob};

use crate::call::{Call, watch};
use crate::error::catching;
use crate::flags::choice;

/// A token's spelling, and its words.
type Token = (String, Vec<String>);

#[pyclass(frozen)]
pub struct Model(pub Arc<treegraft::Model>);

impl From<treegraft::Model> for Model {
    fn from(model: treegraft::Model) -> Self {
        Self(Arc::new(model))
    }
}

#[pymethods]
impl Model {
    #[staticmethod]
    fn load(call: &Bound<'_, Call>, path: PathBuf) -> PyResult<Self> {
        watch(call, |_| treegraft::Model::load(path).map(Self::from))
    }

    fn save(&self, call: &Bound<'_, Call>, path: PathBuf) -> PyResult<()> {
        let model = self.0.clone();
        watch(call, move |controls| {
            model.save_to(treegraft::OutputFile::create(path, &[""; 0])?.observed(controls))
        })
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        py.detach(|| catching(|| treegraft::Model::from_bytes(bytes).map(Self::from)))
    }

    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        py.detach(|| catching(|| self.0.to_bytes()))
    }

    /// The sentences of a paragraph, each as its tokens.
    fn split(&self, py: Python<'_>, paragraph: &str) -> PyResult<Vec<Vec<Token>>> {
        let tokens = |text: &str| {
            let sentence = self.0.sentence_of_text(text);
            let words = sentence.forms();
            let tokens = sentence.tokens().into_iter();
            tokens.map(|token| (token.form.into(), words[token.words].to_vec())).collect()
        };
        py.detach(|| catching(|| Ok(split_sentences(paragraph).into_iter().map(tokens).collect())))
    }

    fn tokenize(&self, py: Python<'_>, text: &str) -> PyResult<Vec<String>> {
        py.detach(|| catching(|| Ok(self.0.tokenize(text))))
    }

    fn parse(&self, call: &Bound<'_, Call>, texts: Vec<String>) -> PyResult<Vec<Parse>> {
        let model = self.0.clone();
        watch(call, move |controls| model.parse_batch(&texts, controls).map(Parse::all))
    }

    fn parse_words(&self, call: &Bound<'_, Call>, words: Vec<Vec<String>>) -> PyResult<Vec<Parse>> {
        let model = self.0.clone();
        watch(call, move |controls| model.parse_words_batch(&words, controls).map(Parse::all))
    }

    fn parse_file(
        &self,
        call: &Bound<'_, Call>,
        path: PathBuf,
        encoding: Option<String>,
        tokenized: bool,
        paragraphs: bool,
        retag: bool,
    ) -> PyResult<Vec<Parse>> {
        let model = self.0.clone();
        let mut reading = Reading::default();
        reading.tokenized = tokenized;
        reading.paragraphs = paragraphs;
        reading.retag = retag;
        watch(call, move |controls| {
            let mut out = Vec::new();
            model.parse_file(path, encoding.as_deref(), reading, controls, &mut out)?;
            Parse::read_back(&out)
        })
    }
}

#[pyfunction]
#[expect(clippy::too_many_arguments, reason = "they are the flags of the command")]
pub fn train(
    call: &Bound<'_, Call>,
    kind: String,
    files: Vec<PathBuf>,
    output: PathBuf,
    encoding: Option<String>,
    seed: Option<u64>,
    epochs: Option<usize>,
    encoder: Option<PathBuf>,
) -> PyResult<()> {
    watch(call, move |controls| {
        let mut job = TrainingJob::new(choice(&kind)?, files, output);
        job.encoding = encoding;
        job.encoder = encoder;
        job.training.seed = seed.unwrap_or(job.training.seed);
        job.training.epochs = epochs;
        treegraft::train(&job, controls.clone()).map(drop)
    })
}

#[pyclass(frozen)]
pub struct Parse(treegraft::Parse);

/// A column of CoNLL-U.
type Column<'a> = Option<&'a str>;
/// FORM to MISC.
type Row<'a> = (
    &'a str,
    Column<'a>,
    Column<'a>,
    Column<'a>,
    Column<'a>,
    Option<usize>,
    Column<'a>,
    Column<'a>,
    Column<'a>,
);

impl Parse {
    fn all(parses: Vec<treegraft::Parse>) -> Vec<Self> {
        parses.into_iter().map(Self).collect()
    }

    /// The sentences that the library has just written.
    pub fn read_back(written: &[u8]) -> treegraft::Result<Vec<Self>> {
        treegraft::Parse::read_all(&String::from_utf8_lossy(written)).map(Self::all)
    }
}

#[pymethods]
impl Parse {
    #[staticmethod]
    fn read(py: Python<'_>, text: &str) -> PyResult<Vec<Self>> {
        py.detach(|| catching(|| treegraft::Parse::read_all(text).map(Self::all)))
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn text(&self) -> String {
        self.0.sentence().text()
    }

    fn comments(&self) -> Vec<String> {
        self.0.sentence().comments.clone()
    }

    fn words(&self) -> Vec<Row<'_>> {
        let rows = self.0.sentence().words.iter().map(|word| {
            (
                word.form.as_str(),
                word.lemma.as_deref(),
                word.upos.as_deref(),
                word.xpos.as_deref(),
                word.feats.as_deref(),
                word.head.map(Head::to_conllu),
                word.deprel.as_deref(),
                word.deps.as_deref(),
                word.misc.as_deref(),
            )
        });
        rows.collect()
    }

    fn phrases(&self) -> Vec<(&str, usize, usize)> {
        self.0.phrases().map(|(label, words)| (label, words.start, words.end)).collect()
    }

    fn svg(&self) -> PyResult<String> {
        catching(|| Ok(self.0.picture().svg_file()))
    }

    fn draw(&self, width: usize) -> PyResult<String> {
        catching(|| Ok(self.0.picture().terminal(width)))
    }
}
