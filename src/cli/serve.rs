//! `treegraft serve`: the project in a browser.

use std::io::{Write, stdout};

use super::Global;
use crate::Result;
use crate::view::server::Server;

/// Browse the project at http://127.0.0.1, or correct its trees there, even while a run is writing
#[derive(clap::Args)]
#[command(after_help = "Example:
  treegraft serve --port 9000
  treegraft serve --edit --annotator ana")]
pub struct Serve {
    /// The port; 0 takes any free one [default: 8421, or a free one if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Add the editor, which stores corrections and retrains; without it, nothing is written
    #[arg(long)]
    edit: bool,
    /// Whose trees these are [default: your login name]
    #[arg(long, value_name = "NAME", requires = "edit")]
    annotator: Option<String>,
}

impl Serve {
    pub fn run(self, global: &Global) -> Result<()> {
        let mut project = global.read()?;
        if let Some(name) = &self.annotator {
            project = project.with_annotator(name)?;
        }
        let server = Server::bind(project, self.port, self.edit)?;
        let page = if self.edit { "edit" } else { "" };
        writeln!(stdout(), "Serving at http://{}/{page} until Ctrl-C", server.address()?)?;
        server.run()
    }
}
