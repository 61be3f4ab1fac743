//! Reads a dictionary with one sense a row, under a header.

use treegraft_syntax::Result;

use super::entries::{Entries, Sense};
use crate::bitext::delimited::read_row;
use crate::cells::Dialect;
use crate::{Input, guess, is_blank, lists};

/// The headings that each column may have. The first two columns must be there.
const HEADINGS: [&str; 5] =
    ["lemma headword lexeme", "upos pos partofspeech", "form", "feats features", "gloss glosses"];
/// The rows among which the header is sought, since a title may stand above it.
const FIRST_ROWS: usize = 10;

/// Where each column of [`HEADINGS`] stands.
type Columns = [Option<usize>; 5];

pub fn read(mut input: Input, entries: &mut Entries) -> Result<()> {
    let Some((dialect, header, columns)) = layout(input.head()) else {
        let cause = "a dictionary is LIFT, Toolbox, or a table headed `lemma` and `upos`";
        return Err(input.fault_at(1, cause));
    };
    let mut width = 0;
    while let Some((line, cells)) = read_row(&mut input, dialect)? {
        // The end of a Markdown code block.
        if cells == ["```"] {
            continue;
        }
        if line <= header || columns_of(&cells) == Some(columns) {
            width = cells.len();
            continue;
        }
        let [lemma, part_of_speech, form, features, gloss] =
            columns.map(|column| column.and_then(|it| cells.get(it)).map_or("", |it| it.trim()));
        let is_overfull = !cells.iter().skip(width).all(|cell| is_blank(cell));
        let sense = || {
            if is_overfull {
                let separator = dialect.separator;
                return Err(format!(
                    "the row has more cells than the header; quote one that holds {separator:?}"
                ));
            }
            if lemma.is_empty() && !form.is_empty() {
                return Err(format!("the form `{form}` has no lemma"));
            }
            sorted(features)
        };
        let added = sense().and_then(|features| {
            entries.add(Sense { lemma, form, part_of_speech, features: &features, gloss })
        });
        added.map_err(|cause| input.fault_at(line, cause))?;
    }
    Ok(())
}

/// The dialect, the line of the header, and the columns.
fn layout(head: &str) -> Option<(Dialect, usize, Columns)> {
    let rows = head.lines().zip(1..).filter(|(row, _)| !is_blank(row)).take(FIRST_ROWS);
    let mut ways = rows.flat_map(|row| ["\t", ",", ";"].map(|separator| (row, separator)));
    ways.find_map(|((row, line), separator)| {
        let quoted = Dialect { separator, quoting: true };
        let cells = quoted.split(row).ok()?.0.into_iter().map(|cell| cell.text);
        let columns = columns_of(&Vec::from_iter(cells))?;
        // Between tabs a quotation mark may be just a headword, or a letter of one.
        let quoting =
            separator != "\t" || row.contains('"') || guess::dialect(head) == Some(quoted);
        Some((Dialect { separator, quoting }, line, columns))
    })
}

/// The columns, if these cells are a header.
fn columns_of(cells: &[String]) -> Option<Columns> {
    let letters = |cell: &String| cell.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
    let cells: Vec<String> = cells.iter().map(letters).collect();
    let position = |heading| cells.iter().position(|cell| cell == heading);
    if !cells.iter().any(|cell| lists(HEADINGS[0], cell)) {
        return None;
    }
    let columns = HEADINGS.map(|headings| headings.split(' ').find_map(position));
    columns[1].map(|_| columns)
}

/// Features in UD's order.
fn sorted(features: &str) -> Result<String, String> {
    let features = features.split('|').map(str::trim);
    let mut features: Vec<&str> = features.filter(|it| !["", "_"].contains(it)).collect();
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || "[],".contains(c))
    };
    let is_sound =
        |it: &str| it.split_once('=').is_some_and(|(key, value)| is_name(key) && is_name(value));
    if let Some(unsound) = features.iter().find(|feature| !is_sound(feature)) {
        return Err(format!(
            "`{unsound}` is no feature of UD; write them as `Case=Nom|Number=Sing`"
        ));
    }
    features.sort_by_key(|feature| feature.to_lowercase());
    features.dedup();
    Ok(features.join("|"))
}
