//! The morphemes, glosses and parts of speech that glossed text came with.

use rusqlite::params;

use super::failure::damaged;
use super::layers::{Layer, Layers};
use super::records::{Output, text};
use super::text::{join_cells, split_cells};
use super::{Db, PairId, StageId, execute, select};
use crate::Result;
use treegraft_formats::glossed::Glosses;
use treegraft_syntax::Sentence;

impl Output for Glosses {
    fn insert(&self, db: &Db, stage: StageId, pair: PairId) -> Result<()> {
        let [morphemes, glosses, categories] =
            [&self.morphemes, &self.glosses, &self.categories].map(|cells| stored(cells));
        let row = params![stage, pair, morphemes, glosses, categories, self.fault];
        execute(db, "INSERT INTO glosses VALUES (?, ?, ?, ?, ?, ?)", row)
    }
}

fn stored(cells: &[String]) -> String {
    if cells.iter().all(String::is_empty) { String::new() } else { join_cells(cells) }
}

/// The tiers of a pair of `length` words. One that is empty throughout has no cells.
pub fn of_pair(db: &Db, layers: &Layers, pair: PairId, length: usize) -> Result<Glosses> {
    let Some(stage) = layers.id(Layer::Glosses) else { return Ok(Glosses::default()) };
    let sql =
        "SELECT morphemes, glosses, categories, fault FROM glosses WHERE stage = ? AND pair = ?";
    let found = select(db, sql, params![stage, pair], |row| {
        let tier = |column| {
            let cells = split_cells(text(row, column)?);
            match cells.is_empty() || cells.len() == length {
                true => Ok(cells),
                false => Err(damaged(format_args!("the glosses of pair {pair} do not fit it"))),
            }
        };
        Ok(Glosses {
            morphemes: tier(0)?,
            glosses: tier(1)?,
            categories: tier(2)?,
            fault: row.get(3)?,
        })
    });
    Ok(found?.pop().unwrap_or_default())
}

/// Gives the target `sentence` of a pair its morphemes and glosses.
pub fn add_to(db: &Db, layers: &Layers, pair: PairId, sentence: &mut Sentence) -> Result<()> {
    let Glosses { morphemes, glosses, .. } = of_pair(db, layers, pair, sentence.len())?;
    (sentence.morphemes, sentence.glosses) = (morphemes, glosses);
    Ok(())
}

/// Why the first record that lost its glosses did so.
pub fn first_fault(db: &Db, layers: &Layers) -> Result<Option<String>> {
    let sql = "SELECT fault FROM glosses WHERE stage = ? AND fault NOT NULL ORDER BY pair LIMIT 1";
    Ok(select(db, sql, [layers.id(Layer::Glosses)], |row| Ok(row.get(0)?))?.pop())
}
