//! `treegraft rewrite`: a rule changes the checked trees.

use std::io::{BufWriter, Write, stdout};

use super::Global;
use super::find::text_or_input;
use crate::Result;
use crate::api::ud::Word;
use crate::api::{BrokenRule, Rewrite, Rewritten};
use crate::view::text::harmless;

/// Change the checked trees by a Grew rule
#[derive(clap::Args)]
#[group(skip)]
#[command(after_help = "Example:
  treegraft rewrite 'pattern { e: N -[det]-> P; P [Poss=Yes] } commands { e.label = \"nmod:poss\" }' --dry-run
  treegraft correct --undo")]
pub struct RewriteTrees {
    /// `pattern { … } commands { … }`, or - to read it from standard input
    #[arg(value_name = "RULE")]
    rule: String,
    /// Show what would change, and store nothing
    #[arg(long)]
    dry_run: bool,
}

impl RewriteTrees {
    pub fn run(self, global: &Global) -> Result<()> {
        let Rewritten { changes, corrected } =
            global.read()?.rewrite(&text_or_input(self.rule)?, self.dry_run)?;
        let mut out = BufWriter::new(stdout().lock());
        for change in &changes {
            write_change(&mut out, change)?;
            for BrokenRule { violation, .. } in
                corrected.broken.iter().filter(|it| it.sentence == change.sent_id)
            {
                writeln!(out, "  breaks {}: {}", violation.rule, harmless(&violation.message))?;
            }
        }
        let verb = if self.dry_run { "Would change" } else { "Changed" };
        let noun = if changes.len() == 1 { "sentence" } else { "sentences" };
        writeln!(out, "{verb} {} {noun}", changes.len())?;
        if corrected.drafts > 0 {
            writeln!(
                out,
                "  {} no longer checked but drafts, for breaking a rule of UD",
                corrected.drafts
            )?;
        }
        if !self.dry_run && !changes.is_empty() {
            writeln!(out, "To take it back:\n  {}", global.command("correct --undo"))?;
        }
        Ok(out.flush()?)
    }
}

fn write_change(
    out: &mut impl Write,
    Rewrite { sent_id, before, after, .. }: &Rewrite,
) -> Result<()> {
    writeln!(out, "{}", harmless(&format!("{sent_id}: {}", before.text())))?;
    for (id, (old, new)) in (1..).zip(before.words.iter().zip(&after.words)) {
        let changed = cells(old).into_iter().zip(cells(new)).filter(|(old, new)| old != new);
        let changed = Vec::from_iter(
            changed.map(|((column, old), (_, new))| format!("{column} {old} → {new}")),
        );
        if !changed.is_empty() {
            writeln!(out, "  {}", harmless(&format!("{id} {}: {}", old.form, changed.join(", "))))?;
        }
    }
    Ok(())
}

fn cells(word: &Word) -> [(&'static str, String); 9] {
    let Word { form, lemma, upos, xpos, feats, head, deprel, deps, misc } = word.clone();
    let cells = [
        ("form", Some(form)),
        ("lemma", lemma),
        ("upos", upos),
        ("xpos", xpos),
        ("feats", feats),
        ("head", head.map(|head| head.to_string())),
        ("deprel", deprel),
        ("deps", deps),
        ("misc", misc),
    ];
    cells.map(|(column, cell)| (column, cell.unwrap_or("_".into())))
}
