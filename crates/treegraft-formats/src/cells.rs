//! Splits a row of a table into cells.
//!
//! The csv crate reads any quotes without complaint. Here a misplaced one must show, because that
//! is how quoted speech is told from a spreadsheet's quoting (RFC 4180).

/// How the cells of a table are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dialect {
    pub separator: &'static str,
    /// Whether a cell that starts with `"` is quoted, or the mark is just text.
    pub quoting: bool,
}

#[derive(Debug)]
pub struct Cell {
    pub text: String,
    pub quoted: bool,
}

impl Cell {
    pub fn is_empty(&self) -> bool {
        crate::is_blank(&self.text)
    }
}

#[derive(Debug, thiserror::Error)]
pub enum QuoteFault {
    #[error("a quoted cell in this row is not closed within the file or the limit on a row")]
    Unclosed,
    #[error("a quoted cell in this row goes on after its closing quote; inside one, write \"\"")]
    Misplaced,
}

impl Dialect {
    /// The cells of the first row of `text`, and the text after that row.
    pub fn split(self, mut text: &str) -> Result<(Vec<Cell>, &str), QuoteFault> {
        let mut cells = Vec::new();
        let mut line_end = 0;
        let whole = text;
        loop {
            let cell = match text.trim_start_matches(' ').strip_prefix('"') {
                Some(inside) if self.quoting => {
                    let (content, after) = unquote(inside)?;
                    text = after.trim_start_matches(' ');
                    Cell { text: content, quoted: true }
                }
                _ => {
                    let start = whole.len() - text.len();
                    if line_end <= start {
                        line_end = start + text.find('\n').unwrap_or(text.len());
                    }
                    let line = &whole[start..line_end];
                    let content = &line[..line.find(self.separator).unwrap_or(line.len())];
                    text = &text[content.len()..];
                    Cell { text: content.to_owned(), quoted: false }
                }
            };
            cells.push(cell);
            match text.strip_prefix(self.separator) {
                Some(rest) => text = rest,
                None if text.is_empty() => return Ok((cells, text)),
                None => return Ok((cells, text.strip_prefix('\n').ok_or(QuoteFault::Misplaced)?)),
            }
        }
    }
}

/// The content of a quoted cell, and the text after its closing mark.
fn unquote(mut text: &str) -> Result<(String, &str), QuoteFault> {
    let mut content = String::new();
    loop {
        let (piece, after) = text.split_once('"').ok_or(QuoteFault::Unclosed)?;
        content.push_str(piece);
        let Some(after_doubled) = after.strip_prefix('"') else { return Ok((content, after)) };
        content.push('"');
        text = after_doubled;
    }
}
