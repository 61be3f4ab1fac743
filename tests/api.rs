//! The library, as another program uses it.

use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use tempfile::TempDir;
use treegraft::{
    Access, Controls, Corpus, Error, Export, Gold, GoldLinks, Item, Job, LinkScoring, Model,
    ModelKind, Observer, Project, Query, Reading, Run, Scoring, TrainingJob,
};

const PAIRS: usize = 306;

fn scratch() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let database = folder.path().join("es.db");
    (folder, database)
}

/// The quickest run that ends with a parser.
fn job() -> Job {
    let mut job = Job::default();
    job.inputs.source = vec!["examples/en.ptb".into()];
    job.inputs.target = Some("examples/es.conllu".into());
    job.inputs.links = Some("examples/links.txt".into());
    job.settings.method = Some("rca".into());
    job.settings.training.epochs = Some(1);
    job.set("best", "20").unwrap();
    job
}

fn exported(project: &Project, item: Item) -> Vec<u8> {
    let mut bytes = Vec::new();
    project.export(&Export::new(item), &mut bytes).unwrap();
    bytes
}

/// Keeps what it is told, and may cancel when a stage begins.
#[derive(Default)]
struct Listener {
    heard: Mutex<Vec<String>>,
    cancels: Mutex<Option<(&'static str, Controls)>>,
}

impl Observer for Listener {
    fn begin(&self, title: &str, _unit: &str, _done: usize, _total: usize) {
        self.heard.lock().unwrap().push(title.into());
        let mut cancels = self.cancels.lock().unwrap();
        if let Some((_, controls)) = cancels.take_if(|(stage, _)| title.starts_with(*stage)) {
            controls.cancel();
        }
    }

    fn note(&self, message: &str) {
        self.heard.lock().unwrap().push(message.into());
    }
}

#[test]
fn own_text_is_a_corpus_too() {
    let folder = tempfile::tempdir().unwrap();
    let (text, db) = (folder.path().join("tale.txt"), folder.path().join("tale.db"));
    std::fs::write(&text, "Llueve mucho. Nadie sale.\n").unwrap();
    let project = Project::open(db).unwrap();
    project.add(&Corpus::text(text).paragraphs()).unwrap();
    assert_eq!(project.status().unwrap().corpora[0].usage.untranslated, 2);
}

#[test]
fn documents_are_paired_by_sentence() {
    let (folder, database) = scratch();
    let [source, target] = ["en", "es"].map(|name| folder.path().join(name));
    fs::write(&source, "It rains. Nobody goes out to work in the fields.").unwrap();
    fs::write(&target, "Llueve.\nNadie sale a trabajar en los campos.\n").unwrap();
    let project = Project::open(database).unwrap();
    project.add(&Corpus::documents(source, target)).unwrap();
    assert_eq!(project.status().unwrap().corpora[0].usage.pairs, 2);
}

#[test]
fn a_cancelled_run_goes_on_to_the_model_of_the_short_way() {
    let (_folder, database) = scratch();
    let listener = Arc::new(Listener::default());
    let controls = Controls::observed_by(listener.clone());
    *listener.cancels.lock().unwrap() = Some(("candidates", controls.clone()));
    let project = Project::open_with(database, Access::Create, controls).unwrap();
    let mut job = job();
    job.set("max_links", "2").unwrap();
    assert!(matches!(project.run_job(&job), Err(Error::Interrupted)));
    assert!(!project.status().unwrap().runs[0].finished);
    let heard = listener.heard.lock().unwrap().join("\n");
    assert!(heard.contains("--max-links is a setting of dpa"), "{heard}");

    project.controls().resume();
    let summary = project.run_job(&job).unwrap();
    assert_eq!((summary.finished.as_deref(), summary.usage.pairs), (Some("rca"), PAIRS));

    let (_folder, database) = scratch();
    let other = Project::open(database).unwrap();
    let corpus = Corpus::parallel("examples/en.ptb", "examples/es.conllu");
    other.add(&corpus.links("examples/links.txt")).unwrap();
    other.run(&Run::method("rca").setting("best", 20).setting("epochs", 1)).unwrap();
    assert!(exported(&project, Item::Model) == exported(&other, Item::Model));
}

#[test]
fn a_reader_beside_the_writer_queries_scores_and_draws_but_changes_nothing() {
    let (folder, database) = scratch();
    let writer = Project::open(&database).unwrap();
    writer.run_job(&job()).unwrap();
    let reader = Project::open_read_only(&database).unwrap();
    assert!(matches!(reader.run_job(&job()), Err(Error::ReadOnly { .. })));
    assert!(matches!(reader.remove_run("rca"), Err(Error::ReadOnly { .. })));
    assert!(reader.query(&Query::new("DELETE FROM runs").unwrap()).is_err());

    let query = Query::new("SELECT count(*) AS n FROM pairs WHERE id > :id").unwrap().with("id", 6);
    let table = reader.query(&query).unwrap();
    assert_eq!(table.columns, ["n"]);
    assert_eq!(table.rows, [[PAIRS - 6]]);

    let picture = reader.picture(1, None).unwrap();
    assert!(picture.svg_element().contains(&picture.target.sentence.words[1]));

    // Every route to a score gives the same one.
    let (model, gold) = (reader.latest_model().unwrap(), "examples/es-test.ptb");
    let guess = folder.path().join("guess.ptb");
    let mut file = reader.output(&guess).unwrap();
    model.parse_file(gold, None, Reading::default(), reader.controls(), &mut file).unwrap();
    file.commit().unwrap();
    let gold = Gold::read(gold, None).unwrap();
    let counts = [
        gold.score_run(&reader, None, Scoring::default()),
        gold.score_model(&model, Scoring::default()),
        gold.score_file(guess, None),
    ]
    .map(|evaluation| evaluation.unwrap().scores[0].counts());
    assert!(counts[0].matched > 0);
    assert_eq!(counts, [counts[0]; 3]);
}

#[test]
fn a_trained_model_parses_a_batch_as_it_parses_each_sentence() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("es.model");
    let mut job = TrainingJob::new(ModelKind::Dependency, ["examples/es-train.conllu"], &path);
    job.training.epochs = Some(0);
    assert!(matches!(treegraft::train(&job, Controls::default()), Err(Error::Usage(_))));
    job.training.epochs = Some(1);
    assert_eq!(treegraft::train(&job, Controls::default()).unwrap(), 30);

    let model = Model::load(path).unwrap();
    let texts = ["El perro duerme.", "", "La niña lee un libro.", "<b>Sí</b>"];
    let mut controls = Controls::default();
    controls.batch = 3;
    let parses = model.parse_batch(&texts, &controls).unwrap();
    assert_eq!(parses.len(), texts.len());
    for (text, parse) in texts.iter().zip(&parses) {
        assert_eq!(parse.analysis(), model.parse(text).analysis());
        assert!(!parse.picture().svg_element().contains("<b>"));
    }
    assert!(parses[3].to_string().contains("# sent_id = 4\n"));
    let split = model.parse_words_batch(&[model.tokenize(texts[0])], &controls).unwrap();
    assert_eq!(split[0].analysis(), parses[0].analysis());

    let endless = "a ".repeat(100_000);
    assert_eq!(model.parse_batch(&["a", &endless], &controls).unwrap_err().line(), Some(2));
    controls.cancel();
    assert!(matches!(model.parse_batch(&texts, &controls), Err(Error::Interrupted)));
}

#[test]
fn aligning_alone_needs_no_trees() {
    let (folder, database) = scratch();
    let project = Project::open(database).unwrap();
    let job = Job::from_flags([("bitext", "examples/raw.tsv"), ("symmetrize", "union")]).unwrap();
    assert!(matches!(project.add_job(&job), Err(Error::Usage(_))));
    assert_eq!(project.align(&job).unwrap().pairs, PAIRS);

    let links = folder.path().join("links.txt");
    fs::write(&links, exported(&project, Item::Links)).unwrap();
    let gold = GoldLinks::read("examples/links.txt", LinkScoring::default()).unwrap();
    let stored = gold.score_project(&project, None).unwrap();
    assert!(stored.counts.aer() < 50.0);
    assert_eq!(stored.counts.aer(), gold.score_file(links).unwrap().counts.aer());
}

#[test]
fn an_error_names_its_file_and_line() {
    let (folder, database) = scratch();
    assert_eq!(Project::open_read_only(&database).err().unwrap().file(), database.to_str());

    let (source, target) = (folder.path().join("en.ptb"), folder.path().join("es.txt"));
    fs::write(&source, "(S (NN a))\n(S (NN b)))\n").unwrap();
    fs::write(&target, "a\nb\n").unwrap();
    let project = Project::open(&database).unwrap();
    let error = project.add(&Corpus::parallel(&source, target)).unwrap_err();
    assert_eq!((error.file(), error.line()), (source.to_str(), Some(2)), "{error}");
    project.abandon();
    assert!(!database.exists());
}
