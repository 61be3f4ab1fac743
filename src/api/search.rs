//! Searching the trees, and mending the checked ones in bulk.

use std::io::Write;

use super::Project;
use crate::Result;

pub use crate::workbench::search::{Found, Hit, Match, MatchGroup, Rewrite, Rewritten, Search};
pub use crate::workbench::slips::{Place, Slip, SlipKind};

impl Project {
    /// Every match of a pattern in Grew's syntax. A fault in the pattern is an
    /// [`Error::Usage`](crate::Error::Usage).
    pub fn find(&self, search: &Search) -> Result<Found> {
        self.inner.find(search)
    }

    /// Writes the hits as `treegraft find` does. [`Self::correct`] will know the guesses again.
    pub fn write_found(&self, found: &Found, mut out: impl Write) -> Result<()> {
        self.inner.write_found(found, &mut out)?;
        Ok(out.flush()?)
    }

    /// A query by which `sqlite3` lists the same matches, or only counts them.
    pub fn find_sql(&self, search: &Search, only_count: bool) -> Result<String> {
        self.inner.find_sql(search, only_count)
    }

    /// Applies `pattern { … } commands { … }` to the checked trees: to all, or to none if one is
    /// refused. [`Self::undo_corrections`] takes it back. A dry run stores nothing.
    pub fn rewrite(&self, rule: &str, dry_run: bool) -> Result<Rewritten> {
        self.inner.rewrite(rule, dry_run)
    }

    /// The likely slips among the checked trees, the likeliest first.
    pub fn slips(&self) -> Result<Vec<Slip>> {
        self.inner.slips()
    }
}
