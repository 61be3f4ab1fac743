//! `treegraft eval`: scores against gold data.

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::parse::ModelChoice;
use super::{Global, flags, progress};
use crate::api::eval::significance::Comparison;
use crate::api::eval::{Metric, Score, arcs, brackets};
use crate::api::{
    AnyGold, Baseline, Evaluation, Gold, GoldLinks, LinkScore, LinkScoring, Model, Scoring,
    refuse_shared_stdin,
};
use crate::view::text::harmless;
use crate::view::wording::count;
use crate::{Error, Result};

/// Score brackets, arcs, tags, lemmas, features or links against gold data
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft eval es-test.ptb
  treegraft eval es-test.conllu --model es.model --retag
  treegraft eval es-test.conllu --raw
  treegraft eval es-test.conllu --run arcs --against dpa
  treegraft eval gold-links.txt my-links.txt --json")]
pub struct Eval {
    /// Gold bracketed trees, CoNLL-U or links
    gold: PathBuf,
    /// A file of the same kind to score [default: what the run or the model makes of GOLD's words]
    #[arg(conflicts_with_all = ["run", "model", "retag", "raw"])]
    guess: Option<PathBuf>,
    #[command(flatten)]
    choice: ModelChoice,
    /// Score trees that need no parser
    #[arg(long, value_name = "SHAPE", value_parser = flags::choice::<Baseline>())]
    #[arg(conflicts_with_all = ["guess", "run", "model", "retag", "raw", "against"])]
    baseline: Option<Baseline>,
    /// Test whether the scores differ from another run's; with GUESS or --model, another file's
    #[arg(long, value_name = "RUN|FILE")]
    against: Option<PathBuf>,
    /// Fail if the model was trained on GOLD
    #[arg(long)]
    strict: bool,
    /// Score only sentences of at most N words [default: 40 for unlabelled brackets, else all]
    #[arg(long, value_name = "N", value_parser = flags::whole(1..=i32::MAX as u64))]
    max_length: Option<usize>,
    /// Give the model bare words instead of the gold tags
    #[arg(long)]
    retag: bool,
    /// Give the model the `# text` lines, and align its words with GOLD's as CoNLL 2018 does
    #[arg(long)]
    raw: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// The encoding of files that are not UTF-8, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    #[command(flatten)]
    links: LinkFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Links")]
struct LinkFlags {
    /// Score the stored links of this corpus [default: the one with as many pairs as GOLD]
    #[arg(long, value_name = "NAME", conflicts_with = "guess")]
    corpus: Option<String>,
    /// With 1, a file that has no link to word 0 is taken to count from 1
    #[arg(long, value_name = "0|1", default_value_t = 0, value_parser = flags::whole(0..=1))]
    links_base: usize,
    /// The gold links are target-source
    #[arg(long)]
    links_reversed: bool,
}

impl Eval {
    pub fn run(self, global: &Global) -> Result<()> {
        let files = self.guess.iter().chain(&self.choice.model).chain(&self.against);
        refuse_shared_stdin(files.chain([&self.gold]))?;
        let scoring = LinkScoring {
            corpus: self.links.corpus.clone(),
            links_base: self.links.links_base,
            links_reversed: self.links.links_reversed,
        };
        let (text, json) = match AnyGold::read(&self.gold, self.encoding.as_deref(), scoring)? {
            AnyGold::Links(gold) => self.score_links(&gold, global)?,
            AnyGold::Sentences(gold) => self.score_sentences(&gold, global)?,
        };
        Ok(writeln!(stdout(), "{}", if self.json { format!("{json:#}") } else { text })?)
    }

    fn score_sentences(&self, gold: &Gold, global: &Global) -> Result<(String, Value)> {
        let file = self.guess.as_deref().or(self.choice.model.as_deref());
        let evaluation = self.score(gold, file, self.choice.run.as_deref(), global)?;
        let (mut text, mut json) = describe(&evaluation);
        if let Some(rival) = &self.against {
            let name = rival.to_string_lossy();
            let other = self.score(gold, file.and(Some(rival)), Some(&name), global)?;
            let comparisons = evaluation.against(&other);
            if comparisons.is_empty() {
                return Err(Error::Failed(format!("`{name}` has no score in common to compare")));
            }
            text += &format!("\n\nAgainst {}:", harmless(&name));
            for Comparison { metric, other, difference, p_value } in comparisons {
                let title = title(metric, self.raw);
                text += &format!(
                    "\n{title:<14} {difference:+6.2}  (from {other:.2}; p = {p_value:.4})"
                );
                json["against"][metric.name()] =
                    json!({"score": other, "difference": difference, "p_value": p_value});
            }
        }
        Ok((text, json))
    }

    /// Scores the baseline, or the file of guesses or the model, or else the run.
    fn score(
        &self,
        gold: &Gold,
        file: Option<&Path>,
        run: Option<&str>,
        global: &Global,
    ) -> Result<Evaluation> {
        let scoring = Scoring { max_length: self.max_length, retag: self.retag, raw: self.raw };
        let evaluation = match (self.baseline, file) {
            (Some(baseline), _) => gold.score_baseline(baseline, self.max_length),
            (None, Some(guess)) if self.guess.is_some() => gold.score_file(guess, self.max_length),
            (None, Some(model)) => gold.score_model(&Model::load(model)?, scoring),
            (None, None) => gold.score_run(&global.read()?, run, scoring),
        }?;
        if self.strict {
            evaluation.refuse_warnings()?;
        }
        evaluation.notes.iter().for_each(|note| progress::note(note));
        evaluation.warnings.iter().for_each(|warning| global.controls().warn(warning));
        Ok(evaluation)
    }

    fn score_links(&self, gold: &GoldLinks, global: &Global) -> Result<(String, Value)> {
        if self.choice.model.is_some() || self.max_length.is_some() || self.retag || self.raw {
            return Err(Error::Usage(
                "--model, --max-length, --retag and --raw do not apply to links".into(),
            ));
        }
        if self.baseline.is_some() || self.against.is_some() {
            return Err(Error::Usage("--baseline and --against do not apply to links".into()));
        }
        let LinkScore { counts, pairs, notes } = match &self.guess {
            Some(path) => gold.score_file(path)?,
            None => gold.score_project(&global.read()?, self.choice.run.as_deref())?,
        };
        notes.iter().for_each(|note| progress::note(note));
        let (aer, precision, recall) = (counts.aer(), counts.precision(), counts.recall());
        let text = format!(
            "AER {aer:.2}  (precision {precision:.2}, recall {recall:.2}; {})",
            count(pairs, "pairs")
        );
        let detail =
            json!({"precision": precision, "recall": recall, "pairs": pairs, "counts": counts});
        Ok((text, json!({"aer": aer, "details": {"aer": detail}})))
    }
}

/// The scores as lines of text, and as JSON: each value under its metric's name, then the details.
fn describe(evaluation: &Evaluation) -> (String, Value) {
    let mut json = json!({"retagged": evaluation.retagged});
    for score in &evaluation.scores {
        let (name, counts) = (score.metric.name(), score.counts());
        json[name] = counts.f1().into();
        json["details"][name] = json!({
            "precision": counts.precision(),
            "recall": counts.recall(),
            "sentences": score.sentences.len(),
            "max_length": score.max_length,
            "counts": counts,
        });
        if score.metric == Metric::Edits {
            json["details"][name] = json!({
                "words": counts.gold,
                "sentences": score.sentences.len(),
                "max_length": score.max_length,
            });
            for (column, edits) in score.edits_by_column() {
                json["details"][name][column] = edits.into();
            }
        }
    }
    (evaluation.scores.iter().map(line).collect::<Vec<_>>().join("\n"), json)
}

/// One score, with what it was measured on.
pub fn line(score: &Score) -> String {
    let counts = score.counts();
    let balance = format!("precision {:.2}, recall {:.2}", counts.precision(), counts.recall());
    let words = count(counts.gold, "words");
    let detail = match score.metric {
        Metric::Brackets(brackets::Convention::Unlabelled) | Metric::Words => balance,
        Metric::Brackets(brackets::Convention::Evalb) => format!("as evalb: {balance}"),
        Metric::Uas(convention) | Metric::Las(convention) => match convention {
            arcs::Convention::NoPunctuation => format!("{words} without punctuation"),
            arcs::Convention::Conll2018 => format!("as CoNLL 2018: {words}"),
        },
        Metric::Tags | Metric::Lemmas | Metric::Features => words,
        Metric::Edits => {
            let columns = score.edits_by_column();
            let columns =
                columns.map(|(name, edits)| format!("{} {edits:.1}", name.to_uppercase()));
            format!("in 100 words: {}", columns.join(", "))
        }
    };
    let title = title(score.metric, score.is_raw);
    let limit = score.max_length.map(|most| format!(" of up to {}", count(most, "words")));
    let sentences = count(score.sentences.len(), "sentences") + &limit.unwrap_or_default();
    format!("{title:<14} {:6.2}  ({detail}; {sentences})", counts.f1())
}

fn title(metric: Metric, is_raw: bool) -> &'static str {
    match metric {
        Metric::Brackets(brackets::Convention::Unlabelled) => "Unlabelled F1",
        Metric::Brackets(brackets::Convention::Evalb) => "Labelled F1",
        Metric::Uas(arcs::Convention::NoPunctuation) => "UAS",
        Metric::Las(arcs::Convention::NoPunctuation) => "LAS",
        Metric::Uas(arcs::Convention::Conll2018) => "UAS, all words",
        Metric::Las(arcs::Convention::Conll2018) => "LAS, all words",
        Metric::Tags if is_raw => "Tags F1",
        Metric::Tags => "Tag accuracy",
        Metric::Words => "Words F1",
        Metric::Lemmas if is_raw => "Lemmas F1",
        Metric::Lemmas => "Lemmas",
        Metric::Features if is_raw => "Features F1",
        Metric::Features => "Features",
        Metric::Edits => "Edits",
    }
}
