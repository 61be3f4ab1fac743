//! The links of the HLT-NAACL 2003 shared task (Mihalcea and Pedersen 2003): one a line, as
//! `sentence source target [S|P] [confidence]`. All three count from 1, and word 0 is NULL.

use std::collections::BTreeMap;

use treegraft_syntax::Result;

use super::MarkedLinks;
use crate::{Input, is_blank};

pub struct Line {
    sentence: usize,
    link: (usize, usize),
    is_sure: bool,
}

pub fn parse(line: &str) -> Option<Line> {
    let mut fields = line.split_ascii_whitespace();
    let mut number = || fields.next()?.parse().ok();
    let (sentence, link) = (number()?, (number()?, number()?));
    let rest: Vec<&str> = fields.take(3).collect();
    let (is_sure, rest) = match &rest[..] {
        ["S" | "s", rest @ ..] => (true, rest),
        ["P" | "p", rest @ ..] => (false, rest),
        rest => (true, rest),
    };
    let is_confidence = |text: &str| text.parse::<f64>().is_ok_and(|number| number <= 1.0);
    (rest.len() <= 1 && rest.iter().all(|text| is_confidence(text))).then_some(Line {
        sentence,
        link,
        is_sure,
    })
}

/// The links of each sentence, with the line of the first, by its number from 1. The lines may
/// come in any order, so the file is read whole.
pub fn read(input: &mut Input) -> Result<BTreeMap<usize, (usize, MarkedLinks)>> {
    let mut lines = Vec::new();
    while let Some(text) = input.next_line()? {
        if !is_blank(text) {
            let line =
                parse(text).ok_or_else(|| input.fault("expected a link such as 12 3 4 S"))?;
            lines.push((input.line_number(), line));
        }
    }
    // Only a file that counts from 0 has a sentence 0, or would link word 0 to word 0.
    let shift = usize::from(lines.iter().any(|(_, line)| line.sentence == 0));
    let base = usize::from(lines.iter().all(|(_, line)| line.link != (0, 0)));
    let mut pairs = BTreeMap::new();
    for (number, Line { sentence, link: (source, target), is_sure }) in lines {
        let entry = pairs.entry(sentence.saturating_add(shift));
        let (_, links) = entry.or_insert_with(|| (number, MarkedLinks::default()));
        if let Some(link) = source.checked_sub(base).zip(target.checked_sub(base)) {
            links.push(link, is_sure);
        }
    }
    pairs.values_mut().for_each(|(_, links)| links.sort());
    Ok(pairs)
}
