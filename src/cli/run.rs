//! `treegraft run`: the main job.

use std::io::{Write, stdout};
use std::path::PathBuf;

use isolang::Language;

use super::flags::{JobFlags, OfTask};
use super::{Global, correct, eval, progress};
use crate::Result;
use crate::api::{Gold, Scoring, Side, Task};
use crate::view::text::harmless;
use crate::view::wording::{quoted, usage};

/// The languages that XLM-R's model card lists, and then other codes for some of them.
const XLM_R: &str = "af am ar as az be bg bn br bs ca cs cy da de el en eo es et eu fa fi fr fy \
    ga gd gl gu ha he hi hr hu hy id is it ja jv ka kk km kn ko ku ky la lo lt lv mg mk ml mn mr \
    ms my ne nl no om or pa pl ps pt ro ru sa sd si sk sl so sq sr su sv sw ta te th tl tr ug uk \
    ur uz vi xh yi zh \
    als arb azj cmn ekk fil gaz khk kmr lvs nb npi ory pbu pes plt swh uzn ydd zsm";

/// Add a corpus, project its trees and train a parser. With no flags, repeat the latest run
#[derive(clap::Args)]
#[command(before_help = "The main job, from raw translations to a parser and a draft treebank:
  treegraft run --bitext pairs.tsv --source-treebank UD_English-EWT")]
#[command(after_help = "Example:
  treegraft run --bitext raw.tsv --source-treebank UD_English-EWT
  treegraft run --source en.ptb --target es.conllu --links links.txt --gold es-test.ptb
  treegraft run --method rca --lambda 5 --name rca5")]
pub struct Run {
    #[command(flatten)]
    flags: JobFlags<Self>,
    /// Gold trees on which to score the finished parser; it never learns from them
    #[arg(long, value_name = "FILE", help_heading = "The run")]
    gold: Option<PathBuf>,
}

impl OfTask for Run {
    const TASK: Task = Task::Run;
}

impl Run {
    pub fn run(self, global: &Global) -> Result<()> {
        let is_bare = self.flags.given.is_empty() && self.gold.is_none();
        let job = self.flags.job;
        // Read first, so that a fault in it does not wait for the end of the run.
        let encoding = job.inputs.encoding.as_deref();
        let gold = self.gold.as_deref().map(|path| Gold::read(path, encoding)).transpose()?;
        global.write(job.inputs.access(), |project| {
            let latest = if is_bare { project.latest_job()? } else { None };
            let mut job = latest.unwrap_or(job);
            job.held_out = gold.as_ref().map(Gold::held_out);
            let summary = project.run_job(&job)?;
            let (mut out, usage) = (stdout().lock(), usage(&summary.usage));
            let Some(name) = summary.finished else {
                let stage = job.until.as_deref().unwrap_or_default();
                writeln!(out, "Stopped after {stage}: {usage}")?;
                return Ok(writeln!(out, "\nNext: repeat the command without --until.")?);
            };
            writeln!(out, "Finished the run `{}`: {usage}", harmless(&name))?;
            if let Some(gold) = &gold {
                let evaluation = gold.score_run(project, Some(&name), Scoring::default())?;
                evaluation.notes.iter().for_each(|note| progress::note(note));
                for score in evaluation.scores.iter().filter(|score| score.metric.is_main()) {
                    writeln!(out, "{}", eval::line(score))?;
                }
            }
            correct::write_learnt(&mut out, project, &name)?;
            correct::write_summary(&mut out, &project.correction_summary()?)?;
            let settings = project.latest_job()?.unwrap_or_default().settings;
            let steps = next_steps(global, &name, settings.method.as_deref());
            writeln!(out, "\nNext:\n  {}", steps.join("\n  "))?;
            if let Some(language) = project.snapshot(|snapshot| snapshot.language(Side::Target))?
                && settings.encoder.is_none()
                && matches!(settings.method.as_deref(), Some("arcs" | "spans"))
                && let Some(language) = name_in_xlm_r(language.as_str())
            {
                let command = global.command("run --encoder FacebookAI/xlm-roberta-base");
                writeln!(out, "\nXLM-R has read {language}, and may give a better parser.")?;
                writeln!(out, "It is a download of 1.1 GB:\n  {command}")?;
            }
            Ok(())
        })
    }
}

fn next_steps(global: &Global, run: &str, method: Option<&str>) -> Vec<String> {
    let run = quoted(&harmless(run));
    let of_run = |command| global.command(&format!("{command} --run {run}"));
    let parse = format!("echo 'A new sentence.' | {}", of_run("parse"));
    if method == Some("arcs") {
        vec![parse, of_run("export hints"), global.command("serve --edit"), of_run("export trees")]
    } else {
        vec![parse, of_run("export trees"), global.command("serve")]
    }
}

/// The English name of a language such as `eu`, `eus` or `pt-BR`, if XLM-R has read it.
fn name_in_xlm_r(code: &str) -> Option<&'static str> {
    let named = |code: &str| Language::from_639_1(code).or(Language::from_639_3(code));
    let language = named(&code.split(['-', '_']).next()?.to_lowercase())?;
    XLM_R.split(' ').any(|code| named(code) == Some(language)).then(|| language.to_name())
}
