//! Toolbox's texts, and the backslash files of SIGMORPHON 2023.

use treegraft_syntax::Result;

use super::record::{Example, Unit};
use super::tiers::{Chooser, Role, Tier};
use super::{Held, Names};
use crate::Input;
use crate::backslash::{Field, Fields};
use crate::limits::{RECORD_BYTES, oversized};

pub fn read(input: Input, chooser: &mut Chooser<'_>) -> Result<Vec<Example>> {
    let mut reader = Fields::new(input);
    let (mut fields, mut names, mut held) = (Vec::new(), Names::default(), Held::default());
    while let Some(field) = reader.read()? {
        held.add(&field.value, reader.input())?;
        if !field.value.trim().is_empty() {
            names.add(&field.marker, reader.input())?;
        }
        fields.push(field);
    }
    let input = reader.input();
    // Beside `\ref`, which names a record, `\id` names a text.
    let has_ref = fields.iter().any(|field| field.marker == "ref");
    let tier = |name: &String| match Tier::usual(name) {
        tier if has_ref && name == "id" => Tier { role: Some(Role::Document), ..tier },
        tier => tier,
    };
    let tiers = Vec::from_iter(names.0.iter().map(|name| chooser.meet(tier(name))));
    let chosen = chooser.choose(&tiers).map_err(|cause| input.fault_at(1, cause))?;

    let is = |role, field: &Field| chosen.name(role) == Some(&field.marker);
    let text = [Role::Text, Role::Words, Role::Morphemes].map(|role| chosen.name(role));
    let text = text.into_iter().flatten().next();
    let id = chosen.name(Role::Id).or(has_ref.then_some("ref"));
    // With nothing to show where a record ends, each line of text is one.
    let wraps = id.is_some() || chosen.name(Role::Translation).is_some() && text != Some("t");
    let (mut records, mut document) = (Vec::<Unit>::new(), None);
    let (mut has_text, mut is_complete, mut bytes) = (false, false, 0);
    for field in fields {
        if is(Role::Document, &field) {
            document = Some(field);
            continue;
        }
        let is_text = text == Some(&field.marker);
        if records.is_empty() || id == Some(&field.marker) || is_text && is_complete {
            let mut record = Unit::at(field.line);
            record.fields.extend(document.take());
            // A further sentence of a record has its id and its speaker.
            if let Some(last) = records.last().filter(|_| is_text) {
                let shared =
                    |it: &&Field| is(Role::Id, it) || is(Role::Speaker, it) && id.is_some();
                record.fields.extend(last.fields.iter().filter(shared).take(2).cloned());
            }
            records.push(record);
            (has_text, is_complete, bytes) = (false, false, 0);
        }
        has_text |= is_text;
        is_complete |= has_text && (!wraps || is(Role::Translation, &field));
        bytes += field.value.len() + field.marker.len();
        let Some(record) = records.last_mut() else { continue };
        if bytes > RECORD_BYTES {
            return Err(input.fault_at(record.line, oversized("record")));
        }
        record.fields.push(field);
    }
    Ok(records.into_iter().map(|record| record.example(&chosen)).collect())
}
