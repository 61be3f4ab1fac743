//! The hints file, in any encoding and with any line ends.

use treegraft_syntax::Result;
use treegraft_syntax::hints::Hints;

use super::Input;

/// Reads the whole file.
pub fn read(mut input: Input) -> Result<Hints> {
    let mut text = String::new();
    while let Some(line) = input.next_line()? {
        text.extend([line, "\n"]);
    }
    Hints::read(input.name(), &text)
}
