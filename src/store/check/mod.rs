//! Verifying the file, and mending it.

mod corrections;
mod file;
mod results;
mod text;

use super::Db;
use super::stages::Stage;
use crate::Result;
pub use file::rebuild_indexes;
pub use results::clear;

/// What `check` found.
#[derive(Debug, Default)]
pub struct Findings {
    /// Faults in the file's own structure, and in its records of corpora and runs.
    pub file: Vec<String>,
    /// Stages whose results are not as they were written.
    pub stages: Vec<Damage>,
    /// Faults in a person's trees.
    pub corrections: Vec<String>,
}

/// A stage whose stored results cannot be read back.
#[derive(Debug)]
pub struct Damage {
    /// The stage.
    pub stage: Stage,
    /// What was found first.
    pub cause: String,
}

impl Findings {
    /// A line for each fault. A sound file has none.
    pub fn messages(&self) -> Vec<String> {
        let file = self.file.iter().map(|fault| format!("The file itself is damaged: {fault}"));
        let stages = self.stages.iter().map(|Damage { stage, cause }| {
            let cure = match stage.kind.is_given() {
                true => ". It came from a file: remove that corpus, and add it again",
                false => "",
            };
            format!("Stage {} ({}) is damaged: {cause}{cure}", stage.id, stage.kind)
        });
        file.chain(stages).chain(self.corrections.iter().cloned()).collect()
    }
}

/// Reads the whole file.
pub fn findings(db: &Db) -> Result<Findings> {
    let mut found = Findings { file: file::faults(db)?, ..Findings::default() };
    let mut read_on = || -> Result<()> {
        let garbled = text::garbled(db)?;
        let own = garbled.iter().filter(|cell| cell.stage.is_none());
        found.file.extend(own.map(ToString::to_string));
        found.corrections = corrections::faults(db)?;
        found.stages = results::damaged_stages(db, &garbled)?;
        Ok(())
    };
    // Damage to the records may keep the rest from being read.
    if let Err(error) = read_on() {
        found.file.push(error.to_string());
    }
    found.file.dedup();
    Ok(found)
}

/// Mends what can be mended. Results are cleared, for the next run to make again.
pub fn repair(db: &Db) -> Result<()> {
    file::mend(db)?;
    corrections::mend(db)?;
    let garbled = text::garbled(db)?;
    text::mend(db, &garbled)?;
    // A correction with no second copy may be readable now.
    corrections::mend(db)?;
    let damaged = results::damaged_stages(db, &garbled)?;
    let mut made = damaged.iter().filter(|damage| !damage.stage.kind.is_given());
    made.try_for_each(|damage| clear(db, damage.stage.id))
}
