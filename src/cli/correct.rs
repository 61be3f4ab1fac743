//! `treegraft correct`: a file of corrected trees goes into the project.

use std::io::{Write, stdout};
use std::path::{Path, PathBuf};

use super::Global;
use crate::Result;
use crate::api::{self, BrokenRule, Corrected, CorrectionSummary, Estimate, Undone};
use crate::view::text::harmless;

/// The most broken rules that are listed.
const MAX_RULES: usize = 20;

/// Store corrected trees, for exports and for the next run to learn from
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:
  treegraft correct next.conllu
  treegraft correct awa.conllu --annotator awa
  treegraft correct --undo")]
pub struct Correct {
    /// CoNLL-U or brackets. Sentences are matched by sent_id, or else by their text
    #[arg(value_name = "FILE", required_unless_present = "undo")]
    file: Option<PathBuf>,
    /// Whose trees these are [default: as the file says, or else your login name]
    #[arg(long, value_name = "NAME")]
    annotator: Option<String>,
    /// Take every tree as checked, though it is an untouched guess or not of UD
    #[arg(long)]
    as_is: bool,
    /// Make these trees count, in place of other annotators' that differ
    #[arg(long)]
    settle: bool,
    /// Take back the latest `correct` or `rewrite`, whole
    #[arg(long, conflicts_with_all = ["file", "annotator", "as_is", "settle", "encoding"])]
    undo: bool,
    /// The file's encoding, if it is not UTF-8
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl Correct {
    pub fn run(self, global: &Global) -> Result<()> {
        let Self { file, annotator, as_is, settle, encoding, undo: _ } = self;
        let (mut project, mut out) = (global.read()?, stdout().lock());
        let Some(file) = file else {
            let Undone { command, stored_at, restored, kept } = project.undo_corrections()?;
            writeln!(out, "Took back the `{command}` of {stored_at}; trees restored: {restored}")?;
            if kept > 0 {
                writeln!(out, "  {kept} more were changed since, and stay")?;
            }
            return Ok(());
        };
        if let Some(name) = &annotator {
            project = project.with_annotator(name)?;
        }
        let report =
            project.correct_with(&api::Correct { file: file.clone(), encoding, as_is, settle })?;
        write_report(&mut out, &report, &file)?;
        if report.changed > 0 && annotator.is_none() && !settle {
            let undo = global.command("correct --undo");
            writeln!(
                out,
                "  If those are a colleague's trees, `{undo}` brings yours back, \
                 and --annotator NAME keeps both"
            )?;
        }
        write_summary(&mut out, &project.correction_summary()?)?;
        let mut next = vec![global.command("run")];
        if !report.broken.is_empty() {
            next.push(global.command("export drafts"));
        }
        if report.disagreements > 0 {
            next.push(global.command("export disagreements -o settled.conllu"));
            next.push(
                global.command("correct settled.conllu --settle")
                    + "   # with one tree left for each",
            );
        }
        Ok(writeln!(out, "\nNext:\n  {}", next.join("\n  "))?)
    }
}

fn write_report(out: &mut impl Write, report: &Corrected, file: &Path) -> Result<()> {
    let Corrected { stored, new, changed, unchanged, .. } = *report;
    let noun = if stored == 1 { "correction" } else { "corrections" };
    writeln!(
        out,
        "Stored {stored} {noun}: {new} new, {changed} changed; {unchanged} more the same as before"
    )?;
    for (count, what) in [
        (report.new_sentences, "in no corpus"),
        (report.partial, "partial"),
        (report.mended, "with a typing error mended in the text"),
        (report.as_guessed, "just as guessed, and now marked as checked"),
        (report.settled, "settled"),
        (
            report.disagreements,
            "in disagreement with another tree; neither counts until it is settled",
        ),
        (report.untouched, "left out as untouched guesses; `# checked = yes` marks one as right"),
        (report.outdated, "left out, since they were changed after an earlier file gave them"),
        (report.drafts, "kept as drafts"),
    ] {
        if count > 0 {
            writeln!(out, "  {count} {what}")?;
        }
    }
    for BrokenRule { line, violation, .. } in report.broken.iter().take(MAX_RULES) {
        let place = format!("{}:{}", file.display(), line.unwrap_or(1));
        writeln!(
            out,
            "    {}",
            harmless(&format!("{place}: {} ({})", violation.message, violation.rule))
        )?;
    }
    if report.broken.len() > MAX_RULES {
        writeln!(out, "    and {} more", report.broken.len() - MAX_RULES)?;
    }
    Ok(())
}

/// Says how many corrections a run learnt from, and which it could not.
pub fn write_learnt(out: &mut impl Write, project: &api::Project, run: &str) -> Result<()> {
    let Some(api::LearntCorrections { learnt, too_late }) =
        project.learnt_corrections(Some(run))?
    else {
        return Ok(());
    };
    if learnt + too_late > 0 {
        let noun = if learnt == 1 { "correction" } else { "corrections" };
        writeln!(out, "Learnt from {learnt} {noun}; {too_late} came too late for this run")?;
    }
    if let disputed @ 1.. = project.disagreement_count()? {
        writeln!(out, "Sentences that were left out, since annotators disagree: {disputed}")?;
    }
    Ok(())
}

/// Says how many corrections there are and what they tell, if there are any.
pub fn write_summary(out: &mut impl Write, summary: &CorrectionSummary) -> Result<()> {
    let CorrectionSummary { accepted, drafts, estimate } = *summary;
    match drafts {
        0 if accepted == 0 => {}
        0 => writeln!(out, "Corrections: {accepted} accepted")?,
        _ => writeln!(out, "Corrections: {accepted} accepted, {drafts} in draft")?,
    }
    if let Some(Estimate { las, interval: (low, high), sentences }) = estimate {
        writeln!(
            out,
            "Estimated LAS {las:.1} (95% interval {low:.1} to {high:.1}), by cross-validation on \
             {sentences} sentences"
        )?;
    }
    Ok(())
}
