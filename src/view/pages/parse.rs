//! Parsing typed text with a run's model.

use std::sync::{Arc, Mutex, PoisonError};

use askama::Template;

use super::Page;
use super::visit::{Choice, Visit};
use crate::api::browse::{Run, RunId, split_sentences};
use crate::api::{Controls, Model, Parse};
use crate::view::draw::{Marks, USUAL_ROOM};
use crate::view::notes;
use crate::{Error, Result};

/// Beyond this no drawing is readable; `treegraft parse` takes far longer ones.
const MAX_WORDS: usize = 150;
const MAX_SENTENCES: usize = 50;

#[derive(Template)]
#[template(path = "pages/parse.html")]
struct ParsePage<'a> {
    run: Choice,
    text: &'a str,
    problem: Option<String>,
    svgs: Vec<String>,
    /// As `treegraft parse` writes them.
    written: String,
}

/// The model that parsed last, under the id of its run: a finished run never changes. Loading one
/// takes far longer than parsing a sentence.
#[derive(Default)]
pub struct LastModel(Mutex<Option<(RunId, Arc<Model>)>>);

/// The form, and the parse of the field `text`.
pub fn page(visit: &Visit<'_>) -> Result<Page> {
    let run = visit.snapshot.run(visit.text("run"))?;
    let mut page = ParsePage {
        run: visit.run_choice(&run.name)?,
        text: visit.typed("text"),
        problem: None,
        svgs: Vec::new(),
        written: String::new(),
    };
    match visit.text("text").map(|text| parse(visit, &run, text)) {
        None => {}
        Some(Err(error)) => page.problem = Some(error.to_string()),
        Some(Ok(parses)) => {
            for parse in parses {
                let marks =
                    Marks { notes: notes::morphology(parse.sentence()), ..Marks::default() };
                page.svgs.push(parse.picture().marked_svg(&marks, USUAL_ROOM));
                page.written += &parse.to_string();
            }
        }
    }
    Ok(Page::new("Parse", page))
}

fn parse(visit: &Visit<'_>, run: &Run, text: &str) -> Result<Vec<Parse>> {
    let model = model(visit, run)?;
    let sentences: Vec<&str> = text.lines().flat_map(split_sentences).collect();
    let is_long = |sentence: &&str| model.tokenize(sentence).len() > MAX_WORDS;
    if sentences.len() > MAX_SENTENCES || sentences.iter().any(is_long) {
        return Err(Error::Usage(format!(
            "this page draws up to {MAX_SENTENCES} sentences of up to {MAX_WORDS} words; \
             treegraft parse takes more"
        )));
    }
    model.parse_batch(&sentences, &Controls::default())
}

fn model(visit: &Visit<'_>, run: &Run) -> Result<Arc<Model>> {
    let mut last = visit.site.parsers.0.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, model)) = last.as_ref().filter(|(loaded, _)| *loaded == run.id) {
        return Ok(model.clone());
    }
    let model = Arc::new(visit.site.project.model(&run.name)?);
    *last = Some((run.id, model.clone()));
    Ok(model)
}

#[cfg(test)]
mod tests {
    use super::super::{Answer, Site, answer};
    use crate::api::{Corpus, Project, Run};

    #[test]
    fn runs_that_share_a_parser_keep_their_own_tokenizers() {
        let folder = tempfile::tempdir().unwrap();
        let hints = folder.path().join("hints.toml");
        // No pair has this word, so the hint changes nothing but the tokeniser.
        std::fs::write(&hints, "[split]\nzzyx = ['zz', 'yx']\n").unwrap();
        let project = Project::open(folder.path().join("es.db")).unwrap();
        project.add(&Corpus::bitext("examples/raw.tsv")).unwrap();
        let run = |name: &str| Run::method("ccm").setting("sweeps", 1).name(name);
        project.run(&run("plain")).unwrap();
        project.run(&run("hinted").setting("hints", hints.display())).unwrap();

        let site = Site::new(project, false);
        for (run, leaf) in [("plain", " zzyx)"), ("hinted", " yx)")] {
            let fields = [("run", run), ("text", "El zzyx duerme")];
            let fields = fields.map(|(name, value)| (name.to_owned(), value.to_owned()));
            let page = answer(&site, "/parse", fields.into());
            assert!(matches!(page, Answer::Html(_, html) if html.contains(leaf)), "{run}");
        }
    }
}
