//! A regular expression for the `REGEXP` of the `sqlite3` shell. That knows no Unicode classes and
//! no case, so every class is spelt out.

use regex_syntax::hir::{Class, Hir, HirKind, Look, Repetition};

use super::unsupported;
use crate::{Error, Result};

/// Translates an expression of the crate `regex`.
pub fn translate(source: &str) -> Result<String> {
    written(&regex_syntax::parse(source).map_err(|error| Error::Usage(error.to_string()))?)
}

fn written(expression: &Hir) -> Result<String> {
    let each = |parts: &[Hir]| parts.iter().map(written).collect::<Result<Vec<_>>>();
    Ok(match expression.kind() {
        HirKind::Empty => String::new(),
        HirKind::Literal(bytes) => String::from_utf8_lossy(&bytes.0).chars().map(letter).collect(),
        HirKind::Class(Class::Unicode(class)) if *expression != Hir::dot(DOT) => {
            let ranges = class.iter().map(|range| match (range.start(), range.end()) {
                (first, last) if first == last => letter(first),
                (first, last) => format!("{}-{}", letter(first.max('\u{1}')), letter(last)),
            });
            format!("[{}]", String::from_iter(ranges))
        }
        HirKind::Class(Class::Unicode(_)) => ".".into(),
        HirKind::Class(Class::Bytes(_)) => return Err(unsupported("classes of bytes")),
        HirKind::Look(Look::Start) => "^".into(),
        HirKind::Look(Look::End) => "$".into(),
        HirKind::Look(_) => return Err(unsupported("`\\b` and its like")),
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            let times = match (min, max) {
                (0, None) => "*".into(),
                (1, None) => "+".into(),
                (_, None) => format!("{{{min},}}"),
                (_, Some(max)) => format!("{{{min},{max}}}"),
            };
            format!("({}){times}", written(sub)?)
        }
        HirKind::Capture(capture) => written(&capture.sub)?,
        HirKind::Concat(parts) => each(parts)?.concat(),
        HirKind::Alternation(parts) => format!("({})", each(parts)?.join("|")),
    })
}

const DOT: regex_syntax::hir::Dot = regex_syntax::hir::Dot::AnyCharExceptLF;

fn letter(character: char) -> String {
    // `\u` takes four digits, and no operator lies beyond them.
    if character.is_alphanumeric() || character > '\u{ffff}' {
        character.into()
    } else {
        format!("\\u{:04x}", u32::from(character))
    }
}
