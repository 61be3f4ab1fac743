//! The front page: the languages, how good the parser is, what to do next, and the runs.

use askama::Template;

use super::runs::WATCH;
use super::visit::Visit;
use super::{Page, scoreboard};
use crate::Result;
use crate::api::browse::{Layer, Scope, Snapshot};
use crate::api::{CorrectionSummary, Side, Table};
use crate::view::grid::Grid;
use crate::view::summary::stage_table;
use crate::view::wording::{
    as_sentence, count, estimated_accuracy, file_name, pairs_and_sentences,
};

/// How many of a run's latest scores are looked through.
const RECENT_SCORES: usize = 40;
/// With this many checked trees, a first release is worth making.
const ENOUGH_TREES: usize = 100;

#[derive(Template)]
#[template(path = "pages/home.html")]
struct Home {
    title: String,
    lead: String,
    warnings: Vec<String>,
    quality: Quality,
    step: Step,
    runs: Grid,
    corpora: Grid,
    unfinished: Grid,
}

struct Quality {
    headline: String,
    meaning: String,
}

/// What to do next, on a page or with a command.
struct Step {
    headline: String,
    reason: &'static str,
    page: Option<&'static str>,
    command: Option<&'static str>,
}

pub fn page(visit: &Visit<'_>) -> Result<Page> {
    let snapshot = visit.snapshot;
    let corpora = snapshot.corpora()?;
    let size = |is_translated| {
        corpora.iter().filter(|it| it.is_translated == is_translated).map(|it| it.pairs.len()).sum()
    };
    let (pairs, sentences) = (size(true), size(false));
    let corpora = corpora.into_iter().map(|corpus| {
        vec![
            corpus.name.into(),
            corpus.pairs.len().into(),
            corpus.pairs.start.into(),
            corpus.max_length.into(),
        ]
    });
    let corpora = Table::new(&["corpus", "pairs", "first pair", "length limit"], corpora);
    let unfinished = snapshot.unfinished_stages()?;
    let is_busy =
        !unfinished.is_empty() || snapshot.runs()?.iter().any(|run| run.finished.is_none());

    let (scope, summary) = (snapshot.scope(None)?, visit.site.project.correction_summary()?);
    let (target, source) = (language(snapshot, Side::Target)?, language(snapshot, Side::Source)?);
    let mut lead = format!(
        "{}, and {}.",
        pairs_and_sentences(pairs, sentences),
        count(summary.accepted, "checked trees")
    );
    if target.is_none() {
        lead += " Name your language with --target-language.";
    }
    let target = target.unwrap_or_else(|| "Your language".into());
    let home = Home {
        title: source
            .filter(|_| pairs > 0)
            .map_or(target.clone(), |it| format!("{target}, from {it}")),
        lead,
        warnings: snapshot.warnings()?.iter().map(|it| as_sentence(&it.message)).collect(),
        quality: quality(snapshot, &scope, &summary)?,
        step: step(visit, &scope, &summary)?,
        runs: visit.grid("runs", scoreboard::table(snapshot)?, Some("")),
        corpora: visit.grid("corpora", corpora, None),
        unfinished: visit.grid("stages", stage_table(&unfinished), None),
    };
    Ok(Page { refresh: is_busy.then(|| WATCH.into()), ..Page::new("Home", home) })
}

/// Its name in English, or else its code.
fn language(snapshot: Snapshot<'_>, side: Side) -> Result<Option<String>> {
    let known = snapshot.language(side)?.filter(|language| language.as_str() != "und");
    Ok(known.map(|language| {
        let code = language.as_str();
        let named = isolang::Language::from_639_1(code).or(isolang::Language::from_639_3(code));
        named.map_or(code, |named| named.to_name()).into()
    }))
}

fn quality(snapshot: Snapshot<'_>, scope: &Scope, summary: &CorrectionSummary) -> Result<Quality> {
    let said = |headline: &str, meaning: &str| Quality {
        headline: headline.into(),
        meaning: meaning.into(),
    };
    let Some(run) = scope.run.as_ref().filter(|run| run.finished.is_some()) else {
        return Ok(said("None yet", "A finished run makes one."));
    };
    let scores = snapshot.scores(run, RECENT_SCORES)?;
    let score = scores
        .iter()
        .rfind(|score| !score.trained_on && ["las", "f1"].contains(&score.metric.as_str()));
    Ok(match (summary.estimate, score) {
        (Some(estimate), _) => said(
            &format!("About {:.0} words in 100 are right", estimate.las),
            &estimated_accuracy(&estimate),
        ),
        (None, Some(score)) => {
            let (unit, measure) = match score.metric.as_str() {
                "las" => ("words", "A word is right if it has the right head and relation (LAS)."),
                _ => ("phrases", "That is the mean of phrases found and phrases right (F1)."),
            };
            let file = file_name(&score.gold_file);
            let sentences = count(score.sentences.len(), "sentences");
            said(
                &format!("{:.0} {unit} in 100 are right", score.value()),
                &format!("{measure} The run {} was scored on {sentences} of {file}.", run.name),
            )
        }
        (None, None) => said(
            "Not measured yet",
            "Check five sentences for an estimate, or score it on gold trees with treegraft eval.",
        ),
    })
}

fn step(visit: &Visit<'_>, scope: &Scope, summary: &CorrectionSummary) -> Result<Step> {
    let command = |headline: &str, reason, command| Step {
        headline: headline.into(),
        reason,
        page: None,
        command: Some(command),
    };
    let in_editor = |headline: String, reason, page| match visit.can_edit(scope) {
        true => Step { headline, reason, page: Some(page), command: None },
        false => command(&headline, reason, "treegraft serve --edit"),
    };
    let disagreements = visit.site.project.disagreement_count()?;
    Ok(if scope.run.as_ref().is_none_or(|run| run.finished.is_none()) {
        command("Train a parser", "A run that was stopped goes on where it was.", "treegraft run")
    } else if scope.has(Layer::Trees) {
        let reason = "Phrase trees are mended in a file, which treegraft correct stores.";
        command("Correct some trees", reason, "treegraft suggest 20 -o next.ptb")
    } else if disagreements > 0 {
        let headline = format!("Settle {}", count(disagreements, "disagreements"));
        in_editor(headline, "Until then those trees do not count.", "/edit?list=disagreements")
    } else if summary.drafts > 0 {
        let headline = format!("Finish {}", count(summary.drafts, "drafts"));
        in_editor(headline, "A tree counts once it is accepted.", "/edit?list=drafts")
    } else if summary.accepted < ENOUGH_TREES {
        let headline =
            if summary.accepted == 0 { "Check a first sentence" } else { "Check more sentences" };
        in_editor(headline.into(), "The parser learns from each one that you accept.", "/edit")
    } else {
        let reason = "Look through the likely slips under Treebank first, or go on checking.";
        command("Make a release", reason, "treegraft export release -o UD_Language-Name")
    })
}
