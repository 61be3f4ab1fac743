//! Training a model from treebank files, outside any project.

use std::path::PathBuf;
use std::sync::Arc;

use super::encoded::vectors::Vectors;
use crate::engine::controls::Controls;
use crate::engine::work::Work;
use crate::job::Choice;
use crate::project::Project;
use crate::resources::encoder::EncoderFiles;
use crate::resources::output::OutputFile;
use crate::resources::treebank::{Treebank, each_file, no_sentences};
use crate::store::kind::Kind;
use crate::store::plan::Plan;
use crate::store::taggers::Tagging;
use crate::store::{Access, model_file};
use crate::{Error, Result};
use treegraft_align::inspect::fingerprints;
use treegraft_formats::{Format, is_stream, treebank};
use treegraft_kernels::learn::Training;
use treegraft_models::constituency::{Effort, SpanParser};
use treegraft_models::dependency::ArcParser;
use treegraft_models::glosses::Labels;
use treegraft_models::lexicon::Lexicon;
use treegraft_models::morphology::{Morphology, WordList, Writing};
use treegraft_models::neural::Pretrained;
use treegraft_models::tagger::{Lattices, TaggerTrainer};
use treegraft_models::{Model, Parser};
use treegraft_syntax::hints::Hints;
use treegraft_syntax::tokenize::Tokenizer;
use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Pair, Sentence, Spelling};

/// What to train. A parser comes with its own tagger.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelKind {
    /// A part-of-speech tagger, from brackets or CoNLL-U
    Tagger,
    /// A phrase-structure parser, from brackets
    Constituency,
    /// A dependency parser, from CoNLL-U
    Dependency,
}

impl Choice for ModelKind {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Tagger, "tagger", "A part-of-speech tagger, from brackets or CoNLL-U"),
        (Self::Constituency, "constituency", "A phrase-structure parser, from brackets"),
        (Self::Dependency, "dependency", "A dependency parser, from CoNLL-U"),
    ];
}

/// All that a `train` command asks for.
#[derive(Clone, Debug)]
pub struct Request {
    /// What to train
    pub kind: ModelKind,
    /// The files to learn from, or the names of UD treebanks
    pub files: Vec<PathBuf>,
    /// Where to write the model
    pub output: PathBuf,
    /// The encoding of files that are not UTF-8, such as windows-1252
    pub encoding: Option<String>,
    /// A pretrained encoder for a dependency parser: a folder, or a name on the Hugging Face hub
    pub encoder: Option<PathBuf>,
    /// The seed and the number of passes.
    pub training: Training,
}

/// Trains the model and writes it. Returns the number of sentences that it learnt from.
///
/// Checkpoints go to a scratch project beside the model, so that a broken training resumes as a
/// run does. It is deleted at the end.
pub fn train(request: &Request, controls: Controls) -> Result<usize> {
    if request.encoder.is_some() && request.kind != ModelKind::Dependency {
        return Err(Error::Usage("--encoder goes with `train dependency`".into()));
    }
    // A bad output path is better found before the training than after it.
    drop(OutputFile::create(&request.output, &request.files)?);
    let (mut treebank, mut sentences) = read(request, &controls)?;
    let spelling = Spelling::learn(&[&sentences], &Hints::default()).with_letters_of(&sentences);
    treebank.respell(&spelling);
    sentences.iter_mut().for_each(|sentence| spelling.respell(sentence));
    let encoder = request.encoder.as_ref().map(|name| EncoderFiles::open(name, &controls));
    let encoder = encoder.transpose()?;
    let folder = tempfile::tempdir()?;
    let scratch = if is_stream(&request.output) {
        folder.path().join("checkpoint")
    } else {
        request.output.with_added_extension("checkpoint")
    };
    let project = Project::open(&scratch, Access::Create, controls)?;
    let model = learn(&project, &treebank, &sentences, spelling, encoder, request.training)?;

    let mut output =
        OutputFile::create(&request.output, &request.files)?.observed(&project.controls);
    model_file::write(&model, &mut output)?;
    output.commit()?;
    project.store.delete_if_empty();
    Ok(sentences.len())
}

fn read(request: &Request, controls: &Controls) -> Result<(Treebank, Vec<Sentence>)> {
    let encoding = request.encoding.as_deref();
    let format = match request.kind {
        ModelKind::Constituency => Format::Brackets,
        ModelKind::Dependency => Format::Conllu,
        ModelKind::Tagger => {
            let mut sentences = Vec::new();
            for path in &request.files {
                each_file(path, encoding, controls, |path, input| {
                    let mut read = treebank::tagged(input)?;
                    read.retain(|sentence| !sentence.is_empty());
                    read.first().ok_or_else(|| no_sentences(path))?;
                    sentences.extend(read);
                    Ok(())
                })?;
            }
            return Ok((Treebank::default(), sentences));
        }
    };
    let treebank = Treebank::read(&request.files, format, encoding, controls)?;
    let sentences = treebank.sentences().cloned().collect();
    Ok((treebank, sentences))
}

/// A tagger of the `sentences`, and a parser if the `treebank` has trees. Both hold the keys of
/// `spelling`.
pub fn learn(
    project: &Project,
    treebank: &Treebank,
    sentences: &[Sentence],
    spelling: Spelling,
    encoder: Option<EncoderFiles>,
    training: Training,
) -> Result<Model> {
    let engine = project.engine();
    let content = (sentences, treebank.digest());
    let plan = |kind| Plan::new(kind).setting("training", &training).content("content", &content);

    let tagging = engine.produce(plan(Kind::Tagger), |work| {
        let tagger =
            work.learn(&TaggerTrainer::new(Lattices::of_tagged(sentences), training.seed))?;
        Ok(Tagging { tagger, is_projected: false })
    })?;
    let parser = if treebank.is_empty() {
        None
    } else if let Some(encoder) = encoder {
        let vectors = Vectors::new(&engine, encoder)?;
        Some(engine.produce(plan(Kind::Train).after([&vectors.stage]), |work| {
            let table = vectors.of("treebank", sentences)?;
            let name = vectors.encoder().clone();
            let pretrained = Pretrained::new(name, table.standardiser(), Arc::new(table));
            let trainer =
                ArcParser::pretrained_trainer(&treebank.arcs, Vec::new(), pretrained, training);
            work.learn(&trainer).map(Parser::Dependency)
        })?)
    } else {
        Some(engine.produce(plan(Kind::Train), |work| learn_parser(treebank, work, training))?)
    };
    let parser = parser.map(|stored| stored.get()).transpose()?.as_deref().cloned();
    Ok(Model {
        tokenizer: Tokenizer::detect(sentences.iter().map(|it| it.written().join(" ")))
            .teach(&treebank.whole),
        tagger: Some(tagging.get()?.tagger.clone()),
        retags: false,
        parser,
        learnt: fingerprints(sentences),
        morphology: learn_morphology(&treebank.whole, &spelling),
        spelling,
    })
}

/// Learns the lemmas and features of a treebank that has any. Its own words are the corpus.
fn learn_morphology(treebank: &[UdSentence], spelling: &Spelling) -> Option<Morphology> {
    let mut words = treebank.iter().flat_map(|sentence| &sentence.words);
    words.find(|word| word.lemma.is_some() || word.feats.is_some())?;
    let trees: Vec<_> = treebank.iter().map(|it| (it.sentence(), it.partial_arcs())).collect();
    let target = |it: &UdSentence| spelling.respelt(&Sentence::untagged(it.forms()));
    let text = |it: &UdSentence| Pair { target: target(it), ..Pair::default() };
    let words = WordList::count(&Vec::from_iter(treebank.iter().map(text)));
    let writing = Writing::respell(spelling.clone(), &mut []);
    Some(Morphology::train(Arc::new(words), Lexicon::default(), Labels::default(), writing, &trees))
}

/// Trains a parser on a treebank alone, for its kind of tree.
pub fn learn_parser(treebank: &Treebank, work: &Work<'_>, training: Training) -> Result<Parser> {
    if treebank.arcs.is_empty() {
        let trainer = SpanParser::trainer(&treebank.trees, Effort::THOROUGH, training);
        work.learn(&trainer).map(Parser::Constituency)
    } else {
        work.learn(&ArcParser::trainer(&treebank.arcs, training)).map(Parser::Dependency)
    }
}
