//! Training a model from treebank files, outside any project.

use std::path::{Path, PathBuf};

use super::Project;
use super::controls::Controls;
use super::import::hash;
use super::settings::Training;
use super::tagging::Tagging;
use super::treebank::{Treebank, no_sentences, open};
use crate::Result;
use crate::formats::output::AtomicFile;
use crate::formats::{Format, treebank};
use crate::models::constituency::{Effort, SpanParser};
use crate::models::dependency::ArcParser;
use crate::models::tagger::{Lattices, TaggerTrainer};
use crate::models::{Model, Parser};
use crate::store::stages::Plan;
use crate::store::{Access, model_file};
use crate::syntax::Sentence;
use crate::tokenize::Tokenizer;

/// What to train. A parser comes with its own tagger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum ModelKind {
    /// A part-of-speech tagger, from brackets or CoNLL-U
    Tagger,
    /// A phrase-structure parser, from brackets
    Constituency,
    /// A dependency parser, from CoNLL-U
    Dependency,
}

/// All that a `train` command asks for.
#[derive(Clone, Debug, clap::Args)]
pub struct Lesson {
    /// What to train
    pub kind: ModelKind,
    /// The files to learn from
    #[arg(value_name = "TREEBANK", required = true)]
    pub files: Vec<PathBuf>,
    /// Where to write the model
    #[arg(short, long, value_name = "MODEL")]
    pub output: PathBuf,
    /// The encoding of files that are not Unicode [default: a guess]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The seed and the number of passes.
    #[command(flatten)]
    pub training: Training,
}

/// Trains the model and writes it. Returns the number of sentences that it learnt from.
///
/// Checkpoints go to a scratch project beside the model, so that a broken training resumes as a
/// run does. It is deleted at the end.
pub fn train(lesson: &Lesson, controls: Controls) -> Result<usize> {
    // A bad output path is better found before the training than after it.
    drop(AtomicFile::create(&lesson.output, &lesson.files)?);
    let (treebank, sentences) = read(lesson, &controls)?;
    let folder = tempfile::tempdir()?;
    let is_stream = lesson.output == Path::new("-") || lesson.output.starts_with("/dev");
    let scratch = if is_stream {
        folder.path().join("checkpoint")
    } else {
        lesson.output.with_added_extension("checkpoint")
    };
    let project = Project::open(&scratch, Access::Create, controls)?;
    let model = learn(&project, lesson, &treebank, &sentences)?;

    let mut output = AtomicFile::create(&lesson.output, &lesson.files)?;
    model_file::write(&model, &mut output)?;
    output.commit()?;
    project.store.delete_if_empty();
    Ok(sentences.len())
}

fn read(lesson: &Lesson, controls: &Controls) -> Result<(Treebank, Vec<Sentence>)> {
    let encoding = lesson.encoding.as_deref();
    let format = match lesson.kind {
        ModelKind::Constituency => Format::Brackets,
        ModelKind::Dependency => Format::Conllu,
        ModelKind::Tagger => {
            let mut sentences = Vec::new();
            for path in &lesson.files {
                let mut read = treebank::tagged(open(path, encoding, controls)?)?;
                read.retain(|sentence| !sentence.is_empty());
                read.first().ok_or_else(|| no_sentences(path))?;
                sentences.extend(read);
            }
            return Ok((Treebank::default(), sentences));
        }
    };
    let treebank = Treebank::read(&lesson.files, format, encoding, controls)?;
    let sentences = treebank.sentences().cloned().collect();
    Ok((treebank, sentences))
}

fn learn(
    project: &Project,
    lesson: &Lesson,
    treebank: &Treebank,
    sentences: &[Sentence],
) -> Result<Model> {
    let engine = project.engine();
    let Training { seed, epochs } = lesson.training;
    let content = format!("{:x}", hash(&(sentences, treebank.digest())));
    let plan =
        |kind| Plan::new(kind).setting("training", &lesson.training).setting("content", &content);

    let tagging = engine.produce(plan("tagger"), |work| {
        let tagger = work.learn(&TaggerTrainer::new(Lattices::of_tagged(sentences), seed))?;
        Ok(Tagging { tagger, is_projected: false })
    })?;
    let parser = || {
        engine.produce(plan("train"), |work| match lesson.kind {
            ModelKind::Dependency => work
                .learn(&ArcParser::learner(&treebank.arcs, seed, epochs))
                .map(Parser::Dependency),
            _ => work
                .learn(&SpanParser::trainer(&treebank.trees, Effort::THOROUGH, epochs, seed))
                .map(Parser::Constituency),
        })
    };
    let parser = (lesson.kind != ModelKind::Tagger).then(|| parser()?.get()).transpose()?;
    Ok(Model {
        tokenizer: Tokenizer::detect(sentences.iter().map(|sentence| sentence.words.join(" "))),
        tagger: Some(tagging.get()?.tagger.clone()),
        retags: false,
        parser: parser.map(|parser| Parser::clone(&parser)),
    })
}
